"""Writes sheets as an .xlsx workbook, with notes on the columns and drop-down lists."""

from collections.abc import Mapping, Sequence
from functools import lru_cache

from openpyxl.comments import Comment
from openpyxl.worksheet.datavalidation import DataValidation
from openpyxl.worksheet.worksheet import Worksheet

from cpsat_tt.data.instance import MOST_COURSES, MOST_SLOTS
from cpsat_tt.formats.sheets import glossary, layout, long_cells
from cpsat_tt.formats.sheets.spreadsheet_ml import TEXT, Output, Sheet, Style
from cpsat_tt.formats.sheets.tables import Table, letters
from cpsat_tt.validation.wording import when

HEADING = Style(bold=True, fill="DCE6F1")
_PLAIN, _DERIVED = Style(), Style(ink="566171")
_WIDEST = 100  # characters


def workbook(tables: Sequence[Table]) -> Output:
    book = Output()
    if any(table.title == layout.LINKS.title for table in tables):
        tables = [*tables, glossary.table()]
    tables = long_cells.cut(tables)
    lists = _lists({table.title: table for table in tables})
    for table in tables:
        sheet = book.add(table.title)
        _fill(sheet, table)
        for (row, column), note in table.notes.items():
            sheet.frame.cell(row, column).comment = Comment(note, "cpsat-tt", height=110, width=280)
        sheet.frame.freeze_panes = "B2"
        sheet.frame.print_title_rows = "1:1"
        fit_to_width(sheet.frame)
        _guide(sheet.frame, table, lists)
    return book


def fit_to_width(frame: Worksheet) -> None:
    """Print it on landscape pages, as many as it takes downwards."""
    frame.page_setup.orientation, frame.page_setup.fitToPage, frame.page_setup.fitToHeight = "landscape", True, 0


def _fill(sheet: Sheet, table: Table) -> None:
    """Each column is as wide as its longest text, and wraps what is longer still."""
    styles = []
    for column, cells in enumerate(zip(*table.rows, strict=True), 1):
        longest = max(len(str(cell or "")) for cell in cells)
        sheet.set_column(column, 4 + max(8, min(longest, _WIDEST)))
        styles.append((_DERIVED if cells[0] in table.derived else _PLAIN)._replace(wraps=longest > _WIDEST))
    cell = lru_cache(None, typed=True)(sheet.cell)
    sheet.append([cell(title, HEADING) for title in table.rows[0]])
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
