"""A synthetic university whose students choose their subjects: `python -m benchmarks.campus --help`.

Students take the core of their department and year, its electives, and popular subjects of others. Sections
are opened where the demand is. A timetable is laid out first, and rooms and teachers are made for it, so there is one.
"""

import argparse
import heapq
import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import accumulate, combinations, product
from random import Random
from typing import NamedTuple

from attrs import define, field

import cpsat_tt as tt
from cpsat_tt.data.clock import clock, week_mask
from cpsat_tt.problem.week import Week

DAYS = ("Mon", "Tue", "Wed", "Thu", "Fri")
FEWEST_SECTIONS = 40
_MINUTES = 5
_YEARS = 4
_CORE = 2  # subjects of each department and year
_SECTIONS_OF_A_DEPARTMENT = 100
_SECTIONS_OF_A_SUBJECT = 3
_DEPARTMENTS_OF_A_SITE = 6
_SPARE_SEATS = 1.15
_LOAD = 3  # sections of a teacher
_ROOMS_OF_A_SECTION = 12


def _patterns(days: Sequence[Sequence[str]], minutes: int, starts: range, weeks=(None,)) -> Iterator[tt.Pattern]:
    """It costs to meet before nine or after five."""
    for some, when, weight in product(days, weeks, (0, 2)):
        if fitting := [clock(at) for at in starts if (at < 9 * 60 or at + minutes > 17 * 60) == bool(weight)]:
            yield tt.Pattern(some, fitting, minutes // _MINUTES, weeks=when, weight=weight)


_ANY_DAY = [[day] for day in DAYS]
PATTERNS = {
    "MWF 50": [*_patterns([["Mon", "Wed", "Fri"]], 50, range(8 * 60, 18 * 60, 60))],
    "TTh 75": [*_patterns([["Tue", "Thu"]], 75, range(8 * 60, 18 * 60, 90))],
    "lab": [*_patterns(_ANY_DAY, 110, range(8 * 60, 19 * 60, 120))],
    "fortnightly lab": [*_patterns(_ANY_DAY, 170, range(8 * 60, 18 * 60, 180), ("odd", "even"))],
    "evening": [tt.Pattern([day], ["18:00"], 170 // _MINUTES) for day in DAYS[:-1]],
}


class _Kind(NamedTuple):
    part: str
    patterns: tuple[str, ...]
    usual_size: int


_LECTURES = tuple(_Kind("lecture", ("MWF 50", "TTh 75"), size) for size in (60, 400))
_EVENING = _Kind("class", ("evening",), 90)
_LABS = _Kind("lab", ("lab",), 24), _Kind("lab", ("fortnightly lab",), 24)


@define
class _Subject:
    name: str
    department: int
    kinds: list[_Kind]
    students: list[str] = field(factory=list)

    def takers(self, kind: _Kind) -> list[str]:
        """One in eight comes in the evening, where that is offered."""
        evening = len(self.students) // 8 * (_EVENING in self.kinds)
        return self.students[:evening] if kind is _EVENING else self.students[evening:]


@define
class _Section:
    id: str
    subject: _Subject
    kind: _Kind
    parent: "_Section | None"
    students: list[str] = field(factory=list)
    seats: int = 0
    busy: int = 0
    """The times of the odd weeks and then those of the even weeks, as bits."""
    lessons: list[tt.Lesson] = field(factory=list)
    teacher: str = ""


def campus(sections: int = 5000, students: int = 30_000, seed: int = 0) -> tuple[tt.Instance, tt.Timetable]:
    """The instance, and a valid timetable for it, which is not meant to be a good one."""
    if sections < FEWEST_SECTIONS:
        raise ValueError(f"a university needs at least {FEWEST_SECTIONS} sections")
    rng, departments = Random(seed), max(2, sections // _SECTIONS_OF_A_DEPARTMENT)
    catalogue = _catalogue(rng, departments, sections // _SECTIONS_OF_A_SUBJECT)
    enrolled = [_student(rng, f"s{number:05}", catalogue) for number in range(students)]
    opened = _open_sections([subject for subjects in catalogue.values() for subject in subjects], sections)
    estate = _Estate(rng, max(2, departments // _DEPARTMENTS_OF_A_SITE))
    for section in opened:
        estate.place(section)
    instance = tt.Instance(
        f"synthetic-{sections}-sections-{students}-students-seed{seed}",
        estate.calendar,
        [room for rooms in estate.rooms.values() for room in rooms],
        list(map(estate.course, opened)),
        [],
        list(estate.teachers()),
        weights={"student_conflicts": 10, "preferences": 1},
        links=[tt.Link("same_attendees", [x.parent.id, x.id]) for x in opened if x.parent],
        students=enrolled,
    )
    attended = defaultdict(list)
    for section in opened:
        for student in section.students:
            attended[student].append(section.id)
    lessons = [lesson for section in opened for lesson in section.lessons]
    return instance, tt.Timetable(lessons, enrolments=[tt.Enrolment(*row) for row in attended.items()])


def _catalogue(rng: Random, departments: int, subjects: int) -> dict[tuple[int, int], list[_Subject]]:
    """By department and year, with the most popular first."""
    catalogue = {key: [] for key in product(range(departments), range(_YEARS))}
    for (department, year), found in catalogue.items():
        for number in range(max(1, subjects // len(catalogue))):
            kinds = [_LECTURES[year == 0 and number < _CORE]]
            kinds += rng.choices(_LABS, (4, 1)) if rng.random() < 0.3 else []
            kinds += [_EVENING] if not number and (department + year) % 3 == 0 else []
            found.append(_Subject(f"D{department:02}-{year + 1}{number:02}", department, kinds))
    return catalogue


def _popular(rng: Random, count: int) -> int:
    """A rank by Zipf's law."""
    return int((count + 1) ** rng.random()) - 1


def _student(rng: Random, name: str, catalogue: dict[tuple[int, int], list[_Subject]]) -> tt.Student:
    departments = len(catalogue) // _YEARS
    major, year = rng.randrange(departments), rng.randrange(_YEARS)
    own = catalogue[major, year]
    lists = [
        *[own[_CORE:] or own] * rng.choice((1, 2)),
        catalogue[(major + 1 + _popular(rng, 3)) % departments, rng.randint(0, year)],  # a minor
        *([catalogue[_popular(rng, departments), 0]] if year < 2 else []),  # general education
    ]
    core = [subject for subject in own[:_CORE] if rng.random() < 0.9]
    takes = {subject.name: subject for subject in (*core, *(some[_popular(rng, len(some))] for some in lists))}
    for subject in takes.values():
        subject.students.append(name)
    return tt.Student(name, list(takes))


def _open_sections(subjects: Sequence[_Subject], total: int) -> list[_Section]:
    """Each part has one, and each further one goes to the part that is most crowded."""
    parts = [(subject, kind) for subject in subjects for kind in subject.kinds]
    demand, counts = [len(subject.takers(kind)) / kind.usual_size for subject, kind in parts], [1] * len(parts)
    crowded = sorted((-load, index) for index, load in enumerate(demand))
    for _ in range(total - len(parts)):
        counts[index := crowded[0][1]] += 1
        heapq.heapreplace(crowded, (-demand[index] / counts[index], index))
    opened, lectures = [], []
    for (subject, kind), count in zip(parts, counts, strict=True):
        parents = [lectures[n % len(lectures)] if kind in _LABS else None for n in range(count)]
        some = [_Section(f"{subject.name}-{kind.part}-{n + 1}", subject, kind, x) for n, x in enumerate(parents)]
        lectures = some if kind in _LECTURES else lectures
        for lecture in lectures if kind in _LABS else ():
            lecture.students.clear()  # they come with their labs
        for number, section in enumerate(some):
            section.students = subject.takers(kind)[number::count]
            if section.parent:
                section.parent.students += section.students
        opened += some
    for section in opened:
        section.seats = 5 * math.ceil(_SPARE_SEATS * max(8, len(section.students)) / 5)
    return opened


class _Estate:
    """The rooms and teachers, which are added as sections need them. A department teaches at its own site."""

    def __init__(self, rng: Random, sites: int) -> None:
        self.rng, self.sites = rng, [f"site {number + 1}" for number in range(sites)]
        travel = [tt.Travel(pair, rng.choice((1, 2, 2, 3, 4))) for pair in combinations(self.sites, 2)]
        slots = [clock(at) for at in range(8 * 60, 21 * 60, _MINUTES)]
        self.calendar = tt.Calendar(DAYS, slots, travel=travel, slot_minutes=_MINUTES, patterns=PATTERNS)
        self.week = Week(self.calendar)
        self.rooms: dict[tuple[str, int, bool], list[tt.Room]] = defaultdict(list)
        """By site, size, and whether they are laboratories."""
        self.staff: dict[int, dict[str, int]] = defaultdict(dict)
        """By department, how many sections each teacher has."""
        self.busy: dict[str, int] = defaultdict(int)

    def _key(self, section: _Section) -> tuple[str, int, bool]:
        size = 30 * 2 ** max(0, math.ceil(math.log2(section.seats / 30)))
        return self.sites[section.subject.department % len(self.sites)], size, section.kind in _LABS

    def _time(self, section: _Section) -> tuple[tt.Pattern, str, int]:
        """One at random that is not its parent's."""
        patterns = [pattern for name in section.kind.patterns for pattern in PATTERNS[name]]
        shares = list(accumulate(len(pattern.starts) for pattern in patterns))
        while True:
            [pattern] = self.rng.choices(patterns, cum_weights=shares)
            start, weeks = self.rng.choice(pattern.starts), week_mask(pattern.weeks, 2)
            times = self.week.times_of(self.week.timing(pattern, start, weeks))
            busy = times * (weeks & 1) | times * (weeks >> 1) << self.week.size
            if not (section.parent and section.parent.busy & busy):
                return pattern, start, busy

    def place(self, section: _Section) -> None:
        site, size, is_lab = key = self._key(section)
        pattern, start, section.busy = self._time(section)
        if (room := next((x for x in self.rooms[key] if not self.busy[x.id] & section.busy), None)) is None:
            number = sum(map(len, self.rooms.values())) + 1
            room = tt.Room(f"{'L' if is_lab else 'R'}{number:03}", size, site=site)
            self.rooms[key].append(room)
        staff = self.staff[department := section.subject.department]
        free = (name for name, load in staff.items() if load < _LOAD and not self.busy[name] & section.busy)
        section.teacher = next(free, f"t{department:02}-{len(staff):02}")
        staff[section.teacher] = staff.get(section.teacher, 0) + 1
        for name in room.id, section.teacher:
            self.busy[name] |= section.busy
        section.lessons = [
            tt.Lesson(section.id, day, start, pattern.length, [room.id], weeks=pattern.weeks) for day in pattern.days
        ]

    def course(self, section: _Section) -> tt.Course:
        """It may use some rooms of about its size, and prefers those of its own site."""
        home, size, is_lab = self._key(section)
        sites = home, self.sites[self.sites.index(home) - 1]
        near, far = ([x.id for n in (size, 2 * size) for x in self.rooms.get((at, n, is_lab), ())] for at in sites)
        near = sorted({*section.lessons[0].rooms, *self.rng.sample(near, min(len(near), _ROOMS_OF_A_SECTION))})
        far = sorted(self.rng.sample(far, min(len(far), _ROOMS_OF_A_SECTION // 4)))
        return tt.Course.with_patterns(
            section.id,
            section.kind.patterns,
            [tt.Channel(section.seats, [section.teacher])],
            rooms=near + far,
            preferred_rooms=[tt.PreferredRooms(near)] if far else [],
            subject=section.subject.name,
            part=section.kind.part,
            track=("evening" if section.kind is _EVENING else "day") if _EVENING in section.subject.kinds else None,
            parent=section.parent and section.parent.id,
        )

    def teachers(self) -> Iterator[tt.Teacher]:
        """Some keep a day for research."""
        for name in (name for staff in self.staff.values() for name in staff):
            busy = self.busy[name] | self.busy[name] >> self.week.size
            free = [day for day, times in zip(DAYS, self.week.days, strict=True) if not busy & times]
            yield tt.Teacher(name, [tt.Times([self.rng.choice(free)])] if free and self.rng.random() < 0.3 else [])


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("output", help="the instance's file")
    parser.add_argument("--sections", type=int, default=5000)
    parser.add_argument("--students", type=int, default=30_000)
    parser.add_argument("--seed", type=int, default=0)
    given = parser.parse_args()
    tt.write(campus(given.sections, given.students, given.seed)[0], given.output)
