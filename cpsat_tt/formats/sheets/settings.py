"""The sheet Settings, and with it how long the slots of the sheet Week last."""

from collections.abc import Sequence

from attrs import evolve, fields_dict

from cpsat_tt.data.clock import clock, clock_times, commonest_step, holes, slot_times, start_times
from cpsat_tt.data.instance import Calendar
from cpsat_tt.formats.sheets import layout
from cpsat_tt.formats.sheets.cells import Cell
from cpsat_tt.formats.sheets.columns import Column, column_for
from cpsat_tt.formats.sheets.context import Context
from cpsat_tt.formats.sheets.tables import Book, Table
from cpsat_tt.validation.structure import Data
from cpsat_tt.validation.wording import unknown

_HOUR = 60
_OF_THE_CLOCK = ("slot_minutes", "longest_pause")


def read_settings(book: Book, data: Data, typed_ends: Sequence[int | None]) -> None:
    """The clock comes first, since other settings are times on it."""
    calendar, given, in_minutes = data["calendar"], _given(book), book.context.in_minutes

    def read(*, of_the_clock: bool) -> None:
        for setting, place, cell in given:
            if (setting.key in _OF_THE_CLOCK) == of_the_clock:
                owner, path = (calendar, "calendar.") if setting.key in fields_dict(Calendar) else (data, "")
                book.read_into(owner, setting, place, cell)
                book.places[path + setting.key] = place

    read(of_the_clock=True)
    if in_minutes and typed_ends[0] and (starts := start_times(calendar["slots"][:1])):
        step = typed_ends[0] - starts[0]
        if calendar.setdefault("slot_minutes", step) != step:
            book.fail(book.place("calendar.slot_minutes"), f"the sheet Week says every {step} min; leave this empty")
    if "ends" not in calendar:
        _settle_lengths(book, calendar, typed_ends)
    book.context = Context(_draft(calendar))
    read(of_the_clock=False)
    book.context = Context(_draft(calendar))
    book.context.in_minutes = in_minutes and book.context.slot_minutes is not None
    book.context.guesses_length = book.context.clock is None and "slot_minutes" not in calendar


def _given(book: Book) -> list[tuple[Column, str, Cell]]:
    given: dict[str, tuple[Column, str, Cell]] = {}
    book.places["calendar.count_weeks"] = "Settings, Count weeks"
    for start, row in book.rows(layout.SETTINGS):
        (label, title), (place, cell) = row["setting"], row["value"]
        if (setting := column_for(title, layout.SETTING_ROWS)) is None:
            book.fail(label, unknown("setting", str(title or ""), [each.title for each in layout.SETTING_ROWS]))
        elif setting.key in given:
            book.fail(label, f"the setting {setting.title} stands twice")
        else:
            book.keep(layout.SETTINGS, start, {"setting": setting.title})
            if setting.key == "count_weeks":  # whose default can be doubted
                book.places["calendar.count_weeks"] = place
            if cell is not None:
                given[setting.key] = setting, place, cell
    return list(given.values())


def _draft(calendar: Data) -> Calendar:
    """Enough of the calendar to tell the time by, whatever faults validation will find in it."""
    parts = {key: calendar[key] for key in ("days", "slots", "lunch", "ends", "longest_pause") if key in calendar}
    return Calendar(**parts, slot_minutes=max(1, int(calendar.get("slot_minutes", _HOUR))))


def _inferred_minutes(slots: Sequence[str]) -> int:
    return commonest_step(start_times(slots) or ()) or _HOUR


def _settle_lengths(book: Book, calendar: Data, typed_ends: Sequence[int | None]) -> None:
    """A slot ends as typed, else by Slot minutes, else by the commonest step. `ends` is set only if it must be."""
    draft, is_given = _draft(calendar), "slot_minutes" in calendar
    minutes = draft.slot_minutes if is_given else _inferred_minutes(draft.slots)
    if (times := clock_times(draft.slots, minutes)) is None:
        if any(typed_ends):
            book.warn(book.place("calendar"), "the slots' ends are not read, since their starts are not rising times")
        return
    if not is_given and None in typed_ends and minutes != _HOUR:
        cause = f"a slot is taken to last {minutes} minutes, the commonest step; to be sure, give Slot minutes"
        book.warn(book.place("calendar"), f"{cause} in Settings, or type each slot as in 08:30-10:00")
    if not any(typed_ends):
        calendar.setdefault("slot_minutes", minutes)
        return
    times = [(start, end if typed is None else typed) for (start, end), typed in zip(times, typed_ends, strict=True)]
    exact = evolve(draft, ends=[clock(end) for _, end in times])
    for length in [minutes] if is_given else [_HOUR, max(end - start for start, end in times)]:
        plain = evolve(draft, slot_minutes=length)
        fits = length > 0 and (is_given or length <= max(minutes, _HOUR))  # a longer one would be doubted
        if fits and slot_times(plain) == times and holes(plain) == holes(exact):
            calendar.setdefault("slot_minutes", length)
            return
    calendar["ends"] = list(exact.ends or ())


def settings_table(data: Data, context: Context) -> Table:
    values = {key: value for key, value in (data | data["calendar"]).items() if value != ""}
    if context.in_minutes:
        del values["slot_minutes"]  # which the sheet Week has
    elif "ends" not in values and _inferred_minutes(context.slots) != _HOUR:
        values.setdefault("slot_minutes", _HOUR)
    rows: list[list[Cell]] = [[setting.title, setting.cell_of(values, context)] for setting in layout.SETTING_ROWS]
    notes = {(row, 1): setting.note for row, setting in enumerate(layout.SETTING_ROWS, 2)}
    header: list[Cell] = [column.title for column in layout.SETTINGS.columns]
    return Table(layout.SETTINGS.title, [header, *rows], layout.SETTINGS.columns, notes)
