"""Dates that are valid, but likely not meant."""

import warnings
from collections.abc import Iterator
from itertools import combinations, pairwise

from cpsat_tt.data.dates import TermCalendar, date_words, terms_of
from cpsat_tt.data.instance import Calendar, Instance, Weeks
from cpsat_tt.data.sections import patterns_of
from cpsat_tt.data.timetable import Timetable, stand_ins
from cpsat_tt.rules.bits import bits, union
from cpsat_tt.validation.errors import InputWarning
from cpsat_tt.validation.spelling import nearest
from cpsat_tt.validation.wording import listed, plural, quote

Doubts = Iterator[tuple[str, str]]
"""Each is a path and a sentence."""


def of_dates(instance: Instance) -> Doubts:
    yield from _of_terms(instance.calendar)
    if terms := list(terms_of(instance).values()):
        yield from _outside(instance, terms)
        for term in terms:
            yield from _of_weeks(instance, term)


def _of_terms(calendar: Calendar) -> Doubts:
    for one, other in combinations(calendar.terms, 2):
        if one.first_day <= other.last_day and other.first_day <= one.last_day:
            yield (
                "calendar.terms",
                f"semesters {one.semester} and {other.semester} overlap, but each is timetabled by "
                "itself, so their lessons may clash; for courses that run side by side, use one semester and weeks",
            )


def _outside(instance: Instance, terms: list[TermCalendar]) -> Doubts:
    for index, absence in enumerate(instance.absences):
        first_day, last_day = absence.first_day, absence.last_day or absence.first_day
        if not any(first_day <= term.last_day and term.first_day <= last_day for term in terms):
            yield f"absences[{index}].first_day", f"{date_words(first_day)} is outside the term, so nothing is affected"
    for index, swap in enumerate(instance.calendar.swaps):
        if not any(swap.date in term for term in terms):
            yield f"calendar.swaps[{index}].date", f"{date_words(swap.date)} is outside the term, so nothing is taught"


def _of_weeks(instance: Instance, term: TermCalendar) -> Doubts:
    stated: dict[Weeks, list[str]] = {}
    for course in (course for course in instance.courses if term.semester in course.semesters):
        for weeks in filter(None, {course.weeks, *(x.weeks for x in patterns_of(course, instance.calendar))}):
            stated.setdefault(weeks, []).append(course.id)
    numbered = {weeks: names for weeks, names in stated.items() if isinstance(weeks, tuple)}
    late = [name for weeks, names in numbered.items() if max(weeks) > term.weeks for name in names]
    if late:
        yield (
            "calendar.terms",
            f"semester {term.semester} has {plural(term.weeks, 'week')}, from the first that has a "
            f"teaching day, so a later week of {listed(dict.fromkeys(late))} is not taught",
        )
    taught = list(bits(union(term.weeks_with)))
    recesses = (one + 1 for one, other in pairwise(taught) if (other - one) % 2 == 0)
    alternates = any(isinstance(weeks, str) for weeks in stated)
    if alternates and (week := next(recesses, None)) is not None:
        yield (
            "calendar.count_weeks",
            f"the week of {date_words(term.week_starts[week])} is all holidays but has a number, "
            "so odd or even weeks come twice running; to pass over it, count teaching weeks",
        )


def warn_of_stand_ins(instance: Instance, timetable: Timetable) -> None:
    """Without a list of teachers, any name is one."""
    if instance.teachers is None and (named := dict.fromkeys(stand_ins(timetable))):
        staff = {name for course in instance.courses for channel in course.channels for name in channel.teachers}
        for name in (name for name in named if name not in staff):
            if meant := nearest(name, sorted(staff)):
                cause = f"the stand-in {quote(name)} is read as another teacher than {quote(meant)}"
                warnings.warn(InputWarning(f"exceptions: {cause}; if they are one, spell it one way"), stacklevel=1)
