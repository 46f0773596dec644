"""The objectives. Each module here is one, and its name is the objective's. `problem/terms.py` says what it holds."""

from importlib import import_module
from pkgutil import iter_modules

from cpsat_tt.problem.problem import Problem
from cpsat_tt.problem.terms import Objective

PAPER = ("flow", "conflicts", "smoothing", "load")
DEFAULT_PAIR = ("flow", "conflicts")
PREFERENCES = "preferences"

OBJECTIVES: dict[str, Objective] = {
    name: import_module(f"{__name__}.{name}").OBJECTIVE
    for name in (*PAPER, PREFERENCES, *sorted(module.name for module in iter_modules(__path__)))
}


def default_order(problem: Problem) -> tuple[str, ...]:
    return ("flow", "conflicts", *([PREFERENCES] if problem.wishes else []), "smoothing")
