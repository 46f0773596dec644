"""The linear relaxation of a whole component, with the patterns of each course's day and all floors so far."""

from functools import partial

from attrs import evolve

from cpsat_tt.encoding.scope import Form
from cpsat_tt.search.blocks import Block, components, job_of
from cpsat_tt.search.clock import Clock
from cpsat_tt.search.jobs import Outcome
from cpsat_tt.search.pool import Task
from cpsat_tt.search.stage import Stage
from cpsat_tt.search.walk import Walk


class Relaxation:
    """It is solved again whenever blocks have proved more."""

    def __init__(self, stage: Stage, clock: Clock) -> None:
        self._stage = stage
        self._clock = clock
        self._seen: dict[Block, int] = {}
        for block in components(stage):
            block.weights = {term: weight for term, weight in block.weights.items() if not term.sees_rooms}
            rows = stage.problem.week.size * sum(len(term.courses) for term in block.weights if term.wants_day_patterns)
            if rows and rows + stage.domains.size(block.courses) <= clock.parameters.largest_relaxation:
                self._seen[block] = -1

    def propose(self, walk: Walk, until: float) -> Task | None:
        floors, parameters = self._stage.floors, self._clock.parameters
        for block in sorted(self._seen, key=lambda block: block.tries):
            effort = parameters.longest_task * (until - self._clock.now)
            job = evolve(job_of(block, self._stage, effort, "dual"), form=Form.PLACEMENTS | Form.DAY_PATTERNS)
            known = sum(least for _, least in job.floors)
            if known > self._seen[block] and walk.cost_of(block.weights) > floors.within(block.weights):
                self._seen[block], block.tries = known, block.tries + 1
                return Task(job, partial(self._absorb, block))
        return None

    def _absorb(self, block: Block, outcome: Outcome) -> bool:
        before = self._stage.bound
        self._stage.prove(frozenset(block.weights), outcome.bound)
        return self._stage.bound > before
