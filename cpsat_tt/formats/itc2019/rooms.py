"""A problem's rooms: their sites, and when they are closed."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from itertools import combinations
from typing import Any

from cpsat_tt.formats.itc2019.problems import Contents, Time
from cpsat_tt.formats.itc2019.week import Week
from cpsat_tt.rules.bits import bits


def rooms_and_travel(contents: Contents, week: Week) -> tuple[list[dict[str, Any]], list[dict[str, Any]]]:
    """Capacity binds nothing in a problem, so a room gets the seats for any class that lists it."""
    seats = {room.id: room.capacity for room in contents.rooms}
    for each in contents.classes:
        for name in each.rooms:
            seats[name] = max(seats[name], each.limit)
    sites = _sites(contents)
    rooms = [
        {
            "id": room.id,
            "capacity": seats[room.id],
            "unavailable": list(_closures(room.unavailable, week)),
            "site": sites.get(room.id),
        }
        for room in contents.rooms
    ]
    samples = {site: room for room, site in sites.items()}
    travel = [
        {"between": [one, other], "slots": min(slots, contents.slots)}
        for (one, here), (other, there) in combinations(samples.items(), 2)
        if (slots := contents.travel[here].get(there))
    ]
    return rooms, travel


def _sites(contents: Contents) -> dict[str, str]:
    """Rooms from which every journey takes equally long share one. A room that is near to all has none."""
    names: dict[tuple[int, ...], str] = {}
    sites = {}
    for room in contents.rooms:
        if any((ways := contents.travel[room.id]).values()):
            journeys = tuple([ways.get(other, 0) for other in contents.lines["room"]])
            sites[room.id] = names.setdefault(journeys, f"site {len(names) + 1}")
    return sites


def _closures(times: Iterable[Time], week: Week) -> Iterator[dict[str, Any]]:
    """Files list a closure week by week. Here each slot of each day is named once, with all its weeks."""
    closed: dict[int, list[int]] = defaultdict(lambda: [0] * len(week.slots))
    for time in times:
        start, end = (max(0, slot - week.first) for slot in (time.start, time.start + time.length))
        for day in bits(time.days):
            closed[day][start:end] = [weeks | time.weeks for weeks in closed[day][start:end]]
    days: dict[tuple[int, tuple[str, ...]], int] = defaultdict(int)
    for day, of_slots in sorted(closed.items()):
        slots = defaultdict(list)
        for slot, weeks in zip(week.slots, of_slots, strict=True):
            if weeks:
                slots[weeks].append(slot)
        for weeks, names in slots.items():
            days[weeks, tuple(names)] |= 1 << day
    for (weeks, some), mask in days.items():
        part = None if len(some) == len(week.slots) else list(some)
        yield {"days": week.days_of(mask), "slots": part, "weeks": week.weeks_of(weeks)}
