"""Decides which block to solve next and for how long, and puts the solutions of blocks to use."""

import os
from functools import partial
from random import Random

from cpsat_tt.encoding.build import NEEDS_LP
from cpsat_tt.encoding.model import Form, Scope
from cpsat_tt.problem.objectives import ROOM_MEASURES, Term
from cpsat_tt.problem.plan import Plan
from cpsat_tt.problem.week import bits, mask_of, union
from cpsat_tt.search.blocks import Block, closure, grow
from cpsat_tt.search.clock import Clock
from cpsat_tt.search.jobs import Job, Outcome, Style, Weights
from cpsat_tt.search.pool import Task
from cpsat_tt.search.rooming import roomless
from cpsat_tt.search.walk import Walk
X=lambda k,d: type(d)(os.environ.get(k,d))

_LEAST_EFFORT = 0.3
_FIRST_SHARE = X("FIRST",0.1)  # of the time left, for a block's first try
_RETRY = 2.5  # times as long as the try before
_NEAR = 0.2  # a gap that blocks might close
_SHARE_IF_NEAR, _SHARE_IF_FAR = X("SHARE",0.6), 0.05  # of all the work, for tries after the first
_GRAFT_EFFORT = 0.5


class Prover:
    """If `deciding`, the only question is whether a complete timetable exists."""

    def __init__(self, blocks: list[Block], clock: Clock, rng: Random, *, deciding: bool = False) -> None:
        self.blocks = blocks
        self.clock = clock
        self.rng = rng
        self.deciding = deciding
        self._grafts: list[tuple[Block, int, Plan]] = []
        self._began = clock.now
        self._spent = 0.0

    def rest(self) -> None:
        """No job is running any more."""
        for block in self.blocks:
            block.running = False

    def gaps(self, walk: Walk) -> dict[Block, int]:
        """The blocks that cost more in the walk's timetable than their bound, and how much more."""
        gaps = ((block, walk.cost_of(block.weights) - block.bound) for block in self.blocks)
        return {block: gap for block, gap in gaps if gap > 0}

    def open_terms(self, walk: Walk) -> list[Term]:
        return [term for block in self.gaps(walk) for term in block.weights]

    def propose(self, walk: Walk, left: float, *, stalled: bool) -> Task | None:
        """A task, if it is the blocks' turn. `stalled` says that neighbourhoods have stopped paying."""
        if self._grafts:
            return self._graft(walk, *self._grafts.pop())
        workers = self.clock.workers
        running = sum(block.running for block in self.blocks)
        share = self._spent / max(1e-9, (self.clock.now - self._began) * workers)
        gaps = {block: gap for block, gap in self.gaps(walk).items() if not block.running}
        if untried := [block for block in gaps if not block.effort]:
            if running and running >= workers - 1 and share >= 0.75:
                return None
            block = min(untried, key=lambda block: block.courses.bit_count())
            block.effort = max(_LEAST_EFFORT, left * min(_FIRST_SHARE, 0.25 * workers / len(untried)))
            return self._task(block, walk, left)
        near = self.deciding or stalled or walk.best_value - walk.stage.bound <= _NEAR * walk.best_value
        if not gaps or running >= max(1, workers // 2) or share > (_SHARE_IF_NEAR if near else _SHARE_IF_FAR):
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
        floors = list(stage.floors.inside(block.weights)) if X("CUTS",1)&1 else []
        for limit, (weights, _) in zip(stage.limits, limits, strict=True):
            if X("CUTS",1)&2: floors += limit.floors.inside(weights)
        # Among lessons of one slot, NoOverlap says just what the placements' at-most-ones do.
        whole = block.courses == closure(problem, block.courses)
        intervals = whole and any(problem.courses[course].max_lesson > 1 for course in free) and X("TIGHT",1)
        threads = self.clock.workers // 2 // len(self.blocks)
        job = Job(
            Scope(problem.empty, free, block.roomed, walk.partial and not self.deciding),
            {} if self.deciding else dict(block.weights),
            min(block.effort, left),
            ceiling=0 if self.deciding else walk.cost_of(block.weights) - 1,
            limits=[limit for limit in limits if limit[0]],
            floors=[floor for floor in floors if _holds_with_counted_rooms(floor[0])],
            form=Form.TIGHT if intervals else Form.PLACEMENTS,
            style=self._style(block, walk),
            threads=threads if threads >= 4 and not self.clock.deterministic else 1,
            seed=self.rng.getrandbits(30),
        )
        block.running = True
        block.tries += 1
        self._spent += job.effort * job.threads
        return Task(job, partial(self._absorb, block, walk, job), lambda: walk.cost_of(block.weights) > block.bound)

    def _style(self, block: Block, walk: Walk) -> Style | None:
        """Clause learning cannot count, so every second try has the linear relaxation."""
        if block.tries % 2 and not walk.measures & NEEDS_LP:
            return "lp"
        return "sat" if self.deciding else None

    def _absorb(self, block: Block, walk: Walk, job: Job, outcome: Outcome) -> None:
        if outcome.final:
            block.running, block.solved = False, outcome.closed
            self._spent += (outcome.spent - job.effort) * job.threads
            if outcome.closed:
                block.effort = max(_LEAST_EFFORT, outcome.spent, block.effort / _RETRY)
            if X("V",0): print(f"  {self.clock.now:.1f} {walk.goal.name} block {block.courses.bit_count()} roomed={bool(block.roomed)} eff={job.effort:.1f} spent={outcome.spent:.2f} {outcome.closed} {outcome.bound} / {walk.cost_of(block.weights)} ceil {job.ceiling} found={outcome.plan is not None}")
        if outcome.plan is not None:
            block.short_of_rooms = walk.problem.week.whole_days(roomless(outcome.plan))
            if block.courses == closure(walk.problem, block.courses):
                walk.offer(walk.plan, walk.plan.replacing({c: outcome.plan.lessons[c] for c in bits(block.courses)}))
            elif outcome.final:
                self._grafts.append((block, block.courses, outcome.plan))
        block.bound = max(block.bound, outcome.bound)
        walk.stage.prove(frozenset(block.weights), block.bound)

    def _graft(self, walk: Walk, block: Block, courses: int, found: Plan) -> Task:
        """Put a block's solution into the timetable, and place anew the courses that it runs into."""
        base, rivals = walk.plan, walk.problem.rivals
        plan = base.replacing({c: [x._replace(rooms=()) for x in found.lessons[c]] for c in bits(courses)})
        near = union(rivals[course] for course in bits(courses)) & ~courses
        free = {c: -1 for c in bits(near) if plan.masks[c] & plan.times(bits(rivals[c] & courses))}
        block.clashes = mask_of(free)
        changed = [*free, *bits(courses)]
        touched = walk.goal.touching(changed)
        scope = Scope(plan.replacing(dict.fromkeys(free, ())), free, partial=walk.partial)
        job = Job(scope, touched, _GRAFT_EFFORT, walk.cost_of(touched), walk.limits_on(changed), brief=True)

        def absorb(outcome: Outcome) -> None:
            if outcome.plan is not None:
                walk.offer(base, outcome.plan)

        return Task(job, absorb)


def _holds_with_counted_rooms(weights: Weights) -> bool:
    """A floor may have been proved with rooms chosen. Where they are counted, their costs can be below it."""
    return not any(term.measure in ROOM_MEASURES or term.measure == "capacity" for term in weights)
