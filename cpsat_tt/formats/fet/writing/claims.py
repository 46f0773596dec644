"""Demands cut into pieces that can be compared, however a file or an instance has put them together."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from math import inf, isclose

from attrs import evolve

from cpsat_tt.data.instance import Instance
from cpsat_tt.formats.fet.contents import Contents
from cpsat_tt.formats.fet.demands import Closed, Demand, InRooms, InVirtualRoom, Limited, Linked, Starts
from cpsat_tt.formats.fet.writing.wanted import Wanted
from cpsat_tt.rules.bits import bits, mask_of
from cpsat_tt.rules.relations import RELATIONS

HEAVIEST = 0.99
"""What a wish of 1 or more is written as, since to FET 100% is a rule."""


class Claims:
    """A piece is a demand on one thing. A rule's piece bans some times or rooms, as a mask; a wish's has a cost."""

    def __init__(self, instance: Instance, contents: Contents) -> None:
        self._contents = contents
        self._roomless = {course.id for course in instance.courses if course.channels[0].roomless}
        self.demands = list(Wanted(instance, contents.week))
        self.bans: dict[Demand, int] = defaultdict(int)
        self.costs: dict[Demand, float] = defaultdict(float)
        for demand in self.demands:
            self.add(demand)

    def add(self, demand: Demand) -> None:
        for piece, banned in self.pieces(demand):
            if demand.weight is None:
                self.bans[piece] |= banned
            else:
                self.costs[piece] += demand.weight

    def cost(self, piece: Demand) -> float:
        """A link or limit that is a rule too costs without end."""
        return inf if isinstance(piece, Linked | Limited) and piece in self.bans else self.costs.get(piece, 0)

    def pieces(self, demand: Demand) -> Iterator[tuple[Demand, int]]:
        """Each with what it bans, if it is of a rule."""
        whole = self._contents.week.whole
        if isinstance(demand, Limited) and demand.times == whole:
            demand = evolve(demand, times=None)
        if isinstance(demand, Linked):
            on = [x for x in demand.on if x not in self._roomless] if RELATIONS[demand.rule].sees_rooms else demand.on
            yield from [(evolve(demand, on=tuple(on), weight=None), 1)] if len(on) > 1 else ()
        elif isinstance(demand, Limited) and demand.kind == "courses":
            yield evolve(demand, on=tuple(sorted(demand.on)), weight=None), 1
        elif isinstance(demand, Closed) and demand.weight is not None:
            yield from ((piece, 0) for piece in self._avoided(demand))
        else:
            piece, banned = self._of_anyone(demand)
            yield from ((evolve(piece, on=(name,), weight=None), banned) for name in demand.on)

    def _avoided(self, wish: Closed) -> Iterator[Demand]:
        """FET has such wishes for rooms and activities, but not for people."""
        trait = {"teachers": "teacher", "cohorts": "leaf"}.get(wish.kind)
        names = [x for name in wish.on for x in self._contents.having.get((trait, name), ())] if trait else wish.on
        kind = "courses" if trait else wish.kind
        return (Closed((name,), None, kind, 1 << time) for name in names for time in bits(wish.times))

    def _of_anyone(self, demand: Demand) -> tuple[Demand, int]:
        is_rule = demand.weight is None
        match demand:
            case Closed():
                return evolve(demand, times=0), demand.times
            case Starts():
                return Starts((), None, 0 if is_rule else demand.times), self._contents.week.whole & ~demand.times
            case InRooms():  # the mask has no end, so even a list of all rooms bans something: to have none
                return InRooms((), None, () if is_rule else tuple(sorted(demand.rooms))), ~self._mask([demand.rooms])
            case InVirtualRoom():
                return evolve(demand, sets=()), ~self._mask(demand.sets)
        return demand, 1

    def _mask(self, sets: Sequence[Sequence[str]]) -> int:
        rooms = self._contents.room_names
        return mask_of(at * len(rooms) + rooms[name] for at, some in enumerate(sets) for name in some if name in rooms)

    def lacks(self, demand: Demand, of: "Claims") -> list[Demand]:
        """Those pieces of a demand that are claims `of` the other, and not of this."""
        if demand.weight is None:
            pieces = of.pieces(demand)
            return [x for x, banned in pieces if banned & of.bans.get(x, 0) & ~self.bans.get(x, 0)]
        return [x for x, _ in of.pieces(demand) if self.cost(x) != inf and not _alike(self.cost(x), of.cost(x))]


def _alike(cost: float, other: float) -> bool:
    """To an instance's six decimals."""
    is_capped = isclose(min(cost, other), HEAVIEST) and 1 <= max(cost, other) < inf
    return is_capped or isclose(cost, other, abs_tol=2e-6)
