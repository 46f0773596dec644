"""Sheets as CSV files, one to a file."""

import csv
import io
import re
from collections.abc import Sequence
from datetime import date
from pathlib import Path

from cpsat_tt.formats.sheets import layout, numbers
from cpsat_tt.formats.sheets.cells import Cell, Rows, folded
from cpsat_tt.formats.sheets.tables import HEADER_ROWS, Table, tidied
from cpsat_tt.formats.text import MOST_BYTES, Source, decode_all, name_of, read_bytes
from cpsat_tt.formats.writing import require_writable, write_bytes
from cpsat_tt.validation.errors import invalid

_SHEETS = (layout.SETTINGS, layout.LESSONS, layout.EXCEPTIONS, *layout.LISTS)
_TITLES = {spelling for sheet in _SHEETS for column in sheet.columns for spelling in column.spellings}
# A spreadsheet would run a cell that begins so. An apostrophe in front prevents that, and is taken off again here.
_FORMULA = re.compile(r"'*[=+\-@]")
_FENCES = re.compile(r"\A```\w*(\s.*)^```\s*\Z", re.DOTALL | re.MULTILINE)  # of text that was copied from Markdown
_LAST_LINE = "end"
_DELIMITERS = "\t,;|"


def files_in(folder: Source) -> list[Path]:
    return sorted(
        path
        for path in Path(folder).iterdir()
        if path.suffix.lower() in (".csv", ".tsv") and not path.name.startswith((".", "~")) and path.is_file()
    )


def read_folder(folder: Source, code_page: str | None = None) -> dict[str, Rows]:
    try:
        paths = files_in(folder)
    except OSError as error:
        raise invalid(name_of(folder), f"cannot be read: {error.strerror}") from None
    if not paths:
        raise invalid(name_of(folder), "is a folder with no CSV files")
    if sum(path.stat().st_size for path in paths) > MOST_BYTES:
        raise invalid(name_of(folder), f"its CSV files are larger than the limit of {MOST_BYTES // 2**20} MiB")
    texts = decode_all({name_of(path.name): read_bytes(path) for path in paths}, code_page)
    return {name: parse(text, name) for name, text in texts.items()}


def has_header(text: str) -> bool:
    return max(_titles(text, delimiter) for delimiter in _DELIMITERS) > 1


def _titles(text: str, delimiter: str) -> int:
    """How many cells the best of the first lines has, if cut so, counting only lines with a known title."""
    lines = [line for line in text[:100_000].splitlines() if line.strip(" \t,;|")][:HEADER_ROWS]
    best = 0
    for words in ([word.strip('" ') for word in line.split(delimiter)] for line in lines):
        known = sum(folded(word) in _TITLES for word in words)
        best = max(best, len(words) if set(layout.WEEK_CORNERS) & set(map(folded, words)) else known)
    return best


def parse(text: str, name: str) -> Rows:
    """The delimiter is the one that cuts a header into known titles; for a single column, one that pads its lines."""
    text = _FENCES.sub(r"\1", text)
    delimiter = max(_DELIMITERS, key=lambda d: (_titles(text, d), text.count(f"{d}\n") + text.count(f"{d}\r")))
    lines: list[Sequence[str]] = []
    try:
        # An unclosed quote would swallow the rest in silence. It swallows this last line too, and so shows.
        source = io.StringIO(f"{text.rstrip(chr(26))}\n{_LAST_LINE}", newline="")
        lines.extend(csv.reader(source, delimiter=delimiter, skipinitialspace=True))
    except csv.Error as error:
        raise invalid(f"{name}, row {len(lines) + 1}", f"is not readable CSV: {error}") from None
    if lines.pop() != [_LAST_LINE]:
        raise invalid(f"{name}, row {len(lines) + 1}", "a quotation mark is never closed")
    return tidied(
        (row, column, word[1:] if word.startswith("'") and _FORMULA.match(word) else word)
        for row, line in enumerate(lines, 1)
        for column, word in enumerate(line, 1)
    )


def _word(cell: Cell) -> str:
    if isinstance(cell, str):
        return f"'{cell}" if _FORMULA.match(cell) else cell
    if isinstance(cell, float):
        return numbers.digits(cell)
    return "" if cell is None else cell.isoformat() if isinstance(cell, date) else str(cell)


def dump(table: Table) -> bytes:
    """With a byte-order mark, without which Excel does not take it for UTF-8."""
    csv.writer(output := io.StringIO()).writerows([_word(cell) for cell in row] for row in table.rows)
    return output.getvalue().encode("utf-8-sig")


def write_folder(folder: Source, tables: Sequence[Table]) -> None:
    """Sheets are written empty rather than left over from another instance."""
    try:
        Path(folder).mkdir(exist_ok=True)
        existing = {path.name.lower(): path for path in files_in(folder)}
    except OSError as error:
        raise invalid(name_of(folder), f"cannot be written: {error.strerror}") from None
    headers = ((sheet, [column.title for column in sheet.columns]) for sheet in layout.LISTS)
    empty = {title: Table(title, [header]) for sheet, header in headers for title in (sheet.title, *sheet.also)}
    stale = {title: table for title, table in empty.items() if f"{title.lower()}.csv" in existing}
    named = {f"{table.title.lower()}.csv": table for table in (*stale.values(), *tables)}
    for name in named.keys() & existing.keys():  # or one open file would leave a mixture of two instances
        require_writable(existing[name])
    for name, table in named.items():
        write_bytes(existing.get(name, Path(folder, name)), dump(table))
