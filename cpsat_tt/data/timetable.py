"""A timetable as users see it: lessons that name their course, time and rooms."""

from collections.abc import Iterator, Sequence
from datetime import date
from typing import Annotated

from attrs import evolve, field, frozen

from cpsat_tt.data.instance import (
    MOST_CHANNELS,
    MOST_DATED,
    MOST_STUDENTS,
    CourseId,
    Courses,
    Date,
    Day,
    Id,
    Length,
    OwnColumns,
    Reason,
    RoomId,
    Slot,
    Weeks,
)
from cpsat_tt.validation.fields import Between, Distinct, Items, Names, Stated, copy_lists

MOST_LESSONS = 200_000
LessonRooms = Annotated[Sequence[RoomId | None], Items(0, MOST_CHANNELS)]


@frozen(field_transformer=copy_lists)
class Lesson:
    """Consecutive slots of a course, with one room for each of its channels, or None for one that takes no room."""

    course: CourseId
    day: Day
    start: Slot
    length: Length
    rooms: LessonRooms
    weeks: Weeks | None = field(default=None, kw_only=True)
    """Those of its pattern, if that has any."""
    first_day: date | None = field(default=None, kw_only=True)
    last_day: date | None = field(default=None, kw_only=True)
    """A lesson that changes in mid-term is two: one with a last day, and one with a first."""

    def holds_on(self, day: date) -> bool:
        return (self.first_day or day) <= day <= (self.last_day or day)

    def holds_before(self, day: date) -> bool:
        return (self.first_day or date.min) < day

    def holds_after(self, day: date) -> bool:
        return (self.last_day or date.max) > day


@frozen(field_transformer=copy_lists, kw_only=True)
class Replacement:
    """What differs in one meeting. `teachers` are all who then teach it."""

    date: Date | None = None
    start: Slot | None = None
    length: Length | None = None
    rooms: LessonRooms | None = None
    teachers: Annotated[Sequence[Annotated[Id, Names("teacher")]], Items(0, 1000), Distinct()] | None = None


@frozen(field_transformer=copy_lists)
class MeetingException:
    """A meeting that is changed, or with no `to` cancelled. One with no date and start of its own is an extra one."""

    course: CourseId
    date: Date | None = None
    start: Slot | None = None
    to: Replacement | None = field(kw_only=True)
    reason: Reason | None = field(default=None, kw_only=True)


@frozen(field_transformer=copy_lists)
class HeldMeeting:
    """A lesson on a date, as it takes place."""

    course: str
    date: Date
    start: str
    length: int
    rooms: Sequence[str | None]
    teachers: Sequence[str]


@frozen(field_transformer=copy_lists)
class Enrolment:
    """The sections that a student attends, or that `count` of a body of students do."""

    student: Annotated[str, Names("student")]
    courses: Courses
    count: Annotated[int, Between(1, MOST_STUDENTS), Stated()] = 1


@frozen(field_transformer=copy_lists)
class Timetable:
    """The lessons of a week, who attends which, and the exceptions. `check` says whether it breaks rules."""

    lessons: Annotated[Sequence[Lesson], Items(0, MOST_LESSONS)]
    enrolments: Annotated[Sequence[Enrolment], Items(0, MOST_STUDENTS)] = field(default=(), kw_only=True)
    exceptions: Annotated[Sequence[MeetingException], Items(0, MOST_DATED)] = field(default=(), kw_only=True)
    as_of: date | None = field(default=None, kw_only=True)
    """The date of its last repair in mid-term. What lies before has happened, and is not judged."""
    own_columns: Sequence[OwnColumns] = field(default=(), init=False, eq=False, repr=False)
    """Those of the sheet that it was read from. They are written to sheets only."""

    def keeping(self, own_columns: Sequence[OwnColumns]) -> "Timetable":
        """The same lessons, with these columns."""
        timetable = evolve(self)
        object.__setattr__(timetable, "own_columns", tuple(own_columns))
        return timetable

    def __iter__(self) -> Iterator[Lesson]:
        return iter(self.lessons)

    def __len__(self) -> int:
        return len(self.lessons)


def is_dated(lesson: Lesson) -> bool:
    """Whether it has a first or a last day of its own."""
    return lesson.first_day is not None or lesson.last_day is not None


def stand_ins(timetable: Timetable) -> list[str]:
    """All whom the exceptions name. An instance need not know them."""
    return [name for x in timetable.exceptions if x.to for name in x.to.teachers or ()]


def changes_in_term(timetable: Timetable) -> bool:
    """Whether it is more than one week that repeats, exceptions aside."""
    return timetable.as_of is not None or any(map(is_dated, timetable))
