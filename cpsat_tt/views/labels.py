"""What every view writes on a grid: pauses, the name of a cohort, and the weeks of a lesson."""

from collections.abc import Mapping, Sequence
from itertools import groupby

from cpsat_tt.data.clock import week_mask
from cpsat_tt.data.dates import weekdays_of
from cpsat_tt.data.instance import Cohort, Instance, Weeks
from cpsat_tt.data.languages import ENGLISH, locale_of
from cpsat_tt.problem.plan import Booking
from cpsat_tt.problem.problem import Problem
from cpsat_tt.problem.week import Week
from cpsat_tt.rules.bits import bits
from cpsat_tt.rules.shapes import ALWAYS
from cpsat_tt.validation.wording import when

DASH = "\N{EN DASH}"


def pause_at(week: Week, time: int) -> str:
    """What a time is set aside for, if anything."""
    return "break" if week.breaks >> time & 1 else when(week.lunch >> time & 1, "lunch")


def day_labels(instance: Instance, given: Sequence[str]) -> Sequence[str]:
    """The weekdays in the instance's language, unless they are given in it, or have long names of their own."""
    locale, weekdays = locale_of(instance.language), weekdays_of(instance.calendar.days)
    if locale is None or weekdays is None or list(given) != list(instance.calendar.days):
        return given
    names = [str(locale.days["stand-alone"]["wide"][weekday]) for weekday in weekdays]
    if all(name.casefold().startswith(day.casefold().rstrip(".")) for name, day in zip(names, given, strict=True)):
        return given
    return [name[:1].upper() + name[1:] for name in names]


def cohort_label(cohort: Cohort, words: Mapping[str, str]) -> str:
    return cohort.curriculum if cohort.year is None else f"{cohort.curriculum} {words['year']} {cohort.year}"


def student_labels(problem: Problem, words: Mapping[str, str]) -> dict[str, str]:
    """The full name of each cohort and group, in the faculty's language."""
    labels = {cohort.name: cohort_label(cohort, words) for cohort in problem.instance.cohorts}
    for who in problem.audiences:
        if who.group and who.cohort.year is not None:
            labels[who.name] = f"{labels[who.cohort.name]} {words['group']} {who.group.id}"
    return labels | dict((problem.instance.long_names or {}).get("students", {}))


def weeks_taught(problem: Problem, lesson: Booking) -> Weeks | None:
    """Those that its course and its pattern have in common, as they were given. None stands for all."""
    course = problem.courses[lesson.course]
    if lesson.weeks == ALWAYS or (chosen := problem.lesson(lesson).weeks) is None:
        return course.weeks
    return chosen if course.weeks is None else tuple(week + 1 for week in bits(lesson.weeks))


def lesson_weeks_label(problem: Problem, lesson: Booking, words: Mapping[str, str] = ENGLISH) -> str:
    """A pattern that lists every week of the semester has none."""
    length = max(problem.weeks.lengths[semester] for semester in problem.courses[lesson.course].semesters)
    return "" if lesson.weeks == week_mask(None, length) else weeks_label(weeks_taught(problem, lesson), words)


def weeks_label(weeks: Weeks | None, words: Mapping[str, str] = ENGLISH) -> str:
    """Such as "odd weeks" or "weeks 1-6, 9". Every week has none."""
    if weeks is None or isinstance(weeks, str):
        return words[f"{weeks} weeks"] if weeks else ""
    runs = ([week for _, week in run] for _, run in groupby(enumerate(sorted(weeks)), lambda x: x[1] - x[0]))
    spans = (f"{run[0]}{when(len(run) > 1, f'{DASH}{run[-1]}')}" for run in runs)
    return f"{words['weeks' if len(weeks) > 1 else 'week']} {', '.join(spans)}"
