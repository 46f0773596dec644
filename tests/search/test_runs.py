"""Deadlines, stopping, progress and repeatability, on instances too large to finish."""

import signal
import threading

import pytest

import cpsat_tt as tt
from tests import oracle
from tests.samples import DEPARTMENT, EXAMPLE, INSTANCES, PUBLIC, errors_of, needs_public_data


def first_timetable(instance, **options):
    stop = threading.Event()
    return tt.solve(instance, time_limit=300, stop=stop, progress=lambda now: now.timetable and stop.set(), **options)


@pytest.mark.parametrize("options", [{}, {"workers": 16}])
def test_stopping_keeps_the_best_timetable_and_leaves_nothing_behind(options, capfd):
    department = tt.read(INSTANCES / "fewer-rooms.json")
    threads, handler = threading.active_count(), signal.getsignal(signal.SIGINT)
    result = first_timetable(department, **options)
    assert (result.status, result.run.stopped) == ("feasible", "interrupted")
    assert oracle.is_valid(department, result.timetable.lessons)
    assert list(result.objectives) == ["flow", "conflicts", "smoothing", "load", "elective_overlaps"]
    assert (threading.active_count(), signal.getsignal(signal.SIGINT)) == (threads, handler)
    assert capfd.readouterr() == ("", "")


def test_no_time_gives_unknown():
    result = tt.solve(tt.read(DEPARTMENT), time_limit=0)
    assert (result.status, result.timetable, result.run.stopped) == ("unknown", None, "time_limit")


def test_history_and_progress_are_honest():
    department, seen = tt.read(DEPARTMENT), []
    result = tt.solve(department, time_limit=2, deterministic=True, progress=seen.append)
    flow = [step for step in result.history if step.objective == "flow"]
    assert [step.value for step in flow] == sorted((step.value for step in flow), reverse=True)
    assert [step.bound for step in flow] == sorted(step.bound for step in flow)
    assert (
        0
        < flow[-1].bound
        == result.objectives["flow"].bound
        <= 54_560
        <= result.objectives["flow"].value
        <= flow[-1].value
    )
    assert {now.objective for now in seen if now.timetable} == {"flow", "conflicts", "smoothing"}
    for now in (now for now in seen if now.timetable):
        report = tt.check(department, now.timetable)
        assert report.valid
        assert report.objectives[now.objective].value == now.score.value


def test_an_error_in_the_callback_ends_the_search():
    threads = threading.active_count()
    with pytest.raises(ZeroDivisionError):
        tt.solve(tt.read(DEPARTMENT), progress=lambda _: 1 / 0)
    assert threading.active_count() == threads


@pytest.mark.parametrize(
    ("options", "path", "words"),
    [
        ({"objectives": ["flwo"]}, "objectives[0]", "did you mean 'flow'"),
        ({"objectives": "flow"}, "objectives", "expected a list"),
        ({"objectives": ["flow", "flow"]}, "objectives[1]", "listed twice"),
        ({"objectives": ["flow"], "weights": {"flow": 1}}, "weights", "not both"),
        ({"weights": {"flow": -1}}, "weights.flow", "must be from 0"),
        ({"weights": {"flow": 0}}, "weights", "above 0"),
        ({"weights": {"flow": 1 / 3, "load": 1e6}}, "weights", "fewer digits"),
        ({"tolerance": {"load": 1}}, "tolerance.load", "not in the order"),
        ({"tolerance": {"flow": "-1%"}}, "tolerance.flow", "such as 1%"),
        ({"time_limit": float("nan")}, "time_limit", "expected a number"),
        ({"workers": 0}, "workers", "must be from 1"),
        ({"formulation": "UD9"}, "formulation", "unknown formulation"),
    ],
)
def test_bad_arguments_are_named(options, path, words):
    assert words in errors_of(tt.solve, tt.read(EXAMPLE), **options)[path]


@needs_public_data
@pytest.mark.parametrize("formulation", ["UD1", "UD3", "UD4", "UD5"])
def test_the_other_formulations_are_solved_too(formulation):
    public = tt.read(PUBLIC / "instances" / "comp01.ectt")
    result = tt.solve(public, formulation=formulation, time_limit=0.7, deterministic=True)
    report = tt.check(public, result.timetable, formulation=formulation)
    assert report.valid
    assert result.total.value == report.total.value < result.history[0].value


@needs_public_data
@pytest.mark.parametrize("number", range(1, 22))
def test_every_competition_instance_gets_a_valid_timetable(number):
    public = tt.read(PUBLIC / "instances" / f"comp{number:02}.ctt")
    result = first_timetable(public)
    report = tt.check(public, result.timetable)
    assert report.valid
    assert result.total.value == report.total.value
