import pytest
from hypothesis import given, settings

import cpsat_tt as tt
from cpsat_tt.analysis.explanation.way_out import nearest
from cpsat_tt.checker.counting import causes
from cpsat_tt.problem.domains import Domains
from cpsat_tt.problem.problem import Problem
from cpsat_tt.search.clock import Clock
from cpsat_tt.search.settings import Settings
from tests import strategies
from tests.samples import cohort, course, instance

ONLY_TUESDAY = [tt.Times(days=["Mon"])]
CASES = {
    "A has 51 students in one room, but the largest room seats 50": instance(course("A", students=51)),
    "A needs a room, but there are none": instance(course("A"), rooms=[]),
    "A teaches 2 channels at once, but has 1 room for them": instance(course("A", channels=[tt.Channel(30, [])] * 2)),
    "A needs 5 hours a week, which lessons of 3 to 4 hours cannot add up to": instance(course("A", 5, 3, 4)),
    "A needs 3 hours a week in lessons of at least 2 hours, which cannot add up with at most 2 hours a day": instance(
        course("A", 3, 2, 3, max_daily=2)
    ),
    "A needs 4 hours a week, at most 2 hours a day, but only 2 hours can fit into the slots open to it, "
    "on Tue": instance(course("A", 4, 2, unavailable=ONLY_TUESDAY)),
    "teacher x must be at A and B, 5 hours a week, but they have only 4 open slots": instance(
        course("A", 3, teacher="x", unavailable=ONLY_TUESDAY),
        course("B", teacher="x", unavailable=ONLY_TUESDAY),
        course("C", teacher="x"),
    ),
    "P year 1 must be at A, B and C, 9 hours a week, but they have only 8 open slots": instance(
        *(course(name, 3) for name in "ABC"), cohorts=[cohort("ABC")]
    ),
    "teacher x has 4 hours a week, but only 3 hours can fit into 1 day of at most 3 hours": instance(
        course("A", 4, 2, teacher="x"), teachers=[tt.Teacher("x", max_daily=3, max_days=1)]
    ),
    "the pins break a rule. A and B: room big is used twice on Mon at 09:00": instance(
        course("A", pinned=[tt.Pin("Mon", "08:00", 2, ["big"])]),
        course("B", pinned=[tt.Pin("Mon", "09:00", 2, ["big"])]),
    ),
    "in semester 1, 9 hours a week can be taught only in big, with 8 open slots for them": instance(
        *(course(name, 3, students=30) for name in "ABC")
    ),
    "in semester 1, 18 hours a week, counting each channel, can be taught only in big and small, "
    "with 16 open slots for them": instance(*(course(name, 3, channels=[tt.Channel(5, [])] * 2) for name in "ABC")),
}


@pytest.mark.parametrize(("sentence", "problem"), CASES.items())
def test_counting_gives_the_cause_without_any_search(sentence, problem):
    result = tt.solve(problem, time_limit=0)
    assert result.status == "infeasible"
    assert [requirement.message for requirement in result.conflict.requirements] == [sentence]


@settings(max_examples=200)
@given(strategies.planted())
def test_counting_never_blames_a_feasible_instance(case):
    assert causes(Domains(Problem(case[0]))) == []


@pytest.mark.parametrize(
    ("problem", "least"),
    [
        (instance(course("A", 4, 1, students=51), course("B", 4, 2, unavailable=ONLY_TUESDAY)), 4 + 2),
        (instance(*(course(name, 4, 1, max_daily=4) for name in "ABC"), cohorts=[cohort("ABC")]), 4),
        (instance(course("A", 6, 1, 3, teacher="x"), teachers=[tt.Teacher("x", max_daily=1)]), 4),
        (instance(*(course(name, 1, channels=[tt.Channel(5, [])] * 2) for name in "ABCDEFGHIJK")), 3),
    ],
    ids=["courses alone", "a cohort", "a cap", "two rooms at once"],
)
def test_counting_bounds_the_way_out_before_any_search(problem, least):
    domains, clock = Domains(Problem(problem)), Clock(Settings(0, 1), None)
    assert nearest(domains, clock, lambda: None, domains.problem.empty, causes(domains)).bound == least
    assert tt.explain(problem, workers=1).way_out.unplaced_hours == tt.Score(least, least)
