"""Publish: the downloads."""

from datetime import date
from typing import Literal, NamedTuple

from attrs import frozen

from cpsat_tt.data.example import EXAMPLE
from cpsat_tt.formats import json
from cpsat_tt.formats.fet.timetables import has_activities
from cpsat_tt.formats.itc2019.solutions import can_hold
from cpsat_tt.page.fet_download import fet_download
from cpsat_tt.page.requests import Request
from cpsat_tt.page.screens.screen import Action, Screen
from cpsat_tt.page.uploads import collected_warnings
from cpsat_tt.validation.errors import invalid
from cpsat_tt.validation.structure import Data
from cpsat_tt.views.export import Exporter, format_of, instance_workbook


@frozen(kw_only=True)
class Download(Request):
    what: Literal["instance", "timetable", "front", "template"] = "timetable"
    form: Literal[
        ".json", ".html", ".xlsx", ".csv", ".ics", ".zip", ".xml", ".fet", ".personal.xlsx", ".personal.zip"
    ] = ".json"
    cohort: str | None = None
    teacher: str | None = None
    room: str | None = None
    first_day: date | None = None
    last_day: date | None = None


class File(NamedTuple):
    """The answer to a download. All others are plain data."""

    content: bytes
    warnings: list[str]


class PublishScreen(Screen):
    def questions(self) -> dict[str, Action]:
        return {"download": (Download, self._download)}

    def state(self) -> Data:
        if (opened := self.workspace.latest) is None:
            return {}
        return {
            "fet": {"xml": has_activities(opened.instance), "locked": self.workspace.step.original is not None},
            "itc2019": can_hold(opened.instance),
        }

    def _download(self, ask: Download) -> File:
        with collected_warnings() as warnings:
            content = self._file(ask)
        return File(content, warnings)

    def _file(self, ask: Download) -> bytes:
        workspace = self.workspace
        format_of(f"file{ask.form}", (ask.form,))
        if ask.form == ".fet":
            return fet_download(workspace, locked=ask.what == "timetable", confirmed=ask.confirmed)
        if ask.what in ("instance", "template"):
            instance = EXAMPLE if ask.what == "template" else workspace.opened.instance
            return instance_workbook(instance) if ask.form == ".xlsx" else json.encode(instance)
        if ask.what == "front":
            if (found := workspace.front) is None:
                raise invalid("", "There are no trade-offs yet.")
            return Exporter.checked(found[1], ask.form, "download").dump(found[0])
        if (value := workspace.result or workspace.timetable) is None:
            raise invalid("", "There is no timetable yet.")
        options: Data = {key: getattr(ask, key) for key in ("cohort", "teacher", "room", "first_day", "last_day")}
        return Exporter.checked(workspace.opened.instance, ask.form, "download", **options).dump(value)
