"""The records that only the search over events has. `layout.py` has the others, and the tables that hold all."""

from attrs import define

from cpsat_tt.local.fields import NONE, Cell, Listed, Lookup, Small


@define
class EventRun:
    """What `Run` is, for the search over events."""

    events: int  # the record after them is the trial: a place that is weighed for an event before it goes there
    first_event_weight: int  # in `weights`, after those of the ties
    first_term_weight: int
    weights: int
    words: int  # of a set of rooms, which has 32 in each
    students: int
    requests: int
    attended: int  # the size of one set of places in `attended`; the second is the best
    sections: int  # of one side of `mate_numbers`
    several: bool  # whether some course has more than one event
    rooms_are_shared: bool  # unless that rule was dropped, to see whether it matters
    until_valid: bool = False
    scale: float = 1  # by which `weights` have faded
    gain: float = 0  # what a broken rule gains from being weighed, in a round
    clash_price: float = 0
    waived: float = 0  # what those that are to be ejected add to the event in hand
    student_debt: float = 0
    ejects_any: bool = False  # whether those that only cost too much are ejected, as those are that break a rule
    broken: bool = False  # whether the last event that was weighed breaks a rule
    invalid_rounds: int = 0  # since the events last broke no rule
    may_follow: int = 0  # how many students may change sections as a part of the move in hand
    avoidable: int = 0  # the clashes of the last event that was weighed which they might so avoid
    more_clashes: int = 0  # by the last way that a student has tried
    more_changes: int = 0
    replaced: int = 0  # how much of `replaced` is used
    unsaved_students: int = 0


@define(unsafe_hash=True)
class Time:
    day: int
    last_day: int
    days: int
    start: int
    end: int
    weeks: int
    near: int  # coarse parts of the week, as bits from the second: two times that share none are far apart


@define
class Option:
    """A time that an event may take."""

    time: int
    usable: Lookup  # for each channel, the set of rooms that it may then use
    prices: Lookup  # by goal


@define
class Event:
    """What moves as one: a course with patterns, or a lesson of any other. A course's first has the course's number."""

    course: int
    first: int = 0  # of its options, which are in order of their times' numbers
    last: int = 0
    lesson: int = 0  # the first of its records
    rooms: Cell = 0  # of its first channel; `Run.channels` further on is where each stands in its `offers`
    channels: int = 0
    offers: Listed = (
        NONE  # for each channel, a list of rooms, the cheapest first, each followed by its price in each goal
    )
    semesters: int = 0
    sibling: int = NONE  # the course's next event
    first_tie: int = 0  # the hard ones come first
    last_tie: int = 0
    room_tie: int = NONE  # one that wants it in the same rooms as another
    has_terms: bool = False  # other than ties and prices
    placed: bool = False
    pending: bool = False
    unsaved: bool = False
    stamp: int = 0
    option: int = NONE
    best_option: int = NONE
    time: int = 0  # its option's, whose fields follow
    days: int = 0
    start: int = 0
    end: int = 0
    weeks: int = 0


@define
class Tie:
    """A link between two events, as one of them sees it."""

    other: Small
    term: Small
    weight: Small  # where in `weights`
    far: bool  # whether it can be broken by two that are far apart
    reverse: bool  # whether the other comes first in the relation
    once: bool


@define
class Step:
    """An event that a move has taken up, and the option that it had."""

    event: int
    option: int


@define
class Section:
    seats: int
    parent: int
    position: int  # of its part, in a way
    track: Listed  # of its parts, each a list of sections. Parents come first.
    rank: int  # among the sections that anyone may attend
    mates: int  # where those with which it has students in common begin in `mates`
    takers: Listed = NONE  # of its subject: pairs of a student and the first place of their way
    has_choice: bool = False
    mated: int = 0
    size: int = 0


@define
class Student:
    first: int  # of their places in `attended`
    last: int
    former: Listed
    unsaved: bool = False


@define
class Request:
    """A student, and a subject of theirs that has a choice."""

    student: int
    first: int  # of the way's places in `attended`
    size: int
    sections: Listed  # of the subject
    pins: Listed
    first_peer: int  # of the requests for the same subject
    peers: int


@define
class Mate:
    section: Small
    students: Small


@define
class Replacement:
    student: int
    place: int
    old: int
    new: int
