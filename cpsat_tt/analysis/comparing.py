"""The library's `compare`. It needs no solver."""

from collections.abc import Mapping, Sequence

from cpsat_tt.checker.report import report
from cpsat_tt.data.instance import Instance
from cpsat_tt.data.outcomes import Part, Report
from cpsat_tt.data.timetable import Timetable
from cpsat_tt.data.tradeoffs import Compared, Comparison, Front, Payoff
from cpsat_tt.problem.request import plan_of, problem_of, wanted
from cpsat_tt.problem.scale import Scale
from cpsat_tt.validation.errors import invalid

_MOST_PARTS = 3


def compare(
    instance: Instance,
    timetables: Mapping[str, Timetable],
    *,
    objectives: Sequence[str] | None = None,
    weights: Mapping[str, float] | None = None,
    formulation: str | None = None,
    scale: Payoff | Front | None = None,
) -> Comparison:
    """Check named timetables side by side, with who gains and loses most against the first.

    Values are normalised from the best to the worst of these timetables, or by the ideal and nadir of
    `scale` for the objectives that it has.
    """
    if not isinstance(timetables, Mapping) or not timetables:
        raise invalid("timetables", "expected at least one timetable, in a mapping from names to timetables")
    problem = problem_of(instance, formulation)
    names, weights = wanted(problem, objectives, weights)
    reports = {
        str(name): report(problem, plan_of(problem, timetable), names, weights, timetable)
        for name, timetable in timetables.items()
    }
    values = {name: {key: score.value for key, score in each.objectives.items()} for name, each in reports.items()}
    first = next(iter(reports.values()))
    own = Scale.spanning(first.objectives, list(values.values()))
    if scale:
        ideal, nadir = own.ideal.items(), own.nadir.items()
        own = Scale({k: scale.ideal.get(k, v) for k, v in ideal}, {k: scale.nadir.get(k, v) for k, v in nadir})
    compared = [
        Compared(
            name,
            each.valid,
            each.violations,
            each.objectives,
            own.normalised(values[name]),
            each.breakdown,
            _largest_changes(first, each, -1),
            _largest_changes(first, each, 1),
            each.total,
        )
        for name, each in reports.items()
    ]
    return Comparison(own.ideal, own.nadir, compared)


def _largest_changes(before: Report, after: Report, sign: int) -> dict[str, list[Part]]:
    largest = {}
    for name, parts in after.breakdown.items():
        pairs = zip(before.breakdown[name], parts, strict=True)
        changes = [Part(new.subject, round(new.value - old.value, 2), new.semester) for old, new in pairs]
        if changes := [change for change in changes if sign * change.value > 0]:
            largest[name] = sorted(changes, key=lambda change: -sign * change.value)[:_MOST_PARTS]
    return largest
