"""What the statement's words mean: times, weeks, and who attends what."""

import re
from collections import defaultdict
from datetime import timedelta
from fractions import Fraction
from functools import cache
from itertools import pairwise
from statistics import multimode
from typing import NamedTuple

import cpsat_tt as tt
from tests.oracle.dates import numbered_dates


def by_id(items):
    return {item.id: item for item in items or ()}


def enrolments_of(timetable):
    return getattr(timetable, "enrolments", ())


def exact(number):
    return Fraction(str(number))


def slots_of(instance, lesson):
    start = instance.calendar.slots.index(lesson.start)
    return range(start, start + lesson.length)


def cells(instance, lesson):
    return [(lesson.day, slot) for slot in slots_of(instance, lesson)]


def among(instance, entries, cell, weeks=()):
    """The entries that cover a cell in any of these weeks, each of which is a semester and a number."""
    day, slot = cell[0], instance.calendar.slots[cell[1]]
    return [
        entry
        for entry in entries
        if (entry.days is None or day in entry.days)
        and (entry.slots is None or slot in entry.slots)
        and (entry.semesters is entry.weeks is None or any(holds_in(entry, *week) for week in weeks))
    ]


def holds_in(entry, semester, week):
    return (entry.semesters is None or semester in entry.semesters) and has_week(entry.weeks, week)


def is_break(instance, day, slot):
    return bool(among(instance, instance.calendar.breaks, (day, slot)))


def minutes(time):
    return int(time[:-3]) * 60 + int(time[-2:])


def pause_after(calendar, slot):
    """In minutes. Slots that are not named by the clock have none."""
    if not all(re.fullmatch(r"\d\d?:\d\d", name) for name in calendar.slots):
        return 0
    if calendar.ends:
        return minutes(calendar.slots[slot + 1]) - minutes(calendar.ends[slot])
    steps = [minutes(then) - minutes(now) for now, then in pairwise(calendar.slots)]
    return steps[slot] - min(multimode(steps))


@cache
def weeks_of_term(term):
    later = (term.first_day + timedelta(days) for days in range(1, (term.last_day - term.first_day).days + 1))
    return range(1, 2 + sum(day.isoweekday() == 1 for day in later))


def weeks_of(calendar, semester):
    if dates := numbered_dates(calendar, semester):
        return range(1, 1 + next(reversed(dates.values()))[0])
    for term in calendar.terms:
        if term.semester == semester:
            return weeks_of_term(term)
    return range(1, calendar.weeks + 1)


def has_week(weeks, week):
    return weeks in (None, "odd" if week % 2 else "even") or (isinstance(weeks, tuple | list) and week in weeks)


@cache
def first_weeks(last, weeks):
    return frozenset(n for n in range(1, last + 1) if has_week(weeks, n))


def week_numbers(instance, course, weeks=None):
    """Those of the course, or those of them that are among `weeks`."""
    last = max(weeks_of(instance.calendar, semester)[-1] for semester in course.semesters)
    return first_weeks(last, course.weeks) & first_weeks(last, weeks)


def patterns_of(instance, course):
    lists = (instance.calendar.patterns[x] if isinstance(x, str) else [x] for x in course.patterns or ())
    return [pattern for patterns in lists for pattern in patterns]


def is_taught(course):
    return bool(course.weekly_hours or course.patterns)


def week_choices(instance, course):
    stated = {pattern.weeks for pattern in patterns_of(instance, course)} if course.patterns else [None]
    return {week_numbers(instance, course, weeks) for weeks in stated}


def course_of(instance, lesson):
    return next(course for course in instance.courses if course.id == lesson.course)


def weeks_taught(instance, lesson):
    """A lesson need not give its weeks if its course has no choice of them."""
    course = course_of(instance, lesson)
    if lesson.weeks is None and len(choices := week_choices(instance, course)) == 1:
        return choices.pop()
    return week_numbers(instance, course, lesson.weeks)


def weeks_in_the_year(instance, lesson):
    numbers, semesters = weeks_taught(instance, lesson), course_of(instance, lesson).semesters
    return {(semester, n) for semester in semesters for n in weeks_of(instance.calendar, semester) if n in numbers}


def share_a_week(instance, one, other):
    return bool(weeks_in_the_year(instance, one) & weeks_in_the_year(instance, other))


def too_close(instance, one, other):
    """Whether nobody could be at both lessons, whichever channels they are in."""
    ways = [{site_of(instance, a), site_of(instance, b)} for a in one.rooms for b in other.rooms]
    needed = max((way.slots for way in instance.calendar.travel if set(way.between) in ways), default=0)
    near = any(abs(a - b) <= needed for a in slots_of(instance, one) for b in slots_of(instance, other))
    return one.day == other.day and near and share_a_week(instance, one, other)


class Week(NamedTuple):
    semester: int
    number: int
    courses: list
    """Those that are taught in it, or could have chosen to be."""
    lessons: list
    share: Fraction
    """Of the semester's weeks, those that are just like it."""


def weeks(instance, lessons):
    groups = (group for cohort in instance.cohorts for group in cohort.groups)
    owners = *instance.courses, *instance.rooms, *instance.cohorts, *groups, *(instance.teachers or ())
    stated = {x.weeks for owner in owners for x in (*owner.unavailable, *getattr(owner, "avoid", ()))} - {None}
    choices = {course.id: week_choices(instance, course) for course in instance.courses}
    taught = [(lesson, weeks_taught(instance, lesson)) for lesson in lessons]
    sets = set().union(*choices.values())
    for semester in sorted({semester for course in instance.courses for semester in course.semesters}):
        numbers, alike = weeks_of(instance.calendar, semester), defaultdict(list)
        for n in numbers:
            alike[*(n in some for some in sets), *(has_week(some, n) for some in stated)].append(n)
        for n, *others in alike.values():
            offered = (course for course in instance.courses if semester in course.semesters)
            courses = by_id(course for course in offered if any(n in some for some in choices[course.id]))
            own = [lesson for lesson, some in taught if lesson.course in courses and n in some]
            yield Week(semester, n, list(courses.values()), own, Fraction(1 + len(others), len(numbers)))


def teachers_of(course):
    return {teacher for channel in course.channels for teacher in channel.teachers}


def staff(instance):
    listed = by_id(instance.teachers)
    names = {name for course in instance.courses for name in teachers_of(course)}
    return [listed.get(name) or tt.Teacher(name) for name in sorted(names)]


class Students(NamedTuple):
    """A group, or a cohort that has none."""

    cohort: tt.Cohort
    group: tt.Group | None
    compulsory: tuple
    unavailable: tuple


def students(instance):
    for cohort in instance.cohorts:
        if not cohort.groups:
            yield Students(cohort, None, cohort.compulsory, cohort.unavailable)
        for group in cohort.groups:
            compulsory = (*cohort.compulsory, *group.compulsory)
            yield Students(cohort, group, compulsory, (*cohort.unavailable, *group.unavailable))


def with_electives(who):
    """Someone who is at the electives too, if they count."""
    counts = isinstance(who, Students) and who.cohort and who.cohort.electives_count
    return who._replace(compulsory=(*who.compulsory, *who.cohort.elective)) if counts else who


def full_names(who):
    """The cohort's, and then the group's."""
    cohort, group = who.cohort, who.group
    if cohort.year is None:
        return [cohort.curriculum, *([group.id] if group else [])]
    name = f"{cohort.curriculum} year {cohort.year}"
    return [name, *([f"{name} group {group.id}"] if group else [])]


def in_conflict(instance, a, b):
    together = ({a.id, b.id} <= set(who.compulsory) for who in students(instance))
    return bool(teachers_of(a) & teachers_of(b)) or any(together)


class Visit(NamedTuple):
    """A lesson as someone attends it, with the sites of the channels that they must reach; None is no site."""

    course: tt.Course
    day: str
    slots: list
    sites: list
    rooms: list


def site_of(instance, room):
    return None if room is None else by_id(instance.rooms)[room].site


def attends(who, course):
    return course.id in who.compulsory if isinstance(who, Students) else who.id in teachers_of(course)


def visits(instance, who, week):
    """A teacher's lessons of one week, or the compulsory ones of some students, by day and in order."""
    courses = by_id(course for course in week.courses if attends(who, course))
    found = {day: [] for day in instance.calendar.days}
    for lesson in sorted((x for x in week.lessons if x.course in courses), key=lambda x: slots_of(instance, x)[0]):
        course = courses[lesson.course]
        rooms = [
            room
            for room, channel in zip(lesson.rooms, course.channels, strict=True)
            if isinstance(who, Students) or who.id in channel.teachers
        ]
        sites = [site_of(instance, room) for room in rooms]
        found[lesson.day].append(Visit(course, lesson.day, list(slots_of(instance, lesson)), sites, rooms))
    return found
