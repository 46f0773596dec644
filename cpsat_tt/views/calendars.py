"""A timetable as iCalendar (RFC 5545): one repeating event for each lesson and semester.

An export knows nothing of earlier ones, yet must replace them. So events are numbered, as "this course's second
lesson", every number that another timetable could have used is cancelled, and SEQUENCE is the time of export.
"""

import re
import uuid
from collections import defaultdict
from collections.abc import Hashable, Iterable, Iterator, Sequence
from datetime import UTC, date, datetime, time, timedelta
from functools import cache, lru_cache, partial
from itertools import zip_longest
from time import sleep
from typing import NamedTuple
from zoneinfo import ZoneInfo

import icalendar

from cpsat_tt.data.clock import week_mask
from cpsat_tt.data.instance import TermDates
from cpsat_tt.data.languages import vocabulary
from cpsat_tt.data.sections import subject_of
from cpsat_tt.problem.intake import fingerprint
from cpsat_tt.problem.plan import Booking, Plan
from cpsat_tt.problem.problem import Problem
from cpsat_tt.validation.errors import InputError, invalid, raise_any
from cpsat_tt.validation.wording import listed, when
from cpsat_tt.views import zones
from cpsat_tt.views.captions import Captions
from cpsat_tt.views.labels import lesson_weeks_label, student_labels, weeks_taught
from cpsat_tt.views.subjects import Role, Selection, in_rooms, roles

_NAMESPACE = uuid.UUID("6f1d3c52-8a0e-4b7b-9d55-1c2e7a40f9b3")  # never change it: every UID would
EPOCH = datetime(2020, 1, 1, tzinfo=UTC)  # SEQUENCE counts seconds from then, and has 31 bits
_BEGIN, _END = b"BEGIN:VEVENT\r\n", b"END:VCALENDAR\r\n"
_Held = tuple[Booking, Role]


class _Series(NamedTuple):
    """Lessons whose events are numbered together, and the most that an earlier export can be expected to have had."""

    identity: tuple[str, ...]
    title: str
    lessons: Sequence[_Held]
    most: int


class Attendance(NamedTuple):
    """The sections of a student, or any others, and what their calendar is called."""

    name: str
    sections: Sequence[int]


class Diary:
    """What it takes to turn slots into dates and times. Making one checks that all of it is there."""

    def __init__(self, problem: Problem, first_day: date | None, last_day: date | None) -> None:
        calendar, errors = problem.instance.calendar, []
        self.problem = problem
        self.words = vocabulary(problem.instance.language, problem.instance.words)
        self.labels = student_labels(problem, self.words)
        self.zone = ZoneInfo(calendar.timezone) if calendar.timezone else None
        self.holidays = set(calendar.holidays)
        self.captions = Captions(problem)
        self.weekdays = self.captions.weekdays() or []
        if not self.weekdays:
            cause = f"a calendar needs weekdays such as Mon, not {listed(self.captions.unknown_days())}"
            errors.append(InputError("calendar.days", cause))
        self.minutes = self.captions.minutes
        if not self.minutes:
            cause = f"a calendar needs rising times such as 08:00 or 08:00-09:30, not {self.captions.untimed_slot()}"
            cause += "; only a slot that is a break on every day may have no time"
            errors.append(InputError("calendar.slots", cause))
        self.terms = {term.semester: term for term in calendar.terms}
        if first_day or last_day:
            if not (first_day and last_day and first_day <= last_day):
                raise invalid("first_day", "give both the first and the last day, in that order")
            if len(problem.semesters) > 1:
                raise invalid("first_day", "there are several semesters; give their dates in the calendar's terms")
            self.terms = {semester: TermDates(semester, first_day, last_day) for semester in problem.semesters}
        if undated := [str(semester) for semester in problem.semesters if semester not in self.terms]:
            other_way = when(len(problem.semesters) == 1, ", or give --first-day and --last-day")
            cause = f"a calendar needs the dates of semester {listed(undated)}; add them{other_way}"
            errors.append(InputError("calendar.terms", cause))
        raise_any(errors)

    def dump(self, plan: Plan, selections: Iterable[Selection | Attendance]) -> Iterator[bytes]:
        """A calendar for each selection, whose name must be full. What they share is written once."""
        problem, terms = self.problem, [self.terms[semester] for semester in self.problem.semesters]
        now = _moment((fingerprint(problem.instance), *terms, plan))
        days = [day for term in terms for day in (_long_before(term), term.last_day)] or [now.date()]
        zone = zones.definition(self.zone or ZoneInfo("UTC"), min(days), max(days)).to_ical()
        courses, rooms, body = roles(problem), in_rooms(problem, plan), cache(partial(self._body, now))
        of_one = partial(_of_one, problem, len(self.captions.teaching_bands()))

        def series_of(whose: Selection, semester: int) -> Iterable[_Series]:
            if whose.room is not None:
                held = rooms.get((problem.room_index[whose.room], semester), [])
                return [of_one("room", whose.room, semester, held)]
            own = courses.get((whose, semester), {})
            if whose.teacher is not None:
                held = [(lesson, own[lesson.course]) for lesson in plan.of(sorted(own))]
                return [of_one("teacher", whose.teacher, semester, held)]
            return (_of_course(problem, self.captions, plan, course, role) for course, role in own.items())

        def written(term: TermDates, series: _Series) -> bytes:
            numbered = zip_longest(range(max(series.most, len(series.lessons))), series.lessons)
            return b"".join(
                _BEGIN + self._uid(term, *series.identity, number) + body(term, series.title, held)
                for number, held in numbered
            )

        @cache
        def of_part(term: TermDates, sections: tuple[int, ...]) -> bytes:
            return written(term, _of_part(problem, self.captions, plan, sections))

        def events_of(whose: Selection | Attendance, term: TermDates) -> Iterator[bytes]:
            if isinstance(whose, Attendance):
                return (of_part(term, sections) for sections in _by_part(problem, whose.sections, term.semester))
            return (written(term, series) for series in series_of(whose, term.semester))

        for selection in selections:
            events = [events for term in terms for events in events_of(selection, term)]
            parts = [zone, *events] if self.zone or not events else events  # a calendar must have some component
            yield b"".join([self._head(self._name(selection)).removesuffix(_END), *parts, _END])

    def _name(self, whose: Selection | Attendance) -> str:
        if isinstance(whose, Attendance):
            return whose.name
        return (
            self.labels.get(whose.cohort or "", whose.cohort)
            or self.captions.of("teachers", whose.teacher or "")
            or self.captions.of("rooms", whose.room or "")
        )

    def _head(self, name: str) -> bytes:
        calendar = icalendar.Calendar()
        calendar.add("prodid", "-//cpsat-tt//timetable//EN")
        calendar.add("version", "2.0")
        title = ": ".join(filter(None, [self.problem.instance.name, name]))
        calendar.add("x-wr-calname", icalendar.vText(_printable(title)))
        calendar.add("x-published-ttl", "PT12H")
        return bytes(calendar.to_ical())

    def _uid(self, term: TermDates, *identity: str | int) -> bytes:
        """The month tells terms apart, and lets a term's dates be corrected."""
        key = self.problem.instance.name, term.semester, term.first_day.isoformat()[:7], *identity
        return f"UID:{uuid.uuid5(_NAMESPACE, ascii(key))}\r\n".encode()

    def _body(self, now: datetime, term: TermDates, title: str, held: _Held | None) -> bytes:
        """What follows an event's UID. Many have the same."""
        event = icalendar.Event()
        event.add("sequence", max(0, int((now - EPOCH).total_seconds())))
        event.add("dtstamp", now)
        event.add("last-modified", now)
        if held and (dates := self._dates(term, held[0])):
            event.add("status", "CONFIRMED")
            self._schedule(event, held[0], dates)
            self._describe(event, *held)
        else:
            event.add("status", "CANCELLED")
            event.add("summary", _printable(f"{title}: {self.words['no lesson']}"))
            event.add("dtstart", self._at(_long_before(term), 0))
            event.add("dtend", self._at(_long_before(term), 1))
            event.add("transp", "TRANSPARENT")
        return bytes(event.to_ical()).removeprefix(_BEGIN)

    def _describe(self, event: icalendar.Event, lesson: Booking, role: Role) -> None:
        problem, words, course = self.problem, self.words, lesson.course

        def named(kind: str, names: Iterable[str]) -> list[str]:
            return [self.captions.of(kind, name) for name in names]

        groups = when(role.groups, f"{words['group']} {', '.join(named('students', role.groups))}")
        summary = filter(None, [self.captions.course(course), role.channel_name(problem, course), groups])
        event.add("summary", _printable(", ".join(summary)))
        event.add("location", _printable(", ".join(named("rooms", role.rooms(problem, lesson)))))
        notes = ", ".join(named("teachers", role.teachers(problem, course))), when(role.elective, words["elective"])
        lines = ["; ".join(filter(None, [*notes, lesson_weeks_label(problem, lesson, words)]))]
        if role.channel is None and len(channels := role.channels(problem, course)) > 1:
            for index, channel in enumerate(channels):
                rooms = named("rooms", Role(index).rooms(problem, lesson)) or [words["no room"]]
                where = [*rooms, *named("teachers", channel.teachers)]
                lines.append(when(channel.name, f"{channel.name}: ") + ", ".join(where))
        event.add("description", "\n".join(map(_printable, lines)))

    def _dates(self, term: TermDates, lesson: Booking) -> list[date]:
        """Week 1 is the calendar week of the term's first day, even if the lesson's day of it comes before that."""
        weeks, weekday = weeks_taught(self.problem, lesson), self.weekdays[lesson.start // self.problem.week.stride]
        first = term.first_day.toordinal() - term.first_day.weekday() + weekday
        weekly = enumerate(map(date.fromordinal, range(first, term.last_day.toordinal() + 1, 7)), 1)
        taught = (day for week, day in weekly if day >= term.first_day and week_mask(weeks, week) >> week - 1)
        return [day for day in taught if day not in self.holidays]

    def _schedule(self, event: icalendar.Event, lesson: Booking, dates: Sequence[date]) -> None:
        """Any set of weeks is a rule less some dates, which every client reads. Not all read RDATE."""
        slot = lesson.start % self.problem.week.stride
        begin, end = self.minutes[slot][0], self.minutes[slot + lesson.mask.bit_count() - 1][1]
        fortnightly = isinstance(weeks_taught(self.problem, lesson), str)
        repeats = range(dates[0].toordinal(), dates[-1].toordinal() + 1, 14 if fortnightly else 7)
        event.add("dtstart", self._at(dates[0], begin))
        event.add("dtend", self._at(dates[0], end))
        event.add("rrule", {"freq": "weekly", "count": len(repeats)} | ({"interval": 2} if fortnightly else {}))
        if skipped := sorted(set(map(date.fromordinal, repeats)).difference(dates)):
            event.add("exdate", [self._at(day, begin) for day in skipped])

    def _at(self, day: date, minutes: int) -> datetime:
        return datetime.combine(day, time(), self.zone) + timedelta(minutes=minutes)


def _moment(content: Hashable) -> datetime:
    """The time of export. It is in a later second than that of any other timetable, or SEQUENCE would not rise."""
    _await_next_second(content)
    return datetime.now(UTC)


@lru_cache(maxsize=1)
def _await_next_second(_content: Hashable) -> None:
    """A run of calendars of one timetable waits only once."""
    sleep(1 - datetime.now(UTC).microsecond / 1e6)


def _long_before(term: TermDates) -> date:
    """Where cancelled events stand, out of sight even in a client that shows them."""
    return date.fromordinal(max(2, term.first_day.toordinal() - 364))


def _of_course(problem: Problem, captions: Captions, plan: Plan, index: int, role: Role) -> _Series:
    course, lessons = problem.courses[index], [(lesson, role) for lesson in plan.lessons[index]]
    # An earlier export may have had more hours, another split or another pattern, so allow for a lesson on every day.
    most = max(0 if course.patterns else course.weekly_hours // course.min_lesson, len(problem.week.days))
    return _Series(("course", course.id), captions.course(index), lessons, most)


def _by_part(problem: Problem, sections: Iterable[int], semester: int) -> Iterator[tuple[int, ...]]:
    """Those of a semester. Only a timetable that breaks rules gives anyone two of a part."""
    parts = defaultdict(list)
    for section in sections:
        if semester in (course := problem.courses[section]).semesters:
            parts[subject_of(course), course.part].append(section)
    return map(tuple, parts.values())


def _of_part(problem: Problem, captions: Captions, plan: Plan, sections: Sequence[int]) -> _Series:
    """It goes by subject and part, so that the events of a student's new section replace those of the old."""
    course, each = problem.courses[sections[0]], [_of_course(problem, captions, plan, x, Role()) for x in sections]
    lessons = [held for series in each for held in series.lessons]
    return each[0]._replace(identity=("part", subject_of(course), course.part or ""), lessons=lessons)


def _of_one(problem: Problem, rows: int, kind: str, name: str, semester: int, held: Sequence[_Held]) -> _Series:
    """A room or a teacher has one series for all its lessons, since any course may have left it.

    It allows for a lesson in each of a grid's `rows`, in each kind of week. Patterns can make every week a kind of
    its own, and then count for two.
    """
    kinds_of_week = sum(own == semester for own, _ in problem.concurrent)
    most = rows * len(problem.week.days) * (min(2, kinds_of_week) if problem.timings else kinds_of_week)
    return _Series((kind, name), name, held, max(most, 2 * len(held)) if rows < problem.week.slots else most)


def _printable(text: str) -> str:
    return re.sub(r"[\x00-\x1f\x7f-\x9f\u2028\u2029]", " ", text)
