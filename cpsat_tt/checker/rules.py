"""The hard rules. Each function yields what breaks one of them; numbers are the paper's equations."""

from collections.abc import Iterator, Sequence
from itertools import combinations

from cpsat_tt.problem.errors import plural
from cpsat_tt.problem.facts import Problem
from cpsat_tt.problem.outcomes import Violation
from cpsat_tt.problem.plan import Booking, Plan
from cpsat_tt.problem.week import bits, first, mask_of

Violations = Iterator[Violation]
Courses = Sequence[int]


def _broken(problem: Problem, rule: str, lessons: Sequence[Booking], fault: str, room: int | None = None) -> Violation:
    """A violation by lessons, at the start of the latest. Its message is their courses, the fault, the time."""
    names = list(dict.fromkeys(problem.courses[lesson.course].id for lesson in lessons))
    time = max(lesson.start for lesson in lessons)
    message = f"{' and '.join(names)}: {fault} {problem.week.when(time)}"
    day, start = problem.week.names(time)
    return Violation(rule, message, names, day, start, None if room is None else problem.rooms[room].id)


def one_room(problem: Problem, plan: Plan, courses: Courses) -> Violations:
    """Each channel of a lesson has one room (4, 6)."""
    for lesson in plan.of(courses):
        channels = len(problem.courses[lesson.course].channels)
        if len(lesson.rooms) != channels:
            fault = f"{plural(len(lesson.rooms), 'room')} for {plural(channels, 'channel')}"
            yield _broken(problem, "one_room", [lesson], fault)


def room_clash(problem: Problem, plan: Plan, courses: Courses) -> Violations:
    """In a semester a room holds one channel at a time (5). Each lesson too many is one violation."""
    times, asked = plan.times(courses), set(courses)
    found: dict[tuple[Booking, int, int], Booking] = {}
    for taught in problem.semesters.values():
        taken = [0] * len(problem.rooms)
        lessons = [lesson for lesson in plan.of(taught) if lesson.mask & times]
        for position, lesson in enumerate(lessons):
            for channel, room in enumerate(lesson.rooms):
                if taken[room] & lesson.mask:
                    other = next(o for o in lessons if room in o.rooms and o.mask & lesson.mask)
                    if asked & {lesson.course, other.course}:
                        copy = lessons[:position].count(lesson)
                        found.setdefault((lesson, channel, copy), other)
                taken[room] |= lesson.mask
    for (lesson, channel, _), other in found.items():
        room = lesson.rooms[channel]
        yield _broken(problem, "room_clash", [other, lesson], f"room {problem.rooms[room].id} is used twice", room)


def capacity(problem: Problem, plan: Plan, courses: Courses) -> Violations:
    """The room seats the channel's students (7)."""
    if "capacity" in problem.instance.soft_rules:
        return
    for lesson in plan.of(courses):
        for channel, index in zip(problem.courses[lesson.course].channels, lesson.rooms, strict=False):
            room = problem.rooms[index]
            if channel.students > room.capacity:
                fault = f"{channel.students} students in room {room.id}, which seats {room.capacity},"
                yield _broken(problem, "capacity", [lesson], fault, index)


def unsuitable_room(problem: Problem, plan: Plan, courses: Courses) -> Violations:
    """A course keeps out of the rooms that it lists as unsuitable."""
    if "unsuitable_room" in problem.instance.soft_rules:
        return
    for lesson in plan.of(courses):
        for room in lesson.rooms:
            if problem.unsuitable[lesson.course] >> room & 1:
                fault = f"taught in the unsuitable room {problem.rooms[room].id}"
                yield _broken(problem, "unsuitable_room", [lesson], fault, room)


def unavailable(problem: Problem, plan: Plan, courses: Courses) -> Violations:
    """Nothing is taught when its course, one of its teachers or its room is unavailable (8)."""
    for lesson in plan.of(courses):
        if lesson.mask & problem.absences[lesson.course]:
            teachers = (problem.teachers[t] for h in problem.courses[lesson.course].channels for t in h.teachers)
            away = [f"teacher {t.id}" for t in teachers if problem.week.mask(t.unavailable) & lesson.mask]
            yield _broken(
                problem,
                "unavailable",
                [lesson],
                f"{(away or ['the course'])[0]} is unavailable for the lesson",
            )
        for room in lesson.rooms:
            if lesson.mask & problem.closures[room]:
                fault = f"room {problem.rooms[room].id} is unavailable for the lesson"
                yield _broken(problem, "unavailable", [lesson], fault, room)


def lunch(problem: Problem, plan: Plan, courses: Courses) -> Violations:
    """A lesson in the lunch slot is allowed to be, is longer than it, and starts or ends with it (8-10)."""
    for lesson in plan.of(courses):
        if not lesson.mask & problem.week.lunch:
            continue
        if not problem.courses[lesson.course].lunch_allowed:
            yield _broken(problem, "lunch", [lesson], "the lunch slot is not allowed, but used by the lesson")
        elif lesson.length == 1:
            yield _broken(problem, "lunch", [lesson], "a lesson of one slot takes the lunch slot")
        elif first(lesson.mask & problem.week.lunch) not in (lesson.start, lesson.start + lesson.length - 1):
            yield _broken(problem, "lunch", [lesson], "the lunch slot lies in the middle of the lesson")


def reserve_day(problem: Problem, plan: Plan, courses: Courses) -> Violations:
    """Only courses that are allowed to may use a reserve day (11)."""
    for lesson in plan.of(courses):
        if lesson.mask & problem.week.reserve and not problem.courses[lesson.course].reserve_days_allowed:
            yield _broken(problem, "reserve_day", [lesson], "a reserve day is not allowed, but used by the lesson")


def weekly_hours(problem: Problem, plan: Plan, courses: Courses) -> Violations:
    """The lessons add up to exactly the weekly hours (12)."""
    for index in courses:
        course, hours = problem.courses[index], sum(lesson.length for lesson in plan.lessons[index])
        if hours != course.weekly_hours:
            message = f"{course.id}: {plural(hours, 'hour')} a week instead of {course.weekly_hours}"
            yield Violation("weekly_hours", message, [course.id])


def daily_hours(problem: Problem, plan: Plan, courses: Courses) -> Violations:
    """A course has at most `max_daily` hours on a day (13)."""
    for index in courses:
        name, most = problem.courses[index].id, problem.max_daily[index]
        for day, times in zip(problem.week.calendar.days, problem.week.days, strict=True):
            if (hours := (plan.masks[index] & times).bit_count()) > most:
                yield Violation("daily_hours", f"{name}: {hours} hours on {day}, but at most {most} a day", [name], day)


def lesson_length(problem: Problem, plan: Plan, courses: Courses) -> Violations:
    """Every unbroken run of a course's hours is one lesson of a permitted length (14-16)."""
    for index in courses:
        course, earlier = problem.courses[index], 0
        for lesson in plan.lessons[index]:
            if not course.min_lesson <= lesson.length <= course.max_lesson:
                fault = f"lessons last {course.min_lesson} to {course.max_lesson} slots, but one lasts {lesson.length}"
                yield _broken(problem, "lesson_length", [lesson], fault)
            if lesson.mask.bit_count() < lesson.length:
                yield _broken(problem, "lesson_length", [lesson], "the day ends during the lesson")
            if lesson.mask & earlier:
                yield _broken(problem, "lesson_length", [lesson], "two of its lessons overlap")
            elif lesson.mask & earlier << 1 and not course.adjacent_allowed:
                yield _broken(problem, "lesson_length", [lesson], "two of its lessons touch, with no gap,")
            earlier |= lesson.mask


def conflict(problem: Problem, plan: Plan, courses: Courses) -> Violations:
    """Courses that share a teacher, or are compulsory for one cohort, never overlap (17)."""
    done = 0
    for course in courses:
        done |= 1 << course
        for rival in bits(problem.rivals[course] & ~done):
            if plan.masks[course] & plan.masks[rival]:
                fault = f"{_bond(problem, course, rival)}, but they overlap"
                for one, other in combinations(plan.of([course, rival]), 2):
                    if one.course != other.course and one.mask & other.mask:
                        yield _broken(problem, "conflict", [one, other], fault)


def _bond(problem: Problem, course: int, rival: int) -> str:
    pair = mask_of([course, rival])
    for duty in problem.duties:
        if course in duty.channels and rival in duty.channels:
            return f"{duty.teacher.id} teaches both"
    group = next(g for g in problem.groups if course in g.compulsory and not pair & ~mask_of(g.compulsory))
    return f"both are compulsory for {group.cohort.name}"


RULES = (
    conflict,
    room_clash,
    one_room,
    capacity,
    unsuitable_room,
    unavailable,
    lunch,
    reserve_day,
    daily_hours,
    lesson_length,
)
COMPLETENESS = (weekly_hours,)
"""The rules that leaving a lesson out can break."""


def violations(problem: Problem, plan: Plan, courses: Courses | None = None, *, partial: bool = False) -> Violations:
    """What is broken, or only what these courses take part in. A `partial` plan may lack lessons."""
    for rule in RULES if partial else (*COMPLETENESS, *RULES):
        yield from rule(problem, plan, range(len(problem.courses)) if courses is None else courses)
