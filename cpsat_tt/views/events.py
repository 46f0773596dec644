"""Which events a calendar has, and their numbers. An export knows nothing of earlier ones, yet must replace them.

So the events of a course, a teacher or a room are numbered. First come the lessons that the term began with, in the
order of the week. The numbers after those go in turn to single meetings and to lessons that begin in mid-term, each in
the order of their dates. A change from some date on then leaves the number of all that came before.
"""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping, Sequence
from datetime import date
from functools import cached_property, partial
from itertools import count
from typing import NamedTuple

from cpsat_tt.data.renames import Histories
from cpsat_tt.data.sections import subject_of
from cpsat_tt.data.timetable import Timetable
from cpsat_tt.problem.meetings import Departure, Meeting, Meetings
from cpsat_tt.problem.plan import Booking
from cpsat_tt.problem.problem import Problem
from cpsat_tt.views.captions import Captions
from cpsat_tt.views.subjects import Role, Selection, roles


class Attendance(NamedTuple):
    """The sections of a student, or any others, and what their calendar is called."""

    name: str
    sections: Sequence[int]


class Compulsory(NamedTuple):
    """A cohort or group without its electives."""

    cohort: str


class Elective(NamedTuple):
    course: int


Whose = Selection | Attendance | Compulsory | Elective


class Visit(NamedTuple):
    """A meeting as it concerns someone, and why it is not as usual."""

    meeting: Meeting
    role: Role
    reason: str | None = None


class Repeating(NamedTuple):
    """A lesson on the dates that someone keeps, of which some have `changed`. It is described by its `first`."""

    lesson: Booking
    first: Visit
    dates: tuple[date, ...]
    changed: tuple[tuple[date, Visit], ...]


Event = Repeating | Visit


class Series(NamedTuple):
    """Events by their numbers. An earlier export can be expected to have had only numbers below `most`."""

    identity: tuple[Hashable, ...]
    title: str
    events: Mapping[int, Event]
    most: int


_Concern = Callable[[Meeting], Role | None]
"""How a meeting concerns someone, if it does."""


class Events:
    """Those of one semester."""

    def __init__(self, problem: Problem, meetings: Meetings, captions: Captions, semester: int) -> None:
        self._problem, self._meetings, self._captions, self._semester = problem, meetings, captions, semester
        self._histories = {kind: Histories.of(problem.instance, kind) for kind in ("course", "teacher", "room")}
        self._departed = {departure.usual: departure for departure in meetings.departures}
        self._arrivals: dict[tuple[str, Hashable], list[Departure]] = defaultdict(list)
        """The changed and extra meetings of each course, teacher and room."""
        for departure in meetings.departures:
            if (held := departure.held) and self._has(departure.meeting):
                teachers, rooms = (("teacher", x) for x in held.teachers), (("room", x) for x in held.rooms)
                for key in {("course", held.course), *teachers, *rooms}:
                    self._arrivals[key].append(departure)

    def of(self, whose: Selection | Compulsory | Elective) -> Iterable[Series]:
        if isinstance(whose, Elective):
            is_taught = self._semester in self._problem.courses[whose.course].semesters
            return [self._of_course(whose.course, Role(elective=True))] if is_taught else []
        if isinstance(whose, Compulsory):
            own = self._roles.get((Selection(cohort=whose.cohort), self._semester), {})
            return [self._of_course(course, role) for course, role in own.items() if not role.elective]
        if whose.room is not None:
            room = self._problem.room_index[whose.room]
            return [self._of_one("room", whose.room, room, self._in_rooms[room], partial(_in_room, room))]
        own = self._roles.get((whose, self._semester), {})
        if (name := whose.teacher) is not None:
            lessons = [(x, role) for course, role in own.items() for x in self._meetings.lessons_of(course)]
            return [self._of_one("teacher", name, name, lessons, partial(_taught_by, name))]
        return [self._of_course(course, role) for course, role in own.items()]

    def parts(self, sections: Iterable[int]) -> Iterator[tuple[int, ...]]:
        """Only a timetable that breaks rules gives anyone two sections of a part."""
        parts = defaultdict(list)
        for section in sections:
            if self._semester in (course := self._problem.courses[section]).semesters:
                parts[subject_of(course), course.part].append(section)
        return map(tuple, parts.values())

    def of_part(self, sections: Sequence[int]) -> Series:
        """It goes by subject and part, so that the events of a student's new section replace those of the old."""
        course = self._problem.courses[sections[0]]
        subject = self._origin("course", sections[0]) if course.subject is None else course.subject
        return self._of_courses(("part", subject, course.part or ""), sections, Role())

    def _origin(self, kind: str, which: str | int) -> Hashable:
        """What it was first called, so that its events outlast a rename."""
        first = self._histories[kind].first(which if isinstance(which, str) else self._problem.courses[which].id)
        return (*first,) if first.predecessors else first.name

    @cached_property
    def _roles(self) -> Mapping[tuple[Selection, int], Mapping[int, Role]]:
        return roles(self._problem)

    @cached_property
    def _in_rooms(self) -> Mapping[int, list[tuple[int, Role]]]:
        rooms = defaultdict(list)
        for lesson, booking in self._meetings.bookings.items():
            if self._semester in self._problem.courses[booking.course].semesters:
                for channel, room in enumerate(booking.rooms):
                    rooms[room].append((lesson, Role(channel)))
        return rooms

    def _of_course(self, course: int, role: Role) -> Series:
        return self._of_courses(("course", self._origin("course", course)), [course], role)

    def _of_courses(self, identity: tuple[Hashable, ...], courses: Sequence[int], role: Role) -> Series:
        """An earlier export may have had more hours, another split or pattern, so it allows for a lesson every day."""
        problem, first = self._problem, self._problem.courses[courses[0]]
        lessons = [(lesson, role) for course in courses for lesson in self._meetings.lessons_of(course)]
        arrivals = [departure for course in courses for departure in self._arrivals["course", course]]
        events, most = self._numbered(lessons, arrivals, lambda _: role)
        most = max(most, 0 if first.patterns else first.weekly_hours // first.min_lesson, len(problem.week.days))
        return Series(identity, self._captions.course(courses[0]), events, most)

    def _of_one(
        self, kind: str, name: str, key: str | int, lessons: Sequence[tuple[int, Role]], concern: _Concern
    ) -> Series:
        """A room or a teacher has one series for all its lessons, since any course may have left it."""
        events, most = self._numbered(lessons, self._arrivals[kind, key], concern)
        rows = self._rows
        most = max(most, rows * self._days_to_allow_for, 2 * len(lessons) if rows < self._problem.week.slots else 0)
        return Series((kind, self._origin(kind, name)), name, events, most)

    @cached_property
    def _rows(self) -> int:
        """Of a grid. An earlier export can have had a lesson in each."""
        return len(self._captions.teaching_bands())

    @cached_property
    def _days_to_allow_for(self) -> int:
        """Those of each kind of week. Patterns can make every week a kind of its own, and then count for two."""
        problem = self._problem
        kinds_of_week = sum(own == self._semester for own, _ in problem.concurrent)
        return len(problem.week.days) * (min(2, kinds_of_week) if problem.timings else kinds_of_week)

    def _numbered(
        self, lessons: Sequence[tuple[int, Role]], arrivals: Iterable[Departure], concern: _Concern
    ) -> tuple[dict[int, Event], int]:
        """With a count of numbers that leaves room for changes that have been taken back."""
        bookings, given = self._meetings.bookings, self._meetings.timetable.lessons
        ordered = sorted(lessons, key=lambda x: (given[x[0]].first_day or date.min, bookings[x[0]]))
        weekly = [self._repeating(lesson, role, concern) for lesson, role in ordered]
        original = sum(given[lesson].first_day is None for lesson, _ in lessons)
        gained = (_visit(x, concern) for x in arrivals if not (x.usual and concern(x.usual)))
        single = sorted(filter(None, gained), key=lambda visit: visit.meeting.moment)
        numbered: dict[int, Event | None] = dict(enumerate(weekly[:original]))
        numbered |= zip(count(original, 2), single, strict=False)
        numbered |= zip(count(original + 1, 2), weekly[original:], strict=False)
        most = original + 2 + 4 * max(len(single), len(weekly) - original)
        return {number: event for number, event in numbered.items() if event}, most

    def _repeating(self, lesson: int, role: Role, concern: _Concern) -> Repeating | None:
        kept, changed = {}, {}
        for meeting in filter(self._has, self._meetings.usual_of(lesson)):
            departure = self._departed.get(meeting)
            if departure and (visit := _visit(departure, concern)):
                changed[meeting.date] = visit
            if not departure or meeting.date in changed:
                kept[meeting.date] = meeting
        if not kept:
            return None
        return Repeating(self._meetings.bookings[lesson], Visit(kept[min(kept)], role), (*kept,), (*changed.items(),))

    def _has(self, meeting: Meeting) -> bool:
        """A meeting is of the semester that has its date, or else of its course's first."""
        semesters = self._problem.courses[meeting.course].semesters
        return self._semester == next((x for x in semesters if meeting.date in self._problem.terms[x]), semesters[0])


def events_by_semester(problem: Problem, timetable: Timetable, captions: Captions) -> dict[int, Events]:
    meetings = Meetings(problem, timetable)
    return {semester: Events(problem, meetings, captions, semester) for semester in problem.semesters}


def _visit(departure: Departure, concern: _Concern) -> Visit | None:
    held = departure.held
    return Visit(held, role, departure.exception.reason) if held and (role := concern(held)) else None


def _in_room(room: int, meeting: Meeting) -> Role | None:
    return Role(meeting.rooms.index(room)) if room in meeting.rooms else None


def _taught_by(name: str, meeting: Meeting) -> Role | None:
    return next((Role(channel) for channel, staff in enumerate(meeting.staff) if name in staff), None)
