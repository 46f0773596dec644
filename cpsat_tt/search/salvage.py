"""What can be kept of a previous timetable, as the start of a search."""

from cpsat_tt.checker.rules import violations
from cpsat_tt.problem.domains import Domains
from cpsat_tt.problem.plan import Booking, Plan
from cpsat_tt.rules.shapes import ALWAYS
from cpsat_tt.search.rooming import give_rooms


def salvage(domains: Domains) -> Plan:
    """A partial plan that breaks no rule: all of a valid timetable, and most of a nearly valid one."""
    problem = domains.problem
    plan = problem.empty.adding(
        lesson
        for course, lessons in enumerate(problem.former.lessons)
        for lesson in _possible(domains, course, lessons)
    )
    plan = give_rooms(domains, plan)
    plan = problem.empty.adding(lesson for lesson in plan if lesson.rooms)
    while broken := list(violations(problem, plan, partial=True)):
        plan = plan.replacing({problem.course_index[violation.courses[-1]]: () for violation in broken})
    return plan


def _possible(domains: Domains, course: int, lessons: tuple[Booking, ...]) -> list[Booking]:
    """The lessons that are legal by themselves and within the course's hours. Unusable rooms are taken away."""
    if course in domains.problem.timings:
        has_rooms = all(lesson.rooms == lessons[0].rooms and domains.may_use(lesson) for lesson in lessons)
        is_open = domains.problem.timing_of(lessons) in domains.timings(course)
        return [lesson if has_rooms else lesson._replace(rooms=()) for lesson in lessons if is_open]
    kept: list[Booking] = []
    lessons = tuple(lesson._replace(weeks=ALWAYS) for lesson in lessons)
    hours = domains.unpinned_hours(course)
    for lesson in lessons:
        needed = 0 if domains.is_pinned(lesson) else lesson.length
        if needed <= hours and domains.starts(course).get(lesson.length, 0) >> lesson.start & 1:
            hours -= needed
            kept.append(lesson)
    kept = list({lesson.start: lesson for lesson in kept}.values())
    return [lesson if domains.may_use(lesson) else lesson._replace(rooms=()) for lesson in kept]
