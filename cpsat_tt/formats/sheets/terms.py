"""The sheets Terms, Holidays and Swapped days, and what a file's dates tell about each other."""

import re
import warnings
from collections.abc import Iterator, Mapping, Sequence
from datetime import date

from cpsat_tt.data.dates import dates_between, is_a_term
from cpsat_tt.formats.sheets import dates, kinds, layout
from cpsat_tt.formats.sheets.cells import Cell, Rows
from cpsat_tt.formats.sheets.columns import Sheet
from cpsat_tt.formats.sheets.context import Context, resolved
from cpsat_tt.formats.sheets.date_text import ranges_in
from cpsat_tt.formats.sheets.tables import Book
from cpsat_tt.validation.structure import Data

_WITH_SLASHES = re.compile(r"(?<![\d/])(\d\d?)/(\d\d?)(?:/\d+)?(?![\d/])")
_ALL_ABOUT_DATES = (layout.TERMS.title, layout.HOLIDAYS.title)
_IN_FULL = re.compile(r"(?<![\d/.])\d\d?([-/.]) ?\d\d?\1 ?\d{4}")


def survey_dates(context: Context, sheets: Mapping[str, Rows], meant: Sequence[Sheet], *, from_file: bool) -> None:
    """Note in which order these sheets have day and month, before any date is read.

    A spreadsheet of the other order leaves 23/10 as text, and turns 10/11 into the wrong date. That shows as such text
    beside date cells of which none is past the 12th.
    """
    dated = (sheet for sheet in meant if any(column.kind in kinds.WITH_DATES for column in sheet.columns))
    found = [cell for sheet in dated for cell in _date_cells(Book(sheets), sheet, context.slots)]
    texts = (part for cell in found if isinstance(cell, str) for part in re.split(r"[;\n]", cell))
    context.date_orders = {x for text in {*texts} for x in dates.orders_in(ranges_in(text, context) or ())}
    are_early = all(cell.day <= 12 for cell in found if isinstance(cell, date))
    context.has_foreign_date_cells = from_file and are_early and any(not x.is_dotted for x in context.date_orders)


def _date_cells(trial: Book, sheet: Sheet, slots: Sequence[str]) -> Iterator[Cell]:
    """Beside times of the week, 12/13 may be two slots. In Terms and Holidays, even a date in a title counts."""
    for name, rows in trial.find_all(sheet):
        with warnings.catch_warnings(action="ignore"):
            columns = trial.header(name, rows, sheet)[1]
        dated = {at: column.kind for at, column in columns.items() if column.kind in kinds.WITH_DATES}
        for at, cell in (item for row in rows.values() for item in row.items()):
            if dated.get(at) is kinds.AWAY and isinstance(cell, str):
                pairs = _WITH_SLASHES.finditer(cell)
                yield from (pair[0] for pair in pairs if not all(resolved(part, slots) for part in pair.groups()))
            elif at in dated:
                yield cell
            if sheet.title in _ALL_ABOUT_DATES and isinstance(cell, str):
                yield from (match[0] for match in _IN_FULL.finditer(cell))


def read_terms(book: Book, calendar: Data) -> None:
    """The terms come first, since they give other dates their year."""
    context, terms = book.context, book.items(layout.TERMS, "calendar.terms")
    context.semesters = [term["semester"] for term in terms if "semester" in term]
    whole = ((term["first_day"], term["last_day"]) for term in terms if {"first_day", "last_day"} <= term.keys())
    spans = ((date.fromisoformat(first), date.fromisoformat(last)) for first, last in whole)
    context.terms = [span for span in spans if is_a_term(*span)]
    context.knows_terms, context.lacks_a_term = True, len(context.terms) < len(terms)
    calendar["terms"] = terms
    if terms:
        book.places["calendar.terms"] = book.place("calendar.terms[0].last_day")
    _read_holidays(book, calendar)
    calendar["swaps"] = book.items(layout.SWAPS, "calendar.swaps")


def _read_holidays(book: Book, calendar: Data) -> None:
    for record in book.records(layout.HOLIDAYS):
        days = record.values.get("date", [])
        if (last := record.values.get("last_day")) and len(days) > 1:
            book.fail(record.places["last_day"], "Date has several days already; leave this empty")
        elif last and days:
            span = dates.Span(date.fromisoformat(days[0]), date.fromisoformat(last))
            if book.value(record.places["last_day"], dates.checked, span):
                days[:] = [day.isoformat() for day in dates_between(*span)]
        for day in days:
            book.put(calendar.setdefault("holidays", []), "calendar.holidays", record, day)
