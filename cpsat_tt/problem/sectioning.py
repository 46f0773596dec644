"""Who attends which sections, in numbers."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from itertools import chain, combinations, islice

Attended = tuple[int, ...]
"""The sections of one student, in rising order."""
Parting = tuple[tuple[Attended, int], ...]
"""How a body of students is parted: so many attend each set of sections."""


class Sectioning:
    """`bodies` has a parting for each of the instance's students, or is empty. It never changes."""

    def __init__(self, bodies: Iterable[Parting] = ()) -> None:
        self.bodies = tuple(bodies)

    @classmethod
    def of_individuals(cls, attended: Iterable[Iterable[int]], counts: Sequence[int]) -> "Sectioning":
        """The first so many are the first body, and so on."""
        each = (tuple(sorted(sections)) for sections in attended)
        return cls(((next(each), 1),) if n == 1 else tuple(sorted(Counter(islice(each, n)).items())) for n in counts)

    def __eq__(self, other: object) -> bool:
        return self is other or (isinstance(other, Sectioning) and self.bodies == other.bodies)

    def __hash__(self) -> int:
        return hash(self.bodies)

    def individuals(self) -> Iterator[Attended]:
        return (sections for body in self.bodies for sections, count in body for _ in range(count))

    @cached_property
    def sizes(self) -> Counter[int]:
        """The students of each section."""
        return Counter(chain.from_iterable(self.individuals()))

    @cached_property
    def shared(self) -> Counter[tuple[int, int]]:
        """The students that two sections have in common. The lower one comes first."""
        return Counter(chain.from_iterable(combinations(sections, 2) for sections in self.individuals()))

    def differences(self, other: "Sectioning") -> set[int]:
        """The sections of the students who are placed otherwise there."""
        if self is other:
            return set()
        if len(self.bodies) != len(other.bodies):
            return {*self.sizes, *other.sizes}
        changed = (mine + theirs for mine, theirs in zip(self.bodies, other.bodies, strict=True) if mine != theirs)
        return {section for parting in changed for sections, _ in parting for section in sections}


NOBODY = Sectioning()


def paired(old: Parting, new: Parting) -> list[Attended]:
    """For each student of `new`, in its order, what they attended in `old`, such that most of them still do.

    It is a matching by augmenting paths. One who is new has attended nothing.
    """
    if len(old) == len(new) == 1:
        return [old[0][0]] * min(old[0][1], new[0][1]) + [()] * (new[0][1] - old[0][1])
    fits = [[at for at, (now, _) in enumerate(new) if set(before) <= set(now)] for before, _ in old]
    holders: list[list[int]] = [[] for _ in new]

    def place(origin: int, seen: set[int]) -> bool:
        for at in (at for at in fits[origin] if at not in seen):
            seen.add(at)
            if len(holders[at]) == new[at][1]:
                if (leaving := next((x for x in set(holders[at]) if place(x, seen)), None)) is None:
                    continue
                holders[at].remove(leaving)
            holders[at].append(origin)
            return True
        return False

    left = [before for origin, (before, count) in enumerate(old) for _ in range(count) if not place(origin, set())]
    rest = chain(left, iter(tuple, None))
    return [
        before
        for (_, count), origins in zip(new, holders, strict=True)
        for before in chain((old[origin][0] for origin in origins), islice(rest, count - len(origins)))
    ]
