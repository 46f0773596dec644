"""Steps that change the data: opening a file, and changing the tables. Each gives what else it had to do."""

from collections.abc import Sequence

from attrs import evolve

from cpsat_tt.data.instance import Instance
from cpsat_tt.data.timetable import Timetable
from cpsat_tt.formats.fet.kinship import continues
from cpsat_tt.formats.files import read, read_timetable
from cpsat_tt.page import carrying, reopening
from cpsat_tt.page.downloads import Downloads
from cpsat_tt.page.folder import INSTANCE, TIMETABLE
from cpsat_tt.page.new_term import without_earlier_terms
from cpsat_tt.page.tables import reading
from cpsat_tt.page.tables.arrangement import EMPTY
from cpsat_tt.page.tables.draft import Draft, Rename, draft_of, with_former_names, with_pins
from cpsat_tt.page.tables.renaming import renamed
from cpsat_tt.page.tables.years import with_years_kept
from cpsat_tt.page.workspace import Parts, Workspace
from cpsat_tt.problem.facts import Facts
from cpsat_tt.problem.intake import fingerprint, has_fingerprint
from cpsat_tt.validation.wording import listed

_EMPTIED = "All tables are emptied, and the timetable is removed"
_REPLACED = "This file has other data, and replaces the present work. Undo brings that back."
_UNENROLLED = (
    "It does not say who attends which section, so Repair places every student anew. "
    "To keep their sections, open the Class lists or the JSON instead."
)
_UNMENDED = "The tables that have errors are lost, with all that was typed into them since their first error"
MIDTERM_CHANGES_LOST = "The changes that were made from a date on are lost, and meetings that are past change too."


class Losses(Exception):
    """The step would lose something, and has not been confirmed."""

    def __init__(self, lines: Sequence[str]) -> None:
        super().__init__(lines)
        self.lines = lines
        self.of_all = _REPLACED in lines


def _original(workspace: Workspace, instance: Instance) -> Parts:
    """The .fet file stays while the data is still its own, as after a trip through a workbook."""
    stays = not instance.original and workspace.latest and continues(workspace.latest.instance, instance)
    return Parts() if stays else Parts(original=instance.original)


def _carried(
    workspace: Workspace, timetable: Timetable | None, instance: Instance
) -> tuple[Timetable | None, list[str]]:
    """Into data that replaces the latest."""
    facts, notes = Facts(instance), list[str]()
    if timetable and not (workspace.latest and workspace.latest.instance.calendar.terms == instance.calendar.terms):
        timetable, notes = without_earlier_terms(timetable, facts)
    timetable, losses = carrying.lessons(timetable or (), facts)
    return timetable, notes + losses


def _opening(
    workspace: Workspace, instance: Instance, timetable: Timetable | None, stamp: str | None
) -> tuple[Parts, list[str]]:
    parts = _original(workspace, instance) | Parts(instance=instance, source=instance, stamp=stamp)
    losses = list[str]()
    if workspace.latest:
        downloads, current = Downloads(workspace), workspace.latest.instance
        base, downloaded = downloads.base(stamp), downloads.downloaded(stamp)
        parts["instance"], losses = reopening.pins(base, current, reopening.former_names(base, current, instance))
        losses += reopening.overwritten(base, current, instance) if base and base != current else ()
        if base and downloaded and base != downloaded:
            losses += [x for x in reopening.of_another_copy(downloaded, current, instance, base) if x not in losses]
    parts["timetable"], lost = _carried(workspace, timetable, instance)
    if not _is_other_data(workspace, instance, stamp):
        return parts, losses + lost
    parts |= Parts(instance=instance, timetable=None, in_use=None, lineage=fingerprint(instance))
    return parts, [_REPLACED] if losses or timetable or workspace.in_use else []


def _is_other_data(workspace: Workspace, instance: Instance, stamp: str | None) -> bool:
    """Whether neither it nor the download that it was made from has the name or the courses of the present data."""
    if workspace.latest is None:
        return False
    current, versions = workspace.latest.instance, filter(None, [instance, Downloads(workspace).downloaded(stamp)])
    return not any(x == current or (x.name and x.name == current.name) or continues(current, x) for x in versions)


def _require(losses: Sequence[str], confirmed: bool) -> None:
    if losses and not confirmed:
        raise Losses(losses)


def start_empty(workspace: Workspace, *, confirmed: bool) -> None:
    _require([_EMPTIED] if workspace.folder.step else [], confirmed)
    parts = Parts(instance=EMPTY, source=EMPTY, stamp=None, draft=None, timetable=None, original=None, in_use=None)
    workspace.record("Start empty", remarks=(), **parts)


def open_data(
    workspace: Workspace, label: str, data: Instance | Draft, *, confirmed: bool, stamp: str | None = None
) -> Sequence[str]:
    """A draft is a workbook with errors. What it loses is known only once it is mended.

    A file that was made from tables with errors has their new names, which the timetable is still owed.
    """
    has_the_tables = workspace.has_errors and Downloads(workspace).holds_the_tables(stamp)
    unmended = [_UNMENDED] if workspace.has_errors and not has_the_tables else []
    owed = workspace.draft.renames if has_the_tables else ()
    if isinstance(data, Draft):
        _require(unmended, confirmed)
        return change_tables(workspace, label, evolve(data, stamp=stamp, renames=owed), confirmed=confirmed)
    parts, losses = _opening(workspace, data, workspace.timetable and renamed(workspace.timetable, owed), stamp)
    _require(unmended + losses, confirmed)
    _record_opened(workspace, label, _in_use(workspace, owed) | parts)
    return unmended + losses


def _record_opened(workspace: Workspace, label: str, parts: Parts) -> None:
    """Data with warnings is kept as tables too, so that these stand at their cells."""
    draft = draft_of(parts["instance"])
    instance, remarks = reading.read(draft)
    remarks = remarks if instance else ()
    workspace.record(label, remarks=remarks, **parts | Parts(draft=draft if remarks else None))


def _in_use(workspace: Workspace, renames: Sequence[Rename]) -> Parts:
    return Parts(in_use=renamed(in_use, renames)) if renames and (in_use := workspace.in_use) else Parts()


def open_timetable(workspace: Workspace, label: str, timetable: Timetable) -> list[str]:
    """A list of lessons does not say who attends them, so students keep their sections."""
    if workspace.timetable and not timetable.enrolments:
        timetable = evolve(timetable, enrolments=workspace.timetable.enrolments)
    problem = workspace.opened.problem
    timetable, notes = without_earlier_terms(timetable, problem)
    workspace.record(label, timetable=carrying.lessons(timetable, problem)[0])
    return notes + ([_UNENROLLED] if problem.instance.students and not timetable.enrolments else [])


def change_tables(workspace: Workspace, label: str, draft: Draft, *, confirmed: bool = True) -> Sequence[str]:
    """Tables with errors are saved like any others, beside the last instance and its timetable."""
    draft, notes = (draft, []) if draft.reopened else with_years_kept(workspace.draft, draft)
    instance, remarks = reading.read(draft)
    if instance is None:
        workspace.record(label, draft=draft, remarks=remarks)
        return notes
    timetable = workspace.timetable and renamed(workspace.timetable, draft.renames)
    if draft.reopened:
        parts, losses = _opening(workspace, instance, timetable, draft.stamp)
        _require(losses, confirmed)
        if parts["instance"] is not instance:
            draft = with_pins(draft, parts["instance"])
            draft = with_former_names(draft, parts["instance"].former_names[len(instance.former_names) :])
            remarks = reading.read(draft)[1]
    else:
        timetable, losses = _carried(workspace, timetable, instance)
        parts = Parts(instance=instance)
        if workspace.result or timetable != workspace.timetable:  # a result's bounds were of other data
            parts["timetable"] = timetable
    parts = _in_use(workspace, draft.renames) | parts | Parts(draft=Draft(draft.sheets))
    workspace.record(label, remarks=remarks, **parts)
    return notes + losses


def resume(workspace: Workspace, served: Instance | None) -> None:
    """Take up what was edited in the folder while no server ran, and then the instance on the command line.

    If the command line named the same last time, the work goes on instead.
    """
    folder, notes = workspace.folder, list[str]()
    new_instance, new_timetable = folder.edited_outside(INSTANCE), folder.edited_outside(TIMETABLE)
    instance = read(folder.path / INSTANCE) if new_instance else workspace.latest and workspace.latest.instance
    if instance and (new_instance or new_timetable):
        given = read_timetable(folder.path / TIMETABLE, instance, strict=False) if new_timetable else None
        timetable, notes = _carried(workspace, given or workspace.timetable, instance)
        changed = [name for name, is_new in ((INSTANCE, new_instance), (TIMETABLE, new_timetable)) if is_new]
        if folder.step:
            notes.insert(0, f"Changed while the page was off, and now taken up: {listed(changed)}")
        if new_instance:
            parts = _original(workspace, instance) | Parts(instance=instance, timetable=timetable)
            _record_opened(workspace, "Read the folder", parts)
        else:
            workspace.record("Read the folder", timetable=timetable)
    if served and (not has_fingerprint(served, folder.state.served) or folder.step is None):
        notes += open_data(workspace, f"Open {served.name}", served, confirmed=True)
        folder.commit(evolve(folder.state, served=fingerprint(served)))
    workspace.notes = notes
