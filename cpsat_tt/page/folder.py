"""The work folder: every step of the work, as files in our ordinary formats.

`history/` has each version of the instance, its tables and the timetable, named by its content. `steps.json` lists the
steps, and writing it is what commits one. `instance.json` and `timetable.json` are copies of the current step.
"""

import hashlib
from collections.abc import Callable, Sequence
from datetime import date
from functools import partial
from pathlib import Path

from attrs import evolve, frozen

from cpsat_tt.formats import json
from cpsat_tt.formats.text import name_of, patiently, read_bytes
from cpsat_tt.formats.writing import discard, write_bytes
from cpsat_tt.search.settings import DEFAULT_TIME_LIMIT
from cpsat_tt.validation.errors import InvalidInput, invalid
from cpsat_tt.validation.structure import structure, unstructure

INSTANCE, TIMETABLE = "instance.json", "timetable.json"
_SAVING = ".saving"
"""There while the copies may be of another step than `steps.json` says. Only a crash leaves it behind."""
_MOST_STEPS = 300


@frozen(kw_only=True)
class Choices:
    """What was chosen for the solver. The times are limits, in seconds."""

    order: Sequence[str] | None = None
    seconds: float = DEFAULT_TIME_LIMIT
    front_seconds: float = 120


_NO_CHOICES = Choices()


@frozen
class Step:
    label: str
    instance: str | None
    """The last that had no errors, if any."""
    timetable: str | None
    original: str | None = None
    """The .fet file that the instance was read from."""
    draft: str | None = None
    """The tables as they were typed, if they were."""
    source: str | None = None
    """The instance as it was opened."""
    in_use: str | None = None
    stamp: str | None = None
    """Of the download that the source was made from. It is no version."""
    moved: str | None = None
    """What the solver changed to make the timetable, if it did."""
    choices: Choices = _NO_CHOICES
    lineage: str | None = None
    """Tells the work on one faculty's data from that on other data, which was opened over it."""

    @property
    def versions(self) -> set[str]:
        names = self.instance, self.timetable, self.original, self.draft, self.source, self.in_use, self.moved
        return {name for name in names if name}


@frozen
class Publication:
    timetable: str
    day: date
    dates: str | None = None
    """A checksum of the terms, holidays and swapped days that it had."""
    last_day: date | None = None
    """Of its last term."""
    lineage: str | None = None


@frozen
class Steps:
    version: int
    steps: Sequence[Step] = ()
    current: int = -1
    front: str | None = None
    served: str | None = None
    """The instance that was last named on the command line."""
    front_of: str | None = None
    """The instance that the front was computed for."""
    published: Sequence[Publication] = ()
    """The last two of each lineage, in order. They are of no step, since Undo takes no edition back."""

    @property
    def versions(self) -> set[str]:
        own = self.front_of, *(publication.timetable for publication in self.published)
        return set(filter(None, own)).union(*(step.versions for step in self.steps))

    def at(self, offset: int) -> Step | None:
        index = self.current + offset
        return self.steps[index] if 0 <= index < len(self.steps) else None

    @property
    def copies(self) -> dict[str, str | None]:
        """The version that each is a copy of."""
        step = self.at(0) or Step("", None, None)
        return {INSTANCE: step.instance, TIMETABLE: step.timetable}


class Folder:
    def __init__(self, path: Path) -> None:
        self.path = path
        self._history = path / "history"
        self._history.mkdir(exist_ok=True)
        self.state = Steps(json.VERSION)
        if (index := path / "steps.json").exists():
            try:
                self.state = json.read(index, lambda data: structure(Steps, data))
                json.require_version(self.state.version)
            except InvalidInput as error:
                cause = f"is damaged ({error.errors[0]}); remove it to go on from {INSTANCE} and {TIMETABLE}"
                raise invalid(name_of(index), cause) from None
        if (path / _SAVING).exists():
            self._recover()

    @property
    def step(self) -> Step | None:
        return self.at(0)

    def at(self, offset: int) -> Step | None:
        return self.state.at(offset)

    def version(self, name: str) -> Path:
        return self._history / Path(name).name

    def keep(self, content: bytes, extension: str = ".json") -> str:
        name = _name(content, extension)
        if not self.version(name).exists():
            write_bytes(self.version(name), content)
        return name

    def edited_outside(self, copy: str) -> bool:
        """Whether it is anything but the current step's version, even an earlier one that was put back."""
        content = self._read(copy)
        return content is not None and _name(content) != self.state.copies[copy]

    def add(self, step: Step, *, amend: bool = False) -> None:
        """Make this the current step, after the present one or in its place. What could be redone is dropped."""
        steps = [*self.state.steps[: self.state.current + 1 - amend], step][-_MOST_STEPS:]
        self.commit(evolve(self.state, steps=steps, current=len(steps) - 1))

    def commit(self, state: Steps) -> None:
        """All of it is saved or, if this raises, none. A copy that was edited is set aside first."""
        replaced: dict[str, bytes | None] = {}
        _change(self.path / _SAVING, (self.path / _SAVING).touch)
        try:
            for copy, name in state.copies.items():
                content = self._read(copy)
                if (found := None if content is None else _name(content)) == name:
                    continue
                if content is not None and found != self.state.copies[copy]:
                    write_bytes((self.path / copy).with_suffix(f".edited-{found}"), content)
                self._write(copy, read_bytes(self.version(name)) if name else None)
                replaced[copy] = content
            write_bytes(self.path / "steps.json", json.dump(unstructure(state)))
        except InvalidInput:
            for copy, content in replaced.items():
                self._write(copy, content)
            discard(self.path / _SAVING)
            raise
        unused, self.state = self.state.versions - state.versions, state
        for path in self.path / _SAVING, *map(self.version, unused):
            discard(path)

    def _recover(self) -> None:
        """After a crash, a copy that is one of our versions is of the step that was being saved, and no edit."""
        for copy, name in self.state.copies.items():
            if (content := self._read(copy)) is None or self.version(_name(content)).exists():
                self._write(copy, read_bytes(self.version(name)) if name else None)
        discard(self.path / _SAVING)

    def _read(self, copy: str) -> bytes | None:
        return read_bytes(self.path / copy) if (self.path / copy).exists() else None

    def _write(self, copy: str, content: bytes | None) -> None:
        if content is None:
            _change(self.path / copy, partial((self.path / copy).unlink, missing_ok=True))
        else:
            write_bytes(self.path / copy, content)


def _change(path: Path, act: Callable[[], object]) -> None:
    try:
        patiently(act)
    except OSError as error:
        raise invalid(name_of(path), f"cannot be changed: {error.strerror}") from None


def _name(content: bytes, extension: str = ".json") -> str:
    return f"{hashlib.sha256(content).hexdigest()[:16]}{extension}"
