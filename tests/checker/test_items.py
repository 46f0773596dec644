"""Every score opens into its items, and every violation says who asked for what, and which lessons break it."""

from collections import Counter
from datetime import date

import pytest
from hypothesis import given, settings

import cpsat_tt as tt
from cpsat_tt.checker.items import costs, items
from cpsat_tt.problem.objectives import OBJECTIVES
from cpsat_tt.problem.problem import Problem
from cpsat_tt.problem.terms import DayTerm, Objective, Reading, for_each_audience
from tests import strategies
from tests.checker.cases import around, at, drawn
from tests.samples import EXAMPLE, EXAMPLE_TIMETABLE, cohort, course, instance, lesson


def listed(case, lessons, objective="preferences"):
    report = tt.check(case, tt.Timetable(lessons), objectives=[objective])
    return [(item.message, item.value) for item in report.items[objective]]


@settings(max_examples=100)
@given(strategies.planted() | strategies.disturbed(), strategies.randoms)
def test_the_items_of_every_objective_add_up_to_it_exactly(case, rng):
    data, timetable = case
    previous = strategies.previous_timetable(rng, data, timetable.lessons[1:])
    report = tt.check(data, timetable, objectives=list(OBJECTIVES), previous=previous)
    problem = Problem(data)
    bookings = set(map(problem.booking, timetable))
    for name, score in report.objectives.items():
        sums = Counter()
        for item in report.items[name]:
            assert item.value > 0
            assert item.message
            assert "{" not in item.message
            assert set(map(problem.booking, item.lessons)) <= bookings
            sums[item.subject, item.semester] += item.value
        parts = {(part.subject, part.semester): part.value for part in report.breakdown[name] if part.value}
        assert sums == pytest.approx(parts), name
        if name != "changes":
            assert float(sum(cost.value for cost in costs(problem, problem.plan(timetable), name))) == score.value
    assert all(item.requirement for item in report.items["preferences"])
    assert all(set(map(problem.booking, violation.lessons)) <= bookings for violation in report.violations)


def test_the_items_of_the_worked_example():
    example = tt.read(EXAMPLE)
    report = tt.check(example, tt.read_timetable(EXAMPLE_TIMETABLE, example))
    assert [(item.message, item.value) for item in report.items["flow"]] == [
        ("Engineering year 1 comes in on Monday, from 10:00 to 16:00", 1000),
        ("Engineering year 1 comes in on Tuesday, from 09:00 to 12:00", 1000),
    ]
    [overlap] = report.items["conflicts"]
    assert (overlap.subject, overlap.value, overlap.semester) == ("Engineering year 1", 1, 1)
    assert {each.course for each in overlap.lessons} == {"Physics", "Drawing"}


def test_each_kind_of_wish_says_who_wanted_what():
    wishes = {
        "preferred_rooms": [tt.PreferredRooms(["small"], 4)],
        "preferred_starts": [tt.PreferredStarts(at(10), 3)],
        "teacher": "Ada",
    }
    case = around(
        "A|B",
        own={"A": wishes},
        teachers=[tt.Teacher("Ada", avoid=[tt.Avoid(["Mon"], weight=5)]), tt.Teacher("tB")],
        cohorts=[cohort("AB")],
        links=[tt.Link("same_day", ["A", "B"], weight=2)],
        limits=[tt.Limit("max_days", 2, cohorts="all"), tt.Limit("max_days", 1, cohorts="all", weight=1)],
    )
    found = tt.check(case, tt.Timetable(drawn("A|B"))).items["preferences"]
    assert [item.message for item in found] == [
        "Ada would rather not teach on Monday, but A is on Monday at 08:00",
        "A should preferably be in small, but it is in big on Monday at 08:00",
        "A should preferably start at 10:00, but it is on Monday at 08:00",
        "A on Monday at 08:00 and B on Tuesday at 08:00 are not on the same day",
        "P year 1 has lessons on 2 days, more than the limit of 1",
    ]
    assert [(x.value, x.requirement.rule, x.requirement.kind, x.requirement.entry) for x in found] == [
        (5, "avoid", "teacher", None),
        (4, "preferred_rooms", "course", None),
        (3, "preferred_starts", "course", None),
        (2, "same_day", "course", 0),
        (1, "max_days", "cohort", 1),
    ]


def test_what_is_so_in_every_week_is_one_item_and_the_rest_names_its_weeks():
    limits = [tt.Limit("min_hours_daily", 2, cohorts="all", weight=10)]
    case = around("A|BC", own={"C": {"weeks": "odd"}}, cohorts=[cohort("ABC")], limits=limits, calendar={"weeks": 14})
    assert listed(case, drawn("A|BC")) == [
        ("P year 1 comes in for only 1 hour on Monday, less than the minimum of 2 hours", 10),
        ("P year 1 comes in for only 1 hour on Tuesday, less than the minimum of 2 hours, in even weeks", 5),
    ]


def test_hours_lost_to_a_holiday():
    dates = {"terms": [tt.TermDates(1, date(2027, 3, 1), date(2027, 3, 19))], "holidays": [date(2027, 3, 8)]}
    found = listed(instance(course("A"), calendar=dates), [lesson("A")], "lost_meetings")
    assert found == [("Holidays take meetings from A on Monday at 08:00", 2)]


def test_a_new_objective_has_an_item_for_each_day_with_no_more_work(monkeypatch):
    monkeypatch.setattr(DayTerm, "__init_subclass__", classmethod(lambda _: None))  # or the kernel would want it

    class DaysIn(DayTerm):
        on_day = staticmethod(lambda _: 1)

    shares = for_each_audience(DaysIn, lambda who: who.compulsory)
    monkeypatch.setitem(OBJECTIVES, "days_in", Objective("", Reading("Days in", "day"), shares))
    problem = Problem(around("AB|A", cohorts=[cohort("AB")]))
    assert [(x.message, len(x.lessons)) for x in items(problem, problem.plan(drawn("AB|A")), "days_in")] == [
        ("Days in: P year 1, on Monday", 2),
        ("Days in: P year 1, on Tuesday", 1),
    ]


@pytest.mark.parametrize(
    ("whom", "message"),
    [
        ({"cohorts": "all"}, "P year 1 has no lunch break on Monday: it is taught at both 12:00 and 13:00"),
        ({"teachers": "all"}, "Ada has no lunch break on Monday: they teach at both 12:00 and 13:00"),
    ],
)
def test_a_broken_limit_in_plain_words(whom, message):
    limits = [tt.Limit("free", 1, times=at(12, 13), **whom)]
    case = around("C...AB", each={"teacher": "Ada"}, cohorts=[cohort("ABC")], limits=limits)
    [violation] = tt.check(case, tt.Timetable(drawn("C...AB"))).violations
    assert violation.message == message
    assert [each.course for each in violation.lessons] == ["A", "B"]
    assert message.startswith(violation.requirement.subject)
    assert violation.requirement.entry == 0


def test_an_explanation_about_one_room_has_that_room_as_its_subject():
    confined = {"rooms": ["small"], "students": 5, "starts": at(8, days=["Mon"])}
    case = instance(course("A", **confined), course("B", **confined))
    requirements = tt.explain(case, time_limit=5, workers=1).conflict.requirements
    assert [(x.subject, x.kind) for x in requirements if x.rule == "room_clash"] == [("small", "room")]
