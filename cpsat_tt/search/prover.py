"""Decides which block to solve next and for how long, and puts the solutions of blocks to use."""

from functools import partial
from random import Random

from cpsat_tt.encoding.model import Form, Scope
from cpsat_tt.problem.objectives import ROOM_MEASURES, Term
from cpsat_tt.problem.week import bits, mask_of
from cpsat_tt.search.blocks import Block, closure, components, grow, smallest_blocks
from cpsat_tt.search.clock import Clock
from cpsat_tt.search.grafts import Graft
from cpsat_tt.search.jobs import Job, Outcome, Weights
from cpsat_tt.search.pool import Task
from cpsat_tt.search.rooming import roomless
from cpsat_tt.search.stage import Stage
from cpsat_tt.search.styles import Style, suited
from cpsat_tt.search.walk import Walk

_LEAST_EFFORT = 0.3
_FIRST_SHARE = 0.1  # of the time left, for a block's first try
_SHARE_AT_FIRST = 0.75  # of all the work, until every block has had that try
_RETRY = 2.5  # times as long as the try before
_NEAR = 0.15  # a block's gap that another try might close
_SHARE_IF_NEAR, _SHARE_IF_STALLED, _SHARE_IF_FAR = 0.6, 0.15, 0.05  # of all the work, for tries after the first
_WANING = 0.8  # what each futile try leaves of that share
_FUTILE_IF_KNOWN = 5  # to begin with, where an earlier search has already proved what came easily
_MOST_WITH_INTERVALS = 5000  # placements; above it, NoOverlap beside the at-most-ones only slows the search
_MAXIMA = {"smoothing", "load"}
"""The relaxation of a sum of these is far below the sum of their own optima, so each is first solved alone."""
_SINGLE_EFFORT = 1.0
_MOSTLY_ZERO = {"unplaced", "moved", "room_changed"}
"""Few of these terms cost anything, so whole components are easy, and smaller blocks say nothing."""
_DECIDING_EFFORT = 1 / 8000  # for each placement
_LEAST_DECIDING_EFFORT = 0.1


class Prover:
    """If `deciding`, the only question is whether a complete timetable exists."""

    def __init__(self, stage: Stage, clock: Clock, rng: Random, *, deciding: bool = False) -> None:
        self.clock = clock
        self.rng = rng
        self.deciding = deciding
        self._eager = all(term.measure in _MOSTLY_ZERO for term in stage.goal.weights)
        self.blocks = components(stage) if self._eager else smallest_blocks(stage)
        for block in self.blocks:
            if block.bound:  # an earlier search has had the first try
                block.effort = _SINGLE_EFFORT
        self._hint = stage.best if deciding and any(stage.best.masks) else None
        self._grafts: list[Graft] = []
        self._singles = [
            Block({term: weight}, mask_of(term.courses), effort=_SINGLE_EFFORT, within=block)
            for block in self.blocks
            for term, weight in block.weights.items()
            if term.measure in _MAXIMA and len(block.weights) > 1 and not block.effort
        ]
        self._began = clock.now
        self._spent = 0.0
        self._futile = _FUTILE_IF_KNOWN if stage.bound else 0
        """Tries in a row that closed next to nothing of their block's gap."""

    def rest(self) -> None:
        """No job is running any more. The next walk may have more terms, and so ask more of a block."""
        for block in self.blocks:
            block.running = False
            block.solved &= not self._eager

    def gaps(self, walk: Walk) -> dict[Block, int]:
        """The blocks that cost more in the walk's timetable than their bound, and how much more."""
        gaps = ((block, walk.cost_of(block.weights) - block.bound) for block in self.blocks)
        return {block: gap for block, gap in gaps if gap > 0}

    def promise(self, walk: Walk) -> dict[Term, float]:
        """Each block's gap, shared among its terms by what they cost."""
        return {
            term: walk.cost_of([term]) * gap / (gap + block.bound)
            for block, gap in self.gaps(walk).items()
            for term in block.weights
            if term in walk.costs
        }

    def propose(self, walk: Walk, left: float, *, stalled: bool) -> Task | None:
        """A task, if it is the blocks' turn. `stalled` says that neighbourhoods have stopped paying."""
        if self._grafts:
            return self._grafts.pop().task(walk, self.rng, self._grafts.append)
        workers = self.clock.workers
        running = sum(block.running for block in self.blocks)
        share = self._spent / max(1e-9, (self.clock.now - self._began) * workers)
        gaps = {block: gap for block, gap in self.gaps(walk).items() if not block.running}
        if untried := [block for block in gaps if not block.effort]:
            if share >= (0.5 if self._singles else _SHARE_AT_FIRST) and running >= workers // 2:
                return None
            block = min(untried, key=lambda block: block.courses.bit_count())
            if single := next((single for single in self._singles if single.within is block), None):
                self._singles.remove(single)
                return self._task(single, walk, left)
            if self.deciding:
                block.effort = max(_LEAST_DECIDING_EFFORT, _DECIDING_EFFORT * walk.stage.domains.size(block.courses))
            else:
                block.effort = max(_LEAST_EFFORT, left * min(_FIRST_SHARE, 0.25 * workers / len(untried)))
            return self._task(block, walk, left)
        if running >= max(1, workers // 2) or share > _SHARE_IF_NEAR:
            return None
        if share > (_SHARE_IF_STALLED if stalled else _SHARE_IF_FAR) and not self._eager:
            if share > _SHARE_IF_NEAR * _WANING**self._futile and not stalled:
                return None
            gaps = {block: gap for block, gap in gaps.items() if gap <= _NEAR * (block.bound + gap)}
        if not gaps:
            return None
        block = max(gaps, key=lambda block: gaps[block] / block.effort**2)
        if block.solved and not grow(block, self.blocks, walk.stage):
            return None
        block.effort *= _RETRY
        return self._task(block, walk, left)

    def _task(self, block: Block, walk: Walk, left: float) -> Task:
        stage, problem = walk.stage, walk.problem
        free = dict.fromkeys(bits(block.courses), -1)
        limits = [limit.on(free) for limit in stage.limits]
        floors = list(stage.floors.inside(block.weights))
        for limit, (weights, _) in zip(stage.limits, limits, strict=True):
            floors += limit.floors.inside(weights)
        threads = self.clock.workers // 2 // len(self.blocks)
        job = Job(
            Scope(problem.empty, free, block.roomed, walk.partial and not self.deciding),
            {} if self.deciding else dict(block.weights),
            min(block.effort, left),
            self._style(block, walk),
            ceiling=0 if self.deciding else walk.cost_of(block.weights) - 1,
            limits=[limit for limit in limits if limit[0]],
            floors=[floor for floor in floors if _holds_with_counted_rooms(floor[0])],
            hint=self._hint,
            form=self._form(block, walk),
            threads=threads if threads >= 4 and not self.clock.deterministic else 1,
            seed=self.rng.getrandbits(30),
        )
        block.running = True
        block.tries += 1
        self._spent += job.effort * job.threads
        return Task(
            job,
            partial(self._absorb, block, block.bound, walk, job),
            lambda: walk.cost_of(block.weights) > block.bound,
        )

    def _form(self, block: Block, walk: Walk) -> Form:
        """A whole component has intervals beside its placements when it is decided, or has its rooms chosen.

        They slow the linear relaxation, and among lessons of one slot say just what the placements do.
        """
        domains = walk.stage.domains
        small = domains.size(block.courses) <= _MOST_WITH_INTERVALS and not domains.one_slot_lessons
        return Form.TIGHT if small and (self.deciding or block.roomed) else Form.PLACEMENTS

    def _style(self, block: Block, walk: Walk) -> Style:
        """Clause learning cannot count, so every second try has the linear relaxation; for one term, the first."""
        if self.deciding:  # local search is at its best among lessons of one slot
            styles: list[Style] = (
                ["sat", "jump", "lp"] if walk.stage.domains.one_slot_lessons else ["sat", "lp", "jump"]
            )
            return styles[block.tries % len(styles)]
        return "lp" if block.tries % 2 != (len(block.weights) == 1) else suited(walk.measures)[0]

    def _absorb(self, block: Block, before: int, walk: Walk, job: Job, outcome: Outcome) -> None:
        if outcome.final:
            block.running, block.solved = False, outcome.closed
            self._spent += (outcome.spent - job.effort) * job.threads
            paid = outcome.bound - before >= 0.1 * (walk.cost_of(block.weights) - before)
            self._futile = 0 if paid else self._futile + 1
            if outcome.closed:
                block.effort = max(_LEAST_EFFORT, outcome.spent, block.effort / _RETRY)
        if outcome.plan is not None:
            block.short_of_rooms = walk.problem.week.whole_days(roomless(outcome.plan))
            if block.courses == closure(walk.problem, block.courses):
                walk.offer(walk.plan, walk.plan.replacing({c: outcome.plan.lessons[c] for c in bits(block.courses)}))
            elif outcome.final and not block.within:
                self._grafts.append(Graft(block, block.courses, outcome.plan))
        block.bound = max(block.bound, outcome.bound)
        walk.stage.prove(frozenset(block.weights), block.bound)
        if block.within:
            block.within.bound = walk.stage.floors.of(frozenset(block.within.weights).issuperset)


def _holds_with_counted_rooms(weights: Weights) -> bool:
    """A floor may have been proved with rooms chosen. Where they are counted, their costs can be below it."""
    return not any(term.measure in ROOM_MEASURES or term.measure == "capacity" for term in weights)
