"""The sheets that name students, and the one that says how full each section is."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence

from cpsat_tt.data.sections import subject_of
from cpsat_tt.formats.sheets.cells import Cell
from cpsat_tt.formats.sheets.tables import Table
from cpsat_tt.problem.plan import Plan
from cpsat_tt.problem.problem import Problem
from cpsat_tt.validation.wording import when
from cpsat_tt.views.captions import Captions
from cpsat_tt.views.sections import Roll, meetings
from cpsat_tt.views.subjects import Role

_MOST_ROWS = 1_000_000  # a sheet can have few more
_Row = Sequence[Cell]


def tables(problem: Problem, plan: Plan) -> Iterator[Table]:
    roll, captions, courses = Roll(problem, plan), Captions(problem), problem.courses
    times = [meetings(problem, captions, plan, index) for index in range(len(courses))]
    details = [(x.name, times[at], *_where_and_who(problem, captions, plan, at)) for at, x in enumerate(courses)]
    about = "Name", "Meets", "Rooms", "Teachers"
    sizes, seats, troubled = plan.sectioning.sizes, problem.subjects.seats, Counter[int]()
    for pair, students in roll.clashes.items():
        troubled.update(dict.fromkeys(pair, students))
    yield from _sheets(
        "Class sizes",
        ("Section", "Subject", "Part", "Students", "Seats", "Free seats", "Clashes", *about),
        (
            (x.id, subject_of(x), x.part, sizes[at], seats[at], seats[at] - sizes[at], troubled[at], *details[at])
            for at, x in enumerate(courses)
        ),
    )
    yield from _sheets(
        "Class lists",
        ("Section", "Student", "Count"),
        ((x.id, who.name, who.students) for x, some in zip(courses, roll.class_lists, strict=True) for who in some),
    )
    yield from _sheets(
        "Own timetables",
        ("Student", "Count", "Section", *about),
        ((who.name, who.students, courses[at].id, *details[at]) for who in roll.attendees for at in who.sections),
    )
    yield from _sheets(
        "Clashes",
        ("Student", "Count", "Section", "Meets", "Other section", "Which meets"),
        (
            (who.name, who.students, courses[one].id, times[one], courses[other].id, times[other])
            for who in roll.attendees
            for one, other in roll.clashes_of(who)
        ),
    )


def _where_and_who(problem: Problem, captions: Captions, plan: Plan, course: int) -> tuple[str | None, str | None]:
    rooms = dict.fromkeys(room for lesson in plan.lessons[course] for room in Role().rooms(problem, lesson))
    teachers = (captions.of("teachers", name) for name in Role().teachers(problem, course))
    return ", ".join(captions.of("rooms", room) for room in rooms) or None, ", ".join(teachers) or None


def _sheets(title: str, heading: _Row, rows: Iterable[_Row]) -> Iterator[Table]:
    rows = list(rows)
    for number, start in enumerate(range(0, len(rows) or 1, _MOST_ROWS), 1):
        yield Table(f"{title}{when(number > 1, f' {number}')}", [heading, *rows[start : start + _MOST_ROWS]])
