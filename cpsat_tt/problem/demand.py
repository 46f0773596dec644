"""What some courses need of the week, by counting alone. The objectives' floors are made of it."""

from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

from cpsat_tt.problem.domains import Domains
from cpsat_tt.rules.bits import mask_of, union


class Demand(NamedTuple):
    hours: int
    """They take at least so many different slots."""
    days: int
    """They take at least so many days."""
    longest: int
    """Some lesson is at least so long."""
    reach: int
    """The times at which any of them can be taught."""
    daily: tuple[int, ...]
    """The most slots that they can take on each day."""

    @property
    def fullest_day(self) -> int:
        """Some day has at least so many taught slots."""
        holding = (n for n in range(max(self.daily) + 1) if sum(min(n, most) for most in self.daily) >= self.hours)
        return max(self.longest, next(holding, 0))


def demand(domains: Domains, courses: Sequence[int]) -> Demand:
    problem = domains.problem
    taught = [course for course in courses if problem.hours[course] and domains.lengths(course)]
    reaches = {course: domains.reach(course) for course in taught}
    daily = {c: min(domains.daily_hours(c), domains.daily_lessons(c) * domains.lengths(c)[-1]) for c in taught}
    reach = union(reaches.values())
    return Demand(
        sum(problem.hours[course] for course in mutual_rivals(domains, taught)),
        max((-(-problem.hours[course] // daily[course]) for course in taught), default=0),
        max((domains.lengths(course)[0] for course in taught), default=0),
        reach,
        tuple(
            min((reach & day).bit_count(), sum(daily[course] for course in taught if reaches[course] & day))
            for day in problem.week.days
        ),
    )


def mutual_rivals(domains: Domains, courses: Sequence[int]) -> list[int]:
    """Many of these courses, of which no two can be taught at once."""
    problem, every, chosen = domains.problem, mask_of(courses), []
    for course in sorted(courses, key=lambda c: (-(problem.rivals[c] & every).bit_count(), -problem.hours[c])):
        if every >> course & 1:
            chosen.append(course)
            every &= problem.rivals[course]
    return chosen


@lru_cache(maxsize=4096)
def cheapest_week(days: tuple[tuple[tuple[int, int], ...], ...], hours: int, least_days: int) -> int:
    """A knapsack. Each day is free, or is used in one of its ways, each of which holds so many hours at some cost."""
    cheapest = {(0, 0): 0}
    for ways in days:
        for (held, used), spent in list(cheapest.items()):
            for room, cost in ways:
                state = min(hours, held + room), min(least_days, used + 1)
                if spent + cost < cheapest.get(state, spent + cost + 1):
                    cheapest[state] = spent + cost
    return cheapest.get((hours, least_days), 0)
