"""Smoothing (2, 28-38): each cohort's longest day, from its first lesson to its last."""

from __future__ import annotations

from collections import defaultdict
from typing import TYPE_CHECKING

from cpsat_tt.problem.breaches import Breach
from cpsat_tt.problem.demand import demand
from cpsat_tt.problem.domains import Domains
from cpsat_tt.problem.parts import TaughtDay, Total
from cpsat_tt.problem.problem import Problem
from cpsat_tt.problem.sentences import day_of, stretch, times_of
from cpsat_tt.problem.terms import TIME, DayTerm, Objective, Reading, Share, for_each_audience
from cpsat_tt.rules.bits import bits, first, mask_of, run, span

if TYPE_CHECKING:
    from cpsat_tt.encoding.build import Encoding
    from cpsat_tt.encoding.logic import Expr, Lit


class LongestDay(DayTerm):
    total = Total.MAX
    reasoning = "sat"
    blind_to_days = True
    is_maximum = True
    monotone = True

    @staticmethod
    def on_day(day: TaughtDay) -> int:
        return span(day.busy)

    def words(self, problem: Problem, share: Share, item: Breach) -> str:
        times = times_of(item.lessons)
        return f"{share.subject} has its longest day on {day_of(problem, first(times))}, {stretch(problem, times)}"

    def floor(self, domains: Domains) -> int:
        return max(demand(domains, self.courses).fullest_day, super().floor(domains))

    def encode(self, model: Encoding) -> Expr:
        held = model.held.times(self.courses)
        least = max(span(held & day) for day in model.week.days)
        ways = [self._by_windows(model, least)] if model.has_placements else []
        ways += [self._by_min_and_max(model, least)] if model.has_intervals else []
        return model.equal(ways)

    def _by_min_and_max(self, model: Encoding, least: int) -> Expr:
        days = ((model.lessons(self.courses, day), day) for day in model.week.days)
        ends = (model.first_and_end(lessons, day) for lessons, day in days if lessons)
        longest = model.integer(least, model.week.slots)
        model.cp.add_max_equality(longest, [least, *(end - start for start, end in ends)])
        return longest

    def _by_windows(self, model: Encoding, least: int) -> Expr:
        """Choose one width for the week, and for each day a window of that width that holds all its lessons."""
        problem, week, held = model.problem, model.week, model.held.times(self.courses)
        hours = [
            sum(problem.hours[course] for course in bits(clique) if course not in problem.weeks.choosers)
            for clique in problem.cliques_among(mask_of(self.courses))
        ]
        least = max(least, min(week.slots, -(-max(hours) // len(week.days))))
        wider: list[Lit] = [True, *(model.boolean() for _ in range(least, week.slots)), False]
        exactly = {}
        for index, width in enumerate(range(least, week.slots + 1)):
            model.clause([wider[index], model.no(wider[index + 1])])
            exactly[width] = model.boolean()
            model.cp.add(exactly[width] == wider[index] - wider[index + 1])
        cliques = [model.busy(list(bits(some))) for some in problem.cliques_among(mask_of(self.courses) & model.free)]
        for day in week.days:
            if all(busy[time] is False for busy in cliques for time in bits(day)):
                continue
            opens = defaultdict(list)
            for width, chosen in exactly.items():
                starts = [x for x in range(first(day), day.bit_length() - width + 1) if not held & day & ~run(x, width)]
                windows = [chosen] if len(starts) == 1 else [model.boolean() for _ in starts]
                if len(starts) != 1:
                    model.cp.add_exactly_one([~chosen, *windows])
                for start, window in zip(starts, windows, strict=True):
                    for time in range(start, start + width):
                        opens[time].append(window)
            for time in bits(day & ~held):
                inside = model.any_of(opens[time], exclusive=True)
                for busy in cliques:
                    model.clause([model.no(busy[time]), inside])
        return least + model.add_up(wider[1:])


OBJECTIVE = Objective(
    "each cohort's longest day, idle hours included",
    Reading("Longest day", TIME, "on average", is_mean=True, with_pauses=True, ends_with_a_lesson=True),
    for_each_audience(LongestDay, lambda who: who.courses),
)
