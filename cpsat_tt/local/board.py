"""A timetable in the kernel's arrays, and the handle by which it is searched. One thread at a time may use it."""

import math
from collections.abc import Sequence
from random import Random

import numpy as np

from cpsat_tt.local.blueprint import Blueprint
from cpsat_tt.local.fields import NONE
from cpsat_tt.local.layout import AIM, ITEMS, SAMPLES, Command
from cpsat_tt.local.library import kernels
from cpsat_tt.local.store import Array, records
from cpsat_tt.parameters import Breakout, Odds
from cpsat_tt.problem.plan import Booking, Plan
from cpsat_tt.rules.bits import run

_SHARED = (
    "courses",
    "tracks",
    "lists",
    "masks",
    "chances",
    "times",
    "options",
    "ties",
    "room_days",
    "requests",
    "requested",
)


class Handle:
    """A copy of a blueprint's arrays, and the calls on them. `caps` are those of the blueprint's later goals."""

    def __init__(self, blueprint: Blueprint, rng: Random, caps: Sequence[int], **settings: object) -> None:
        self._kernel = kernels()[blueprint.words]
        self.size = blueprint.size
        arrays = {name: array if name in _SHARED else array.copy() for name, array in blueprint.arrays.items()}
        self._arrays = arrays = arrays | {name: blueprint.blank(name) for name in blueprint.sizes}
        arrays |= {name: records(type(value), [value]) for name, value in settings.items()}
        self._addresses = np.array([arrays[name].ctypes.data if name in arrays else 0 for name in ITEMS], np.uint64)
        self._run = arrays["run"][0]
        self._run["random"], self._run["samples"] = rng.getrandbits(62) | 1, SAMPLES
        arrays["goals"]["most"][AIM + 1 :] = caps

    def _call(self, command: Command, work: int = 0) -> int:
        self._run["budget"] = self.work + work
        return self._kernel(self._addresses.ctypes.data, command)

    def _cool(self, work: int, hot: float, cold: float, floor: int) -> None:
        self._run["temperature"], self._run["floor"] = hot, floor
        self._run["cooling"] = math.log(hot / cold) / max(1, work) if cold else 0

    @property
    def work(self) -> int:
        """Steps so far, each about as long as any other."""
        return int(self._run["work"])

    @property
    def tries(self) -> int:
        return int(self._run["tries"])

    @property
    def values(self) -> list[int]:
        """Of each goal, as the lessons stand."""
        return [int(value) for value in self._arrays["goals"]["value"][AIM:]]

    @property
    def best_value(self) -> int:
        return int(self._run["best"])

    def stop(self) -> None:
        """From any thread, and for good."""
        self._run["stop"] = True


class Board(Handle):
    """For the search over lessons. `plan` breaks no rule, but may lack lessons."""

    def __init__(self, blueprint: Blueprint, plan: Plan, seed: int, odds: Odds, caps: Sequence[int] = ()) -> None:
        super().__init__(blueprint, rng := Random(seed), caps, odds=odds, breakout=Breakout(0, 0, 0, 0))
        self._blueprint = blueprint
        self._plan = plan
        self._run["room_moves"] = odds.claim_room // (1 if blueprint.sees_rooms else 4)
        self._enter([x for cut in blueprint.cuts for x in cut.completed(plan.lessons[cut.course], rng)])
        self._call(Command.LOAD)

    def _enter(self, lessons: Sequence[Booking]) -> None:
        rows, courses = self._arrays["lessons"], self._blueprint.problem.courses
        starts = np.array([lesson.start for lesson in lessons], np.int64)
        rows["day"], rows["slot"] = np.divmod(starts, self._blueprint.problem.week.stride)
        rows["length"] = [lesson.length for lesson in lessons]
        rows["placed"] = [bool(lesson.rooms) for lesson in lessons]
        rooms = [room for x in lessons for room in x.rooms or [NONE] * len(courses[x.course].channels)]
        self._arrays["cells"][: len(rooms)] = rooms

    def repair(self, work: int, breakout: Breakout) -> bool:
        """Go on looking for a timetable. True once the best plan is one."""
        self._run["overlapping"] = True
        self._arrays["breakout"][:] = records(Breakout, [breakout])
        return bool(self._call(Command.REPAIR, work))

    def shed(self) -> None:
        """After a repair that has not succeeded: make the best plan a partial one that breaks no rule."""
        self._call(Command.SHED)

    def anneal(self, work: int, hot: float, cold: float, *, floor: int = 0) -> None:
        """The temperature falls geometrically. It ends early if the best value reaches `floor`."""
        self._cool(work, hot, cold, floor)
        self._call(Command.ANNEAL, work)

    def rises(self, work: int) -> Array:
        """A sample of what the possible moves cost that cost anything. Meanwhile it only goes downhill."""
        self._run["samples"] = 0
        self.anneal(work, 0, 0)
        count, self._run["samples"] = int(self._run["samples"]), SAMPLES
        return self._arrays["samples"][:count].copy()

    def best(self) -> Plan:
        """It has not been checked."""
        rows, blueprint = self._arrays["lessons"], self._blueprint
        starts = rows["best_day"] * blueprint.problem.week.stride + rows["best_slot"]
        rooms = self._arrays["cells"][2 * blueprint.channels : 3 * blueprint.channels].tolist()
        widths = self._arrays["courses"]["channels"].tolist()
        found: dict[int, list[Booking]] = {course: [] for course in range(len(widths))}
        columns = rows["course"], starts, rows["best_length"], rows["rooms"]
        for course, start, length, cell in zip(*(column.tolist() for column in columns), strict=True):
            if length:
                given = tuple(rooms[cell : cell + widths[course]])
                found[course].append(Booking(course, start, length, run(start, length), given))
        return self._plan.replacing(found)
