"""Courses that take one of their patterns."""

import cpsat_tt as tt
from tests.oracle.words import patterns_of, week_numbers, weeks_taught


def meetings(course, pattern, start, rooms):
    return tuple(tt.Lesson(course.id, day, start, pattern.length, rooms, weeks=pattern.weeks) for day in pattern.days)


def patterns_taken(instance, course, lessons):
    """Those that have just these lessons."""
    return [
        pattern
        for pattern in patterns_of(instance, course)
        if sorted(pattern.days) == sorted(lesson.day for lesson in lessons)
        and all((x.start, x.length, x.rooms) == (lessons[0].start, pattern.length, lessons[0].rooms) for x in lessons)
        and lessons[0].start in pattern.starts
        and all(weeks_taught(instance, x) == week_numbers(instance, course, pattern.weeks) for x in lessons)
    ]
