"""Follows a run: keeps its history, tells the caller how it goes, and writes its result."""

import time
import warnings
from collections.abc import Callable

from cpsat_tt.checker.costs import total
from cpsat_tt.checker.report import report
from cpsat_tt.problem.facts import Problem
from cpsat_tt.problem.goals import TOTAL
from cpsat_tt.problem.outcomes import Conflict, Progress, Reason, Result, Run, Score, Step
from cpsat_tt.problem.plan import Plan
from cpsat_tt.problem.request import Aims
from cpsat_tt.search.clock import Clock
from cpsat_tt.search.stage import Stage
from cpsat_tt.versions import versions

_PROGRESS_EVERY = 0.2


class Journal:
    """`stages` are those begun so far, and `plan` is the timetable that the run would give now."""

    def __init__(
        self, problem: Problem, aims: Aims, clock: Clock, progress: Callable[[Progress], object] | None
    ) -> None:
        self.problem = problem
        self.aims = aims
        self.clock = clock
        self.stages: list[Stage] = []
        self.plan: Plan | None = None
        self._history: list[Step] = []
        self._progress = progress
        self._current: Stage | None = None
        self._told = -_PROGRESS_EVERY

    def note(self, stage: Stage) -> None:
        """A stage has begun, or its value or bound has improved."""
        goal, begun = stage.goal, stage is not self._current
        self._current = stage
        self._history.append(
            Step(round(self.clock.now, 3), goal.name, goal.shown(stage.value), goal.shown(stage.bound))
        )
        self.tick(now=begun)

    def tick(self, *, now: bool = False) -> None:
        if self._progress is None or not (now or time.monotonic() >= self._told + _PROGRESS_EVERY):
            return
        self._told, stage = time.monotonic(), self._current
        where = self.clock.now, self.clock.left
        if stage is None:
            self._progress(Progress(*where, 0, len(self.aims.stages), None, None, None))
            return
        score = Score(stage.goal.shown(stage.value), stage.goal.shown(stage.bound))
        timetable = self.problem.timetable(stage.best)
        self._progress(
            Progress(*where, len(stage.limits) + 1, len(self.aims.stages), stage.goal.name, score, timetable)
        )

    def infeasible(self, conflict: Conflict) -> Result:
        return Result("infeasible", {}, None, [], self._run(proved=True), conflict=conflict)

    def result(self) -> Result:
        """Every value in it is the checker's."""
        if self.plan is None:
            return Result("unknown", {}, None, [], self._run(proved=False))
        checked = report(self.problem, self.plan, self.aims.names, self.aims.weights)
        if not checked.valid:
            raise RuntimeError(f"internal error, the search broke a rule: {checked.violations[0].message}")
        scores, proved = dict(checked.objectives), True
        for stage in self.stages:
            value, bound = total(self.problem, self.plan, stage.goal.weights), stage.bound
            if value < bound:  # CP-SAT has been known to prove what is not so
                warnings.warn(f"a timetable refutes the bound on {stage.goal.name}, which is dropped", stacklevel=3)
                bound = 0
            proved &= min(value, stage.value) == bound
            scores[stage.goal.name] = Score(stage.goal.shown(value), stage.goal.shown(bound))
        self.tick(now=True)
        weighted = scores.pop(TOTAL, None)
        timetable = self.problem.timetable(self.plan)
        return Result(
            "optimal" if proved else "feasible", scores, timetable, self._history, self._run(proved), weighted
        )

    def _run(self, proved: bool) -> Run:
        clock = self.clock
        stopped: Reason = "proved" if proved else "interrupted" if clock.interrupted else "time_limit"
        return Run(stopped, round(clock.now, 3), clock.settings.seed, clock.workers, clock.deterministic, versions())
