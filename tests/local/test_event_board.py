"""The search over events against the checker, on instances with patterns or students that draw on every key."""

from random import Random

from hypothesis import given, settings

import cpsat_tt as tt
from cpsat_tt.checker.rules import violations
from cpsat_tt.local.event_blueprint import EventBlueprint
from cpsat_tt.local.event_board import EventBoard
from cpsat_tt.parameters import EventSearch
from cpsat_tt.problem.domains import Domains
from cpsat_tt.problem.goals import Goal
from cpsat_tt.problem.objectives import OBJECTIVES
from cpsat_tt.problem.problem import Problem
from cpsat_tt.problem.terms import total
from tests import strategies
from tests.samples import instance


def board_of(domains, goals, plan, rng, caps=()):
    return EventBoard(EventBlueprint(domains, goals, plan, rng), plan, rng.getrandbits(30), EventSearch(), caps)


def planted(rng):
    instance, timetable = strategies.planted_from(rng, events=True)
    problem = Problem(instance, strategies.previous_timetable(rng, instance) if rng.random() < 0.5 else timetable)
    return problem, Domains(problem), problem.plan(timetable)


def is_counted_as_the_checker_does(problem, goal, counted, plan):
    """Of a body of students, the kernel gives each a past and keeps it. The checker pairs them anew, as is best."""
    value = total(problem, plan, goal.weights)
    bodies = *problem.former.sectioning.bodies, *plan.sectioning.bodies
    is_paired = goal.name == "changes" and any(sum(count for _, count in body) > 1 for body in bodies)
    return counted >= value if is_paired else counted == value


@settings(max_examples=settings.default.max_examples * 2)
@given(strategies.randoms)
def test_running_costs_are_the_checkers(rng):
    problem, domains, plan = planted(rng)
    goals = [Goal("nothing", {}), *(Goal.of(problem, name) for name in OBJECTIVES)]
    board = board_of(domains, goals, plan, rng, [2**60] * len(OBJECTIVES))
    assert board.values == [total(problem, plan, goal.weights) for goal in goals]
    for _ in range(3):
        board.anneal(2000, 1, 1, floor=-1)
        if not board.repair(0):  # which keeps the timetable as it stands, if it is valid
            return
        assert not list(violations(problem, best := board.best()))
        for goal, counted in zip(goals, board.values, strict=True):
            assert is_counted_as_the_checker_does(problem, goal, counted, best), goal.name


@given(strategies.randoms, strategies.orders)
def test_annealing_keeps_its_best_and_the_limits(rng, order):
    problem, domains, plan = planted(rng)
    goals = [Goal.of(problem, name) for name in order]
    start = [total(problem, plan, goal.weights) for goal in goals]
    board = board_of(domains, goals, plan, rng, start[1:])
    board.anneal(20_000, 10, 0.1)
    values = [total(problem, board.best(), goal.weights) for goal in goals]
    assert values[0] == board.best_value
    assert all(value <= before for value, before in zip(values, start, strict=True))
    assert not list(violations(problem, board.best()))


@settings(max_examples=settings.default.max_examples * 2)
@given(strategies.randoms)
def test_repair_finds_a_planted_timetable(rng):
    problem, domains, plan = planted(rng)
    boards = (board_of(domains, (), problem.empty.attended(plan.sectioning), rng) for _ in range(100))
    assert not list(violations(problem, next(board for board in boards if board.repair(20_000)).best()))


@given(strategies.tiny(events=True), strategies.randoms)
def test_what_is_shed_breaks_no_rule(tiny, rng):
    problem = Problem(tiny)
    board = board_of(Domains(problem), (), problem.empty, rng)
    board.repair(rng.choice([0, 1000]))
    assert not list(violations(problem, board.best(), partial=True))


def test_two_students_change_places_where_both_sections_are_full():
    def section(name, start, **keys):
        return tt.Course.with_patterns(
            name, [tt.Pattern(["Mon"], [start], 1)], [tt.Channel(1, [], roomless=True)], **keys
        )

    labs = [section(f"lab {start}", start, subject="lab") for start in ("08:00", "09:00")]
    students = [tt.Student("early", ["lab", "A"]), tt.Student("late", ["lab", "B"])]
    problem = Problem(instance(*labs, section("A", "08:00"), section("B", "09:00"), students=students))
    lessons = [tt.Lesson(x.id, "Mon", x.patterns[0].starts[0], 1, [None]) for x in problem.courses]
    enrolments = [tt.Enrolment("early", ["lab 08:00", "A"]), tt.Enrolment("late", ["lab 09:00", "B"])]
    plan, goal = problem.plan(tt.Timetable(lessons, enrolments=enrolments)), Goal.of(problem, "student_conflicts")
    board = board_of(Domains(problem), [goal], plan, Random(0))
    assert board.values == [2]
    board.anneal(10_000, 0.01, 0.01)
    assert board.best_value == 0
