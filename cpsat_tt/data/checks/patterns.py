"""The checks on meeting patterns."""

from collections.abc import Iterator, Sequence

from cpsat_tt.data.checks.calendar import has_sound_dates
from cpsat_tt.data.clock import week_mask
from cpsat_tt.data.dates import week_count
from cpsat_tt.data.instance import Calendar, Course, Instance, Pattern, Pin
from cpsat_tt.validation.structure import Checks, Faults, Path, sound, sound_items, wholly_sound
from cpsat_tt.validation.wording import plural, quote

MOST_TIMINGS = 2_000_000
"""Patterns times their starts, over all courses."""


def patterns_replace_lengths(patterns: object, lessons: object, lengths: object, max_daily: object) -> Faults:
    for key, value in ("lessons", lessons), ("lengths", lengths), ("max_daily", max_daily):
        if patterns is not None and value is not None:
            yield (key,), f"a course with patterns takes its lessons from them, so it cannot have {key}"


def only_patterns_choose_weeks(patterns: object, pinned: Sequence[Pin]) -> Faults:
    for index, pin in sound_items(pinned, "weeks"):
        if pin.weeks is not None and patterns is None:
            yield ("pinned", index, "weeks"), "only a course with patterns can have a pin with weeks"


def _stated(calendar: Calendar, courses: Sequence[Course]) -> Iterator[tuple[Path, Pattern]]:
    for name, patterns in (calendar.patterns or {}).items():
        yield from ((("calendar", "patterns", name, at), pattern) for at, pattern in sound_items(patterns))
    for index, course in sound_items(courses, "patterns"):
        own = sound_items(course.patterns or ())
        yield from ((("courses", index, "patterns", at), x) for at, x in own if isinstance(x, Pattern))


def patterns_end_within_the_day(calendar: Calendar, courses: Sequence[Course]) -> Faults:
    if not sound(calendar.slots, calendar.patterns):
        return
    left = {slot: len(calendar.slots) - index for index, slot in sound_items(calendar.slots)}
    for path, pattern in _stated(calendar, courses):
        for index, start in sound_items(pattern.starts if sound(pattern.starts, pattern.length) else ()):
            if pattern.length > left.get(start, pattern.length):
                cause = f"from {start} the day has {plural(left[start], 'slot')} left"
                yield (*path, "starts", index), f"{cause}, but a lesson takes {pattern.length}"


def _misfits(calendar: Calendar, course: Course, pattern: Pattern) -> Iterator[str]:
    if course.weekly_hours not in (0, total := len(pattern.days) * pattern.length):
        yield f"takes {plural(total, 'slot')} a week, but weekly_hours is {course.weekly_hours}; leave that out"
    if not course.min_lesson <= pattern.length <= (course.max_lesson or pattern.length):
        yield f"has lessons of {plural(pattern.length, 'slot')}, outside min_lesson to max_lesson; leave those out"
    for semester in course.semesters:
        count = week_count(calendar, semester)
        if isinstance(pattern.weeks, tuple) and (late := max(pattern.weeks, default=0)) > count > 0:
            yield f"has week {late}, but semester {semester} has {plural(count, 'week')}"
        elif pattern.weeks and count > 0 and not week_mask(pattern.weeks, count) & week_mask(course.weeks):
            yield f"has no week in which the course is taught in semester {semester}"


def patterns_fit_their_courses(calendar: Calendar, courses: Sequence[Course]) -> Faults:
    some = [(index, course) for index, course in sound_items(courses, "patterns") if course.patterns]
    if not some or not has_sound_dates(calendar) or not wholly_sound(calendar.patterns):
        return
    timings, named = 0, {name: x for name, x in (calendar.patterns or {}).items() if wholly_sound(x)}
    for index, course in some:
        stated = course.weekly_hours, course.min_lesson, course.max_lesson, course.semesters, course.weeks
        if not wholly_sound(stated):
            continue
        for at, entry in sound_items(course.patterns or ()):
            patterns = named.get(entry, ()) if isinstance(entry, str) else [entry] if wholly_sound(entry) else ()
            timings += sum(len(pattern.starts) for pattern in patterns)
            if cause := next((cause for pattern in patterns for cause in _misfits(calendar, course, pattern)), None):
                name = quote(entry) if isinstance(entry, str) else "it"
                yield ("courses", index, "patterns", at), f"{name} {cause}"
    if timings > MOST_TIMINGS:
        yield ("courses",), f"their patterns have {timings:,} starts in all; the limit is {MOST_TIMINGS:,}"


CHECKS: Checks = {
    Course: (patterns_replace_lengths, only_patterns_choose_weeks),
    Instance: (patterns_end_within_the_day, patterns_fit_their_courses),
}
