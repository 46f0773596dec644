"""Why no timetable exists: a few requirements that cannot hold together.

Dropping a requirement only ever allows more. In particular a course whose weekly hours are dropped may have any
lessons, not just none, so a rule that needs lessons to hold cannot be broken by leaving its courses out.
"""

from collections.abc import Callable, Collection, Iterator, Sequence
from typing import TypeVar

from attrs import evolve

from cpsat_tt.analysis.explanation.way_out import nearest, way_out
from cpsat_tt.checker.counting import Cause, causes
from cpsat_tt.data.outcomes import Conflict, Requirement, WayOut
from cpsat_tt.problem.domains import Domains
from cpsat_tt.problem.plan import Plan
from cpsat_tt.problem.problem import Problem
from cpsat_tt.problem.requirements.common import requirement_of
from cpsat_tt.rules.bits import bits, mask_of, union
from cpsat_tt.rules.shapes import DayLimit, Label, Link, Rule, Syllabus
from cpsat_tt.search.clock import Clock
from cpsat_tt.search.stage import Stage
from cpsat_tt.search.stages import Search
from cpsat_tt.validation.wording import when

T = TypeVar("T")
_TEST_SHARE = 0.15  # of the time left, for asking whether one set of requirements can hold
_MOST_CAUSES = 100


class Explainer:
    """For an instance that is proved infeasible."""

    def __init__(self, domains: Domains, clock: Clock, tick: Callable[[], None]) -> None:
        self.domains = domains
        self.problem = domains.problem
        self.clock = clock
        self.tick = tick
        self._until = clock.limit

    def explain(self, counted: Sequence[Cause], start: Plan) -> tuple[Conflict, WayOut | None]:
        """Whatever time the conflict leaves goes to the way out."""
        counted, clock = counted[:_MOST_CAUSES], self.clock
        if counted and clock.past(clock.limit):
            return _as_counted(counted), None
        best = nearest(self.domains, clock, self.tick, start, counted)
        if counted and not best.settled:  # the cause is known already, and the way out is not
            self._until -= clock.left / 2
        conflict = self._conflict(counted, best)
        with Search(self.domains, clock, self.tick) as search:
            search.minimise(best, clock.limit)
        return conflict, way_out(best)

    def _conflict(self, counted: Sequence[Cause], best: Stage) -> Conflict:
        """Take a core of courses, from counting or around those that cannot be placed, and shrink it."""
        core = min((cause.courses for cause in counted), key=len) if counted else self._core_around(best)
        core, _ = self._shrink(core, lambda kept: around(self.problem, kept))
        rules = around(self.problem, core)
        labels, minimal = self._shrink(labels_of(rules), lambda kept: labelled(rules, kept))
        if counted and not minimal:
            return _as_counted(counted)
        found = counted or causes(Domains(self.problem.keeping(rules)))
        return Conflict(minimal, worded(labelled(rules, labels), labels), [x.requirement.message for x in found])

    def _possible(self, rules: Sequence[Rule]) -> bool | None:
        """Whether a timetable keeps these rules, or None if that was not settled in time."""
        domains = Domains(self.problem.keeping(rules))
        if causes(domains):
            return False
        with Search(domains, self.clock, self.tick) as search:
            now = self.clock.now
            stage = search.first_timetable(domains.problem.empty, now + _TEST_SHARE * (self._until - now))
        return False if stage.impossible else None if stage.value else True

    def _shrink(self, parts: Sequence[T], rules_of: Callable[[Sequence[T]], Sequence[Rule]]) -> tuple[list[T], bool]:
        """Drop halves, then quarters, down to single parts, wherever the rest stays impossible.

        Also says whether each part that is left was shown to be needed.
        """
        kept, size = list(parts), len(parts)
        while True:
            size, at, all_needed = (size + 1) // 2, 0, True
            while at < len(kept):
                if self.clock.past(self._until):
                    return kept, False
                rest = kept[:at] + kept[at + size :]
                possible = self._possible(rules_of(rest))
                if possible is False:
                    kept = rest
                else:
                    at += size
                    all_needed &= bool(possible)
            if size <= 1:
                return kept, all_needed

    def _core_around(self, best: Stage) -> Sequence[int]:
        """Every contradiction has a part in what the best plan lacks, so look in widening circles around that."""
        for circle in dict.fromkeys(self._circles(best)):
            if self.clock.past(self._until):
                break
            if self._possible(around(self.problem, list(bits(circle)))) is False:
                return list(bits(circle))
        return range(len(self.problem.courses))

    def _circles(self, best: Stage) -> Iterator[int]:
        problem, needs = self.problem, self.domains.needs
        circle = union(mask_of(term.courses) for term in best.goal.weights if term.value(problem, best.best))
        rooms = union(union(needs[course]) for course in bits(circle))
        competitors = mask_of(course for course, some in enumerate(needs) if any(not need & ~rooms for need in some))
        for more in 0, 0, competitors, 0:
            yield (circle := circle | more)
            circle |= union(problem.rivals[course] | problem.linked[course] for course in bits(circle))
        yield from problem.components


def _as_counted(counted: Sequence[Cause]) -> Conflict:
    """A sentence from counting says more than a list that is not known to be as short as it can be."""
    return Conflict(False, [cause.requirement for cause in counted], [cause.requirement.message for cause in counted])


def around(problem: Problem, courses: Collection[int]) -> list[Rule]:
    """The rules that matter if only these courses must be taught. Others may be, where that could help a rule."""
    core = set(courses)
    helping = {shape for shape in problem.related(core) if not shape.monotone}
    taught = core.union(*(shape.concerned for shape in helping))

    def matters(rule: Rule) -> bool:
        if isinstance(rule.shape, Link | DayLimit) and not rule.shape.monotone:
            return rule.shape in helping
        obliges = isinstance(rule.shape, Syllabus) and (rule.shape.hours is not None or rule.shape.pins)
        return not (core if obliges else taught).isdisjoint(rule.shape.concerned)

    return list(filter(matters, problem.rules))


def labels_of(rules: Sequence[Rule]) -> list[Label]:
    return list(dict.fromkeys(rule.label for rule in rules))


def labelled(rules: Sequence[Rule], labels: Collection[Label]) -> list[Rule]:
    kept = {None, *labels}
    return [rule for rule in rules if rule.label in kept and rule.given in kept]


def worded(rules: Sequence[Rule], labels: Sequence[Label]) -> list[Requirement]:
    """A limit is on one person, who is at one lesson at a time. For a teacher the two make one requirement."""
    shown = {rule.shape.course for rule in rules if isinstance(rule.shape, Syllabus)}
    shown.update(*(r.shape.concerned for r in rules if isinstance(r.shape, Link | DayLimit) and not r.shape.monotone))
    limits = (rule for rule in rules if isinstance(rule.shape, DayLimit))
    own = {r.label: r for r in limits if r.given and r.given.subject == r.label.subject != r.given.who}
    implied = {rule.given for rule in own.values()}
    asked = {label: requirement_of(label, shown) for label in labels if label not in implied}
    return [evolve(x, message=x.message + when(label in own, ", one lesson at a time")) for label, x in asked.items()]
