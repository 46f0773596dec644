"""Cells that hold a length of time, or several, as numbers of slots. What could be meant otherwise raises a doubt."""

import re
from collections.abc import Callable, Sequence

from cpsat_tt.formats.sheets import cells, numbers
from cpsat_tt.formats.sheets.cells import Cell, Unclear
from cpsat_tt.formats.sheets.context import Context
from cpsat_tt.validation.wording import plural, quote, when

_MOST_HOURS = 24  # that a bare number is likely to stand for


def pause(cell: Cell, context: Context) -> int:
    return slot_count(numbers.with_unit(cell, when(context.in_minutes, "min")), context)


def slot_count(cell: Cell, context: Context) -> int:
    if context.in_minutes and numbers.is_bare(cell):
        if 0 < (count := numbers.number(cell)) <= _MOST_HOURS:
            context.doubt(f"{count:g} is read as minutes; write {count:g} min, or {count:g} h")
        cell = f"{cells.raw(cell)} min"
    if context.guesses_length and numbers.duration(cell):
        context.guesses_length = False
        context.doubt("a slot is taken to last 60 minutes, since Week has no times; give Slot minutes in Settings")
    return numbers.slot_count(cell, context.slot_minutes)


def named_hours(cell: Cell, context: Context) -> int:
    """For a rule that has hours in its name, under a heading that cannot say slots."""
    count = slot_count(cell, context)
    if count and not (context.slots_are_hours or context.in_minutes) and numbers.is_bare(cell):
        slots = plural(count, "slot")
        context.doubt(f"{count} is read as {slots}, not hours; write {slots}, or a length of time with its unit")
    return count


def span(cell: Cell, context: Context) -> int:
    count, typed, clock = slot_count(cell, context), numbers.duration(cell), context.clock or []
    spans = (end - start for (start, _), (_, end) in zip(clock, clock[min(count, len(clock)) - 1 :], strict=False))
    if typed and (longest := max(spans, default=0)) > typed:
        length = f"{longest // 60}:{longest % 60:02} h"
        context.doubt(f"{cells.raw(cell)} is read as {plural(count, 'slot')}, which with pauses span up to {length}")
    return count


def _repeated(part: str) -> list[Cell]:
    """2 x 90 min is two lessons."""
    if not (match := re.fullmatch(r"(\d\d?) ?[xX*\xd7] ?(\d.*)", part)):
        return [part]
    if numbers.is_bare(match[2]):
        raise Unclear(f"{part} does not say which is the length; list the lessons, as in 2+2+2, or write 3 x 90 min")
    return [match[2]] * int(match[1])


def several(cell: Cell, context: Context) -> list[int]:
    parts = [cell]
    if isinstance(cell, str):
        cell = cells.narrow(cells.plainly(cell))
        parts = [each for part in numbers.BETWEEN_LENGTHS.split(cell) if part for each in _repeated(part)]
        if parts and re.search(r"^\+|\+\s*(\+|$)", cell):
            read = "+".join(map(str, parts))
            context.doubt(f"{quote(cell)} has a + with no length beside it, and is read as {read}")
    has_unit = [numbers.duration(part) is not None for part in parts]
    if any(has_unit) and any(map(numbers.is_bare, parts)) and context.slot_minutes != 60 and not context.in_minutes:
        raise numbers.Unitless(
            f"a bare number counts slots, so {quote(cell)} reads two ways; give every length its unit, or none"
        )
    return [slot_count(part, context) for part in parts]


def several_cell(separator: str) -> Callable[[Sequence[int], Context], Cell]:
    return lambda lengths, context: numbers.numbers_cell([*map(context.length_cell, lengths)], separator)


def named_hours_cell(count: int, context: Context) -> Cell:
    return context.length_cell(count) if context.slots_are_hours or context.in_minutes else plural(count, "slot")
