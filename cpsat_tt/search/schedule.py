"""Which block to solve next and for how long, and when to leave the workers to the neighbourhoods."""

from collections.abc import Mapping

from cpsat_tt.problem.goals import UNPLACED
from cpsat_tt.rules.bits import mask_of
from cpsat_tt.search.blocks import Block, components, grow, smallest_blocks
from cpsat_tt.search.clock import Account, Clock
from cpsat_tt.search.stage import Stage

_LEAST_EFFORT = 0.1
_FIRST_EFFORT = 0.1  # of the time left
_ROUND = 0.08  # of the work left, for the first tries of all blocks
_RETRY = 2.5  # times as long as the try before
_NEAR = 0.15  # a block's gap that another try might close
_STALLED = 200  # neighbourhoods in a row without a gain
_SHARE, _SHARE_UNDER_LIMITS = 0.6, 0.25  # of all the work; a limit makes blocks larger and their bounds slower to rise
_SHARE_IF_FAR, _MORE_IF_STALLED = 0.05, 0.1
_WANING = 0.8  # what each futile try leaves of the share
_FUTILE_IF_KNOWN = 5  # to begin with, where an earlier search has already proved what came easily
_HUGE = 10_000  # placements; building such a block holds up the other workers, so it waits until they stall
_MAXIMA = {"smoothing", "load"}
"""The relaxation of a sum of these is far below the sum of their own optima, so each is first solved alone."""
_SINGLE_EFFORT = 1.0
_MOSTLY_ZERO = {"moved", "room_changed"}
"""As of unplaced hours, few of these cost anything, so whole components are easy, and smaller blocks say nothing."""
_DECIDING_EFFORT = 1 / 8000  # for each placement
_LEAST_DECIDING_EFFORT = 0.1


class Schedule:
    """A stage's blocks, and the account of the work that they have had."""

    def __init__(self, stage: Stage, clock: Clock, *, deciding: bool) -> None:
        self.stage = stage
        self.clock = clock
        self._deciding = deciding
        self._eager = stage.goal.name == UNPLACED or all(kind.mostly_zero for kind in stage.goal.kinds)
        self.blocks = components(stage) if self._eager else smallest_blocks(stage)
        for block in self.blocks:
            if block.bound:  # an earlier search has had the first try
                block.effort = _SINGLE_EFFORT
        self._huge = {block for block in self.blocks if stage.domains.size(block.courses) > _HUGE}
        self._singles = [
            Block({term: weight}, mask_of(term.courses), effort=_SINGLE_EFFORT, within=block)
            for block in self.blocks
            for term, weight in block.weights.items()
            if term.is_maximum and len(block.weights) > 1 and not block.effort
        ]
        self._begun: list[Block] = []
        self._account = Account(clock)
        self._futile = _FUTILE_IF_KNOWN if stage.bound else 0
        """Tries in a row that ran out of time, and closed next to nothing of their block's gap."""

    @property
    def untried(self) -> bool:
        return any(not block.effort and block not in self._huge for block in self.blocks)

    def next(self, gaps: Mapping[Block, int], left: float, fruitless: int) -> Block | None:
        """A block, with its effort set, if it is the blocks' turn. `fruitless` counts neighbourhoods since a gain."""
        waiting = {block: gap for block, gap in gaps.items() if not block.running}
        if fruitless <= _STALLED and not self._eager:
            waiting = {block: gap for block, gap in waiting.items() if block not in self._huge}
        share = self._account.share()
        most = _SHARE_UNDER_LIMITS if self.stage.limits and not self._eager else _SHARE
        running, workers = sum(block.running for block in (*self.blocks, *self._begun)), self.clock.workers
        if untried := [block for block in waiting if not block.effort]:
            return self._first_try(untried, left) if share <= most and running < most * workers else None
        if share > _SHARE or running >= max(1, workers // 2):
            return None
        if self._eager or share <= _SHARE_IF_FAR + _MORE_IF_STALLED * fruitless / _STALLED:
            return self._another_try(waiting)
        near = {block: gap for block, gap in waiting.items() if _is_promising(block, gap)}
        return self._another_try(near) if share <= most * _WANING**self._futile else None

    def started(self, block: Block) -> None:
        block.running = True
        block.tries += 1

    def ended(self, block: Block, *, took: float, threads: int, solved: bool, paid: bool) -> None:
        block.running, block.solved = False, solved
        self._account.spent += took * threads
        self._futile = 0 if paid else self._futile + (not solved)
        if solved:
            block.effort = max(_LEAST_EFFORT, took, block.effort / _RETRY)

    def rest(self) -> None:
        """No job is running any more. The next walk may have more terms, and so ask more of a block."""
        for block in *self.blocks, *self._begun:
            block.running = False
            block.solved &= not self._eager

    def _first_try(self, untried: list[Block], left: float) -> Block:
        block = min(untried, key=lambda block: block.courses.bit_count())
        if single := next((single for single in self._singles if single.within is block), None):
            self._singles.remove(single)
            self._begun.append(single)
            return single
        if self._deciding:
            block.effort = max(_LEAST_DECIDING_EFFORT, _DECIDING_EFFORT * self.stage.domains.size(block.courses))
        else:
            block.effort = max(_LEAST_EFFORT, left * min(_FIRST_EFFORT, _ROUND * self.clock.workers / len(self.blocks)))
        return block

    def _another_try(self, gaps: Mapping[Block, int]) -> Block | None:
        block = max(gaps, key=lambda block: gaps[block] / block.effort**2, default=None)
        if block is None:
            return None
        if block.solved and not grow(block, self.blocks, self.stage):
            return None
        block.effort *= _RETRY
        return block


def _is_promising(block: Block, gap: int) -> bool:
    """It was solved and can grow, or its gap is small, or it has been tried in one style only."""
    return block.solved or gap <= _NEAR * (block.bound + gap) or block.tries == 1
