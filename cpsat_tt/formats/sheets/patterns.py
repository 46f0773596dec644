"""Meeting patterns, to and from their sheet. A row has a name for courses to use, or belongs to one course."""

from collections.abc import Iterable, Sequence
from itertools import takewhile

from cpsat_tt.data.clock import clock
from cpsat_tt.formats.sheets import layout
from cpsat_tt.formats.sheets.cells import folded, minutes_in
from cpsat_tt.formats.sheets.context import Directory
from cpsat_tt.formats.sheets.ends import length_until
from cpsat_tt.formats.sheets.tables import Book, Record
from cpsat_tt.validation.spelling import likeness
from cpsat_tt.validation.structure import Data
from cpsat_tt.validation.wording import quote, unknown

_NEEDED = {"days": "Days", "starts": "Starts", "length": "Length"}


def read_patterns(book: Book, calendar: Data, courses: Sequence[Data]) -> None:
    """A row with both a name and a course, and nothing else, lets that course use that name."""
    named: dict[str, list[Data]] = {}
    index = {course["id"]: position for position, course in enumerate(courses) if "id" in course}
    records = book.records(layout.PATTERNS)
    faulty = {error.path for error in book.errors}
    for record in records:
        name, course = record.values.pop("name", None), record.values.pop("course", None)
        if course is not None and course not in index:
            book.fail(record.places["course"], unknown("course", course, index, after=len(book.errors)))
        elif (name is None) == (course is None) and (name is None or record.values):
            book.fail(record.places[""], "fill in either Pattern, with a name for courses to use, or Course")
        elif course is None:
            book.places.setdefault(f"calendar.patterns.{name}", record.places["name"])
            book.put(named.setdefault(name, []), f"calendar.patterns.{name}", _settled(book, record, faulty))
        else:
            own, path = courses[index[course]].setdefault("patterns", []), f"courses[{index[course]}].patterns"
            book.put(own, path, record if name else _settled(book, record, faulty), name)
    calendar["patterns"] = named or None
    _link(book, courses, Directory(named))
    _warn_of_like_names(book, named)


def _warn_of_like_names(book: Book, names: Iterable[str]) -> None:
    """A row whose name is spelled otherwise would be lost to the courses that use the pattern."""
    first: dict[str, str] = {}
    for name in names:
        if (other := first.setdefault(folded(likeness(name)), name)) != name:
            cause = f"{quote(name)} and {quote(other)} are read as two patterns; if they are one, spell it one way"
            book.warn(book.place(f"calendar.patterns.{name}"), cause)


def _link(book: Book, courses: Sequence[Data], names: Directory) -> None:
    for index, course in enumerate(courses):
        if "patterns" in course:
            course["patterns"] = [(isinstance(x, str) and names.meant_by(x)) or x for x in course["patterns"]]
        elif book.has_rows(layout.PATTERNS) and not course.keys() & {"weekly_hours", "lessons"}:
            cause = (
                "it has no lessons; fill in Patterns, Lessons or Weekly hours, or give it a row in the sheet Patterns"
            )
            book.fail(book.place(f"courses[{index}].weekly_hours"), cause)


def _settled(book: Book, record: Record, faulty: set[str]) -> Record:
    """With its starts as slots, and its length from their ends, if they have any."""
    values, places, context = record.values, record.places, book.context
    if (end := values.pop("end", None)) is not None:
        if len(values.get("starts", ())) == 1 and isinstance(values["starts"][0], str):
            values["starts"] = [[values["starts"][0], end]]
        else:
            book.fail(places["end"], "an End goes with one start; for several, give a Length")
    ranges = [start for start in values.get("starts", ()) if not isinstance(start, str)]
    if ranges:
        values["starts"] = [start if isinstance(start, str) else start[0] for start in values["starts"]]
    for start, end in (each for each in ranges if each[0] in context.slots):
        length = book.value(places["starts"], length_until, start, end, context)
        if values.setdefault("length", length or 1) != length and length:
            made, given = map(context.length_cell, (length, values["length"]))
            book.fail(places["starts"], f"{start}-{end} makes a Length of {made}, not {given}; list each start alone")
    for key, title in _NEEDED.items():
        if key not in values and places.get(key) not in faulty and not (key == "length" and ranges):
            book.fail(places.setdefault(key, places[""]), f"{title} is empty")
    if ranges:
        values.setdefault("length", 1)
    if context.in_minutes and context.clock:
        _hold_to_the_day(book, record, context.clock)
    return record


def _hold_to_the_day(book: Book, record: Record, times: Sequence[tuple[int, int]]) -> None:
    """Validation would say it in slots."""
    context, length = book.context, record.values.get("length", 0)
    day = f"the sheet Week has {clock(times[0][0])}-{clock(times[-1][1])} every {context.length_cell(1)}"
    for start in record.values.get("starts", ()):
        if start not in context.slots:
            what = quote(start) if minutes_in(start) is None else start
            book.fail(record.places["starts"], f"no lesson can start at {what}: {day}")
        elif context.slots.index(start) + length > len(times):
            book.fail(record.places["starts"], f"{context.length_cell(length)} from {start} end too late: {day}")


def pattern_records(calendar: Data, courses: Sequence[Data]) -> tuple[list[Data], list[Data]]:
    """The courses, with the names that their lists begin with, and the rows for all the rest."""
    rows = [pattern | {"name": name} for name, patterns in calendar.get("patterns", {}).items() for pattern in patterns]
    plain = []
    for course in courses:
        patterns = course.get("patterns", ())
        names = [*takewhile(lambda pattern: isinstance(pattern, str), patterns)]
        rows += (({"name": x} if isinstance(x, str) else x) | {"course": course["id"]} for x in patterns[len(names) :])
        plain.append(course | {"patterns": names} if patterns else course)
    return plain, rows
