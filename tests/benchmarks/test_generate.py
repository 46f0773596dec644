import pytest

import cpsat_tt as tt
from benchmarks.campus import campus
from benchmarks.generate import faculty
from benchmarks.records import Trial
from cpsat_tt.problem.intake import fingerprint, validated


def test_a_seed_gives_the_faculty_that_was_measured():
    assert fingerprint(faculty(2, seed=1000)) == "6d8ed9aa6cfa8f39"


@pytest.mark.parametrize(("name", "numbers"), [("synthetic:2:7:rules", (2, 7)), ("synthetic:1:7:16:rules", (1, 7, 16))])
def test_rules_are_asked_for_by_name(name, numbers):
    assert Trial(name, (), 1).load() == faculty(*numbers, rules=True) != faculty(*numbers)


def test_a_faculty_with_rules_has_what_real_ones_have():
    generated = validated(faculty(3, seed=7, rules=True))
    divided = [cohort for cohort in generated.cohorts if cohort.groups]
    assert len(divided) == 15
    assert all(sum(group.students for group in cohort.groups) == cohort.students[0] for cohort in divided)
    assert {course.weeks for course in generated.courses} == {None, "odd", "even"}
    assert any(room.reserved for room in generated.rooms)
    assert any(teacher.unavailable for teacher in generated.teachers)
    assert all(
        {rule.weight is None for rule in rules} == {True, False} for rules in (generated.links, generated.limits)
    )
    assert tt.solve(generated, time_limit=0).status == "unknown"


@pytest.mark.parametrize(("sections", "students"), [(40, 0), (41, 900), (300, 1500)])
def test_a_campus_comes_with_a_valid_timetable(sections, students):
    instance, timetable = campus(sections, students, seed=3)
    assert (len(instance.courses), len(instance.students)) == (sections, students)
    assert tt.check(instance, timetable).violations == ()
    assert Trial(f"campus:{sections}:{students}:3", (), 1).load() == instance != campus(sections, students, 4)[0]


def test_a_campus_has_what_real_ones_have():
    instance, _ = campus(300, 1500, seed=3)
    assert {course.track for course in instance.courses} == {None, "day", "evening"}
    assert all((course.part == "lab") == bool(course.parent) for course in instance.courses)
    assert {name for course in instance.courses for name in course.patterns} == set(instance.calendar.patterns)
    assert {room.site for room in instance.rooms} == set(instance.calendar.travel[0].between)
    assert any(teacher.unavailable for teacher in instance.teachers)
