"""The local search's runs on a stage's whole timetable: each from hot to cold, and longer than the last."""

from functools import partial
from random import Random

from cpsat_tt.local.cooling import Heat
from cpsat_tt.problem.plan import Plan
from cpsat_tt.search.boards import Boards
from cpsat_tt.search.clock import Account, Clock
from cpsat_tt.search.jobs import Outcome
from cpsat_tt.search.pool import Task
from cpsat_tt.search.stage import Stage
from cpsat_tt.search.stints import WORK_A_SECOND, Annealing
from cpsat_tt.search.styles import suited
from cpsat_tt.search.walk import Walk

_FIRST_WORK = 2000  # for each lesson
_GROWTH = 5
_LAST_ENDS = 0.7  # of the walk's time; neighbourhoods then take its result to the bottom of its valley
_LAST_ENDS_IF_LINEAR = 0.2  # where the relaxation is strong, exact neighbourhoods gain far more than a longer run
_SLACK = 0.15  # of the gap: a result that is worse by less is a new valley, and may have a deeper bottom
_SHARE = 0.6  # of all the work
_ROOMS_WORK = 6000  # for each lesson
_ROOMS_SHARE = 0.05  # of one worker's time


class Annealer:
    """Runs go on as long as they pay. After one that did not, the next waits until nothing else pays either."""

    def __init__(self, stage: Stage, clock: Clock, rng: Random) -> None:
        goals = [stage.goal, *(limit.goal for limit in stage.limits)]
        self.boards = Boards(stage.domains, clock, rng, goals, [limit.most for limit in stage.limits])
        self.heat: Heat | None = None
        """As the last run measured it."""
        self._stage = stage
        self._clock = clock
        linear = "lp" in suited(stage.goal.kinds) and not stage.domains.fine_grid
        self._last_ends = _LAST_ENDS_IF_LINEAR if linear else _LAST_ENDS
        self._walk: Walk | None = None
        self._account = Account(clock)
        self._gained = self._roomed_at = self._last = 0.0
        self._value = self._running = 0
        self._paid = True
        self._roomed: Plan | None = None
        self._times: Walk | None = None

    def stint(self, plan: Plan, seconds: float, heat: Heat | None = None) -> Annealing:
        stint = Annealing(self.boards.of(plan), seconds, self._clock.deterministic)
        stint.heat, stint.floor = heat, self._stage.bound
        return stint

    def propose(self, walk: Walk, until: float) -> Task | None:
        now = self._clock.now
        if walk is not self._walk:
            self._walk, self._account, self._running = walk, Account(self._clock), 0
        if walk.goal is not self._stage.goal:
            self._times = walk
        if walk.best_value != self._value:
            self._value, self._gained = walk.best_value, now
        return (self._run(walk, until) or self._rooms(walk)) if self.boards.ready else None

    def _run(self, walk: Walk, until: float) -> Task | None:
        clock, now, account = self._clock, self._clock.now, self._account
        if self._running >= max(1, clock.workers // 2):
            return None
        seconds = max(_GROWTH * self._last, _FIRST_WORK * self.boards.tables.size / WORK_A_SECOND)
        left = account.opened + self._last_ends * (until - account.opened) - now
        if left < _GROWTH * seconds:  # none that is much longer would follow
            seconds = left
        if seconds <= self._last or not (self._paid or now - self._gained > seconds / 2):
            return None
        if account.spent and account.share(seconds, seconds) > _SHARE:
            return None
        self._running += 1
        stint = self.stint(walk.plan, seconds)
        return Task(stint, partial(self._ended, walk, stint))

    def _ended(self, walk: Walk, stint: Annealing, outcome: Outcome) -> None:
        self._running -= 1
        self._account.spent += outcome.spent
        self._last, self.heat = max(self._last, min(stint.seconds, outcome.spent)), stint.heat
        before = walk.best_value
        self._paid = self._offer(walk, _SLACK * (before - self._stage.bound), outcome) and walk.value != before

    def _rooms(self, walk: Walk) -> Task | None:
        """A walk on times alone leaves the rooms in disorder. Its best is put in order now and then, and at its end."""
        times, seconds = self._times, _ROOMS_WORK * self.boards.tables.size / WORK_A_SECOND
        if times is None or times.best is self._roomed or self.heat is None:
            return None
        if times is walk and self._clock.now < self._roomed_at + seconds / _ROOMS_SHARE:
            return None
        self._roomed, self._roomed_at = times.best, self._clock.now
        stint = self.stint(times.best, seconds, self.heat.after(0.5))
        stint.rooms_only = True
        return Task(stint, partial(self._offer, None if times is walk else walk, 0))

    def _offer(self, walk: Walk | None, slack: float, outcome: Outcome) -> bool:
        stage = self._stage
        assert outcome.plan is not None
        if walk is None or walk.goal is not stage.goal:
            Walk(stage, stage.goal, stage.best).adopt(outcome.plan)
        return walk is not None and walk.adopt(outcome.plan, int(slack) + walk.best_value - walk.value)
