"""Each cohort's most taught hours in one day."""

from __future__ import annotations

from typing import TYPE_CHECKING

from cpsat_tt.problem.breaches import Breach
from cpsat_tt.problem.demand import demand
from cpsat_tt.problem.domains import Domains
from cpsat_tt.problem.parts import TaughtDay, Total
from cpsat_tt.problem.problem import Problem
from cpsat_tt.problem.sentences import day_of
from cpsat_tt.problem.terms import TIME, DayTerm, Objective, Reading, Share, for_each_audience
from cpsat_tt.rules.bits import bits, count, mask_of

if TYPE_CHECKING:
    from cpsat_tt.encoding.build import Encoding
    from cpsat_tt.encoding.logic import Expr


class FullestDay(DayTerm):
    total = Total.MAX
    reasoning = "sat"
    blind_to_days = True
    is_maximum = True
    monotone = True

    @staticmethod
    def on_day(day: TaughtDay) -> int:
        return count(day.busy)

    def words(self, problem: Problem, share: Share, item: Breach) -> str:
        return f"{share.subject} has most teaching on {day_of(problem, item.lessons[0].start)}"

    def floor(self, domains: Domains) -> int:
        return max(demand(domains, self.courses).fullest_day, super().floor(domains))

    def encode(self, model: Encoding) -> Expr:
        """The rows of the cliques are implied, but stronger in the relaxation."""
        most = model.integer(0, model.week.slots)
        for courses in self.courses, *(list(bits(x)) for x in model.problem.cliques_among(mask_of(self.courses))):
            for day in model.by_day(model.busy(courses)):
                model.cp.add(model.add_up(day) <= most)
        return most


OBJECTIVE = Objective(
    "each cohort's most taught hours in one day",
    Reading("Most teaching in a day", TIME, "on average", is_mean=True),
    for_each_audience(FullestDay, lambda who: who.courses),
)
