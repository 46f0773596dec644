"""The records and arrays that Python fills and the kernel works on. Their annotations give their layout."""

from collections.abc import Callable, MutableSequence, Sequence
from enum import IntEnum, auto
from functools import cache
from typing import Any, get_args, get_type_hints

import numpy as np
from attrs import define

import cpsat_tt.problem.goals  # noqa: F401  (it defines every kind of term)
from cpsat_tt.local.event_layout import (
    Event,
    EventRun,
    Mate,
    Option,
    Replacement,
    Request,
    Section,
    Step,
    Student,
    Tie,
    Time,
)
from cpsat_tt.local.fields import NONE, Cell, Listed, Lookup, Mask, Small, Times, Tiny
from cpsat_tt.parameters import Breakout, EventSearch, Odds
from cpsat_tt.problem import parts
from cpsat_tt.problem.parts import Total
from cpsat_tt.rules.relations import RELATIONS
from cpsat_tt.rules.shapes import ALWAYS

NARROW, WIDE = 1, 4
HARD, AIM = 0, 1
"""The goal of the hard terms, and the one that is minimised. Those that are limited follow."""
MOST_MOVED = 40
MOST_FOLLOWING = 200
"""No move takes more students along, whatever the parameters say."""
SAMPLES = 4096
BITS = 62
"""Of a word, for the slots of a narrow mask, or for days or weeks."""
MOST_SLOTS = 64 * WIDE - 2


def _in_order(functions: set[Callable[[Any], int]]) -> list[Callable[[Any], int]]:
    return sorted(functions, key=lambda function: (function.__module__, function.__qualname__))


DAY_COSTS, COURSE_COSTS = _in_order(parts.DAY_COSTS), _in_order(parts.COURSE_COSTS)
ON_DAYS = [relation.on_day for relation in RELATIONS.values() if relation.on_day]


def words_for(slots: int) -> int:
    return NARROW if slots <= BITS else WIDE


class Command(IntEnum):
    LOAD = auto()
    REPAIR = auto()
    SHED = auto()
    ANNEAL = auto()
    LOAD_EVENTS = auto()
    ANNEAL_EVENTS = auto()
    SHED_EVENTS = auto()


class Kind(IntEnum):
    """What a term is. The first two are measured on each day of a track."""

    DAY_COST = auto()
    LIMIT = auto()
    COURSE_COST = auto()
    CHOICE = auto()
    LINK = auto()
    TIE = auto()  # a link that the search over events measures pair by pair


class Detail(IntEnum):
    """What a term looks at in a day."""

    SLOTS = auto()
    LESSONS = auto()
    SITES = auto()
    ROOMS = auto()  # each as a site of its own
    CROWDS = auto()  # the slots with more than n lessons


class Test(IntEnum):
    """When a choice catches a lesson."""

    ALWAYS = auto()
    COVERS = auto()
    STARTS = auto()


@define
class Run:
    """The sizes of the problem, what Python asks for, and the kernel's counters."""

    days: int
    slots: int
    stride: int
    rooms: int
    nowhere: int
    lessons: int
    terms: int
    goals: int
    channels: int  # so many cells are the lessons' rooms, as many those before a move, and as many the best
    penalties: int
    room_penalties: int  # where those of the rooms begin, after those of the tracks
    taken: int  # where in `state` the rooms' masks begin
    breaks: Times
    resumes: Lookup  # by time
    sites: Lookup  # by room
    travel: Lookup  # by two sites, each counted from NONE
    site_count: int
    longest_journey: int
    stop: bool = False  # any thread may set it
    overlapping: bool = False  # whether lessons may clash, as they do in a repair
    budget: int = 0
    floor: int = 0
    room_moves: int = 0  # percent
    temperature: float = 0
    cooling: float = 0
    random: int = 0
    work: int = 0
    tries: int = 0
    rounds: int = 0
    best: int = 0
    stamp: int = 0  # the number of the move in hand
    may_displace: int = 0  # how many more lessons it may push aside
    # How much is used of `moves`, `days`, `journal`, `mask_journal`, `queue`, and of the arrays of the same names.
    moved: int = 0
    days_touched: int = 0
    written: int = 0
    masks_written: int = 0
    queued: int = 0
    touched: int = 0
    unsaved: int = 0
    samples: int = 0
    pending: int = 0


@define
class Course:
    first: int  # of its lessons
    last: int  # the one after them
    channels: int
    shortest: int
    longest: int
    lengths: Lookup  # whether a lesson may be so long
    daily: int  # the most hours of a day
    flexible: bool  # whether its hours can be cut in more than one way
    starts: Times  # for each length
    closures: Times  # for each room, if there are any
    tracks: Listed  # all but its own
    resources: Listed  # the tracks with one lesson at a time, its own included
    rivals: Listed
    sharers: Listed  # the sets of courses with which it shares the rooms
    time_terms: Listed  # those on times alone, the hard ones first
    room_terms: Listed
    ties: Listed  # the hard links that tie lessons together
    kinds: Listed = NONE  # of room, that hard terms tell apart
    kind_of: Lookup = NONE  # by room


@define
class Lesson:
    course: int
    rooms: Cell  # of its first channel
    options: Listed  # for each channel, the list of the rooms that it may use, the best first
    pinned: bool
    weeks: int
    placed: bool = False
    pending: bool = False
    unsaved: bool = False
    day: int = 0
    slot: int = 0
    length: int = 0
    stamp: int = 0
    best_day: int = 0
    best_slot: int = 0
    best_length: int = 0


@define
class Track:
    """Some courses, whose busy slots are kept for each day. The first tracks are the single courses."""

    courses: Listed
    channels: Listed  # pairs of a course and its one channel that counts, if there are any
    starting: Cell  # for each time, the lesson that starts then, if that is kept
    exclusive: bool
    weeks: int  # it has only the lessons of these


@define(unsafe_hash=True)
class Term:
    """A part of a goal, or a hard requirement."""

    kind: Kind
    courses: Listed
    sees_rooms: bool = False
    monotone: bool = True
    counted: bool = False  # whether a breach costs the same however far it goes
    rooms: int = 0  # what they do to a link
    stamp: int = 0
    goal: int = HARD
    weight: int = 1
    cells: Cell = 0  # its cost; and by day, the total of its days and then each day's value
    function: int = 0  # the number of its day cost, measure, course cost or relation
    track: int = NONE  # of a course cost or a choice, this is the course
    total: Total = Total.SUM
    n: int = 0
    other: int = NONE  # a second track
    detail: Detail = Detail.SLOTS
    numbers: Listed = NONE  # of a day cost or a course cost; of a link on days, each kind of week and how many it has
    times: Times = NONE  # the window of a limit, or what a choice tests
    excused: Times = NONE  # of a limit
    journeys: Listed = NONE  # of a limit: the only pairs of sites that count, if not all do
    test: Test = Test.ALWAYS  # of a choice
    prices: Lookup = NONE  # of a choice: by room, if rooms matter
    channel: int = NONE  # of a choice, if only one counts
    pairing: int = 0  # of a link
    orders: Listed = NONE  # of a chain: those that are allowed
    weeks: int = ALWAYS  # those that a choice tests; of a link on days, how many the term has
    gap: int = 0
    factor: int = 0
    penalty: int = 0  # what its breach weighs in a repair, beyond the least
    age: int = 0  # the rounds for which it has been broken


@define
class Move:
    """What a move does to one lesson."""

    lesson: int
    day: int
    slot: int
    length: int
    old_day: int
    old_slot: int
    old_length: int
    channel: int  # the one that asks for `room`, if any does
    room: int
    push_days: int  # by how much the lessons in its way are pushed
    push_slots: int
    sides: int  # on which it brings its neighbours: 1 before it, 2 after it, 3 both
    placed: bool
    was_placed: bool


@define
class Goal:
    value: int = 0
    most: int = 0
    change: int = 0
    price: float = 0  # what a unit of it adds to the energy of a move of events
    conflicts: int = 0  # the weight of a student's clash
    changes: int = 0  # and of a student who has changed a section


class Tables:
    """All that the kernel sees, behind one pointer."""

    run: Run
    odds: Odds
    breakout: Breakout
    courses: Sequence[Course]
    lessons: Sequence[Lesson]
    tracks: Sequence[Track]
    terms: Sequence[Term]
    goals: Sequence[Goal]
    moves: Sequence[Move]
    lists: Sequence[int]
    masks: Sequence[Mask]
    chances: Sequence[float]  # quantiles of the exponential distribution: how many temperatures a move may cost
    state: MutableSequence[Mask]  # each track's busy slots and starts on each day, and then each room's slots
    cells: MutableSequence[int]
    users: MutableSequence[Small]  # for each room and time, how many channels are in it
    holders: MutableSequence[Small]  # and the sum of their lessons' numbers
    penalties: MutableSequence[Small]  # what a clash in each track or room at each time weighs, beyond the least
    journal: MutableSequence[int]  # the cells that a try has written, with their old values
    mask_journal: MutableSequence[int]
    old_masks: MutableSequence[Mask]
    days: MutableSequence[int]  # those that a try has touched
    touched: MutableSequence[int]  # the terms of the lessons in hand
    unsaved: MutableSequence[int]  # the lessons that have moved since the best timetable
    queue: MutableSequence[int]  # the lessons that this round of a repair looks at
    pending: MutableSequence[int]  # and those of the next
    candidates: MutableSequence[int]
    samples: MutableSequence[int]
    counts: MutableSequence[int]
    starts: MutableSequence[int]  # of the lessons of one day of a link
    ends: MutableSequence[int]
    # Only the search over events has the others.
    search: EventRun
    pace: EventSearch
    times: Sequence[Time]
    options: Sequence[Option]
    events: Sequence[Event]
    ties: Sequence[Tie]
    steps: Sequence[Step]
    near: MutableSequence[int]  # for each event that is placed, its time's, and the first bit
    weights: MutableSequence[float]  # what each rule has gained by being broken
    room_days: Sequence[int]  # for each room and day, where its list stands in `occupants`
    occupants: MutableSequence[Small]
    sections: Sequence[Section]
    students: Sequence[Student]
    requests: Sequence[Request]
    attended: MutableSequence[Small]  # the sections of each student, with NONE where a track has fewer parts
    requested: Sequence[Small]  # for each of those places, its request if it has one
    mates: Sequence[Mate]
    mate_numbers: MutableSequence[Tiny]  # for two sections, by rank: the second's place among the first's mates, from 1
    way: MutableSequence[int]
    replaced: Sequence[Replacement]
    unsaved_students: MutableSequence[int]


_HINTS = get_type_hints(Tables, include_extras=True)
ITEMS = {name: next(iter(get_args(hint)), hint) for name, hint in _HINTS.items()}
"""What each table holds."""
SINGLE = {name for name, hint in _HINTS.items() if hint is ITEMS[name]}


@cache
def dtype_of(item: Any) -> "np.dtype[Any]":
    """Of a mask, that is one of its words."""
    if fields := getattr(item, "__attrs_attrs__", None):
        return np.dtype([(field.name, dtype_of(field.type)) for field in fields], align=True)
    kinds = {bool: np.bool_, float: np.float64, Small: np.int32, Tiny: np.int16, Mask: np.uint64}
    return np.dtype(kinds.get(item, np.int64))
