"""One call of CP-SAT: build the model of a scope, solve it, and read what was found and proved."""

import math
import threading
import time
from collections.abc import Callable, Sequence
from itertools import product

from attrs import evolve
from ortools.sat.python import cp_model

from cpsat_tt.encoding.build import Encoding
from cpsat_tt.encoding.linear import LinearRelaxation
from cpsat_tt.encoding.logic import Abandoned
from cpsat_tt.encoding.scope import Scope
from cpsat_tt.problem.domains import Domains
from cpsat_tt.problem.plan import Plan
from cpsat_tt.rules.bits import bits
from cpsat_tt.search.bounds import proved, whole
from cpsat_tt.search.clock import Clock
from cpsat_tt.search.jobs import Job, Outcome
from cpsat_tt.search.rooming import give_rooms, roomless
from cpsat_tt.search.styles import configure

# A deterministic run counts CP-SAT's own measure of work and the steps of building, both as seconds.
_SECONDS_PER_WORK = 1.2
_SECONDS_PER_STEP = 2e-5
_SECONDS_PER_JOB = 2e-3
_SECONDS_PER_ENTRY = 4e-9  # of a linear program, in each iteration


class Attempt:
    """Runs a job in the calling thread. Any other thread may stop it.

    A model is given up if it grows too large for the memory, or for the work that is `left`.
    """

    def __init__(self, domains: Domains, clock: Clock, left: float, report: Callable[[Outcome], None]) -> None:
        self._domains = domains
        self._deterministic = clock.deterministic
        self._parameters = clock.parameters
        self._left = left if clock.deterministic else math.inf
        self._report = report
        self._stopped = threading.Event()
        self._halt: Callable[[], None] = lambda: None
        self._work = 0.0

    def stop(self) -> None:
        """CP-SAT misses a stop that comes as it starts, so call this until the attempt has ended."""
        self._stopped.set()
        self._halt()

    def run(self, job: Job) -> Outcome:
        started = time.monotonic()
        outcome = self._solve(job)
        if outcome.plan is not None:
            outcome = evolve(outcome, plan=self._with_rooms(outcome.plan, job))
        return evolve(outcome, spent=self._work if self._deterministic else time.monotonic() - started)

    def _limits(self, job: Job) -> tuple[int, float]:
        """The most steps and seconds of building. Among patterns or students a few courses can make a vast model."""
        problem, parameters = self._domains.problem, self._parameters
        if not (problem.timings or problem.instance.students) or not job.objective or job.style == "stock":
            return parameters.largest_model, self._left
        return parameters.largest_model_of_events, min(self._left, parameters.least_building + job.effort)

    def _solve(self, job: Job) -> Outcome:
        largest, seconds = self._limits(job)
        most = min(largest, seconds / _SECONDS_PER_STEP)
        try:
            model = _build(self._domains, job, lambda steps: steps > most or self._stopped.is_set())
        except Abandoned:
            self._work += _SECONDS_PER_JOB + most * _SECONDS_PER_STEP
            return Outcome(too_large=most == largest and not self._stopped.is_set())
        if job.style == "dual":
            return self._relaxed(model, job)
        solver = cp_model.CpSolver()
        self._halt = solver.stop_search
        self._configure(solver, job)
        listener = None
        if not (job.brief or self._deterministic):
            listener = _Listener(
                lambda values: self._report(Outcome(give_rooms(self._domains, model.read(values)), final=False))
            )
            solver.best_bound_callback = lambda bound: self._report(
                Outcome(bound=_capped(whole(bound, model.cp), job), final=False)
            )
        if self._stopped.is_set():
            return Outcome()
        status = solver.solve(model.cp, listener)
        self._work += _SECONDS_PER_JOB + model.size * _SECONDS_PER_STEP + solver.deterministic_time * _SECONDS_PER_WORK
        if status == cp_model.MODEL_INVALID:
            raise RuntimeError(f"CP-SAT refused a model: {solver.solution_info()}")
        if status == cp_model.INFEASIBLE:
            return Outcome(bound=0 if job.ceiling is None else job.ceiling + 1, closed=True)
        bound = _capped(proved(solver, model.cp), job)
        if status == cp_model.UNKNOWN:
            return Outcome(bound=bound)
        return Outcome(model.read(list(solver.response_proto.solution)), bound, status == cp_model.OPTIMAL)

    def _relaxed(self, model: Encoding, job: Job) -> Outcome:
        relaxation = LinearRelaxation(model.cp)
        each = _SECONDS_PER_ENTRY * (1 + sum(len(row.variables) for row in relaxation.rows))
        iterations, self._halt = min(self._parameters.iterations, int(job.effort / each)), relaxation.stop
        self._work += _SECONDS_PER_JOB + model.size * _SECONDS_PER_STEP + iterations * each
        return Outcome(bound=0 if self._stopped.is_set() else relaxation.bound(relaxation.multipliers(iterations)))

    def _configure(self, solver: cp_model.CpSolver, job: Job) -> None:
        # Presolve pays where there is a linear relaxation to tighten, or a long proof ahead.
        presolve = job.style == "lp" or (bool(job.objective) and not (job.brief and job.style == "core"))
        configure(solver, job.style, job.threads, brief=job.brief, presolve=presolve)
        parameters = solver.parameters
        parameters.random_seed = job.seed
        parameters.interleave_search = self._deterministic and job.threads > 1
        if self._deterministic:
            parameters.max_deterministic_time = max(0.0, job.effort) * job.threads / _SECONDS_PER_WORK
        else:
            parameters.max_time_in_seconds = max(0.0, job.effort)

    def _with_rooms(self, plan: Plan, job: Job) -> Plan:
        """Counts do not promise rooms, so some lessons may stay without."""
        problem = self._domains.problem
        plan = give_rooms(self._domains, plan)
        if job.scope.partial:
            return plan
        short = roomless(plan)
        for day, component in product((day for day in problem.week.days if day & short), problem.components):
            if all(lesson.rooms for lesson in plan.of(bits(component)) if lesson.mask & day):
                continue
            taught = (course for course in bits(component) if plan.masks[course] & day)
            free = {course: plan.masks[course] & (-1 if course in problem.timings else day) for course in taught}
            held = plan.replacing({c: [x for x in plan.lessons[c] if not x.mask & free[c]] for c in free})
            scope = Scope(held, free, problem.week.all if problem.rooms_interact else day, left_out=job.scope.left_out)
            rooms = Job(scope, {}, min(job.effort, self._parameters.rooming_seconds), "sat", hint=plan, brief=True)
            if (found := self._solve(rooms).plan) is None:
                break
            plan = found
        return plan


def _build(domains: Domains, job: Job, abandoned: Callable[[int], bool]) -> Encoding:
    model = Encoding(domains, job.scope, job.form, abandoned)
    model.cp.minimize(model.cost(job.objective))
    if job.ceiling is not None:
        objective = model.cp.proto.objective
        objective.domain.extend([-(2**60), job.ceiling - round(objective.offset)])
    for weights, most in job.caps:
        model.cp.add(model.cost(weights) <= most)
    for weights, least in job.floors:
        model.cp.add(model.cost(weights) >= least)
    if job.hint is not None:
        model.hint(job.hint)
    elif job.style != "dual":
        model.break_symmetry()
    return model


def _capped(bound: int, job: Job) -> int:
    """CP-SAT's bound speaks only of timetables under the ceiling."""
    return bound if job.ceiling is None else min(bound, job.ceiling + 1)


class _Listener(cp_model.CpSolverSolutionCallback):
    def __init__(self, heard: Callable[[Sequence[int]], None]) -> None:
        super().__init__()
        self._heard = heard

    def on_solution_callback(self) -> None:
        self._heard(list(self.response_proto.solution))
