"""Fronts that hold other objectives at their values."""

import json

import pytest
from hypothesis import assume, given, settings

import cpsat_tt as tt
from tests import oracle, strategies
from tests.analysis.test_fronts import undominated, vectors
from tests.cli.process import run
from tests.samples import EXAMPLE, EXAMPLE_TIMETABLE


@settings(max_examples=12)
@given(strategies.tiny(), strategies.randoms)
def test_a_held_front_is_that_of_brute_force_among_the_timetables_that_are_no_worse(problem, rng):
    everything = [(timetable, oracle.values(problem, timetable)) for timetable in oracle.timetables(problem)]
    assume(everything)

    def front_of(names, most):
        within = (values for _, values in everything if values[names[2]] <= most)
        return undominated({tuple(float(values[name]) for name in names[:2]) for values in within})

    def least(name):
        return min(values[name] for _, values in everything)

    choices = (rng.sample(strategies.ALL_OBJECTIVES, 3) for _ in range(30))
    names = max(choices, key=lambda names: front_of(names, least(names[2])) != front_of(names, float("inf")))
    timetable, values = rng.choice(everything)
    for previous, most in (timetable, values[names[2]]), (None, least(names[2])):
        front = tt.pareto(problem, objectives=names[:2], hold=names[2:], previous=previous)
        assert (front.complete, front.held) == (True, {names[2]: float(most)})
        assert vectors(front) == front_of(names, most)
        assert all(oracle.values(problem, point.timetable)[names[2]] <= most for point in front.points)


def test_the_proofs_of_a_checkpoint_are_resumed_only_for_what_it_held(tmp_path):
    worked, saved = tt.read(EXAMPLE), tmp_path / "front.json"
    pair = {"objectives": ["conflicts", "smoothing"], "checkpoint": saved}
    words = "--objectives", "conflicts,smoothing", "--hold", "flow", "--from", EXAMPLE_TIMETABLE, "--checkpoint", saved
    assert run("pareto", EXAMPLE, *words)[0] == 0
    assert json.loads(saved.read_text())["held"] == {"flow": 2000}
    resumed = tt.pareto(worked, hold=["flow"], time_limit=0, **pair)
    assert (resumed.held, resumed.complete) == ({"flow": 2000}, True)
    with pytest.raises(tt.InvalidInput, match="a front that holds flow"):
        tt.pareto(worked, **pair)
    with pytest.raises(tt.InvalidInput, match="holds flow at other values"):
        tt.pareto(worked, hold=["flow"], previous=tt.solve(worked, objectives=["flow"]).timetable, **pair)
    with pytest.raises(tt.InvalidInput, match="both traded and held"):
        tt.pareto(worked, hold=["flow"])
