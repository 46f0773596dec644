"""The constraints that say which rooms activities take, and when a room is closed."""

from collections.abc import Iterator, Sequence
from functools import partial
from operator import contains

from cpsat_tt.formats.fet.constraints.fields import Constraint, Meanings, Select, Unsupported
from cpsat_tt.formats.fet.demands import Closed, Demand, InRooms, InVirtualRoom
from cpsat_tt.validation.wording import quote


def _room(constraint: Constraint) -> Sequence[str]:
    return [constraint.record.name("Room", constraint.contents.room_names)]


def _rooms(constraint: Constraint) -> Sequence[str]:
    if not (rooms := constraint.record.names("Preferred_Room", constraint.contents.room_names)):
        constraint.record.fail(f"{constraint.record.tag} has no Preferred_Room")
    return rooms


def _closed(constraint: Constraint) -> Iterator[Demand]:
    yield Closed(_room(constraint), constraint.weight, "rooms", constraint.times("Not_Available_Time"))


def _in_rooms(select: Select, constraint: Constraint, *, several: bool, home: bool) -> Iterator[Demand]:
    lock = select is Constraint.activity and not several and constraint.weight is None
    courses, rooms = select(constraint), (_rooms if several else _room)(constraint)
    if constraint.contents.virtual_rooms.keys().isdisjoint(rooms):
        yield InRooms(courses, constraint.weight, rooms, home, lock)
    elif len(rooms) == 1 and constraint.weight is None and not home:
        yield _in_virtual_room(constraint, courses, rooms[0])
    elif courses:
        raise Unsupported("with a virtual room that is not a must")


def _in_virtual_room(constraint: Constraint, courses: Sequence[str], name: str) -> Demand:
    """A lock may name the real rooms too. FET lists them in the order of the sets, but takes them in any."""
    record, contents = constraint.record, constraint.contents
    room = contents.virtual_rooms[name]
    sets, real = room.sets, record.names("Real_Room", contents.real_rooms)
    if len(real) == len(sets) and all(map(contains, sets, real)):
        sets = [[one] for one in real]
    elif real:
        sets = [[one for one in some if one in real] for some in sets]
        if len(real) != len(sets) or not all(sets):
            record.fail(f"{record.tag} must have one Real_Room from each set of the virtual room {quote(name)}")
    if crowd := next((x for x in courses if contents.activities[x].students > room.capacity), None):
        record.fail(f"activity {crowd} has more students than the {room.capacity} of the virtual room {quote(name)}")
    return InVirtualRoom(courses, None, name, sets)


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
