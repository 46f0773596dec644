"""What differs between two timetables: in the weekly lessons, and in single meetings."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from datetime import date
from itertools import pairwise, zip_longest
from typing import NamedTuple

from cpsat_tt.data.dates import DAY, TermCalendar, dates_between
from cpsat_tt.data.timetable import Lesson, Timetable
from cpsat_tt.problem.meetings import Meetings
from cpsat_tt.problem.problem import Problem
from cpsat_tt.views.labels import lesson_weeks_label, weeks_label
from cpsat_tt.views.meeting_differences import meeting_changes, usual_at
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
    meetings, found = (Meetings(problem, old), Meetings(problem, new)), []
    for course in (name for name in dict.fromkeys([*problem.course_index, *before]) if before[name] != after[name]):
        index = problem.course_index.get(course)
        teachers = [] if index is None else [name for channel in problem.staff[index] for name in channel]
        changes = list(_weekly(problem, course, before[course], after[course]))
        found += [Difference(x.first_day, course, teachers, sentences.weekly(x)) for x in changes]
        if index is not None and any(x.changes_the_count for x in changes):
            had, has = (len(each.held_of(index)) for each in meetings)
            if had != has:
                found.append(Difference(changes[-1].first_day, course, teachers, sentences.total(index, had, has)))
    found += _single(*meetings, sentences)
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
            change = WeeklyChange(course, before, after, *period, next(iter(shown[1]), None))
            if after and after in dates:
                day = problem.instance.calendar.days.index(after.day)
                change = change._replace(
                    changes_the_count=before in dates and len(shown[0]) != len(shown[1]),
                    free_days=[x for x in _free_days(terms, day, shown[0]) if first <= x <= last],
                    swapped_days=[x for x in shown[1] if x.weekday() != terms[0].weekdays[day]],
                )
            yield change


def _free_days(terms: Sequence[TermCalendar], day: int, known: Sequence[date]) -> Iterator[date]:
    """The dates of this day that have not its lessons, in the weeks of the `known` meetings."""
    for term in terms:
        weeks = {term.week_start(x) for x in known if x in term}
        own = (x for x in dates_between(term.first_day, term.last_day) if x.weekday() == term.weekdays[day])
        yield from (x for x in own if term.week_start(x) in weeks and (x not in term.days or term.days[x].day != day))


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
    for change in meeting_changes(old, new):
        before, after, usual, reason = change.before, change.after, change.usual, change.reason
        if usual and after == usual:
            sentence = sentences.taken_back(usual, before)
        elif usual and after and not before:
            sentence = sentences.reinstated(usual, after, reason)
        elif before and not after and not change.was_announced and not usual_at(old, before.moment):
            held = next((x.held for x in new.departures if x.usual == before), None)
            sentence = sentences.meeting(before, held, reason) if held else sentences.skipped(before, reason)
        else:
            sentence = sentences.meeting(before, after, reason)
        both = list(filter(None, (before, after)))
        teachers = [name for meeting in both for name in meeting.teachers]
        yield Difference(min(x.date for x in both), new.facts.courses[both[0].course].id, teachers, sentence)
