"""The columns of an exported list that follow from the instance. They are not read, so an edit gets a warning."""

import re
from collections import defaultdict
from collections.abc import Callable, Sequence

from cpsat_tt.data.instance import Course, Instance
from cpsat_tt.formats.sheets import kinds, own
from cpsat_tt.formats.sheets.cells import Cell, Unclear, raw, tidy
from cpsat_tt.formats.sheets.context import Context
from cpsat_tt.formats.sheets.tables import Book, Record
from cpsat_tt.validation.spelling import words_in
from cpsat_tt.validation.wording import listed, quote, when


def _is_text(cell: Cell, text: str) -> bool:
    """In any order, case or punctuation. A spreadsheet may have taken the name 007 for a number."""

    def words(some: Cell) -> list[str]:
        return sorted(word.lstrip("0") for word in words_in(re.sub(r"\W", " ", raw(own.plain(some)))))

    return words(cell) == words(tidy(text))


def _has_teachers(cell: Cell, course: Course, _: Context) -> bool:
    return _is_text(cell, ", ".join(name for channel in course.channels for name in channel.teachers))


def _has_weeks(cell: Cell, course: Course, context: Context) -> bool:
    weeks = None if cell is None else kinds.WEEKS.read(cell, context)
    return set(weeks or ()) == set(course.weeks or ())


_AGREES: dict[str, Callable[[Cell, Course, Context], bool]] = {
    "Name": lambda cell, course, _: _is_text(cell, course.name or ""),
    "Teachers": _has_teachers,
    "Semester": lambda cell, course, context: {*kinds.SEMESTERS.read(cell, context)} == {*course.semesters},
    "Weeks": _has_weeks,
}


def warn_of_edits(book: Book, records: Sequence[Record], instance: Instance) -> None:
    """Once for each column. A row that has none of these cells was added by hand."""
    courses, context = {course.id: course for course in instance.courses}, Context.of(instance)
    edited: dict[str, list[tuple[str, str]]] = defaultdict(list)
    for record in records:
        course = courses.get(record.values.get("course", ""))
        derived = {title: found for title, found in book.derived[record.places[""]].items() if title in _AGREES}
        if course and any(cell is not None for _, cell in derived.values()):
            for title, (place, cell) in derived.items():
                if not _agrees(title, cell, course, context):
                    edited[title].append((place, course.id))
    for title, ((place, name), *others) in edited.items():
        likewise = when(others, f". Likewise in {listed(other.rpartition('!')[2] for other, _ in others)}")
        cause = f"{title} is not read here, and differs from what the instance has for {quote(name)}"
        book.warn(place, f"{cause}; to change it, edit the course{likewise}")


def _agrees(title: str, cell: Cell, course: Course, context: Context) -> bool:
    try:
        return _AGREES[title](cell, course, context)
    except Unclear:
        return False
