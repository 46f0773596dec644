"""The actions on the tables."""

from collections.abc import Sequence

from cpsat_tt.formats.sheets.cells import folded
from cpsat_tt.formats.sheets.layout import FORMER_NAMES, STUDENTS, WEEK_CORNERS
from cpsat_tt.page import wording
from cpsat_tt.page.changing import Losses, change_tables
from cpsat_tt.page.tables import editing, painting, pasting
from cpsat_tt.page.tables.draft import SETTINGS, WEEK, Draft, Place
from cpsat_tt.page.tables.names import followed, identity
from cpsat_tt.page.tables.removing import without
from cpsat_tt.page.tables.requests import OfCell, OfRow, OfRows, OfSheet, Pasted, Stroke, Typed
from cpsat_tt.page.tables.years import without_other_terms
from cpsat_tt.page.workspace import Workspace
from cpsat_tt.validation.errors import invalid
from cpsat_tt.validation.structure import Data


class Tabling:
    """Each change answers with `notes` on what it did beyond what was asked."""

    def __init__(self, workspace: Workspace) -> None:
        self._workspace = workspace

    @property
    def _draft(self) -> Draft:
        return self._workspace.draft

    def _require(self, sheet: str, rows: Sequence[int], keys: Sequence[str] = (), *, or_new: bool = False) -> None:
        count = len(self._draft.sheets[sheet]) + (or_new and sheet != SETTINGS)
        if any(row >= count for row in rows) or not set(keys) <= {c.key for c in self._draft.columns(sheet)}:
            raise invalid(sheet, "there is no such row or column")

    def _place(self, ask: OfCell) -> Place:
        self._require(ask.sheet, [ask.row], [ask.key], or_new=True)
        return Place(ask.sheet, ask.row, ask.key)

    def _name(self, sheet: str, row: int) -> str:
        rows = self._draft.sheets[sheet]
        name = identity(sheet, rows[row]) if row < len(rows) else None
        return " ".join(name) if name else sheet if sheet == SETTINGS else f"row {row + 1} of {sheet}"

    def _change(self, ask: OfSheet, label: str, draft: Draft, notes: Sequence[str] = ()) -> Data:
        if draft.sheets == self._draft.sheets:
            return {"notes": notes}
        return {"notes": [*notes, *change_tables(self._workspace, label, draft, confirmed=ask.confirmed)]}

    def _write(self, ask: OfCell, text: str) -> Data:
        place = self._place(ask)
        what = "a cell" if ask.sheet == WEEK else self._draft.column(place).title
        label = f"Change {what} of {self._name(ask.sheet, ask.row)}"
        draft = editing.typed(self._draft, place, wording.keywords(place, text))
        if self._is_first_naming(place):
            draft = draft.replacing({FORMER_NAMES.title: self._draft.sheets[FORMER_NAMES.title]})
        return self._change(ask, label, draft, followed(self._draft, draft, place))

    def _is_first_naming(self, place: Place) -> bool:
        """Of the faculty, before any calendar can have gone out without a name."""
        may_be_out = self._workspace.timetable or self._workspace.folder.state.published
        return place == Place(SETTINGS, 0, "name") and self._draft.cell(place) is None and not may_be_out

    def type(self, ask: Typed) -> Data:
        return self._write(ask, ask.text)

    def canvas(self, ask: OfCell) -> Data:
        return painting.canvas(self._draft, self._place(ask))

    def paint(self, ask: Stroke) -> Data:
        text = painting.painted(self._draft, self._place(ask), ask.semesters, ask.slots, ask.weight)
        return self._write(ask, text) | {"canvas": self.canvas(ask)}

    def paste(self, ask: Pasted) -> Data:
        self._require(ask.sheet, ask.rows, ask.keys)
        draft, losses = pasting.superseded(self._draft, ask.text) if ask.sheet == STUDENTS.title else (self._draft, [])
        if losses and not ask.confirmed:
            raise Losses(losses)
        draft, notes = pasting.pasted(draft, ask.sheet, ask.text, ask.rows, ask.keys, self._draft)
        if losses:
            draft = pasting.with_own_cells(draft, self._draft)
        return self._change(ask, f"Paste into {ask.sheet}", draft, notes)

    def insert(self, ask: OfRow) -> Data:
        self._require(WEEK, [ask.row])
        return self._change(ask, f"Add a row to {WEEK}", editing.inserted(self._draft, ask.row))

    def remove_other_terms(self) -> Data:
        draft = without_other_terms(self._draft)
        return {"notes": change_tables(self._workspace, "Remove the dates outside the term", draft)}

    def remove(self, ask: OfRows) -> Data:
        self._require(ask.sheet, ask.rows)
        if ask.sheet == SETTINGS:
            raise invalid(SETTINGS, "a setting can be emptied, but not removed")
        rows = [row for row in ask.rows if not self._has_the_days(ask.sheet, row)]
        what = self._name(ask.sheet, rows[0]) if len(rows) == 1 else f"{len(rows)} rows of {ask.sheet}"
        draft, notes = without(self._draft, ask.sheet, rows)
        kept = ["The row with the days stays. To be rid of a day, empty its cell"] if len(rows) < len(ask.rows) else []
        return self._change(ask, f"Remove {what}", draft, notes + kept)

    def _has_the_days(self, sheet: str, row: int) -> bool:
        return (sheet, row) == (WEEK, 0) and folded(self._draft.cell(Place(WEEK, 0, "A"))) in WEEK_CORNERS
