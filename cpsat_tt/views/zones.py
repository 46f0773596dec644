"""A time zone as a VTIMEZONE of yearly rules, since Outlook ignores the lists of dates that `icalendar` writes."""

from bisect import bisect_left
from calendar import monthrange
from collections.abc import Iterator
from datetime import UTC, date, datetime, time, timedelta
from typing import NamedTuple
from zoneinfo import ZoneInfo

import icalendar

WEEKDAYS = ("MO", "TU", "WE", "TH", "FR", "SA", "SU")
_DAY = timedelta(days=1)
_Pattern = tuple[int, int, int, time]


class _Change(NamedTuple):
    """A change of the clocks. Its `onset` is on the clock as it ran before (RFC 5545, 3.6.5)."""

    before: timedelta
    after: timedelta
    name: str
    onset: datetime

    def patterns(self) -> set[_Pattern]:
        """The yearly rules that give it, such as "the fourth Sunday of March" and "the last"."""
        onset = self.onset
        fitting = {(onset.day + 6) // 7: onset.day <= 28, -1: onset.day + 7 > monthrange(onset.year, onset.month)[1]}
        return {(count, onset.month, onset.weekday(), onset.time()) for count, fits in fitting.items() if fits}


def definition(zone: ZoneInfo, first_day: date, last_day: date) -> icalendar.Timezone:
    """It is exact from the first day to the last."""
    years = range(max(2, first_day.year - 1), min(9998, last_day.year) + 1)
    start = datetime(years.start, 1, 1, tzinfo=UTC)
    changes = list(_changes(zone, start, datetime(years.stop, 1, 1, tzinfo=UTC)))
    defined = icalendar.Timezone()
    defined.add("tzid", zone.key)
    if not changes or changes[0].onset.date() >= first_day:
        offset, name = _clock(zone, start)
        defined.add_component(_observance(_Change(offset, offset, name, start.replace(tzinfo=None))))
    for run, count in _runs(changes):
        observance, (first, last) = _observance(run[0]), (run[0].onset, run[-1].onset)
        rule: dict[str, object] = {"freq": "yearly", "bymonth": first.month}
        rule["byday"] = f"{count}{WEEKDAYS[first.weekday()]}"
        if last.year < years[-1]:
            rule["until"] = (last + _DAY).replace(tzinfo=UTC)  # a day late, as some readers take it for local time
        observance.add("rrule", rule)
        defined.add_component(observance)
    return defined


def _clock(zone: ZoneInfo, moment: datetime) -> tuple[timedelta, str]:
    local = moment.astimezone(zone)
    return local.utcoffset() or timedelta(), local.tzname() or ""


def _changes(zone: ZoneInfo, start: datetime, end: datetime) -> Iterator[_Change]:
    """`zoneinfo` lists none, so each day is asked, and then the second is found by halving."""
    for day in (start + offset * _DAY for offset in range((end - start).days)):
        (before, _), (after, name) = _clock(zone, day), _clock(zone, day + _DAY)
        if before != after:
            yield _Change(before, after, name, (_instant(zone, day, after) + before).replace(tzinfo=None))


def _instant(zone: ZoneInfo, day: datetime, offset: timedelta) -> datetime:
    def has_changed(second: int) -> bool:
        return _clock(zone, day + timedelta(seconds=second))[0] == offset

    return day + timedelta(seconds=bisect_left(range(86_400), True, key=has_changed))


def _runs(changes: list[_Change]) -> list[tuple[list[_Change], int]]:
    """Like changes of successive years that one rule gives, each with that rule's count of the weekday."""
    runs: list[tuple[list[_Change], set[_Pattern]]] = []
    for change in changes:
        for run, patterns in runs:
            follows = run[-1][:3] == change[:3] and run[-1].onset.year + 1 == change.onset.year
            if follows and patterns & change.patterns():
                run.append(change)
                patterns.intersection_update(change.patterns())
                break
        else:
            runs.append(([change], change.patterns()))
    return [(run, min(patterns)[0]) for run, patterns in runs]


def _observance(change: _Change) -> icalendar.Component:
    observance = icalendar.TimezoneDaylight() if change.after > change.before else icalendar.TimezoneStandard()
    observance.add("dtstart", change.onset)
    observance.add("tzoffsetfrom", change.before)
    observance.add("tzoffsetto", change.after)
    observance.add("tzname", change.name)
    return observance
