"""What changed from a previous timetable, lesson by lesson."""

from collections import defaultdict

from cpsat_tt.data.outcomes import Change, Changes
from cpsat_tt.data.timetable import Lesson, Timetable
from cpsat_tt.problem.objectives.changes import move_weight
from cpsat_tt.problem.problem import Problem


def _time(lesson: Lesson) -> tuple[str, str, str, int]:
    return lesson.course, lesson.day, lesson.start, lesson.length


def changes(problem: Problem, timetable: Timetable) -> Changes | None:
    """A moved lesson is paired with a new one of its course, of its own length if there is one."""
    if problem.previous is None:
        return None
    now, before = {_time(lesson): lesson for lesson in timetable}, set(map(_time, problem.previous))
    fresh = defaultdict(list)
    for lesson in timetable:
        if _time(lesson) not in before:
            fresh[lesson.course].append(lesson)
    found = []
    for old in problem.previous:
        if (new := now.get(_time(old))) is None:
            fresh[old.course].sort(key=lambda lesson: lesson.length != old.length)
            found.append(Change("moved", old, fresh[old.course].pop(0) if fresh[old.course] else None))
        elif new != old:
            found.append(Change("room_changed", old, new))
    kinds = [change.kind for change in found]
    found += [Change("added", None, lesson) for lessons in fresh.values() for lesson in lessons]
    return Changes(kinds.count("moved"), kinds.count("room_changed"), move_weight(problem), found)
