"""The .fet file that was opened, with all that was changed since."""

from cpsat_tt.formats.fet.writing.file import write_fet
from cpsat_tt.formats.text import read_bytes
from cpsat_tt.page.changing import Losses
from cpsat_tt.page.workspace import Workspace


def fet_download(workspace: Workspace, *, locked: bool, confirmed: bool) -> bytes:
    """Raises `Losses` with what the file lacks, until that is confirmed."""
    name = workspace.step.original
    original = read_bytes(workspace.folder.version(name)) if name else None
    file = write_fet(original, workspace.opened.instance, workspace.timetable if locked else None, "download")
    if file.unsaid and not confirmed:
        raise Losses(file.unsaid)
    return file.content
