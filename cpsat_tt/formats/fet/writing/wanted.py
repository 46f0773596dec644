"""What an instance in FET's shape demands. It is the inverse of `assembly`."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import combinations, pairwise

from cpsat_tt.data.instance import Avoid, Channel, Cohort, Course, Instance, Limit, Link, Room, Times
from cpsat_tt.formats.fet.demands import Closed, Demand, InRooms, InVirtualRoom, Kind, Limited, Linked, Starts, Tagged
from cpsat_tt.formats.fet.timetables import virtual_room
from cpsat_tt.formats.fet.week import Week
from cpsat_tt.rules.bits import union

_SYNONYMS = {
    ("different_days", None): ("min_days_apart", 1),
    ("max_per_day", 1): ("min_days_apart", 1),
    ("same_room", None): ("max_rooms", 1),
}
"""Links that, as rules, say the same as one that FET has."""


def leaves_of(cohort: Cohort) -> list[str]:
    return [group.id for group in cohort.groups] or [cohort.name]


def attendance(instance: Instance) -> dict[str, list[str]]:
    """The leaves that attend each course."""
    leaves: dict[str, list[str]] = defaultdict(list)
    for cohort in instance.cohorts:
        for course in cohort.compulsory:
            leaves[course] += leaves_of(cohort)
        for group in cohort.groups:
            for course in set(group.compulsory).difference(cohort.compulsory):
                leaves[course].append(group.id)
    return leaves


def people_under(limit: Limit, instance: Instance) -> tuple[list[str], list[str]]:
    """Its teachers, and its leaves."""
    members = {cohort.name: leaves_of(cohort) for cohort in instance.cohorts}
    sets = members if limit.cohorts == "all" else limit.cohorts or ()
    teachers = [x.id for x in instance.teachers or ()] if limit.teachers == "all" else list(limit.teachers or ())
    return teachers, [leaf for name in sets for leaf in members.get(name, [name])]


def teachers_of(course: Course) -> list[str]:
    return list(dict.fromkeys(name for channel in course.channels for name in channel.teachers))


def is_weekly(times: Times) -> bool:
    return times.weeks is None and times.semesters is None


class Wanted:
    """Two of FET's kinds are stated whole, and not by a made-up tag.

    That an activity ends the day is a `Tagged` with whose day it is, and a limit on nobody is `on` its courses.
    """

    def __init__(self, instance: Instance, week: Week) -> None:
        self._instance, self._week = instance, week
        self._leaves = attendance(instance)

    def __iter__(self) -> Iterator[Demand]:
        instance = self._instance
        yield from self._closed("calendar", [""], instance.calendar.breaks)
        for room in instance.rooms:
            yield from self._closed("rooms", [room.id], room.unavailable, room.avoid)
        for teacher in instance.teachers or ():
            yield from self._closed("teachers", [teacher.id], teacher.unavailable, teacher.avoid)
            yield from _caps("teachers", [teacher.id], max_hours_daily=teacher.max_daily, max_days=teacher.max_days)
        for cohort in instance.cohorts:
            yield from self._closed("cohorts", leaves_of(cohort), cohort.unavailable, cohort.avoid)
            yield from _caps("cohorts", leaves_of(cohort), max_hours_daily=cohort.max_daily)
            for group in cohort.groups:
                yield from self._closed("cohorts", [group.id], group.unavailable)
        for course in instance.courses:
            yield from self._closed("courses", [course.id], course.unavailable, course.avoid)
            yield from self._starts(course)
            yield from self._rooms(course)
        for link in instance.links:
            yield from _linked(link)
        for limit in instance.limits:
            yield from self._limited(limit)

    def _mask(self, entries: Iterable[Times]) -> int:
        week = self._week
        return union(
            week.at(day, hour) for x in entries for day in x.days or week.days for hour in x.slots or week.hours
        )

    def _closed(
        self, kind: Kind, on: list[str], away: Sequence[Times], avoid: Sequence[Avoid] = ()
    ) -> Iterator[Demand]:
        if times := self._mask(filter(is_weekly, away)):
            yield Closed(on, None, kind, times)
        yield from (Closed(on, wish.weight, kind, self._mask([wish])) for wish in avoid if is_weekly(wish))

    def _starts(self, course: Course) -> Iterator[Demand]:
        on = [course.id]
        if course.starts:
            yield Starts(on, None, self._mask(course.starts))
        yield from (Starts(on, None, self._week.at(pin.day, pin.start), lock=True) for pin in course.pinned)
        yield from (Starts(on, wish.weight, self._mask(wish.times)) for wish in course.preferred_starts)

    def _rooms(self, course: Course) -> Iterator[Demand]:
        on, channel = [course.id], course.channels[0]
        pinned = [[room] for pin in course.pinned for room in pin.rooms or () if room]
        permitted = [[x.id for x in self._instance.rooms if _may_use(course, each, x)] for each in course.channels]
        if name := virtual_room(course):
            yield InVirtualRoom(on, None, name, pinned if len(pinned) == len(permitted) else permitted)
        elif not channel.roomless:
            if not channel.room_optional:
                yield InRooms(on, None, permitted[0])
            yield from (InRooms(on, None, rooms, lock=True) for rooms in pinned)
            yield from (InRooms(on, wish.weight, wish.rooms) for wish in course.preferred_rooms)

    def _limited(self, limit: Limit) -> Iterator[Demand]:
        instance, times = self._instance, self._mask(limit.times) if limit.times else None
        if limit.teachers is None and limit.cohorts is None:
            tagged = [course.id for course in instance.courses if limit.tag in course.tags]
            yield Limited(tagged, limit.weight, "courses", limit.rule, limit.n, after=limit.after, times=times)
        teachers, leaves = people_under(limit, instance)
        whom: dict[Kind, Sequence[str]] = {"teachers": teachers, "cohorts": leaves}
        for kind, people in whom.items():
            if people:
                demand = Limited(people, limit.weight, kind, limit.rule, limit.n, limit.tag, limit.after, times)
                is_ending = demand == Limited(people, None, kind, "max_lessons_after", 0, after=limit.after)
                yield from self._ending_the_day(demand) if is_ending else [demand]

    def _ending_the_day(self, limit: Limited) -> Iterator[Demand]:
        """FET can ask that only for all of an activity's teachers, or all of its students."""
        for course in (course for course in self._instance.courses if limit.after in course.tags):
            people = teachers_of(course) if limit.kind == "teachers" else self._leaves[course.id]
            if some := [name for name in people if name in limit.on]:
                partly = Limited(some, None, limit.kind, limit.rule, limit.n, after=limit.after)
                yield Tagged([course.id], None, limit.kind) if some == people else partly


def _caps(kind: Kind, on: list[str], **caps: int | None) -> Iterator[Demand]:
    return (Limited(on, None, kind, rule, n) for rule, n in caps.items() if n is not None)


def _may_use(course: Course, channel: Channel, room: Room) -> bool:
    """Whatever its seats, which FET counts itself."""
    lists, needs = [x for x in (course.rooms, channel.rooms) if x], {*course.needs, *channel.needs}
    if room.id in course.unsuitable_rooms or not needs <= set(room.features) or any(room.id not in x for x in lists):
        return False
    return not room.reserved or bool(lists or needs) or any(room.id in x.rooms for x in course.preferred_rooms)


def _linked(link: Link) -> Iterator[Demand]:
    """FET orders only two activities at a time."""
    rule, n = (link.weight is None and _SYNONYMS.get((link.rule, link.n))) or (link.rule, link.n)
    parts: Iterable[Sequence[str]] = [link.courses] if len(link.courses) > 1 else []
    if rule == "before" or (rule == "back_to_back" and not link.any_order):
        parts = pairwise(link.courses)
    elif rule == "before_if_same_day":
        parts = combinations(link.courses, 2)
    elif rule == "min_days_apart" and not n:
        parts = []
    return (Linked(courses, link.weight, rule, n, link.any_order) for courses in parts)
