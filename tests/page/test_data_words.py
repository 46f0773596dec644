"""Nothing on Data shows an internal name, a path of the JSON format, or a flag."""

import re

import pytest
from attrs import evolve

import cpsat_tt as tt
from cpsat_tt.data.example import EXAMPLE
from cpsat_tt.page import wording
from cpsat_tt.page.tables import reading
from cpsat_tt.page.tables.draft import TITLES, draft_of
from cpsat_tt.page.tables.shown import of_draft
from tests import samples
from tests.page.desk import Desk, upload

INTERNAL = re.compile(r"\b[a-z]+_[a-z_]+\b|\w\[\d+\]|--[a-z]|\bcalendar\.\w|\bpreferences\b")


def internal(texts):
    return [text for text in texts if INTERNAL.search(text or "")]


def test_cells_hints_and_lists_are_in_words():
    shown = of_draft(draft_of(evolve(tt.read(samples.EVERY_RULE), objectives=["preferences", "min_days"])), [])
    texts = [*shown["meanings"], *shown["meanings"].values()]
    for sheet in shown["sheets"]:
        texts += [text for row in sheet["rows"] for text in row.values()]
        texts += [text for column in sheet["columns"] for text in (column["title"], column["note"], *column["choices"])]
    assert internal(texts) == []


@pytest.mark.parametrize("text", ["0", "7", "yes", "Mon (odd weeks)"])
def test_every_remark_is_in_words_and_has_its_cell(text):
    """Each column in turn is filled with the text, in a row of its own."""
    draft, remarks = draft_of(EXAMPLE), []
    for sheet in (sheet for sheet in TITLES if sheet != "Week"):
        rows, keys = draft.sheets[sheet], [column.key for column in draft.columns(sheet)]
        added = [{**(rows[0] if rows else {}), "id": f"new {n}", key: text} for n, key in enumerate(keys)]
        added = [{key: cell for key, cell in row.items() if key in keys} for row in added]
        rows = [dict.fromkeys(keys, text)] if sheet == "Settings" else [*rows, *added]
        remarks += reading.read(draft.replacing({sheet: rows}))[1]
    assert len(remarks) > 50
    assert internal(remark.message for remark in remarks) == []
    assert [remark for remark in remarks if remark.place is None] == []


def test_objectives_are_typed_as_they_are_shown(tmp_path):
    desk = Desk(tmp_path, EXAMPLE)
    desk.type("Settings", 0, "objectives", "idle time between lessons, Wishes not met")
    assert desk.instance.objectives == ("windows", "preferences")
    desk.type("Settings", 0, "objectives", "Wishes not met, Wishes not met")
    assert [error[3] for error in desk.errors] == ["'Wishes not met' is listed twice"]


def test_the_faults_of_a_file_are_in_words(tmp_path):
    (path := tmp_path / "data.json").write_text(samples.EXAMPLE.read_text().replace('"capacity"', '"seats"', 1))
    assert "Rooms, number 1, Capacity" in samples.errors_of(Desk(tmp_path).ask, "open", files=upload(path))
    assert wording.line("calendar.slot_minutes: set slot_minutes") == "Slot minutes: set Slot minutes"
    assert wording.sentence("unknown room 'max_days'") == "unknown room 'max_days'"
