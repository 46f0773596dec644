"""What a link demands, each a small function on two lessons. Its name is the link's `rule`.

A function gives by how much two lessons break the relation, and the link's pairing says which two are asked.
"""

from collections.abc import Callable, Sequence
from enum import Enum, auto
from typing import Any, NamedTuple

from attrs import field, frozen

MOST_IN_ANY_ORDER = 6
"""Courses of a chain in any order, every order of which is tried."""


class When(NamedTuple):
    """The time of a lesson or, where every two are asked, of all the lessons of a pattern."""

    day: int
    last_day: int
    days: int
    """As bits, of which the lowest stands for `day`."""
    start: int
    end: int
    """The slot after its last."""
    resumes: int
    """The first slot from `end` on that is no break."""
    weeks: int


class Spans(NamedTuple):
    """The lessons of one day of one week, in order of their starts. They may overlap."""

    size: int
    starts: Sequence[int]
    ends: Sequence[int]


class Rooms(Enum):
    """What the rooms of two lessons do to a relation."""

    IGNORED = auto()
    UNLESS_SAME = auto()
    """Two in the same rooms keep it, whatever the function says."""
    IF_SHARED = auto()
    """Only two that have a room in common can break it."""
    TRAVEL = auto()
    """The function's n is the time that it takes from the rooms of one to those of the other."""


class Pairing(Enum):
    EVERY_TWO = auto()
    """Every two lessons of the courses. The amounts add up."""
    PARTNERS = auto()
    """Each lesson needs one of each other course with which it keeps the relation. Those that lack any are counted."""
    CHAIN = auto()
    """Each lesson needs one of the course listed before its own, which comes first in the function."""
    FIRSTS = auto()
    """The first lesson of each course, with the first of the next."""
    CROWDS = auto()
    """No two lessons are asked: those beyond n on each day are counted."""
    ROOMS = auto()
    """No two lessons are asked: the rooms in use beyond n are counted."""
    IN_ORDER = auto()
    """Every two lessons of different courses. That of the course listed earlier comes first in the function."""
    WEEKDAYS = auto()
    """No two lessons are asked: the days in use beyond n are counted, whatever their weeks."""
    DAYS = auto()
    """No two lessons are asked: `on_day` is, for each day of each week, and the amounts add up."""


Function = Callable[[When, When, int], int]
DayFunction = Callable[[Spans, int, int], int]
"""Of a day's lessons, n, and the link's gap."""


@frozen
class Relation:
    function: Function
    words: str
    """What it demands. In braces: the courses, and n with a noun."""
    pairing: Pairing = Pairing.EVERY_TWO
    takes_n: bool = False
    by_day: bool = False
    """Whether the function looks at nothing but the days."""
    in_one_week: bool = False
    """Whether it passes over two lessons that have no week in common."""
    rooms: Rooms = Rooms.IGNORED
    on_day: DayFunction | None = None
    takes_gap: bool = False
    fault: str = field(default="{these} break the rule that {rule}", kw_only=True)
    """What is so of `these` lessons, which break it."""

    @property
    def monotone(self) -> bool:
        """Whether leaving a lesson out never breaks it. That can cut a block in two."""
        return self.pairing not in (Pairing.PARTNERS, Pairing.CHAIN, Pairing.FIRSTS) and not self.takes_gap

    @property
    def on_pairs(self) -> bool:
        """Whether every two are asked. A course with patterns is then asked as one."""
        return self.pairing in (Pairing.EVERY_TWO, Pairing.IN_ORDER)

    @property
    def sees_rooms(self) -> bool:
        return self.rooms is not Rooms.IGNORED or self.pairing is Pairing.ROOMS


RELATIONS: dict[str, Relation] = {}


def _relation(words: str, pairing: Pairing = Pairing.EVERY_TWO, **traits: Any) -> Callable[[Function], Function]:
    def listed(function: Function) -> Function:
        RELATIONS[function.__name__] = Relation(function, words, pairing, **traits)
        return function

    return listed


def _of_days(words: str, **traits: Any) -> Callable[[DayFunction], DayFunction]:
    def listed(function: DayFunction) -> DayFunction:
        RELATIONS[function.__name__] = Relation(_unasked, words, Pairing.DAYS, True, on_day=function, **traits)
        return function

    return listed


def _unasked(a: When, b: When, n: int) -> int:
    return 0


def common_days(a: When, b: When, later: int) -> int:
    """Those that they would share if `b` were so many days later, as bits from the later of their first days."""
    if a.day > b.last_day + later or b.day + later > a.last_day:
        return 0
    shift = b.day + later - a.day
    return a.days >> shift & b.days if shift >= 0 else b.days >> -shift & a.days


def meet(a: When, b: When) -> bool:
    """Whether they share a day and a week."""
    return a.weeks & b.weeks != 0 and common_days(a, b, 0) != 0


def follows(a: When, b: When) -> bool:
    """Whether `b` begins as `a` ends, breaks aside."""
    return a.day == b.day and a.end <= b.start <= a.resumes


@_relation("the lessons of {courses} are on one day", by_day=True, fault="{these} are not on the same day")
def same_day(a: When, b: When, n: int) -> int:
    """Of two patterns, one has all the days of the other."""
    common = common_days(a, b, 0)
    return 0 if (common == b.days and a.day <= b.day) or (common == a.days and b.day <= a.day) else 1


@_relation("the lessons of {courses} start at one time of day", fault="{these} do not start at the same time of day")
def same_hour(a: When, b: When, n: int) -> int:
    return 0 if a.start == b.start else 1


@_relation(
    "the lessons of {courses} are in the same rooms",
    by_day=True,
    rooms=Rooms.UNLESS_SAME,
    fault="{these} are not in the same rooms",
)
def same_room(a: When, b: When, n: int) -> int:
    return 1


@_relation(
    "two lessons of {courses} that follow each other are in the same rooms",
    rooms=Rooms.UNLESS_SAME,
    fault="{these} follow each other, but not in the same rooms",
)
def same_room_if_adjacent(a: When, b: When, n: int) -> int:
    return 1 if (a.end == b.start or b.end == a.start) and common_days(a, b, 0) else 0


@_relation("no two lessons of {courses} overlap", in_one_week=True, fault="{these} overlap")
def no_overlap(a: When, b: When, n: int) -> int:
    return max(0, min(a.end, b.end) - max(a.start, b.start)) if meet(a, b) else 0


@_relation(
    "two lessons of {courses} on one day have {hours} between them",
    takes_n=True,
    in_one_week=True,
    fault="{these} have less than {hours} between them",
)
def min_gap(a: When, b: When, n: int) -> int:
    return max(0, n - max(b.start - a.end, a.start - b.end)) if meet(a, b) else 0


@_relation("two lessons of {courses} on one day touch", fault="{these} are on one day, but not back to back")
def adjacent_if_same_day(a: When, b: When, n: int) -> int:
    return 1 if a.end != b.start and b.end != a.start and common_days(a, b, 0) else 0


@_relation(
    "the lessons of {courses} are at least {days} apart",
    takes_n=True,
    by_day=True,
    in_one_week=True,
    fault="{these} are less than {days} apart",
)
def min_days_apart(a: When, b: When, n: int) -> int:
    apart = max(0, a.day - b.last_day, b.day - a.last_day)
    while apart < n and not common_days(a, b, apart) and not common_days(a, b, -apart):
        apart += 1
    return max(0, n - apart) if a.weeks & b.weeks else 0


@_relation(
    "the lessons of {courses} are at most {days} apart",
    takes_n=True,
    by_day=True,
    fault="{these} are more than {days} apart",
)
def max_days_apart(a: When, b: When, n: int) -> int:
    return max(0, a.last_day - b.day - n, b.last_day - a.day - n)


@_relation(
    "the lessons of {courses} start together",
    Pairing.PARTNERS,
    fault="{courses} should start together, but {these} lacks a partner",
)
def same_start(a: When, b: When, n: int) -> int:
    return 0 if a.day == b.day and a.start == b.start else 1


@_relation(
    "the first lessons of {courses} come in that order",
    Pairing.FIRSTS,
    fault="{these} are in the wrong order: the first should be over before the second begins",
)
def before(a: When, b: When, n: int) -> int:
    week, other = a.weeks & -a.weeks, b.weeks & -b.weeks
    if week != other:
        return 0 if week < other else 1
    return 0 if a.day < b.day or (a.day == b.day and a.end <= b.start) else 1


@_relation(
    "the lessons of {courses} are back to back, in {order} order",
    Pairing.CHAIN,
    fault="{courses} should be back to back, in {order} order, but {these} does not follow on",
)
def back_to_back(a: When, b: When, n: int) -> int:
    return 0 if follows(a, b) else 1


RELATIONS["max_per_day"] = Relation(
    _unasked,
    "a day has at most {lessons} of {courses}",
    Pairing.CROWDS,
    True,
    True,
    fault="{these} exceed the limit of {lessons} on one day",
)
RELATIONS["max_rooms"] = Relation(
    _unasked,
    "the lessons of {courses} use at most {rooms}",
    Pairing.ROOMS,
    True,
    fault="The lessons of {courses} use more than {rooms}",
)


@_relation(
    "lessons of {courses} on one day come in that order",
    Pairing.IN_ORDER,
    fault="{these} are in the wrong order: the first should be over before the second begins",
)
def before_if_same_day(a: When, b: When, n: int) -> int:
    return 1 if a.end > b.start and common_days(a, b, 0) else 0


@_relation(
    "of two lessons of {courses}, one lies within the other's time of day",
    fault="{these} are not at the same time of day",
)
def same_time(a: When, b: When, n: int) -> int:
    return 0 if (a.start <= b.start and b.end <= a.end) or (b.start <= a.start and a.end <= b.end) else 1


@_relation("no two lessons of {courses} share a time of day", fault="{these} share a time of day")
def different_time(a: When, b: When, n: int) -> int:
    return 1 if a.start < b.end and b.start < a.end else 0


@_relation(
    "no two lessons of {courses} are on the same day of the week", by_day=True, fault="{these} are on the same day"
)
def different_days(a: When, b: When, n: int) -> int:
    return 1 if common_days(a, b, 0) else 0


@_relation(
    "of any two of {courses}, one has all the weeks of the other",
    Pairing.IN_ORDER,
    by_day=True,
    fault="{these} are not taught in the same weeks",
)
def same_weeks(a: When, b: When, n: int) -> int:
    return 1 if a.weeks & ~b.weeks and b.weeks & ~a.weeks else 0


@_relation(
    "no two of {courses} are taught in the same week",
    Pairing.IN_ORDER,
    by_day=True,
    fault="{these} are taught in the same week",
)
def different_weeks(a: When, b: When, n: int) -> int:
    return 1 if a.weeks & b.weeks else 0


@_relation("the lessons of {courses} overlap each other", Pairing.IN_ORDER, fault="{these} should overlap, but do not")
def overlap(a: When, b: When, n: int) -> int:
    return 0 if no_overlap(a, b, n) else 1


@_relation(
    "no two lessons of {courses} have the same room",
    by_day=True,
    rooms=Rooms.IF_SHARED,
    fault="{these} have the same room",
)
def different_rooms(a: When, b: When, n: int) -> int:
    return 1


@_relation(
    "one person can attend all of {courses}",
    in_one_week=True,
    rooms=Rooms.TRAVEL,
    fault="Nobody can attend both {these}",
)
def same_attendees(a: When, b: When, n: int) -> int:
    return 1 if a.start < b.end + n and b.start < a.end + n and meet(a, b) else 0


@_relation(
    "two lessons of {courses} on one day span at most {hours}",
    takes_n=True,
    in_one_week=True,
    fault="{these} span more than {hours}",
)
def max_span(a: When, b: When, n: int) -> int:
    return 1 if max(a.end, b.end) - min(a.start, b.start) > n and meet(a, b) else 0


RELATIONS["max_weekdays"] = Relation(
    _unasked,
    "{courses} are on at most {days} of the week",
    Pairing.WEEKDAYS,
    True,
    True,
    fault="The lessons of {courses} are on more than {days} of the week",
)


@_of_days(
    "the lessons of {courses} add up to at most {hours} a day",
    fault="The lessons of {courses} add up to more than {hours}{on_day}",
)
def max_day_load(day: Spans, n: int, gap: int) -> int:
    load = 0
    for at in range(day.size):
        load += day.ends[at] - day.starts[at]
    return max(0, load - n)


@_of_days(
    "a day of {courses} has a pause of over {gap} at most {times}",
    takes_gap=True,
    fault="The lessons of {courses} pause for over {gap} more than {times}{on_day}",
)
def max_breaks(day: Spans, n: int, gap: int) -> int:
    breaks = end = 0
    for at in range(day.size):
        breaks += at > 0 and day.starts[at] > end + gap
        end = max(end, day.ends[at])
    return max(0, breaks - n)


@_of_days(
    "lessons of {courses} go on for at most {hours} without a pause of over {gap}",
    takes_gap=True,
    fault="The lessons of {courses} go on for more than {hours}{on_day} without a pause of over {gap}",
)
def max_block(day: Spans, n: int, gap: int) -> int:
    """A block that is no longer than its longest lesson is never too long."""
    too_long = start = end = longest = 0
    for at in range(day.size):
        if not at or day.starts[at] > end + gap:
            too_long += end - start > max(n, longest)
            start, longest = day.starts[at], 0
        end, longest = max(end, day.ends[at]), max(longest, day.ends[at] - day.starts[at])
    return too_long + (end - start > max(n, longest))
