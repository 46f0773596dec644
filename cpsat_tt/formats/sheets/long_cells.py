"""Text that is too long for a workbook's cell. It stands in pieces in a sheet of its own, to which the cell points."""

import re
from collections import defaultdict
from collections.abc import Sequence

from attrs import evolve

from cpsat_tt.formats.sheets.cells import Cell, Faulty, Rows
from cpsat_tt.formats.sheets.tables import Table

TITLE = "Long cells"
_PIECE = 30_000  # characters, of the 32,767 that a cell holds
_POINTER = re.compile(rf"\(see {TITLE}, number (\d+)\)")
_NOTE = "The rows of one number are one cell of another sheet. Keep the bar at both ends of each."


def cut(tables: Sequence[Table]) -> list[Table]:
    """Each piece stands between bars, so that a space at its end is kept."""
    texts: list[str] = []

    def short(cell: Cell) -> Cell:
        if not isinstance(cell, str) or (len(cell) <= _PIECE and not _POINTER.fullmatch(cell)):
            return cell
        texts.append(cell)
        return f"(see {TITLE}, number {len(texts)})"

    tables = [evolve(table, rows=[[*map(short, row)] for row in table.rows]) for table in tables]
    pieces = [
        (number, f"|{text[at : at + _PIECE]}|")
        for number, text in enumerate(texts, 1)
        for at in range(0, len(text), _PIECE)
    ]
    return [*tables, Table(TITLE, [("Number", "Text"), *pieces], notes={(1, 2): _NOTE})] if pieces else tables


def mended(sheets: dict[str, Rows]) -> dict[str, Rows]:
    pieces: dict[Cell, list[Cell]] = defaultdict(list)
    for _, row in sorted(sheets.pop(TITLE, {}).items()):
        pieces[row.get(1)].append(row.get(2))
    for row in (row for rows in sheets.values() for row in rows.values()):
        for column, cell in row.items():
            if isinstance(cell, str) and (pointer := _POINTER.fullmatch(cell)):
                row[column] = _whole(pieces[int(pointer[1])])
    return sheets


def _whole(pieces: Sequence[Cell]) -> Cell:
    if not pieces or not all(isinstance(piece, str) and piece[0] == piece[-1] == "|" for piece in pieces):
        return Faulty(f"points to the sheet {TITLE}, which lacks that number, or a bar at an end of its text")
    return "".join(str(piece)[1:-1] for piece in pieces)
