"""For each student, the pairs of their sections that overlap in some week, or leave too little time to travel."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import combinations
from typing import TYPE_CHECKING

from attrs import frozen

from cpsat_tt.problem.breaches import Breach
from cpsat_tt.problem.clashes import clash, clashing, clashing_lessons
from cpsat_tt.problem.domains import Domains
from cpsat_tt.problem.parts import Part, Students
from cpsat_tt.problem.plan import Plan
from cpsat_tt.problem.problem import Problem
from cpsat_tt.problem.sentences import placed
from cpsat_tt.problem.terms import Objective, Reading, Share, Term
from cpsat_tt.problem.week import when_of_timing
from cpsat_tt.rules.bits import count
from cpsat_tt.rules.relations import same_attendees

if TYPE_CHECKING:
    from cpsat_tt.encoding.build import Encoding
    from cpsat_tt.encoding.logic import Expr


@frozen(cache_hash=True)
class _Conflicts(Term):
    travels: bool

    of_students = True

    @property
    def sees_rooms(self) -> bool:
        return self.travels

    def words(self, problem: Problem, share: Share, item: Breach) -> str:
        return f"Some students have both {placed(problem, item.lessons)}, and cannot attend both"

    def parts(self, problem: Problem) -> Iterator[Part]:
        yield Students.CONFLICTS


@frozen(cache_hash=True)
class Certain(_Conflicts):
    """Of two sections that so many students attend however they are placed. A bound on it needs no students."""

    students: int

    def value(self, problem: Problem, plan: Plan) -> int:
        one, other = self.courses
        return min(self.students, plan.sectioning.shared[one, other]) if clash(problem, plan, one, other) else 0

    def items(self, problem: Problem, plan: Plan) -> Iterator[Breach]:
        if students := self.value(problem, plan):
            yield Breach(students, clashing_lessons(problem, plan, *self.courses))

    def floor(self, domains: Domains) -> int:
        """If the two have too few times to keep apart."""
        problem, (one, other) = domains.problem, self.courses
        if not problem.semester_masks[one] & problem.semester_masks[other]:
            return 0
        if one in problem.timings and other in problem.timings:
            pairs = ((a, b) for a in domains.timings(one) for b in domains.timings(other))
            return self.students * all(same_attendees(when_of_timing(a), when_of_timing(b), 0) for a, b in pairs)
        crowded = problem.hours[one] + problem.hours[other] > count(domains.reach(one) | domains.reach(other))
        together = all(a & b for a in problem.weeks.choices[one] for b in problem.weeks.choices[other])
        return self.students * (crowded and together)

    def ceiling(self, problem: Problem) -> int:
        return self.students

    def encode(self, model: Encoding) -> Expr:
        return model.weigh([(model.clash(*self.courses), self.students)])


class Chosen(_Conflicts):
    """All the others, which depend on who is in which section."""

    reasoning = "sat"
    sees_students = True

    def value(self, problem: Problem, plan: Plan) -> int:
        shared, certain = plan.sectioning.shared, problem.subjects.certain
        return sum(max(0, shared[pair] - certain[pair]) for pair in clashing(problem, plan, shared))

    def items(self, problem: Problem, plan: Plan) -> Iterator[Breach]:
        shared, certain = plan.sectioning.shared, problem.subjects.certain
        for pair in clashing(problem, plan, shared):
            yield Breach(max(0, shared[pair] - certain[pair]), clashing_lessons(problem, plan, *pair))

    def ceiling(self, problem: Problem) -> int:
        subjects = problem.subjects
        return sum(x.size * sum(len(subjects[each].sections) for each in x.subjects) ** 2 for x in subjects.bodies)

    def encode(self, model: Encoding) -> Expr:
        subjects, held, placed_anew = model.problem.subjects, model.held, set(model.scope.subjects)
        shared, certain = held.sectioning.shared, subjects.certain
        settled = [(a, b) for a, b in shared if subjects.of[a] not in placed_anew and subjects.of[b] not in placed_anew]
        moving = [pair for pair in settled if pair[0] in model.options or pair[1] in model.options]
        staying = set(clashing(model.problem, held, settled)).difference(moving)
        costs = [(model.clash(*pair), n) for pair in moving if (n := shared[pair] - certain[pair]) > 0]
        for attends in model.attends.values():
            for a, b in combinations(sorted(attends), 2):
                is_open = subjects.of[a] in placed_anew or subjects.of[b] in placed_anew
                if is_open and subjects.part_of[a] is not subjects.part_of[b] and not certain[a, b]:
                    costs.append((model.penalty([attends[a], attends[b], model.clash(a, b)]), 1))
            model.count_step(len(attends) ** 2 // 16)
        return model.weigh(costs) + sum(max(0, shared[pair] - certain[pair]) for pair in staying)


def _shares(problem: Problem) -> Iterator[Share]:
    subjects, travels = problem.subjects, bool(problem.journeys)
    for pair, students in subjects.certain.items():
        yield Share(Certain(pair, travels, students), 1, "all students")
    if subjects.choosable:
        sections = sorted(section for subject in subjects.takers for section in subjects[subject].sections)
        yield Share(Chosen(tuple(sections), travels), 1, "all students")


OBJECTIVE = Objective(
    "for each student, the pairs of their sections that clash",
    Reading("Students' clashes", "clash"),
    _shares,
)
