"""What a timetable can take along to other data, and the word of what it cannot."""

from collections import Counter
from collections.abc import Collection, Iterable, Sequence

from attrs import evolve

from cpsat_tt.data.dates import date_words
from cpsat_tt.data.timetable import Enrolment, Lesson, MeetingException, Timetable
from cpsat_tt.problem.facts import Facts
from cpsat_tt.problem.meetings import Meetings
from cpsat_tt.problem.previous import respelled
from cpsat_tt.validation.wording import listed, plural


def lack_of(problem: Facts, lesson: Lesson) -> str | None:
    calendar = problem.instance.calendar
    if lesson.course not in problem.course_index:
        return "there is no such course"
    if lesson.day not in calendar.days:
        return f"there is no day {lesson.day}"
    return None if lesson.start in calendar.slots else f"there is no slot {lesson.start}"


def lessons(given: Iterable[Lesson], problem: Facts) -> tuple[Timetable | None, list[str]]:
    """What still makes sense stays, so that a timetable can be repaired after its data has changed."""
    timetable = given if isinstance(given, Timetable) else Timetable([*given])
    kept, lost, unhoused = [], Counter[tuple[str, str]](), Counter[str]()
    for lesson in timetable:
        if lack := lack_of(problem, lesson):
            lost[lesson.course, lack] += 1
            continue
        if gone := rooms_gone(problem, lesson.rooms):
            unhoused.update(gone)
            lesson = evolve(lesson, rooms=[None if room in gone else room for room in lesson.rooms])
        kept.append(lesson)
    losses = [f"{course}: {plural(count, 'lesson')} dropped, as {lack}" for (course, lack), count in lost.items()]
    losses += [f"{room} is gone: {plural(count, 'lesson')} left without a room" for room, count in unhoused.items()]
    enrolments, unenrolled = _enrolments(timetable.enrolments, problem)
    exceptions, unchanged = _exceptions(evolve(timetable, lessons=kept), {course for course, _ in lost}, problem)
    carried = evolve(timetable, lessons=kept, enrolments=enrolments, exceptions=exceptions)
    return carried if kept else None, losses + unchanged + unenrolled


def rooms_gone(problem: Facts, rooms: Iterable[str | None]) -> list[str]:
    return [room for room in rooms if room is not None and room not in problem.room_index]


def _exceptions(
    timetable: Timetable, bereft: Collection[str], problem: Facts
) -> tuple[list[MeetingException], list[str]]:
    """An exception goes with its course, its slot, or the lesson that a `bereft` course has lost."""
    kept, losses, slots = [], [], problem.instance.calendar.slots
    strays = {x for x in Meetings(problem, timetable).strays if x.course in bereft} if bereft else ()
    for exception in timetable.exceptions:
        to, words = exception.to, _exception_words(exception)
        if exception.course not in problem.course_index:
            losses.append(f"{words} is dropped, as there is no such course")
        elif gone := [start for start in (exception.start, to and to.start) if start and start not in slots]:
            losses.append(f"{words} is dropped, as there is no slot {gone[0]}")
        elif exception in strays or not timetable:
            losses.append(f"{words} is dropped with its lesson")
        elif to and to.rooms and (gone := rooms_gone(problem, to.rooms)):
            losses.append(f"{words} is left without a room, as {listed(gone)} is gone")
            kept.append(evolve(exception, to=evolve(to, rooms=[None if x in gone else x for x in to.rooms])))
        else:
            kept.append(exception)
    return kept, losses


def _exception_words(exception: MeetingException) -> str:
    to = exception.to
    what = "cancellation" if to is None else "change" if exception.date else "extra meeting"
    date = exception.date or (to and to.date)
    return f"{exception.course}: the {what}" + (f" on {date_words(date)}" if date else "")


def _enrolments(enrolments: Sequence[Enrolment], problem: Facts) -> tuple[list[Enrolment], list[str]]:
    """Students keep the sections that there still are, even of subjects that they no longer take, until a repair."""
    known = {student.id for student in problem.instance.students}
    enrolments, notes = respelled(enrolments, problem.instance.students)
    kept, left, closed = [], list[str](), Counter[str]()
    for row in enrolments:
        if row.student not in known:
            left.append(row.student)
            continue
        gone = [name for name in row.courses if name not in problem.course_index]
        closed.update(dict.fromkeys(gone, row.count))
        kept.append(evolve(row, courses=[name for name in row.courses if name not in gone]) if gone else row)
    losses = [f"{listed(dict.fromkeys(left))}: taken out of all sections, as there is no such student"] if left else []
    losses += [f"{name} is gone: {plural(n, 'student')} left without it" for name, n in closed.items()]
    return kept, notes + losses
