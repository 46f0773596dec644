"""What an objective's value comes to, in the words and units of an office."""

from collections.abc import Mapping
from itertools import pairwise

from cpsat_tt.data.clock import slot_times
from cpsat_tt.data.outcomes import TOTAL, Score
from cpsat_tt.problem.objectives import OBJECTIVES, OVERLAPS, PAPER, has_choices
from cpsat_tt.problem.problem import Problem
from cpsat_tt.problem.request import wanted
from cpsat_tt.problem.terms import TIME, Reading
from cpsat_tt.validation.wording import when

_READINGS = {name: objective.reading for name, objective in OBJECTIVES.items()}
_READINGS[TOTAL] = Reading("Weighted total", "point")
TITLES = {name: reading.title for name, reading in _READINGS.items()}


def shown_objectives(problem: Problem) -> list[str]:
    """The instance's own, and the overlaps of electives wherever there can be any."""
    overlaps = [OVERLAPS] if has_choices(problem) else []
    return [*dict.fromkeys([*wanted(problem, None, None)[0], *overlaps])]


def idle(problem: Problem) -> tuple[str, ...]:
    """The objectives that measure only cohorts, where all students choose their subjects instead."""
    return PAPER if problem.instance.students and not problem.audiences else ()


def telling(problem: Problem, scores: Mapping[str, Score]) -> list[tuple[str, Score]]:
    return [(name, score) for name, score in scores.items() if name not in idle(problem)]


def in_units(problem: Problem, objective: str, value: float, *, is_change: bool = False) -> tuple[float, str]:
    """A figure and what follows it, such as 5 and "h on average"."""
    value = _converted(problem, objective, value, is_change)
    figure = round(value, 1 if value >= 1 else 2) or value  # a little is never shown as none
    return figure, unit_of(problem, objective, figure)


def figures_of(problem: Problem, values: Mapping[str, float]) -> dict[str, float]:
    """Unrounded, so that timetables which differ a little can be told apart."""
    return {name: _converted(problem, name, value, is_change=False) for name, value in values.items()}


def unit_of(problem: Problem, objective: str, figure: float = 0) -> str:
    noun, rest = _READINGS[objective].counts, _READINGS[objective].rest
    if noun == TIME:
        noun = "h" if _minutes(problem, objective) else "slot"
    ending = "es" if noun.endswith("sh") else "s"
    return f"{noun}{when(figure != 1 and noun != 'h', ending)} {rest}".strip()


def _converted(problem: Problem, objective: str, value: float, is_change: bool) -> float:
    reading = _READINGS[objective]
    if reading.counts == TIME and (minutes := _minutes(problem, objective)):
        length, pause = minutes
        days = (
            sum(bool(who.courses) for who in problem.audiences) if reading.ends_with_a_lesson and not is_change else 0
        )
        value = max(0, value * (length + pause) - days * pause) / 60  # a day has no pause after its last slot
    return value / (len(problem.audiences) or 1) if reading.is_mean else value


def _minutes(problem: Problem, objective: str) -> tuple[int, int] | None:
    """Those of a slot, and of the pause that counts with it, unless they depend on which slot it is."""
    calendar = problem.instance.calendar
    times = slot_times(calendar) or [(0, calendar.slot_minutes)]
    lengths = {end - start for start, end in times}
    pauses = {then - end for (_, end), (then, _) in pairwise(times) if _READINGS[objective].with_pauses} or {0}
    return (lengths.pop(), pauses.pop()) if len(lengths) == len(pauses) == 1 else None
