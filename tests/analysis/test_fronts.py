import json
import math
import threading

import pytest
from attrs import evolve
from hypothesis import given

import cpsat_tt as tt
from cpsat_tt.analysis.fronts.exploring import Exploration
from cpsat_tt.analysis.fronts.methods import Epsilon, Rows
from cpsat_tt.analysis.fronts.probes import Finding
from cpsat_tt.problem.problem import Problem
from cpsat_tt.search.clock import Clock
from cpsat_tt.search.settings import Settings
from tests import oracle, strategies
from tests.samples import EXAMPLE, EXAMPLE_TIMETABLE, INSTANCES, course, errors_of, instance, lesson


def undominated(vectors):
    return sorted(
        {v for v in vectors if not any(o != v and all(a <= b for a, b in zip(o, v, strict=True)) for o in vectors)}
    )


def vectors(front):
    return [tuple(point.objectives[name].value for name in front.order) for point in front.points]


def test_a_front_starts_from_a_valid_timetable_and_from_no_other():
    worked = tt.read(EXAMPLE)
    given = tt.read_timetable(EXAMPLE_TIMETABLE, worked)
    assert [set(point.timetable) for point in tt.pareto(worked, previous=given, time_limit=0).points] == [set(given)]
    assert not tt.pareto(worked, previous=tt.Timetable(given.lessons[1:]), time_limit=0).points


def bent():
    """One lesson, whose front is (0, 6), (3, 5), (5, 4) and (6, 0). No weighted sum reaches the middle."""
    wishes = [tt.Avoid([day], weight=weight) for day, weight in zip("abc", [6, 5, 4], strict=True)]
    traffic = {"a": [0, 0], "b": [3, 0], "c": [5, 0], "d": [6, 0]}
    return instance(
        course("A", 1, avoid=wishes),
        days=list("abcd"),
        slots=1,
        calendar={"congestion": traffic},
        cohorts=[tt.Cohort("P", 1, 1, ["A"])],
    )


BOTH = ["flow", "preferences"]


@pytest.mark.parametrize("dimensions", [2, 3])
@given(strategies.tiny(), strategies.randoms)
def test_the_front_is_that_of_brute_force(dimensions, problem, rng):
    everything = [oracle.values(problem, lessons) for lessons in oracle.timetables(problem)]

    def front_of(names):
        return undominated({tuple(float(values[name]) for name in names) for values in everything})

    names = max(
        (rng.sample(strategies.ALL_OBJECTIVES, dimensions) for _ in range(30)), key=lambda names: len(front_of(names))
    )
    front = tt.pareto(problem, objectives=names)
    assert (front.status, front.complete) == ("optimal" if everything else "infeasible", True)
    assert vectors(front) == front_of(names)
    assert all(point.proven and oracle.is_valid(problem, point.timetable) for point in front.points)


def test_limits_reach_the_points_that_weights_cannot():
    front, swept = tt.pareto(bent(), objectives=BOTH), tt.pareto(bent(), objectives=BOTH, method="sweep")
    assert (vectors(front), front.complete) == ([(0, 6), (3, 5), (5, 4), (6, 0)], True)
    assert (vectors(swept), swept.complete) == ([(0, 6), (6, 0)], False)
    assert (front.ideal, front.nadir) == ({"flow": 0, "preferences": 0}, {"flow": 6, "preferences": 6})
    assert (front.closest.index, front.closest.distance) == (1, pytest.approx(math.hypot(3 / 6, 5 / 6), abs=1e-5))


def test_the_semesters_of_different_points_are_mixed():
    (first,) = bent().courses
    second = evolve(first, id="B", semesters=[2])
    problem = Problem(evolve(bent(), courses=[first, second], cohorts=[tt.Cohort("P", 1, 1, ["A", "B"])]))
    exploration = Exploration(problem, BOTH, Clock(Settings(60, 1), None), Rows)
    exploration.absorb(Finding([problem.plan(lesson(name, day, length=1) for name in "AB") for day in "ad"]))
    assert sorted(exploration.frontier.points) == [(0, 12), (6, 6), (12, 0)]
    for vector, plan in exploration.frontier.points.items():
        values = oracle.values(problem.instance, problem.timetable(plan).lessons)
        assert vector == (values["flow"], values["preferences"])


def test_ranges_too_far_apart_for_weights_are_left_to_limits():
    steep = instance(
        course("A", 1, avoid=[tt.Avoid(["a"], weight=1)], channels=[tt.Channel(0, [])] * 20),
        course("B", 1),
        days=list("abc"),
        slots=1,
        calendar={"congestion": {"a": [0, 0], "b": [10**6, 0], "c": [0, 0]}},
        cohorts=[*(tt.Cohort(f"P{n}", 1, 10**6, ["A"]) for n in range(500)), tt.Cohort("Q", 1, 1, ["B"])],
    )
    rooms = [str(number) for number in range(20)]
    problem = Problem(evolve(steep, rooms=[tt.Room(room, 10) for room in rooms]))
    other = lesson("B", "c", length=1, rooms=["0"])
    plans = [problem.plan([lesson("A", day, length=1, rooms=rooms), other]) for day in "ab"]
    exploration = Exploration(problem, BOTH, Clock(Settings(60, 1), None), Epsilon)
    exploration.absorb(Finding(plans))
    exploration.method.done.update(BOTH)
    with pytest.raises(tt.InvalidInput, match="too large to be computed exactly"):
        exploration.method.weighted("50", 1)
    assert exploration.method.next([]).limits


def test_a_payoff_table_survives_a_range_of_zero():
    table = tt.payoff(bent(), objectives=[*BOTH, "load"])
    assert (table.status, table.ideal["load"], table.nadir["load"]) == ("optimal", 1, 1)
    assert table.rows["preferences"].normalised == {"flow": 1, "preferences": 0, "load": 0}
    assert table.rows["preferences"].objectives["preferences"] == tt.Score(0, 0)


def test_weights_can_apply_to_normalised_values():
    crowded = evolve(bent(), cohorts=[tt.Cohort("P", 1, 1000, ["A"])])
    weights = {"flow": 0.4, "preferences": 0.6}
    raw, normalised = tt.solve(crowded, weights=weights), tt.solve(crowded, weights=weights, normalise=True)
    assert (raw.objectives["flow"].value, normalised.objectives["flow"].value) == (0, 6000)
    assert normalised.total.value == normalised.total.bound == pytest.approx(0.4, abs=1e-3)


def test_a_checkpoint_has_each_point_as_it_comes_and_resumes(tmp_path):
    path, stop = tmp_path / "front.json", threading.Event()

    def crash(_):
        if path.exists():
            raise MemoryError

    with pytest.raises(MemoryError):
        tt.pareto(bent(), objectives=BOTH, checkpoint=path, progress=crash, workers=1)
    stop.set()
    assert vectors(tt.pareto(bent(), objectives=BOTH, checkpoint=path, stop=stop)) == [(0, 6)]
    assert len(tt.pareto(bent(), objectives=BOTH, checkpoint=path).points) == 4
    assert tt.pareto(bent(), objectives=BOTH, checkpoint=path, time_limit=0).complete
    assert tt.read_timetable(f"{path}#3", bent()).lessons[0].day == "d"


def test_a_checkpoint_of_anything_else_is_refused_and_left_alone(tmp_path):
    path = tmp_path / "front.json"
    tt.pareto(bent(), objectives=BOTH, checkpoint=path)
    saved = path.read_bytes()
    assert "another instance" in errors_of(tt.pareto, tt.read(EXAMPLE), objectives=BOTH, checkpoint=path)[str(path)]
    assert "other objectives" in errors_of(tt.pareto, bent(), checkpoint=path)[str(path)]
    assert path.read_bytes() == saved
    path.write_text(json.dumps({"lessons": []}))
    assert "not a checkpoint" in errors_of(tt.pareto, bent(), checkpoint=path)[str(path)]


@pytest.mark.parametrize("explore", [tt.pareto, tt.payoff])
def test_wishes_that_no_objective_counts_are_warned_of(explore):
    with pytest.warns(tt.InputWarning, match="the wishes of A are not counted"):
        explore(bent(), objectives=["flow", "load"], time_limit=0)


def test_an_infeasible_instance_has_the_empty_front():
    front = tt.pareto(tt.read(INSTANCES / "room-trap.json"))
    assert (front.status, front.points, front.closest) == ("infeasible", (), None)


def test_a_comparison_says_who_gains_and_loses():
    example = tt.read(EXAMPLE)
    in_use = tt.read_timetable(EXAMPLE_TIMETABLE, example)
    comparison = tt.compare(
        example, {"in use": in_use, "ours": tt.solve(example).timetable, "broken": tt.Timetable(in_use.lessons[:3])}
    )
    first, ours, broken = comparison.timetables
    assert (first.normalised["flow"], ours.normalised["flow"], broken.normalised["flow"]) == (1, 0.8, 0)
    assert ours.gains["flow"] == (tt.Part("Engineering year 1", -200, 1),)
    assert (first.gains, ours.losses) == ({}, {})
    assert [violation.rule for violation in broken.violations] == ["weekly_hours"]
