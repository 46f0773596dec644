"""What a search in mid-term minimises beside what it was asked to, so that it spares meetings."""

from collections import Counter
from collections.abc import Iterator

from cpsat_tt.problem.goals import Goal
from cpsat_tt.problem.meetings import Meeting, Meetings
from cpsat_tt.problem.objectives.preferences import Breaches, Price
from cpsat_tt.problem.problem import Problem
from cpsat_tt.problem.terms import Term
from cpsat_tt.rules.bits import bits, union
from cpsat_tt.rules.shapes import Choice, Prices

NAME = "lost_meetings"


def keeping_weeks(period: Problem) -> Goal:
    """The courses that take other weeks, although not all of their own lie within the period."""
    weights: dict[Term, int] = {}
    for course in period.weeks.choosers:
        within = union(period.window(semester) for semester in period.courses[course].semesters)
        if (own := union(map(period.weeks_of, period.former.lessons[course]))) & ~within:
            others = tuple((timing, 1) for timing in period.timings[course] if timing.weeks != own)
            weights[Price((course,), Prices(course, others))] = 1
    return Goal(NAME, weights)


def sparing(period: Problem, meetings: Meetings) -> Goal:
    """The hours that the period loses by its lessons' days, and the placed meetings that they would drive away."""
    weights = Counter[Term]()
    for course in (course for course, hours in enumerate(period.hours) if hours):
        for term, weight in _not_held(period, course):
            weights[term] += weight
    for departure in meetings.departures:
        if departure.held and not departure.keeps_its_time:
            weights.update(_in_its_way(period, departure.held))
    return Goal(NAME, +weights)


def _not_held(period: Problem, course: int) -> Iterator[tuple[Term, int]]:
    def slots_held(day: int, length: int, weeks: int) -> int:
        terms = period.terms_of(course)
        return length * sum(len(term.dates_of(day, weeks & period.window(term.semester))) for term in terms)

    if course in period.timings:
        old = period.former.lessons[course]
        had = sum(slots_held(x.start // period.week.stride, x.length, period.weeks_of(x)) for x in old)
        held = {x: sum(slots_held(day, x.length, x.weeks) for day in bits(x.days)) for x in period.timings[course]}
        if costly := tuple((timing, abs(had - has)) for timing, has in held.items() if old and has != had):
            yield Price((course,), Prices(course, costly)), 1
    else:
        dates = [slots_held(day, 1, period.weeks.of[course]) for day in range(len(period.week.days))]
        for times, own in zip(period.week.days, dates, strict=True):
            yield Breaches.of(Choice((course,), "covers", times)), max(dates) - own


def _in_its_way(period: Problem, held: Meeting) -> Iterator[Term]:
    for term in (term for term in period.terms_of(held.course) if held.date in term.days):
        week, day = term.days[held.date]
        times = held.slots << day * period.week.stride & period.week.days[day]
        for rival in bits(period.rivals[held.course]) if period.window(term.semester) >> week & 1 else ():
            if period.weeks.of[rival] >> week & 1:
                yield Breaches.of(Choice((rival,), "covers", times))
