"""A problem's days, slots and weeks, by name."""

from cpsat_tt.data.clock import clock
from cpsat_tt.data.names import WEEKDAYS
from cpsat_tt.formats.itc2019.problems import Contents
from cpsat_tt.rules.bits import bits

_MINUTES_A_DAY = 24 * 60


class Week:
    """Its slots run from the earliest start of any class to the latest end."""

    def __init__(self, contents: Contents) -> None:
        times = {time for each in contents.classes for time in each.times}
        self.first = min((time.start for time in times), default=0)
        end = max((time.start + time.length for time in times), default=1)
        self.slot_minutes = _MINUTES_A_DAY // contents.slots
        self.slots = [clock(slot * self.slot_minutes) for slot in range(self.first, end)]
        self.days = [name[:3] for name in WEEKDAYS[: contents.days]]
        if contents.days > len(WEEKDAYS):
            self.days = [f"day {day + 1}" for day in range(contents.days)]
        self.weeks = contents.weeks

    def days_of(self, mask: int) -> list[str]:
        return [self.days[day] for day in bits(mask)]

    def weeks_of(self, mask: int) -> list[int] | None:
        return None if mask.bit_count() == self.weeks else [week + 1 for week in bits(mask)]
