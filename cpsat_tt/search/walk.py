"""The timetable that the search stands on. It moves sideways, and at times uphill, unlike the best one."""

from collections.abc import Iterable, Mapping

from cpsat_tt.checker.enrolment import enrolment_violations
from cpsat_tt.checker.rules import violations
from cpsat_tt.problem.plan import Plan
from cpsat_tt.problem.sectioning import NOBODY
from cpsat_tt.problem.terms import Term, total
from cpsat_tt.rules.bits import bits
from cpsat_tt.search.rooming import give_rooms
from cpsat_tt.search.stage import Stage


class Walk:
    """It starts from the stage's best timetable. Only the checker's word moves it."""

    def __init__(self, stage: Stage, *, deciding: bool = False) -> None:
        self.stage = stage
        self.problem = stage.problem
        self.goal = goal = stage.goal
        self.deciding = deciding
        """Whether the only question is whether a complete timetable exists."""
        self.kinds = goal.kinds.union(*(cap.goal.kinds for cap in stage.caps))
        self.sees_rooms = goal.sees_rooms or any(cap.goal.sees_rooms for cap in stage.caps)
        self.sees_students = goal.sees_students or any(cap.goal.sees_students for cap in stage.caps)
        self.plan = start = stage.best
        self.costs = self._weighted(start, goal.weights)
        """What each term adds to the value."""
        self.value = stage.value
        self.fruitless = 0
        """Neighbourhoods since the stage's value last fell."""
        self.short_of_rooms = self.problem.rooms_interact
        """Whether counting rooms has turned out not to be enough."""
        self.leaps = 0
        """How often it has adopted a whole plan."""
        self._used = [total(self.problem, start, cap.goal.weights) for cap in stage.caps]

    def cost_of(self, terms: Iterable[Term]) -> int:
        return sum(map(self.costs.__getitem__, terms))

    def _weighted(self, plan: Plan, weights: Mapping[Term, int]) -> dict[Term, int]:
        return {term: weight * term.value(self.problem, plan) for term, weight in weights.items()}

    def caps_on(self, courses: Iterable[int]) -> list[tuple[Mapping[Term, int], int]]:
        """What each cap leaves for the terms that these courses touch, if all the others stay as they are."""
        caps: list[tuple[Mapping[Term, int], int]] = []
        for cap, used in zip(self.stage.caps, self._used, strict=True):
            if touched := cap.goal.touching(courses):
                caps.append((touched, cap.most - used + total(self.problem, self.plan, touched)))
        return caps

    def offer(self, base: Plan, found: Plan, slack: int = 0) -> int | None:
        """Make the change from `base` to `found`, if it is valid and costs at most `slack`. Returns its cost."""
        plan = self._merged(base, found)
        changed, resectioned = list(plan.changes_from(self.plan)), plan.sectioning != self.plan.sectioning
        plan = plan if resectioned else plan.attended(self.plan.sectioning)  # which has what was counted of it
        if self.stage.partial:
            plan = plan.replacing({c: [lesson for lesson in plan.lessons[c] if lesson.rooms] for c in changed})
        touched = plan.differences(self.plan) if resectioned else changed
        costs = self._weighted(plan, self.goal.touching(touched))
        change = sum(costs.values()) - self.cost_of(costs)
        if not touched or change > slack or any(violations(self.problem, plan, changed, partial=self.stage.partial)):
            return None
        if resectioned and any(enrolment_violations(self.problem, plan.sectioning)):
            return None
        used = []
        for cap, before in zip(self.stage.caps, self._used, strict=True):
            terms = cap.goal.touching(touched)
            used.append(before + total(self.problem, plan, terms) - total(self.problem, self.plan, terms))
            if used[-1] > cap.most:
                return None
        self.plan, self._used = plan, used
        self.costs |= costs
        self.value += change
        if self.value < self.stage.value:
            self.fruitless = 0
            self.stage.improve(plan, self.value)
        return change

    def adopt(self, found: Plan, slack: int = 0) -> bool:
        """Take each component of a whole plan that is no worse. They share the slack. True if any was taken."""
        components, taken = self.problem.components, False
        for component in components:
            plan = self.plan.taking(found, bits(component))
            taken |= self.offer(self.plan, plan, max(0, slack) // len(components)) is not None
        self.leaps += taken
        return taken

    def _merged(self, base: Plan, found: Plan) -> Plan:
        """Other jobs may have moved the walk since this one started from `base`."""
        sectioning = (self.plan if found.sectioning in (base.sectioning, NOBODY) else found).sectioning
        if base is self.plan:
            return found.attended(sectioning)
        changes = {
            course: lessons
            for course, lessons in found.changes_from(base).items()
            if found.masks[course] != base.masks[course] or self.plan.lessons[course] == base.lessons[course]
        }
        plan = self.plan.replacing(changes).attended(sectioning)
        if any(broken.rule == "room_clash" for broken in violations(self.problem, plan, list(changes), partial=True)):
            bare = {course: [lesson._replace(rooms=()) for lesson in changes[course]] for course in changes}
            return give_rooms(self.stage.domains, plan.replacing(bare))
        return plan
