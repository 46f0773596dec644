"""What every view writes on a grid: the times of slots, the name of a cohort, and the weeks of a course."""

from collections.abc import Mapping
from itertools import groupby

from cpsat_tt.data.clock import clock, slot_times
from cpsat_tt.data.instance import Calendar, Cohort, Course
from cpsat_tt.data.languages import ENGLISH
from cpsat_tt.problem.problem import Problem
from cpsat_tt.problem.week import Week
from cpsat_tt.validation.wording import when

DASH = "\N{EN DASH}"


def slot_ends(calendar: Calendar) -> list[str] | None:
    times = slot_times(calendar)
    return [clock(end) for _, end in times] if times else None


def pause_at(week: Week, time: int) -> str:
    """What a time is set aside for, if anything."""
    return "break" if week.breaks >> time & 1 else when(week.lunch >> time & 1, "lunch")


def cohort_label(cohort: Cohort, words: Mapping[str, str]) -> str:
    return cohort.curriculum if cohort.year is None else f"{cohort.curriculum} {words['year']} {cohort.year}"


def student_labels(problem: Problem, words: Mapping[str, str]) -> dict[str, str]:
    """The full name of each cohort and group, in the faculty's language."""
    labels = {cohort.name: cohort_label(cohort, words) for cohort in problem.instance.cohorts}
    for who in problem.audiences:
        if who.group and who.cohort.year is not None:
            labels[who.name] = f"{labels[who.cohort.name]} {words['group']} {who.group.id}"
    return labels | dict((problem.instance.long_names or {}).get("students", {}))


def weeks_label(course: Course, words: Mapping[str, str] = ENGLISH) -> str:
    """Such as "odd weeks" or "weeks 1-6, 9". A course of every week has none."""
    if course.weeks is None or isinstance(course.weeks, str):
        return words[f"{course.weeks} weeks"] if course.weeks else ""
    runs = ([week for _, week in run] for _, run in groupby(enumerate(sorted(course.weeks)), lambda x: x[1] - x[0]))
    spans = (f"{run[0]}{when(len(run) > 1, f'{DASH}{run[-1]}')}" for run in runs)
    return f"{words['weeks' if len(course.weeks) > 1 else 'week']} {', '.join(spans)}"
