"""The objectives that the page offers, and their order."""

from collections.abc import Mapping, Sequence

from cpsat_tt.page.workspace import Workspace
from cpsat_tt.problem.objectives import OBJECTIVES
from cpsat_tt.problem.problem import Problem
from cpsat_tt.problem.request import wanted
from cpsat_tt.views.scores import idle


def offered(problem: Problem) -> list[str]:
    return [name for name in OBJECTIVES if name != "changes" and name not in idle(problem)]


def goal_of(workspace: Workspace, problem: Problem) -> tuple[Sequence[str], Mapping[str, float] | None]:
    """The order that was chosen or else the data's own, and the data's weights if those count instead of it."""
    order, weights = wanted(problem, workspace.step.choices.order, None)
    return [name for name in order if name not in idle(problem)] or order, weights
