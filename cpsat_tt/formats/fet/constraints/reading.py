"""Goes through a file's constraints, and sorts them into demands and what is not supported."""

from collections import defaultdict

from cpsat_tt.formats.fet.constraints import links, people, rooms, times
from cpsat_tt.formats.fet.constraints.fields import Constraint, Meanings, Unsupported
from cpsat_tt.formats.fet.contents import Contents
from cpsat_tt.formats.fet.demands import Placed
from cpsat_tt.formats.fet.records import Record

LISTS = ("Time_Constraints_List", "Space_Constraints_List")
MEANINGS: Meanings = {
    f"Constraint{name}": meaning for part in (times, rooms, links, people) for name, meaning in part.MEANINGS.items()
}
START_LOCK, ROOM_LOCK = "ConstraintActivityPreferredStartingTime", "ConstraintActivityPreferredRoom"
_COUNTED_ONCE = (START_LOCK, ROOM_LOCK, "ConstraintMinDaysBetweenActivities")
"""Of these FET drops an exact repeat. Of the others it charges for each."""
_ONE_FOR_EACH = {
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
    for record in active_constraints(root):
        try:
            demands += [] if _is_dropped(record, seen) else _demands(record, contents)
        except Unsupported as use:
            unsupported[f"{record.tag[:100]} {use}".strip()].append(record.place)
        record.dismiss()
    return demands, unsupported


def _is_dropped(record: Record, seen: set[object]) -> bool:
    """FET also drops a second list of someone's closed times, which nobody can have meant."""
    if record.tag in _COUNTED_ONCE:
        key = record.gist()
    elif record.tag in _ONE_FOR_EACH:
        key = record.tag, *(field.text for field in record.all(_ONE_FOR_EACH[record.tag]))
    else:
        return False
    repeated = key in seen
    seen.add(key)
    if repeated and record.tag in _ONE_FOR_EACH:
        record.warn(f"this {record.tag} holds here, but FET ignores it; merge it with the first")
    return repeated and record.tag in _COUNTED_ONCE


def _demands(record: Record, contents: Contents) -> list[Placed]:
    if record.tag not in MEANINGS:
        raise Unsupported
    demands = []
    for demand in MEANINGS[record.tag](Constraint(record, contents)):
        record.log.spend(len(demand.on))
        demands.append((demand, record.place))
    for _, field in record.unread():  # a later FET may have given the type another meaning by it
        raise Unsupported(f"with {field.tag[:100]}")
    return demands
