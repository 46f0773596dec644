"""Scores are in the same units on every screen."""

import pytest

import cpsat_tt as tt
from tests.page.desk import Desk
from tests.samples import cohort, course, instance, lesson

ENDS = ["08:45", "09:45", "10:45", "11:45"]


@pytest.fixture
def desk(tmp_path):
    """Two cohorts, each with one day from 08:00 to 09:45."""
    cohorts = [cohort(["A", "B"], name=name) for name in "PQ"]
    data = instance(course("A", 1), course("B", 1), cohorts=cohorts, calendar={"ends": ENDS})
    return Desk(tmp_path, data, tt.Timetable([lesson("A", "Mon", 8, 1), lesson("B", "Mon", 9, 1)]))


def test_a_move_that_ends_the_day_an_hour_later_says_so(desk):
    changes = desk.ask("move", lesson=1, day=0, slot=2)["move"]["changes"]
    assert {"title": "Longest day", "change": 1, "unit": "h on average"} in changes


def test_trade_offs_are_in_the_units_of_the_scores(desk):
    objectives = ["smoothing", "flow"]
    tt.write(tt.pareto(desk.instance, objectives=objectives, workers=1), desk.workspace.begin_front(objectives, {}))
    shown = desk.ask("trade-offs")
    assert (shown["current"]["values"]["smoothing"], shown["units"]["smoothing"]) == (1.75, "h on average")
    assert shown["front"]["ideal"]["smoothing"] == shown["front"]["points"][0]["values"]["smoothing"] == 0.75
