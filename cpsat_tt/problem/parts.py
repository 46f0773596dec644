"""How a term is said to the local search: as parts, which are small functions on a day or on a course's lessons.

The functions are compiled as they stand, so they keep to integers, loops and the helpers of `rules/bits.py`.
"""

from collections.abc import Callable, Sequence
from enum import Enum, IntEnum, auto
from typing import NamedTuple, Protocol

from cpsat_tt.rules.shapes import ALWAYS, Prices, Weighable


class TaughtDay(NamedTuple):
    """One day of some courses. The first three are masks of its slots."""

    busy: int
    other: int
    """The slots of the part's `other` course."""
    breaks: int
    trips: int
    """If the part sees rooms: the pairs of rooms on two sites, where one lesson ends and the next starts."""
    start: int
    """The time of its first slot."""
    numbers: Sequence[int]


class Placing(Protocol):
    """A lesson, whose other fields mean nothing unless it is `placed`."""

    placed: bool
    day: int
    slot: int
    length: int
    weeks: int
    rooms: int
    """Where its first channel's room stands in `TaughtCourse.rooms`. Those of the other channels follow."""


class TaughtCourse(NamedTuple):
    lessons: Sequence[Placing]
    channels: int
    rooms: Sequence[int]
    numbers: Sequence[int]


class Total(IntEnum):
    """How the values of days make a cost. The last two are how far their sum is beyond `n`, or short of it."""

    SUM = auto()
    MAX = auto()
    AT_MOST = auto()
    AT_LEAST = auto()


class DayCost(NamedTuple):
    """`function` is asked for each day on which any of the courses is taught."""

    function: Callable[[TaughtDay], int]
    courses: tuple[int, ...]
    total: Total = Total.SUM
    numbers: Sequence[int] = ()
    n: int = 0
    other: int | None = None
    sees_rooms: bool = False
    weeks: int = ALWAYS


class CourseCost(NamedTuple):
    function: Callable[[TaughtCourse], int]
    course: int
    numbers: Sequence[int] = ()
    sees_rooms: bool = False


class RoomPrices(NamedTuple):
    """What an hour in each room costs one channel of a course, or each."""

    course: int
    channel: int | None
    prices: Sequence[int]
    weeks: int = ALWAYS


class Students(Enum):
    """What the local search counts of all students at once, however many terms say that it should."""

    CONFLICTS = auto()
    CHANGES = auto()


Part = DayCost | CourseCost | RoomPrices | Weighable | Prices | Students

DAY_COSTS: set[Callable[[TaughtDay], int]] = set()
COURSE_COSTS: set[Callable[[TaughtCourse], int]] = set()
"""The functions of all kinds of term that have been defined."""
