"""What the statement's words mean: times, weeks, and who attends what."""

import re
from collections import Counter
from datetime import timedelta
from fractions import Fraction
from itertools import pairwise
from statistics import multimode
from typing import NamedTuple

import cpsat_tt as tt


def by_id(items):
    return {item.id: item for item in items or ()}


def exact(number):
    return Fraction(str(number))


def slots_of(instance, lesson):
    start = instance.calendar.slots.index(lesson.start)
    return range(start, start + lesson.length)


def cells(instance, lesson):
    return [(lesson.day, slot) for slot in slots_of(instance, lesson)]


def among(instance, entries, cell, semesters=()):
    """The entries that cover a cell in any of these semesters."""
    day, slot = cell[0], instance.calendar.slots[cell[1]]
    return [
        entry
        for entry in entries
        if (entry.days is None or day in entry.days)
        and (entry.slots is None or slot in entry.slots)
        and (entry.semesters is None or set(entry.semesters) & set(semesters))
    ]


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


def weeks_of(calendar, semester):
    for term in calendar.terms:
        if term.semester == semester:
            later = (term.first_day + timedelta(days) for days in range(1, (term.last_day - term.first_day).days + 1))
            return range(1, 2 + sum(day.isoweekday() == 1 for day in later))
    return range(1, calendar.weeks + 1)


def is_taught(course, semester, week):
    listed = course.weeks if isinstance(course.weeks, tuple | list) else ()
    return semester in course.semesters and (course.weeks in (None, "odd" if week % 2 else "even") or week in listed)


def share_a_week(instance, a, b):
    weeks = ((semester, week) for semester in a.semesters for week in weeks_of(instance.calendar, semester))
    return any(is_taught(a, *week) and is_taught(b, *week) for week in weeks)


class Week(NamedTuple):
    semester: int
    courses: list
    share: Fraction
    """Of the semester's weeks, those with just these courses."""


def weeks(instance):
    for semester in sorted({semester for course in instance.courses for semester in course.semesters}):
        numbers = weeks_of(instance.calendar, semester)
        alike = Counter(tuple(c.id for c in instance.courses if is_taught(c, semester, n)) for n in numbers)
        for names, count in alike.items():
            yield Week(semester, [c for c in instance.courses if c.id in names], Fraction(count, len(numbers)))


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


def visits(instance, who, week, lessons):
    """A teacher's lessons of one week, or the compulsory ones of some students, by day and in order."""
    courses = by_id(course for course in week.courses if attends(who, course))
    found = {day: [] for day in instance.calendar.days}
    for lesson in sorted((x for x in lessons if x.course in courses), key=lambda x: slots_of(instance, x)[0]):
        course = courses[lesson.course]
        rooms = [
            room
            for room, channel in zip(lesson.rooms, course.channels, strict=True)
            if isinstance(who, Students) or who.id in channel.teachers
        ]
        sites = [site_of(instance, room) for room in rooms]
        found[lesson.day].append(Visit(course, lesson.day, list(slots_of(instance, lesson)), sites, rooms))
    return found
