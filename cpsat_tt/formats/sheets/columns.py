"""What a sheet, a column and a kind of cell are. `layout` lists the sheets, and `kinds` the kinds."""

import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import cached_property
from typing import Any

from attrs import frozen

from cpsat_tt.formats.sheets.cells import Cell, folded, means_empty, quoted
from cpsat_tt.formats.sheets.context import Context
from cpsat_tt.validation.wording import when

_UNITS = {"h": "h", "hrs": "h", "hours": "h", "min": "min", "mins": "min", "minutes": "min"}


@frozen
class Kind:
    """How a value of the JSON format stands in a cell. Reading raises `Unclear`."""

    read: Callable[[Cell, Context], Any]
    write: Callable[[Any, Context], Cell]
    choices: Sequence[str] = ()
    """The words of its drop-down list."""
    one_of: str = ""
    """Or the kind of name that the list has: day, slot, course, link or limit."""
    is_text: bool = True
    counts_slots: bool = False
    names: str = ""
    """The kind of name that it holds, if any word could be one."""


@frozen
class Column:
    title: str
    key: str
    kind: Kind
    note: str
    required: bool = False
    unless: Sequence[str] = ()
    """The keys of columns, any one of which stands in for a required one."""
    may_be_empty: bool = False
    also: Sequence[str] = ()
    """Other titles that mean it."""
    varies: Callable[[Mapping[str, Any]], Kind] | None = None
    """Its kind, if that depends on the values to its left."""
    needless: str = ""
    """A pattern for words that say nothing here, such as seats after a capacity."""
    by_unit: bool = False
    """Whether a unit alone, such as Minutes, is a title for it."""
    by_title: bool = False
    """Whether its key is no title for it."""
    gives_way_to: "Column | None" = None
    """Beside which it leaves the titles that later columns have too: To is a date, unless From is a time."""

    @cached_property
    def spellings(self) -> list[str]:
        """Its folded titles, the best first."""
        titles = self.title, self._in_slots, self.title if self.by_title else self.key, *self.also
        return [*map(folded, titles), *self._with_units]

    @cached_property
    def _with_units(self) -> dict[str, str]:
        titles = (self.title, *self.also, *[""] * self.by_unit) if self.kind.counts_slots else ()
        return {folded(title) + word: unit for title in titles for word, unit in _UNITS.items()}

    def unit_in(self, heading: Cell, context: Context) -> str:
        """That of the bare numbers under a heading such as Lessons (h), unless they are read so anyway."""
        if context.in_minutes and self.kind.counts_slots and "slots" in folded(heading):
            return "slots"
        return self._with_units.get(folded(heading), "")

    @property
    def _in_slots(self) -> str:
        return self.title + when(self.kind.counts_slots and "slots" not in self.title.casefold(), " (slots)")

    def heading(self, context: Context) -> str:
        if context.in_minutes:
            return self.title + when(self.kind.counts_slots, " (min)")
        return self.title if context.slots_are_hours else self._in_slots

    def help(self, context: Context) -> str:
        if not (self.kind.counts_slots or self.varies):
            return self.note
        if context.in_minutes:
            return f"{self.note} In minutes, or with a unit, as in: 50, 3 h, 1:15"
        if context.slot_minutes is None:
            return f"{self.note} The slots differ in length, so count slots, not hours."
        return (
            f"{self.note} A bare number counts slots, of {context.slot_minutes} minutes; "
            "a length of time needs its unit, as in: 3 h, 90 min, 1:30"
        )

    def kind_in(self, values: Mapping[str, Any]) -> Kind:
        return self.varies(values) if self.varies else self.kind

    def is_blank(self, cell: Cell, context: Context) -> bool:
        """Whether it has a dash or n/a for no name at all. A room or teacher that is called so is still meant."""
        return bool(self.kind.names) and self._means_empty(cell) and cell not in context.known[self.kind.names]

    def _means_empty(self, cell: Cell) -> bool:
        return not self.required and means_empty(cell)

    def read(self, cell: Cell, values: Mapping[str, Any], context: Context) -> Any:
        if self.needless and isinstance(cell, str):
            cell = re.sub(self.needless, "", cell, flags=re.IGNORECASE)
        return self.kind_in(values).read(cell, context)

    def cell_of(self, values: Mapping[str, Any], context: Context) -> Cell:
        cell = self.kind_in(values).write(values[self.key], context) if self.key in values else None
        return quoted(str(cell), always=True) if cell and self.kind.names and self._means_empty(cell) else cell


@frozen
class Sheet:
    title: str
    columns: Sequence[Column]
    required: bool = False
    only_if_filled: bool = False
    """Whether it is not written while it has no rows, since nobody is meant to fill it in."""
    identity: Sequence[str] = ("id",)
    """The keys of the columns that tell one row from another."""
    alternatives: Sequence[Column] = ()
    """Columns that are read as another way to say the same, and are never written."""
    derived: Sequence[str] = ()
    """The titles of columns that a workbook has for people to read. They follow from the rest, and are passed over."""
    also: Sequence[str] = ()
    """Other titles that mean it. A workbook may have several of them."""

    @property
    def readable(self) -> list[Column]:
        return [*self.columns, *self.alternatives]


def titled(titles: Mapping[int, Cell], columns: Sequence[Column]) -> Iterator[tuple[Column, list[int]]]:
    """Each column takes the title that is its best spelling, of those that earlier columns have left."""
    left = {at: folded(title) for at, title in sorted(titles.items())}
    for index, column in enumerate(columns):
        spellings = column.spellings
        if column.gives_way_to and {*left.values()} & {*column.gives_way_to.spellings}:
            spellings = [spelling for spelling in spellings if not column_for(spelling, columns[index + 1 :])]
        if best := next((spelling for spelling in spellings if spelling in left.values()), None):
            yield column, [at for at, title in left.items() if title == best]
            left = {at: title for at, title in left.items() if title != best}


def column_for(title: Cell, columns: Sequence[Column]) -> Column | None:
    spelling = folded(title)
    return next((column for column in columns if spelling in column.spellings), None)
