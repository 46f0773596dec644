"""One goal under the caps of earlier ones: the best timetable for it, and what is proved about it."""

from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from itertools import repeat, takewhile

from attrs import frozen

from cpsat_tt.problem.domains import Domains
from cpsat_tt.problem.goals import UNPLACED, Goal
from cpsat_tt.problem.plan import Plan
from cpsat_tt.problem.terms import Term, total

Terms = frozenset[Term]


class Floors:
    """Lower bounds on a goal's terms: on each alone, and for some sets on how much more they cost together."""

    def __init__(self, each: Mapping[Term, int] | None = None, more: Mapping[Terms, int] | None = None) -> None:
        self.each = each or {}
        self.more = dict(more or {})
        self._alone = sum(self.each.values())
        self._in_sets = set[Term]().union(*self.more)
        self.total = self._alone + self._packed(self.more)

    @classmethod
    def counted(cls, goal: Goal, domains: Domains, overdue: Callable[[], bool]) -> "Floors":
        """Those that need no solver, for as many terms as there is time for."""
        terms = takewhile(lambda _: not overdue(), goal.weights)
        return cls({term: goal.weights[term] * least for term in terms if (least := term.floor(domains)) > 0})

    def prove(self, terms: Terms, least: int) -> None:
        if (more := least - self._of_each(terms)) > self.more.get(terms, 0):
            is_apart, self.more[terms] = terms not in self.more and self._in_sets.isdisjoint(terms), more
            self._in_sets |= terms
            self.total = self.total + more if is_apart else max(self.total, self._alone + self._packed(self.more))

    def within(self, terms: Iterable[Term]) -> int:
        """A bound on their sum."""
        terms = frozenset(terms)
        return self._of_each(terms) + self._packed(filter(terms.issuperset, self.more))

    def outside(self, terms: Iterable[Term]) -> int:
        """A bound on the sum of all others."""
        terms = frozenset(terms)
        return self._alone - self._of_each(terms) + self._packed(filter(terms.isdisjoint, self.more))

    def of_parts(self, weights: Mapping[Term, int]) -> Iterator[tuple[Mapping[Term, int], int]]:
        """The parts of a sum that have a floor, each with it."""
        yield from (({term: weight}, self.each[term]) for term, weight in weights.items() if term in self.each)
        for terms, more in self.more.items():
            if len(terms) < len(weights) and all(term in weights for term in terms):
                yield {term: weight for term, weight in weights.items() if term in terms}, self._of_each(terms) + more

    def _of_each(self, terms: Iterable[Term]) -> int:
        return sum(map(self.each.get, terms, repeat(0)))

    def _packed(self, sets: Iterable[Terms]) -> int:
        """The most that is found to be added by some of these sets that have no term in common."""
        chosen: set[Terms] = set()
        latest: dict[Term, Terms] = {}
        for terms in sorted(sets, key=len):
            met = chosen.intersection(map(latest.get, terms))
            if self.more[terms] > sum(self.more[other] for other in met):
                chosen ^= {*met, terms}
                latest |= dict.fromkeys(terms, terms)
        return sum(self.more[terms] for terms in chosen)


@frozen
class Cap:
    """A goal that may be at most so much."""

    goal: Goal
    most: int
    floors: Floors

    def on(self, courses: Collection[int]) -> tuple[Mapping[Term, int], int]:
        """What the cap leaves for the terms of these courses, if all the others are at their least."""
        weights = {t: w for t, w in self.goal.touching(courses).items() if all(c in courses for c in t.courses)}
        return weights, self.most - self.floors.outside(weights)


class Stage:
    """`known` has floors that hold under looser caps. `changed` is called whenever the value or the bound improves."""

    def __init__(
        self,
        domains: Domains,
        goal: Goal,
        start: Plan,
        caps: Sequence[Cap] = (),
        known: Floors | None = None,
        changed: Callable[["Stage"], None] = lambda _: None,
    ) -> None:
        self.domains = domains
        self.problem = domains.problem
        self.goal = goal
        self.partial = goal.name == UNPLACED
        self.caps = caps
        self.floors = Floors(known.each, known.more) if known else Floors()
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
        """Keep a timetable, which is valid and within the caps, if it is the best so far."""
        touched = self.goal.touching(plan.differences(self.best))
        if (change := total(self.problem, plan, touched) - total(self.problem, self.best, touched)) < 0:
            self.improve(plan, self.value + change)

    def improve(self, plan: Plan, value: int) -> None:
        self.best, self.value = plan, value
        self._changed(self)

    def prove(self, terms: Terms, least: int) -> None:
        before = self.bound
        self.floors.prove(terms, least)
        if self.bound > before:
            self._changed(self)
