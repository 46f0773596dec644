"""One person's day as literals: what `rules.measures.Day` is as bits."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from itertools import accumulate

from cpsat_tt.encoding.logic import Lit, no
from cpsat_tt.encoding.model import Model
from cpsat_tt.encoding.rooms import Sites, sites_by_time
from cpsat_tt.rules.bits import first
from cpsat_tt.rules.shapes import DayLimit


def idle_slots(model: Model, busy: Sequence[Lit], excused: int) -> list[Lit]:
    """As costs: for each slot of a day that is not excused, whether it is free between two that are not."""
    begun = list(accumulate(busy[:-2], lambda a, b: model.any_of([a, b])))
    to_come = list(accumulate(busy[:1:-1], lambda a, b: model.any_of([a, b])))
    ways = enumerate(zip(begun, map(no, busy[1:-1]), reversed(to_come), strict=True), 1)
    return [model.penalty(way) for slot, way in ways if not excused >> slot & 1]


class DayLiterals:
    """Lists have a literal for each slot. Each is made only if a measure asks for it."""

    def __init__(self, model: Model, limit: DayLimit, day: int, *, hard: bool) -> None:
        self.model = model
        self.hard = hard
        self._limit = limit
        self._times = day & limit.window
        self._dawn = first(day)
        self.slots = range(model.week.slots)
        self.window = self._times >> self._dawn
        self.excused = (day & limit.excused) >> self._dawn

    def _taught(self, courses: Sequence[int]) -> list[Lit]:
        held, new = self.model.held.times(courses) >> self._dawn, self.model.newly_busy(courses)
        return [
            bool(self.window >> slot & 1) and (bool(held >> slot & 1) or new.get(self._dawn + slot, False))
            for slot in self.slots
        ]

    @cached_property
    def busy(self) -> list[Lit]:
        return self._taught(self._limit.courses)

    @cached_property
    def marked(self) -> list[Lit]:
        return self._taught(self._limit.marked)

    @cached_property
    def lessons(self) -> list[list[Lit]]:
        """For each slot, a literal for each course that may be taught in it."""
        by_course = [self._taught([course]) for course in self._limit.courses]
        return [[taught for taught in some if taught is not False] for some in zip(*by_course, strict=True)]

    @cached_property
    def starts(self) -> list[Lit]:
        starting: list[list[Lit]] = [[] for _ in self.slots]
        for option in self.model.lessons(self._limit.courses, self._times):
            for lesson, there in self.model.placed(option):
                if inside := lesson.mask & self._times:
                    starting[first(inside) - self._dawn].append(there)
        return [self.model.any_of(some, exclusive=True) for some in starting]

    @cached_property
    def comes(self) -> Lit:
        return self.model.any_of(self.busy)

    def within(self, literals: Sequence[Lit], slot: int, distance: int) -> Lit:
        """Whether any of those just before a slot is true."""
        return self.model.any_of(literals[max(0, slot - distance) : slot])

    @cached_property
    def _sites(self) -> tuple[Sites, Sites]:
        model, limit = self.model, self._limit
        channels = dict(zip(limit.courses, limit.channels, strict=True))
        return sites_by_time(
            model, channels, self._times, model.problem.places(limit.measure), overlapping=limit.overlapping
        )

    def _on_each_site(self, places: dict[tuple[int, str], Lit]) -> dict[str, Lit]:
        sites = defaultdict(list)
        for (_, site), literal in places.items():
            sites[site].append(literal)
        return {site: self.model.any_of(some) for site, some in sites.items()}

    def _changes(self, last: dict[str, Lit], places: dict[tuple[int, str], Lit]) -> Iterator[list[Lit]]:
        """The ways to reach one of these places from another site. There may be too many sites to pair them all."""
        if (journeys := self._limit.journeys) is not None:
            reached = self._on_each_site(places)
            yield from ([was, now] for a, was in last.items() for b, now in reached.items() if (a, b) in journeys)
            return
        for channel in {channel for channel, _ in places}:
            own = {site: here for (each, site), here in places.items() if each == channel}
            somewhere = self.model.any_of(own.values(), exclusive=True)
            yield from ([was, somewhere, no(own.get(a, False))] for a, was in last.items() if own.keys() != {a})

    def moves(self, distance: int | None = None) -> Iterable[Lit]:
        """As costs: the changes of site, or only those with fewer than so many slots to make them in.

        A lesson whose site is not known yet is passed over, which can only hide a change.
        """
        model, limit, (ends, starts) = self.model, self._limit, self._sites
        last: dict[str, Lit] = {}
        ended: list[Lit] = []
        for slot in self.slots:
            left, reached = (self._on_each_site(some.get(self._dawn + slot, {})) for some in (ends, starts))
            ended.append(model.any_of(left.values()))
            last |= {site: model.any_of([last.get(site, False), here]) for site, here in left.items()}
            hurried = True if distance is None else self.within(ended, slot + 1, distance)
            ways = ([*way, hurried] for way in self._changes(last, starts.get(self._dawn + slot, {})))
            yield model.breach(ways, hard=self.hard and distance is not None)
            seen = model.any_of(reached.values()) if limit.journeys is None else self.busy[slot]
            last = {} if distance == 1 else {site: model.all_of([was, no(seen)]) for site, was in last.items()}
