"""An instance in numbers: who has which courses, and in which weeks. It knows no rule.

Courses and rooms are their positions in the instance. Sets of them, like sets of times, are masks.
"""

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from fractions import Fraction
from functools import cached_property

from attrs import frozen

from cpsat_tt.data.clock import is_taught_in, size_words, unit_of, usual_length, week_count
from cpsat_tt.data.instance import Cohort, Group, Instance, Teacher
from cpsat_tt.data.students import group_name, head_count
from cpsat_tt.data.timetable import Lesson, Timetable
from cpsat_tt.problem.plan import Booking, Plan
from cpsat_tt.problem.week import Week
from cpsat_tt.rules.bits import bits, mask_of, run, union
from cpsat_tt.rules.measures import MEASURES
from cpsat_tt.rules.shapes import Rational

GONE = -1
"""A room of a previous timetable that the instance no longer has."""
_ENDLESS = 10**9


@frozen
class Audience:
    """Students who have one timetable, in one semester: a group, or a cohort that has no groups."""

    name: str
    cohort: Cohort
    group: Group | None
    semester: int
    students: int
    compulsory: tuple[int, ...]
    elective: tuple[int, ...]

    @property
    def courses(self) -> tuple[int, ...]:
        return tuple(sorted(self.compulsory + self.elective))

    @property
    def counted(self) -> tuple[int, ...]:
        """The courses that limits, travel times and idle hours see."""
        return self.courses if self.cohort.electives_count else self.compulsory


@frozen
class Duty:
    """A teacher in one semester: for each of their courses, the channel that they teach."""

    teacher: Teacher
    semester: int
    channels: dict[int, int]


class Facts:
    """A valid instance, indexed. Each fact is worked out when it is first needed.

    `previous` is the timetable that `changes` counts from. It may name things that no longer exist.
    """

    def __init__(self, instance: Instance, previous: Timetable | None = None) -> None:
        self.instance = instance
        self.previous = previous
        self.courses = instance.courses
        self.rooms = instance.rooms
        self.week = Week(instance.calendar)
        self.unit = unit_of(instance.calendar)
        self._slot_minutes = usual_length(instance.calendar)
        self.course_index = {course.id: index for index, course in enumerate(self.courses)}
        self.room_index = {room.id: index for index, room in enumerate(self.rooms)}
        self.all_rooms = run(0, len(self.rooms))
        self.nowhere = len(self.rooms)
        """Stands for the room of a channel that has none. It holds any number of channels, of any size."""
        self.seats = [*(room.capacity for room in self.rooms), _ENDLESS]
        self.sites = [*(room.site for room in self.rooms), None]
        self.room_names = [*(room.id for room in self.rooms), None]
        self.empty = Plan.empty(len(self.courses))

    def title(self, course: int) -> str:
        """How sentences name a course."""
        data = self.courses[course]
        return data.id if data.name in (None, data.id) else f"{data.name} ({data.id})"

    def places(self, measure: str) -> Sequence[str | None]:
        """By room, what a measure takes for its site."""
        return self.room_names if MEASURES[measure].rooms else self.sites

    def size(self, *counts: int, kind: str = "", between: str = "") -> str:
        """How sentences say a number of slots, or several."""
        return size_words(counts, self.unit, self._slot_minutes, kind, between)

    def rooms_named(self, names: Iterable[str]) -> int:
        return mask_of(map(self.room_index.__getitem__, names))

    def offered(self, course: int, channel: int) -> int:
        """What a channel can be given before any rule is applied: a room, `nowhere`, or either."""
        data = self.courses[course].channels[channel]
        return (0 if data.roomless else self.all_rooms) | (data.roomless or data.room_optional) << self.nowhere

    def plan(self, timetable: Iterable[Lesson]) -> Plan:
        return self.empty.adding(map(self.booking, timetable))

    def has_place_for(self, lesson: Lesson) -> bool:
        """Whether its course, day and slot exist."""
        calendar = self.instance.calendar
        return lesson.course in self.course_index and lesson.day in calendar.days and lesson.start in calendar.slots

    def booking(self, lesson: Lesson) -> Booking:
        start = self.week.time(lesson.day, lesson.start)
        mask = run(start, lesson.length) & self.week.day_of(start)
        rooms = tuple(self.nowhere if room is None else self.room_index.get(room, GONE) for room in lesson.rooms)
        return Booking(self.course_index[lesson.course], start, lesson.length, mask, rooms)

    def timetable(self, plan: Plan) -> Timetable:
        return Timetable([self.lesson(booking) for booking in plan])

    def lesson(self, booking: Booking) -> Lesson:
        day, start = self.week.names(booking.start)
        rooms = [self.room_names[room] for room in booking.rooms]
        return Lesson(self.courses[booking.course].id, day, start, booking.length, rooms)

    @cached_property
    def semesters(self) -> dict[int, tuple[int, ...]]:
        """The courses of each semester that has any."""
        courses = defaultdict(list)
        for index, course in enumerate(self.courses):
            for semester in course.semesters:
                courses[semester].append(index)
        return {semester: tuple(courses[semester]) for semester in sorted(courses)}

    @cached_property
    def _pauses(self) -> dict[int, dict[frozenset[int], Rational]]:
        """For each semester: the sets of its courses that a week does not have, each with its share of the weeks."""
        pauses = {}
        for semester, courses in self.semesters.items():
            weeks = range(1, week_count(self.instance.calendar, semester) + 1)
            some = [course for course in courses if self.courses[course].weeks is not None]
            kinds = Counter(frozenset(c for c in some if not is_taught_in(self.courses[c], week)) for week in weeks)
            pauses[semester] = {off: _share(count, len(weeks)) for off, count in kinds.items()}
        return pauses

    def weekly(self, semester: int, courses: Iterable[int]) -> dict[tuple[int, ...], Rational]:
        """Which of these courses of a semester a week can have, if any, and what share of the weeks has just those."""
        courses = tuple(courses)
        shares: dict[tuple[int, ...], Rational] = {}
        for off, share in self._pauses[semester].items():
            if taught := tuple(course for course in courses if course not in off) if off else courses:
                shares[taught] = shares.get(taught, 0) + share
        return shares

    def fullest(self, semester: int, courses: Iterable[int]) -> list[tuple[int, ...]]:
        """The same sets, without those that are part of another."""
        sets = list(self.weekly(semester, courses))
        return sets if len(sets) < 2 else [some for some in sets if not any(set(some) < set(other) for other in sets)]

    def frequency(self, course: int, semester: int) -> Rational:
        """The share of a semester's weeks that have the course."""
        return 1 if self.courses[course].weeks is None else sum(self.weekly(semester, [course]).values())

    @cached_property
    def concurrent(self) -> list[tuple[int, tuple[int, ...]]]:
        """The largest sets of courses that are taught in one week, each with its semester."""
        return [(semester, some) for semester, all_ in self.semesters.items() for some in self.fullest(semester, all_)]

    @cached_property
    def presence(self) -> list[int]:
        """For each course, the `concurrent` sets that have it. Two courses share a week if they share one."""
        presence = [0] * len(self.courses)
        for index, (_, courses) in enumerate(self.concurrent):
            for course in courses:
                presence[course] |= 1 << index
        return presence

    @cached_property
    def components(self) -> list[int]:
        """Sets of courses that no rule relates: semesters, joined where a course runs in several."""
        components: list[int] = []
        for courses in map(mask_of, self.semesters.values()):
            joined = courses | union(other for other in components if other & courses)
            components = [other for other in components if not other & courses] + [joined]
        return components

    @cached_property
    def audiences(self) -> list[Audience]:
        """Each in each semester in which it has a course."""

        def taught(names: Sequence[str], semester: int) -> tuple[int, ...]:
            courses = (self.course_index[name] for name in names)
            return tuple(sorted(c for c in courses if semester in self.courses[c].semesters))

        audiences = []
        for cohort in self.instance.cohorts:
            groups: Sequence[Group | None] = cohort.groups or (None,)
            for group in groups:
                name = cohort.name if group is None else group_name(cohort, group)
                names = [*cohort.compulsory, *(group.compulsory if group else ())]
                for semester in self.semesters:
                    compulsory, elective = taught(names, semester), taught(cohort.elective, semester)
                    if compulsory or elective:
                        heads = head_count(group or cohort, semester)
                        audiences.append(Audience(name, cohort, group, semester, heads, compulsory, elective))
        return audiences

    @cached_property
    def teachers(self) -> dict[str, Teacher]:
        """Everybody who teaches, listed in the instance or not."""
        named = (name for course in self.courses for channel in course.channels for name in channel.teachers)
        return {name: Teacher(name) for name in named} | {t.id: t for t in self.instance.teachers or ()}

    @cached_property
    def duties(self) -> list[Duty]:
        channels: dict[tuple[str, int], dict[int, int]] = defaultdict(dict)
        for semester, courses in self.semesters.items():
            for course in courses:
                for index, channel in enumerate(self.courses[course].channels):
                    for name in channel.teachers:
                        channels[name, semester][course] = index
        return [Duty(self.teachers[name], semester, taught) for (name, semester), taught in channels.items()]

    @cached_property
    def pinned(self) -> list[list[Booking]]:
        """For each course, its pinned lessons. Those whose rooms are free have none."""
        return [
            [self.booking(Lesson(course.id, pin.day, pin.start, pin.length, pin.rooms or ())) for pin in course.pinned]
            for course in self.courses
        ]

    @cached_property
    def former(self) -> Plan:
        """The lessons of the previous timetable whose course, day and slot still exist."""
        return self.plan(filter(self.has_place_for, self.previous or ()))

    @cached_property
    def unsuitable(self) -> list[int]:
        """For each course, the rooms that it lists as unsuitable."""
        return [self.rooms_named(course.unsuitable_rooms) for course in self.courses]

    def names_of(self, rooms: int) -> list[str]:
        return [self.rooms[room].id for room in bits(rooms & self.all_rooms)]


def _share(part: int, whole: int) -> Rational:
    """Whole numbers stay so, since most instances have no others and fractions are slow."""
    return 1 if part == whole else Fraction(part, whole)
