"""The model and the checker agree on what is valid and on what it costs, whichever is asked first."""

from random import Random

import pytest
from hypothesis import given
from ortools.sat.python import cp_model

import cpsat_tt as tt
from cpsat_tt.checker.rules import violations
from cpsat_tt.encoding.build import Encoding
from cpsat_tt.encoding.scope import Form, Scope
from cpsat_tt.problem.domains import Domains
from cpsat_tt.problem.goals import Goal
from cpsat_tt.problem.problem import Problem
from cpsat_tt.problem.terms import total
from cpsat_tt.rules.bits import mask_of
from cpsat_tt.rules.measures import MEASURES
from cpsat_tt.rules.relations import RELATIONS
from tests import strategies

forms = pytest.mark.parametrize("form", [Form.INTERVALS, Form.PLACEMENTS, Form.TIGHT])


def model_of(problem, plan, form, rng, *, roomed=True):
    """Some courses are free, on some days; the plan's other lessons are held."""
    week = problem.week
    free = {
        course: rng.choice([week.all, week.all, sum(strategies.some(rng, week.days, 0.6))])
        for course in strategies.some(rng, range(len(problem.courses)), rng.choice([0.6, 1]))
    }
    held = plan.replacing({c: [x for x in plan.lessons[c] if x.mask & ~times] for c, times in free.items()})
    return Encoding(Domains(problem), Scope(held, free, week.all if roomed else 0), form)


def fix(model, plan):
    for course in model.scope.free:
        for lesson in set(plan.lessons[course]) - set(model.held.lessons[course]):
            ways = [
                model.all_of(
                    [
                        model.is_at(option, lesson),
                        *(rooms.get(r, False) for rooms, r in zip(option.rooms, lesson.rooms, strict=False)),
                    ]
                )
                for option in model.options[course]
            ]
            model.clause(ways)


def minimise(model, cost):
    model.cp.minimize(cost)
    solver = cp_model.CpSolver()
    solver.parameters.num_workers = 1
    solver.parameters.linearization_level = 2
    status = solver.solve(model.cp)
    assert status in (cp_model.OPTIMAL, cp_model.INFEASIBLE)
    return (
        (model.read(list(solver.response_proto.solution)), round(solver.objective_value))
        if status == cp_model.OPTIMAL
        else None
    )


def problem_of(case, rng):
    instance, timetable = case
    return Problem(
        instance, tt.Timetable([*strategies.some(rng, timetable, 0.5), *strategies.previous_timetable(rng, instance)])
    )


def random_goal(problem, rng, chance):
    names = strategies.some(rng, [*strategies.ALL_OBJECTIVES, "changes"], chance)
    return Goal.of(problem, "total", {name: rng.randint(1, 50) for name in names}).weights


@forms
@given(strategies.planted(), strategies.randoms)
def test_what_the_checker_accepts_the_model_accepts_at_the_same_cost(form, case, rng):
    problem = problem_of(case, rng)
    plan, weights = problem.plan(case[1]), random_goal(problem, rng, 1)
    model = model_of(problem, plan, form, rng)
    fix(model, plan)
    assert minimise(model, model.cost(weights)) == (plan, total(problem, plan, weights))


@forms
@given(strategies.planted(), strategies.randoms)
def test_what_the_model_returns_the_checker_accepts_at_the_same_cost(form, case, rng):
    problem = problem_of(case, rng)
    weights = random_goal(problem, rng, 0.2)
    model = model_of(problem, problem.plan(case[1]), form, rng)
    plan, value = minimise(model, model.cost(weights))
    assert list(violations(problem, plan)) == []
    assert value == total(problem, plan, weights)


@forms
@given(strategies.disturbed())
def test_what_the_checker_rejects_the_model_rejects(form, case):
    problem = Problem(case[0])
    plan = problem.plan(case[1])
    model = Encoding(
        Domains(problem),
        Scope(problem.empty, dict.fromkeys(range(len(problem.courses)), -1), problem.week.all),
        form,
    )
    fix(model, plan)
    found = minimise(model, 0)
    assert (found is not None and found[0] == plan) == tt.check(*case).valid


@given(strategies.planted(), strategies.randoms)
def test_counting_rooms_is_a_relaxation(case, rng):
    problem = problem_of(case, rng)
    plan, weights = problem.plan(case[1]), random_goal(problem, rng, 1)
    model = model_of(problem, plan, Form.PLACEMENTS, rng, roomed=False)
    fix(model, plan)
    assert minimise(model, model.cost(weights))[1] <= total(problem, plan, weights)


def broken_parts(kind):
    """Some courses of a valid timetable, which break a rule of this kind once the others are left out."""
    for seed in range(500):
        instance, timetable = strategies.planted_from(Random(f"{kind}{seed}"), kinds=[(kind, None)])
        problem = Problem(instance)
        plan, every = problem.plan(timetable), range(len(problem.courses))
        for course in every:
            if any(broken.rule == kind for broken in violations(problem, plan.replacing({course: []}))):
                yield problem, plan, [other for other in every if other != course]


NEEDING_LESSONS = [name for name, rule in (RELATIONS | MEASURES).items() if not rule.monotone]
NEEDING_LESSONS.remove("before")  # which a missing lesson can break, but not a missing course


@pytest.mark.parametrize("kind", NEEDING_LESSONS)
def test_leaving_a_course_out_is_a_relaxation_even_of_a_rule_that_needs_lessons(kind):
    """The bounds of blocks rest on this."""
    problem, plan, free = next(broken_parts(kind))
    scope = Scope(problem.empty, dict.fromkeys(free, -1), left_out=~mask_of(free))
    fix(model := Encoding(Domains(problem), scope, Form.PLACEMENTS), plan)
    assert minimise(model, 0) is not None
