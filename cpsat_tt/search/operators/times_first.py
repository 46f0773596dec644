"""Times first, rooms second. Where rooms have costs, lessons move far more freely if those are put off."""

from functools import partial
from random import Random

from cpsat_tt.problem.goals import Goal
from cpsat_tt.search.clock import Clock
from cpsat_tt.search.operators.annealing import Annealing
from cpsat_tt.search.operators.bounding import Bounding
from cpsat_tt.search.operators.destroy_and_repair import neighbourhoods_of
from cpsat_tt.search.pool import Task
from cpsat_tt.search.scheduler import Operator
from cpsat_tt.search.stage import Stage
from cpsat_tt.search.walk import Walk


def times_first(stage: Stage, annealing: Annealing, clock: Clock, rng: Random) -> list[Operator]:
    """Neighbourhoods of a second walk, which sees no rooms. Each of its best timetables has its rooms annealed."""
    weights = {term: weight for term, weight in stage.goal.weights.items() if not term.sees_rooms}
    of_events = stage.problem.timings or stage.problem.instance.students
    if stage.caps or of_events or not 0 < len(weights) < len(stage.goal.weights):
        return []
    times = Walk(Stage(stage.domains, Goal(stage.goal.name, weights), stage.best))
    roomed = [stage.best]

    def move(operator: Operator, walk: Walk, until: float) -> Task | None:
        if walk.cost_of(weights) < times.stage.value:
            times.adopt(walk.plan)
            roomed[0] = times.stage.best
        if times.stage.best is not roomed[0] and times.fruitless > clock.parameters.kick_after:
            roomed[0] = times.stage.best
            return annealing.of_rooms(walk, roomed[0])
        return operator.propose(times, until)

    operators = neighbourhoods_of(times, Bounding(times.stage, clock, rng), clock, rng)
    return [Operator("times first", partial(move, operator)) for operator in operators]
