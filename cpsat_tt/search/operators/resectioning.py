"""Lets CP-SAT place all the students of a subject anew: with its times held, or with its sections free too."""

from functools import partial
from random import Random

from attrs import frozen

from cpsat_tt.encoding.scope import Form, Scope
from cpsat_tt.problem.plan import Plan
from cpsat_tt.search.clock import Clock
from cpsat_tt.search.jobs import Job, Outcome
from cpsat_tt.search.pool import Task
from cpsat_tt.search.scheduler import Operator
from cpsat_tt.search.walk import Walk


@frozen
class Resectioning:
    clock: Clock
    rng: Random
    with_times: bool

    def propose(self, walk: Walk, until: float) -> Task | None:
        problem, parameters, subjects = walk.problem, self.clock.parameters, walk.problem.subjects
        most = parameters.largest_resectioning // (10 if self.with_times else 1)
        small = [x for x in subjects.choosable if len(subjects.takers[x]) * len(subjects[x].sections) <= most]
        if not small:
            return None
        sections = subjects[subject := self.rng.choice(small)].sections
        free = dict.fromkeys(sections if self.with_times else (), -1)
        touched = walk.goal.touching(sections)
        job = Job(
            Scope(walk.plan.replacing(dict.fromkeys(free, ())), free, problem.week.all, subjects=[subject]),
            touched,
            parameters.repair_seconds["lp"],
            "sat" if self.with_times else "lp",
            ceiling=walk.cost_of(touched),
            caps=walk.caps_on(sections),
            hint=walk.plan,
            form=Form.INTERVALS if walk.stage.domains.fine_grid else Form.PLACEMENTS,
            brief=True,
            seed=self.rng.getrandbits(30),
        )
        return Task(job, partial(self._absorb, walk, walk.plan))

    def _absorb(self, walk: Walk, base: Plan, outcome: Outcome) -> float:
        walk.fruitless += 1
        change = None if outcome.plan is None else walk.offer(base, outcome.plan)
        return 0 if change is None else 1 if change else self.clock.parameters.sideways


def resectionings(walk: Walk, clock: Clock, rng: Random) -> list[Operator]:
    kinds = {"students": False, "sections": True} if walk.sees_students else {}
    return [Operator(name, Resectioning(clock, rng, with_times).propose) for name, with_times in kinds.items()]
