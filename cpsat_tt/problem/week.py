"""Times as bit positions, so that a set of times is one integer, called a mask.

Time `day * stride + slot` is that slot of that day. Each day is followed by one unused position:
shifting a mask by one never reaches another day, and the end of a day's last slot has a number.
"""

from collections.abc import Iterable

from cpsat_tt.data.clock import lunch_slots, slot_times
from cpsat_tt.data.instance import Calendar, Pattern, Times
from cpsat_tt.rules.bits import bits, first, mask_of, run, union
from cpsat_tt.rules.relations import When
from cpsat_tt.rules.shapes import Timing


def when_of_timing(timing: Timing) -> When:
    day, end = first(timing.days), timing.slot + timing.length
    return When(day, timing.days.bit_length() - 1, timing.days >> day, timing.slot, end, end, timing.weeks)


class Week:
    """A calendar in terms of times and masks."""

    def __init__(self, calendar: Calendar) -> None:
        self.calendar = calendar
        self.slots = len(calendar.slots)
        self.minutes = slot_times(calendar)
        """When each slot begins and ends, if they are named by times."""
        self.stride = self.slots + 1
        self.size = len(calendar.days) * self.stride
        self.days = [run(start, self.slots) for start in range(0, self.size, self.stride)]
        self.all = union(self.days)
        self._day = {name: index for index, name in enumerate(calendar.days)}
        self._slot = {name: index for index, name in enumerate(calendar.slots)}
        self._day_starts: dict[int, int] = {}
        self.lunch = self.mask([Times(slots=lunch_slots(calendar))])
        self.breaks = self.mask(calendar.breaks)
        self.reserve = self.mask([Times(days=calendar.reserve_days)])
        given = calendar.congestion or dict.fromkeys(calendar.days, (1,) * self.stride)
        levels = [level for day in calendar.days for level in given[day]]
        self.congestion_scale = 1 if all(level == int(level) for level in levels) else 100
        self.congestion = [round(level * self.congestion_scale) for level in levels]

    def time(self, day: str, slot: str) -> int:
        return self._day[day] * self.stride + self._slot[slot]

    def slot(self, name: str) -> int:
        return self._slot[name]

    def names(self, time: int) -> tuple[str, str]:
        day, slot = divmod(time, self.stride)
        return self.calendar.days[day], self.calendar.slots[slot]

    def when(self, time: int) -> str:
        return "on {} at {}".format(*self.names(time))

    def when_of(self, start: int, length: int, weeks: int) -> When:
        day, slot = divmod(start, self.stride)
        return When(day, day, 1, slot, slot + length, slot + length + first(~(self.breaks >> start + length)), weeks)

    def timing(self, pattern: Pattern, start: str, weeks: int) -> Timing:
        return Timing(mask_of(map(self._day.__getitem__, pattern.days)), self._slot[start], pattern.length, weeks)

    def times_of(self, timing: Timing) -> int:
        if timing.days not in self._day_starts:
            self._day_starts[timing.days] = mask_of(day * self.stride for day in bits(timing.days))
        return self._day_starts[timing.days] * run(timing.slot, timing.length)

    def day_of(self, time: int) -> int:
        """The mask of the day that has this time."""
        return self.days[time // self.stride]

    def whole_days(self, mask: int) -> int:
        return union(day for day in self.days if day & mask)

    def mask(self, entries: Iterable[Times]) -> int:
        result = 0
        for entry in entries:
            slots = self.days[0] if entry.slots is None else mask_of(self._slot[s] for s in entry.slots)
            for day in self.calendar.days if entry.days is None else entry.days:
                result |= slots << self._day[day] * self.stride
        return result

    def entries(self, mask: int) -> tuple[Times, ...]:
        """The inverse of `mask`, with one entry for the days that have the same slots."""
        days: dict[int, list[str]] = {}
        for name, index in self._day.items():
            if slots := mask >> index * self.stride & self.days[0]:
                days.setdefault(slots, []).append(name)
        return tuple(
            Times(
                None if len(names) == len(self.days) else names,
                None if slots == self.days[0] else [self.calendar.slots[s] for s in bits(slots)],
            )
            for slots, names in days.items()
        )
