"""One call on the local search: some seconds of repairing or annealing, in a worker's thread."""

import threading
import time
from collections.abc import Callable, Collection, Iterator

from cpsat_tt.local.board import Board
from cpsat_tt.local.cooling import Heat, measured_heat
from cpsat_tt.parameters import Parameters
from cpsat_tt.search.jobs import Outcome

WORK_A_SECOND = 12_000_000
"""What a deterministic run counts as a second, and any other expects until it has measured its own pace."""
_STEP = 0.1  # seconds between two looks at the clock, each of which needs the interpreter's lock
_LEAST_STEPS = 4
_LEAST_SPENT = 0.02  # seconds; stints that end at once would otherwise never use up their share of the work
_SECONDS_PER_LESSON = 1e-5  # that a deterministic run is charged for making a board and reading it
_SAMPLING = 500  # work for each lesson, to reach a valley; and as much again to measure its slopes
_LAST_DESCENT = 0.02  # of the work before it


class Stint:
    """Any other thread may stop it."""

    threads = 1

    def __init__(self, board: Callable[[], Board], seconds: float, deterministic: bool) -> None:
        self.seconds = seconds
        self._make = board
        self._deterministic = deterministic
        self._board: Board | None = None
        self._stopped = threading.Event()

    def stop(self) -> None:
        self._stopped.set()
        if self._board is not None:
            self._board.stop()

    def run(self) -> Outcome:
        started = time.monotonic()
        board = self._board = self._make()
        self._search(board)
        plan, self._board = board.best(), None
        counted = board.work / WORK_A_SECOND + (1 + board.size) * _SECONDS_PER_LESSON
        return Outcome(plan, spent=counted if self._deterministic else max(_LEAST_SPENT, time.monotonic() - started))

    def _search(self, board: Board) -> None:
        raise NotImplementedError


class Repairing(Stint):
    """Its plan is a timetable, or else what breaks no rule of the last that it tried. Its seconds count work."""

    temper = Parameters().breakouts[0]

    def _search(self, board: Board) -> None:
        if not board.repair(int(self.seconds * WORK_A_SECOND), self.temper):
            board.shed()


class Annealing(Stint):
    """Without a `heat` it measures one. It ends early if the value falls to `floor`."""

    heat: Heat | None = None
    floor = 0
    courses: Collection[int] | None = None
    """The only ones that move."""
    rooms_only = False

    def _search(self, board: Board) -> None:
        if self.courses is not None:
            board.confine(self.courses)
        if self.heat is None:
            board.anneal(_SAMPLING * board.size, 0, 0, floor=self.floor)
            self.heat = measured_heat(board.rises(_SAMPLING * board.size))
        for work, before, after in self._steps(board):
            board.anneal(work, self.heat.at(before), self.heat.at(after), floor=self.floor, rooms_only=self.rooms_only)
        board.anneal(int(_LAST_DESCENT * board.work), 0, 0, floor=self.floor)

    def _steps(self, board: Board) -> Iterator[tuple[int, float, float]]:
        """The work of each step, with the shares of the seconds that are used before it and after it."""
        used, first, started, pace = 0.0, board.work, time.monotonic(), float(WORK_A_SECOND)
        while used < self.seconds and not self._stopped.is_set():
            step, before = min(_STEP, self.seconds / _LEAST_STEPS, self.seconds - used), board.work
            yield (work := 1 + int(step * pace)), used / self.seconds, (used + step) / self.seconds
            if board.work < before + work:  # nothing is left to do
                return
            used = (board.work - first) / pace if self._deterministic else time.monotonic() - started
            pace = (board.work - first) / used if used else pace
