"""The idle hours between compulsory lessons, and electives where those count."""

from __future__ import annotations

from typing import TYPE_CHECKING

from cpsat_tt.problem.breaches import Breach
from cpsat_tt.problem.domains import Domains
from cpsat_tt.problem.parts import TaughtDay
from cpsat_tt.problem.problem import Problem
from cpsat_tt.problem.sentences import day_of, slot_names, times_of
from cpsat_tt.problem.terms import TIME, DayTerm, Objective, Reading, Share, for_each_audience
from cpsat_tt.rules.bits import between, count, first, union
from cpsat_tt.validation.wording import listed

if TYPE_CHECKING:
    from cpsat_tt.encoding.build import Encoding
    from cpsat_tt.encoding.logic import Expr


class Windows(DayTerm):
    blind_to_days = True

    @staticmethod
    def on_day(day: TaughtDay) -> int:
        return count(between(day.busy) & ~day.busy & ~day.breaks)

    def words(self, problem: Problem, share: Share, item: Breach) -> str:
        busy = times_of(item.lessons)
        idle = listed(slot_names(problem, between(busy) & ~busy & ~problem.week.breaks))
        return f"{share.subject} waits between lessons on {day_of(problem, first(busy))}, at {idle}"

    def floor(self, domains: Domains) -> int:
        """The slots between pinned lessons in which none of the courses can be taught."""
        problem, reach = domains.problem, union(map(domains.reach, self.courses))
        enclosed = union(map(between, self.days(problem, problem.pinned_plan)))
        return max(count(enclosed & ~reach & ~problem.week.breaks), super().floor(domains))

    def encode(self, model: Encoding) -> Expr:
        days = zip(model.week.days, model.by_day(model.busy(self.courses)), strict=True)
        return model.add_up(x for day, busy in days for x in model.idle_slots(busy, model.week.breaks >> first(day)))


OBJECTIVE = Objective(
    "idle hours between compulsory lessons, and electives that count",
    Reading("Idle time between lessons", TIME, "a week on average", is_mean=True, with_pauses=True),
    for_each_audience(Windows, lambda who: who.counted),
    sees_counted=True,
)
