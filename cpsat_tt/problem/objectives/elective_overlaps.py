"""The hours in which two electives of a cohort overlap."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from itertools import combinations
from typing import TYPE_CHECKING

from cpsat_tt.problem.breaches import Breach
from cpsat_tt.problem.demand import mutual_rivals
from cpsat_tt.problem.domains import Domains
from cpsat_tt.problem.parts import DayCost, Part, TaughtDay
from cpsat_tt.problem.plan import Plan
from cpsat_tt.problem.problem import Problem
from cpsat_tt.problem.sentences import placed
from cpsat_tt.problem.terms import TIME, DayTerm, Objective, Reading, Share, for_each_audience
from cpsat_tt.rules.bits import bits, count, mask_of, union

if TYPE_CHECKING:
    from cpsat_tt.encoding.build import Encoding
    from cpsat_tt.encoding.logic import Expr, Lit


class Overlaps(DayTerm):
    """Of every two of the courses."""

    blind_to_days = True
    monotone = True

    def partners(self, problem: Problem, course: int) -> int:
        """The courses whose overlaps with this one count, and can happen."""
        return ~problem.rivals[course]

    @staticmethod
    def on_day(day: TaughtDay) -> int:
        return count(day.busy & day.other)

    def value(self, problem: Problem, plan: Plan) -> int:
        return sum(count(plan.masks[a] & plan.masks[b]) for a, b in self.pairs(problem))

    def pairs(self, problem: Problem) -> Iterable[tuple[int, int]]:
        return combinations(self.courses, 2)

    def items(self, problem: Problem, plan: Plan) -> Iterator[Breach]:
        for a, b in self.pairs(problem):
            for day in problem.week.days if plan.masks[a] & plan.masks[b] else ():
                if both := plan.masks[a] & plan.masks[b] & day:
                    yield Breach(count(both), [lesson for lesson in plan.of((a, b)) if lesson.mask & both])

    def words(self, problem: Problem, share: Share, item: Breach) -> str:
        return f"Students of {share.subject} cannot attend both {placed(problem, item.lessons)}"

    def parts(self, problem: Problem) -> Iterator[Part]:
        for a, b in combinations(self.courses, 2):
            if self.partners(problem, a) >> b & 1:
                yield DayCost(self.on_day, (a,), other=b)

    def _each_pair_once(self, problem: Problem) -> Iterator[tuple[int, int]]:
        """Each course with its partners among those that follow. Those that have most rivals come last."""
        every = others = mask_of(self.courses)
        for course in sorted(self.courses, key=lambda course: count(problem.rivals[course] & every)):
            others ^= 1 << course
            yield course, self.partners(problem, course) & others

    def floor(self, domains: Domains) -> int:
        """The hours of a course and of some partners, of which no two overlap, beyond the times that they all have."""
        problem, least = domains.problem, 0
        if sum(problem.hours[c] for c in self.courses) > min(count(domains.reach(c)) for c in self.courses):
            for course, partners in self._each_pair_once(problem):
                some = [course, *mutual_rivals(domains, list(bits(partners)))]
                least += max(0, sum(problem.hours[c] for c in some) - count(union(map(domains.reach, some))))
        return max(least, super().floor(domains))

    def encode(self, model: Encoding) -> Expr:
        """A course meets at most one of a clique at a time, so one literal serves for all."""
        overlaps: list[Lit] = []
        for course, partners in self._each_pair_once(model.problem):
            mine = model.busy([course])
            for clique in model.problem.cliques_among(partners):
                if clique & partners:
                    overlaps += map(model.penalty, zip(mine, model.busy(list(bits(clique & partners))), strict=True))
                    partners &= ~clique
        return model.add_up(overlaps)


OBJECTIVE = Objective(
    "hours in which two electives of a cohort overlap",
    Reading("Electives at the same time", TIME, "a week"),
    for_each_audience(Overlaps, lambda who: who.elective),
)
