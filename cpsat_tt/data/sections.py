"""Courses as sections of subjects, and their patterns."""

from collections.abc import Iterator

from cpsat_tt.data.instance import Calendar, Course, Pattern


def subject_of(course: Course) -> str:
    return course.id if course.subject is None else course.subject


def seats_of(course: Course) -> int:
    return sum(channel.students for channel in course.channels)


def patterns_of(course: Course, calendar: Calendar) -> Iterator[Pattern]:
    """Those that it names, looked up, and its own."""
    for pattern in course.patterns or ():
        yield from (calendar.patterns or {}).get(pattern, ()) if isinstance(pattern, str) else [pattern]


def is_taught(course: Course) -> bool:
    return bool(course.weekly_hours or course.patterns)
