"""The dates in the tables when the term moves: they keep their year, and those of other terms can be removed."""

import warnings
from collections.abc import Iterator, Sequence
from contextlib import suppress

from cpsat_tt.formats.sheets import away, dates, kinds, layout
from cpsat_tt.formats.sheets.cells import Cell, Unclear
from cpsat_tt.formats.sheets.context import Context
from cpsat_tt.formats.sheets.dates import Span
from cpsat_tt.formats.sheets.tables import Book
from cpsat_tt.formats.sheets.terms import read_terms, survey_dates
from cpsat_tt.page.tables.draft import Draft, Place
from cpsat_tt.page.tables.names import setting
from cpsat_tt.validation.structure import Data
from cpsat_tt.validation.wording import listed, plural

_TERMS = layout.TERMS.title
_DATED = [sheet for sheet in layout.LISTS if any(column.kind in kinds.WITH_DATES for column in sheet.columns)]
_LISTS_OF_DATES = (layout.HOLIDAYS.title, layout.SWAPS.title, layout.ABSENCES.title)
_Entry = tuple[Span | None, Data]
"""A date or a range, with what else the cell says of it. A time of every week has none."""


class _Dates:
    """Reads the cells of a draft that may hold dates, whatever errors it has."""

    def __init__(self, draft: Draft) -> None:
        sheets = draft.as_sheets([sheet.title for sheet in _DATED])
        book, self._draft = Book(sheets), draft
        self.context: Context = draft.context()
        book.context = self.context
        survey_dates(self.context, sheets, _DATED, from_file=False)
        with warnings.catch_warnings(action="ignore"):
            read_terms(book, {})

    def places(self) -> Iterator[Place]:
        for sheet in (sheet for sheet in _DATED if sheet.title != _TERMS):
            keys = [column.key for column in sheet.columns if column.kind in kinds.WITH_DATES]
            for index, row in enumerate(self._draft.sheets[sheet.title]):
                yield from (Place(sheet.title, index, key) for key in keys if key in row)

    def read(self, place: Place) -> list[_Entry]:
        """Nothing, if the cell is unclear."""
        cell, context = self._draft.cell(place), self.context.on_trial()
        with suppress(Unclear):
            if place.sheet in _LISTS_OF_DATES:
                return [(span, {}) for span in dates.spans(cell, context)]
            return [(span, entry) for entry in away.read(cell, context) for span in _spans_of(entry, context)]
        return []

    def written(self, entries: Sequence[_Entry]) -> Cell:
        return away.written([rest | {"dates": str(span)} if span else rest for span, rest in entries], self.context)


def _spans_of(entry: Data, context: Context) -> Sequence[Span | None]:
    return dates.spans(entry["dates"], context) if "dates" in entry else [None]


def with_years_kept(before: Draft, draft: Draft) -> tuple[Draft, list[str]]:
    """A date without a year takes it from Terms. So it is written out before a change there makes it another."""
    if before.sheets[_TERMS] == draft.sheets[_TERMS]:
        return draft, []
    old, new, cells = _Dates(before), _Dates(draft), {}
    for place in (place for place in old.places() if before.cell(place) == draft.cell(place)):
        if (meant := old.read(place)) and meant != new.read(place):
            cells[place] = old.written(meant)
    tables = listed(dict.fromkeys(place.sheet for place in cells))
    note = f"The year is now written into {plural(len(cells), 'cell')} of {tables}, so that no date moves with the term"
    return (setting(draft, cells), [note]) if cells else (draft, [])


def outside_the_term(draft: Draft) -> dict[Place, Cell]:
    """The cells that have dates in no term, each with what is left of it. A range in two cells counts as one."""
    if not draft.sheets[_TERMS] or (reader := _Dates(draft)).context.lacks_a_term:
        return {}
    found = {}
    for place in (place for place in reader.places() if place.key != "last_day"):
        entries, last = reader.read(place), place._replace(key="last_day")
        if len(entries) == 1 and (first := entries[0][0]) and draft.cell(last) is not None:
            entries = [(Span(first.first, end.last), {}) for end, _ in reader.read(last) if end]
        kept = [(span, rest) for span, rest in entries if span is None or span.meets_a_term(reader.context)]
        if kept != entries:
            found[place] = reader.written(kept)
    return found


def without_other_terms(draft: Draft) -> Draft:
    """A row of a list of dates goes with its last date."""
    cells = outside_the_term(draft)
    draft, emptied = setting(draft, cells), {place[:2] for place, left in cells.items() if not left}
    rows = {x: [row for at, row in enumerate(draft.sheets[x]) if (x, at) not in emptied] for x in _LISTS_OF_DATES}
    return draft.replacing(rows)
