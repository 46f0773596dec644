"""Writes sheets as an .xlsx workbook, with notes on the columns and drop-down lists."""

from collections.abc import Mapping, Sequence
from functools import lru_cache

from openpyxl.comments import Comment
from openpyxl.worksheet.datavalidation import DataValidation
from openpyxl.worksheet.worksheet import Worksheet

from cpsat_tt.data.instance import MOST_COURSES, MOST_SLOTS
from cpsat_tt.formats.sheets import glossary, layout, long_cells, printing
from cpsat_tt.formats.sheets.spreadsheet_ml import TEXT, Output, Sheet, Style
from cpsat_tt.formats.sheets.tables import Table, letters
from cpsat_tt.validation.wording import when

HEADING = Style(bold=True, fill="DCE6F1")
_PLAIN, _DERIVED = Style(), Style(ink="566171")
_WIDEST, _MARGIN = 100, 4  # characters


def workbook(tables: Sequence[Table]) -> Output:
    book = Output()
    if is_data := any(table.title == layout.LINKS.title for table in tables):
        tables = [*tables, glossary.table()]
    tables = long_cells.cut(tables)
    lists = _lists({table.title: table for table in tables})
    for table in tables:
        sheet = book.add(table.title)
        widths = _widths(table) if is_data else printing.narrowed(_widths(table))
        _fill(sheet, table, widths)
        for (row, column), note in table.notes.items():
            sheet.frame.cell(row, column).comment = Comment(note, "cpsat-tt", height=110, width=280)
        sheet.frame.freeze_panes = "B2"
        sheet.frame.print_title_rows = "1:1"
        printing.set_up(sheet.frame, widths)
        _guide(sheet.frame, table, lists)
    return book


def _longest(cells: Sequence[object]) -> int:
    return max(len(str(cell or "")) for cell in cells)


def _widths(table: Table) -> list[int]:
    return [_MARGIN + max(8, min(_longest(cells), _WIDEST)) for cells in zip(*table.rows, strict=True)]


def _fill(sheet: Sheet, table: Table, widths: Sequence[int]) -> None:
    """A column wraps what is longer than it is wide."""
    styles, headings = [], []
    for column, (cells, width) in enumerate(zip(zip(*table.rows, strict=True), widths, strict=True), 1):
        sheet.set_column(column, width)
        wraps = _longest(cells) > width - _MARGIN
        styles.append((_DERIVED if cells[0] in table.derived else _PLAIN)._replace(wraps=wraps))
        headings.append(sheet.cell(cells[0], HEADING._replace(wraps=wraps)))
    cell = lru_cache(None, typed=True)(sheet.cell)
    sheet.append(headings)
    for row in table.rows[1:]:
        sheet.append(["" if value is None else cell(value, style) for value, style in zip(row, styles, strict=True)])


def _lists(tables: Mapping[str, Table]) -> dict[str, str]:
    """Where the names of each kind stand. Written out, a drop-down list could have only 255 characters."""
    if layout.WEEK not in tables:
        return {}
    has_steps = str(tables[layout.WEEK].rows[1][0]).endswith(" min")  # a row of which is no start to choose
    first_day = 3 if tables[layout.WEEK].rows[0][1] == layout.WEEK_ENDS else 2
    return {
        "day": f"{layout.WEEK}!${letters(first_day)}$1:$CX$1",
        "slot": when(not has_steps, f"{layout.WEEK}!$A$2:$A${MOST_SLOTS + 1}"),
        "course": f"{layout.COURSES.title}!$A$2:$A${MOST_COURSES + 1}",
        **{kind: f"'{glossary.TITLE}'!$B${rows[0]}:$B${rows[-1]}" for kind, rows in glossary.rows_by_kind().items()},
    }


def _guide(sheet: Worksheet, table: Table, lists: Mapping[str, str]) -> None:
    """Keep new entries as they are typed, and offer lists to choose from."""
    for index, column in enumerate(table.columns, 1):
        letter, kind = letters(index), column.kind
        if kind.is_text:
            sheet.column_dimensions[letter].number_format = TEXT
        if formula := lists.get(kind.one_of, when(kind.choices, f'"{",".join(kind.choices)}"')):
            sheet.add_data_validation(
                DataValidation(type="list", formula1=formula, allow_blank=True, sqref=f"{letter}2:{letter}100000")
            )
