"""A timetable as .sol: a line `course room day period` for each lecture."""

from cpsat_tt.data.instance import Instance
from cpsat_tt.data.timetable import Lesson, Timetable
from cpsat_tt.formats.itc.words import Words
from cpsat_tt.validation.errors import invalid, raise_any
from cpsat_tt.validation.wording import quote


def read_solution(text: str, name: str, instance: Instance, *, strict: bool = True) -> Timetable:
    """Unless `strict`, courses and rooms that the instance lacks are let through."""
    words, calendar, lessons = Words(text, name), instance.calendar, []
    courses = dict.fromkeys(course.id for course in instance.courses)
    rooms = dict.fromkeys(room.id for room in instance.rooms)
    for course, room, day, period in words.records(words.words, "course room day period"):
        if strict:
            words.names(course, "course", courses)
            words.names(room, "room", rooms)
        on = calendar.days[words.number(day, "day", 0, len(calendar.days) - 1)]
        at = calendar.slots[words.number(period, "period", 0, len(calendar.slots) - 1)]
        lessons.append(Lesson(course[0], on, at, 1, [room[0]]))
    raise_any(words.errors)
    return Timetable(lessons)


def _require_solution_fits(instance: Instance, name: str) -> None:
    """Refuse an instance whose timetables a .sol file could not give back unchanged."""
    if instance.students:
        raise invalid(name, "the .sol format cannot say which sections the students attend; write .json instead")
    for course in instance.courses:
        if course.patterns:
            raise invalid(name, f"the .sol format cannot hold the patterns of {course.id}; write .json instead")
        if len(course.channels) > 1 or course.max_lesson > 1:
            cause = f"holds only lectures of one slot in one room, unlike those of {course.id}"
            raise invalid(name, f"the .sol format {cause}; write .json instead")
        if course.channels[0].roomless or course.channels[0].room_optional:
            cause = f"gives each lecture a room, but {course.id} can be without one"
            raise invalid(name, f"the .sol format {cause}; write .json instead")
    for word in (*(course.id for course in instance.courses), *(room.id for room in instance.rooms)):
        if word.split() != [word]:
            raise invalid(name, f"the .sol format cannot hold the spaces in {quote(word)}; write .json instead")


def write_solution(timetable: Timetable, instance: Instance, name: str) -> bytes:
    _require_solution_fits(instance, name)
    if odd := next((x for x in timetable if x.length != 1 or len(x.rooms) != 1 or None in x.rooms), None):
        raise invalid(name, f"a lesson of {odd.course} is not of one slot in one room; write .json instead")
    if odd := next((x for x in timetable if x.weeks is not None), None):
        raise invalid(name, f"the .sol format cannot hold the weeks of a lesson of {odd.course}; write .json instead")
    days, slots = instance.calendar.days, instance.calendar.slots
    lines = (f"{x.course} {x.rooms[0]} {days.index(x.day)} {slots.index(x.start)}\n" for x in timetable)
    return "".join(lines).encode()
