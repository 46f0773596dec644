"""Which sections nobody can attend both of, and how many students are asked to."""

from collections.abc import Iterable, Iterator
from itertools import product

from cpsat_tt.problem.facts import Facts
from cpsat_tt.problem.plan import Booking, Plan


def clash(facts: Facts, plan: Plan, one: int, other: int) -> bool:
    """Whether they overlap in some week, or leave too little time to get from one to the other."""
    return bool(clashing_lessons(facts, plan, one, other))


def clashing_lessons(facts: Facts, plan: Plan, one: int, other: int) -> tuple[Booking, ...]:
    """The first two that do, if any."""
    mine, theirs, reach = plan.masks[one], plan.masks[other], facts.longest_journey
    if not (mine & theirs or reach) or not facts.semester_masks[one] & facts.semester_masks[other]:
        return ()
    for a, b in product(plan.lessons[one], plan.lessons[other]):
        gap = max(a.start - b.start - b.length, b.start - a.start - a.length)
        is_near = gap < reach and a.start // facts.week.stride == b.start // facts.week.stride
        if is_near and facts.weeks_of(a) & facts.weeks_of(b) and (gap < 0 or gap < facts.travel(a.rooms, b.rooms)):
            return a, b
    return ()


def clashing(facts: Facts, plan: Plan, pairs: Iterable[tuple[int, int]]) -> Iterator[tuple[int, int]]:
    """Those of these pairs that clash. Nearly all are far apart, which one step tells."""
    near = [_prolonged(mask, facts.longest_journey) for mask in plan.masks]
    return (pair for pair in pairs if near[pair[0]] & near[pair[1]] and clash(facts, plan, *pair))


def _prolonged(times: int, slots: int) -> int:
    reached = 0
    while reached < slots:
        step = min(reached + 1, slots - reached)
        times, reached = times | times << step, reached + step
    return times
