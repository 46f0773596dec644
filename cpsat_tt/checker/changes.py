"""What changed from a previous timetable, lesson by lesson."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from functools import partial

from cpsat_tt.data.outcomes import Change, Changes, Transfer
from cpsat_tt.data.timetable import Lesson, Timetable
from cpsat_tt.problem.objectives.changes import move_weight, room_weight, students_moved
from cpsat_tt.problem.problem import Problem
from cpsat_tt.rules.shapes import ALWAYS


def _time_of(problem: Problem, lesson: Lesson) -> tuple[str, str, str, int, int]:
    has_patterns = problem.has_place_for(lesson) and problem.course_index[lesson.course] in problem.timings
    weeks = problem.booking(lesson).weeks if has_patterns else ALWAYS
    return lesson.course, lesson.day, lesson.start, lesson.length, weeks


def changes(problem: Problem, timetable: Timetable) -> Changes | None:
    """A moved lesson is paired with a new one of its course, of its own length if there is one."""
    if problem.previous is None:
        return None
    time_of = partial(_time_of, problem)
    now, before = {time_of(lesson): lesson for lesson in timetable}, set(map(time_of, problem.previous))
    fresh = defaultdict(list)
    for lesson in timetable:
        if time_of(lesson) not in before:
            fresh[lesson.course].append(lesson)
    found = []
    for old in problem.previous:
        if (new := now.get(time_of(old))) is None:
            fresh[old.course].sort(key=lambda lesson: lesson.length != old.length)
            found.append(Change("moved", old, fresh[old.course].pop(0) if fresh[old.course] else None))
        elif new.rooms != old.rooms:
            found.append(Change("room_changed", old, new))
    kinds = [change.kind for change in found]
    found += [Change("added", None, lesson) for lessons in fresh.values() for lesson in lessons]
    moved, room_changed = kinds.count("moved"), kinds.count("room_changed")
    students = students_moved(problem, problem.plan(timetable)) if timetable.enrolments else 0
    return Changes(
        moved,
        room_changed,
        move_weight(problem),
        found,
        students=students,
        room_weight=room_weight(problem),
        displaced=_displaced(problem, problem.previous),
        transfers=list(_transfers(problem.previous, timetable)),
    )


def _displaced(problem: Problem, previous: Timetable) -> int:
    lost = Counter[str]()
    for row in previous.enrolments:
        lost[row.student] += row.count * any(name not in problem.course_index for name in row.courses)
    return sum(min(student.count, lost[student.id]) for student in problem.instance.students)


def _transfers(previous: Timetable, timetable: Timetable) -> Iterator[Transfer]:
    """Without earlier enrolments there is nothing to compare with."""
    before = _attended(previous)
    for student, now in _attended(timetable).items() if before else ():
        if now != before[student]:
            yield Transfer(student, list(before[student] - now), list(now - before[student]))


def _attended(timetable: Timetable) -> defaultdict[str, Counter[str]]:
    attended = defaultdict[str, Counter[str]](Counter)
    for row in timetable.enrolments:
        attended[row.student].update(dict.fromkeys(row.courses, row.count))
    return attended
