"""Repair, with wishes as rules. It goes through broken timetables, and so gets on where valid ones are too few."""

from random import Random

from cpsat_tt.parameters import Parameters
from cpsat_tt.problem.objectives.preferences import Breaches
from cpsat_tt.search.boards import Boards
from cpsat_tt.search.clock import Account, Clock
from cpsat_tt.search.jobs import Outcome
from cpsat_tt.search.pool import Task
from cpsat_tt.search.stints import WORK_A_SECOND, Repairing
from cpsat_tt.search.walk import Walk

_WORK = 600  # for each lesson and time of the week
_LONGEST = 0.1  # of the time left
_SHARE = 0.4  # of all the work
_WANING = 0.85  # what each futile try leaves of the share


class Insister:
    """Insists on the wishes that the walk meets and on some more: twice as many after a gain, or else half as many."""

    def __init__(self, walk: Walk, clock: Clock, rng: Random) -> None:
        self._walk = walk
        self._clock = clock
        self._rng = rng
        self._wishes = (
            {} if walk.partial or walk.stage.limits else {x: x.shape for x in walk.costs if isinstance(x, Breaches)}
        )
        self._more = len(self._wishes)
        self._account = Account(clock)
        self._futile = 0
        self._running = False

    def propose(self, until: float) -> Task | None:
        clock, walk = self._clock, self._walk
        if not self._wishes or self._running or self._account.share() >= _SHARE * _WANING**self._futile:
            return None
        broken = [term for term in self._wishes if walk.costs[term]]
        self._more = min(max(1, self._more), len(broken))
        waived = set(self._rng.sample(broken, len(broken) - self._more))
        insisted = [shape for term, shape in self._wishes.items() if term not in waived]
        boards = Boards(walk.stage.domains, clock, self._rng, insisted=insisted)
        if not (broken and boards.ready):
            return None
        seconds = _WORK * boards.tables.size * walk.problem.week.size / WORK_A_SECOND
        stint = Repairing(boards.of(walk.plan), min(seconds, _LONGEST * (until - clock.now)), clock.deterministic)
        stint.temper = self._rng.choice(Parameters().breakouts)
        self._running = True
        return Task(stint, self._absorb)

    def _absorb(self, outcome: Outcome) -> None:
        assert outcome.plan is not None
        before = self._walk.value
        self._walk.adopt(outcome.plan)
        gained = self._walk.value < before
        self._running = False
        self._account.spent += outcome.spent
        self._more, self._futile = (2 * self._more, 0) if gained else (self._more // 2, self._futile + 1)
