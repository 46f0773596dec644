"""Links. Each pairing is encoded once, from its relation's own function, so a new relation needs nothing here."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import combinations, pairwise, permutations, product
from typing import NamedTuple

from cpsat_tt.encoding import spans
from cpsat_tt.encoding.logic import Expr, Lit, add_up, no, weigh
from cpsat_tt.encoding.model import Model, Option
from cpsat_tt.problem import clashes
from cpsat_tt.problem.week import when_of_timing
from cpsat_tt.rules.relations import RELATIONS, Pairing, Rooms, When
from cpsat_tt.rules.shapes import Link

_Ways = list[list[Lit]]


class _Lane(NamedTuple):
    """Lessons of which at most one takes place, or a course's patterns: when it might, with a literal for each."""

    course: int
    options: Sequence[Option]
    cells: Sequence[tuple[When, Lit]]


def breaches(model: Model, link: Link, *, hard: bool) -> Expr:
    """If `hard`, they are ruled out instead of counted."""
    if RELATIONS[link.relation].pairing is Pairing.DAYS:
        return spans.breaches(model, link, hard=hard)
    encoder = _Encoder(model, link, hard)
    return {
        Pairing.EVERY_TWO: encoder.every_two,
        Pairing.IN_ORDER: encoder.every_two,
        Pairing.PARTNERS: encoder.partners,
        Pairing.CHAIN: encoder.chain,
        Pairing.FIRSTS: encoder.firsts,
        Pairing.CROWDS: encoder.crowds,
        Pairing.WEEKDAYS: encoder.weekdays,
        Pairing.ROOMS: encoder.rooms,
    }[encoder.relation.pairing]()


def clash(model: Model, one: int, other: int) -> Lit:
    """As a cost: whether nobody can attend both of two courses."""
    problem = model.problem
    if one not in model.options and other not in model.options:
        return clashes.clash(problem, model.held, one, other)
    if not problem.semester_masks[one] & problem.semester_masks[other]:
        return False
    encoder = _Encoder(model, Link("same_attendees", (one, other)), hard=False)
    pairs = product(encoder.lanes[one], encoder.lanes[other])
    return model.breach(way for pair in pairs for ways, _ in encoder.ways_to_break(*pair) for way in ways)


class _Encoder:
    def __init__(self, model: Model, link: Link, hard: bool) -> None:
        self.model = model
        self.link = link
        self.hard = hard
        self.relation = RELATIONS[link.relation]
        as_one = model.problem.timings if self.relation.on_pairs else ()
        self.lanes = {c: list(self._as_one(c) if c in as_one else self._lanes(c)) for c in link.courses}

    def _as_one(self, course: int) -> Iterator[_Lane]:
        model = self.model
        if timing := model.problem.timing_of(model.held.lessons[course]):
            yield _Lane(course, model.lessons([course])[:1], [(when_of_timing(timing), True)])
        elif timings := model.timings.get(course):
            yield _Lane(course, model.options[course], [(when_of_timing(x), there) for x, there in timings.items()])

    def _lanes(self, course: int) -> Iterator[_Lane]:
        """The fewer there are, the fewer pairs of them."""
        model, domains, problem = self.model, self.model.domains, self.model.problem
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
                    cells[problem.when(option.placements[0])._replace(start=0, end=0, resumes=0)].append(option.present)
                    continue
                for lesson, there in model.placed(option):
                    cells[problem.when(lesson)].append(there)
            yield _Lane(course, options, [(when, model.any_of(some, exclusive=True)) for when, some in cells.items()])

    def every_two(self) -> Expr:
        model, costs = self.model, []
        for one, other in combinations((lane for lanes in self.lanes.values() for lane in lanes), 2):
            if self.relation.pairing is Pairing.EVERY_TWO:
                one, other = (one, other) if len(one.cells) <= len(other.cells) else (other, one)
            elif one.course == other.course:
                continue
            if not (self.hard and one.course in model.problem.timings and self._are_held(one, other)):
                costs += [(model.breach(ways, hard=self.hard), cost) for ways, cost in self.ways_to_break(one, other)]
        return weigh(costs)

    def _are_held(self, one: _Lane, other: _Lane) -> bool:
        """A link can have hundreds of courses with patterns, nearly all of which are."""
        return one.course not in self.model.options and other.course not in self.model.options

    def ways_to_break(self, one: _Lane, other: _Lane) -> Iterator[tuple[_Ways, int]]:
        """For each amount by which two lanes can break the relation: how, and what that adds to the one before."""
        model, function, timings = self.model, self.relation.function, self.model.problem.timings
        model.count_step(1 + len(one.cells) * len(other.cells) // 32)
        longest = model.problem.longest_journey if self.relation.rooms is Rooms.TRAVEL else self.link.n
        rows = [
            (a, here, row) for a, here in one.cells if (row := [x for x in other.cells if function(a, x[0], longest)])
        ]
        amounts = [
            ([here, condition], [(function(a, b, n), there) for b, there in row])
            for n, condition in (self._conditions(one, other) if rows else ())
            for a, here, row in rows
        ]
        levels = sorted({amount for _, row in amounts for amount, _ in row if amount})
        once = self.hard or one.course in timings or other.course in timings
        for below, level in pairwise([0, *levels[: 1 if once else None]]):
            ways = [[*given, model.any_of((x for n, x in row if n >= level), exclusive=True)] for given, row in amounts]
            yield ways, 1 if once else level - below

    def _conditions(self, one: _Lane, other: _Lane) -> Iterator[tuple[int, Lit]]:
        """Each n with which the function may be asked, and whether the rooms are known to be such that it is."""
        model, problem, n = self.model, self.model.problem, self.link.n
        if self.relation.rooms in (Rooms.IGNORED, Rooms.TRAVEL):
            yield n, True
        if self.relation.rooms is Rooms.UNLESS_SAME:
            yield n, self._in_other_rooms(one, other)
        elif self.relation.rooms is Rooms.IF_SHARED:
            uses = ((room, here, theirs) for mine, theirs in self._channels(one, other) for room, here in mine.items())
            yield n, model.breach([x, theirs.get(room, False)] for room, x, theirs in uses if room != problem.nowhere)
        elif self.relation.rooms is Rooms.TRAVEL and problem.journeys:
            journeys: dict[int, _Ways] = defaultdict(list)
            for mine, theirs in self._channels(one, other):
                for room, here in mine.items():
                    far = defaultdict(list)
                    for end, there in theirs.items():
                        far[problem.travel([room], [end])].append(there)
                    for slots in filter(None, far):
                        journeys[slots].append([here, model.any_of(far[slots], exclusive=True)])
            yield from ((slots, model.breach(ways)) for slots, ways in journeys.items())

    def _channels(self, one: _Lane, other: _Lane) -> Iterator[tuple[dict[int, Lit], dict[int, Lit]]]:
        """The rooms of each channel of one, with those of each of the other."""
        counts = (range(len(self.model.problem.courses[lane.course].channels)) for lane in (one, other))
        return ((self._rooms_of(one, mine), self._rooms_of(other, theirs)) for mine, theirs in product(*counts))

    def _rooms_of(self, lane: _Lane, channel: int) -> dict[int, Lit]:
        if rooms := self.model.course_rooms.get(lane.course):
            return rooms[channel]
        literals = defaultdict(list)
        for option in (option for option in lane.options if option.rooms):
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
            mine, others = (self._rooms_of(lane, channel) for lane in (one, other))
            known = model.any_of(others.values(), exclusive=True)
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

    def _by_day(self) -> list[list[Lit]]:
        days = defaultdict(list)
        for when, here in (cell for lanes in self.lanes.values() for lane in lanes for cell in lane.cells):
            days[when.day].append(here)
        return list(days.values())

    def crowds(self) -> Expr:
        return add_up(map(self._beyond_n, self._by_day()))

    def weekdays(self) -> Expr:
        return self._beyond_n(list(map(self.model.any_of, self._by_day())))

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
