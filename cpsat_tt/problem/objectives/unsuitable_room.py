"""The hours in rooms that a course lists as unsuitable."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING

from cpsat_tt.problem.breaches import Breach
from cpsat_tt.problem.domains import Domains
from cpsat_tt.problem.parts import Part, RoomPrices
from cpsat_tt.problem.plan import Plan
from cpsat_tt.problem.problem import Problem
from cpsat_tt.problem.sentences import placed
from cpsat_tt.problem.terms import TIME, Objective, Reading, Share, Term, for_each_course
from cpsat_tt.validation.wording import listed

if TYPE_CHECKING:
    from cpsat_tt.encoding.build import Encoding
    from cpsat_tt.encoding.logic import Expr


class UnsuitableHours(Term):
    """Of one course."""

    sees_rooms = True
    monotone = True

    def value(self, problem: Problem, plan: Plan) -> int:
        return sum(item.cost for item in self.items(problem, plan))

    def items(self, problem: Problem, plan: Plan) -> Iterator[Breach]:
        unsuitable = problem.unsuitable[self.courses[0]]
        for lesson in plan.of(self.courses):
            yield from (Breach(lesson.length, [lesson], room=room) for room in lesson.rooms if unsuitable >> room & 1)

    def words(self, problem: Problem, share: Share, item: Breach) -> str:
        return f"{placed(problem, item.lessons, with_rooms=True)} has a room that does not suit it"

    def parts(self, problem: Problem) -> Iterator[Part]:
        (course,) = self.courses
        yield RoomPrices(course, None, [problem.unsuitable[course] >> room & 1 for room in range(len(problem.seats))])

    def floor(self, domains: Domains) -> int:
        """All hours of the channels that have no other room."""
        (course,), problem = self.courses, domains.problem
        stuck = sum(not rooms & ~problem.unsuitable[course] for rooms in domains.suitable[course])
        return max(stuck * problem.hours[course], super().floor(domains))

    def encode(self, model: Encoding) -> Expr:
        unsuitable = model.problem.unsuitable[self.courses[0]]
        stays = ((lesson, literal) for lesson, _, room, literal in model.stays(self.courses) if unsuitable >> room & 1)
        return model.add_up(hour for stay in stays for _, hour in model.hours_in(*stay))


OBJECTIVE = Objective(
    "hours in an unsuitable room",
    Reading("In unsuitable rooms", TIME, "a week"),
    for_each_course(
        UnsuitableHours, "unsuitable_rooms", lambda course: f"should not use {listed(course.unsuitable_rooms)}"
    ),
)
