"""Statuses, values and bounds against brute force."""

from fractions import Fraction

import pytest
from attrs import evolve
from hypothesis import given, settings
from hypothesis import strategies as st

import cpsat_tt as tt
from benchmarks.finer import finer
from cpsat_tt.parameters import Parameters, in_force
from cpsat_tt.problem import domains
from cpsat_tt.problem.goals import Goal
from cpsat_tt.problem.objectives import default_order
from cpsat_tt.problem.request import problem_of
from cpsat_tt.search.operators.neighbourhoods import NEIGHBOURHOODS
from cpsat_tt.search.stage import Floors
from tests import oracle, strategies
from tests.samples import INSTANCES, cohort, course, instance, lesson


class Coarse(domains.Domains):
    def coarser(self):
        return None


def all_values(problem):
    return [oracle.values(problem, lessons) for lessons in oracle.timetables(problem)]


def solve(problem, **options):
    return tt.solve(problem, **{"time_limit": 30, "deterministic": True, **options})


def assert_lexicographic_optimum(problem, order, **options):
    result, everything = solve(problem, objectives=order, **options), all_values(problem)
    assert result.status == ("optimal" if everything else "infeasible")
    if everything:
        best = min([float(values[name]) for name in order] for values in everything)
        assert [result.objectives[name] for name in order] == [tt.Score(value, value) for value in best]
        assert oracle.is_valid(problem, result.timetable)
        assert all(step.bound <= best[order.index(step.objective)] for step in result.history)


@pytest.mark.parametrize(
    "options",
    [{}, {"deterministic": False}, {"local_search": False}, {"encoding": "plain", "workers": 1}],
    ids=["work", "seconds", "alone", "plain"],
)
@given(strategies.tiny(), strategies.orders)
def test_an_order_is_solved_as_brute_force_solves_it(options, problem, order):
    assert_lexicographic_optimum(problem, order, **options)


@given(strategies.tiny(), strategies.orders)
def test_bounds_stay_true_when_every_term_starts_as_a_block(problem, order):
    with in_force(Parameters(first_block=0)):
        assert_lexicographic_optimum(problem, order)


@given(strategies.tiny(), strategies.orders)
def test_blocks_alone_reach_the_optimum(problem, order):
    with in_force(Parameters(without=frozenset(NEIGHBOURHOODS))):
        assert_lexicographic_optimum(problem, order, workers=1, local_search=False)


@settings(max_examples=15)
@given(strategies.tiny(), strategies.orders)
def test_a_huge_block_is_solved_once_the_neighbourhoods_stall(problem, order):
    with in_force(Parameters(huge_block=0, stalled=10)):
        assert_lexicographic_optimum(problem, order)


@settings(max_examples=20)
@given(strategies.tiny(events=False), strategies.orders)
def test_a_sketch_in_coarser_steps_proves_nothing(problem, order):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(domains, "_MOST_PLACEMENTS", 0)
        patch.setattr(domains.Domains, "coarser", lambda self: Coarse(self.problem, 2))
        assert_lexicographic_optimum(problem, order)


def test_a_fine_grid_is_sketched_in_the_steps_that_its_lengths_share():
    hours = tt.read(INSTANCES / "department-1.json")
    in_hours, fine = (domains.Domains(problem_of(each, None)) for each in (hours, finer(hours, 5)))
    assert in_hours.coarser() is None
    assert fine.coarser().size(0b111) == in_hours.size(0b111)


@given(strategies.planted(), strategies.orders)
def test_neighbourhoods_alone_prove_nothing(case, order):
    with in_force(Parameters(without=frozenset({"blocks", "relaxation"}))):
        result = solve(case[0], objectives=order, time_limit=0.04)
    assert result.status != "infeasible"
    open_to = domains.Domains(problem_of(case[0], None))
    for step in result.history:
        goal = Goal.of(open_to.problem, step.objective)
        assert step.bound == goal.shown(Floors.counted(goal, open_to, lambda: False).total)
    assert result.timetable is None or oracle.is_valid(case[0], result.timetable)


@given(strategies.tiny(), strategies.orders, strategies.randoms)
def test_a_weighted_sum_is_solved_as_brute_force_solves_it(problem, names, rng):
    weights = {name: rng.choice([0.1, 1, 2.5, 7]) for name in names}
    result, everything = solve(problem, weights=weights), all_values(problem)
    assert result.status == ("optimal" if everything else "infeasible")
    if everything:
        best = float(min(sum(Fraction(str(w)) * values[name] for name, w in weights.items()) for values in everything))
        assert result.total == tt.Score(best, best)
        assert all(score.bound is None for score in result.objectives.values())


@given(strategies.tiny(), strategies.randoms)
def test_a_tolerance_lets_the_next_stage_use_just_so_much(problem, rng):
    if not (everything := all_values(problem)):
        return
    varied = [name for name in strategies.ALL_OBJECTIVES if len({values[name] for values in everything}) > 1]
    first, second = rng.sample(varied if len(varied) > 1 else strategies.ALL_OBJECTIVES, 2)
    least = min(values[first] for values in everything)
    tolerance, limit = rng.choice([("50%", least * Fraction(3, 2)), (1, least + 1)])
    result = solve(problem, objectives=[first, second], tolerance={first: tolerance})
    assert result.status == "optimal"
    assert result.objectives[first].bound == float(least)
    assert result.objectives[first].value <= float(limit)
    assert result.objectives[second].value == float(
        min(values[second] for values in everything if values[first] <= limit)
    )


@given(strategies.tiny(), strategies.orders, st.sampled_from([0.003, 0.006, 0.02]))
def test_a_search_that_is_cut_short_claims_no_more_than_is_true(problem, order, seconds):
    result, everything = (
        solve(problem, objectives=order[:1], time_limit=seconds, deterministic=False),
        all_values(problem),
    )
    assert result.status != "infeasible" or not everything
    assert all(
        step.bound <= float(min(values[order[0]] for values in everything)) <= step.value for step in result.history
    )


@given(strategies.tiny(), strategies.randoms)
def test_a_repair_has_the_fewest_changes_that_brute_force_finds(problem, rng):
    if not (everything := oracle.timetables(problem)):
        return
    previous = strategies.previous_timetable(rng, problem, strategies.some(rng, rng.choice(everything), 0.7))
    result = solve(problem, previous=previous)
    order = ["changes", *default_order(problem_of(problem))]
    best = min([float(oracle.values(problem, lessons, previous)[name]) for name in order] for lessons in everything)
    assert [result.objectives[name] for name in order] == [tt.Score(value, value) for value in best]
    changes = result.changes
    assert changes.moved * changes.weight + changes.room_changed * changes.room_weight + changes.students == best[0]


@given(strategies.planted(), strategies.orders)
def test_a_valid_warm_start_is_never_lost(case, order):
    result = solve(case[0], objectives=order, previous=case[1], time_limit=0)
    problem = problem_of(case[0])
    assert problem.plan(result.timetable) == problem.plan(case[1])


def test_a_repair_lists_what_changed():
    problem = instance(course("A", unavailable=[tt.Times(days=["Mon"])]), course("B", students=30), slots=2)
    old = [lesson("A", rooms=["small"]), lesson("B", rooms=["gone"]), lesson("Gone", "Tue")]
    assert solve(problem, previous=tt.Timetable(old)).changes == tt.Changes(
        moved=2,
        room_changed=1,
        weight=4,
        lessons=[
            tt.Change("moved", old[0], lesson("A", "Tue", rooms=["small"])),
            tt.Change("room_changed", old[1], lesson("B")),
            tt.Change("moved", old[2], None),
        ],
    )


@given(strategies.planted())
def test_a_planted_instance_is_solved_at_least_as_well(case):
    result, planted = solve(case[0], objectives=["flow"]), tt.check(*case)
    assert result.status == "optimal"
    assert oracle.is_valid(case[0], result.timetable)
    assert result.objectives["flow"].value <= planted.objectives["flow"].value


@given(strategies.tiny(), strategies.randoms)
def test_order_does_not_matter_and_relaxing_never_hurts(problem, rng):
    def optimum(variant):
        result = solve(variant, weights={"flow": 1, "conflicts": 3, "smoothing": 2})
        return result.total.value if result.total else float("inf")

    parts = {
        name: rng.sample(getattr(problem, name), len(getattr(problem, name)))
        for name in ("courses", "rooms", "cohorts")
    }
    relaxed = [evolve(c, unavailable=[], lunch_allowed=True, reserve_days_allowed=True) for c in problem.courses]
    assert optimum(evolve(problem, courses=relaxed)) <= optimum(problem) == optimum(evolve(problem, **parts))


@pytest.mark.parametrize("encoding", ["tight", "plain"])
def test_counts_of_rooms_are_not_taken_for_rooms(encoding):
    assert solve(tt.read(INSTANCES / "room-trap.json"), encoding=encoding).status == "infeasible"


def test_the_bound_rises_when_the_best_times_have_no_rooms():
    trap = tt.read(INSTANCES / "room-trap.json")
    calendar = evolve(trap.calendar, days=["Mon", "Tue"], congestion={"Mon": [1] * 4, "Tue": [5] * 4})
    cohorts = [cohort(name, name=name, students=1) for name in "ABCD"]
    result = solve(evolve(trap, calendar=calendar, cohorts=cohorts), objectives=["flow"])
    assert result.objectives["flow"] == tt.Score(16, 16)


def test_an_instance_without_courses_has_the_empty_timetable():
    result = solve(instance())
    assert (result.status, result.timetable) == ("optimal", tt.Timetable([]))


def test_a_course_in_no_cohort_is_still_taught():
    assert [taught.course for taught in solve(instance(course("A"))).timetable] == ["A"]
