"""Goes through a file's constraints, and sorts them into demands and what is not supported."""

from collections import defaultdict
from collections.abc import Iterable

from attrs import evolve

from cpsat_tt.formats.fet.constraints import links, people, rooms, selections, times
from cpsat_tt.formats.fet.constraints.fields import Constraint, Meanings, Unsupported
from cpsat_tt.formats.fet.contents import Contents
from cpsat_tt.formats.fet.demands import Demand, InRooms, InVirtualRoom, Limited, Linked, Placed
from cpsat_tt.formats.fet.records import Record
from cpsat_tt.rules.measures import MEASURES
from cpsat_tt.rules.relations import RELATIONS

LISTS = ("Time_Constraints_List", "Space_Constraints_List")
MEANINGS: Meanings = {
    f"Constraint{name}": meaning
    for part in (times, rooms, links, people, selections)
    for name, meaning in part.MEANINGS.items()
}
START_LOCK, ROOM_LOCK = "ConstraintActivityPreferredStartingTime", "ConstraintActivityPreferredRoom"
_COUNTED_ONCE = (START_LOCK, ROOM_LOCK, "ConstraintMinDaysBetweenActivities")
"""Of these FET drops an exact repeat. Of the others it charges for each."""
ONE_FOR_EACH = {
    "ConstraintBreakTimes": "",
    "ConstraintTeacherNotAvailableTimes": "Teacher",
    "ConstraintStudentsSetNotAvailableTimes": "Students",
}


def active_constraints(root: Record) -> list[Record]:
    active = []
    for record in (record for tag in LISTS for part in root.all(tag) for record in part.children()):
        if record.is_active():
            active.append(record)
        else:
            record.dismiss()
    return sorted(active, key=lambda record: record.element.line)


def read_constraints(root: Record, contents: Contents) -> tuple[list[Placed], dict[str, list[str]]]:
    """What they demand, and the places of each kind that is not supported."""
    demands: list[Placed] = []
    unsupported: dict[str, list[str]] = defaultdict(list)
    seen: set[object] = set()
    virtual: list[tuple[InVirtualRoom, Record]] = []
    for record in active_constraints(root):
        try:
            for demand in [] if _is_dropped(record, seen) else _demands(record, contents):
                if isinstance(demand, InVirtualRoom):
                    virtual.append((demand, record))
                else:
                    demands.append((demand, record.place))
        except Unsupported as use:
            unsupported[f"{record.tag[:100]} {use}".strip()].append(record.place)
        record.dismiss()
    contested = _contested([x for x, _ in virtual], [x for x, _ in demands], contents) if virtual else set()
    for demand, record in virtual:
        if contested.isdisjoint(demand.on):
            demands.append((demand, record.place))
        else:
            unsupported[f"{record.tag} with a virtual room and another rule on the activity's room"].append(
                record.place
            )
    return demands, unsupported


def _contested(virtual: Iterable[InVirtualRoom], others: Iterable[Demand], contents: Contents) -> set[str]:
    """The activities of whose rooms more is asked. FET would ask it of the virtual room, and we of the real ones."""
    found: set[str] = set()
    first: dict[str, InVirtualRoom] = {}
    for room in virtual:
        for course in room.on:
            earlier = first.get(course, room)
            sets = [[x for x in some if x in more] for some, more in zip(earlier.sets, room.sets, strict=False)]
            first[course] = evolve(room, sets=sets)
            found.update([course] if earlier.name != room.name or not all(sets) else ())
    for demand in others:
        if isinstance(demand, Limited) and MEASURES[demand.rule].sites:
            trait = "teacher" if demand.kind == "teachers" else "leaf"
            found.update(*(contents.having.get((trait, name), ()) for name in demand.on))
        elif (isinstance(demand, InRooms) and not demand.home) or (
            isinstance(demand, Linked) and RELATIONS[demand.rule].sees_rooms
        ):
            found.update(demand.on)
    return found


def _is_dropped(record: Record, seen: set[object]) -> bool:
    """FET also drops a second list of someone's closed times, which nobody can have meant."""
    if record.tag in _COUNTED_ONCE:
        key = record.gist()
    elif record.tag in ONE_FOR_EACH:
        key = record.tag, *(field.text for field in record.all(ONE_FOR_EACH[record.tag]))
    else:
        return False
    repeated = key in seen
    seen.add(key)
    if repeated and record.tag in ONE_FOR_EACH:
        record.warn(f"this {record.tag} holds here, but FET ignores it; merge it with the first")
    return repeated and record.tag in _COUNTED_ONCE


def _demands(record: Record, contents: Contents) -> list[Demand]:
    if record.tag not in MEANINGS:
        raise Unsupported
    demands = []
    for demand in MEANINGS[record.tag](Constraint(record, contents)):
        record.log.spend(len(demand.on))
        demands.append(demand)
    for _, field in record.unread():  # a later FET may have given the type another meaning by it
        raise Unsupported(f"with {field.tag[:100]}")
    return demands
