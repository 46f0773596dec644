"""The shapes that every rule and wish takes. The checker, the models, the searches and `explain` know only these.

A syllabus says which lessons a course has. The four others say where lessons may be, and are hard or weighted.
Shapes are plain numbers, so equal ones are modelled once.
"""

from collections.abc import Callable, Collection
from fractions import Fraction
from typing import Literal, NamedTuple

from attrs import field, frozen

from cpsat_tt.rules.bits import count
from cpsat_tt.rules.measures import MEASURES
from cpsat_tt.rules.relations import RELATIONS

Rational = int | Fraction
ALWAYS = -1
"""As a mask of weeks: whichever its course has."""


class Timing(NamedTuple):
    """One of a course's patterns, at one of its starts. Days and weeks are masks."""

    days: int
    slot: int
    length: int
    weeks: int

    @property
    def hours(self) -> int:
        return count(self.days) * self.length


@frozen
class Syllabus:
    """How a course's hours are cut into lessons. What is left at its default is not demanded.

    A course with patterns has no lessons but those of one of them, and takes one if it has any `hours`.
    """

    course: int
    hours: int | None = None
    split: tuple[int, ...] | None = None
    """The lengths that there are to use, each once."""
    daily_hours: int | None = None
    daily_lessons: int | None = None
    apart: bool = False
    """No two of its lessons touch."""
    pins: tuple[tuple[int, int], ...] = ()
    """The start and length of lessons that must take place."""

    @property
    def concerned(self) -> tuple[int, ...]:
        return (self.course,)


def _strands(mask: int, lunch: int) -> int:
    """A lesson in the lunch slots goes on to exactly one side of them (9, 10)."""
    early, late = (mask & beside & ~lunch for beside in (lunch >> 1, lunch << 1))
    return int(bool(mask & lunch) and bool(early) == bool(late))


TESTS: dict[str, Callable[[int, int], int]] = {
    "always": lambda mask, _: 1,
    "covers": lambda mask, times: count(mask & times),
    "starts": lambda mask, times: count(mask & -mask & times),
    "enters": lambda mask, times: count(mask & mask << 1 & times),
    "is": lambda mask, times: int(mask == times),
    "strands": _strands,
}
"""How often a lesson, given as its mask, is caught by some times."""


@frozen(cache_hash=True)
class Choice:
    """What is closed to each lesson of some courses, or costs: times, lengths, or rooms at some times."""

    courses: tuple[int, ...]
    test: str
    """One of `TESTS`, or "lasts", for which `times` is a set of lengths."""
    times: int = 0
    rooms: int = 0
    """If there are any, a lesson is caught only in these, once for each channel."""
    channel: int | None = None
    weeks: int = ALWAYS
    """A lesson is caught only if it has one of them."""
    spared: int = 0
    """Nor is it if it has one of these weeks. Only for a hard rule on a course that chooses its weeks."""

    monotone = True

    @property
    def concerned(self) -> tuple[int, ...]:
        return self.courses

    @property
    def sees_rooms(self) -> bool:
        return bool(self.rooms)

    def catches(self, mask: int, length: int, weeks: int) -> int:
        """How often, rooms aside."""
        if not weeks & self.weeks or weeks & self.spared:
            return 0
        return self.times >> length & 1 if self.test == "lasts" else TESTS[self.test](mask, self.times)


@frozen
class Resource:
    """These courses have one lesson at a time, or one at a time in each room."""

    courses: tuple[int, ...]
    rooms: bool = False
    weeks: int = ALWAYS
    """Of the rooms: only the lessons of these weeks count."""

    @property
    def concerned(self) -> tuple[int, ...]:
        return self.courses


@frozen(cache_hash=True)
class Link:
    """One of `RELATIONS` between the lessons of these courses."""

    relation: str
    courses: tuple[int, ...]
    n: int = 0
    any_order: bool = False
    gap: int = 0
    weeks: int = 1
    """Of a relation on days: how many the term has."""
    factor: int | None = None
    """If given, its amount is multiplied by this, divided by `weeks`, and rounded down."""

    @property
    def concerned(self) -> tuple[int, ...]:
        return self.courses

    @property
    def monotone(self) -> bool:
        return RELATIONS[self.relation].monotone

    @property
    def sees_rooms(self) -> bool:
        return RELATIONS[self.relation].sees_rooms


@frozen(cache_hash=True)
class DayLimit:
    """One of `MEASURES` on the days of someone who has these courses, and is at one lesson at a time.

    Only a `pooled` measure can be on courses that may overlap.
    """

    measure: str
    n: int
    courses: tuple[int, ...]
    window: int
    excused: int
    marked: tuple[int, ...] = ()
    channels: tuple[tuple[int, ...], ...] = ()
    """For a measure of sites: for each course, the channels whose rooms count."""
    journeys: frozenset[tuple[str, str]] | None = None
    """If given, only these are changes of site, and a lesson on no site is not passed over."""
    detours: bool = False
    """Whether a lesson somewhere else can then stand between two that are too far apart."""
    hopeless: bool = False
    """Whether a day with no lessons breaks it, so that leaving lessons out cannot be relied on to mend it."""
    overlapping: bool = False
    """With `journeys`: whether lessons may overlap. A lesson then follows those that end in the last taught slot."""
    weeks: int = ALWAYS
    """It sees only the lessons of these."""

    @property
    def concerned(self) -> tuple[int, ...]:
        return tuple(sorted({*self.courses, *self.marked})) if self.marked else self.courses

    @property
    def monotone(self) -> bool:
        return MEASURES[self.measure].monotone and not (self.detours or self.hopeless)

    @property
    def sees_rooms(self) -> bool:
        return MEASURES[self.measure].sites

    def is_change(self, here: str, there: str) -> bool:
        return here != there if self.journeys is None else (here, there) in self.journeys


@frozen(cache_hash=True)
class Prices:
    """What a course with patterns pays once: for its timing, or for a channel's room. It is only ever a wish."""

    course: int
    amounts: tuple[tuple[Timing | int, int], ...]
    otherwise: int = 0
    channel: int | None = None


Weighable = Choice | Link | DayLimit
Shape = Syllabus | Resource | Weighable


Kind = Literal["course", "teacher", "cohort", "room", "tag"]
"""What the subject of a requirement is. A group is a cohort here."""


@frozen(eq=False)
class Label:
    """Who asked for something. To explain is to drop requirements by their labels."""

    rule: str
    subject: str
    words: Callable[[Collection[int]], str]
    """A plain sentence, which names only these of the subject's courses."""
    who: str | None = None
    """For a person's being in one place at a time: how sentences name that person."""
    kind: Kind | None = field(default=None, kw_only=True)
    entry: int | None = field(default=None, kw_only=True)
    """Its position among the instance's links, limits or travel times, or among the course's pins."""
    subject_among: Callable[[Collection[int]], str] | None = field(default=None, kw_only=True)
    """For a rule on all rooms: one that these courses depend on, which then stands for the subject."""


class Rule(NamedTuple):
    """A hard requirement. It holds as long as its label is kept, and the one that it is `given`."""

    shape: Shape
    label: Label
    given: Label | None = None


class Wish(NamedTuple):
    """A weighted requirement: each breach costs `weight` in `preferences`."""

    shape: Weighable | Prices
    weight: Rational
    label: Label
    semester: int
    weeks: int = ALWAYS
    """Those of the semester whose share is in the weight."""
