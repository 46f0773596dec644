"""A timetable under the names that the tables have given since it was made."""

from collections.abc import Sequence

from attrs import evolve

from cpsat_tt.data.timetable import Enrolment, Lesson, MeetingException, Replacement, Timetable
from cpsat_tt.page.tables.draft import Rename


def renamed(timetable: Timetable, renames: Sequence[Rename]) -> Timetable:
    def name(kind: str, word: str) -> str:
        for rename in renames:
            word = rename.new if (rename.kind, rename.old) == (kind, word) else word
        return word

    def rooms(names: Sequence[str | None]) -> list[str | None]:
        return [room and name("room", room) for room in names]

    def lesson(old: Lesson) -> Lesson:
        course, day, start = name("course", old.course), name("day", old.day), name("slot", old.start)
        return evolve(old, course=course, day=day, start=start, rooms=rooms(old.rooms))

    def enrolment(old: Enrolment) -> Enrolment:
        return evolve(old, student=name("student", old.student), courses=[name("course", x) for x in old.courses])

    def replacement(old: Replacement) -> Replacement:
        return evolve(
            old,
            start=old.start and name("slot", old.start),
            rooms=old.rooms and rooms(old.rooms),
            teachers=old.teachers and [name("teacher", teacher) for teacher in old.teachers],
        )

    def exception(old: MeetingException) -> MeetingException:
        start = old.start and name("slot", old.start)
        return evolve(old, course=name("course", old.course), start=start, to=old.to and replacement(old.to))

    if not renames:
        return timetable
    return evolve(
        timetable,
        lessons=[*map(lesson, timetable)],
        enrolments=[*map(enrolment, timetable.enrolments)],
        exceptions=[*map(exception, timetable.exceptions)],
    )
