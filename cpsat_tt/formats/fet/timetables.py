"""A timetable as FET has it: NAME_activities.xml, or constraints that lock each activity in the .fet file."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping
from xml.etree import ElementTree

from cpsat_tt.data.instance import Course, Instance
from cpsat_tt.data.timetable import MOST_LESSONS, Lesson, Timetable
from cpsat_tt.formats.fet import xml
from cpsat_tt.formats.fet.constraints.reading import read_constraints
from cpsat_tt.formats.fet.contents import Activity, Contents
from cpsat_tt.formats.fet.courses import course_of
from cpsat_tt.formats.fet.demands import InRooms, InVirtualRoom, Starts
from cpsat_tt.formats.fet.instances import open_file
from cpsat_tt.formats.fet.naming import another
from cpsat_tt.formats.fet.records import Log, Names, Record
from cpsat_tt.formats.fet.week import Week
from cpsat_tt.memory import building
from cpsat_tt.problem.intake import validated_timetable
from cpsat_tt.validation.errors import InputError, InvalidInput, invalid, raise_any
from cpsat_tt.validation.wording import quote

_ROOT = "Activities_Timetable"


def read_activities(data: bytes, name: str, instance: Instance, *, strict: bool = True) -> Timetable:
    """Unless `strict`, activities and rooms that the instance lacks are let through."""
    root = Record(xml.parse(data, name), Log(name))
    if root.tag.lower() == "fet":
        return _read_locked(data, name, instance if strict else None)
    if root.tag != _ROOT:
        raise invalid(root.place, f"expected FET's timetable NAME_activities.xml, found {quote(root.tag)}")
    if len(records := root.all("Activity")) > MOST_LESSONS:
        raise invalid(name, f"has {len(records):,} activities; the limit is {MOST_LESSONS:,}")
    days, hours = Names("day", instance.calendar.days), Names("hour", instance.calendar.slots)
    rooms = Names("room", (room.id for room in instance.rooms))
    courses = {course.id: course for course in instance.courses}
    lessons, lines = [], dict[str, int]()
    for record in records:
        if (field := record.one("Id")) is None:
            continue
        course = courses.get(number := re.sub(r"\A0+(?=[0-9])", "", field.text.strip()))
        if number in lines:
            field.fail(f"activity {quote(number)} is already placed on line {lines[number]}")
        lines.setdefault(number, field.element.line)
        if not (record.words("Day") or record.words("Hour")):  # as FET lists an activity that it did not place
            record.dismiss()
            continue
        if course is None and strict:
            field.fail(f"unknown activity {quote(number)}: no active activity has that Id")
        elif course and not _is_activity(course):
            field.fail(f"course {number} is not one lesson in one room, as an activity is")
        taken = _rooms_taken(record, course, rooms, strict=strict)
        day, hour, length = record.name("Day", days), record.name("Hour", hours), course.weekly_hours if course else 1
        for time, known in (day, days), (hour, hours):
            if another(time, 2) in known:
                record.warn(f"FET may mean a later {known.kind} of the same name, but the first is read", time)
        lessons.append(Lesson(number, day, hour, length, taken))
    root.conclude()
    return Timetable(lessons)


def _rooms_taken(record: Record, course: Course | None, rooms: Names, *, strict: bool) -> list[str | None]:
    """For a virtual room, its real ones."""
    fields = record.all("Real_Room")
    if course and (virtual := virtual_room(course)):
        if strict and (record.words("Room").strip() != virtual.strip() or len(fields) != len(course.channels)):
            record.fail(f"activity {course.id} needs the virtual room {quote(virtual)}, and a Real_Room of each set")
        return [field.as_name(rooms) if strict else rooms.meant_by(field.text) or field.text for field in fields]
    room = record.name_if_given("Room", rooms) if strict else record.words("Room") or None
    return [room and (rooms.meant_by(room) or room)]


@building()
def _read_locked(data: bytes, name: str, instance: Instance | None) -> Timetable:
    """The timetable that a .fet file's locks give. An activity that may do without a room has none."""
    root = open_file(data, name)
    contents = Contents(root)
    rules: dict[str, list[Starts | InRooms | InVirtualRoom]] = defaultdict(list)
    for demand, _ in read_constraints(root, contents)[0]:
        if isinstance(demand, Starts | InRooms | InVirtualRoom):
            for number in demand.on:
                rules[number].append(demand)
    raise_any(root.log.errors)
    lessons = [_locked_lesson(x, rules[x.id], contents.week, name) for x in contents.activities.values()]
    try:
        return validated_timetable(Timetable(lessons), instance)
    except InvalidInput as error:
        raise InvalidInput(InputError(name, fault.message) for fault in error.errors) from None


def _locked_lesson(activity: Activity, rules: list[Starts | InRooms | InVirtualRoom], week: Week, name: str) -> Lesson:
    """A lock counts even against the file's other rules, since it is for `check` to say that they are broken."""
    locks = [x for x in rules if not isinstance(x, InVirtualRoom) and x.lock]
    course = course_of(activity, [*locks, *(x for x in rules if type(x) not in map(type, locks))], week)
    timed, channels = "pinned" in course and "starts" not in course, course["channels"]
    is_virtual = len(channels) > 1
    choices = [channel["rooms"] for channel in channels] if is_virtual else [course.get("rooms") or [None]]
    if not timed or max(map(len, choices)) > 1 or (not is_virtual and channels[0].get("rooms")):
        cause = f"activity {activity.id} is not locked to one {'room' if timed else 'time'}"
        raise invalid(name, f"expected a timetable, found an instance in which {cause}")
    pin = course["pinned"][0]
    return Lesson(activity.id, pin["day"], pin["start"], activity.duration, [room for [room] in choices])


def virtual_room(course: Course) -> str | None:
    """The name that all its channels have, if it has several."""
    names = {channel.name for channel in course.channels}
    return names.pop() if len(course.channels) > 1 and len(names) == 1 else None


def _is_activity(course: Course) -> bool:
    is_one_lesson = course.patterns is None and course.min_lesson == course.weekly_hours
    return is_one_lesson and (len(course.channels) == 1 or virtual_room(course) is not None)


def has_activities(instance: Instance) -> bool:
    """Whether its timetables can be written as FET's, as those of a .fet file can after any conversion."""
    return not instance.students and all(map(_fits, instance.courses))


def _fits(course: Course) -> bool:
    return _is_activity(course) and re.fullmatch("0|[1-9][0-9]*", course.id) is not None


def _cannot_hold(what: str, name: str) -> InvalidInput:
    return invalid(name, f"FET's files cannot hold {what}; write .json instead")


def _require_activities(
    timetable: Timetable, lengths: dict[str, int], virtual: Mapping[str, str | None], name: str
) -> None:
    counts = Counter(lesson.course for lesson in timetable)
    for lesson in timetable:
        if lesson.weeks is not None:
            raise _cannot_hold(f"the weeks of a lesson, as of course {lesson.course}", name)
        is_roomed = len(lesson.rooms) > 1 and all(lesson.rooms) if virtual.get(lesson.course) else len(lesson.rooms) < 2
        if counts[lesson.course] > 1 or lesson.length != lengths[lesson.course] or not is_roomed:
            raise invalid(name, f"course {lesson.course} is not placed as one whole activity; write .json instead")


def write_activities(timetable: Timetable, instance: Instance, name: str) -> bytes:
    if instance.students:
        raise _cannot_hold("which student attends which section", name)
    if patterned := next((course for course in instance.courses if course.patterns), None):
        raise _cannot_hold(f"a course with patterns, such as {patterned.id}", name)
    if odd := next((course for course in instance.courses if not _fits(course)), None):
        cause = f"holds only courses of one lesson in one room whose id is a number, unlike {odd.id}"
        raise invalid(name, f"FET's timetable {cause}; write .json instead")
    virtual = {course.id: virtual_room(course) for course in instance.courses}
    _require_activities(timetable, {course.id: course.weekly_hours for course in instance.courses}, virtual, name)
    root = ElementTree.Element(_ROOT)
    root.text = "\n"
    for x in by_id(timetable):
        room, real = rooms_of(x, virtual.get(x.course))
        root.append(xml.entry("Activity", Id=x.course, Day=x.day, Hour=x.start, Room=room or "", Real_Room=real))
    return xml.dump(root, name)


def by_id(timetable: Iterable[Lesson]) -> list[Lesson]:
    return sorted(timetable, key=lambda lesson: int(lesson.course))


def rooms_of(lesson: Lesson, virtual: str | None) -> tuple[str | None, list[str]]:
    """Its room, and the real ones if that is virtual."""
    return (virtual, [*filter(None, lesson.rooms)]) if virtual else (next(iter(lesson.rooms), None), [])
