"""The local search's repair, which passes through broken timetables: for a first one, and to meet wishes."""

from functools import partial
from random import Random

from cpsat_tt.local.blueprint import Blueprint
from cpsat_tt.local.board import Board
from cpsat_tt.local.event_blueprint import EventBlueprint
from cpsat_tt.problem.objectives.preferences import Breaches
from cpsat_tt.search.boards import Boards
from cpsat_tt.search.clock import Clock
from cpsat_tt.search.jobs import Outcome
from cpsat_tt.search.local_jobs import WORK_A_SECOND, RepairJob
from cpsat_tt.search.pool import Task
from cpsat_tt.search.stage import Stage
from cpsat_tt.search.walk import Walk


def _seconds(blueprint: Blueprint, work: int) -> float:
    """`work` is for each lesson and time that it might have."""
    places = (
        len(blueprint.timings)
        if isinstance(blueprint, EventBlueprint)
        else blueprint.size * blueprint.problem.week.size
    )
    return work * places / WORK_A_SECOND


class Restarts:
    """Tries at a first timetable, each from afresh, and in each round longer."""

    def __init__(self, stage: Stage, clock: Clock, rng: Random) -> None:
        self._first, self._later = (Boards(stage.domains, (), clock.parameters, rng, strict=x) for x in (True, False))
        self._start = stage.best
        self._clock = clock
        self._tries = 0

    def is_first_round(self) -> bool:
        """Every worker has a try in it, since that nearly always succeeds."""
        return self._tries < self._clock.workers

    def propose(self, walk: Walk, until: float) -> Task:
        clock, parameters = self._clock, self._clock.parameters
        boards = self._first if self.is_first_round() and self._first.of_events else self._later
        work = parameters.event_restart_work if boards.of_events else parameters.restart_work
        work *= 1 + parameters.restart_growth * (self._tries // clock.workers)
        seconds = min(_seconds(boards.blueprint(self._start), work), until - clock.now)
        job = RepairJob(
            boards.maker(self._start), seconds, clock, parameters.breakouts[self._tries % len(parameters.breakouts)]
        )
        self._tries += 1

        def absorb(outcome: Outcome) -> bool:
            """It always counts as having paid, since only its last try can show what it is worth."""
            assert outcome.plan is not None
            walk.adopt(outcome.plan)
            return True

        return Task(job, absorb)


class Hardening:
    """Treats as rules the wishes that the walk meets, and some more: twice as many after a gain, else half as many.

    It gets on where valid timetables are too few for annealing to move among them.
    """

    def __init__(self, stage: Stage, clock: Clock, rng: Random) -> None:
        self._clock = clock
        self._rng = rng
        terms = {} if stage.partial or stage.caps or stage.problem.timings else stage.goal.weights
        self._wishes = [term for term in terms if isinstance(term, Breaches)]
        self._more = len(self._wishes)
        self._running = False

    def propose(self, walk: Walk, until: float) -> Task | None:
        clock, rng, parameters = self._clock, self._rng, self._clock.parameters
        if self._running or not (broken := [wish for wish in self._wishes if walk.costs[wish]]):
            return None
        self._more, self._running = min(max(1, self._more), len(broken)), True
        waived = set(rng.sample(broken, len(broken) - self._more))
        blueprint = Blueprint(walk.stage.domains, hardened=[wish.shape for wish in self._wishes if wish not in waived])
        seconds = min(_seconds(blueprint, parameters.hardening_work), parameters.longest_task * (until - clock.now))
        breakout = rng.choice(parameters.breakouts)
        job = RepairJob(
            partial(Board, blueprint, walk.plan, rng.getrandbits(30), parameters.odds), seconds, clock, breakout
        )
        return Task(job, partial(self._absorb, walk))

    def _absorb(self, walk: Walk, outcome: Outcome) -> bool:
        assert outcome.plan is not None
        before, self._running = walk.value, False
        walk.adopt(outcome.plan)
        self._more = 2 * self._more if walk.value < before else self._more // 2
        return walk.value < before
