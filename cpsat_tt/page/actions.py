"""What the page can ask for. Each action takes a checked request, and is a few calls of the library."""

import base64
import binascii
import tempfile
import threading
import warnings
from collections.abc import Callable, Mapping, Sequence
from datetime import date
from pathlib import Path
from typing import Annotated, Any, Literal, TypeVar

from attrs import frozen

from cpsat_tt.formats import json
from cpsat_tt.formats.files import read, read_timetable
from cpsat_tt.formats.text import extension
from cpsat_tt.page import screens
from cpsat_tt.page.solver import Solver
from cpsat_tt.page.workspace import Workspace
from cpsat_tt.problem.errors import InputError, InputWarning, InvalidInput, invalid
from cpsat_tt.problem.example import EXAMPLE
from cpsat_tt.problem.fields import Between, Items
from cpsat_tt.problem.instance import Order
from cpsat_tt.problem.objectives import OBJECTIVES
from cpsat_tt.problem.request import wanted
from cpsat_tt.problem.structure import structure
from cpsat_tt.views.export import Exporter, format_of, instance_workbook

T = TypeVar("T")
Data = dict[str, Any]
Index = Annotated[int, Between(0, 1_000_000)]


class Refused(Exception):
    """The change would overwrite another."""


@frozen
class Upload:
    name: Annotated[str, Items(1, 200)]
    base64: str


@frozen
class Ask:
    """The arguments of any action. `revision` is that of the state which the page was showing."""

    revision: int = 0
    files: Annotated[Sequence[Upload], Items(0, 50)] = ()
    objectives: Order | None = None
    time_limit: Annotated[float, Between(1, 86_400)] = 60
    lesson: Index = 0
    channel: Index = 0
    day: Index = 0
    slot: Index = 0
    rooms: Sequence[Index] | None = None
    point: Index = 0
    what: Literal["instance", "timetable", "front", "template"] = "timetable"
    form: Literal[".json", ".html", ".xlsx", ".csv", ".ics"] = ".json"
    cohort: str | None = None
    teacher: str | None = None
    room: str | None = None
    first_day: date | None = None
    last_day: date | None = None


class Actions:
    """Requests come on several threads, and the solver's news on one more, so each takes the lock."""

    def __init__(self, workspace: Workspace) -> None:
        self.workspace = workspace
        self.solver: Solver | None = None
        self._lock = threading.Lock()
        self._changes: dict[str, Callable[[Ask], Data | None]] = {
            "open": self._open,
            "example": lambda _: workspace.open(EXAMPLE, "Open the example"),
            "open-timetable": lambda ask: self._timetable(ask, lambda x: workspace.record("Open a timetable", x)),
            "in-use": self._in_use,
            "solve": lambda ask: self._solve("Solve", ask, []),
            "repair": lambda ask: self._solve("Repair", ask, ["changes"]),
            "pareto": self._pareto,
            "pick": self._pick,
            "move": self._move,
            "pin": lambda ask: workspace.pin(workspace.mover(ask.lesson).lesson),
            "undo": lambda _: workspace.go(-1),
            "redo": lambda _: workspace.go(1),
        }
        self._questions: dict[str, Callable[[Ask], Data | bytes]] = {
            "state": lambda _: screens.state(workspace),
            "status": lambda _: self._status(),
            "stop": self._stop,
            "times": lambda ask: self._moves(ask, None),
            "rooms": lambda ask: self._moves(ask, ask.channel),
            "download": self._download,
        }

    def perform(self, name: str, data: object) -> Data | bytes:
        ask = structure(Ask, data, known={"objective": OBJECTIVES})
        with self._lock:
            if name in self._questions:
                return self._questions[name](ask)
            if name not in self._changes:
                raise invalid("action", "there is no such action")
            if self.solver and self.solver.running:
                raise Refused("The solver is running. Stop it first, or wait for it.")
            self._require_current(ask)
            answer = self._changes[name](ask) or {}
            if self.solver and not self.solver.running:
                self.solver = None  # its message was of the state before
            return answer | {"state": screens.state(self.workspace), "status": self._status()}

    def close(self) -> None:
        if self.solver:
            self.solver.close()

    def _require_current(self, ask: Ask) -> None:
        if ask.revision != self.workspace.revision:
            raise Refused("The work was changed in another tab, and is now shown here. Your change was not made.")

    def _status(self) -> Data:
        job = self.solver and {
            key: getattr(self.solver, key) for key in ("label", "running", "failed", "message", "history")
        }
        return {"revision": self.workspace.revision, "job": job}

    def _stop(self, _: Ask) -> Data:
        if self.solver:
            self.solver.stop()
        return {}

    def _open(self, ask: Ask) -> Data:
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always", InputWarning)
            instance = _uploaded(ask.files, read, folder=all(extension(x.name) in (".csv", ".tsv") for x in ask.files))
        self.workspace.open(instance, f"Open {ask.files[0].name}")
        return {"warnings": [str(warning.message) for warning in caught if warning.category is InputWarning]}

    def _timetable(self, ask: Ask, use: Callable[[Any], None]) -> None:
        use(_uploaded(ask.files, lambda path: read_timetable(path, self.workspace.opened.instance), folder=False))

    def _in_use(self, ask: Ask) -> None:
        if ask.files or self.workspace.timetable is None:
            self._timetable(ask, self.workspace.set_in_use)
        else:
            self.workspace.set_in_use(self.workspace.timetable)

    def _start(self, label: str, ask: Ask, request: Mapping[str, Any]) -> None:
        instance = str(self.workspace.folder.version(self.workspace.step.instance))
        self.solver = Solver(
            self.workspace, self._lock, label, {"instance": instance, "time_limit": ask.time_limit, **request}
        )

    def _solve(self, label: str, ask: Ask, first: list[str]) -> None:
        """The current timetable is the start, so solving again never gives a worse one."""
        workspace = self.workspace
        order, weights = wanted(workspace.opened.problem, ask.objectives, None)
        goal = ({} if first else {"weights": weights}) if weights else {"objectives": [*first, *order]}
        previous = workspace.step.timetable and str(workspace.folder.version(workspace.step.timetable))
        self._start(label, ask, {"previous": previous, **goal})

    def _pareto(self, ask: Ask) -> None:
        objectives = wanted(self.workspace.opened.problem, ask.objectives, None)[0]
        self._start(
            "Trade-offs", ask, {"objectives": objectives, "checkpoint": str(self.workspace.begin_front(objectives))}
        )

    def _pick(self, ask: Ask) -> None:
        front = self.workspace.front
        if front is None or ask.point >= len(front.points):
            raise invalid("point", "there is no such point")
        self.workspace.record(f"Pick point {ask.point}", front.points[ask.point].timetable)

    def _moves(self, ask: Ask, channel: int | None) -> Data:
        self._require_current(ask)
        mover = self.workspace.mover(ask.lesson)
        moves = mover.in_time() if channel is None else mover.in_room(channel)
        return {"moves": [screens.of_move(move, mover.problem.week.stride) for move in moves]}

    def _move(self, ask: Ask) -> Data:
        mover = self.workspace.mover(ask.lesson)
        problem, week = mover.problem, mover.problem.week
        if (
            ask.day >= len(week.days)
            or ask.slot >= week.slots
            or any(room >= len(problem.rooms) for room in ask.rooms or ())
        ):
            raise invalid("move", "there is no such day, slot or room")
        move = mover.to(ask.day * week.stride + ask.slot, ask.rooms)
        self.workspace.move(mover.lesson, move)
        return {"move": screens.of_move(move, week.stride), "lesson": list(move.plan).index(move.lesson)}

    def _download(self, ask: Ask) -> bytes:
        workspace = self.workspace
        format_of(f"file{ask.form}", (ask.form,))
        if ask.what in ("instance", "template"):
            instance = EXAMPLE if ask.what == "template" else workspace.opened.instance
            return instance_workbook(instance) if ask.form == ".xlsx" else json.dump(json.document(instance))
        value = workspace.front if ask.what == "front" else workspace.result or workspace.timetable
        if value is None:
            raise invalid("download", f"there is no {ask.what} yet")
        options: Data = {key: getattr(ask, key) for key in ("cohort", "teacher", "room", "first_day", "last_day")}
        return Exporter.checked(workspace.opened.instance, ask.form, "download", **options).dump(value)


def _uploaded(files: Sequence[Upload], reader: Callable[[Path], T], *, folder: bool) -> T:
    """Read uploads through a scratch folder, keeping only the last part of each name."""
    if not files or (len(files) > 1 and not folder):
        raise invalid("files", "choose one file, or all the CSV files of an instance")
    with tempfile.TemporaryDirectory() as scratch:
        for file in files:
            path = Path(scratch, file.name.replace("\\", "/").rpartition("/")[2])
            try:
                path.write_bytes(base64.b64decode(file.base64, validate=True))
            except (OSError, ValueError, binascii.Error):
                raise invalid(file.name, "did not arrive as a file") from None
        try:
            return reader(Path(scratch) if folder else path)
        except InvalidInput as error:
            here = str(Path(scratch, "x"))[:-1]
            faults = (InputError(x.path.replace(here, ""), x.message.replace(here, "")) for x in error.errors)
            raise InvalidInput(faults) from None
