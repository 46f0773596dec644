"""Weights on normalised objectives, for `solve`."""

from attrs import evolve

from cpsat_tt.data.outcomes import TOTAL
from cpsat_tt.problem.goals import Goal, exact
from cpsat_tt.problem.plan import Plan
from cpsat_tt.problem.request import Aims, Tolerance
from cpsat_tt.problem.scale import Scale
from cpsat_tt.problem.terms import total
from cpsat_tt.search.stages import Search

_PAYOFF_SHARE = 0.5  # of the time left


def normalised(search: Search, aims: Aims, plan: Plan) -> tuple[Aims, Plan]:
    """Make a payoff table. Returns the aims with raw weights in place of theirs, and the best start for them."""
    problem, clock = search.problem, search.clock
    weights = {name: weight for name, weight in (aims.weights or {}).items() if weight}
    goals = [Goal.of(problem, name) for name in weights]
    plans, until = [plan], clock.now + _PAYOFF_SHARE * clock.left
    for index, first in enumerate(goals):
        order = [(goal, Tolerance()) for goal in (first, *goals[:index], *goals[index + 1 :])]
        start = min(plans, key=lambda plan: total(problem, plan, first.weights))
        plans.append(search.in_order(order, start, until=clock.now + (until - clock.now) / (len(goals) - index))[0])
    rows = [{goal.name: goal.shown(total(problem, plan, goal.weights)) for goal in goals} for plan in plans[1:]]
    scale = Scale.spanning(weights, rows)
    raw = scale.raw_weights(problem, weights)
    goal = Goal.of(problem, TOTAL, raw)
    goal.offset -= sum(exact(raw[name]) * exact(scale.ideal[name]) for name in raw)
    aims = evolve(aims, stages=[*aims.stages[:-1], (goal, Tolerance())], weights=raw, origin=scale.ideal)
    return aims, min(plans, key=lambda plan: total(problem, plan, goal.weights))
