"""Which sections nobody can attend both of, and how many students are asked to."""

from collections.abc import Iterable, Iterator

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
    for a in plan.lessons[one]:
        that_day = theirs & facts.week.day_of(a.start)
        for b in plan.lessons[other] if that_day else ():
            if b.mask & that_day and facts.weeks_of(a) & facts.weeks_of(b):
                gap = b.start - a.start - a.length if a.start < b.start else a.start - b.start - b.length
                if gap < 0 or (gap < reach and gap < facts.travel(a.rooms, b.rooms)):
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
