"""The library's `payoff` and `pareto`."""

import math
import threading
import warnings
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from typing import Literal, TypeVar

from attrs import evolve

from cpsat_tt.analysis.fronts import checkpoint as checkpoints
from cpsat_tt.analysis.fronts.executors import ClusterLost, cluster_at
from cpsat_tt.analysis.fronts.exploring import Exploration
from cpsat_tt.analysis.fronts.methods import Epsilon, Rows, Sweep, best_for
from cpsat_tt.analysis.fronts.probes import Finding, Probe, run_probe
from cpsat_tt.analysis.rescue import rescuing
from cpsat_tt.checker.rules import violations
from cpsat_tt.data.instance import Instance
from cpsat_tt.data.outcomes import Progress, Score
from cpsat_tt.data.timetable import Timetable
from cpsat_tt.data.tradeoffs import Closest, Front, Payoff
from cpsat_tt.formats.text import Source
from cpsat_tt.formats.writing import require_writable, write_bytes, write_or_keep
from cpsat_tt.problem.objectives import DEFAULT_PAIR
from cpsat_tt.problem.request import plan_of, problem_of, wanted
from cpsat_tt.problem.size import require_solvable
from cpsat_tt.search.clock import Clock
from cpsat_tt.search.settings import DEFAULT_TIME_LIMIT, cores, settings
from cpsat_tt.validation.errors import InvalidInput, invalid
from cpsat_tt.validation.wording import listed, unknown

Answer = TypeVar("Answer", Front, Payoff)

_METHODS = {"epsilon": Epsilon, "sweep": Sweep}
_HOLDING_SHARE = 0.25  # of the time limit


def payoff(
    instance: Instance,
    *,
    objectives: Sequence[str] | None = None,
    formulation: str | None = None,
    time_limit: float = DEFAULT_TIME_LIMIT,
    workers: int | None = None,
    seed: int = 0,
    scheduler: str | None = None,
    progress: Callable[[Progress], object] | None = None,
    stop: threading.Event | None = None,
) -> Payoff:
    """Minimise each objective first and the others after it, which gives the ideal and the nadir point.

    The arguments are those of `pareto`, with any number of objectives.
    """
    clock = Clock(settings(time_limit=time_limit, workers=workers, seed=seed), stop)
    problem = problem_of(instance, formulation)
    require_solvable(problem.instance)
    exploration = Exploration(problem, wanted(problem, objectives, None)[0], clock, Rows)
    with rescuing(lambda: _failed(_payoff(exploration))):
        _explore(exploration, scheduler, workers, progress, lambda: None)
    return _payoff(exploration)


def pareto(
    instance: Instance,
    *,
    objectives: Sequence[str] = DEFAULT_PAIR,
    method: Literal["epsilon", "sweep"] = "epsilon",
    formulation: str | None = None,
    time_limit: float = DEFAULT_TIME_LIMIT,
    workers: int | None = None,
    seed: int = 0,
    scheduler: str | None = None,
    checkpoint: Source | None = None,
    previous: Timetable | None = None,
    hold: Sequence[str] = (),
    progress: Callable[[Progress], object] | None = None,
    stop: threading.Event | None = None,
) -> Front:
    """Find the timetables in which no objective can be improved without worsening another, from coarse to fine.

    Args:
        objectives: two or three.
        method: "epsilon" limits all objectives but one, and can reach every point. "sweep" is the paper's
            weighted sums, for two objectives.
        workers: how many solves run at once. By default one for each core, here or in the cluster.
        scheduler: the address of a Dask scheduler, whose workers then do the solving. If it is lost on the way,
            there is a warning, and threads here finish the work.
        checkpoint: a file in which each point is saved as it comes, and from which a later call resumes.
        previous: a timetable to start from. If it is valid, the front has it, or a point that is no worse.
        hold: other objectives, in which no point may be worse than `previous`. If that is not valid, they are first
            minimised in this order, in a quarter of the time. The front and its proofs are of such timetables only.

    The other arguments are those of `solve`.
    """
    clock = Clock(settings(time_limit=time_limit, workers=workers, seed=seed), stop)
    problem = problem_of(instance, formulation)
    require_solvable(problem.instance)
    names = wanted(problem, objectives, None)[0]
    if method not in _METHODS:
        raise invalid("method", unknown("method", str(method), _METHODS))
    if not 2 <= len(names) <= (2 if method == "sweep" else 3):
        raise invalid("objectives", f"a front takes two or three objectives, and a sweep two; found {len(names)}")
    hold = wanted(problem, hold, None)[0] if hold else ()
    if both := [name for name in hold if name in names]:
        raise invalid("hold", f"{listed(both)} cannot be both traded and held")
    exploration = Exploration(problem, names, clock, _METHODS[method], hold)
    given = [] if previous is None else [plan_of(problem, previous)]
    valid = [plan for plan in given if not any(violations(problem, plan))]
    exploration.held = exploration.held_by(valid[0]) if valid else {}
    if checkpoint is not None:
        require_writable(checkpoint)
        checkpoints.resume(checkpoint, exploration)
    exploration.absorb(Finding(valid))
    if hold and not exploration.held and not exploration.complete:
        exploration.absorb(_best_in(hold, exploration, progress, stop))

    def save_on_the_way() -> None:
        if checkpoint is not None:
            try:
                write_bytes(checkpoint, checkpoints.dump(exploration, _front(exploration)))
            except InvalidInput as error:
                warnings.warn(f"{error}. The search goes on, and tries again with each point", stacklevel=1)

    with rescuing(lambda: _failed(_front(exploration))):
        if exploration.held or not hold:
            _explore(exploration, scheduler, workers, progress, save_on_the_way)
    front = _front(exploration)
    if checkpoint is not None:
        with rescuing(lambda: front):
            write_or_keep(checkpoint, checkpoints.dump(exploration, front))
    return front


def _best_in(
    order: Sequence[str],
    exploration: Exploration,
    progress: Callable[[Progress], object] | None,
    stop: threading.Event | None,
) -> Finding:
    """A timetable whose values can be held, or the proof that there is none at all."""
    clock = exploration.clock
    probe, limits = Probe(order, _HOLDING_SHARE * clock.limit), evolve(clock.settings, time_limit=max(0, clock.left))
    if progress:
        progress(Progress(clock.now, clock.left, "Finding the values to hold"))
    finding = run_probe(exploration.problem.instance, probe, {}, limits, stop)
    return Finding(finding.plans) if finding.plans else finding


def _explore(
    exploration: Exploration,
    scheduler: str | None,
    workers: int | None,
    progress: Callable[[Progress], object] | None,
    found: Callable[[], object],
) -> None:
    clock = exploration.clock
    if scheduler is not None:
        try:
            with cluster_at(scheduler) as cluster:
                clock.workers = min(workers or cluster.threads, cluster.threads)
                return exploration.run(cluster, progress, found)
        except ClusterLost as lost:
            warnings.warn(f"the cluster at {scheduler} is lost, since {lost}; this computer goes on", stacklevel=3)
            clock.workers = min(clock.settings.workers, cores())
    with ThreadPoolExecutor(clock.workers, "cpsat-tt-probe") as threads:
        return exploration.run(threads, progress, found)


def _front(exploration: Exploration) -> Front:
    vectors = sorted(exploration.frontier.points)
    scale = exploration.scale(vectors)
    points = [exploration.point(vector, scale) for vector in vectors]
    distances = [
        Closest(index, round(math.hypot(*point.normalised.values()), 6), point.objectives)
        for index, point in enumerate(points)
    ]
    closest = min(distances, key=lambda closest: closest.distance, default=None)
    status, run = exploration.outcome(proved=exploration.complete)
    held = {goal.name: goal.shown(exploration.held[goal.name]) for goal in exploration.hold if exploration.held}
    names, complete = exploration.method.names, exploration.complete
    return Front(status, names, complete, scale.ideal, scale.nadir, closest, points, run, held=held or None)


def _payoff(exploration: Exploration) -> Payoff:
    frontier = exploration.frontier
    vectors = [best_for(frontier, axis) for axis in frontier.axes if frontier.points]
    scale, rows = exploration.scale(vectors), {}
    for axis, (goal, vector) in enumerate(zip(exploration.goals, vectors, strict=False)):
        point, own = exploration.point(vector, scale), Score(goal.shown(vector[axis]), goal.shown(frontier.least(axis)))
        rows[goal.name] = evolve(point, objectives={**point.objectives, goal.name: own})
    proved = all(frontier.is_first(vector, axis) for axis, vector in enumerate(vectors))
    status, run = exploration.outcome(proved=proved if rows else exploration.complete)
    return Payoff(status, scale.ideal, scale.nadir, rows, run)


def _failed(answer: Answer) -> Answer:
    return evolve(answer, run=evolve(answer.run, stopped="error"))
