"""The sheet Week: days across, slots and perhaps their ends down, and congestion in between."""

import re
from collections.abc import Callable, Container, Mapping, Sequence
from datetime import time, timedelta
from itertools import chain, filterfalse, pairwise, starmap, takewhile

from cpsat_tt.data.clock import clock
from cpsat_tt.data.instance import Calendar, OwnColumns
from cpsat_tt.data.names import minutes_of, weekday_of
from cpsat_tt.formats.sheets import cells, layout, numbers
from cpsat_tt.formats.sheets.cells import DASHES, Cell, Unclear, folded
from cpsat_tt.formats.sheets.columns import Sheet
from cpsat_tt.formats.sheets.context import LONGEST_STEP, Context
from cpsat_tt.formats.sheets.own import beside
from cpsat_tt.formats.sheets.tables import HEADER_ROWS, UNREAD, Book, Own, Table, letters
from cpsat_tt.formats.sheets.times import start_of_range
from cpsat_tt.validation.errors import InvalidInput
from cpsat_tt.validation.structure import Data

SHEET = Sheet(layout.WEEK, (), identity=["slot"])
"""All that columns of the user's own need to know of it."""
_MORNING, _NOON = 8 * 60, 12 * 60
_OVER_STARTS = (*layout.WEEK_CORNERS, "start", "starttime", "begin", "from", "period", "hour", "hours")
_OVER_ENDS = ("endtime", "to", "until", "finish")
_EVERY = re.compile(r"(?i)(?P<range>[^\"]+?),?\s+\(?every\s+(?P<step>\d[^()]*)\)?")
_LIKE_A_TIME = re.compile(rf"\d[:.h][0-5]\d|\b(0?[6-9]|1\d)(h|[0-5]\d)? ?([{DASHES}]|to|bis) ?\d")


def _is_end(label: Cell) -> bool:
    return folded(label) in ("end", folded(layout.WEEK_END)) and not str(label).startswith('"')


def _hides_a_time(name: str) -> bool:
    """As 8-10 and 1 (8:00) do, which are read as names."""
    return minutes_of(name) is None and _LIKE_A_TIME.search(name) is not None


def _is_time(cell: Cell) -> bool:
    """Written as one, and not a number that could be congestion."""
    return isinstance(cell, str | time | timedelta) and ":" in cells.raw(cell) and _span(cell)[0] is not None


def _level(cell: Cell) -> float:
    if cell is None:
        raise Unclear("is empty; give the congestion in every cell, or in none")
    return numbers.number(cell)


def _span(cell: Cell) -> tuple[int | None, int | None]:
    """The minutes at which a slot is typed to begin and end."""
    text = cells.clock_text(cell)
    words = re.split(rf" ?[{DASHES}] ?", every["range"] if (every := _EVERY.fullmatch(text)) else text, maxsplit=1)
    start, *ends = map(minutes_of, words)
    if start is None or not ends:
        return start, None
    if ends[0] is None:
        return None, None
    start = start_of_range(words, start, ends[0])
    later = (end for end in (ends[0], ends[0] + _NOON, ends[0] + 2 * _NOON) if start < end <= 2 * _NOON)
    return start, ends[0] if ends[0] >= _NOON / 2 else next(later, ends[0])  # 12:00-1:00, and 23:00-00:00


def _steps(cell: Cell) -> range | None:
    """The minutes at which the slots begin of a row such as 08:00-18:00 every 5 min."""
    if not isinstance(cell, str) or not (every := _EVERY.fullmatch(cell)):
        return None
    (start, end), step = _span(cell), numbers.minutes(every["step"])
    if start is None or end is None or start >= end or step < 1 or step % 1:
        raise Unclear("expected the first start, the last end and whole minutes, as in: 08:00-18:00 every 5 min")
    if (end - start) % step:
        raise Unclear(f"{every['range']} is no whole number of steps of {step:g} minutes")
    return range(start, end, int(step))


def _new_slot(cell: Cell) -> str:
    """The name of a slot that is being defined: any spelling of a time, or of a range from it, becomes 08:00."""
    start, _ = _span(cell)
    return cells.unquoted(cells.clock_text(cell)) if start is None else clock(start)


def _new_day(cell: Cell) -> str:
    """The name of a day that is being defined: Monday becomes Mon."""
    weekday = weekday_of(word := cells.raw(cell), english=True)
    return cells.unquoted(word) if weekday is None else ("Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun")[weekday]


def _slot_end(cell: Cell) -> str:
    if cell is None:
        raise Unclear("is empty; give the end of every slot, or of none")
    return _new_slot(f"{cell}:00" if isinstance(cell, int) else cell)


def read_week(book: Book) -> tuple[Data, list[int | None]]:
    """The calendar's days, slots and congestion, and the minute at which each slot that is typed as a range ends."""
    grid = _Grid(book)
    calendar: Data = {"days": grid.days(), "slots": grid.slots()}
    grid.keep_notes(calendar["slots"])
    if grid.has_congestion:
        calendar["congestion"] = grid.congestion(calendar["days"])
    if ends := grid.ends():
        calendar["ends"] = ends
    typed = {grid.place(row, grid.left): grid.rows[row].get(grid.left) for row in grid.slot_rows}
    typed_ends = [_span(cell)[1] if isinstance(cell, str) else None for cell in typed.values()]
    steps = [book.value(place, _steps, cell) for place, cell in typed.items()]
    return calendar, _expand(book, calendar, steps, typed_ends) if any(steps) else typed_ends


def _expand(book: Book, calendar: Data, steps: Sequence[range | None], ends: Sequence[int | None]) -> list[int | None]:
    """Puts its slots in place of each row that has steps, and gives the ends of all."""
    if calendar.pop("ends", None):
        book.fail(book.place("calendar.ends"), "a row with every has its ends already; empty this column")
    slots: list[tuple[int, str, int | None]] = []
    for row, (name, starts, end) in enumerate(zip(calendar["slots"], steps, ends, strict=True)):
        slots += [(row, clock(start), start + starts.step) for start in starts] if starts else [(row, name, end)]
    rows = [*(row for row, _, _ in slots), len(steps)]
    calendar["slots"] = [name for _, name, _ in slots]
    for day, levels in calendar.get("congestion", {}).items():
        calendar["congestion"][day] = [levels[row] for row in rows]
    for path in ("slots", "ends", *(f"congestion.{day}" for day in calendar.get("congestion", ()))):
        book.places |= {f"calendar.{path}[{at}]": book.place(f"calendar.{path}[{row}]") for at, row in enumerate(rows)}
    book.context.in_minutes = all(starts and starts.step <= LONGEST_STEP for starts in steps)
    return [end for _, _, end in slots]


class _Grid:
    """Where the days and slots stand, which is found from the cell in their corner."""

    def __init__(self, book: Book) -> None:
        self.book = book
        self.name, self.rows = book.find(layout.WEEK) or (layout.WEEK, {})
        self.top, self.left = self._corner()
        book.places["calendar"] = self.place(self.top, self.left)
        below = sorted(row for row in self.rows if row > self.top)
        self.slot_rows = list(takewhile(lambda row: not _is_end(self.rows[row].get(self.left)), below))
        self.level_rows = below[: len(self.slot_rows) + 1]
        if self.level_rows != below:
            book.warn(self.place(below[-1], self.left), f"the rows below {layout.WEEK_END} are not read")
        used = sorted({column for row in (self.top, *self.level_rows) for column in self.rows[row]} - {self.left})
        self.end_column = next(filter(self._has_ends, used), None)
        self.columns = [column for column in used if column != self.end_column]
        self.headings = [cell for column in self.columns if isinstance(cell := self.rows[self.top].get(column), str)]
        self.own_columns = [*filter(self._has_notes, self.columns)]
        self.columns = [column for column in self.columns if column not in self.own_columns]
        self.has_congestion = any(column in self.rows[row] for row in self.level_rows for column in self.columns)

    def _corner(self) -> tuple[int, int]:
        """Of Slot and Start side by side, the one with times under it."""
        for row, below in pairwise([*sorted(self.rows)[:HEADER_ROWS], 0]):
            titles = {column: folded(cell) for column, cell in sorted(self.rows[row].items())}
            timed = (at for at in titles if titles[at] in _OVER_STARTS and _is_time(self.rows.get(below, {}).get(at)))
            if column := next(chain(timed, (at for at in titles if titles[at] in layout.WEEK_CORNERS)), None):
                return row, column
        no_corner = f"has no cell {layout.WEEK_CORNER}, with the days beside it"
        self.book.fail(
            self.name, no_corner if self.name in self.book.sheets else "there is no sheet, or CSV file, named Week"
        )
        raise InvalidInput(self.book.errors)

    def _has_ends(self, column: int) -> bool:
        """A day that is named End would have congestion after the last slot too."""
        title, after_the_last = self.rows[self.top].get(column), self.level_rows[len(self.slot_rows) :]
        has_times = folded(title) in _OVER_ENDS and any(_is_time(self.rows[row].get(column)) for row in self.slot_rows)
        return (_is_end(title) or has_times) and not any(column in self.rows[row] for row in after_the_last)

    def _has_notes(self, column: int) -> bool:
        """Words, or values that stop short of the end of the day, under a heading that is no weekday where most are."""
        title = self.rows[self.top].get(column)
        content = [self.rows[row].get(column) for row in self.level_rows]
        has_words = any(isinstance(cell, str) and not re.fullmatch(r"[\W\d]+", cell) for cell in content)
        if not has_words and (not any(content) or any(cell is not None for cell in content[len(self.slot_rows) :])):
            return False
        weekdays = [heading for heading in self.headings if self._weekday(heading) is not None]
        return title not in weekdays and 2 * len(weekdays) > len(self.headings)

    def _weekday(self, name: str) -> int | None:
        return weekday_of(name, self.headings)

    def keep_notes(self, slots: Sequence[str]) -> None:
        for column in self.own_columns:
            self.book.warn(self.place(self.top, column), f"{UNREAD}: it is no weekday, and has no congestion")
        if self.own_columns:
            own = self.book.own[layout.WEEK] = Own(SHEET, [self.rows[self.top].get(at) for at in self.own_columns])
            for row, values in zip(self.level_rows, week_records(slots), strict=False):
                own.cells[start := self.place(row, self.left)] = [self.rows[row].get(at) for at in self.own_columns]
                own.rows.append((start, values))

    def place(self, row: int, column: int) -> str:
        return f"{self.name}!{letters(column)}{row}"

    def days(self) -> list[str]:
        headings = {self.place(self.top, column): self.rows[self.top].get(column) for column in self.columns}
        days = self._names("days", headings, _new_day, self._weekday)
        weekdays = [weekday for day in days if (weekday := self._weekday(day)) is not None]
        since_the_first = [(weekday - weekdays[0]) % 7 for weekday in weekdays]
        if len(set(weekdays)) == len(days) and since_the_first != sorted(since_the_first):
            self.book.warn(self.place(self.top, self.left), f"the days are taken to follow as {', '.join(days)}")
        return days

    def slots(self) -> list[str]:
        headings = {self.place(row, self.left): self.rows[row].get(self.left) for row in self.slot_rows}
        if not headings:
            cause = "there are no slots; give a row to each time at which a lesson can start, such as 08:00"
            self.book.fail(self.place(self.top, self.left), cause)
        if all(isinstance(hour, int | float) and 6 <= hour < 24 for hour in headings.values()):
            headings = {place: f"{hour:.2f}" for place, hour in headings.items()}  # 08.00 was stored as 8
        self.book.places |= {f"calendar.ends[{index}]": place for index, place in enumerate(headings)}
        slots = self._names("slots", headings, _new_slot, minutes_of)
        for place, (before, start) in zip([*headings][1:], pairwise(map(minutes_of, slots)), strict=True):
            if before is not None and start is not None and start < before < start + _NOON:
                cause = f"{clock(start)} is not after {clock(before)}, so the slots are read as names, not as times"
                afternoon = f"for the afternoon, write {clock(start + _NOON)}"
                self.book.warn(place, f"{cause}; {afternoon if start < _MORNING else 'change or remove this row'}")
                break
        self._doubt_names(headings, slots)
        return slots

    def _doubt_names(self, headings: Mapping[str, Cell], slots: Sequence[str]) -> None:
        """Only the first that is no time is looked at, since 1-2 can go on to 7-8."""
        names = ((place, slot) for place, slot in zip(headings, slots, strict=True) if minutes_of(slot) is None)
        place, name = next(names, ("", ""))
        if _hides_a_time(name) and not str(headings[place]).startswith('"'):
            cause = f"{name!r} is read as a name, so the slots have no clock times, and lessons may span any pause"
            self.book.warn(place, f"{cause}; write times as in 08:00-10:00, or a name in double quotes")

    def ends(self) -> list[str]:
        if (column := self.end_column) is None or not any(column in self.rows[row] for row in self.slot_rows):
            return []
        given = {self.place(row, column): self.rows[row].get(column) for row in self.slot_rows}
        self.book.places |= {f"calendar.ends[{index}]": place for index, place in enumerate(given)}
        self.book.places["calendar.ends"] = self.place(self.top, column)
        return [self.book.value(place, _slot_end, cell) or "" for place, cell in given.items()]

    def _names(
        self, key: str, headings: Mapping[str, Cell], read: Callable[[Cell], str], meaning: Callable[[str], int | None]
    ) -> list[str]:
        """A few names that are no weekdays or times, among many that are, may be notes: those get a warning."""
        names = {place: self.book.value(place, read, cell) or "" for place, cell in headings.items()}
        self.book.places |= {f"calendar.{key}[{index}]": place for index, place in enumerate(names)}
        odd = [place for place, name in names.items() if meaning(name) is None]
        if 3 * len(odd) < len(names):
            for place in odd:
                self.book.warn(place, f"{names[place]!r} is read as one of the {key}")
        return list(names.values())

    def congestion(self, days: Sequence[str]) -> dict[str, list[float]]:
        rows = self.level_rows
        if lacks_end := rows == self.slot_rows:
            cause = f"a last row, {layout.WEEK_END}, must give the congestion after the last slot"
            self.book.fail(self.place(rows[-1] + 1, self.left), cause)
        congestion = {}
        for day, column in zip(days, self.columns, strict=True):
            given = {self.place(row, column): self.rows[row].get(column) for row in rows}
            levels = [self.book.value(place, _level, cell) or 0 for place, cell in given.items()]
            congestion[day] = [*levels, 0] if lacks_end else levels
            self.book.places |= {f"calendar.congestion.{day}[{index}]": place for index, place in enumerate(given)}
        return congestion


def week_records(slots: Sequence[str]) -> list[Data]:
    return [{"slot": slot} for slot in (*slots, layout.WEEK_END)]


def _runs(calendar: Calendar, times: Sequence[tuple[int, int]], noted: Container[str]) -> list[range]:
    """The steps that can share a row: they follow each other, and differ in no congestion and no note."""
    levels = (calendar.congestion or {}).values()

    def goes_on(at: int) -> bool:
        is_alike = all(each[at] == each[at - 1] for each in levels) and calendar.slots[at] not in noted
        return at > 0 and times[at - 1][1] == times[at][0] and is_alike

    return [*starmap(range, pairwise([*filterfalse(goes_on, range(len(times))), len(times)]))]


def week_table(calendar: Calendar, context: Context, kept: Sequence[OwnColumns]) -> Table:
    def typed(name: str, read: Callable[[Cell], str]) -> str:
        is_special = _is_end(name) or _hides_a_time(name) or _EVERY.fullmatch(name) is not None
        return cells.quoted(name, always=read(cells.quoted(name)) != name or is_special)

    if context.in_minutes and (times := context.clock):
        runs = _runs(
            calendar, times, {name for own in kept if own.sheet == layout.WEEK for row in own.rows for name in row.of}
        )
        firsts, step = [run[0] for run in runs], context.length_cell(1)
        labels = [f"{clock(times[run[0]][0])}-{clock(times[run[-1]][1])} every {step}" for run in runs]
    else:
        firsts, labels = [*range(len(calendar.slots))], [typed(slot, _new_slot) for slot in calendar.slots]
    columns: list[list[Cell]] = [[layout.WEEK_CORNER, *labels, layout.WEEK_END]]
    if calendar.ends:
        columns.append([layout.WEEK_ENDS, *(typed(end, _new_slot) for end in calendar.ends), None])
    for day in calendar.days:
        levels = calendar.congestion[day] if calendar.congestion else [None] * (len(calendar.slots) + 1)
        columns.append([typed(day, _new_day), *(levels[at] for at in (*firsts, -1))])
    table = Table(layout.WEEK, list(zip(*columns, strict=True)), notes={(1, 1): layout.WEEK_NOTE})
    return beside(table, SHEET, week_records([calendar.slots[at] for at in firsts]), kept)
