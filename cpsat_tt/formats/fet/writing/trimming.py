"""What does no harm in an instance, but would make FET refuse the file."""

from attrs import evolve

from cpsat_tt.data.instance import Course, Instance, Limit
from cpsat_tt.formats.fet.writing.wanted import attendance, people_under, teachers_of
from cpsat_tt.validation.wording import listed

_NEED_LESSONS = ("min_days", "min_hours_every_day")
"""Here these do not hold for someone who has no lessons."""


def trimmed(instance: Instance) -> tuple[Instance, list[str]]:
    """An instance in FET's shape without that, and what it loses."""
    days, seats = len(instance.calendar.days), {room.id: room.capacity for room in instance.rooms}
    teachers = [evolve(x, max_days=days) if (x.max_days or 0) > days else x for x in instance.teachers or ()]
    limits = [evolve(x, n=min(x.n, days)) if x.rule == "max_days" else x for x in instance.limits]
    limits = [limit for x in limits for limit in (_for_the_busy(x, instance) if x.rule in _NEED_LESSONS else [x])]
    courses = [_with_possible_wishes(course, seats) for course in instance.courses]
    cramped = [x.id for x, given in zip(courses, instance.courses, strict=True) if x is not given]
    unhoused = [x.id for x in courses if x.channels[0].room_optional and not x.preferred_rooms]
    sentences = {
        "A wish for rooms that are all too small is left out, for activity {}.": cramped,
        "A room is optional for activity {}, so FET gives it none unless it is locked in one.": unhoused,
    }
    notes = [words.format(listed(some)) for words, some in sentences.items() if some]
    return evolve(instance, teachers=teachers, limits=limits, courses=courses), notes


def _with_possible_wishes(course: Course, seats: dict[str, int]) -> Course:
    heads = course.channels[0].students
    wishes = [wish for wish in course.preferred_rooms if any(seats[room] >= heads for room in wish.rooms)]
    return course if len(wishes) == len(course.preferred_rooms) else evolve(course, preferred_rooms=wishes)


def _for_the_busy(limit: Limit, instance: Instance) -> list[Limit]:
    staff, leaves = people_under(limit, instance)
    teaching = {name for course in instance.courses for name in teachers_of(course)}
    attending = {leaf for some in attendance(instance).values() for leaf in some}
    teachers, cohorts = [x for x in staff if x in teaching], [x for x in leaves if x in attending]
    if (teachers, cohorts) == (staff, leaves):
        return [limit]
    return [evolve(limit, teachers=teachers or None, cohorts=cohorts or None)] if teachers or cohorts else []
