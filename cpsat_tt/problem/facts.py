"""An instance in numbers: who has which courses, and in which weeks. It knows no rule.

Courses and rooms are their positions in the instance. Sets of them, like sets of times, are masks.
"""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from datetime import date
from functools import cache, cached_property
from itertools import permutations

from attrs import frozen

from cpsat_tt.data import instance as given
from cpsat_tt.data.clock import size_words, unit_of, usual_length, week_mask
from cpsat_tt.data.dates import TermCalendar, terms_of, week_count
from cpsat_tt.data.instance import Cohort, Group, Instance, Pattern, Pin, Teacher
from cpsat_tt.data.sections import patterns_of
from cpsat_tt.data.students import group_name, head_count
from cpsat_tt.data.timetable import Lesson, Timetable, is_dated
from cpsat_tt.problem.plan import Booking, Plan
from cpsat_tt.problem.subjects import Subjects
from cpsat_tt.problem.week import Week
from cpsat_tt.problem.weeks import Taught, Weeks
from cpsat_tt.rules.bits import bits, mask_of, run, union
from cpsat_tt.rules.measures import MEASURES
from cpsat_tt.rules.relations import When
from cpsat_tt.rules.shapes import ALWAYS, Timing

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

    `published` is a timetable to start from, which may name things that no longer exist. `changes` counts from its
    usual week, `previous`. With `as_of`, it counts the meetings from that date on.
    """

    def __init__(
        self,
        instance: Instance,
        published: Timetable | None = None,
        as_of: date | None = None,
        window: Mapping[int, int] | None = None,
    ) -> None:
        self._window = window
        self.instance = instance
        self.published = published
        self.as_of = as_of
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
        """Its usual week: where a lesson changes in mid-term, the one that it ends as."""
        plan = self.empty.adding(map(self.booking, filter(self.is_current, timetable)))
        enrolments = timetable.enrolments if isinstance(timetable, Timetable) else ()
        return plan.attended(self.subjects.sectioning(enrolments)) if enrolments else plan

    def is_current(self, lesson: Lesson) -> bool:
        """Whether it holds on the last date on which such a lesson meets."""
        if not is_dated(lesson):
            return True
        dates = self.dates_of(self.booking(lesson)) if self.has_place_for(lesson) else ()
        return lesson.holds_on(dates[-1]) if dates else lesson.last_day is None

    def has_place_for(self, lesson: Lesson) -> bool:
        """Whether its course, day and slot exist."""
        calendar = self.instance.calendar
        return lesson.course in self.course_index and lesson.day in calendar.days and lesson.start in calendar.slots

    def booking(self, lesson: Lesson) -> Booking:
        start = self.week.time(lesson.day, lesson.start)
        mask = run(start, lesson.length) & self.week.day_of(start)
        rooms = tuple(self.nowhere if room is None else self.room_index.get(room, GONE) for room in lesson.rooms)
        course = self.course_index[lesson.course]
        return Booking(course, start, lesson.length, mask, rooms, self._weeks_in(course, lesson))

    def _weeks_in(self, course: int, lesson: Lesson) -> int:
        """Weeks need not be given where the course has no choice of them."""
        if lesson.weeks is None and course not in self.timings:
            return ALWAYS
        own, choices = self._own_weeks[course], self.weeks.choices[course]
        if lesson.weeks is None:
            return choices[0] if len(choices) == 1 else own
        weeks = week_mask(lesson.weeks) & own or week_mask(lesson.weeks)
        return ALWAYS if weeks == own and course not in self.timings else weeks

    def timetable(self, plan: Plan) -> Timetable:
        enrolments = self.subjects.enrolments(plan.sectioning) if plan.sectioning.bodies else ()
        return Timetable([self.lesson(booking) for booking in plan], enrolments=enrolments)

    def lesson(self, booking: Booking) -> Lesson:
        day, start = self.week.names(booking.start)
        rooms = [self.room_names[room] for room in booking.rooms]
        weeks = None
        if booking.weeks != ALWAYS:
            spelled = self._spellings.get(booking.course, {})
            weeks = spelled.get(booking.weeks, tuple(week + 1 for week in bits(booking.weeks)))
        return Lesson(self.courses[booking.course].id, day, start, booking.length, rooms, weeks=weeks)

    @cached_property
    def _spellings(self) -> dict[int, dict[int, given.Weeks | None]]:
        """How each course's patterns say their weeks."""
        return {c: {x.weeks: pattern.weeks for x, pattern in some.items()} for c, some in self.timings.items()}

    @cached_property
    def semesters(self) -> dict[int, tuple[int, ...]]:
        """The courses of each semester that has any."""
        courses = defaultdict(list)
        for index, course in enumerate(self.courses):
            for semester in course.semesters:
                courses[semester].append(index)
        return {semester: tuple(courses[semester]) for semester in sorted(courses)}

    @cached_property
    def _own_weeks(self) -> list[int]:
        """For each course, what its own `weeks` say."""
        lengths = {semester: self._length_of(semester) for semester in self.semesters}
        mask = cache(week_mask)
        return [mask(x.weeks, max(map(lengths.__getitem__, x.semesters))) or mask(x.weeks) for x in self.courses]

    def _length_of(self, semester: int) -> int:
        term = self.terms.get(semester)
        return term.weeks if term else week_count(self.instance.calendar, semester)

    @cached_property
    def terms(self) -> Mapping[int, TermCalendar]:
        """By semester, for those that have dates. None has, unless the days are weekdays."""
        return terms_of(self.instance)

    def window(self, semester: int) -> int:
        """The weeks in which hard limits hold: all, unless this is the problem of one period."""
        return ALWAYS if self._window is None else self._window.get(semester, 0)

    def terms_of(self, course: int) -> list[TermCalendar]:
        return [self.terms[semester] for semester in self.courses[course].semesters if semester in self.terms]

    def dates_of(self, lesson: Booking) -> list[date]:
        """Those on which a weekly lesson meets, in order."""
        day, weeks = lesson.start // self.week.stride, self.weeks_of(lesson)
        return sorted(x for term in self.terms_of(lesson.course) for x in term.dates_of(day, weeks))

    @cached_property
    def timings(self) -> dict[int, dict[Timing, Pattern]]:
        """For each course with patterns, what it may take, each with the cheapest pattern that says so."""
        found: dict[int, dict[Timing, Pattern]] = {}
        for index, course in ((index, course) for index, course in enumerate(self.courses) if course.patterns):
            timings = found[index] = {}
            for pattern in sorted(patterns_of(course, self.instance.calendar), key=lambda pattern: pattern.weight):
                weeks = week_mask(pattern.weeks) & self._own_weeks[index]
                for start in pattern.starts:
                    timings.setdefault(self.week.timing(pattern, start, weeks), pattern)
        return found

    def lessons_of(self, course: int, timing: Timing, rooms: tuple[int, ...] = ()) -> list[Booking]:
        starts = (day * self.week.stride + timing.slot for day in bits(timing.days))
        return [Booking(course, x, timing.length, run(x, timing.length), rooms, timing.weeks) for x in starts]

    def timing_of(self, lessons: Sequence[Booking]) -> Timing | None:
        """If there are any, and they differ in nothing but their days."""
        stride = self.week.stride
        if len(alike := {(x.start % stride, x.length, x.weeks) for x in lessons}) != 1:
            return None
        days = mask_of(lesson.start // stride for lesson in lessons)
        return Timing(days, *alike.pop()) if days.bit_count() == len(lessons) else None

    @cached_property
    def weeks(self) -> Weeks:
        choices = [
            sorted({timing.weeks for timing in self.timings[course]}) if course in self.timings else [own]
            for course, own in enumerate(self._own_weeks)
        ]
        return Weeks({semester: self._length_of(semester) for semester in self.semesters}, choices)

    def weeks_of(self, lesson: Booking) -> int:
        return self.weeks.of[lesson.course] if lesson.weeks == ALWAYS else lesson.weeks

    def when(self, lesson: Booking) -> When:
        return self.week.when_of(lesson.start, lesson.length, self.weeks_of(lesson))

    def share_a_week(self, one: Booking, other: Booking) -> bool:
        in_one_semester = self.semester_masks[one.course] & self.semester_masks[other.course]
        return bool(in_one_semester and self.weeks_of(one) & self.weeks_of(other))

    @cached_property
    def semester_masks(self) -> list[int]:
        return [mask_of(course.semesters) for course in self.courses]

    @cached_property
    def concurrent(self) -> list[tuple[int, Taught]]:
        """The largest sets of courses that are taught in one week, each with its semester."""
        return [(s, some) for s, every in self.semesters.items() for some in self.weeks.fullest(s, every)]

    @cached_property
    def subjects(self) -> Subjects:
        return Subjects(self.instance)

    @cached_property
    def journeys(self) -> dict[tuple[str | None, str | None], int]:
        """The slots that it takes from one site to another, if it takes any."""
        ways = (way for way in self.instance.calendar.travel if way.slots)
        return {(a, b): way.slots for way in ways for a, b in permutations(way.between)}

    @cached_property
    def longest_journey(self) -> int:
        return max(self.journeys.values(), default=0)

    def travel(self, here: Sequence[int], there: Sequence[int]) -> int:
        """The longest journey from one of these rooms to one of those."""
        sites, journeys = self.sites, self.journeys
        return max((journeys.get((sites[a], sites[b]), 0) for a in here for b in there), default=0) if journeys else 0

    @cached_property
    def components(self) -> list[int]:
        """Sets of courses that no rule relates: semesters, joined where a course runs in several, or by students."""
        if self.instance.students and self.courses:
            return [run(0, len(self.courses))]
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
    def staff(self) -> list[tuple[tuple[str, ...], ...]]:
        """For each course, the teachers of each channel."""
        return [tuple(tuple(channel.teachers) for channel in course.channels) for course in self.courses]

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
        return [[self.pin_booking(course.id, pin) for pin in course.pinned] for course in self.courses]

    def pin_booking(self, course: str, pin: Pin) -> Booking:
        """A pin that names no weeks leaves the choice of them open."""
        lesson = self.booking(Lesson(course, pin.day, pin.start, pin.length, pin.rooms or (), weeks=pin.weeks))
        return lesson._replace(weeks=ALWAYS) if pin.weeks is None and lesson.course in self.weeks.choosers else lesson

    @cached_property
    def previous(self) -> Timetable | None:
        if self.published is None:
            return None
        return Timetable(list(filter(self.is_current, self.published)), enrolments=self.published.enrolments)

    @cached_property
    def at_stake(self) -> list[int]:
        """For each course, what changing one of its previous lessons counts as: in mid-term, its meetings to come."""
        if (as_of := self.as_of) is None:
            return [1] * len(self.courses)

        def to_come(lesson: Booking) -> int:
            return sum(day >= as_of for day in self.dates_of(lesson)) if self.terms_of(lesson.course) else 1

        return [max([1, *map(to_come, lessons)]) for lessons in self.former.lessons]

    @cached_property
    def former(self) -> Plan:
        """The lessons of the previous timetable whose course, day and slot still exist, and its students likewise."""
        plan = self.plan(filter(self.has_place_for, self.previous or ()))
        if self.previous is None or not self.instance.students:
            return plan
        return plan.attended(self.subjects.sectioning(self.previous.enrolments, former=True))

    @cached_property
    def unsuitable(self) -> list[int]:
        """For each course, the rooms that it lists as unsuitable."""
        return [self.rooms_named(course.unsuitable_rooms) for course in self.courses]

    def names_of(self, rooms: int) -> list[str]:
        return [self.rooms[room].id for room in bits(rooms & self.all_rooms)]
