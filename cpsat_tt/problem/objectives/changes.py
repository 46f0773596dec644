"""How far a timetable is from a previous one: first in lessons moved, and then in lessons in other rooms."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import product
from typing import TYPE_CHECKING

from cpsat_tt.problem.domains import Domains
from cpsat_tt.problem.parts import CourseCost, Part, TaughtCourse
from cpsat_tt.problem.plan import Plan
from cpsat_tt.problem.problem import Problem
from cpsat_tt.problem.terms import Constant, CourseTerm, Objective, Reading, Share

if TYPE_CHECKING:
    from cpsat_tt.encoding.build import Encoding
    from cpsat_tt.encoding.logic import Expr, Lit


class Moved(CourseTerm):
    """The previous lessons that have no lesson at their time."""

    mostly_zero = True

    @staticmethod
    def on_course(course: TaughtCourse) -> int:
        old = course.numbers
        for lesson in course.lessons:
            if lesson.placed and lesson.day == old[0] and lesson.slot == old[1] and lesson.length == old[2]:
                return 0
        return 1

    def parts(self, problem: Problem) -> Iterator[Part]:
        for old in problem.former.lessons[self.course]:
            yield CourseCost(self.on_course, self.course, (*divmod(old.start, problem.week.stride), old.length))

    def value(self, problem: Problem, plan: Plan) -> int:
        return sum(not any(map(old.coincides, plan.lessons[self.course])) for old in problem.former.of(self.courses))

    def floor(self, domains: Domains) -> int:
        """Those whose time is no longer open to the course."""
        starts = domains.starts(self.course)
        return sum(not starts.get(old.length, 0) >> old.start & 1 for old in domains.problem.former.of(self.courses))

    def encode(self, model: Encoding) -> Expr:
        return model.add_up(
            model.no(model.any_of((model.is_at(x, old) for x in model.lessons(self.courses, old.mask)), exclusive=True))
            for old in model.problem.former.of(self.courses)
        )


class RoomChanged(CourseTerm):
    """The previous lessons that have a lesson at their time, in other rooms."""

    sees_rooms = True
    mostly_zero = True

    @staticmethod
    def on_course(course: TaughtCourse) -> int:
        old = course.numbers
        for lesson in course.lessons:
            if lesson.placed and lesson.day == old[0] and lesson.slot == old[1] and lesson.length == old[2]:
                changed = len(old) != 3 + course.channels
                for channel in range(course.channels):
                    changed = changed or old[3 + channel] != course.rooms[lesson.rooms + channel]
                return int(changed)
        return 0

    def parts(self, problem: Problem) -> Iterator[Part]:
        for old in problem.former.lessons[self.course]:
            numbers = *divmod(old.start, problem.week.stride), old.length, *old.rooms
            yield CourseCost(self.on_course, self.course, numbers, sees_rooms=True)

    def value(self, problem: Problem, plan: Plan) -> int:
        pairs = product(problem.former.of(self.courses), plan.of(self.courses))
        return sum(old.coincides(new) and old.rooms != new.rooms for old, new in pairs)

    def encode(self, model: Encoding) -> Expr:
        """Where rooms are only counted, a lesson is known to change room only if it may not use its old one."""
        changed: list[Lit] = []
        for old in model.problem.former.of(self.courses):
            possible = model.domains.may_use(old)
            for lesson in model.lessons(self.courses, old.mask):
                if (stays := model.is_at(lesson, old)) is not False:
                    kept = (rooms.get(room, False) for room, rooms in zip(old.rooms, lesson.rooms, strict=False))
                    changed.append(model.penalty([stays, model.no(possible and model.all_of(kept))]))
        return model.add_up(changed)


def move_weight(problem: Problem) -> int:
    """What a moved lesson adds: more than all changes of room together could."""
    return len(problem.previous or ()) + 1


def _shares(problem: Problem) -> Iterator[Share]:
    for index, course in enumerate(problem.courses):
        if problem.former.lessons[index]:
            yield Share(Moved((index,)), move_weight(problem), course.id)
            yield Share(RoomChanged((index,)), 1, course.id)
    if lost := len(problem.previous or ()) - sum(map(len, problem.former.lessons)):
        yield Share(Constant((), lost), move_weight(problem), "courses and times that are gone")


OBJECTIVE = Objective(
    "lessons moved, then lessons in other rooms, against a previous timetable", Reading("Changes", "point"), _shares
)
