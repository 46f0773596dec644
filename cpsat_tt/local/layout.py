"""The arrays that Python fills and the kernel works on.

A day's slots are the bits of a mask, of one word, or of four where a day has more than 62 slots.
A field that holds a list is its position in `lists`, where its length stands first. One that holds times
is the position in `masks` of a mask for each day.
"""

from enum import IntEnum, auto
from typing import Any

import numpy as np

NARROW, WIDE = 1, 4
NONE = -1
HARD = 0
"""The goal of the hard terms. The one that is minimised comes next, and then those that are limited."""
AIM = 1
MOST_MOVED = 40
SAMPLES = 4096


def words_for(slots: int) -> int:
    return NARROW if slots <= 62 else WIDE


class Command(IntEnum):
    LOAD = auto()
    REPAIR = auto()
    SHED = auto()
    ANNEAL = auto()


class Kind(IntEnum):
    """What a term measures: up to LIMIT on each day of a track, and after it on whole courses."""

    FLOW = auto()
    OVERLAP = auto()
    SPAN = auto()
    HOURS = auto()
    DAYS = auto()
    ISOLATED = auto()
    WINDOWS = auto()
    LOAD = auto()
    TOUCHING = auto()
    TRAVEL = auto()
    LIMIT = auto()
    CHOICE = auto()
    LINK = auto()
    STABILITY = auto()
    DOUBLES = auto()
    MOVED = auto()
    ROOM_CHANGED = auto()
    UNPLACED = auto()


class Total(IntEnum):
    """How the values of a term's days make its cost."""

    SUM = auto()
    MAX = auto()
    AT_MOST = auto()
    AT_LEAST = auto()


class Detail(IntEnum):
    """What a limit looks at."""

    SLOTS = auto()
    LESSONS = auto()
    SITES = auto()


class Test(IntEnum):
    ALWAYS = auto()
    COVERS = auto()
    STARTS = auto()


def _record(whole: str, real: str = "") -> "np.dtype[Any]":
    return np.dtype([*((name, np.int64) for name in whole.split()), *((name, np.float64) for name in real.split())])


RUN = _record(
    # The sizes. Of `cells`, the first `channels` are the lessons' rooms, the next those before a move, then the best.
    "days slots stride rooms nowhere lessons terms goals channels pressures room_pressures taken"
    # Lists: by time, and by room.
    " congestion resumes sites"
    # What Python asks for. `stop` may be set at any moment. It ends anyway once the aim is at `floor`.
    " stop budget floor room_moves movable"
    # Of repair: what a violation weighs at first, and a term more each round; the rounds until weights fade, and
    # until a broken term's lessons are all taken up.
    " least_weight step fading patience"
    # Counters.
    " random work stamp moved displaced touched days_touched written masks_written unsaved samples pending queued"
    " rounds best overlapping tries",
    "temperature cooling",
)
COURSE = _record(
    "first last channels shortest longest lengths daily flexible"
    # For each length, the times at which a lesson may start; and for each room, when it is closed.
    " starts closures"
    # Lists of tracks: all but its own; and those with one lesson at a time, its own included.
    " tracks resources rivals"
    # Lists of terms, the hard ones first: on times alone, on rooms, and the links that tie lessons together.
    " time_terms room_terms ties"
    # The sets of courses with which it shares the rooms.
    " sharers"
    # Where hard terms see its rooms: the kinds of room that they tell apart, and each room's kind.
    " kinds kind_of"
)
LESSON = _record(
    "course day slot length placed pinned held"
    # Its first channel's position in `cells`, and for each channel the rooms that it may use, the best first.
    " rooms options"
    " stamp pending unsaved best_day best_slot best_length"
)
TRACK = _record("courses channels exclusive detail")
"""Some courses, whose busy slots are kept for each day. The first tracks are the single courses.

With `detail`, a position in `cells`, it also keeps its lessons' starts, and which lesson starts at each time.
"""
TERM = _record(
    "kind total counted goal weight n track other window excused items table channel variant"
    # In `cells`: its cost, the total of its days, and then each day's value.
    " cells stamp pressure age monotone"
)
MOVE = _record(
    "lesson day slot length placed old_day old_slot old_length was_placed channel room push_days push_slots"
    " sides"  # on which it brings its neighbours: 1 before it, 2 after it, 3 both
)
GOAL = _record("value most change")

TABLES: dict[str, Any] = {
    "run": RUN,
    "courses": COURSE,
    "lessons": LESSON,
    "tracks": TRACK,
    "terms": TERM,
    "goals": GOAL,
    "moves": MOVE,
    # For each room and time: how many channels are in it, and the sum of their lessons' numbers.
    **dict.fromkeys(["users", "holders"], np.dtype(np.int32)),
    # What a clash in each track or room at each time weighs, beyond the least.
    "pressures": np.dtype(np.int32),
    **dict.fromkeys(["lists", "cells", "journal", "mask_journal", "touched", "days", "unsaved"], np.dtype(np.int64)),
    **dict.fromkeys(["movable", "pending", "queue", "candidates", "samples", "counts"], np.dtype(np.int64)),
    "chances": np.dtype(np.float64),
    # Masks, which have no dtype. `state` has each track's busy slots and starts, and from `taken` on each room's.
    **dict.fromkeys(["masks", "state", "old_masks"]),
}
