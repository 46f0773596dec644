from collections.abc import Callable, Sequence
from functools import cached_property, partial
from random import Random

from cpsat_tt.local.blueprint import Blueprint
from cpsat_tt.local.board import Board
from cpsat_tt.local.library import kernels
from cpsat_tt.parameters import Odds
from cpsat_tt.problem.domains import Domains
from cpsat_tt.problem.goals import Goal
from cpsat_tt.problem.plan import Plan
from cpsat_tt.rules.shapes import Weighable
from cpsat_tt.search.clock import Clock


class Boards:
    """The first of `goals` is minimised, and the others are at most their `limits`. With none, boards are to repair."""

    def __init__(
        self,
        domains: Domains,
        clock: Clock,
        rng: Random,
        goals: Sequence[Goal] = (),
        limits: Sequence[int] = (),
        insisted: Sequence[Weighable] = (),
    ) -> None:
        self._domains = domains
        self._rng = rng
        self._goals = goals
        self._limits = limits
        self._insisted = insisted
        self.ready = clock.settings.local_search and clock.settings.encoding == "tight" and bool(kernels())

    @cached_property
    def tables(self) -> Blueprint:
        return Blueprint(self._domains, self._goals, self._insisted)

    def of(self, plan: Plan) -> Callable[[], Board]:
        """For the worker to call."""
        return partial(Board, self.tables, plan, self._rng.getrandbits(30), Odds(), self._limits)
