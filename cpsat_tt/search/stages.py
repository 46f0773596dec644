"""The search from above: a first timetable, then one goal after another, all under one deadline."""

import math
from collections.abc import Callable, Mapping, Sequence
from random import Random

from cpsat_tt.problem.domains import Domains
from cpsat_tt.problem.goals import UNPLACED, Goal
from cpsat_tt.problem.plan import Plan
from cpsat_tt.problem.request import Tolerance
from cpsat_tt.problem.terms import total
from cpsat_tt.search.annealer import Annealer
from cpsat_tt.search.clock import Clock
from cpsat_tt.search.improver import Improver
from cpsat_tt.search.insister import Insister
from cpsat_tt.search.plain import whole_problem
from cpsat_tt.search.pool import Pool
from cpsat_tt.search.prover import Prover
from cpsat_tt.search.repairer import Repairer
from cpsat_tt.search.stage import Floors, Limit, Stage
from cpsat_tt.search.walk import Walk

STAGE_SHARE = 0.6  # of the time left, for a stage that others follow
_TIMES_SHARE = 0.85  # of a stage's time, before the costs of rooms count too
_SKETCH_SHARE = 0.9  # of a stage's time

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
        self._engines: dict[Stage, tuple[Prover, Annealer]] = {}

    def __enter__(self) -> "Search":
        return self

    def __exit__(self, *_: object) -> None:
        self._pool.close()

    def first_timetable(self, start: Plan, until: float) -> Stage:
        """Minimise what a plan lacks. A value of 0 is a timetable; a bound above 0 proves that none exists."""
        stage = Stage(self.domains, Goal.unplaced(self.problem), start)
        if not stage.settled:
            prover, repairer = (
                Prover(stage, self.clock, self._rng, deciding=True),
                Repairer(stage, self.clock, self._rng),
            )
            self._run(Walk(stage, stage.goal, start), prover, repairer, until)
        return stage

    def in_order(
        self,
        order: Order,
        plan: Plan,
        *,
        until: float = math.inf,
        limits: Sequence[Limit] = (),
        known: Mapping[str, Floors] | None = None,
        share: float = STAGE_SHARE,
        changed: Callable[[Stage], None] = lambda _: None,
    ) -> tuple[Plan, list[Stage]]:
        """Each stage starts from the one before. If the last ones finish early, the first get a second turn."""
        clock, stages = self.clock, list[Stage]()
        took, until = [0.0] * len(order), min(until, clock.limit)
        for turn in 1, 2:
            for index, (goal, _) in enumerate(order):
                if is_new := index == len(stages):
                    every = [*(x for x in limits if x.goal.name != goal.name), *self._limits(order, stages, plan)]
                    stages.append(Stage(self.domains, goal, plan, every, (known or {}).get(goal.name), changed))
                    changed(stages[index])
                stage, began = stages[index], clock.now
                stage.consider(plan)
                before = stage.value
                if turn == 1:
                    self.minimise(stage, began + (until - began) * (share if index + 1 < len(order) else 1))
                else:
                    self.minimise(stage, until - 1.5 * sum(took[index + 1 :]))
                took[index] = clock.now - began
                if is_new or stage.value < before:
                    plan = stage.best
                    del stages[index + 1 :]  # their limits, and so their bounds, no longer hold
        return plan, stages

    def _limits(self, order: Order, earlier: Sequence[Stage], plan: Plan) -> list[Limit]:
        limits = []
        for stage, (goal, tolerance) in zip(earlier, order, strict=False):
            most = tolerance.limit(goal, stage.value)
            if most == stage.value:  # a later stage may have lowered it by the way
                most = total(self.problem, plan, goal.weights)
            limits.append(Limit(goal, most, stage.floors))
        return limits

    def minimise(self, stage: Stage, until: float, patience: float = math.inf) -> None:
        """Times come first, with rooms only counted, since they move far more freely so."""
        if stage.settled or self.clock.past(until):
            return
        if stage not in self._engines:
            self._sketch(stage, until)
            self._engines[stage] = Prover(stage, self.clock, self._rng), Annealer(stage, self.clock, self._rng)
        (prover, annealer), start = self._engines[stage], stage.best
        of_times = {term: weight for term, weight in stage.goal.weights.items() if not term.sees_rooms}
        if 0 < len(of_times) < len(stage.goal.weights) and self.clock.settings.encoding == "tight":
            walk = Walk(stage, Goal(stage.goal.name, of_times), start)
            self._run(walk, prover, annealer, self.clock.now + _TIMES_SHARE * (until - self.clock.now))
            start = stage.best if annealer.heat else walk.best
        self._run(Walk(stage, stage.goal, start), prover, annealer, until, patience)

    def _sketch(self, stage: Stage, until: float) -> None:
        """A fine grid is first searched in coarser steps. That is a restricted problem, so no bound of it is kept."""
        if stage.limits or stage.goal.name == UNPLACED or self.problem.previous is not None:
            return
        if coarse := self.domains.coarser():
            began, seconds = self.clock.now, _SKETCH_SHARE * (until - self.clock.now)
            with Search(coarse, self.clock, self._tick) as search:
                if not (first := search.first_timetable(self.problem.empty, began + seconds / 4)).value:
                    sketch = Stage(coarse, stage.goal, first.best, changed=lambda sketch: stage.consider(sketch.best))
                    search.minimise(sketch, began + seconds)

    def _run(
        self, walk: Walk, prover: Prover, local: Annealer | Repairer, until: float, patience: float = math.inf
    ) -> None:
        """The loop: keep every worker on a run, a block or a neighbourhood until the gap closes or time is up."""
        clock, pool, stage = self.clock, self._pool, walk.stage
        improver = Improver(walk, self._rng, local if isinstance(local, Annealer) else None)
        insister = Insister(walk, clock, self._rng)
        while walk.best_value > stage.bound and not clock.past(until):
            if (prover.deciding and stage.bound) or improver.fruitless > patience:
                break
            while pool.idle > 0:
                left = until - clock.now
                if clock.settings.encoding == "plain":
                    pool.start(whole_problem(walk, clock, left, deciding=prover.deciding))
                else:
                    task = local.propose(walk, until) or insister.propose(until)
                    task = task or prover.propose(walk, left, improver.fruitless)
                    pool.start(task or improver.propose(prover.promise(walk)))
            pool.collect()
            self._tick()
        pool.drain()
        prover.schedule.rest()
