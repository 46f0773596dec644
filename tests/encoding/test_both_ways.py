"""The model and the checker agree on what is valid and on what it costs, whichever is asked first."""

from random import Random

import pytest
from hypothesis import assume, given
from ortools.sat.python import cp_model

import cpsat_tt as tt
from cpsat_tt.checker.rules import violations
from cpsat_tt.encoding.build import Encoding
from cpsat_tt.encoding.scope import Form, Scope
from cpsat_tt.problem.domains import Domains
from cpsat_tt.problem.goals import Goal
from cpsat_tt.problem.problem import Problem
from cpsat_tt.problem.sectioning import NOBODY, Sectioning
from cpsat_tt.problem.terms import total
from cpsat_tt.rules.bits import mask_of
from cpsat_tt.rules.measures import MEASURES
from cpsat_tt.rules.relations import RELATIONS
from tests import strategies
from tests.checker.cases import around, drawn

forms = pytest.mark.parametrize("form", [Form.INTERVALS, Form.PLACEMENTS, Form.TIGHT])


def model_of(problem, plan, form, rng, *, roomed=True):
    """Some courses are free, on some days, and so are the students of some subjects. The rest of the plan is held."""
    week = problem.week
    free = {
        course: rng.choice([week.all, week.all, sum(strategies.some(rng, week.days, 0.6))])
        for course in strategies.some(rng, range(len(problem.courses)), rng.choice([0.6, 1]))
    }
    for course in free.keys() & problem.timings:  # a pattern is held as a whole, or not at all
        free[course] |= plan.masks[course]
    held = plan.replacing({c: [x for x in plan.lessons[c] if x.mask & ~times] for c, times in free.items()})
    subjects = strategies.some(rng, problem.subjects.choosable, 0.7)
    if subjects and subjects == problem.subjects.choosable and rng.random() < 0.5:
        held = held.attended(NOBODY)
    return Encoding(Domains(problem), Scope(held, free, week.all if roomed else 0, subjects=subjects), form)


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
        for timing, literal in model.timings.get(course, {}).items():
            if timing != model.problem.timing_of(plan.lessons[course]):
                model.clause([model.no(literal)])
    for student, attended in enumerate(plan.sectioning.individuals()):
        for section, literal in model.attends.get(student, {}).items():
            model.clause([literal if section in attended else model.no(literal)])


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
    return Problem(instance, strategies.previous_timetable(rng, instance, strategies.some(rng, timetable, 0.5)))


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
    assume(plan.sectioning.bodies or not case[0].students)
    free, subjects = dict.fromkeys(range(len(problem.courses)), -1), list(problem.subjects.takers)
    held = problem.empty.attended(Sectioning((((), size),) for size in problem.subjects.counts))
    model = Encoding(Domains(problem), Scope(held, free, problem.week.all, subjects=subjects), form)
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


COVERED_BLOCK = around("AAbc", links=[tt.Link("max_block", ["A", "B", "C"], 1, gap=0)]), drawn("AA + bc")
"""Too rare to be drawn: two lessons make too long a block only without a third that covers them."""


def broken_parts(kind):
    """Some courses of a valid timetable, which break a rule of this kind once the others are left out."""
    cases = (strategies.planted_from(Random(f"{kind}{seed}"), kinds=[(kind, None)]) for seed in range(500))
    for instance, timetable in [COVERED_BLOCK] if kind == "max_block" else cases:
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
