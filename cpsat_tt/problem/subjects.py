"""Subjects, their sections, and the students who ask for them."""

from collections import Counter, defaultdict
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from functools import cached_property
from itertools import combinations
from typing import NamedTuple

from cpsat_tt.data.instance import Instance, Student
from cpsat_tt.data.sections import seats_of, subject_of
from cpsat_tt.data.timetable import Enrolment
from cpsat_tt.problem.sectioning import NOBODY, Attended, Sectioning

Part = tuple[int, ...]
Track = tuple[Part, ...]
"""Its parts, each with its sections. Those that have parents come before their parents'."""


class Subject(NamedTuple):
    name: str
    tracks: tuple[Track, ...]
    sections: tuple[int, ...]

    @property
    def has_choice(self) -> bool:
        return len(self.sections) > len(self.tracks[0])

    @property
    def unavoidable(self) -> list[int]:
        """The sections that all its students attend: each is the only one of its part, in the only track."""
        return [part[0] for part in self.tracks[0] if len(part) == 1] if len(self.tracks) == 1 else []


class Body(NamedTuple):
    """One of the instance's students, or several alike."""

    subjects: tuple[int, ...]
    pinned: frozenset[int]
    size: int


class Subjects(Sequence[Subject]):
    """A **way** through a subject is what one student attends of it: a section of each part of a track."""

    def __init__(self, instance: Instance) -> None:
        courses, self._instance = instance.courses, instance
        self._course = {course.id: index for index, course in enumerate(courses)}
        self.seats = list(map(seats_of, courses))
        self.parent = [None if course.parent is None else self._course[course.parent] for course in courses]
        self.lineage = [tuple(self._ancestors(section)) for section in range(len(courses))]
        """Each section, its parent, and so on."""
        found: dict[str, dict[str | None, dict[str | None, list[int]]]] = defaultdict(lambda: defaultdict(dict))
        for index, course in enumerate(courses):
            found[subject_of(course)][course.track].setdefault(course.part, []).append(index)
        self._subjects = [self._subject(name, [x.values() for x in tracks.values()]) for name, tracks in found.items()]
        numbers = {name: index for index, name in enumerate(found)}
        self.of = [numbers[subject_of(course)] for course in courses]
        parts = (part for subject in self._subjects for track in subject.tracks for part in track)
        self.part_of = {section: part for part in parts for section in part}
        self.bodies = [self._body(student, numbers) for student in instance.students]
        self.counts = [body.size for body in self.bodies]

    def _body(self, student: Student, subjects: Mapping[str, int]) -> Body:
        takes = sorted(subjects[name] for name in student.takes)
        return Body(tuple(takes), frozenset(self._course[name] for name in student.pinned), student.count)

    def _ancestors(self, section: int | None) -> Iterator[int]:
        while section is not None:
            yield section
            section = self.parent[section]

    def _subject(self, name: str, tracks: Sequence[Collection[list[int]]]) -> Subject:
        def depth(part: Part) -> int:
            return -max(len(self.lineage[section]) for section in part)

        sections = tuple(sorted(section for track in tracks for part in track for section in part))
        return Subject(name, tuple(tuple(sorted(map(tuple, track), key=depth)) for track in tracks), sections)

    def __getitem__(self, index: int) -> Subject:  # type: ignore[override]
        return self._subjects[index]

    def __len__(self) -> int:
        return len(self._subjects)

    @cached_property
    def individuals(self) -> list[Body]:
        """Each student's body."""
        return [body for body in self.bodies for _ in range(body.size)]

    @cached_property
    def takers(self) -> dict[int, list[int]]:
        """For each subject that anyone asks for, those individuals."""
        takers = defaultdict(list)
        for student, body in enumerate(self.individuals):
            for subject in body.subjects:
                takers[subject].append(student)
        return dict(sorted(takers.items()))

    @cached_property
    def choosable(self) -> list[int]:
        """Those of them that have more than one way."""
        return [x for x in self.takers if self[x].has_choice]

    def pins_in(self, body: Body, subject: int) -> frozenset[int]:
        """With their ancestors."""
        return frozenset(x for pin in body.pinned if self.of[pin] == subject for x in self.lineage[pin])

    @cached_property
    def certain(self) -> Counter[tuple[int, int]]:
        """The students that two sections have in common however they are placed."""
        only, pairs = [subject.unavoidable for subject in self._subjects], Counter[tuple[int, int]]()
        for body in self.bodies:
            for pair in combinations(sorted(section for subject in body.subjects for section in only[subject]), 2):
                pairs[pair] += body.size
        return pairs

    def ways(self, track: Track, pins: Collection[int], offered: Callable[[Part], Iterable[int]]) -> Iterator[Attended]:
        """Those with these pins, of the sections that are `offered` of each part, and in that order."""
        pinned = {self.part_of[pin]: pin for pin in pins}
        if len(pinned) < len(pins) or any(part not in track for part in pinned):
            return iter(())
        options = {part: [x for x in offered(part) if pinned.get(part, x) == x] for part in track}

        def completions(chosen: dict[Part, int]) -> Iterator[Attended]:
            if (lacking := next((part for part in track if part not in chosen), None)) is None:
                yield tuple(sorted(chosen.values()))
                return
            for section in options[lacking]:
                lineage = {self.part_of[x]: x for x in self.lineage[section]}
                if all(chosen.get(part, x) == x and x in options[part] for part, x in lineage.items()):
                    yield from completions(chosen | lineage)

        return completions({}) if all(options.values()) else iter(())

    def is_way(self, subject: int, sections: Collection[int]) -> bool:
        parts = {self.part_of[section] for section in sections}
        is_whole = len(parts) == len(sections) and any(parts == set(track) for track in self[subject].tracks)
        return is_whole and all(self.parent[section] in (None, *sections) for section in sections)

    def by_subject(self, sections: Iterable[int]) -> dict[int, Attended]:
        ways: dict[int, Attended] = {}
        for section in sections:
            ways[self.of[section]] = (*ways.get(self.of[section], ()), section)
        return ways

    def sectioning(self, enrolments: Sequence[Enrolment], *, former: bool = False) -> Sectioning:
        """Students who have no row attend nothing. A `former` timetable did not know them at all.

        Of that, only the students, sections and subjects are kept that there still are.
        """
        if not enrolments:
            return NOBODY
        partings = {student.id: Counter[Attended]() for student in self._instance.students}
        takes = {name: body.subjects for name, body in zip(partings, self.bodies, strict=True)}
        for row in (row for row in enrolments if row.student in partings):
            sections = (self._course[name] for name in row.courses if name in self._course)
            kept = (section for section in sections if not former or self.of[section] in takes[row.student])
            partings[row.student][tuple(sorted(kept))] += row.count
        for parting, size in zip(partings.values(), self.counts, strict=True):
            if not parting and not former:
                parting[()] = size
        return Sectioning(tuple(sorted(parting.items())) for parting in partings.values())

    def enrolments(self, sectioning: Sectioning) -> list[Enrolment]:
        names = list(self._course)
        return [
            Enrolment(student.id, tuple(names[section] for section in sections), count)
            for student, parting in zip(self._instance.students, sectioning.bodies, strict=False)
            for sections, count in parting
        ]
