"""Gathers the lists, masks and cells that the records point to. Equal ones are kept once."""

from collections.abc import Iterable, Sequence
from operator import attrgetter
from typing import Any

import numpy as np
from numpy.typing import NDArray

from cpsat_tt.local.layout import dtype_of, words_for
from cpsat_tt.problem.week import Week

Array = NDArray[Any]


class Store:
    def __init__(self, week: Week, reserved_cells: int) -> None:
        self.week = week
        self.words = words_for(week.slots)
        self.cell_count = reserved_cells
        self._positions: dict[tuple[int, ...], int] = {}
        self.lists: list[int] = []
        self._times: dict[tuple[int, ...], int] = {}
        self._masks = bytearray()

    def listed(self, items: Iterable[int]) -> int:
        """The position of a list, at which its length stands."""
        key = tuple(items)
        if key not in self._positions:
            self._positions[key] = len(self.lists)
            self.lists += (len(key), *key)
        return self._positions[key]

    def items(self, position: int) -> list[int]:
        return self.lists[position + 1 : position + 1 + self.lists[position]]

    def table(self, values: Iterable[int]) -> int:
        """The position of the first value."""
        return self.listed(values) + 1

    def times(self, *masks: int) -> int:
        """The position of the first day of the first of these sets of times."""
        if masks not in self._times:
            week, size = self.week, 8 * self.words
            self._times[masks] = len(self._masks) // size
            for mask in masks:
                for start in range(0, week.size, week.stride):
                    self._masks += (mask >> start & week.days[0]).to_bytes(size, "little")
        return self._times[masks]

    def cells(self, count: int) -> int:
        self.cell_count += count
        return self.cell_count - count

    def arrays(self) -> dict[str, Array]:
        return {"lists": np.array(self.lists, np.int64), "masks": np.frombuffer(bytes(self._masks), np.uint64)}


def records(kind: type, rows: Sequence[object]) -> Array:
    dtype = dtype_of(kind)
    return np.array(list(map(attrgetter(*dtype.names or ()), rows)), dtype)
