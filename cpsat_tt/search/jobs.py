"""One call of CP-SAT: build the model of a scope, solve it, and read what was found and proved."""

import math
import threading
import time
from collections.abc import Callable, Mapping, Sequence
from typing import Literal

from attrs import evolve, frozen
from ortools.sat.python import cp_model

from cpsat_tt.encoding.build import Encoding
from cpsat_tt.encoding.logic import Abandoned
from cpsat_tt.encoding.model import Form, Scope
from cpsat_tt.problem.domains import Domains
from cpsat_tt.problem.objectives import Term
from cpsat_tt.problem.plan import Plan
from cpsat_tt.search.rooming import give_rooms, roomless

Weights = Mapping[Term, int]
Style = Literal["lp", "core", "sat", "stock"]

_STYLES: dict[Style, str] = {
    "lp": "linearization_level: 2 add_lp_constraints_lazily: false",
    "core": "linearization_level: 0 optimize_with_core: true core_minimization_level: 1 cover_optimization: false",
    "sat": "linearization_level: 0",
}
_LIGHT = "symmetry_level: 0 cp_model_probing_level: 0 max_presolve_iterations: 1"
_QUICK = "cp_model_presolve: false use_sat_inprocessing: false"
_SUBSOLVERS = ("max_lp", "core", "quick_restart_no_lp", "lb_tree_search", "pseudo_costs", "no_lp")

# A deterministic run counts CP-SAT's own measure of work and the steps of building, both as seconds.
_SECONDS_PER_WORK = 1.2
_SECONDS_PER_STEP = 2e-5
_SECONDS_PER_JOB = 2e-3


@frozen
class Job:
    """Minimise `objective` over a scope, in `effort` seconds."""

    scope: Scope
    objective: Weights
    effort: float
    ceiling: int | None = None
    """Only timetables whose objective is at most this are wanted."""
    limits: Sequence[tuple[Weights, int]] = ()
    """Other sums, each with its greatest permitted value."""
    floors: Sequence[tuple[Weights, int]] = ()
    """Sums that are known to be at least so much."""
    hint: Plan | None = None
    form: Form = Form.PLACEMENTS
    style: Style | None = None
    """By default, what suits the terms."""
    brief: bool = False
    """One of many small jobs, which cannot spare the time to presolve or to report on the way."""
    threads: int = 1
    seed: int = 0


@frozen
class Outcome:
    """`bound` holds within the job's scope. If `closed`, it is the scope's optimum or above the ceiling."""

    plan: Plan | None = None
    bound: int = 0
    closed: bool = False
    spent: float = 0.0
    final: bool = True


class Attempt:
    """Runs a job in the calling thread. Any other thread may stop it."""

    def __init__(self, domains: Domains, deterministic: bool, report: Callable[[Outcome], None]) -> None:
        self._domains = domains
        self._deterministic = deterministic
        self._report = report
        self._stopped = threading.Event()
        self._solver = cp_model.CpSolver()
        self._work = 0.0

    def stop(self) -> None:
        """CP-SAT misses a stop that comes as it starts, so call this until the attempt has ended."""
        self._stopped.set()
        self._solver.stop_search()

    def run(self, job: Job) -> Outcome:
        started = time.monotonic()
        outcome = self._solve(job)
        if outcome.plan is not None:
            outcome = evolve(outcome, plan=self._with_rooms(outcome.plan, job))
        return evolve(outcome, spent=self._work if self._deterministic else time.monotonic() - started)

    def _solve(self, job: Job) -> Outcome:
        try:
            model = _build(self._domains, job, self._stopped.is_set)
        except Abandoned:
            return Outcome()
        solver = self._solver = cp_model.CpSolver()
        self._configure(solver, job, job.style or ("lp" if model.needs_lp else "core"))
        listener = None
        if not (job.brief or self._deterministic):
            listener = _Listener(lambda values: self._report(Outcome(self._greedy(model.read(values)), final=False)))
            solver.best_bound_callback = lambda bound: self._report(Outcome(bound=_capped(bound, job), final=False))
        if self._stopped.is_set():
            return Outcome()
        status = solver.solve(model.cp, listener)
        self._work += _SECONDS_PER_JOB + model.size * _SECONDS_PER_STEP + solver.deterministic_time * _SECONDS_PER_WORK
        if status == cp_model.MODEL_INVALID:
            raise RuntimeError(f"CP-SAT refused a model: {solver.solution_info()}")
        if status == cp_model.INFEASIBLE:
            return Outcome(bound=0 if job.ceiling is None else job.ceiling + 1, closed=True)
        bound = _capped(solver.best_objective_bound, job)
        if status == cp_model.UNKNOWN:
            return Outcome(bound=bound)
        return Outcome(model.read(list(solver.response_proto.solution)), bound, status == cp_model.OPTIMAL)

    def _configure(self, solver: cp_model.CpSolver, job: Job, style: Style) -> None:
        parameters = solver.parameters
        parameters.interleave_search = self._deterministic and job.threads > 1
        if style != "stock" and job.threads > 1:
            parameters.subsolvers.extend(sorted(_SUBSOLVERS, key=lambda name: name != ("core" if style == "core" else "max_lp")))
        elif style != "stock":
            parameters.merge_text_format(f"{_STYLES[style]} {_LIGHT} {_QUICK * job.brief}")
        parameters.num_workers = job.threads
        parameters.random_seed = job.seed
        parameters.catch_sigint_signal = False
        if self._deterministic:
            parameters.max_deterministic_time = max(0.0, job.effort) * job.threads / _SECONDS_PER_WORK
        else:
            parameters.max_time_in_seconds = max(0.0, job.effort)

    def _greedy(self, plan: Plan) -> Plan:
        return give_rooms(self._domains, plan, times) if (times := roomless(plan)) else plan

    def _with_rooms(self, plan: Plan, job: Job) -> Plan:
        """Counts do not promise rooms, so some lessons may stay without."""
        plan = self._greedy(plan)
        week = self._domains.problem.week
        for day in (day for day in week.days if day & roomless(plan)):
            lessons = {c: mask & day for c, mask in enumerate(plan.masks) if mask & day}
            held = plan.replacing({c: [x for x in plan.lessons[c] if not x.mask & day] for c in lessons})
            scope = Scope(held, lessons, day, partial=True)
            missing = {Term("unplaced", tuple(lessons)): 1}
            ceiling = sum(self._domains.problem.courses[c].weekly_hours - plan.masks[c].bit_count() for c in lessons)
            rooms = Job(scope, missing, job.effort, ceiling, hint=plan, style="sat", brief=True, seed=job.seed)
            if (found := self._solve(rooms).plan) is None:
                break
            plan = found
        return plan


def _build(domains: Domains, job: Job, abandoned: Callable[[], bool]) -> Encoding:
    model = Encoding(domains, job.scope, job.form, abandoned)
    model.cp.minimize(model.cost(job.objective))
    if job.ceiling is not None:
        objective = model.cp.proto.objective
        objective.domain.extend([-(2**60), job.ceiling - round(objective.offset)])
    for weights, most in job.limits:
        model.cp.add(model.cost(weights) <= most)
    for weights, least in job.floors:
        model.cp.add(model.cost(weights) >= least)
    if job.hint is not None:
        model.hint(job.hint)
    return model


def _capped(bound: float, job: Job) -> int:
    """CP-SAT's bound speaks only of timetables under the ceiling."""
    return max(0, math.ceil(min(bound, math.inf if job.ceiling is None else job.ceiling + 1) - 1e-6))


class _Listener(cp_model.CpSolverSolutionCallback):
    def __init__(self, heard: Callable[[Sequence[int]], None]) -> None:
        super().__init__()
        self._heard = heard

    def on_solution_callback(self) -> None:
        self._heard(list(self.response_proto.solution))
