"""Trade-offs: the front, beside the timetable in use."""

from attrs import frozen

from cpsat_tt.analysis.comparing import compare
from cpsat_tt.data.tradeoffs import Compared
from cpsat_tt.page import carrying
from cpsat_tt.page.requests import Files, Index, Request, Search
from cpsat_tt.page.screens.screen import Action, Screen
from cpsat_tt.page.uploads import collected_warnings, uploaded_timetable
from cpsat_tt.page.workspace import Workspace
from cpsat_tt.problem.objectives import DEFAULT_PAIR, OBJECTIVES
from cpsat_tt.problem.problem import Problem
from cpsat_tt.problem.request import wanted
from cpsat_tt.validation.errors import invalid
from cpsat_tt.validation.structure import Data
from cpsat_tt.views import data
from cpsat_tt.views.scores import figures_of, shown_objectives, unit_of
from cpsat_tt.views.words import (
    gains_and_losses,
)

IN_USE, CURRENT = "In use", "Current"


@frozen(kw_only=True)
class OfPoint(Request):
    point: Index


class TradeOffsScreen(Screen):
    def changes(self) -> dict[str, Action]:
        return {"pareto": (Search, self._pareto), "pick": (OfPoint, self._pick), "in-use": (Files, self._in_use)}

    def questions(self) -> dict[str, Action]:
        return {"trade-offs": (Request, lambda _: trade_offs(self.workspace))}

    def state(self) -> Data:
        if (opened := self.workspace.latest) is None:
            return {}
        order, _ = wanted(opened.problem, None, None)
        return {"pair": [*dict.fromkeys([*order, *DEFAULT_PAIR])][:2]}

    def _pareto(self, ask: Search) -> None:
        objectives = ask.objectives or DEFAULT_PAIR
        self.runner.start(
            "Trade-offs",
            ask.time_limit,
            objectives=objectives,
            checkpoint=str(self.workspace.begin_front(objectives, {})),
        )

    def _pick(self, ask: OfPoint) -> None:
        front, _ = self.workspace.front or (None, None)
        if front is None or ask.point >= len(front.points):
            raise invalid("point", "there is no such point")
        self.workspace.record(f"Pick point {ask.point}", timetable=front.points[ask.point].timetable)

    def _in_use(self, ask: Files) -> Data:
        current = None if ask.files else self.workspace.timetable
        with collected_warnings() as warnings:
            in_use = current or uploaded_timetable(ask.files, self.workspace.opened.instance)
        self.workspace.record("Say which timetable is in use", in_use=in_use)
        return {"warnings": warnings}


def trade_offs(workspace: Workspace) -> Data:
    """The front, and the timetables to be seen beside it. It is asked for apart, since only one screen needs it."""
    opened, (front, _) = workspace.opened, workspace.front or (None, None)
    given = {IN_USE: carrying.lessons(workspace.in_use or (), opened.problem)[0], CURRENT: workspace.timetable}
    timetables = {name: timetable for name, timetable in given.items() if timetable}
    problem = opened.problem
    order = [*dict.fromkeys([*(front.order if front else ()), *shown_objectives(problem)])]
    compared = compare(opened.instance, timetables, objectives=order).timetables if timetables else ()
    scored = {timetable.name: _scores(problem, timetable) for timetable in compared}
    return {
        "revision": workspace.revision,
        "front": front and data.of_front(problem, front),
        "units": {name: unit_of(problem, name) for name in OBJECTIVES},
        "inUse": scored.get(IN_USE),
        "current": scored.get(CURRENT),
        "notes": list(gains_and_losses(compared[-1])) if compared else [],
    }


def _scores(problem: Problem, timetable: Compared) -> Data:
    values = figures_of(problem, {name: score.value for name, score in timetable.objectives.items()})
    return {"name": timetable.name, "violations": len(timetable.violations), "values": values}
