"""Makes the jobs that solve blocks, and puts their bounds and solutions to use."""

from collections import deque
from functools import partial
from random import Random

from cpsat_tt.encoding.scope import Form, Scope
from cpsat_tt.problem.terms import Term
from cpsat_tt.rules.bits import bits
from cpsat_tt.search.blocks import Block, whole_components
from cpsat_tt.search.clock import Clock
from cpsat_tt.search.grafts import Graft
from cpsat_tt.search.jobs import Job, Outcome, Weights
from cpsat_tt.search.pool import Task
from cpsat_tt.search.rooming import roomless
from cpsat_tt.search.schedule import Schedule
from cpsat_tt.search.stage import Stage
from cpsat_tt.search.styles import Style, suited
from cpsat_tt.search.walk import Walk

_PAID = 0.1  # the share of a block's gap that a try must close to have been worth it
_MOST_WITH_INTERVALS = 5000  # placements; above it, NoOverlap beside the at-most-ones only slows the search


class Prover:
    """If `deciding`, the only question is whether a complete timetable exists."""

    def __init__(self, stage: Stage, clock: Clock, rng: Random, *, deciding: bool = False) -> None:
        self.clock = clock
        self.rng = rng
        self.deciding = deciding
        self.schedule = Schedule(stage, clock, deciding=deciding)
        self._hint = stage.best if deciding and any(stage.best.masks) else None
        self._grafts: deque[Graft] = deque()
        """Those that reach least come first."""
        self._found: dict[Block, Graft] = {}
        self._leaps = 0

    def gaps(self, walk: Walk) -> dict[Block, int]:
        """The blocks that cost more in the walk's timetable than their bound, and how much more."""
        gaps = ((block, walk.cost_of(block.weights) - block.bound) for block in self.schedule.blocks)
        return {block: gap for block, gap in gaps if gap > 0}

    def promise(self, walk: Walk) -> dict[Term, float]:
        """Each block's gap, shared among its terms by what they cost."""
        return {
            term: walk.costs[term] * gap / (gap + block.bound)
            for block, gap in self.gaps(walk).items()
            for term in block.weights
            if term in walk.costs
        }

    def propose(self, walk: Walk, left: float, fruitless: int) -> Task | None:
        """A task, if it is the blocks' turn. `fruitless` counts the neighbourhoods since the last gain."""
        gaps = self.gaps(walk)
        if walk.leaps != self._leaps:
            self._leaps, self._grafts = walk.leaps, deque(self._found[block] for block in gaps if block in self._found)
        while self._grafts and not (self._grafts[0].reach and self.schedule.untried):
            if (graft := self._grafts.popleft()).block in gaps:
                return graft.task(walk, self.rng, self._grafts.append)
        block = self.schedule.next(gaps, left, fruitless)
        return None if block is None else self._task(block, walk, left)

    def _task(self, block: Block, walk: Walk, left: float) -> Task:
        stage, problem = walk.stage, walk.problem
        free = dict.fromkeys(bits(block.courses), -1)
        limits = [limit.on(free) for limit in stage.limits]
        floors = list(stage.floors.inside(block.weights))
        for limit, (weights, _) in zip(stage.limits, limits, strict=True):
            floors += limit.floors.inside(weights)
        threads = self.clock.workers // 2 // len(self.schedule.blocks)
        job = Job(
            Scope(problem.empty, free, block.roomed, walk.partial and not self.deciding, ~block.courses),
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
        self.schedule.started(block)
        return Task(
            job,
            partial(self._absorb, block, block.bound, walk, job),
            lambda: walk.cost_of(block.weights) > block.bound,
        )

    def _form(self, block: Block, walk: Walk) -> Form:
        """A whole component has intervals beside its placements when it is decided, or has its rooms chosen.

        They slow the linear relaxation, and among lessons of one slot say just what the placements do.
        On a fine grid it is decided with intervals alone.
        """
        domains = walk.stage.domains
        if self.deciding and domains.fine_grid:
            return Form.INTERVALS
        small = domains.size(block.courses) <= _MOST_WITH_INTERVALS and not domains.one_slot_lessons
        return Form.TIGHT if small and (self.deciding or block.roomed) else Form.PLACEMENTS

    def _style(self, block: Block, walk: Walk) -> Style:
        """Clause learning cannot count, so every second try has the linear relaxation; for one term, the first."""
        if self.deciding:  # local search is at its best among lessons of one slot
            styles: list[Style] = (
                ["sat", "jump", "lp"] if walk.stage.domains.one_slot_lessons else ["sat", "lp", "jump"]
            )
            return styles[block.tries % len(styles)]
        return "lp" if block.tries % 2 != (len(block.weights) == 1) else suited(walk.kinds)[0]

    def _absorb(self, block: Block, before: int, walk: Walk, job: Job, outcome: Outcome) -> None:
        if outcome.final:
            paid = outcome.bound - before >= _PAID * (walk.cost_of(block.weights) - before)
            self.schedule.ended(block, took=outcome.spent, threads=job.threads, solved=outcome.closed, paid=paid)
        if outcome.plan is not None:
            block.short_of_rooms = walk.problem.week.whole_days(roomless(outcome.plan))
            if block.courses == whole_components(walk.problem, block.courses):
                walk.offer(walk.plan, walk.plan.replacing({c: outcome.plan.lessons[c] for c in bits(block.courses)}))
            elif outcome.final and not block.within:
                self._found[block] = Graft(block, block.courses, outcome.plan)
                self._grafts.appendleft(self._found[block])
        block.bound = max(block.bound, outcome.bound)
        walk.stage.prove(frozenset(block.weights), block.bound)
        if block.within:
            block.within.bound = walk.stage.floors.of(frozenset(block.within.weights).issuperset)


def _holds_with_counted_rooms(weights: Weights) -> bool:
    """A floor may have been proved with rooms chosen. Where they are counted, their costs can be below it."""
    return not any(term.is_lower_with_counted_rooms for term in weights)
