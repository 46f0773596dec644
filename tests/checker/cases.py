"""Cases whose answers were worked out on paper. The checker and the oracle are both held to them."""

import re

import pytest

import cpsat_tt as tt
from tests import oracle
from tests.samples import course, instance, lesson

DAYS = ("Mon", "Tue", "Wed", "Thu")
TWO_SITES = [tt.Room("big", 50, site="north"), tt.Room("small", 20, site="south")]


def drawn(picture):
    """`AA.b|.C + .D` has a letter for each slot from 08:00, | before the next day, and + before parallel lessons.

    A capital is in the room big, a small letter in the room small.
    """
    return [
        lesson(run[1].upper(), day, 8 + run.start(), len(run[0]), ["big" if run[1].isupper() else "small"])
        for layer in picture.split(" + ")
        for day, slots in zip(DAYS, layer.split("|"), strict=False)
        for run in re.finditer(r"(\w)\1*", slots)
    ]


def around(picture, *, days=2, slots=6, each=None, own=None, **more):
    """An instance whose courses have the picture's hours, to be cut in any way. `own` has further keys, by course."""
    courses = [
        course(
            name,
            picture.upper().count(name),
            1,
            slots,
            **{"adjacent_allowed": True, **(each or {}), **(own or {}).get(name, {})},
        )
        for name in sorted({x.course for x in drawn(picture)})
    ]
    return instance(*courses, days=DAYS[:days], slots=slots, **{"rooms": TWO_SITES, **more})


def at(*hours, days=None):
    return [tt.Times(days, [f"{hour:02}:00" for hour in hours])]


def as_timetable(lessons):
    return lessons if isinstance(lessons, tt.Timetable) else tt.Timetable(lessons)


def assert_valid(problem, lessons):
    assert oracle.is_valid(problem, lessons)
    assert tt.check(problem, as_timetable(lessons)).violations == ()


def assert_broken_alone(rule, problem, valid, broken):
    assert not oracle.is_valid(problem, broken)
    assert_valid(problem, valid)
    report = tt.check(problem, as_timetable(broken))
    assert [violation.rule for violation in report.violations] == [rule]
    assert not report.valid
    return report.violations[0].message


def assert_costs(problem, lessons, **expected):
    values = oracle.values(problem, lessons)
    assert {name: float(values[name]) for name in expected} == pytest.approx(expected)
    assert_valid(problem, lessons)
    report = tt.check(problem, as_timetable(lessons), objectives=list(expected))
    assert {name: report.objectives[name].value for name in expected} == pytest.approx(expected)
