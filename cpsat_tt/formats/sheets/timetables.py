"""A timetable, to and from a list of lessons."""

from collections.abc import Mapping
from typing import Any

from cpsat_tt.data.instance import Instance, OwnColumns
from cpsat_tt.data.timetable import Timetable
from cpsat_tt.formats.sheets import own
from cpsat_tt.formats.sheets.cells import Rows
from cpsat_tt.formats.sheets.context import Context
from cpsat_tt.formats.sheets.edits import warn_of_edits
from cpsat_tt.formats.sheets.ends import settle_length
from cpsat_tt.formats.sheets.layout import LESSONS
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
    timetable = book.build(lambda: timetable_from({"lessons": lessons}, instance if strict else None))
    return timetable.keeping([structure(OwnColumns, data) for data in own.collected(book)])


def table(timetable: Timetable, instance: Instance) -> Table:
    return own.whole_table(LESSONS, unstructure(timetable.lessons), Context.of(instance), timetable.own_columns)
