"""The compulsory hours by which a day with lessons is below or above a cohort's `daily_load`."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import partial
from typing import TYPE_CHECKING

from attrs import frozen

from cpsat_tt.data.instance import DailyLoad
from cpsat_tt.problem.breaches import Breach
from cpsat_tt.problem.demand import demand
from cpsat_tt.problem.domains import Domains
from cpsat_tt.problem.parts import TaughtDay
from cpsat_tt.problem.plan import Plan
from cpsat_tt.problem.problem import Problem
from cpsat_tt.problem.requirements.common import label
from cpsat_tt.problem.sentences import day_of
from cpsat_tt.problem.terms import TIME, DayTerm, Objective, Reading, Share, weekly
from cpsat_tt.rules.bits import count

if TYPE_CHECKING:
    from cpsat_tt.encoding.build import Encoding
    from cpsat_tt.encoding.logic import Expr


@frozen(cache_hash=True)
class OutsideLoad(DayTerm):
    least: int
    most: int

    blind_to_days = True

    @staticmethod
    def on_day(day: TaughtDay) -> int:
        return max(0, day.numbers[0] - count(day.busy), count(day.busy) - day.numbers[1])

    def numbers(self, problem: Problem) -> Sequence[int]:
        return self.least, self.most

    def value(self, problem: Problem, plan: Plan) -> int:
        hours = (self.hours(plan, day) for day in self.days(problem, plan))
        return sum(max(0, self.least - taught, taught - self.most) for taught in hours)

    def items(self, problem: Problem, plan: Plan) -> Iterator[Breach]:
        for day in self.days(problem, plan):
            taught = self.hours(plan, day)
            yield Breach(max(0, self.least - taught, taught - self.most), self.lessons_at(plan, day))

    def words(self, problem: Problem, share: Share, item: Breach) -> str:
        taught, day = sum(lesson.length for lesson in item.lessons), day_of(problem, item.lessons[0].start)
        wanted = problem.size(self.least, self.most, between=" to ")
        return f"{share.subject} has {problem.size(taught)} of lessons on {day}, but should have {wanted}"

    def floor(self, domains: Domains) -> int:
        """With the best number of days, and the hours spread evenly."""
        need, hours = demand(domains, self.courses), sum(domains.problem.hours[course] for course in self.courses)
        most = sum(map(domains.most_hours, self.courses))
        days = range(need.days, sum(map(bool, need.daily)) + 1)
        least = min((max(n * self.least - most, hours - n * self.most) for n in days), default=0)
        return max(least, super().floor(domains))

    def ceiling(self, problem: Problem) -> int:
        return super().ceiling(problem) + problem.week.size * (self.least + self.most)

    def encode(self, model: Encoding) -> Expr:
        costs = []
        for day in model.by_day(model.busy(self.courses)):
            costs.append(model.excess(day, self.most))
            if self.least > 1 and sum(hour is True for hour in day) < self.least:
                short = model.integer(0, self.least - 1)
                model.cp.add(short + model.add_up(day) >= self.least * model.any_of(day))
                costs.append(short)
        return model.add_up(costs)


def _shares(problem: Problem) -> Iterator[Share]:
    for who in problem.audiences:
        if load := who.cohort.daily_load:
            asked = label("daily_load", who.name, partial(_wish_words, problem, who.name, load), "cohort")
            yield from weekly(problem, who, OutsideLoad(who.compulsory, load.min, load.max), asked=asked)


def _wish_words(problem: Problem, name: str, load: DailyLoad) -> str:
    return f"{name} should have {problem.size(load.min, load.max, between=' to ')} on a day with lessons"


OBJECTIVE = Objective(
    "compulsory hours by which a cohort's days are shorter or longer than it should have",
    Reading("Days too light or too heavy", TIME, "a week"),
    _shares,
)
