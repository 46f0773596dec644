"""The checks on courses and their channels."""

from collections.abc import Sequence

from cpsat_tt.data.checks.calendar import has_sound_dates, in_every_semester, times_are_in_every_semester
from cpsat_tt.data.dates import week_count
from cpsat_tt.data.instance import Calendar, Channel, Course, Instance, Pin, PreferredStarts, Times
from cpsat_tt.validation.structure import Checks, Faults, repeats, sound, sound_items
from cpsat_tt.validation.wording import listed, plural, quote

MOST_PLACEMENTS = 5_000_000


def pins_are_distinct(pinned: Sequence[Pin]) -> Faults:
    pins = sound_items(pinned, "day", "start", "length")
    for index, _ in repeats((index, (pin.day, pin.start, pin.length)) for index, pin in pins):
        yield ("pinned", index), f"the lesson on {pinned[index].day} at {pinned[index].start} is pinned twice"


def pins_have_a_room_for_each_channel(channels: Sequence[Channel], pinned: Sequence[Pin]) -> Faults:
    for index, pin in sound_items(pinned, "rooms"):
        if pin.rooms and len(pin.rooms) != len(channels):
            yield (
                ("pinned", index, "rooms"),
                f"has {plural(len(pin.rooms), 'room')} for {plural(len(channels), 'channel')}",
            )


def lesson_lengths_are_ordered(min_lesson: int, max_lesson: int) -> Faults:
    if min_lesson > max_lesson > 0:
        yield ("min_lesson",), f"min_lesson ({min_lesson}) is above max_lesson ({max_lesson})"


def channels_have_their_own_teachers(channels: Sequence[Channel]) -> Faults:
    first: dict[str, int] = {}
    for index, channel in sound_items(channels, "teachers"):
        for position, teacher in sound_items(channel.teachers):
            if first.setdefault(teacher, index) != index:
                yield (
                    ("channels", index, "teachers", position),
                    f"{quote(teacher)} also teaches another channel of this course, and would be in two rooms at once",
                )


def size_is_within_reach(calendar: Calendar, courses: Sequence[Course]) -> Faults:
    if not sound(calendar.days, calendar.slots):
        return
    slots = len(calendar.slots)
    size = sum(
        len(calendar.days) * slots * max(1, min(course.max_lesson, slots) - course.min_lesson + 1)
        for _, course in sound_items(courses, "min_lesson", "max_lesson")
        if course.patterns is None
    )
    if size > MOST_PLACEMENTS:
        yield (
            ("courses",),
            f"days x slots x lesson lengths, over all courses, is {size:,}; the limit is {MOST_PLACEMENTS:,}",
        )


def lessons_add_up(weekly_hours: int, lessons: Sequence[int] | None, patterns: object) -> Faults:
    if lessons and sound(*lessons) and sum(lessons) != weekly_hours and patterns is None:
        yield ("lessons",), f"they add up to {sum(lessons)}, but weekly_hours is {weekly_hours}"


def lengths_are_permitted(
    min_lesson: int, max_lesson: int, lessons: Sequence[int] | None, lengths: Sequence[int] | None
) -> Faults:
    for key, values in ("lessons", lessons), ("lengths", lengths):
        for index, length in sound_items(values or ()):
            if max_lesson and not min_lesson <= length <= max_lesson:
                yield (key, index), f"{length} is outside min_lesson to max_lesson, {min_lesson} to {max_lesson}"
            elif lengths and length not in lengths:
                yield (key, index), f"{length} is not one of the course's lengths"


def starts_are_in_every_semester(starts: Sequence[Times] | None) -> Faults:
    return in_every_semester("starts", starts)


def a_roomless_channel_asks_for_no_room(
    roomless: bool, needs: Sequence[str], rooms: Sequence[str] | None, room_optional: bool
) -> Faults:
    for key, value in ("needs", needs), ("rooms", rooms), ("room_optional", room_optional):
        if roomless and value:
            yield (key,), f"a roomless channel takes no room, so it cannot have {key}"


def weeks_are_in_the_term(calendar: Calendar, courses: Sequence[Course]) -> Faults:
    if not has_sound_dates(calendar):
        return
    for index, course in sound_items(courses, "weeks", "semesters"):
        for _, semester in sound_items(course.semesters if course.weeks else ()):
            count = week_count(calendar, semester)
            weeks = {"odd": [1], "even": [2]}[course.weeks] if isinstance(course.weeks, str) else course.weeks or ()
            if count > 0 and (late := [str(week) for _, week in sound_items(weeks) if week > count]):
                cause = f"semester {semester} has {plural(count, 'week')}, and so no week {listed(late)}"
                yield ("courses", index, "weeks"), cause


CHECKS: Checks = {
    Course: (
        lesson_lengths_are_ordered,
        channels_have_their_own_teachers,
        pins_are_distinct,
        pins_have_a_room_for_each_channel,
        lessons_add_up,
        lengths_are_permitted,
        starts_are_in_every_semester,
    ),
    Channel: (a_roomless_channel_asks_for_no_room,),
    PreferredStarts: (times_are_in_every_semester,),
    Instance: (
        size_is_within_reach,
        weeks_are_in_the_term,
    ),
}
