"""What each screen has."""

from collections.abc import Callable
from typing import Any, NamedTuple

from cpsat_tt.page.requests import Request
from cpsat_tt.page.solver import Runner
from cpsat_tt.page.workspace import Workspace
from cpsat_tt.validation.structure import Data

Action = tuple[type[Request], Callable[[Any], Any]]
"""The request that it takes, and what it does with it."""


class File(NamedTuple):
    """The answer to a download. All others are plain data."""

    content: bytes
    warnings: list[str]


class Refused(Exception):
    """The change would overwrite another."""


class Screen:
    def __init__(self, workspace: Workspace, runner: Runner) -> None:
        self.workspace = workspace
        self.runner = runner

    def changes(self) -> dict[str, Action]:
        """By name. They wait for the solver, need the current revision, and are answered with the new state."""
        return {}

    def questions(self) -> dict[str, Action]:
        return {}

    def state(self) -> Data:
        """Its part of what the page draws. While the tables have errors, it is of the data as it last was without."""
        return {}


def require_current(workspace: Workspace, ask: Request) -> None:
    if ask.revision != workspace.revision:
        raise Refused("The work was changed in another tab, and is now shown here. Your change was not made.")
