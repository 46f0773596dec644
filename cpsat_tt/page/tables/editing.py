"""Typing into a cell, and making room for a row."""

from collections.abc import Sequence

from cpsat_tt.formats.sheets.cells import tidy
from cpsat_tt.page.tables.draft import (
    SETTINGS,
    WEEK,
    Draft,
    Place,
    Row,
    is_blank,
    with_cells,
)
from cpsat_tt.page.tables.names import after_renaming


def typed(draft: Draft, place: Place, text: str) -> Draft:
    """The row after the last is a new one. A row of a list that is left empty is no row."""
    rows = list(draft.sheets[place.sheet])
    rows += [{}] * (place.row + 1 - len(rows))
    rows[place.row] = with_cells(rows[place.row], {place.key: tidy(text)})
    followed = after_renaming(draft, draft.replacing({place.sheet: rows}), place)
    return with_rows(followed, place.sheet, followed.sheets[place.sheet])


def inserted(draft: Draft, index: int) -> Draft:
    """With an empty row in Week, where the order of rows matters."""
    rows = draft.sheets[WEEK]
    return draft.replacing({WEEK: [*rows[:index], {}, *rows[index:]]})


def with_rows(draft: Draft, sheet: str, rows: Sequence[Row]) -> Draft:
    return draft.replacing({sheet: rows if sheet in (SETTINGS, WEEK) else [row for row in rows if not is_blank(row)]})
