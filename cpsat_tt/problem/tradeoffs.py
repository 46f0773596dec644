"""The answers to questions about several objectives at once, and the scale on which they are compared."""

from collections.abc import Iterable, Mapping, Sequence

from attrs import frozen

from cpsat_tt.problem.facts import Problem
from cpsat_tt.problem.fields import copy_lists
from cpsat_tt.problem.goals import TOTAL, Goal
from cpsat_tt.problem.outcomes import Part, Run, Score, Status, Violation
from cpsat_tt.problem.timetable import Lesson, Timetable

Values = Mapping[str, float]


@frozen
class Scale:
    """Puts each objective's ideal at 0 and its nadir at 1. Where they are equal, the range counts as 1."""

    ideal: Values
    nadir: Values

    @classmethod
    def spanning(cls, names: Iterable[str], rows: Sequence[Values]) -> "Scale":
        columns = {name: [row[name] for row in rows] for name in names if rows}
        return cls({name: min(c) for name, c in columns.items()}, {name: max(c) for name, c in columns.items()})

    def range(self, name: str) -> float:
        return self.nadir[name] - self.ideal[name] or 1

    def normalised(self, values: Values) -> dict[str, float]:
        return {name: round((values[name] - least) / self.range(name), 6) for name, least in self.ideal.items()}

    def raw_weights(self, problem: Problem, weights: Values) -> dict[str, float]:
        """The weights that do to raw values what these do to normalised ones.

        They have four significant digits, or fewer where their sum could otherwise not be computed exactly.
        """
        for digits in 4, 3, 2, 1:
            raw = {name: float(f"{weight / self.range(name):.{digits}g}") for name, weight in weights.items()}
            if (goal := Goal.of(problem, TOTAL, raw)).is_exact(problem):
                break
        goal.require_exact(problem)
        return raw


@frozen(field_transformer=copy_lists)
class Point:
    """A checked timetable. If `proven`, no timetable is better in one objective and no worse in the others."""

    objectives: Mapping[str, Score]
    normalised: Values
    proven: bool
    lessons: Sequence[Lesson]

    @property
    def timetable(self) -> Timetable:
        return Timetable(self.lessons)


@frozen
class Closest:
    """The point nearest to the ideal: its index in `points`, and its Euclidean distance in normalised values."""

    index: int
    distance: float
    objectives: Mapping[str, Score]


@frozen(field_transformer=copy_lists)
class Front:
    """Timetables of which none dominates another. If `complete`, it is proved that there are no other such values."""

    status: Status
    order: Sequence[str]
    complete: bool
    ideal: Values
    nadir: Values
    closest: Closest | None
    points: Sequence[Point]
    run: Run


@frozen(field_transformer=copy_lists)
class Payoff:
    """For each objective, the timetable that minimises it first and the others after it."""

    status: Status
    ideal: Values
    nadir: Values
    rows: Mapping[str, Point]
    run: Run


@frozen(field_transformer=copy_lists)
class Compared:
    """A report, and who gains and loses most against the first timetable: each part's `value` is its change."""

    name: str
    valid: bool
    violations: Sequence[Violation]
    objectives: Mapping[str, Score]
    normalised: Values
    breakdown: Mapping[str, Sequence[Part]]
    gains: Mapping[str, Sequence[Part]]
    losses: Mapping[str, Sequence[Part]]
    total: Score | None = None


@frozen(field_transformer=copy_lists)
class Comparison:
    """Timetables side by side, and the scale of their normalised values."""

    ideal: Values
    nadir: Values
    timetables: Sequence[Compared]


@frozen(field_transformer=copy_lists)
class Priorities:
    """Weights that add up to 1, from pairwise comparisons. A consistency ratio above 0.1 brings a warning."""

    weights: Values
    consistency_ratio: float
    warnings: Sequence[str]
    respondents: Mapping[str, "Priorities"] | None = None
