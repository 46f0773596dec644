"""What a stage of the search minimises: one objective or a weighted sum, in whole numbers."""

import math
from collections import defaultdict
from collections.abc import Iterable, Mapping
from fractions import Fraction

from cpsat_tt.data.outcomes import TOTAL
from cpsat_tt.problem.objectives import OBJECTIVES
from cpsat_tt.problem.objectives.preferences import Breaches
from cpsat_tt.problem.problem import Problem
from cpsat_tt.problem.terms import Constant, Term
from cpsat_tt.problem.unplaced import Unplaced
from cpsat_tt.rules.bits import mask_of
from cpsat_tt.rules.shapes import Rational
from cpsat_tt.validation.errors import invalid

UNPLACED = "unplaced"
EXACT = 2**53  # CP-SAT reports bounds as floats, which hold whole numbers exactly up to here


def exact(number: float | Fraction) -> Fraction:
    """A number as it was typed: 0.1 is a tenth."""
    return number if isinstance(number, Fraction) else Fraction(f"{number:.15g}")


def plain(number: Rational) -> float:
    """A number as it is shown: without a decimal point if it is whole."""
    return int(number) if number.denominator == 1 else float(number)


class Goal:
    """A sum of terms with whole weights. To the user it is `offset`, and `unit` for each of its own units."""

    def __init__(
        self, name: str, weights: Mapping[Term, int], unit: Fraction = Fraction(1), offset: Fraction = Fraction(0)
    ) -> None:
        self.name = name
        self.weights = weights
        self.unit = unit
        self.offset = offset
        self._terms: dict[int, list[Term]] = {}
        for term in weights:
            for course in term.courses:
                self._terms.setdefault(course, []).append(term)
        self.courses = mask_of(self._terms)
        self.kinds = {type(term) for term in weights}
        self.sees_students = any(kind.sees_students for kind in self.kinds)
        self.sees_rooms = any(term.sees_rooms for term in weights)

    @classmethod
    def of(cls, problem: Problem, name: str, weights: Mapping[str, float] | None = None) -> "Goal":
        """The objective of this name or, given weights, their sum under this name."""
        weights = {name: 1} if weights is None else weights
        terms: dict[Term, Rational] = defaultdict(int)
        offset = Fraction(0)
        factors = {key: exact(weight) for key, weight in weights.items() if weight}
        scale = math.lcm(*(factor.denominator for factor in factors.values()))
        for key, factor in factors.items():
            whole = int(factor * scale)
            for share in OBJECTIVES[key].shares(problem):
                if isinstance(share.term, Constant):
                    offset += factor * share.weight * share.term.amount
                elif share.weight and share.term.courses:
                    terms[share.term] += share.weight * whole
        finer = math.lcm(*{weight.denominator for weight in terms.values()})
        units = {term: int(weight * finer) for term, weight in terms.items()}
        divisor = math.gcd(*units.values()) or 1
        return cls(name, {term: n // divisor for term, n in units.items()}, Fraction(divisor, scale * finer), offset)

    @classmethod
    def unplaced(cls, problem: Problem, breach: int = 1) -> "Goal":
        """What a partial timetable lacks: hours and, at so much each, breaches of the rules that it is not held to."""
        hours: dict[Term, int] = {Unplaced((course,)): 1 for course, hours in enumerate(problem.hours) if hours}
        return cls(UNPLACED, hours | dict.fromkeys(map(Breaches.of, problem.demanding), breach))

    def touching(self, courses: Iterable[int]) -> dict[Term, int]:
        """The terms, with their weights, that concern any of these courses."""
        return {term: self.weights[term] for course in courses for term in self._terms.get(course, ())}

    def shown(self, units: int) -> float:
        return plain(self.offset + units * self.unit)

    def is_exact(self, problem: Problem) -> bool:
        """Whether the goal stays small enough for no bound on it to be rounded."""
        return sum(weight * term.ceiling(problem) for term, weight in self.weights.items()) < EXACT

    def require_exact(self, problem: Problem) -> None:
        if not self.is_exact(problem):
            raise invalid(
                "weights" if self.name == TOTAL else "objectives",
                f"{self.name} could grow too large to be computed exactly; "
                "use fewer digits in the weights, or a smaller scale of congestion",
            )
