"""Breaks, holes, long lunches, splits, starts and weeks."""

from datetime import date

import pytest
from attrs import evolve

import cpsat_tt as tt
from tests.checker.cases import around, assert_broken_alone, assert_costs, assert_valid, at, drawn
from tests.samples import cohort, course, instance, lesson

LUNCH = {"calendar": {"lunch": ["10:00", "11:00"]}}
MAY_USE_LUNCH = LUNCH | {"each": {"lunch_allowed": True}}
BY_X = {"each": {"teacher": "x"}}
MONDAYS_OF_THE_SECOND = [tt.Times(["Mon"], semesters=[2])]


def weeks(**by_course):
    return {"own": {name: {"weeks": own} for name, own in by_course.items()}}


# The rule, a valid week, one that breaks that rule alone, and the instance's keys.
CASES = {
    "in a break": ("break", "|.A", ".A", {"calendar": {"breaks": at(9, days=["Mon"])}}),
    "across a break": ("break", "..AAA", "AAA", {"calendar": {"breaks": at(9)}}),
    "in a long lunch": ("lunch", "AA", ".AA", LUNCH),
    "all of lunch and no more": ("lunch", "...AA", "..AA", MAY_USE_LUNCH),
    "across lunch": ("lunch", "AAAA", ".AAAA", MAY_USE_LUNCH),
    "another split": ("lesson_length", "A|AA|A", "AA|AA", {"days": 3, "each": {"lessons": [2, 1, 1]}}),
    "two of a split on a day": ("daily_hours", "AAA|A", "AAA.A", {"each": {"lessons": [3, 1]}}),
    "unless they fit its cap": ("daily_hours", "AA.A|A", "AA.A.A", {"each": {"lessons": [2, 1, 1], "max_daily": 3}}),
    "a length between two": ("lesson_length", "AAA|A.A", "AAA|AA", {"each": {"lengths": [1, 3]}}),
    "another start": ("starts", "..AA", ".AA", {"each": {"starts": at(8, 10)}}),
    "a room in a common week": ("room_clash", "AB", "A + B", weeks(A="odd", B=[2, 3])),
    "a teacher in a common week": ("conflict", "Ab", "A + b", BY_X | weeks(A="even")),
    "a cap in the fullest week": (
        "daily_cap",
        "AB|C",
        "AC|B",
        BY_X | weeks(A="odd", B="even", C=[5]) | {"teachers": [tt.Teacher("x", max_daily=1)]},
    ),
    "days in the fullest week": (
        "max_days",
        "AC|B",
        "AB|C",
        BY_X | weeks(A="odd", B="even", C=[5]) | {"teachers": [tt.Teacher("x", max_days=1)]},
    ),
    "away in one semester": (
        "unavailable",
        "A|B",
        "AB",
        BY_X | {"own": {"B": {"semesters": [1, 2]}}, "teachers": [tt.Teacher("x", MONDAYS_OF_THE_SECOND)]},
    ),
    "closed in one semester": (
        "unavailable",
        "A|B",
        "AB",
        {"own": {"B": {"semesters": [2]}}, "rooms": [tt.Room("big", 50, MONDAYS_OF_THE_SECOND)]},
    ),
}


@pytest.mark.parametrize(("rule", "valid", "broken", "keys"), CASES.values(), ids=CASES)
def test_each_rule_broken_alone(rule, valid, broken, keys):
    assert_broken_alone(rule, around(valid, **keys), drawn(valid), drawn(broken))


def test_a_wrong_split_is_told_the_right_one():
    report = tt.check(around("AAAA", each={"lessons": [3, 1]}), tt.Timetable(drawn("AAAA")))
    assert "A has lessons of 3 + 1 hours" in report.violations[0].message


def on_the_clock(slots, **keys):
    return evolve(instance(course("A")), calendar=tt.Calendar(["Mon"], slots, **keys))


@pytest.mark.parametrize(
    ("third", "keys", "spanned"),
    [
        ("10:30", {}, True),
        ("10:31", {}, False),
        ("10:31", {"longest_pause": None}, True),
        ("10:15", {"longest_pause": 10}, False),
        ("10:30", {"ends": ["09:00", "09:50", "11:30"]}, False),
        ("11:00", {"ends": ["09:00", "10:30", "12:00"]}, True),
    ],
)
def test_no_lesson_spans_a_hole(third, keys, spanned):
    problem = on_the_clock(["08:00", "09:00", third], **keys)
    if spanned:
        assert_valid(problem, [lesson("A", hour=9)])
    else:
        assert_broken_alone("lesson_length", problem, [lesson("A")], [lesson("A", hour=9)])


def test_an_instance_that_needs_a_lesson_across_a_hole_has_no_timetable():
    slots = ["09:00", "10:00", "11:00", "15:00", "16:00"]
    courses = course("X"), course("Y", unavailable=at(15, 16)), course("Z", 1, unavailable=at(9, 10, 11, 15))
    problem = evolve(instance(*courses, cohorts=[cohort("XYZ")]), calendar=tt.Calendar(["Mon"], slots))
    assert tt.solve(problem, deterministic=True).status == "infeasible"
    lenient = evolve(problem, calendar=evolve(problem.calendar, longest_pause=None))
    assert lesson("X", hour=11) in [evolve(x, rooms=["big"]) for x in tt.solve(lenient, deterministic=True).timetable]


@pytest.mark.parametrize("own", [weeks(A="odd", B="even"), weeks(A=[1, 4], B=[2, 3]), weeks(A="even", B=[13])])
def test_courses_with_no_week_in_common_share_teacher_cohort_and_room(own):
    assert_valid(around("A + B", cohorts=[cohort("AB")], **BY_X, **own), drawn("A + B"))


def term(first, last):
    return {"terms": [tt.TermDates(1, date(2027, 3, first), date(2027, 3, last))]}


# 1 March 2027 is a Monday.
@pytest.mark.parametrize(
    ("calendar", "share"),
    [({}, 7 / 14), ({"weeks": 5}, 3 / 5), (term(7, 22), 2 / 3), (term(1, 14), 1 / 2), (term(1, 5), 1)],
)
def test_an_objective_is_its_mean_over_the_weeks(calendar, share):
    own = {"B": {"weeks": "odd", "avoid": [tt.Avoid(["Mon"], weight=3)]}}
    assert_costs(
        around("A..BB|.B", cohorts=[cohort("AB")], calendar=calendar, own=own),
        drawn("A..BB|.B"),
        flow=20 + 20 * share,
        smoothing=1 + 4 * share,
        windows=2 * share,
        preferences=6 * share,
    )


def test_an_overlap_costs_in_the_weeks_that_have_both_courses():
    problem = around("AA + bb", cohorts=[cohort("A", "B")], **weeks(A="odd", B=[1, 2, 3]))
    assert_costs(problem, drawn("AA + bb"), conflicts=2 * 2 / 14)


def test_a_break_is_no_window():
    problem = around("A..B", cohorts=[cohort("AB")], calendar={"breaks": at(9)})
    assert_costs(problem, drawn("A..B"), windows=1, smoothing=4)


def test_a_time_can_be_avoided_in_one_semester():
    each = {"semesters": [1, 2], "avoid": [tt.Avoid(["Mon"], weight=0.000001, semesters=[2, 3])]}
    assert_costs(around("AA", each=each), drawn("AA"), preferences=0.000002)


def test_a_preferred_start_costs_once_for_each_lesson_that_starts_elsewhere():
    each = {"preferred_starts": [tt.PreferredStarts(at(8, 10), 3), tt.PreferredStarts([tt.Times(["Tue"])])]}
    assert_costs(around(".AAA|AA", each=each), drawn(".AAA|AA"), preferences=3 + 1)
