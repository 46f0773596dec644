"""One goal under the limits of earlier ones: the best timetable for it, and what is proved about it."""

from collections.abc import Callable, Collection, Iterator, Mapping, Sequence

from attrs import frozen

from cpsat_tt.checker.costs import total
from cpsat_tt.problem.domains import Domains
from cpsat_tt.problem.goals import Goal
from cpsat_tt.problem.objectives import Term
from cpsat_tt.problem.plan import Plan


class Floors:
    """Sets of a goal's terms, each with a value below which their sum cannot be in any timetable.

    Any two sets are disjoint, or one is inside the other.
    """

    def __init__(self) -> None:
        self._floors: dict[frozenset[Term], int] = {}
        self.total = 0

    def prove(self, terms: frozenset[Term], least: int) -> None:
        if least > self._floors.get(terms, 0):
            self._floors[terms] = least
            self.total = self.of(lambda _: True)

    def of(self, wanted: Callable[[frozenset[Term]], bool]) -> int:
        """The best bound on the sum of the wanted sets' terms."""
        best: dict[frozenset[Term], int] = {}
        for terms in sorted(filter(wanted, self._floors), key=len):
            parts = sum(best.pop(inner) for inner in list(best) if inner <= terms)
            best[terms] = max(parts, self._floors[terms])
        return sum(best.values())

    def inside(self, weights: Mapping[Term, int]) -> Iterator[tuple[Mapping[Term, int], int]]:
        """The floors of the parts of a sum."""
        for terms, least in self._floors.items():
            if len(terms) < len(weights) and all(term in weights for term in terms):
                yield {term: weight for term, weight in weights.items() if term in terms}, least


@frozen
class Limit:
    """A goal that may be at most so much."""

    goal: Goal
    most: int
    floors: Floors

    def on(self, courses: Collection[int]) -> tuple[Mapping[Term, int], int]:
        """What the limit leaves for the terms of these courses, if all the others are at their least."""
        weights = {t: w for t, w in self.goal.touching(courses).items() if all(c in courses for c in t.courses)}
        return weights, self.most - self.floors.of(lambda terms: terms.isdisjoint(weights))


class Stage:
    """`changed` is called whenever the best timetable or the bound improves."""

    def __init__(
        self,
        domains: Domains,
        goal: Goal,
        limits: Sequence[Limit],
        start: Plan,
        changed: Callable[["Stage"], None],
    ) -> None:
        self.domains = domains
        self.problem = domains.problem
        self.goal = goal
        self.limits = limits
        self.floors = Floors()
        self.best = start
        self.value = total(self.problem, start, goal.weights)
        self._changed = changed

    @property
    def bound(self) -> int:
        return self.floors.total

    @property
    def settled(self) -> bool:
        return self.value <= self.bound

    def consider(self, plan: Plan) -> None:
        """Keep a timetable, which is valid and within the limits, if it is the best so far."""
        touched = self.goal.touching(plan.changes_from(self.best))
        if (change := total(self.problem, plan, touched) - total(self.problem, self.best, touched)) < 0:
            self.best, self.value = plan, self.value + change
            self._changed(self)

    def prove(self, terms: frozenset[Term], least: int) -> None:
        before = self.bound
        self.floors.prove(terms, least)
        if self.bound > before:
            self._changed(self)
