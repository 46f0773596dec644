"""Figures in plain words."""

from datetime import date

import pytest
from attrs import evolve

import cpsat_tt as tt
from cpsat_tt.data.outcomes import Change
from cpsat_tt.problem.objectives import OBJECTIVES
from cpsat_tt.problem.problem import Problem
from cpsat_tt.views.scores import TITLES, in_units
from cpsat_tt.views.words import change_lines, way_out_words
from tests.samples import cohort, course, instance, lesson


@pytest.mark.parametrize(
    ("hours", "rules", "words"),
    [
        ((1202, 1), ["weekly_hours"], "not a proved least: of those hours, only 1 is proved to be needed"),
        ((3, 0), ["weekly_hours"], "not a proved least: of those hours, none may be needed"),
        ((5, 5), ["weekly_hours"], "leaving out 5 hours, and no fewer will do."),
        ((5, 5), ["weekly_hours", "pinned"], "no fewer will do unless a pin is moved."),
        ((0, 0), ["pinned", "pinned"], "giving up 2 pins. Giving up other pins, or fewer, may do as well."),
        ((0, 0), ["max_days"], "Breaking other rules, or fewer, may do as well."),
    ],
)
def test_a_way_out_claims_only_what_is_proved(hours, rules, words):
    way_out = tt.WayOut(False, tt.Score(*hours), [tt.Requirement(rule, "A", "") for rule in rules], [])
    assert words in way_out_words(way_out, Problem(instance(course("A", 1))))


@pytest.mark.parametrize(
    ("ends", "objective", "expected"),
    [
        (None, "smoothing", (3, "h on average")),
        (["08:30", "09:30", "10:30", "11:30"], "smoothing", (2.5, "h on average")),  # as from 08:00 to 10:30
        (["08:30", "09:30", "10:30", "11:30"], "load", (1.5, "h on average")),
        (["08:30", "09:30", "10:30", "11:30"], "conflicts", (3, "h a week")),
        (["08:30", "09:45", "10:30", "11:30"], "smoothing", (3, "slots on average")),
    ],
)
def test_six_slots_of_two_cohorts_in_units(ends, objective, expected):
    cohorts = [cohort(["A"], name=name) for name in "PQ"]
    assert in_units(Problem(instance(course("A"), cohorts=cohorts, calendar={"ends": ends})), objective, 6) == expected


def test_every_objective_has_a_title():
    assert OBJECTIVES.keys() <= TITLES.keys()


def test_a_lesson_that_goes_in_mid_term_says_when():
    gone = Change("moved", evolve(lesson("A"), last_day=date(2026, 11, 8)), None)
    (line,) = change_lines(Problem(instance(course("A"))), [gone])
    assert line.endswith("to nothing, after Sun 8 Nov 2026")
