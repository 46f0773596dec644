"""What differs between two timetables: in the weekly lessons, and in single meetings."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from datetime import date
from itertools import pairwise, zip_longest
from typing import NamedTuple

from cpsat_tt.data.dates import DAY
from cpsat_tt.data.timetable import Lesson, Timetable
from cpsat_tt.problem.meetings import Departure, Meeting, Meetings
from cpsat_tt.problem.problem import Problem
from cpsat_tt.views.labels import lesson_weeks_label, weeks_label
from cpsat_tt.views.sentences import Sentences, Weekly, WeeklyChange

_Pair = tuple[Weekly | None, Weekly | None]
_LIKENESSES: Sequence[Callable[[Weekly], object]] = (lambda x: (x.day, x.start), lambda x: x.day)


class Difference(NamedTuple):
    """`day` is the first that it concerns, unless it is of the whole term."""

    day: date | None
    course: str
    teachers: Sequence[str]
    sentence: str


def differences(problem: Problem, old: Timetable, new: Timetable) -> list[Difference]:
    """In order of time. The problem must have the rooms of both."""
    sentences, before, after = Sentences(problem), _by_course(old), _by_course(new)
    found = []
    for course in dict.fromkeys([*problem.course_index, *before]):
        staff = problem.staff[problem.course_index[course]] if course in problem.course_index else ()
        teachers = [name for channel in staff for name in channel]
        changes = _weekly(problem, course, before[course], after[course]) if before[course] != after[course] else ()
        found += [Difference(x.first_day, course, teachers, sentences.weekly(x)) for x in changes]
    found += _single(Meetings(problem, old), Meetings(problem, new), sentences)
    return sorted(found, key=lambda difference: difference.day or date.min)


def _by_course(timetable: Timetable) -> Mapping[str, list[Lesson]]:
    lessons = defaultdict(list)
    for lesson in timetable:
        lessons[lesson.course].append(lesson)
    return lessons


def _weekly(problem: Problem, course: str, old: Sequence[Lesson], new: Sequence[Lesson]) -> Iterator[WeeklyChange]:
    """A difference counts only where there is a date on which it shows."""
    weekly = {lesson: _as_weekly(problem, lesson) for lesson in (*old, *new)}
    dates = {weekly[x]: problem.dates_of(problem.booking(x)) for x in weekly if problem.has_place_for(x)}
    terms = problem.terms_of(problem.course_index[course]) if course in problem.course_index else []
    begins = min((term.first_day for term in terms), default=date.min)
    ends = max((term.last_day for term in terms), default=date.max - DAY)
    for (before, after), first, last in _periods(old, new, weekly):
        shown = [[day for day in dates.get(x, [first]) if first <= day <= last] if x else [] for x in (before, after)]
        if any(shown) or not terms:
            period = first if first > begins else None, last if last < ends else None
            yield WeeklyChange(course, before, after, *period, next(iter(shown[1]), None))


def _as_weekly(problem: Problem, lesson: Lesson) -> Weekly:
    has_place = problem.has_place_for(lesson)
    weeks = lesson_weeks_label(problem, problem.booking(lesson)) if has_place else weeks_label(lesson.weeks)
    return Weekly(lesson.day, lesson.start, lesson.length, tuple(lesson.rooms), weeks)


def _periods(
    old: Sequence[Lesson], new: Sequence[Lesson], weekly: Mapping[Lesson, Weekly]
) -> list[tuple[_Pair, date, date]]:
    """Each lesson that gives way to another, with the first and the last day of that."""
    turns = {x.first_day for x in weekly} | {x.last_day + DAY for x in weekly if x.last_day and x.last_day < date.max}
    found: list[tuple[_Pair, date, date]] = []
    for first, following in pairwise(sorted({date.min, date.max, *filter(None, turns)})):
        before, after = (Counter(weekly[x] for x in lessons if x.holds_on(first)) for lessons in (old, new))
        for pair in _paired(list((before - after).elements()), list((after - before).elements())):
            running = (at for at, (same, _, last) in enumerate(found) if same == pair and last + DAY == first)
            if (at := next(running, None)) is None:
                found.append((pair, first, following - DAY))
            else:
                found[at] = pair, found[at][1], following - DAY
    return found


def _paired(gone: list[Weekly], come: list[Weekly]) -> Iterator[_Pair]:
    """Those of one time belong together, then those of one day, and then any."""
    for likeness in _LIKENESSES:
        for before in list(gone):
            if after := next((x for x in come if likeness(x) == likeness(before)), None):
                gone.remove(before)
                come.remove(after)
                yield before, after
    yield from zip_longest(gone, come)


def _single(old: Meetings, new: Meetings, sentences: Sentences) -> Iterator[Difference]:
    earlier, later = _departures(old), _departures(new)
    for key in sorted(earlier.keys() | later.keys()):
        (day, slot, course, is_extra), was, now = key, earlier.get(key), later.get(key)
        usual = None if is_extra else next((x for x in new.usual_on(day) if (x.slot, x.course) == (slot, course)), None)
        before, after = was.held if was else usual, now.held if now else usual
        if _bare(before) == _bare(after):
            continue
        reason = now.exception.reason if now else None
        if usual and not now:
            sentence = sentences.taken_back(usual, before)
        elif usual and after and not before:
            sentence = sentences.reinstated(usual, after, reason)
        else:
            sentence = sentences.meeting(before, after, reason)
        both = list(filter(None, (before, after)))
        teachers = [name for meeting in both for name in meeting.teachers]
        yield Difference(min(meeting.date for meeting in both), new.facts.courses[course].id, teachers, sentence)


def _departures(meetings: Meetings) -> dict[tuple[date, int, int, bool], Departure]:
    """By the date, slot and course of the meeting that each is about, and whether that is an extra one."""
    about = ((departure.usual or departure.held, departure) for departure in meetings.departures)
    return {(x.date, x.slot, x.course, departure.usual is None): departure for x, departure in about if x}


def _bare(meeting: Meeting | None) -> Meeting | None:
    """A lesson may have another place in each timetable."""
    return meeting and meeting._replace(lesson=None)
