"""What an instance or a timetable has that FET has no place for, as sentences."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

import attrs

from cpsat_tt.data.instance import Calendar, Channel, Cohort, Course, Group, Instance, Room, Teacher
from cpsat_tt.data.timetable import Lesson, Timetable
from cpsat_tt.formats.fet.writing.shaping import title
from cpsat_tt.formats.fet.writing.wanted import is_weekly
from cpsat_tt.validation.wording import listed, when

_WRITTEN: dict[type, str] = {
    Instance: "name calendar rooms courses cohorts teachers links limits left_out long_names former_names original "
    "spelling",
    Calendar: "days slots breaks patterns",
    Room: "id capacity unavailable site avoid",
    Teacher: "id unavailable max_daily max_days avoid",
    Cohort: "curriculum year students compulsory max_daily avoid unavailable groups",
    Group: "id students compulsory unavailable",
    Course: "id name weekly_hours min_lesson max_lesson lessons lengths channels unavailable avoid starts pinned tags "
    "rooms needs unsuitable_rooms preferred_rooms preferred_starts",
    Channel: "name students teachers needs rooms roomless room_optional",
    Timetable: "lessons own_columns",
    Lesson: "course day start length rooms",
}
"""The fields that get into the file. Any other is listed, so a new one is never dropped in silence."""
_WORDS = {
    field: words
    for words, fields in {
        "the absences on dates": "absences",
        "the cancelled, moved and extra meetings": "exceptions",
        "the dates of the term, its holidays and swapped days": "terms holidays swaps count_weeks timezone",
        "the lessons as they were before a change in mid-term": "as_of first_day last_day",
        "the students and their sections": "students enrolments subject part track parent",
        "the meeting patterns": "patterns",
        "the weeks of teaching": "weeks",
        "the lengths of the slots and pauses": "slot_minutes ends longest_pause",
        "the objectives and their weights": "objectives weights soft_rules",
        "the language and words of the students' edition": "language words",
        "the columns of your own": "own_columns",
        "the lunch rule": "lunch lunch_allowed",
        "the reserve days": "reserve_days reserve_days_allowed",
        "the road traffic": "congestion",
        "the travel times": "travel",
        "the electives": "elective electives_count",
        "the daily load": "daily_load",
        "the rules for spreading lessons over the week": "max_daily min_days adjacent_allowed double_lectures",
        "the features and reservation, beyond which activities may use the room,": "features reserved",
    }.items()
    for field in fields.split()
}


def omissions(instance: Instance, timetable: Timetable, as_opened: Instance) -> Iterator[str]:
    whose: dict[str, dict[str, None]] = defaultdict(dict)
    for name, part, usual in _parts(instance, timetable, as_opened):
        for words in _unwritten(part, usual):
            whose[words].update({name: None} if name else {})
    for words, names in whose.items():
        yield f"The file will not have {words}{when(names, f' of {listed(names)}')}."


def _parts(instance: Instance, timetable: Timetable, as_opened: Instance) -> Iterator[tuple[str, object, object]]:
    """Each with its name, and its like in the file if that has other values than the defaults."""
    yield "", instance, as_opened
    yield "", instance.calendar, as_opened.calendar
    yield "", timetable, None
    named: Sequence[Room | Teacher] = [*instance.rooms, *(instance.teachers or ())]
    yield from ((each.id, each, None) for each in named)
    yield from ((cohort.name, part, None) for cohort in instance.cohorts for part in (cohort, *cohort.groups))
    titles = {course.id: title(course) for course in instance.courses}
    yield from ((titles[course.id], part, None) for course in instance.courses for part in (course, *course.channels))
    yield from ((titles.get(lesson.course, lesson.course), lesson, None) for lesson in timetable)


def _unwritten(part: object, usual: object) -> Iterator[str]:
    written = _WRITTEN[type(part)].split()
    for field in attrs.fields(type(part)):  # type: ignore[arg-type]
        value = getattr(part, field.name)
        if field.name in ("unavailable", "avoid") and not all(map(is_weekly, value)):
            yield "the closed or avoided times, in only some weeks or semesters,"
        elif field.name not in written and value not in (field.default, getattr(usual, field.name, field.default)):
            yield _WORDS.get(field.name, f"the {field.name.replace('_', ' ')}")
