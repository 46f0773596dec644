"""The checks on the week and the year."""

from collections.abc import Iterator, Mapping, Sequence
from datetime import date
from itertools import pairwise
from zoneinfo import ZoneInfo, available_timezones

from cpsat_tt.data.clock import start_times
from cpsat_tt.data.dates import is_a_term, week_count
from cpsat_tt.data.instance import (
    Calendar,
    Cohort,
    Course,
    Instance,
    Room,
    Swap,
    Teacher,
    TermDates,
    Times,
    Travel,
)
from cpsat_tt.data.names import minutes_of
from cpsat_tt.validation.structure import Checks, Faults, Path, repeats, sound, sound_items, wholly_sound
from cpsat_tt.validation.wording import listed, plural, quote, unknown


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
    elif not is_a_term(first_day, last_day):
        yield (
            ("last_day",),
            f"from {first_day} to {last_day} is no term, which lasts no longer than a year; is a year mistyped?",
        )


def swaps_are_of_one_mind(swaps: Sequence[Swap], holidays: Sequence[date]) -> Faults:
    for index, _ in repeats((index, swap.date) for index, swap in sound_items(swaps, "date")):
        yield ("swaps", index, "date"), f"{swaps[index].date} is swapped twice"
    for index, swap in sound_items(swaps, "date"):
        if swap.date in holidays:
            yield ("swaps", index, "date"), f"{swap.date} is also a holiday; it can be only one of the two"


def has_sound_dates(calendar: Calendar) -> bool:
    """Whether its weeks can be counted."""
    parts = calendar.days, calendar.terms, calendar.weeks, calendar.holidays, calendar.swaps, calendar.count_weeks
    return wholly_sound(parts) and all(is_a_term(term.first_day, term.last_day) for term in calendar.terms)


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


def _entries(key: str, owners: Sequence[object]) -> Iterator[tuple[Path, Times]]:
    """Those of `unavailable` and `avoid`, of these and of their groups."""
    for index, owner in sound_items(owners):
        for name in "unavailable", "avoid", "groups":
            if not sound(items := getattr(owner, name, ())):
                continue
            found = _entries(name, items) if name == "groups" else (((name, at), x) for at, x in sound_items(items))
            yield from (((key, index, *path), entry) for path, entry in found)


def entries_have_weeks_of_the_term(
    calendar: Calendar,
    rooms: Sequence[Room],
    courses: Sequence[Course],
    cohorts: Sequence[Cohort],
    teachers: Sequence[Teacher] | None,
) -> Faults:
    """A week of the year, put for a week of the term, would otherwise close nothing."""
    semesters = {x for _, course in sound_items(courses, "semesters") for _, x in sound_items(course.semesters)}
    if not semesters or not has_sound_dates(calendar):
        return
    longest = max(week_count(calendar, semester) for semester in semesters)
    for key, owners in ("rooms", rooms), ("courses", courses), ("cohorts", cohorts), ("teachers", teachers or ()):
        for path, entry in _entries(key, owners):
            numbers = sound_items(entry.weeks if isinstance(entry.weeks, tuple) else ())
            if late := [str(week) for _, week in numbers if week > longest]:
                yield (
                    (*path, "weeks"),
                    f"no semester has week {listed(late)}; the longest has {plural(longest, 'week')}",
                )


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
        swaps_are_of_one_mind,
        lunch_is_in_one_piece,
        ends_fit_the_slots,
        breaks_are_in_every_semester,
    ),
    Instance: (entries_have_weeks_of_the_term,),
    TermDates: (term_dates_are_ordered,),
}
