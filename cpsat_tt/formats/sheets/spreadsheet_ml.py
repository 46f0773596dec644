"""A workbook being written. openpyxl makes its frame, and the cells are set into that as XML.

openpyxl makes an object of each cell and hashes its style, which takes far longer than all the rest of an export.
"""

import io
import re
from collections.abc import Iterable
from datetime import date
from html import escape
from typing import Literal, NamedTuple
from zipfile import ZIP_DEFLATED, ZipFile

from openpyxl import Workbook
from openpyxl.cell import WriteOnlyCell
from openpyxl.styles import Alignment, Border, Font, PatternFill, Side
from openpyxl.styles.styleable import StyleableObject
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.worksheet import Worksheet

from cpsat_tt.formats.sheets.cells import Cell
from cpsat_tt.validation.errors import invalid

TEXT = "@"
MOST_CHARACTERS = 32_767
MOST_ROWS = 1_048_576
_EPOCH = date(1899, 12, 30)
_FONT = "Calibri"
_UNFIT = "\0-\x08\x0b-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff"
_SPECIAL = re.compile(f"[&<>_{_UNFIT}]")


class Style(NamedTuple):
    """Colours are six hexadecimal digits, and sizes are in points."""

    bold: bool = False
    size: int = 11
    ink: str = "000000"
    fill: str | None = None
    border: str | None = None
    wraps: bool = False
    across: Literal["left", "center"] = "left"
    number_format: str = TEXT


class Sheet:
    """Rows are appended to it. All else, such as widths and notes, is set on its `frame`."""

    def __init__(self, frame: Worksheet, styles: dict[Style, int]) -> None:
        self.frame = frame
        self.rows: list[str] = []
        self._merged: list[str] = []
        self._breaks: list[str] = []
        self._letters: list[str] = []
        self._styles = styles

    def cell(self, value: Cell, style: Style) -> str:
        """A cell that has no place yet, and can be given many. Text stays text, and is never taken for a formula."""
        if isinstance(value, date) and value.year <= 1904:
            value = value.isoformat()
        if isinstance(value, str):
            return f' s="{self._index(style)}" t="inlineStr"><is>{self._text(value)}</is></c>'
        if isinstance(value, date):
            days = value.toordinal() - _EPOCH.toordinal()
            return f' s="{self._index(style._replace(number_format="yyyy-mm-dd"))}"><v>{days}</v></c>'
        if isinstance(value, int | float):
            return f' s="{self._index(style._replace(number_format="General"))}"><v>{value + 0}</v></c>'
        return f' s="{self._index(style)}"/>'

    def titled(self, parts: Iterable[tuple[str, str]], style: Style) -> str:
        """A cell of texts that are in turn bold and plain."""
        font, runs = f'<rPr><b/><sz val="{style.size}"/><rFont val="{_FONT}"/></rPr>', ""
        for bold, plain in parts:
            runs += f"<r>{font}{self._text(bold)}</r><r>{self._text(plain)}</r>"
        return f' s="{self._index(style)}" t="inlineStr"><is>{runs}</is></c>'

    def append(self, cells: list[str], height: float | None = None) -> None:
        """A row of what `cell` and `titled` gave, with "" where it has nothing."""
        while len(self._letters) < len(cells):
            self._letters.append(get_column_letter(len(self._letters) + 1))
        if len(self.rows) == MOST_ROWS:
            raise invalid(self.frame.title, f"a sheet holds at most {MOST_ROWS:,} rows; write CSV or JSON")
        row = str(len(self.rows) + 1)
        xml = f'<row r="{row}" ht="{height}" customHeight="1">' if height else f'<row r="{row}">'
        for column, cell in enumerate(cells):
            if cell:
                xml += f'<c r="{self._letters[column]}{row}"{cell}'
        self.rows.append(f"{xml}</row>")

    def merge(self, column: int, first_row: int, last_row: int) -> None:
        letter = get_column_letter(column)
        self._merged.append(f'<mergeCell ref="{letter}{first_row}:{letter}{last_row}"/>')

    def break_page(self) -> None:
        """Before the next row. Only a sheet without notes can have any, as they must end its XML."""
        self._breaks.append(f'<brk id="{len(self.rows)}" max="16383" man="1"/>')

    def set_column(self, column: int, width: float, style: Style | None = None) -> None:
        """The style is that of its empty cells."""
        dimension = self.frame.column_dimensions[get_column_letter(column)]
        dimension.width = width
        if style:
            _apply(style, dimension)

    def filled(self, frame: bytes) -> bytes:
        """The XML that openpyxl wrote for the frame, with the rows in it."""
        before, after = re.split(r"(?s)<sheetData(?: ?/>|>.*</sheetData>)", frame.decode())
        extent = f"A1:{get_column_letter(len(self._letters) or 1)}{len(self.rows) or 1}"
        before = re.sub(r'(?<=<dimension ref=")[^"]*', extent, before)
        merged = ["<mergeCells>", *self._merged, "</mergeCells>"] if self._merged else []
        if count := len(self._breaks):
            breaks = f'<rowBreaks count="{count}" manualBreakCount="{count}">{"".join(self._breaks)}</rowBreaks>'
            after = after.replace("</worksheet>", f"{breaks}</worksheet>")
        return "".join([before, "<sheetData>", *self.rows, "</sheetData>", *merged, after]).encode()

    def _text(self, text: str) -> str:
        if len(text) > MOST_CHARACTERS:
            cause = f"a cell holds at most {MOST_CHARACTERS:,} characters; write CSV or JSON"
            raise invalid(f"{self.frame.title}, row {len(self.rows) + 1}", cause)
        if _SPECIAL.search(text):  # Excel would take _x0041_ for the escape of a letter
            text = re.sub(r"_(?=x[0-9A-Fa-f]{4}_)", "_x005F_", escape(printable(text), quote=False))
        return f"<t>{text}</t>" if text == text.strip() else f'<t xml:space="preserve">{text}</t>'

    def _index(self, style: Style) -> int:
        if (index := self._styles.get(style)) is None:
            _apply(style, sample := WriteOnlyCell(self.frame))
            index = self._styles[style] = sample.style_id
        return index


def _apply(style: Style, target: StyleableObject) -> None:
    line = Side("thin" if style.border else None, style.border)
    target.font = Font(_FONT, style.size, style.bold, color=style.ink, family=2)
    target.fill = PatternFill("solid", style.fill) if style.fill else PatternFill()
    target.border = Border(line, line, line, line)
    target.alignment = Alignment(style.across, "top", wrap_text=style.wraps)
    target.number_format = style.number_format


class Output:
    def __init__(self) -> None:
        self._frame = Workbook()
        self._frame.remove(self._frame.worksheets[0])
        self._sheets: list[Sheet] = []
        self._styles: dict[Style, int] = {}

    def add(self, title: str) -> Sheet:
        self._sheets.append(Sheet(self._frame.create_sheet(title), self._styles))
        return self._sheets[-1]

    def dump(self) -> bytes:
        self._frame.save(saved := io.BytesIO())
        sheets = {f"xl/worksheets/sheet{number}.xml": sheet for number, sheet in enumerate(self._sheets, 1)}
        output = io.BytesIO()
        with ZipFile(saved) as frame, ZipFile(output, "w", ZIP_DEFLATED, compresslevel=1) as whole:
            for part in frame.namelist():
                whole.writestr(part, sheets[part].filled(frame.read(part)) if part in sheets else frame.read(part))
        return output.getvalue()


def printable(text: str) -> str:
    """With a mark in place of each character that XML cannot hold."""
    return re.sub(f"[{_UNFIT}]", "\ufffd", text)
