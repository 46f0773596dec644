"""The checks on the week and the year."""

from collections.abc import Mapping, Sequence
from datetime import date
from itertools import pairwise
from zoneinfo import ZoneInfo, available_timezones

from cpsat_tt.data.clock import start_times
from cpsat_tt.data.instance import Calendar, TermDates, Times, Travel
from cpsat_tt.data.names import minutes_of
from cpsat_tt.validation.structure import Checks, Faults, repeats, sound, sound_items
from cpsat_tt.validation.wording import plural, quote, unknown


def congestion_covers_the_week(
    days: Sequence[str], slots: Sequence[str], congestion: Mapping[str, Sequence[float]] | None
) -> Faults:
    if congestion is None:
        return
    for _, day in sound_items(days):
        if day not in congestion:
            yield ("congestion",), f"has no entry for {day}; if given, it must cover every day"
    for day, levels in congestion.items():
        if len(levels) != len(slots) + 1:
            yield (
                ("congestion", day),
                f"has {plural(len(levels), 'number')} but needs {len(slots) + 1}: "
                "one for each slot, and one for leaving after the last",
            )


def journeys_are_distinct(travel: Sequence[Travel]) -> Faults:
    for index, _ in repeats((index, frozenset(way.between)) for index, way in sound_items(travel, "between")):
        yield ("travel", index), "the travel time between these sites is given twice"


def timezone_exists(timezone: str | None) -> Faults:
    try:
        if timezone is not None:
            ZoneInfo(timezone)
    except (KeyError, ValueError, OSError):
        yield ("timezone",), unknown("time zone", str(timezone), sorted(available_timezones()))


def terms_are_distinct(terms: Sequence[TermDates]) -> Faults:
    for index, _ in repeats((index, term.semester) for index, term in sound_items(terms, "semester")):
        yield ("terms", index, "semester"), f"semester {terms[index].semester} has its dates twice"


def term_dates_are_ordered(first_day: date, last_day: date) -> Faults:
    if first_day > last_day:
        yield ("last_day",), f"the last day ({last_day}) is before the first ({first_day})"


def lunch_is_in_one_piece(slots: Sequence[str], lunch: str | Sequence[str] | None) -> Faults:
    if lunch is not None and not isinstance(lunch, str) and all(slot in slots for slot in lunch):
        for early, late in pairwise(sorted(map(slots.index, lunch))):
            if late > early + 1:
                yield ("lunch",), f"its slots must follow each other, but {slots[early + 1]} lies between them"


def ends_fit_the_slots(slots: Sequence[str], ends: Sequence[str] | None) -> Faults:
    if not ends or not sound(*slots):
        return
    if (starts := start_times(slots)) is None:
        yield ("ends",), "slots can have ends only if they are named by rising times, such as 08:30"
    elif len(ends) != len(slots):
        yield ("ends",), f"has {plural(len(ends), 'time')} for {plural(len(slots), 'slot')}"
    else:
        for index, end in sound_items(ends):
            if (minutes := minutes_of(end)) is None:
                yield ("ends", index), f"expected a time such as 10:00, found {quote(end)}"
            elif minutes <= starts[index]:
                yield ("ends", index), f"the slot {slots[index]} must end after it begins, not at {end}"
            elif index + 1 < len(starts) and minutes > starts[index + 1]:
                yield ("ends", index), f"the slot {slots[index]} ends at {end}, after {slots[index + 1]} has begun"


def in_every_semester(key: str, times: Sequence[Times] | None) -> Faults:
    for part in "semesters", "weeks":
        for index, entry in sound_items(times or (), part):
            if getattr(entry, part) is not None:
                yield (key, index, part), f"only an entry of unavailable or avoid can be confined to {part}"


def breaks_are_in_every_semester(breaks: Sequence[Times]) -> Faults:
    return in_every_semester("breaks", breaks)


def times_are_in_every_semester(times: Sequence[Times] | None) -> Faults:
    return in_every_semester("times", times)


CHECKS: Checks = {
    Calendar: (
        congestion_covers_the_week,
        journeys_are_distinct,
        timezone_exists,
        terms_are_distinct,
        lunch_is_in_one_piece,
        ends_fit_the_slots,
        breaks_are_in_every_semester,
    ),
    TermDates: (term_dates_are_ordered,),
}
