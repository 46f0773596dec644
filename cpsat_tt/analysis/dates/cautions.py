"""What an office must be told about a repair in mid-term, beside its changes."""

import warnings
from collections.abc import Sequence
from datetime import date, timedelta

from cpsat_tt.data.dates import date_words
from cpsat_tt.data.outcomes import Change
from cpsat_tt.data.sections import is_taught
from cpsat_tt.data.timetable import Timetable
from cpsat_tt.problem.meetings import Meetings
from cpsat_tt.problem.occupancy import Occupancy
from cpsat_tt.problem.problem import Problem
from cpsat_tt.validation.errors import InputWarning, invalid
from cpsat_tt.validation.wording import listed

_LONG_BEFORE = timedelta(days=150)


def vet(problem: Problem, published: Timetable, as_of: date) -> None:
    if not (terms := problem.terms.values()):
        raise invalid("as_of", "a repair from a date needs the dates of the term, and days named as weekdays")
    first_day, last_day, words = min(x.first_day for x in terms), max(x.last_day for x in terms), date_words(as_of)
    if as_of > last_day:
        raise invalid("as_of", f"{words} is after the term's last day, {date_words(last_day)}")
    if first_day - as_of > _LONG_BEFORE:
        warn(f"{words} is long before the term, so every week may change; is the year mistyped?")
    elif published.as_of and max(as_of, first_day) < published.as_of <= last_day:
        warn(f"{words} is before the last repair, of {date_words(published.as_of)}, so meetings between may change")


def warn(cause: str) -> None:
    warnings.warn(InputWarning(cause), stacklevel=1)


def _slots_held(meetings: Meetings, course: int) -> int:
    return sum(meeting.length for meeting in meetings.held_of(course))


def warn_of_what_is_not_taught(
    problem: Problem, before: Timetable, after: Timetable, changed: Sequence[Change]
) -> None:
    taught = {lesson.course for lesson in after}
    if names := listed(course.id for course in problem.courses if is_taught(course) and course.id not in taught):
        warn(f"{names} gets no lessons, having no whole week left; add extra meetings instead")
    old, new = Meetings(problem, before), Meetings(problem, after)
    for name in dict.fromkeys(change.old.course for change in changed if change.old and change.kind == "moved"):
        course = problem.course_index[name]
        if (lost := _slots_held(old, course) - _slots_held(new, course)) > 0:
            cure = "extra meetings can make up for that"
            warn(f"{problem.title(course)} is taught {problem.size(lost)} less in the term than it was to be; {cure}")


def warn_of_impossible_weeks(first_day: date, last_day: date) -> None:
    weeks = f"from {date_words(first_day)} to {date_words(last_day)}"
    warn(f"it is the weeks {weeks} that no one weekly timetable fits; for a cause of some dates, enter an absence")


def warn_of_past_absences(problem: Problem, timetable: Timetable) -> None:
    """Of those since the last repair, which are from now on no longer judged."""
    since, as_of = (problem.published.as_of if problem.published else None) or date.min, timetable.as_of or date.min
    occupancy = Occupancy(Meetings(problem, timetable))
    days = sorted(day for day in occupancy.absences if since <= day < as_of)
    if missed := [meeting for day in days for meeting in occupancy.meetings.on(day) if occupancy.absences_of(meeting)]:
        names = listed(f"{problem.title(meeting.course)} on {date_words(meeting.date)}" for meeting in missed)
        warn(f"{names}: left as held, since it is past, but in an absence; if it did not take place, cancel it")
