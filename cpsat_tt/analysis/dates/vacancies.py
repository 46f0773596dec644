"""When and where one meeting could be held."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from datetime import date
from functools import cached_property
from typing import NamedTuple

from cpsat_tt.data.clock import usual_length
from cpsat_tt.problem.domains import Domains
from cpsat_tt.problem.meetings import Meeting
from cpsat_tt.problem.occupancy import Occupancy, Party
from cpsat_tt.problem.sectioning import Attended, Sectioning
from cpsat_tt.rules.bits import bits, mask_of, run, union
from cpsat_tt.rules.shapes import ALWAYS, Choice

_LONGEST_FINE_SLOT = 15  # minutes


class Opening(NamedTuple):
    """A time at which a meeting's teachers are free, and the students for whom it is compulsory."""

    meeting: Meeting
    missing: int
    """The enrolled students who then have another meeting."""
    overlaps: Sequence[int]
    """The other courses that meet then, and that its cohorts may take or that a link keeps apart from it."""


class Vacancies:
    """It follows the occupancy as that changes. A meeting that is to move must first be removed from it."""

    def __init__(self, domains: Domains, occupancy: Occupancy, sectioning: Sectioning) -> None:
        self.problem = domains.problem
        self.occupancy = occupancy
        self.sectioning = sectioning
        self._domains = domains
        self._classes: dict[int, Counter[Attended]] = {}

    def openings(self, meeting: Meeting, day: date) -> Iterator[Opening]:
        """In order of time. Each channel has some room then, but none is chosen yet."""
        if (teaching := self.occupancy.teaching_day(meeting.course, day)) is None:
            return
        taken = union(self.occupancy.taken(party, day) for party in self.occupancy.people(meeting))
        slots = (x for x in self._open_slots(meeting, teaching[1].day) if not run(x, meeting.length) & taken)
        moved = (meeting._replace(date=day, slot=slot) for slot in slots)
        if not (free := [each for each in moved if all(self._usable(each))]):
            return
        yield from self.attendance(free)

    def attendance(self, meetings: Sequence[Meeting]) -> Iterator[Opening]:
        """Who is busy elsewhere during each of these, which are of one course and one date."""
        own, day = meetings[0].course, meetings[0].date
        neighbours = {course: self._slots_of(course, day) for course in bits(self._neighbours[own])}
        students = Counter[int]()
        for sections, count in self._class_of(own).items():
            students[union(self._slots_of(section, day) for section in sections if section != own)] += count
        for each in meetings:
            missing = sum(count for busy, count in students.items() if busy & each.slots)
            yield Opening(each, missing, [course for course, busy in neighbours.items() if busy & each.slots])

    def _open_slots(self, meeting: Meeting, day: int) -> Iterator[int]:
        """The slots at which a weekly lesson of its course could begin, whoever is unavailable."""
        week, rules = self.problem.week, self.problem.choices[meeting.course]
        shapes = (rule.shape for rule in rules if rule.label.rule not in ("unavailable", "never_meets"))
        closed = [x for x in shapes if isinstance(x, Choice) and not x.rooms and x.test != "lasts"]
        for slot in self.slots_for(meeting):
            mask = run(day * week.stride + slot, meeting.length)
            if not any(choice.catches(mask, meeting.length, ALWAYS) for choice in closed):
                yield slot

    def slots_for(self, meeting: Meeting) -> list[int]:
        """Those from which it ends within the day."""
        slots = self.problem.week.slots
        starts = self._usual_starts if meeting.course in self.problem.timings else range(slots)
        return [slot for slot in starts if slot + meeting.length <= slots]

    @cached_property
    def _usual_starts(self) -> Sequence[int]:
        """On a grid of minutes, only those that some pattern has."""
        problem, minutes = self.problem, usual_length(self.problem.instance.calendar)
        if minutes is None or minutes > _LONGEST_FINE_SLOT:
            return range(problem.week.slots)
        return sorted({timing.slot for timings in problem.timings.values() for timing in timings})

    @cached_property
    def _neighbours(self) -> list[int]:
        neighbours = list(self.problem.rivals)
        for who in self.problem.audiences:
            together = mask_of(who.courses)
            for course in who.courses:
                neighbours[course] |= together ^ 1 << course
        return neighbours

    def _class_of(self, course: int) -> Counter[Attended]:
        """How many of its students attend each set of sections."""
        if course not in self._classes:
            self._classes[course] = Counter(x for x in self.sectioning.individuals() if course in x)
        return self._classes[course]

    def _slots_of(self, course: int, day: date) -> int:
        own = self.occupancy.on(day).get(Party("course", self.problem.courses[course].id), ())
        return union(meeting.slots for meeting in own)

    def _usable(self, meeting: Meeting) -> list[int]:
        """For each channel, the rooms that suit it and are free."""
        free = self.occupancy.free_rooms(meeting.date, meeting.slots)
        return [rooms & free for rooms in self._domains.suitable[meeting.course]]

    def _rooms_for(self, meeting: Meeting, channel: int, usable: int) -> list[int]:
        """Those of the usable ones that can be reached in time. The best comes first."""
        problem, course = self.problem, self.problem.courses[meeting.course]
        own = meeting.rooms[channel] if channel < len(meeting.rooms) else problem.nowhere
        heads, others = course.channels[channel].students, self._before_and_after(meeting)

        def rank(room: int) -> tuple[bool, bool, bool, bool, float, int]:
            wishes = sum(x.weight for x in course.preferred_rooms if problem.room_names[room] not in x.rooms)
            seats, is_elsewhere = problem.seats[room], problem.sites[room] != problem.sites[own]
            return room != own, room == problem.nowhere, seats < heads, is_elsewhere, wishes, abs(seats - heads)

        free = bits(usable)
        return sorted((x for x in free if all(problem.travel([x], rooms) <= gap for rooms, gap in others)), key=rank)

    def _before_and_after(self, meeting: Meeting) -> list[tuple[tuple[int, ...], int]]:
        """Where its people's other meetings of that day are, and the slots between."""
        if not self.problem.journeys:
            return []
        day = self.occupancy.on(meeting.date)
        others = {other for party in self.occupancy.people(meeting) for other in day.get(party, ())}
        end = meeting.slot + meeting.length
        return [(x.rooms, max(x.slot - end, meeting.slot - x.slot - x.length)) for x in others]

    def housings(self, meeting: Meeting) -> Iterator[Meeting]:
        """The meeting in the best free rooms, then in the next best. A room that it is moved to is offered once."""
        if not all(usable := self._usable(meeting)):
            return
        choices = [self._rooms_for(meeting, channel, rooms) for channel, rooms in enumerate(usable)]
        while (rooms := _matching(choices, self.problem.nowhere)) is not None:
            yield meeting._replace(rooms=rooms)
            spent = set(rooms).difference(meeting.rooms) or set(rooms)
            choices = [[room for room in some if room not in spent] for some in choices]

    def housed(self, openings: Iterable[Opening]) -> Iterator[Opening]:
        """Those for which there are rooms, in the best."""
        for opening in openings:
            if meeting := next(self.housings(opening.meeting), None):
                yield opening._replace(meeting=meeting)


def _matching(choices: Sequence[Sequence[int]], nowhere: int) -> tuple[int, ...] | None:
    """A room of its own for each channel, by augmenting paths. Any number can be `nowhere`."""
    given: dict[int, int] = {}

    def house(channel: int, seen: set[int]) -> bool:
        holders = {room: other for other, room in given.items() if room != nowhere}
        for room in sorted(choices[channel], key=holders.__contains__):
            if room not in seen:
                seen.update({room} - {nowhere})
                if room not in holders or house(holders[room], seen):
                    given[channel] = room
                    return True
        return False

    fewest_first = sorted(range(len(choices)), key=lambda channel: len(choices[channel]))
    if not all(house(channel, set()) for channel in fewest_first):
        return None
    return tuple(given[channel] for channel in range(len(choices)))
