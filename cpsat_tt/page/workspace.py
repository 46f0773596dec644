"""The work in progress. Each change is a step, and is saved before it is answered."""

import time
import zlib
from collections.abc import Mapping, Sequence
from datetime import date
from functools import cached_property
from pathlib import Path
from typing import Any, NamedTuple, TypedDict, Unpack

from attrs import evolve

from cpsat_tt.data.instance import Instance
from cpsat_tt.data.outcomes import Result
from cpsat_tt.data.timetable import Timetable
from cpsat_tt.data.tradeoffs import Front
from cpsat_tt.formats import json
from cpsat_tt.formats.files import read, read_answer, read_saved
from cpsat_tt.formats.text import read_bytes
from cpsat_tt.formats.writing import discard, write_bytes
from cpsat_tt.page.folder import Choices, Folder, Publication, Step
from cpsat_tt.page.moved import Moved, moved_by_old_repair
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
from cpsat_tt.validation.structure import structure, unstructure
from cpsat_tt.views.scores import idle, shown_objectives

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
        return [
            goal for name in names if name not in idle(self.problem) and (goal := Goal.of(self.problem, name)).weights
        ]


class Parts(TypedDict, total=False):
    """What a step changes. The keys are those of `Step`."""

    instance: Instance
    timetable: Timetable | Result | None
    draft: Draft | None
    source: Instance
    original: bytes | None
    in_use: Timetable | None
    stamp: str | None
    moved: Moved | None
    choices: Choices
    lineage: str


class _Work(NamedTuple):
    """What a step holds. It is made before the step is committed, so that nothing can fail after that."""

    opened: Opened | None
    timetable: Timetable | None
    result: Result | None
    draft: Draft | None
    remarks: Sequence[Remark]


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
        self._take(self._read(self.folder.step, None))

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

    def _read(self, step: Step | None, before: Step | None) -> _Work:
        """Only what differs from the step before is read."""
        step, before = (each or Step("", None, None) for each in (step, before))
        version, (opened, timetable, result, draft, remarks) = self.folder.version, self._work
        if step.instance != before.instance:
            opened = Opened(read(version(step.instance))) if step.instance else None
        if step.timetable != before.timetable:
            timetable = answer = None
            if step.timetable and opened:
                timetable, answer = read_saved(version(step.timetable), opened.instance)
            result = answer if isinstance(answer, Result) else None
        if (step.draft, step.instance) != (before.draft, before.instance):
            draft = drafts.decode(read_bytes(version(step.draft))) if step.draft else None
            remarks = reading.read(draft)[1] if draft else ()
        return _Work(opened, timetable, result, draft, remarks)

    @property
    def _work(self) -> _Work:
        return _Work(self._opened, self.timetable, self.result, self._draft, self.remarks)

    def _take(self, work: _Work) -> None:
        self._opened, self.timetable, self.result, self._draft, self.remarks = work
        self.notes = ()
        self.revision += 1

    def record(
        self,
        label: str,
        *,
        amend: bool = False,
        remarks: Sequence[Remark] | None = None,
        **parts: Unpack[Parts],
    ) -> None:
        """A step, in which whatever is not given stays as it is. New tables are read for their remarks."""
        work = self._work
        if self.folder.step and self.folder.step.moved and self._changes_the_data(parts):
            parts.setdefault("moved", None)
        if "instance" in parts:
            work = work._replace(opened=Opened(parts["instance"]))
            parts.setdefault("choices", self._choices_for(parts["instance"], is_opened="source" in parts))
        if "timetable" in parts:
            value = parts["timetable"]
            timetable, result = (value.timetable, value) if isinstance(value, Result) else (value, None)
            work = work._replace(timetable=timetable, result=result)
            parts.setdefault("moved", self.moved if timetable == self.timetable else None)
        if remarks is None and (draft := parts.get("draft")):
            remarks = reading.read(draft)[1]
        work = work._replace(draft=parts.get("draft", work.draft), remarks=work.remarks if remarks is None else remarks)
        kept: dict[str, Any] = {key: self._keep(part) for key, part in parts.items()}
        self.folder.add(evolve(self.folder.step or Step(label, None, None), label=label, **kept), amend=amend)
        self._take(work)

    def _changes_the_data(self, parts: Parts) -> bool:
        """In more than its pins. Tables that come without an instance have errors."""
        if "instance" not in parts or self._opened is None:
            return "draft" in parts
        return _unpinned(parts["instance"]) != _unpinned(self._opened.instance)

    def _choices_for(self, instance: Instance, *, is_opened: bool) -> Choices:
        """They stay for a newer file of the same data, but an order gives way to one that is set in the data."""
        if self._opened is None or (is_opened and not _is_same_data(self._opened.instance, instance)):
            return Choices()
        before, choices = self._opened.instance, self.step.choices
        has_same_goal = (before.objectives, before.weights) == (instance.objectives, instance.weights)
        return choices if has_same_goal else evolve(choices, order=None)

    def _keep(self, part: object) -> object:
        """What stands for it in the step: itself, or the name of its version."""
        if part is None or isinstance(part, str | Choices):
            return part
        if isinstance(part, bytes):
            return self.folder.keep(part, ".fet")
        if isinstance(part, Draft):
            return self.folder.keep(drafts.encode(part), ".tables.json")
        if isinstance(part, Moved):
            return self.folder.keep(json.dump(unstructure(part)), ".moved.json")
        return self.folder.keep(json.encode(part))

    def go(self, offset: int) -> None:
        """Undo, or redo."""
        if step := self.folder.at(offset):
            work = self._read(step, self.folder.step)
            self.folder.commit(evolve(self.folder.state, current=self.folder.state.current + offset))
            self._take(work)

    @property
    def moved(self) -> Moved | None:
        """What the solver changed, for as long as its timetable stays, and the data but for pins."""
        if (step := self.folder.step) and step.moved:
            return json.read(self.folder.version(step.moved), lambda data: structure(Moved, data))
        if step and self._opened and self.result:
            return moved_by_old_repair(self._opened.problem, step.label, self.result)
        return None

    @property
    def source(self) -> Instance | None:
        """The instance as its file had it, before anything was changed here."""
        step = self.folder.step
        return read(self.folder.version(step.source)) if step and step.source else None

    def _saved(self, name: str | None, instance: Instance) -> Result | Front | None:
        """An answer in the folder, if it is of this instance."""
        try:
            answer = read_answer(self.folder.path / Path(name).name) if name else None
        except InvalidInput:
            return None
        return (
            answer if isinstance(answer, Result | Front) and has_fingerprint(instance, answer.run.fingerprint) else None
        )

    @property
    def front(self) -> tuple[Front, Instance] | None:
        """With the instance that it was computed for, which may have other pins than the current one."""
        state, instance = self.folder.state, self.opened.instance
        if state.front_of and state.front_of != self.step.instance:
            earlier = read(self.folder.version(state.front_of))
            if fingerprint(_unpinned(earlier)) != fingerprint(_unpinned(instance)):
                return None
            instance = instance if fingerprint(earlier) == fingerprint(instance) else earlier
        return (front, instance) if isinstance(front := self._saved(state.front, instance), Front) else None

    @property
    def explanation(self) -> Result | None:
        result = self._opened and not self.has_errors and self._saved(_EXPLANATION, self._opened.instance)
        return result if isinstance(result, Result) else None

    @property
    def in_use(self) -> Timetable | None:
        """It may name what the data has lost since."""
        if self.step.in_use:
            return _any_timetable(self.folder.version(self.step.in_use))
        return None if self.step.lineage else _any_timetable(self.folder.path / _IN_USE)

    @property
    def published(self) -> list[tuple[Timetable, Publication]]:
        """The last two that were, of this data."""
        own = (x for x in self.folder.state.published if x.lineage == self.step.lineage)
        saved = ((_any_timetable(self.folder.version(x.timetable)), x) for x in own)
        return [(timetable, publication) for timetable, publication in saved if timetable]

    def has_dates_of(self, publication: Publication) -> bool:
        return publication.dates in (None, _checksum_of_dates(self.opened.instance))

    def note_published(self) -> None:
        """The same again is no new publication. The revision stays, since a download answers with none."""
        state, instance = self.folder.state, self.opened.instance
        is_known = any(old == self.timetable and self.has_dates_of(x) for old, x in self.published[-1:])
        if self.step.timetable and not is_known:
            last_day = max((term.last_day for term in instance.calendar.terms), default=None)
            lineage = self.step.lineage
            latest = Publication(self.step.timetable, date.today(), _checksum_of_dates(instance), last_day, lineage)
            other_lineages = {step.lineage for step in state.steps} - {lineage}
            others = [x for x in state.published if x.lineage in other_lineages]
            own = [x for x in state.published if x.lineage == lineage]
            self.folder.commit(evolve(state, published=[*others, *own[-1:], latest]))

    def set_explanation(self, result: Result | None) -> None:
        if result:
            write_bytes(self.folder.path / _EXPLANATION, json.encode(result))
        else:
            discard(self.folder.path / _EXPLANATION)
        self.revision += 1

    def begin_front(self, objectives: Sequence[str], held: Mapping[str, float | None]) -> Path:
        """The checkpoint for this instance and this question, so that asking again refines the same front."""
        holding = f"-{zlib.crc32(repr(sorted(held.items())).encode()):08x}" if held else ""
        name = f"front-{'-'.join(objectives)}-{fingerprint(self.opened.instance)[:8]}{holding}.json"
        self.folder.commit(evolve(self.folder.state, front=name, front_of=self.step.instance))
        return self.folder.path / name


def _any_timetable(path: Path) -> Timetable | None:
    """Whatever it names."""
    try:
        return json.read(path, lambda data: json.timetable_of(data, None))
    except InvalidInput:  # there is none
        return None


def _checksum_of_dates(instance: Instance) -> str:
    calendar = instance.calendar
    dates = unstructure([calendar.terms, sorted(calendar.holidays), calendar.swaps])
    return f"{zlib.crc32(json.dump(dates)):08x}"


def _is_same_data(one: Instance, other: Instance) -> bool:
    """Whether they are versions of one faculty's data: of one name, and with most courses in common."""
    shared = {course.id for course in one.courses} & {course.id for course in other.courses}
    return one.name == other.name and 2 * len(shared) > max(len(one.courses), len(other.courses))


def _unpinned(instance: Instance) -> Instance:
    return evolve(instance, courses=[evolve(course, pinned=()) for course in instance.courses])
