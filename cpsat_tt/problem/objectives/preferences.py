"""The weights of the wishes that are not met."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING

from attrs import frozen

from cpsat_tt.problem.breaches import breaches
from cpsat_tt.problem.domains import Domains
from cpsat_tt.problem.parts import Part
from cpsat_tt.problem.plan import Plan
from cpsat_tt.problem.problem import Problem
from cpsat_tt.problem.terms import Objective, Reading, Share, Term
from cpsat_tt.rules.bits import count
from cpsat_tt.rules.shapes import Choice, Link, Weighable

if TYPE_CHECKING:
    from cpsat_tt.encoding.build import Encoding
    from cpsat_tt.encoding.logic import Expr


@frozen(cache_hash=True)
class Breaches(Term):
    """Of a requirement that may be broken."""

    shape: Weighable

    @classmethod
    def of(cls, shape: Weighable) -> Breaches:
        return cls(shape.concerned, shape)

    @property
    def sees_rooms(self) -> bool:
        return self.shape.sees_rooms

    @property
    def monotone(self) -> bool:
        """More lessons can join two breaches of a link or a limit into one."""
        return isinstance(self.shape, Choice)

    def value(self, problem: Problem, plan: Plan) -> int:
        return sum(breach.cost for breach in breaches(problem, plan, self.shape))

    def parts(self, problem: Problem) -> Iterator[Part]:
        yield self.shape

    def floor(self, domains: Domains) -> int:
        """Of a wish to avoid some times: the hours that find no others."""
        shape, least = self.shape, 0
        if isinstance(shape, Choice) and shape.test == "covers" and not shape.rooms:
            least = sum(max(0, domains.problem.hours[c] - count(domains.reach(c) & ~shape.times)) for c in self.courses)
        return max(least, super().floor(domains))

    def ceiling(self, problem: Problem) -> int:
        week, channels = problem.week, sum(len(problem.courses[course].channels) for course in self.courses)
        if isinstance(self.shape, Link):
            lessons = sum(problem.hours[course] // problem.courses[course].min_lesson for course in self.courses)
            return lessons * (lessons * (self.shape.n + week.stride + len(week.days)) + channels)
        return len(week.days) + channels * sum(problem.hours[course] for course in self.courses)

    def encode(self, model: Encoding) -> Expr:
        return model.breaches(self.shape)


def _shares(problem: Problem) -> Iterator[Share]:
    return (Share(Breaches.of(wish.shape), wish.weight, wish.subject, wish.semester) for wish in problem.wishes)


OBJECTIVE = Objective("the weights of the wishes that are not met", Reading("Wishes not met", "point"), _shares)
