"""Publish: the downloads, the dates that calendars need, and what to tell people."""

from datetime import date
from typing import Literal, NamedTuple

from attrs import frozen

from cpsat_tt.data.dates import date_words
from cpsat_tt.data.timetable import Timetable
from cpsat_tt.formats.fet.timetables import has_activities
from cpsat_tt.formats.itc2019.solutions import can_hold
from cpsat_tt.formats.sheets.layout import TERMS
from cpsat_tt.page.changing import change_tables
from cpsat_tt.page.fet_download import fet_download
from cpsat_tt.page.new_term import without_earlier_terms
from cpsat_tt.page.requests import Request
from cpsat_tt.page.screens.screen import Action, File, Screen
from cpsat_tt.page.tables import editing, reading
from cpsat_tt.page.tables.draft import Place
from cpsat_tt.page.uploads import collected_warnings
from cpsat_tt.page.wording import plainly
from cpsat_tt.page.workspace import Workspace
from cpsat_tt.validation.errors import InputError, InvalidInput, invalid, raise_any
from cpsat_tt.validation.structure import Data
from cpsat_tt.views.export import Exporter, format_of
from cpsat_tt.views.notices import as_text, list_changes


@frozen(kw_only=True)
class Download(Request):
    what: Literal["instance", "timetable", "front"] = "timetable"
    form: Literal[
        ".json", ".html", ".xlsx", ".csv", ".ics", ".zip", ".xml", ".fet", ".personal.xlsx", ".personal.zip"
    ] = ".json"
    cohort: str | None = None
    teacher: str | None = None
    room: str | None = None


@frozen(kw_only=True)
class Dates(Request):
    first_day: date
    last_day: date


class PublishScreen(Screen):
    def changes(self) -> dict[str, Action]:
        return {"term": (Dates, self._set_term)}

    def questions(self) -> dict[str, Action]:
        return {"download": (Download, self._download), "notices": (Request, lambda _: _notices(self.workspace))}

    def state(self) -> Data:
        if (opened := self.workspace.latest) is None:
            return {}
        return {
            "fet": {"xml": has_activities(opened.instance), "locked": self.workspace.step.original is not None},
            "itc2019": can_hold(opened.instance),
        }

    def _set_term(self, ask: Dates) -> Data:
        """Types the dates of the one semester into Terms, unless that would give the data errors."""
        workspace, (semester, *others) = self.workspace, self.workspace.opened.problem.semesters
        draft = workspace.draft
        if others or len(draft.sheets[TERMS.title]) > 1:
            raise invalid("", "There are several semesters. Give their dates under Data, in Terms.")
        for key, value in ("semester", semester), ("first_day", ask.first_day), ("last_day", ask.last_day):
            draft = editing.typed(draft, Place(TERMS.title, 0, key), str(value))
        raise_any([InputError("", remark.message) for remark in reading.read(draft)[1] if remark.is_error])
        return {"notes": change_tables(workspace, "Set the dates of the term", draft)}

    def _download(self, ask: Download) -> File:
        with collected_warnings() as warnings:
            content = self._file(ask)
        if ask.form == ".zip":
            try:
                self.workspace.note_published()
            except InvalidInput as error:
                warnings.append(f"Later changes cannot be listed against this edition. {error}")
        return File(content, [*map(plainly, warnings)])

    def _file(self, ask: Download) -> bytes:
        workspace = self.workspace
        format_of(f"file{ask.form}", (ask.form,))
        if ask.form == ".fet":
            return fet_download(workspace, locked=ask.what == "timetable", confirmed=ask.confirmed)
        if ask.what == "front":
            if (found := workspace.front) is None:
                raise invalid("", "There are no trade-offs yet.")
            return Exporter.checked(found[1], ask.form, "download").dump(found[0])
        if (value := workspace.result or workspace.timetable) is None:
            raise invalid("", "There is no timetable yet.")
        options: Data = {key: getattr(ask, key) for key in ("cohort", "teacher", "room")}
        return Exporter.checked(workspace.opened.instance, ask.form, "download", **options).dump(value)


class _Told(NamedTuple):
    """The timetable that people know, and what to call it."""

    timetable: Timetable
    title: str
    has_other_dates: bool = False
    is_of_earlier_term: bool = False


def _told(workspace: Workspace) -> _Told | None:
    """Right after publishing, it is still the one before."""
    problem, in_use = workspace.opened.problem, workspace.in_use
    courses = problem.course_index
    own = [
        (old, edition) for old, edition in workspace.published if 2 * sum(x.course in courses for x in old) > len(old)
    ]
    if own and own[-1][0] == workspace.timetable and workspace.has_dates_of(own[-1][1]):
        own.pop()
    if not own:
        return _Told(without_earlier_terms(in_use, problem)[0], "the timetable in use") if in_use else None
    old, edition = own[-1]
    begins = min((term.first_day for term in problem.terms.values()), default=date.min)
    last_known = edition.last_day or old.as_of
    is_over = last_known is not None and last_known < begins
    return _Told(old, f"the edition of {date_words(edition.day)}", not workspace.has_dates_of(edition), is_over)


def _notices(workspace: Workspace) -> Data:
    if workspace.timetable is None or (told := _told(workspace)) is None:
        return {"since": None}
    if told.is_of_earlier_term:
        return {"since": told.title, "earlierTerm": True}
    notices = list_changes(workspace.opened.instance, told.timetable, workspace.timetable)
    shown = [{"kind": x.kind, "name": x.name, "sentences": x.sentences, "text": as_text([x])} for x in notices]
    return {"since": told.title, "otherDates": told.has_other_dates, "notices": shown, "text": as_text(notices)}
