"""What the library answers: the result of a search, and the report of a check."""

from collections.abc import Mapping, Sequence
from typing import Literal

from attrs import field, frozen

from cpsat_tt.data.instance import Date
from cpsat_tt.data.timetable import Lesson, MeetingException, Timetable
from cpsat_tt.rules.shapes import Kind
from cpsat_tt.validation.fields import copy_lists

TOTAL = "total"
"""The name under which a weighted sum stands beside the objectives."""
Status = Literal["optimal", "feasible", "infeasible", "unknown"]
Reason = Literal["proved", "finished", "time_limit", "interrupted", "error"]


@frozen
class Score:
    """An objective's value and, if it was minimised, the value below which no timetable can be."""

    value: float
    bound: float | None = None

    @property
    def gap(self) -> float | None:
        """The share of the value that might still be saved."""
        if self.bound is None:
            return None
        return (self.value - self.bound) / self.value if self.value > self.bound else 0.0


@frozen
class Step:
    """A moment at which the value or the bound of the objective being minimised improved."""

    seconds: float
    objective: str
    value: float
    bound: float


@frozen
class Progress:
    """Where a search stands. `objective`, `score` and `timetable` are there while an objective is being minimised."""

    seconds: float
    seconds_left: float
    doing: str
    """In words, such as "Stage 1 of 3"."""
    objective: str | None = None
    score: Score | None = None
    timetable: Timetable | None = None


@frozen
class Requirement:
    """Something that the instance demands of `subject`: a course, teacher, room or cohort."""

    rule: str
    subject: str
    message: str
    kind: Kind | None = field(default=None, kw_only=True, eq=False)
    """What the subject is, where that is known."""
    entry: int | None = field(default=None, kw_only=True, eq=False)
    """Its position among the instance's links, limits or travel times, or among the course's pins."""


@frozen(field_transformer=copy_lists)
class Conflict:
    """Requirements that cannot hold together. If `minimal`, they can as soon as any one is dropped."""

    minimal: bool
    requirements: Sequence[Requirement]
    causes: Sequence[str] = ()
    """What plain counting shows to be impossible, in these requirements and elsewhere in the instance."""


@frozen(field_transformer=copy_lists)
class WayOut:
    """Lessons that keep every rule but leave out some hours, which `relaxations` lists. They are no valid timetable."""

    valid: Literal[False]
    unplaced_hours: Score
    relaxations: Sequence[Requirement]
    lessons: Sequence[Lesson]


@frozen
class Change:
    """What became of a lesson of the previous timetable. One that was added has no `old`, one that went no `new`."""

    kind: Literal["moved", "room_changed", "added"]
    old: Lesson | None
    new: Lesson | None


@frozen(field_transformer=copy_lists)
class Transfer:
    """The sections that a student has left and joined or, of a body of students, that fewer and more attend."""

    student: str
    left: Sequence[str]
    joined: Sequence[str]


@frozen(field_transformer=copy_lists)
class Changes:
    """The objective `changes` is `moved` times `weight`, plus `room_changed` times `room_weight`, plus `students`.

    In mid-term, each lesson counts once for each meeting that is left of it.
    """

    moved: int
    room_changed: int
    weight: int
    lessons: Sequence[Change]
    students: int = field(default=0, kw_only=True)
    """Those who changed a section."""
    room_weight: int = field(default=1, kw_only=True)
    displaced: int = field(default=0, kw_only=True)
    """The students who were in a section that is gone. They cost nothing, since no timetable could keep them in it."""
    transfers: Sequence[Transfer] = field(default=(), kw_only=True)
    """All whose sections differ, for whatever cause."""


@frozen
class Run:
    """How a result came about."""

    stopped: Reason
    seconds: float
    seed: int
    workers: int
    deterministic: bool
    versions: Mapping[str, str]
    fingerprint: str
    """Of the instance, so that bounds are never shown beside another."""


@frozen(field_transformer=copy_lists)
class Result:
    """What `solve` found. There is a timetable exactly if the status is optimal or feasible."""

    status: Status
    objectives: Mapping[str, Score]
    timetable: Timetable | None
    history: Sequence[Step]
    run: Run
    total: Score | None = None
    weights: Mapping[str, float] | None = None
    origin: Mapping[str, float] | None = None
    """If the weights were normalised: the values that `total` counts from."""
    changes: Changes | None = None
    conflict: Conflict | None = None
    way_out: WayOut | None = None
    left_out: Sequence[str] = field(default=(), kw_only=True)
    """As the instance lists them: the rules of its file that nothing here takes into account."""
    rearranged: Sequence[MeetingException] = field(default=(), kw_only=True)
    """Those of the timetable's exceptions that this run made. One with no `to` is a meeting that found no place."""


@frozen(field_transformer=copy_lists)
class Violation:
    """A broken rule: by which courses and, where that applies, when and in which room."""

    rule: str
    message: str
    courses: Sequence[str]
    day: str | None = None
    start: str | None = None
    room: str | None = None
    date: Date | None = field(default=None, kw_only=True)
    """Of the meeting, or of the first week, if the rule is not broken all term."""
    lessons: Sequence[Lesson] = field(default=(), kw_only=True, eq=False)
    requirement: Requirement | None = field(default=None, kw_only=True, eq=False)
    """Who asked for what is broken."""


@frozen
class Part:
    """What one cohort, or one course, adds to an objective."""

    subject: str
    value: float
    semester: int | None = None


@frozen(field_transformer=copy_lists, kw_only=True)
class Item:
    """One thing that adds to an objective. Those of a subject and semester add up to its `Part`."""

    subject: str
    message: str
    value: float
    lessons: Sequence[Lesson] = ()
    semester: int | None = None
    requirement: Requirement | None = None
    """The wish, or whatever else in the instance makes this a cost."""


@frozen(field_transformer=copy_lists)
class Report:
    """What `check` found."""

    valid: bool
    violations: Sequence[Violation]
    objectives: Mapping[str, Score]
    breakdown: Mapping[str, Sequence[Part]]
    total: Score | None = None
    left_out: Sequence[str] = field(default=(), kw_only=True)
    items: Mapping[str, Sequence[Item]] = field(factory=dict, kw_only=True, eq=False)
    """For each objective, what its value is the sum of. The dearest come first."""


def scores_of(answer: Result | Report) -> dict[str, Score]:
    """The objectives and, if they were weighted, their total."""
    return {**answer.objectives, TOTAL: answer.total} if answer.total else dict(answer.objectives)
