"""The local search's tries at a first timetable: each from afresh, and longer than the last."""

from functools import partial
from random import Random

from cpsat_tt.parameters import Parameters
from cpsat_tt.search.boards import Boards
from cpsat_tt.search.clock import Account, Clock
from cpsat_tt.search.jobs import Outcome
from cpsat_tt.search.pool import Task
from cpsat_tt.search.stage import Stage
from cpsat_tt.search.stints import WORK_A_SECOND, Repairing
from cpsat_tt.search.walk import Walk

_FIRST_WORK = 150  # for each lesson and time of the week
_GROWTH = 3  # times the first work, more in each round
_SHARE = 0.7  # of all the work; the rest is CP-SAT's, which alone can show that there is no timetable


class Repairer:
    """Every worker has the first try, since that nearly always succeeds."""

    def __init__(self, stage: Stage, clock: Clock, rng: Random) -> None:
        self.boards = Boards(stage.domains, clock, rng)
        self._clock = clock
        self._start = stage.best
        self._account = Account(clock)
        self._tries = 0
        self._running: list[float] = []
        """When each began."""

    def propose(self, walk: Walk, until: float) -> Task | None:
        clock = self._clock
        rounds = self._tries // clock.workers
        had_enough = self._account.share(sum(clock.now - began for began in self._running)) > _SHARE
        if not self.boards.ready or (rounds and had_enough):
            return None
        work = _FIRST_WORK * (1 + _GROWTH * rounds) * self.boards.tables.size * walk.problem.week.size
        stint = Repairing(
            self.boards.of(self._start), min(work / WORK_A_SECOND, until - clock.now), clock.deterministic
        )
        stint.temper = Parameters().breakouts[self._tries % len(Parameters().breakouts)]
        self._tries += 1
        self._running.append(clock.now)
        return Task(stint, partial(self._absorb, walk, self._running[-1]))

    def _absorb(self, walk: Walk, began: float, outcome: Outcome) -> None:
        self._running.remove(began)
        self._account.spent += outcome.spent
        if outcome.plan is not None:
            walk.adopt(outcome.plan)
