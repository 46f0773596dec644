"""What a new timetable takes over from a published one, which may name what the data has lost since."""

from datetime import date

from attrs import evolve

from cpsat_tt.analysis.dates import cautions
from cpsat_tt.data.dates import date_words
from cpsat_tt.data.timetable import LessonRooms, MeetingException, Replacement, Timetable, changes_in_term
from cpsat_tt.problem.meetings import Meetings
from cpsat_tt.problem.periods import misses_the_term
from cpsat_tt.problem.problem import Problem
from cpsat_tt.validation.wording import listed, plural


def warn(cause: str) -> None:
    cautions.warn(f"previous timetable: {cause}")


def surviving(problem: Problem, published: Timetable) -> Timetable:
    """All of it that the data can still express."""
    lessons = (x for x in published if problem.has_place_for(x) and not misses_the_term(problem, x))
    timetable = evolve(published, lessons=[evolve(x, rooms=_rooms(problem, x.rooms)) for x in lessons])
    return with_exceptions(problem, timetable, published)


def with_exceptions(problem: Problem, timetable: Timetable, published: Timetable | None) -> Timetable:
    """With the published exceptions of the meetings that it has."""
    if published is None or not published.exceptions or _is_of_an_earlier_term(problem, published):
        return timetable
    exceptions = [kept for x in published.exceptions if (kept := _expressible(problem, x))]
    meetings = Meetings(problem, evolve(timetable, exceptions=exceptions))
    return evolve(timetable, exceptions=[departure.exception for departure in meetings.departures])


def _rooms(problem: Problem, rooms: LessonRooms) -> LessonRooms:
    return tuple(room if room in problem.room_index else None for room in rooms)


def _expressible(problem: Problem, exception: MeetingException) -> MeetingException | None:
    """A room that is gone leaves the meeting with none, and a stand-in who is gone leaves it to its own teachers."""
    if (to := exception.to) is None:
        return exception
    is_listed = problem.instance.teachers is None or all(name in problem.teachers for name in to.teachers or ())
    to = evolve(to, rooms=to.rooms and _rooms(problem, to.rooms), teachers=to.teachers if is_listed else None)
    return evolve(exception, to=to) if to != Replacement() else None


def warn_of_lost_dates(problem: Problem, timetable: Timetable) -> None:
    """After a search of the whole term."""
    if (published := problem.published) is None or _is_of_an_earlier_term(problem, published):
        return
    if changes_in_term(published):
        cure = "to keep the past, give the date from which to change it"
        warn(f"it changes in mid-term, but the new one has the same lessons in all weeks, past ones too; {cure}")
    warn_of_lost_exceptions(published, with_exceptions(problem, timetable, published))


def _is_of_an_earlier_term(problem: Problem, published: Timetable) -> bool:
    """Whether all its dates lie before the first term, as last year's do."""
    days = [published.as_of, *(day for lesson in published for day in (lesson.first_day, lesson.last_day))]
    days += (day for x in published.exceptions for day in (x.date, x.to.date if x.to else None))
    first_day = min((term.week_starts[0] for term in problem.terms.values()), default=date.min)
    return all(day < first_day for day in days if day)


def warn_of_lost_exceptions(published: Timetable, kept: Timetable) -> None:
    meetings = {(x.course, x.date, x.start) for x in kept.exceptions}
    if lost := [x for x in published.exceptions if (x.course, x.date, x.start) not in meetings]:
        names = listed(f"{x.course} on {date_words(x.date)}" if x.date else x.course for x in lost)
        warn(f"{plural(len(lost), 'exception')} dropped, for meetings that there no longer are: {names}")


def warn_of_a_changed_past(published: Timetable, kept: Timetable) -> None:
    """Nothing can be saved that names what the data lacks."""
    if gone := {lesson.course for lesson in published} - {lesson.course for lesson in kept}:
        cure = "to end a course and keep them, give it the weeks in which it was taught"
        warn(f"the data has no place for the lessons of {listed(sorted(gone))}, so their past meetings go too; {cure}")
    if gone := {room for x in published for room in x.rooms if room} - {room for x in kept for room in x.rooms}:
        cure = "to close a room and keep them, make it unavailable"
        warn(f"past meetings lose their rooms, {listed(sorted(map(str, gone)))}; {cure}")
    warn_of_lost_exceptions(published, kept)
