"""How a search goes, in the words and units of the scores."""

from cpsat_tt.data.outcomes import Step
from cpsat_tt.problem.problem import Problem
from cpsat_tt.validation.structure import Data
from cpsat_tt.views.scores import TITLES, figures_of, unit_of


def charted(problem: Problem, step: Step) -> Data:
    name = step.objective
    value, bound = (figures_of(problem, {name: each})[name] for each in (step.value, step.bound))
    return {
        "seconds": step.seconds,
        "objective": name,
        "title": TITLES[name],
        "unit": unit_of(problem, name),
        "value": value,
        "bound": bound,
    }
