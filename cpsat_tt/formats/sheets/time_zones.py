"""A time zone, as people type it."""

import re
from datetime import date, datetime
from functools import cache
from zoneinfo import ZoneInfo, available_timezones

from babel import Locale

from cpsat_tt.data.names import LANGUAGES
from cpsat_tt.formats.sheets.cells import Cell, Unclear, folded, raw, text
from cpsat_tt.validation.spelling import likeness
from cpsat_tt.validation.wording import quote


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
