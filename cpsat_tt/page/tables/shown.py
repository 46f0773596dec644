"""What the page is sent of the tables. Its script knows no sheet and no column."""

from collections.abc import Sequence

from cpsat_tt.formats.sheets import glossary, layout
from cpsat_tt.formats.sheets.columns import Column
from cpsat_tt.formats.sheets.context import Context
from cpsat_tt.page.tables.draft import SETTINGS, TITLES, WEEK, Draft, Place, subject_in, text_of
from cpsat_tt.page.tables.names import NAMED, kinds_named_in, unlisted_teachers
from cpsat_tt.page.tables.painting import is_paintable
from cpsat_tt.page.tables.reading import Remark
from cpsat_tt.validation.structure import Data

_FEW_COLUMNS = 8
_OFFERED = {
    "room": (layout.ROOMS, "id"),
    "site": (layout.ROOMS, "site"),
    "teacher": (layout.TEACHERS, "id"),
    "course": (layout.COURSES, "id"),
    "curriculum": (layout.COHORTS, "curriculum"),
    "group": (layout.GROUPS, "id"),
    "pattern": (layout.PATTERNS, "name"),
}
"""Where the names stand that are offered while a cell is typed."""


def of_place(draft: Draft, place: Place | None) -> Data | None:
    return place and place._asdict() | {"words": draft.words(place)}


def of_draft(draft: Draft, remarks: Sequence[Remark]) -> Data:
    context = draft.context()
    unused = {sheet.title for sheet in layout.LISTS if sheet.only_if_filled and not draft.sheets[sheet.title]}
    names = {
        kind: list(dict.fromkeys(text_of(row[key]) for row in draft.sheets[sheet.title] if key in row))
        for kind, (sheet, key) in _OFFERED.items()
    }
    names["subject"] = [*dict.fromkeys(map(subject_in, draft.sheets[layout.COURSES.title]))]
    return {
        "sheets": [_sheet(draft, title, context) for title in TITLES if title not in unused],
        "names": names | {"day": context.days, "slot": context.slots},
        "meanings": {rule: meaning for _, rule, meaning in glossary.table().rows[1:]},
        "remarks": [{"at": of_place(draft, x.place), "message": x.message, "error": x.is_error} for x in remarks],
        "unlisted": {"sheet": layout.TEACHERS.title, "names": unlisted_teachers(draft, context, remarks)},
    }


def _sheet(draft: Draft, title: str, context: Context) -> Data:
    """First come the columns that say what a row is, and those that are needed. Unused ones can be left out."""
    columns, rows = draft.columns(title), draft.sheets[title]
    needed = {column.key for column in columns if column.required}
    usual = {draft.stand_in(title, key) for key in needed} | {"unavailable"} | draft.keys_used(title)
    needed.update(*(column.unless for column in columns))
    if title in NAMED:
        columns = sorted(columns, key=lambda c: (c.key not in (*NAMED[title][1], "name"), c.key not in needed))
    is_whole = title in (WEEK, SETTINGS) or len(columns) <= _FEW_COLUMNS
    return {
        "title": title,
        "form": {WEEK: "grid", SETTINGS: "settings"}.get(title, "list"),
        "kind": NAMED[title][0] if title in NAMED else None,
        "columns": [_column(title, c, context) | {"usual": is_whole or c.key in usual} for c in columns],
        "rows": [{key: text_of(cell) for key, cell in row.items()} for row in rows],
    }


def _column(sheet: str, column: Column, context: Context) -> Data:
    return {
        "key": column.key,
        "title": column.heading(context),
        "note": column.help(context),
        "choices": column.kind.choices,
        "names": column.kind.one_of
        or kinds_named_in(sheet).get(column.key, column.key if column.key == "subject" else None),
        "paint": is_paintable(column),
    }
