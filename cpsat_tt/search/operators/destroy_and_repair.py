"""Adaptive large neighbourhood search: free a few courses, hold the rest, and place them anew."""

from functools import partial
from random import Random

from attrs import define

from cpsat_tt.encoding.scope import Form, Scope
from cpsat_tt.problem.plan import Plan
from cpsat_tt.problem.terms import Reasoning, Term
from cpsat_tt.rules.bits import bits
from cpsat_tt.search.clock import Clock
from cpsat_tt.search.jobs import Job, Outcome
from cpsat_tt.search.local_jobs import WORK_A_SECOND
from cpsat_tt.search.operators.annealing import Annealing
from cpsat_tt.search.operators.bounding import Bounding
from cpsat_tt.search.operators.neighbourhoods import NEIGHBOURHOODS
from cpsat_tt.search.pool import Task
from cpsat_tt.search.rooming import roomless
from cpsat_tt.search.scheduler import Operator
from cpsat_tt.search.styles import suited
from cpsat_tt.search.walk import Walk


@define
class _Destroy:
    """A kind of neighbourhood, of so many courses."""

    bounding: Bounding
    clock: Clock
    rng: Random
    kind: str
    size: float

    def _free(self, walk: Walk) -> dict[int, int]:
        return NEIGHBOURHOODS[self.kind](walk, self._term(walk), round(self.size), self.rng)

    def _term(self, walk: Walk) -> Term:
        """Mostly one that might still be lowered, but one that costs nothing may be in the way."""
        promise = self.bounding.promise(walk)
        terms = list(promise or walk.costs)
        if not any(promise.values()) or (self.rng.random() < self.clock.parameters.any_term and not walk.stage.partial):
            return self.rng.choice(terms)
        return self.rng.choices(terms, list(promise.values()))[0]

    def _patience(self, walk: Walk) -> float:
        return min(self.clock.parameters.most_patience, 1 + walk.fruitless / self.clock.parameters.stalled)

    def _offer(self, walk: Walk, base: Plan, slack: int, outcome: Outcome) -> float:
        walk.fruitless += 1
        change = None if outcome.plan is None else walk.offer(base, outcome.plan, slack)
        return 0 if change is None or change > 0 else 1 if change else self.clock.parameters.sideways


@define
class _Solved(_Destroy):
    """CP-SAT places them. The size follows what it can just solve."""

    style: Reasoning
    roomed: bool

    def propose(self, walk: Walk, until: float) -> Task | None:
        if self.roomed and not (walk.sees_rooms or walk.short_of_rooms):
            return None
        free, parameters = self._free(walk), self.clock.parameters
        held = walk.plan.replacing({c: [x for x in walk.plan.lessons[c] if x.mask & ~free[c]] for c in free})
        touched = walk.goal.touching(free)
        slack = self._kick(walk, free, held) if walk.fruitless > parameters.kick_after and not self.roomed else 0
        job = Job(
            Scope(held, free, walk.problem.week.all if self.roomed else 0, walk.stage.partial),
            touched,
            parameters.repair_seconds[self.style] * self._patience(walk),
            self.style,
            ceiling=walk.cost_of(touched) + slack,
            caps=walk.caps_on(free),
            hint=walk.plan,
            form=Form.INTERVALS if walk.stage.domains.fine_grid else Form.PLACEMENTS,
            brief=True,
            seed=self.rng.getrandbits(30),
        )
        return Task(job, partial(self._absorb, walk, walk.plan, slack))

    def _kick(self, walk: Walk, free: dict[int, int], held: Plan) -> int:
        """Half the time, force a lesson to move, to leave a local optimum. Returns what that may cost."""
        course = next(iter(free))
        times = list(bits(walk.plan.masks[course] & ~held.masks[course]))
        if not times or self.rng.getrandbits(1):
            return 0
        free[course] &= ~(1 << self.rng.choice(times))
        usual = self.clock.parameters.kick_slack * (walk.stage.value - walk.stage.bound)
        return max(0, walk.stage.value + 1 + int(self.rng.expovariate(1) * usual) - walk.value)

    def _absorb(self, walk: Walk, base: Plan, slack: int, outcome: Outcome) -> float:
        factor = self.clock.parameters.growing if outcome.closed else self.clock.parameters.shrinking
        self.size = max(2, min(len(walk.problem.courses), self.size * factor))
        walk.short_of_rooms |= outcome.plan is not None and bool(roomless(outcome.plan))
        return self._offer(walk, base, slack, outcome)


@define
class _Annealed(_Destroy):
    """The local search places them, in the last `warmth` of the fall in temperature."""

    warmth: float
    annealing: Annealing

    def propose(self, walk: Walk, until: float) -> Task | None:
        if (cooling := self.annealing.cooling) is None:
            return None
        free, parameters = self._free(walk), self.clock.parameters
        work = parameters.annealed_work * sum(len(walk.plan.lessons[course]) + 1 for course in free)
        seconds = min(parameters.annealed_seconds, work / WORK_A_SECOND) * self._patience(walk)
        job = self.annealing.job(walk.plan, seconds, cooling.after(1 - self.warmth))
        job.courses = free
        return Task(job, partial(self._offer, walk, walk.plan, 0))


def neighbourhoods_of(
    walk: Walk, bounding: Bounding, annealing: Annealing | None, clock: Clock, rng: Random
) -> list[Operator]:
    """Each kind, in each style that suits the goal or a cap. Those that no cap holds back gain soonest."""
    parameters, caps, roomed, styles = clock.parameters, walk.stage.caps, walk.sees_rooms, suited(walk.kinds)
    sizes = parameters.first_sizes | (parameters.first_room_sizes if roomed else {})
    solved = [(kind, size, style, roomed) for kind, size in sizes.items() for style in styles]
    rng.shuffle(solved)
    if not roomed:  # for where counting rooms turns out not to be enough
        solved += [(kind, sizes[kind] // 2, styles[0], True) for kind in ("rivals", "one day")]
    if caps and walk.goal.courses & ~caps[0].goal.courses:
        kinds = walk.goal.kinds.union(*(cap.goal.kinds for cap in caps[1:]))
        solved[:0] = [("uncapped", parameters.first_uncapped_size, style, roomed) for style in suited(kinds)]
    operators = [Operator(each[0], _Solved(bounding, clock, rng, *each).propose) for each in solved]
    if annealing is not None:
        annealed = (_Annealed(bounding, clock, rng, *each, annealing) for each in parameters.annealed)
        operators += (Operator("annealed neighbourhoods", each.propose) for each in annealed)
    return operators
