"""A timetable on its dates. A lesson is weekly, and a meeting is a lesson on a date.

The checker, the repair, the reports and the calendars all take their meetings from here.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import NamedTuple

from cpsat_tt.data.instance import Date
from cpsat_tt.data.timetable import MeetingException, Replacement, Timetable
from cpsat_tt.problem.facts import GONE, Facts
from cpsat_tt.rules.bits import run

Staff = tuple[tuple[str, ...], ...]
"""The teachers of each channel."""
Moment = tuple[Date, int, int]
"""The date, slot and course of a meeting. It is what an exception names, and what meetings are ordered by."""


class Meeting(NamedTuple):
    date: Date
    slot: int
    course: int
    length: int
    rooms: tuple[int, ...]
    staff: Staff
    lesson: int | None
    """The place in the timetable of the lesson that it is a meeting of. An extra meeting has none."""

    @property
    def begins(self) -> tuple[Date, int]:
        return self.date, self.slot

    @property
    def moment(self) -> Moment:
        return self.date, self.slot, self.course

    @property
    def slots(self) -> int:
        return run(self.slot, self.length)

    @property
    def teachers(self) -> tuple[str, ...]:
        return tuple(name for channel in self.staff for name in channel)

    def without_lesson(self) -> "Meeting":
        """For comparing across timetables, in each of which its lesson may have another place."""
        return self._replace(lesson=None)


class Departure(NamedTuple):
    """What an exception does: an extra meeting has no `usual`, and a cancelled one no `held`."""

    usual: Meeting | None
    held: Meeting | None
    exception: MeetingException

    @property
    def meeting(self) -> Meeting:
        """The one that it is about."""
        meeting = self.usual or self.held
        assert meeting is not None
        return meeting

    @property
    def keeps_its_time(self) -> bool:
        """Whether the meeting is held when it was to be."""
        return self.usual is not None and self.held is not None and self.usual.begins == self.held.begins


class Meetings:
    """It has none for the semesters that have no dates. A date's meetings are worked out when they are asked for."""

    def __init__(self, facts: Facts, timetable: Timetable) -> None:
        self.facts = facts
        self.timetable = timetable
        self.bookings = {at: facts.booking(x) for at, x in enumerate(timetable) if facts.has_place_for(x)}
        """By their places in the timetable. A previous timetable may have lessons that the instance has none for."""
        self._of_day: dict[int, list[int]] = defaultdict(list)
        self._of_course: dict[int, list[int]] = defaultdict(list)
        for index, booking in self.bookings.items():
            self._of_day[booking.start // facts.week.stride].append(index)
            self._of_course[booking.course].append(index)
        self.departures: list[Departure] = []
        self.strays: list[MeetingException] = []
        """The exceptions of meetings that there are not. They have no effect."""
        for exception in timetable.exceptions:
            if departure := self._departure(exception):
                self.departures.append(departure)
            else:
                self.strays.append(exception)
        self._replaced = {departure.usual for departure in self.departures}
        self._added: dict[Date, list[Meeting]] = defaultdict(list)
        for held in filter(None, (departure.held for departure in self.departures)):
            self._added[held.date].append(held)

    def __iter__(self) -> Iterator[Meeting]:
        """All that are held, in order of time."""
        return (meeting for date in self.dates for meeting in self.on(date))

    @cached_property
    def dates(self) -> list[Date]:
        return sorted({*(date for term in self.facts.terms.values() for date in term.days), *self._added})

    def on(self, date: Date) -> list[Meeting]:
        """Those that are held, in order of time."""
        usual = (meeting for meeting in self.usual_on(date) if meeting not in self._replaced)
        return sorted([*usual, *self._added.get(date, ())], key=lambda meeting: meeting.moment)

    def usual_on(self, date: Date) -> list[Meeting]:
        """Those that the weekly lessons give, exceptions aside."""
        days = {term.days[date].day for term in self.facts.terms.values() if date in term.days}
        return [self._meeting(x, date) for day in days for x in self._of_day[day] if self._meets(x, date)]

    def usual_of(self, lesson: int) -> list[Meeting]:
        """Those of one lesson, exceptions aside."""
        dates = self.facts.dates_of(self.bookings[lesson])
        return [self._meeting(lesson, date) for date in dates if self.timetable.lessons[lesson].holds_on(date)]

    def held_of(self, course: int) -> list[Meeting]:
        """Those of one course that are held, in no order."""
        usual = (x for lesson in self.lessons_of(course) for x in self.usual_of(lesson) if x not in self._replaced)
        return [*usual, *(held for _, held, _ in self.departures if held and held.course == course)]

    def lessons_of(self, course: int) -> Sequence[int]:
        return self._of_course.get(course, ())

    def _meets(self, lesson: int, date: Date) -> bool:
        booking, facts = self.bookings[lesson], self.facts
        day, weeks = booking.start // facts.week.stride, facts.weeks_of(booking)
        taught = (term.days[date] for term in facts.terms_of(booking.course) if date in term.days)
        holds = self.timetable.lessons[lesson].holds_on(date)
        return holds and any(x.day == day and weeks >> x.week & 1 for x in taught)

    def _meeting(self, lesson: int, date: Date) -> Meeting:
        booking = self.bookings[lesson]
        slot, staff = booking.start % self.facts.week.stride, self.facts.staff[booking.course]
        return Meeting(date, slot, booking.course, booking.mask.bit_count(), booking.rooms, staff, lesson)

    def _departure(self, exception: MeetingException) -> Departure | None:
        facts, date, to = self.facts, exception.date, exception.to
        slots, course = facts.instance.calendar.slots, facts.course_index.get(exception.course)
        if course is None or any(start not in slots for start in (exception.start, to and to.start) if start):
            return None
        if date is None:
            return Departure(None, self._changed(self._extra(course), to), exception) if to else None
        own = (self._meeting(lesson, date) for lesson in self.lessons_of(course) if self._meets(lesson, date))
        usual = next((meeting for meeting in own if slots[meeting.slot] == exception.start), None)
        return usual and Departure(usual, self._changed(usual, to) if to else None, exception)

    def _extra(self, course: int) -> Meeting:
        """What an extra meeting has unless it says otherwise: the course's teachers, and its last lesson's rooms."""
        rooms = next((self.bookings[lesson].rooms for lesson in reversed(self.lessons_of(course))), ())
        return Meeting(Date.min, 0, course, 1, rooms, self.facts.staff[course], None)

    def _changed(self, meeting: Meeting, to: Replacement) -> Meeting:
        facts = self.facts
        rooms = (facts.nowhere if room is None else facts.room_index.get(room, GONE) for room in to.rooms or ())
        return meeting._replace(
            date=to.date or meeting.date,
            slot=meeting.slot if to.start is None else facts.week.slot(to.start),
            length=to.length or meeting.length,
            rooms=meeting.rooms if to.rooms is None else tuple(rooms),
            staff=meeting.staff if to.teachers is None else restaffed(meeting.staff, to.teachers),
        )

    def exception(self, usual: Meeting | None, held: Meeting | None, reason: str | None = None) -> MeetingException:
        """The inverse of a departure: it says only what differs."""
        facts, slots, meeting = self.facts, self.facts.instance.calendar.slots, usual or held
        assert meeting is not None
        to = held and Replacement(
            date=None if usual and usual.date == held.date else held.date,
            start=None if usual and usual.slot == held.slot else slots[held.slot],
            length=None if usual and usual.length == held.length else held.length,
            rooms=None if usual and usual.rooms == held.rooms else [facts.room_names[room] for room in held.rooms],
            teachers=None if facts.staff[held.course] == held.staff else held.teachers,
        )
        date, start = (usual.date, slots[usual.slot]) if usual else (None, None)
        return MeetingException(facts.courses[meeting.course].id, date, start, to=to, reason=reason)


def restaffed(staff: Staff, teachers: Sequence[str]) -> Staff:
    """Those who stay keep their channels. Stand-ins take the places of those who left, and any more the last one."""
    stand_ins = [name for name in teachers if not any(name in channel for channel in staff)]
    channels, last = [[name for name in channel if name in teachers] for channel in staff], 0
    for index, channel in enumerate(staff):
        if vacant := len(channel) - len(channels[index]):
            channels[index] += stand_ins[:vacant]
            stand_ins, last = stand_ins[vacant:], index
    channels[last] += stand_ins
    return tuple(map(tuple, channels))
