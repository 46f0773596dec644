"""One measured run, in a process of its own so that its memory and start-up are its own too."""

import hashlib
import json
import multiprocessing
import resource
import sys
import threading
import time
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from typing import Any

from attrs import asdict, frozen

import cpsat_tt as tt
from benchmarks.generate import faculty

Record = dict[str, Any]


@frozen
class Trial:
    """`instance` is a file, or `synthetic:DEPARTMENTS:SEED[:ROOMS]`. No objectives means the instance's own."""

    instance: str
    objectives: tuple[str, ...]
    time_limit: float
    method: str = "tight"
    seed: int = 0
    workers: int = 2

    @property
    def label(self) -> str:
        return self.instance if self.instance.startswith("synthetic:") else Path(self.instance).stem

    @property
    def file_name(self) -> str:
        digest = hashlib.sha256(json.dumps(asdict(self)).encode()).hexdigest()[:8]
        return f"{self.label.replace(':', '-')}.{self.method}.{digest}.json"

    def load(self) -> tt.Instance:
        kind, *numbers = self.instance.split(":")
        return faculty(*map(int, numbers)) if kind == "synthetic" else tt.read(self.instance)


def measure(trial: Trial) -> Record:
    """Run a trial in a new process."""
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as process:
        return process.submit(_measure_here, trial).result()


def _measure_here(trial: Trial) -> Record:
    started = time.monotonic()
    record = METHODS[trial.method](trial)
    usage = resource.getrusage(resource.RUSAGE_SELF)
    megabytes = usage.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)
    seconds = {"seconds": time.monotonic() - started, "cpu_seconds": usage.ru_utime + usage.ru_stime}
    return {
        "trial": asdict(trial) | {"instance": trial.label},
        "megabytes": round(megabytes),
        **seconds,
        **record,
    }


def _checked(instance: tt.Instance, timetable: tt.Timetable) -> dict[str, float]:
    report = tt.check(instance, timetable)
    if not report.valid:
        raise RuntimeError(f"a timetable for {instance.name} is not valid: {report.violations[0].message}")
    return {name: score.value for name, score in report.objectives.items()} | (
        {"total": report.total.value} if report.total else {}
    )


def _ours(trial: Trial) -> Record:
    """Times include reading the instance and importing OR-Tools."""
    started, stop = time.monotonic(), threading.Event()
    instance = trial.load()
    reading = time.monotonic() - started
    result = tt.solve(
        instance,
        objectives=trial.objectives or None,
        time_limit=max(0.0, trial.time_limit - reading),
        workers=trial.workers,
        seed=trial.seed,
        encoding="plain" if trial.method == "plain" else "tight",
        progress=(lambda now: now.timetable and stop.set()) if trial.method == "first" else None,
        stop=stop,
    )
    scores = {**result.objectives, **({"total": result.total} if result.total else {})}
    leading = result.history[0].objective if result.history else None
    return {
        "status": result.status,
        "values": {} if result.timetable is None else _checked(instance, result.timetable),
        "bounds": {name: score.bound for name, score in scores.items() if score.bound is not None},
        "trace": [
            (reading + step.seconds, step.value, step.bound) for step in result.history if step.objective == leading
        ],
        "versions": result.run.versions,
    }


def _paper(trial: Trial) -> Record:
    """Times leave out building the model, which favours the MIP."""
    from benchmarks import mip

    instance, (objective,) = trial.load(), trial.objectives
    answer = mip.solve(
        instance, objective, trial.method, time_limit=trial.time_limit, workers=trial.workers, seed=trial.seed
    )
    values = {} if answer.timetable is None else _checked(instance, answer.timetable)
    return {
        "status": answer.status,
        "values": values,
        "bounds": {objective: answer.bound},
        "trace": answer.trace,
    }


def _building(trial: Trial) -> Record:
    """The whole model, with rooms counted: the largest that the search builds for such an instance."""
    from cpsat_tt.encoding.build import Encoding
    from cpsat_tt.encoding.model import Form, Scope
    from cpsat_tt.problem.domains import Domains
    from cpsat_tt.problem.facts import Problem
    from cpsat_tt.problem.goals import Goal

    instance = trial.load()
    before, started = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss, time.perf_counter()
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
        "build_memory": resource.getrusage(resource.RUSAGE_SELF).ru_maxrss - before,
    }


METHODS = {
    "tight": _ours,
    "plain": _ours,
    "first": _ours,
    "highs": _paper,
    "scip": _paper,
    "build": _building,
}
