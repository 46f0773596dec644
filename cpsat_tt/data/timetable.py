"""A timetable as users see it: lessons that name their course, time and rooms."""

from collections.abc import Iterator, Sequence
from typing import Annotated

from attrs import field, frozen

from cpsat_tt.data.instance import (
    MOST_CHANNELS,
    MOST_STUDENTS,
    CourseId,
    Courses,
    Day,
    Length,
    OwnColumns,
    RoomId,
    Slot,
    Weeks,
)
from cpsat_tt.validation.fields import Between, Items, Names, Stated, copy_lists

MOST_LESSONS = 200_000


@frozen(field_transformer=copy_lists)
class Lesson:
    """Consecutive slots of a course, with one room for each of its channels, or None for one that takes no room."""

    course: CourseId
    day: Day
    start: Slot
    length: Length
    rooms: Annotated[Sequence[RoomId | None], Items(0, MOST_CHANNELS)]
    weeks: Weeks | None = field(default=None, kw_only=True)
    """Those of its pattern, if that has any."""


@frozen(field_transformer=copy_lists)
class Enrolment:
    """The sections that a student attends, or that `count` of a body of students do."""

    student: Annotated[str, Names("student")]
    courses: Courses
    count: Annotated[int, Between(1, MOST_STUDENTS), Stated()] = 1


@frozen(field_transformer=copy_lists)
class Timetable:
    """The lessons of a week, and who attends which. It may break rules: `check` says whether it does."""

    lessons: Annotated[Sequence[Lesson], Items(0, MOST_LESSONS)]
    enrolments: Annotated[Sequence[Enrolment], Items(0, MOST_STUDENTS)] = field(default=(), kw_only=True)
    own_columns: Sequence[OwnColumns] = field(default=(), init=False, eq=False, repr=False)
    """Those of the sheet that it was read from. They are written to sheets only."""

    def keeping(self, own_columns: Sequence[OwnColumns]) -> "Timetable":
        """The same lessons, with these columns."""
        timetable = Timetable(self.lessons, enrolments=self.enrolments)
        object.__setattr__(timetable, "own_columns", tuple(own_columns))
        return timetable

    def __iter__(self) -> Iterator[Lesson]:
        return iter(self.lessons)

    def __len__(self) -> int:
        return len(self.lessons)
