"""Brings a file's lists of days, hours, teachers, students and rooms in line with an instance in FET's shape."""

from collections.abc import Collection, Iterable, Sequence
from xml.etree.ElementTree import Element

from cpsat_tt.data.instance import Cohort, Instance, Room
from cpsat_tt.data.students import head_count
from cpsat_tt.formats.fet import xml
from cpsat_tt.formats.fet.contents import Contents
from cpsat_tt.formats.fet.writing.document import Document, set_text, text_of
from cpsat_tt.formats.fet.writing.mentions import Mentions
from cpsat_tt.formats.fet.writing.renames import Renames, by_position, followed, themselves
from cpsat_tt.formats.fet.writing.shaping import Shaped

_SETS = ("Year", "Group", "Subgroup")
_LISTS_OF = {"days": "Days", "slots": "Hours", "teachers": "Teachers", "rooms": "Rooms", "students": "Students"}


def revise_lists(document: Document, shaped: Shaped) -> list[str]:
    """Whatever names something that was renamed or removed follows it. Gives what that loses."""
    root, contents, instance = document.root, document.contents, shaped.instance
    teachers, rooms = [x.id for x in instance.teachers or ()], [x.id for x in instance.rooms]

    def renames(names: Iterable[str], current: dict[str, str], *kinds: str) -> Renames:
        return followed(names, (step for step in instance.former_names if step.kind in kinds), current)

    of_rooms = renames(contents.rooms, themselves(rooms), "room")
    virtual = [
        name
        for name, room in contents.virtual_rooms.items()
        if name not in rooms and all(of_rooms.keys() & some for some in room.sets)
    ]
    year_of = contents.students.year_of
    of_sets = renames({**year_of, **dict.fromkeys(year_of.values())}, shaped.set_names, "cohort", "group")
    now = {
        "Day": by_position(list(contents.week.days), instance.calendar.days),
        "Hour": by_position(list(contents.week.hours), instance.calendar.slots),
        "Teacher": renames(contents.teachers, themselves(teachers), "teacher"),
        "Room": {**of_rooms, **themselves(virtual)},
        "Students": _revise_students(root, contents, instance.cohorts, of_sets),
        "Activity_Id": themselves(contents.ids.keys() - contents.activities.keys() | {x.id for x in instance.courses}),
    }
    known = {
        "Day": contents.week.days,
        "Hour": contents.week.hours,
        "Teacher": contents.teachers,
        "Room": contents.room_names,
        "Students": contents.students.names,
        "Activity_Id": contents.ids,
    }
    notes = Mentions(known, now).follow(document)
    names = {"Day": instance.calendar.days, "Hour": instance.calendar.slots, "Teacher": teachers}
    for tag, wanted in (names | {"Room": [*rooms, *virtual]}).items():
        _relist(root, tag, wanted, now[tag])
    _revise_rooms(root, contents, instance.rooms)
    _cap_days(root, len(instance.calendar.days))
    if instance.name != text_of(root, "Institution_Name").strip():
        set_text(root, "Institution_Name", instance.name)
    return notes


def _cap_days(root: Element, days: int) -> None:
    """FET cannot open a file that allows more days than its week has, even in an inactive constraint."""
    for field in root.iter("Max_Days_Per_Week"):
        if (text := (field.text or "").strip()).isdecimal() and int(text) > days:
            field.text = str(days)


def _entries(root: Element, tag: str) -> list[Element]:
    """Early files of FET 5 list the bare names of days and hours."""
    return root.findall(f"{tag}s_List/{tag}") or root.findall(f"{tag}s_List/Name")


def _name(entry: Element) -> str:
    return entry.text or "" if entry.tag == "Name" else text_of(entry, "Name")


def _relist(root: Element, tag: str, names: Sequence[str], renames: Renames) -> None:
    entries = _entries(root, tag)
    kept = {renames[_name(entry)]: entry for entry in entries if _name(entry) in renames}
    if len(kept) == len(entries) and [*map(_name, entries)] == list(kept) == list(names):
        return
    listing = xml.part(root, f"{tag}s_List")
    for part in root.findall(listing.tag):
        part[:] = [element for element in part if element not in entries]
    for name in names:
        entry = kept[name] if name in kept and kept[name].tag == tag else xml.entry(tag, Name=name)
        set_text(entry, "Name", name)
        listing.append(entry)


def enlist(root: Element, tag: str, names: Iterable[str], known: Collection[str]) -> None:
    """Adds those that are new, of a kind that an instance has no list of."""
    for name in dict.fromkeys(names):
        if name not in known:
            xml.part(root, f"{tag}s_List").append(xml.entry(tag, Name=name))


def _revise_rooms(root: Element, contents: Contents, rooms: Sequence[Room]) -> None:
    entries = {_name(entry): entry for entry in _entries(root, "Room")}
    enlist(root, "Building", (room.site for room in rooms if room.site), contents.buildings)
    for room in rooms:
        for field, value in ("Building", room.site or ""), ("Capacity", str(room.capacity)):
            if text_of(entries[room.id], field) != value:
                set_text(entries[room.id], field, value)


def _revise_students(root: Element, contents: Contents, cohorts: Sequence[Cohort], renames: Renames) -> Renames:
    """Gives the renames of all sets, even of those that an instance lacks, such as groups with subgroups."""
    students, listing = contents.students, xml.part(root, "Students_List")
    year_of = {leaf.id: cohort.name for cohort in cohorts for leaf in cohort.groups}
    sizes = {x.name: head_count(x, 1) for x in cohorts} | {x.id: head_count(x, 1) for c in cohorts for x in c.groups}
    years, undivided = {x.name for x in cohorts}, {x.name for x in cohorts if not x.groups}
    kept: dict[str, str] = {}

    def stays(entry: Element) -> bool:
        old = text_of(entry, "Name")
        new = renames.get(old)
        parts = [part for part in entry if part.tag in _SETS]
        gone = [part for part in parts if new in undivided or not stays(part)]
        entry[:] = [part for part in entry if part not in gone]
        if entry.tag == "Year" and new in years:
            is_kept = True
        elif parts:
            new, is_kept = old, len(gone) < len(parts) and old not in sizes
        else:
            is_kept = entry.tag != "Year" and new in year_of and year_of[new] == renames.get(students.year_of[old])
        if is_kept and new:
            kept[old] = new
            set_text(entry, "Name", new)
        return is_kept

    listing[:] = [entry for entry in listing if entry.tag != "Year" or stays(entry)]
    entries, present = {text_of(year, "Name"): year for year in listing.findall("Year")}, set(kept.values())
    for cohort in cohorts:
        if cohort.name not in entries:
            listing.append(entries.setdefault(cohort.name, xml.entry("Year", Name=cohort.name)))
        entries[cohort.name].extend(xml.entry("Group", Name=x.id) for x in cohort.groups if x.id not in present)
    for entry in (entry for entry in listing.iter() if entry.tag in _SETS):
        if (size := sizes.get(text_of(entry, "Name"))) is not None:
            _set_size(entry, size)
    return {**renames, **kept}


def _set_size(entry: Element, size: int) -> None:
    """FET reads it only before the set's parts."""
    if entry.find("Number_of_Students") is None:
        entry.insert(1, Element("Number_of_Students"))
    set_text(entry, "Number_of_Students", size)


def revise_long_names(document: Document, instance: Instance) -> list[str]:
    """Only FET 7 has them. Gives what that loses."""
    held, notes = document.instance([]).long_names or {}, []
    for key, outer in _LISTS_OF.items():
        old, new = held.get(key, {}), (instance.long_names or {}).get(key, {})
        changed = {name for name in {*old, *new} if old.get(name, name) != new.get(name, name)}
        if changed and not document.is_of_fet_7:
            notes = ["The long names are not in the file, as FET has them only from version 7."]
            continue
        for entry in document.root.iterfind(f"{outer}_List//*[Name]"):
            if (name := text_of(entry, "Name")) in changed:
                set_text(entry, "Long_Name", new.get(name, ""))
    return notes
