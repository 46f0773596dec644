"""A cell of times as a week grid, on which slots are painted and wiped."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from itertools import groupby, product

from cpsat_tt.data.instance import Calendar
from cpsat_tt.formats.sheets import kinds, times
from cpsat_tt.formats.sheets.cells import Unclear
from cpsat_tt.formats.sheets.columns import Column
from cpsat_tt.formats.sheets.context import Context
from cpsat_tt.page.tables.draft import WEEK, Draft, Place
from cpsat_tt.problem.week import Week
from cpsat_tt.rules.bits import mask_of
from cpsat_tt.validation.errors import invalid
from cpsat_tt.validation.structure import Data, unstructure

_BAND = 30  # minutes that are painted at once, where slots are only steps on the clock
Layer = dict[tuple[int, int], float]
"""The weight at each day and slot that has any."""
Layers = dict[tuple[tuple[int, ...], str | tuple[int, ...]], Layer]
"""By semesters and weeks, of which none means all."""


def is_paintable(column: Column) -> bool:
    return column.kind in kinds.SETS_OF_TIMES


def _entries(draft: Draft, place: Place, context: Context) -> list[Data]:
    column, cell = draft.column(place), draft.cell(place)
    if not is_paintable(column):
        raise invalid(draft.words(place), "holds no times")
    if not all(names and all(names) and len(set(names)) == len(names) for names in (context.days, context.slots)):
        raise invalid(WEEK, "mend its days and slots first")
    try:
        return [] if cell is None else column.kind.read(cell, context)
    except Unclear as error:
        raise invalid(draft.words(place), f"{error}; mend or empty the cell first") from None


def _layers(draft: Draft, place: Place, context: Context) -> Layers:
    """Of the weekly entries. Those that overlap add up if they are weighted, as their costs do."""
    layers: Layers = defaultdict(dict)
    for entry in (entry for entry in _entries(draft, place, context) if "dates" not in entry):
        weeks = entry.get("weeks", ())
        layer = layers[tuple(entry.get("semesters", ())), weeks if isinstance(weeks, str) else tuple(weeks)]
        for day in dict.fromkeys(entry.get("days", context.days)):
            for slot in dict.fromkeys(entry.get("slots", context.slots)):
                at = context.days.index(day), context.slots.index(slot)
                layer[at] = round(layer.get(at, 0) + entry.get("weight", 1), 6) if _is_weighted(place) else 1
    return layers


def _is_weighted(place: Place) -> bool:
    return place.key == "avoid"


def _bands(context: Context) -> list[list[int]]:
    """The slots of each row of the grid."""
    clock = context.clock if context.in_minutes else None
    return [
        [*band] for _, band in groupby(range(len(context.slots)), lambda at: clock[at][0] // _BAND if clock else at)
    ]


def canvas(draft: Draft, place: Place) -> Data:
    """What holds in some weeks only, or in a part of a row, is shown as `partial`."""
    context = draft.context()
    layers, bands = _layers(draft, place, context), _bands(context)
    whole, partial = [], []
    for (semesters, weeks), layer in layers.items():
        cells = []
        for day, (row, band) in product(range(len(context.days)), enumerate(bands)):
            weights = {layer.get((day, slot)) for slot in band}
            if weights != {None} and (weeks or len(weights) > 1):
                partial.append([day, row])
            elif weights != {None}:
                cells.append([day, row, *weights])
        whole += [] if weeks else [{"semesters": semesters, "cells": cells}]
    return {
        "days": context.days,
        "slots": [context.slots[band[0]] for band in bands],
        "rowOfSlot": [row for row, band in enumerate(bands) for _ in band],
        "weighted": _is_weighted(place),
        "bySemester": place.key in ("unavailable", "avoid"),
        "layers": whole,
        "partial": partial,
    }


def painted(draft: Draft, place: Place, semesters: Sequence[int], slots: Iterable[Sequence[int]], weight: float) -> str:
    """The cell's text once these days and rows have this weight, or none."""
    context = draft.context()
    layers, week = _layers(draft, place, context), Week(Calendar(context.days, context.slots))
    bands = _bands(context)
    for day, row in slots:
        if day >= len(context.days) or row >= len(bands):
            raise invalid(draft.words(place), "there is no such day or slot")
        for slot in bands[row]:
            layers[tuple(semesters), ()][day, slot] = weight if _is_weighted(place) else bool(weight)
    entries = []
    for (during, weeks), layer in layers.items():
        for level in sorted(set(layer.values()) - {0}):
            mask = mask_of(day * week.stride + slot for (day, slot), own in layer.items() if own == level)
            more: Data = ({"semesters": during} if during else {}) | ({} if level == 1 else {"weight": level})
            more |= {"weeks": weeks} if weeks else {}
            entries += [unstructure(entry) | more for entry in week.entries(mask)]
    if dated := [entry for entry in _entries(draft, place, context) if "dates" in entry]:
        return str(draft.column(place).kind.write([*entries, *dated], context))
    return times.written(entries, context)
