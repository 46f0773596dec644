"""Files that the page sends, read as if they were named on the command line."""

import base64
import tempfile
import warnings
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path, PureWindowsPath
from typing import Annotated, TypeVar

from attrs import frozen

from cpsat_tt.data.instance import Instance
from cpsat_tt.data.timetable import Timetable
from cpsat_tt.formats.files import read, read_timetable
from cpsat_tt.formats.sheets import csv, workbooks
from cpsat_tt.formats.text import extension, read_bytes
from cpsat_tt.page import wording
from cpsat_tt.page.tables.draft import Draft, draft_from
from cpsat_tt.validation.errors import InputError, InputWarning, InvalidInput, invalid
from cpsat_tt.validation.fields import Items

T = TypeVar("T")


@frozen
class Upload:
    name: Annotated[str, Items(1, 200)]
    base64: str

    @property
    def content(self) -> bytes:
        try:
            return base64.b64decode(self.base64, validate=True)
        except ValueError:
            raise invalid(self.name, "did not arrive as a file") from None


def _read(files: Sequence[Upload], reader: Callable[[Path], T], *, folder: bool) -> T:
    """Read uploads through a scratch folder, keeping only the last part of each name."""
    if not files or (len(files) > 1 and not folder):
        raise invalid("", "Choose one file, or all the CSV files of the data at once.")
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
        for file in files:
            path = Path(scratch, PureWindowsPath(file.name).name)
            try:
                path.write_bytes(file.content)
            except (OSError, ValueError):
                raise invalid(file.name, "did not arrive as a file") from None
        try:
            return reader(Path(scratch) if folder else path)
        except InvalidInput as error:
            here = str(Path(scratch, "x"))[:-1]
            faults = ((x.path.replace(here, ""), x.message.replace(here, "")) for x in error.errors)
            raise InvalidInput(
                InputError(wording.path_words(at), wording.sentence(why)) for at, why in faults
            ) from None


@contextmanager
def collected_warnings() -> Iterator[list[str]]:
    """The list is filled as the block ends."""
    found: list[str] = []
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", InputWarning)
        yield found
    found += dict.fromkeys(str(warning.message) for warning in caught if issubclass(warning.category, InputWarning))


def uploaded_data(files: Sequence[Upload], *, skip_unsupported: bool = False) -> Instance | Draft:
    """An instance or, from sheets whose errors all stand in cells, the tables in which to mend them."""

    def reader(path: Path) -> Instance | Draft:
        try:
            return read(path, skip_unsupported=skip_unsupported)
        except InvalidInput as error:
            try:
                sheets = csv.read_folder(path) if path.is_dir() else workbooks.read(read_bytes(path), path.name)
                return draft_from(sheets)
            except InvalidInput:
                raise error from None

    return _read(files, reader, folder=all(extension(file.name) in (".csv", ".tsv") for file in files))


def uploaded_timetable(files: Sequence[Upload], instance: Instance, *, strict: bool = True) -> Timetable:
    return _read(files, lambda path: read_timetable(path, instance, strict=strict), folder=False)
