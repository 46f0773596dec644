"""What a .fet file lists before its constraints: the week, the people, the rooms and the activities."""

from collections import defaultdict
from collections.abc import Sequence

from attrs import frozen

from cpsat_tt.data.instance import MOST_COURSES, MOST_DAYS, MOST_PEOPLE, MOST_ROOMS, MOST_SLOTS
from cpsat_tt.formats.fet.records import Names, Record
from cpsat_tt.formats.fet.students import Students
from cpsat_tt.formats.fet.week import Week
from cpsat_tt.validation.errors import InvalidInput
from cpsat_tt.validation.structure import Data
from cpsat_tt.validation.wording import quote

_LONGEST_NAME = 200
ANY_CAPACITY = 30_000  # what FET gives a room that states none


@frozen
class Activity:
    """One lesson of fixed length."""

    id: str
    subject: str
    title: str
    """What FET prints for it: its subject and its printable tags."""
    tags: Sequence[str]
    teachers: Sequence[str]
    sets: Sequence[str]
    leaves: Sequence[str]
    students: int
    duration: int
    component: int
    """Its place, from 1, among the activities into which a week's hours were split."""


@frozen
class VirtualRoom:
    """It stands for one real room of each of its sets. Only its own capacity counts, not theirs."""

    capacity: int
    sets: Sequence[Sequence[str]]


class Contents:
    def __init__(self, root: Record) -> None:
        self._root = root
        self.places: dict[tuple[str, str], str] = {}
        """Where each name is defined, by the key under which an instance lists such things."""
        self.long_names: dict[str, dict[str, str]] = defaultdict(dict)
        """By kind and name, where the file has one that differs."""
        self.week = Week(self._times("Day", MOST_DAYS), self._times("Hour", MOST_SLOTS))
        self.subjects = self._define("subject", self._listed("Subjects_List", "Subject", MOST_PEOPLE))
        self.tags = self._define(
            "activity tag", tags := self._listed("Activity_Tags_List", "Activity_Tag", MOST_PEOPLE)
        )
        self._unprinted = {tag.words("Name") for tag in tags if not tag.flag("Printable", default=True)}
        self.teachers = self._define("teacher", self._listed("Teachers_List", "Teacher", MOST_PEOPLE))
        self.students = Students(root)
        self.places |= {("cohorts", name): record.place for name, record in self.students.records.items()}
        for name, record in self.students.records.items():
            self._note_long_name(self.students.names.kind, name, record)
        self.buildings = self._define("building", self._listed("Buildings_List", "Building", MOST_ROOMS))

        self.room_names = self._define("room", records := self._listed("Rooms_List", "Room", MOST_ROOMS))
        self.rooms: dict[str, Data] = {}
        self.real_rooms = Names("room")
        self.virtual_rooms: dict[str, VirtualRoom] = {}
        for record in sorted(records, key=lambda record: record.flag("Virtual", default=False)):
            self._read_room(record)

        self.activities: dict[str, Activity] = {}
        """The active ones."""
        self.ids = Names("activity")
        self.having: dict[tuple[str, object], list[str]] = defaultdict(list)
        """The ids of the activities that have a given subject, tag, teacher, leaf, duration or component."""
        self.selections: dict[frozenset[str], int] = {}
        """A number for each list of activities that constraints have given a tag."""
        for record in self._listed("Activities_List", "Activity", MOST_COURSES):
            self._read_activity(record)

    def _listed(self, outer: str, tag: str, most: int) -> list[Record]:
        records = self._root.within(outer, tag)
        if len(records) > most:
            records[most].fail(f"{outer} has {len(records):,} entries; the limit is {most:,}")
            raise InvalidInput(self._root.log.errors)
        return records

    def _times(self, unit: str, most: int) -> Names:
        """Early files of FET 5 list the bare names."""
        outer = f"{unit}s_List"
        names = self._define(unit.lower(), self._listed(outer, unit, most) or self._listed(outer, "Name", most))
        if not names:
            self._root.fail(f"the file has no {outer} with a {unit} in it")
            raise InvalidInput(self._root.log.errors)
        return names

    def _define(self, kind: str, records: Sequence[Record]) -> Names:
        names = Names(kind)
        for record in records:
            if field := record if record.tag == "Name" else record.one("Name"):
                names.add(field.text)
                self.places[f"{kind}s", field.text] = field.place
                self._note_long_name(kind, field.text, record)
        return names

    def _note_long_name(self, kind: str, name: str, record: Record) -> None:
        if (long := " ".join(record.words("Long_Name").split())[:_LONGEST_NAME]) and long != name:
            self.long_names[kind][name] = long

    def _title(self, subject: str, tags: Sequence[str]) -> str:
        printed = (self.long_names["activity tag"].get(tag, tag) for tag in tags if tag not in self._unprinted)
        parts = self.long_names["subject"].get(subject, subject), ", ".join(printed)
        return " ".join(part.strip() for part in parts).strip()[:_LONGEST_NAME] if parts[1] else parts[0]

    def _claim(self, number: str, record: Record) -> None:
        if number in self.ids:
            record.fail(
                f"duplicate activity {quote(number)}: it is already defined at {self.places['courses', number]}"
            )
        self.ids.add(number)
        self.places.setdefault(("courses", number), record.place)

    def _read_room(self, record: Record) -> None:
        name, capacity = record.words("Name"), record.number("Capacity", ANY_CAPACITY)
        site = record.name_if_given("Building", self.buildings)
        if not record.flag("Virtual", default=False):
            self.rooms[name] = {"id": name, "capacity": capacity, "site": site}
            self.real_rooms.add(name)
            return
        sets = [part.names("Real_Room", self.real_rooms) for part in record.all("Set_of_Real_Rooms")]
        if len(sets) < 2 or not all(sets):
            record.fail(f"the virtual room {quote(name)} needs two or more Set_of_Real_Rooms, each with a Real_Room")
        self.virtual_rooms[name] = VirtualRoom(capacity, sets)

    def _read_activity(self, record: Record) -> None:
        faults = len(record.log.errors)
        number = record.number("Id")
        if len(record.log.errors) == faults:
            self._claim(str(number), record)
        if not record.is_active():
            record.dismiss()
            return
        sets = record.names("Students", self.students.names)
        leaves = [leaf for name in sets for leaf in self.students.leaves.get(name, ())]
        record.log.spend(len(leaves))
        subject, tags = record.name("Subject", self.subjects), record.names("Activity_Tag", self.tags)
        activity = self.activities[str(number)] = Activity(
            id=str(number),
            subject=subject,
            title=self._title(subject, tags),
            tags=tags,
            teachers=record.names("Teacher", self.teachers),
            sets=sets,
            leaves=list(dict.fromkeys(leaves)),
            students=record.number("Number_of_Students", sum(self.students.sizes.get(name, 0) for name in sets)),
            duration=record.number("Duration", least=1),
            component=number - (record.number("Activity_Group_Id", 0) or number) + 1,
        )
        traits: dict[str, Sequence[object]] = {
            "subject": [activity.subject],
            "tag": activity.tags,
            "teacher": activity.teachers,
            "leaf": activity.leaves,
            "duration": [activity.duration],
            "component": [activity.component],
        }
        for trait, values in traits.items():
            for value in values:
                self.having[trait, value].append(activity.id)
