"""Universities with students: those of ITC-2019 against their records, and a large synthetic one."""

import csv
from collections.abc import Sequence
from pathlib import Path
from statistics import geometric_mean, median

from benchmarks.records import Options, Record, Trial
from benchmarks.tables import NONE, amount, bound, grouped, reached, spread, table, value


def known(folder: Path) -> dict[str, dict[str, str]]:
    """By instance, its row of records.tsv."""
    rows = csv.DictReader((folder / "records.tsv").read_text(encoding="utf-8").splitlines(), delimiter="\t")
    return {row["instance"]: row for row in rows}


def file_of(folder: Path, name: str) -> Path | None:
    return next((path for end in ("xml", "xml.gz") for path in folder.rglob(f"{name}.{end}")), None)


def universities(options: Options, limit: float) -> list[Trial]:
    """They take minutes, so they have as many seeds as the peers."""
    if options.itc2019 is None:
        return []
    files = [str(file_of(options.itc2019, name)) for name in known(options.itc2019)]
    if options.quick:
        return [Trial(files[-1], (), 3)]
    return [Trial(file, (), limit, seed=seed) for seed in range(options.peer_seeds) for file in files]


def _valid(runs: Sequence[Record]) -> str:
    return f"{sum(value(run) is not None for run in runs)} of {len(runs)}"


def _megabytes(runs: Sequence[Record]) -> str:
    return amount(max(run["megabytes"] for run in runs))


def _mean(ratios: Sequence[float], among: int) -> str:
    partly = f", on {len(ratios)}" if len(ratios) < among else ""
    return f"{geometric_mean(ratios):.2f}{partly}" if ratios else NONE


def universities_table(records: Sequence[Record], options: Options) -> str:
    rows, ours, theirs, known_of = [], [], [], known(options.itc2019)
    for (name,), runs in grouped(records, "instance").items():
        best, peer = (int(x) if x.isdigit() else None for x in map(known_of[name].get, ("best_known", "unitime_60s")))
        costs = [value(run) for run in runs]
        ratio, peer_ratio = [] if None in costs else [median(costs) / best], [] if peer is None else [peer / best]
        ours += ratio
        theirs += peer_ratio
        first, least = spread([reached(run) for run in runs]), amount(max(map(bound, runs)))
        figures = spread(costs, amount), least, amount(best), _mean(ratio, 1), amount(peer), _mean(peer_ratio, 1)
        rows.append([name, _valid(runs), first, *figures, _megabytes(runs)])
    means = _mean(ours, len(rows)), "", _mean(theirs, len(rows))
    rows.append(["**all; geometric mean**", _valid(records), "", "", "", "", *means, _megabytes(records)])
    costs = ["cost", "bound", "best known", "cost over it", "UniTime, 60 s", "its cost over it"]
    return table(["instance", "valid", "first timetable, s", *costs, "MB"], rows)


def enrolment(options: Options, seed: int) -> list[Trial]:
    if options.quick:
        return [Trial(f"campus:40:100:{seed}", (), 2, "first")]
    return [Trial(f"campus:5000:30000:{seed}", (), 60)]


def enrolment_table(records: Sequence[Record], _: Options) -> str:
    rows = [
        [
            *(amount(int(number)) for number in name.split(":")[1:3]),
            _valid(runs),
            spread([reached(run) for run in runs]),
            *(spread([run["values"].get(key) for run in runs], amount) for key in ("student_conflicts", "preferences")),
            _megabytes(runs),
        ]
        for (name,), runs in grouped(records, "instance").items()
    ]
    return table(["sections", "students", "valid", "first timetable, s", "student conflicts", "wishes", "MB"], rows)
