"""What the page can ask for. Each action takes a checked request, and is a few calls of the library."""

import threading
from collections.abc import Callable
from typing import Any, NamedTuple

from cpsat_tt.data.example import EXAMPLE
from cpsat_tt.formats import json
from cpsat_tt.memory import building
from cpsat_tt.page import lessons, requests, screens
from cpsat_tt.page.changing import Losses, open_data, open_timetable
from cpsat_tt.page.requests import Destination, Download, Files, OfChannel, OfLesson, OfPoint, Request, Search
from cpsat_tt.page.solver import Solver
from cpsat_tt.page.tabling import Tabling
from cpsat_tt.page.uploads import collected_warnings, uploaded_data, uploaded_timetable
from cpsat_tt.page.workspace import REPAIR, Workspace
from cpsat_tt.problem.objectives import DEFAULT_PAIR, OBJECTIVES
from cpsat_tt.problem.request import wanted
from cpsat_tt.validation.errors import InvalidInput, invalid
from cpsat_tt.validation.structure import Data, structure
from cpsat_tt.views.export import Exporter, format_of, instance_workbook

Action = tuple[type[Request], Callable[[Any], Any]]


class Refused(Exception):
    """The change would overwrite another."""


class File(NamedTuple):
    """The answer to a download. All others are plain data."""

    content: bytes
    warnings: list[str]


class Actions:
    """Requests come on several threads, and the solver's news on one more, so each takes the lock."""

    def __init__(self, workspace: Workspace) -> None:
        self.workspace = workspace
        self.solver: Solver | None = None
        self._lock = threading.Lock()
        tables = Tabling(workspace)
        self._changes: dict[str, Action] = {
            "open": (Files, self._open),
            "example": (Request, self._example),
            "open-timetable": (Files, self._open_timetable),
            "in-use": (Files, self._in_use),
            "type": (requests.Typed, tables.type),
            "paste": (requests.Pasted, tables.paste),
            "paint": (requests.Stroke, tables.paint),
            "insert": (requests.OfRow, tables.insert),
            "remove": (requests.OfRow, tables.remove),
            "solve": (Search, self._solve),
            "repair": (Search, self._repair),
            "pareto": (Search, self._pareto),
            "pick": (OfPoint, self._pick),
            "move": (Destination, self._move),
            "pin": (OfLesson, lambda ask: lessons.pin(workspace, ask.lesson)),
            "undo": (Request, lambda _: workspace.go(-1)),
            "redo": (Request, lambda _: workspace.go(1)),
        }
        self._questions: dict[str, Action] = {
            "state": (Request, lambda _: screens.state(workspace)),
            "status": (Request, lambda _: self._status()),
            "trade-offs": (Request, lambda _: screens.trade_offs(workspace)),
            "canvas": (requests.OfCell, tables.canvas),
            "students": (requests.OfStudents, self._students),
            "stop": (Request, self._stop),
            "times": (OfLesson, self._moves),
            "rooms": (OfChannel, self._moves),
            "download": (Download, self._download),
        }

    def perform(self, name: str, data: object) -> object:
        if name not in self._changes | self._questions:
            raise invalid("action", "there is no such action")
        kind, act = self._changes.get(name) or self._questions[name]
        ask = structure(kind, data, known={"objective": OBJECTIVES})
        with self._lock, building():
            if name in self._questions:
                return act(ask)
            if self.solver and self.solver.running:
                raise Refused("The solver is running. Stop it first, or wait for it.")
            self._require_current(ask)
            try:
                answer = act(ask) or {}
            except Losses as losses:
                return {"losses": losses.lines}
            if self.solver and not self.solver.running:
                self.solver = None  # its message was of the state before
            return answer | {"state": screens.state(self.workspace), "status": self._status()}

    def close(self) -> None:
        if self.solver:
            self.solver.close()

    def _require_current(self, ask: Request) -> None:
        if ask.revision != self.workspace.revision:
            raise Refused("The work was changed in another tab, and is now shown here. Your change was not made.")

    def _status(self) -> Data:
        keys = "running", "failed", "message", "history", "warnings"
        job = self.solver and {key: getattr(self.solver, key) for key in keys}
        return {"revision": self.workspace.revision, "job": job}

    def _stop(self, _: Request) -> Data:
        if self.solver:
            self.solver.stop()
        return {}

    def _open(self, ask: Files) -> Data:
        with collected_warnings() as warnings:
            data = uploaded_data(ask.files, skip_unsupported=ask.skip_unsupported)
        open_data(self.workspace, f"Open {ask.files[0].name}", data, confirmed=ask.confirmed)
        return {"warnings": warnings}

    def _example(self, ask: Request) -> None:
        open_data(self.workspace, "Open the example", EXAMPLE, confirmed=ask.confirmed)

    def _open_timetable(self, ask: Files) -> Data:
        """Last year's may name what is gone. That is left out with a warning, as long as some of it fits."""
        opened, faults = self.workspace.opened, list[str]()
        with collected_warnings() as warnings:
            try:
                timetable = uploaded_timetable(ask.files, opened.instance)
            except InvalidInput as error:
                timetable = uploaded_timetable(ask.files, opened.instance, strict=False)
                faults += map(str, error.errors)
                if not any(map(opened.problem.has_place_for, timetable)):
                    raise
        open_timetable(self.workspace, f"Open {ask.files[0].name}", timetable)
        return {"warnings": faults + warnings}

    def _in_use(self, ask: Files) -> Data:
        current = None if ask.files else self.workspace.timetable
        with collected_warnings() as warnings:
            in_use = current or uploaded_timetable(ask.files, self.workspace.opened.instance)
        self.workspace.record("Say which timetable is in use", in_use=in_use)
        return {"warnings": warnings}

    def _start(self, label: str, ask: Search, **options: object) -> None:
        """The current timetable is the start, so solving again never gives a worse one."""
        step, version = self.workspace.step, self.workspace.folder.version
        named = {"instance": self.workspace.opened and step.instance, "previous": step.timetable}
        files = {key: name and str(version(name)) for key, name in named.items()}
        self.solver = Solver(self.workspace, self._lock, label, {**files, "time_limit": ask.time_limit, **options})

    def _solve(self, ask: Search) -> None:
        order, weights = wanted(self.workspace.opened.problem, ask.objectives, None)
        self._start("Solve", ask, objectives=None if weights else order, weights=weights)

    def _repair(self, ask: Search) -> None:
        """With no order, `solve` puts the changes before the instance's own objectives."""
        self._start(REPAIR, ask, objectives=ask.objectives and ["changes", *ask.objectives])

    def _pareto(self, ask: Search) -> None:
        objectives = ask.objectives or DEFAULT_PAIR
        self._start("Trade-offs", ask, objectives=objectives, checkpoint=str(self.workspace.begin_front(objectives)))

    def _pick(self, ask: OfPoint) -> None:
        front = self.workspace.front
        if front is None or ask.point >= len(front.points):
            raise invalid("point", "there is no such point")
        self.workspace.record(f"Pick point {ask.point}", timetable=front.points[ask.point].timetable)

    def _moves(self, ask: OfLesson) -> Data:
        self._require_current(ask)
        mover = lessons.mover(self.workspace, ask.lesson)
        moves = mover.in_room(ask.channel) if isinstance(ask, OfChannel) else mover.in_time()
        return {"moves": [screens.of_move(mover.problem, move) for move in moves]}

    def _move(self, ask: Destination) -> Data:
        problem, move = self.workspace.opened.problem, lessons.move(self.workspace, ask)
        on_that_day = (lesson for lesson in move.lessons if lesson.start // problem.week.stride == ask.day)
        lesson = next(on_that_day, move.lessons[0])
        return {"move": screens.of_move(problem, move), "lesson": list(move.plan).index(lesson)}

    def _students(self, ask: requests.OfStudents) -> Data:
        self._require_current(ask)
        return screens.students(self.workspace, ask.query, ask.sections, ask.most)

    def _download(self, ask: Download) -> File:
        with collected_warnings() as warnings:
            content = self._file(ask)
        return File(content, warnings)

    def _file(self, ask: Download) -> bytes:
        workspace = self.workspace
        format_of(f"file{ask.form}", (ask.form,))
        if ask.what in ("instance", "template"):
            instance = EXAMPLE if ask.what == "template" else workspace.opened.instance
            return instance_workbook(instance) if ask.form == ".xlsx" else json.encode(instance)
        value = workspace.front if ask.what == "front" else workspace.result or workspace.timetable
        if value is None:
            raise invalid("download", f"there is no {ask.what} yet")
        options: Data = {key: getattr(ask, key) for key in ("cohort", "teacher", "room", "first_day", "last_day")}
        instance = workspace.original() if ask.form == ".fet" else workspace.opened.instance
        return Exporter.checked(instance, ask.form, "download", **options).dump(value)
