"""What a caller asks to have minimised, checked and completed by the instance's defaults."""

import math
import re
import warnings
from collections.abc import Mapping, Sequence
from datetime import date
from fractions import Fraction

from attrs import evolve, frozen

from cpsat_tt.data.checks.rules import one_default_goal
from cpsat_tt.data.doubts import warn_of_doubts
from cpsat_tt.data.formulations import formulated
from cpsat_tt.data.instance import Amount, Instance, Objective, Order
from cpsat_tt.data.outcomes import TOTAL, Result
from cpsat_tt.data.timetable import Timetable
from cpsat_tt.data.unmeasured import CURE
from cpsat_tt.problem.goals import EXACT, Goal, exact
from cpsat_tt.problem.intake import validated, validated_timetable
from cpsat_tt.problem.objectives import OBJECTIVES, OVERLAPS, PREFERENCES, default_order
from cpsat_tt.problem.plan import Plan
from cpsat_tt.problem.previous import by_current_names, with_students_matched
from cpsat_tt.problem.problem import Problem
from cpsat_tt.problem.size import require_checkable
from cpsat_tt.validation.errors import InputError, InputWarning, invalid, raise_any
from cpsat_tt.validation.structure import structure, unstructure
from cpsat_tt.validation.wording import listed, quote, when


def problem_of(
    instance: Instance, formulation: str | None = None, previous: Timetable | None = None, as_of: date | None = None
) -> Problem:
    """Check and index what a caller gave. Raises `InvalidInput`."""
    instance = formulated(warn_of_doubts(validated(instance)), formulation)
    require_checkable(instance)
    if previous is not None:
        previous = by_current_names(validated_timetable(previous, None), instance)
        previous = with_students_matched(previous, instance.students)
    return Problem(instance, previous, as_of)


def plan_of(problem: Problem, timetable: Timetable) -> Plan:
    """The same for a timetable, whose names must be the problem's."""
    return problem.plan(validated_timetable(timetable, problem.instance))


def checked_date(name: str, value: date | None) -> date | None:
    """For an argument. A datetime stands for its date."""
    if not isinstance(value, date | None):
        raise invalid(name, f"expected a date, found {quote(value)}")
    return value and date(value.year, value.month, value.day)


@frozen
class _Request:
    objectives: Order | None = None
    weights: Mapping[Objective, Amount] | None = None


def wanted(
    problem: Problem, objectives: Sequence[str] | None, weights: Mapping[str, float] | None
) -> tuple[Sequence[str], Mapping[str, float] | None]:
    """The objectives in their order, and their weights if a sum is wanted instead of an order."""
    data = unstructure({"objectives": objectives, "weights": weights})
    request = structure(_Request, data, known={"objective": OBJECTIVES}, checks={_Request: [one_default_goal]})
    if request == _Request():
        request = _Request(problem.instance.objectives, problem.instance.weights)
    names = list(request.weights or request.objectives or default_order(problem))
    if "changes" in names and problem.previous is None:
        raise invalid("objectives", "changes needs a previous timetable to count from, as solve --from gives")
    return names, request.weights


def warn_of_wishes(problem: Problem, minimised: Sequence[str]) -> None:
    if problem.wishes and PREFERENCES not in minimised:
        whose = listed(dict.fromkeys(wish.label.subject for wish in problem.wishes), most=4)
        _warn(f"the wishes of {whose} are not counted; add {PREFERENCES} to the objectives")


def _warn_of_unmeasured(problem: Problem, minimised: Sequence[str]) -> None:
    """Such an objective is 0, and proved best. Those of the default order were not asked for."""
    usual, empty = {*default_order(problem), "changes"}, []
    if list(problem.instance.objectives or ()) == [PREFERENCES]:  # as every .fet file has it, with wishes or without
        usual.add(PREFERENCES)
    unseen = listed(dict.fromkeys(who.cohort.name for who in problem.audiences if not who.counted))
    for name in (name for name in minimised if name not in usual):
        if unseen and OBJECTIVES[name].sees_counted:
            _warn(f"{name} measures nothing of {unseen}, with only electives; {CURE}")
        elif not any(share.term.courses for share in OBJECTIVES[name].shares(problem)):
            empty.append(name)
    if empty:
        _warn(f"nothing is measured by {listed(empty)}, so any timetable has 0")


def warn_of_stacking(problem: Problem, result: Result) -> Result:
    """For a result of the default order."""
    if (overlaps := result.objectives.get(OVERLAPS)) and overlaps.value:
        amount = f"{overlaps.value:g} {problem.unit}{when(overlaps.value != 1, 's')}"
        cure = f"to keep them apart, add {OVERLAPS} to the objectives"
        _warn(f"electives overlap for {amount} a week, which the default order for traffic does not count; {cure}")
    return result


def _warn(cause: str) -> None:
    warnings.warn(InputWarning(f"objectives: {cause}"), stacklevel=1)


@frozen
class Tolerance:
    """How far later stages may raise an objective: by an amount, and by a share of its value."""

    amount: Fraction = Fraction(0)
    share: Fraction = Fraction(0)

    def limit(self, goal: Goal, units: int) -> int:
        more = (self.amount + self.share * (goal.offset + units * goal.unit)) / goal.unit
        return min(EXACT, units + math.floor(more))


def _tolerances(given: Mapping[str, float | str] | None, order: Sequence[str]) -> dict[str, Tolerance]:
    """Read amounts such as 3, and shares such as "1%", for objectives of an order."""
    result, errors = {}, []
    if not isinstance(given, Mapping | None):
        raise invalid("tolerance", f"expected objectives with amounts, found {quote(given)}")
    for name, value in (given or {}).items():
        path = f"tolerance.{name}"
        match = re.fullmatch(r"\s*(\d{1,15}\.?\d{0,20}(?:e-\d\d)?|\.\d{1,20})\s*(%?)\s*", str(value))
        if name not in order:
            cause = f"is not in the order {', '.join(order)}" if order else "has no stage in a weighted sum"
            errors.append(InputError(path, f"{quote(name)} {cause}"))
        elif match is None:
            errors.append(InputError(path, f"expected an amount such as 3 or a share such as 1%, found {quote(value)}"))
        else:
            number = exact(float(match[1]))
            result[name] = Tolerance(share=number / 100) if match[2] else Tolerance(amount=number)
    raise_any(errors)
    return result


@frozen
class Aims:
    """The goals to minimise in turn, and the objectives and weights that they were made of."""

    stages: Sequence[tuple[Goal, Tolerance]]
    names: Sequence[str]
    weights: Mapping[str, float] | None = None
    origin: Mapping[str, float] | None = None

    def of(self, problem: Problem) -> "Aims":
        """The same aims, for another problem."""
        goals = (Goal.of(problem, x.name, self.weights if x.name == TOTAL else None) for x, _ in self.stages)
        return evolve(self, stages=[(goal, tolerance) for goal, (_, tolerance) in zip(goals, self.stages, strict=True)])


def aims(
    problem: Problem,
    objectives: Sequence[str] | None,
    weights: Mapping[str, float] | None,
    tolerance: Mapping[str, float | str] | None,
) -> Aims:
    """Unless the caller names objectives, the changes from a previous timetable come before the instance's own."""
    repairing = problem.previous is not None and objectives is None and weights is None
    names, weights = wanted(problem, objectives, weights)
    minimised = [name for name in names if weights is None or weights[name]]
    warn_of_wishes(problem, minimised)
    _warn_of_unmeasured(problem, minimised)
    order = [] if weights else list(names)
    if repairing:
        order = list(dict.fromkeys(["changes", *order]))
    allowed = _tolerances(tolerance, order)
    goals = [Goal.of(problem, name) for name in order] + ([Goal.of(problem, TOTAL, weights)] if weights else [])
    for goal in goals:
        goal.require_exact(problem)
    return Aims([(goal, allowed.get(goal.name, Tolerance())) for goal in goals], names, weights)
