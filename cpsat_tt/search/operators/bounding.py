"""Solves blocks, for their bounds: which one next and for how long, and what comes of its solution."""

from collections import deque
from collections.abc import Mapping
from functools import partial
from random import Random

from attrs import evolve

from cpsat_tt.encoding.scope import Form
from cpsat_tt.problem.terms import Term
from cpsat_tt.rules.bits import bits, first, mask_of
from cpsat_tt.search.blocks import Block, components, grow, job_of, size_of, smallest_blocks, whole_components
from cpsat_tt.search.clock import Clock
from cpsat_tt.search.jobs import Outcome
from cpsat_tt.search.operators.insertion import Insertion
from cpsat_tt.search.pool import Task
from cpsat_tt.search.rooming import roomless
from cpsat_tt.search.stage import Stage
from cpsat_tt.search.styles import Style, suited
from cpsat_tt.search.walk import Walk


class Bounding:
    def __init__(self, stage: Stage, clock: Clock, rng: Random) -> None:
        self._stage = stage
        self._clock = clock
        self._rng = rng
        self._hint = stage.best if any(stage.best.masks) else None
        self._whole = stage.partial or all(kind.mostly_zero for kind in stage.goal.kinds)
        self._blocks = components(stage) if self._whole else smallest_blocks(stage, clock.parameters)
        for block in self._blocks:
            if block.bound > sum(stage.floors.each.get(term, 0) for term in block.weights):
                block.effort = clock.parameters.single_seconds  # an earlier search has had the first try
            elif block.courses.bit_count() == 1 and first(block.courses) in stage.problem.timings and not self._whole:
                block.effort, block.solved = clock.parameters.least_block_seconds, True  # its floors have said it all
        self._huge = {x for x in self._blocks if size_of(x, stage) > clock.parameters.huge_block}
        self._singles = [
            Block({term: weight}, mask_of(term.courses), effort=clock.parameters.single_seconds, within=block)
            for block in self._blocks
            for term, weight in block.weights.items()
            if term.is_maximum and len(block.weights) > 1 and not block.effort
        ]
        self._running = self._leaps = 0
        self._insertions: deque[Insertion] = deque()
        self._found: dict[Block, Insertion] = {}

    def resume(self) -> None:
        """A new walk begins, and no job is running."""
        self._running = 0
        for block in self._blocks:
            block.running = False

    def _gaps(self, walk: Walk) -> dict[Block, int]:
        """The blocks that cost more in the walk's timetable than their bound, and how much more."""
        gaps = ((block, walk.cost_of(block.weights) - block.bound) for block in self._blocks)
        return {block: gap for block, gap in gaps if gap > 0}

    def _has_untried(self, walk: Walk) -> bool:
        return any(not block.effort and block not in self._huge for block in self._gaps(walk))

    def promise(self, walk: Walk) -> dict[Term, float]:
        """Each block's gap, shared among its terms by what they cost."""
        return {
            term: walk.costs[term] * gap / (gap + block.bound)
            for block, gap in self._gaps(walk).items()
            for term in block.weights
        }

    def propose_insertion(self, walk: Walk, until: float) -> Task | None:
        """Each block's solution is tried when it is found, and again whenever the walk has leapt. Retries come last."""
        if walk.leaps != self._leaps:
            self._leaps, self._insertions = (
                walk.leaps,
                deque(x for x in self._found.values() if x.block in self._blocks),
            )
        while self._insertions and not (self._insertions[0].reach and self._has_untried(walk)):
            block = (insertion := self._insertions.popleft()).block
            if walk.cost_of(block.weights) > block.bound and block in self._blocks:
                return insertion.task(walk, self._clock.parameters, self._rng, self._insertions.append)
        return None

    def propose(self, walk: Walk, until: float) -> Task | None:
        """Every block first has one short try. Building a huge one holds up the other workers, so it waits."""
        stalled, left = self._whole or walk.fruitless > self._clock.parameters.stalled, until - self._clock.now
        if not (every := self._gaps(walk)):  # among overlapping sets of terms, the floors may have missed this sum
            self._stage.prove(frozenset(self._stage.goal.weights), sum(block.bound for block in self._blocks))
        idle = ((block, gap) for block, gap in every.items() if not (block.running or block.too_large))
        gaps = {block: gap for block, gap in idle if stalled or block not in self._huge}
        if untried := [block for block in gaps if not block.effort]:
            return self._task(self._first_try(untried, walk, left), walk, left)
        if self._running >= max(1, self._clock.workers // 2) or not (block := self._another_try(gaps)):
            return None
        return self._task(block, walk, left)

    def _first_try(self, untried: list[Block], walk: Walk, left: float) -> Block:
        block, parameters = min(untried, key=lambda block: block.courses.bit_count()), self._clock.parameters
        if single := next((single for single in self._singles if single.within is block), None):
            self._singles.remove(single)
            return single
        if walk.deciding:
            effort = self._stage.domains.size(block.courses) / parameters.decided_a_second
        else:
            effort = left * min(
                parameters.longest_task, parameters.first_tries * self._clock.workers / len(self._blocks)
            )
        block.effort = max(parameters.least_block_seconds, effort)
        return block

    def _another_try(self, gaps: Mapping[Block, int]) -> Block | None:
        for block in sorted(gaps, key=lambda block: -gaps[block] / block.effort**2):
            if not block.solved or grow(block, self._blocks, self._stage, lambda x: x in gaps and not x.solved):
                block.effort *= self._clock.parameters.block_retry
                return block
        return None

    def _task(self, block: Block, walk: Walk, left: float) -> Task:
        threads, style = self._clock.workers // 2 // len(self._blocks), self._style(block, walk)
        job = evolve(
            job_of(block, self._stage, min(block.effort, left), style),
            ceiling=walk.cost_of(block.weights) - 1,
            form=self._form(block, walk, style),
            threads=threads if threads >= 4 and not self._clock.deterministic else 1,
            seed=self._rng.getrandbits(30),
        )
        if walk.deciding:
            job = evolve(job, scope=evolve(job.scope, partial=False), objective={}, ceiling=0, hint=self._hint)
        block.running, block.tries, self._running = True, block.tries + 1, self._running + 1
        absorb = partial(self._absorb, block, block.bound, walk)
        return Task(job, absorb, lambda: walk.cost_of(block.weights) > block.bound)

    def _form(self, block: Block, walk: Walk, style: Style) -> Form:
        """A whole component has intervals beside its placements when it is decided, or has its rooms chosen.

        They slow the linear relaxation, and among lessons of one slot say just what the placements do.
        On a fine grid it is decided with intervals alone.
        """
        domains = self._stage.domains
        if walk.deciding and domains.fine_grid:
            return Form.INTERVALS
        small = domains.size(block.courses) <= self._clock.parameters.most_with_intervals
        if small and not domains.one_slot_lessons and (walk.deciding or block.roomed):
            return Form.TIGHT
        patterns = small and style == "lp" and any(term.wants_day_patterns for term in block.weights)
        return Form.PLACEMENTS | Form.DAY_PATTERNS if patterns else Form.PLACEMENTS

    def _style(self, block: Block, walk: Walk) -> Style:
        """Clause learning cannot count, so every second try has the linear relaxation; for one term, the first."""
        if walk.deciding:  # local search is at its best among lessons of one slot
            styles: list[Style] = ["jump", "lp"] if self._stage.domains.one_slot_lessons else ["lp", "jump"]
            return styles[block.tries % 3 - 1] if block.tries % 3 else "sat"
        return "lp" if block.tries % 2 != (len(block.weights) == 1) else suited(walk.kinds)[0]

    def _absorb(self, block: Block, before: int, walk: Walk, outcome: Outcome) -> bool:
        """A try has paid if it closed a good part of the block's gap."""
        parameters, floors = self._clock.parameters, self._stage.floors
        if outcome.final:
            block.running, block.solved, self._running = False, outcome.closed, self._running - 1
            block.too_large = outcome.too_large
            if outcome.closed:
                block.effort = max(parameters.least_block_seconds, outcome.spent, block.effort / parameters.block_retry)
        if outcome.plan is not None:
            block.short_of_rooms = walk.problem.week.whole_days(roomless(outcome.plan))
            if block.courses == whole_components(walk.problem, block.courses):
                walk.offer(walk.plan, walk.plan.taking(outcome.plan, bits(block.courses)))
            elif outcome.final and not block.within:
                self._found[block] = Insertion(block, block.courses, outcome.plan)
                self._insertions.appendleft(self._found[block])
        block.bound = max(block.bound, outcome.bound)
        self._stage.prove(frozenset(block.weights), block.bound)
        if block.within:
            block.within.bound = floors.within(block.within.weights)
        return block.bound - before >= parameters.worth_a_try * (walk.cost_of(block.weights) - before)
