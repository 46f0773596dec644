"""The weights of the wishes that are not met."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING

from attrs import frozen

from cpsat_tt.problem.breaches import breaches
from cpsat_tt.problem.domains import Domains
from cpsat_tt.problem.parts import Part
from cpsat_tt.problem.plan import Plan
from cpsat_tt.problem.problem import Problem
from cpsat_tt.problem.terms import Objective, Reading, Share, Term
from cpsat_tt.rules.bits import bits, count
from cpsat_tt.rules.shapes import ALWAYS, Choice, Link, Prices, Timing, Weighable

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
        if isinstance(shape, Choice) and shape.test == "covers" and not shape.rooms and shape.weeks == ALWAYS:
            least = sum(max(0, domains.problem.hours[c] - count(domains.reach(c) & ~shape.times)) for c in self.courses)
        return max(least, super().floor(domains))

    def ceiling(self, problem: Problem) -> int:
        week, channels = problem.week, sum(len(problem.courses[course].channels) for course in self.courses)
        if isinstance(self.shape, Link):
            courses, times = map(problem.courses.__getitem__, self.courses), self.shape.factor or self.shape.weeks
            lessons = sum(len(week.days) if x.patterns else x.weekly_hours // x.min_lesson for x in courses)
            return times * lessons * (lessons * (self.shape.n + week.stride + len(week.days)) + channels)
        return len(week.days) + channels * sum(
            week.size if c in problem.timings else problem.hours[c] for c in self.courses
        )

    def encode(self, model: Encoding) -> Expr:
        return model.breaches(self.shape)


@frozen(cache_hash=True)
class Price(Term):
    """Of the timing that a course with patterns takes, or of a channel's room."""

    shape: Prices

    @property
    def sees_rooms(self) -> bool:
        return self.shape.channel is not None

    def _of(self, keys: Iterable[Timing | int]) -> list[int]:
        amounts = dict(self.shape.amounts)
        return [amounts.get(key, self.shape.otherwise) for key in keys]

    def value(self, problem: Problem, plan: Plan) -> int:
        lessons, channel = plan.lessons[self.shape.course], self.shape.channel
        if channel is None:
            return sum(self._of(filter(None, [problem.timing_of(lessons)])))
        return sum(self._of(lessons[0].rooms[channel : channel + 1])) if lessons else 0

    def parts(self, problem: Problem) -> Iterator[Part]:
        yield self.shape

    def floor(self, domains: Domains) -> int:
        course, channel = self.shape.course, self.shape.channel
        keys = domains.timings(course) if channel is None else bits(domains.suitable[course][channel])
        return min(self._of(keys), default=0)

    def ceiling(self, problem: Problem) -> int:
        return max([self.shape.otherwise, *(amount for _, amount in self.shape.amounts)])

    def encode(self, model: Encoding) -> Expr:
        """Where rooms are only counted, a timing pays for the cheapest that it leaves."""
        course, channel = self.shape.course, self.shape.channel
        if (timings := model.timings.get(course)) is None:
            return self.value(model.problem, model.held)
        if channel is None:
            return model.weigh(zip(timings.values(), self._of(timings), strict=True))
        if rooms := model.course_rooms.get(course):
            return model.weigh(zip(rooms[channel].values(), self._of(rooms[channel]), strict=True))
        usable = model.domains.timings(course)
        return model.weigh((x, min(self._of(bits(usable[timing][channel])))) for timing, x in timings.items())


def _shares(problem: Problem) -> Iterator[Share]:
    for shape, weight, subject, semester in problem.wishes:
        term = Price((shape.course,), shape) if isinstance(shape, Prices) else Breaches.of(shape)
        yield Share(term, weight, subject, semester)


OBJECTIVE = Objective("the weights of the wishes that are not met", Reading("Wishes not met", "point"), _shares)
