"""What a solve or a repair did to the timetable that it started from, in sentences."""

from collections.abc import Iterator, Sequence

from attrs import frozen

from cpsat_tt.data.dates import date_words
from cpsat_tt.data.outcomes import Result
from cpsat_tt.data.timetable import Timetable
from cpsat_tt.problem.meetings import Departure, Meeting, Meetings
from cpsat_tt.problem.problem import Problem
from cpsat_tt.validation.wording import listed, when
from cpsat_tt.views.captions import Captions
from cpsat_tt.views.words import change_lines, students_moved_words

SOLVE, REPAIR = "Solve", "Repair"
"""The labels of their steps."""


@frozen
class Moved:
    by: str
    lessons: Sequence[str] = ()
    meetings: Sequence[str] = ()
    students: str | None = None
    since: str | None = None
    """The date from which the lessons changed, unless that is for the whole term."""


def what_moved(problem: Problem, by: str, before: Timetable | None, result: Result) -> Moved | None:
    """A first timetable moves no lesson, but it may have had to rearrange meetings."""
    assert result.timetable is not None
    changes, as_of = result.changes, result.timetable.as_of
    meetings = list(_meeting_lines(problem, before or Timetable([]), result.timetable))
    if changes is None:
        return Moved(by, meetings=meetings) if meetings else None
    students = students_moved_words(changes) if problem.instance.students else None
    return Moved(by, list(change_lines(problem, changes.lessons)), meetings, students, as_of and date_words(as_of))


def moved_by_old_repair(problem: Problem, label: str, result: Result) -> Moved | None:
    """For folders whose steps do not say it."""
    return what_moved(problem, label, result.timetable, result) if label == REPAIR and result.timetable else None


def _meeting_lines(problem: Problem, before: Timetable, after: Timetable) -> Iterator[str]:
    """One for each exception that is new, and for each that is gone."""
    if before.exceptions == after.exceptions:
        return
    captions = Captions(problem)
    old, new = (Meetings(problem, timetable).departures for timetable in (before, after))
    earlier, kept = {x.exception for x in old}, {x.exception for x in new}
    dealt_with = {(x.exception.course, x.exception.date, x.exception.start) for x in new if x.usual}

    def place(meeting: Meeting) -> str:
        rooms = listed(name for room in meeting.rooms if room >= 0 and (name := problem.room_names[room]))
        time = captions.span(range(meeting.slot, meeting.slot + meeting.length))
        return f"{date_words(meeting.date)} {time}{when(rooms, f' in {rooms}')}"

    def words(departure: Departure, *, is_gone: bool) -> str:
        usual, held, exception = departure
        meeting = usual or held
        assert meeting is not None
        if is_gone:
            what = "is no longer an exception" if usual else "is no longer held"
        elif usual and held:
            what = f"moves to {place(held)}"
        else:
            what = "is cancelled" if usual else "is an extra one"
        reason = when(exception.reason and not is_gone, f" ({exception.reason})")
        return f"{problem.title(meeting.course)}: the meeting on {place(meeting)} {what}{reason}"

    yield from (words(x, is_gone=False) for x in new if x.exception not in earlier)
    for departure in (x for x in old if x.exception not in kept):
        if (departure.exception.course, departure.exception.date, departure.exception.start) not in dealt_with:
            yield words(departure, is_gone=True)
