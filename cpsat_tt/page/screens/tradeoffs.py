"""Trade-offs: the front, beside the current timetable and the one in use."""

from collections.abc import Iterator, Sequence
from datetime import date
from typing import Annotated

from attrs import evolve, frozen

from cpsat_tt.analysis.comparing import compare
from cpsat_tt.checker.report import report
from cpsat_tt.data.instance import Objective
from cpsat_tt.data.timetable import Timetable, changes_in_term
from cpsat_tt.data.tradeoffs import Compared, Front
from cpsat_tt.page import carrying
from cpsat_tt.page.changing import MIDTERM_CHANGES_LOST, Losses
from cpsat_tt.page.goals import goal_of, offered
from cpsat_tt.page.requests import Files, Index, Request, Search
from cpsat_tt.page.screens.screen import Action, Screen
from cpsat_tt.page.uploads import collected_warnings, uploaded_timetable
from cpsat_tt.page.wording import plainly
from cpsat_tt.page.workspace import Workspace
from cpsat_tt.problem.objectives import OBJECTIVES
from cpsat_tt.problem.problem import Problem
from cpsat_tt.validation.errors import invalid
from cpsat_tt.validation.fields import Distinct, Items
from cpsat_tt.validation.structure import Data
from cpsat_tt.validation.wording import plural, when
from cpsat_tt.views import data
from cpsat_tt.views.scores import TITLES, figures_of, idle, shown_objectives, telling, unit_of

IN_USE, CURRENT = "In use", "Current"


@frozen(kw_only=True)
class Trade(Search):
    hold: Annotated[Sequence[Objective], Items(0, 100), Distinct()] | None = None
    """By default, the objectives that rank above one of those that are traded."""


@frozen(kw_only=True)
class OfPoint(Request):
    point: Index


class TradeOffsScreen(Screen):
    def changes(self) -> dict[str, Action]:
        return {"pareto": (Trade, self._pareto), "pick": (OfPoint, self._pick), "in-use": (Files, self._in_use)}

    def questions(self) -> dict[str, Action]:
        return {"trade-offs": (Request, lambda _: _trade_offs(self.workspace))}

    def _pareto(self, ask: Trade) -> None:
        workspace, problem = self.workspace, self.workspace.opened.problem
        order, weights = goal_of(workspace, problem)
        traded = ask.objectives or _pair(workspace)
        if len(traded) not in (2, 3):
            raise invalid("", "Choose two or three objectives.")
        hold = ask.hold if ask.hold is not None else () if weights else _ranking_higher(order, traded)
        current = report(problem, workspace.plan, hold, None)
        held = {name: current.objectives[name].value if current.valid else None for name in hold}
        options = {"objectives": traded, "hold": hold, "checkpoint": str(workspace.begin_front(traded, held))}
        self.runner.start("Trade-offs", ask.time_limit or workspace.step.choices.front_seconds, **options)

    def _pick(self, ask: OfPoint) -> None:
        found = self.workspace.front
        if found is None or ask.point >= len(found[0].points):
            raise invalid("point", "there is no such point")
        if not ask.confirmed and (losses := list(_lost_dates(self.workspace, found[0]))):
            raise Losses(losses)
        self.workspace.record(f"Use point {ask.point + 1}", timetable=found[0].points[ask.point].timetable)

    def _in_use(self, ask: Files) -> Data:
        """Last year's may name what is gone. That is left out with a warning, as long as some of it fits."""
        opened, current = self.workspace.opened, None if ask.files else self.workspace.timetable
        with collected_warnings() as warnings:
            given = current or uploaded_timetable(ask.files, opened.instance, strict=False)
        in_use, lost = carrying.lessons(given, opened.problem)
        if in_use is None:
            raise invalid(ask.files[0].name, "none of its lessons is of a course and a time that this data has")
        self.workspace.record("Say which timetable is in use", in_use=in_use)
        return {"warnings": [*lost, *map(plainly, warnings)]}


def _ranking_higher(order: Sequence[str], traded: Sequence[str]) -> list[str]:
    """Than any of those that are traded. What is not in the order ranks below all that is."""
    lowest = max(order.index(name) if name in order else len(order) for name in traded)
    return [name for name in order[:lowest] if name not in traded]


def _lost_dates(workspace: Workspace, front: Front) -> Iterator[str]:
    """A point is one week for the whole term, with only the exceptions that absences call for."""
    if (timetable := workspace.timetable) is None or any(point.timetable == timetable for point in front.points):
        return
    if changes_in_term(timetable):
        yield MIDTERM_CHANGES_LOST
    elif any(date.today() in term for term in workspace.opened.problem.terms.values()):
        yield "The term has begun, and meetings that are past change too."
    if timetable.exceptions:
        yield f"The changes to {plural(len(timetable.exceptions), 'single meeting')} are lost."


def _pair(workspace: Workspace) -> list[str]:
    """The first two in the order that cost anything now."""
    problem = workspace.opened.problem
    order = goal_of(workspace, problem)[0]
    scores = report(problem, workspace.plan, order, None).objectives if workspace.timetable else {}
    costly = (name for name in order if name in scores and scores[name].value)
    measured = (goal.name for goal in workspace.opened.goals)
    return [*dict.fromkeys([*costly, *order, *measured, *offered(problem)])][:2]


def _trade_offs(workspace: Workspace) -> Data:
    """It is asked for apart from the state, since only one screen needs it."""
    opened, problem, front = workspace.opened, workspace.opened.problem, _front(workspace)
    others = [name for name in shown_objectives(problem) if name not in idle(problem)]
    names = [*dict.fromkeys([*goal_of(workspace, problem)[0], *(front.order if front else ()), *others])]
    given = {IN_USE: carrying.lessons(workspace.in_use or (), problem)[0], CURRENT: workspace.timetable}
    timetables = {name: timetable for name, timetable in given.items() if timetable}
    compared = compare(opened.instance, timetables, objectives=names).timetables if timetables else ()
    scored = {each.name: _scores(problem, timetables[each.name], names) | {"name": each.name} for each in compared}
    return {
        "revision": workspace.revision,
        "pair": _pair(workspace),
        "names": names,
        "units": {name: unit_of(problem, name) for name in OBJECTIVES},
        "front": front and data.of_front(problem, front),
        "held": figures_of(problem, front.held or {}) if front else {},
        "points": [_scores(problem, point.timetable, names) for point in front.points] if front else [],
        "inUse": scored.get(IN_USE),
        "current": scored.get(CURRENT),
        "notes": list(_gains_and_losses(problem, compared[-1], names)) if compared else [],
    }


def _front(workspace: Workspace) -> Front | None:
    """What was proved with other pins need not be so with these."""
    if (found := workspace.front) is None:
        return None
    front, instance = found
    if instance is workspace.opened.instance:
        return front
    return evolve(front, complete=False, points=[evolve(point, proven=False) for point in front.points])


def _scores(problem: Problem, timetable: Timetable, names: Sequence[str]) -> Data:
    checked = report(problem, problem.plan(timetable), names, None, timetable)
    values = figures_of(problem, {name: score.value for name, score in telling(problem, checked.objectives, names)})
    return {"violations": len(checked.violations), "values": values}


def _gains_and_losses(problem: Problem, timetable: Compared, names: Sequence[str]) -> Iterator[str]:
    for name, _ in telling(problem, timetable.objectives, names):
        for verb, parts in ("gains", timetable.gains), ("loses", timetable.losses):
            for part in parts.get(name, ())[:1]:
                yield f"{TITLES[name]}: {part.subject}{when(part.semester, f', semester {part.semester},')} {verb} most"
