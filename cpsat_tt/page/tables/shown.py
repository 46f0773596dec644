"""What the page is sent of the tables. Its script knows no sheet and no column."""

from collections.abc import Sequence

from cpsat_tt.formats.sheets import glossary, layout
from cpsat_tt.formats.sheets.columns import Column
from cpsat_tt.formats.sheets.context import Context
from cpsat_tt.page import wording
from cpsat_tt.page.tables.arrangement import GROUP_OF, columns_in_use, first_steps, tables_in_use
from cpsat_tt.page.tables.draft import SETTINGS, WEEK, Draft, Place, Row, subject_in, text_of
from cpsat_tt.page.tables.names import NAMED, kinds_named_in, unlisted_teachers
from cpsat_tt.page.tables.painting import is_paintable
from cpsat_tt.page.tables.reading import Remark
from cpsat_tt.validation.structure import Data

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
    in_use = tables_in_use(draft)
    names = {
        kind: list(dict.fromkeys(text_of(row[key]) for row in draft.sheets[sheet.title] if key in row))
        for kind, (sheet, key) in _OFFERED.items()
    }
    names["subject"] = [*dict.fromkeys(map(subject_in, draft.sheets[layout.COURSES.title]))]
    return {
        "sheets": [
            _sheet(draft, title, context) | {"group": group, "usual": title in in_use}
            for title, group in GROUP_OF.items()
            if title not in unused
        ],
        "firstSteps": first_steps(draft),
        "names": names | {"day": context.days, "slot": context.slots},
        "meanings": {wording.spaced(str(rule)): meaning for _, rule, meaning in glossary.table().rows[1:]},
        "remarks": [{"at": of_place(draft, x.place), "message": x.message, "error": x.is_error} for x in remarks],
        "unlisted": {"sheet": layout.TEACHERS.title, "names": unlisted_teachers(draft, context, remarks)},
    }


def _sheet(draft: Draft, title: str, context: Context) -> Data:
    """First come the columns that say what a row is, and those that are needed. Unused ones can be left out."""
    columns, rows = draft.columns(title), draft.sheets[title]
    needed = {column.key for column in columns if column.required}
    usual = columns_in_use(draft, title)
    needed.update(*(column.unless for column in columns))
    if title in NAMED:
        columns = sorted(columns, key=lambda c: (c.key not in (*NAMED[title][1], "name"), c.key not in needed))
    return {
        "title": title,
        "form": {WEEK: "grid", SETTINGS: "settings"}.get(title, "list"),
        "kind": NAMED[title][0] if title in NAMED else None,
        "columns": [_column(title, c, context) | {"usual": c.key in usual} for c in columns],
        "rows": _rows(title, rows),
    }


def _rows(sheet: str, rows: Sequence[Row]) -> list[dict[str, str]]:
    return [{key: wording.cell(sheet, key, text_of(cell)) for key, cell in row.items()} for row in rows]


def _column(sheet: str, column: Column, context: Context) -> Data:
    return {
        "key": column.key,
        "title": column.heading(context),
        "note": wording.note(sheet, column.key, column.help(context)),
        "choices": [*map(wording.spaced, column.kind.choices)],
        "names": column.kind.one_of
        or kinds_named_in(sheet).get(column.key, column.key if column.key == "subject" else None),
        "paint": is_paintable(column),
    }
