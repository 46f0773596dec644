"""Students, to and from their sheet, and a timetable's enrolments from theirs.

A student has one row with a list of subjects, or a row for each. There may be 100,000 rows, so each text is read once.
"""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any

from cpsat_tt.data.instance import Student
from cpsat_tt.formats.sheets import layout
from cpsat_tt.formats.sheets.cells import Cell, Faulty, folded, raw
from cpsat_tt.formats.sheets.columns import Sheet
from cpsat_tt.formats.sheets.tables import Book, Record
from cpsat_tt.validation.structure import Data
from cpsat_tt.validation.wording import plural, quote, when

_ID = "student_id"


def with_number(subject: Cell, number: Cell) -> Cell:
    """CS and 101, from two columns. A code that has its number already stays as it is."""
    if number is None or not isinstance(subject, str) or not isinstance(number, str | int | float):
        return number if isinstance(number, Faulty) else subject
    return subject if subject.endswith(raw(number)) else f"{subject} {raw(number)}"


def _records(book: Book, sheet: Sheet) -> Iterator[Record]:
    """Those that have a student. Rows share their values, which must not be changed."""
    columns, seen = {column.key: column for column in sheet.columns}, dict[tuple[str, Cell], Mapping[str, Any]]()
    for start, row in book.rows(sheet):
        if "number" in row:
            row["takes"] = row["takes"][0], with_number(row["takes"][1], row.pop("number")[1])
        values, places = dict[str, Any](), {"": start}
        for key, (place, cell) in row.items():
            places[key] = place
            if cell is not None:
                if not (value := seen.get((key, cell))):
                    book.read_into(value := {}, columns[key], place, cell)
                    seen[key, cell] = value
                values.update(value)
        if _ID in values:
            book.keep(sheet, start, values)
            yield Record(values, places)
        elif row[_ID][1] is None:
            book.fail(places[_ID], f"{columns[_ID].title} is empty")


def read_students(book: Book, courses: Sequence[Data]) -> list[Data]:
    subjects: dict[str, str] = {
        course["id"]: course.get("subject") or course["id"] for course in courses if "id" in course
    }
    offered = set(subjects.values())
    sections = {name: subject for name, subject in subjects.items() if name not in offered}
    book.context.known["subject"] = offered | sections.keys()
    students: dict[str, tuple[str, Data]] = {}
    as_pins: dict[str, str] = {}
    for record in _records(book, layout.STUDENTS):
        values, places = record.values, record.places
        if (name := values[_ID]) not in students:
            students[name] = f"students[{len(students)}]", {"id": name, "takes": [], "pinned": []}
            book.places[students[name][0]] = places[_ID]
        path, student = students[name]
        for taken in values.get("takes", ()):
            _add(book, student, path, "takes", sections.get(taken, taken), places["takes"])
            if taken in sections:
                _add(book, student, path, "pinned", taken, places["takes"])
                as_pins[places["takes"]] = taken
        for section in values.get("pinned", ()):
            _add(book, student, path, "pinned", section, places["pinned"])
        if "count" in values:
            earlier = book.places.setdefault(f"{path}.count", places["count"])
            if student.setdefault("count", values["count"]) != values["count"]:
                book.fail(
                    places["count"], f"{earlier} has another Count for {quote(name)}; give each body its own name"
                )
    if as_pins:
        (place, section), more = next(iter(as_pins.items())), len(as_pins) - 1
        cause = f"{quote(section)} is a section, so the student takes {quote(sections[section])} and is pinned to it"
        book.warn(place, cause + when(more, f". Likewise in {plural(more, 'more row')}"))
    _refuse_row_numbers(book, len(students))
    _warn_of_lost_zeros(book, {name: path for name, (path, _) in students.items()})
    return [student for _, student in students.values()]


def _add(book: Book, student: Data, path: str, key: str, name: str, place: str) -> None:
    """An export may have a subject twice, for its lecture and its lab."""
    if name not in (names := student[key]):
        book.places[f"{path}.{key}[{len(names)}]"] = place
        names.append(name)


def _refuse_row_numbers(book: Book, students: int) -> None:
    """An ID that differs in each row, beside a Student that does not, may number the rows or tell namesakes apart."""
    own = book.own.get(layout.STUDENTS.title)
    titles = [folded(title) for title in own.titles] if own else []
    if own and "student" in titles and students == len(own.cells):
        place, heading, _ = book.columns[layout.STUDENTS.title, _ID]
        if folded(heading) == "id" and len({row[titles.index("student")] for row in own.cells.values()}) < students:
            book.fail(place, "either ID or Student tells one student from another; head that one Student ID")


def _by_number(ids: Iterable[str]) -> dict[str, list[str]]:
    found = defaultdict(list)
    for name in filter(str.isdigit, ids):
        found[name.lstrip("0")].append(name)
    return found


def _warn_of_lost_zeros(book: Book, paths: Mapping[str, str]) -> None:
    if twins := [names for names in _by_number(paths).values() if len(names) > 1]:
        (first, second, *_), more = twins[0], len(twins) - 1
        cause = f"{quote(first)} and {quote(second)} are read as two students; if they are one, spell it one way"
        book.warn(book.place(paths[second]), cause + when(more, f". Likewise {more} more"))


def student_records(students: Sequence[Data], own_columns: Sequence[Data]) -> list[Data]:
    """A row for each student, unless columns of the user's own have something to say of each subject."""
    noted = Counter(
        name
        for own in own_columns
        if own["sheet"] == layout.STUDENTS.title
        for row in own["rows"]
        for name in row["of"]
    )
    records = []
    for student in students:
        name, takes = student["id"], student["takes"]
        alone = min(noted[name], len(takes)) - 1 if noted[name] and takes else 0
        records += [{_ID: name, "takes": [subject]} for subject in takes[:alone]]
        records.append(student | {_ID: name, "takes": takes[alone:]})
    return records


def read_enrolments(book: Book, students: Sequence[Student]) -> list[Data]:
    """An id that has lost its leading zeros to a spreadsheet is known again, if only one student fits."""
    ids = {student.id for student in students}
    by_number, enrolments = _by_number(ids), list[Data]()
    for record in _records(book, layout.ENROLMENTS):
        name = record.values.pop(_ID)
        if name not in ids and len(meant := by_number.get(name, [])) == 1:
            name = meant[0]
        record.places["student"] = record.places[_ID]
        book.put(enrolments, "enrolments", record, {"student": name, "courses": []} | record.values)
    return enrolments
