"""What an objective's value comes to, in the words and units of an office."""

from collections.abc import Collection, Mapping, Sequence
from itertools import pairwise

from cpsat_tt.data.outcomes import TOTAL, Result, Score
from cpsat_tt.problem.objectives import OBJECTIVES, OVERLAPS, PAPER, default_order, has_choices
from cpsat_tt.problem.plan import Booking
from cpsat_tt.problem.problem import Problem
from cpsat_tt.problem.request import wanted
from cpsat_tt.problem.terms import TIME, Reading
from cpsat_tt.rules.bits import span, union
from cpsat_tt.validation.wording import when

_FLOW = "flow"
_READINGS = {name: objective.reading for name, objective in OBJECTIVES.items()}
_READINGS[TOTAL] = Reading("Weighted total", "point")
TITLES = {name: reading.title for name, reading in _READINGS.items()}


def shown_objectives(problem: Problem) -> list[str]:
    """The instance's own, and the overlaps of electives wherever there can be any."""
    overlaps = [OVERLAPS] if has_choices(problem) else []
    return [*dict.fromkeys([*wanted(problem, None, None)[0], *overlaps])]


def has_traffic(problem: Problem) -> bool:
    return len(set(problem.week.congestion)) > 1


def idle(problem: Problem) -> tuple[str, ...]:
    """The objectives that say nothing here, and are shown only to those who ask for them.

    Those that measure only cohorts, where all students choose their subjects instead; or flow, without traffic.
    """
    instance = problem.instance
    if instance.students and not problem.audiences:
        return PAPER
    return () if has_traffic(problem) or _FLOW in (instance.weights or instance.objectives or ()) else (_FLOW,)


def asked_in(problem: Problem, result: Result) -> list[str]:
    """The objectives that were minimised, unless they are just those of the default order."""
    minimised = [name for name, score in result.objectives.items() if score.bound is not None and name != "changes"]
    return [] if set(minimised) == set(default_order(problem)) else minimised


def telling(problem: Problem, scores: Mapping[str, Score], asked: Collection[str] = ()) -> list[tuple[str, Score]]:
    hidden = set(idle(problem)).difference(asked)
    return [(name, score) for name, score in scores.items() if name not in hidden]


def in_units(problem: Problem, objective: str, value: float, *, is_change: bool = False) -> tuple[float, str]:
    """A figure and what follows it, such as 5 and "h on average"."""
    value = _converted(problem, objective, value, is_change)
    figure = round(value, 1 if value >= 1 else 2) or value  # a little is never shown as none
    return figure, unit_of(problem, objective, figure)


def figures_of(problem: Problem, values: Mapping[str, float]) -> dict[str, float]:
    """Unrounded, so that timetables which differ a little can be told apart."""
    return {name: _converted(problem, name, value, is_change=False) for name, value in values.items()}


def unit_of(problem: Problem, objective: str, figure: float = 0) -> str:
    return f"{item_unit(problem, objective, figure)} {_READINGS[objective].rest}".strip()


def item_unit(problem: Problem | None, objective: str, figure: float = 0) -> str:
    """Without a problem, that of the value as the solver counts it."""
    noun = _READINGS[objective].counts
    if noun == TIME:
        noun = "h" if problem and _minutes(problem, objective) else "slot"
    return noun + when(figure != 1 and noun != "h", "es" if noun.endswith("sh") else "s")


def item_figure(problem: Problem, objective: str, value: float, lessons: Sequence[Booking]) -> float:
    """In `item_unit`. The items of a mean are not yet divided by those whom it is `spread_over`."""
    reading = _READINGS[objective]
    if reading.counts != TIME or not (minutes := _minutes(problem, objective)):
        return value
    days = value / span(union(lesson.mask for lesson in lessons)) if reading.ends_with_a_lesson else 0
    return _in_hours(value, days, *minutes)


def spread_over(problem: Problem, objective: str) -> int:
    return len(problem.audiences) or 1 if _READINGS[objective].is_mean else 1


def _in_hours(slots: float, days: float, length: int, pause: int) -> float:
    return max(0, slots * (length + pause) - days * pause) / 60  # a day has no pause after its last slot


def _converted(problem: Problem, objective: str, value: float, is_change: bool) -> float:
    reading = _READINGS[objective]
    if reading.counts == TIME and (minutes := _minutes(problem, objective)):
        days = (
            sum(bool(who.courses) for who in problem.audiences) if reading.ends_with_a_lesson and not is_change else 0
        )
        value = _in_hours(value, days, *minutes)
    return value / spread_over(problem, objective) if reading.is_mean else value


def _minutes(problem: Problem, objective: str) -> tuple[int, int] | None:
    """Those of a slot, and of the pause that counts with it, unless they depend on which slot it is."""
    times = problem.week.minutes or [(0, problem.instance.calendar.slot_minutes)]
    lengths = {end - start for start, end in times}
    pauses = {then - end for (_, end), (then, _) in pairwise(times) if _READINGS[objective].with_pauses} or {0}
    return (lengths.pop(), pauses.pop()) if len(lengths) == len(pauses) == 1 else None
