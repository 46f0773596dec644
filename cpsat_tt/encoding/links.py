"""Links. Each pairing is encoded once, from its relation's own function, so a new relation needs nothing here."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import combinations, pairwise, permutations
from typing import NamedTuple

from cpsat_tt.encoding.logic import Expr, Lit, add_up, no, weigh
from cpsat_tt.encoding.model import Model, Option
from cpsat_tt.rules.relations import RELATIONS, Pairing, When
from cpsat_tt.rules.shapes import Link


class _Lane(NamedTuple):
    """Options of which at most one takes place: when it might, with a literal for each."""

    course: int
    options: Sequence[Option]
    cells: Sequence[tuple[When, Lit]]


def breaches(model: Model, link: Link, *, hard: bool) -> Expr:
    """If `hard`, they are ruled out instead of counted."""
    encoder = _Encoder(model, link, hard)
    return {
        Pairing.EVERY_TWO: encoder.every_two,
        Pairing.IN_ORDER: encoder.every_two,
        Pairing.PARTNERS: encoder.partners,
        Pairing.CHAIN: encoder.chain,
        Pairing.FIRSTS: encoder.firsts,
        Pairing.CROWDS: encoder.crowds,
        Pairing.ROOMS: encoder.rooms,
    }[encoder.relation.pairing]()


class _Encoder:
    def __init__(self, model: Model, link: Link, hard: bool) -> None:
        self.model = model
        self.link = link
        self.hard = hard
        self.relation = RELATIONS[link.relation]
        self.lanes = {course: list(self._lanes(course)) for course in link.courses}

    def _lanes(self, course: int) -> Iterator[_Lane]:
        """The fewer there are, the fewer pairs of them."""
        model, domains = self.model, self.model.domains
        lessons = model.lessons([course])
        free = [option for option in lessons if option.present is not True]
        groups = [[option] for option in lessons if option.present is True]
        if free and domains.most_hours(course) - model.held.masks[course].bit_count() < 2 * domains.lengths(course)[0]:
            groups.append(free)
        elif domains.daily_lessons(course) == 1:
            groups += filter(None, ([option for option in free if option.reach & day] for day in model.week.days))
        else:
            groups += ([option] for option in free)
        for options in groups:
            cells: dict[When, list[Lit]] = defaultdict(list)
            for option in options:
                if self.relation.by_day:
                    cells[When(option.placements[0].start // model.week.stride, 0, 0, 0)].append(option.present)
                    continue
                for lesson, there in model.placed(option):
                    cells[model.week.when_of(lesson.start, lesson.length)].append(there)
            yield _Lane(course, options, [(when, model.any_of(some, exclusive=True)) for when, some in cells.items()])

    def every_two(self) -> Expr:
        model, presence, costs = self.model, self.model.problem.presence, []
        for one, other in combinations((lane for lanes in self.lanes.values() for lane in lanes), 2):
            if self.relation.in_one_week and not presence[one.course] & presence[other.course]:
                continue
            if self.relation.pairing is Pairing.EVERY_TWO:
                one, other = sorted((one, other), key=lambda lane: len(lane.cells))
            elif one.course == other.course:
                continue
            model.count_step()
            amounts = [
                (here, [(amount, x) for b, x in other.cells if (amount := self.relation.function(a, b, self.link.n))])
                for a, here in one.cells
            ]
            levels = sorted({amount for _, row in amounts for amount, _ in row})
            elsewhere = self._in_other_rooms(one, other) if levels and self.relation.unless_same_rooms else True
            for below, level in pairwise([0, *levels[: 1 if self.hard else None]]):
                ways = (
                    [here, elsewhere, model.any_of((x for amount, x in row if amount >= level), exclusive=True)]
                    for here, row in amounts
                )
                costs.append((model.breach(ways, hard=self.hard), level - below))
        return weigh(costs)

    def _rooms_of(self, options: Iterable[Option], channel: int) -> dict[int, Lit]:
        literals = defaultdict(list)
        for option in (option for option in options if option.rooms):
            for room, literal in option.rooms[channel].items():
                literals[room].append(literal)
        return {room: self.model.any_of(some, exclusive=True) for room, some in literals.items()}

    def _in_other_rooms(self, one: _Lane, other: _Lane) -> Lit:
        """True if the two are known to be."""
        model = self.model
        channels, theirs = (len(model.problem.courses[lane.course].channels) for lane in (one, other))
        if channels != theirs:
            return True
        ways = []
        for channel in range(channels):
            mine, others = (self._rooms_of(lane.options, channel) for lane in (one, other))
            known = model.any_of((option.present for option in other.options if option.rooms), exclusive=True)
            ways += [[here, known, no(others.get(room, False))] for room, here in mine.items()]
        return model.breach(ways)

    def _kept_with(self, course: int, when: When) -> Lit:
        """Whether some lesson of the course keeps the relation with one at this time."""
        cells = (cell for lane in self.lanes[course] for cell in lane.cells)
        return self.model.any_of(there for a, there in cells if not self.relation.function(a, when, self.link.n))

    def _unmatched(self, course: int, partners: dict[int, Lit]) -> Iterator[Lit]:
        """For each lane: whether it lacks a lesson of one of these courses, each of which counts if its literal is."""
        for lane in self.lanes[course]:
            ways = (
                [here, counts, no(self._kept_with(other, when))]
                for other, counts in partners.items()
                for when, here in lane.cells
            )
            yield self.model.breach(ways, hard=self.hard)

    def partners(self) -> Expr:
        courses = self.link.courses
        return add_up(x for c in courses for x in self._unmatched(c, {other: True for other in courses if other != c}))

    def chain(self) -> Expr:
        model, courses = self.model, self.link.courses
        orders = list(permutations(courses)) if self.link.any_order else [courses]
        chosen: list[Lit] = [model.boolean() for _ in orders] if len(orders) > 1 else [True]
        model.cp.add_exactly_one(chosen)
        earlier: dict[int, dict[int, list[Lit]]] = defaultdict(lambda: defaultdict(list))
        for order, literal in zip(orders, chosen, strict=True):
            for early, late in pairwise(order):
                earlier[late][early].append(literal)
        return add_up(
            breach
            for late, ways in earlier.items()
            for breach in self._unmatched(late, {c: model.any_of(some, exclusive=True) for c, some in ways.items()})
        )

    def firsts(self) -> Expr:
        """The first lessons keep the relation exactly if each of the later course's does with some earlier one."""
        model, costs = self.model, []
        for early, late in pairwise(self.link.courses):
            taught = model.any_of(option.present for option in model.lessons([early]))
            cells = (cell for lane in self.lanes[late] for cell in lane.cells)
            ways = ([here, taught, no(self._kept_with(early, when))] for when, here in cells)
            costs.append(model.breach(ways, hard=self.hard))
        return add_up(costs)

    def crowds(self) -> Expr:
        days = defaultdict(list)
        for when, here in (cell for lanes in self.lanes.values() for lane in lanes for cell in lane.cells):
            days[when.day].append(here)
        return add_up(map(self._beyond_n, days.values()))

    def rooms(self) -> Expr:
        uses = defaultdict(list)
        for option in self.model.lessons(self.link.courses):
            for room, literal in (use for rooms in option.rooms for use in rooms.items()):
                uses[room].append(literal)
        uses.pop(self.model.problem.nowhere, None)
        return self._beyond_n([self.model.any_of(some) for some in uses.values()])

    def _beyond_n(self, literals: Sequence[Lit]) -> Expr:
        if not self.hard:
            return self.model.excess(literals, self.link.n)
        if len(literals) > self.link.n:
            self.model.cp.add(add_up(literals) <= self.link.n)
        return 0
