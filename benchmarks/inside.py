"""Two parts of the search on their own: building a model, and the local search's tries."""

import time
from concurrent.futures import ThreadPoolExecutor

import psutil

import cpsat_tt as tt
from benchmarks.records import Record, Trial
from cpsat_tt.problem.domains import Domains
from cpsat_tt.problem.goals import Goal
from cpsat_tt.problem.problem import Problem


def building(trial: Trial) -> Record:
    """The whole model, with rooms counted: the largest that the search builds for such an instance."""
    from cpsat_tt.encoding.build import Encoding
    from cpsat_tt.encoding.scope import Form, Scope

    instance = trial.load()
    before, started = psutil.Process().memory_info().rss, time.perf_counter()
    problem = Problem(instance)
    model = Encoding(
        Domains(problem),
        Scope(problem.empty, dict.fromkeys(range(len(problem.courses)), -1)),
        Form.PLACEMENTS,
    )
    model.cp.minimize(model.cost(Goal.of(problem, trial.objectives[0]).weights))
    return {
        "courses": len(problem.courses),
        "variables": len(model.cp.proto.variables),
        "build_seconds": time.perf_counter() - started,
        "build_memory": psutil.Process().memory_info().rss - before,  # not the peak, which a process inherits
    }


def trying(trial: Trial) -> Record:
    """Every worker anneals a board of its own, in a thread of one process, as in a search."""
    from cpsat_tt.local.blueprint import Blueprint
    from cpsat_tt.local.board import Board
    from cpsat_tt.parameters import Odds
    from cpsat_tt.search.clock import Clock
    from cpsat_tt.search.local_jobs import AnnealingJob
    from cpsat_tt.search.settings import Settings

    problem = Problem(instance := trial.load())
    blueprint, plan = (
        Blueprint(Domains(problem), [Goal.of(problem, trial.objectives[0])]),
        tt.explain(instance).timetable,
    )
    boards = [Board(blueprint, problem.plan(plan), seed, Odds()) for seed in range(trial.workers)]
    clock = Clock(Settings(trial.time_limit, trial.workers), None)
    jobs = [AnnealingJob(lambda board=board: board, trial.time_limit, clock) for board in boards]
    started = time.perf_counter()
    with ThreadPoolExecutor(trial.workers) as threads:
        list(threads.map(AnnealingJob.run, jobs))
    return {"tries_a_second": sum(board.tries for board in boards) / (time.perf_counter() - started)}


METHODS = {"build": building, "tries": trying}
