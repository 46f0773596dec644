"""A timetable's meetings, and whether they can all be held."""

from itertools import combinations

from attrs import evolve

import cpsat_tt as tt
from tests.oracle.dates import dates_of, numbered_dates
from tests.oracle.rules import room_is_valid
from tests.oracle.words import among, by_id, course_of, is_break, slots_of, students, weeks_taught


def held(instance, timetable):
    found = []
    for lesson in timetable:
        course, weeks = course_of(instance, lesson), weeks_taught(instance, lesson)
        for date in (x for s in course.semesters for x in dates_of(instance.calendar, s, lesson.day, weeks)):
            if (lesson.first_day or date) <= date <= (lesson.last_day or date):
                found.append(tt.HeldMeeting(course.id, date, lesson.start, lesson.length, lesson.rooms, staff(course)))
    changed = []
    for x in timetable.exceptions:
        if x.date is None:
            usual = tt.HeldMeeting(x.course, None, None, None, None, staff(course_of(instance, x)))
        else:
            found.remove(usual := next(y for y in found if (y.course, y.date, y.start) == (x.course, x.date, x.start)))
        if x.to is not None:
            keys = "date", "start", "length", "rooms", "teachers"
            changed.append(evolve(usual, **{key: getattr(x.to, key) for key in keys if getattr(x.to, key) is not None}))
    return found + changed


def staff(course):
    return [name for channel in course.channels for name in channel.teachers]


def attending(instance, meeting):
    return [who for who in students(instance) if meeting.course in who.compulsory]


def is_absent(instance, meeting, slot):
    def away(**who):
        return any(
            x.first_day <= meeting.date <= (x.last_day or x.first_day)
            and instance.calendar.slots[slot] in (x.slots or instance.calendar.slots)
            and all(getattr(x, key) == name for key, name in who.items())
            for x in instance.absences
        )

    def are_away(who):
        return away(cohort=who.cohort.name, group=None) or (
            who.group and away(cohort=who.cohort.name, group=who.group.id)
        )

    must, may = attending(instance, meeting), [x for x in students(instance) if meeting.course in x.cohort.elective]
    return (
        any(away(teacher=name) for name in meeting.teachers)
        or any(away(room=name) for name in meeting.rooms if name)
        or (any(map(are_away, must)) if must else bool(may) and all(map(are_away, may)))
    )


def can_be_held(instance, meeting):
    """By itself. Lunch is left to the tests of single cases."""
    course, calendar, slots = course_of(instance, meeting), instance.calendar, slots_of(instance, meeting)
    places = [(s, *numbered_dates(calendar, s).get(meeting.date, (None, None))) for s in course.semesters]
    semester, week, day = next((place for place in places if place[2]), (None, None, None))
    if day is None or slots[-1] >= len(calendar.slots) or len(meeting.rooms) != len(course.channels):
        return False
    rooms = [name for name in meeting.rooms if name]
    owners = [course, *attending(instance, meeting), *map(by_id(instance.rooms).get, rooms)]
    owners += (teacher for teacher in instance.teachers or () if teacher.id in meeting.teachers)
    away = [entry for owner in owners for entry in owner.unavailable]
    return (
        len(set(rooms)) == len(rooms)
        and all(room_is_valid(instance, course, *pair) for pair in zip(course.channels, meeting.rooms, strict=True))
        and not any(is_break(instance, day, slot) or is_absent(instance, meeting, slot) for slot in slots)
        and not any(among(instance, away, (day, slot), [(semester, week)]) for slot in slots)
    )


def clash(instance, one, other):
    if one.date != other.date or not set(slots_of(instance, one)) & set(slots_of(instance, other)):
        return False
    shared = set(one.teachers) & set(other.teachers) or set(one.rooms) & set(other.rooms) - {None}
    return (
        bool(shared)
        or one.course == other.course
        or any(other.course in x.compulsory for x in attending(instance, one))
    )


def all_can_be_held(instance, meetings):
    return all(can_be_held(instance, x) for x in meetings) and not any(
        clash(instance, *pair) for pair in combinations(meetings, 2)
    )
