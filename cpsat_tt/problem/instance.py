"""A timetabling problem as its author states it. The classes mirror the JSON format key by key."""

from collections.abc import Mapping, Sequence
from datetime import date
from typing import Annotated, Literal

from attrs import frozen

from cpsat_tt.problem.fields import Between, Defines, Distinct, Hundredths, Items, Names, Offers, copy_lists

MOST_DAYS = 100
MOST_SLOTS = 200
MOST_SEMESTERS = 24
MOST_ROOMS = 5_000
MOST_COURSES = 20_000
MOST_PEOPLE = 50_000  # teachers, and cohorts
MOST_CHANNELS = 100

Id = Annotated[str, Items(1, 200)]
Day = Annotated[str, Names("day")]
Slot = Annotated[str, Names("slot")]
RoomId = Annotated[str, Names("room")]
CourseId = Annotated[str, Names("course")]
Objective = Annotated[str, Names("objective")]
Order = Annotated[Sequence[Objective], Items(1, 100), Distinct()]
People = Annotated[int, Between(0, 1_000_000)]
Hours = Annotated[int, Between(0, MOST_DAYS * MOST_SLOTS)]
Length = Annotated[int, Between(1, MOST_DAYS * MOST_SLOTS)]
Semester = Annotated[int, Between(1, MOST_SEMESTERS)]
Amount = Annotated[float, Between(0, 1_000_000)]
Level = Annotated[Amount, Hundredths()]
Rooms = Annotated[Sequence[RoomId], Items(1, MOST_ROOMS)]


@frozen(field_transformer=copy_lists)
class Times:
    """These slots of these days. What is left out means all of them."""

    days: Annotated[Sequence[Day], Items(1, MOST_DAYS)] | None = None
    slots: Annotated[Sequence[Slot], Items(1, MOST_SLOTS)] | None = None


@frozen(field_transformer=copy_lists)
class Avoid(Times):
    """Times at which each taught hour costs `weight`, in the objective `preferences`."""

    weight: Level = 1


@frozen(field_transformer=copy_lists)
class Travel:
    """The free slots that it takes to get from either site to the other."""

    between: Annotated[Sequence[Annotated[str, Names("site")]], Items(2, 2), Distinct()]
    slots: Annotated[int, Between(0, MOST_SLOTS)]


@frozen
class TermDates:
    """When a semester's teaching begins and ends, both days included."""

    semester: Semester
    first_day: date
    last_day: date


@frozen(field_transformer=copy_lists)
class Calendar:
    """The week, which repeats through a semester."""

    days: Annotated[Sequence[Annotated[Id, Defines("day")]], Items(1, MOST_DAYS)]
    slots: Annotated[Sequence[Annotated[Id, Defines("slot")]], Items(1, MOST_SLOTS)]
    lunch: Slot | None = None
    reserve_days: Sequence[Day] = ()
    congestion: Mapping[Day, Sequence[Level]] | None = None
    travel: Annotated[Sequence[Travel], Items(0, 10_000)] = ()
    slot_minutes: Annotated[int, Between(1, 1440)] = 60
    timezone: Id | None = None
    terms: Annotated[Sequence[TermDates], Items(0, MOST_SEMESTERS)] = ()
    holidays: Annotated[Sequence[date], Items(0, 10_000)] = ()


@frozen(field_transformer=copy_lists)
class Room:
    """A room, which holds one channel at a time."""

    id: Annotated[Id, Defines("room")]
    capacity: People
    unavailable: Sequence[Times] = ()
    site: Annotated[Id, Offers("site")] | None = None
    features: Sequence[Annotated[Id, Offers("feature")]] = ()


@frozen(field_transformer=copy_lists)
class Teacher:
    """A teacher, who is in one room at a time."""

    id: Annotated[Id, Defines("teacher")]
    unavailable: Sequence[Times] = ()
    max_daily: Hours | None = None
    max_days: Hours | None = None
    avoid: Sequence[Avoid] = ()


@frozen(field_transformer=copy_lists)
class Channel:
    """One of a course's parallel sections, taught at the same time in a room of its own."""

    students: People
    teachers: Annotated[Sequence[Annotated[Id, Names("teacher")]], Items(0, 100), Distinct()]


@frozen(field_transformer=copy_lists)
class Pin:
    """A lesson that must take place, in these rooms if they are given."""

    day: Day
    start: Slot
    length: Length
    rooms: Rooms | None = None


@frozen(field_transformer=copy_lists)
class Course:
    """Weekly hours, which the solver cuts into lessons."""

    id: Annotated[Id, Defines("course")]
    weekly_hours: Hours
    min_lesson: Length
    max_lesson: Length
    channels: Annotated[Sequence[Channel], Items(1, MOST_CHANNELS)]
    semesters: Annotated[Sequence[Semester], Items(1, MOST_SEMESTERS), Distinct()] = (1,)
    max_daily: Length | None = None
    lunch_allowed: bool = False
    reserve_days_allowed: bool = False
    unavailable: Sequence[Times] = ()
    adjacent_allowed: bool = False
    min_days: Hours = 0
    double_lectures: bool = False
    unsuitable_rooms: Sequence[RoomId] = ()
    needs: Sequence[Annotated[str, Names("feature")]] = ()
    rooms: Rooms | None = None
    pinned: Annotated[Sequence[Pin], Items(0, 1000)] = ()
    avoid: Sequence[Avoid] = ()


@frozen
class DailyLoad:
    """The hours that a cohort should have on a day on which it has any."""

    min: Hours
    max: Hours


@frozen(field_transformer=copy_lists)
class Cohort:
    """One year of one curriculum."""

    curriculum: Id
    year: Annotated[int, Between(0, 10_000)]
    students: People | Annotated[Sequence[People], Items(1, MOST_SEMESTERS)]
    compulsory: Annotated[Sequence[CourseId], Distinct()]
    elective: Annotated[Sequence[CourseId], Distinct()] = ()
    daily_load: DailyLoad | None = None
    max_daily: Hours | None = None
    avoid: Sequence[Avoid] = ()

    @property
    def name(self) -> str:
        return f"{self.curriculum} year {self.year}"


@frozen(field_transformer=copy_lists)
class Instance:
    """Everything that is to be timetabled."""

    name: Annotated[str, Items(0, 1000)]
    calendar: Calendar
    rooms: Annotated[Sequence[Room], Items(0, MOST_ROOMS)]
    courses: Annotated[Sequence[Course], Items(0, MOST_COURSES)]
    cohorts: Annotated[Sequence[Cohort], Items(0, MOST_PEOPLE)]
    teachers: Annotated[Sequence[Teacher], Items(0, MOST_PEOPLE)] | None = None
    soft_rules: Annotated[Sequence[Literal["capacity", "unsuitable_room"]], Distinct()] = ()
    objectives: Order | None = None
    weights: Mapping[Objective, Amount] | None = None
