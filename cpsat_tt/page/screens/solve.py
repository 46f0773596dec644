"""Solve: the goals, the search, and what came of it."""

from cpsat_tt.data.outcomes import Requirement
from cpsat_tt.page.moved import REPAIR
from cpsat_tt.page.requests import Request, Search
from cpsat_tt.page.screens.screen import Action, Screen
from cpsat_tt.page.tables.shown import of_place
from cpsat_tt.page.tables.sources import source
from cpsat_tt.page.workspace import Workspace
from cpsat_tt.problem.objectives import OBJECTIVES
from cpsat_tt.problem.request import wanted
from cpsat_tt.validation.structure import Data, unstructure
from cpsat_tt.views.scores import idle
from cpsat_tt.views.series import convergence
from cpsat_tt.views.words import (
    is_said_by_counting,
    meaning,
    minimality,
    way_out_words,
)


class SolveScreen(Screen):
    def changes(self) -> dict[str, Action]:
        return {"solve": (Search, self._solve), "repair": (Search, self._repair)}

    def questions(self) -> dict[str, Action]:
        return {"stop": (Request, self._stop)}

    def state(self) -> Data:
        workspace = self.workspace
        if workspace.latest is None:
            return {}
        problem, result = workspace.latest.problem, workspace.result
        order, weights = wanted(problem, None, None)
        moved = workspace.moved
        return {
            "objectives": {name: meaning(name, problem.unit) for name in OBJECTIVES if name != "changes"},
            "order": [name for name in order if name not in idle(problem)] or order,
            "weights": weights,
            "history": [unstructure(x) for steps in convergence(result).values() for x in steps] if result else [],
            "changes": moved and moved.lessons,
            "studentsMoved": moved and moved.students,
            "explanation": _explanation(workspace),
        }

    def _stop(self, _: Request) -> Data:
        self.runner.stop()
        return {}

    def _solve(self, ask: Search) -> None:
        order, weights = wanted(self.workspace.opened.problem, ask.objectives, None)
        self.runner.start("Solve", ask.time_limit, objectives=None if weights else order, weights=weights)

    def _repair(self, ask: Search) -> None:
        """With no order, `solve` puts the changes before the instance's own objectives."""
        self.runner.start(REPAIR, ask.time_limit, objectives=ask.objectives and ["changes", *ask.objectives])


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
