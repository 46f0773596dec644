"""What is measured: each suite is some trials, and a table of their records."""

import csv
from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path
from statistics import median

from attrs import frozen

from benchmarks import against_fet, convergence, experiments, office, operators, students
from benchmarks.records import Options, Record, Trial
from benchmarks.tables import amount, bound, gap, grouped, reached, seconds, share, spread, table, value

INSTANCES = Path(__file__).parent.parent / "instances"
DEPARTMENT = str(INSTANCES / "department-1.json")
UNIVERSITY = str(INSTANCES / "university.json")
EXAMPLE = str(INSTANCES / "worked-example.json")
OBJECTIVES = ("flow", "conflicts", "smoothing")
MIPS = ("highs", "scip")
MIP_RECORD = 58_511  # the least flow that any run of the paper's MIP has reached on the department in 300 s
HEADLINE = tuple(f"comp{number:02}" for number in (1, 2, 4, 5, 7, 12, 18, 21))  # on which the peers have run
FRESH = 1000  # this seed of the generator and the next are for reporting only, never for tuning


@frozen
class Suite:
    about: str
    trials: Callable[[Options], list[Trial]]
    summary: Callable[[Sequence[Record], Options], str]
    draw: Callable[[Sequence[Trial], Sequence[Record], Path], None] = lambda *_: None


def _versus(options: Options) -> list[Trial]:
    contenders = [
        *((method, 30, options.seeds) for method in ("default", "alone")),
        ("plain", 60, options.peer_seeds),
        *((mip, 300, options.peer_seeds) for mip in MIPS),
    ]
    return [
        Trial(EXAMPLE if options.quick else DEPARTMENT, ("flow",), limit, method, seed, int(method in MIPS))
        for method, limit, seeds in contenders
        for seed in range(seeds)
    ]


def _versus_table(records: Sequence[Record], _: Options) -> str:
    target = min([MIP_RECORD, *(value(r) or MIP_RECORD for r in records if r["trial"]["method"] in MIPS)])
    rows = [
        [
            method,
            amount(limit),
            spread([reached(run) for run in runs]),
            spread([reached(run, target) for run in runs]),
            *(spread([measure(run) for run in runs], amount) for measure in (value, bound)),
            amount(max(run["megabytes"] for run in runs)),
        ]
        for (method, limit), runs in grouped(records, "method", "time_limit").items()
    ]
    return table(["method", "limit, s", "first timetable, s", f"reaches {target:,}, s", "flow", "bound", "MB"], rows)


def _faculties(options: Options) -> list[Trial]:
    if options.quick:
        return [Trial(f"synthetic:1:{FRESH}", ("flow",), 2), Trial(f"{DEPARTMENT}@30", (), 10, "first")]
    files = [str(INSTANCES / f"{name}.json") for name in ("department-2", "department-3", "fewer-rooms")]
    fresh = f"synthetic:1:{FRESH}", f"synthetic:1:{FRESH + 1}:16"
    return [
        *(Trial(instance, ("flow",), 30) for instance in [*files, *fresh]),
        *(
            Trial(f"{DEPARTMENT}@{minutes}", ("flow",), 30, seed=seed)
            for minutes in (15, 5)
            for seed in range(options.seeds)
        ),
        Trial(DEPARTMENT, ("smoothing",), 30),
        Trial(DEPARTMENT, OBJECTIVES, 60),
        Trial(DEPARTMENT, ("conflicts", "flow"), 60),
        Trial(str(INSTANCES / "faculty.json"), (), 60),
        *(
            Trial(instance, OBJECTIVES, 60, seed=seed)
            for instance in (UNIVERSITY, f"synthetic:10:{FRESH}")
            for seed in range(options.seeds)
        ),
        Trial(f"synthetic:100:{FRESH}", ("flow",), 30),
    ]


def _runs_table(records: Sequence[Record], _: Options) -> str:
    def score(runs: Sequence[Record], name: str) -> str:
        values, bounds = ([run[key].get(name) for run in runs] for key in ("values", "bounds"))
        return f"{name} {spread(values, amount)} / {amount(median(least or 0 for least in bounds))}"

    rows = [
        [
            instance,
            amount(limit),
            spread([reached(run) for run in runs]),
            "; ".join(score(runs, name) for name in runs[0]["trial"]["objectives"] or runs[0]["bounds"]),
            *(spread([gap(run, at) for run in runs], share) for at in (10, float("inf"))),
            seconds(max(run["ended"] for run in runs)),
            amount(max(run["megabytes"] for run in runs)),
        ]
        for (instance, _, limit), runs in grouped(records, "instance", "objectives", "time_limit").items()
    ]
    gaps = ["first gap at 10 s", "at the end"]
    return table(["instance", "limit, s", "first timetable, s", "value / bound", *gaps, "ended, s", "MB"], rows)


def _threads(options: Options) -> list[Trial]:
    instance, limit = (DEPARTMENT, 0.1) if options.quick else (UNIVERSITY, 5)
    return [Trial(instance, ("flow",), limit, "tries", workers=workers) for workers in (1, 0)]


def _threads_table(records: Sequence[Record], _: Options) -> str:
    paces = [(run["trial"]["workers"], run["tries_a_second"]) for run in records]
    rows = [[workers, f"{pace / 1e6:.1f}", f"{pace / paces[0][1]:.2f}"] for workers, pace in paces]
    return table(["workers", "million tries a second", "times one worker's"], rows)


def _scaling(options: Options) -> list[Trial]:
    sizes = (1, 2) if options.quick else (1, 10, 2, 20)
    return [Trial(f"synthetic:{departments}:{FRESH}:14", ("flow",), 0, "build") for departments in sizes]


def _scaling_table(records: Sequence[Record], _: Options) -> str:
    keys = ("courses", "variables", "build_seconds", "build_memory")
    rows = [
        [
            f"{small['courses']} to {large['courses']}",
            *(f"{large[key] / max(small[key], 1e-9):.1f}" for key in keys),
        ]
        for small, large in zip(records[::2], records[1::2], strict=False)
    ]
    return table(["courses", "times the courses", "the variables", "the building time", "the memory"], rows)


def _public(options: Options, pattern: str) -> list[Path]:
    if options.public is None:
        return [INSTANCES / "lectures.ectt"] if options.quick else []
    return sorted(options.public.rglob(pattern))[: 1 if options.quick else None]


def _competition(options: Options) -> list[Trial]:
    return [
        Trial(str(path), (), 2 if options.quick else 60, seed=seed)
        for seed in range(options.seeds)
        for path in _public(options, "comp*.ectt")
        if not seed or path.stem in HEADLINE
    ]


def _competition_table(records: Sequence[Record], options: Options) -> str:
    known = {}
    if options.public and (file := next(options.public.rglob("records.tsv"), None)):
        known = {row["instance"]: row for row in csv.DictReader(file.read_text().splitlines(), delimiter="\t")}
    columns = ("best_known", "muller_60s", "annealing_60s")
    rows = [
        [
            name,
            *(median(map(measure, runs)) for measure in (value, bound)),
            *(int(known.get(name, {}).get(column) or -1) for column in columns),
        ]
        for (name,), runs in grouped(records, "instance").items()
    ]
    for title, part in (
        ("sum where the peers ran", [row for row in rows if row[-1] >= 0]),
        ("sum of all", rows[:]),
    ):
        if part:
            numbers = list(zip(*part, strict=True))[1:]
            rows.append([f"**{title}**", *(sum(column) if min(column) >= 0 else -1 for column in numbers)])
    cells = [[name, *("" if number == -1 else amount(number) for number in numbers)] for name, *numbers in rows]
    return table(["instance", "cpsat-tt", "its bound", "best known", "Müller", "annealing"], cells)


def _every_file(options: Options) -> list[Trial]:
    """Each file until its first timetable, and the largest for the whole minute, since memory peaks later."""
    files = _public(options, "*.ectt")
    largest = [] if options.quick else sorted(files, key=lambda path: path.stat().st_size)[-1:]
    return [
        *(Trial(str(path), (), 60, "first") for path in files),
        *(Trial(str(path), (), 60) for path in largest),
    ]


def _every_file_table(records: Sequence[Record], _: Options) -> str:
    rows = []
    for (method,), runs in grouped(records, "method").items():
        slowest = max(runs, key=lambda run: reached(run) or float("inf"))
        rows.append(
            [
                "to the first timetable" if method == "first" else "the largest, for 60 s",
                f"{sum(value(run) is not None for run in runs)} of {len(runs)}",
                f"{seconds(reached(slowest))} ({slowest['trial']['instance']})",
                seconds(max(run["ended"] for run in runs)),
                amount(max(run["megabytes"] for run in runs)),
            ]
        )
    return table(["run", "valid", "slowest first timetable, s", "longest run, s", "most MB"], rows)


def _office(options: Options) -> list[Trial]:
    if options.quick:
        return [Trial(EXAMPLE, (), 10, method) for method in office.METHODS]
    scarce = str(INSTANCES / "fewer-rooms.json")
    return [
        *(Trial(instance, (), 60, "explain") for instance in (DEPARTMENT, UNIVERSITY)),
        *(
            Trial(instance, (), 10, f"repair-{what}")
            for instance in (DEPARTMENT, scarce)
            for what in ("teacher", "room")
        ),
        *(Trial(instance, (), 60, task) for task in ("move", "edit") for instance in (DEPARTMENT, UNIVERSITY)),
        *(Trial(instance, (), 10, task) for task in ("absence", "booking") for instance in (DEPARTMENT, UNIVERSITY)),
    ]


def _paper(options: Options) -> list[Trial]:
    instance, pairs = EXAMPLE if options.quick else DEPARTMENT, [("flow", "conflicts"), ("flow", "smoothing")]
    fronts = [Trial(instance, pair, 60, method) for pair in pairs for method in ("epsilon", "sweep")]
    return [
        Trial(instance, (), 0, "unoptimised"),
        Trial(instance, OBJECTIVES, 60, "order"),
        Trial(instance, OBJECTIVES, 45, "payoff"),
        *(fronts[:2] if options.quick else [Trial(instance, pairs[0], 120, "epsilon"), *fronts[:3]]),
    ]


SUITES = {
    "versus": Suite("the paper's MIP beside the default and CP-SAT alone", _versus, _versus_table, convergence.draw),
    "faculties": Suite("departments and universities, shipped and freshly generated", _faculties, _runs_table),
    "fet": Suite("FET's university files, beside fet-cl (needs FET)", against_fet.trials, against_fet.summary),
    "operators": Suite("the search with each of its operators left out", operators.trials, operators.summary),
    "threads": Suite("the local search's tries with one worker and with all", _threads, _threads_table),
    "scaling": Suite("time and memory of model building, for ten times the courses", _scaling, _scaling_table),
    "office": Suite(
        "explaining, repairing, moving, editing, and absences in mid-term",
        _office,
        lambda records, _: office.summary(records),
    ),
    "paper": Suite(
        "the paper's experiments, with their plots",
        _paper,
        lambda records, _: experiments.summary(records),
        experiments.draw,
    ),
    "competition": Suite(
        "the ITC-2007 instances against their records (needs --public)", _competition, _competition_table
    ),
    "public": Suite("a valid timetable for every public file (needs --public)", _every_file, _every_file_table),
    "universities": Suite(
        "the ITC-2019 instances against their records and UniTime, at 60 s (needs --itc2019)",
        partial(students.universities, limit=60),
        students.universities_table,
    ),
    "universities-300": Suite(
        "the same, at 300 s", partial(students.universities, limit=300), students.universities_table
    ),
    "enrolment": Suite(
        "a synthetic university of 5,000 sections and 30,000 students",
        partial(students.enrolment, seed=FRESH),
        students.enrolment_table,
    ),
}
