"""What is too large is refused or given up. How soon is for the benchmarks to show."""

import json
import subprocess
import sys

import pytest
from attrs import evolve

import cpsat_tt as tt
from cpsat_tt.parameters import Parameters, in_force
from tests.samples import DEPARTMENT, EXAMPLE, course, errors_of, instance

MANY = [course(f"C{number}", 1) for number in range(500)]


def test_a_link_of_too_many_pairs_opens_and_is_checked_but_not_solved(tmp_path):
    linked = instance(*MANY, links=[tt.Link("min_days_apart", [each.id for each in MANY], n=1, weight=1)])
    tt.write(linked, tmp_path / "in.json")
    assert not tt.check(tt.read(tmp_path / "in.json"), tt.Timetable([])).valid
    for function in tt.solve, tt.explain:
        assert "124,750 pairs of courses; to solve, the limit is 100,000" in errors_of(function, linked)["links"]


def test_limits_on_too_many_people_open_but_are_not_worked_on(tmp_path):
    limits = [tt.Limit("max_gaps_daily", n, teachers="all", weight=1) for n in range(201)]
    tt.write(instance(*MANY, limits=limits), tmp_path / "in.json")
    assert "100,500 teachers, cohorts and groups" in errors_of(tt.solve, tt.read(tmp_path / "in.json"))["limits"]


def test_a_file_of_millions_of_objects_is_refused_before_it_is_parsed(tmp_path):
    (tmp_path / "in.json").write_text('{"rooms": [' + "{}," * 3_000_000)
    (message,) = errors_of(tt.read, tmp_path / "in.json").values()
    assert message == "has 3,000,002 objects and lists; the limit is 3,000,000"


def test_where_every_model_is_too_large_the_local_search_and_the_floors_remain():
    department = evolve(tt.read(DEPARTMENT), objectives=["flow"])
    with in_force(Parameters(largest_model=0)):
        result = tt.solve(department, time_limit=0.5, deterministic=True)
    assert result.status == "feasible"
    assert 0 < result.objectives["flow"].bound < result.objectives["flow"].value < result.history[0].value


@pytest.mark.parametrize("module", ["cpsat_tt.cli", "attrs", "cpsat_tt.search.stages"])
def test_ctrl_c_during_an_import_prints_no_traceback(module):
    program = f"""
import sys
class Interrupting:
    def find_spec(self, name, *_):
        if name == {module!r}:
            raise KeyboardInterrupt
sys.meta_path.insert(0, Interrupting())
from cpsat_tt.__main__ import run
run()
"""
    done = subprocess.run(
        [sys.executable, "-c", program, "solve", EXAMPLE], capture_output=True, text=True, check=False
    )
    assert (done.returncode, json.loads(done.stdout)["status"]) == (3, "unknown")
    assert "Traceback" not in done.stderr
