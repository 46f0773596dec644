"""A move is judged by its own course alone, and must come to what the whole checker says."""

import re

import pytest
from attrs import evolve
from hypothesis import given

import cpsat_tt as tt
from cpsat_tt.analysis.moves import Mover
from cpsat_tt.problem.domains import Domains
from cpsat_tt.problem.goals import Goal
from cpsat_tt.problem.objectives import OBJECTIVES
from cpsat_tt.problem.problem import Problem
from tests import strategies

NAMES = [name for name in OBJECTIVES if name != "changes"]


def words(message):
    """Two courses that clash may be named in either order."""
    return frozenset(re.findall(r"\w+", message))


@given(strategies.planted().filter(lambda case: case[1].lessons), strategies.randoms)
def test_a_move_breaks_and_costs_what_the_checker_says(case, rng):
    instance = evolve(case[0], courses=[evolve(course, pinned=()) for course in case[0].courses])
    problem = Problem(instance)
    plan, goals = problem.plan(case[1]), [Goal.of(problem, name) for name in NAMES]
    before = tt.check(instance, case[1], objectives=NAMES).objectives
    mover = Mover(Domains(problem), goals, plan, rng.choice(list(plan)))
    moves = mover.in_time() + mover.in_room(0)
    for move in rng.sample(moves, min(6, len(moves))):
        report = tt.check(instance, problem.timetable(move.plan), objectives=NAMES)
        assert {*map(words, move.broken)} == {words(violation.message) for violation in report.violations}
        changes = {name: report.objectives[name].value - before[name].value for name in NAMES}
        assert move.changes == pytest.approx(changes, abs=1e-4)
