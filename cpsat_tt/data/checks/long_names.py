"""The check on long names."""

from collections.abc import Collection, Mapping, Sequence

from cpsat_tt.data.instance import Calendar, Cohort, Course, Instance, Room, Teacher
from cpsat_tt.data.students import group_name
from cpsat_tt.validation.structure import Checks, Faults, wholly_sound
from cpsat_tt.validation.wording import unknown


def long_names_are_of_something(
    calendar: Calendar,
    rooms: Sequence[Room],
    courses: Sequence[Course],
    cohorts: Sequence[Cohort],
    teachers: Sequence[Teacher] | None,
    long_names: Mapping[str, Mapping[str, str]] | None,
) -> Faults:
    if not long_names or not wholly_sound((calendar, rooms, courses, cohorts, teachers, *long_names.values())):
        return
    teaching = (name for course in courses for channel in course.channels for name in channel.teachers)
    known: dict[str, tuple[str, Collection[str]]] = {
        "days": ("day", calendar.days),
        "slots": ("slot", calendar.slots),
        "teachers": ("teacher", dict.fromkeys([*(teacher.id for teacher in teachers or ()), *teaching])),
        "rooms": ("room", dict.fromkeys(room.id for room in rooms)),
        "students": (
            "cohort or group",
            dict.fromkeys(name for x in cohorts for name in (x.name, *(group_name(x, group) for group in x.groups))),
        ),
    }
    for key, (kind, names) in known.items():
        for faults, name in enumerate(name for name in long_names.get(key, ()) if name not in names):
            yield ("long_names", key, name), unknown(kind, name, names, after=faults)


CHECKS: Checks = {Instance: (long_names_are_of_something,)}
