"""A timetable as iCalendar (RFC 5545): one repeating event for each lesson and semester.

A file that is to be imported must replace an earlier one. So it cancels every number that another timetable could have
given an event, and SEQUENCE is the time of export. A subscription shows just what its file holds, and cancels nothing.
"""

import re
import uuid
from collections.abc import Hashable, Iterable, Iterator, Sequence
from datetime import UTC, date, datetime, time, timedelta
from functools import cache, lru_cache, partial
from itertools import starmap
from time import sleep
from zoneinfo import ZoneInfo

import icalendar

from cpsat_tt.data.dates import WEEK, TermCalendar, dates_between
from cpsat_tt.data.languages import vocabulary
from cpsat_tt.data.renames import Histories
from cpsat_tt.data.timetable import Timetable
from cpsat_tt.problem.intake import fingerprint
from cpsat_tt.problem.meetings import Meeting
from cpsat_tt.problem.problem import Problem
from cpsat_tt.validation.errors import InputError, raise_any
from cpsat_tt.validation.wording import listed, when
from cpsat_tt.views import zones
from cpsat_tt.views.captions import Captions
from cpsat_tt.views.events import (
    Attendance,
    Compulsory,
    Elective,
    Event,
    Repeating,
    Series,
    Visit,
    Whose,
    events_by_semester,
)
from cpsat_tt.views.labels import lesson_weeks_label, student_labels, weeks_taught

_NAMESPACE = uuid.UUID("6f1d3c52-8a0e-4b7b-9d55-1c2e7a40f9b3")  # never change it: every UID would
EPOCH = datetime(2020, 1, 1, tzinfo=UTC)  # SEQUENCE counts seconds from then, and has 31 bits
_BEGIN, _END_OF_EVENT, _END = b"BEGIN:VEVENT\r\n", b"END:VEVENT\r\n", b"END:VCALENDAR\r\n"
_Properties = dict[str, Hashable]
"""Of an event, by their names."""


class Diary:
    """What it takes to turn slots into dates and times. Making one checks that all of it is there."""

    def __init__(self, problem: Problem) -> None:
        instance, calendar, errors = problem.instance, problem.instance.calendar, []
        self.problem = problem
        self.words = vocabulary(instance.language, instance.words)
        self.labels = student_labels(problem, self.words)
        self.zone = ZoneInfo(calendar.timezone) if calendar.timezone else None
        self.captions = Captions(problem)
        self._line = cache(_content_line)  # events share most of their lines, which take long to write
        self._faculty = Histories.of(instance, "faculty").first(instance.name).name
        if not self.captions.weekdays():
            cause = f"a calendar needs weekdays such as Mon, not {listed(self.captions.unknown_days())}"
            errors.append(InputError("calendar.days", cause))
        self.minutes = self.captions.minutes
        if not self.minutes:
            cause = f"a calendar needs rising times such as 08:00 or 08:00-09:30, not {self.captions.untimed_slot()}"
            cause += "; only a slot that is a break on every day may have no time"
            errors.append(InputError("calendar.slots", cause))
        dated = {term.semester for term in calendar.terms}
        if undated := [str(semester) for semester in problem.semesters if semester not in dated]:
            other_way = when(len(problem.semesters) == 1, ", or give --first-day and --last-day")
            cause = f"a calendar needs the dates of semester {listed(undated)}; add them{other_way}"
            errors.append(InputError("calendar.terms", cause))
        raise_any(errors)

    def dump(self, timetable: Timetable, everyone: Iterable[Whose], *, for_import: bool = False) -> Iterator[bytes]:
        """A calendar for each, whose name must be full. What they share is written once."""
        problem, terms = self.problem, [self.problem.terms[semester] for semester in self.problem.semesters]
        now = _moment((fingerprint(problem.instance), timetable))
        days = [day for term in terms for day in (_long_before(term), term.last_day)] or [now.date()]
        days += [x.to.date for x in timetable.exceptions if x.to and x.to.date]
        zone = zones.definition(self.zone or ZoneInfo("UTC"), min(days), max(days)).to_ical()
        events = events_by_semester(problem, timetable, self.captions)
        held, cancelled = cache(partial(self._held, now)), cache(partial(self._cancelled, now))

        def written(term: TermCalendar, series: Series) -> bytes:
            bodies = {number: held(event) for number, event in series.events.items()}
            if for_import:
                bodies = {number: [cancelled(term, series.title)] for number in range(series.most)} | bodies
            return b"".join(
                _BEGIN + self._uid(term, *series.identity, number) + body
                for number, own in bodies.items()
                for body in own
            )

        @cache
        def of_part(term: TermCalendar, sections: tuple[int, ...]) -> bytes:
            return written(term, events[term.semester].of_part(sections))

        def events_of(whose: Whose, term: TermCalendar) -> Iterator[bytes]:
            if isinstance(whose, Attendance):
                return (of_part(term, sections) for sections in events[term.semester].parts(whose.sections))
            return (written(term, series) for series in events[term.semester].of(whose))

        for whose in everyone:
            own = b"".join(part for term in terms for part in events_of(whose, term))
            needs_zone = self.zone or not own  # a calendar must have some component
            yield b"".join([self._head(self._name(whose)).removesuffix(_END), zone if needs_zone else b"", own, _END])

    def _name(self, whose: Whose) -> str:
        if isinstance(whose, Attendance):
            return whose.name
        if isinstance(whose, Elective):
            return self.captions.course(whose.course)
        if isinstance(whose, Compulsory):
            return self.labels.get(whose.cohort, whose.cohort)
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

    def _uid(self, term: TermCalendar, *identity: Hashable) -> bytes:
        """The month tells terms apart, and lets a term's dates be corrected."""
        key = self._faculty, term.semester, term.first_day.isoformat()[:7], *identity
        return f"UID:{uuid.uuid5(_NAMESPACE, ascii(key))}\r\n".encode()

    def _held(self, now: datetime, event: Event) -> list[bytes]:
        """What follows the UID: in the event, and in each of its meetings that has changed."""
        if isinstance(event, Visit):
            return [self._after_uid(self._meeting(now, event))]
        begin = self.minutes[event.first.meeting.slot][0]
        whole = self._meeting(now, event.first, self._weeks(event)) | self._repeats(event, begin)
        changed = (self._meeting(now, visit) | {"recurrence-id": self._at(day, begin)} for day, visit in event.changed)
        return list(map(self._after_uid, [whole, *changed]))

    def _cancelled(self, now: datetime, term: TermCalendar, title: str) -> bytes:
        times = {"dtstart": self._at(_long_before(term), 0), "dtend": self._at(_long_before(term), 1)}
        summary = _printable(f"{title}: {self.words['no lesson']}")
        return self._after_uid({"summary": summary, **times, **_stamp(now, "CANCELLED"), "transp": "TRANSPARENT"})

    def _after_uid(self, properties: _Properties) -> bytes:
        return b"".join(starmap(self._line, properties.items())) + _END_OF_EVENT

    def _meeting(self, now: datetime, visit: Visit, weeks: str = "") -> _Properties:
        meeting, role, reason = visit
        problem, words, course = self.problem, self.words, meeting.course
        last = min(meeting.slot + meeting.length, len(self.minutes)) - 1
        groups = when(role.groups, f"{words['group']} {', '.join(self._named('students', role.groups))}")
        summary = filter(None, [self.captions.course(course), role.channel_name(problem, course), groups])
        own = slice(None) if role.channel is None else slice(role.channel, role.channel + 1)
        teachers = ", ".join(self._named("teachers", (name for staff in meeting.staff[own] for name in staff)))
        lines = ["; ".join(filter(None, [teachers, when(role.elective, words["elective"]), weeks, reason]))]
        lines += self._channels(meeting) if len(meeting.staff[own]) > 1 else ()
        return {
            "summary": _printable(", ".join(summary)),
            "dtstart": self._at(meeting.date, self.minutes[meeting.slot][0]),
            "dtend": self._at(meeting.date, self.minutes[last][1]),
            "location": _printable(", ".join(self._rooms(meeting.rooms[own]))),
            "description": "\n".join(map(_printable, lines)),
            **_stamp(now, "CONFIRMED"),
        }

    def _channels(self, meeting: Meeting) -> Iterator[str]:
        for index, channel in enumerate(self.problem.courses[meeting.course].channels):
            rooms = self._rooms(meeting.rooms[index : index + 1]) or [self.words["no room"]]
            where = [*rooms, *self._named("teachers", meeting.staff[index])]
            yield when(channel.name, f"{channel.name}: ") + ", ".join(where)

    def _named(self, kind: str, names: Iterable[str]) -> list[str]:
        return [self.captions.of(kind, name) for name in names]

    def _rooms(self, rooms: Sequence[int]) -> list[str]:
        return self._named("rooms", filter(None, (self.problem.room_names[room] for room in rooms)))

    def _weeks(self, event: Repeating) -> str:
        """With the dates, since "odd weeks" are those of the term, which a student may take for those of the year."""
        moved = {day: visit.meeting.date for day, visit in event.changed}
        dates = ", ".join(map(str, sorted(moved.get(day, day) for day in event.dates)))
        label = lesson_weeks_label(self.problem, event.lesson, self.words)
        return when(label, f"{label}: {dates}")

    def _repeats(self, event: Repeating, begin: int) -> _Properties:
        """Any set of dates is a rule less some dates, which every client reads. Not all read RDATE."""
        first, last = event.dates[0], event.dates[-1]
        weekdays = sorted({day.weekday() for day in event.dates})
        repeats = [day for day in dates_between(first, last) if day.weekday() in weekdays]
        rule = "FREQ=WEEKLY"
        alternates = isinstance(weeks_taught(self.problem, event.lesson), str)
        if len(weekdays) > 1:
            rule += f";BYDAY={','.join(zones.WEEKDAYS[weekday] for weekday in weekdays)}"
        elif alternates and not any((day - first) % (2 * WEEK) for day in event.dates):
            rule, repeats = f"{rule};INTERVAL=2", repeats[::2]
        skipped = tuple(self._at(day, begin) for day in sorted(set(repeats).difference(event.dates)))
        properties: _Properties = {"rrule": f"{rule};COUNT={len(repeats)}"}
        return properties | ({"exdate": skipped} if skipped else {})

    def _at(self, day: date, minutes: int) -> datetime:
        return datetime.combine(day, time(), self.zone) + timedelta(minutes=minutes)


def _stamp(now: datetime, status: str) -> _Properties:
    sequence = max(0, int((now - EPOCH).total_seconds()))
    return {"sequence": sequence, "dtstamp": now, "last-modified": now, "status": status}


def _content_line(name: str, value: Hashable) -> bytes:
    event = icalendar.Event()
    event.add(name, list(value) if isinstance(value, tuple) else value)
    return bytes(event.to_ical()).removeprefix(_BEGIN).removesuffix(_END_OF_EVENT)


def _moment(content: Hashable) -> datetime:
    """The time of export. It is in a later second than that of any other timetable, or SEQUENCE would not rise."""
    _await_next_second(content)
    return datetime.now(UTC)


@lru_cache(maxsize=1)
def _await_next_second(_content: Hashable) -> None:
    """A run of calendars of one timetable waits only once."""
    sleep(1 - datetime.now(UTC).microsecond / 1e6)


def _long_before(term: TermCalendar) -> date:
    """Where cancelled events stand, out of sight even in a client that shows them."""
    return date.fromordinal(max(2, term.first_day.toordinal() - 364))


def _printable(text: str) -> str:
    return re.sub(r"[\x00-\x1f\x7f-\x9f\u2028\u2029]", " ", text)
