"""Of equally small changes in mid-term, the one that spares most meetings."""

from collections import Counter
from collections.abc import Iterator

from cpsat_tt.problem.goals import Goal
from cpsat_tt.problem.meetings import Meeting, Meetings
from cpsat_tt.problem.objectives.preferences import Breaches, Price
from cpsat_tt.problem.problem import Problem
from cpsat_tt.problem.terms import Term
from cpsat_tt.rules.bits import bits, count
from cpsat_tt.rules.shapes import Choice, Prices

NAME = "lost_meetings"


def sparing(period: Problem, meetings: Meetings) -> Goal:
    """The period's meetings that fall on no day of teaching, and the placed ones that lessons would drive away."""
    weights = Counter[Term]()
    for course in (course for course, hours in enumerate(period.hours) if hours):
        for term, weight in _not_held(period, course):
            weights[term] += weight
    for usual, held, _ in meetings.departures:
        if held and (usual is None or (usual.date, usual.slot) != (held.date, held.slot)):
            weights.update(_in_its_way(period, held))
    return Goal(NAME, +weights)


def _not_held(period: Problem, course: int) -> Iterator[tuple[Term, int]]:
    def lost(day: int, weeks: int) -> int:
        windows = ((term, weeks & period.window(term.semester)) for term in period.terms_of(course))
        return sum(max(0, count(own) - len(term.dates_of(day, own))) for term, own in windows)

    if course in period.timings:
        amounts = ((x, sum(lost(day, x.weeks) for day in bits(x.days))) for x in period.timings[course])
        if costly := tuple((timing, amount) for timing, amount in amounts if amount):
            yield Price((course,), Prices(course, costly)), 1
    else:
        losses = [lost(day, period.weeks.of[course]) for day in range(len(period.week.days))]
        for times, loss in zip(period.week.days, losses, strict=True):
            yield Breaches.of(Choice((course,), "starts", times)), loss - min(losses)


def _in_its_way(period: Problem, held: Meeting) -> Iterator[Term]:
    for term in (term for term in period.terms_of(held.course) if held.date in term.days):
        week, day = term.days[held.date]
        times = held.slots << day * period.week.stride & period.week.days[day]
        for rival in bits(period.rivals[held.course]) if period.window(term.semester) >> week & 1 else ():
            if period.weeks.of[rival] >> week & 1:
                yield Breaches.of(Choice((rival,), "covers", times))
