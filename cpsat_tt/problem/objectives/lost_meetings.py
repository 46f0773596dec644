"""The hours that holidays take from weekly lessons."""

from collections import defaultdict
from collections.abc import Iterator

from cpsat_tt.data.dates import TermCalendar
from cpsat_tt.problem.breaches import Breach
from cpsat_tt.problem.objectives.preferences import Breaches, Price
from cpsat_tt.problem.problem import Problem
from cpsat_tt.problem.sentences import placed
from cpsat_tt.problem.terms import TIME, Objective, Reading, Share
from cpsat_tt.rules.bits import bits
from cpsat_tt.rules.shapes import Choice, Prices


def _words(problem: Problem, item: Breach) -> str:
    return f"Holidays take meetings from {placed(problem, item.lessons)}"


class LostOfLessons(Breaches):
    def words(self, problem: Problem, share: Share, item: Breach) -> str:
        return _words(problem, item)


class LostOfPattern(Price):
    def words(self, problem: Problem, share: Share, item: Breach) -> str:
        return _words(problem, item)


def _of_patterns(problem: Problem, course: int, term: TermCalendar) -> Iterator[Share]:
    lost = ((x, x.length * sum(term.lost(day, x.weeks) for day in bits(x.days))) for x in problem.timings[course])
    if amounts := tuple((timing, hours) for timing, hours in lost if hours):
        yield Share(LostOfPattern((course,), Prices(course, amounts)), 1, problem.courses[course].id, term.semester)


def _of_lessons(problem: Problem, course: int, term: TermCalendar) -> Iterator[Share]:
    """Each hour of a day costs the meetings that the day loses."""
    losing: dict[int, int] = defaultdict(int)
    for day, times in enumerate(problem.week.days):
        losing[term.lost(day, problem.weeks.of[course])] |= times
    for meetings, times in losing.items():
        if meetings:
            hours = LostOfLessons.of(Choice((course,), "covers", times))
            yield Share(hours, meetings, problem.courses[course].id, term.semester)


def _shares(problem: Problem) -> Iterator[Share]:
    for course in range(len(problem.courses)):
        for term in problem.terms_of(course):
            yield from (_of_patterns if course in problem.timings else _of_lessons)(problem, course, term)


OBJECTIVE = Objective(
    "hours that holidays take from weekly lessons", Reading("Lost to holidays", TIME, "in the term"), _shares
)
