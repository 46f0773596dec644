"""Absences and bookings of rooms: the rows of their sheet, and the dates that stand under Unavailable."""

from collections.abc import Iterator, Mapping

from cpsat_tt.formats.sheets import dates, layout
from cpsat_tt.formats.sheets.away import slots_of_a_day
from cpsat_tt.formats.sheets.cells import Cell, Unclear, clock_text
from cpsat_tt.formats.sheets.cohorts import outline
from cpsat_tt.formats.sheets.tables import Book, Record
from cpsat_tt.validation.structure import Data

_ENDS = ("from_time", "to_time")


def read_absences(book: Book, data: Data) -> list[Data]:
    """It takes the entries with dates out of `unavailable`, in the `data` that has been read so far."""
    absences: list[Data] = []
    for record in (*_rows(book), *_under_unavailable(book, data)):
        book.put(absences, "absences", record)
    return absences


def _rows(book: Book) -> Iterator[Record]:
    """A row with several dates is an absence for each."""
    for record in book.records(layout.ABSENCES):
        values, places = record.values, record.places
        _settle_times(book, record)
        days = values.pop("first_day", [])
        if "last_day" in values and (len(days) > 1 or any("last_day" in each for each in days)):
            book.fail(places["last_day"], "First day has several days already; leave this empty")
        yield from (Record(values | each, places) for each in days)


def _settle_times(book: Book, record: Record) -> None:
    values = record.values
    place = next((record.places[key] for key in _ENDS if key in values), None)
    if place is None:
        return
    times = _times_between(*(values.pop(key, None) for key in _ENDS))
    if values.get("slots"):
        book.fail(place, "Times says when already; empty one of the two")
    else:
        values["slots"] = book.read(place, slots_of_a_day, times)


def with_times(row: Mapping[str, Cell]) -> dict[str, Cell]:
    """A row's cells, with its Start time and End time under Times."""
    rest, ends = {key: cell for key, cell in row.items() if key not in _ENDS}, [*map(row.get, _ENDS)]
    if ends == [None, None]:
        return rest
    return rest | {"slots": " or else ".join(filter(None, [_shown(row.get("slots")), _times_between(*ends)]))}


def _times_between(start: Cell, end: Cell) -> str:
    start, end = _shown(start), _shown(end)
    return f"{start}-{end}" if start and end else f"from {start}" if start else f"until {end}"


def _shown(cell: Cell) -> str:
    try:
        return clock_text(cell)
    except Unclear:
        return str(cell)


def _under_unavailable(book: Book, data: Data) -> Iterator[Record]:
    for path, owner, whose in _owners(data):
        entries, place = owner.get("unavailable", []), book.place(f"{path}.unavailable")
        dated = [entry for entry in entries if "dates" in entry]
        entries[:] = [entry for entry in entries if "dates" not in entry]
        for entry in dated if all(whose.values()) else ():
            for span in book.read(place, dates.spans, entry.pop("dates")) or ():
                yield Record(whose | span.as_keys() | entry, {"": place})


def _owners(data: Data) -> Iterator[tuple[str, Data, Data]]:
    """All who can be away: the path and the values of each, and the keys by which an absence names it."""
    for kind in "teacher", "room":
        for index, owner in enumerate(data[f"{kind}s"] or ()):
            yield f"{kind}s[{index}]", owner, {kind: owner.get("id")}
    for index, cohort in enumerate(data["cohorts"]):
        whose = {"cohort": named.name if (named := outline(cohort)) else None}
        yield f"cohorts[{index}]", cohort, whose
        for at, group in enumerate(cohort["groups"]):
            yield f"cohorts[{index}].groups[{at}]", group, whose | {"group": group.get("id")}
