"""Whose week is shown: the lessons of students, a subject, a teacher or a room in one semester."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from itertools import product
from typing import NamedTuple

from attrs import frozen

from cpsat_tt.data.instance import Channel, Times, Weeks
from cpsat_tt.data.sections import subject_of
from cpsat_tt.data.students import audiences_by_name
from cpsat_tt.problem.facts import Audience
from cpsat_tt.problem.plan import Booking, Plan
from cpsat_tt.problem.problem import Problem
from cpsat_tt.problem.requirements.common import holds_in, weeks_in
from cpsat_tt.rules.bits import run, union
from cpsat_tt.validation.errors import invalid
from cpsat_tt.validation.spelling import composed
from cpsat_tt.validation.wording import listed, quote, unknown

KINDS = ("cohort", "teacher", "room")


class Role(NamedTuple):
    """How a course concerns someone: a teacher or a room has one of its channels, students have all."""

    channel: int | None = None
    elective: bool = False
    groups: tuple[str, ...] = ()
    """Where a whole cohort is shown: those of its groups that attend, unless all do."""

    def channels(self, problem: Problem, course: int) -> Sequence[Channel]:
        channels = problem.courses[course].channels
        return channels if self.channel is None else channels[self.channel : self.channel + 1]

    def channel_name(self, problem: Problem, course: int) -> str | None:
        own = self.channels(problem, course)
        return own[0].name if len(own) == 1 else None

    def teachers(self, problem: Problem, course: int) -> list[str]:
        return [name for channel in self.channels(problem, course) for name in channel.teachers]

    def rooms(self, problem: Problem, lesson: Booking) -> list[str]:
        rooms = lesson.rooms if self.channel is None else lesson.rooms[self.channel : self.channel + 1]
        return [name for room in rooms if (name := problem.room_names[room])]


class Entry(NamedTuple):
    """A lesson in someone's week, and the courses that it overlaps there in some week of the semester."""

    lesson: Booking
    role: Role
    overlaps: tuple[int, ...]


@frozen
class Subject:
    kind: str
    name: str
    semester: int
    entries: Sequence[Entry]
    cohort: str | None = None
    """For a group, the cohort that it is part of."""


@frozen
class Selection:
    """At most one of a cohort or group, a teacher and a room. None of them means everything."""

    cohort: str | None = None
    teacher: str | None = None
    room: str | None = None

    def resolved(self, problem: Problem) -> "Selection":
        """With the full name."""
        given = [(kind, composed(str(name))) for kind in KINDS if (name := getattr(self, kind)) is not None]
        if len(given) > 1:
            raise invalid(given[1][0], "choose one of a cohort, a teacher and a room")
        for kind, name in given:
            others = problem.teachers if kind == "teacher" else problem.room_index
            known = audiences_by_name(problem.instance.cohorts) if kind == "cohort" else {x: [x] for x in others}
            if name not in known:
                raise invalid(kind, unknown(kind, name, known))
            if len(known[name]) > 1:
                raise invalid(kind, f"{quote(name)} fits {listed(known[name])}; give the full name")
            return Selection(**{kind: known[name][0]})
        return self


def roles(problem: Problem) -> dict[tuple[Selection, int], dict[int, Role]]:
    """The courses of each selection and semester that has any. A room has none but by a timetable: see `in_rooms`."""
    audiences = defaultdict(list)
    for who in problem.audiences:
        for name in {who.name, who.cohort.name}:
            audiences[Selection(cohort=name), who.semester].append(who)
    found = {key: _attended(some) for key, some in audiences.items()}
    for duty in problem.duties:
        found[Selection(teacher=duty.teacher.id), duty.semester] = {c: Role(own) for c, own in duty.channels.items()}
    return found | {
        (Selection(), semester): dict.fromkeys(all_, Role()) for semester, all_ in problem.semesters.items()
    }


def _attended(audiences: Sequence[Audience]) -> dict[int, Role]:
    """The courses of one audience, or of all the groups of one cohort."""
    attending = defaultdict(list)
    for audience in audiences:
        for course in audience.courses:
            attending[course].append(audience)
    return {
        course: Role(None, course in some[0].elective, tuple(x.group.id for x in some if x.group and some != audiences))
        for course, some in sorted(attending.items())
    }


def in_rooms(problem: Problem, plan: Plan) -> dict[tuple[int, int], list[tuple[Booking, Role]]]:
    """The lessons of each room that is used, by room and semester."""
    rooms = defaultdict(list)
    for semester, courses in problem.semesters.items():
        for lesson in plan.of(courses):
            for channel, room in enumerate(lesson.rooms):
                if room != problem.nowhere:
                    rooms[room, semester].append((lesson, Role(channel)))
    return dict(sorted(rooms.items()))


def has_sections(problem: Problem) -> bool:
    """Whether students go by subjects and their sections."""
    return bool(problem.instance.students) or any(course.subject for course in problem.courses)


def _by_subject(problem: Problem, plan: Plan) -> list[Subject]:
    """Sections of a subject may well meet at once, so none is said to overlap."""
    entries = defaultdict(list)
    for lesson in plan:
        course = problem.courses[lesson.course]
        for semester in course.semesters:
            entries[subject_of(course), semester].append(Entry(lesson, Role(), ()))
    return [Subject("subject", name, semester, own) for (name, semester), own in sorted(entries.items())]


def subjects(problem: Problem, plan: Plan) -> list[Subject]:
    """All groups and cohorts that have none, then any subjects, then all teachers, then the rooms that are used."""
    kinds = {s: [at for at, (own, _) in enumerate(problem.concurrent) if own == s] for s in problem.semesters}
    within = {s: union(run(at * problem.week.size, problem.week.size) for at in some) for s, some in kinds.items()}

    def entries(semester: int, lessons: Iterable[tuple[Booking, Role]]) -> list[Entry]:
        laid_out = [(lesson, role, problem.cells(lesson) & within[semester]) for lesson, role in lessons]
        once = twice = 0
        for _, _, times in laid_out:
            once, twice = once | times, twice | once & times
        if not twice:
            return [Entry(lesson, role, ()) for lesson, role, _ in laid_out]
        crowded = [(index, lesson.course, times) for index, (lesson, _, times) in enumerate(laid_out) if times & twice]
        return [
            Entry(lesson, role, tuple(course for other, course, theirs in crowded if other != index and theirs & times))
            for index, (lesson, role, times) in enumerate(laid_out)
        ]

    found = []
    for who in problem.audiences:
        lessons = ((x, Role(None, x.course in who.elective)) for x in plan.of(who.courses))
        cohort = who.cohort.name if who.group else None
        found.append(Subject("cohort", who.name, who.semester, entries(who.semester, lessons), cohort))
    found += _by_subject(problem, plan) if has_sections(problem) else []
    for duty in sorted(problem.duties, key=lambda duty: (duty.teacher.id, duty.semester)):
        lessons = ((x, Role(duty.channels[x.course])) for x in plan.of(duty.channels))
        found.append(Subject("teacher", duty.teacher.id, duty.semester, entries(duty.semester, lessons)))
    for (room, semester), held in in_rooms(problem, plan).items():
        found.append(Subject("room", problem.rooms[room].id, semester, entries(semester, held)))
    return found


class Absence(NamedTuple):
    """Times, as a mask, that someone cannot have or would rather not: in these weeks, or else in all."""

    state: str
    weeks: Weeks | None
    times: int


def absences(problem: Problem) -> dict[tuple[str, str, int], list[Absence]]:
    """By kind of subject, name and semester, for those that have any. The gravest comes first."""
    found = {}

    def add(kind: str, name: str, semester: int, *both: Sequence[Times]) -> None:
        every, own = run(0, problem.weeks.lengths[semester]), []
        for state, entries in zip(("unavailable", "avoided"), both, strict=True):
            by_weeks = defaultdict(list)
            for entry in (entry for entry in entries if holds_in(entry, semester) and weeks_in(entry) & every):
                by_weeks[entry.weeks if every & ~weeks_in(entry) else None].append(entry)
            for weeks in sorted(by_weeks, key=bool):
                own.append(Absence(state, weeks, problem.week.mask(by_weeks[weeks])))
        if own:
            found[kind, name, semester] = own

    for who in problem.audiences:
        away = [*who.cohort.unavailable, *(who.group.unavailable if who.group else ())]
        add("cohort", who.name, who.semester, away, who.cohort.avoid)
    for duty in problem.duties:
        add("teacher", duty.teacher.id, duty.semester, duty.teacher.unavailable, duty.teacher.avoid)
    for room, semester in product(problem.rooms, problem.semesters):
        add("room", room.id, semester, room.unavailable, room.avoid)
    return found
