"""The weights of the wishes that are not met."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING

from attrs import frozen

from cpsat_tt.problem.breaches import Breach, breaches
from cpsat_tt.problem.domains import Domains
from cpsat_tt.problem.parts import Part
from cpsat_tt.problem.plan import Plan
from cpsat_tt.problem.problem import Problem
from cpsat_tt.problem.sentences import day_of, room_names, unmet
from cpsat_tt.problem.terms import Objective, Reading, Share, Term
from cpsat_tt.rules.bits import bits, count
from cpsat_tt.rules.shapes import ALWAYS, Choice, Link, Prices, Timing, Weighable
from cpsat_tt.validation.wording import listed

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

    def items(self, problem: Problem, plan: Plan) -> Iterator[Breach]:
        return breaches(problem, plan, self.shape)

    def words(self, problem: Problem, share: Share, item: Breach) -> str:
        assert share.label is not None
        return unmet(problem, share.label, self.shape, item)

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

    def words(self, problem: Problem, share: Share, item: Breach) -> str:
        assert share.label is not None
        lesson, channel = item.lessons[0], self.shape.channel
        if channel is None:
            days = listed(day_of(problem, each.start) for each in item.lessons)
            return f"{share.label.words(())}, but it meets on {days} at {problem.week.names(lesson.start)[1]}"
        return f"{share.label.words(())}, but it is in {room_names(problem, lesson.rooms[channel : channel + 1])}"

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
    for shape, weight, label, semester, weeks in problem.wishes:
        term = Price((shape.course,), shape) if isinstance(shape, Prices) else Breaches.of(shape)
        yield Share(term, weight, label.subject, semester, weeks, label)


OBJECTIVE = Objective(
    "each wish costs its weight in points, every time that it is not met", Reading("Wishes not met", "point"), _shares
)
