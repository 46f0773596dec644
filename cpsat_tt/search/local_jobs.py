"""One call on the local search: some seconds of repairing or annealing, in a worker's thread."""

import threading
import time
from collections.abc import Callable, Iterator

from attrs import define, field

from cpsat_tt.local.board import Board
from cpsat_tt.local.cooling import Cooling, cooling_of_events, measured_cooling
from cpsat_tt.local.event_board import EventBoard
from cpsat_tt.local.layout import BITS, MOST_SLOTS
from cpsat_tt.local.library import kernels
from cpsat_tt.parameters import Breakout
from cpsat_tt.problem.problem import Problem
from cpsat_tt.search.clock import Clock
from cpsat_tt.search.jobs import Outcome

AnyBoard = Board | EventBoard
WORK_A_SECOND = 12_000_000
"""What a deterministic run counts as a second, and any other expects until it has measured its own pace."""
_SECONDS_PER_LESSON = 1e-5  # that a deterministic run is charged for making a board and reading it
_STEP, _LEAST_STEPS = 0.1, 4  # seconds between two looks at the clock, each of which needs the interpreter's lock
_LEAST_SPENT = 0.02  # seconds; jobs that end at once would otherwise never use up their share of the work


def has_local_search(problem: Problem, clock: Clock) -> bool:
    """The kernel's masks have no room for a day of over 21 hours in steps of five minutes."""
    fits = problem.week.slots <= MOST_SLOTS and not (
        (problem.timings or problem.instance.students) and len(problem.week.days) >= BITS
    )
    return clock.settings.local_search and clock.settings.encoding == "tight" and fits and bool(kernels())


@define(eq=False)
class LocalJob:
    """Any other thread may stop it."""

    make: Callable[[], AnyBoard]
    seconds: float
    clock: Clock
    _board: AnyBoard | None = field(default=None, init=False)
    _stopped: threading.Event = field(factory=threading.Event, init=False)

    threads = 1

    def stop(self) -> None:
        self._stopped.set()
        if self._board is not None:
            self._board.stop()

    def run(self) -> Outcome:
        started = time.monotonic()
        board = self._board = self.make()
        self._search(board)
        plan, self._board = board.best(), None
        if self.clock.deterministic:
            return Outcome(plan, spent=board.work / WORK_A_SECOND + (1 + board.size) * _SECONDS_PER_LESSON)
        return Outcome(plan, spent=max(_LEAST_SPENT, time.monotonic() - started))

    def _search(self, board: AnyBoard) -> None:
        raise NotImplementedError


@define(eq=False)
class RepairJob(LocalJob):
    """Its plan is a timetable, or else what breaks no rule of the last that it tried. Its seconds count work."""

    breakout: Breakout

    def _search(self, board: AnyBoard) -> None:
        work = int(self.seconds * WORK_A_SECOND)
        if isinstance(board, EventBoard):
            board.repair(work)
        elif not board.repair(work, self.breakout):
            board.shed()


@define(eq=False)
class AnnealingJob(LocalJob):
    """Without a `cooling` it measures one. It ends early if the value falls to `floor`."""

    cooling: Cooling | None = None
    floor: int = 0

    def _search(self, board: AnyBoard) -> None:
        parameters = self.clock.parameters
        cooling = self.cooling = self.cooling or self._measured(board)
        for work, before, after in self._steps(board):
            board.anneal(work, cooling.at(before), cooling.at(after), floor=self.floor)
        last = (cooling.cold, parameters.coldest) if isinstance(board, EventBoard) else (0, 0)
        board.anneal(int(parameters.last_descent * board.work), *last, floor=self.floor)

    def _measured(self, board: AnyBoard) -> Cooling:
        parameters = self.clock.parameters
        work = parameters.sampling_work * board.size
        if isinstance(board, EventBoard):
            return cooling_of_events((board.value_by_lot(work) - self.floor) / max(1, board.events), parameters)
        board.anneal(work, 0, 0, floor=self.floor)
        return measured_cooling(board.rises(work), parameters)

    def _steps(self, board: AnyBoard) -> Iterator[tuple[int, float, float]]:
        """The work of each step, with the shares of the seconds that are used before it and after it."""
        used, first, started, pace = 0.0, board.work, time.monotonic(), float(WORK_A_SECOND)
        while used < self.seconds and not self._stopped.is_set():
            step, before = min(_STEP, self.seconds / _LEAST_STEPS, self.seconds - used), board.work
            yield (work := 1 + int(step * pace)), used / self.seconds, (used + step) / self.seconds
            if board.work < before + work:  # nothing is left to do
                return
            used = (board.work - first) / pace if self.clock.deterministic else time.monotonic() - started
            pace = (board.work - first) / used if used else pace
