"""Sheets as they are read and written, whatever the file: finding the header, and the place of each value."""

import re
import warnings
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from functools import cache
from typing import Any, TypeVar

from attrs import field, frozen

from cpsat_tt.data.instance import Calendar
from cpsat_tt.formats.sheets import cells, totals
from cpsat_tt.formats.sheets.cells import Cell, Rows, Unclear, folded
from cpsat_tt.formats.sheets.columns import Column, Sheet, column_for, titled
from cpsat_tt.formats.sheets.context import Context
from cpsat_tt.formats.sheets.numbers import Unitless, with_unit
from cpsat_tt.formats.sheets.repeats import said_once
from cpsat_tt.validation.errors import InputError, InputWarning, InvalidInput
from cpsat_tt.validation.spelling import nearest
from cpsat_tt.validation.wording import quote, when

T = TypeVar("T")
HEADER_ROWS = 30  # how far down a header is looked for
UNREAD = "this column is not read"


@frozen
class Table:
    """A sheet to be written. `notes` are by row and column, from 1."""

    title: str
    rows: Sequence[Sequence[Cell]]
    columns: Sequence[Column] = ()
    notes: Mapping[tuple[int, int], str] = field(factory=dict)
    derived: Collection[str] = ()


def table_of(sheet: Sheet, records: Sequence[Mapping[str, Any]], context: Context) -> Table:
    rows = [[column.cell_of(record, context) for column in sheet.columns] for record in records]
    notes = {(1, index): column.help(context) for index, column in enumerate(sheet.columns, 1)}
    return Table(sheet.title, [[column.heading(context) for column in sheet.columns], *rows], sheet.columns, notes)


@cache
def letters(column: int) -> str:
    return letters((column - 1) // 26) + chr(ord("A") + (column - 1) % 26) if column else ""


@frozen
class Record:
    """A row's values by key, and where each stands. The key "" is the row itself."""

    values: dict[str, Any]
    places: dict[str, str]

    def daily(self) -> list["Record"]:
        """A row whose Day has several, as MWF does, stands for one on each."""
        days = self.values.get("day")
        return [Record(self.values | {"day": day}, self.places) for day in days] if isinstance(days, list) else [self]


@frozen
class Own:
    """A sheet's columns that are not read: their titles, each row's cells by its place, and each row's values."""

    sheet: Sheet
    titles: list[Cell] = field(factory=list)
    cells: dict[str, list[Cell]] = field(factory=dict)
    rows: list[tuple[str, Mapping[str, Any]]] = field(factory=list)


class Book:
    """Sheets being read. It collects faults, and turns the paths of later ones into cells."""

    def __init__(self, sheets: Mapping[str, Rows], *, says_once: bool = False) -> None:
        self.sheets = sheets
        self.says_once = says_once
        """Whether many errors of one cause become one. Tables on a screen mark each cell instead."""
        self.cures: dict[str, str] = {}
        """By a faulty cell's place: what would mend all those like it at once."""
        self.derived: dict[str, dict[str, tuple[str, Cell]]] = {}
        """By a row's place, and by title: the place and content of its cells in a sheet's `derived` columns."""
        self.context = Context(Calendar([], []))
        self.errors: list[InputError] = []
        self._faulty: set[str] = set()
        self.places: dict[str, str] = {}
        self.own: dict[str, Own] = {}
        self.columns: dict[tuple[str, str], tuple[str, Cell, list[Cell]]] = {}
        """By sheet and key: the place of a heading, the heading as typed, and the filled cells under it."""

    def find(self, title: str) -> tuple[str, Rows] | None:
        """By its name or, as spreadsheet programs name the CSV files of sheets, by the end of "Book - Rooms.csv"."""
        stems = {name: re.sub(r"(?i)\.[ct]sv$", "", name) for name in self.sheets}
        found = [name for name, stem in stems.items() if folded(stem) == folded(title)] or [
            name for name, stem in stems.items() if stem != name and folded(stem.rpartition("-")[2]) == folded(title)
        ]
        if len(found) > 1:
            self.fail(found[1], f"there is also {found[0]}; keep one of them")
        return (found[0], self.sheets[found[0]]) if found else None

    def find_all(self, sheet: Sheet) -> list[tuple[str, Rows]]:
        return [found for title in (sheet.title, *sheet.also) if (found := self.find(title))]

    def has_rows(self, sheet: Sheet) -> bool:
        return len((self.find(sheet.title) or ("", {}))[1]) > 1

    def fail(self, place: str, message: str) -> None:
        self._faulty.add(place)
        self.errors.append(InputError(place, message))

    def has_fault(self, record: Record) -> bool:
        return not self._faulty.isdisjoint(record.places.values())

    def warn(self, place: str, message: str) -> None:
        warnings.warn(InputWarning(f"{place}: {message}"), stacklevel=2)

    def value(self, place: str, read: Callable[..., T], *arguments: object) -> T | None:
        try:
            return read(*arguments)
        except Unclear as error:
            self._refuse(place, error)
            return None

    def _refuse(self, place: str, error: Unclear) -> None:
        if isinstance(error, cells.Consequence):
            self._faulty.add(place)
        else:
            self.fail(place, str(error))

    def read(self, place: str, read: Callable[[Cell, Context], T], cell: Cell) -> T | None:
        """A value that is not a whole cell's, with its doubts."""
        if (value := self.value(place, read, cell, self.context)) is None:
            self.context.doubts.clear()
        self._tell_doubts(place)
        return value

    def _tell_doubts(self, place: str) -> None:
        while self.context.doubts:
            self.warn(place, self.context.doubts.pop(0))

    def rows(
        self, sheet: Sheet, found: tuple[str, Rows] | None = None
    ) -> Iterator[tuple[str, dict[str, tuple[str, Cell]]]]:
        """For each row under the header: its place, and by key the place and content of its cells."""
        if not (every := [found] if found else self.find_all(sheet)) and sheet.required:
            self.fail(sheet.title, f"there is no sheet, or CSV file, named {sheet.title}")
        for name, rows in every:
            yield from self._rows(sheet, name, rows)

    def _rows(self, sheet: Sheet, name: str, rows: Rows) -> Iterator[tuple[str, dict[str, tuple[str, Cell]]]]:
        top, columns = self.header(name, rows, sheet)
        unread = sorted({at for number in rows if number >= top > 0 for at in rows[number]} - columns.keys())
        derived = {at: str(title) for at in unread if (title := rows[top].get(at)) in sheet.derived}
        unread = [at for at in unread if at not in derived]
        of_other_sheets: list[Cell] = [None] * len(self.own_cells(sheet, "")[0])
        for at in unread if columns else ():
            cause = _why_unread(rows[top].get(at), sheet, columns.values())
            self.warn(f"{name}!{letters(at)}{top}", f"{UNREAD}: {cause}")
            self.own.setdefault(sheet.title, Own(sheet)).titles.append(rows[top].get(at))
        below = sorted(number for number in rows if number > top and columns)
        units = {at: column.unit_in(rows[top][at], self.context) for at, column in columns.items()}
        for at, column in columns.items():
            filled = [rows[number][at] for number in below if at in rows[number]]
            self.columns[sheet.title, column.key] = f"{name}!{letters(at)}{top}", rows[top][at], filled
        where, first = {at: f"{name}!{letters(at)}" for at in (*columns, *derived)}, min(columns, default=0)
        for number in self._without_totals(name, {number: rows[number] for number in below}, columns.keys()):
            line = rows[number]
            if line.keys().isdisjoint(columns) or _repeats_the_header(line, columns):
                continue
            start = f"{where[first]}{number}"
            if derived:
                self.derived[start] = {title: (f"{where[at]}{number}", line.get(at)) for at, title in derived.items()}
            if unread:
                self.own[sheet.title].cells[start] = [*of_other_sheets, *map(line.get, unread)]
            yield (
                start,
                {c.key: (f"{where[at]}{number}", with_unit(line.get(at), units[at])) for at, c in columns.items()},
            )

    def _without_totals(self, name: str, rows: Rows, read: Collection[int]) -> Iterator[int]:
        sums, last = set(totals.among(rows, read)), max(rows, default=0)
        for number, row in rows.items():
            if number in sums:
                self.warn(f"{name}!{letters(min(row))}{number}", "this row is not read: it adds up those above it")
                continue
            if number == last and row and cells.means_total(label := row[min(row)]):
                cause = f"{label!r} is read as a name; remove the row if it has totals"
                self.warn(f"{name}!{letters(min(row))}{number}", cause)
            yield number

    def own_cells(self, sheet: Sheet, start: str) -> tuple[Sequence[Cell], Sequence[Cell]]:
        """The titles of the unread columns, and their cells in the row that begins at this place."""
        own = self.own.get(sheet.title, Own(sheet))
        cells = own.cells.get(start, [])
        return own.titles, [*cells, *[None] * (len(own.titles) - len(cells))]

    def keep(self, sheet: Sheet, start: str, values: Mapping[str, Any]) -> None:
        """Note whose row it is that begins at this place, so that its cells in unread columns can be given back."""
        if sheet.title in self.own:
            self.own[sheet.title].rows.append((start, dict(values)))

    def header(self, name: str, rows: Rows, sheet: Sheet) -> tuple[int, dict[int, Column]]:
        """The first row with the most known titles. A title or notes may stand above it."""

        def known(number: int) -> int:
            return len({id(c) for cell in rows[number].values() if (c := column_for(cell, sheet.columns))})

        top = max(sorted(rows)[:HEADER_ROWS], key=known, default=0)
        if not rows or not known(top):
            if rows or sheet.required:
                self.fail(name, f"has no header row; its columns are {', '.join(c.title for c in sheet.columns)}")
            elif name.lower().endswith((".csv", ".tsv")):  # as a failed export leaves it
                self.warn(name, "is empty, without even a header")
            return 0, {}
        columns = self._columns(name, top, rows[top], sheet)
        keys = {column.key for column in columns.values()}
        missing = [c for c in sheet.columns if c.required and not keys & {c.key, *c.unless}]
        for column in missing:
            self.fail(
                f"{name}!{letters(min(columns))}{top}",
                f"the column {column.title} is missing{_hint(column, rows[top], columns)}",
            )
        return top, {} if missing else columns

    def _columns(self, name: str, top: int, titles: Mapping[int, Cell], sheet: Sheet) -> dict[int, Column]:
        columns: dict[int, Column] = {}
        for column, (first, *others) in titled(titles, sheet.readable):
            for at in others:
                self.fail(f"{name}!{letters(at)}{top}", f"the column {column.title} stands twice")
            columns |= dict.fromkeys([first, *others], column)
        return columns

    def records(self, sheet: Sheet, found: tuple[str, Rows] | None = None) -> list[Record]:
        records = []
        for start, row in self.rows(sheet, found):
            record = Record({}, {"": start} | {key: place for key, (place, _) in row.items()})
            filled = {key for key, (_, cell) in row.items() if cell is not None}
            for column in sheet.readable:
                if column.key in filled:
                    self.read_into(record.values, column, *row[column.key])
                elif others := filled.intersection(column.unless):  # whose faults its own would only repeat
                    record.places[column.key] = row[min(others)][0]
                elif column.required and not column.may_be_empty:
                    self.fail(record.places.setdefault(column.key, start), f"{column.title} is empty")
            records.append(record)
            self.keep(sheet, start, record.values)
        return records

    def read_into(self, values: dict[str, Any], column: Column, place: str, cell: Cell) -> None:
        if column.is_blank(cell, self.context):
            return
        try:
            values[column.key] = column.read(cell, values, self.context)
        except Unclear as error:
            self.context.doubts.clear()  # of a reading that is not taken
            if column.required or not cells.means_empty(cell):
                self._refuse(place, error)
            if isinstance(error, Unitless) and column.kind.counts_slots:
                self.cures[place] = "where a column is in hours, add (h) to its heading"
        self._tell_doubts(place)

    def items(self, sheet: Sheet, path: str) -> list[dict[str, Any]]:
        """The list at `path`, where each row is an item as it stands."""
        items: list[dict[str, Any]] = []
        for record in self.records(sheet):
            self.put(items, path, record)
        return items

    def put(self, items: list[Any], path: str, record: Record, item: Any = None) -> None:
        """Append a record's values, or an item made of them, to the list at `path`, and remember its cells."""
        self.remember(f"{path}[{len(items)}]", record.places)
        items.append(record.values if item is None else item)

    def remember(self, path: str, places: Mapping[str, str]) -> None:
        self.places |= {f"{path}.{key}".removesuffix("."): place for key, place in places.items()}

    def place(self, path: str) -> str:
        while path not in self.places and (shorter := re.sub(r"(\.[^.\[]*|\[\d+\])$", "", path)) != path:
            path = shorter
        return self.places.get(path, path)

    def build(self, build: Callable[[], T]) -> T:
        """Validate what was read. A cell that is already known to be faulty is not blamed twice."""
        try:
            result = build()
        except InvalidInput as error:
            blamed = {*self._faulty}
            for fault in error.errors:
                if (place := self.place(fault.path)) not in blamed:
                    self.fail(place, re.sub(r"(?<=defined at )\S+", lambda match: self.place(match[0]), fault.message))
            raise self.refusal() from None
        if self.errors:
            raise self.refusal()
        return result

    def refusal(self) -> InvalidInput:
        errors = dict.fromkeys(self.errors)
        return InvalidInput(said_once(errors, self.cures) if self.says_once else errors)


def without_users_own(sheets: Mapping[str, Rows], meant: Sheet, one_of: Sequence[str] = ()) -> Mapping[str, Rows]:
    """An office may keep a sheet of its own under this title. It lacks the needed columns, or all of `one_of`."""
    kept = dict(sheets)
    for name, rows in Book(sheets).find_all(meant):
        book = Book({})
        columns = book.header(name, rows, meant)[1] if rows else {}
        if columns and one_of and not any(column.title in one_of for column in columns.values()):
            book.fail(name, f"it has no column {' or '.join(one_of)}")
        if book.errors:
            book.warn(name, f"this sheet is not read: {book.errors[0].message}")
            del kept[name]
    return kept


def _repeats_the_header(line: Mapping[int, Cell], columns: Mapping[int, Column]) -> bool:
    return (
        len(columns) > 1
        and line.keys() >= columns.keys()
        and all(folded(line[at]) in c.spellings for at, c in columns.items())
    )


def _hint(missing: Column, titles: Mapping[int, Cell], read: Collection[int]) -> str:
    others = [title for at, title in titles.items() if at not in read and isinstance(title, str)]
    return next((f"; is {quote(title)} meant to be it?" for title in others if nearest(title, [missing.title])), "")


def _why_unread(title: Cell, sheet: Sheet, found: Collection[Column]) -> str:
    if column := column_for(title, sheet.columns):
        return f"{title} could mean {column.title}, which is there too"
    if title is None:
        return "it has no title"
    meant = nearest(str(title), [column.title for column in sheet.columns if column not in found])
    return f"unknown column {quote(str(title))}" + when(meant, f"; did you mean {meant!r}?")


def tidied(rows: Iterator[tuple[int, int, Cell]]) -> Rows:
    """Rows from cells with their row and column."""
    result: Rows = {}
    for row, column, content in rows:
        if (cell := cells.tidy(content)) is not None:
            result.setdefault(row, {})[column] = cell
    return result
