"""Dates, ranges of them and time zones, as people type them."""

import functools
import re
from collections.abc import Iterable
from contextlib import suppress
from datetime import date, datetime, timedelta
from functools import cache
from zoneinfo import ZoneInfo, available_timezones

from babel import Locale

from cpsat_tt.data.names import LANGUAGES
from cpsat_tt.formats.sheets.cells import DASHES, Cell, Unclear, folded, raw, text
from cpsat_tt.validation.spelling import likeness
from cpsat_tt.validation.wording import quote, when

_LOCAL_DATE = re.compile(r"(?<![\d/.])(\d\d?)([-/.]) ?(\d\d?)\2 ?(\d{4})\.?")
_DAY, _MONTH, _YEAR = r"(?P<day>\d\d?)(?:st|nd|rd|th|\.)?", r"(?P<month>[^\W\d_]+)\.?", r"(?P<year>\d{4})"
_IN_WORDS = (
    re.compile(rf"{_DAY}(?: de | of |[ -]){_MONTH}(?: de |,? |-){_YEAR}"),
    re.compile(rf"{_MONTH} {_DAY},? {_YEAR}"),
)
_UNTIL = re.compile(
    rf"\s*(?:[{DASHES}]|\.\.+|/(?=\d{{4}}-))\s*|\s+(?:to|until|till|through|bis|al|au)\s+", re.IGNORECASE
)
_WIDTHS = ("wide", "abbreviated")
_MOST_DAYS = 366  # of a range
_LONGEST = 100  # characters of a range


def day_comes_first(others: Iterable[Cell]) -> bool | None:
    """How dates with slashes are written, if those that read only one way agree."""
    matches = [match for cell in others if isinstance(cell, str) for match in _LOCAL_DATE.finditer(cell)]
    ways = {int(match[1]) > 12 for match in matches if max(int(match[1]), int(match[3])) > 12}
    return ways.pop() if len(ways) == 1 else None


def day_date(cell: Cell, day_first: bool | None) -> str:
    """An ISO date. 03/04/2027 reads two ways, and is refused unless `day_first` says which."""
    if (found := _date(cell, day_first)) is None:
        hint = when(re.fullmatch(r"[3-6]\d{4}", raw(cell)), "; if that is a spreadsheet's date, format the cell as one")
        raise Unclear(f"expected a date such as 2027-03-01, found {quote(raw(cell))}{hint}")
    return found.isoformat()


def _date(cell: Cell, day_first: bool | None) -> date | None:
    if isinstance(cell, date):
        return date(cell.year, cell.month, cell.day)
    word = re.sub(r"[ T]00?:00(:00)?$", "", raw(cell))
    if match := re.fullmatch(r"(\d{4})[-/.] ?(\d\d?)[-/.] ?(\d\d?)\.?", word):
        year, month, day = map(int, match.groups())
    elif match := _LOCAL_DATE.fullmatch(word):
        day, month, year = int(match[1]), int(match[3]), int(match[4])
        if day_first is None and match[2] != "." and day != month and max(day, month) <= 12:
            raise Unclear(f"{word} could be day/month or month/day; write it as year-month-day")
        swapped = month > 12 or (day_first is False and day <= 12 and match[2] != ".")
        day, month = (month, day) if swapped else (day, month)
    elif (match := _IN_WORDS[0].fullmatch(word) or _IN_WORDS[1].fullmatch(word)) and _month(match["month"]):
        year, month, day = int(match["year"]), _month(match["month"]), int(match["day"])
    else:
        return None
    try:
        return date(year, month, day)
    except ValueError:
        raise Unclear(f"there is no date {word}") from None


@functools.lru_cache(maxsize=256)
def _month(word: str) -> int:
    """Or 0, also for listopad, which is one month in Polish and another in Croatian."""
    for languages in ["en", "en_GB"], LANGUAGES:
        tables = (kind[w] for code in languages for kind in Locale.parse(code).months.values() for w in _WIDTHS)
        if found := {
            n for names in tables for n, name in names.items() if likeness(name).rstrip(".") == likeness(word)
        }:
            return found.pop() if len(found) == 1 else 0
    return 0


def day_dates(cell: Cell, day_first: bool | None) -> list[str]:
    """Dates and ranges, such as 2027-03-25 - 2027-03-30 or 25-30 March 2027, with semicolons between."""
    if not isinstance(cell, str):
        return [day_date(cell, day_first)]
    parts = filter(None, (part.strip() for part in re.split(r"[;\n]|,(?! ?\d{4}(?![-/.]\d\d?[-/.]))", cell)))
    return [day for part in parts for day in _range(part, day_first)]


def _range(word: str, day_first: bool | None) -> list[str]:
    if len(word) <= _LONGEST and _date(word, day_first) is None:
        word = re.sub(r"(?i)^(from|vom|dal|du) ", "", word)
        word = re.sub(rf"^{_MONTH} (\d\d? ?[{DASHES}] ?\d\d?),? ", r"\2 \1 ", word)  # March 25-30, 2027
        for cut in _UNTIL.finditer(word):
            head, tail = word[: cut.start()], word[cut.end() :]
            if (last := _date(tail, day_first)) and (first := _first(head, tail, last, day_first)):
                return days_between(first.isoformat(), last.isoformat())
    return [day_date(word, day_first)]


def _first(head: str, tail: str, last: date, day_first: bool | None) -> date | None:
    """The first day of a range, which may leave its month and its year to the last."""
    if (match := re.fullmatch(_DAY, head)) and re.match(rf"0?{last.day}\D", tail):
        with suppress(ValueError):
            return last.replace(day=int(match["day"]))
    joint = "/" if "/" in head else "." if re.fullmatch(r"[\d.]+", head) else " "
    if first := _date(head, day_first):
        return first
    first = _date(f"{head.rstrip('.')}{joint}{last.year}", day_first)
    return first.replace(year=last.year - 1) if first and first.month == 12 > last.month and last.year > 1 else first


def days_between(first: str, last: str) -> list[str]:
    """Both included."""
    start = date.fromisoformat(first)
    if not 0 <= (count := (date.fromisoformat(last) - start).days) < _MOST_DAYS:
        raise Unclear(f"a range from {first} to {last} {'runs backwards' if count < 0 else 'is longer than a year'}")
    return [(start + timedelta(days)).isoformat() for days in range(count + 1)]


@cache
def _zones() -> list[str]:
    return sorted(available_timezones())


def time_zone(cell: Cell) -> str:
    """Rome, Roma and europe/rome are Europe/Rome. Zones that are named after one city must all keep one time."""
    name, zones = text(cell), _zones()
    if name in zones or raw(cell) != name:
        return name
    if re.search(r"\d", name):  # and Etc/GMT+1 is an hour behind
        raise Unclear(f"{quote(name)} does not say when the clocks change; name a city, as in: Europe/Rome")
    city = folded(likeness(name))
    found = [zone for zone in zones if city in (folded(zone), folded(zone.rpartition("/")[2]))] or [
        zone
        for language in LANGUAGES
        for zone, names in Locale.parse(language).time_zones.items()
        if zone in zones and city == folded(likeness(names.get("city") or zone))
    ]
    seasons = [datetime(date.today().year, month, 1) for month in (1, 7)]
    offsets = {tuple(map(ZoneInfo(zone).utcoffset, seasons)) for zone in found}
    return max(found, key=lambda zone: zone.startswith("Europe/")) if len(offsets) == 1 else name
