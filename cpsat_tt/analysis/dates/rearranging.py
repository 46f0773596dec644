"""Gives each meeting that cannot be held another room or time, or else cancels it. No other meeting changes.

They are placed one by one. If that leaves one worse off than it would be alone, CP-SAT chooses among their places.
"""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from datetime import date
from enum import IntEnum
from itertools import chain, groupby, islice, product
from typing import NamedTuple

from attrs import evolve

from cpsat_tt.analysis.dates import cautions
from cpsat_tt.analysis.dates.amending import with_meetings
from cpsat_tt.analysis.dates.vacancies import Opening, Vacancies
from cpsat_tt.checker.dates import if_held, in_doubt, of_meeting
from cpsat_tt.data.dates import date_words
from cpsat_tt.data.timetable import MeetingException, Timetable
from cpsat_tt.problem.domains import Domains
from cpsat_tt.problem.meetings import Meeting, Meetings
from cpsat_tt.problem.occupancy import Occupancy, Party
from cpsat_tt.problem.problem import Problem
from cpsat_tt.rules.bits import bits

_MOST_TOGETHER = 200  # meetings in one model
_TIMES_OFFERED, _ROOMS_OFFERED = 12, 3  # to the model: for each meeting and remedy, and at each of those times
_EFFORT = 0.5  # in CP-SAT's deterministic seconds


class Remedy(IntEnum):
    """In order of preference."""

    NONE = 0
    OTHER_ROOM = 1
    SAME_WEEK = 2
    LATER_WEEK = 3
    LAST_RESORT = 4
    """A time at which most of its enrolled students have another meeting; or the one that it was moved away from,
    for a cause that the data may not have."""
    CANCELLATION = 5


class Option(NamedTuple):
    remedy: Remedy
    held: Meeting | None


_CANCELLED = Option(Remedy.CANCELLATION, None)


def rearranged(
    problem: Problem, timetable: Timetable, carried: Collection[MeetingException] = ()
) -> tuple[Timetable, list[MeetingException]]:
    """The timetable with the exceptions that its meetings from `as_of` on need, and those exceptions.

    The `carried` ones were made for a lesson's former time, so nothing speaks against its present one.
    """
    if not (problem.instance.absences or timetable.exceptions or timetable.as_of):
        return timetable, []
    meetings = Meetings(problem, timetable)
    occupancy = Occupancy(meetings)
    hit = [meeting for meeting in in_doubt(occupancy) if any(of_meeting(problem, occupancy, meeting))]
    if not hit:
        return timetable, []
    rearranger = _Rearranger(problem, occupancy, hit, carried)
    moves = list(zip(hit, rearranger.placed(), strict=True))
    for caution in rearranger.cautions(moves):
        cautions.warn(caution)

    def reason(meeting: Meeting) -> str | None:
        return next(filter(None, (away.absence.reason for _, away in occupancy.absences_of(meeting))), None)

    return with_meetings(meetings, [(old, new, reason(old)) for old, new in moves if old != new])


class _Rearranger:
    def __init__(
        self, problem: Problem, occupancy: Occupancy, hit: Sequence[Meeting], carried: Collection[MeetingException]
    ) -> None:
        timetable = occupancy.meetings.timetable
        self.problem = problem
        self.occupancy = occupancy
        self.hit = hit
        self.as_of = timetable.as_of or date.min
        self.vacancies = Vacancies(Domains(problem), occupancy, problem.plan(evolve(timetable, lessons=())).sectioning)
        self._usual = {held: usual for usual, held, _ in occupancy.meetings.departures if held and usual}
        self._misplaced = {
            held
            for _, held, exception in occupancy.meetings.departures
            if held and (exception in carried or not any(held.date in term for term in problem.terms.values()))
        }
        """Those that are best put back at the time of their lesson."""
        for meeting in hit:
            occupancy.remove(meeting)

    def placed(self) -> list[Meeting | None]:
        alone = [next(self._options(meeting)) for meeting in self.hit]
        chosen = self._one_by_one(alone)
        is_worse = any(x.remedy > best.remedy for x, best in zip(chosen, alone, strict=True))
        if is_worse and len(self.hit) <= _MOST_TOGETHER:
            chosen = self._together(chosen)
        return [option.held for option in chosen]

    def cautions(self, moves: Iterable[tuple[Meeting, Meeting | None]]) -> Iterator[str]:
        """What the exceptions do not show."""
        for old, new in moves:
            title, size = self.problem.title(old.course), self.vacancies.sectioning.sizes[old.course]
            if new is None and old.lesson is None:
                yield f"the extra meeting of {title} on {date_words(old.date)} is dropped, for want of a place"
            if new and new.begins != old.begins and self._is_poor(opening := next(self.vacancies.attendance([new]))):
                missing = f"{opening.missing} of its {size} students"
                yield f"{title} is moved to {date_words(new.date)}, when {missing} cannot come"

    def _is_poor(self, opening: Opening) -> bool:
        """Whether most of its students would miss it."""
        return 2 * opening.missing > self.vacancies.sectioning.sizes[opening.meeting.course]

    def _one_by_one(self, alone: Sequence[Option]) -> list[Option]:
        """Those that can keep their times go first."""
        chosen = list(alone)
        for index in sorted(range(len(alone)), key=lambda index: alone[index].remedy):
            if alone[index].held:
                chosen[index] = next(self._options(self.hit[index]))
            if held := chosen[index].held:
                self.occupancy.add(held)
        for held in filter(None, (option.held for option in chosen)):
            self.occupancy.remove(held)
        return chosen

    def _options(self, meeting: Meeting, times: int = 1, rooms: int = 1) -> Iterator[Option]:
        """The best comes first. Each remedy has so many times at most, and each time so many sets of rooms."""
        yield from islice(self._at_its_time(meeting), times * rooms)
        if meeting in self._misplaced:
            yield from islice(self._put_back(meeting, Remedy.OTHER_ROOM), rooms)
        poor: list[Opening] = []
        this_week, later_weeks = self._weeks_from(meeting)
        for remedy, weeks in (Remedy.SAME_WEEK, [this_week]), (Remedy.LATER_WEEK, later_weeks):
            openings = chain.from_iterable(self._openings(meeting, days, poor) for days in weeks)
            yield from self._housed(remedy, openings, times, rooms)
        poor.sort(key=lambda opening: opening.missing)
        yield from self._housed(Remedy.LAST_RESORT, iter(poor), times, rooms)
        yield from islice(self._put_back(meeting, Remedy.LAST_RESORT), rooms)
        yield _CANCELLED

    def _put_back(self, meeting: Meeting, remedy: Remedy) -> Iterator[Option]:
        """At the time of its lesson, if it was moved from there."""
        usual = self._usual.get(meeting)
        if usual and usual.date >= self.as_of:
            options = self._at_its_time(usual._replace(staff=meeting.staff, length=meeting.length))
            yield from (option._replace(remedy=remedy) for option in options)

    def _at_its_time(self, meeting: Meeting) -> Iterator[Option]:
        faults = if_held(self.problem, self.occupancy, meeting)
        if not faults:
            yield Option(Remedy.NONE, meeting)
        if all(fault.room or fault.rule == "one_room" for fault in faults):
            yield from (Option(Remedy.OTHER_ROOM, x) for x in self.vacancies.housings(meeting) if x != meeting)

    def _weeks_from(self, meeting: Meeting) -> tuple[list[date], list[list[date]]]:
        """The teaching days to come of its week, and of each later one of its term."""
        usual, terms = self._usual.get(meeting, meeting), self.problem.terms_of(meeting.course)
        term = next((term for x in (meeting, usual) for term in terms if x.date in term), None)
        if term is None:
            return [], []
        start = term.week_start((meeting if meeting.date in term else usual).date)
        to_come = (day for day in term.days if day >= max(self.as_of, start))
        weeks = {first_day: list(days) for first_day, days in groupby(to_come, term.week_start)}
        return weeks.pop(start, []), list(weeks.values())

    def _openings(self, meeting: Meeting, days: Sequence[date], poor: list[Opening]) -> list[Opening]:
        """The best first. The poor ones are added to `poor` instead."""
        usual = self._usual.get(meeting, meeting)
        own = Party("course", self.problem.courses[meeting.course].id)

        def rank(opening: Opening) -> tuple[bool, int, int, bool, int, bool, int]:
            new = opening.meeting
            meets_twice, days_later = bool(self.occupancy.on(new.date).get(own)), (new.date - meeting.date).days
            distance = abs(days_later), days_later < 0, abs(new.slot - meeting.slot)
            may_be_over = new.date == self.as_of and new.begins < meeting.begins
            return may_be_over, opening.missing, len(opening.overlaps), meets_twice, *distance

        found: list[Opening] = []
        for opening in (opening for day in days for opening in self.vacancies.openings(meeting, day)):
            if opening.meeting.begins not in (meeting.begins, usual.begins):
                (poor if self._is_poor(opening) else found).append(opening)
        return sorted(found, key=rank)

    def _housed(self, remedy: Remedy, openings: Iterator[Opening], times: int, rooms: int) -> Iterator[Option]:
        housings = (list(islice(self.vacancies.housings(opening.meeting), rooms)) for opening in openings)
        return (Option(remedy, held) for some in islice(filter(None, housings), times) for held in some)

    def _together(self, chosen: Sequence[Option]) -> list[Option]:
        """It begins from what was `chosen`, and is never worse."""
        from ortools.sat.python import cp_model

        model, solver = cp_model.CpModel(), cp_model.CpSolver()
        users: dict[tuple[Party, date, int], list[cp_model.IntVar]] = defaultdict(list)
        takes: list[Mapping[Option, cp_model.IntVar]] = []
        for meeting, own in zip(self.hit, chosen, strict=True):
            options = dict.fromkeys([*self._options(meeting, _TIMES_OFFERED, _ROOMS_OFFERED), own])
            takes.append({option: model.new_bool_var("") for option in options})
            model.add_exactly_one(takes[-1].values())
            for option, literal in takes[-1].items():
                model.add_hint(literal, option == own)
                for cell in self._cells(option.held) if option.held else ():
                    users[cell].append(literal)
        for literals in users.values():
            model.add_at_most_one(literals)
        ranks = sum(map(len, takes))  # an option's rank only breaks ties between equal costs
        costs = ((self._cost(x) * ranks + rank) * taken for own in takes for rank, (x, taken) in enumerate(own.items()))
        model.minimize(sum(costs))
        solver.parameters.num_workers, solver.parameters.max_deterministic_time = 1, _EFFORT
        if solver.solve(model) not in (cp_model.OPTIMAL, cp_model.FEASIBLE):
            return list(chosen)
        found = [next(option for option, literal in own.items() if solver.value(literal)) for own in takes]
        return min(list(chosen), found, key=lambda options: sum(map(self._cost, options)))

    def _cells(self, meeting: Meeting) -> set[tuple[Party, date, int]]:
        return set(product(self.occupancy.parties(meeting), [meeting.date], bits(meeting.slots)))

    def _cost(self, option: Option) -> int:
        """Each remedy is worse than two of the one before it, and a cancellation than all others together."""
        return int(3**option.remedy - 1) * (1 if option.held else len(self.hit))
