"""A CP-SAT model whose literals may be the constants True and False.

Held lessons are constants. Folding them away here keeps the model of a few free courses small,
and lets each rule be written once, for held and free lessons alike.
"""

from collections.abc import Callable, Iterable, Sequence

from ortools.sat.python.cp_model import CpModel, IntVar, LinearExpr
from ortools.sat.python.cp_model_helper import Literal

Lit = Literal | bool
Expr = LinearExpr | int


class Abandoned(Exception):
    """The model was no longer wanted before it was finished."""


def no(literal: Lit) -> Lit:
    return not literal if isinstance(literal, bool) else ~literal


def add_up(parts: Iterable[Expr]) -> Expr:
    parts = [part for part in parts if part is not False]
    return LinearExpr.sum(parts) if len(parts) > 1 else parts[0] if parts else 0


def tally(literals: Iterable[Lit]) -> Expr:
    """How many are true: a plain number, if all are constants."""
    literals = list(literals)
    return add_up(x for x in literals if not isinstance(x, bool)) + sum(x is True for x in literals)


def weigh(pairs: Iterable[tuple[Expr, int]]) -> Expr:
    pairs = [pair for pair in pairs if pair[0] is not False and pair[1]]
    return LinearExpr.weighted_sum(*zip(*pairs, strict=True)) if pairs else 0


class Logic:
    """Boolean and integer building blocks."""

    def __init__(self, abandoned: Callable[[int], bool]) -> None:
        self.cp = CpModel()
        self.size = 0
        self._abandoned = abandoned
        self._known: dict[tuple[str, frozenset[int]], Lit] = {}

    def count_step(self, steps: int = 1) -> None:
        """Steps of building are the measure of work, and the chance to give up on a huge model."""
        self.size += steps
        if self.size % 512 < steps and self._abandoned(self.size):
            raise Abandoned

    def boolean(self) -> IntVar:
        self.count_step()
        return self.cp.new_bool_var("")

    def integer(self, low: int, high: int) -> IntVar:
        self.count_step()
        return self.cp.new_int_var(low, high, "")

    def clause(self, literals: Iterable[Lit]) -> None:
        """At least one is true."""
        if (unknown := _unknown(literals, True)) is not None:
            self.count_step()
            self.cp.add_bool_or(unknown)

    def equal(self, ways: Sequence[Expr]) -> Expr:
        """One number that is said in several ways."""
        for other in ways[1:]:
            self.cp.add(ways[0] == other)
        return ways[0]

    def at_most_one(self, literals: Sequence[Lit]) -> None:
        if len(literals) > 1:
            self.count_step()
            self.cp.add_at_most_one(literals)

    def any_of(self, literals: Iterable[Lit], *, exclusive: bool = False) -> Lit:
        """True exactly if one of them is. Say `exclusive` if no two can be: that is tighter."""
        unknown = _unknown(literals, True)
        if unknown is None or len(unknown) < 2:
            return True if unknown is None else unknown[0] if unknown else False
        key = ("any", frozenset(literal.index for literal in unknown))
        if key not in self._known:
            result = self._known[key] = self.boolean()
            if exclusive:
                self.cp.add_exactly_one([*unknown, ~result])
            else:
                self.cp.add_bool_or([*unknown, ~result])
                self.cp.add_bool_and([~literal for literal in unknown]).only_enforce_if(~result)
        return self._known[key]

    def all_of(self, literals: Iterable[Lit]) -> Lit:
        """True exactly if all of them are."""
        return no(self.any_of(map(no, literals)))

    def penalty(self, literals: Iterable[Lit]) -> Lit:
        """True if all of them are. Only minimising makes it false otherwise, so it can serve only as a cost."""
        unknown = _unknown(literals, False)
        if unknown is None or len(unknown) < 2:
            return False if unknown is None else unknown[0] if unknown else True
        key = ("penalty", frozenset(literal.index for literal in unknown))
        if key not in self._known:
            result = self._known[key] = self.boolean()
            self.cp.add_bool_or([result, *(~literal for literal in unknown)])
        return self._known[key]

    def breach(self, ways: Iterable[Iterable[Lit]], *, hard: bool = False) -> Lit:
        """As a cost: true if all the literals of some way are. If `hard`, no way may be, and it is false."""
        possible = [way for way in (_unknown(way, False) for way in ways) if way is not None]
        if not hard and (len(possible) < 2 or not all(possible)):
            return bool(possible) and (not all(possible) or self.penalty(possible[0]))
        result = False if hard else self.boolean()
        for way in possible:
            self.clause([result, *map(no, way)])
        return result

    def above_zero(self, value: Expr, *, hard: bool = False) -> Lit:
        """The same, for a number."""
        if isinstance(value, int):
            return self.breach([[value > 0]], hard=hard)
        result = False if hard else self.boolean()
        self.count_step()
        self.cp.add(value <= 0).only_enforce_if([] if hard else [no(result)])
        return result

    def matched(self, fits: Sequence[Sequence[Lit]], places: Sequence[int]) -> Expr:
        """As a gain: how many rows can each be given a column in which they are true. A column has so many places."""
        if len(fits) == len(places) == 1:
            return tally(fits[0])
        given: list[list[Lit]] = [[literal is not False and self.boolean() for literal in row] for row in fits]
        for row, taken in zip(fits, given, strict=True):
            self.at_most_one([literal for literal in taken if literal is not False])
            for fit, literal in zip(row, taken, strict=True):
                self.clause([fit, no(literal)])
        for column, most in zip(zip(*given, strict=True), places, strict=True):
            self.cp.add(tally(column) <= most)
        return tally(literal for row in given for literal in row)

    def excess(self, literals: Iterable[Lit], allowed: int, most: int | None = None) -> Expr:
        """As a cost: by how many the true literals, of which there can be `most`, outnumber `allowed`."""
        literals = [literal for literal in literals if literal is not False]
        unknown = [literal for literal in literals if literal is not True]
        most = len(literals) if most is None else min(most, len(literals))
        left = allowed - (len(literals) - len(unknown))
        if most <= allowed:
            return 0
        if left <= 0:
            return add_up(unknown) - left
        if left == len(unknown) - 1:
            return self.penalty(unknown)
        result = self.integer(0, most - allowed)
        self.cp.add(add_up(unknown) - result <= left)
        return result


def _unknown(literals: Iterable[Lit], decisive: bool) -> list[Literal] | None:
    """The literals that are not constants, or None if one is the decisive constant."""
    unknown = []
    for literal in literals:
        if literal is decisive:
            return None
        if not isinstance(literal, bool):
            unknown.append(literal)
    return unknown
