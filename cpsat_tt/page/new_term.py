"""A timetable that is taken into a later term keeps the week that it ended with, and loses its dates."""

from collections import defaultdict
from collections.abc import Sequence
from datetime import date

from attrs import evolve

from cpsat_tt.data.dates import WEEK
from cpsat_tt.data.timetable import Lesson, MeetingException, Timetable
from cpsat_tt.problem.facts import Facts
from cpsat_tt.problem.periods import undated
from cpsat_tt.validation.wording import listed, plural, when

_LEAD = 4 * WEEK
"""By which an extra meeting may come before its own term."""


def without_earlier_terms(timetable: Timetable, facts: Facts) -> tuple[Timetable, list[str]]:
    """With a note of what went."""
    if not facts.terms:
        return timetable, []
    of_course = defaultdict(list)
    for lesson in timetable:
        of_course[lesson.course].append(lesson)
    begins = defaultdict(lambda: date.min, {name: _first_day(facts, at) for name, at in facts.course_index.items()})
    lessons = [kept for x in timetable if (kept := _carried(x, of_course[x.course], begins[x.course]))]
    exceptions = [x for x in timetable.exceptions if not _is_before(x, begins[x.course])]
    is_over = timetable.as_of is not None and timetable.as_of < min(term.first_day for term in facts.terms.values())
    changed, ended = len(timetable.exceptions) - len(exceptions), len(timetable) - len(lessons)
    gone = [
        when(changed, plural(changed, "changed meeting")),
        when(ended, f"{plural(ended, 'lesson')} that had ended"),
        when(is_over, "the date of the last repair"),
    ]
    note = f"The timetable keeps its last week. Dropped, as they are before this term: {listed(filter(None, gone))}"
    carried = evolve(timetable, lessons=lessons, exceptions=exceptions, as_of=None if is_over else timetable.as_of)
    return timetable if carried == timetable else carried, [note] if any(gone) else []


def _first_day(facts: Facts, course: int) -> date:
    terms = facts.terms_of(course)
    return min(x.first_day for x in terms) if len(terms) == len(facts.courses[course].semesters) else date.min


def _carried(lesson: Lesson, of_its_course: Sequence[Lesson], begins: date) -> Lesson | None:
    """Of a course whose lessons have all ended, the last ones stay."""
    if lesson.last_day and lesson.last_day < begins:
        return undated(lesson) if lesson.last_day == max(x.last_day or date.max for x in of_its_course) else None
    return evolve(lesson, first_day=None) if lesson.first_day and lesson.first_day < begins else lesson


def _is_before(exception: MeetingException, begins: date) -> bool:
    if exception.date:
        return exception.date < begins
    return bool(exception.to and exception.to.date and begins - exception.to.date > _LEAD)
