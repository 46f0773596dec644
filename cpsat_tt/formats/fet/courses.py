"""An activity, with all that is demanded of it, as a course of one lesson."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import TypeVar

from cpsat_tt.formats.fet.contents import Activity
from cpsat_tt.formats.fet.demands import Closed, Demand, InRooms, InVirtualRoom, Starts, Tagged
from cpsat_tt.formats.fet.week import Week
from cpsat_tt.rules.bits import count, first, union
from cpsat_tt.validation.structure import Data

K = TypeVar("K")
_DECIMALS = 6


def summed(wishes: Iterable[tuple[K, float | None]]) -> dict[K, float]:
    """The weight on each thing, for those that have any."""
    total: dict[K, float] = defaultdict(float)
    for key, weight in wishes:
        total[key] += weight or 0
    return {key: weight for key, exact in total.items() if (weight := round(exact, _DECIMALS))}


def closed_times(demands: Iterable[Demand]) -> int:
    return union(x.times for x in demands if isinstance(x, Closed) and x.weight is None)


def availability(demands: Sequence[Demand], week: Week) -> Data:
    """The keys `unavailable` and `avoid`, of a course, a teacher or a room."""
    avoided = summed((x.times, x.weight) for x in demands if isinstance(x, Closed))
    return {
        "unavailable": week.times(closed_times(demands)),
        "avoid": [times | {"weight": weight} for mask, weight in avoided.items() for times in week.times(mask)],
    }


def course_of(activity: Activity, demands: Sequence[Demand], week: Week) -> Data:
    starts = [x for x in demands if isinstance(x, Starts)]
    if virtual := [x for x in demands if isinstance(x, InVirtualRoom)]:
        of_course, channels = dict[str, object](), _channels(virtual, activity)
    else:
        of_course, of_channel = _rooms([x for x in demands if isinstance(x, InRooms)])
        channels = [{"students": activity.students, "teachers": activity.teachers, **of_channel}]
    of_starts, barred = _starts([x.times for x in starts if x.weight is None], activity.duration, week)
    # An instance cannot list no starts. To have none is to be unavailable, or to pay, at any time.
    nowhere = [(x.weight / activity.duration, week.whole) for x in starts if x.weight and not x.times]
    closed = [*demands, *(Closed([activity.id], cost, "courses", times) for cost, times in [(None, barred), *nowhere])]
    wishes = summed((x.times, x.weight) for x in starts if x.times)
    return {
        "id": activity.id,
        "name": activity.title if activity.title.strip() else None,
        "tags": list(dict.fromkeys([*activity.tags, *(x.tag for x in demands if isinstance(x, Tagged))])),
        **dict.fromkeys(("weekly_hours", "min_lesson", "max_lesson"), activity.duration),
        "channels": channels,
        "preferred_starts": [{"times": week.times(mask), "weight": weight} for mask, weight in wishes.items()],
        **of_starts,
        **availability(closed, week),
        **of_course,
    }


def _starts(lists: Sequence[int], length: int, week: Week) -> tuple[Data, int]:
    """The keys of the course, and the times to close. Lists that share no start stay apart, for `explain` to name."""
    allowed = week.whole
    for times in sorted(lists, key=count):
        if not times:
            return {}, week.whole
        if not allowed & times:
            keys = _one_of(allowed, length, week)
            return (keys | {"starts": week.times(times)}, 0) if "pinned" in keys else (keys, allowed)
        allowed &= times
    return _one_of(allowed, length, week), 0


def _one_of(allowed: int, length: int, week: Week) -> Data:
    if allowed == week.whole:
        return {}
    if count(allowed) > 1 or first(allowed) % len(week.hours) + length > len(week.hours):
        return {"starts": week.times(allowed)}
    day, hour = week.names_of(first(allowed))
    return {"pinned": [{"day": day, "start": hour, "length": length}]}


def _common(lists: Iterable[Sequence[str]]) -> tuple[list[str], list[str] | None]:
    """The rooms that all lists have. If none: those of the first lists, and the list that lacks them all."""
    common: list[str] = []
    for rooms in lists:
        if not (fewer := [room for room in common if room in rooms] if common else list(rooms)):
            return common, list(rooms)
        common = fewer
    return common, None


def _channels(demands: Sequence[InVirtualRoom], activity: Activity) -> list[Data]:
    """One for each set of the virtual room, whose name they have. None needs seats, and the first has the teachers."""
    return [
        {
            "name": demands[0].name,
            "students": 0,
            "teachers": [] if index else activity.teachers,
            "rooms": _common(lists)[0],
        }
        for index, lists in enumerate(zip(*(demand.sets for demand in demands), strict=True))
    ]


def _rooms(demands: Sequence[InRooms]) -> tuple[Data, Data]:
    """The keys of the course, and of its channel.

    FET turns to the home rooms only when no rule names a room and it has given up every wish for one. A home
    counts as kept in any room that is wished for.
    """
    if not demands:
        return {}, {"roomless": True}
    homes, preferred = [x for x in demands if x.home], [x for x in demands if not x.home]
    wishes = [(tuple(x.rooms), x.weight) for x in preferred]
    hard = [x.rooms for x in preferred if x.weight is None]
    if not hard:
        wished = [room for x in preferred for room in x.rooms]
        at_home = [(tuple(dict.fromkeys([*x.rooms, *wished])), x.weight) for x in homes]
        if any(x.weight is None for x in homes):
            hard = [rooms for rooms, _ in at_home]
        else:
            wishes += at_home
    rooms, contrary = _common(hard)
    preferences = [{"rooms": list(some), "weight": weight} for some, weight in summed(wishes).items()]
    return {"rooms": rooms or None, "preferred_rooms": preferences}, {"rooms": contrary, "room_optional": not hard}
