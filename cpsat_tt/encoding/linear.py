"""The linear relaxation of a model, and the bound that any multipliers of its rows prove.

PDLP suggests the multipliers, in floating point. They are rounded to whole numbers, and the bound is then worked out
from them exactly. So it is true however good or bad they are.
"""

import math
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from ortools.linear_solver.python.model_builder_helper import ModelBuilderHelper, ModelSolverHelper
from ortools.sat.python.cp_model import CpModel

_SCALE = 2**24  # of the multipliers
_ENDLESS = 2**59


class Row(NamedTuple):
    variables: list[int]
    factors: list[int]
    low: int | None
    high: int | None


def _counting(literals: Iterable[int], low: int | None, high: int | None) -> Row:
    """So many of them are true. A negative literal is 1 less its variable."""
    literals = list(literals)
    negated = sum(literal < 0 for literal in literals)
    low, high = (None if side is None else side - negated for side in (low, high))
    return Row([max(x, ~x) for x in literals], [-1 if x < 0 else 1 for x in literals], low, high)


def _rows(model: CpModel) -> Iterator[Row]:
    """A constraint that is not linear is left out, which relaxes the model further."""
    for constraint in model.proto.constraints:
        unless = [~literal for literal in constraint.enforcement_literal]
        if constraint.has_bool_or():
            yield _counting([*constraint.bool_or.literals, *unless], 1, None)
        elif constraint.has_bool_and():
            yield from (_counting([literal, *unless], 1, None) for literal in constraint.bool_and.literals)
        elif unless:
            continue
        elif constraint.has_at_most_one():
            yield _counting(constraint.at_most_one.literals, None, 1)
        elif constraint.has_exactly_one():
            yield _counting(constraint.exactly_one.literals, 1, 1)
        elif constraint.has_linear() and (domain := list(constraint.linear.domain)):
            low, high = (side if abs(side) < _ENDLESS else None for side in (domain[0], domain[-1]))
            yield Row(list(constraint.linear.vars), list(constraint.linear.coeffs), low, high)


class LinearRelaxation:
    """Of a model that minimises. Any other thread may stop it."""

    def __init__(self, model: CpModel) -> None:
        self.rows = list(_rows(model))
        self._ranges = [(min(variable.domain), max(variable.domain)) for variable in model.proto.variables]
        objective = model.proto.objective
        self._offset, self._costs = round(objective.offset), list(zip(objective.vars, objective.coeffs, strict=True))
        self._solver = ModelSolverHelper("pdlp")

    def stop(self) -> None:
        self._solver.interrupt_solve()

    def multipliers(self, iterations: int) -> list[float]:
        program = ModelBuilderHelper()
        for low, high in self._ranges:
            variable = program.add_var()
            program.set_var_lower_bound(variable, low)
            program.set_var_upper_bound(variable, high)
        for variable, cost in self._costs:
            program.set_var_objective_coefficient(variable, cost)
        for row in self.rows:
            number = program.add_linear_constraint()
            program.set_constraint_lower_bound(number, -math.inf if row.low is None else row.low)
            program.set_constraint_upper_bound(number, math.inf if row.high is None else row.high)
            add = program.add_term_to_constraint
            if len(set(row.variables)) < len(row.variables):
                add = program.safe_add_term_to_constraint
            for variable, factor in zip(row.variables, row.factors, strict=True):
                add(number, variable, factor)
        self._solver.set_solver_specific_parameters(f"termination_criteria {{ iteration_limit: {iterations} }}")
        self._solver.solve(program)
        return list(self._solver.dual_values()) if self._solver.has_response() else []

    def bound(self, multipliers: Sequence[float]) -> int:
        """Lagrange's: each row goes into the objective at its multiplier, and each variable takes its cheaper end."""
        total, reduced = self._offset * _SCALE, [0] * len(self._ranges)
        for variable, cost in self._costs:
            reduced[variable] += cost * _SCALE
        for row, suggested in zip(self.rows, multipliers, strict=False):
            multiplier = round(suggested * _SCALE) if abs(suggested) < _ENDLESS else 0
            if multiplier and (side := row.low if multiplier > 0 else row.high) is not None:
                total += multiplier * side
                for variable, factor in zip(row.variables, row.factors, strict=True):
                    reduced[variable] -= multiplier * factor
        total += sum(min(cost * low, cost * high) for cost, (low, high) in zip(reduced, self._ranges, strict=True))
        return max(0, -(-total // _SCALE))
