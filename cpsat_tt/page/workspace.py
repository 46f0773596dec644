"""The work in progress. Each change is a step, and is saved before it is answered."""

import time
from collections.abc import Sequence
from functools import cached_property
from pathlib import Path
from typing import Any, TypedDict, Unpack

from attrs import evolve

from cpsat_tt.checker.report import check
from cpsat_tt.data.instance import Instance
from cpsat_tt.data.outcomes import Result
from cpsat_tt.data.timetable import Timetable
from cpsat_tt.data.tradeoffs import Front
from cpsat_tt.formats import json
from cpsat_tt.formats.files import read, read_answer, read_saved
from cpsat_tt.formats.text import read_bytes
from cpsat_tt.formats.writing import write_bytes
from cpsat_tt.page.folder import Folder, Step
from cpsat_tt.page.tables import draft as drafts
from cpsat_tt.page.tables import reading
from cpsat_tt.page.tables.draft import Draft
from cpsat_tt.page.tables.reading import Remark
from cpsat_tt.problem.domains import Domains
from cpsat_tt.problem.goals import Goal
from cpsat_tt.problem.intake import fingerprint, has_fingerprint
from cpsat_tt.problem.objectives import PAPER, PREFERENCES, STUDENT_CONFLICTS
from cpsat_tt.problem.plan import Plan
from cpsat_tt.problem.problem import Problem
from cpsat_tt.validation.errors import InvalidInput, invalid
from cpsat_tt.views.scores import shown_objectives

REPAIR = "Repair"
"""The label of the steps whose changes are listed."""
_NOTHING_OPEN = "open an instance first"
_EXPLANATION = "explanation.json"
_IN_USE = "in-use.json"  # where folders have it whose steps do not


class Opened:
    """An instance, with what is worked out once for it."""

    def __init__(self, instance: Instance) -> None:
        self.instance = instance
        self.problem = Problem(instance)

    @cached_property
    def domains(self) -> Domains:
        return Domains(self.problem)

    @cached_property
    def goals(self) -> list[Goal]:
        """The objectives that can cost anything here, the instance's own first."""
        names = dict.fromkeys([*shown_objectives(self.problem), *PAPER, PREFERENCES, STUDENT_CONFLICTS])
        return [goal for name in names if (goal := Goal.of(self.problem, name)).weights]


class Parts(TypedDict, total=False):
    """What a step changes. The keys are those of `Step`."""

    instance: Instance
    timetable: Timetable | Result | None
    draft: Draft | None
    source: Instance
    original: bytes | None
    in_use: Timetable


class Workspace:
    """`revision` changes with everything that the page shows, and never repeats, not even after a restart."""

    def __init__(self, path: Path) -> None:
        self.folder = Folder(path)
        self.revision = time.time_ns() // 1000
        self.timetable: Timetable | None = None
        self.result: Result | None = None
        self.remarks: Sequence[Remark] = ()
        self.notes: Sequence[str] = ()
        """What else the last step did, if nobody was there to be told."""
        self._opened: Opened | None = None
        self._draft: Draft | None = None
        self._plan: tuple[Opened, Timetable | None, Plan] | None = None
        self._load(None)

    @property
    def step(self) -> Step:
        if self.folder.step is None:
            raise invalid("instance", _NOTHING_OPEN)
        return self.folder.step

    @property
    def latest(self) -> Opened | None:
        """The data as it last was without errors."""
        return self._opened

    @property
    def has_errors(self) -> bool:
        return any(remark.is_error for remark in self.remarks)

    @property
    def opened(self) -> Opened:
        """The data, for whatever must not go by an outdated version of it."""
        if self.has_errors:
            raise invalid("", "The data has errors. Mend them under Data, or undo them.")
        if self._opened is None:
            raise invalid("instance", _NOTHING_OPEN)
        return self._opened

    @property
    def draft(self) -> Draft:
        self._draft = self._draft or drafts.draft_of(self.opened.instance)
        return self._draft

    @property
    def plan(self) -> Plan:
        """The timetable in numbers, by the `latest` data. It is kept, since many students take long to count."""
        opened = self._opened or self.opened
        if self._plan is None or self._plan[0] is not opened or self._plan[1] is not self.timetable:
            self._plan = opened, self.timetable, opened.problem.plan(self.timetable or ())
        return self._plan[2]

    def _load(self, before: Step | None) -> None:
        """Only what differs from the step before is read."""
        self.revision += 1
        if (step := self.folder.step) is None:
            return
        version, before, self.notes = self.folder.version, before or Step("", None, None), ()
        if step.instance != before.instance:
            self._opened = Opened(read(version(step.instance))) if step.instance else None
        if step.timetable != before.timetable:
            self.timetable = answer = None
            if step.timetable and self._opened:
                self.timetable, answer = read_saved(version(step.timetable), self._opened.instance)
            self.result = answer if isinstance(answer, Result) else None
        if (step.draft, step.instance) != (before.draft, before.instance):
            self._draft = drafts.decode(read_bytes(version(step.draft))) if step.draft else None
            self.remarks = reading.read(self._draft)[1] if self._draft else ()

    def record(
        self,
        label: str,
        *,
        amend: bool = False,
        remarks: Sequence[Remark] | None = None,
        **parts: Unpack[Parts],
    ) -> None:
        """A step, in which whatever is not given stays as it is. New tables are read for their remarks."""
        names: dict[str, Any] = {key: None if part is None else self._keep(part) for key, part in parts.items()}
        self.folder.add(evolve(self.folder.step or Step(label, None, None), label=label, **names), amend=amend)
        if "instance" in parts:
            self._opened = Opened(parts["instance"])
        if "timetable" in parts:
            value = parts["timetable"]
            self.timetable, self.result = (value.timetable, value) if isinstance(value, Result) else (value, None)
        self._draft = parts.get("draft", self._draft)
        if remarks is None and (draft := parts.get("draft")):
            remarks = reading.read(draft)[1]
        self.remarks, self.notes = self.remarks if remarks is None else remarks, ()
        self.revision += 1

    def _keep(self, part: object) -> str:
        if isinstance(part, bytes):
            return self.folder.keep(part, ".fet")
        if isinstance(part, Draft):
            return self.folder.keep(drafts.encode(part), ".tables.json")
        return self.folder.keep(json.encode(part))

    def go(self, offset: int) -> None:
        """Undo, or redo."""
        if self.folder.at(offset):
            before = self.folder.step
            self.folder.commit(evolve(self.folder.state, current=self.folder.state.current + offset))
            self._load(before)

    @property
    def source(self) -> Instance | None:
        """The instance as its file had it, before anything was changed here."""
        step = self.folder.step
        return read(self.folder.version(step.source)) if step and step.source else None

    def original(self) -> Instance:
        """The instance as its .fet file has it, without the pins that were set or moved since."""
        if self.step.original is None:
            raise invalid("download", "the data was not opened from a .fet file")
        instance = read(self.folder.version(self.step.original), skip_unsupported=True)
        if self.timetable and (broken := check(instance, self.timetable).violations):
            raise invalid("download", f"FET would not accept it, since by the .fet file {broken[0].message}")
        return instance

    def _saved(self, name: str | None) -> Result | Front | None:
        """An answer in the folder, if it is of the current instance."""
        try:
            answer = read_answer(self.folder.path / Path(name).name) if name else None
            is_current = answer is not None and has_fingerprint(self.opened.instance, answer.run.fingerprint)
        except InvalidInput:
            return None
        return answer if is_current and isinstance(answer, Result | Front) else None

    @property
    def front(self) -> Front | None:
        return front if isinstance(front := self._saved(self.folder.state.front), Front) else None

    @property
    def explanation(self) -> Result | None:
        return result if isinstance(result := self._saved(_EXPLANATION), Result) else None

    @property
    def in_use(self) -> Timetable | None:
        """It may name what the data has lost since."""
        path = self.folder.version(self.step.in_use) if self.step.in_use else self.folder.path / _IN_USE
        try:
            return json.read(path, lambda data: json.timetable_of(data, None))
        except InvalidInput:  # there is none
            return None

    def set_explanation(self, result: Result) -> None:
        write_bytes(self.folder.path / _EXPLANATION, json.encode(result))
        self.revision += 1

    def begin_front(self, objectives: Sequence[str]) -> Path:
        """The checkpoint for this instance and these objectives, so that asking again refines the same front."""
        name = f"front-{'-'.join(objectives)}-{fingerprint(self.opened.instance)[:8]}.json"
        self.folder.commit(evolve(self.folder.state, front=name))
        return self.folder.path / name
