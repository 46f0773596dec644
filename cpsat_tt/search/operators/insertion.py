"""Putting a block's solution into the timetable."""

from collections.abc import Callable
from random import Random

from attrs import evolve, frozen

from cpsat_tt.encoding.scope import Scope
from cpsat_tt.parameters import Parameters
from cpsat_tt.problem.breaches import breaches
from cpsat_tt.problem.plan import Plan
from cpsat_tt.rules.bits import bits, mask_of, union
from cpsat_tt.search.blocks import Block
from cpsat_tt.search.jobs import Job, Outcome
from cpsat_tt.search.pool import Task
from cpsat_tt.search.rooming import give_rooms
from cpsat_tt.search.styles import suited
from cpsat_tt.search.walk import Walk


@frozen
class Insertion:
    """Holds the lessons that a block's `courses` have in `found`, and places anew what they run into.

    If that does not pay, the next try also frees the courses that share a term with those, and so on.
    """

    block: Block
    courses: int
    found: Plan
    reach: int = 0

    def task(self, walk: Walk, parameters: Parameters, rng: Random, retry: Callable[["Insertion"], None]) -> Task:
        base, rivals, domains, own = walk.plan, walk.problem.rivals, walk.stage.domains, list(bits(self.courses))
        plan = base.taking(self.found, ()).replacing(
            {c: [lesson._replace(rooms=()) for lesson in self.found.lessons[c]] for c in own}
        )
        near = union(rivals[course] for course in own) & ~self.courses
        clashes = mask_of(c for c in bits(near) if plan.masks[c] & plan.times(bits(rivals[c] & self.courses)))
        for shape in walk.problem.related(own):
            if any(breaches(walk.problem, plan, shape)):
                clashes |= mask_of(shape.concerned) & ~self.courses
        self.block.clashes = clashes
        for _ in range(self.reach):
            clashes = self._widened(walk, clashes)
        plan = give_rooms(domains, plan.replacing(dict.fromkeys(bits(clashes), ())))
        free = dict.fromkeys([*bits(clashes), *(lesson.course for lesson in plan if not lesson.rooms)], -1)
        changed = list(dict.fromkeys([*free, *own, *plan.sectioning.differences(base.sectioning)]))
        touched, wider = walk.goal.touching(changed), self._widened(walk, clashes)
        job = Job(
            Scope(plan.replacing(dict.fromkeys(free, ())), free, partial=walk.stage.partial),
            touched,
            parameters.insertion_seconds * 2**self.reach,
            suited(walk.kinds)[0],
            walk.cost_of(touched) - 1,
            walk.caps_on(changed),
            brief=True,
            seed=rng.getrandbits(30),
        )

        def absorb(outcome: Outcome) -> bool:
            if outcome.plan is not None:
                return walk.offer(base, outcome.plan) is not None
            may_widen = self.reach < parameters.insertion_reach and domains.size(wider) <= parameters.largest_insertion
            if outcome.closed and may_widen and wider != clashes:
                retry(evolve(self, reach=self.reach + 1))
            return False

        return Task(job, absorb)

    def _widened(self, walk: Walk, courses: int) -> int:
        return courses | union(mask_of(term.courses) for term in walk.goal.touching(bits(courses))) & ~self.courses
