"""The hours that a partial timetable lacks. The search minimises them to find its first timetable."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING

from cpsat_tt.problem.parts import CourseCost, Part, TaughtCourse
from cpsat_tt.problem.plan import Plan
from cpsat_tt.problem.problem import Problem
from cpsat_tt.problem.terms import CourseTerm

if TYPE_CHECKING:
    from cpsat_tt.encoding.build import Encoding
    from cpsat_tt.encoding.logic import Expr


class Unplaced(CourseTerm):
    mostly_zero = True

    @staticmethod
    def on_course(course: TaughtCourse) -> int:
        missing = course.numbers[0]
        for lesson in course.lessons:
            missing -= lesson.length if lesson.placed else 0
        return max(0, missing)

    def parts(self, problem: Problem) -> Iterator[Part]:
        yield CourseCost(self.on_course, self.course, [problem.hours[self.course]])

    def value(self, problem: Problem, plan: Plan) -> int:
        course = self.course
        if course in problem.timings:
            return 0 if plan.lessons[course] else problem.hours[course]
        if problem.syllabi[course].hours is None:
            return sum(pin.length for pin in problem.pins[course] if not any(map(pin.coincides, plan.lessons[course])))
        return problem.hours[course] - plan.masks[course].bit_count()

    def encode(self, model: Encoding) -> Expr:
        if self.course in model.problem.timings:
            return model.weigh([(model.no(model.takes_a_pattern(self.course)), model.problem.hours[self.course])])
        missing = model.integer(0, wanted := model.problem.hours[self.course])
        placed = model.pinned_hours if model.problem.syllabi[self.course].hours is None else model.taught_hours
        model.cp.add(missing + placed(self.course) == wanted)
        return missing
