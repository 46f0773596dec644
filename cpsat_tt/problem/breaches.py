"""How often a timetable breaks a choice, a link or a limit. A rule allows no breach, and a wish pays for each."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from itertools import chain, combinations, pairwise, permutations, product
from typing import NamedTuple

from cpsat_tt.problem.plan import Booking, Plan
from cpsat_tt.problem.problem import Problem
from cpsat_tt.rules.bits import bits, first, mask_of, run, union
from cpsat_tt.rules.measures import MEASURES, Day, Over
from cpsat_tt.rules.relations import RELATIONS, Pairing
from cpsat_tt.rules.shapes import Choice, DayLimit, Link, Weighable


class Breach(NamedTuple):
    cost: int
    lessons: Sequence[Booking]
    day: int | None = None
    time: int | None = None
    room: int | None = None
    missed_by: int = 0


def breaches(problem: Problem, plan: Plan, shape: Weighable) -> Iterator[Breach]:
    if isinstance(shape, Choice):
        return (breach for lesson in plan.of(shape.courses) for breach in of_choice(shape, lesson))
    return _of_link(problem, plan, shape) if isinstance(shape, Link) else _of_limit(problem, plan, shape)


def of_choice(choice: Choice, lesson: Booking) -> Iterator[Breach]:
    if times := choice.catches(lesson.mask, lesson.length):
        if not choice.rooms:
            yield Breach(times, [lesson], time=lesson.start)
        for channel, room in enumerate(lesson.rooms):
            if choice.rooms >> room & 1 and choice.channel in (None, channel):
                yield Breach(times, [lesson], time=lesson.start, room=room)


def _of_link(problem: Problem, plan: Plan, link: Link) -> Iterator[Breach]:
    relation, week, lessons = RELATIONS[link.relation], problem.week, plan.lessons

    def amount(a: Booking, b: Booking) -> int:
        if relation.in_one_week and not problem.presence[a.course] & problem.presence[b.course]:
            return 0
        if relation.unless_same_rooms and (a.rooms == b.rooms or not (a.rooms and b.rooms)):
            return 0
        return relation.function(week.when_of(a.start, a.length), week.when_of(b.start, b.length), link.n)

    def unmatched(order: Sequence[int]) -> list[Booking]:
        pairs = pairwise(order)
        return [b for early, late in pairs for b in lessons[late] if all(amount(a, b) for a in lessons[early])]

    match relation.pairing:
        case Pairing.EVERY_TWO | Pairing.IN_ORDER:
            every = combinations(plan.of(link.courses), 2)
            pairs = ((a, b) for a, b in every if relation.pairing is Pairing.EVERY_TWO or a.course != b.course)
            yield from (Breach(cost, [a, b], time=max(a.start, b.start)) for a, b in pairs if (cost := amount(a, b)))
        case Pairing.PARTNERS:
            for a in plan.of(link.courses):
                if any(all(amount(a, b) for b in lessons[other]) for other in link.courses if other != a.course):
                    yield Breach(1, [a], time=a.start)
        case Pairing.CHAIN:
            orders = permutations(link.courses) if link.any_order else [link.courses]
            yield from (Breach(1, [b], time=b.start) for b in min(map(unmatched, orders), key=len))
        case Pairing.FIRSTS:
            firsts = (zip(lessons[early][:1], lessons[late], strict=False) for early, late in pairwise(link.courses))
            yield from (Breach(1, [a, b], time=b.start) for pair in firsts for a, b in pair if amount(a, b))
        case Pairing.CROWDS:
            crowds = defaultdict(list)
            for lesson in plan.of(link.courses):
                crowds[lesson.start // week.stride].append(lesson)
            yield from (Breach(len(some) - link.n, some, day) for day, some in crowds.items() if len(some) > link.n)
        case Pairing.ROOMS:
            rooms = {room for lesson in plan.of(link.courses) for room in lesson.rooms} - {problem.nowhere}
            if len(rooms) > link.n:
                yield Breach(len(rooms) - link.n, list(plan.of(link.courses)))


def _of_limit(problem: Problem, plan: Plan, limit: DayLimit) -> Iterator[Breach]:
    measure, week = MEASURES[limit.measure], problem.week
    lessons, moves = [lesson for lesson in plan.of(limit.courses) if lesson.mask & limit.window], 0
    if measure.sites:
        lessons, moves = _moves(problem, limit, lessons)
    masks = [lesson.mask & limit.window for lesson in lessons]
    busy, starts, marked = union(masks), union(mask & -mask for mask in masks), plan.times(limit.marked) & limit.window
    if measure.crowds:
        busy = mask_of(time for time, taught in Counter(chain(*map(bits, masks))).items() if taught > limit.n)
    whole_week, total = (busy, starts, moves, marked, limit.window, limit.excused), 0
    for day, times in enumerate(week.days):
        if not times & limit.window:
            continue
        day_start = day * week.stride
        value = measure.function(Day(*((mask & times) >> day_start for mask in whole_week)), limit.n)
        if measure.over is Over.WEEK:
            total += value
        elif measure.over is Over.SPOT:
            for slot in bits(value):
                near = (
                    1 << day_start + slot if measure.crowds else run(day_start + slot, limit.n + 1) >> limit.n & times
                )
                yield Breach(1, [x for x in plan.of(limit.concerned) if x.mask & near], day, day_start + slot)
        elif value > 0:
            yield Breach(1, [lesson for lesson in lessons if lesson.mask & times], day, missed_by=value)
    if measure.over is Over.WEEK and (missed := limit.n - total if measure.least else total - limit.n) > 0:
        yield Breach(1, lessons, missed_by=missed)


def _successions(lessons: Sequence[Booking]) -> Iterator[tuple[Booking, Booking]]:
    """Each lesson, after each of those that end in the last slot before it in which any is taught."""
    taught, ending = union(lesson.mask for lesson in lessons), defaultdict(list)
    for lesson in lessons:
        ending[lesson.mask.bit_length()].append(lesson)
    return ((early, late) for late in lessons for early in ending[(taught & run(0, late.start)).bit_length()])


def _moves(problem: Problem, limit: DayLimit, lessons: Sequence[Booking]) -> tuple[list[Booking], int]:
    """The lessons that a measure of sites looks at, and the starts of those that are a change of site."""
    channels, sites = dict(zip(limit.courses, limit.channels, strict=True)), {}
    places = problem.places(limit.measure)
    for lesson in lessons:
        rooms = (room for channel, room in enumerate(lesson.rooms) if channel in channels[lesson.course])
        sites[lesson] = {site for room in rooms if (site := places[room]) is not None}
    seen = sorted((x for x in lessons if sites[x] or limit.journeys is not None), key=lambda lesson: lesson.start)
    moves = 0
    for early, late in _successions(seen) if limit.overlapping else pairwise(seen):
        changes = any(limit.is_change(here, there) for here, there in product(sites[early], sites[late]))
        if changes and late.mask & problem.week.day_of(early.start) and not late.mask & early.mask:
            moves |= 1 << first(late.mask & limit.window)
    return seen, moves
