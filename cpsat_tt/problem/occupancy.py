"""Who and what is taken on a date: by meetings, by absences, and by being unavailable in that week."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from datetime import date
from functools import reduce
from operator import and_
from typing import Literal, NamedTuple

from cpsat_tt.data.dates import TeachingDay, TermCalendar, dates_between
from cpsat_tt.data.instance import Absence, Times
from cpsat_tt.data.students import audiences_by_name, students_meant
from cpsat_tt.problem.meetings import Meeting, Meetings
from cpsat_tt.problem.plan import Booking
from cpsat_tt.problem.requirements.common import holds_in, weeks_in
from cpsat_tt.rules.bits import mask_of, union
from cpsat_tt.validation.wording import of_kind


class Party(NamedTuple):
    """Someone or something that can be at only one meeting at a time. Students are a group, or a cohort with none."""

    kind: Literal["course", "teacher", "students", "room"]
    name: str

    def __str__(self) -> str:
        return self.name if self.kind in ("course", "students") else of_kind(self.kind, self.name)


class Away(NamedTuple):
    slots: int
    absence: Absence
    entry: int
    """Its place among the instance's absences."""


class Occupancy:
    """It starts from a timetable's meetings. More can be added, and any removed."""

    def __init__(self, meetings: Meetings) -> None:
        facts = self.facts = meetings.facts
        self.meetings = meetings
        self._days: dict[date, dict[Party, list[Meeting]]] = {}
        self._attending: list[dict[Party, None]] = [{} for _ in facts.courses]
        self._choosing: list[dict[Party, None]] = [{} for _ in facts.courses]
        self._entries: dict[Party, Sequence[Times]] = {}
        self._members: dict[str, set[Party]] = defaultdict(set)
        for who in facts.audiences:
            party = Party("students", who.name)
            self._entries[party] = [*who.cohort.unavailable, *(who.group.unavailable if who.group else ())]
            self._members[who.name].add(party)
            self._members[who.cohort.name].add(party)
            for courses, takers in (who.compulsory, self._attending), (who.elective, self._choosing):
                for course in courses:
                    takers[course][party] = None
        self._entries |= {Party("course", course.id): course.unavailable for course in facts.courses}
        self._entries |= {Party("room", room.id): room.unavailable for room in facts.rooms}
        self._entries |= {Party("teacher", x.id): x.unavailable for x in facts.instance.teachers or ()}
        self._rooms = [Party("room", room.id) for room in facts.rooms]
        self._taken: dict[date, dict[Party, int]] = defaultdict(dict)
        self._free_rooms: dict[date, dict[int, int]] = defaultdict(dict)
        self._unavailable: dict[tuple[Party, date], int] = {}
        self.absences = self._absences()

    def _absences(self) -> dict[date, dict[Party, list[Away]]]:
        facts, found = self.facts, defaultdict[date, dict[Party, list[Away]]](dict)
        meant = audiences_by_name(facts.instance.cohorts)
        for entry, absence in enumerate(facts.instance.absences):
            away = Away(mask_of(map(facts.week.slot, absence.slots or facts.instance.calendar.slots)), absence, entry)
            parties = {x for name in students_meant(absence.cohort, absence.group, meant) for x in self._members[name]}
            parties |= {Party("teacher", absence.teacher)} if absence.teacher else set()
            parties |= {Party("room", absence.room)} if absence.room else set()
            for day in dates_between(absence.first_day, absence.last_day or absence.first_day):
                for party in parties:
                    found[day].setdefault(party, []).append(away)
        return dict(found)

    def people(self, meeting: Meeting) -> list[Party]:
        """Its course, its teachers, and the students for whom it is compulsory."""
        teachers = (Party("teacher", name) for name in meeting.teachers)
        return [Party("course", self.facts.courses[meeting.course].id), *teachers, *self._attending[meeting.course]]

    def rooms(self, rooms: Iterable[int]) -> list[Party]:
        return [self._rooms[room] for room in rooms if 0 <= room < self.facts.nowhere]

    def parties(self, meeting: Meeting) -> list[Party]:
        return [*self.people(meeting), *self.rooms(meeting.rooms)]

    def teaching_day(self, course: int, day: date) -> tuple[TermCalendar, TeachingDay] | None:
        """If it is one in a semester of the course."""
        return next(((term, term.days[day]) for term in self.facts.terms_of(course) if day in term.days), None)

    def booking(self, meeting: Meeting, day: TeachingDay) -> Booking:
        """As a lesson of the day whose timetable its date follows."""
        week = self.facts.week
        start = day.day * week.stride
        mask = meeting.slots << start & week.days[day.day]
        return Booking(meeting.course, start + meeting.slot, meeting.length, mask, meeting.rooms)

    def on(self, day: date) -> dict[Party, list[Meeting]]:
        if day not in self._days:
            self._days[day] = defaultdict(list)
            for meeting in self.meetings.on(day):
                self.add(meeting)
        return self._days[day]

    def add(self, meeting: Meeting) -> None:
        for party in self._changed_by(meeting):
            self.on(meeting.date)[party].append(meeting)

    def remove(self, meeting: Meeting) -> None:
        for party in self._changed_by(meeting):
            self.on(meeting.date)[party].remove(meeting)

    def _changed_by(self, meeting: Meeting) -> list[Party]:
        """Its parties, with what was worked out for them on its date forgotten."""
        parties = self.parties(meeting)
        self._free_rooms[meeting.date].clear()
        for party in parties:
            self._taken[meeting.date].pop(party, None)
        return parties

    def away(self, party: Party, day: date) -> Sequence[Away]:
        """A course that is nobody's duty is away while all who may choose it are."""
        absent = self.absences.get(day, {})
        if party.kind != "course" or not absent:
            return absent.get(party, ())
        course = self.facts.course_index[party.name]
        takers = [absent.get(x, []) for x in self._choosing[course]]
        if self._attending[course] or not takers or not all(takers):
            return ()
        return [takers[0][0]._replace(slots=reduce(and_, (union(x.slots for x in own) for own in takers)))]

    def absences_of(self, meeting: Meeting) -> list[tuple[Party, Away]]:
        """Those in which it falls."""
        every = ((party, away) for party in self.parties(meeting) for away in self.away(party, meeting.date))
        return [(party, away) for party, away in every if away.slots & meeting.slots]

    def unavailable(self, party: Party, day: date) -> int:
        """As slots. A date that is swapped counts as the day that it follows."""
        if not (entries := self._entries.get(party)):
            return 0
        if (party, day) not in self._unavailable:
            week, slots = self.facts.week, 0
            for term in (term for term in self.facts.terms.values() if day in term.days):
                number, weekday = term.days[day]
                own = (x for x in entries if holds_in(x, term.semester) and weeks_in(x) >> number & 1)
                slots |= week.mask(own) >> weekday * week.stride & week.days[0]
            self._unavailable[party, day] = slots
        return self._unavailable[party, day]

    def taken(self, party: Party, day: date) -> int:
        """The slots in which it is not free, for whatever cause."""
        if party not in self._taken[day]:
            causes: list[Meeting | Away] = [*self.on(day).get(party, ()), *self.away(party, day)]
            self._taken[day][party] = union(cause.slots for cause in causes) | self.unavailable(party, day)
        return self._taken[day][party]

    def free_rooms(self, day: date, slots: int) -> int:
        """As a mask, which always has `nowhere`."""
        if slots not in self._free_rooms[day]:
            free = mask_of(room for room, party in enumerate(self._rooms) if not self.taken(party, day) & slots)
            self._free_rooms[day][slots] = free | 1 << self.facts.nowhere
        return self._free_rooms[day][slots]
