"""The search from above: a first timetable, then one goal after another, all under one deadline."""

import math
from collections.abc import Callable, Mapping, Sequence
from functools import partial
from random import Random

from cpsat_tt.problem.domains import Domains
from cpsat_tt.problem.goals import Goal
from cpsat_tt.problem.plan import Plan
from cpsat_tt.problem.request import Tolerance
from cpsat_tt.problem.terms import total
from cpsat_tt.search.clock import Clock
from cpsat_tt.search.evening import evened
from cpsat_tt.search.local_jobs import has_local_search
from cpsat_tt.search.operators.annealing import Annealing
from cpsat_tt.search.operators.bounding import Bounding
from cpsat_tt.search.operators.destroy_and_repair import neighbourhoods_of
from cpsat_tt.search.operators.plain import whole_problem
from cpsat_tt.search.operators.relaxation import Relaxation
from cpsat_tt.search.operators.repair import Hardening, Restarts
from cpsat_tt.search.operators.resectioning import resectionings
from cpsat_tt.search.operators.times_first import times_first
from cpsat_tt.search.pool import Pool
from cpsat_tt.search.scheduler import Family, Operator, Scheduler
from cpsat_tt.search.stage import Cap, Floors, Stage
from cpsat_tt.search.walk import Walk

_LEAST_EVENING = 0.3  # seconds
Order = Sequence[tuple[Goal, Tolerance]]


class Search:
    """Use it in a `with` block, which leaves no thread running. `tick` is called many times a second."""

    def __init__(self, domains: Domains, clock: Clock, tick: Callable[[], None] = lambda: None) -> None:
        self.domains = domains
        self.problem = domains.problem
        self.clock = clock
        self._tick = tick
        self._rng = Random(clock.settings.seed)
        self._pool = Pool(domains, clock)
        self._bounding: dict[Stage, Bounding] = {}

    def __enter__(self) -> "Search":
        return self

    def __exit__(self, *_: object) -> None:
        self._pool.close()

    def first_timetable(self, start: Plan, until: float) -> Stage:
        """Minimise what a plan lacks. A value of 0 is a timetable; a bound above 0 proves that none exists."""
        stage, clock, shares = (
            Stage(self.domains, Goal.unplaced(self.problem), start),
            self.clock,
            self.clock.parameters,
        )
        if not stage.settled:
            walk, bounding = Walk(stage, deciding=True), Bounding(stage, clock, self._rng)
            restarts = Restarts(stage, clock, self._rng)
            families = [
                Family(shares.restarts, [Operator("restarts", restarts.propose, restarts.is_first_round)]),
                Family(shares.blocks, [Operator("blocks", bounding.propose)]),
                Family(shares.filling, neighbourhoods_of(walk, bounding, clock, self._rng)),
            ]
            self._run(walk, families[not has_local_search(self.problem, clock) :], until)
        return stage

    def in_order(
        self,
        order: Order,
        plan: Plan,
        *,
        until: float = math.inf,
        caps: Sequence[Cap] = (),
        known: Mapping[str, Floors] | None = None,
        share: float | None = None,
        changed: Callable[[Stage], None] = lambda _: None,
    ) -> tuple[Plan, list[Stage]]:
        """Each stage starts from the one before. If the last ones finish early, the first get a second turn."""
        clock, stages, share = self.clock, list[Stage](), share or self.clock.parameters.stage_share
        took, until = [0.0] * len(order), min(until, clock.limit)
        evening = clock.parameters.evening * (until - clock.now) if self.problem.instance.students else 0
        until -= evening
        for turn in 1, 2:
            for index, (goal, _) in enumerate(order):
                if is_new := index == len(stages):
                    every = [*(cap for cap in caps if cap.goal.name != goal.name), *self._caps(order, stages, plan)]
                    floors = (known or {}).get(goal.name) or Floors.counted(goal, self.domains, clock.overdue)
                    stages.append(Stage(self.domains, goal, plan, every, floors, changed))
                    changed(stages[index])
                stage, began = stages[index], clock.now
                stage.consider(plan)
                before = stage.value
                if turn == 1:
                    is_last = not any(later.weights for later, _ in order[index + 1 :])
                    self.minimise(stage, began + (until - began) * (1 if is_last else share))
                else:
                    self.minimise(stage, until - 1.5 * sum(took[index + 1 :]))
                took[index] = clock.now - began
                if is_new or stage.value < before:
                    plan = stage.best
                    del stages[index + 1 :]  # their caps, and so their bounds, no longer hold
        return evened(self.problem, plan, lambda: clock.past(until + max(evening, _LEAST_EVENING))), stages

    def _caps(self, order: Order, earlier: Sequence[Stage], plan: Plan) -> list[Cap]:
        caps = []
        for stage, (goal, tolerance) in zip(earlier, order, strict=False):
            most = tolerance.limit(goal, stage.value)
            if most == stage.value:  # a later stage may have lowered it by the way
                most = total(self.problem, plan, goal.weights)
            caps.append(Cap(goal, most, stage.floors))
        return caps

    def minimise(self, stage: Stage, until: float, patience: float = math.inf) -> None:
        """It also ends after `patience` neighbourhoods in a row without a gain."""
        clock, rng, shares = self.clock, self._rng, self.clock.parameters
        if stage.settled or clock.past(until):
            return
        if stage not in self._bounding:
            self._sketch(stage, until)
            self._bounding[stage] = Bounding(stage, clock, rng)
        walk, bounding, annealing = Walk(stage), self._bounding[stage], Annealing(stage, clock, rng)
        bounding.resume()
        local = [
            Family(shares.annealing, [Operator("annealing", annealing.propose)]),
            Family(shares.annealing, [Operator("reheating", annealing.propose_reheating)]),
            Family(shares.times_first, times_first(stage, annealing, clock, rng)),
            Family(shares.hardening, [Operator("hardening", Hardening(stage, clock, rng).propose)]),
        ]
        families = [
            *(local if has_local_search(self.problem, clock) and not (stage.partial and self.problem.timings) else []),
            Family(shares.capped_blocks if stage.caps else shares.blocks, [Operator("blocks", bounding.propose)]),
            Family(shares.insertion, [Operator("insertion", bounding.propose_insertion)]),
            Family(shares.relaxation, [Operator("relaxation", Relaxation(stage, clock).propose)]),
            Family(
                shares.neighbourhoods,
                [*neighbourhoods_of(walk, bounding, clock, rng), *resectionings(walk, clock, rng)],
            ),
        ]
        self._run(walk, families, until, patience)

    def _sketch(self, stage: Stage, until: float) -> None:
        """A fine grid is first searched in coarser steps. That is a restricted problem, so no bound of it is kept."""
        if stage.caps or stage.partial or self.problem.previous is not None:
            return
        if coarse := self.domains.coarser():
            began, seconds = self.clock.now, self.clock.parameters.sketch_share * (until - self.clock.now)
            with Search(coarse, self.clock, self._tick) as search:
                if not (first := search.first_timetable(self.problem.empty, began + seconds / 4)).value:
                    sketch = Stage(coarse, stage.goal, first.best, changed=lambda sketch: stage.consider(sketch.best))
                    search.minimise(sketch, began + seconds)

    def _run(self, walk: Walk, families: Sequence[Family], until: float, patience: float = math.inf) -> None:
        """The loop: keep every worker busy until the gap closes or time is up."""
        clock, pool, stage = self.clock, self._pool, walk.stage
        if clock.settings.encoding == "plain":
            families = [Family(1, [Operator("plain", partial(whole_problem, clock))])]
        scheduler = Scheduler(walk, families, clock, self._rng)
        while not stage.settled and not clock.past(until):
            if (walk.deciding and stage.bound) or walk.fruitless > patience:
                break
            while pool.idle > 0 and not clock.past(until) and (task := scheduler.next(until)):
                pool.start(task, until)
            if pool.idle == clock.workers:
                break
            pool.collect()
            self._tick()
        pool.drain()
