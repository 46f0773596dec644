"""What a solve or a repair did to the timetable that it started from, in sentences."""

from collections.abc import Sequence

from attrs import frozen

from cpsat_tt.data.outcomes import Result
from cpsat_tt.data.timetable import MeetingException, Timetable
from cpsat_tt.problem.meetings import Meetings
from cpsat_tt.problem.problem import Problem
from cpsat_tt.views.sentences import Sentences
from cpsat_tt.views.words import change_lines, students_moved_words

SOLVE, REPAIR = "Solve", "Repair"
"""The labels of their steps."""


@frozen
class Moved:
    by: str
    lessons: Sequence[str] = ()
    meetings: Sequence[str] = ()
    students: str | None = None
    taken_back: Sequence[str] = ()
    """The changes of single meetings that no longer hold."""


def what_moved(problem: Problem, by: str, before: Timetable | None, result: Result) -> Moved | None:
    """A first timetable moves no lesson, but it may have had to rearrange meetings."""
    assert result.timetable is not None
    changes = result.changes
    meetings, taken_back = _meeting_lines(problem, before or Timetable([]), result.timetable)
    if changes is None:
        return Moved(by, meetings=meetings, taken_back=taken_back) if meetings or taken_back else None
    students = students_moved_words(changes) if changes.students or changes.displaced else None
    return Moved(by, list(change_lines(problem, changes.lessons)), meetings, students, taken_back)


def moved_by_old_repair(problem: Problem, label: str, result: Result) -> Moved | None:
    """For folders whose steps do not say it."""
    return what_moved(problem, label, result.timetable, result) if label == REPAIR and result.timetable else None


def _meeting_lines(problem: Problem, before: Timetable, after: Timetable) -> tuple[list[str], list[str]]:
    """One for each exception that is new, and for each that is gone."""
    if before.exceptions == after.exceptions:
        return [], []
    old, new = (Meetings(problem, timetable).departures for timetable in (before, after))
    sentences, earlier, now = Sentences(problem), {x.exception for x in old}, {_subject(x.exception) for x in new}
    return (
        [sentences.exception(x) for x in new if x.exception not in earlier],
        [sentences.exception(x) for x in old if _subject(x.exception) not in now],
    )


def _subject(exception: MeetingException) -> object:
    """The meeting that it changes. An extra one is known only by all of it."""
    return (exception.course, exception.date, exception.start) if exception.date else exception
