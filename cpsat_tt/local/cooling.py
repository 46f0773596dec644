"""The temperatures of an annealing, found from what the moves at hand would cost."""

import math
from typing import NamedTuple

import numpy as np

from cpsat_tt.local.store import Array

_TAKEN_AT_FIRST, _TAKEN_AT_LAST = 0.3, 1e-4  # shares of the uphill moves
_WIDEST_FALL = 30
_HALVINGS = 20


class Heat(NamedTuple):
    hot: float
    cold: float

    def at(self, share: float) -> float:
        """When this share of the time is used. It falls geometrically."""
        return float(self.hot ** (1 - share) * self.cold**share)

    def after(self, share: float) -> "Heat":
        return Heat(self.at(share), self.cold)


def measured_heat(rises: Array) -> Heat:
    """`rises` is a sample of what uphill moves cost, from the bottom of a valley."""
    if not len(rises):
        return Heat(0, 0)
    hot = _taking(rises, _TAKEN_AT_FIRST)
    return Heat(hot, max(_taking(rises, _TAKEN_AT_LAST), hot / _WIDEST_FALL))


def _taking(rises: Array, share: float) -> float:
    """The temperature at which this share of the moves is taken."""
    low, high = rises.min() / -math.log(share), rises.max() / -math.log(share)
    for _ in range(_HALVINGS):
        middle = math.sqrt(low * high)
        low, high = (low, middle) if np.exp(-rises / middle).mean() > share else (middle, high)
    return float(high)
