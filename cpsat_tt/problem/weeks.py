"""Which weeks have which courses. The rules hold week by week, and weeks that are alike are looked at once."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction
from typing import NamedTuple

from cpsat_tt.rules.bits import count, run, union
from cpsat_tt.rules.shapes import ALWAYS, Rational


class Taught(NamedTuple):
    """The courses that a kind of week can have."""

    courses: tuple[int, ...]
    weeks: int = ALWAYS
    """Unless it has them whichever patterns they take: these weeks, whose lessons alone count."""


def kinds_of_week(weeks: int, sets: Iterable[int]) -> list[int]:
    """These weeks, parted so that each set has all of a part or none of it. The earliest part comes first."""
    kinds = [weeks]
    for some in set(sets):
        kinds = [part for kind in kinds for part in (kind & some, kind & ~some) if part]
    return sorted(kinds, key=lambda kind: kind & -kind)


class Weeks:
    """`lengths` are those of the semesters, and `choices` the sets of weeks of which each course has one."""

    def __init__(self, lengths: Mapping[int, int], choices: Sequence[Sequence[int]]) -> None:
        self.lengths = lengths
        self.choices = choices
        self.of = list(map(union, choices))
        """For each course, those in which it may be taught."""
        self.choosers = {course for course, sets in enumerate(choices) if len(sets) > 1}
        sets = {weeks for some in choices for weeks in some}
        self._kinds = {semester: kinds_of_week(run(0, length), sets) for semester, length in lengths.items()}

    def is_sure(self, course: int, weeks: int) -> bool:
        """Whether it has one of these weeks, whichever pattern it takes."""
        return all(own & weeks for own in self.choices[course])

    def weekly(self, semester: int, courses: Iterable[int], within: int = ALWAYS) -> dict[Taught, Rational]:
        """Which of these courses of a semester a week can have, if any, and what share of the weeks has just those."""
        return {taught: self.share(weeks, semester) for taught, weeks in self.having(semester, courses, within).items()}

    def having(self, semester: int, courses: Iterable[int], within: int = ALWAYS) -> dict[Taught, int]:
        """The same, with those weeks themselves."""
        courses = tuple(courses)
        if len(self._kinds[semester]) == 1 and within == ALWAYS:
            return {Taught(courses): ALWAYS} if courses else {}
        found = {}
        for taught, weeks in self._alike(semester, courses, within):
            sure = all(self.is_sure(course, weeks) for course in self.choosers.intersection(taught))
            found[Taught(taught, ALWAYS if sure else weeks)] = weeks & within
        return found

    def _alike(self, semester: int, courses: Sequence[int], within: int) -> list[tuple[tuple[int, ...], int]]:
        """The sets of weeks that nothing of these courses tells apart, each after the courses that it can have."""
        choices = [weeks for course in courses if course in self.choosers for weeks in self.choices[course]]
        alike: dict[tuple[tuple[int, ...], tuple[bool, ...]], int] = defaultdict(int)
        for kind in (kind for kind in self._kinds[semester] if kind & within):
            if taught := tuple(course for course in courses if self.of[course] & kind):
                alike[taught, tuple(bool(weeks & kind) for weeks in choices)] |= kind
        return [(taught, weeks) for (taught, _), weeks in alike.items()]

    def fullest(self, semester: int, courses: Iterable[int], within: int = ALWAYS) -> list[Taught]:
        """The same, without the weeks that have only a part of what another is sure to have."""
        kinds = list(self.having(semester, courses, within))
        sure = [set(kind.courses) for kind in kinds if kind.weeks == ALWAYS] if len(kinds) > 1 else []
        return [kind for kind in kinds if not any(set(kind.courses) < other for other in sure)]

    def frequency(self, course: int, semester: int) -> Rational:
        """The share of a semester's weeks that have the course. One that chooses its weeks counts in full."""
        return 1 if course in self.choosers else self.share(self.of[course], semester)

    def share(self, weeks: int, semester: int) -> Rational:
        """Of all of a semester's. Whole numbers stay so, since most instances have no others and fractions are slow."""
        if weeks == ALWAYS:
            return 1
        part, whole = count(weeks & run(0, self.lengths[semester])), self.lengths[semester]
        return 1 if part == whole else Fraction(part, whole)
