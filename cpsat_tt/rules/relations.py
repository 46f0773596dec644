"""What a link demands, each a small function on two lessons. Its name is the link's `rule`.

A function gives by how much two lessons break the relation, and the link's pairing says which two are asked.
"""

from collections.abc import Callable
from enum import Enum, auto
from typing import Any, NamedTuple

from attrs import frozen

MOST_IN_ANY_ORDER = 6
"""Courses of a chain in any order, every order of which is tried."""


class When(NamedTuple):
    """A lesson's day, and slots of that day."""

    day: int
    start: int
    end: int
    """The slot after its last."""
    resumes: int
    """The first slot from `end` on that is no break."""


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


Function = Callable[[When, When, int], int]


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
    unless_same_rooms: bool = False
    """Whether two lessons in the same rooms keep it, whatever the function says."""

    @property
    def monotone(self) -> bool:
        """Whether leaving a lesson out never breaks it."""
        return self.pairing not in (Pairing.PARTNERS, Pairing.CHAIN, Pairing.FIRSTS)

    @property
    def sees_rooms(self) -> bool:
        return self.unless_same_rooms or self.pairing is Pairing.ROOMS


RELATIONS: dict[str, Relation] = {}


def _relation(words: str, pairing: Pairing = Pairing.EVERY_TWO, **traits: Any) -> Callable[[Function], Function]:
    def listed(function: Function) -> Function:
        RELATIONS[function.__name__] = Relation(function, words, pairing, **traits)
        return function

    return listed


def follows(a: When, b: When) -> bool:
    """Whether `b` begins as `a` ends, breaks aside."""
    return a.day == b.day and a.end <= b.start <= a.resumes


@_relation("the lessons of {courses} are on one day", by_day=True)
def same_day(a: When, b: When, n: int) -> int:
    return 0 if a.day == b.day else 1


@_relation("the lessons of {courses} start at one time of day")
def same_hour(a: When, b: When, n: int) -> int:
    return 0 if a.start == b.start else 1


@_relation("the lessons of {courses} are in the same rooms", by_day=True, unless_same_rooms=True)
def same_room(a: When, b: When, n: int) -> int:
    return 1


@_relation("two lessons of {courses} that follow each other are in the same rooms", unless_same_rooms=True)
def same_room_if_adjacent(a: When, b: When, n: int) -> int:
    return 1 if a.day == b.day and (a.end == b.start or b.end == a.start) else 0


@_relation("no two lessons of {courses} overlap", in_one_week=True)
def no_overlap(a: When, b: When, n: int) -> int:
    return max(0, min(a.end, b.end) - max(a.start, b.start)) if a.day == b.day else 0


@_relation("two lessons of {courses} on one day have {hours} between them", takes_n=True, in_one_week=True)
def min_gap(a: When, b: When, n: int) -> int:
    return max(0, n - max(b.start - a.end, a.start - b.end)) if a.day == b.day else 0


@_relation("two lessons of {courses} on one day touch")
def adjacent_if_same_day(a: When, b: When, n: int) -> int:
    return 1 if a.day == b.day and a.end != b.start and b.end != a.start else 0


@_relation("the lessons of {courses} are at least {days} apart", takes_n=True, by_day=True, in_one_week=True)
def min_days_apart(a: When, b: When, n: int) -> int:
    return max(0, n - abs(a.day - b.day))


@_relation("the lessons of {courses} are at most {days} apart", takes_n=True, by_day=True)
def max_days_apart(a: When, b: When, n: int) -> int:
    return max(0, abs(a.day - b.day) - n)


@_relation("the lessons of {courses} start together", Pairing.PARTNERS)
def same_start(a: When, b: When, n: int) -> int:
    return 0 if a.day == b.day and a.start == b.start else 1


@_relation("the first lessons of {courses} come in that order in the week", Pairing.FIRSTS)
def before(a: When, b: When, n: int) -> int:
    return 0 if a.day < b.day or (a.day == b.day and a.end <= b.start) else 1


@_relation("the lessons of {courses} are back to back, in {order} order", Pairing.CHAIN)
def back_to_back(a: When, b: When, n: int) -> int:
    return 0 if follows(a, b) else 1


@_relation("a day has at most {lessons} of {courses}", Pairing.CROWDS, takes_n=True, by_day=True)
def max_per_day(a: When, b: When, n: int) -> int:
    return 0


@_relation("the lessons of {courses} use at most {rooms}", Pairing.ROOMS, takes_n=True)
def max_rooms(a: When, b: When, n: int) -> int:
    return 0


@_relation("lessons of {courses} on one day come in that order", Pairing.IN_ORDER)
def before_if_same_day(a: When, b: When, n: int) -> int:
    return 1 if a.day == b.day and a.end > b.start else 0
