"""When students travel: the journeys that the objective `flow` weighs."""

from cpsat_tt.problem.facts import Problem
from cpsat_tt.problem.plan import Plan
from cpsat_tt.problem.week import first


def movements(problem: Problem, plan: Plan) -> tuple[list[int], list[int]]:
    """For each time, how many students arrive and how many leave, added over the semesters."""
    arrivals, departures = [0] * problem.week.size, [0] * problem.week.size
    for group in problem.groups:
        times = plan.times(group.compulsory)
        for day in (times & day for day in problem.week.days if times & day):
            arrivals[first(day)] += group.students
            departures[day.bit_length()] += group.students
    return arrivals, departures
