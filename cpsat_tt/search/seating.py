"""A first sectioning. Seats, parents and pins do not depend on the timetable, so each subject is filled by itself."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence

from cpsat_tt.checker.enrolment import lacking_seats
from cpsat_tt.data.outcomes import Requirement
from cpsat_tt.encoding.scope import Scope
from cpsat_tt.problem.domains import Domains
from cpsat_tt.problem.problem import Problem
from cpsat_tt.problem.sectioning import NOBODY, Attended, Sectioning
from cpsat_tt.problem.subjects import Part, Subjects
from cpsat_tt.search.clock import Clock
from cpsat_tt.search.jobs import Job
from cpsat_tt.validation.wording import plural

_BATCHES = 4  # for each section: how often the emptiest way is looked for


def first_sectioning(domains: Domains, clock: Clock) -> Sectioning | list[Requirement]:
    """Or else why there is none, which is nothing if time ran out. CP-SAT takes over where filling fails."""
    problem = domains.problem
    if not problem.instance.students:
        return NOBODY
    if lacking := list(lacking_seats(problem)):
        return lacking
    sectioning, failed = _filled(problem)
    for subject in failed:
        from cpsat_tt.search.attempt import Attempt

        job = Job(
            Scope(problem.empty.attended(sectioning), {}, subjects=[subject]), {}, clock.left + 1, "lp", brief=True
        )
        outcome, name = Attempt(domains, clock, job.effort, lambda _: None).run(job), problem.subjects[subject].name
        if outcome.plan is None:
            students = plural(len(problem.subjects.takers[subject]), "student")
            words = f"the seats of {name} cannot hold its {students}, with the parents of its sections and the pins"
            return [Requirement("seats", name, words)] * outcome.closed
        sectioning = outcome.plan.sectioning
    return sectioning


def _filled(problem: Problem) -> tuple[Sectioning, list[int]]:
    """Also gives the subjects for which that failed, whose students are in no section.

    Students keep their former sections where they can. The others are spread evenly, with like ones together.
    """
    subjects, failed = problem.subjects, []
    attended: list[list[int]] = [[] for _ in subjects.individuals]
    pasts: list[dict[int, Attended]] = [{} for _ in attended]
    student = 0
    for old, size in zip(problem.former.sectioning.bodies, subjects.counts, strict=False):
        had = [subjects.by_subject(sections) for sections, count in old for _ in range(count)][:size]
        pasts[student : student + len(had)], student = had, student + size
    for subject, takers in subjects.takers.items():
        alike = sorted(takers, key=lambda student: subjects.individuals[student].subjects)
        tries: list[dict[int, Attended]] = [{x: pasts[x].get(subject, ()) for x in alike}, dict.fromkeys(alike, ())]
        ways = next(filter(None, (_Filling(subjects, subject).ways(former) for former in tries)), {})
        failed += [subject] * (not ways)
        for student, way in ways.items():
            attended[student] += way
    return Sectioning.of_individuals(attended, subjects.counts), failed


class _Filling:
    def __init__(self, subjects: Subjects, subject: int) -> None:
        self._subjects = subjects
        self._subject = subject
        self._sizes = Counter[int]()

    def ways(self, former: dict[int, Attended]) -> dict[int, Attended] | None:
        """For each student. The pinned come first, and then those who have most to keep."""
        subjects, ways, left = self._subjects, dict[int, Attended](), []
        alike: dict[tuple[frozenset[int], Attended], list[int]] = defaultdict(list)
        for student, had in former.items():
            body = subjects.individuals[student]
            alike[subjects.pins_in(body, self._subject) if body.pinned else frozenset(), had].append(student)
        for (pins, had), students in sorted(alike.items(), key=lambda each: (-len(each[0][0]), -len(each[0][1]))):
            found = sorted(self._take(pins.union(had), len(students)))
            if pins or not had:
                found += sorted(self._take(pins, len(students) - len(found)))
            ways |= dict(zip(students, found, strict=False))
            left += [] if pins else students[len(found) :]
        ways |= dict(zip(left, sorted(self._take(frozenset(), len(left))), strict=False))
        return ways if len(ways) == len(former) else None

    def _take(self, pins: frozenset[int], students: int) -> Iterator[Attended]:
        """Seats for so many, or as many as there are."""
        subjects, sizes = self._subjects, self._sizes
        batch = 1 + students // (_BATCHES * len(subjects[self._subject].sections))
        while students and (way := self._emptiest(pins)):
            taken = min(students, batch, *(subjects.seats[section] - sizes[section] for section in way))
            sizes.update(dict.fromkeys(way, taken))
            students -= taken
            yield from [way] * taken

    def _emptiest(self, pins: frozenset[int]) -> Attended | None:
        def vacant(part: Part) -> Sequence[int]:
            return sorted((x for x in part if self._sizes[x] < self._subjects.seats[x]), key=self._sizes.__getitem__)

        tracks = self._subjects[self._subject].tracks
        firsts = filter(None, (next(self._subjects.ways(track, pins, vacant), None) for track in tracks))
        return min(firsts, key=lambda way: max(map(self._sizes.__getitem__, way)), default=None)
