"""Adaptive neighbourhood search: free a few courses, hold the rest, and let CP-SAT do its best."""

import math,os
from collections.abc import Sequence
from functools import partial
from random import Random

from attrs import define

from cpsat_tt.encoding.build import NEEDS_LP
from cpsat_tt.encoding.model import Scope
from cpsat_tt.problem.objectives import ROOM_MEASURES, Term
from cpsat_tt.problem.plan import Plan
from cpsat_tt.problem.week import bits
from cpsat_tt.search import neighbourhoods
from cpsat_tt.search.jobs import Job, Outcome
from cpsat_tt.search.pool import Task
from cpsat_tt.search.rooming import roomless
from cpsat_tt.search.walk import Walk
X=lambda k,d: type(d)(os.environ.get(k,d))

_EFFORT, _EFFORT_WITH_LP = X("EFF",0.1), X("EFFLP",0.3)  # seconds for a neighbourhood, while they keep paying
_PATIENCE = X("PAT",50)  # so many without a gain add that much again
_MOST_EFFORTS = X("MOST",8)
_ANYWHERE = 0.3  # how often to start from a term that costs nothing: it may be in the way
_GROW, _SHRINK = 1.04, 0.88  # these balance when three neighbourhoods in four are solved
_MEMORY = 0.95
_SIDEWAYS = 0.1  # what a move of equal cost is worth, against a gain


@define
class Arm:
    """A kind of neighbourhood, with the size that CP-SAT can just solve and what it has lately paid."""

    choose: neighbourhoods.Neighbourhood
    size: float
    roomed: bool
    gained: float = 0.0
    spent: float = 0.0

    def record(self, gain: float, outcome: Outcome, courses: int) -> None:
        self.gained = _MEMORY * self.gained + gain
        self.spent = _MEMORY * self.spent + outcome.spent
        self.size = max(2, min(courses, self.size * (_GROW if outcome.closed else _SHRINK)))


class Improver:
    """Chooses among neighbourhoods by what they pay for their time."""

    def __init__(self, walk: Walk, rng: Random) -> None:
        self.walk = walk
        self.rng = rng
        self.fruitless = 0
        """Neighbourhoods since the walk's best value last fell."""
        self._best = walk.best_value
        self._effort = _EFFORT_WITH_LP if walk.measures & NEEDS_LP else _EFFORT
        roomed = bool(walk.measures & ROOM_MEASURES)
        sizes = {
            neighbourhoods.rivals: 8,
            neighbourhoods.cohorts: 8,
            neighbourhoods.days(1): 40,
            neighbourhoods.days(2): 25,
            neighbourhoods.days(3): 15,
            neighbourhoods.stretches: 30,
        }
        if walk.partial:
            sizes[neighbourhoods.costly] = 30
        if roomed:
            sizes |= {neighbourhoods.room_mates: 10, neighbourhoods.rooms_only: 30}
        self.arms = [Arm(choose, size, roomed) for choose, size in sizes.items()]

    def propose(self, open_terms: Sequence[Term]) -> Task:
        """A neighbourhood of one of the terms that are not known to be at their best."""
        walk, arm = self.walk, self._arm()
        free = arm.choose(walk, self._term(open_terms), round(arm.size), self.rng)
        held = walk.plan.replacing({c: [x for x in walk.plan.lessons[c] if x.mask & ~times] for c, times in free.items()})
        touched = walk.goal.touching(free)
        slack=0
        if arm.choose is not neighbourhoods.rooms_only and not arm.roomed and self.fruitless>X("KAFTER",20) and self.rng.random()<X("KICK",0.0):
            c=next(iter(free))
            mine=list(bits(walk.plan.masks[c]&~held.masks[c]))
            if mine:
                free[c]&=~(1<<self.rng.choice(mine))
                slack=max(0,int(-X("TEMP",0.01)*walk.best_value*math.log(1-self.rng.random())+1)+walk.best_value-walk.value)
        job = Job(
            Scope(held, free, walk.problem.week.all if arm.roomed else 0, walk.partial),
            touched,
            self._effort * min(_MOST_EFFORTS, 1 + self.fruitless / _PATIENCE),
            ceiling=walk.cost_of(touched)+slack,
            limits=walk.limits_on(free),
            hint=walk.plan,
            brief=True,
            seed=self.rng.getrandbits(30),
        )
        return Task(job, partial(self._absorb, arm, walk.plan,slack))

    def _absorb(self, arm: Arm, base: Plan,slack, outcome: Outcome) -> None:
        walk = self.walk
        change = None if outcome.plan is None else walk.offer(base, outcome.plan,slack)
        arm.record(0 if change is None else 1 if change < 0 else _SIDEWAYS, outcome, len(walk.problem.courses))
        self.fruitless = 0 if walk.best_value < self._best else self.fruitless + 1
        self._best = walk.best_value
        if outcome.plan and not any(arm.roomed for arm in self.arms) and roomless(outcome.plan):
            # Rooms are so scarce that counting them is not enough.
            self.arms += [Arm(neighbourhoods.rivals, 4, roomed=True), Arm(neighbourhoods.days(1), 15, roomed=True)]

    def _arm(self) -> Arm:
        if untried := [arm for arm in self.arms if not arm.spent]:
            return self.rng.choice(untried)
        rates = [arm.gained / arm.spent for arm in self.arms]
        floor = 0.15 * max(rates) + 1e-9
        return self.rng.choices(self.arms, [rate + floor for rate in rates])[0]

    def _term(self, open_terms: Sequence[Term]) -> Term:
        walk = self.walk
        terms = [term for term in open_terms if term in walk.costs] or list(walk.costs)
        costs = [walk.goal.weights[term] * walk.costs[term] for term in terms]
        if not any(costs) or (self.rng.random() < _ANYWHERE and not walk.partial):
            return self.rng.choice(terms)
        return self.rng.choices(terms, costs)[0]
