"""The clock times that slots' names hold, as `08:30-09:20` and `Period 2 (1:30)` do. Only what is shown uses them."""

import re
from collections.abc import Collection, Sequence
from unicodedata import normalize

from cpsat_tt.data.clock import commonest_step

_TIME = re.compile(
    r"(?<![0-9])(?P<hour>[0-9]{1,2})"
    r"(?P<minutes> ?[:.h] ?(?P<minute>[0-5][0-9])(:00)?(?![0-9])|h\b)?"
    r"(?P<half> ?[ap]\.? ?m\b|(?<=[0-9]{2})[ap]\b)?"
)
_BARE_START = re.compile(r"^([0-9]{1,2}) ?[-\N{EN DASH}] ?(?=[0-9]{1,2}(:[0-5][0-9] ?[ap]m| ?[ap]m|h\b))")
_HOUR, _NOON = 60, 12 * 60
_EARLIEST = 6 * _HOUR
_LONGEST_STEP = 5 * _HOUR
"""A time that goes back is one of the afternoon only if it then follows the one before within so long."""


def _times_in(name: str) -> list[tuple[int, bool]]:
    """In minutes, and whether am or pm leaves no doubt. A number with no minutes needs a mark, as 8h and 8-9am have."""
    plain = re.sub(r"\d", lambda digit: str(int(digit[0])), " ".join(normalize("NFKC", name).casefold().split()))
    found = []
    for time in _TIME.finditer(_BARE_START.sub(r"\1:00-", plain)):
        hour, half = int(time["hour"]), time["half"]
        if (time["minutes"] or half) and hour <= 24:
            hour = hour % 12 + 12 * ("p" in half) if half and hour <= 12 else hour
            found.append((hour * _HOUR + int(time["minute"] or 0), bool(half)))
    return found


def _after(earlier: int, minutes: int, is_sure: bool) -> int | None:
    if minutes > earlier:
        return minutes
    return minutes + _NOON if not is_sure and earlier < minutes + _NOON <= earlier + _LONGEST_STEP else None


def _first_start(times: Sequence[tuple[int, bool]]) -> int | None:
    """The pm of 7:00-8:30 pm holds for both ends. No day begins at night, and 1h alone may count periods."""
    (start, is_sure), (end, _) = times[0], times[-1]
    if is_sure or (start >= _EARLIEST and end <= start + _NOON):
        return start
    return start + _NOON if len(times) == 2 else None


def times_in_names(names: Sequence[str], idle: Collection[int]) -> list[tuple[int, int]] | None:
    """Each slot's first minute and the one after its last, if the names have rising times.

    An `idle` slot, in which nothing is ever taught, may have a name such as Lunch. It lasts until the next.
    """
    starts: dict[int, int] = {}
    ends: dict[int, int] = {}
    for slot, times in enumerate(map(_times_in, names)):
        if not times and slot in idle:
            continue
        if len(times) not in (1, 2):
            return None
        if (start := _after(max(starts.values()), *times[0]) if starts else _first_start(times)) is None:
            return None
        starts[slot] = start
        if len(times) == 2:
            if (end := _after(start, times[1][0] or 2 * _NOON, times[1][1])) is None:
                return None
            ends[slot] = end
    if not starts:
        return None
    step = commonest_step([*starts.values()]) or _HOUR
    spans: list[tuple[int, int]] = []
    for slot in range(len(names)):
        start = starts.get(slot, spans[-1][1] if spans else min(starts.values()))
        then = next((minutes for later, minutes in starts.items() if later > slot), start + step)
        spans.append((start, ends.get(slot, min(start + step, then) if slot in starts else max(start, then))))
    return spans
