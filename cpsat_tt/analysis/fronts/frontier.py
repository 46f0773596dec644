"""What is known of a front: the points found, the regions proved empty, and so the regions still open.

A region is everything at or below a corner. The open ones are the local upper bounds of Klamroth,
Lacour and Vanderpooten, less one unit: what no point dominates lies at or below one of them.
"""

import math
from collections.abc import Sequence
from operator import le

from cpsat_tt.problem.plan import Plan

Vector = tuple[int, ...]
Corner = tuple[float, ...]  # whole numbers, or infinity


def below(one: Sequence[float], other: Sequence[float]) -> bool:
    return all(map(le, one, other))


def _lowered(corner: Sequence[float], axis: int, value: float) -> Corner:
    return (*corner[:axis], value, *corner[axis + 1 :])


class Frontier:
    def __init__(self, dimensions: int) -> None:
        self.axes = range(dimensions)
        self.points: dict[Vector, Plan] = {}
        self.ruled_out: list[Corner] = []
        self._corners: list[Corner] = [(math.inf,) * dimensions]

    def add(self, point: Vector, plan: Plan) -> None:
        # CP-SAT has been known to prove what is not so. A checked timetable has the last word.
        self.ruled_out = [corner for corner in self.ruled_out if not below(point, corner)]
        if any(below(other, point) for other in self.points):
            return
        self.points = {other: kept for other, kept in self.points.items() if not below(point, other)} | {point: plan}
        corners = {corner for corner in self._corners if not below(point, corner)}
        split = {_lowered(c, axis, point[axis] - 1) for c in self._corners if below(point, c) for axis in self.axes}
        corners |= split
        self._corners = sorted(c for c in corners if c not in split or not any(c != o and below(c, o) for o in corners))

    def rule_out(self, corner: Corner) -> None:
        if not self.is_empty(corner) and not any(below(point, corner) for point in self.points):
            self.ruled_out = [*(other for other in self.ruled_out if not below(other, corner)), corner]

    def is_empty(self, corner: Sequence[float]) -> bool:
        return min(corner) < 0 or any(below(corner, other) for other in self.ruled_out)

    def open_corners(self) -> list[Corner]:
        return [corner for corner in self._corners if not self.is_empty(corner)]

    def is_proven(self, point: Vector) -> bool:
        return all(self.is_empty(_lowered(point, axis, point[axis] - 1)) for axis in self.axes)

    def is_first(self, point: Vector, axis: int) -> bool:
        """Whether the point is proved best in the order that has this objective first and the others in turn."""
        corner: Corner = (math.inf,) * len(point)
        for each in axis, *(other for other in self.axes if other != axis):
            if not self.is_empty(_lowered(corner, each, point[each] - 1)):
                return False
            corner = _lowered(corner, each, point[each])
        return True

    def least(self, axis: int) -> int:
        """The proved bound on one objective alone."""
        alone = (c for c in self.ruled_out if all(c[other] == math.inf for other in self.axes if other != axis))
        return max((int(corner[axis]) + 1 for corner in alone if corner[axis] < math.inf), default=0)

    def width(self, corner: Corner) -> float:
        """How far apart the points around a corner are, in shares of each objective's range."""
        around = [point for point in self.points if below(point, [limit + 1 for limit in corner])]
        spreads = (
            (max(some) - min(some), max(every) - min(every))
            for some, every in zip(zip(*around, strict=True), zip(*self.points, strict=True), strict=True)
        )
        return sum(some / every for some, every in spreads if every)
