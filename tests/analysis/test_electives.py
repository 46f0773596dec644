"""Cohorts that choose their courses: the default order, electives that count, and what measures nothing."""

import warnings

import pytest
from attrs import evolve

import cpsat_tt as tt
from tests.samples import cohort, course, instance, lesson

CHOOSING = instance(*map(course, "ABC"), cohorts=[cohort("", "ABC")], slots=6)
SITES = [tt.Room("big", 50, site="north"), tt.Room("small", 50, site="south"), tt.Room("hall", 50, site="north")]
IN_A_ROW = [lesson("A"), lesson("B", hour=10, rooms=["small"]), lesson("C", hour=12)]


def counting(sample):
    return evolve(sample, cohorts=[evolve(each, electives_count=True) for each in sample.cohorts])


def with_calendar(sample, **keys):
    return evolve(sample, calendar=evolve(sample.calendar, **keys))


def said(function, *arguments, **options):
    with warnings.catch_warnings(record=True, action="always", category=tt.InputWarning) as caught:
        return function(*arguments, **options), [str(w.message) for w in caught if w.category is tt.InputWarning]


def broken(sample, lessons):
    report, doubts = said(tt.check, sample, tt.Timetable(lessons))
    return sorted(violation.rule for violation in report.violations), doubts


@pytest.mark.parametrize("congestion", [None, {"Mon": [2] * 7, "Tue": [2] * 7}])
def test_with_no_traffic_electives_are_kept_apart(congestion):
    result, doubts = said(tt.solve, with_calendar(CHOOSING, congestion=congestion), workers=1)
    assert (result.status, result.objectives["elective_overlaps"], doubts) == ("optimal", tt.Score(0, 0), [])


def test_with_traffic_their_overlaps_are_reported_with_a_warning():
    sample = with_calendar(CHOOSING, congestion={"Mon": [1] * 7, "Tue": [2] * 7})
    result, [doubt] = said(tt.solve, sample, workers=1)
    assert result.objectives["elective_overlaps"] == tt.Score(2)
    assert tt.check(sample, result.timetable).objectives["elective_overlaps"] == tt.Score(2)
    assert doubt.startswith("objectives: electives overlap for 2 hours a week")
    assert said(tt.solve, sample, objectives=["smoothing"], workers=1)[1] == []


@pytest.mark.parametrize(
    ("sample", "rules"),
    [
        (evolve(CHOOSING, limits=[tt.Limit("max_hours_daily", 4, cohorts="all")]), ["max_hours_daily"]),
        (evolve(CHOOSING, limits=[tt.Limit("free", 1, cohorts=["P"])]), ["free"]),
        (evolve(CHOOSING, cohorts=[cohort("", "ABC", max_daily=4)]), ["daily_cap"]),
        (with_calendar(CHOOSING, travel=[tt.Travel(["north", "south"], 1)]), ["travel_time"] * 2),
    ],
)
def test_limits_and_travel_times_see_electives_that_count_and_else_get_a_warning(sample, rules):
    sample = evolve(sample, rooms=SITES)
    found, [doubt] = broken(sample, IN_A_ROW)
    assert found == []
    assert "measure nothing of P year 1" in doubt
    assert broken(counting(sample), IN_A_ROW) == (rules, [])
    assert broken(counting(sample), tt.solve(counting(sample), workers=1).timetable.lessons) == ([], [])


def test_electives_that_count_may_overlap_and_a_slot_counts_once():
    sample = counting(evolve(CHOOSING, rooms=SITES, cohorts=[cohort("", "ABC", max_daily=4)]))
    sample = with_calendar(sample, travel=[tt.Travel(["north", "south"], 1)])
    together = [lesson("A"), lesson("B", rooms=["small"])]
    assert broken(sample, [*together, lesson("C", hour=11)]) == ([], [])
    assert broken(sample, [*together, lesson("C", hour=10)]) == (["travel_time"], [])


def test_an_explanation_names_a_limit_on_electives():
    sample = counting(evolve(CHOOSING, cohorts=[cohort("", "ABC", max_daily=1)]))
    assert "P year 1 has at most 1 hour a day" in [x.message for x in tt.solve(sample, workers=1).conflict.requirements]


def test_idle_hours_see_them():
    apart = tt.Timetable([lesson("A"), lesson("B", hour=12), lesson("C", "Tue")])
    values = [tt.check(x, apart, objectives=["windows"]).objectives["windows"] for x in (CHOOSING, counting(CHOOSING))]
    assert values == [tt.Score(0), tt.Score(2)]
    [doubt] = said(tt.solve, CHOOSING, objectives=["windows"], workers=1)[1]
    assert "windows measures nothing of P year 1" in doubt
    assert said(tt.solve, counting(CHOOSING), objectives=["windows"], workers=1)[1] == []


def test_a_limit_on_lessons_says_that_it_does_not():
    sample = counting(evolve(CHOOSING, limits=[tt.Limit("max_lessons_daily", 1, cohorts="all")]))
    assert broken(sample, IN_A_ROW) == (
        [],
        ["limits: electives do not count in max_lessons_daily, since they may overlap"],
    )


def test_any_limit_or_objective_that_measures_nothing_gets_a_warning():
    limits = [tt.Limit("max_days", 1, teachers=[name], tag="lab") for name in ("tA", "tB")]
    sample = instance(course("A", tags=["lab"]), course("B"), limits=limits)
    _, doubts = said(tt.solve, sample, objectives=["conflicts", "min_days", "room_stability"], workers=1)
    assert doubts == [
        "limits: nothing is measured by number 2 (max_days): nobody who is named has a lesson that counts",
        "objectives: nothing is measured by min_days, so any timetable has 0",
    ]
