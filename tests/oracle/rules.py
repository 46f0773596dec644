"""Which timetables are valid."""

from collections import Counter
from itertools import combinations, product

import cpsat_tt as tt
from tests.oracle.dates import dates_of, term_of
from tests.oracle.limits import limit_breaches
from tests.oracle.links import link_breaches
from tests.oracle.patterns import meetings, patterns_taken
from tests.oracle.sections import enrolments_are_valid, sectionings
from tests.oracle.words import (
    among,
    by_id,
    cells,
    enrolments_of,
    in_conflict,
    is_break,
    patterns_of,
    pause_after,
    share_a_week,
    slots_of,
    staff,
    students,
    teachers_of,
    visits,
    week_numbers,
    weeks,
    weeks_in_the_year,
    weeks_taught,
    with_electives,
)


def time_is_valid(instance, course, lesson):
    calendar, slots = instance.calendar, slots_of(instance, lesson)
    if slots[-1] >= len(calendar.slots):
        return False
    if not (course.patterns or course.min_lesson <= lesson.length <= course.max_lesson):
        return False
    if course.lengths is not None and lesson.length not in course.lengths:
        return False
    if course.starts is not None and not among(instance, course.starts, (lesson.day, slots[0])):
        return False
    if lesson.day in calendar.reserve_days and not course.reserve_days_allowed:
        return False
    if any(is_break(instance, lesson.day, slot) for slot in slots):
        return False
    if all(term_of(calendar, semester) for semester in course.semesters):
        taught = weeks_taught(instance, lesson)
        if not any(dates_of(calendar, semester, lesson.day, taught) for semester in course.semesters):
            return False
    longest = calendar.longest_pause
    if longest is not None and any(pause_after(calendar, slot) > longest for slot in slots[:-1]):
        return False
    names = [calendar.lunch] if isinstance(calendar.lunch, str) else calendar.lunch or ()
    lunch = {calendar.slots.index(name) for name in names}
    return not lunch & set(slots) or (course.lunch_allowed and (min(lunch) - 1 in slots) != (max(lunch) + 1 in slots))


def room_is_valid(instance, course, channel, name):
    if name is None or channel.roomless:
        return name is None and (channel.roomless or channel.room_optional)
    room, needs = by_id(instance.rooms)[name], {*course.needs, *channel.needs}
    lists = [names for names in (course.rooms, channel.rooms) if names is not None]
    asked_for = any(name in names for names in (*lists, *(wish.rooms for wish in course.preferred_rooms)))
    return (
        (channel.students <= room.capacity or "capacity" in instance.soft_rules)
        and (name not in course.unsuitable_rooms or "unsuitable_room" in instance.soft_rules)
        and all(name in names for names in lists)
        and needs <= set(room.features)
        and (not room.reserved or asked_for or bool(needs & set(room.features)))
    )


def lesson_is_valid(instance, course, lesson):
    taken = [name for name in lesson.rooms if name is not None]
    if len(lesson.rooms) != len(course.channels) or len(taken) != len(set(taken)):
        return False
    if not all(room_is_valid(instance, course, *pair) for pair in zip(course.channels, lesson.rooms, strict=True)):
        return False
    if not time_is_valid(instance, course, lesson):
        return False
    involved = [
        course,
        *(room for room in instance.rooms if room.id in taken),
        *(teacher for teacher in instance.teachers or () if teacher.id in teachers_of(course)),
        *(who for who in students(instance) if course.id in who.compulsory),
    ]
    away = [entry for who in involved for entry in who.unavailable]
    taught = weeks_in_the_year(instance, lesson) if any(x.semesters or x.weeks for x in away) else ()
    return not any(among(instance, away, cell, taught) for cell in cells(instance, lesson))


def keeps(instance, course, pin, lesson):
    same_time = (pin.day, pin.start, pin.length) == (lesson.day, lesson.start, lesson.length)
    same_weeks = pin.weeks is None or week_numbers(instance, course, pin.weeks) == weeks_taught(instance, lesson)
    return same_time and same_weeks and pin.rooms in (None, lesson.rooms)


def split_is_valid(instance, course, lessons):
    if not all(any(keeps(instance, course, pin, lesson) for lesson in lessons) for pin in course.pinned):
        return False
    if course.patterns:
        return bool(patterns_taken(instance, course, lessons))
    times = [cell for lesson in lessons for cell in cells(instance, lesson)]
    ends = {(lesson.day, slots_of(instance, lesson)[-1] + 1) for lesson in lessons}
    if course.lessons is not None and course.max_daily is None:
        spread = len({lesson.day for lesson in lessons}) == len(lessons)
    else:
        spread = max(Counter(day for day, _ in times).values(), default=0) <= (course.max_daily or course.max_lesson)
    return (
        spread
        and all(x.weeks is None or weeks_taught(instance, x) == week_numbers(instance, course) for x in lessons)
        and len(times) == len(set(times)) == course.weekly_hours
        and (course.lessons is None or sorted(course.lessons) == sorted(lesson.length for lesson in lessons))
        and (course.adjacent_allowed or not any(cells(instance, lesson)[0] in ends for lesson in lessons))
    )


def course_is_valid(instance, course, lessons):
    return all(lesson_is_valid(instance, course, x) for x in lessons) and split_is_valid(instance, course, lessons)


def fit_together(instance, lessons):
    courses = by_id(instance.courses)
    for one, other in combinations(lessons, 2):
        a, b = courses[one.course], courses[other.course]
        meet = one.day == other.day and set(cells(instance, one)) & set(cells(instance, other))
        clash = meet and (set(one.rooms) & set(other.rooms) - {None} or in_conflict(instance, a, b))
        if clash and share_a_week(instance, one, other):
            return False
    return True


def people_can_attend(instance, lessons):
    travel = {frozenset(way.between): way.slots for way in instance.calendar.travel}
    people = [(who, who.max_daily, who.max_days) for who in staff(instance)]
    people += [(who, who.cohort.max_daily, None) for who in students(instance)]
    people = [(who, *caps) for who, *caps in people if travel or caps != [None, None]]
    for (who, max_daily, max_days), week in product(people, weeks(instance, lessons) if people else ()):
        days = [own for own in visits(instance, who, week).values() if own]
        if max_days is not None and len(days) > max_days:
            return False
        for own in [*days, *visits(instance, with_electives(who), week).values()]:
            taught = {slot for visit in own for slot in visit.slots}
            if max_daily is not None and len(taught) > max_daily:
                return False
            for early, late in product(own, own):
                pause = range(early.slots[-1] + 1, late.slots[0])
                needed = max(travel.get(frozenset(way), 0) for way in product(early.sites, late.sites))
                if early.slots[-1] < late.slots[0] and taught.isdisjoint(pause) and len(pause) < needed:
                    return False
    return True


def whole_is_valid(instance, lessons):
    """The rules that only a whole timetable can be held to."""
    return (
        not any(link_breaches(instance, link, lessons) for link in instance.links if link.weight is None)
        and not any(limit_breaches(instance, limit, lessons) for limit in instance.limits if limit.weight is None)
        and people_can_attend(instance, lessons)
    )


def is_valid(instance, timetable):
    """A list of lessons is a timetable with no enrolments."""
    return lessons_are_valid(instance, list(timetable)) and enrolments_are_valid(instance, enrolments_of(timetable))


def lessons_are_valid(instance, lessons):
    alone = (course_is_valid(instance, c, [x for x in lessons if x.course == c.id]) for c in instance.courses)
    return all(alone) and fit_together(instance, lessons) and whole_is_valid(instance, lessons)


def ways_to_teach(instance, course):
    """Every set of lessons that is valid for the course alone."""
    rooms = list(product([None, *(room.id for room in instance.rooms)], repeat=len(course.channels)))
    if patterns := patterns_of(instance, course):
        ways = (meetings(course, x, *rest) for x in patterns for rest in product(x.starts, rooms))
        return [way for way in dict.fromkeys(ways) if course_is_valid(instance, course, way)]
    lengths = range(course.min_lesson, course.max_lesson + 1)
    choices = product(instance.calendar.days, instance.calendar.slots, lengths, rooms)
    single = [lesson for rest in choices if lesson_is_valid(instance, course, lesson := tt.Lesson(course.id, *rest))]
    return [
        way
        for count in range(course.weekly_hours // course.min_lesson + 1)
        for way in combinations(single, count)
        if sum(lesson.length for lesson in way) == course.weekly_hours and split_is_valid(instance, course, way)
    ]


def timetables(instance):
    """Every valid timetable, with every valid way to fill its sections."""
    found = [()]
    for course in instance.courses:
        ways = ways_to_teach(instance, course)
        found = [before + way for before in found for way in ways if fit_together(instance, before + way)]
    valid = [lessons for lessons in found if whole_is_valid(instance, lessons)]
    return [tt.Timetable(lessons, enrolments=rows) for rows in sectionings(instance) for lessons in valid]
