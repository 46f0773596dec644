"""Who gets the next idle worker: the family of operators that is furthest behind its share of the work.

A share wanes with the time that its family has spent since it last paid. Within a family, operators are drawn by
what they have lately paid for their time.
"""

from collections.abc import Callable, Iterator, Sequence
from random import Random

from attrs import define, evolve, field

from cpsat_tt.search.clock import Clock
from cpsat_tt.search.jobs import Outcome
from cpsat_tt.search.pool import Task
from cpsat_tt.search.walk import Walk


@define(eq=False)
class Operator:
    """`propose` is given the walk and its deadline, and gives a task if it has one."""

    name: str
    propose: Callable[[Walk, float], Task | None]
    urgent: Callable[[], bool] = lambda: False
    """Whether it goes first, whatever it has had."""
    paid: float = 0.0
    spent: float = 0.0
    """Both fade, so that they tell of its latest tasks."""


@define(eq=False)
class Family:
    share: float
    operators: Sequence[Operator]
    spent: float = 0.0
    fruitless: float = 0.0
    """The part of `spent` since it last paid."""
    running: list[float] = field(factory=list)
    """When each of its tasks began."""


class Scheduler:
    def __init__(self, walk: Walk, families: Sequence[Family], clock: Clock, rng: Random) -> None:
        self._walk = walk
        self._families = families
        self._clock = clock
        self._rng = rng

    def next(self, until: float) -> Task | None:
        for family in sorted(self._families, key=self._lead):
            for operator in self._drawn(family):
                if (task := operator.propose(self._walk, until)) is not None:
                    return self._accounted(task, operator, family)
        return None

    def _lead(self, family: Family) -> float:
        if any(operator.urgent() for operator in family.operators):
            return -1
        waning = (1 + self._clock.parameters.waning * family.fruitless / (family.spent or 1)) ** 2
        return (family.spent + sum(self._clock.now - began for began in family.running)) * waning / family.share

    def _drawn(self, family: Family) -> Iterator[Operator]:
        """Those that are untried come first, in their order."""
        left = [operator for operator in family.operators if operator.name not in self._clock.parameters.without]
        yield from (operator for operator in left if not operator.spent)
        rates = {operator: operator.paid / operator.spent for operator in left if operator.spent}
        least = self._clock.parameters.exploring * max(rates.values(), default=0) + 1e-9
        while rates:
            (operator,) = self._rng.choices(list(rates), [rate + least for rate in rates.values()])
            del rates[operator]
            yield operator

    def _accounted(self, task: Task, operator: Operator, family: Family) -> Task:
        clock, stage = self._clock, self._walk.stage
        family.running.append(began := clock.now)
        paid = 0.0

        def absorb(outcome: Outcome) -> float:
            nonlocal paid
            value, bound, spent = stage.value, stage.bound, outcome.spent * task.job.threads
            paid = max(paid, task.absorb(outcome))
            account = clock.ledger[operator.name]
            account.seconds += spent
            account.lowered += value - stage.value
            account.raised += stage.bound - bound
            if outcome.final:
                family.running.remove(began)
                family.spent += spent
                family.fruitless = 0 if paid >= 1 else family.fruitless + spent
                operator.paid = clock.parameters.memory * operator.paid + paid
                operator.spent = clock.parameters.memory * operator.spent + spent
            return paid

        return evolve(task, absorb=absorb)
