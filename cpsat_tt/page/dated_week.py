"""One week by its dates, as the grids of Timetable draw it."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from datetime import date
from functools import cached_property
from typing import NamedTuple

from cpsat_tt.checker.dates import in_doubt, of_meeting
from cpsat_tt.data.dates import DAY, date_words, dates_between
from cpsat_tt.data.sections import subject_of
from cpsat_tt.data.timetable import Timetable
from cpsat_tt.problem.facts import Audience
from cpsat_tt.problem.meetings import Departure, Meeting, Meetings
from cpsat_tt.problem.occupancy import Occupancy, Party
from cpsat_tt.problem.plan import Plan
from cpsat_tt.problem.problem import Problem
from cpsat_tt.rules.bits import bits
from cpsat_tt.validation.errors import invalid
from cpsat_tt.validation.structure import Data
from cpsat_tt.views import dated
from cpsat_tt.views.captions import Captions
from cpsat_tt.views.labels import pause_at
from cpsat_tt.views.sentences import Sentences
from cpsat_tt.views.subjects import has_sections

_Whose = tuple[str, str]
"""The kind and the name of someone whose grid is drawn."""


class _Entry(NamedTuple):
    """A block in someone's grid. Teachers and rooms have one channel of it."""

    block: int
    channel: int | None = None
    is_elective: bool = False


class Block(NamedTuple):
    """A meeting that is held, or the place of one that is cancelled or has moved away."""

    meeting: Meeting
    departure: Departure | None = None
    is_gone: bool = False

    @property
    def held(self) -> Meeting | None:
        return self.departure.held if self.departure else self.meeting


def weeks_of(problem: Problem) -> list[Data]:
    """All that can be shown, in order."""
    terms = sorted((x for x in problem.terms.values() if x.semester in problem.semesters), key=lambda x: x.first_day)
    return [dated.of_week(x, start) | {"semester": x.semester} for x in terms for start in dated.week_starts(x)]


def short_date(day: date) -> str:
    return date_words(day).rpartition(" ")[0]


class DatedWeek:
    def __init__(self, problem: Problem, timetable: Timetable, semester: int, start: date) -> None:
        if (term := problem.terms.get(semester)) is None or not term.week_starts[0] <= start <= term.last_day:
            raise invalid("", "The term has no such week.")
        self.problem, self.term, self.start = problem, term, term.week_start(start)
        self.meetings = Meetings(problem, timetable)
        self.occupancy = Occupancy(self.meetings)
        week = dates_between(self.start, self.start + 6 * DAY)
        self.blocks = list(self._blocks(week))
        used = {block.meeting.date for block in self.blocks}
        self.dates = [day for day in week if day.weekday() in term.weekdays or day in term.days or day in used]
        """The columns of its grids."""

    def _blocks(self, week: Sequence[date]) -> Iterator[Block]:
        departures = {departure.held: departure for departure in self.meetings.departures}
        yield from (Block(meeting, departures.get(meeting)) for day in week for meeting in self.meetings.on(day))
        for departure in self.meetings.departures:
            if (usual := departure.usual) and usual.date in week and not departure.keeps_its_time:
                yield Block(usual, departure, is_gone=True)

    def block(self, index: int) -> Block:
        if index >= len(self.blocks):
            raise invalid("", "There is no such meeting.")
        return self.blocks[index]

    def place_of(self, meeting: Meeting) -> Data:
        day = self.dates.index(meeting.date) if meeting.date in self.dates else None
        return dated.of_meeting(meeting) | {"day": day}

    def shown(self, plan: Plan) -> Data:
        """A block's `usual` is its lesson's place in the `plan` of the usual week."""
        week, positions = self.problem.week, {lesson: index for index, lesson in enumerate(plan)}
        doubtful = (meeting for meeting in in_doubt(self.occupancy) if meeting.date in self.dates)
        faults = {x: [fault.message for fault in of_meeting(self.problem, self.occupancy, x)] for x in doubtful}

        def of_block(block: Block) -> Data:
            lesson, is_usual = block.meeting.lesson, block.departure is None
            return self.place_of(block.meeting) | {
                "gone": block.is_gone,
                "changed": not (is_usual or block.is_gone),
                "isExtra": lesson is None,
                "isCancelled": block.held is None,
                "notes": list(self._notes(block)),
                "more": [self._sentences.exception(block.departure)] if block.departure else [],
                "reason": block.departure and block.departure.exception.reason,
                "faults": [] if block.is_gone else faults.get(block.meeting, []),
                "usual": positions.get(self.meetings.bookings[lesson]) if is_usual and lesson is not None else None,
            }

        def pauses(day: date) -> list[str]:
            taught = self.term.days.get(day)
            return [pause_at(week, time) for time in bits(week.days[taught.day])] if taught else [""] * week.slots

        subjects = self._subjects()
        return {
            "dates": self.dates,
            "days": list(map(short_date, self.dates)),
            "dayNotes": [{"note": self._day_note(day), "closed": day not in self.term.days} for day in self.dates],
            "pauses": list(map(pauses, self.dates)),
            "absences": dict(self._absences(subjects)),
            "lessons": list(map(of_block, self.blocks)),
            "subjects": subjects,
        }

    @cached_property
    def _sentences(self) -> Sentences:
        return Sentences(self.problem)

    def _notes(self, block: Block) -> Iterator[str]:
        if block.departure is None:
            return
        usual, held, _ = block.departure
        if usual is None or held is None:
            yield "cancelled" if usual else "extra meeting"
            return
        if usual.begins != held.begins:
            way, other = ("to", held) if block.is_gone else ("from", usual)
            yield f"moved {way} {short_date(other.date)} {Captions(self.problem).starts[other.slot]}"
        if not block.is_gone and usual.rooms != held.rooms:
            yield "other room"
        if not block.is_gone and usual.staff != held.staff:
            yield "stand-in"

    def _day_note(self, day: date) -> str | None:
        if (taught := self.term.days.get(day)) is None:
            return "Holiday" if day in self.problem.instance.calendar.holidays else "No teaching"
        is_swapped = self.term.weekdays[taught.day] != day.weekday()
        return f"Timetable of {self.problem.instance.calendar.days[taught.day]}" if is_swapped else None

    def _subjects(self) -> list[Data]:
        """In the order of the usual week's. Whoever has nothing this week has an empty grid, and rooms have none."""
        problem, semester = self.problem, self.term.semester
        audiences = [who for who in problem.audiences if who.semester == semester]
        entries: dict[_Whose, list[_Entry]] = {("cohort", who.name): [] for who in audiences}
        entries |= {("teacher", duty.teacher.id): [] for duty in problem.duties if duty.semester == semester}
        booked = (party for day in self.dates for party in self.occupancy.absences.get(day, ()) if party.kind == "room")
        entries |= {("room", party.name): [] for party in booked}
        for whose, entry in self._entries(audiences):
            entries.setdefault(whose, []).append(entry)
        cohorts = {("cohort", who.name): who.cohort.name for who in audiences if who.group}
        return [
            {
                "kind": whose[0],
                "name": whose[1],
                "semester": semester,
                "cohort": cohorts.get(whose),
                "entries": [(*entry, self._overlaps(whose, entry.block, own)) for entry in own],
            }
            for whose, own in sorted(entries.items(), key=lambda item: self._rank(item[0]))
        ]

    def _entries(self, audiences: Sequence[Audience]) -> Iterator[tuple[_Whose, _Entry]]:
        problem, by_subject, takers = self.problem, has_sections(self.problem), defaultdict(list)
        for who in audiences:
            for course in who.courses:
                takers[course].append(who)
        for index, (meeting, _, _) in enumerate(self.blocks):
            for who in takers[meeting.course]:
                yield ("cohort", who.name), _Entry(index, is_elective=meeting.course in who.elective)
            if by_subject:
                yield ("subject", subject_of(problem.courses[meeting.course])), _Entry(index)
            for channel, teachers in enumerate(meeting.staff):
                yield from ((("teacher", teacher), _Entry(index, channel)) for teacher in teachers)
            for channel, room in enumerate(meeting.rooms):
                if name := problem.room_names[room]:
                    yield ("room", name), _Entry(index, channel)

    def _rank(self, whose: _Whose) -> tuple[int, int, str]:
        kind, name = whose
        position = self.problem.room_index[name] if kind == "room" else 0
        return ("cohort", "subject", "teacher", "room").index(kind), position, "" if kind == "cohort" else name

    def _overlaps(self, whose: _Whose, index: int, among: Sequence[_Entry]) -> list[int]:
        """Sections of a subject may well meet at once."""
        own, _, is_gone = self.blocks[index]
        if is_gone or whose[0] == "subject":
            return []
        blocks = (self.blocks[entry.block] for entry in among if entry.block != index)
        others = (block.meeting for block in blocks if not block.is_gone)
        return [other.course for other in others if other.date == own.date and other.slots & own.slots]

    def _absences(self, subjects: Sequence[Data]) -> Iterator[tuple[str, list[Data]]]:
        occupancy, stride = self.occupancy, self.problem.week.stride
        parties = [("cohort", Party("students", x["name"])) for x in subjects if x["kind"] == "cohort"]
        parties += [("teacher", Party("teacher", x["name"])) for x in subjects if x["kind"] == "teacher"]
        parties += [("room", Party("room", room.id)) for room in self.problem.rooms]
        for kind, party in parties:
            times = defaultdict[str, list[int]](list)
            for column, day in enumerate(self.dates):
                word = "booked" if kind == "room" else "away"
                causes = [(x.absence.reason or word, x.slots) for x in occupancy.away(party, day)]
                for note, slots in *causes, ("unavailable", occupancy.unavailable(party, day)):
                    times[note] += (column * stride + slot for slot in bits(slots))
            if own := [{"state": "unavailable", "note": note, "times": some} for note, some in times.items() if some]:
                yield f"{kind} {self.term.semester} {party.name}", own
