"""Adaptive large neighbourhood search: free a few courses, hold the rest, and let CP-SAT place them anew."""

from functools import partial
from random import Random

from attrs import define

from cpsat_tt.encoding.scope import Form, Scope
from cpsat_tt.problem.plan import Plan
from cpsat_tt.problem.terms import Reasoning, Term
from cpsat_tt.rules.bits import bits
from cpsat_tt.search.clock import Clock
from cpsat_tt.search.jobs import Job, Outcome
from cpsat_tt.search.operators.bounding import Bounding
from cpsat_tt.search.operators.neighbourhoods import NEIGHBOURHOODS
from cpsat_tt.search.pool import Task
from cpsat_tt.search.rooming import roomless
from cpsat_tt.search.scheduler import Operator
from cpsat_tt.search.styles import suited
from cpsat_tt.search.walk import Walk


@define
class DestroyAndRepair:
    """A kind of neighbourhood, of so many courses. The size follows what CP-SAT can just solve."""

    bounding: Bounding
    clock: Clock
    rng: Random
    kind: str
    size: float
    style: Reasoning
    roomed: bool

    def propose(self, walk: Walk, until: float) -> Task | None:
        if self.roomed and not (walk.sees_rooms or walk.short_of_rooms or walk.problem.timings):
            return None
        parameters = self.clock.parameters
        free = NEIGHBOURHOODS[self.kind](walk, self._term(walk), round(self.size), self.rng)
        free |= {course: free[course] | walk.plan.masks[course] for course in free.keys() & walk.problem.timings}
        held = walk.plan.replacing({c: [x for x in walk.plan.lessons[c] if x.mask & ~free[c]] for c in free})
        touched = walk.goal.touching(free)
        slack = self._kick(walk, free, held) if walk.fruitless > parameters.kick_after and not self.roomed else 0
        patience = min(parameters.most_patience, 1 + walk.fruitless / parameters.stalled)
        job = Job(
            Scope(held, free, walk.problem.week.all if self.roomed else 0, walk.stage.partial),
            touched,
            parameters.repair_seconds[self.style] * patience,
            self.style,
            ceiling=walk.cost_of(touched) + slack,
            caps=walk.caps_on(free),
            hint=walk.plan,
            form=Form.INTERVALS if walk.stage.domains.fine_grid else Form.PLACEMENTS,
            brief=True,
            seed=self.rng.getrandbits(30),
        )
        return Task(job, partial(self._absorb, walk, walk.plan, slack))

    def _term(self, walk: Walk) -> Term:
        """Mostly one that might still be lowered, but one that costs nothing may be in the way."""
        promise = self.bounding.promise(walk)
        terms = list(promise or walk.costs)
        if not any(promise.values()) or (self.rng.random() < self.clock.parameters.any_term and not walk.stage.partial):
            return self.rng.choice(terms)
        return self.rng.choices(terms, list(promise.values()))[0]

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
        walk.fruitless += 1
        change = None if outcome.plan is None else walk.offer(base, outcome.plan, slack)
        return 0 if change is None or change > 0 else 1 if change else self.clock.parameters.sideways


def neighbourhoods_of(walk: Walk, bounding: Bounding, clock: Clock, rng: Random) -> list[Operator]:
    """Each kind, in each style that suits the goal or a cap. Those that no cap holds back gain soonest."""
    parameters, caps, styles = clock.parameters, walk.stage.caps, suited(walk.kinds)
    roomed = walk.sees_rooms or bool(walk.problem.timings)
    sizes = parameters.first_sizes | (parameters.first_room_sizes if roomed else {})
    ways = [(kind, size, style, roomed) for kind, size in sizes.items() for style in styles]
    rng.shuffle(ways)
    if not roomed:  # for where counting rooms turns out not to be enough
        ways += [(kind, sizes[kind] // 2, styles[0], True) for kind in ("rivals", "one day")]
    if caps and walk.goal.courses & ~caps[0].goal.courses:
        kinds = walk.goal.kinds.union(*(cap.goal.kinds for cap in caps[1:]))
        ways[:0] = [("uncapped", parameters.first_uncapped_size, style, roomed) for style in suited(kinds)]
    return [Operator(each[0], DestroyAndRepair(bounding, clock, rng, *each).propose) for each in ways]
