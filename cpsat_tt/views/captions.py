"""What people read in place of an instance's ids: its long names, and its slots' times."""

from collections import Counter
from collections.abc import Iterable, Sequence
from itertools import groupby
from typing import NamedTuple

from cpsat_tt.data.clock import clock, slot_times
from cpsat_tt.data.dates import weekdays_of
from cpsat_tt.data.names import minutes_of, weekday_of
from cpsat_tt.formats.fet.timetables import has_activities
from cpsat_tt.problem.plan import Booking
from cpsat_tt.problem.problem import Problem
from cpsat_tt.rules.bits import bits
from cpsat_tt.views.hours import times_in_names
from cpsat_tt.views.labels import DASH

_LONGEST_FINE_SLOT = 15  # minutes


class Band(NamedTuple):
    """The slots between two lines of a grid."""

    slots: range
    label: str


class Captions:
    def __init__(self, problem: Problem) -> None:
        instance, week, calendar = problem.instance, problem.week, problem.instance.calendar
        self._problem = problem
        self._long: dict[tuple[str, str], str] = {}
        for kind, given in (instance.long_names or {}).items():
            uses = Counter(given.values())
            self._long |= {(kind, x): long if uses[long] == 1 else f"{long} ({x})" for x, long in given.items()}
        self.shows_ids = not has_activities(instance) or any(cohort.elective for cohort in instance.cohorts)
        """Whether courses' ids mean anything to students. The numbers of FET's activities do not."""
        self.days = [self.of("days", day) for day in calendar.days]
        names = [self.of("slots", slot) for slot in calendar.slots]
        taught = {time % week.stride for time in bits(week.all & ~week.breaks)}
        idle = self._idle = set(range(week.slots)) - taught
        own = slot_times(calendar)
        spelt_out = None if calendar.ends or names == [*calendar.slots] else times_in_names(names, idle)
        self.minutes = spelt_out or own or times_in_names(calendar.slots, idle) or []
        """When each slot begins and ends, if that is known."""
        typed = calendar.slots if self.minutes is own else [clock(start) for start, _ in self.minutes]
        self.starts = typed or names
        self.ends = [clock(end) for _, end in self.minutes]
        self.slots = [
            f"{self.starts[slot]}{DASH}{self.ends[slot]}" if self.ends and minutes_of(name) is not None else name
            for slot, name in enumerate(names)
        ]
        lengths = [end - start for slot, (start, end) in enumerate(self.minutes) if slot not in idle]
        self.is_fine = bool(lengths) and max(lengths) <= _LONGEST_FINE_SLOT
        """Whether slots are too short to be seen as rows. A grid then has a line for each hour."""
        self.bands = self._hours() if self.is_fine else [Band(range(x, x + 1), y) for x, y in enumerate(self.slots)]

    def _hours(self) -> list[Band]:
        hours = ([*slots] for _, slots in groupby(range(len(self.slots)), lambda slot: self.minutes[slot][0] // 60))
        return [Band(range(slots[0], slots[-1] + 1), self.starts[slots[0]]) for slots in hours]

    def slots_of(self, lesson: Booking) -> range:
        slot = lesson.start % self._problem.week.stride
        return range(slot, slot + lesson.mask.bit_count())

    def bands_around(self, spans: Iterable[range]) -> list[Band]:
        """The rows of a grid. A fine one has only those from the first of these slots to the last."""
        if not self.is_fine or not (spans := list(spans)):
            return self.bands
        start, stop = min(span.start for span in spans), max(span.stop for span in spans)
        return [band for band in self.bands if band.slots.start < stop and start < band.slots.stop]

    def teaching_bands(self) -> list[Band]:
        """Those in which any timetable can have lessons, as far as patterns tell."""
        problem = self._problem
        if len(problem.timings) < len(problem.courses):
            return self.bands
        return self.bands_around({range(x.slot, x.slot + x.length) for some in problem.timings.values() for x in some})

    def span(self, slots: range) -> str:
        """From when to when, or for how long where slots are no times."""
        if self.ends and slots.stop <= len(self.ends):
            return f"{self.starts[slots.start]}{DASH}{self.ends[slots[-1]]}"
        return f"{self.starts[slots.start]} for {self._problem.size(len(slots))}"

    def of(self, kind: str, name: str, otherwise: str | None = None) -> str:
        return self._long.get((kind, name), otherwise or name)

    def course(self, index: int) -> str:
        name = self._problem.courses[index].name
        return self._problem.title(index) if self.shows_ids or name is None else name

    def untimed_slot(self) -> str:
        """If there are no `minutes`: the first slot whose name does not go on from those before it."""
        slots = self._problem.instance.calendar.slots
        taught = (at for at in range(len(slots)) if at not in self._idle)
        return slots[next((at for at in taught if not times_in_names(slots[: at + 1], self._idle)), 0)]

    def unknown_days(self) -> list[str]:
        """If there are no `weekdays`: the days that are none, or that are the same as an earlier one."""
        days = self._problem.instance.calendar.days
        found = [[weekday_of(day, names) for day in names] for names in (days, self.days)]
        faults = [[days[at] for at, x in enumerate(some) if x is None or x in some[:at]] for some in found]
        return min(faults, key=len)

    def weekdays(self) -> Sequence[int] | None:
        """0 for Monday."""
        instance = self._problem.instance
        return weekdays_of(instance.calendar.days, (instance.long_names or {}).get("days"))
