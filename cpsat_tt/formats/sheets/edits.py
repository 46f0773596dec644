"""The columns of an exported list that follow from the instance. They are not read, so an edit gets a warning."""

import re
from collections import defaultdict
from collections.abc import Callable, Sequence

from cpsat_tt.data.instance import MOST_WEEKS, Course, Instance, Weeks
from cpsat_tt.formats.sheets import kinds, own
from cpsat_tt.formats.sheets.cells import Cell, Unclear, clock_text, raw, tidy
from cpsat_tt.formats.sheets.context import Context
from cpsat_tt.formats.sheets.ends import length_until
from cpsat_tt.formats.sheets.tables import Book, Record
from cpsat_tt.validation.spelling import words_in
from cpsat_tt.validation.structure import Data
from cpsat_tt.validation.wording import listed, quote, when


def _is_text(cell: Cell, text: str) -> bool:
    """In any order, case or punctuation. A spreadsheet may have taken the name 007 for a number."""

    def words(some: Cell) -> list[str]:
        return sorted(word.lstrip("0") for word in words_in(re.sub(r"\W", " ", raw(own.plain(some)))))

    return words(cell) == words(tidy(text))


def _has_teachers(cell: Cell, course: Course, *_: object) -> bool:
    return _is_text(cell, ", ".join(name for channel in course.channels for name in channel.teachers))


def _has_weeks(cell: Cell, course: Course, lesson: Data, context: Context) -> bool:
    """Of a lesson with chosen weeks, a list shows those in which its course is taught, or nothing if that is all."""
    weeks = None if cell is None else kinds.WEEKS.read(cell, context)
    if (chosen := lesson.get("weeks")) is None:
        return set(weeks or ()) == set(course.weeks or ())
    if weeks is None or course.weeks is None:
        return weeks is None or _numbers(weeks) == _numbers(chosen)
    return _numbers(weeks) <= _numbers(chosen) & _numbers(course.weeks)


def _numbers(weeks: Weeks) -> set[int]:
    return {*(range(2 if weeks == "even" else 1, MOST_WEEKS + 1, 2) if isinstance(weeks, str) else weeks)}


def _has_end(cell: Cell, _: Course, lesson: Data, context: Context) -> bool:
    if cell is None or context.clock is None or lesson.get("start") not in context.slots or "length" not in lesson:
        return True
    return bool(length_until(lesson["start"], clock_text(cell), context) == lesson["length"])


_END = "End (not read)"
_AGREES: dict[str, Callable[[Cell, Course, Data, Context], bool]] = {
    _END: _has_end,
    "Name": lambda cell, course, *_: _is_text(cell, course.name or ""),
    "Teachers": _has_teachers,
    "Semester": lambda cell, course, _, context: {*kinds.SEMESTERS.read(cell, context)} == {*course.semesters},
    "Weeks": _has_weeks,
}


def warn_of_edits(book: Book, records: Sequence[Record], instance: Instance) -> None:
    """Once for each column. A row that has none of these cells was added by hand."""
    courses, context = {course.id: course for course in instance.courses}, Context.of(instance)
    edited: dict[str, list[tuple[str, str]]] = defaultdict(list)
    for record in records:
        course = courses.get(record.values.get("course", ""))
        derived = {title: found for title, found in book.derived.get(record.places[""], {}).items() if title in _AGREES}
        if course and any(cell is not None for _, cell in derived.values()):
            for title, (place, cell) in derived.items():
                if not _agrees(title, cell, course, record.values, context):
                    edited[title].append((place, course.id))
    for title, ((place, name), *others) in edited.items():
        likewise = when(others, f". Likewise in {listed(other.rpartition('!')[2] for other, _ in others)}")
        book.warn(place, _why_unread(title, courses[name]) + likewise)


def _why_unread(title: str, course: Course) -> str:
    if title == _END:
        return f"this End is not read, and {quote(course.id)} ends at another time; Start and Length decide"
    if title == "Weeks" and course.patterns:
        return f"Weeks is not read here, and {quote(course.id)} has others; a pattern's weeks go under Chosen weeks"
    cause = f"{title} is not read here, and differs from what the instance has for {quote(course.id)}"
    return f"{cause}; to change it, edit the course"


def _agrees(title: str, cell: Cell, course: Course, lesson: Data, context: Context) -> bool:
    try:
        return _AGREES[title](cell, course, lesson, context)
    except Unclear:
        return False
