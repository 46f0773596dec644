"""The kernel against the checker, on instances that draw on every key."""

import pytest
from hypothesis import given, settings

import cpsat_tt as tt
from cpsat_tt.checker.rules import violations
from cpsat_tt.local import store
from cpsat_tt.local.blueprint import Blueprint
from cpsat_tt.local.board import Board
from cpsat_tt.local.layout import NARROW, WIDE
from cpsat_tt.parameters import Odds, Parameters
from cpsat_tt.problem.domains import Domains
from cpsat_tt.problem.goals import Goal
from cpsat_tt.problem.objectives import OBJECTIVES
from cpsat_tt.problem.problem import Problem
from cpsat_tt.problem.terms import total
from tests import strategies
from tests.samples import cohort, course, instance, lesson

BREAKOUT = Parameters().breakouts[0]


def board_of(blueprint, plan, seed, limits=()):
    return Board(blueprint, plan, seed, Odds(), limits)


@pytest.fixture(scope="module", params=[NARROW, WIDE], ids=["narrow", "wide"], autouse=True)
def _each_width(request):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(store, "words_for", lambda _: request.param)
        yield


def planted(rng):
    instance, timetable = strategies.planted_from(rng, events=False)
    problem = Problem(instance, strategies.previous_timetable(rng, instance) if rng.random() < 0.5 else timetable)
    return problem, Domains(problem), problem.plan(timetable)


@settings(max_examples=settings.default.max_examples * 3)
@given(strategies.randoms)
def test_running_costs_are_the_checkers(rng):
    problem, domains, plan = planted(rng)
    goals = [Goal("nothing", {}), *(Goal.of(problem, name) for name in OBJECTIVES)]
    board = board_of(Blueprint(domains, goals), plan, rng.getrandbits(30), [2**60] * len(OBJECTIVES))
    for _ in range(4):  # with nothing to minimise, each timetable is the best
        assert board.values == [total(problem, board.best(), goal.weights) for goal in goals]
        assert not list(violations(problem, board.best()))
        board.anneal(1, 1, 1, floor=-1)


@given(strategies.randoms, strategies.orders)
def test_annealing_keeps_its_best_and_the_limits(rng, order):
    problem, domains, plan = planted(rng)
    goals = [Goal.of(problem, name) for name in order]
    start = [total(problem, plan, goal.weights) for goal in goals]
    board = board_of(Blueprint(domains, goals), plan, rng.getrandbits(30), start[1:])
    board.anneal(20_000, 10, 0.1)
    values = [total(problem, board.best(), goal.weights) for goal in goals]
    assert values[0] == board.best_value
    assert all(value <= before for value, before in zip(values, start, strict=True))
    assert not list(violations(problem, board.best()))


@pytest.mark.parametrize("slots", [1, 2])
def test_electives_that_overlap_keep_their_travel_times(slots):
    rooms = [tt.Room(site, 50, site=site) for site in "NSW"]
    courses = [course(name, 1 + at % 2, rooms=["NSW"[at % 3]]) for at, name in enumerate("ABCDEF")]
    travel = {"travel": [tt.Travel(["N", "S"], slots), tt.Travel(["S", "W"], 1)]}
    students = cohort("", "ABCDEF", electives_count=True)
    problem = Problem(instance(*courses, days=["Mon"], slots=6, rooms=rooms, cohorts=[students], calendar=travel))
    blueprint = Blueprint(Domains(problem))
    for board in (board_of(blueprint, problem.empty, seed) for seed in range(30)):
        assert board.repair(50_000, BREAKOUT)
        assert not list(violations(problem, board.best()))


def test_lessons_that_are_dear_to_part_move_together():
    courses = [course(name, 1, avoid=[tt.Avoid(days=["Mon"])]) for name in "ab"]
    problem = Problem(instance(*courses, cohorts=[cohort("ab")]))
    goal = Goal.of(problem, "total", {"preferences": 1, "isolated": 10})
    plan = problem.plan(tt.Timetable([lesson("a", length=1), lesson("b", hour=9, length=1)]))
    board = board_of(Blueprint(Domains(problem), [goal]), plan, 0)
    assert board.values == [2]
    board.anneal(10_000, 0, 0)  # never uphill
    assert board.best_value == 0


@settings(max_examples=settings.default.max_examples * 3)
@given(strategies.randoms)
def test_repair_finds_a_planted_timetable(rng):
    problem, domains, _ = planted(rng)
    blueprint = Blueprint(domains)
    boards = (board_of(blueprint, problem.empty, seed) for seed in range(30))
    assert not list(violations(problem, next(board for board in boards if board.repair(50_000, BREAKOUT)).best()))


@given(strategies.randoms)
def test_repair_meets_the_wishes_that_are_hardened(rng):
    problem, domains, plan = planted(rng)
    met = {term: 1 for term in Goal.of(problem, "preferences").weights if not total(problem, plan, {term: 1})}
    blueprint = Blueprint(domains, hardened=[term.shape for term in met])
    boards = (board_of(blueprint, problem.empty, seed) for seed in range(30))
    found = next(board for board in boards if board.repair(50_000, BREAKOUT)).best()
    assert not list(violations(problem, found))
    assert total(problem, found, met) == 0


@given(strategies.tiny(events=False), strategies.randoms)
def test_what_is_shed_and_filled_up_again_breaks_no_rule(tiny, rng):
    problem = Problem(tiny)
    domains, goal = Domains(problem), Goal.unplaced(problem, 7)
    board = board_of(Blueprint(domains), problem.empty, rng.getrandbits(30))
    board.repair(rng.choice([10, 1000]), BREAKOUT)
    board.shed()
    plan = board.best()
    assert not list(violations(problem, plan, partial=True))
    board = board_of(Blueprint(domains, [goal]), plan, rng.getrandbits(30))
    board.anneal(10_000, 1, 0.1)
    assert not list(violations(problem, board.best(), partial=True))
    assert board.best_value == total(problem, board.best(), goal.weights)
