import pytest
from attrs import evolve
from hypothesis import given, settings

import cpsat_tt as tt
from tests import oracle, strategies
from tests.checker.cases import assert_broken_alone
from tests.samples import cohort, course, errors_of, instance, lesson

MONDAY = [tt.Times(days=["Mon"])]
LUNCH = {"calendar": {"lunch": "09:00"}}
A_ON_TUESDAY, A_ON_MONDAY = [lesson("A", "Tue")], [lesson("A")]
APART = [lesson("A"), lesson("B", "Tue", rooms=["small"])]
TOGETHER = [lesson("A"), lesson("B", hour=9, rooms=["small"])]
TWO_CHANNELS = [tt.Channel(10, ["x"]), tt.Channel(10, ["y", "z"])]
ON_TWO_SITES = {
    "rooms": [tt.Room("big", 50, site="north", features=["beamer"]), tt.Room("small", 20, site="south")],
    "calendar": {"travel": [tt.Travel(["north", "south"], 1)]},
    "slots": 5,
}
IN_SMALL = [lesson("A", rooms=["small"])]
WITH_A_GAP, BACK_TO_BACK = ([lesson("A"), lesson("B", hour=hour, rooms=["small"])] for hour in (11, 10))
BY_X = course("A", teacher="x"), course("B", teacher="x")

# The rule, an instance, a valid timetable, and one that breaks that rule alone.
CASES = {
    "no room": ("one_room", instance(course("A")), A_ON_MONDAY, [lesson("A", rooms=[])]),
    "room taken": (
        "room_clash",
        instance(course("A"), course("B")),
        TOGETHER,
        [lesson("A"), lesson("B", hour=9)],
    ),
    "annual room": (
        "room_clash",
        instance(course("A", semesters=[1, 2]), course("B", semesters=[1, 2])),
        TOGETHER,
        [lesson("A"), lesson("B")],
    ),
    "channels in one room": (
        "room_clash",
        instance(course("A", channels=TWO_CHANNELS)),
        [lesson("A", rooms=["big", "small"])],
        [lesson("A", rooms=["big", "big"])],
    ),
    "too small": (
        "capacity",
        instance(course("A", students=21)),
        A_ON_MONDAY,
        [lesson("A", rooms=["small"])],
    ),
    "unsuitable": (
        "unsuitable_room",
        instance(course("A", unsuitable_rooms=["small"])),
        A_ON_MONDAY,
        [lesson("A", rooms=["small"])],
    ),
    "course away": ("unavailable", instance(course("A", unavailable=MONDAY)), A_ON_TUESDAY, A_ON_MONDAY),
    "co-teacher away": (
        "unavailable",
        instance(
            course("A", channels=[tt.Channel(9, ["x", "y"])]),
            teachers=[tt.Teacher("x"), tt.Teacher("y", MONDAY)],
        ),
        A_ON_TUESDAY,
        A_ON_MONDAY,
    ),
    "room closed": (
        "unavailable",
        instance(course("A"), rooms=[tt.Room("big", 50, MONDAY)]),
        A_ON_TUESDAY,
        A_ON_MONDAY,
    ),
    "lunch forbidden": ("lunch", instance(course("A"), **LUNCH), [lesson("A", hour=10)], A_ON_MONDAY),
    "lunch inside": (
        "lunch",
        instance(course("A", 3, lunch_allowed=True), **LUNCH),
        [lesson("A", hour=9, length=3)],
        [lesson("A", length=3)],
    ),
    "lunch alone": (
        "lunch",
        instance(course("A", 1, lunch_allowed=True), **LUNCH),
        [lesson("A", length=1)],
        [lesson("A", hour=9, length=1)],
    ),
    "reserve": (
        "reserve_day",
        instance(course("A"), calendar={"reserve_days": ["Tue"]}),
        A_ON_MONDAY,
        A_ON_TUESDAY,
    ),
    "too few hours": ("weekly_hours", instance(course("A")), A_ON_MONDAY, []),
    "too many hours": ("weekly_hours", instance(course("A")), A_ON_MONDAY, A_ON_MONDAY + A_ON_TUESDAY),
    "long day": (
        "daily_hours",
        instance(course("A", 4, 2), slots=5),
        A_ON_MONDAY + A_ON_TUESDAY,
        [lesson("A"), lesson("A", hour=11)],
    ),
    "short lesson": (
        "lesson_length",
        instance(course("A", 4, 2, 3)),
        A_ON_MONDAY + A_ON_TUESDAY,
        [lesson("A", length=3), lesson("A", "Tue", length=1)],
    ),
    "touching": (
        "lesson_length",
        instance(course("A", 4, 2, 4), slots=5),
        [lesson("A"), lesson("A", hour=11)],
        [lesson("A"), lesson("A", hour=10)],
    ),
    "past the day's end": (
        "lesson_length",
        instance(course("A")),
        [lesson("A", hour=10)],
        [lesson("A", hour=11)],
    ),
    "one teacher": (
        "conflict",
        instance(course("A", teacher="x"), course("B", teacher="x")),
        APART,
        TOGETHER,
    ),
    "not its room": ("permitted_room", instance(course("A", rooms=["big"])), A_ON_MONDAY, IN_SMALL),
    "no beamer": ("room_features", instance(course("A", needs=["beamer"]), **ON_TWO_SITES), A_ON_MONDAY, IN_SMALL),
    "pin moved": ("pinned", instance(course("A", pinned=[tt.Pin("Mon", "08:00", 2)])), IN_SMALL, A_ON_TUESDAY),
    "pinned room": (
        "pinned",
        instance(course("A", pinned=[tt.Pin("Mon", "08:00", 2, ["big"])])),
        A_ON_MONDAY,
        IN_SMALL,
    ),
    "teacher's day": ("daily_cap", instance(*BY_X, teachers=[tt.Teacher("x", max_daily=3)]), APART, BACK_TO_BACK),
    "cohort's day": (
        "daily_cap",
        instance(course("A"), course("B"), cohorts=[cohort("AB", max_daily=3)]),
        APART,
        BACK_TO_BACK,
    ),
    "teacher's week": ("max_days", instance(*BY_X, teachers=[tt.Teacher("x", max_days=1)]), BACK_TO_BACK, APART),
    "teacher travels": ("travel_time", instance(*BY_X, **ON_TWO_SITES), WITH_A_GAP, BACK_TO_BACK),
    "cohort travels": (
        "travel_time",
        instance(course("A"), course("B"), cohorts=[cohort("AB")], **ON_TWO_SITES),
        WITH_A_GAP,
        BACK_TO_BACK,
    ),
    "one cohort": ("conflict", instance(course("A"), course("B"), cohorts=[cohort("AB")]), APART, TOGETHER),
}


@pytest.mark.parametrize(("rule", "problem", "valid", "broken"), CASES.values(), ids=CASES)
def test_each_rule_broken_alone(rule, problem, valid, broken):
    assert_broken_alone(rule, problem, valid, broken)


def test_a_pin_without_its_lesson_says_what_it_asks_for():
    report = tt.check(instance(course("A", pinned=[tt.Pin("Mon", "08:00", 2)])), tt.Timetable(A_ON_TUESDAY))
    assert [violation.message for violation in report.violations] == [
        "A: a pin asks for a lesson of 2 hours, but there is none on Mon at 08:00"
    ]


def test_a_violation_names_courses_time_and_room():
    report = tt.check(instance(course("A"), course("B")), tt.Timetable([lesson("A"), lesson("B", hour=9)]))
    message = "A and B: room big is used twice on Mon at 09:00"
    assert report.violations == (tt.Violation("room_clash", message, ["A", "B"], "Mon", "09:00", "big"),)


def test_semesters_share_teachers_and_rooms_freely():
    problem = instance(course("A", teacher="x"), course("B", teacher="x", semesters=[2]), cohorts=[cohort("AB")])
    assert tt.check(problem, tt.Timetable([lesson("A"), lesson("B")])).valid


def test_unknown_names_are_bad_input():
    odd = evolve(lesson("Algebr", "Mo", rooms=["bug"]), start="8:00")
    errors = errors_of(tt.check, instance(course("Algebra")), tt.Timetable([odd]))
    assert errors == {
        "lessons[0].course": "unknown course 'Algebr'; did you mean 'Algebra'?",
        "lessons[0].day": "unknown day 'Mo'; did you mean 'Mon'?",
        "lessons[0].start": "unknown slot '8:00'; did you mean '08:00'?",
        "lessons[0].rooms[0]": "unknown room 'bug'; did you mean 'big'?",
    }


@settings(max_examples=250)
@given(strategies.disturbed())
def test_the_checker_accepts_what_the_statement_does(case):
    assert tt.check(*case).valid == oracle.is_valid(*case)
