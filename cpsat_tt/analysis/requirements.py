"""An instance as a list of requirements, each in the office's words and each of which can be dropped.

Dropping one is an edit of the instance. So explaining needs no rule of its own, in the checker or the model.
"""

from collections.abc import Collection, Iterator, Sequence
from typing import Any, TypeVar

from attrs import evolve, frozen

from cpsat_tt.problem.domains import Domains
from cpsat_tt.problem.errors import listed, plural
from cpsat_tt.problem.facts import Problem
from cpsat_tt.problem.instance import Cohort, Course, Instance, Room, Teacher
from cpsat_tt.problem.outcomes import Requirement
from cpsat_tt.problem.week import Week, bits, union

Subject = TypeVar("Subject", Course, Teacher, Room, Cohort)
Key = tuple[str, str, str, int]
"""A requirement's rule, the kind and name of its subject, and its position if the subject has several such."""


@frozen
class Item:
    key: Key
    requirement: Requirement


def _item(rule: str, kind: str, subject: str, message: str, position: int = 0) -> Item:
    return Item((rule, kind, subject, position), Requirement(rule, subject, message))


def only(instance: Instance, names: Collection[str]) -> Instance:
    """The instance with these courses alone."""
    courses = [course for course in instance.courses if course.id in names]
    staff = {name for course in courses for channel in course.channels for name in channel.teachers}
    cohorts = (evolve(c, compulsory=[x for x in c.compulsory if x in names], elective=()) for c in instance.cohorts)
    return evolve(
        instance,
        courses=courses,
        teachers=instance.teachers and [teacher for teacher in instance.teachers if teacher.id in staff],
        cohorts=[cohort for cohort in cohorts if cohort.compulsory],
    )


def with_shortcuts(instance: Instance) -> Instance:
    """No journey takes longer than by way of a lesson of one slot somewhere else.

    Such a lesson excuses a longer one, so without this, leaving a course out could make the rest harder.
    """
    travel, sites = instance.calendar.travel, {room.site for room in instance.rooms}
    slots = {frozenset[str | None](way.between): way.slots for way in travel}
    before = None
    while slots != before:
        before = dict(slots)
        for pair in (pair for pair in slots if slots[pair] > 1):
            detours = (1 + sum(slots.get(frozenset([end, via]), 0) for end in pair) for via in sites)
            slots[pair] = min(slots[pair], *detours)
    shorter = [evolve(way, slots=slots[frozenset(way.between)]) for way in travel]
    return evolve(instance, calendar=evolve(instance.calendar, travel=shorter))


def worded(kept: Sequence[Item]) -> list[Requirement]:
    """A teacher's cap links their courses only as long as they are one person, so the two make one requirement."""
    requirements = {item.key: item.requirement for item in kept}
    for key in (item.key for item in kept if item.key[0] in ("daily_cap", "max_days") and item.key[1] == "teacher"):
        if requirements.pop(("conflict", *key[1:]), None):
            requirements[key] = evolve(requirements[key], message=f"{requirements[key].message}, one lesson at a time")
    return list(requirements.values())


def _availability(week: Week, closed: int) -> str:
    def words(times: int) -> str:
        parts = (
            " ".join([*([f"on {listed(e.days)}"] if e.days else []), *([f"at {listed(e.slots)}"] if e.slots else [])])
            for e in week.entries(times)
        )
        return "; ".join(parts)

    if closed == week.all:
        return "is never available"
    if 2 * closed.bit_count() > week.all.bit_count():
        return f"is only available {words(week.all & ~closed)}"
    return f"is unavailable {words(closed)}"


def items(instance: Instance) -> list[Item]:
    """The general ones come first: an explanation tries to do without them before it does without the specific."""
    domains = Domains(problem := Problem(instance))
    of_courses = [item for index in range(len(problem.courses)) for item in _of_course(domains, index)]
    return [*_of_calendar(problem), *_of_rooms(domains), *of_courses, *_of_people(problem)]


def _of_calendar(problem: Problem) -> Iterator[Item]:
    calendar = problem.instance.calendar
    if calendar.lunch is not None:
        message = f"{calendar.lunch} is lunch: a lesson can use it only as its first or last hour, if allowed to"
        yield _item("lunch", "calendar", calendar.lunch, message)
    for position, way in enumerate(calendar.travel):
        message = f"getting between {listed(way.between)} takes {plural(way.slots, 'free slot')}"
        yield _item("travel_time", "site", way.between[0], message, position)


def _of_rooms(domains: Domains) -> Iterator[Item]:
    problem = domains.problem
    if usable := [problem.rooms[room].id for room in bits(union(map(union, domains.suitable)) or domains.all_rooms)]:
        message = f"a room holds one lesson at a time, and these courses have only {listed(usable)}"
        yield Item(("room_clash", "rooms", "", 0), Requirement("room_clash", usable[0], message))
    for room, closed in zip(problem.rooms, problem.closures, strict=True):
        if closed:
            yield _item("unavailable", "room", room.id, f"room {room.id} {_availability(problem.week, closed)}")


def _of_course(domains: Domains, index: int) -> Iterator[Item]:
    problem, course = domains.problem, domains.problem.courses[index]
    calendar, soft, size = (
        problem.instance.calendar,
        problem.instance.soft_rules,
        max(h.students for h in course.channels),
    )
    lengths = " to ".join(map(str, sorted({course.min_lesson, course.max_lesson})))
    large = [problem.rooms[room].id for room in bits(domains.seating(size))]
    seats = (
        f"which only {listed(large)} can seat"
        if large
        else f"but the largest room seats {max(domains.seats, default=0)}"
    )
    equipped = [room.id for room in problem.rooms if set(course.needs) <= set(room.features)]
    closed = problem.week.mask(course.unavailable)
    wishes = {
        "weekly_hours": f"needs {plural(course.weekly_hours, 'hour')} a week"
        + f", in {len(course.channels)} rooms at once" * (len(course.channels) > 1),
        "lesson_length": f"has lessons of {lengths} hours"
        + ", with a gap between them" * (not course.adjacent_allowed),
        "daily_hours": f"has at most {plural(problem.max_daily[index], 'hour')} a day",
        "lunch": calendar.lunch and not course.lunch_allowed and f"may not use the lunch slot, {calendar.lunch}",
        "reserve_day": calendar.reserve_days
        and not course.reserve_days_allowed
        and f"may not use {listed(calendar.reserve_days)}",
        "capacity": "capacity" not in soft and f"has {size} students in one room, {seats}",
        "unsuitable_room": "unsuitable_room" not in soft
        and course.unsuitable_rooms
        and f"may not use {listed(course.unsuitable_rooms)}",
        "permitted_room": course.rooms and f"may use only {listed(course.rooms)}",
        "room_features": course.needs and f"needs {listed(course.needs)}, found in {listed(equipped) or 'no one room'}",
        "unavailable": closed and _availability(problem.week, closed),
    }
    yield from (_item(rule, "course", course.id, f"{course.id} {wish}") for rule, wish in wishes.items() if wish)
    for position, pin in enumerate(course.pinned):
        where = f" in {listed(pin.rooms)}" if pin.rooms else ""
        message = f"{course.id} is pinned on {pin.day} at {pin.start} for {plural(pin.length, 'hour')}{where}"
        yield _item("pinned", "course", course.id, message, position)


def _of_people(problem: Problem) -> Iterator[Item]:
    for cohort in problem.instance.cohorts:
        if cohort.max_daily is not None:
            yield _item(
                "daily_cap",
                "cohort",
                cohort.name,
                f"{cohort.name} has at most {plural(cohort.max_daily, 'compulsory hour')} a day",
            )
        yield _item("conflict", "cohort", cohort.name, f"{cohort.name} must attend {listed(cohort.compulsory)}")
    for name, teacher in problem.teachers.items():
        courses = listed(c.id for c in problem.courses if any(name in channel.teachers for channel in c.channels))
        closed = problem.week.mask(teacher.unavailable)
        wishes = {
            "unavailable": closed and _availability(problem.week, closed),
            "daily_cap": teacher.max_daily is not None and f"teaches at most {plural(teacher.max_daily, 'hour')} a day",
            "max_days": teacher.max_days is not None and f"teaches on at most {plural(teacher.max_days, 'day')}",
            "conflict": "can be in only one place at a time",
        }
        yield from (
            _item(rule, "teacher", name, f"{name}, who teaches {courses}, {wish}")
            for rule, wish in wishes.items()
            if wish
        )


def relaxed(instance: Instance, dropped: Collection[Key]) -> Instance:
    """The instance without these requirements."""
    calendar = instance.calendar
    if ("lunch", "calendar", calendar.lunch, 0) in dropped:
        calendar = evolve(calendar, lunch=None)
    travel = [x for n, x in enumerate(calendar.travel) if ("travel_time", "site", x.between[0], n) not in dropped]
    staff = {name: _edited(t, "teacher", name, dropped) for name, t in Problem(instance).teachers.items()}
    courses, teachers = [], dict[str, Teacher]()
    for course in instance.courses:
        course = _relaxed_course(course, len(calendar.slots), dropped)
        channels = []
        for channel in course.channels:  # a teacher who may be in two places becomes one teacher for each course
            own = {
                (f"{n}\0{course.id}" if ("conflict", "teacher", n, 0) in dropped else n): n for n in channel.teachers
            }
            teachers |= {alias: evolve(staff[name], id=alias) for alias, name in own.items()}
            channels.append(evolve(channel, teachers=list(own)))
        courses.append(evolve(course, channels=channels))
    instance = evolve(
        instance,
        calendar=evolve(calendar, travel=travel),
        rooms=[_edited(room, "room", room.id, dropped) for room in instance.rooms],
        teachers=list(teachers.values()),
        courses=courses,
        cohorts=[
            _edited(c, "cohort", c.name, dropped)
            for c in instance.cohorts
            if ("conflict", "cohort", c.name, 0) not in dropped
        ],
    )
    return _with_private_rooms(instance) if ("room_clash", "rooms", "", 0) in dropped else instance


_WITHOUT: dict[str, dict[str, Any]] = {
    "unavailable": {"unavailable": ()},
    "daily_cap": {"max_daily": None},
    "max_days": {"max_days": None},
    "lunch": {"lunch_allowed": True},
    "reserve_day": {"reserve_days_allowed": True},
    "unsuitable_room": {"unsuitable_rooms": ()},
    "permitted_room": {"rooms": None},
    "room_features": {"needs": ()},
}


def _edited(subject: Subject, kind: str, name: str, dropped: Collection[Key]) -> Subject:
    edits = {k: v for rule, edit in _WITHOUT.items() if (rule, kind, name, 0) in dropped for k, v in edit.items()}
    return evolve(subject, **edits)


def _relaxed_course(course: Course, slots: int, dropped: Collection[Key]) -> Course:
    def gone(rule: str, position: int = 0) -> bool:
        return (rule, "course", course.id, position) in dropped

    course = _edited(course, "course", course.id, dropped)
    pins = [pin for position, pin in enumerate(course.pinned) if not gone("pinned", position)]
    course = evolve(
        course, pinned=pins, max_daily=slots if gone("daily_hours") else course.max_daily or course.max_lesson
    )
    if gone("weekly_hours"):
        course = evolve(course, weekly_hours=sum(pin.length for pin in pins))
    if gone("lesson_length"):
        course = evolve(course, min_lesson=1, max_lesson=max(slots, course.max_lesson), adjacent_allowed=True)
    if gone("capacity"):
        course = evolve(course, channels=[evolve(channel, students=0) for channel in course.channels])
    return course


def _with_private_rooms(instance: Instance) -> Instance:
    """Rooms that could hold any number of lessons: each channel gets its own copy of each kind that it may use."""
    rooms, courses = dict[str, Room](), []
    for course in instance.courses:
        pinned = {name for pin in course.pinned for name in pin.rooms or ()}
        kinds: dict[object, Room] = {}
        for room in instance.rooms:
            barred = room.id in course.unsuitable_rooms, course.rooms is not None and room.id not in course.rooms
            kinds.setdefault(room.id if room.id in pinned else (evolve(room, id=""), barred), room)
        copies = {f"{room.id}\0{course.id}\0{n}": room for room in kinds.values() for n in range(len(course.channels))}
        rooms |= {name: evolve(room, id=name) for name, room in copies.items()}
        courses.append(
            evolve(
                course,
                rooms=[name for name, room in copies.items() if course.rooms is None or room.id in course.rooms],
                unsuitable_rooms=[name for name, room in copies.items() if room.id in course.unsuitable_rooms],
                pinned=[
                    evolve(pin, rooms=pin.rooms and [f"{name}\0{course.id}\0{n}" for n, name in enumerate(pin.rooms)])
                    for pin in course.pinned
                ],
            )
        )
    return evolve(instance, rooms=list(rooms.values()), courses=courses)
