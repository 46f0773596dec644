"""The compulsory hours that have none just before or after."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING

from cpsat_tt.problem.breaches import Breach
from cpsat_tt.problem.demand import demand
from cpsat_tt.problem.domains import Domains
from cpsat_tt.problem.parts import TaughtDay
from cpsat_tt.problem.plan import Plan
from cpsat_tt.problem.problem import Problem
from cpsat_tt.problem.sentences import placed
from cpsat_tt.problem.terms import TIME, DayTerm, Objective, Reading, Share, for_each_audience
from cpsat_tt.rules.bits import bits, count

if TYPE_CHECKING:
    from cpsat_tt.encoding.build import Encoding
    from cpsat_tt.encoding.logic import Expr, Lit


def _alone(times: int) -> int:
    return times & ~(times << 1) & ~(times >> 1)


class Isolated(DayTerm):
    blind_to_days = True
    wants_day_patterns = True

    @staticmethod
    def on_day(day: TaughtDay) -> int:
        return count(_alone(day.busy))

    def value(self, problem: Problem, plan: Plan) -> int:
        alone = _alone(plan.times(self.courses))
        return self.hours(plan, alone) if alone else 0

    def items(self, problem: Problem, plan: Plan) -> Iterator[Breach]:
        alone = _alone(plan.times(self.courses))
        for course in self.courses:
            for time in bits(plan.masks[course] & alone):
                yield Breach(1, [lesson for lesson in plan.lessons[course] if lesson.mask >> time & 1])

    def words(self, problem: Problem, share: Share, item: Breach) -> str:
        return f"{share.subject} has nothing just before or after {placed(problem, item.lessons)}"

    def floor(self, domains: Domains) -> int:
        """The hours beyond those that could have a neighbour."""
        need = demand(domains, self.courses)
        paired = need.reach & ~_alone(need.reach)
        days = zip(domains.problem.week.days, need.daily, strict=True)
        room = sum(min(most, count(paired & day)) for day, most in days if most > 1)
        return max(need.hours - room, super().floor(domains))

    def encode(self, model: Encoding) -> Expr:
        held, new = model.held.times(self.courses), model.newly_busy(self.courses)
        beside_held = held << 1 | held >> 1
        hours = {time: now for time, now in new.items() if not beside_held >> time & 1}
        hours |= dict.fromkeys(bits(held & ~beside_held), True)
        alone = {
            time: model.penalty((now, model.no(new.get(time - 1, False)), model.no(new.get(time + 1, False))))
            for time, now in hours.items()
        }
        if all(course in model.day_patterns for course in self.courses):
            for time, literal in alone.items():
                self._by_patterns(model, time, literal)
        return model.add_up(alone.values())

    def _by_patterns(self, model: Encoding, time: int, alone: Lit) -> None:
        """A course that stands alone at this time leaves it isolated, unless another is beside it and not in it."""
        now, beside = 1 << time, 1 << time + 1 | 1 << time >> 1
        lone = {course: model.has_day_pattern(course, now, beside) for course in self.courses}
        near = {course: model.has_day_pattern(course, beside, now) for course in self.courses}
        for course in self.courses:
            model.clause([alone, model.no(lone[course]), *(near[other] for other in self.courses if other != course)])


OBJECTIVE = Objective(
    "compulsory hours with none just before or after",
    Reading("Lone lessons", TIME, "a week"),
    for_each_audience(Isolated, lambda who: who.compulsory),
)
