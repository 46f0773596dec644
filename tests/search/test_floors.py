"""The floors that need no solver: never above any timetable, and exact where counting says it all."""

from datetime import date

import pytest
from hypothesis import given, settings

import cpsat_tt as tt
from cpsat_tt.problem.domains import Domains
from cpsat_tt.problem.goals import Goal
from cpsat_tt.problem.objectives import OBJECTIVES
from cpsat_tt.problem.problem import Problem
from tests import oracle, strategies
from tests.samples import INSTANCES, cohort, course, instance, lesson


def assert_floors_hold(problem, timetables):
    domains, plans = Domains(problem), [problem.plan(timetable) for timetable in timetables]
    for term in {term for name in OBJECTIVES for term in Goal.of(problem, name).weights}:
        assert 0 <= term.floor(domains) <= min(term.value(problem, plan) for plan in plans) <= term.ceiling(problem)


@settings(max_examples=settings.default.max_examples * 3)
@given(strategies.tiny(), strategies.randoms)
def test_no_timetable_is_below_a_floor(instance, rng):
    if everything := oracle.timetables(instance):
        problem = Problem(instance, strategies.previous_timetable(rng, instance))
        assert_floors_hold(problem, everything)


@settings(max_examples=settings.default.max_examples * 3)
@given(strategies.planted())
def test_no_planted_timetable_is_below_a_floor(case):
    assert_floors_hold(Problem(*case), [case[1]])


def floor(instance, name, previous=None):
    problem = Problem(instance, previous)
    goal, domains = Goal.of(problem, name), Domains(problem)
    return goal.shown(sum(weight * term.floor(domains) for term, weight in goal.weights.items()))


def test_the_floor_of_flow_is_near_a_departments_optimum():
    assert 0.95 * 54_560 < floor(tt.read(INSTANCES / "department-1.json"), "flow") <= 54_560


MON, TUE = tt.Times(days=["Mon"]), tt.Times(days=["Tue"])
SITES = [tt.Room("big", 50, site="N"), tt.Room("small", 20, site="S")]


def pinned(name, *pins, **more):
    return course(
        name, len(pins), 1, pinned=[tt.Pin(day, f"{hour:02}:00", 1, [room]) for day, hour, room in pins], **more
    )


TUESDAY_OFF = {"terms": [tt.TermDates(1, date(2027, 3, 1), date(2027, 3, 12))], "holidays": [date(2027, 3, 9)]}
CASES = {
    "flow": (instance(course("A", 6, 3), cohorts=[cohort("A")]), 40),
    "conflicts": (instance(course("A", 6, 3), course("B", 4, 2), cohorts=[cohort("A", "B")]), 2),
    "elective_overlaps": (instance(course("A", 6, 3), course("B", 6, 3), cohorts=[cohort("", "AB")]), 4),
    "smoothing": (instance(course("A", 4, 2), course("B", 1), cohorts=[cohort("AB")]), 3),
    "load": (instance(course("A", 2, unavailable=[TUE]), course("B", 1, unavailable=[TUE]), cohorts=[cohort("AB")]), 3),
    "preferences": (instance(course("A", 6, 3, avoid=[tt.Avoid(days=["Mon"])])), 2),
    "capacity": (instance(course("A", 2, students=53), soft_rules=["capacity"]), 6),
    "min_days": (instance(course("A", 2, 1, max_daily=2, min_days=2, unavailable=[TUE])), 1),
    "isolated": (instance(course("A", 2, 1, max_daily=1), cohorts=[cohort("A")]), 2),
    "windows": (
        instance(pinned("A", ("Mon", 8, "big")), pinned("B", ("Mon", 11, "big")), cohorts=[cohort("AB")]),
        2,
    ),
    "student_load": (instance(course("A", 2), cohorts=[cohort("A", daily_load=tt.DailyLoad(3, 4))]), 1),
    "room_stability": (instance(pinned("A", ("Mon", 8, "big"), ("Tue", 8, "small"))), 1),
    "double_lectures": (
        instance(
            pinned(
                "A",
                ("Mon", 8, "big"),
                ("Mon", 11, "big"),
                max_daily=2,
                double_lectures=True,
                unavailable=[tt.Times(slots=["09:00", "10:00"])],
            )
        ),
        2,
    ),
    "unsuitable_room": (
        instance(course("A", students=30, unsuitable_rooms=["big"]), soft_rules=["unsuitable_room"]),
        2,
    ),
    "travel": (
        instance(pinned("A", ("Mon", 8, "big")), pinned("B", ("Mon", 9, "small")), cohorts=[cohort("AB")], rooms=SITES),
        1,
    ),
    "student_conflicts": (
        instance(course("A", 6, 3), course("B", 4, 2), students=[tt.Student("s", ["A", "B"], count=7)]),
        7,
    ),
    "lost_meetings": (instance(course("A", unavailable=[MON]), calendar=TUESDAY_OFF), 2),
    "changes": (instance(course("A", unavailable=[MON])), 2),
}


@pytest.mark.parametrize("name", OBJECTIVES)
def test_each_objective_has_a_floor_before_any_search(name):
    (sample, least), previous = CASES[name], tt.Timetable([lesson("A")]) if name == "changes" else None
    assert floor(sample, name, previous) == least
    assert tt.solve(sample, objectives=[name], previous=previous, deterministic=True).history[0].bound == least
