"""A timetable as a solution. It needs no more than the instance, so one that was converted serves as well."""

import re
from collections import Counter, defaultdict
from collections.abc import Collection, Iterator, Sequence
from xml.sax.saxutils import quoteattr

from cpsat_tt.data.clock import start_times
from cpsat_tt.data.instance import Instance
from cpsat_tt.data.timetable import Enrolment, Lesson, Timetable
from cpsat_tt.formats.itc2019.xml import Element, Log, Shape, digits, records
from cpsat_tt.memory import building
from cpsat_tt.problem.facts import Facts
from cpsat_tt.problem.intake import validated
from cpsat_tt.problem.plan import Booking
from cpsat_tt.rules.bits import bits
from cpsat_tt.rules.shapes import Timing
from cpsat_tt.validation.errors import invalid
from cpsat_tt.validation.wording import listed, quote, unknown

_TIME = ("days", "start", "weeks")
_CLASS = Shape("id", "days start weeks room", children={"student": Shape("id")})
_SOLUTION = Shape(children={"class": _CLASS}, is_list=True)
_HEAD = """<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE solution PUBLIC "-//ITC 2019//DTD Problem Format/EN" "http://www.itc2019.org/competition-format.dtd">
"""
_UNFIT = re.compile("[\0-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")


def has_classes(instance: Instance) -> bool:
    """Whether XML means the competition's solution for it, rather than FET's timetable."""
    return any(course.patterns for course in instance.courses)


def can_hold(instance: Instance) -> bool:
    """Whether a solution can state its timetables."""
    return has_classes(instance) and not any(_misfits(instance))


class _Classes:
    """An instance whose timetables a solution can state."""

    def __init__(self, facts: Facts, name: str) -> None:
        if cause := next(_misfits(facts.instance), None):
            raise invalid(name, f"a solution of ITC-2019 {cause}; use .json instead")
        calendar = facts.instance.calendar
        self.facts, self.days = facts, len(calendar.days)
        self.weeks = max(facts.weeks.lengths.values(), default=calendar.weeks)
        self.starts = [minutes // calendar.slot_minutes for minutes in start_times(calendar.slots) or ()]

    def length(self, course: int, days: int, slot: int, weeks: int) -> int:
        """A solution does not say it. A time that the class does not offer has the length of one that it does."""
        offered = self.facts.timings[course]
        return max(offered, key=lambda x: (x.days == days, x.slot == slot, x.weeks == weeks)).length


def _misfits(instance: Instance) -> Iterator[str]:
    for course in instance.courses:
        if not course.patterns or len(course.channels) > 1:
            yield f"holds only courses with patterns and one channel, unlike {course.id}"
    for student in (student for student in instance.students if student.count > 1):
        yield f"names each student, but {student.id} stands for {student.count}"
    starts, minutes = start_times(instance.calendar.slots), instance.calendar.slot_minutes
    if starts is None or any(start % minutes for start in starts):
        yield f"counts slots from midnight, but those of the calendar do not begin at multiples of {minutes} minutes"


@building()
def read_solution(data: bytes, name: str, instance: Instance, *, strict: bool = True) -> Timetable:
    """Unless `strict`, classes, starts, rooms and students that the instance lacks are let through."""
    log = Log(name)
    elements = records(data, "solution", _SOLUTION, log)
    root = next(elements)
    reader = _Reader(_Classes(Facts(validated(instance)), name), log, strict=strict)
    if strict and (title := root.attributes.get("name", instance.name)) != instance.name:
        log.doubt(root.line, f"this is a solution of {quote(title)}, but the instance is {quote(instance.name)}")
    lessons = [lesson for element in elements for lesson in reader.read(element)]
    log.conclude()
    return Timetable(lessons, enrolments=[Enrolment(*row) for row in reader.attended.items() if row[1]])


class _Reader:
    def __init__(self, classes: _Classes, log: Log, *, strict: bool) -> None:
        self._classes, self._facts, self._log, self._strict = classes, classes.facts, log, strict
        self._lines: dict[str, int] = {}
        self.attended: dict[str, list[str]] = {student.id: [] for student in classes.facts.instance.students}

    def _is_known(self, element: Element, kind: str, name: str, known: Collection[str]) -> bool:
        if self._strict and name not in known:
            self._log.fail(element.line, unknown(kind, name, known, after=len(self._log.errors)))
        return name in known

    def read(self, element: Element) -> list[Lesson]:
        """A class that has no time is not placed."""
        log, facts, given = self._log, self._facts, element.attributes
        if not self._is_known(element, "class", name := log.new_id(element, self._lines), facts.course_index):
            return []
        students: dict[str, int] = {}
        for child in element.children:
            if self._is_known(child, "student", student := log.new_id(child, students), self.attended):
                self.attended[student].append(name)
        if lacking := [key for key in _TIME if key not in given]:
            if len(given) > 1:
                log.fail(element.line, f"<class> lacks {listed(lacking)}")
            return []
        if room := (log.id(element, "room") if given.get("room") else None):
            self._is_known(element, "room", room, facts.room_index)
        return list(self._lessons(element, facts.course_index[name], room))

    def _lessons(self, element: Element, course: int, room: str | None) -> Iterator[Lesson]:
        log, classes, calendar = self._log, self._classes, self._facts.instance.calendar
        days, weeks = log.bits(element, "days", classes.days), log.bits(element, "weeks", classes.weeks)
        faults, start = len(log.errors), log.number(element, "start")
        if start not in classes.starts:
            if self._strict and len(log.errors) == faults:
                first, last = classes.starts[0], classes.starts[-1]
                log.fail(element.line, f"no class can start at {start}: the slots in use are {first} to {last}")
            return
        slot = classes.starts.index(start)
        timing = Timing(days, slot, classes.length(course, days, slot, weeks), weeks)
        pattern = self._facts.timings[course].get(timing)
        spelled = pattern.weeks if pattern else [week + 1 for week in bits(weeks)]
        name, at = self._facts.courses[course].id, calendar.slots[slot]
        yield from (Lesson(name, calendar.days[day], at, timing.length, [room], weeks=spelled) for day in bits(days))


def write_solution(timetable: Timetable, facts: Facts, name: str) -> bytes:
    classes, plan, students = _Classes(facts, name), facts.plan(timetable.lessons), defaultdict(list)
    heads = Counter[str]()
    for row in timetable.enrolments:
        heads[row.student] += row.count
        if (count := heads[row.student]) > 1:
            raise invalid(name, f"student {row.student} is enrolled as {count} students; write .json instead")
        for course in row.courses:
            students[course].append(f"    <student id={quoteattr(row.student)}/>\n")
    parts = [_HEAD, f'<solution name={quoteattr(facts.instance.name)} technique="cpsat-tt">\n']
    for data, lessons in zip(facts.courses, plan.lessons, strict=True):
        tag = f"  <class id={quoteattr(data.id)}{_placement(classes, lessons, name) if lessons else ''}"
        if data.id in students:
            parts += f"{tag}>\n", *students[data.id], "  </class>\n"
        elif lessons:
            parts.append(f"{tag}/>\n")
    text = "".join([*parts, "</solution>\n"])
    if unfit := _UNFIT.search(text):
        raise invalid(name, f"XML cannot hold the character {quote(unfit[0])} that a name has; write .json instead")
    return text.encode()


def _placement(classes: _Classes, lessons: Sequence[Booking], name: str) -> str:
    """The attributes of a class. What would not be read back as it is, is refused."""
    facts, course, rooms = classes.facts, lessons[0].course, lessons[0].rooms
    timing, title = facts.timing_of(lessons), facts.courses[course].id
    if timing is None or len(rooms) != 1 or any(lesson.rooms != rooms for lesson in lessons):
        raise invalid(name, f"the lessons of {title} are not at one time in one room; write .json instead")
    if (length := classes.length(course, timing.days, timing.slot, timing.weeks)) != timing.length:
        cause = f"a solution states no lengths, so {title} would be read as {facts.size(length)} long"
        raise invalid(name, f"{cause}; write .json instead")
    days, weeks = digits(timing.days, classes.days), digits(timing.weeks, classes.weeks)
    room = facts.room_names[rooms[0]]
    where = "" if room is None else f" room={quoteattr(room)}"
    return f' days="{days}" start="{classes.starts[timing.slot]}" weeks="{weeks}"{where}'
