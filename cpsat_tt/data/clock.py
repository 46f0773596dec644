"""What a calendar means on the clock: when slots end, and where the day has holes; and sets of weeks."""

from collections import Counter
from collections.abc import Sequence
from itertools import pairwise
from statistics import mode

from cpsat_tt.data.instance import MOST_WEEKS, Calendar, Weeks
from cpsat_tt.data.names import minutes_of
from cpsat_tt.rules.bits import mask_of, run
from cpsat_tt.validation.wording import when


def start_times(slots: Sequence[str]) -> list[int] | None:
    """In minutes since midnight, if the slots are named by rising times."""
    starts = [minutes for slot in slots if (minutes := minutes_of(slot)) is not None]
    return starts if starts and len(starts) == len(slots) and starts == sorted(set(starts)) else None


def commonest_step(starts: Sequence[int]) -> int | None:
    """From one slot's start to the next one's. Of equally common steps, the shortest."""
    steps = Counter(then - now for now, then in pairwise(starts))
    return min(steps, key=lambda step: (-steps[step], step), default=None)


def clock_times(
    slots: Sequence[str], slot_minutes: int, ends: Sequence[str] | None = None
) -> list[tuple[int, int]] | None:
    """Each slot's first minute and the one after its last, if the slots are named by rising times."""
    if (starts := start_times(slots)) is None:
        return None
    if ends is not None:
        return [(start, minutes_of(end) or start) for start, end in zip(starts, ends, strict=True)]
    return [(start, min(start + slot_minutes, then)) for start, then in zip(starts, [*starts[1:], 10_000], strict=True)]


def slot_times(calendar: Calendar) -> list[tuple[int, int]] | None:
    return clock_times(calendar.slots, calendar.slot_minutes, calendar.ends)


def clock(minutes: int) -> str:
    return f"{minutes // 60:02}:{minutes % 60:02}"


def unit_of(calendar: Calendar) -> str:
    """What messages call a slot: an hour, unless it is known to be none."""
    times = slot_times(calendar) or [(0, calendar.slot_minutes)]
    return "hour" if all(end - start == 60 for start, end in times) else "slot"


def usual_length(calendar: Calendar) -> int | None:
    """The minutes by which a length of time is turned into slots, unless they have no one length, lunch aside."""
    if (times := slot_times(calendar)) is None:
        return calendar.slot_minutes
    lunch = lunch_slots(calendar)
    lengths = [end - start for slot, (start, end) in zip(calendar.slots, times, strict=True) if slot not in lunch]
    if calendar.ends is None and (not lengths or mode(lengths) == calendar.slot_minutes):
        return calendar.slot_minutes
    return lengths[0] if len(set(lengths)) == 1 and lengths[0] > 0 else None


def size_words(counts: Sequence[int], unit: str, minutes: int | None, kind: str = "", between: str = "") -> str:
    """So many slots, of some `kind` such as idle. Either may have been typed, so it is "3.5 hours (7 slots)"."""

    def words(each: float, noun: str, kind: str) -> str:
        amounts = [round(count * each, 2) for count in counts]
        noun += when(amounts != [1], "s")
        return " ".join(filter(None, [between.join(f"{amount:.10g}" for amount in amounts), kind, noun]))

    if unit == "hour" or minutes is None or not any(counts):
        return words(1, unit, kind)
    is_round = all(count * minutes >= 60 and count * minutes % 15 == 0 for count in counts)
    length = words(minutes / 60, "hour", kind) if is_round else words(minutes, "minute", kind)
    return f"{length} ({words(1, unit, '')})"


def holes(calendar: Calendar) -> list[int]:
    """The slots before which the day has a hole that no lesson may span."""
    times = slot_times(calendar)
    if times is None or calendar.longest_pause is None:
        return []
    if calendar.ends is None:
        step = commonest_step([start for start, _ in times]) or 0
        times = [(start, start + step) for start, _ in times]
    pauses = (start - end for (_, end), (start, _) in pairwise(times))
    return [slot for slot, pause in enumerate(pauses, 1) if pause > calendar.longest_pause]


def lunch_slots(calendar: Calendar) -> Sequence[str]:
    return [calendar.lunch] if isinstance(calendar.lunch, str) else calendar.lunch or ()


def week_mask(weeks: Weeks | None, count: int = MOST_WEEKS) -> int:
    """Of the first so many weeks, these as bits. Week 1 is the lowest, and none stands for all."""
    if weeks is None:
        return run(0, count)
    numbers = range(1 if weeks == "odd" else 2, count + 1, 2) if isinstance(weeks, str) else weeks
    return mask_of(week - 1 for week in numbers if week <= count)
