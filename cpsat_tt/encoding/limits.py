"""Limits. Each measure of `rules.measures` has a function of the same name here, which says the same of literals.

Where that gives a mask, this gives the number of its members.
"""

from collections.abc import Callable
from itertools import accumulate

from cpsat_tt.encoding.logic import Expr, add_up, no, tally
from cpsat_tt.encoding.model import Model
from cpsat_tt.encoding.person import DayLiterals, idle_slots
from cpsat_tt.rules.bits import bits, ends_of_runs
from cpsat_tt.rules.measures import MEASURES, Over
from cpsat_tt.rules.shapes import DayLimit

Function = Callable[[DayLiterals, int], Expr]
_FUNCTIONS: dict[str, Function] = {}


def breaches(model: Model, limit: DayLimit, *, hard: bool) -> Expr:
    """If `hard`, they are ruled out instead of counted."""
    measure, function = MEASURES[limit.measure], _FUNCTIONS[limit.measure]
    values = [
        function(DayLiterals(model, limit, day, hard=hard), limit.n) for day in model.week.days if day & limit.window
    ]
    if measure.over is Over.SPOT:
        return add_up(values)
    if measure.over is Over.WEEK:
        values = [limit.n - sum(values) if measure.least else sum(values) - limit.n]
    return add_up([model.above_zero(value, hard=hard) for value in values])


def _encodes(function: Function) -> Function:
    _FUNCTIONS[function.__name__] = function
    return function


@_encodes
def max_hours_daily(day: DayLiterals, n: int) -> Expr:
    return tally(day.busy) - n


@_encodes
def max_lessons_daily(day: DayLiterals, n: int) -> Expr:
    return tally(day.starts) - n


@_encodes
def min_hours_daily(day: DayLiterals, n: int) -> Expr:
    return n * tally([day.comes]) - tally(day.busy) if n > 1 else 0


@_encodes
def min_hours_every_day(day: DayLiterals, n: int) -> Expr:
    return n - tally(day.busy)


@_encodes
def max_span_daily(day: DayLiterals, n: int) -> Expr:
    begun = accumulate(day.busy, lambda a, b: day.model.any_of([a, b]))
    return tally([day.model.breach(zip(begun, day.busy[n:], strict=False))])


@_encodes
def max_in_a_row(day: DayLiterals, n: int) -> Expr:
    """A wish pays once for a run, so only where it begins."""
    before = [True] * len(day.busy) if day.hard else [True, *map(no, day.busy)]
    runs = ([before[slot], *day.busy[slot : slot + n + 1]] for slot in range(len(day.busy) - n))
    return tally([day.model.breach([run], hard=day.hard) for run in runs])


@_encodes
def max_gaps_daily(day: DayLiterals, n: int) -> Expr:
    return max_gaps_weekly(day, n) - n


@_encodes
def max_gaps_weekly(day: DayLiterals, n: int) -> Expr:
    return tally(idle_slots(day.model, day.busy, day.excused))


@_encodes
def max_days(day: DayLiterals, n: int) -> Expr:
    return tally([day.comes])


@_encodes
def min_days(day: DayLiterals, n: int) -> Expr:
    return tally([day.comes])


@_encodes
def max_site_changes_daily(day: DayLiterals, n: int) -> Expr:
    return tally(day.moves()) - n


@_encodes
def max_site_changes_weekly(day: DayLiterals, n: int) -> Expr:
    return tally(day.moves())


@_encodes
def min_gap_site_change(day: DayLiterals, n: int) -> Expr:
    return tally(day.moves(n))


@_encodes
def free(day: DayLiterals, n: int) -> Expr:
    if not n:
        return 0
    taken = (day.within(day.busy, last + 1, n) for last in bits(ends_of_runs(day.window, n)))
    return tally([day.model.breach([taken], hard=day.hard)])


@_encodes
def early_start(day: DayLiterals, n: int) -> Expr:
    opening = [slot for slot in day.slots if not day.excused >> slot & 1][:2]
    late = (day.model.penalty([day.comes, no(day.within(day.busy, slot + 1, slot + 1))]) for slot in opening)
    return sum(weight * tally([literal]) for weight, literal in zip([1, n], late, strict=False))


@_encodes
def max_lessons_after(day: DayLiterals, n: int) -> Expr:
    later = ([starts, day.within(day.marked, slot, slot)] for slot, starts in enumerate(day.starts))
    return tally(map(day.model.penalty, later)) - n


@_encodes
def min_gap_after(day: DayLiterals, n: int) -> Expr:
    soon = ([starts, day.within(day.marked, slot, n)] for slot, starts in enumerate(day.starts))
    return tally([day.model.breach([way], hard=day.hard) for way in soon])


@_encodes
def max_hours_weekly(day: DayLiterals, n: int) -> Expr:
    return tally(day.busy)


@_encodes
def max_at_once(day: DayLiterals, n: int) -> Expr:
    return tally(
        [day.model.above_zero(tally(lessons) - n, hard=day.hard) for lessons in day.lessons if len(lessons) > n]
    )


_FUNCTIONS |= {
    "max_room_changes_daily": max_site_changes_daily,
    "max_room_changes_weekly": max_site_changes_weekly,
    "min_gap_room_change": min_gap_site_change,
}
