"""Steps that change the data: opening a file, and changing the tables. Each gives what else it had to do."""

from collections.abc import Sequence

from attrs import evolve

from cpsat_tt.data.instance import Instance
from cpsat_tt.data.timetable import Timetable
from cpsat_tt.formats.fet.kinship import continues
from cpsat_tt.formats.files import read, read_timetable
from cpsat_tt.page import carrying
from cpsat_tt.page.folder import INSTANCE, TIMETABLE
from cpsat_tt.page.tables import reading
from cpsat_tt.page.tables.draft import Draft, with_pins
from cpsat_tt.page.tables.renaming import renamed
from cpsat_tt.page.workspace import Parts, Workspace
from cpsat_tt.problem.facts import Facts
from cpsat_tt.problem.intake import fingerprint, has_fingerprint

_UNMENDED = "The tables that have errors are lost, with all that was typed into them since their first error"


class Losses(Exception):
    """The step would lose something, and has not been confirmed."""

    def __init__(self, lines: Sequence[str]) -> None:
        super().__init__(lines)
        self.lines = lines


def _original(workspace: Workspace, instance: Instance) -> Parts:
    """The .fet file stays while the data is still its own, as after a trip through a workbook."""
    stays = not instance.original and workspace.latest and continues(workspace.latest.instance, instance)
    return Parts() if stays else Parts(original=instance.original)


def _opening(workspace: Workspace, instance: Instance, timetable: Timetable | None) -> tuple[Parts, list[str]]:
    parts, losses = _original(workspace, instance) | Parts(instance=instance, source=instance, draft=None), list[str]()
    if workspace.latest:
        source, current = workspace.source, workspace.latest.instance
        parts["instance"], losses = carrying.pins(source, current, instance)
        losses += carrying.overwritten(source, current, instance) if source and source != current else ()
    parts["timetable"], lost = carrying.lessons(timetable or (), Facts(instance))
    return parts, losses + lost


def _require(losses: Sequence[str], confirmed: bool) -> None:
    if losses and not confirmed:
        raise Losses(losses)


def open_data(workspace: Workspace, label: str, data: Instance | Draft, *, confirmed: bool) -> Sequence[str]:
    """A draft is a workbook with errors. What it loses is known only once it is mended."""
    unmended = [_UNMENDED] if workspace.has_errors else []
    if isinstance(data, Draft):
        _require(unmended, confirmed)
        return change_tables(workspace, label, data, confirmed=confirmed)
    parts, losses = _opening(workspace, data, workspace.timetable)
    _require(unmended + losses, confirmed)
    workspace.record(label, remarks=(), **parts)
    return unmended + losses


def open_timetable(workspace: Workspace, label: str, timetable: Timetable) -> None:
    """A list of lessons does not say who attends them, so students keep their sections."""
    if workspace.timetable and not timetable.enrolments:
        timetable = evolve(timetable, enrolments=workspace.timetable.enrolments)
    workspace.record(label, timetable=carrying.lessons(timetable, workspace.opened.problem)[0])


def change_tables(workspace: Workspace, label: str, draft: Draft, *, confirmed: bool = True) -> Sequence[str]:
    """Tables with errors are saved like any others, beside the last instance and its timetable."""
    instance, remarks = reading.read(draft)
    if instance is None:
        workspace.record(label, draft=draft, remarks=remarks)
        return ()
    timetable = workspace.timetable and renamed(workspace.timetable, draft)
    if draft.reopened:
        parts, losses = _opening(workspace, instance, timetable)
        _require(losses, confirmed)
        if parts["instance"] is not instance:
            draft = with_pins(draft, parts["instance"])
            remarks = reading.read(draft)[1]
    else:
        timetable, losses = carrying.lessons(timetable or (), Facts(instance))
        parts = Parts(instance=instance)
        if workspace.result or timetable != workspace.timetable:  # a result's bounds were of other data
            parts["timetable"] = timetable
    if draft.renames and (in_use := workspace.in_use):
        parts["in_use"] = renamed(in_use, draft)
    parts["draft"] = Draft(draft.sheets)
    workspace.record(label, remarks=remarks, **parts)
    return losses


def resume(workspace: Workspace, served: Instance | None) -> None:
    """Take up what was edited in the folder while no server ran, and then the instance on the command line.

    If the command line named the same last time, the work goes on instead.
    """
    folder, notes = workspace.folder, list[str]()
    new_instance, new_timetable = folder.edited_outside(INSTANCE), folder.edited_outside(TIMETABLE)
    instance = read(folder.path / INSTANCE) if new_instance else workspace.latest and workspace.latest.instance
    if instance and (new_instance or new_timetable):
        given = read_timetable(folder.path / TIMETABLE, instance, strict=False) if new_timetable else None
        timetable, notes = carrying.lessons(given or workspace.timetable or (), Facts(instance))
        if new_instance:
            parts = _original(workspace, instance) | Parts(instance=instance, timetable=timetable, draft=None)
            workspace.record("Read the folder", remarks=(), **parts)
        else:
            workspace.record("Read the folder", timetable=timetable)
    if served and (not has_fingerprint(served, folder.state.served) or folder.step is None):
        notes += open_data(workspace, f"Open {served.name}", served, confirmed=True)
        folder.commit(evolve(folder.state, served=fingerprint(served)))
    workspace.notes = notes
