"""The objectives. Each module here is one, and its name is the objective's. `problem/terms.py` says what it holds."""

from collections.abc import Sequence
from importlib import import_module
from pkgutil import iter_modules

from cpsat_tt.problem.problem import Problem
from cpsat_tt.problem.terms import Objective

PAPER = ("flow", "conflicts", "smoothing", "load")
DEFAULT_PAIR = ("flow", "conflicts")
PREFERENCES = "preferences"
STUDENT_CONFLICTS = "student_conflicts"
OVERLAPS = "elective_overlaps"

OBJECTIVES: dict[str, Objective] = {
    name: import_module(f"{__name__}.{name}").OBJECTIVE
    for name in (*PAPER, PREFERENCES, *sorted(module.name for module in iter_modules(__path__)))
}


def default_order(problem: Problem) -> tuple[str, ...]:
    """With traffic it is the paper's, in which nothing keeps electives apart."""
    has_traffic = len({level for day in (problem.instance.calendar.congestion or {}).values() for level in day}) > 1
    overlaps = [OVERLAPS] if has_choices(problem) and not has_traffic else []
    students = [STUDENT_CONFLICTS] if problem.instance.students else []
    return (*students, "flow", "conflicts", *overlaps, *([PREFERENCES] if problem.wishes else []), "smoothing")


def has_choices(problem: Problem) -> bool:
    """Whether some students have several electives at once."""
    return any(len(who.elective) > 1 for who in problem.audiences)


def stacks_electives(problem: Problem, names: Sequence[str]) -> bool:
    """Whether this is the default order, and lets electives overlap although nobody chose that."""
    return OVERLAPS not in names and has_choices(problem) and tuple(names) == default_order(problem)
