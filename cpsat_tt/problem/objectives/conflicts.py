"""Soft conflicts (3, 18-21): the hours in which an elective overlaps a compulsory course."""

from collections.abc import Iterable, Iterator

from cpsat_tt.problem.objectives.elective_overlaps import Overlaps
from cpsat_tt.problem.problem import Problem
from cpsat_tt.problem.terms import TIME, Objective, Reading, Share, weekly


class Conflicts(Overlaps):
    """Of the soft pairs among the courses."""

    def partners(self, problem: Problem, course: int) -> int:
        return problem.soft_rivals[course]

    def pairs(self, problem: Problem) -> Iterable[tuple[int, int]]:
        return problem.soft_pairs(self.courses)


def _shares(problem: Problem) -> Iterator[Share]:
    for who in problem.audiences:
        paired = {course for pair in problem.soft_pairs(who.courses) for course in pair}
        yield from weekly(problem, who, Conflicts(tuple(sorted(paired))))


OBJECTIVE = Objective(
    "hours in which an elective overlaps a compulsory course",
    Reading("Electives during compulsory courses", TIME, "a week"),
    _shares,
)
