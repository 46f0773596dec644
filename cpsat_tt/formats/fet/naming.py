"""FET opens a file in which a name is empty or is listed twice. Here everything gets one name of its own.

The elements themselves are changed, so a locked file has the same names as the timetable in it.
"""

from collections.abc import Collection, Iterator
from itertools import count
from typing import cast
from xml.etree import ElementTree

from cpsat_tt.data.instance import MOST_SLOTS
from cpsat_tt.formats.fet.records import Log, Record, spelled
from cpsat_tt.formats.fet.xml import Element
from cpsat_tt.validation.spelling import composed

NO_NAME = "(no name)"
_LISTED_ONCE = ("Subject", "Activity_Tag", "Teacher", "Building", "Room")
_SETS = ("Year", "Group", "Subgroup")


def another(name: str, number: int) -> str:
    return f"{name} ({number})"


def settle_names(root: Element, log: Log) -> None:
    for tag in _LISTED_ONCE:
        _drop_repeats(root, tag, log)
    for field, entries in (
        *((tag, root.findall(f"{tag}s_List/{tag}")) for tag in ("Teacher", "Room")),
        *((unit, _times(root, unit)) for unit in ("Day", "Hour")),
        ("Students", [entry for part in root.findall("Students_List") for entry in part.iter() if entry.tag in _SETS]),
    ):
        _name_the_nameless(root, field, entries, log)
    for unit in "Day", "Hour":
        _number_repeats(_times(root, unit), unit.lower(), log)


def _times(root: Element, unit: str) -> list[ElementTree.Element]:
    """Early files of FET 5 list the bare names."""
    return root.findall(f"{unit}s_List/{unit}") or root.findall(f"{unit}s_List/Name")


def _name_field(entry: ElementTree.Element) -> ElementTree.Element:
    """An entry that lacks it gets an empty one."""
    if entry.tag == "Name":
        return entry
    if not entry.findall("Name"):
        entry.insert(0, field := Element("Name"))
        field.line = cast(Element, entry).line
    return entry.findall("Name")[-1]


def _name(entry: ElementTree.Element) -> str:
    return composed(_name_field(entry).text or "")


def _place(entry: ElementTree.Element, log: Log) -> str:
    return Record(cast(Element, entry), log).place


def _unused(name: str, taken: Collection[str]) -> str:
    return name if name not in taken else next(new for n in count(2) if (new := another(name, n)) not in taken)


def _drop_repeats(root: Element, tag: str, log: Log) -> None:
    seen: set[str] = set()
    for listing in root.findall(f"{tag}s_List"):
        kept = []
        for entry in listing:
            if entry.tag == tag and (name := _name(entry)) in seen:
                kind = tag.lower().replace("_", " ")
                log.warn(_place(entry, log), f"a second {kind} of the same name is ignored, as in FET", name)
                continue
            kept.append(entry)
            seen.update([name] if entry.tag == tag else ())
        listing[:] = kept


def _name_the_nameless(root: Element, field: str, entries: list[ElementTree.Element], log: Log) -> None:
    if nameless := [entry for entry in entries if not _name(entry)]:
        name = _unused(NO_NAME, {*map(_name, entries)})
        for entry in nameless:
            _name_field(entry).text = name
            kind = "set of students" if field == "Students" else field.lower()
            log.warn(_place(entry, log), f"the {kind} with an empty name is called {name!r}")
        for mention in _mentions(root, field):
            mention.text = mention.text or name


def _mentions(root: Element, field: str) -> Iterator[ElementTree.Element]:
    """The fields that must name something. In the others, to be empty is to mean any."""
    yield from root.iterfind("Rooms_List/Room/*/Real_Room") if field == "Room" else ()
    for entry in (*root.findall("Activities_List/*"), *root.findall("*/*[Weight_Percentage]")):
        if field in ("Day", "Hour"):
            yield from (x for x in entry.findall("*/*") if spelled(x.tag) == field)
            yield from entry.findall(f"Interval_Start_{field}")
        elif field == "Room":
            yield from (x for x in entry if x.tag in ("Room", "Preferred_Room", "Real_Room"))
        elif entry.tag == "Activity" or entry.tag.startswith(f"Constraint{field}"):
            yield from (x for x in entry if spelled(x.tag) == field)


def _number_repeats(entries: list[ElementTree.Element], kind: str, log: Log) -> None:
    """Both are times of the week. To FET's constraints the name means the first."""
    taken, seen = {*map(_name, entries)}, set()
    for entry in entries[:MOST_SLOTS]:  # more are refused
        if (name := _name(entry)) in seen:
            _name_field(entry).text = new = _unused(name, taken)
            taken.add(new)
            log.warn(
                _place(entry, log), f"a second {kind} of the same name gets a number, and rules mean the first", new
            )
        seen.add(name)
