"""Adaptive neighbourhood search: free a few courses, hold the rest, and let CP-SAT do its best."""

from collections.abc import Collection, Mapping
from functools import partial
from random import Random

from attrs import define

from cpsat_tt.encoding.scope import Form, Scope
from cpsat_tt.problem.plan import Plan
from cpsat_tt.problem.terms import Term
from cpsat_tt.rules.bits import bits
from cpsat_tt.search import neighbourhoods
from cpsat_tt.search.annealer import Annealer
from cpsat_tt.search.jobs import Job, Outcome
from cpsat_tt.search.pool import Task
from cpsat_tt.search.rooming import roomless
from cpsat_tt.search.stints import WORK_A_SECOND, Annealing
from cpsat_tt.search.styles import Style, suited
from cpsat_tt.search.walk import Walk

_EFFORT = {"core": 0.07, "sat": 0.15, "lp": 0.3}  # seconds for a neighbourhood, while they keep paying
_ANNEALING, _WORK = 0.3, 20_000  # the same for one that is annealed; and the most work for each of its lessons
_PATIENCE = 150  # so many without a gain add that much again
_MOST_EFFORTS = 4
_KICK_AFTER = 15  # neighbourhoods without a gain
_HEAT = 0.03  # how far above the best value a kick may lead on average, as a share of the gap
_ANYWHERE = 0.3  # how often to start from a term that costs nothing: it may be in the way
_GROW, _SHRINK = 1.04, 0.88  # these balance when three neighbourhoods in four are solved
_MEMORY = 0.95
_SIDEWAYS = 0.1  # what a move of equal cost is worth, against a gain


@define
class Arm:
    """A kind of neighbourhood, with the size that CP-SAT can just solve and what it has lately paid."""

    choose: neighbourhoods.Neighbourhood
    size: float
    style: Style | None
    """None if it is annealed, which has a fixed size."""
    roomed: bool = False
    warmth: float = 1.0
    """The share of the fall in temperature that its annealing goes through."""
    gained: float = 0.0
    spent: float = 0.0

    def record(self, gain: float, outcome: Outcome, courses: int) -> None:
        self.gained = _MEMORY * self.gained + gain
        self.spent = _MEMORY * self.spent + outcome.spent
        if self.style is not None:
            self.size = max(2, min(courses, self.size * (_GROW if outcome.closed else _SHRINK)))


def _arms(walk: Walk) -> list[Arm]:
    """Each kind of neighbourhood, in each style that suits the goal or a limit."""
    roomed, limits = walk.sees_rooms, walk.stage.limits
    sizes = {
        neighbourhoods.rivals: 8,
        neighbourhoods.cohorts: 8,
        neighbourhoods.days(1): 40,
        neighbourhoods.days(2): 25,
        neighbourhoods.days(3): 15,
        neighbourhoods.stretches: 30,
        neighbourhoods.costly: 30 if walk.partial else 8,
    }
    if roomed:
        sizes |= {neighbourhoods.room_mates: 10, neighbourhoods.rooms_only: 30}
    arms = [Arm(choose, size, style, roomed) for choose, size in sizes.items() for style in suited(walk.kinds)]
    if walk.problem.rooms_interact and not roomed:
        arms += _with_rooms(suited(walk.kinds)[0])
    if limits and walk.goal.courses & ~limits[0].goal.courses:
        kinds = walk.goal.kinds.union(*(limit.goal.kinds for limit in limits[1:]))
        arms += [Arm(neighbourhoods.unlimited, 12, style, roomed) for style in suited(kinds)]
    return arms


def _with_rooms(style: Style) -> list[Arm]:
    """For where counting rooms is not enough."""
    return [Arm(neighbourhoods.rivals, 4, style, True), Arm(neighbourhoods.days(1), 15, style, True)]


def _annealed() -> list[Arm]:
    kinds = (neighbourhoods.cohorts, 20, 1.0), (neighbourhoods.rivals, 60, 0.7), (neighbourhoods.rivals, 300, 0.35)
    return [Arm(choose, size, None, warmth=warmth) for choose, size, warmth in kinds]


class Improver:
    """Chooses among neighbourhoods by what they pay for their time."""

    def __init__(self, walk: Walk, rng: Random, annealer: Annealer | None) -> None:
        self.walk = walk
        self.annealer = annealer if walk.goal is walk.stage.goal else None
        self.rng = rng
        self.fruitless = 0
        """Neighbourhoods since the walk's best value last fell."""
        self._best = walk.best_value
        self.arms = _arms(walk)

    def propose(self, promise: Mapping[Term, float]) -> Task:
        """A neighbourhood of some term. `promise` says how much each might still be lowered."""
        walk, arm = self.walk, self._arm()
        free = arm.choose(walk, self._term(promise), round(arm.size), self.rng)
        patience = min(_MOST_EFFORTS, 1 + self.fruitless / _PATIENCE)
        if arm.style is None:
            return Task(self._annealing(arm, free, patience), partial(self._absorb, arm, walk.plan, 0))
        held = walk.plan.replacing(
            {c: [x for x in walk.plan.lessons[c] if x.mask & ~times] for c, times in free.items()}
        )
        touched = walk.goal.touching(free)
        slack = self._kick(free, held) if self.fruitless > _KICK_AFTER and not arm.roomed else 0
        job = Job(
            Scope(held, free, walk.problem.week.all if arm.roomed else 0, walk.partial),
            touched,
            _EFFORT[arm.style] * patience,
            arm.style,
            ceiling=walk.cost_of(touched) + slack,
            limits=walk.limits_on(free),
            hint=walk.plan,
            form=Form.INTERVALS if walk.stage.domains.fine_grid else Form.PLACEMENTS,
            brief=True,
            seed=self.rng.getrandbits(30),
        )
        return Task(job, partial(self._absorb, arm, walk.plan, slack))

    def _annealing(self, arm: Arm, free: Collection[int], patience: float) -> Annealing:
        annealer, plan = self.annealer, self.walk.plan
        assert annealer is not None
        assert annealer.heat is not None
        seconds = min(_ANNEALING, _WORK * sum(len(plan.lessons[course]) + 1 for course in free) / WORK_A_SECOND)
        stint = annealer.stint(plan, seconds * patience, annealer.heat.after(1 - arm.warmth))
        stint.courses = free
        return stint

    def _kick(self, free: dict[int, int], held: Plan) -> int:
        """Half the time, force a lesson to move, to leave a local optimum. Returns what that may cost."""
        walk, course = self.walk, next(iter(free))
        times = list(bits(walk.plan.masks[course] & ~held.masks[course]))
        if not times or self.rng.random() < 0.5:
            return 0
        free[course] &= ~(1 << self.rng.choice(times))
        above_best = 1 + int(self.rng.expovariate(1) * _HEAT * (walk.best_value - walk.stage.bound))
        return max(0, walk.best_value + above_best - walk.value)

    def _absorb(self, arm: Arm, base: Plan, slack: int, outcome: Outcome) -> None:
        walk = self.walk
        change = None if outcome.plan is None else walk.offer(base, outcome.plan, slack)
        arm.record(
            0 if change is None else 1 if change < 0 else _SIDEWAYS * (change == 0),
            outcome,
            len(walk.problem.courses),
        )
        self.fruitless = 0 if walk.best_value < self._best else self.fruitless + 1
        self._best = walk.best_value
        if outcome.plan and not any(arm.roomed for arm in self.arms) and roomless(outcome.plan):
            self.arms += _with_rooms(arm.style or "sat")

    def _arm(self) -> Arm:
        if self.annealer and self.annealer.heat and all(arm.style for arm in self.arms):
            self.arms += _annealed()
        if untried := [arm for arm in self.arms if not arm.spent]:
            # Those that no hard limit holds back gain most, and soonest.
            return untried[-1] if untried[-1].choose is neighbourhoods.unlimited else self.rng.choice(untried)
        rates = [arm.gained / arm.spent for arm in self.arms]
        floor = 0.15 * max(rates) + 1e-9
        return self.rng.choices(self.arms, [rate + floor for rate in rates])[0]

    def _term(self, promise: Mapping[Term, float]) -> Term:
        terms = list(promise or self.walk.costs)
        if not any(promise.values()) or (self.rng.random() < _ANYWHERE and not self.walk.partial):
            return self.rng.choice(terms)
        return self.rng.choices(terms, list(promise.values()))[0]
