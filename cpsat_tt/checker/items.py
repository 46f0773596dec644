"""What an objective's value is the sum of: who, which wish, which lessons, and how much."""

from typing import NamedTuple

from cpsat_tt.data.outcomes import Item, Requirement
from cpsat_tt.problem.breaches import Breach
from cpsat_tt.problem.goals import plain
from cpsat_tt.problem.objectives import OBJECTIVES
from cpsat_tt.problem.plan import Plan
from cpsat_tt.problem.problem import Problem
from cpsat_tt.problem.requirements.common import day_name, requirement_of
from cpsat_tt.problem.sentences import courses_of, some_weeks
from cpsat_tt.problem.terms import Share
from cpsat_tt.rules.shapes import Rational
from cpsat_tt.validation.wording import when


class Cost(NamedTuple):
    """An item that is not yet in words. A university has too many to word them all for each screen."""

    objective: str
    share: Share
    breach: Breach
    value: Rational
    weeks: int

    def words(self, problem: Problem) -> str:
        share, day = self.share, self.breach.day
        words = share.term.words(problem, share, self.breach)
        if words is None:
            course = problem.course_index.get(share.subject)
            who = problem.title(course) if course is not None and share.term.courses == (course,) else share.subject
            on_day = "" if day is None else f", on {day_name(problem, day)}"
            words = f"{OBJECTIVES[self.objective].reading.title}: {who}{on_day}"
        if share.semester is None:
            return words
        semester = when(len(problem.semesters) > 1, f", in semester {share.semester}")
        return f"{words}{some_weeks(problem, self.weeks, share.semester)}{semester}"

    @property
    def requirement(self) -> Requirement | None:
        label = self.share.label
        return requirement_of(label, courses_of(self.breach.lessons)) if label else None

    def item(self, problem: Problem) -> Item:
        return Item(
            subject=self.share.subject,
            message=self.words(problem),
            value=plain(self.value),
            lessons=[problem.lesson(lesson) for lesson in self.breach.lessons],
            semester=self.share.semester,
            requirement=self.requirement,
        )


def costs(problem: Problem, plan: Plan, objective: str) -> list[Cost]:
    """The dearest first. What is the same in several kinds of week is one."""
    found: dict[object, Cost] = {}
    for share in OBJECTIVES[objective].shares(problem):
        for breach in share.term.items(problem, plan) if share.weight else ():
            if breach.cost:
                same = breach._replace(cost=0, lessons=tuple(breach.lessons))
                key, value = (share.subject, share.semester, share.label, same), share.weight * breach.cost
                if earlier := found.get(key):
                    found[key] = earlier._replace(value=earlier.value + value, weeks=earlier.weeks | share.weeks)
                else:
                    found[key] = Cost(objective, share, breach, value, share.weeks)
    return sorted(found.values(), key=lambda cost: -cost.value)


def items(problem: Problem, plan: Plan, objective: str) -> list[Item]:
    return [cost.item(problem) for cost in costs(problem, plan, objective)]
