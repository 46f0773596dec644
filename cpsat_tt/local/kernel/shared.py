"""Measures, relations and objectives' costs, compiled as they stand and chosen by their numbers."""

import inspect
import sys
from collections.abc import Callable, Sequence
from typing import Any

import numba
from numba.extending import register_jitable

from cpsat_tt.local.kernel.native import OPTIONS
from cpsat_tt.local.layout import COURSE_COSTS, DAY_COSTS, ON_DAYS
from cpsat_tt.rules import bits, measures, relations
from cpsat_tt.rules.bits import count

_PRIMITIVES = (bits.count, bits.first, bits.run, bits.through)
for _module in {bits, measures, relations, *(sys.modules[cost.__module__] for cost in (*DAY_COSTS, *COURSE_COSTS))}:
    for _, _function in inspect.getmembers(_module, inspect.isfunction):
        if _function.__module__ == _module.__name__ and _function not in _PRIMITIVES:
            register_jitable(**OPTIONS)(_function)

Function = Callable[..., int]


def _counted(function: Function) -> Any:
    return numba.njit(**OPTIONS)(lambda day, n: count(function(day, n)))


def _either(number: int, function: Function, otherwise: Function) -> Any:
    return numba.njit(**OPTIONS)(lambda which, given: function(*given) if which == number else otherwise(which, given))


def _switch(functions: Sequence[Function]) -> Callable[[int, tuple[Any, ...]], int]:
    """Calls the function of a number with a tuple of arguments."""
    chain: Function = numba.njit(**OPTIONS)(lambda which, given: 0)
    for number, function in enumerate(functions):
        chain = _either(number, function, chain)
    return chain


measured = _switch(
    [_counted(m.function) if m.over is measures.Over.SPOT else m.function for m in measures.MEASURES.values()]
)
day_cost, course_cost = (_switch(list(map(numba.njit(**OPTIONS), costs))) for costs in (DAY_COSTS, COURSE_COSTS))
related_on_day = _switch(ON_DAYS)
related = _switch([relation.function for relation in relations.RELATIONS.values()])
