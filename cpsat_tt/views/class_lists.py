"""The sheets that name students, and the one that says how full each section is."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence

from cpsat_tt.data.instance import Instance
from cpsat_tt.data.outcomes import Transfer
from cpsat_tt.data.sections import subject_of
from cpsat_tt.formats.sheets.cells import Cell
from cpsat_tt.formats.sheets.layout import STUDENTS
from cpsat_tt.formats.sheets.tables import Table
from cpsat_tt.problem.plan import Plan
from cpsat_tt.problem.problem import Problem
from cpsat_tt.validation.wording import when
from cpsat_tt.views.captions import Captions
from cpsat_tt.views.sections import Roll, meetings, sectioned
from cpsat_tt.views.subjects import Role

_MOST_ROWS = 1_000_000  # a sheet can have few more
_Row = Sequence[Cell]


def tables(problem: Problem, plan: Plan, transfers: Sequence[Transfer]) -> Iterator[Table]:
    roll, captions, courses = Roll(problem, plan), Captions(problem), problem.courses
    times = [meetings(problem, captions, plan, index) for index in range(len(courses))]
    details = [(x.name, times[at], *_where_and_who(problem, captions, plan, at)) for at, x in enumerate(courses)]
    about = "Name", "Meets", "Rooms", "Teachers"
    titles, own = _own_columns(problem.instance)
    sizes, seats, troubled = plan.sectioning.sizes, problem.subjects.seats, Counter[int]()
    for pair, students in roll.clashes.items():
        troubled.update(dict.fromkeys(pair, students))
    yield from _sheets(
        "Class sizes",
        ("Section", "Subject", "Part", "Students", "Seats", "Free seats", "Clashes", *about),
        (
            (x.id, subject_of(x), x.part, sizes[at], seats[at], seats[at] - sizes[at], troubled[at], *details[at])
            for at, x in ((at, courses[at]) for at in sectioned(problem))
        ),
    )
    yield from _sheets(
        "Class lists",
        ("Section", "Student", "Count", *titles),
        (
            (x.id, who.name, who.students, *own[who.name])
            for x, some in zip(courses, roll.class_lists, strict=True)
            for who in some
        ),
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
    if transfers:
        yield from _sheets(
            "Changed sections",
            ("Student", "Left", "Joined", *titles),
            ((x.student, ", ".join(x.left) or None, ", ".join(x.joined) or None, *own[x.student]) for x in transfers),
        )


def _own_columns(instance: Instance) -> tuple[_Row, Mapping[str, _Row]]:
    """The titles of those of Students, such as Email, and by student each cell on which that student's rows agree."""
    kept = [own for own in instance.own_columns if own.sheet == STUDENTS.title]
    columns = [(title, defaultdict[str, set[Cell]](set)) for own in kept[:1] for title in own.titles]
    for row in (row for own in kept[:1] for row in own.rows if row.of):
        for (_, cells), cell in zip(columns, row.cells, strict=False):
            cells[row.of[0]] |= {cell} - {None}
    agreed: dict[str, _Row] = {x.id: [_only(cells[x.id]) for _, cells in columns] for x in instance.students}
    blank = [None] * len(columns)  # for the parts of a body of students, which have names of their own
    return [title or None for title, _ in columns], defaultdict(lambda: blank, agreed)


def _only(cells: set[Cell]) -> Cell:
    return next(iter(cells)) if len(cells) == 1 else None


def _where_and_who(problem: Problem, captions: Captions, plan: Plan, course: int) -> tuple[str | None, str | None]:
    rooms = dict.fromkeys(room for lesson in plan.lessons[course] for room in Role().rooms(problem, lesson))
    teachers = (captions.of("teachers", name) for name in Role().teachers(problem, course))
    return ", ".join(captions.of("rooms", room) for room in rooms) or None, ", ".join(teachers) or None


def _sheets(title: str, heading: _Row, rows: Iterable[_Row]) -> Iterator[Table]:
    rows = list(rows)
    for number, start in enumerate(range(0, len(rows) or 1, _MOST_ROWS), 1):
        yield Table(f"{title}{when(number > 1, f' {number}')}", [heading, *rows[start : start + _MOST_ROWS]])
