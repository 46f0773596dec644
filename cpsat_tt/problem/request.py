"""What a caller asks to have minimised, checked and completed by the instance's defaults."""

import math
import re
from collections.abc import Mapping, Sequence
from fractions import Fraction

from attrs import frozen

from cpsat_tt.problem.errors import InputError, quote, raise_any
from cpsat_tt.problem.facts import Problem
from cpsat_tt.problem.goals import TOTAL, Goal, exact
from cpsat_tt.problem.instance import Amount, Instance, Objective, Order
from cpsat_tt.problem.objectives import DEFAULT_ORDER, OBJECTIVES
from cpsat_tt.problem.structure import structure, unstructure
from cpsat_tt.problem.validation import one_default_goal


@frozen
class _Request:
    objectives: Order | None = None
    weights: Mapping[Objective, Amount] | None = None


def wanted(
    instance: Instance, objectives: Sequence[str] | None, weights: Mapping[str, float] | None
) -> tuple[Sequence[str], Mapping[str, float] | None]:
    """The objectives in their order, and their weights if a sum is wanted instead of an order."""
    data = unstructure({"objectives": objectives, "weights": weights})
    request = structure(_Request, data, known={"objective": OBJECTIVES}, checks={_Request: [one_default_goal]})
    if request == _Request():
        request = _Request(instance.objectives, instance.weights)
    return list(request.weights or request.objectives or DEFAULT_ORDER), request.weights


@frozen
class Tolerance:
    """How far later stages may raise an objective: by an amount, and by a share of its value."""

    amount: Fraction = Fraction(0)
    share: Fraction = Fraction(0)

    def limit(self, units: int, unit: Fraction) -> int:
        return units + math.floor(self.amount / unit + self.share * units)


def _tolerances(given: Mapping[str, float | str] | None, order: Sequence[str]) -> dict[str, Tolerance]:
    """Read amounts such as 3, and shares such as "1%", for objectives of an order."""
    result, errors = {}, []
    if not isinstance(given, Mapping | None):
        raise_any([InputError("tolerance", f"expected objectives with amounts, found {quote(given)}")])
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
    weights: Mapping[str, float] | None


def aims(
    problem: Problem,
    objectives: Sequence[str] | None,
    weights: Mapping[str, float] | None,
    tolerance: Mapping[str, float | str] | None,
) -> Aims:
    names, weights = wanted(problem.instance, objectives, weights)
    allowed = _tolerances(tolerance, () if weights else names)
    goals = [Goal.of(problem, TOTAL, weights)] if weights else [Goal.of(problem, name) for name in names]
    for goal in goals:
        goal.require_exact(problem)
    return Aims([(goal, allowed.get(goal.name, Tolerance())) for goal in goals], names, weights)
