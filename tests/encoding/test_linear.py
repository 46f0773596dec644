"""The linear relaxation with patterns: every solution keeps its rows, and no multipliers prove too much."""

import math

from hypothesis import assume, given
from ortools.sat.python import cp_model

from cpsat_tt.encoding.build import Encoding
from cpsat_tt.encoding.linear import LinearRelaxation
from cpsat_tt.encoding.scope import Form, Scope
from cpsat_tt.problem.domains import Domains
from cpsat_tt.problem.goals import Goal
from cpsat_tt.problem.problem import Problem
from tests import oracle, strategies
from tests.samples import cohort, course, instance

WEIGHTS = {"isolated": 2, "min_days": 5}


def model_of(sample, weights, form=Form.PLACEMENTS | Form.DAY_PATTERNS):
    problem = Problem(sample)
    scope = Scope(
        problem.empty,
        dict.fromkeys(range(len(problem.courses)), -1),
        problem.week.all,
        subjects=problem.subjects.choosable,
    )
    model, goal = Encoding(Domains(problem), scope, form), Goal.of(problem, "total", weights)
    model.cp.minimize(model.cost(goal.weights))
    return model, goal


@given(strategies.tiny(), strategies.orders, strategies.randoms)
def test_patterns_keep_the_optimum_and_no_bound_is_above_it(sample, more, rng):
    assume(oracle.sectionings(sample))  # seats are counted before there is any model
    weights = dict.fromkeys(more, 1) | WEIGHTS
    (model, goal), solver = model_of(sample, weights), cp_model.CpSolver()
    solver.parameters.num_workers = 1
    values = [oracle.values(sample, lessons) for lessons in oracle.timetables(sample)]
    assert solver.solve(model.cp) == (cp_model.OPTIMAL if values else cp_model.INFEASIBLE)
    if values:
        optimum, solution = round(solver.objective_value), list(solver.response_proto.solution)
        assert goal.shown(optimum) == float(min(sum(each[name] * n for name, n in weights.items()) for each in values))
        relaxation = LinearRelaxation(model.cp)
        for row in relaxation.rows:
            activity = sum(solution[variable] * n for variable, n in zip(row.variables, row.factors, strict=True))
            assert row.low is None or row.low <= activity
            assert row.high is None or activity <= row.high
        good = relaxation.multipliers(200)
        wild = [rng.choice([x, -x, x + rng.gauss(0, 1), math.inf, math.nan]) for x in good]
        assert max(relaxation.bound(good), relaxation.bound(wild)) <= optimum


def test_patterns_show_what_single_lessons_cannot():
    """Three lectures for three days: each stands alone, or a day is lost."""
    lectures = course("A", 3, 1, max_daily=3, min_days=3, adjacent_allowed=True)
    sample = instance(lectures, days=["Mon", "Tue", "Wed"], cohorts=[cohort("A")])
    forms = Form.PLACEMENTS, Form.PLACEMENTS | Form.DAY_PATTERNS
    relaxations = (LinearRelaxation(model_of(sample, WEIGHTS, form)[0].cp) for form in forms)
    assert [each.bound(each.multipliers(1000)) for each in relaxations] == [0, 6]
