"""Gives out rooms greedily once times are chosen. Where that fails, a model of the day takes over."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from itertools import groupby
from operator import and_
from typing import NamedTuple

from cpsat_tt.problem.breaches import breaches
from cpsat_tt.problem.domains import Domains
from cpsat_tt.problem.plan import Booking, Plan
from cpsat_tt.problem.problem import Problem
from cpsat_tt.rules.bits import bits, first, mask_of, union

_ROUNDS = 12


class _Need(NamedTuple):
    """A channel of a lesson, or of all of a pattern. `cells` are its times in all its kinds of week."""

    lesson: Booking
    channel: int
    students: int
    rooms: int
    cells: int
    wish: int
    """The room that it has, or had in a previous timetable; else -1."""


_Given = dict[_Need, int]


def _only(room: int) -> int:
    return 1 << room if room >= 0 else 0


def roomless(plan: Plan) -> int:
    """The times of the lessons that have no rooms."""
    return union(lesson.mask for lessons in plan.lessons for lesson in lessons if not lesson.rooms)


def give_rooms(domains: Domains, plan: Plan) -> Plan:
    """Give rooms to the lessons that have none, moving others if need be. Some may still end up without."""
    problem, before = domains.problem, plan
    for component in problem.components:
        lessons = list(plan.of(bits(component)))
        if not (times := union(lesson.mask for lesson in lessons if not lesson.rooms)):
            continue
        lessons = (
            [lesson for lesson in lessons if lesson.mask & times]
            if domains.one_slot_lessons and not problem.timings
            else lessons
        )
        if "capacity" in problem.instance.soft_rules and not problem.timings:  # a vacant room may not be the best one
            given = _one_by_one(domains, plan, _needs(domains, lessons), {})
        else:
            taken: dict[int, int] = defaultdict(int)
            for lesson in lessons:
                for room in lesson.rooms:
                    taken[room] |= problem.cells(lesson)
            taken.pop(problem.nowhere, None)
            needs = _needs(domains, (lesson for lesson in lessons if not lesson.rooms))
            needs.sort(key=lambda need: need.wish < 0 or not need.rooms >> need.wish & 1)
            given = _one_by_one(domains, plan, needs, taken)
        failed = union(need.lesson.mask for need, room in given.items() if room < 0)
        for day in (day for day in problem.week.days if day & failed and not problem.timings):
            afresh = _by_kinds(domains, _needs(domains, (x for x in lessons if x.mask & day)))
            if min(afresh.values()) >= 0:
                given |= afresh
        plan = _apply(problem, plan, given)
    return _without_faults(problem, before, plan) if problem.rooms_interact else plan


def _without_faults(problem: Problem, before: Plan, plan: Plan) -> Plan:
    """Take the new rooms away again where, though each suits its lesson, together they break a rule."""
    changed = plan.changes_from(before)
    shapes = (shape for shape in problem.related(changed) if shape.sees_rooms and shape.monotone)
    faulty = {lesson for shape in shapes for breach in breaches(problem, plan, shape) for lesson in breach.lessons}
    faulty.difference_update(before.of(changed))
    faulty.update(plan.of({lesson.course for lesson in faulty} & problem.timings.keys()))
    return plan.replacing({c: [x._replace(rooms=()) if x in faulty else x for x in plan.lessons[c]] for c in changed})


def _needs(domains: Domains, lessons: Iterable[Booking]) -> list[_Need]:
    """The choosiest and largest first. A room that seats one then seats all that follow."""
    problem, needs = domains.problem, []
    for _, some in groupby(lessons, lambda lesson: lesson.course if lesson.course in problem.timings else object()):
        lesson, *others = some
        former = (old.rooms for old in problem.former.lessons[lesson.course] if old.coincides(lesson))
        wishes, channels = lesson.rooms or next(former, ()), problem.courses[lesson.course].channels
        cells, usable = problem.cells(lesson), domains.rooms(lesson)
        for other in others:
            cells, usable = cells | problem.cells(other), list(map(and_, usable, domains.rooms(other)))
        for index, rooms in enumerate(usable):
            wish = wishes[index] if index < len(wishes) else -1
            needs.append(_Need(lesson, index, channels[index].students, rooms, cells, wish))
    return sorted(needs, key=lambda need: (need.rooms.bit_count(), -need.students, need.wish < 0))


def _one_by_one(domains: Domains, plan: Plan, needs: Sequence[_Need], taken: dict[int, int]) -> _Given:
    """Each gets its own room, else one of its course's, else the smallest that fits; or -1."""
    given: _Given = {}
    seats = domains.problem.seats
    claimed: dict[int, int] = defaultdict(int)
    for need in needs:
        claimed[need.lesson.start] |= mask_of(need.lesson.rooms)
    for need in needs:
        lesson = need.lesson
        own = need.wish
        if own < 0 or taken.get(own, 0) & need.cells or seats[own] < need.students or not need.rooms >> own & 1:
            vacant = need.rooms & ~mask_of(room for room, cells in taken.items() if cells & need.cells)
            largest = max((seats[room] for room in bits(vacant)), default=0)
            fitting = vacant & domains.seating(min(need.students, largest))
            usual = mask_of(other.rooms[need.channel] for other in plan.lessons[lesson.course] if other.rooms)
            unclaimed = fitting & ~claimed[lesson.start]
            choice = fitting & _only(own) or unclaimed & usual or unclaimed or fitting
            own = min(bits(choice), key=seats.__getitem__, default=-1)
        given[need] = own
        if 0 <= own < domains.problem.nowhere:
            taken[own] = taken.get(own, 0) | need.cells
    return given


def _by_kinds(domains: Domains, needs: list[_Need]) -> _Given:
    """Rooms that suit the same channels are of one kind. Choose kinds by counting, then rooms in order of time.

    Within a kind that order never strands a lesson of one semester. Those that found no kind go first next round.
    """
    nowhere = domains.problem.nowhere
    given = {need: nowhere for need in needs if need.rooms >> nowhere}
    needs, kinds = [need for need in needs if need not in given], [domains.problem.all_rooms]
    for rooms in {need.rooms for need in needs}:
        kinds = [part for kind in kinds for part in (kind & rooms, kind & ~rooms) if part]
    demand = {kind: sum(bool(need.rooms & kind) for need in needs) for kind in kinds}
    kinds.sort(key=lambda kind: (-demand[kind], kind))
    for _ in range(_ROUNDS):
        chosen = _choose_kinds(needs, kinds)
        if all(chosen.values()):
            break
        needs = sorted(needs, key=lambda need: bool(chosen[need]))
    taken: dict[int, int] = defaultdict(int)
    for need in sorted(needs, key=lambda need: (need.lesson.start, -need.cells.bit_count())):
        vacant = mask_of(room for room in bits(chosen[need]) if not taken[room] & need.cells)
        room = given[need] = first(vacant & _only(need.wish) or vacant)
        taken[room] |= need.cells
    return given


def _choose_kinds(needs: Sequence[_Need], kinds: Sequence[int]) -> dict[_Need, int]:
    used: Counter[tuple[int, int]] = Counter()
    full = dict.fromkeys(kinds, 0)
    chosen = {}
    for need in needs:
        kind = chosen[need] = next((kind for kind in kinds if kind & need.rooms and not full[kind] & need.cells), 0)
        for cell in bits(need.cells if kind else 0):
            used[kind, cell] += 1
            full[kind] |= (used[kind, cell] == kind.bit_count()) << cell
    return chosen


def _apply(problem: Problem, plan: Plan, given: _Given) -> Plan:
    rooms: dict[Booking, dict[int, int]] = defaultdict(dict)
    for need, room in given.items():
        rooms[need.lesson][need.channel] = room
    new: dict[Booking, Booking] = {}
    for lesson, by_channel in rooms.items():
        chosen = tuple(room for _, room in sorted(by_channel.items()))
        if chosen != lesson.rooms:
            alike = plan.lessons[lesson.course] if lesson.course in problem.timings else [lesson]
            new |= {each: each._replace(rooms=chosen if min(chosen) >= 0 else ()) for each in alike}
    changed = {lesson.course for lesson in new}
    return plan.replacing({course: [new.get(x, x) for x in plan.lessons[course]] for course in changed})
