"""The numbers behind the charts, which the plots and the browser both draw."""

from attrs import evolve

from cpsat_tt.data.outcomes import Result, Step
from cpsat_tt.problem.goals import plain
from cpsat_tt.problem.plan import Plan
from cpsat_tt.problem.problem import Problem
from cpsat_tt.rules.bits import first
from cpsat_tt.rules.shapes import Rational


def movements(problem: Problem, plan: Plan) -> tuple[list[float], list[float]]:
    """For each time, how many students arrive and how many leave in a mean week, added over the semesters."""
    arrivals: list[Rational] = [0] * problem.week.size
    departures = arrivals.copy()
    for who in problem.audiences:
        for (courses, weeks), share in problem.weeks.weekly(who.semester, who.compulsory).items():
            times = plan.during(weeks, courses).times(courses)
            for day in (times & day for day in problem.week.days if times & day):
                arrivals[first(day)] += share * who.students
                departures[day.bit_length()] += share * who.students
    return list(map(plain, arrivals)), list(map(plain, departures))


def convergence(result: Result) -> dict[str, list[Step]]:
    """Each objective's steps, with a last one where the search turned to another, or ended."""
    curves: dict[str, list[Step]] = {}
    ends = {}
    following = [*(step.seconds for step in result.history[1:]), result.run.seconds]
    for step, end in zip(result.history, following, strict=False):
        curves.setdefault(step.objective, []).append(step)
        ends[step.objective] = end
    return {name: [*steps, evolve(steps[-1], seconds=ends[name])] for name, steps in curves.items()}
