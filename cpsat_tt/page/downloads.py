"""The data as a file to edit elsewhere, and which data a file that comes back was made from.

A workbook carries a stamp in the note of a cell, which every spreadsheet program keeps. What was downloaded under
each stamp is in the work folder, in `downloads/`.
"""

import contextlib
import io
import re
import secrets
import zipfile
from collections.abc import Sequence
from pathlib import Path

from attrs import evolve, frozen

from cpsat_tt.data.instance import Instance
from cpsat_tt.formats import json
from cpsat_tt.formats.files import read
from cpsat_tt.formats.sheets import instances, workbooks
from cpsat_tt.formats.sheets.tables import Table
from cpsat_tt.formats.writing import write_bytes
from cpsat_tt.page.tables.draft import SETTINGS
from cpsat_tt.page.uploads import Upload, collected_warnings
from cpsat_tt.page.workspace import Workspace
from cpsat_tt.validation.errors import InvalidInput
from cpsat_tt.validation.structure import structure, unstructure

_MOST_KEPT = 50
_NOTE = "Leave this note. By it the page tells your changes from its own: download-{}"
_STAMP = re.compile(rb"download-([0-9a-f]{16})")
_COPY_OF_JSON = re.compile(r"(?i).*\bdata\b.*\.json")  # the page names it so, and it has no room for a stamp


@frozen
class _Download:
    stamp: str | None
    form: str
    tables: str | None
    """The version of the tables as they were typed."""


@frozen
class _Index:
    downloads: Sequence[_Download] = ()


class Downloads:
    def __init__(self, workspace: Workspace) -> None:
        self._workspace = workspace
        self._path = workspace.folder.path / "downloads"

    def workbook(self) -> bytes:
        """Tables with errors are written as they were typed."""
        from cpsat_tt.formats.sheets import xlsx

        workspace = self._workspace
        tables = workspace.draft.as_tables() if workspace.has_errors else instances.tables(workspace.opened.instance)
        stamp = self._keep(".xlsx")
        return xlsx.workbook([_stamped(table, stamp) for table in tables]).dump()

    def json(self) -> bytes:
        content = json.encode(self._workspace.opened.instance)
        self._keep(".json")
        return content

    def stamp_of(self, files: Sequence[Upload]) -> str | None:
        """That of the download which these files were made from. They must have been read without a fault."""
        if _COPY_OF_JSON.fullmatch(files[0].name):
            return next((each.stamp for each in reversed(self._all()) if each.form == ".json"), None)
        if not workbooks.is_workbook(content := files[0].content):
            return None
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            notes = (archive.read(part) for part in archive.namelist() if "comment" in part or part == "content.xml")
            return next((found[1].decode() for found in map(_STAMP.search, notes) if found), None)

    def base(self, stamp: str | None) -> Instance | None:
        """What a file with this stamp held before its latest edits: as it was last opened, or else downloaded."""
        folder = self._workspace.folder
        earlier = reversed(folder.state.steps[: folder.state.current + 1])
        if source := next((step.source for step in earlier if step.stamp == stamp), None):
            return _read_again(folder.version(source))
        return self.downloaded(stamp) or self._workspace.source

    def downloaded(self, stamp: str | None) -> Instance | None:
        """What all copies of a file with this stamp began as."""
        return _read_again(path) if (path := self._path / f"{stamp}.json").exists() else None

    def holds_the_tables(self, stamp: str | None) -> bool:
        """Whether nothing was typed since they were downloaded under this stamp."""
        return _Download(stamp, ".xlsx", self._workspace.step.draft) in self._all()

    def _all(self) -> Sequence[_Download]:
        try:
            return json.read(self._path / "index.json", lambda data: structure(_Index, data)).downloads
        except InvalidInput:  # there is none
            return ()

    def _keep(self, form: str) -> str | None:
        """Tables from a file that is not yet mended are still that file's, and keep its stamp."""
        workspace, stamp = self._workspace, self._workspace.draft.stamp
        with contextlib.suppress(OSError):  # writing says why
            self._path.mkdir(exist_ok=True)
        if workspace.latest and not workspace.draft.reopened:
            stamp = secrets.token_hex(8)
            write_bytes(self._path / f"{stamp}.json", json.encode(workspace.latest.instance))
        downloads = [*self._all(), _Download(stamp, form, workspace.step.draft)]
        kept = downloads[-_MOST_KEPT:]
        write_bytes(self._path / "index.json", json.dump(unstructure(_Index(kept))))
        for old in {each.stamp for each in downloads} - {each.stamp for each in kept}:
            with contextlib.suppress(OSError):  # one too many does no harm
                (self._path / f"{old}.json").unlink()
        return stamp


def _read_again(path: Path) -> Instance:
    with collected_warnings():  # which were said of the file itself
        return read(path)


def _stamped(table: Table, stamp: str | None) -> Table:
    if table.title != SETTINGS or stamp is None:
        return table
    return evolve(table, notes={**table.notes, (1, 1): _NOTE.format(stamp)})
