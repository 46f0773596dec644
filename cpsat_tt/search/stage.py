"""One goal under the limits of earlier ones: the best timetable for it, and what is proved about it."""

from collections.abc import Callable, Collection, Iterator, Mapping, Sequence

from attrs import frozen

from cpsat_tt.problem.domains import Domains
from cpsat_tt.problem.goals import Goal
from cpsat_tt.problem.plan import Plan
from cpsat_tt.problem.terms import Term, total


class Floors:
    """Sets of a goal's terms, each with a value below which their sum cannot be in any timetable."""

    def __init__(self, known: "Floors | None" = None) -> None:
        self._floors: dict[frozenset[Term], int] = dict(known._floors) if known else {}
        self.total: int = known.total if known else 0

    def prove(self, terms: frozenset[Term], least: int) -> None:
        if least > self._floors.get(terms, 0):
            self._floors[terms] = least
            self.total = max(self.total, self.of(lambda _: True))

    def of(self, wanted: Callable[[frozenset[Term]], bool]) -> int:
        """A bound on the sum of the wanted sets' terms, from sets that have no term in common."""
        best: dict[frozenset[Term], int] = {}
        for terms in sorted(filter(wanted, self._floors), key=len):
            met = [other for other in best if not other.isdisjoint(terms)]
            if self._floors[terms] > sum(best[other] for other in met):
                for other in met:
                    del best[other]
                best[terms] = self._floors[terms]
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
    """`known` has floors from looser limits. `changed` is called whenever the value or the bound improves."""

    def __init__(
        self,
        domains: Domains,
        goal: Goal,
        start: Plan,
        limits: Sequence[Limit] = (),
        known: Floors | None = None,
        changed: Callable[["Stage"], None] = lambda _: None,
    ) -> None:
        self.domains = domains
        self.problem = domains.problem
        self.goal = goal
        self.limits = limits
        self.floors = Floors(known)
        self.best = start
        self.value = total(self.problem, start, goal.weights)
        self._changed = changed

    @property
    def bound(self) -> int:
        return self.floors.total

    @property
    def impossible(self) -> bool:
        """For the goal of placing every hour: whether that is proved not to be possible."""
        return self.value > 0 and self.bound > 0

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
