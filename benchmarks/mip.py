"""The MIP of Caramia and Giordani (2020), equation by equation, on HiGHS or SCIP through MathOpt.

docs/benchmarks.md lists where it departs from the printed text. Slots count from 1 in the equations
on first and last slots, as in the paper, and from 0 elsewhere.
"""

import re
import time
from collections.abc import Callable, Iterator
from datetime import timedelta
from itertools import combinations, groupby, product

from attrs import frozen
from ortools.math_opt.python import mathopt
from ortools.math_opt.solvers import highs_pb2

import cpsat_tt as tt
from cpsat_tt.problem.domains import Domains
from cpsat_tt.problem.problem import Problem
from cpsat_tt.rules.bits import bits

total = mathopt.fast_sum
SOLVERS = {"highs": mathopt.SolverType.HIGHS, "scip": mathopt.SolverType.GSCIP}


def _beyond_the_paper(instance: tt.Instance) -> Iterator[str]:
    """Keys that the model would otherwise pass over."""
    yield from (key for key in ("students", "links", "limits") if getattr(instance, key))
    for key in "patterns", "subject", "part", "track", "parent":
        yield from (key for course in instance.courses if getattr(course, key))
    holders = *instance.rooms, *instance.courses, *instance.cohorts, *(instance.teachers or ())
    yield from ("times in some weeks" for each in holders for times in each.unavailable if times.weeks)


class PaperModel:
    """The hard rules, and the variables and equations of one objective."""

    def __init__(self, instance: tt.Instance, objective: str) -> None:
        if key := next(_beyond_the_paper(instance), None):
            raise ValueError(f"the paper's MIP cannot state {key}, which {instance.name} has")
        problem = self.problem = Problem(instance)
        self.domains = Domains(problem)
        self.model = mathopt.Model()
        self.add = self.model.add_linear_constraint
        self.T = problem.week.slots
        self.days, self.slots = range(len(problem.week.days)), range(self.T)
        self.courses = range(len(problem.courses))
        self.rooms = {
            (c, h): [r for r, room in enumerate(problem.rooms) if channel.students <= room.capacity]  # (7)
            for c in self.courses
            for h, channel in enumerate(problem.courses[c].channels)
        }
        self.times = list(product(self.days, self.slots))
        binary = self.model.add_binary_variable
        self.x = {(c, d, t): binary() for c in self.courses for d, t in self.times}
        self.v = {(c, h, r, d, t): binary() for c, h in self.rooms for r in self.rooms[c, h] for d, t in self.times}
        self.room_rules()
        for course in self.courses:
            self.course_rules(course)
        for a, b in combinations(self.courses, 2):
            if problem.rivals[a] >> b & 1:
                for d, t in self.times:
                    self.add(self.x[a, d, t] + self.x[b, d, t] <= 1)  # (17)
        self.model.minimize(
            total({"flow": self.flow, "conflicts": self.conflicts, "smoothing": self.smoothing}[objective]())
        )

    def cells(self, mask: int) -> list[tuple[int, int]]:
        return [divmod(time, self.problem.week.stride) for time in bits(mask)]

    def room_rules(self) -> None:
        problem, x, v, add = self.problem, self.x, self.v, self.add
        for (c, h), rooms in self.rooms.items():
            for d, t in self.times:
                add(total(v[c, h, r, d, t] for r in rooms) == x[c, d, t])  # (4)
            for r in rooms:
                for d, t in self.times:
                    if t + 1 < self.T:
                        add(x[c, d, t] + x[c, d, t + 1] + v[c, h, r, d, t] <= 2 + v[c, h, r, d, t + 1])  # (6)
                for d, t in self.cells(problem.closures[c][r]):
                    v[c, h, r, d, t].upper_bound = 0  # (8)
        for courses, r in product(problem.semesters.values(), range(len(problem.rooms))):
            channels = [(c, h) for (c, h), rooms in self.rooms.items() if c in courses and r in rooms]
            for d, t in self.times:
                add(total(v[c, h, r, d, t] for c, h in channels) <= 1)  # (5)

    def course_rules(self, c: int) -> None:
        week, course, add = self.problem.week, self.problem.courses[c], self.add
        for d, t in self.cells(self.domains.closed(c, "covers")):
            self.x[c, d, t].upper_bound = 0  # (8), (11)
        add(total(self.x[c, d, t] for d, t in self.times) == course.weekly_hours)  # (12)
        for d, p in self.cells(week.lunch):
            beside = total(self.x[c, d, t] for t in (p - 1, p + 1) if t in self.slots)
            add(beside + self.x[c, d, p] <= 2)  # (9)
            add(self.x[c, d, p] <= beside)  # (10)
        for d in self.days:
            x = [self.x[c, d, t] for t in self.slots]
            add(total(x) <= (course.max_daily or course.max_lesson))  # (13)
            for t in range(self.T - course.max_lesson):
                add(total(x[t : t + course.max_lesson + 1]) <= course.max_lesson)  # (14)
            for t in self.slots:
                begins = x[t] - x[t - 1] if t else x[t]
                add(course.min_lesson * begins <= total(x[t : t + course.min_lesson]))  # (15), (16)

    def flow(self) -> Iterator[mathopt.LinearTypes]:
        week, add = self.problem.week, self.add
        for group, d in product(self.problem.audiences, self.days):
            start, end = ([self.model.add_binary_variable() for _ in self.slots] for _ in "SE")
            congestion = [level / week.congestion_scale for level in week.congestion[d * week.stride :]]
            for t in self.slots:
                taught = total(self.x[c, d, t] for c in group.compulsory)
                add(total(start[: t + 1]) >= taught)  # (22)
                add(start[t] <= taught)  # (23)
                add(total(end[t:]) >= taught)  # (25)
                add(end[t] <= taught)  # (26)
                yield group.students * (congestion[t] * start[t] + congestion[t + 1] * end[t])  # (1)
            add(total(start) <= 1)  # (24)
            add(total(end) <= 1)  # (27)

    def conflicts(self) -> Iterator[mathopt.LinearTypes]:
        overlap = {}  # one variable for both orders of a pair says (21)
        for group in self.problem.audiences:
            for (a, b), (d, t) in product(self.problem.soft_pairs(group.courses), self.times):
                if (a, b, d, t) not in overlap:
                    delta = overlap[a, b, d, t] = self.model.add_binary_variable()
                    self.add(delta <= self.x[a, d, t])  # (18)
                    self.add(delta <= self.x[b, d, t])  # (19)
                    self.add(delta >= self.x[a, d, t] + self.x[b, d, t] - 1)  # (20)
                yield overlap[a, b, d, t]  # (3)

    def smoothing(self) -> Iterator[mathopt.LinearTypes]:
        T, add, binary = self.T, self.add, self.model.add_binary_variable

        def slot() -> mathopt.Variable:
            return self.model.add_variable(lb=0, ub=T)

        y, first, last = {}, {}, {}
        for key in product(self.courses, self.days):
            y[key], first[key], last[key] = binary(), slot(), slot()
            x = [self.x[*key, t] for t in self.slots]
            for t, taught in enumerate(x, 1):
                add(first[key] <= t * taught + T * (1 - taught))  # (28)
                add(last[key] >= t * taught)  # (29)
            add(first[key] <= last[key])  # (30)
            add(last[key] - first[key] <= T - 1)  # (31)
            add(last[key] <= T * y[key])  # (32)
            add(total(x) <= T * y[key])  # (39)
            add(total(x) >= y[key])  # (40)
        for group in self.problem.audiences:
            longest = slot()
            for d in self.days:
                w, begin, end = binary(), slot(), slot()
                for c in group.courses:
                    add(begin <= first[c, d] + T * (1 - y[c, d]))  # (33)
                    add(end >= last[c, d] - T * (1 - y[c, d]))  # (34)
                add(begin <= end)  # (35)
                add(end - begin <= T - 1)  # (36)
                add(end <= T * w)  # (37)
                add(end - begin + w <= longest)  # (38)
                add(total(y[c, d] for c in group.courses) <= len(group.courses) * w)  # (41)
                add(total(y[c, d] for c in group.courses) >= w)  # (42)
            yield longest  # (2)

    def timetable(self, values: dict[mathopt.Variable, float]) -> tt.Timetable:
        calendar, lessons = self.problem.instance.calendar, []
        for (c, course), d in product(enumerate(self.problem.courses), self.days):
            for taught, run in groupby(self.slots, lambda t: values[self.x[c, d, t]] > 0.5):  # noqa: B023
                t, *rest = run
                if taught:
                    channels = range(len(course.channels))
                    rooms = [
                        self.problem.rooms[r].id
                        for h in channels
                        for r in self.rooms[c, h]
                        if values[self.v[c, h, r, d, t]] > 0.5
                    ]
                    lessons.append(tt.Lesson(course.id, calendar.days[d], calendar.slots[t], 1 + len(rest), rooms))
        return tt.Timetable(lessons)


@frozen
class Answer:
    status: str
    timetable: tt.Timetable | None
    bound: float
    trace: list[tuple[float, float | None, float]]
    """Seconds, value and bound, as the solver's log gave them."""


_NUMBER = r"(-?[\d.]+(?:e[+-]\d+)?|-?inf|--)"
_PROGRESS = {
    "highs": re.compile(rf"\d\.\d\d%\s+{_NUMBER}\s+{_NUMBER}\s+\S+(?:\s+\S+){{4}}\s+[\d.]+s\s*$"),
    "scip": re.compile(rf"\|\s*{_NUMBER}\s*\|\s*{_NUMBER}\*?\s*\|\s*(?:Inf|Large|[\d.]+%)"),
}


def _listener(
    solver: str, started: float, trace: list[tuple[float, float | None, float]]
) -> Callable[[list[str]], None]:
    def listen(lines: list[str]) -> None:
        for match in filter(None, map(_PROGRESS[solver].search, lines)):
            bound, value = (None if word in ("--", "inf", "-inf") else float(word) for word in match.groups())
            trace.append((time.monotonic() - started, value, max(0.0, bound or 0.0)))

    return listen


def solve(
    instance: tt.Instance, objective: str, solver: str, *, time_limit: float, workers: int, seed: int = 0
) -> Answer:
    """The solver has its default settings and the whole limit: building the model comes on top.

    SCIP's branch and bound is sequential, so only HiGHS is told the number of workers.
    """
    paper = PaperModel(instance, objective)
    parameters = mathopt.SolveParameters(
        time_limit=timedelta(seconds=time_limit), random_seed=seed, relative_gap_tolerance=0
    )
    if solver == "highs":
        parameters.highs = highs_pb2.HighsOptionsProto(int_options={"threads": workers})
    trace: list[tuple[float, float | None, float]] = []
    started = time.monotonic()
    listener = _listener(solver, started, trace)
    try:
        result = mathopt.solve(paper.model, SOLVERS[solver], params=parameters, msg_cb=listener)
    except (mathopt.InternalMathOptError, AttributeError) as error:  # OR-Tools 9.15 fails to make the former
        if "HighsStatus: kError" not in f"{error} {error.__context__}":
            raise
        return Answer("error", None, trace[-1][2] if trace else 0, trace)  # it can refuse its own optimum, by 1e-6
    reason, reasons = result.termination.reason, mathopt.TerminationReason
    if not result.has_primal_feasible_solution():
        impossible = reason in (reasons.INFEASIBLE, reasons.INFEASIBLE_OR_UNBOUNDED)
        return Answer("infeasible" if impossible else "unknown", None, trace[-1][2] if trace else 0, trace)
    status = "optimal" if reason == reasons.OPTIMAL else "feasible"
    bound = max(0.0, result.best_objective_bound())
    trace.append((time.monotonic() - started, result.objective_value(), bound))
    return Answer(status, paper.timetable(result.variable_values()), bound, trace)
