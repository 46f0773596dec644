"""Runs suites and keeps each record, so that an interrupted run resumes where it was."""

import argparse
import json
import sys
from collections.abc import Iterator, Sequence
from concurrent.futures import FIRST_COMPLETED, Executor, Future, ThreadPoolExecutor, wait
from contextlib import contextmanager
from pathlib import Path

from attrs import evolve

from benchmarks import students
from benchmarks.measuring import measure
from benchmarks.records import Options, Record, Trial
from benchmarks.suites import SUITES
from cpsat_tt.analysis.fronts.executors import cluster_at
from cpsat_tt.formats.writing import write_bytes
from cpsat_tt.search.settings import cores


@contextmanager
def _executor(scheduler: str | None, workers: int) -> Iterator[tuple[Executor, int]]:
    with cluster_at(scheduler) if scheduler else ThreadPoolExecutor(workers) as executor:
        yield executor, executor.threads if scheduler else workers


def records_of(trials: Sequence[Trial], folder: Path, executor: Executor, threads: int) -> list[Record]:
    """Trials run side by side as far as their workers fit into the threads."""
    folder.mkdir(parents=True, exist_ok=True)
    waiting = [trial for trial in trials if not (folder / trial.file_name).exists()]
    running: dict[Future[Record], Trial] = {}
    while waiting or running:
        while waiting and (not running or sum(x.workers for x in (waiting[0], *running.values())) <= threads):
            trial = waiting.pop(0)
            print(
                f"{len(trials) - len(waiting)}/{len(trials)} {trial.label} {trial.method}",
                *trial.objectives,
                file=sys.stderr,
            )
            running[executor.submit(measure, trial)] = trial
        for future in wait(running, return_when=FIRST_COMPLETED).done:
            write_bytes(folder / running.pop(future).file_name, json.dumps(future.result()).encode())
    return [json.loads((folder / trial.file_name).read_bytes()) for trial in trials]


def main() -> None:
    suites = "".join(f"\n  {name:17} {suite.about}" for name, suite in SUITES.items())
    parser = argparse.ArgumentParser(
        "python -m benchmarks", epilog=f"suites:{suites}", formatter_class=argparse.RawTextHelpFormatter
    )
    parser.add_argument("suites", nargs="*", metavar="SUITE", help="default: all")
    parser.add_argument(
        "--out", type=Path, default=Path(__file__).parent / "results", help="for raw JSON, tables and plots"
    )
    parser.add_argument("--public", type=Path, metavar="FOLDER", help="has the public .ectt files and records.tsv")
    parser.add_argument("--itc2019", type=Path, metavar="FOLDER", help="has ITC-2019's instances and records.tsv")
    parser.add_argument("--seeds", type=int, default=3, help="of the headline rows (default: 3)")
    parser.add_argument("--peer-seeds", type=int, default=1, help="of peers and ITC-2019 (default: 1)")
    parser.add_argument("--workers", type=int, default=cores(), help="threads of a trial (default: all cores)")
    parser.add_argument("--scheduler", metavar="ADDRESS", help="run trials on the workers of this Dask scheduler")
    parser.add_argument("--quick", action="store_true", help="tiny runs, to see that everything works")
    given = parser.parse_args()
    if unknown := set(given.suites) - set(SUITES):
        parser.error(f"unknown suite {unknown.pop()}")
    if given.public and not any(given.public.rglob("*.ectt")):
        parser.error(f"{given.public} has no .ectt files")
    if given.itc2019 and not (given.itc2019 / "records.tsv").exists():
        parser.error(f"{given.itc2019} has no records.tsv")
    for name in students.known(given.itc2019) if given.itc2019 else ():
        if students.file_of(given.itc2019, name) is None:
            parser.error(f"{given.itc2019} has no {name}.xml or {name}.xml.gz")
    seeds = (1, 1) if given.quick else (given.seeds, given.peer_seeds)
    options = Options(given.quick, *seeds, *(folder and folder.resolve() for folder in (given.public, given.itc2019)))
    for name in given.suites or SUITES:
        trials = [evolve(trial, workers=trial.workers or given.workers) for trial in SUITES[name].trials(options)]
        if not trials:
            print(f"{name}: skipped, since it lacks its files", file=sys.stderr)
            continue
        with _executor(given.scheduler, given.workers) as (executor, threads):
            records = records_of(trials, given.out / "raw", executor, threads)
        summary = SUITES[name].summary(records, options)
        (given.out / f"{name}.md").write_text(summary, encoding="utf-8")
        print(f"## {name}\n\n{summary}", flush=True)
        SUITES[name].draw(trials, records, given.out)


if __name__ == "__main__":
    main()
