"""What can be done with one meeting of a week that is shown by its dates."""

from collections.abc import Iterator, Sequence
from datetime import date
from itertools import islice
from typing import Literal, NamedTuple

from attrs import evolve

from cpsat_tt.analysis.dates.amending import lineage, successions, with_lessons, with_meetings
from cpsat_tt.analysis.dates.vacancies import Opening, Vacancies
from cpsat_tt.analysis.moves import Mover, with_each_room
from cpsat_tt.checker.dates import if_held
from cpsat_tt.data.timetable import Lesson, Timetable
from cpsat_tt.page.dated_week import DatedWeek
from cpsat_tt.page.lessons import Relocation
from cpsat_tt.page.workspace import Workspace
from cpsat_tt.problem.meetings import Meeting
from cpsat_tt.problem.occupancy import Party
from cpsat_tt.validation.errors import invalid
from cpsat_tt.validation.wording import listed, plural, when
from cpsat_tt.views.captions import Captions

Scope = Literal["meeting", "onward", "term"]
_MOST_OPENINGS = 60


class Amendment(NamedTuple):
    timetable: Timetable
    moves: Sequence[Relocation] = ()
    """Of the usual week's lessons, for their pins."""


class ChosenMeeting:
    """A block of the week. Its meeting is taken out of the occupancy, so that it is not in its own way."""

    def __init__(self, workspace: Workspace, week: DatedWeek, index: int, *, as_extra: bool = False) -> None:
        self.problem, self.week, self.block = week.problem, week, week.block(index)
        self.timetable = week.meetings.timetable
        self.meeting = self.block.held or self.block.meeting
        self.as_extra = as_extra
        self._domains = workspace.opened.domains
        self.vacancies = Vacancies(self._domains, week.occupancy, workspace.plan.sectioning)
        if as_extra:
            self.meeting = self.meeting._replace(lesson=None, staff=self.problem.staff[self.meeting.course])
        elif self.block.held:
            week.occupancy.remove(self.block.held)

    def broken_by(self, meeting: Meeting) -> list[str]:
        return [violation.message for violation in if_held(self.problem, self.week.occupancy, meeting)]

    def in_time(self) -> Iterator[Opening]:
        """At each start of the week: in its own rooms if they are free, or else in the best that are."""
        slots = self.vacancies.slots_for(self.meeting)
        for day in (day for day in self.week.dates if day in self.week.term.days and slots):
            moved = (self.meeting._replace(date=day, slot=slot) for slot in slots)
            yield from self.vacancies.attendance([next(self.vacancies.housings(each), each) for each in moved])

    def cautions(self, opening: Opening) -> list[str]:
        """What breaks no rule, but keeps students away."""
        others = listed(map(self.problem.title, opening.overlaps))
        found = (
            when(others, f"It meets beside {others}."),
            when(opening.missing, f"{plural(opening.missing, 'student')} cannot come."),
        )
        return list(filter(None, found))

    def in_room(self, channel: int) -> Iterator[Meeting]:
        for rooms in with_each_room(self.problem, self.meeting.course, self.meeting.rooms, channel):
            yield self.meeting._replace(rooms=rooms)

    def stand_ins(self) -> list[tuple[str, bool]]:
        """Every teacher who is not at the meeting, and whether they are free."""
        day, slots, occupancy = self.meeting.date, self.meeting.slots, self.week.occupancy
        others = sorted(self.problem.teachers.keys() - set(self.meeting.teachers))
        return [(name, not occupancy.taken(Party("teacher", name), day) & slots) for name in others]

    def openings(self, earliest: date, minutes: int) -> list[Opening]:
        """From so many minutes into a date. Those that fewer students would miss come first, and then earlier ones."""
        days = (day for day in self.week.term.days if day >= earliest)
        over = {(earliest, slot) for slot, (start, _) in enumerate(Captions(self.problem).minutes) if start < minutes}
        if self.block.held and not self.as_extra:
            over.add(self.meeting.begins)
        every = (opening for day in days for opening in self.vacancies.openings(self.meeting, day))
        found = [opening for opening in every if opening.meeting.begins not in over]
        found.sort(key=lambda opening: (opening.missing, bool(opening.overlaps)))
        return list(islice(self.vacancies.housed(found), _MOST_OPENINGS))

    def changed(self, new: Meeting | None, reason: str | None) -> Timetable:
        """With this meeting alone changed or cancelled, or with one more like it."""
        old = None if self.as_extra else self.block.held or self.block.meeting
        return with_meetings(self.week.meetings, [(old, new, reason)])[0]

    def as_usual(self) -> Timetable:
        own = self.block.departure and self.block.departure.exception
        return evolve(self.timetable, exceptions=[x for x in self.timetable.exceptions if x is not own])

    def swapped(self, other: Meeting, reason: str | None) -> Timetable:
        """The two meetings in each other's places, and rooms if those suit."""
        occupancy, pair = self.week.occupancy, [(self.meeting, other), (other, self.meeting)]
        occupancy.remove(other)
        moved = []
        for old, place in pair:
            wanted = old._replace(date=place.date, slot=place.slot)
            wanted = wanted._replace(rooms=place.rooms) if len(place.rooms) == len(old.rooms) else wanted
            moved.append(new := next(self.vacancies.housings(wanted), wanted))
            occupancy.add(new)
        for new in moved:
            occupancy.remove(new)
        occupancy.add(other)
        return with_meetings(self.week.meetings, [(self.meeting, moved[0], reason), (other, moved[1], reason)])[0]

    def amended(self, scope: Scope, new: Meeting, reason: str | None) -> Amendment:
        """Raises `InvalidInput` if no weekly lesson can be like this meeting."""
        if scope == "meeting":
            return Amendment(self.changed(new, reason))
        if self.meeting.lesson is None or (taught := self.week.term.days.get(new.date)) is None:
            raise invalid("", "Only a weekly lesson can change in other weeks, and only to a day of teaching.")
        problem, timetable, lesson = self.problem, self.as_usual(), self.timetable.lessons[self.meeting.lesson]
        keeps_its_time = new.begins == self.meeting.begins
        start, rooms = taught.day * problem.week.stride + new.slot, new.rooms if keeps_its_time else None
        if (move := self._mover(lesson).nearest_to(start, rooms)) is None:
            raise invalid("", "None of the course's patterns has a lesson then.")
        own = [x for x in timetable if x.course == lesson.course]
        if scope == "onward":
            old = [x for x in own if x.holds_on(self._usual_date)] if self._has_patterns else [lesson]
            first_day, last_day = self.week.term.week_start(self._usual_date), lesson.last_day
        else:
            old, first_day, last_day = own if self._has_patterns else lineage(timetable, lesson), date.min, None
        changes = successions(problem, old, list(map(problem.lesson, move.lessons)))
        current = [problem.booking(x) for x in old if problem.is_current(x)]
        changed = with_lessons(problem, timetable, changes, first_day, last_day)
        return Amendment(changed, [(current, move.lessons)] if current else [])

    @property
    def _has_patterns(self) -> bool:
        return self.meeting.course in self.problem.timings

    @property
    def _usual_date(self) -> date:
        usual = self.block.departure.usual if self.block.departure else None
        return (usual or self.meeting).date

    def _mover(self, lesson: Lesson) -> Mover:
        """Among the weekly lessons of that date."""
        then = (self.problem.booking(x) for x in self.timetable if x.holds_on(self._usual_date))
        return Mover(self._domains, (), self.problem.empty.adding(then), self.problem.booking(lesson))
