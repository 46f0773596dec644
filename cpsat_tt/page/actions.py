"""Hands each request of the page to its screen, checked, and one at a time."""

import threading
from collections.abc import Callable

from cpsat_tt.formats.text import name_of
from cpsat_tt.memory import building
from cpsat_tt.page.changing import Losses
from cpsat_tt.page.requests import Files, Request
from cpsat_tt.page.screens.data import DataScreen
from cpsat_tt.page.screens.publish import PublishScreen
from cpsat_tt.page.screens.screen import Action, Refused, require_current
from cpsat_tt.page.screens.solve import SolveScreen
from cpsat_tt.page.screens.students import StudentsScreen
from cpsat_tt.page.screens.timetable import TimetableScreen
from cpsat_tt.page.screens.tradeoffs import TradeOffsScreen
from cpsat_tt.page.screens.weeks import WeeksScreen
from cpsat_tt.page.solver import Runner
from cpsat_tt.page.wording import plain_error
from cpsat_tt.page.workspace import Workspace
from cpsat_tt.problem.objectives import OBJECTIVES
from cpsat_tt.validation.errors import InvalidInput, invalid
from cpsat_tt.validation.structure import Data, structure

_SCREENS = DataScreen, SolveScreen, TimetableScreen, WeeksScreen, StudentsScreen, TradeOffsScreen, PublishScreen


class Actions:
    """Requests come on several threads, and the solver's news on one more, so each takes the lock."""

    def __init__(self, workspace: Workspace) -> None:
        self.workspace = workspace
        self._lock = threading.Lock()
        self.runner = Runner(workspace, self._lock)
        self._screens = [screen(workspace, self.runner) for screen in _SCREENS]
        self._changes: dict[str, Action] = {
            "undo": (Request, lambda _: workspace.go(-1)),
            "redo": (Request, lambda _: workspace.go(1)),
        }
        self._questions: dict[str, Action] = {
            "state": (Request, lambda _: self._state()),
            "status": (Request, lambda _: self._status()),
        }
        for screen in self._screens:
            self._changes |= screen.changes()
            self._questions |= screen.questions()

    def perform(self, name: str, data: object) -> object:
        if name not in self._changes | self._questions:
            raise invalid("action", "there is no such action")
        kind, act = self._changes.get(name) or self._questions[name]
        try:
            ask = structure(kind, data, known={"objective": OBJECTIVES})
            with self._lock, building():
                return act(ask) if name in self._questions else self._change(act, ask)
        except Losses as losses:
            return {"losses": losses.lines, "ofAll": losses.of_all}
        except InvalidInput as error:
            if issubclass(kind, Files):  # these errors name places in the user's own files
                raise
            raise InvalidInput(map(plain_error, error.errors)) from None

    def _change(self, act: Callable[[Request], Data | None], ask: Request) -> Data:
        if self.runner.running:
            raise Refused("The solver is running. Stop it first, or wait for it.")
        require_current(self.workspace, ask)
        answer = act(ask) or {}
        self.runner.forget_ended()
        return answer | {"state": self._state(), "status": self._status()}

    def close(self) -> None:
        self.runner.close()

    def _status(self) -> Data:
        return {"revision": self.workspace.revision, "job": self.runner.status()}

    def _state(self) -> Data:
        workspace, folder = self.workspace, self.workspace.folder
        state: Data = {
            "revision": workspace.revision,
            "folder": name_of(folder.path),
            "source": folder.step and folder.step.source,
            "notes": workspace.notes,
            "undo": workspace.step.label if folder.at(-1) else None,
            "redo": (step := folder.at(1)) and step.label,
        }
        for screen in self._screens:
            state |= screen.state()
        return state
