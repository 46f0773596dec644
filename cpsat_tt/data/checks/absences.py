"""The checks on absences."""

from collections.abc import Mapping, Sequence
from datetime import date

from cpsat_tt.data.checks.calendar import has_sound_dates
from cpsat_tt.data.checks.exceptions import days_are_ordered
from cpsat_tt.data.checks.rules import sound_cohorts, staff_of
from cpsat_tt.data.dates import is_a_term, weekdays_of
from cpsat_tt.data.instance import Absence, Calendar, Cohort, Course, Instance, Teacher
from cpsat_tt.data.students import audiences_by_name, students_meant
from cpsat_tt.validation.structure import Checks, Faults, sound_items
from cpsat_tt.validation.wording import listed, quote, unknown


def an_absence_is_of_one(teacher: str | None, room: str | None, cohort: str | None, group: str | None) -> Faults:
    given = {"teacher": teacher, "room": room, "cohort" if group is None else "group": group or cohort}
    if not (keys := [key for key, name in given.items() if name is not None]):
        yield ("teacher",), "an absence needs a teacher, a room, a cohort or a group"
    elif len(keys) > 1:
        yield (keys[1],), f"an absence is of a {keys[0]} or of a {keys[1]}; give each its own"


def an_absence_ends_within_a_year(first_day: date, last_day: date | None) -> Faults:
    if last_day and last_day > first_day and not is_a_term(first_day, last_day):
        yield ("last_day",), f"from {first_day} to {last_day} is longer than a year; is a year mistyped?"


def absences_have_a_term(
    calendar: Calendar, absences: Sequence[Absence], long_names: Mapping[str, Mapping[str, str]] | None
) -> Faults:
    """They would otherwise be passed over."""
    if absences and has_sound_dates(calendar):
        if not calendar.terms:
            yield ("absences", 0, "first_day"), "an absence needs the first and the last day of the term; give them"
        elif weekdays_of(calendar.days, (long_names or {}).get("days")) is None:
            yield ("absences", 0, "first_day"), "an absence needs days that are named as weekdays, such as Mon"


def absences_name_people(
    courses: Sequence[Course],
    cohorts: Sequence[Cohort],
    teachers: Sequence[Teacher] | None,
    absences: Sequence[Absence],
) -> Faults:
    if not absences:
        return
    staff, named, faults = staff_of(courses, teachers), sound_cohorts(cohorts), 0
    students = audiences_by_name(named)
    for index, absence in sound_items(absences, "teacher", "cohort", "group"):
        if absence.teacher is not None and absence.teacher not in staff:
            yield ("absences", index, "teacher"), unknown("teacher", absence.teacher, staff, after=faults)
            faults += 1
        if (name := absence.group or absence.cohort) is None or len(named) < len(cohorts):
            continue
        key, meant = "group" if absence.group else "cohort", students_meant(absence.cohort, absence.group, students)
        if absence.cohort is not None and absence.cohort not in students:
            yield ("absences", index, "cohort"), unknown("cohort", absence.cohort, students, after=faults)
        elif not meant and absence.cohort is not None:
            yield ("absences", index, key), f"{absence.cohort} has no group {quote(name)}"
        elif not meant:
            yield ("absences", index, key), unknown(key, name, students, after=faults)
        elif len(meant) > 1:
            yield ("absences", index, key), f"{quote(name)} could be {listed(meant)}; write one of these"
        faults += not meant


CHECKS: Checks = {
    Absence: (an_absence_is_of_one, days_are_ordered, an_absence_ends_within_a_year),
    Instance: (absences_have_a_term, absences_name_people),
}
