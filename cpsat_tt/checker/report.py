"""The whole check of a timetable: its violations, and its objectives broken down."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from datetime import date
from fractions import Fraction

from attrs import evolve

from cpsat_tt.checker.dates import all_violations
from cpsat_tt.checker.items import items
from cpsat_tt.checker.rules import violations
from cpsat_tt.data.formulations import COMPONENTS
from cpsat_tt.data.instance import Instance
from cpsat_tt.data.outcomes import Part, Report, Score
from cpsat_tt.data.timetable import Timetable
from cpsat_tt.problem.goals import exact, plain
from cpsat_tt.problem.intake import validated_timetable
from cpsat_tt.problem.objectives import OBJECTIVES, OVERLAPS, PAPER, PREFERENCES, STUDENT_CONFLICTS, stacks_electives
from cpsat_tt.problem.plan import Plan
from cpsat_tt.problem.problem import Problem
from cpsat_tt.problem.request import checked_date, problem_of, wanted
from cpsat_tt.rules.shapes import Rational


def check(
    instance: Instance,
    timetable: Timetable,
    *,
    objectives: Sequence[str] | None = None,
    weights: Mapping[str, float] | None = None,
    formulation: str | None = None,
    previous: Timetable | None = None,
    as_of: date | None = None,
) -> Report:
    """List the rules that a timetable breaks, and score it whether it breaks any or not.

    The paper's four objectives are always reported, with those named here or else by the instance,
    with `preferences` if it has wishes, `student_conflicts` if it has students,
    and `changes` if there is a `previous` timetable.
    `items` says what each of those values is the sum of.
    Every date is judged from `as_of` on, which is by default the timetable's own. Scores are those of its usual week.
    Raises `InvalidInput` if a lesson names a course, room, day or slot that the instance lacks.
    """
    as_of = checked_date("as_of", as_of) or getattr(timetable, "as_of", None)
    problem = problem_of(instance, formulation, previous, as_of)
    order, weights = wanted(problem, objectives, weights)
    timetable = evolve(validated_timetable(timetable, problem.instance), as_of=as_of)
    plan = problem.plan(timetable)
    checked = report(problem, plan, order, weights, timetable)
    return evolve(checked, items={name: tuple(items(problem, plan, name)) for name in checked.objectives})


def report(
    problem: Problem,
    plan: Plan,
    names: Sequence[str],
    weights: Mapping[str, float] | None,
    timetable: Timetable | None = None,
) -> Report:
    """Without items. With the `timetable` whose usual week the plan is, its dates are judged too."""
    values, breakdown = {}, {}
    components = COMPONENTS if "capacity" in problem.instance.soft_rules else ()
    changes = () if problem.previous is None else ("changes",)
    wishes = (PREFERENCES,) if problem.wishes else ()
    students = (STUDENT_CONFLICTS,) if problem.instance.students else ()
    overlaps = (OVERLAPS,) if stacks_electives(problem, names) else ()
    for name in dict.fromkeys([*PAPER, *names, *students, *wishes, *overlaps, *components, *changes]):
        parts: dict[tuple[str, int | None], Rational] = defaultdict(int)
        for share in OBJECTIVES[name].shares(problem):
            parts[share.subject, share.semester] += share.weight * share.term.value(problem, plan)
        values[name] = sum(parts.values())
        breakdown[name] = [Part(subject, plain(value), semester) for (subject, semester), value in parts.items()]
    total = None
    if weights is not None:
        total = Score(plain(sum((exact(weight) * values[name] for name, weight in weights.items()), Fraction())))
    broken = list(violations(problem, plan) if timetable is None else all_violations(problem, timetable, plan))
    scores = {name: Score(plain(value)) for name, value in values.items()}
    return Report(not broken, broken, scores, breakdown, total, left_out=problem.instance.left_out)
