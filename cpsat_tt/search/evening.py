"""Among equally good answers, sections of even size."""

from collections import Counter
from collections.abc import Callable, Sequence
from functools import cache
from itertools import combinations, islice

from cpsat_tt.problem.clashes import clash
from cpsat_tt.problem.plan import Plan
from cpsat_tt.problem.problem import Problem
from cpsat_tt.problem.sectioning import Attended, Sectioning, paired
from cpsat_tt.problem.subjects import Part

_WAYS = 12  # that are tried for a student, in each track


def evened(problem: Problem, plan: Plan, overdue: Callable[[], bool]) -> Plan:
    """Students move to smaller sections one by one, if that gives them no more clashes and is no change to them."""
    if not (problem.instance.students and problem.subjects.choosable):
        return plan
    evening, moved = _Evening(problem, plan), True
    while moved:
        requests = ((x, subject) for subject in problem.subjects.choosable for x in problem.subjects.takers[subject])
        moved = bool(sum(evening.move(*request) for request in requests if not overdue()))
    return plan.attended(Sectioning.of_individuals(evening.attended, problem.subjects.counts))


class _Evening:
    def __init__(self, problem: Problem, plan: Plan) -> None:
        self._subjects = problem.subjects
        self._sizes = Counter(plan.sectioning.sizes)
        self._clash = cache(lambda one, other: clash(problem, plan, one, other))
        self.attended = list(plan.sectioning.individuals())
        bodies = zip(problem.former.sectioning.bodies, plan.sectioning.bodies, strict=False)
        self._former = [before for old, new in bodies for before in paired(old, new)] or [()] * len(self.attended)

    def _clashes(self, way: Attended, others: Sequence[int]) -> int:
        return sum(self._clash(a, b) for a in way for b in others) + sum(self._clash(*x) for x in combinations(way, 2))

    def move(self, student: int, subject: int) -> bool:
        subjects, sizes = self._subjects, self._sizes
        own = tuple(x for x in self.attended[student] if subjects.of[x] == subject)
        tracks = subjects[subject].tracks
        if len(tracks) == 1 and all(sizes[x] <= min(map(sizes.__getitem__, subjects.part_of[x])) + 1 for x in own):
            return False
        others = [x for x in self.attended[student] if x not in own]
        pins = subjects.pins_in(subjects.individuals[student], subject).union(set(own) & set(self._former[student]))
        sizes.subtract(own)
        most, load = self._clashes(own, others), sum(2 * sizes[x] + 1 for x in own)

        def offered(part: Part) -> list[int]:
            vacant = (x for x in part if sizes[x] < subjects.seats[x] and self._clashes((x,), others) <= most)
            return sorted(vacant, key=sizes.__getitem__)

        ways = (way for track in tracks for way in islice(subjects.ways(track, pins, offered), _WAYS))
        lighter = (way for way in ways if sum(2 * sizes[x] + 1 for x in way) < load)
        found = next((way for way in lighter if self._clashes(way, others) <= most), own)
        sizes.update(found)
        self.attended[student] = (*others, *found)
        return found != own
