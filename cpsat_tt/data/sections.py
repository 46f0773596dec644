"""Courses as sections of subjects, and their patterns."""

from collections.abc import Iterator, Mapping, Sequence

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


def lineage(section: Course, by_id: Mapping[str, Course]) -> list[Course]:
    """The section, its parent, and so on. It ends where parents are unknown or go round in a circle."""
    found = {section.id: section}
    while section.parent is not None and section.parent in by_id and section.parent not in found:
        section = by_id[section.parent]
        found[section.id] = section
    return list(found.values())


def rule_each_other_out(some: Sequence[Course], others: Sequence[Course]) -> bool:
    """Of sections of one subject: whether these and those are of two tracks, or have two of one part."""
    return any(x.track != y.track or (x.part == y.part and x.id != y.id) for x in some for y in others)
