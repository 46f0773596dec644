"""The days by which a course is short of its `min_days`."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING

from cpsat_tt.problem.breaches import Breach
from cpsat_tt.problem.demand import demand
from cpsat_tt.problem.domains import Domains
from cpsat_tt.problem.parts import DayCost, Part, TaughtDay, Total
from cpsat_tt.problem.plan import Plan
from cpsat_tt.problem.problem import Problem
from cpsat_tt.problem.terms import DayTerm, Objective, Reading, Share, for_each_course
from cpsat_tt.validation.wording import plural

if TYPE_CHECKING:
    from cpsat_tt.encoding.build import Encoding
    from cpsat_tt.encoding.logic import Expr


class DaysShort(DayTerm):
    blind_to_days = True
    wants_day_patterns = True

    @staticmethod
    def on_day(day: TaughtDay) -> int:
        return 1

    def _wanted(self, problem: Problem) -> int:
        return problem.courses[self.courses[0]].min_days

    def value(self, problem: Problem, plan: Plan) -> int:
        return max(0, self._wanted(problem) - len(self.days(problem, plan)))

    def items(self, problem: Problem, plan: Plan) -> Iterator[Breach]:
        yield Breach(self.value(problem, plan), plan.lessons[self.courses[0]])

    def words(self, problem: Problem, share: Share, item: Breach) -> str:
        wanted = self._wanted(problem)
        days = plural(wanted - item.cost, "day")
        return f"{problem.title(self.courses[0])} is taught on {days}, but should be spread over {wanted}"

    def parts(self, problem: Problem) -> Iterator[Part]:
        yield DayCost(self.on_day, self.courses, Total.AT_LEAST, n=self._wanted(problem))

    def floor(self, domains: Domains) -> int:
        need = demand(domains, self.courses)
        most = min(sum(map(bool, need.daily)), domains.most_hours(self.courses[0]) // max(1, need.longest))
        return max(self._wanted(domains.problem) - most, super().floor(domains))

    def encode(self, model: Encoding) -> Expr:
        course = model.problem.courses[self.courses[0]]
        days_off = [model.no(model.is_taught(self.courses[0], day)) for day in model.week.days]
        lessons = len(days_off) if course.patterns else course.weekly_hours // course.min_lesson
        most_days = min(len(days_off), lessons, course.min_days)
        return course.min_days - most_days + model.excess(days_off, len(days_off) - most_days)


OBJECTIVE = Objective(
    "days by which courses fall short of those that they should be spread over",
    Reading("Courses on too few days", "day", "short"),
    for_each_course(DaysShort, "min_days", lambda course: f"should be spread over {plural(course.min_days, 'day')}"),
)
