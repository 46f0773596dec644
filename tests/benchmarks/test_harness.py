import subprocess
import sys
from collections import Counter

import pytest
from attrs import evolve
from hypothesis import assume, given, settings

import cpsat_tt as tt
from benchmarks import mip
from benchmarks.experiments import hypervolume
from benchmarks.finer import finer
from benchmarks.generate import faculty
from tests import strategies
from tests.samples import DEPARTMENT, ROOT


def as_in_the_paper(instance):
    beyond = {"adjacent_allowed": False, "unsuitable_rooms": [], "needs": [], "rooms": None, "pinned": []}
    return evolve(
        instance,
        calendar=evolve(instance.calendar, travel=[]),
        courses=[evolve(course, **beyond) for course in instance.courses],
        cohorts=[evolve(cohort, max_daily=None) for cohort in instance.cohorts],
        teachers=instance.teachers and [evolve(t, max_daily=None, max_days=None) for t in instance.teachers],
        soft_rules=[],
    )


@pytest.mark.parametrize("solver", mip.SOLVERS)
@pytest.mark.parametrize("objective", ["flow", "conflicts", "smoothing"])
@settings(max_examples=15)
@given(strategies.tiny(basic=True))
def test_the_mip_and_cp_sat_reach_the_same_optimum(solver, objective, tiny):
    instance = as_in_the_paper(tiny)
    theirs = mip.solve(instance, objective, solver, time_limit=60, workers=1)
    assume(theirs.status != "error")
    ours = tt.solve(instance, objectives=[objective], deterministic=True)
    assert theirs.status == ours.status
    if ours.status == "optimal":
        report = tt.check(instance, theirs.timetable)
        assert report.valid
        assert (
            report.objectives[objective].value
            == ours.objectives[objective].value
            == pytest.approx(theirs.bound, abs=1e-4)
        )


def test_a_generated_department_has_the_case_studys_shape():
    department = faculty(1, seed=5)
    assert (len(department.courses), len(department.rooms), len(department.cohorts)) == (55, 34, 15)
    assert Counter(len(course.channels) for course in department.courses) == {1: 51, 6: 2, 3: 1, 2: 1}
    assert department == faculty(1, seed=5) != faculty(1, seed=6)


def test_a_large_faculty_is_well_formed_and_passes_counting():
    university = faculty(30, seed=5, rooms_per_department=12)
    assert (len(university.courses), len(university.rooms)) == (1650, 360)
    assert tt.solve(university, time_limit=0).status == "unknown"


def test_a_timetable_in_hours_is_one_in_shorter_slots_at_the_same_flow():
    department = tt.read(DEPARTMENT)
    timetable = tt.explain(department).timetable
    longer = tt.Timetable([evolve(lesson, length=4 * lesson.length) for lesson in timetable])
    report = tt.check(finer(department, 15), longer)
    assert report.valid
    assert report.objectives["flow"] == tt.check(department, timetable).objectives["flow"]


def test_hypervolume_is_the_area_that_a_front_dominates():
    assert hypervolume([(0, 1), (0.5, 0.5), (1, 0), (0.7, 0.7)]) == pytest.approx(0.5 * 0.1 + 0.5 * 0.6 + 0.1 * 1.1)


def test_the_quick_run_writes_everything_and_resumes(tmp_path):
    command = [sys.executable, "-m", "benchmarks", "--quick", "--out", tmp_path]
    first = subprocess.run(command, cwd=ROOT, capture_output=True, text=True, check=True)
    assert first.stdout.count("| 1,800 | 1,800 |") == 5
    assert {"versus.png", "payoff.png", "front-conflicts.png"} <= {path.name for path in tmp_path.iterdir()}
    next((tmp_path / "raw").glob("*.scip.*")).unlink()
    again = subprocess.run(command, cwd=ROOT, capture_output=True, text=True, check=True)
    assert [line.split()[1:3] for line in again.stderr.splitlines() if "skipped" not in line] == [
        ["worked-example", "scip"]
    ]
