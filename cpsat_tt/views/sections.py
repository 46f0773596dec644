"""Who attends which section, and whose sections clash. `Roll` names students, and is for the office alone."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import combinations
from typing import NamedTuple

from cpsat_tt.data.sections import subject_of
from cpsat_tt.problem.clashes import clashing
from cpsat_tt.problem.plan import Plan
from cpsat_tt.problem.problem import Problem
from cpsat_tt.problem.sectioning import Attended
from cpsat_tt.validation.wording import when
from cpsat_tt.views.captions import Captions
from cpsat_tt.views.labels import lesson_weeks_label

Pair = tuple[int, int]


def clashes(problem: Problem, plan: Plan) -> dict[Pair, int]:
    """The pairs of sections that clash for anyone, and for how many. Those with the most come first."""
    shared = plan.sectioning.shared
    return {pair: shared[pair] for pair in sorted(clashing(problem, plan, shared), key=lambda x: (-shared[x], x))}


def meetings(problem: Problem, captions: Captions, plan: Plan, course: int) -> str:
    """Such as "Mon, Wed 09:00-09:50, odd weeks"."""
    days = defaultdict(list)
    for lesson in plan.lessons[course]:
        weeks = lesson_weeks_label(problem, lesson)
        time = captions.span(captions.slots_of(lesson)) + when(weeks, f", {weeks}")
        days[time].append(captions.days[lesson.start // problem.week.stride])
    return "; ".join(f"{', '.join(some)} {time}" for time, some in days.items())


class Attendee(NamedTuple):
    """A student, or those `students` of a body who have the same sections."""

    name: str
    students: int
    sections: Attended


class Roll:
    """Everyone with their sections, in the order of the data."""

    def __init__(self, problem: Problem, plan: Plan) -> None:
        self._problem, self._plan = problem, plan
        self.attendees = list(self._attendees())

    def _attendees(self) -> Iterator[Attendee]:
        students = self._problem.instance.students
        for student, parting in zip(students, self._plan.sectioning.bodies or [()] * len(students), strict=True):
            for number, (sections, count) in enumerate(parting or [((), student.count)], 1):
                yield Attendee(student.id + when(len(parting) > 1, f" ({number} of {len(parting)})"), count, sections)

    @cached_property
    def class_lists(self) -> Sequence[Sequence[Attendee]]:
        lists: list[list[Attendee]] = [[] for _ in self._problem.courses]
        for attendee in self.attendees:
            for section in attendee.sections:
                lists[section].append(attendee)
        return lists

    @cached_property
    def clashes(self) -> dict[Pair, int]:
        return clashes(self._problem, self._plan)

    def clashes_of(self, attendee: Attendee) -> list[Pair]:
        return [pair for pair in combinations(attendee.sections, 2) if pair in self.clashes]


def sectioned(problem: Problem) -> list[int]:
    """The courses in which students are placed: all but those that only cohorts attend."""
    cohorts, taken = problem.instance.cohorts, {name for x in problem.instance.students for name in x.takes}
    of_cohorts = {name for cohort in cohorts for name in (*cohort.compulsory, *cohort.elective)}
    of_cohorts |= {name for cohort in cohorts for group in cohort.groups for name in group.compulsory}
    return [at for at, x in enumerate(problem.courses) if subject_of(x) in taken or x.id not in of_cohorts]
