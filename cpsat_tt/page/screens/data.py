"""Data: opening files, and changing the tables."""

from cpsat_tt.data.example import EXAMPLE
from cpsat_tt.page import wording
from cpsat_tt.page.changing import open_data, open_timetable, start_empty
from cpsat_tt.page.downloads import Downloads
from cpsat_tt.page.requests import Files, Request
from cpsat_tt.page.screens.screen import Action, File, Screen
from cpsat_tt.page.solver import Runner
from cpsat_tt.page.tables.requests import DataFile, OfCell, OfRow, OfRows, Pasted, Stroke, Typed
from cpsat_tt.page.tables.shown import of_draft
from cpsat_tt.page.tables.years import outside_the_term
from cpsat_tt.page.tabling import Tabling
from cpsat_tt.page.uploads import collected_warnings, uploaded_data, uploaded_timetable
from cpsat_tt.page.workspace import Workspace
from cpsat_tt.validation.errors import InvalidInput
from cpsat_tt.validation.structure import Data
from cpsat_tt.views import data
from cpsat_tt.views.export import format_of, instance_workbook


class DataScreen(Screen):
    def __init__(self, workspace: Workspace, runner: Runner) -> None:
        super().__init__(workspace, runner)
        self._tables = Tabling(workspace)

    def changes(self) -> dict[str, Action]:
        return {
            "open": (Files, self._open),
            "start": (Request, lambda ask: start_empty(self.workspace, confirmed=ask.confirmed)),
            "example": (Request, self._example),
            "open-timetable": (Files, self._open_timetable),
            "type": (Typed, self._tables.type),
            "paste": (Pasted, self._tables.paste),
            "paint": (Stroke, self._tables.paint),
            "insert": (OfRow, self._tables.insert),
            "remove": (OfRows, self._tables.remove),
            "remove-other-terms": (Request, lambda _: self._tables.remove_other_terms()),
        }

    def questions(self) -> dict[str, Action]:
        return {"canvas": (OfCell, self._tables.canvas), "download-data": (DataFile, self._download)}

    def state(self) -> Data:
        workspace, opened = self.workspace, self.workspace.latest
        outdated = outside_the_term(workspace.draft) if workspace.folder.step else {}
        return {
            "tables": workspace.folder.step and of_draft(workspace.draft, workspace.remarks),
            "otherTerms": [*dict.fromkeys(place.sheet for place in outdated)],
            "instance": opened and data.of_instance(opened.problem),
            "semesters": list(opened.problem.semesters) if opened else [],
        }

    def _open(self, ask: Files) -> Data:
        with collected_warnings() as warnings:
            instance = uploaded_data(ask.files, skip_unsupported=ask.skip_unsupported)
        stamp = Downloads(self.workspace).stamp_of(ask.files)
        open_data(self.workspace, f"Open {ask.files[0].name}", instance, confirmed=ask.confirmed, stamp=stamp)
        at_cells = {remark.message for remark in self.workspace.remarks}
        lines = map(wording.line, warnings)
        return {"warnings": [line for line in lines if at_cells.isdisjoint([line, line.partition(": ")[2]])]}

    def _download(self, ask: DataFile) -> File:
        format_of(f"file{ask.form}", (ask.form,))
        if ask.what == "template":
            return File(instance_workbook(EXAMPLE), [])
        downloads = Downloads(self.workspace)
        with collected_warnings() as warnings:
            content = downloads.workbook() if ask.form == ".xlsx" else downloads.json()
        return File(content, [*map(wording.line, warnings)])

    def _example(self, ask: Request) -> None:
        open_data(self.workspace, "Open the example", EXAMPLE, confirmed=ask.confirmed)

    def _open_timetable(self, ask: Files) -> Data:
        """Last year's may name what is gone. That is left out with a warning, as long as some of it fits."""
        opened, faults = self.workspace.opened, list[str]()
        with collected_warnings() as warnings:
            try:
                timetable = uploaded_timetable(ask.files, opened.instance)
            except InvalidInput as error:
                timetable = uploaded_timetable(ask.files, opened.instance, strict=False)
                faults += map(str, error.errors)
                if not any(map(opened.problem.has_place_for, timetable)):
                    raise
        notes = open_timetable(self.workspace, f"Open {ask.files[0].name}", timetable)
        doubts = [*faults, *map(wording.line, warnings)]
        return {"warnings": doubts + notes} if doubts else {"warnings": [], "notes": notes}
