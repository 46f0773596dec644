"""What each operator is worth: runs that leave it out, on instances that the search was not tuned on."""

from collections.abc import Sequence
from pathlib import Path

import cpsat_tt as tt
from benchmarks import fet
from benchmarks.records import Options, Record, Trial
from benchmarks.tables import bound, grouped, table, value
from cpsat_tt.data.outcomes import scores_of
from cpsat_tt.parameters import Parameters, in_force
from cpsat_tt.search.operators.neighbourhoods import NEIGHBOURHOODS

WITHOUT = "without "
_NOTHING = "nothing"
_OTHERS = ("annealing", "reheating", "times first", "hardening", "blocks", "insertion", "relaxation")
_NAMES = (_NOTHING, *_OTHERS, *NEIGHBOURHOODS)
_LIMIT = 10


def trials(options: Options) -> list[Trial]:
    """The last of a case's objectives is the one that is judged. A second seed shows how much runs differ anyway."""
    if options.quick:
        example = str(Path(__file__).parent.parent / "instances" / "worked-example.json")
        return [Trial(example, ("flow",), 1, WITHOUT + name) for name in _NAMES[:2]]
    cases = [
        ("synthetic:2:1002", ("flow",)),
        ("synthetic:2:1003", ("conflicts", "smoothing")),
        ("synthetic:10:1004", ("flow",)),
        *((f"fet:{name}", ()) for name in fet.UNTUNED if fet.installed()),
        *((str(path), ()) for path in (options.public.rglob("Udine9.ectt") if options.public else ())),
    ]
    runs = [*((name, 0) for name in _NAMES), (_NOTHING, 1)]
    return [Trial(*case, _LIMIT, WITHOUT + name, seed) for name, seed in runs for case in cases]


def run_without(trial: Trial) -> Record:
    """It is deterministic, so that the machine's other work does not count."""
    with in_force(Parameters(without=frozenset([trial.method.removeprefix(WITHOUT)]))):
        result = tt.solve(
            trial.load(),
            objectives=trial.objectives or None,
            time_limit=trial.time_limit,
            workers=trial.workers,
            seed=trial.seed,
            deterministic=True,
        )
    name = result.history[-1].objective
    score = scores_of(result)[name]
    return {"leading": name, "values": {name: score.value}, "bounds": {name: score.bound}}


def summary(records: Sequence[Record], _: Options) -> str:
    rows = grouped(records, "method", "seed")
    cases = [f"{run['trial']['instance']}, {run['leading']}" for run in next(iter(rows.values()))]
    cells = [
        [
            method.removeprefix(WITHOUT) + (", with another seed" if seed else ""),
            *(f"{value(run):,.6g} / {bound(run):,.6g}" for run in runs),
        ]
        for (method, seed), runs in sorted(rows.items(), key=lambda row: row[0][0] != WITHOUT + _NOTHING)
    ]
    return table(["left out", *cases], cells)


METHODS = {WITHOUT + name: run_without for name in _NAMES}
