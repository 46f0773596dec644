"""The answers to questions about several objectives at once."""

from collections.abc import Mapping, Sequence

from attrs import field, frozen

from cpsat_tt.data.outcomes import Part, Run, Score, Status, Violation
from cpsat_tt.data.timetable import Enrolment, Lesson, MeetingException, Timetable
from cpsat_tt.validation.fields import copy_lists

Values = Mapping[str, float]


@frozen(field_transformer=copy_lists)
class Point:
    """A checked timetable. If `proven`, no timetable is better in one objective and no worse in the others."""

    objectives: Mapping[str, Score]
    normalised: Values
    proven: bool
    lessons: Sequence[Lesson]
    enrolments: Sequence[Enrolment] = field(default=(), kw_only=True)
    exceptions: Sequence[MeetingException] = field(default=(), kw_only=True)

    @property
    def timetable(self) -> Timetable:
        return Timetable(self.lessons, enrolments=self.enrolments, exceptions=self.exceptions)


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
    held: Values | None = field(default=None, kw_only=True)
    """No point is worse than this in these other objectives. Whatever is proved is so among such timetables only."""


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
