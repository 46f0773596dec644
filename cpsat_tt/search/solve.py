"""The library's `solve`."""

import threading
from collections.abc import Callable, Mapping, Sequence
from typing import Literal

from cpsat_tt.checker.counting import causes
from cpsat_tt.problem.domains import Domains
from cpsat_tt.problem.facts import Problem
from cpsat_tt.problem.formulations import formulated
from cpsat_tt.problem.instance import Instance
from cpsat_tt.problem.outcomes import Conflict, Progress, Result
from cpsat_tt.problem.request import aims
from cpsat_tt.problem.validation import validated
from cpsat_tt.search.clock import Clock
from cpsat_tt.search.journal import Journal
from cpsat_tt.search.settings import DEFAULT_TIME_LIMIT, settings


def solve(
    instance: Instance,
    *,
    objectives: Sequence[str] | None = None,
    tolerance: Mapping[str, float | str] | None = None,
    weights: Mapping[str, float] | None = None,
    formulation: str | None = None,
    time_limit: float = DEFAULT_TIME_LIMIT,
    workers: int | None = None,
    seed: int = 0,
    deterministic: bool = False,
    encoding: Literal["tight", "plain"] = "tight",
    progress: Callable[[Progress], object] | None = None,
    stop: threading.Event | None = None,
) -> Result:
    """Find the best timetable that `time_limit` seconds allow, with a proved bound, or prove that none exists.

    Args:
        objectives: minimised one after another. By default the instance's own, or flow, conflicts, smoothing.
        tolerance: how far later stages may raise an objective: an amount such as 3, or a share such as "1%".
        weights: minimise this weighted sum instead of an order.
        formulation: "UD1" to "UD5", the weights and soft rules of the public benchmarks.
        workers: threads. By default one for each core.
        deterministic: count work instead of seconds, so that the run repeats exactly.
        encoding: "plain" solves the bare interval model, as a reference for tests and benchmarks.
        progress: called in the calling thread, after each improvement and a few times a second.
        stop: set it, from any thread, to end the search with the best timetable so far.

    Raises:
        InvalidInput: with every fault in the instance or the arguments.
    """
    chosen = settings(time_limit=time_limit, workers=workers, seed=seed, deterministic=deterministic, encoding=encoding)
    clock = Clock(chosen, stop)
    problem = Problem(formulated(validated(instance), formulation))
    domains = Domains(problem)
    journal = Journal(problem, aims(problem, objectives, weights, tolerance), clock, progress)
    if found := causes(domains):
        return journal.infeasible(Conflict(minimal=False, requirements=found))

    from cpsat_tt.search.stages import Search  # only now: importing OR-Tools takes most of a second

    with Search(domains, clock, journal) as search:
        plan = search.first_timetable(problem.empty)
        if plan is not None:
            search.in_order(journal.aims.stages, plan)
        elif search.impossible:
            return journal.infeasible(Conflict(minimal=False, requirements=[]))
    return journal.result()
