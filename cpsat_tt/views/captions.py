"""What people read in place of an instance's ids: its long names, and its slots' times."""

from collections import Counter

from cpsat_tt.data.clock import clock, slot_times
from cpsat_tt.data.names import minutes_of, weekday_of
from cpsat_tt.formats.fet.timetables import has_activities
from cpsat_tt.problem.problem import Problem
from cpsat_tt.rules.bits import bits
from cpsat_tt.views.hours import times_in_names
from cpsat_tt.views.labels import DASH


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

    def weekdays(self) -> list[int] | None:
        """0 for Monday. By the days' long names, or else by their own."""
        for days in self.days, self._problem.instance.calendar.days:
            found = [weekday for day in days if (weekday := weekday_of(day, days)) is not None]
            if len(set(found)) == len(days):
                return found
        return None
