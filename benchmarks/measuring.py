"""One measured run, in a process of its own so that its memory and start-up are its own too."""

import json
import resource
import subprocess
import sys
import threading
import time
from collections.abc import Sequence
from pathlib import Path

from attrs import asdict

import cpsat_tt as tt
from benchmarks import against_fet, experiments, fet, inside, office, operators
from benchmarks.records import Record, Trial
from cpsat_tt.data.outcomes import TOTAL, scores_of


def measure(trial: Trial) -> Record:
    """Run a trial in a new process. A solver may print too, so the record is that process's last line."""
    command = [sys.executable, "-m", "benchmarks.measuring", json.dumps(asdict(trial))]
    output = subprocess.run(command, cwd=Path(__file__).parent.parent, stdout=subprocess.PIPE, check=True).stdout
    return json.loads(output.splitlines()[-1])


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


def _checked(instance: tt.Instance, timetable: tt.Timetable, names: Sequence[str]) -> dict[str, float]:
    report = tt.check(instance, timetable, objectives=None if TOTAL in names else names)
    if not report.valid:
        raise RuntimeError(f"a timetable for {instance.name} is not valid: {report.violations[0].message}")
    return {name: score.value for name, score in scores_of(report).items()}


def _ours(trial: Trial) -> Record:
    """Times include reading the instance, and loading OR-Tools and the local search."""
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
        local_search=trial.method != "alone",
        progress=(lambda now: now.timetable and stop.set()) if trial.method == "first" else None,
        stop=stop,
    )
    leading, ended = result.history[0].objective if result.history else None, time.monotonic() - started
    judged = trial.instance.startswith("fet:") and trial.method == "default" and result.timetable is not None
    return {
        "leading": leading,
        "reading": reading,
        "ended": ended,
        "accepted": fet.judge(instance, result.timetable).valid if judged else None,
        "status": result.status,
        "values": {} if result.timetable is None else _checked(instance, result.timetable, [*scores_of(result)]),
        "bounds": {name: score.bound for name, score in scores_of(result).items() if score.bound is not None},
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
    values = {} if answer.timetable is None else _checked(instance, answer.timetable, [objective])
    return {
        "leading": objective,
        "status": answer.status,
        "values": values,
        "bounds": {objective: answer.bound},
        "trace": answer.trace,
    }


METHODS = dict.fromkeys(["default", "alone", "plain", "first"], _ours) | dict.fromkeys(["highs", "scip"], _paper)
METHODS |= {"fet-cl": against_fet.run_fet} | inside.METHODS | office.METHODS | experiments.METHODS | operators.METHODS

if __name__ == "__main__":
    print("\n" + json.dumps(_measure_here(Trial(**json.loads(sys.argv[1])))))
