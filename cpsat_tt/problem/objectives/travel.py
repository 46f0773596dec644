"""The changes of site between consecutive compulsory lessons."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from typing import TYPE_CHECKING

from cpsat_tt.problem.breaches import Breach
from cpsat_tt.problem.parts import TaughtDay
from cpsat_tt.problem.plan import Plan
from cpsat_tt.problem.problem import Problem
from cpsat_tt.problem.sentences import placed
from cpsat_tt.problem.terms import DayTerm, Objective, Reading, Share, for_each_audience

if TYPE_CHECKING:
    from cpsat_tt.encoding.build import Encoding
    from cpsat_tt.encoding.logic import Expr


class Trips(DayTerm):
    """The pairs of rooms on different sites, one where a lesson ends and one where the next starts."""

    sees_rooms = True
    monotone = True

    @staticmethod
    def on_day(day: TaughtDay) -> int:
        return day.trips

    def value(self, problem: Problem, plan: Plan) -> int:
        return sum(item.cost for item in self.items(problem, plan))

    def items(self, problem: Problem, plan: Plan) -> Iterator[Breach]:
        starting = defaultdict(list)
        for lesson in plan.of(self.courses):
            starting[lesson.start].append(lesson)
        for early in plan.of(self.courses):
            for late in starting.get(early.mask.bit_length(), ()):
                ways = ((problem.sites[here], problem.sites[there]) for here in early.rooms for there in late.rooms)
                yield Breach(sum(None not in way and way[0] != way[1] for way in ways), [early, late])

    def words(self, problem: Problem, share: Share, item: Breach) -> str:
        return f"{share.subject} changes site between {placed(problem, item.lessons, with_rooms=True)}"

    def encode(self, model: Encoding) -> Expr:
        ends, starts = model.sites_by_time(self.courses)
        return model.add_up(
            model.penalty([leaves, arrives])
            for time, places in ends.items()
            for (_, here), leaves in places.items()
            for (_, there), arrives in starts.get(time, {}).items()
            if here != there
        )


OBJECTIVE = Objective(
    "changes of site between consecutive compulsory hours",
    Reading("Changes of site", "trip", "a week"),
    for_each_audience(Trips, lambda who: who.compulsory),
)
