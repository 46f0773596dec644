"""Whom the students' edition can show, and by which names an address finds them."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence

from cpsat_tt.data.instance import Group
from cpsat_tt.data.renames import Histories, Tenure
from cpsat_tt.data.students import group_name
from cpsat_tt.data.timetable import stand_ins
from cpsat_tt.problem.meetings import Meetings
from cpsat_tt.problem.problem import Problem
from cpsat_tt.validation.structure import Data
from cpsat_tt.views.addresses import Addresses
from cpsat_tt.views.captions import Captions
from cpsat_tt.views.dated import departures_by_semester
from cpsat_tt.views.labels import cohort_label

_Taught = dict[str, set[tuple[int, int]]]
"""Pairs of a course and a semester, by name."""


class Directory:
    """It has everyone, also those with no lesson. Their `addresses` begin with the one to give out."""

    def __init__(
        self, problem: Problem, meetings: Meetings, words: Mapping[str, str], calendars: Addresses | None
    ) -> None:
        self._problem, self._meetings, self._words, self._calendars = problem, meetings, words, calendars
        self._captions = Captions(problem)

    def everyone(self) -> list[Data]:
        problem, (teaching, housing) = self._problem, self._taught()
        teachers = sorted({*problem.teachers, *stand_ins(self._meetings.timetable)})
        return [
            *self._students(),
            *self._others("teacher", teachers, teaching),
            *self._others("room", problem.room_index, housing),
        ]

    def courses(self) -> list[list[str]]:
        """For each, the names by which an address finds it."""
        histories = self._histories("course", self._problem.course_index)
        return [list(map(_told_apart, histories[course.id])) for course in self._problem.courses]

    def _students(self) -> Iterator[Data]:
        problem, captions, cohorts = self._problem, self._captions, self._problem.instance.cohorts
        of_cohorts = self._histories("cohort", [cohort.name for cohort in cohorts])
        of_groups = self._histories("group", [group_name(cohort, x) for cohort in cohorts for x in cohort.groups])
        audiences = defaultdict(list)
        for who in problem.audiences:
            audiences[who.name].append(who)
        for cohort in cohorts:
            groups: Sequence[Group | None] = cohort.groups
            for group in groups or [None]:
                kind, name = ("group", group_name(cohort, group)) if group else ("cohort", cohort.name)
                label = captions.of("students", name, group.id) if group else None
                addresses = [_group_address(tenure) for tenure in of_groups[name]] if group else []
                addresses += [[_told_apart(tenure)] for tenure in of_cohorts[cohort.name]]
                addresses += [[cohort.name, label]] if label else []  # as earlier editions wrote it
                yield {
                    "kind": "cohort",
                    "name": captions.of("students", cohort.name, cohort_label(cohort, self._words)),
                    "cohort": cohort.name,
                    "group": label,
                    "addresses": addresses,
                    "semesters": sorted(who.semester for who in audiences[name]),
                    "courses": sorted({course for who in audiences[name] for course in who.courses}),
                    "electives": sorted({course for who in audiences[name] for course in who.elective}),
                    "calendar": self._calendar(f"{kind}-compulsory" if cohort.elective else kind, name),
                }

    def _others(self, kind: str, names: Collection[str], taught: _Taught) -> Iterator[Data]:
        histories = self._histories(kind, names)
        for name in names:
            caption = self._captions.of(f"{kind}s", name)
            yield {
                "kind": kind,
                "name": caption,
                "addresses": [[x] for x in [*map(_told_apart, histories[name]), *{caption} - {name}]],
                "semesters": sorted({semester for _, semester in taught[name]}),
                "courses": sorted({course for course, _ in taught[name]}),
                "calendar": self._calendar(kind, name),
            }

    def _taught(self) -> tuple[_Taught, _Taught]:
        """By each teacher, and in each room, on any date."""
        problem, meetings = self._problem, self._meetings
        lessons = [
            (x.course, semester, problem.staff[x.course], x.rooms)
            for x in meetings.bookings.values()
            for semester in problem.courses[x.course].semesters
        ]
        for semester, departures in departures_by_semester(problem, meetings).items():
            lessons += [(x.held.course, semester, x.held.staff, x.held.rooms) for x in departures if x.held]
        teaching: _Taught = defaultdict(set)
        housing: _Taught = defaultdict(set)
        for course, semester, staff, rooms in lessons:
            for name in (name for channel in staff for name in channel):
                teaching[name].add((course, semester))
            for room in filter(None, (problem.room_names[room] for room in rooms)):
                housing[room].add((course, semester))
        return teaching, housing

    def _histories(self, kind: str, names: Collection[str]) -> dict[str, list[Tenure]]:
        """The names that each has had, beginning with its present one."""
        histories = Histories.of(self._problem.instance, kind, set(names))
        found = {name: [histories.latest(name)] for name in names}
        for tenure, heir in histories.heirs():
            if heir is not None and tenure not in found[heir]:
                found[heir].append(tenure)
        return found

    def _calendar(self, kind: str, name: str) -> str | None:
        return self._calendars.of(kind, name) if self._calendars else None


def _told_apart(tenure: Tenure) -> str:
    """Whoever takes over a name must not take over the bookmarks of those who had it before."""
    return f"{tenure.name}~{tenure.predecessors + 1}" if tenure.predecessors else tenure.name


def _group_address(tenure: Tenure) -> list[str]:
    cohort, _, group = _told_apart(tenure).rpartition(" group ")
    return [cohort, group]
