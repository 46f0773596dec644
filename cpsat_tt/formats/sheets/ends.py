"""A lesson's or a pin's End, in place of its Length."""

from cpsat_tt.data.clock import clock
from cpsat_tt.formats.sheets.cells import Unclear, minutes_in
from cpsat_tt.formats.sheets.context import Context
from cpsat_tt.formats.sheets.tables import Book, Record
from cpsat_tt.validation.wording import quote


def settle_length(book: Book, record: Record) -> None:
    """Where a row has both, they must agree."""
    values = record.values
    if (end := values.pop("end", None)) is None:
        return
    if values.get("start") not in book.context.slots:  # which is reported, unless the timetable is an outdated one
        values.setdefault("length", 1)
        return
    length = book.value(record.places["end"], length_until, values["start"], end, book.context)
    if values.setdefault("length", length or 1) != length and length:
        made, given = (book.context.length_cell(count) for count in (length, values["length"]))
        cause = f"that makes a Length of {made}, not {given}; empty one of the two"
        book.fail(record.places["end"], cause)


def length_until(start: str, end: str, context: Context) -> int:
    """It ends as a slot does, or in the pause before the next."""
    if context.clock is None or start not in context.slots:
        raise Unclear("the slots are not named by times, so give a Length instead")
    if (minutes := minutes_in(end)) is None:
        raise Unclear(f"expected a time such as 10:00, found {quote(end)}")
    times = [(a, b) for a, b in context.clock[context.slots.index(start) :] if a < minutes]
    if not times:
        raise Unclear(f"it must end after it begins, at {start}")
    if minutes < times[-1][1] or minutes > context.clock[-1][1]:
        begins, ends = map(clock, times[-1])
        raise Unclear(f"no slot ends at {clock(minutes)}; the one that begins at {begins} ends at {ends}")
    return len(times)
