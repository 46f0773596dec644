"""The result of a repair in mid-term, made of those of the periods that it searched."""

from collections.abc import Callable, Sequence

from cpsat_tt.checker.changes import changes
from cpsat_tt.checker.report import report
from cpsat_tt.data.outcomes import TOTAL, Result, Run, Score, scores_of
from cpsat_tt.data.timetable import Timetable
from cpsat_tt.problem.problem import Problem
from cpsat_tt.problem.request import Aims


def summed_up(
    problem: Problem,
    aims: Aims,
    timetable: Timetable,
    searched: Sequence[Result],
    account: Callable[[bool], Run],
    *,
    changes_least: bool,
) -> Result:
    """Its scores are the checker's, of the whole term. A period's bound is kept only if its value is the term's."""
    plan = problem.plan(timetable)
    checked = report(problem, plan, aims.names, aims.weights, timetable)
    if checked.violations:
        raise RuntimeError(f"internal error, the repair broke a rule: {checked.violations[0].message}")
    asked, scores = {goal.name for goal, _ in aims.stages}, scores_of(checked)
    if len(searched) == 1:
        found = scores_of(searched[0])
        scores |= {name: found[name] for name in asked if found[name].value == scores[name].value}
    if changes_least:
        is_least = all(result.objectives["changes"].gap == 0 for result in searched)
        value = scores["changes"].value
        is_in_usual_week = value or not any(result.objectives["changes"].value for result in searched)
        scores["changes"] = Score(value, (value if is_least else 0) if is_in_usual_week else None)
    is_proved = all(result.status == "optimal" for result in searched)
    is_bounded = not searched or all(scores[name].bound is not None for name in asked)
    total = scores.pop(TOTAL, None)
    return Result(
        "optimal" if is_proved and is_bounded else "feasible",
        scores,
        timetable,
        [step for result in searched[:1] for step in result.history if step.objective in asked],
        account(is_proved),
        total=total,
        weights=aims.weights,
        changes=changes(problem, problem.timetable(plan)),
        left_out=problem.instance.left_out,
    )
