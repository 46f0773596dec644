"""Neither engine keeps the other from working."""

import time

import cpsat_tt as tt
from cpsat_tt.problem.domains import Domains
from cpsat_tt.problem.problem import Problem
from cpsat_tt.search.clock import Clock
from cpsat_tt.search.local_jobs import RepairJob
from cpsat_tt.search.settings import Settings
from cpsat_tt.search.stages import Search
from tests.samples import INSTANCES


def test_repairs_that_end_at_once_leave_cp_sat_its_turn(monkeypatch):
    monkeypatch.setattr(RepairJob, "_search", lambda *_: None)
    problem = Problem(tt.read(INSTANCES / "room-trap.json"))
    with Search(Domains(problem), Clock(Settings(10, 1), None), tick=lambda: time.sleep(0.002)) as search:
        assert search.first_timetable(problem.empty, 10).impossible
