"""A timetable, to and from a list of lessons and a list of enrolments."""

from collections.abc import Mapping
from typing import Any

from attrs import evolve

from cpsat_tt.data.instance import Instance, OwnColumns
from cpsat_tt.data.timetable import Timetable, is_dated
from cpsat_tt.formats.sheets import own
from cpsat_tt.formats.sheets.cells import Rows
from cpsat_tt.formats.sheets.context import Context
from cpsat_tt.formats.sheets.edits import warn_of_edits
from cpsat_tt.formats.sheets.ends import settle_length
from cpsat_tt.formats.sheets.exceptions import exception_records, read_as_of, read_exceptions
from cpsat_tt.formats.sheets.layout import AS_OF, ENROLMENTS, EXCEPTIONS, LESSONS, OF_TIMETABLES
from cpsat_tt.formats.sheets.students import read_enrolments
from cpsat_tt.formats.sheets.tables import Book, Table, table_of, without_users_own
from cpsat_tt.formats.sheets.terms import survey_dates
from cpsat_tt.problem.intake import timetable_from
from cpsat_tt.validation.structure import structure, unstructure


def read(sheets: Mapping[str, Rows], instance: Instance, *, strict: bool) -> Timetable:
    """From the sheet Lessons, or from the only sheet that there is."""
    if len(sheets) > 1:
        sheets = without_users_own(sheets, EXCEPTIONS)
    book = Book(sheets, says_once=True)
    book.context = Context.of(instance)
    roomless = {c.id: len(c.channels) for c in instance.courses if all(channel.roomless for channel in c.channels)}
    filled = [sheet for sheet in sheets.items() if sheet[1]]
    lessons: list[dict[str, Any]] = []
    found = book.find(LESSONS.title) or (filled[0] if len(filled) == 1 else None)
    titled = {LESSONS.title: filled[0][1]} if len(filled) == 1 else sheets
    survey_dates(book.context, titled, OF_TIMETABLES, from_file=True)
    records = book.records(LESSONS, found)
    warn_of_edits(book, records, instance)
    for record in records:
        record.values.setdefault("rooms", [None] * roomless.get(record.values.get("course", ""), 0))
        settle_length(book, record)
        for lesson in record.daily():
            book.put(lessons, "lessons", lesson)
    data = {
        "lessons": lessons,
        "enrolments": read_enrolments(book, instance.students),
        "exceptions": read_exceptions(book),
        "as_of": read_as_of(book),
    }
    timetable = book.build(lambda: timetable_from(data, instance if strict else None))
    return timetable.keeping([structure(OwnColumns, data) for data in own.collected(book)])


def table(timetable: Timetable, instance: Instance) -> Table:
    """The lessons, which tell nothing of any student. Only chosen weeks and dates that there are get columns."""
    used = {"weeks"} if any(lesson.weeks for lesson in timetable) else set()
    used |= {"first_day", "last_day"} if any(map(is_dated, timetable)) else set()
    sheet = evolve(LESSONS, columns=[column for column in LESSONS.columns if column.required or column.key in used])
    return own.whole_table(sheet, unstructure(timetable.lessons), Context.of(instance), timetable.own_columns)


def dated_tables(timetable: Timetable, instance: Instance) -> list[Table]:
    """Where the term has dates, Exceptions is there even if it is empty, to be typed into."""
    context, tables = Context.of(instance), []
    if timetable.exceptions or instance.calendar.terms:
        tables.append(
            own.whole_table(EXCEPTIONS, exception_records(timetable.exceptions), context, timetable.own_columns)
        )
    if timetable.as_of:
        tables.append(table_of(AS_OF, [{"as_of": timetable.as_of.isoformat()}], context))
    return tables


def enrolment_tables(timetable: Timetable, instance: Instance) -> list[Table]:
    """None, if it has no enrolments. They are personal, and for the office alone."""
    records = [
        {"student_id": each.student, "courses": each.courses} | ({"count": each.count} if each.count > 1 else {})
        for each in timetable.enrolments
    ]
    return [own.whole_table(ENROLMENTS, records, Context.of(instance), timetable.own_columns)] if records else []
