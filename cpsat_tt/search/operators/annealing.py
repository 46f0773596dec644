"""Simulated annealing of a stage's whole timetable: runs from hot to cold, each longer than the last."""

from functools import cached_property, partial
from random import Random

from cpsat_tt.local.blueprint import Blueprint
from cpsat_tt.local.board import Board
from cpsat_tt.local.cooling import Cooling
from cpsat_tt.problem.plan import Plan
from cpsat_tt.search.clock import Clock
from cpsat_tt.search.jobs import Outcome
from cpsat_tt.search.local_jobs import WORK_A_SECOND, AnnealingJob
from cpsat_tt.search.pool import Task
from cpsat_tt.search.stage import Stage
from cpsat_tt.search.styles import suited
from cpsat_tt.search.walk import Walk


class Annealing:
    def __init__(self, stage: Stage, clock: Clock, rng: Random) -> None:
        self.cooling: Cooling | None = None
        """As the last run measured it."""
        self._stage = stage
        self._clock = clock
        self._rng = rng
        linear = "lp" in suited(stage.goal.kinds) and not stage.domains.fine_grid
        self._last_ends = clock.parameters.last_linear_run_ends if linear else clock.parameters.last_run_ends
        self._began = self._roomed_at = self._longest = 0.0
        self._running = 0
        self._roomed: Plan | None = None
        self._times: Walk | None = None

    def resume(self) -> None:
        """A new walk begins."""
        self._began, self._running = self._clock.now, 0

    @cached_property
    def _blueprint(self) -> Blueprint:
        return Blueprint(self._stage.domains, [self._stage.goal, *(cap.goal for cap in self._stage.caps)])

    def job(self, plan: Plan, seconds: float, cooling: Cooling | None = None) -> AnnealingJob:
        seed, caps = self._rng.getrandbits(30), [cap.most for cap in self._stage.caps]
        board = partial(Board, self._blueprint, plan, seed, self._clock.parameters.odds, caps)
        return AnnealingJob(board, seconds, self._clock, cooling, self._stage.bound)

    def propose(self, walk: Walk, until: float) -> Task | None:
        clock, parameters = self._clock, self._clock.parameters
        if self._running >= max(1, clock.workers // 2):
            return None
        seconds = max(parameters.run_growth * self._longest, self._seconds(parameters.first_run_work))
        left = self._began + self._last_ends * (until - self._began) - clock.now
        if left < parameters.run_growth * seconds:  # none that is much longer would follow
            seconds = left
        if seconds <= self._longest:
            return None
        self._running += 1
        job = self.job(walk.plan, seconds)
        return Task(job, partial(self._ended, walk, job))

    def propose_reheating(self, walk: Walk, until: float) -> Task | None:
        """Once neighbourhoods have stalled, their workers anneal too: from part of the way down, and until the last run ends."""
        parameters, whole, used = self._clock.parameters, until - self._began, self._clock.now - self._began
        seconds, is_due = self._last_ends * whole - used, used > parameters.reheating_begins * whole
        if self.cooling is None or not is_due or seconds < self._longest or walk.fruitless < parameters.reheat_after:
            return None
        job = self.job(walk.plan, seconds, self.cooling.after(parameters.reheated_from))
        return Task(job, partial(self._offer, walk, 0))

    def _seconds(self, work_for_each_lesson: int) -> float:
        return work_for_each_lesson * self._blueprint.size / WORK_A_SECOND

    def _ended(self, walk: Walk, job: AnnealingJob, outcome: Outcome) -> bool:
        self._running -= 1
        self._longest, self.cooling = max(self._longest, min(job.seconds, outcome.spent)), job.cooling
        before = walk.best_value
        slack = self._clock.parameters.run_slack * (before - self._stage.bound)
        return self._offer(walk, slack, outcome) and walk.value != before

    def propose_rooms(self, walk: Walk, until: float) -> Task | None:
        """A walk on times alone leaves the rooms in disorder. Its best is put in order now and then, and at its end."""
        clock, self._times = self._clock, self._times if walk.goal is self._stage.goal else walk
        if (times := self._times) is None or times.best is self._roomed or self.cooling is None:
            return None
        seconds = self._seconds(clock.parameters.rooms_work)
        if times is walk and clock.now < self._roomed_at + seconds / clock.parameters.rooms_share:
            return None
        self._roomed, self._roomed_at = times.best, clock.now
        job = self.job(times.best, seconds, self.cooling.after(0.5))
        job.rooms_only = True
        return Task(job, partial(self._offer, None if times is walk else walk, 0))

    def _offer(self, walk: Walk | None, slack: float, outcome: Outcome) -> bool:
        stage = self._stage
        assert outcome.plan is not None
        if walk is None or walk.goal is not stage.goal:
            Walk(stage, stage.goal, stage.best).adopt(outcome.plan)
        return walk is None or walk.adopt(outcome.plan, int(slack) + walk.best_value - walk.value)
