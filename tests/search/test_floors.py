"""The floors that need no solver: never above any timetable, and exact where counting says it all."""

from hypothesis import given, settings

import cpsat_tt as tt
from cpsat_tt.problem.domains import Domains
from cpsat_tt.problem.goals import Goal
from cpsat_tt.problem.objectives import OBJECTIVES
from cpsat_tt.problem.problem import Problem
from tests import oracle, strategies
from tests.samples import INSTANCES


def assert_floors_hold(problem, timetables):
    domains, plans = Domains(problem), [problem.plan(timetable) for timetable in timetables]
    for term in {term for name in OBJECTIVES for term in Goal.of(problem, name).weights}:
        assert 0 <= term.floor(domains) <= min(term.value(problem, plan) for plan in plans) <= term.ceiling(problem)


@settings(max_examples=settings.default.max_examples * 3)
@given(strategies.tiny(), strategies.randoms)
def test_no_timetable_is_below_a_floor(instance, rng):
    if everything := oracle.timetables(instance):
        problem = Problem(instance, strategies.previous_timetable(rng, instance))
        assert_floors_hold(problem, map(tt.Timetable, everything))


@settings(max_examples=settings.default.max_examples * 3)
@given(strategies.planted())
def test_no_planted_timetable_is_below_a_floor(case):
    assert_floors_hold(Problem(*case), [case[1]])


def floor(instance, name, previous=None):
    problem = Problem(instance, previous)
    goal, domains = Goal.of(problem, name), Domains(problem)
    return goal.shown(sum(weight * term.floor(domains) for term, weight in goal.weights.items()))


def test_the_floor_of_flow_is_near_a_departments_optimum():
    assert 0.95 * 54_560 < floor(tt.read(INSTANCES / "department-1.json"), "flow") <= 54_560
