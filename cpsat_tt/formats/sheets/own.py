"""Columns of the user's own, such as Email. They are not read, but are written again beside the same rows."""

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from datetime import date
from typing import Any

from attrs import evolve

from cpsat_tt.data.instance import OwnColumns
from cpsat_tt.formats.sheets import cells
from cpsat_tt.formats.sheets.cells import Cell, Faulty
from cpsat_tt.formats.sheets.columns import Sheet
from cpsat_tt.formats.sheets.context import Context
from cpsat_tt.formats.sheets.tables import Book, Record, Table, table_of
from cpsat_tt.validation.spelling import composed
from cpsat_tt.validation.structure import Data

Values = Mapping[str, Any]


def _identity(sheet: Sheet, values: Values) -> tuple[str, ...]:
    def word(value: Any) -> str:
        return ", ".join(value) if isinstance(value, list) else composed(cells.raw(value))

    return tuple(word(values.get(key, 1 if key == "channel" else None)) for key in sheet.identity)


def plain(cell: Cell) -> str | float | None:
    if isinstance(cell, int | float) and not isinstance(cell, bool):
        return cell
    if isinstance(cell, date) and cell.year > 1904:
        return str(cell).removesuffix(" 00:00:00")
    return cell.shown if isinstance(cell, Faulty) else cells.raw(cell) or None


def _meant_by(row: Values) -> Sequence[Values]:
    """A row with several dates or days is written again as one for each."""
    if isinstance(row.get("date"), list):
        return [{"date": day} for day in row["date"]]
    if isinstance(row.get("first_day"), list):
        return [{**row, **days} for days in row["first_day"]]
    return [record.values for record in Record(dict(row), {}).daily()]


def collected(book: Book) -> list[Data]:
    """Of the sheets that have been read, as the plain data of `OwnColumns`."""
    return [
        {
            "sheet": own.sheet.title,
            "titles": [cells.raw(plain(title)) for title in own.titles],
            "rows": [
                {"of": [*_identity(own.sheet, values)], "cells": [*map(plain, book.own_cells(own.sheet, start)[1])]}
                for start, row in own.rows
                for values in _meant_by(row)
            ],
        }
        for own in book.own.values()
    ]


def whole_table(sheet: Sheet, records: Sequence[Values], context: Context, kept: Sequence[OwnColumns]) -> Table:
    return beside(table_of(sheet, records, context), sheet, records, kept)


def beside(table: Table, sheet: Sheet, records: Sequence[Values], kept: Sequence[OwnColumns]) -> Table:
    """The table of these records with its own columns. Rows that are named alike take their cells in turn."""
    for own in (own for own in kept if own.sheet == sheet.title):
        by_row: dict[tuple[str, ...], list[Sequence[Cell]]] = defaultdict(list)
        for row in own.rows:
            by_row[tuple(row.of)].append(row.cells)
        taken = {*map(cells.folded, table.rows[0])}  # by a column that the program has gained since
        titles = (f"{title} (own)" if cells.folded(title) in taken - {""} else title or None for title in own.titles)
        rows, seen = [[*table.rows[0], *titles]], Counter[tuple[str, ...]]()
        for line, values in zip(table.rows[1:], records, strict=True):
            found = by_row.get(name := _identity(sheet, values), [()])
            more = [*found[min(seen[name], len(found) - 1)], *[None] * len(own.titles)]
            rows.append([*line, *more[: len(own.titles)]])
            seen[name] += 1
        table = evolve(table, rows=rows)
    return table
