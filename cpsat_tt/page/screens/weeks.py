"""Timetable by dates: a week's meetings, changing one of them, finding a time, and booking a room."""

from collections.abc import Sequence
from datetime import date
from typing import Annotated, Literal

from attrs import evolve, frozen

from cpsat_tt.checker.dates import all_violations
from cpsat_tt.data.dates import date_words
from cpsat_tt.data.instance import Absence, Date, Id, Length, Reason, Semester
from cpsat_tt.data.timetable import Timetable
from cpsat_tt.page.dated_week import DatedWeek, weeks_of
from cpsat_tt.page.lessons import with_pins_moved
from cpsat_tt.page.meetings import Amendment, ChosenMeeting
from cpsat_tt.page.requests import Index, Request
from cpsat_tt.page.screens.screen import Action, Screen, require_current
from cpsat_tt.page.tables.draft import with_absences
from cpsat_tt.page.workspace import Parts
from cpsat_tt.problem.meetings import Meeting, Meetings, restaffed
from cpsat_tt.problem.occupancy import Occupancy
from cpsat_tt.rules.bits import bits, run
from cpsat_tt.validation.errors import InvalidInput, invalid
from cpsat_tt.validation.fields import Distinct
from cpsat_tt.validation.structure import Data
from cpsat_tt.validation.wording import plural, when
from cpsat_tt.views.differences import differences

How = Literal["meeting", "onward", "term", "swap", "cancel", "as usual"]


@frozen(kw_only=True)
class OfWeek(Request):
    semester: Semester
    start: Date


@frozen(kw_only=True)
class OfMeeting(OfWeek):
    meeting: Index
    """Its place among the week's blocks."""
    as_extra: bool = False
    """Whether what is asked for is one more meeting like it."""
    length: Length | None = None


@frozen(kw_only=True)
class TimeSearch(OfMeeting):
    earliest: Date
    minutes: Index = 0
    """How many minutes of that date are over."""


@frozen(kw_only=True)
class MeetingEdit(OfMeeting):
    """What is left out stays as it is."""

    how: How = "meeting"
    date: Date | None = None
    slot: Index | None = None
    rooms: Sequence[Index] | None = None
    teachers: Annotated[Sequence[Id], Distinct()] | None = None
    other: Index | None = None
    """The block that it is dropped on."""
    today: Date | None = None
    reason: Reason = ""


@frozen(kw_only=True)
class OfSlots(Request):
    date: Date
    first: Index
    last: Index


@frozen(kw_only=True)
class RoomBooking(OfSlots):
    room: Index
    reason: Reason = ""


class WeeksScreen(Screen):
    def changes(self) -> dict[str, Action]:
        return {"change-meeting": (MeetingEdit, self._change), "book": (RoomBooking, self._book)}

    def questions(self) -> dict[str, Action]:
        return {
            "week": (OfWeek, lambda ask: self._week(ask).shown(self.workspace.plan)),
            "meeting": (OfMeeting, self._alternatives),
            "scopes": (MeetingEdit, self._scopes),
            "find-time": (TimeSearch, self._find_time),
            "free-rooms": (OfSlots, self._free_rooms),
        }

    def state(self) -> Data:
        return {"weeks": weeks_of(opened.problem) if (opened := self.workspace.latest) else []}

    @property
    def _timetable(self) -> Timetable:
        return self.workspace.timetable or Timetable([])

    def _week(self, ask: OfWeek) -> DatedWeek:
        require_current(self.workspace, ask)
        return DatedWeek(self.workspace.opened.problem, self._timetable, ask.semester, ask.start)

    def _chosen(self, ask: OfMeeting) -> ChosenMeeting:
        chosen = ChosenMeeting(self.workspace, self._week(ask), ask.meeting, as_extra=ask.as_extra)
        chosen.meeting = chosen.meeting._replace(length=ask.length or chosen.meeting.length)
        return chosen

    def _alternatives(self, ask: OfMeeting) -> Data:
        chosen = self._chosen(ask)

        def judged(meeting: Meeting) -> Data:
            return chosen.week.place_of(meeting) | {"broken": chosen.broken_by(meeting)}

        return {
            "times": [judged(x.meeting) | {"cautions": chosen.cautions(x)} for x in chosen.in_time()],
            "rooms": [list(map(judged, chosen.in_room(channel))) for channel in range(len(chosen.meeting.staff))],
            "standIns": chosen.stand_ins(),
        }

    def _find_time(self, ask: TimeSearch) -> Data:
        chosen = self._chosen(ask)
        openings = [
            chosen.week.place_of(x.meeting)
            | {"when": date_words(x.meeting.date), "missing": x.missing, "overlaps": x.overlaps}
            for x in chosen.openings(ask.earliest, ask.minutes)
        ]
        return {"openings": openings, "enrolled": self.workspace.plan.sectioning.sizes[chosen.meeting.course]}

    def _amendment(self, chosen: ChosenMeeting, ask: MeetingEdit) -> Amendment:
        problem, old, reason = chosen.problem, chosen.meeting, ask.reason.strip() or None
        if (ask.slot or 0) >= problem.week.slots or any(room > problem.nowhere for room in ask.rooms or ()):
            raise invalid("", "There is no such time or room.")
        if any(name not in problem.teachers and name not in old.teachers for name in ask.teachers or ()):
            raise invalid("", "There is no such teacher. Add a stand-in under Data first.")
        if ask.how == "swap":
            other = chosen.week.block(ask.meeting if ask.other is None else ask.other)
            if other.is_gone or other is chosen.block or chosen.block.held is None:
                raise invalid("", "Only two meetings that are held can be swapped.")
            return Amendment(chosen.swapped(other.meeting, reason))
        if ask.how == "cancel":
            return Amendment(chosen.changed(None, reason))
        if ask.how == "as usual":
            return Amendment(chosen.as_usual())
        new = old._replace(
            date=ask.date or old.date,
            slot=old.slot if ask.slot is None else ask.slot,
            rooms=old.rooms if ask.rooms is None else tuple(ask.rooms),
            staff=old.staff if ask.teachers is None else restaffed(problem.staff[old.course], ask.teachers),
        )
        return chosen.amended(ask.how, new, reason)

    def _news(self, chosen: ChosenMeeting, ask: MeetingEdit, amendment: Amendment) -> Data:
        """What it would change and break. A pin goes along with its lesson."""
        problem, old, new = chosen.problem, self._timetable, amendment.timetable
        anyway = set(all_violations(problem, old, self.workspace.plan))
        broken = (x for x in all_violations(problem, new, problem.plan(new)) if x not in anyway and x.rule != "pinned")
        past = _changed_before(ask.today or date.min, chosen, new) if ask.how in ("onward", "term") else 0
        is_pinned = with_pins_moved(self.workspace, amendment.moves)
        cautions = (
            when(past, f"This changes {plural(past, 'meeting')} in the past."),
            when(is_pinned, "Its pin goes along."),
        )
        return {
            "sentences": [x.sentence for x in differences(problem, old, new)],
            "broken": [x.message for x in broken],
            "cautions": list(filter(None, cautions)),
        }

    def _scopes(self, ask: MeetingEdit) -> Data:
        """For each way to make a move, what it would do, or why it cannot be."""
        chosen, found = self._chosen(ask), Data()
        ways: list[How] = ["meeting", "onward", "term"] if ask.other is None else ["swap", "meeting", "onward", "term"]
        for how in ways:
            edit = evolve(ask, how=how)
            try:
                found[how] = self._news(chosen, edit, self._amendment(chosen, edit))
            except InvalidInput as error:
                found[how] = {"impossible": error.errors[0].message}
        return found

    def _change(self, ask: MeetingEdit) -> Data:
        chosen = self._chosen(ask)
        amendment = self._amendment(chosen, ask)
        news = self._news(chosen, ask, amendment)
        verb, day = ("Add", ask.date) if ask.as_extra and ask.date else ("Change", chosen.meeting.date)
        label = f"{verb} {chosen.problem.title(chosen.meeting.course)} on {date_words(day)}"
        parts = with_pins_moved(self.workspace, amendment.moves) | Parts(timetable=amendment.timetable)
        self.workspace.record(label, **parts)
        return news

    def _slots(self, ask: OfSlots) -> int:
        problem = self.workspace.opened.problem
        if not ask.first <= ask.last < problem.week.slots:
            raise invalid("", "The end must come after the beginning.")
        if not any(ask.date in term for term in problem.terms.values()):
            raise invalid("", f"{date_words(ask.date)} is outside the term.")
        return run(ask.first, ask.last - ask.first + 1)

    def _vacant(self, ask: OfSlots) -> list[int]:
        problem = self.workspace.opened.problem
        free = Occupancy(Meetings(problem, self._timetable)).free_rooms(ask.date, self._slots(ask))
        return list(bits(free & problem.all_rooms))

    def _free_rooms(self, ask: OfSlots) -> Data:
        rooms = self.workspace.opened.instance.rooms
        free = sorted(self._vacant(ask), key=lambda room: rooms[room].capacity)
        return {"rooms": [{"room": x, "about": [*filter(None, [rooms[x].site]), *rooms[x].features]} for x in free]}

    def _book(self, ask: RoomBooking) -> None:
        if ask.room not in self._vacant(ask):
            raise invalid("", "That room is no longer free then.")
        old = self.workspace.opened.instance
        room, slots = old.rooms[ask.room].id, old.calendar.slots[ask.first : ask.last + 1]
        booking = Absence(room=room, first_day=ask.date, slots=slots, reason=ask.reason.strip() or None)
        instance = evolve(old, absences=[*old.absences, booking])
        label, draft = f"Book {room} on {date_words(ask.date)}", with_absences(self.workspace.draft, instance)
        self.workspace.record(label, instance=instance, draft=draft, timetable=self.workspace.timetable)


def _changed_before(today: date, chosen: ChosenMeeting, new: Timetable) -> int:
    """How many of the course's meetings before that day are no longer as they were."""

    def past(meetings: Meetings) -> set[Meeting]:
        usual = (x for lesson in meetings.lessons_of(chosen.meeting.course) for x in meetings.usual_of(lesson))
        return {meeting.without_lesson() for meeting in usual if meeting.date < today}

    return len(past(chosen.week.meetings) - past(Meetings(chosen.problem, new)))
