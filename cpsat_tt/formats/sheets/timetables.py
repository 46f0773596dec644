"""A timetable, to and from a list of lessons and a list of enrolments."""

from collections.abc import Mapping
from typing import Any

from attrs import evolve

from cpsat_tt.data.instance import Instance, OwnColumns
from cpsat_tt.data.timetable import Timetable
from cpsat_tt.formats.sheets import own
from cpsat_tt.formats.sheets.cells import Rows
from cpsat_tt.formats.sheets.context import Context
from cpsat_tt.formats.sheets.edits import warn_of_edits
from cpsat_tt.formats.sheets.ends import settle_length
from cpsat_tt.formats.sheets.layout import ENROLMENTS, LESSONS
from cpsat_tt.formats.sheets.students import read_enrolments
from cpsat_tt.formats.sheets.tables import Book, Table
from cpsat_tt.problem.intake import timetable_from
from cpsat_tt.validation.structure import structure, unstructure


def read(sheets: Mapping[str, Rows], instance: Instance, *, strict: bool) -> Timetable:
    """From the sheet Lessons, or from the only sheet that there is."""
    book = Book(sheets, says_once=True)
    book.context = Context.of(instance)
    roomless = {c.id: len(c.channels) for c in instance.courses if all(channel.roomless for channel in c.channels)}
    filled = [sheet for sheet in sheets.items() if sheet[1]]
    lessons: list[dict[str, Any]] = []
    records = book.records(LESSONS, book.find(LESSONS.title) or (filled[0] if len(filled) == 1 else None))
    warn_of_edits(book, records, instance)
    for record in records:
        record.values.setdefault("rooms", [None] * roomless.get(record.values.get("course", ""), 0))
        settle_length(book, record)
        for lesson in record.daily():
            book.put(lessons, "lessons", lesson)
    data = {"lessons": lessons, "enrolments": read_enrolments(book, instance.students)}
    timetable = book.build(lambda: timetable_from(data, instance if strict else None))
    return timetable.keeping([structure(OwnColumns, data) for data in own.collected(book)])


def table(timetable: Timetable, instance: Instance) -> Table:
    """The lessons, which tell nothing of any student. Only chosen weeks get their column."""
    has_weeks = any(lesson.weeks for lesson in timetable)
    sheet = evolve(LESSONS, columns=[column for column in LESSONS.columns if has_weeks or column.key != "weeks"])
    return own.whole_table(sheet, unstructure(timetable.lessons), Context.of(instance), timetable.own_columns)


def enrolment_tables(timetable: Timetable, instance: Instance) -> list[Table]:
    """None, if it has no enrolments. They are personal, and for the office alone."""
    records = [
        {"student_id": each.student, "courses": each.courses} | ({"count": each.count} if each.count > 1 else {})
        for each in timetable.enrolments
    ]
    return [own.whole_table(ENROLMENTS, records, Context.of(instance), timetable.own_columns)] if records else []
