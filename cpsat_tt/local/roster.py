"""Lays sections and students out for the kernel."""

from collections import defaultdict

import numpy as np

from cpsat_tt.local.event_layout import Request, Section, Student
from cpsat_tt.local.fields import NONE
from cpsat_tt.local.layout import MOST_FOLLOWING
from cpsat_tt.local.store import Array, Store, records
from cpsat_tt.problem.problem import Problem
from cpsat_tt.problem.sectioning import Sectioning, paired


class Roster:
    """Each student has a place in `attended` for each part of each subject. Unless it is `wanted`, it is empty."""

    def __init__(self, problem: Problem, store: Store, wanted: bool) -> None:
        self._problem = problem
        self._store = store
        self.students: list[Student] = []
        self.requests: list[Request] = []
        self._sections = [Section(0, NONE, 0, NONE, 0, 0) for _ in problem.courses]
        self._widths: dict[int, int] = {}
        self.places = self.ranks = self._mates = 0
        if wanted:
            self._list_sections()
            self._list_students()

    def _list_sections(self) -> None:
        subjects, store, together = self._problem.subjects, self._store, defaultdict[int, set[int]](set)
        for taken in {body.subjects for body in subjects.bodies}:
            for subject in taken:
                together[subject].update(taken)
        for subject in subjects.takers:
            self._widths[subject] = max(map(len, subjects[subject].tracks))
            mates = sum(len(subjects[other].sections) for other in together[subject])
            for track in subjects[subject].tracks:
                parts = store.listed([store.listed(part) for part in reversed(track)])
                for position, section in ((at, x) for at, part in enumerate(reversed(track)) for x in part):
                    parent = NONE if (above := subjects.parent[section]) is None else above
                    self._sections[section] = Section(
                        subjects.seats[section], parent, position, parts, self.ranks, self._mates
                    )
                    self.ranks, self._mates = self.ranks + 1, self._mates + mates

    def _list_students(self) -> None:
        subjects, store, none = self._problem.subjects, self._store, self._store.listed(())
        firsts: dict[int, list[int]] = {subject: [] for subject in subjects.takers}
        for body in subjects.individuals:
            self.students.append(Student(self.places, 0, none))
            for subject in body.subjects:
                firsts[subject].append(self.places)
                self.places += self._widths[subject]
            self.students[-1].last = self.places
        for subject, takers in subjects.takers.items():
            places = store.listed(number for pair in zip(takers, firsts[subject], strict=True) for number in pair)
            for section in map(self._sections.__getitem__, subjects[subject].sections):
                section.takers, section.has_choice = places, subjects[subject].has_choice
        for subject in subjects.choosable:
            sections, takers, start = (
                store.listed(subjects[subject].sections),
                subjects.takers[subject],
                len(self.requests),
            )
            for student, first in zip(takers, firsts[subject], strict=True):
                body = subjects.individuals[student]
                pins = store.listed(subjects.pins_in(body, subject)) if body.pinned else none
                self.requests.append(Request(student, first, self._widths[subject], sections, pins, start, len(takers)))
        self._formers = {
            before: store.listed(before) for old in self._problem.former.sectioning.bodies for before, _ in old
        }

    def arrays(self) -> dict[str, Array]:
        rows = (
            ("sections", Section, self._sections),
            ("students", Student, self.students),
            ("requests", Request, self.requests),
        )
        requested = [NONE] * self.places
        for number, request in enumerate(self.requests):
            requested[request.first : request.first + request.size] = [number] * request.size
        return {name: records(kind, some) for name, kind, some in rows} | {"requested": np.array(requested, np.int32)}

    def sizes(self) -> dict[str, int]:
        two_ways = 2 * max(self._widths.values(), default=0)
        return {
            "attended": 2 * self.places,
            "mates": self._mates,
            "mate_numbers": self.ranks**2,
            "way": two_ways,
            "replaced": two_ways * MOST_FOLLOWING,
            "unsaved_students": len(self.students),
        }

    def enter(self, sectioning: Sectioning, arrays: dict[str, Array]) -> None:
        if not self.students:
            return
        subjects, attended = self._problem.subjects, [NONE] * self.places
        for student, body, sections in zip(self.students, subjects.individuals, sectioning.individuals(), strict=True):
            starts, place = {}, student.first
            for subject in body.subjects:
                starts[subject], place = place, place + self._widths[subject]
            for section in sections:
                attended[starts[subjects.of[section]] + self._sections[section].position] = section
        arrays["attended"][:] = np.tile(attended, 2)
        if former := self._problem.former.sectioning.bodies:
            pasts = (before for old, new in zip(former, sectioning.bodies, strict=True) for before in paired(old, new))
            arrays["students"]["former"] = [self._formers.get(before, self._store.listed(())) for before in pasts]

    def best(self, arrays: dict[str, Array]) -> Sectioning:
        places = arrays["attended"][self.places :].tolist()
        attended = ([x for x in places[student.first : student.last] if x != NONE] for student in self.students)
        return Sectioning.of_individuals(attended, self._problem.subjects.counts)
