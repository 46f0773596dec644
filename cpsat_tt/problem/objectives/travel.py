"""The changes of site between consecutive compulsory lessons."""

from __future__ import annotations

from collections import defaultdict
from typing import TYPE_CHECKING

from cpsat_tt.problem.parts import TaughtDay
from cpsat_tt.problem.plan import Plan
from cpsat_tt.problem.problem import Problem
from cpsat_tt.problem.terms import DayTerm, Objective, Reading, for_each_audience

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
        starting: dict[int, list[str | None]] = defaultdict(list)
        for lesson in plan.of(self.courses):
            starting[lesson.start] += [problem.sites[room] for room in lesson.rooms]
        return sum(
            here is not None and there is not None and here != there
            for lesson in plan.of(self.courses)
            for there in starting.get(lesson.mask.bit_length(), ())
            for here in (problem.sites[room] for room in lesson.rooms)
        )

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
