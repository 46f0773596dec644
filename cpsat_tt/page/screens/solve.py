"""Solve: the goals, the search, and what came of it."""

from collections.abc import Iterator, Mapping, Sequence
from datetime import date

from attrs import asdict, evolve, fields_dict, frozen

from cpsat_tt.data.instance import Order
from cpsat_tt.data.outcomes import Requirement
from cpsat_tt.data.timetable import changes_in_term
from cpsat_tt.page.changing import MIDTERM_CHANGES_LOST, Losses
from cpsat_tt.page.folder import Choices
from cpsat_tt.page.goals import goal_of, offered
from cpsat_tt.page.moved import REPAIR, SOLVE
from cpsat_tt.page.progress import charted
from cpsat_tt.page.requests import Request, Search, Seconds
from cpsat_tt.page.screens.screen import Action, Screen
from cpsat_tt.page.tables.shown import of_place
from cpsat_tt.page.tables.sources import source
from cpsat_tt.page.workspace import Workspace
from cpsat_tt.validation.errors import invalid
from cpsat_tt.validation.structure import Data
from cpsat_tt.validation.wording import plural
from cpsat_tt.views.series import convergence
from cpsat_tt.views.words import (
    is_said_by_counting,
    meaning,
    minimality,
    way_out_words,
)


@frozen(kw_only=True)
class Choice(Request):
    """Only what it says changes."""

    order: Order | None = None
    seconds: Seconds | None = None
    front_seconds: Seconds | None = None


@frozen(kw_only=True)
class DatedSearch(Search):
    as_of: date | None = None
    """No meeting before it changes."""


class SolveScreen(Screen):
    def changes(self) -> dict[str, Action]:
        return {
            "choose": (Choice, self._choose),
            "solve": (DatedSearch, self._solve),
            "repair": (DatedSearch, self._repair),
        }

    def questions(self) -> dict[str, Action]:
        return {"stop": (Request, self._stop)}

    def state(self) -> Data:
        workspace = self.workspace
        if workspace.latest is None:
            return {}
        problem, result, choices = workspace.latest.problem, workspace.result, workspace.step.choices
        order, weights = goal_of(workspace, problem)
        steps = (step for steps in convergence(result).values() for step in steps) if result else ()
        moved = workspace.moved
        return {
            "objectives": {name: meaning(name, problem.unit) for name in (*offered(problem), *order)},
            "order": order,
            "weights": weights,
            "seconds": choices.seconds,
            "frontSeconds": choices.front_seconds,
            "terms": sorted([term.first_day, term.last_day] for term in problem.terms.values()),
            "history": [charted(problem, step) for step in steps],
            "moved": moved and asdict(moved),
            "explanation": _explanation(workspace),
        }

    def _choose(self, ask: Choice) -> None:
        """Several changes in a row are one step."""
        step, given = self.workspace.step, {key: getattr(ask, key) for key in fields_dict(Choices)}
        choices = evolve(step.choices, **{key: value for key, value in given.items() if value is not None})
        label = "Change the order of the objectives" if ask.order else "Change the time limit"
        if choices != step.choices:
            self.workspace.record(label, choices=choices, amend=step.label == label)

    def _stop(self, _: Request) -> Data:
        self.runner.stop()
        return {}

    def _goal(self, ask: Search) -> tuple[Sequence[str], Mapping[str, float] | None]:
        return (ask.objectives, None) if ask.objectives else goal_of(self.workspace, self.workspace.opened.problem)

    def _solve(self, ask: DatedSearch) -> None:
        order, weights = self._goal(ask)
        self._start(SOLVE, ask, objectives=None if weights else order, weights=weights)

    def _repair(self, ask: DatedSearch) -> None:
        """With no order, `solve` puts the changes before the data's weighted sum."""
        order, weights = self._goal(ask)
        if self.workspace.timetable is None:
            raise invalid("", "There is no timetable to repair yet.")
        self._start(REPAIR, ask, objectives=None if weights else [*dict.fromkeys(["changes", *order])])

    def _start(self, label: str, ask: DatedSearch, **goal: object) -> None:
        if not (ask.as_of or ask.confirmed) and (losses := list(_dates_at_stake(self.workspace, label))):
            raise Losses(losses)
        self.runner.start(label, ask.time_limit or self.workspace.step.choices.seconds, as_of=ask.as_of, **goal)


def _dates_at_stake(workspace: Workspace, label: str) -> Iterator[str]:
    """In a search of the whole term. The exceptions that the last search made, this one makes again."""
    if (timetable := workspace.timetable) is None:
        return
    if changes_in_term(timetable):
        yield MIDTERM_CHANGES_LOST
    own = set(timetable.exceptions) - set(workspace.result.rearranged if workspace.result else ())
    if own and label == SOLVE:
        yield f"You have changed {plural(len(own), 'single meeting')}. Such a change is lost if its lesson moves."


def _explanation(workspace: Workspace) -> Data | None:
    if (result := workspace.explanation) is None or result.conflict is None:
        return None
    draft, problem, way_out = workspace.draft, workspace.opened.problem, result.way_out

    def traced(requirement: Requirement) -> Data:
        return {"message": requirement.message, "at": of_place(draft, source(draft, problem, requirement))}

    return {
        "causes": result.conflict.causes,
        "lead": minimality(result.conflict),
        "folded": is_said_by_counting(result.conflict),
        "requirements": [*map(traced, result.conflict.requirements)],
        "wayOut": way_out and way_out_words(way_out, problem),
        "relaxations": [relaxation.message for relaxation in way_out.relaxations] if way_out else [],
    }
