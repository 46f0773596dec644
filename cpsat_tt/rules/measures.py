"""What a limit measures, each a small function on the bits of one person's day. Its name is the limit's `rule`."""

from collections.abc import Callable
from enum import Enum, auto
from typing import Any, NamedTuple

from attrs import frozen

from cpsat_tt.rules.bits import before, between, count, ends_of_runs, soon_after, span


class Day(NamedTuple):
    """Masks of one day's slots. The lessons are those that the limit selects, cut to its window."""

    busy: int
    starts: int
    moves: int
    """The starts of the lessons that are on another site than the one before."""
    marked: int
    """The slots of the lessons that have the limit's tag `after`."""
    window: int
    """The slots that the limit concerns. A day with none is not measured."""
    excused: int
    """Those that are never idle: breaks, the person's own unavailable slots, and all outside the window."""


class Over(Enum):
    """What a function's value means, and so what a wish pays for."""

    DAY = auto()
    """By how much the day breaks the limit, if that is above 0. Each such day is one breach."""
    WEEK = auto()
    """The day's part of a sum, which may be at most n, or if `least` at least n. A week is one breach."""
    SPOT = auto()
    """A mask with one slot for each breach."""


Function = Callable[[Day, int], int]


@frozen
class Measure:
    function: Function
    over: Over
    words: str
    """What it demands of someone. In braces: n, or n with a noun."""
    fault: str = "breaks a limit{on_day}, by which it {rule}"
    """What is so of someone who breaks it. `over` and `under` have what was measured, with the same nouns."""
    least: bool = False
    monotone: bool = True
    """Whether leaving a lesson out never breaks it."""
    lessons: bool = False
    """Whether it looks at `starts`."""
    sites: bool = False
    """Whether it looks at `moves`. Lessons on no site are then passed over."""
    rooms: bool = False
    """Whether it takes each room for a site of its own."""
    crowds: bool = False
    """Whether `busy` has only the slots in which more than n lessons are taught."""
    after: bool = False
    """Whether it looks at `marked`."""
    pooled: bool = False
    """Whether it can be on nobody, and so on all the lessons with a tag together. Those may overlap."""


MEASURES: dict[str, Measure] = {}


def _measure(over: Over, words: str, **traits: Any) -> Callable[[Function], Function]:
    def listed(function: Function) -> Function:
        MEASURES[function.__name__] = Measure(function, over, words, **traits)
        return function

    return listed


@_measure(
    Over.DAY, "has at most {hours} a day", fault="has {over[hours]} of lessons{on_day}, more than the limit of {hours}"
)
def max_hours_daily(day: Day, n: int) -> int:
    return count(day.busy) - n


@_measure(
    Over.DAY,
    "has at most {lessons} a day",
    lessons=True,
    fault="has {over[lessons]}{on_day}, more than the limit of {n}",
)
def max_lessons_daily(day: Day, n: int) -> int:
    return count(day.starts) - n


@_measure(
    Over.DAY,
    "has at least {hours} on a day with any lesson",
    monotone=False,
    fault="comes in for only {under[hours]}{on_day}, less than the minimum of {hours}",
)
def min_hours_daily(day: Day, n: int) -> int:
    return n - count(day.busy) if day.busy else 0


@_measure(
    Over.DAY,
    "has at least {hours} on every day",
    monotone=False,
    fault="has {under[hours]} of lessons{on_day}, less than the minimum of {hours}",
)
def min_hours_every_day(day: Day, n: int) -> int:
    return n - count(day.busy)


@_measure(
    Over.DAY,
    "has at most {hours} from a day's first lesson to the end of its last",
    fault="has a day of {over[hours]}{on_day}, longer than the limit of {hours}",
)
def max_span_daily(day: Day, n: int) -> int:
    return span(day.busy) - n


@_measure(Over.SPOT, "has at most {hours} in a row", fault="has more than {hours} in a row{on_day} ({these})")
def max_in_a_row(day: Day, n: int) -> int:
    too_long = ends_of_runs(day.busy, n + 1)
    return too_long & ~(too_long << 1)


def idle(day: Day) -> int:
    return count(between(day.busy) & ~day.busy & ~day.excused)


@_measure(
    Over.DAY,
    "has at most {idle_hours} a day between lessons",
    monotone=False,
    fault="has {over[idle_hours]} between lessons{on_day}, more than the limit of {hours}",
)
def max_gaps_daily(day: Day, n: int) -> int:
    return idle(day) - n


@_measure(
    Over.WEEK,
    "has at most {idle_hours} a week between lessons",
    monotone=False,
    fault="has {over[idle_hours]} between lessons in the week, more than the limit of {hours}",
)
def max_gaps_weekly(day: Day, n: int) -> int:
    return idle(day)


@_measure(Over.WEEK, "has lessons on at most {days}", fault="has lessons on {over[days]}, more than the limit of {n}")
def max_days(day: Day, n: int) -> int:
    return 1 if day.busy else 0


@_measure(
    Over.WEEK,
    "has lessons on at least {days}",
    least=True,
    monotone=False,
    fault="has lessons on only {under[days]}, fewer than the minimum of {n}",
)
def min_days(day: Day, n: int) -> int:
    return 1 if day.busy else 0


@_measure(
    Over.DAY,
    "changes site at most {times} a day",
    sites=True,
    fault="changes site {over[times]}{on_day}, more than the limit of {n}",
)
def max_site_changes_daily(day: Day, n: int) -> int:
    return count(day.moves) - n


@_measure(
    Over.WEEK,
    "changes site at most {times} a week",
    sites=True,
    fault="changes site {over[times]} in the week, more than the limit of {n}",
)
def max_site_changes_weekly(day: Day, n: int) -> int:
    return count(day.moves)


@_measure(
    Over.SPOT,
    "has {free_hours} for each change of site",
    sites=True,
    fault="changes site{on_day} at {time}, without the {free_hours} needed for that",
)
def min_gap_site_change(day: Day, n: int) -> int:
    return day.moves & soon_after(day.busy, n)


@_measure(Over.DAY, "has {free_hours} in a row each day", fault="has no {pause}{on_day}: {taught}")
def free(day: Day, n: int) -> int:
    return 1 if n and not ends_of_runs(day.window & ~day.busy, n) else 0


@_measure(
    Over.WEEK,
    "begins a day in its first open slot, or on at most {days} in the second",
    monotone=False,
    fault="starts too late: a day should begin in its first open slot, or on at most {days} in the second",
)
def early_start(day: Day, n: int) -> int:
    late = count(before(day.busy) & ~day.excused) if day.busy else 0
    return late if late < 2 else n + late - 1


@_measure(
    Over.DAY,
    "has at most {lessons} later in the day than one tagged {after}",
    lessons=True,
    after=True,
    fault="has {over[lessons]} after one tagged {after}{on_day}, more than the limit of {n}",
)
def max_lessons_after(day: Day, n: int) -> int:
    return count(day.starts & ~before(day.marked << 1)) - n if day.marked else 0


@_measure(
    Over.SPOT,
    "begins no lesson within {hours} after one tagged {after}",
    lessons=True,
    after=True,
    fault="has a lesson{on_day} at {time}, less than {hours} after one tagged {after}",
)
def min_gap_after(day: Day, n: int) -> int:
    return day.starts & soon_after(day.marked, n)


@_measure(
    Over.WEEK,
    "has lessons in at most {hours} a week",
    pooled=True,
    fault="has lessons in {over[hours]} of the week, more than the limit of {hours}",
)
def max_hours_weekly(day: Day, n: int) -> int:
    return count(day.busy)


@_measure(
    Over.SPOT,
    "has at most {lessons} at once",
    pooled=True,
    crowds=True,
    fault="has more than {lessons} at once{on_day} at {time} ({these})",
)
def max_at_once(day: Day, n: int) -> int:
    return day.busy


@_measure(
    Over.DAY,
    "changes room at most {times} a day",
    sites=True,
    rooms=True,
    fault="changes room {over[times]}{on_day}, more than the limit of {n}",
)
def max_room_changes_daily(day: Day, n: int) -> int:
    return count(day.moves) - n


@_measure(
    Over.WEEK,
    "changes room at most {times} a week",
    sites=True,
    rooms=True,
    fault="changes room {over[times]} in the week, more than the limit of {n}",
)
def max_room_changes_weekly(day: Day, n: int) -> int:
    return count(day.moves)


@_measure(
    Over.SPOT,
    "has {free_hours} for each change of room",
    sites=True,
    rooms=True,
    fault="changes room{on_day} at {time}, without the {free_hours} needed for that",
)
def min_gap_room_change(day: Day, n: int) -> int:
    return day.moves & soon_after(day.busy, n)
