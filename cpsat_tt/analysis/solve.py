"""The library's `solve` and `explain`.

The search is imported only once it is needed, since importing OR-Tools takes most of a second.
"""

import threading
from collections.abc import Callable, Mapping, Sequence
from datetime import date
from functools import partial
from typing import Literal

from attrs import evolve

from cpsat_tt.analysis.dates.midterm import Repair
from cpsat_tt.analysis.journal import Journal
from cpsat_tt.analysis.rescue import rescuing
from cpsat_tt.checker.counting import causes
from cpsat_tt.data.instance import Instance
from cpsat_tt.data.outcomes import Conflict, Progress, Result, Run
from cpsat_tt.data.timetable import Timetable
from cpsat_tt.problem.domains import Domains
from cpsat_tt.problem.intake import fingerprint
from cpsat_tt.problem.objectives import stacks_electives
from cpsat_tt.problem.plan import Plan
from cpsat_tt.problem.problem import Problem
from cpsat_tt.problem.request import Aims, aims, checked_date, problem_of, warn_of_stacking
from cpsat_tt.problem.size import require_solvable
from cpsat_tt.search.clock import Clock
from cpsat_tt.search.salvage import salvage
from cpsat_tt.search.seating import first_sectioning
from cpsat_tt.search.settings import DEFAULT_TIME_LIMIT, settings
from cpsat_tt.validation.errors import invalid


def solve(
    instance: Instance,
    *,
    objectives: Sequence[str] | None = None,
    tolerance: Mapping[str, float | str] | None = None,
    weights: Mapping[str, float] | None = None,
    normalise: bool = False,
    formulation: str | None = None,
    previous: Timetable | None = None,
    as_of: date | None = None,
    time_limit: float = DEFAULT_TIME_LIMIT,
    workers: int | None = None,
    seed: int = 0,
    deterministic: bool = False,
    encoding: Literal["tight", "plain"] = "tight",
    local_search: bool = True,
    progress: Callable[[Progress], object] | None = None,
    stop: threading.Event | None = None,
) -> Result:
    """Find the best timetable that `time_limit` seconds allow, with a proved bound, or say why none exists.

    It ends by giving the meetings that absences hit another room or time, or cancelling them.

    Args:
        objectives: minimised one after another. By default the instance's own, or flow, conflicts, smoothing.
            After conflicts then come elective_overlaps if there is no traffic, and preferences if there are wishes.
        tolerance: how far later stages may raise an objective: an amount such as 3, or a share such as "1%".
        weights: minimise this weighted sum instead of an order.
        normalise: weigh each objective's range from 0 to 1, which a payoff table finds first, not its raw value.
        formulation: "UD1" to "UD5", the weights and soft rules of the public benchmarks.
        previous: start from this timetable, valid or not. Unless objectives are named, change it least.
        as_of: change no meeting of `previous` before this date.
        workers: threads. By default one for each core.
        deterministic: count work instead of seconds, so that the run repeats exactly.
        encoding: "plain" solves the bare interval model, as a reference for tests and benchmarks.
        local_search: false leaves the whole search to CP-SAT.
        progress: called in the calling thread, after each improvement and a few times a second.
        stop: set it, from any thread, to end the search with the best timetable so far.

    Raises:
        InvalidInput: with every fault in the instance or the arguments.
    """
    chosen = settings(
        time_limit=time_limit,
        workers=workers,
        seed=seed,
        deterministic=deterministic,
        encoding=encoding,
        local_search=local_search,
    )
    clock = Clock(chosen, stop)
    problem = problem_of(instance, formulation, previous, checked_date("as_of", as_of))
    require_solvable(problem.instance)
    wanted = aims(problem, objectives, weights, tolerance)
    if normalise and not wanted.weights:
        raise invalid("normalise", "applies to weights, and none are given")
    if problem.as_of is None:
        result = _best(Journal(problem, clock, progress), wanted, normalise=normalise)
        return warn_of_stacking(problem, result) if stacks_electives(problem, wanted.names) else result

    def search(period: Problem, its_aims: Aims, share: float) -> Result:
        own = Clock(evolve(chosen, time_limit=share * clock.left), stop)
        result = _best(Journal(period, own, progress), its_aims, normalise=normalise)
        clock.charge(own.now * own.workers)
        return result

    def account(proved: bool) -> Run:
        return clock.run(fingerprint(problem.instance), proved=proved)

    return Repair(problem, problem.as_of, wanted).run(search, account)


def _best(journal: Journal, wanted: Aims, *, normalise: bool) -> Result:
    domains, clock = Domains(journal.problem), journal.clock
    plan = _first_timetable(domains, journal)
    if isinstance(plan, Result):
        return plan

    from cpsat_tt.analysis.normalising import normalised
    from cpsat_tt.search.stages import Search

    with rescuing(partial(journal.rescued, wanted, plan)), Search(domains, clock, journal.tick) as search:
        if normalise:
            journal.doing = "Finding each objective's range"
            wanted, plan = normalised(search, wanted, plan)
        journal.stages = len(wanted.stages)
        return journal.result(wanted, *search.in_order(wanted.stages, plan, changed=journal.note))


def explain(
    instance: Instance,
    *,
    formulation: str | None = None,
    time_limit: float = DEFAULT_TIME_LIMIT,
    workers: int | None = None,
    seed: int = 0,
    progress: Callable[[Progress], object] | None = None,
    stop: threading.Event | None = None,
) -> Result:
    """Say why no timetable exists, and what would allow one; or give the first that is found.

    The arguments are those of `solve`, which explains in the same way.
    """
    clock = Clock(settings(time_limit=time_limit, workers=workers, seed=seed), stop)
    problem = problem_of(instance, formulation)
    require_solvable(problem.instance)
    journal = Journal(problem, clock, progress)
    plan = _first_timetable(Domains(problem), journal)
    return plan if isinstance(plan, Result) else journal.result(Aims([], []), plan, [])


def _first_timetable(domains: Domains, journal: Journal) -> Plan | Result:
    """Any valid timetable, or else the result that ends the run."""
    from cpsat_tt.analysis.explanation.explainer import Explainer
    from cpsat_tt.search.stages import Search

    if isinstance(sectioning := first_sectioning(domains, journal.clock), list):
        conflict = Conflict(len(sectioning) == 1, sectioning, [requirement.message for requirement in sectioning])
        return journal.infeasible(conflict, None) if sectioning else journal.unknown()
    counted, start = causes(domains, journal.clock.overdue), salvage(domains).attended(sectioning)
    if not counted:
        with Search(domains, journal.clock, journal.tick) as search:
            stage = search.first_timetable(start, journal.clock.limit)
        if not stage.impossible:
            return journal.unknown() if stage.value else stage.best
        start = stage.best
    journal.doing = "No timetable exists. Finding out why"
    return journal.infeasible(*Explainer(domains, journal.clock, journal.tick).explain(counted, start))
