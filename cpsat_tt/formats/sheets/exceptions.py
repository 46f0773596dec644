"""A timetable's sheets Exceptions and As of."""

from collections.abc import Sequence

from cpsat_tt.data.timetable import MeetingException
from cpsat_tt.formats.sheets.layout import AS_OF, EXCEPTIONS
from cpsat_tt.formats.sheets.tables import Book, Record
from cpsat_tt.validation.structure import Data, unstructure

_NEW = {column.key: column.title for column in EXCEPTIONS.columns if column.key.startswith("to.")}
_NEEDED = {
    "moved": ("to.date", "to.start"),
    "other room": ("to.rooms",),
    "stand-in": ("to.teachers",),
    "changed": tuple(_NEW),
}
"""For each change of a meeting that is held, the columns of which one must be filled."""


def read_exceptions(book: Book) -> list[Data]:
    exceptions: list[Data] = []
    for record in book.records(EXCEPTIONS):
        _require_agreement(book, record)
        if not book.has_fault(record):
            book.put(exceptions, "exceptions", record, _exception(record))
    return exceptions


def _require_agreement(book: Book, record: Record) -> None:
    """Between the word under Change and the other cells. No meeting is cancelled unless its row says so."""
    values, places = record.values, record.places
    change, filled = values.get("change"), [key for key in _NEW if key in values]
    if book.has_fault(record):
        return
    if change is None and not filled:
        book.fail(places.get("change", places[""]), "say what changes: write cancelled, or give what is new")
    elif change == "cancelled" and filled:
        book.fail(places[filled[0]], "a cancelled meeting has nothing new; empty this, or write moved under Change")
    elif change in _NEEDED and not {*filled} & {*_NEEDED[change]}:
        book.fail(places["change"], f"this needs {' or '.join(_NEW[key] for key in _NEEDED[change])}")
    elif change == "extra":
        for key in "date", "start":
            if key in values and values.get(f"to.{key}", values[key]) != values[key]:
                book.fail(places[f"to.{key}"], f"an extra meeting has one {key}; empty one of the two")
    elif not values.keys() & {"date", "start"}:
        book.fail(places["date"], "give the date and start of the meeting that changes, or write extra under Change")


def _exception(record: Record) -> Data:
    values = {key: value for key, value in record.values.items() if key not in _NEW}
    new = {key.removeprefix("to."): record.values[key] for key in _NEW if key in record.values}
    if (change := values.pop("change", None)) == "extra":
        for key in ("date", "start") - new.keys():
            record.places[f"to.{key}"] = record.places[key]
        new = {key: values.pop(key) for key in ("date", "start") if key in values} | new
    return values | {"to": None if change == "cancelled" else new}


def exception_records(exceptions: Sequence[MeetingException]) -> list[Data]:
    records = []
    for exception in exceptions:
        values = unstructure(exception)
        values |= {f"to.{key}": value for key, value in (values.pop("to", None) or {}).items()}
        if exception.to is None:
            values["change"] = "cancelled"
        elif exception.date is None:
            values |= {"change": "extra", "date": values.pop("to.date"), "start": values.pop("to.start")}
        else:
            values["change"] = next(change for change, keys in _NEEDED.items() if values.keys() & keys)
        records.append(values)
    return records


def read_as_of(book: Book) -> str | None:
    records = book.records(AS_OF)
    for record in records[1:]:
        book.fail(record.places["as_of"], "a timetable has one such date; keep the latest")
    return records[0].values.get("as_of") if records else None
