"""A timetable as FET has it: NAME_activities.xml, or constraints that lock each activity in the .fet file."""

import re
from collections import Counter, defaultdict
from xml.etree import ElementTree

from cpsat_tt.data.instance import Course, Instance
from cpsat_tt.data.timetable import MOST_LESSONS, Lesson, Timetable
from cpsat_tt.formats.fet import xml
from cpsat_tt.formats.fet.constraints.reading import LISTS, ROOM_LOCK, START_LOCK, active_constraints, read_constraints
from cpsat_tt.formats.fet.contents import Activity, Contents
from cpsat_tt.formats.fet.courses import course_of
from cpsat_tt.formats.fet.demands import InRooms, Starts
from cpsat_tt.formats.fet.instances import open_file
from cpsat_tt.formats.fet.naming import another
from cpsat_tt.formats.fet.records import Log, Names, Record
from cpsat_tt.formats.fet.slips import mend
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
        room = record.name_if_given("Room", rooms) if strict else record.words("Room") or None
        day, hour, length = record.name("Day", days), record.name("Hour", hours), course.weekly_hours if course else 1
        for time, known in (day, days), (hour, hours):
            if another(time, 2) in known:
                record.warn(f"FET may mean a later {known.kind} of the same name, but the first is read", time)
        lessons.append(Lesson(number, day, hour, length, [room and (rooms.meant_by(room) or room)]))
    root.conclude()
    return Timetable(lessons)


@building()
def _read_locked(data: bytes, name: str, instance: Instance | None) -> Timetable:
    """The timetable that a .fet file's locks give. An activity that may do without a room has none."""
    root = open_file(data, name)
    contents = Contents(root)
    rules: dict[str, list[Starts | InRooms]] = defaultdict(list)
    for demand, _ in read_constraints(root, contents)[0]:
        if isinstance(demand, Starts | InRooms):
            for number in demand.on:
                rules[number].append(demand)
    raise_any(root.log.errors)
    lessons = [_locked_lesson(x, rules[x.id], contents.week, name) for x in contents.activities.values()]
    try:
        return validated_timetable(Timetable(lessons), instance)
    except InvalidInput as error:
        raise InvalidInput(InputError(name, fault.message) for fault in error.errors) from None


def _locked_lesson(activity: Activity, rules: list[Starts | InRooms], week: Week, name: str) -> Lesson:
    """A lock counts even against the file's other rules, since it is for `check` to say that they are broken."""
    locked = {type(x) for x in rules if x.lock}
    course = course_of(activity, [x for x in rules if x.lock or type(x) not in locked], week)
    timed, rooms = "pinned" in course and "starts" not in course, course.get("rooms") or [None]
    if not timed or len(rooms) > 1 or course["channels"][0].get("rooms"):
        cause = f"activity {activity.id} is not locked to one {'room' if timed else 'time'}"
        raise invalid(name, f"expected a timetable, found an instance in which {cause}")
    pin = course["pinned"][0]
    return Lesson(activity.id, pin["day"], pin["start"], activity.duration, rooms)


def _is_activity(course: Course) -> bool:
    return len(course.channels) == 1 and course.min_lesson == course.weekly_hours


def has_activities(instance: Instance) -> bool:
    """Whether its timetables can be written as FET's, as those of a .fet file can after any conversion."""
    return all(map(_fits, instance.courses))


def _fits(course: Course) -> bool:
    return _is_activity(course) and re.fullmatch("0|[1-9][0-9]*", course.id) is not None


def _require_activities(timetable: Timetable, lengths: dict[str, int], name: str) -> None:
    counts = Counter(lesson.course for lesson in timetable)
    for lesson in timetable:
        if lesson.course not in lengths:
            raise invalid(name, f"course {lesson.course} is no activity of the .fet file; write .json instead")
        if counts[lesson.course] > 1 or lesson.length != lengths[lesson.course] or len(lesson.rooms) > 1:
            raise invalid(name, f"course {lesson.course} is not placed as one whole activity; write .json instead")


def write_activities(timetable: Timetable, instance: Instance, name: str) -> bytes:
    if odd := next((course for course in instance.courses if not _fits(course)), None):
        cause = f"holds only courses of one lesson in one room whose id is a number, unlike {odd.id}"
        raise invalid(name, f"FET's timetable {cause}; write .json instead")
    _require_activities(timetable, {course.id: course.weekly_hours for course in instance.courses}, name)
    root = ElementTree.Element(_ROOT)
    root.text = "\n"
    for x in _by_id(timetable):
        root.append(xml.entry("Activity", Id=x.course, Day=x.day, Hour=x.start, Room=_room(x) or ""))
    return xml.dump(root, name)


def _by_id(timetable: Timetable) -> list[Lesson]:
    return sorted(timetable, key=lambda lesson: int(lesson.course))


def _room(lesson: Lesson) -> str | None:
    return lesson.rooms[0] if lesson.rooms else None


@building()
def write_locked(timetable: Timetable, original: bytes | None, name: str) -> bytes:
    """The whole file, with what was left out of the instance, and locks in the spelling that every FET reads."""
    if original is None:
        raise invalid(name, "a timetable can be locked into a .fet file only if the instance was read from one")
    if not timetable.lessons:  # as in the trial before a search, which then need not read the file again
        return original
    root = open_file(original, name)
    contents = Contents(root)
    _require_activities(timetable, {x.id: x.duration for x in contents.activities.values()}, name)
    mend(root)
    times, spaces = (xml.part(root.element, tag) for tag in LISTS)
    present = {record.gist() for record in active_constraints(root)}

    def lock(parent: ElementTree.Element, tag: str, course: str, **fields: str) -> None:
        ends = {"Permanently_Locked": "false", "Active": "true", "Comments": ""}
        element = xml.entry(tag, Weight_Percentage="100", Activity_Id=course, **fields, **ends)
        if Record(element, root.log).gist() not in present:  # FET would ask about each repeat
            parent.append(element)

    for x in _by_id(timetable):
        room = _room(x)
        for value, known in (x.day, contents.week.days), (x.start, contents.week.hours), (room, contents.room_names):
            if value is not None and value not in known:
                raise invalid(name, f"the .fet file has no {known.kind} {quote(value)}; write .json instead")
        lock(times, START_LOCK, x.course, Preferred_Day=x.day, Preferred_Hour=x.start)
        if room is not None:
            lock(spaces, ROOM_LOCK, x.course, Room=room)
    return xml.dump(root.element, name)
