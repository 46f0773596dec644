"""Runs a method's probes side by side, and keeps what they find."""

import math
import threading
from collections.abc import Callable, Collection, Sequence
from concurrent.futures import FIRST_COMPLETED, Executor, Future, wait
from contextlib import suppress
from itertools import product

from attrs import evolve

from cpsat_tt.analysis.dates.rearranging import rearranged
from cpsat_tt.analysis.fronts.executors import Cluster, ClusterLost
from cpsat_tt.analysis.fronts.frontier import Frontier, Vector, below
from cpsat_tt.analysis.fronts.methods import Rows
from cpsat_tt.analysis.fronts.probes import Finding, Probe, run_probe
from cpsat_tt.analysis.rescue import best_so_far
from cpsat_tt.checker.counting import causes
from cpsat_tt.checker.dates import require_valid_dates
from cpsat_tt.checker.rules import require_valid
from cpsat_tt.data.outcomes import Progress, Run, Score, Status
from cpsat_tt.data.timetable import Timetable
from cpsat_tt.data.tradeoffs import Point
from cpsat_tt.problem.domains import Domains
from cpsat_tt.problem.goals import Goal
from cpsat_tt.problem.intake import fingerprint
from cpsat_tt.problem.plan import Plan
from cpsat_tt.problem.problem import Problem
from cpsat_tt.problem.request import warn_of_wishes
from cpsat_tt.problem.scale import Scale
from cpsat_tt.problem.terms import total
from cpsat_tt.rules.bits import bits
from cpsat_tt.search.clock import Clock
from cpsat_tt.search.stage import Floors
from cpsat_tt.validation.wording import plural

_TICK = 0.2
_RETURN_SECONDS = 1.0  # for a finding to come back from another machine
_LEAST_PROBE_SECONDS = 0.1
_MOST_LOSSES = 5
_CROWDED = 40  # points, beyond which a mixed timetable is kept only in the place of another


class Exploration:
    """A frontier for some objectives of a problem, with a method to extend it.

    Only timetables that are within `held` count, for the points and for the proofs alike.
    """

    def __init__(
        self, problem: Problem, names: Sequence[str], clock: Clock, method: type[Rows], hold: Sequence[str] = ()
    ) -> None:
        self.problem = problem
        self.clock = clock
        self.goals = [Goal.of(problem, name) for name in names]
        self.hold = [Goal.of(problem, name) for name in hold]
        self.held: dict[str, int] = {}
        """The most that each objective of `hold` may be. The first timetable to be absorbed sets it."""
        for goal in *self.goals, *self.hold:
            goal.require_exact(problem)
        warn_of_wishes(problem, [*names, *hold])
        self.frontier = Frontier(len(names))
        self.method = method(problem, self.goals, self.frontier, clock)
        self.fingerprint = fingerprint(problem.instance)
        self._known: dict[str, Floors] = {}
        self._parts: dict[Vector, list[Vector]] = {}
        self._timetables: dict[Vector, Timetable] = {}
        self._losses = 0
        if causes(Domains(problem), clock.overdue):
            self.absorb(Finding(ruled_out=[{}]))

    def absorb(self, finding: Finding) -> None:
        for plan in finding.plans:
            self._add(plan)
        for corner in finding.ruled_out:
            self.frontier.rule_out(tuple(corner.get(goal.name, math.inf) for goal in self.goals))
        for name, floors in finding.floors.items():
            if floors.total >= self._known.get(name, floors).total:
                self._known[name] = floors

    def _add(self, plan: Plan) -> None:
        """Semesters that share no course are independent, so each of a new timetable's is tried in every point."""
        points = self.frontier.points.copy()
        parts = self._keep(plan)
        for (index, component), (point, other) in product(enumerate(self.problem.components), points.items()):
            swap = zip(point, parts[index], self._parts[point][index], strict=True)
            if self._wants(tuple(value + new - old for value, new, old in swap)):
                self._keep(other.replacing({course: plan.lessons[course] for course in bits(component)}))

    def _wants(self, mixed: Vector) -> bool:
        points = self.frontier.points
        if any(below(point, mixed) for point in points):
            return False
        return len(points) < _CROWDED or any(below(mixed, point) for point in points)

    def _keep(self, plan: Plan) -> list[Vector]:
        """Whatever machine found a timetable, it is checked and scored here. Gives its values in each component."""
        require_valid(self.problem, plan)
        parts = [
            tuple(total(self.problem, plan, goal.touching(bits(component))) for goal in self.goals)
            for component in self.problem.components
        ]
        point = tuple(sum(part[axis] for part in parts) for axis in self.frontier.axes)
        values = self.held_by(plan)
        self.held = self.held or values
        if all(value <= self.held[name] for name, value in values.items()):
            self.frontier.add(point, plan)
            self._parts.setdefault(point, parts)  # of equal points, the frontier too keeps the first
        return parts

    def held_by(self, plan: Plan) -> dict[str, int]:
        return {goal.name: total(self.problem, plan, goal.weights) for goal in self.hold}

    @property
    def complete(self) -> bool:
        return not self.frontier.open_corners()

    def run(
        self, executor: Executor, progress: Callable[[Progress], object] | None, found: Callable[[], object]
    ) -> None:
        """Only local probes can be stopped, and can use several threads. Remote ones are left to run out."""
        local = not isinstance(executor, Cluster)
        clock, stop, seed = self.clock, threading.Event() if local else None, self.clock.settings.seed
        running: dict[Future[Finding], Probe] = {}
        try:
            while not clock.past(clock.limit) and not self.complete:
                if isinstance(executor, Cluster):
                    executor.require_alive()
                left = clock.left - (0 if local else _RETURN_SECONDS)
                busy = sum(probe.threads if local else 1 for probe in running.values())
                if (
                    left > _LEAST_PROBE_SECONDS
                    and busy < clock.workers
                    and (probe := self.method.next(running.values()))
                ):
                    settings = evolve(
                        clock.settings, time_limit=left, workers=probe.threads if local else 1, seed=(seed := seed + 1)
                    )
                    sent, known = evolve(probe, held=self.held), dict(self._known)
                    running[executor.submit(run_probe, self.problem.instance, sent, known, settings, stop)] = probe
                    continue
                if not running:
                    break
                for future in wait(running, _TICK, FIRST_COMPLETED).done:
                    self._collect(future, running.pop(future), local)
                    found()
                if progress:
                    progress(Progress(clock.now, clock.left, self._doing(len(running))))
        finally:
            self._end(running, stop)
        for future in running if local else ():
            future.result()

    def _end(self, running: Collection[Future[Finding]], stop: threading.Event | None) -> None:
        """Even after a fault, what the other probes have found is kept."""
        if stop:
            stop.set()
        for future in running:
            with suppress(Exception):
                if stop or future.done():
                    self.absorb(_finding(future))

    def _collect(self, future: Future[Finding], probe: Probe, local: bool) -> None:
        """Dask itself moves the work of a worker that dies. What it gives up on is asked for again."""
        if not local and (future.cancelled() or future.exception()):
            self._losses += 1
            if self._losses > _MOST_LOSSES:
                cause = "cancelled" if future.cancelled() else repr(future.exception())
                raise ClusterLost(f"its solves keep failing ({cause})")
            return
        self._losses = 0
        self.absorb(_finding(future))
        if future.result().plans and probe.label and not self.clock.interrupted:
            self.method.done.add(probe.label)

    def _doing(self, running: int) -> str:
        proved = sum(map(self.frontier.is_proven, self.frontier.points))
        return f"{plural(len(self.frontier.points), 'point')}, {proved} proved, {plural(running, 'solve')} running"

    def values(self, vector: Vector) -> dict[str, float]:
        return {goal.name: goal.shown(units) for goal, units in zip(self.goals, vector, strict=True)}

    def scale(self, vectors: Sequence[Vector]) -> Scale:
        return Scale.spanning(self.method.names, [self.values(vector) for vector in vectors])

    def point(self, vector: Vector, scale: Scale) -> Point:
        values, timetable = self.values(vector), self._timetable(vector)
        scores = {name: Score(value) for name, value in values.items()}
        return Point(
            scores,
            scale.normalised(values),
            self.frontier.is_proven(vector),
            timetable.lessons,
            enrolments=timetable.enrolments,
            exceptions=timetable.exceptions,
        )

    def _timetable(self, vector: Vector) -> Timetable:
        """With the meetings that absences hit rearranged. It is kept, since a checkpoint asks with each new point."""
        if vector not in self._timetables:
            usual = self.problem.timetable(self.frontier.points[vector])
            timetable, made = rearranged(self.problem, usual)
            if made:
                require_valid_dates(self.problem, timetable)
            self._timetables[vector] = timetable
        return self._timetables[vector]

    def outcome(self, *, proved: bool) -> tuple[Status, Run]:
        found: Status = "optimal" if proved else "feasible"
        none: Status = "infeasible" if self.complete else "unknown"
        return found if self.frontier.points else none, self.clock.run(
            self.fingerprint, proved=proved, finished=self.clock.left > 2 * _RETURN_SECONDS
        )


def _finding(future: Future[Finding]) -> Finding:
    """What a probe found, or had found when it failed."""
    if future.exception() is None:
        return future.result()
    return found if isinstance(found := best_so_far(future.exception()), Finding) else Finding()
