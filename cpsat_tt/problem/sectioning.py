"""Who attends which sections, in numbers."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from functools import cache, cached_property
from itertools import chain, combinations, islice, repeat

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

    One who is new has attended nothing.
    """
    if len(old) == len(new) == 1:
        return [old[0][0]] * min(old[0][1], new[0][1]) + [()] * (new[0][1] - old[0][1])
    matching, moved = _Matching(new), list[Attended]()
    for before, count in old:
        while count and matching.place(before, set()):
            count -= 1
        moved += [before] * count
    others = chain(moved, repeat(()))
    return [before for now, count in new for before in islice(chain(matching.pasts[now].elements(), others), count)]


class _Matching:
    """Gives former students places in which they keep all their sections, by augmenting paths."""

    def __init__(self, new: Parting) -> None:
        self.pasts = {now: Counter[Attended]() for now, _ in new}
        self._vacant = dict(new)
        self._fitting = cache(lambda before: [now for now, _ in new if set(before) <= set(now)])

    def place(self, before: Attended, seen: set[Attended]) -> bool:
        for now in (now for now in self._fitting(before) if now not in seen):
            seen.add(now)
            if self._vacant[now]:
                self._vacant[now] -= 1
            elif (leaving := next((x for x in +self.pasts[now] if self.place(x, seen)), None)) is not None:
                self.pasts[now][leaving] -= 1
            else:
                continue
            self.pasts[now][before] += 1
            return True
        return False
