"""Follows a run: keeps its history, tells the caller how it goes, and writes its result."""

import time
import warnings
from collections import deque
from collections.abc import Callable, Sequence

from attrs import evolve

from cpsat_tt.analysis.dates.inheriting import warn_of_lost_dates, with_exceptions
from cpsat_tt.analysis.dates.rearranging import rearranged
from cpsat_tt.checker.changes import changes
from cpsat_tt.checker.dates import require_valid_dates
from cpsat_tt.checker.report import report
from cpsat_tt.checker.rules import require_valid, violations
from cpsat_tt.data.outcomes import TOTAL, Conflict, Progress, Result, Run, Score, Step, WayOut
from cpsat_tt.data.timetable import MeetingException, Timetable
from cpsat_tt.problem.intake import fingerprint
from cpsat_tt.problem.plan import Plan
from cpsat_tt.problem.problem import Problem
from cpsat_tt.problem.request import Aims
from cpsat_tt.problem.terms import total
from cpsat_tt.search.clock import Clock
from cpsat_tt.search.stage import Stage

_PROGRESS_EVERY = 0.2
_KEPT = 20  # of the latest timetables, in case the fault is that the last are not valid


class Journal:
    """`doing` says, in the words of a progress line, what happens while no objective is minimised."""

    def __init__(self, problem: Problem, clock: Clock, progress: Callable[[Progress], object] | None) -> None:
        self.problem = problem
        self.clock = clock
        self.doing = "Looking for a first timetable"
        self.stages = 0
        self._fingerprint: str | None = None
        self._history: list[Step] = []
        self._progress = progress
        self._current: Stage | None = None
        self._told = -_PROGRESS_EVERY
        self._shown_next = 0.0
        self._values: dict[Stage, int] = {}
        self._latest: deque[Plan] = deque(maxlen=_KEPT)

    def note(self, stage: Stage) -> None:
        """A stage has begun, or its value or bound has improved."""
        goal, begun = stage.goal, stage is not self._current
        self._current = stage
        if self._values.get(stage) != stage.value:  # a better bound may come for a timetable that is outdated
            self._values[stage] = stage.value
            self._latest.append(stage.best)
        self._history.append(
            Step(round(self.clock.now, 3), goal.name, goal.shown(stage.value), goal.shown(stage.bound))
        )
        self.tick(now=begun)

    def tick(self, *, now: bool = False) -> None:
        if self._current is not None and not now:  # it can take a second, which the workers now use
            self._fingerprint = self._fingerprint or fingerprint(self.problem.instance)
        if self._progress is None or not (now or time.monotonic() >= self._told + _PROGRESS_EVERY):
            return
        self._told, stage = time.monotonic(), self._current
        progress = Progress(self.clock.now, self.clock.left, self.doing)
        if stage is not None:
            progress = evolve(
                progress,
                doing=f"Stage {len(stage.caps) + 1} of {self.stages}",
                objective=stage.goal.name,
                score=Score(stage.goal.shown(stage.value), stage.goal.shown(stage.bound)),
                timetable=self._shown(stage.best),
            )
        self._progress(progress)

    def _shown(self, plan: Plan) -> Timetable | None:
        """A period of a term is no timetable by itself. Rearranging meetings gets a tenth of the time at most."""
        if self.problem.as_of or (began := time.monotonic()) < self._shown_next:
            return None
        timetable, _ = self._dated(plan)
        self._shown_next = began + 10 * (time.monotonic() - began) if timetable.exceptions else began
        return timetable

    def _dated(self, plan: Plan) -> tuple[Timetable, list[MeetingException]]:
        """With the exceptions that it takes over and those that it needs; and the latter."""
        timetable = self.problem.timetable(plan)
        if self.problem.as_of:
            return timetable, []
        return rearranged(self.problem, with_exceptions(self.problem, timetable, self.problem.published))

    def unknown(self) -> Result:
        return Result("unknown", {}, None, [], self._run(proved=False), left_out=self.problem.instance.left_out)

    def infeasible(self, conflict: Conflict, way_out: WayOut | None) -> Result:
        run = self._run(proved=True)
        return evolve(self.unknown(), status="infeasible", run=run, conflict=conflict, way_out=way_out)

    def result(self, aims: Aims, plan: Plan, stages: Sequence[Stage]) -> Result:
        """Every value in it is the checker's. With no stages, the question was only whether a timetable exists."""
        require_valid(self.problem, plan)
        scores, proved = dict(report(self.problem, plan, aims.names, None).objectives), True
        for stage in stages:
            value, bound = total(self.problem, plan, stage.goal.weights), stage.bound
            if value < bound:  # CP-SAT has been known to prove what is not so
                warnings.warn(f"a timetable refutes the bound on {stage.goal.name}, which is dropped", stacklevel=3)
                bound = 0
            proved &= min(value, stage.value) == bound
            scores[stage.goal.name] = Score(stage.goal.shown(value), stage.goal.shown(bound))
        self.tick(now=True)
        weighted, (timetable, made) = scores.pop(TOTAL, None), self._dated(plan)
        if not self.problem.as_of:
            warn_of_lost_dates(self.problem, timetable)
        if timetable.exceptions:
            require_valid_dates(self.problem, timetable)
        return Result(
            "optimal" if proved and stages else "feasible",
            scores,
            timetable,
            self._history,
            self._run(proved=proved),
            total=weighted,
            weights=aims.weights,
            origin=aims.origin,
            changes=changes(self.problem, timetable),
            left_out=self.problem.instance.left_out,
            rearranged=made,
        )

    def rescued(self, aims: Aims, first: Plan) -> Result | None:
        """The best valid timetable of a search of the whole term that failed. Its bounds are not trusted."""
        if self.problem.as_of:
            return None
        plan = next(plan for plan in (*reversed(self._latest), first) if not any(violations(self.problem, plan)))
        scores, timetable = report(self.problem, plan, aims.names, None).objectives, self._dated(plan)[0]
        run = evolve(self._run(proved=False), stopped="error")
        changed, left_out = changes(self.problem, timetable), self.problem.instance.left_out
        return Result("feasible", scores, timetable, [], run, changes=changed, left_out=left_out)

    def _run(self, *, proved: bool) -> Run:
        return self.clock.run(self._fingerprint or fingerprint(self.problem.instance), proved=proved)
