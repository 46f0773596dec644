"""A timetable that changes in mid-term is one weekly timetable after another, each under the rules of its weeks."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from datetime import date
from itertools import groupby, starmap
from typing import Any, NamedTuple, TypeVar

from attrs import evolve

from cpsat_tt.data.clock import week_mask
from cpsat_tt.data.dates import DAY, TermCalendar
from cpsat_tt.data.instance import Cohort, Course, Group, Pattern, Room, Teacher, Times
from cpsat_tt.data.sections import patterns_of
from cpsat_tt.data.timetable import Lesson, Timetable, is_dated
from cpsat_tt.problem.facts import Facts
from cpsat_tt.problem.problem import Problem
from cpsat_tt.rules.bits import bits, union
from cpsat_tt.rules.shapes import ALWAYS

Owner = TypeVar("Owner", Room, Teacher, Course, Cohort, Group)


class TermWeek(NamedTuple):
    term: TermCalendar
    number: int
    """From 0."""

    @property
    def first_day(self) -> date:
        return self.term.week_starts[self.number]

    @property
    def last_day(self) -> date:
        """With any weeks after it that have no number."""
        later = self.term.week_starts[self.number + 1 :]
        return later[0] - DAY if later else self.term.last_day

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

    @classmethod
    def of(cls, facts: Facts, timetable: Timetable, weeks: Sequence[TermWeek]) -> "Period":
        return cls(weeks, [lesson for lesson in timetable if _is_of(facts, lesson, weeks[0])])


def _is_of(facts: Facts, lesson: Lesson, week: TermWeek) -> bool:
    """Whether it holds on its own day of that week."""
    return lesson.holds_on(week.date_of(facts.instance.calendar.days.index(lesson.day)))


def misses_the_term(facts: Facts, lesson: Lesson) -> bool:
    """Whether its first or last day leaves it no week. An annual course may have a semester with no dates."""
    if not is_dated(lesson):
        return False
    terms = facts.terms_of(course := facts.course_index[lesson.course])
    if 0 < len(terms) < len(facts.courses[course].semesters):
        return False
    first_day, last_day = lesson.first_day or date.min, lesson.last_day or date.max
    return all(first_day > term.last_day or last_day < term.week_starts[0] for term in terms)


def weeks_from(facts: Facts, as_of: date | None) -> list[TermWeek]:
    """In order, those that have not begun."""
    weeks = (TermWeek(term, number) for term in facts.terms.values() for number in range(term.weeks))
    to_come = (week for week in weeks if as_of is None or not week.has_begun(as_of))
    return sorted(to_come, key=lambda week: (week.term.first_day, week.term.semester, week.number))


def semesters_are_tied(facts: Facts) -> bool:
    """An annual course has the same lessons in each of its semesters, so none can be timetabled by itself."""
    return any(len(course.semesters) > 1 for course in facts.courses)


def periods(facts: Facts, timetable: Timetable) -> Iterator[Period]:
    """Those that are still to come. Each semester has its own, unless they are tied."""
    dated = [lesson for lesson in timetable if is_dated(lesson)]
    is_tied = semesters_are_tied(facts)

    def sameness(week: TermWeek) -> list[int]:
        return [is_tied or week.term.semester, *(_is_of(facts, lesson, week) for lesson in dated)]

    for _, weeks in groupby(weeks_from(facts, timetable.as_of), sameness):
        yield Period.of(facts, timetable, list(weeks))


def during(facts: Facts, timetable: Timetable, period: Period) -> Problem:
    """The weekly problem of a period, less all that has none of its weeks. Its `previous` has the period's lessons.

    A course that is over, or is yet to begin, stays in its place but has no hours. Pins say where lessons are to
    stay, so they do not bind a course that changes later on.
    """
    weeks = dict.fromkeys(facts.semesters.keys() - facts.terms.keys(), ALWAYS)
    for week in period.weeks:
        weeks[week.term.semester] = weeks.get(week.term.semester, 0) | 1 << week.number
    chosen = _chosen_weeks(facts, period.lessons)
    changing = {lesson.course for lesson in period.lessons if not facts.is_current(lesson)}
    idle = {
        course.id
        for index, course in enumerate(facts.courses)
        if not chosen.get(index, facts.weeks.of[index]) & union(weeks.get(x, 0) for x in course.semesters)
    }

    def course_in(index: int, course: Course) -> Course:
        if course.id in idle:
            return Course(course.id, 0, 1, 1, course.channels, course.semesters, **_section_keys(course))
        if index in facts.weeks.choosers:
            course = evolve(course, patterns=_open_patterns(facts, index, weeks) or course.patterns)
        return _confined(evolve(course, pinned=()) if course.id in changing else course, weeks)

    instance = facts.instance
    links = (evolve(x, courses=[name for name in x.courses if name not in idle]) if idle else x for x in instance.links)
    confined = evolve(
        instance,
        rooms=[_confined(room, weeks) for room in instance.rooms],
        teachers=instance.teachers and [_confined(teacher, weeks) for teacher in instance.teachers],
        cohorts=[_confined(evolve(x, groups=[_confined(y, weeks) for y in x.groups]), weeks) for x in instance.cohorts],
        courses=list(starmap(course_in, enumerate(instance.courses))),
        links=[link for link in links if link.courses],
    )
    lessons = [undated(lesson) for lesson in period.lessons if lesson.course not in idle]
    return Problem(confined, Timetable(lessons, enrolments=timetable.enrolments), timetable.as_of, weeks)


def undated(lesson: Lesson) -> Lesson:
    return evolve(lesson, first_day=None, last_day=None) if is_dated(lesson) else lesson


def _section_keys(course: Course) -> dict[str, Any]:
    return {key: getattr(course, key) for key in ("name", "subject", "part", "track", "parent")}


def _chosen_weeks(facts: Facts, lessons: Sequence[Lesson]) -> Mapping[int, int]:
    """For each course that has a choice of weeks, those of its lessons."""
    own = (facts.booking(x) for x in lessons if facts.course_index[x.course] in facts.weeks.choosers)
    return {booking.course: booking.weeks for booking in own}


def _open_patterns(facts: Facts, course: int, weeks: Mapping[int, int]) -> list[Pattern]:
    """Those that have one of these weeks. With any other, the course would simply not be taught."""
    within = union(weeks.get(semester, 0) for semester in facts.courses[course].semesters) & facts.weeks.of[course]
    return [x for x in patterns_of(facts.courses[course], facts.instance.calendar) if week_mask(x.weeks) & within]


def _confined(owner: Owner, weeks: Mapping[int, int]) -> Owner:
    """Unavailable only as far as that concerns these weeks of these semesters."""

    def confined(entry: Times) -> Iterator[Times]:
        if entry.weeks is None:
            yield from [entry] if weeks.keys() & (entry.semesters or weeks) else []
            return
        semesters: dict[int, list[int]] = defaultdict(list)
        for semester in entry.semesters or weeks:
            semesters[week_mask(entry.weeks) & weeks.get(semester, 0)].append(semester)
        for left, own in semesters.items():
            numbers = [week + 1 for week in bits(left)] if isinstance(entry.weeks, tuple) else entry.weeks
            if left:
                yield evolve(entry, weeks=numbers, semesters=entry.semesters if len(semesters) == 1 else own)

    entries = tuple(kept for entry in owner.unavailable for kept in confined(entry))
    return owner if entries == owner.unavailable else evolve(owner, unavailable=entries)
