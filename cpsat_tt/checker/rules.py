"""The hard requirements. Each function yields what breaks those of one shape; numbers are the paper's equations."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from itertools import combinations

from attrs import evolve

from cpsat_tt.checker.enrolment import enrolment_violations
from cpsat_tt.data.outcomes import Requirement, Violation
from cpsat_tt.data.timetable import Lesson
from cpsat_tt.problem.breaches import Breach, breaches, of_choice
from cpsat_tt.problem.plan import Booking, Plan
from cpsat_tt.problem.problem import Problem
from cpsat_tt.problem.requirements.common import requirement_of
from cpsat_tt.problem.sentences import broken_limit, broken_link, courses_of
from cpsat_tt.rules.bits import bits
from cpsat_tt.rules.shapes import ALWAYS, Choice, DayLimit, Label, Link, Rule
from cpsat_tt.validation.wording import listed, of_kind, plural, when

Violations = Iterator[Violation]
Courses = Sequence[int]


def _broken(
    problem: Problem,
    rule: str,
    lessons: Sequence[Booking],
    fault: str,
    room: int | None = None,
    asked: Requirement | None = None,
) -> Violation:
    """A violation by lessons, at the start of the latest. Its message is their courses, the fault, the time."""
    courses, time = courses_of(lessons), max(lesson.start for lesson in lessons)
    return Violation(
        rule,
        f"{listed(map(problem.title, courses))}: {fault} {problem.week.when(time)}",
        [problem.courses[course].id for course in courses],
        *problem.week.names(time),
        None if room is None else problem.room_names[room],
        lessons=_named(problem, lessons),
        requirement=asked or _asked_by(problem, courses[0], rule),
    )


def _of_course(
    problem: Problem, rule: str, course: int, fault: str, lessons: Sequence[Booking], day: str | None = None
) -> Violation:
    message, names = f"{problem.title(course)}: {fault}", [problem.courses[course].id]
    asked = _asked_by(problem, course, rule)
    return Violation(rule, message, names, day, lessons=_named(problem, lessons), requirement=asked)


def _named(problem: Problem, lessons: Sequence[Booking]) -> list[Lesson]:
    return [problem.lesson(lesson) for lesson in lessons]


def _asked_by(problem: Problem, course: int, rule: str, entry: int | None = None) -> Requirement | None:
    """What a course's syllabus demands under this name."""
    labels = (each.label for each in problem.syllabus_rules[course])
    return next((requirement_of(x, [course]) for x in labels if (x.rule, x.entry) == (rule, entry)), None)


def _breached(problem: Problem, rule: Rule, breach: Breach) -> Violation:
    week, label, shape = problem.week, rule.label, rule.shape
    courses = courses_of(breach.lessons) or list(shape.concerned)
    day = None if breach.day is None else week.calendar.days[breach.day]
    day, start = (day, None) if breach.time is None else week.names(breach.time)
    room = None if breach.room is None else problem.room_names[breach.room]
    asked = requirement_of(label, courses)
    if isinstance(shape, Link):
        message = broken_link(problem, shape, breach)
    elif isinstance(shape, DayLimit):
        who = rule.given.subject if rule.given else label.subject if label.kind else "A student"
        message = broken_limit(problem, label, shape, breach, who) + _semesters(problem, shape)
    else:
        place = f"on {day} at {start}{when(room, f' in {room}')}"
        if label.rule == "capacity" and breach.room is not None:
            place += f", which seats {problem.seats[breach.room]},"
        message = f"{problem.title(courses[0])} {place} breaks a rule: {asked.message}"
    names, lessons = [problem.courses[course].id for course in courses], _named(problem, breach.lessons)
    return Violation(label.rule, message, names, day, start, room, lessons=lessons, requirement=asked)


def _semesters(problem: Problem, limit: DayLimit) -> str:
    """Those that have all of a limit's courses. In one of them, more courses may mend a limit that needs lessons."""
    shared = set(problem.semesters).intersection(*(problem.courses[c].semesters for c in limit.concerned))
    between = " and " if limit.monotone else " or "
    return when(len(problem.semesters) > 1, f", in semester {between.join(map(str, sorted(shared)))}")


def one_room(problem: Problem, plan: Plan, courses: Courses) -> Violations:
    """Each channel of a lesson has one room (4, 6), unless it takes none."""
    for lesson in plan.of(courses):
        channels = problem.courses[lesson.course].channels
        if len(lesson.rooms) != len(channels):
            fault = f"{plural(len(lesson.rooms), 'room')} for {plural(len(channels), 'channel')}"
            yield _broken(problem, "one_room", [lesson], fault)
            continue
        for channel, room in zip(channels, lesson.rooms, strict=True):
            if (room == problem.nowhere) != channel.roomless and not channel.room_optional:
                fault = "a channel that takes no room has one" if channel.roomless else "a channel has no room"
                yield _broken(problem, "one_room", [lesson], fault, room)


def choices(problem: Problem, plan: Plan, courses: Courses) -> Violations:
    """No lesson has a time, a length or a room that is closed to it (7-11, 14). One of a kind is enough to say."""
    for lesson in plan.of(courses):
        rules, closures = problem.choices[lesson.course], problem.closures_in(lesson.course, lesson.weeks)
        if any(closures[room] & lesson.mask for room in lesson.rooms):
            closing = (x for x in problem.closure_rules if x[0].weeks & problem.weeks_of(lesson))
            rules = [*rules, *(Rule(*closure) for closure in closing if lesson.course in closure[0].courses)]
        found: dict[tuple[str, int | None], tuple[Rule, Breach]] = {}
        for rule in rules:
            if isinstance(rule.shape, Choice) and rule.shape.catches(lesson.mask, lesson.length, lesson.weeks):
                for breach in of_choice(rule.shape, lesson):
                    room = None if rule.shape.test == "is" else breach.room
                    found.setdefault((rule.label.rule, room), (rule, breach))
        yield from (_breached(problem, *each) for each in found.values())


def patterns(problem: Problem, plan: Plan, courses: Courses) -> Violations:
    """A course with patterns has the lessons of one of them, all in the same rooms. No other chooses its weeks."""
    for course in courses:
        lessons = plan.lessons[course]
        if course not in problem.timings:
            for lesson in (lesson for lesson in lessons if lesson.weeks != ALWAYS):
                yield _broken(problem, "pattern", [lesson], "the lesson has other weeks than its course")
        elif lessons and problem.timing_of(lessons) not in problem.timings[course]:
            yield _broken(problem, "pattern", lessons[:1], "none of its patterns has just its lessons, which begin")
        elif elsewhere := [lesson for lesson in lessons if lesson.rooms != lessons[0].rooms]:
            yield _broken(problem, "pattern", elsewhere[:1], "a pattern keeps its rooms, but they change")


def syllabi(problem: Problem, plan: Plan, courses: Courses) -> Violations:
    """A course's lessons are apart, end within the day, and are not too many (13, 15, 16)."""
    week = problem.week
    for course in (course for course in courses if course not in problem.timings):
        syllabus, lessons, earlier = problem.syllabi[course], plan.lessons[course], 0
        for lesson in lessons:
            if lesson.mask.bit_count() < lesson.length:
                yield _broken(problem, "lesson_length", [lesson], "the day ends during the lesson")
            if lesson.mask & earlier:
                yield _broken(problem, "lesson_length", [lesson], "two of its lessons overlap")
            elif lesson.mask & earlier << 1 and syllabus.apart:
                yield _broken(problem, "lesson_length", [lesson], "two of its lessons touch, with no gap,")
            earlier |= lesson.mask
        if syllabus.split and (spare := Counter(lesson.length for lesson in lessons) - Counter(syllabus.split)):
            for lesson in {x.length: x for x in lessons if x.length in spare and x.length in syllabus.split}.values():
                lengths = problem.size(*syllabus.split, between=" + ")
                fault = f"its lessons last {lengths}, but one too many lasts {problem.size(lesson.length)}"
                yield _broken(problem, "lesson_length", [lesson], fault)
        for day, times in zip(week.calendar.days, week.days, strict=True) if lessons else ():
            if syllabus.daily_hours and (hours := (earlier & times).bit_count()) > syllabus.daily_hours:
                yield _too_many(problem, lessons, day, problem.size(hours), problem.size(syllabus.daily_hours))
            if (
                syllabus.daily_lessons
                and (count := sum(bool(x.mask & times) for x in lessons)) > syllabus.daily_lessons
            ):
                yield _too_many(problem, lessons, day, plural(count, "lesson"), str(syllabus.daily_lessons))


def _too_many(problem: Problem, lessons: Sequence[Booking], day: str, found: str, most: str) -> Violation:
    that_day = [lesson for lesson in lessons if problem.week.names(lesson.start)[0] == day]
    fault = f"{found} on {day}, but at most {most} a day"
    return _of_course(problem, "daily_hours", lessons[0].course, fault, that_day, day)


def completeness(problem: Problem, plan: Plan, courses: Courses) -> Violations:
    """The lessons add up to exactly the weekly hours (12), and those that are pinned take place."""
    for course in courses:
        wanted, lessons = problem.syllabi[course].hours, plan.lessons[course]
        if course in problem.timings:
            if wanted and not lessons:
                yield _of_course(problem, "pattern", course, "it has no lessons, but must take one of its patterns", ())
        elif wanted is not None and wanted != (hours := sum(lesson.length for lesson in lessons)):
            fault = f"{problem.size(hours)} a week instead of {problem.size(wanted)}"
            yield _of_course(problem, "weekly_hours", course, fault, lessons)
        for pin in (pin for pin in problem.pins[course] if not any(map(pin.coincides, lessons))):
            fault = f"a pin asks for a lesson of {problem.size(pin.length)}, but there is none"
            asked = _asked_by(problem, course, "pinned", problem.pinned[course].index(pin))
            yield evolve(_broken(problem, "pinned", [pin], fault, asked=asked), lessons=_named(problem, lessons))


def resources(problem: Problem, plan: Plan, courses: Courses) -> Violations:
    """Courses that share a teacher, or are compulsory for the same students, never overlap (17)."""
    done = 0
    for course in courses:
        done |= 1 << course
        for rival in bits(problem.rivals[course] & ~done):
            if plan.masks[course] & plan.masks[rival]:
                bond = _bond(problem, course, rival)
                asked = requirement_of(bond, [course, rival])
                cause = f"{bond.who} must be at both" if bond.who else "a link keeps them apart"
                for one, other in combinations(plan.of([course, rival]), 2):
                    if one.course != other.course and one.mask & other.mask:
                        yield _broken(problem, bond.rule, [one, other], f"{cause}, but they overlap", asked=asked)


def _bond(problem: Problem, course: int, rival: int) -> Label:
    return next(label for courses, label in problem.resources if course in courses and rival in courses)


def room_clash(problem: Problem, plan: Plan, courses: Courses) -> Violations:
    """In any week a room holds one channel at a time (5). Each lesson too many is one violation."""
    times, asked = plan.times(courses), set(courses)
    taken, users = [0] * (problem.nowhere + 1), defaultdict[int, list[Booking]](list)
    for lesson in (lesson for lesson in plan if lesson.mask & times) if problem.room_sharers else ():
        for room in lesson.rooms:
            if taken[room] & lesson.mask and room != problem.nowhere:
                others = (x for x in users[room] if x.mask & lesson.mask and problem.share_a_week(x, lesson))
                if other := next((x for x in others if lesson.course in asked or x.course in asked), None):
                    name = problem.rooms[room].id
                    alone = Requirement(
                        "room_clash", name, f"{of_kind('room', name)} holds one lesson at a time", kind="room"
                    )
                    yield _broken(
                        problem, "room_clash", [other, lesson], f"{of_kind('room', name)} is used twice", room, alone
                    )
            taken[room] |= lesson.mask
            users[room].append(lesson)


def links_and_limits(problem: Problem, plan: Plan, courses: Courses, *, partial: bool) -> Violations:
    """What is broken at one moment is said once, for however many people or weeks it is."""
    found: dict[object, Violation] = {}
    for rule in dict.fromkeys(rule for course in courses for rule in problem.relating[course]):
        if isinstance(shape := rule.shape, Link | DayLimit) and (shape.monotone or not partial):
            for breach in breaches(problem, plan, shape):
                moment = isinstance(shape, DayLimit) and breach.time is not None
                key = rule.label.rule if moment else rule.label, shape.n, breach.day, breach.time, *breach.lessons
                if key not in found:
                    yield found.setdefault(key, _breached(problem, rule, breach))


def violations(problem: Problem, plan: Plan, courses: Courses | None = None, *, partial: bool = False) -> Violations:
    """What is broken, or only what these courses take part in.

    A `partial` plan may lack lessons, and is not held to what more lessons could mend. Enrolments are looked at
    only where all of a whole plan is.
    """
    is_whole, courses = courses is None and not partial, range(len(problem.courses)) if courses is None else courses
    for check in *([] if partial else [completeness]), resources, room_clash, one_room, choices, patterns, syllabi:
        yield from check(problem, plan, courses)
    yield from links_and_limits(problem, plan, courses, partial=partial)
    yield from enrolment_violations(problem, plan.sectioning) if is_whole else ()


def require_valid(problem: Problem, plan: Plan, *, partial: bool = False) -> None:
    """The last guard before anyone sees what the search found."""
    if broken := next(violations(problem, plan, partial=partial), None):
        raise RuntimeError(f"internal error, the search broke a rule: {broken.message}")
