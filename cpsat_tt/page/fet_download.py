"""The .fet file that was opened, with all that was changed since."""

from cpsat_tt.checker.report import check
from cpsat_tt.formats.fet.writing.file import FetFile, write_fet
from cpsat_tt.formats.text import read_bytes
from cpsat_tt.page.changing import Losses
from cpsat_tt.page.workspace import Workspace


def fet_download(workspace: Workspace, *, locked: bool, confirmed: bool) -> bytes:
    """Raises `Losses` with what the file lacks, until that is confirmed."""
    name = workspace.step.original
    original = read_bytes(workspace.folder.version(name)) if name else None
    file = write_fet(original, workspace.opened.instance, workspace.timetable if locked else None, "download")
    if not confirmed and (losses := file.unsaid + _refusal(file)):
        raise Losses(losses)
    return file.content


def _refusal(file: FetFile) -> list[str]:
    """The file's rules may be stricter than the data's, as where two lessons take turns by weeks."""
    broken = check(file.instance, file.locked).violations if file.locked.lessons else ()
    return [f"FET will not accept this timetable as it is, since {broken[0].message}."] if broken else []
