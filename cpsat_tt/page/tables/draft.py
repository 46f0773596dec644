"""The tables as they were typed, errors and all, and how they become sheets, an instance and a file."""

import re
import warnings
from collections import Counter
from collections.abc import Mapping, Sequence
from contextlib import nullcontext, suppress
from datetime import date, datetime, time, timedelta
from typing import Any, NamedTuple

import orjson
from attrs import evolve, frozen

from cpsat_tt.data.instance import FormerName, Instance, Teacher
from cpsat_tt.formats.sheets import absences, cells, instances, layout, own
from cpsat_tt.formats.sheets.cells import Cell, Faulty, Rows, Unclear
from cpsat_tt.formats.sheets.cohorts import needed
from cpsat_tt.formats.sheets.columns import Column, Sheet, column_for
from cpsat_tt.formats.sheets.context import Context
from cpsat_tt.formats.sheets.courses import course_records
from cpsat_tt.formats.sheets.ends import length_until
from cpsat_tt.formats.sheets.kinds import TEXT
from cpsat_tt.formats.sheets.settings import read_settings
from cpsat_tt.formats.sheets.students import with_number
from cpsat_tt.formats.sheets.tables import Book, Table, letters, table_of
from cpsat_tt.formats.sheets.week import read_week
from cpsat_tt.validation.errors import InvalidInput, raise_any
from cpsat_tt.validation.structure import unstructure

Row = Mapping[str, Cell]
"""The cells that are not empty, by the keys of their columns.

A cell in a column of the user's own is not shown, and goes where its row goes. Its key has the column's number and
title, as in +00001+Email, and in Settings the setting's key before those.
"""
SETTINGS, WEEK = layout.SETTINGS.title, layout.WEEK
_COLUMNS = {sheet.title: sheet.columns for sheet in layout.LISTS} | {SETTINGS: layout.SETTING_ROWS}
_ALTERNATIVES = {sheet.title: sheet.alternatives for sheet in layout.LISTS}
TITLES = (*(sheet.title for sheet in layout.LISTS), WEEK, SETTINGS)
_PLAINEST = "lessons"  # of the ways to give a course its hours
_CELL = re.compile(rf"(?<!')({'|'.join(TITLES)})!([A-Z]+)(\d+)")  # in quotes, it is what somebody typed


class Place(NamedTuple):
    sheet: str
    row: int
    key: str


class Rename(NamedTuple):
    kind: str
    old: str
    new: str


@frozen(eq=False)
class Draft:
    """Settings is one row, with a column for each setting. Week is a plain grid, whose keys are its columns' letters.

    While a draft has errors the timetable stays with the last instance, so the draft notes what that is owed.
    """

    sheets: Mapping[str, Sequence[Row]]
    renames: Sequence[Rename] = ()
    reopened: bool = False
    """Whether it is of another file than the last instance."""
    stamp: str | None = None
    """Of the download that this other file was made from."""

    def columns(self, sheet: str) -> Sequence[Column]:
        """Week has one to spare, for another day."""
        if sheet != WEEK:
            return _COLUMNS[sheet]
        keys, count = self.keys_used(WEEK), 0
        while keys:
            keys.discard(letters(count := count + 1))
        return [Column(letters(at), letters(at), TEXT, layout.WEEK_NOTE) for at in range(1, count + 2)]

    def readable(self, sheet: str) -> Sequence[Column]:
        return [*self.columns(sheet), *_ALTERNATIVES.get(sheet, ())]

    def keys_used(self, sheet: str) -> set[str]:
        return set().union(*self.sheets[sheet])

    def stand_in(self, sheet: str, key: str) -> str:
        """The column that this table has in place of a required one, or else that one."""
        others = self.column(Place(sheet, 0, key)).unless
        used = self.keys_used(sheet) if others else set()
        needless = (column.key for column in self.columns(sheet) if _PLAINEST in column.unless)
        plainest = _PLAINEST if _PLAINEST in others and used.isdisjoint(needless) else key
        return next((each for each in (key, *others) if each in used), plainest)

    def column(self, place: Place) -> Column:
        return next(column for column in self.columns(place.sheet) if column.key == place.key)

    def cell(self, place: Place) -> Cell:
        rows = self.sheets[place.sheet]
        return rows[place.row].get(place.key) if place.row < len(rows) else None

    def replacing(self, sheets: Mapping[str, Sequence[Row]]) -> "Draft":
        return evolve(self, sheets={**self.sheets, **sheets})

    def as_sheets(self, titles: Sequence[str] = TITLES) -> dict[str, Rows]:
        return {title: self._as_sheet(title) for title in titles}

    def _as_sheet(self, title: str) -> Rows:
        columns, rows = self.columns(title), self.sheets[title]
        hidden = sorted(key[key.index("+") :] for key in self.keys_used(title) if "+" in key)
        others = {key: key.split("+", 2)[2] for key in hidden}
        if title == SETTINGS:
            header = [*(column.title for column in layout.SETTINGS.columns), *others.values()]
            values = ([c.title, *(rows[0].get(c.key + key) for key in ("", *others))] for c in columns)
            lines: list[Sequence[Cell]] = [header, *values]
            return {number: _filled(dict(enumerate(line, 1))) for number, line in enumerate(lines, 1)}
        titles = {column.key: column.title for column in columns} | others
        at = {key: position for position, key in enumerate(titles, 1)}
        headed = rows if title == WEEK else [_filled(titles), *rows]
        return {number: {at[key]: cell for key, cell in row.items()} for number, row in enumerate(headed, 1) if row}

    def as_tables(self) -> list[Table]:
        """To be written as a workbook, whatever errors it has."""
        context, tables = self.context(), []
        for title in instances.TITLES:
            rows, columns = self._as_sheet(title), () if title in (WEEK, SETTINGS) else self.columns(title)
            across = range(1, max([2, *map(max, rows.values())]) + 1)
            lines = [[_writable(rows.get(row, {}).get(at)) for at in across] for row in range(1, max([2, *rows]) + 1)]
            lines[0][: len(columns)] = [column.heading(context) for column in columns]
            notes = {(1, at): column.help(context) for at, column in enumerate(columns, 1)}
            tables.append(Table(title, lines, columns, notes))
        return tables

    def place(self, reference: str) -> Place | None:
        """Where a cell of `as_sheets`, such as Rooms!B3, stands."""
        if (found := _CELL.fullmatch(reference)) is None:
            return None
        sheet, number, columns = found[1], int(found[3]), self.columns(found[1])
        if sheet == SETTINGS:
            return Place(sheet, 0, columns[number - 2].key) if 0 <= number - 2 < len(columns) else None
        row = max(0, number - (1 if sheet == WEEK else 2))
        return next((Place(sheet, row, c.key) for at, c in enumerate(columns, 1) if letters(at) == found[2]), None)

    def words(self, place: Place) -> str:
        row = [] if place.sheet == SETTINGS else [f"row {place.row + 1}"]
        return ", ".join([place.sheet, *row, *([] if place.sheet == WEEK else [self.column(place).title])])

    def reworded(self, message: str) -> str:
        """With the cells that it refers to named as on the page."""
        return _CELL.sub(lambda found: self.words(at) if (at := self.place(found[0])) else found[0], message)

    def context(self) -> Context:
        """What its cells can refer to, whatever errors it has."""
        book = Book(self.as_sheets([WEEK, SETTINGS]))
        with warnings.catch_warnings(action="ignore"), suppress(InvalidInput):
            calendar, ends = read_week(book)
            read_settings(book, {"calendar": calendar}, ends)
        for kind, sheet in ("room", layout.ROOMS), ("teacher", layout.TEACHERS), ("course", layout.COURSES):
            book.context.known[kind] = {name_in(row.get("id")) for row in self.sheets[sheet.title]}
        courses = self.sheets[layout.COURSES.title]
        book.context.known["subject"] = {*book.context.known["course"], *map(subject_in, courses)}
        book.context.known["pattern"] = {name_in(row.get("name")) for row in self.sheets[layout.PATTERNS.title]}
        return book.context


def _filled(row: Mapping[Any, Cell]) -> dict[Any, Cell]:
    return {key: cell for key, cell in row.items() if cell not in (None, "")}


def _writable(cell: Cell) -> Cell:
    return text_of(cell) if isinstance(cell, Faulty | bool) else cell


def _own(titles: Sequence[Cell], line: Sequence[Cell], setting: str = "") -> dict[str, Cell]:
    pairs = enumerate(zip(titles, line, strict=True))
    return _filled({f"{setting}+{at:05}+{text_of(title)}": own.plain(cell) for at, (title, cell) in pairs})


def _rows_of(table: Table) -> list[Row]:
    (header, *lines), keys = table.rows, [column.key for column in table.columns]
    titles = header[len(keys) :]
    return [_filled(dict(zip(keys, line, strict=False))) | _own(titles, line[len(keys) :]) for line in lines]


def is_blank(row: Row) -> bool:
    return all("+" in key for key in row)


def with_cells(row: Row, changes: Row) -> Row:
    return _filled({**row, **changes})


def text_of(cell: Cell) -> str:
    """A cell as the page shows it."""
    try:
        return cell if isinstance(cell, str) else cells.raw(cell)
    except Unclear:
        return f"{cell:%Y-%m-%d}" if isinstance(cell, date) else "#N/A"


def name_in(cell: Cell) -> str:
    try:
        return cells.text(cell)
    except Unclear:
        return text_of(cell)


def subject_in(course: Row) -> str:
    return name_in(course.get("subject", course.get("id")))


def draft_of(instance: Instance) -> Draft:
    """All who teach are listed, so that each has a row in which to say when they are away."""
    if instance.teachers is None:
        names = (name for course in instance.courses for channel in course.channels for name in channel.teachers)
        instance = evolve(instance, teachers=[Teacher(name) for name in dict.fromkeys(names)])
    sheets: dict[str, list[Row]] = {title: [] for title in TITLES}
    for table in instances.tables(instance):
        if table.title == SETTINGS:
            settings: dict[str, Cell] = {}
            for setting, (_, value, *others) in zip(layout.SETTING_ROWS, table.rows[1:], strict=True):
                settings |= {setting.key: value} | _own(table.rows[0][2:], others, setting.key)
            sheets[SETTINGS] = [_filled(settings)]
        elif table.title == WEEK:
            sheets[WEEK] = [_filled({letters(at): cell for at, cell in enumerate(line, 1)}) for line in table.rows]
            if len(sheets[WEEK][-1]) == 1:  # End of day with no traffic, below which no slot could be added
                sheets[WEEK].pop()
        else:
            sheets[table.title] = _rows_of(table)
    return Draft(sheets)


def with_pins(draft: Draft, instance: Instance) -> Draft:
    """With the pins of an instance that differs from the draft in nothing else."""
    context, pinned = Context.of(instance), [course for course in instance.courses if course.pinned]
    records = course_records(unstructure(pinned))[layout.PINS.title]
    table = own.whole_table(layout.PINS, records, context, instance.own_columns)
    return draft.replacing({layout.PINS.title: _rows_of(table)})


def with_absences(draft: Draft, instance: Instance) -> Draft:
    """With the absences of an instance that differs from the draft in nothing else.

    New ones are added as rows. One that is gone may stand in any cell Unavailable, so then all is written anew.
    """
    with warnings.catch_warnings(action="ignore"):
        had, wanted = Counter(instances.read(draft.as_sheets()).absences), Counter(instance.absences)
    if had - wanted:
        return draft_of(instance)
    return _appending(draft, layout.ABSENCES, [*(wanted - had).elements()], Context.of(instance))


def with_former_names(draft: Draft, added: Sequence[FormerName]) -> Draft:
    """With these after those that it has."""
    return _appending(draft, layout.FORMER_NAMES, added, draft.context())


def _appending(draft: Draft, sheet: Sheet, items: Sequence[object], context: Context) -> Draft:
    rows = _rows_of(table_of(sheet, unstructure(items), context))
    return draft.replacing({sheet.title: [*draft.sheets[sheet.title], *rows]})


def draft_from(sheets: Mapping[str, Rows]) -> Draft:
    """The cells of a workbook, unread. Raises `InvalidInput` if a sheet is missing, or its columns are unclear."""
    book = Book(sheets)
    of_the_week = Book(sheets)
    with suppress(InvalidInput) if of_the_week.find(WEEK) else nullcontext():
        read_week(of_the_week)
    book.context.in_minutes = of_the_week.context.in_minutes
    _, week = book.find(WEEK) or (WEEK, {})
    found: dict[str, list[Row]] = {
        WEEK: [{letters(at): _plain(cell) for at, cell in week[number].items()} for number in sorted(week)]
    }
    for sheet in layout.LISTS:
        lenient = evolve(needed(book, sheet), columns=[evolve(column, required=False) for column in sheet.columns])
        found[sheet.title] = [
            _filled({key: _plain(cell) for key, (_, cell) in row.items()}) | _own(*book.own_cells(sheet, start))
            for start, row in book.rows(lenient)
        ]
    settings: dict[str, Cell] = {}
    for start, row in book.rows(layout.SETTINGS):
        (place, title), (_, cell) = row["setting"], row["value"]
        if (setting := column_for(title, layout.SETTING_ROWS)) is None or setting.key in settings:
            book.warn(place, f"{text_of(cell)!r} is not read: {text_of(title)!r} is no setting, or stands twice")
        else:
            settings |= _filled({setting.key: _plain(cell)})
            settings |= _own(*book.own_cells(layout.SETTINGS, start), setting.key)
    raise_any(book.errors)
    draft = Draft(found | {SETTINGS: [settings]}, reopened=True)
    context = draft.context()
    return draft.replacing(
        {title: [without_alternatives(title, row, context) for row in found[title]] for title in found}
    )


def without_alternatives(sheet: str, given: Row, context: Context) -> Row:
    """The tables have no column for an End, a holiday's Last day or a Course number, so these go into others."""
    if sheet == layout.ABSENCES.title:
        return absences.with_times(given)
    row = dict(given)
    if (last := row.pop("last_day", None) if sheet == layout.HOLIDAYS.title else None) is not None:
        row["date"] = f"{text_of(row.get('date'))} - {text_of(last)}"
    if (number := row.pop("number", None)) is not None:
        row["takes"] = with_number(row.get("takes"), number)
    if (end := row.pop("end", None)) is None:
        return row
    if sheet == layout.PATTERNS.title:
        return row | {"starts": f"{text_of(row.get('starts'))}-{text_of(end)}"}
    try:
        slots = length_until(context.slot(row.get("start")), cells.clock_text(end), context)
        length: Cell = context.length_cell(slots)
    except Unclear:
        length = f"until {text_of(end)}"
    if row.get("length") is None:
        row["length"] = length
    elif text_of(row["length"]).removesuffix(" min") != text_of(length).removesuffix(" min"):
        row["length"] = f"{text_of(row['length'])}, or until {text_of(end)}"
    return row


def _plain(cell: Cell) -> Cell:
    """Times become text. Dates and faults stay what they are, since as text they would pass for names."""
    if isinstance(cell, datetime) and cell.year > 1904:
        return cell.date()
    return cells.raw(cell) if isinstance(cell, datetime | time | timedelta) else cell


def encode(draft: Draft) -> bytes:
    def special(cell: object) -> object:
        return {"fault": cell.cause} if isinstance(cell, Faulty) else {"date": str(cell)}

    data = {"sheets": draft.sheets, "renames": [*map(list, draft.renames)], "reopened": draft.reopened}
    data["stamp"] = draft.stamp
    return orjson.dumps(data, special, orjson.OPT_PASSTHROUGH_DATETIME)


def decode(content: bytes) -> Draft:
    def cell(value: Any) -> Any:
        if not isinstance(value, dict):
            return value
        return Faulty(value["fault"]) if "fault" in value else date.fromisoformat(value["date"])

    data = orjson.loads(content)
    sheets = {
        title: [{k: cell(v) for k, v in row.items()} for row in data["sheets"].get(title, ())] for title in TITLES
    }
    return Draft(sheets, [Rename(*rename) for rename in data["renames"]], data["reopened"], data.get("stamp"))
