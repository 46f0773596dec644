"""What CP-SAT is asked, and what any worker answers."""

from collections.abc import Mapping, Sequence

from attrs import frozen

from cpsat_tt.encoding.scope import Form, Scope
from cpsat_tt.problem.plan import Plan
from cpsat_tt.problem.terms import Term
from cpsat_tt.search.styles import Style

Weights = Mapping[Term, int]


@frozen
class Job:
    """Minimise `objective` over a scope, in `effort` seconds."""

    scope: Scope
    objective: Weights
    effort: float
    style: Style
    ceiling: int | None = None
    """Only timetables whose objective is at most this are wanted."""
    caps: Sequence[tuple[Weights, int]] = ()
    """Other sums, each with its greatest permitted value."""
    floors: Sequence[tuple[Weights, int]] = ()
    """Sums that are known to be at least so much."""
    hint: Plan | None = None
    form: Form = Form.PLACEMENTS
    brief: bool = False
    """One of many small jobs, which cannot spare the time to presolve or to report on the way."""
    threads: int = 1
    seed: int = 0


@frozen
class Outcome:
    """`bound` holds within the job's scope. If `closed`, it is the scope's optimum or above the ceiling."""

    plan: Plan | None = None
    bound: int = 0
    closed: bool = False
    spent: float = 0.0
    final: bool = True
    too_large: bool = False
    """Whether its model would not be built, however much time it had."""
