"""Reads the sheets of an .xlsx or .ods workbook."""

import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from importlib.metadata import version
from typing import Any, NamedTuple

from cpsat_tt.extras import require
from cpsat_tt.formats.sheets import long_cells, samples
from cpsat_tt.formats.sheets.cells import Cell, Faulty, Rows, folded, spreadsheet_error
from cpsat_tt.formats.sheets.layout import ENROLMENTS, GRIDS, LESSONS, STUDENTS
from cpsat_tt.formats.sheets.tables import tidied
from cpsat_tt.validation.errors import InvalidInput, invalid

MOST_UNPACKED = 64 * 2**20
MOST_CELLS = 5_000_000
_STRICT = re.compile(rb"http://purl\.oclc\.org/ooxml/(\w+)/")
_ESCAPE = re.compile(r"_x(00[01][0-9A-F]|0020|005F|007F|00A0)_", re.IGNORECASE)
"""How Excel stores a character that XML cannot hold, or would change."""
_UNCALCULATED = Faulty("has a formula with no saved value; open the workbook in a spreadsheet program and save it")


def is_workbook(data: bytes) -> bool:
    return data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0"))


def read(data: bytes, name: str) -> dict[str, Rows]:
    if not data.startswith(b"PK"):
        raise invalid(
            name, "is not an .xlsx or .ods workbook; if it is an old .xls or has a password, save it as plain .xlsx"
        )
    kind, library = "workbook", None
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive, warnings.catch_warnings():
            warnings.simplefilter("ignore")  # of styles and extensions, which do not concern values
            if sum(entry.file_size for entry in archive.infolist()) > MOST_UNPACKED:
                raise invalid(name, f"unpacks to more than the limit of {MOST_UNPACKED // 2**20} MiB")
            if "content.xml" in archive.namelist():
                library = "python-calamine"
                return long_cells.mended(_ods(data, archive, name))
            if "_rels/.rels" in archive.namelist() and b"purl.oclc.org/ooxml" in archive.read("_rels/.rels"):
                kind, data = "Strict Open XML workbook; save it as a plain Excel workbook", _transitional(archive)
            library = "openpyxl"
            return long_cells.mended(_xlsx(data, archive, name))
    except (InvalidInput, MemoryError):
        raise
    except Exception as error:  # the libraries raise many kinds for a damaged file
        if library:
            _require_working(library)
        raise invalid(name, f"is not a readable {kind}: {error}") from None


def _require_working(library: str) -> None:
    """A file is blamed only if the library can read one that is known to be sound."""
    sample, reader = (samples.xlsx, _xlsx) if library == "openpyxl" else (samples.ods, _ods)
    try:
        with zipfile.ZipFile(io.BytesIO(data := sample())) as archive:
            reader(data, archive, library)
    except Exception as error:
        cause = f"{library} {version(library)} fails on any workbook, with {type(error).__name__}: {error}"
        cure = 'in the cpsat-tt folder, run: pip install --force-reinstall ".[sheets]"'
        raise invalid("installation", f"{cause}; {cure}") from error


def _require_few(cells: int, name: str) -> None:
    if cells > MOST_CELLS:
        raise invalid(name, f"has merged or repeated cells past the limit of {MOST_CELLS:,}")


def _transitional(archive: zipfile.ZipFile) -> bytes:
    """Strict Open XML has the same cells under other namespaces, in which openpyxl finds no sheets."""
    with zipfile.ZipFile(output := io.BytesIO(), "w") as copy:
        for part in archive.namelist():
            copy.writestr(part, _STRICT.sub(rb"http://schemas.openxmlformats.org/\1/2006/", archive.read(part)))
    return output.getvalue()


def _xlsx(data: bytes, archive: zipfile.ZipFile, name: str) -> dict[str, Rows]:
    require("openpyxl", "sheets", "reading a workbook")
    from openpyxl.reader.excel import ExcelReader
    from openpyxl.worksheet.cell_range import CellRange

    grids = _grids(ExcelReader(io.BytesIO(data), keep_links=False))
    wanted = [part for part in archive.namelist() if part not in grids]

    def load(*, data_only: bool) -> Any:
        reader = ExcelReader(io.BytesIO(data), data_only=data_only, keep_links=False)
        reader.valid_files = wanted
        reader.read()
        return reader.wb

    parts = b"".join(archive.read(part) for part in wanted if "worksheets/" in part)
    sizes = (CellRange(area.decode()).size for area in re.findall(rb'mergeCell ref="([A-Z0-9:]+)"', parts))
    _require_few(sum(size["rows"] * size["columns"] for size in sizes) * 20, name)  # each costs as twenty plain ones
    values = load(data_only=True)
    formulas = load(data_only=False) if re.search(rb"<(\w+:)?f[ >/]", parts) else values
    return {sheet.title: tidied(_xlsx_cells(sheet, formulas[sheet.title])) for sheet in values.worksheets}


def _grids(reader: Any) -> set[str]:
    """The parts that hold an exported timetable's grids, which would take far longer to load than its lessons."""
    reader.read_manifest()
    reader.read_workbook()
    parts = {sheet.name: link.target for sheet, link in reader.parser.find_sheets()}
    return {part for title, part in parts.items() if LESSONS.title in parts and re.fullmatch(GRIDS, title)}


def _xlsx_cells(sheet: Any, formulas: Any) -> Iterator[tuple[int, int, Cell]]:
    """`_cells` has only those that exist; the public iterators would fill in a sheet formatted to its last row."""
    content = _as_shown if folded(sheet.title) in map(folded, (STUDENTS.title, ENROLMENTS.title)) else _content
    for (row, column), cell in list(sheet._cells.items()):
        uncalculated = cell.value is None and cell.data_type == "n" and formulas.cell(row, column).data_type == "f"
        yield row, column, _UNCALCULATED if uncalculated else content(cell)
    for area in sheet.merged_cells.ranges:  # a value merged down over several rows holds for each
        for row in range(area.min_row + 1, area.max_row + 1):
            yield row, area.min_col, content(sheet.cell(area.min_row, area.min_col))


def _as_shown(cell: Any) -> Cell:
    """A student's id may be a number whose format gives it leading zeros."""
    if type(cell.value) is int and re.fullmatch("00+", cell.number_format):
        return str(cell.value).zfill(len(cell.number_format))
    return _content(cell)


def _content(cell: Any) -> Cell:
    if cell.data_type == "e":
        return spreadsheet_error(cell.value)
    value: Cell = cell.value
    return _ESCAPE.sub(lambda match: chr(int(match[1], 16)), value) if isinstance(value, str) else value


def _ods(data: bytes, archive: zipfile.ZipFile, name: str) -> dict[str, Rows]:
    require("python_calamine", "sheets", "reading an .ods workbook")
    from python_calamine import CalamineWorkbook

    marks = list(_ods_marks(archive.read("content.xml")))
    areas = (max(m.row + m.rows for m in some) * max(m.column for m in some) for some in marks if some)
    _require_few(sum(areas), name)
    book, sheets = CalamineWorkbook.from_filelike(io.BytesIO(data)), {}
    for title, marked in zip(book.sheet_names, marks, strict=True):
        lines = enumerate(book.get_sheet_by_name(title).to_python(skip_empty_area=False), 1)
        cells: dict[tuple[int, int], Cell] = {(r, c): cell for r, line in lines for c, cell in enumerate(line, 1)}
        for mark in marked:
            value = Faulty("holds an error") if mark.is_error else cells.get((mark.row, mark.column))
            cells |= {(mark.row + below, mark.column): value for below in range(mark.rows)}
        sheets[title] = tidied((row, column, cell) for (row, column), cell in cells.items())
    return sheets


class _Mark(NamedTuple):
    """A cell with a value, or the last of its repetitions, merged over so many rows."""

    row: int
    column: int
    rows: int
    is_error: bool


def _ods_marks(content: bytes) -> Iterator[list[_Mark]]:
    """For each sheet: merges and errors, which the library hides, and how far a few bytes of repeats would reach."""

    def count(name: bytes, attributes: bytes) -> int:
        return int(found[1]) if (found := re.search(name + rb'="(\d+)"', attributes)) else 1

    for sheet in re.split(rb"<table:table[ >]", content)[1:]:
        marks, row, column = [], 0, 0
        for tag, attributes in re.findall(rb"<table:(table-row|table-cell|covered-table-cell)(?=[ />])([^>]*)", sheet):
            if tag == b"table-row":
                row, column = row + count(b"repeated", attributes), 0
                continue
            column += count(b"repeated", attributes)
            if b"value-type" in attributes:
                marks.append(
                    _Mark(row, column, count(b"rows-spanned", attributes), b'value-type="error"' in attributes)
                )
        yield marks
