"""Simulated annealing of a stage's whole timetable: runs from hot to cold, each longer than the last."""

from functools import partial
from random import Random

from cpsat_tt.local.cooling import Cooling
from cpsat_tt.parameters import Odds
from cpsat_tt.problem.plan import Plan
from cpsat_tt.search.boards import Boards
from cpsat_tt.search.clock import Clock
from cpsat_tt.search.jobs import Outcome
from cpsat_tt.search.local_jobs import WORK_A_SECOND, AnnealingJob
from cpsat_tt.search.pool import Task
from cpsat_tt.search.stage import Stage
from cpsat_tt.search.styles import suited
from cpsat_tt.search.walk import Walk

_ROOMS_ONLY = Odds(resplit=0, claim_room=400)  # a quarter of the claims leave the time as it is


class Annealing:
    def __init__(self, stage: Stage, clock: Clock, rng: Random) -> None:
        self._cooling: Cooling | None = None
        """As the last run measured it."""
        self._stage = stage
        self._clock = clock
        self._boards = Boards(stage.domains, [stage.goal, *(cap.goal for cap in stage.caps)], clock.parameters, rng)
        linear = "lp" in suited(stage.goal.kinds) and not stage.domains.fine_grid
        self._last_ends = clock.parameters.last_linear_run_ends if linear else clock.parameters.last_run_ends
        self._has_paid = False
        """Whether the last run was of any use."""
        self._began, self._longest, self._running = clock.now, 0.0, 0

    def _size(self, walk: Walk) -> int:
        return self._boards.blueprint(walk.plan).size

    def _job(
        self, plan: Plan, seconds: float, cooling: Cooling | None = None, odds: Odds | None = None
    ) -> AnnealingJob:
        board = self._boards.maker(plan, [cap.most for cap in self._stage.caps], odds)
        return AnnealingJob(board, seconds, self._clock, cooling, self._stage.bound)

    def propose(self, walk: Walk, until: float) -> Task | None:
        clock, parameters = self._clock, self._clock.parameters
        if self._running >= max(1, clock.workers // 2):
            return None
        seconds = max(
            parameters.run_growth * self._longest, parameters.first_run_work * self._size(walk) / WORK_A_SECOND
        )
        left = self._began + self._last_ends * (until - self._began) - clock.now
        if left < parameters.run_growth * seconds:  # none that is much longer would follow
            seconds = left
        if seconds <= self._longest:
            return None
        self._running += 1
        job = self._job(walk.plan, seconds)
        return Task(job, partial(self._ended, walk, job))

    def propose_reheating(self, walk: Walk, until: float) -> Task | None:
        """Once neighbourhoods stall, their workers anneal too, from part of the way down until the last run ends.

        Among events, neighbourhoods gain so much less that those workers soon make whole runs of their own.
        """
        parameters, whole, used = self._clock.parameters, until - self._began, self._clock.now - self._began
        reheating = parameters.reheating_of_events if self._boards.of_events else parameters.reheating
        seconds, is_due = self._last_ends * whole - used, used > reheating.begins * whole
        is_wanted = self._has_paid and walk.fruitless >= reheating.after
        if self._cooling is None or not (is_due and is_wanted) or seconds < self._longest:
            return None
        job = self._job(walk.plan, seconds, self._cooling.after(reheating.left_out))
        return Task(job, partial(self._offer, walk, 0))

    def of_rooms(self, walk: Walk, plan: Plan) -> Task | None:
        """No lesson changes its time."""
        if self._cooling is None:
            return None
        seconds = self._clock.parameters.rooms_work * self._size(walk) / WORK_A_SECOND
        job = self._job(plan, seconds, self._cooling.after(0.5), _ROOMS_ONLY)
        return Task(job, partial(self._offer, walk, 0))

    def _ended(self, walk: Walk, job: AnnealingJob, outcome: Outcome) -> bool:
        self._running -= 1
        self._longest, self._cooling = max(self._longest, min(job.seconds, outcome.spent)), job.cooling
        self._has_paid = self._offer(walk, self._clock.parameters.run_slack, outcome)
        return self._has_paid

    def _offer(self, walk: Walk, slack: float, outcome: Outcome) -> bool:
        """`slack` is a share of the gap."""
        assert outcome.plan is not None
        best, gap = self._stage.value, self._stage.value - self._stage.bound
        return walk.adopt(outcome.plan, best + int(slack * gap) - walk.value) and walk.value != best
