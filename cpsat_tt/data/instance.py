"""A timetabling problem as its author states it. The classes mirror the JSON format key by key."""

from collections.abc import Mapping, Sequence
from datetime import date
from typing import Annotated, Any, Literal

from attrs import define, field, frozen

from cpsat_tt.data.languages import ENGLISH
from cpsat_tt.rules.measures import MEASURES
from cpsat_tt.rules.relations import RELATIONS
from cpsat_tt.validation.fields import (
    Among,
    Between,
    Decimals,
    Defines,
    Distinct,
    Implied,
    Items,
    Names,
    Offers,
    copy_lists,
)

MOST_DAYS = 100
MOST_SLOTS = 288  # a whole day in steps of five minutes
MOST_SEMESTERS = 24
MOST_ROOMS = 5_000
MOST_COURSES = 20_000
MOST_PEOPLE = 50_000  # teachers, and cohorts
MOST_CHANNELS = 100
MOST_WEEKS = 60
MOST_GROUPS = 1_000  # of a cohort
MOST_RULES = 100_000  # links, and limits
MOST_LINKED = 2_000
MOST_PATTERNS = 5_000  # of a course
MOST_STUDENTS = 200_000
MOST_TAKEN = 200  # subjects of a student
MOST_DATED = 100_000  # absences, and exceptions

Date = date  # for classes that have a field of that name
Id = Annotated[str, Items(1, 200)]
Reason = Annotated[str, Items(0, 1000)]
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
Level = Annotated[Amount, Decimals(2)]
Weight = Annotated[Amount, Decimals(6)]
Semesters = Annotated[Sequence[Semester], Items(1, MOST_SEMESTERS), Distinct()]
HeadCount = People | Annotated[Sequence[People], Items(1, MOST_SEMESTERS)]
WeekNumber = Annotated[int, Between(1, MOST_WEEKS)]
Weeks = Literal["odd", "even"] | Annotated[Sequence[WeekNumber], Items(1, MOST_WEEKS), Distinct()]
Features = Sequence[Annotated[str, Names("feature")]]
Tag = Annotated[str, Names("tag")]
Courses = Annotated[Sequence[CourseId], Distinct()]
Named = Annotated[str, Among("kind of name", ("days", "slots", "teachers", "rooms", "students"))]
Rooms = Annotated[Sequence[RoomId], Items(1, MOST_ROOMS)]


@frozen(field_transformer=copy_lists)
class Times:
    """These slots of these days. What is left out means all of them.

    Only an entry of `unavailable` or `avoid` can be confined to some `semesters` or `weeks`.
    """

    days: Annotated[Sequence[Day], Items(1, MOST_DAYS)] | None = None
    slots: Annotated[Sequence[Slot], Items(1, MOST_SLOTS)] | None = None
    semesters: Semesters | None = field(default=None, kw_only=True)
    weeks: Weeks | None = field(default=None, kw_only=True)


SomeTimes = Annotated[Sequence[Times], Items(1, MOST_DAYS * MOST_SLOTS)]
AnyTimes = Annotated[Sequence[Times], Items(0, MOST_DAYS * MOST_SLOTS)]


@frozen(field_transformer=copy_lists)
class Avoid(Times):
    """Times at which each taught hour costs `weight`, in the objective `preferences`."""

    weight: Weight = 1


@frozen(field_transformer=copy_lists)
class PreferredRooms:
    """Each lesson of a channel that is not in one of these rooms costs `weight`, in the objective `preferences`."""

    rooms: Rooms
    weight: Weight = 1


@frozen(field_transformer=copy_lists)
class PreferredStarts:
    """Each lesson that does not start at one of these times costs `weight`, in the objective `preferences`."""

    times: SomeTimes
    weight: Weight = 1


@frozen(field_transformer=copy_lists)
class Travel:
    """The free slots that it takes to get from either site to the other."""

    between: Annotated[Sequence[Annotated[str, Names("site")]], Items(2, 2), Distinct()]
    slots: Annotated[int, Between(0, MOST_SLOTS)]


@frozen(field_transformer=copy_lists)
class Pattern:
    """Lessons on all of these days, at one of these starts. Taking it costs `weight`, in `preferences`."""

    days: Annotated[Sequence[Day], Items(1, MOST_DAYS), Distinct()]
    starts: Annotated[Sequence[Slot], Items(1, MOST_SLOTS), Distinct()]
    length: Length
    weeks: Weeks | None = field(default=None, kw_only=True)
    weight: Weight = field(default=0, kw_only=True)


PatternName = Annotated[str, Names("pattern")]
NamedPatterns = Mapping[Annotated[Id, Defines("pattern")], Annotated[Sequence[Pattern], Items(1, MOST_PATTERNS)]]


@frozen
class TermDates:
    """When a semester's teaching begins and ends, both days included."""

    semester: Semester
    first_day: date
    last_day: date


@frozen
class Swap:
    """A date that follows another day's timetable. In files, the second key is `as`."""

    date: Date
    as_: Day


@frozen(field_transformer=copy_lists)
class Calendar:
    """The week, which repeats through a semester."""

    days: Annotated[Sequence[Annotated[Id, Defines("day")]], Items(1, MOST_DAYS)]
    slots: Annotated[Sequence[Annotated[Id, Defines("slot")]], Items(1, MOST_SLOTS)]
    lunch: Slot | Annotated[Sequence[Slot], Items(1, MOST_SLOTS), Distinct()] | None = None
    reserve_days: Sequence[Day] = ()
    congestion: Mapping[Day, Sequence[Level]] | None = None
    travel: Annotated[Sequence[Travel], Items(0, 500_000)] = ()
    slot_minutes: Annotated[int, Between(1, 1440)] = 60
    timezone: Id | None = None
    terms: Annotated[Sequence[TermDates], Items(0, MOST_SEMESTERS)] = ()
    holidays: Annotated[Sequence[date], Items(0, 10_000)] = ()
    ends: Annotated[Sequence[Id], Items(1, MOST_SLOTS)] | None = field(default=None, kw_only=True)
    longest_pause: Annotated[int, Between(0, 1440)] | None = field(default=30, kw_only=True)
    breaks: AnyTimes = field(default=(), kw_only=True)
    weeks: WeekNumber = field(default=14, kw_only=True)
    patterns: NamedPatterns | None = field(default=None, kw_only=True)
    count_weeks: Literal["calendar", "teaching"] = field(default="calendar", kw_only=True)
    """By teaching weeks, a week that is all holidays has no number."""
    swaps: Annotated[Sequence[Swap], Items(0, 10_000)] = field(default=(), kw_only=True)


@frozen(field_transformer=copy_lists)
class Room:
    """A room, which holds one channel at a time."""

    id: Annotated[Id, Defines("room")]
    capacity: People
    unavailable: Sequence[Times] = ()
    site: Annotated[Id, Offers("site")] | None = None
    features: Sequence[Annotated[Id, Offers("feature")]] = ()
    reserved: bool = field(default=False, kw_only=True)
    avoid: Annotated[Sequence[Avoid], Items(0, MOST_DAYS * MOST_SLOTS)] = field(default=(), kw_only=True)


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
    name: Id | None = field(default=None, kw_only=True)
    needs: Annotated[Features, Items(0, 100)] = field(default=(), kw_only=True)
    rooms: Rooms | None = field(default=None, kw_only=True)
    roomless: bool = field(default=False, kw_only=True)
    room_optional: bool = field(default=False, kw_only=True)


@frozen(field_transformer=copy_lists)
class Pin:
    """A lesson that must take place, in these rooms if they are given."""

    day: Day
    start: Slot
    length: Length
    rooms: Annotated[Sequence[RoomId | None], Items(1, MOST_ROOMS)] | None = None
    weeks: Weeks | None = field(default=None, kw_only=True)
    """For a course whose patterns differ in their weeks."""


@frozen(field_transformer=copy_lists)
class Course:
    """Weekly hours, which the solver cuts into lessons; or patterns, of which it takes one."""

    id: Annotated[Id, Defines("course")]
    weekly_hours: Annotated[Hours, Implied(("lessons",), sum, "patterns")]
    min_lesson: Annotated[Length, Implied(("lessons", "lengths"), min, "patterns")]
    max_lesson: Annotated[Length, Implied(("lessons", "lengths"), max, "patterns")]
    channels: Annotated[Sequence[Channel], Items(1, MOST_CHANNELS)]
    semesters: Semesters = (1,)
    max_daily: Length | None = None
    lunch_allowed: bool = False
    reserve_days_allowed: bool = False
    unavailable: Sequence[Times] = ()
    adjacent_allowed: bool = False
    min_days: Hours = 0
    double_lectures: bool = False
    unsuitable_rooms: Sequence[RoomId] = ()
    needs: Features = ()
    rooms: Rooms | None = None
    pinned: Annotated[Sequence[Pin], Items(0, 1000)] = ()
    avoid: Sequence[Avoid] = ()
    name: Id | None = field(default=None, kw_only=True)
    tags: Annotated[Sequence[Annotated[Id, Offers("tag")]], Items(0, 100), Distinct()] = field(default=(), kw_only=True)
    weeks: Weeks | None = field(default=None, kw_only=True)
    lessons: Annotated[Sequence[Length], Items(1, 1000)] | None = field(default=None, kw_only=True)
    lengths: Annotated[Sequence[Length], Items(1, MOST_SLOTS), Distinct()] | None = field(default=None, kw_only=True)
    starts: SomeTimes | None = field(default=None, kw_only=True)
    preferred_rooms: Annotated[Sequence[PreferredRooms], Items(0, 100)] = field(default=(), kw_only=True)
    preferred_starts: Annotated[Sequence[PreferredStarts], Items(0, 100)] = field(default=(), kw_only=True)
    patterns: Annotated[Sequence[PatternName | Pattern], Items(1, MOST_PATTERNS)] | None = field(
        default=None, kw_only=True
    )
    subject: Id | None = field(default=None, kw_only=True)
    """What students ask for, of which this is a section. By default the course's own id."""
    part: Id | None = field(default=None, kw_only=True)
    track: Id | None = field(default=None, kw_only=True)
    parent: CourseId | None = field(default=None, kw_only=True)

    @classmethod
    def with_patterns(
        cls, id: str, patterns: Sequence[str | Pattern], channels: Sequence[Channel], **keys: Any
    ) -> "Course":
        """Such a course states no hours and no lengths."""
        return cls(id, 0, 0, 0, channels, patterns=patterns, **keys)


@frozen(field_transformer=copy_lists)
class Student:
    """Someone who needs a section of each of these subjects, or `count` such students, whom the solver may part."""

    id: Annotated[Id, Defines("student")]
    takes: Annotated[Sequence[Id], Items(0, MOST_TAKEN), Distinct()]
    pinned: Courses = field(default=(), kw_only=True)
    count: Annotated[int, Between(1, MOST_STUDENTS)] = field(default=1, kw_only=True)


@frozen
class DailyLoad:
    """The hours that a cohort should have on a day on which it has any."""

    min: Hours
    max: Hours


@frozen(field_transformer=copy_lists)
class Group:
    """A part of a cohort, which attends the cohort's courses and its own."""

    id: Id
    students: HeadCount
    compulsory: Courses
    unavailable: AnyTimes = ()


@frozen(field_transformer=copy_lists)
class Cohort:
    """One year of one curriculum or, with no year, any body of students."""

    curriculum: Id
    year: Annotated[int, Between(0, 10_000)] | None
    students: HeadCount
    compulsory: Courses
    elective: Courses = ()
    daily_load: DailyLoad | None = None
    max_daily: Hours | None = None
    avoid: Sequence[Avoid] = ()
    unavailable: AnyTimes = field(default=(), kw_only=True)
    groups: Annotated[Sequence[Group], Items(0, MOST_GROUPS)] = field(default=(), kw_only=True)
    electives_count: bool = field(default=False, kw_only=True)
    """Whether limits, travel times and idle hours see its electives too. They may still overlap."""

    @property
    def name(self) -> str:
        return self.curriculum if self.year is None else f"{self.curriculum} year {self.year}"


@frozen(field_transformer=copy_lists)
class Link:
    """A relation between the lessons of some courses: a rule, or with a `weight` a wish."""

    rule: Annotated[str, Among("link", tuple(RELATIONS))]
    courses: Annotated[Courses, Items(1, MOST_LINKED)]
    n: Hours | None = None
    weight: Weight | None = field(default=None, kw_only=True)
    any_order: bool = field(default=False, kw_only=True)
    gap: Annotated[int, Between(0, MOST_SLOTS)] | None = field(default=None, kw_only=True)
    """The most slots between two lessons of one block."""
    factor: Annotated[int, Between(1, 1_000_000)] | None = field(default=None, kw_only=True)
    """A wish on days costs its weight for each whole unit of its weekly mean times this."""


Whom = Literal["all"] | Annotated[Sequence[str], Items(1, MOST_PEOPLE), Distinct()]


@frozen(field_transformer=copy_lists)
class Limit:
    """A limit on the days of teachers, cohorts or groups: a rule, or with a `weight` a wish."""

    rule: Annotated[str, Among("limit", tuple(MEASURES))]
    n: Hours
    teachers: Whom | None = field(default=None, kw_only=True)
    cohorts: Whom | None = field(default=None, kw_only=True)
    tag: Tag | None = field(default=None, kw_only=True)
    after: Tag | None = field(default=None, kw_only=True)
    times: SomeTimes | None = field(default=None, kw_only=True)
    weight: Weight | None = field(default=None, kw_only=True)


@frozen(field_transformer=copy_lists, kw_only=True)
class Absence:
    """A teacher, room, cohort or group is taken on some dates: for the whole day, unless there are `slots`."""

    teacher: Id | None = None
    room: RoomId | None = None
    cohort: Id | None = None
    group: Id | None = None
    """With its `cohort`, or alone if no other group is called so."""
    first_day: date
    last_day: date | None = None
    slots: Annotated[Sequence[Slot], Items(1, MOST_SLOTS), Distinct()] | None = None
    reason: Reason | None = None


@frozen
class FormerName:
    """What something was called when calendars were published. Their addresses and events keep to it."""

    kind: Literal["faculty", "teacher", "room", "cohort", "group", "course"]
    former: Annotated[str, Items(0, 1000)]
    current: Annotated[str, Items(0, 1000)]


@frozen(field_transformer=copy_lists)
class OwnRow:
    """A row's cells in the columns of the user's own. It is the row `of` these names, such as a teacher's id."""

    of: Sequence[str]
    cells: Sequence[str | float | None]


@frozen(field_transformer=copy_lists)
class OwnColumns:
    """Columns of a sheet, such as Email, that are no part of the problem, and are kept to be written again."""

    sheet: str
    titles: Sequence[str]
    rows: Sequence[OwnRow]


@define
class Spelling:
    """What is known of how an instance's names and slots were typed."""

    decomposed: dict[tuple[str | int, ...], str] = field(factory=dict)
    """By path, the texts whose accents had to be composed, as they were."""
    subjects: dict[str, str | None] = field(factory=dict)
    """By id, the names that release 1.0 gave to those activities of a .fet file which now have others."""
    is_vetted: bool = False
    """Whether its reader has warned of names that look alike."""
    has_ends: bool = False
    """Whether every slot was typed with its end, so that its length is in no doubt."""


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
    links: Annotated[Sequence[Link], Items(0, MOST_RULES)] = field(default=(), kw_only=True)
    limits: Annotated[Sequence[Limit], Items(0, MOST_RULES)] = field(default=(), kw_only=True)
    students: Annotated[Sequence[Student], Items(0, MOST_STUDENTS)] = field(default=(), kw_only=True)
    absences: Annotated[Sequence[Absence], Items(0, MOST_DATED)] = field(default=(), kw_only=True)
    left_out: Sequence[Annotated[str, Items(1, 1000)]] = field(default=(), kw_only=True)
    """The rules of the file that it was made from which it lacks. Results and reports repeat them."""
    own_columns: Sequence[OwnColumns] = field(default=(), kw_only=True, eq=False, repr=False)
    language: Id | None = field(default=None, kw_only=True)
    words: Mapping[Annotated[str, Among("word", tuple(ENGLISH))], Id] | None = field(default=None, kw_only=True)
    """What the students' edition and calendars say in place of the `language`'s own words, by their English."""
    long_names: Mapping[Named, Mapping[Id, Id]] | None = field(default=None, kw_only=True, eq=False, repr=False)
    """What calendars and printed grids say in place of ids. It is no part of the problem."""
    former_names: Annotated[Sequence[FormerName], Items(0, MOST_DATED)] = field(
        default=(), kw_only=True, eq=False, repr=False
    )
    """The oldest first. They are no part of the problem."""
    original: bytes | None = field(default=None, init=False, eq=False, repr=False)
    """The .fet file that `read` made it from, into which `write` can lock a timetable. It is never saved."""
    spelling: Spelling = field(factory=Spelling, init=False, eq=False, repr=False)

    def spelled_as(self, other: "Instance") -> "Instance":
        """Itself, having taken over what is known of the names of an instance that it was made from."""
        self.spelling.decomposed.update(other.spelling.decomposed)
        self.spelling.subjects.update(other.spelling.subjects)
        self.spelling.is_vetted = other.spelling.is_vetted
        self.spelling.has_ends = other.spelling.has_ends
        return self
