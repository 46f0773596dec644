"""The nearest thing to a timetable, where there is none."""

from collections.abc import Callable, Iterable

from cpsat_tt.checker.counting import Cause
from cpsat_tt.checker.rules import require_valid, violations
from cpsat_tt.data.outcomes import Requirement, Score, WayOut
from cpsat_tt.problem.domains import Domains
from cpsat_tt.problem.goals import Goal
from cpsat_tt.problem.plan import Plan
from cpsat_tt.problem.unplaced import Unplaced
from cpsat_tt.search.clock import Clock
from cpsat_tt.search.stage import Stage
from cpsat_tt.search.stages import Search

_SHARE = 0.4  # of the time left
_PATIENCE = 60  # neighbourhoods in a row without a gain


def nearest(domains: Domains, clock: Clock, tick: Callable[[], None], start: Plan, counted: Iterable[Cause]) -> Stage:
    """A rule that needs lessons is broken only if no number of hours left out would keep it."""
    problem = domains.problem
    stage = Stage(domains, Goal.unplaced(problem, breach=sum(problem.hours) + 1), start)
    hours = {term.course: term for term in stage.goal.weights if isinstance(term, Unplaced)}
    for cause in counted:
        stage.prove(frozenset(hours[course] for course in cause.courses if course in hours), cause.excess)
    with Search(domains, clock, tick) as search:
        search.minimise(stage, clock.now + _SHARE * clock.left, _PATIENCE)
    return stage


def way_out(stage: Stage) -> WayOut:
    problem, plan, relaxations = stage.problem, stage.best, []
    require_valid(problem, plan, partial=True)
    missing = [Unplaced((course,)).value(problem, plan) for course in range(len(problem.courses))]
    for index, course in enumerate(problem.courses):
        if missing[index] and course.patterns:
            relaxations.append(Requirement("pattern", course.id, f"{problem.title(index)} is not taught"))
        elif missing[index]:
            weekly = problem.size(course.weekly_hours, kind="weekly")
            lost = missing[index] if problem.unit == "hour" else problem.size(missing[index])
            message = f"{problem.title(index)} loses {lost} of its {weekly}"
            relaxations.append(Requirement("weekly_hours", course.id, message))
    for index, pins in enumerate(problem.pins):
        for pin in (pin for pin in pins if not any(map(pin.coincides, plan.lessons[index]))):
            message = f"{problem.title(index)} is not taught {problem.week.when(pin.start)}, where it is pinned"
            relaxations.append(Requirement("pinned", problem.courses[index].id, message))
    others = [x for x in violations(problem, plan) if x.rule not in ("weekly_hours", "pattern", "pinned")]
    relaxations += [Requirement(broken.rule, broken.courses[0], broken.message) for broken in others]
    # The bound is for those that break no more of the other rules than this. Infeasibility itself proves one hour.
    bound = max(stage.bound - (stage.value - sum(missing)), int(not others and not any(problem.pins)))
    return WayOut(False, Score(sum(missing), bound), relaxations, problem.timetable(plan).lessons)
