"""A timetable in numbers, as the checker and the search work on it."""

from collections.abc import Iterable, Iterator, Mapping
from typing import NamedTuple

from attrs import evolve, frozen

from cpsat_tt.problem.sectioning import NOBODY, Sectioning
from cpsat_tt.rules.bits import union
from cpsat_tt.rules.shapes import ALWAYS


class Booking(NamedTuple):
    """A lesson. `mask` has its times, cut off at the end of the day; `rooms` is empty until given out."""

    course: int
    start: int
    length: int
    mask: int
    rooms: tuple[int, ...] = ()
    weeks: int = ALWAYS
    """Those of its pattern."""

    def coincides(self, other: "Booking") -> bool:
        same_weeks = self.weeks == other.weeks or ALWAYS in (self.weeks, other.weeks)
        return self.start == other.start and self.length == other.length and same_weeks


@frozen
class Plan:
    """The lessons of each course, in order of time, the mask of each course's times, and who attends."""

    lessons: tuple[tuple[Booking, ...], ...]
    masks: tuple[int, ...]
    sectioning: Sectioning = NOBODY

    @classmethod
    def empty(cls, courses: int) -> "Plan":
        return cls(((),) * courses, (0,) * courses)

    def __iter__(self) -> Iterator[Booking]:
        return (lesson for lessons in self.lessons for lesson in lessons)

    def of(self, courses: Iterable[int]) -> Iterator[Booking]:
        return (lesson for course in courses for lesson in self.lessons[course])

    def times(self, courses: Iterable[int]) -> int:
        """When any of the courses is taught."""
        return union(map(self.masks.__getitem__, courses))

    def replacing(self, changes: Mapping[int, Iterable[Booking]]) -> "Plan":
        """This plan, with other lessons for some courses."""
        lessons, masks = list(self.lessons), list(self.masks)
        for course, new in changes.items():
            lessons[course] = tuple(sorted(new))
            masks[course] = union(lesson.mask for lesson in lessons[course])
        return Plan(tuple(lessons), tuple(masks), self.sectioning)

    def attended(self, sectioning: Sectioning) -> "Plan":
        return evolve(self, sectioning=sectioning)

    def taking(self, other: "Plan", courses: Iterable[int]) -> "Plan":
        """With the other's lessons of these courses, and its students if it has any."""
        plan = self.replacing({course: other.lessons[course] for course in courses})
        return plan.attended(other.sectioning) if other.sectioning.bodies else plan

    def during(self, weeks: int, courses: Iterable[int]) -> "Plan":
        """Of these courses, only the lessons that have one of these weeks."""
        if weeks == ALWAYS:
            return self
        return self.replacing({c: [x for x in self.lessons[c] if x.weeks & weeks] for c in courses})

    def adding(self, new: Iterable[Booking]) -> "Plan":
        changes: dict[int, list[Booking]] = {}
        for lesson in new:
            changes.setdefault(lesson.course, list(self.lessons[lesson.course])).append(lesson)
        return self.replacing(changes)

    def differences(self, other: "Plan") -> list[int]:
        """The courses that have other lessons or other students there."""
        resectioned = sorted(self.sectioning.differences(other.sectioning))
        return list(dict.fromkeys([*self.changes_from(other), *resectioned]))

    def changes_from(self, other: "Plan") -> dict[int, tuple[Booking, ...]]:
        """What `other.replacing` needs to give this plan's lessons."""
        pairs = enumerate(zip(self.lessons, other.lessons, strict=True))
        return {course: mine for course, (mine, theirs) in pairs if mine is not theirs and mine != theirs}
