"""What makes an instance well formed, beyond the types and names of its fields."""

import hashlib
from collections.abc import Mapping, Sequence
from datetime import date
from zoneinfo import ZoneInfo, available_timezones

import orjson

from cpsat_tt.problem.errors import invalid
from cpsat_tt.problem.instance import Calendar, Channel, Cohort, Course, DailyLoad, Instance, Pin, TermDates, Travel
from cpsat_tt.problem.objectives import OBJECTIVES
from cpsat_tt.problem.structure import Check, Faults, repeats, sound, sound_items, structure, unstructure
from cpsat_tt.problem.timetable import Timetable
from cpsat_tt.problem.wording import plural, quote, unknown

MOST_PLACEMENTS = 5_000_000


def congestion_covers_the_week(
    days: Sequence[str], slots: Sequence[str], congestion: Mapping[str, Sequence[float]] | None
) -> Faults:
    if congestion is None:
        return
    for _, day in sound_items(days):
        if day not in congestion:
            yield ("congestion",), f"has no entry for {day}; if given, it must cover every day"
    for day, levels in congestion.items():
        if len(levels) != len(slots) + 1:
            yield (
                ("congestion", day),
                f"has {plural(len(levels), 'number')} but needs {len(slots) + 1}: "
                "one for each slot, and one for leaving after the last",
            )


def journeys_are_distinct(travel: Sequence[Travel]) -> Faults:
    for index, _ in repeats((index, frozenset(way.between)) for index, way in sound_items(travel, "between")):
        yield ("travel", index), "the travel time between these sites is given twice"


def timezone_exists(timezone: str | None) -> Faults:
    try:
        if timezone is not None:
            ZoneInfo(timezone)
    except (KeyError, ValueError, OSError):
        yield ("timezone",), unknown("time zone", str(timezone), sorted(available_timezones()))


def terms_are_distinct(terms: Sequence[TermDates]) -> Faults:
    for index, _ in repeats((index, term.semester) for index, term in sound_items(terms, "semester")):
        yield ("terms", index, "semester"), f"semester {terms[index].semester} has its dates twice"


def term_dates_are_ordered(first_day: date, last_day: date) -> Faults:
    if first_day > last_day:
        yield ("last_day",), f"the last day ({last_day}) is before the first ({first_day})"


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
    if min_lesson > max_lesson:
        yield ("min_lesson",), f"min_lesson ({min_lesson}) is above max_lesson ({max_lesson})"


def load_limits_are_ordered(min: int, max: int) -> Faults:
    if min > max:
        yield ("min",), f"min ({min}) is above max ({max})"


def channels_have_their_own_teachers(channels: Sequence[Channel]) -> Faults:
    first: dict[str, int] = {}
    for index, channel in sound_items(channels, "teachers"):
        for position, teacher in sound_items(channel.teachers):
            if first.setdefault(teacher, index) != index:
                yield (
                    ("channels", index, "teachers", position),
                    f"{quote(teacher)} also teaches another channel of this course, and would be in two rooms at once",
                )


def electives_are_not_compulsory(compulsory: Sequence[str], elective: Sequence[str]) -> Faults:
    required = set(compulsory)
    for index, course in sound_items(elective):
        if course in required:
            yield ("elective", index), f"{quote(course)} is also compulsory for this cohort"


def cohorts_are_distinct(cohorts: Sequence[Cohort]) -> Faults:
    named = sound_items(cohorts, "curriculum", "year")
    for index, first in repeats((index, (cohort.curriculum, cohort.year)) for index, cohort in named):
        yield ("cohorts", index), f"duplicate cohort {cohorts[index].name}: it is already defined at cohorts[{first}]"


def head_counts_cover_the_semesters(courses: Sequence[Course], cohorts: Sequence[Cohort]) -> Faults:
    last = {
        course.id: max((semester for _, semester in sound_items(course.semesters)), default=0)
        for _, course in sound_items(courses, "id", "semesters")
    }
    for index, cohort in sound_items(cohorts, "students", "compulsory", "elective"):
        needed = max((last.get(course, 0) for course in (*cohort.compulsory, *cohort.elective)), default=0)
        if not isinstance(cohort.students, int) and 0 < len(cohort.students) < needed:
            yield (
                ("cohorts", index, "students"),
                f"has no head count for semester {needed}, in which it has courses",
            )


def one_default_goal(objectives: Sequence[str] | None, weights: Mapping[str, float] | None) -> Faults:
    if objectives is not None and weights is not None:
        yield ("weights",), "give either an order of objectives or weights, not both"
    if weights is not None and not any(weights.values()):
        yield ("weights",), "at least one weight must be above 0"


def size_is_within_reach(calendar: Calendar, courses: Sequence[Course]) -> Faults:
    if not sound(calendar.days, calendar.slots):
        return
    slots = len(calendar.slots)
    size = sum(
        len(calendar.days) * slots * max(1, min(course.max_lesson, slots) - course.min_lesson + 1)
        for _, course in sound_items(courses, "min_lesson", "max_lesson")
    )
    if size > MOST_PLACEMENTS:
        yield (
            ("courses",),
            f"days x slots x lesson lengths, over all courses, is {size:,}; the limit is {MOST_PLACEMENTS:,}",
        )


CHECKS: dict[type, list[Check]] = {
    Calendar: [congestion_covers_the_week, journeys_are_distinct, timezone_exists, terms_are_distinct],
    TermDates: [term_dates_are_ordered],
    Course: [
        lesson_lengths_are_ordered,
        channels_have_their_own_teachers,
        pins_are_distinct,
        pins_have_a_room_for_each_channel,
    ],
    DailyLoad: [load_limits_are_ordered],
    Cohort: [electives_are_not_compulsory],
    Instance: [cohorts_are_distinct, head_counts_cover_the_semesters, one_default_goal, size_is_within_reach],
}


def instance_from(data: object) -> Instance:
    """The instance that plain data describes. Raises `InvalidInput`."""
    open_staff = not isinstance(data, dict) or data.get("teachers") is None
    known = {"objective": list(OBJECTIVES)} | ({"teacher": None} if open_staff else {})
    return structure(Instance, data, known=known, checks=CHECKS)


def timetable_from(data: object, instance: Instance | None) -> Timetable:
    """The timetable that plain data describes; with an instance, its names must be that one's."""
    known = dict.fromkeys(["day", "slot", "room", "course"])
    if instance is not None:
        known = {
            "day": dict.fromkeys(instance.calendar.days),
            "slot": dict.fromkeys(instance.calendar.slots),
            "room": dict.fromkeys(room.id for room in instance.rooms),
            "course": dict.fromkeys(course.id for course in instance.courses),
        }
    return structure(Timetable, data, known=known)


def validated(instance: Instance) -> Instance:
    """Hold an instance that was built in code to the same rules as one that was read."""
    if not isinstance(instance, Instance):
        raise invalid("instance", f"expected an Instance, such as read() returns, found {quote(instance)}")
    return instance_from(unstructure(instance))


def fingerprint(instance: Instance) -> str:
    """Equal for equal instances, whichever file or format they came from."""
    return hashlib.sha256(orjson.dumps(unstructure(instance), option=orjson.OPT_SORT_KEYS)).hexdigest()[:16]


def validated_timetable(timetable: Timetable, instance: Instance | None) -> Timetable:
    if not isinstance(timetable, Timetable):
        raise invalid("timetable", f"expected a Timetable, found {quote(timetable)}")
    return timetable_from(unstructure(timetable), instance)
