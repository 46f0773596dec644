"""The temperatures of an annealing, found from what the moves at hand would cost."""

import math
from typing import NamedTuple

import numpy as np

from cpsat_tt.local.store import Array
from cpsat_tt.parameters import Parameters

_HALVINGS = 20


class Cooling(NamedTuple):
    hot: float
    cold: float

    def at(self, share: float) -> float:
        """When this share of the time is used. It falls geometrically."""
        return float(self.hot ** (1 - share) * self.cold**share)

    def after(self, share: float) -> "Cooling":
        return Cooling(self.at(share), self.cold)


def measured_cooling(rises: Array, parameters: Parameters) -> Cooling:
    """`rises` is a sample of what uphill moves cost, from the bottom of a valley."""
    if not len(rises):
        return Cooling(0, 0)
    hot = _taking(rises, parameters.taken_at_first)
    return Cooling(hot, max(_taking(rises, parameters.taken_at_last), hot / parameters.widest_fall))


def cooling_of_events(above_floor: float, parameters: Parameters) -> Cooling:
    """From what an event costs on average, above the floor, in a timetable that is drawn by lot."""
    hot = max(2 * parameters.coldest, parameters.events_hot * above_floor)
    return Cooling(hot, max(parameters.coldest, hot / parameters.events_fall))


def _taking(rises: Array, share: float) -> float:
    """The temperature at which this share of the moves is taken."""
    low, high = rises.min() / -math.log(share), rises.max() / -math.log(share)
    for _ in range(_HALVINGS):
        middle = math.sqrt(low * high)
        low, high = (low, middle) if np.exp(-rises / middle).mean() > share else (middle, high)
    return float(high)
