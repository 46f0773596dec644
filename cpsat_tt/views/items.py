"""Scores and violations opened into their items, as plain data for the report and the page."""

from collections.abc import Callable, Iterable, Mapping, Sequence

from cpsat_tt.checker.items import costs
from cpsat_tt.data.outcomes import Changes, Requirement, Score, Violation
from cpsat_tt.problem.plan import Booking, Plan
from cpsat_tt.problem.problem import Problem
from cpsat_tt.validation.structure import Data
from cpsat_tt.validation.wording import plural
from cpsat_tt.views.scores import TITLES, item_figure, item_unit, spread_over
from cpsat_tt.views.words import change_lines, number

MOST_ITEMS = 200
"""Of one list. The rest are counted and added up, so that a university's report stays small."""
_MOST_LESSONS = 24

PlaceOf = Callable[[Requirement], Data | None]
"""Which cell of the data asks for something."""


class Itemiser:
    """An item has its `lessons` as positions in the plan, `who` it concerns, and the cell that it is asked for `at`."""

    def __init__(self, problem: Problem, plan: Plan, place_of: PlaceOf | None) -> None:
        self._problem, self._plan, self._place_of = problem, plan, place_of
        self._positions = {lesson: index for index, lesson in enumerate(plan)}

    def _item(self, words: str, who: str | None, lessons: Iterable[Booking], asked: Requirement | None) -> Data:
        positions = [self._positions[lesson] for lesson in lessons if lesson in self._positions]
        at = self._place_of(asked) if asked and self._place_of else None
        return {"words": f"{words}.", "who": who, "lessons": positions[:_MOST_LESSONS], "at": at}

    def of_objective(self, name: str, score: Score) -> Data:
        problem = self._problem
        found = costs(problem, self._plan, name) if score.value else []
        figures = [item_figure(problem, name, float(cost.value), cost.breach.lessons) for cost in found]
        shown = [
            self._item(cost.words(problem), cost.share.subject, cost.breach.lessons, cost.requirement)
            | {"figure": figure}
            for cost, figure in zip(found[:MOST_ITEMS], figures, strict=False)
        ]
        return _listed(shown, len(found)) | {
            "rest": sum(figures[MOST_ITEMS:]),
            "sum": sum(figures),
            "unit": item_unit(problem, name),
            "spreadOver": spread_over(problem, name),
        }

    def of_total(self, scores: Mapping[str, Score], weights: Mapping[str, float], origin: Mapping[str, float]) -> Data:
        """Each objective counts as the solver measures it: in slots, over all cohorts, and from its `origin`."""
        shown = [
            self._item(
                f"{TITLES[name]}: {number(value)} {item_unit(None, name, value)}, at {weight:g} each", None, (), None
            )
            | {"figure": value * weight}
            for name, weight in weights.items()
            if (value := scores[name].value - origin.get(name, 0)) and weight
        ]
        return _listed(shown, len(shown)) | {"sum": sum(item["figure"] for item in shown), "unit": "points"}

    def of_changes(self, changes: Changes) -> Data:
        lines = list(change_lines(self._problem, changes.lessons))
        if changes.students:
            lines.append(f"{plural(changes.students, 'student')} changed a section")
        return _listed([self._item(line, None, (), None) for line in lines[:MOST_ITEMS]], len(lines))

    def of_violations(self, violations: Sequence[Violation], messages: Sequence[str]) -> Data:
        shown = [
            self._item(message, x.requirement.subject if x.requirement else None, self._lessons_of(x), x.requirement)
            | {"date": x.date and x.date.isoformat()}
            for x, message in zip(violations[:MOST_ITEMS], messages, strict=False)
        ]
        return _listed(shown, len(violations))

    def _lessons_of(self, violation: Violation) -> Iterable[Booking]:
        """One that is about whole courses, such as too few seats, leads to all of theirs."""
        problem = self._problem
        if violation.lessons or violation.day or violation.date:
            return map(problem.booking, violation.lessons)
        return self._plan.of(problem.course_index[name] for name in violation.courses)


def _listed(shown: Sequence[Data], count: int) -> Data:
    return {"shown": shown, "count": count}
