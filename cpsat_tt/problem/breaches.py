"""How often a timetable breaks a choice, a link or a limit. A rule allows no breach, and a wish pays for each."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from itertools import chain, combinations, groupby, pairwise, permutations, product
from operator import attrgetter
from typing import NamedTuple

from cpsat_tt.problem.plan import Booking, Plan
from cpsat_tt.problem.problem import Problem
from cpsat_tt.problem.week import when_of_timing
from cpsat_tt.problem.weeks import kinds_of_week
from cpsat_tt.rules.bits import bits, first, mask_of, run, union
from cpsat_tt.rules.measures import MEASURES, Day, Over
from cpsat_tt.rules.relations import RELATIONS, Pairing, Rooms, Spans, When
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
    if times := choice.catches(lesson.mask, lesson.length, lesson.weeks):
        if not choice.rooms:
            yield Breach(times, [lesson], time=lesson.start)
        for channel, room in enumerate(lesson.rooms):
            if choice.rooms >> room & 1 and choice.channel in (None, channel):
                yield Breach(times, [lesson], time=lesson.start, room=room)


def _events(problem: Problem, plan: Plan, courses: Sequence[int]) -> Iterator[tuple[When, Sequence[Booking]]]:
    """The lessons of a pattern together, and any other by itself."""
    for course in courses:
        lessons = plan.lessons[course]
        if course in problem.timings and (timing := problem.timing_of(lessons)):
            yield when_of_timing(timing), lessons
        else:
            yield from ((problem.when(lesson), [lesson]) for lesson in lessons)


def _of_pairs(problem: Problem, plan: Plan, link: Link) -> Iterator[Breach]:
    """A lesson whose rooms are not known yet is taken to be in those that suit the link best."""
    relation = RELATIONS[link.relation]
    function, n = relation.function, problem.longest_journey if relation.rooms is Rooms.TRAVEL else link.n
    for (early, these), (late, those) in combinations(_events(problem, plan, link.courses), 2):
        if not (amount := function(early, late, n)):
            continue
        a, b = these[0], those[0]
        if relation.rooms is Rooms.TRAVEL:
            amount = function(early, late, problem.travel(a.rooms, b.rooms))
        elif relation.rooms is Rooms.UNLESS_SAME:
            amount *= bool(a.rooms and b.rooms and a.rooms != b.rooms)
        elif relation.rooms is Rooms.IF_SHARED:
            amount *= any(room in b.rooms and room != problem.nowhere for room in a.rooms)
        if amount and (relation.pairing is Pairing.EVERY_TWO or a.course != b.course):
            has_pattern = a.course in problem.timings or b.course in problem.timings
            shown = _on_one_day(problem, these, those) or [a, b]
            yield Breach(1 if has_pattern else amount, shown, time=max(lesson.start for lesson in shown))


def _on_one_day(problem: Problem, these: Sequence[Booking], those: Sequence[Booking]) -> list[Booking]:
    """One of each, if they share a day."""
    return next(([a, b] for a, b in product(these, those) if problem.week.day_of(a.start) & b.mask), [])


def _of_days(problem: Problem, plan: Plan, link: Link) -> Iterator[Breach]:
    on_day, stride, found = RELATIONS[link.relation].on_day, problem.week.stride, []
    assert on_day is not None
    for day, lessons in groupby(sorted(plan.of(link.courses), key=attrgetter("start")), lambda x: x.start // stride):
        that_day, amount = list(lessons), 0
        for weeks in kinds_of_week(run(0, link.weeks), map(problem.weeks_of, that_day)):
            taught = [lesson for lesson in that_day if problem.weeks_of(lesson) & weeks]
            spans = Spans(len(taught), [x.start for x in taught], [x.start + x.length for x in taught])
            amount += weeks.bit_count() * on_day(spans, link.n, link.gap)
        found += [Breach(amount, that_day, day)] * bool(amount)
    if link.factor is None:
        yield from found
    elif cost := sum(breach.cost for breach in found) * link.factor // link.weeks:
        yield Breach(cost, [lesson for breach in found for lesson in breach.lessons])


def _of_link(problem: Problem, plan: Plan, link: Link) -> Iterator[Breach]:
    relation, week, lessons = RELATIONS[link.relation], problem.week, plan.lessons

    def amount(a: Booking, b: Booking) -> int:
        return relation.function(problem.when(a), problem.when(b), link.n)

    def unmatched(order: Sequence[int]) -> list[Booking]:
        pairs = pairwise(order)
        return [b for early, late in pairs for b in lessons[late] if all(amount(a, b) for a in lessons[early])]

    match relation.pairing:
        case Pairing.EVERY_TWO | Pairing.IN_ORDER:
            yield from _of_pairs(problem, plan, link)
        case Pairing.DAYS:
            yield from _of_days(problem, plan, link)
        case Pairing.WEEKDAYS:
            if (beyond := len({lesson.start // week.stride for lesson in plan.of(link.courses)}) - link.n) > 0:
                yield Breach(beyond, list(plan.of(link.courses)))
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
    measure, week, plan = MEASURES[limit.measure], problem.week, plan.during(limit.weeks, limit.concerned)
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
