"""A timetable that changes in mid-term is one weekly timetable after another, each under the rules of its weeks."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence
from datetime import date
from itertools import groupby
from typing import Any, NamedTuple, TypeVar

from attrs import evolve

from cpsat_tt.data.clock import week_mask
from cpsat_tt.data.dates import DAY, Term
from cpsat_tt.data.instance import Cohort, Course, Group, Instance, Room, Teacher, Times
from cpsat_tt.data.timetable import Lesson, Timetable
from cpsat_tt.problem.facts import Facts
from cpsat_tt.rules.bits import union
from cpsat_tt.rules.shapes import ALWAYS

Owner = TypeVar("Owner", Room, Teacher, Course, Cohort, Group)


class TermWeek(NamedTuple):
    term: Term
    number: int
    """From 0."""

    @property
    def first_day(self) -> date:
        return self.term.week_starts[self.number]

    @property
    def last_day(self) -> date:
        return min(self.first_day + 6 * DAY, self.term.last_day)

    def has_begun(self, today: date) -> bool:
        """Whether one of its teaching days is over."""
        days = (self.first_day + offset * DAY for offset in range(7))
        return self.last_day < today or any(day < today and day in self.term.days for day in days)

    def date_of(self, day: int) -> date:
        """Whether there is teaching on it or not. A day outside the term counts as its nearest."""
        offset = (self.term.weekdays[day] - self.term.weekdays[0]) % 7
        return min(max(self.first_day + offset * DAY, self.term.first_day), self.term.last_day)


class Period(NamedTuple):
    """Weeks that follow each other, and have the same lessons."""

    weeks: Sequence[TermWeek]
    lessons: Sequence[Lesson]


def weeks_from(facts: Facts, as_of: date | None) -> list[TermWeek]:
    """In order, those that have not begun."""
    weeks = (TermWeek(term, number) for term in facts.terms.values() for number in range(term.weeks))
    return sorted((x for x in weeks if as_of is None or not x.has_begun(as_of)), key=lambda week: week.first_day)


def periods(facts: Facts, timetable: Timetable) -> Iterator[Period]:
    """Those that are still to come. A lesson is of a week if it holds on its own day of that week."""
    days, lessons = facts.instance.calendar.days, [x for x in timetable if facts.has_place_for(x)]
    dated = [(at, x) for at, x in enumerate(lessons) if x.first_day or x.last_day]

    def lacking(week: TermWeek) -> set[int]:
        return {at for at, lesson in dated if not lesson.holds_on(week.date_of(days.index(lesson.day)))}

    for others, weeks in groupby(weeks_from(facts, timetable.as_of), lacking):
        yield Period(list(weeks), [lesson for at, lesson in enumerate(lessons) if at not in others])


def during(facts: Facts, period: Period, *, pins: bool) -> tuple[Instance, Timetable]:
    """The instance and the weekly timetable, less all that has none of the period's weeks.

    A course that is over, or is yet to begin, stays in its place but has no hours.
    """
    weeks = dict.fromkeys(facts.semesters.keys() - facts.terms.keys(), ALWAYS)
    for week in period.weeks:
        weeks[week.term.semester] = weeks.get(week.term.semester, 0) | 1 << week.number
    idle = _idle(facts, period.lessons, weeks)

    def course_in(course: Course) -> Course:
        if course.id in idle:
            return Course(course.id, 0, 1, 1, course.channels, course.semesters, **_section_keys(course))
        return _confined(course if pins or not course.pinned else evolve(course, pinned=()), weeks)

    instance = facts.instance
    links = (evolve(x, courses=[name for name in x.courses if name not in idle]) if idle else x for x in instance.links)
    confined = evolve(
        instance,
        rooms=[_confined(room, weeks) for room in instance.rooms],
        teachers=instance.teachers and [_confined(teacher, weeks) for teacher in instance.teachers],
        cohorts=[_confined(evolve(x, groups=[_confined(y, weeks) for y in x.groups]), weeks) for x in instance.cohorts],
        courses=list(map(course_in, instance.courses)),
        links=[link for link in links if link.courses],
    )
    lessons = [undated(lesson) for lesson in period.lessons if lesson.course not in idle]
    return instance if confined == instance else confined, Timetable(lessons)


def undated(lesson: Lesson) -> Lesson:
    return evolve(lesson, first_day=None, last_day=None) if lesson.first_day or lesson.last_day else lesson


def _section_keys(course: Course) -> dict[str, Any]:
    return {key: getattr(course, key) for key in ("name", "subject", "part", "track", "parent")}


def _idle(facts: Facts, lessons: Sequence[Lesson], weeks: Mapping[int, int]) -> Collection[str]:
    """The courses that have none of these weeks. One that could choose its weeks has those of its lessons."""
    chosen: dict[int, int] = defaultdict(int)
    for lesson in (x for x in lessons if facts.course_index[x.course] in facts.weeks.choosers):
        chosen[facts.course_index[lesson.course]] |= facts.booking(lesson).weeks
    return {
        course.id
        for index, course in enumerate(facts.courses)
        if not chosen.get(index, facts.weeks.of[index]) & union(weeks.get(x, 0) for x in course.semesters)
    }


def _confined(owner: Owner, weeks: Mapping[int, int]) -> Owner:
    """Unavailable only as far as that concerns these weeks of these semesters."""

    def confined(entry: Times) -> Iterator[Times]:
        left = union(weeks.get(semester, 0) for semester in entry.semesters or weeks)
        if isinstance(entry.weeks, tuple):
            numbers = [week for week in entry.weeks if left >> week - 1 & 1]
            yield from [evolve(entry, weeks=numbers)] if numbers else []
        elif week_mask(entry.weeks) & left:
            yield entry

    entries = tuple(kept for entry in owner.unavailable for kept in confined(entry))
    return owner if entries == owner.unavailable else evolve(owner, unavailable=entries)
