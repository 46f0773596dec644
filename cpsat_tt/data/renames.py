"""Who is who through a list of renames. A name may pass from one holder to the next, so a name alone does not say."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Sequence
from typing import NamedTuple

from cpsat_tt.data.instance import FormerName, Instance
from cpsat_tt.data.students import group_name

_ASIDE = ""
"""What something is called for a moment while it trades names with another."""


class Tenure(NamedTuple):
    """A name, and how many others had it before."""

    name: str
    predecessors: int


def with_renames(former_names: Sequence[FormerName], renames: Iterable[FormerName]) -> list[FormerName]:
    """The list, and these renames, which were made at once. A name is given up before it is taken."""
    found = list(former_names)
    waiting = {(x.kind, x.former): x.current for x in renames if x.former != x.current}
    while waiting:
        free = [(kind, former) for (kind, former), current in waiting.items() if (kind, current) not in waiting]
        found += [FormerName(*key, waiting.pop(key)) for key in free]
        if not free:
            kind, former = next(iter(waiting))
            found.append(FormerName(kind, former, _ASIDE))
            waiting[kind, _ASIDE] = waiting.pop((kind, former))
    return found


class Histories:
    """The names that the things of one kind have had."""

    def __init__(self, renames: Iterable[tuple[str, str]], existing: Collection[str]) -> None:
        self._existing = existing
        self._holders: dict[str, int] = defaultdict(int)
        self._by_name: dict[str, list[Tenure]] = {}
        self._all: list[list[Tenure]] = []
        for former, current in renames:
            if (history := self._by_name.pop(former, None)) is None:
                self._all.append(history := [self._taken(former)])
            history.append(next((x for x in history if x.name == current), None) or self._taken(current))
            self._by_name[current] = history

    @classmethod
    def of(cls, instance: Instance, kind: str, existing: Collection[str] = ()) -> "Histories":
        if kind == "group":
            return cls(reversed(list(_of_groups_backwards(instance))), existing)
        return cls(((x.former, x.current) for x in instance.former_names if x.kind == kind), existing)

    def _taken(self, name: str) -> Tenure:
        self._holders[name] += 1
        return Tenure(name, self._holders[name] - 1)

    def first(self, name: str) -> Tenure:
        """How what is now called so began. No rename changes that."""
        return self._history(name)[0]

    def latest(self, name: str) -> Tenure:
        return self._history(name)[-1]

    def _history(self, name: str) -> Sequence[Tenure]:
        return self._by_name.get(name) or [Tenure(name, self._holders.get(name, 0))]

    def heirs(self) -> Iterator[tuple[Tenure, str | None]]:
        """Every name of what was renamed, with what that is called now, unless it is gone."""
        for history in self._all:
            heir = next((x.name for x in reversed(history) if self._stands_for(x.name, history)), None)
            yield from ((tenure, heir) for tenure in history if tenure.name != _ASIDE)

    def _stands_for(self, name: str, history: list[Tenure]) -> bool:
        """An earlier name does if it is back with no record of that, as after an edit of the file."""
        return name in self._existing and self._by_name.get(name, history) is history


def _of_groups_backwards(instance: Instance) -> Iterator[tuple[str, str]]:
    """A group's full name begins with its cohort's, so a cohort's rename is also one of each of its groups."""
    names = {group_name(cohort, group) for cohort in instance.cohorts for group in cohort.groups}
    for rename in reversed(instance.former_names):
        pairs = [(rename.former, rename.current)] if rename.kind == "group" else []
        if rename.kind == "cohort":
            own = sorted(name for name in names if name.startswith(f"{rename.current} group "))
            pairs = [(rename.former + name.removeprefix(rename.current), name) for name in own]
        for former, current in pairs:
            names.discard(current)
            names.add(former)
            yield former, current
