"""A timetable on its dates, as plain data for students' grids: weekly lessons with their dates, and what departs."""

from collections.abc import Iterable, Mapping, Sequence
from datetime import date

from cpsat_tt.data.dates import DAY, TermCalendar, dates_between
from cpsat_tt.problem.meetings import Departure, Meeting, Meetings
from cpsat_tt.problem.problem import Problem
from cpsat_tt.validation.structure import Data
from cpsat_tt.views import data
from cpsat_tt.views.captions import Captions


def of_term(problem: Problem, meetings: Meetings, words: Mapping[str, str]) -> Data:
    """Lessons that meet on the same dates share one of the `series`, so a university needs only a few dozen.

    A lesson that ends in mid-term `lapses` on the first date on which it no longer meets.
    """
    captions, series, lessons = Captions(problem), dict[tuple[date, ...], int](), []
    positions = {index: position for position, index in enumerate(meetings.bookings)}
    for index, booking in meetings.bookings.items():
        lesson, dates = meetings.timetable.lessons[index], tuple(x.date for x in meetings.usual_of(index))
        marks = {"begins": lesson.first_day, "ends": lesson.last_day, "earlier": not problem.is_current(lesson)}
        own: Data = {"series": series.setdefault(dates, len(series))}
        own |= {mark: True for mark in marks if marks[mark]}
        if lesson.last_day:
            own["lapses"] = min((day for day in problem.dates_of(booking) if day > lesson.last_day), default=None)
            own["successors"] = [positions[other] for other in _successors(meetings, index)]
        lessons.append(data.of_lesson(problem, booking, words) | own)

    def shown(meeting: Meeting) -> Data:
        staff = [[captions.of("teachers", name) for name in channel] for channel in meeting.staff]
        return of_meeting(meeting) | {"staff": staff}

    by_semester = departures_by_semester(problem, meetings)
    return {
        "lessons": lessons,
        "series": list(series),
        "terms": [_term(term, by_semester[semester]) for semester, term in problem.terms.items()],
        "changes": [
            {
                "semester": semester,
                "lesson": positions[usual.lesson] if usual and usual.lesson is not None else None,
                "usual": usual and shown(usual),
                "held": held and shown(held),
                "reason": exception.reason,
            }
            for semester, departures in by_semester.items()
            for usual, held, exception in departures
        ],
    }


def _successors(meetings: Meetings, index: int) -> list[int]:
    """The lessons of its course that begin first after it has ended."""
    lessons = meetings.timetable.lessons
    course, last_day = lessons[index].course, lessons[index].last_day or date.max
    own = ((other, lessons[other].first_day) for other in meetings.bookings if lessons[other].course == course)
    later = {other: first_day for other, first_day in own if first_day and first_day > last_day}
    return [other for other in later if later[other] == min(later.values())]


def of_meeting(meeting: Meeting) -> Data:
    return {key: getattr(meeting, key) for key in ("course", "date", "slot", "length", "rooms", "staff")}


def week_starts(term: TermCalendar) -> list[date]:
    """Of all its weeks, though one that is all holidays may have no number."""
    return dates_between(term.week_starts[0], term.last_day)[::7]


def of_week(term: TermCalendar, start: date) -> Data:
    number = term.week_of(start)
    return {"start": start, "number": None if number is None else number + 1}


def departures_by_semester(problem: Problem, meetings: Meetings) -> dict[int, list[Departure]]:
    """Each is of that term of its course which is nearest, since a meeting can be made up after the last day."""
    found: dict[int, list[Departure]] = {semester: [] for semester in problem.terms}
    for departure in meetings.departures:
        meeting = departure.meeting
        if departure.usual != departure.held and (terms := problem.terms_of(meeting.course)):
            found[_nearest(terms, meeting.date).semester].append(departure)
    return found


def _nearest(terms: Iterable[TermCalendar], day: date) -> TermCalendar:
    return min(terms, key=lambda term: max(term.first_day - day, day - term.last_day))


def _term(term: TermCalendar, departures: Sequence[Departure]) -> Data:
    """Its weeks are also those with no number, and those outside it into which a meeting is moved."""
    held = [x.held.date for x in departures if x.held]
    starts = {*week_starts(term), *map(term.week_start, held)}
    end = max([term.last_day, *held])
    return {
        "semester": term.semester,
        "first": term.first_day,
        "last": term.last_day,
        "offsets": [(weekday - term.weekdays[0]) % 7 for weekday in term.weekdays],
        "follows": {day.isoformat(): taught.day for day, taught in term.days.items()},
        "weeks": [of_week(term, start) | {"end": start + min(6 * DAY, end - start)} for start in sorted(starts)],
    }
