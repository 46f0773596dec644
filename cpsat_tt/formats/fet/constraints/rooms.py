"""The constraints that say which rooms activities take, and when a room is closed."""

from collections.abc import Iterator, Sequence
from functools import partial

from cpsat_tt.formats.fet.constraints.fields import Constraint, Meanings, Select, Unsupported
from cpsat_tt.formats.fet.demands import Closed, Demand, InRooms


def _real(constraint: Constraint, rooms: Sequence[str]) -> Sequence[str]:
    if any(room in constraint.contents.virtual_rooms for room in rooms):
        raise Unsupported("with a virtual room")
    return rooms


def _room(constraint: Constraint) -> Sequence[str]:
    return _real(constraint, [constraint.record.name("Room", constraint.contents.room_names)])


def _rooms(constraint: Constraint) -> Sequence[str]:
    if not (rooms := constraint.record.names("Preferred_Room", constraint.contents.room_names)):
        constraint.record.fail(f"{constraint.record.tag} has no Preferred_Room")
    return _real(constraint, rooms)


def _closed(constraint: Constraint) -> Iterator[Demand]:
    yield Closed(_room(constraint), constraint.weight, "rooms", constraint.times("Not_Available_Time"))


def _in_rooms(select: Select, constraint: Constraint, *, several: bool, home: bool) -> Iterator[Demand]:
    lock = select is Constraint.activity and not several and constraint.weight is None
    yield InRooms(select(constraint), constraint.weight, (_rooms if several else _room)(constraint), home, lock)


def _of(constraint: Constraint, *, subject: bool, tag: bool) -> list[str]:
    record, contents = constraint.record, constraint.contents
    return constraint.matching(
        subject=[record.name("Subject", contents.subjects, selects=True)] if subject else None,
        tag=[record.name("Activity_Tag", contents.tags, selects=True)] if tag else None,
    )


def _of_the_teacher_alone(constraint: Constraint) -> list[str]:
    activities = constraint.contents.activities
    name = constraint.record.name("Teacher", constraint.contents.teachers, selects=True)
    return [x for x in constraint.matching(teacher=[name]) if len(activities[x].teachers) == 1]


def _of_the_set_alone(constraint: Constraint) -> list[str]:
    activities, students = constraint.contents.activities, constraint.contents.students
    name = constraint.record.name("Students", students.names, selects=True)
    return [x for x in constraint.matching(leaf=students.leaves.get(name, [])[:1]) if activities[x].sets == [name]]


_WHICH: dict[str, Select] = {
    "ActivityPreferred": Constraint.activity,
    "SubjectPreferred": partial(_of, subject=True, tag=False),
    "ActivityTagPreferred": partial(_of, subject=False, tag=True),
    "SubjectActivityTagPreferred": partial(_of, subject=True, tag=True),
    "TeacherHome": _of_the_teacher_alone,
    "StudentsSetHome": _of_the_set_alone,
}
MEANINGS: Meanings = {
    "RoomNotAvailableTimes": _closed,
    **{
        f"{which}{rooms}": partial(_in_rooms, select, several=rooms == "Rooms", home=which.endswith("Home"))
        for which, select in _WHICH.items()
        for rooms in ("Room", "Rooms")
    },
}
