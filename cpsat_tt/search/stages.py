"""The search from above: a first timetable, then one goal after another, all under one deadline."""

from collections.abc import Sequence
from random import Random

from cpsat_tt.checker.costs import total
from cpsat_tt.problem.domains import Domains
from cpsat_tt.problem.goals import Goal
from cpsat_tt.problem.objectives import ROOM_MEASURES
from cpsat_tt.problem.plan import Plan
from cpsat_tt.problem.request import Tolerance
from cpsat_tt.search.blocks import components, smallest_blocks
from cpsat_tt.search.clock import Clock
from cpsat_tt.search.improver import Improver
from cpsat_tt.search.journal import Journal
from cpsat_tt.search.plain import whole_problem
from cpsat_tt.search.pool import Pool
from cpsat_tt.search.prover import Prover
from cpsat_tt.search.stage import Limit, Stage
from cpsat_tt.search.walk import Walk

_STAGE_SHARE = 0.6  # of the time left, for a stage that others follow
_TIMES_SHARE = 0.75  # of a stage's time, before the costs of rooms count too
_STALLED = 200  # neighbourhoods in a row without a gain


class Search:
    """Use it in a `with` block, which leaves no thread running."""

    def __init__(self, domains: Domains, clock: Clock, journal: Journal) -> None:
        self.domains = domains
        self.problem = domains.problem
        self.clock = clock
        self.journal = journal
        self.impossible = False
        self._rng = Random(clock.settings.seed)
        self._pool = Pool(domains, clock)
        self._provers: dict[Stage, Prover] = {}

    def __enter__(self) -> "Search":
        return self

    def __exit__(self, *_: object) -> None:
        self._pool.__exit__()

    def first_timetable(self, start: Plan) -> Plan | None:
        """Minimise the hours that are not placed. A bound above 0 proves that no timetable exists."""
        stage = Stage(self.domains, Goal.unplaced(self.problem), [], start, lambda _: None)
        prover = Prover(components(stage), self.clock, self._rng, deciding=True)
        self._run(Walk(stage, stage.goal, start), prover, self.clock.limit)
        self.impossible = stage.value > 0 and stage.bound > 0
        return None if stage.value else stage.best

    def in_order(self, goals: Sequence[tuple[Goal, Tolerance]], plan: Plan) -> None:
        """Each stage starts from the one before. If the last ones finish early, the first get a second turn."""
        clock, stages = self.clock, self.journal.stages
        took = [0.0] * len(goals)
        for turn in 1, 2:
            for index, (goal, _) in enumerate(goals):
                if is_new := index == len(stages):
                    stages.append(Stage(self.domains, goal, self._limits(goals[:index], plan), plan, self.journal.note))
                    self.journal.note(stages[index])
                stage, began = stages[index], clock.now
                stage.consider(plan)
                before = stage.value
                if turn == 1:
                    self._minimise(stage, began + clock.left * (_STAGE_SHARE if index + 1 < len(goals) else 1))
                else:
                    self._minimise(stage, clock.limit - 1.5 * sum(took[index + 1 :]))
                took[index] = clock.now - began
                if is_new or stage.value < before:
                    plan = stage.best
                    del stages[index + 1 :]  # their limits, and so their bounds, no longer hold
        self.journal.plan = plan

    def _limits(self, earlier: Sequence[tuple[Goal, Tolerance]], plan: Plan) -> list[Limit]:
        limits = []
        for stage, (goal, tolerance) in zip(self.journal.stages, earlier, strict=True):
            most = tolerance.limit(stage.value, goal.unit)
            if most == stage.value:  # a later stage may have lowered it by the way
                most = total(self.problem, plan, goal.weights)
            limits.append(Limit(goal, most, stage.floors))
        return limits

    def _minimise(self, stage: Stage, until: float) -> None:
        """Times come first, with rooms only counted, since they move far more freely so."""
        if stage.settled or self.clock.past(until):
            return
        if stage not in self._provers:
            self._provers[stage] = Prover(smallest_blocks(stage), self.clock, self._rng)
        prover, start = self._provers[stage], stage.best
        of_times = {term: weight for term, weight in stage.goal.weights.items() if term.measure not in ROOM_MEASURES}
        if 0 < len(of_times) < len(stage.goal.weights) and self.clock.settings.encoding == "tight":
            walk = Walk(stage, Goal(stage.goal.name, of_times), start)
            self._run(walk, prover, self.clock.now + _TIMES_SHARE * (until - self.clock.now))
            start = walk.best
        self._run(Walk(stage, stage.goal, start), prover, until)

    def _run(self, walk: Walk, prover: Prover, until: float) -> None:
        """The loop: keep every worker on a block or a neighbourhood until the gap closes or time is up."""
        clock, pool, stage = self.clock, self._pool, walk.stage
        improver = Improver(walk, self._rng)
        while walk.best_value > stage.bound and not (prover.deciding and stage.bound) and not clock.past(until):
            while pool.idle > 0:
                left = until - clock.now
                if clock.settings.encoding == "plain":
                    pool.start(whole_problem(walk, clock, left))
                else:
                    task = prover.propose(walk, left, stalled=improver.fruitless > _STALLED)
                    pool.start(task or improver.propose(prover.promise(walk)))
            pool.collect()
            self.journal.tick()
        pool.drain()
        prover.rest()
