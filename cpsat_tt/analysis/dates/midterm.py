"""Repair in mid-term. No meeting before `as_of` changes.

Weekly lessons change only in whole weeks. What is left of the week of `as_of` is rearranged meeting by meeting.
"""

import warnings
from bisect import bisect_left
from collections.abc import Callable, Iterable, Iterator, Sequence
from datetime import date, timedelta

from attrs import evolve

from cpsat_tt.analysis.dates import inheriting
from cpsat_tt.analysis.dates.amending import with_lessons
from cpsat_tt.analysis.dates.rearranging import rearranged
from cpsat_tt.analysis.dates.sparing import sparing
from cpsat_tt.checker.changes import changes
from cpsat_tt.checker.dates import of_period
from cpsat_tt.checker.report import report
from cpsat_tt.data.dates import date_words
from cpsat_tt.data.outcomes import TOTAL, Change, Result, Run, Score
from cpsat_tt.data.sections import is_taught
from cpsat_tt.data.timetable import Timetable
from cpsat_tt.problem.meetings import Meetings
from cpsat_tt.problem.periods import Period, TermWeek, during, periods, undated
from cpsat_tt.problem.problem import Problem
from cpsat_tt.problem.request import Aims, Tolerance
from cpsat_tt.validation.errors import InputWarning, invalid
from cpsat_tt.validation.wording import listed

Search = Callable[[Problem, Aims, float], Result]
"""Solves a weekly problem, in a share of the time that is left."""
_LONG_BEFORE = timedelta(days=150)


class Repair:
    """Only a period whose lessons break a rule is searched, unless other objectives come before `changes`."""

    def __init__(self, problem: Problem, as_of: date, aims: Aims) -> None:
        if problem.published is None:
            raise invalid("as_of", "a repair from a date needs the timetable to start from")
        _vet(problem, problem.published, as_of)
        self.problem = problem
        self.aims = aims
        self.timetable = self._before = evolve(inheriting.surviving(problem, problem.published), as_of=as_of)
        self._changes: list[Change] = []
        self._results: list[Result] = []
        first_goal, tolerance = aims.stages[0]
        self._changes_least = first_goal.name == "changes" and not (tolerance.amount or tolerance.share)
        inheriting.warn_of_a_changed_past(problem.published, self.timetable)

    def run(self, search: Search, account: Callable[[bool], Run]) -> Result:
        """`account` gives that of the whole run, by whether all was proved."""
        due = [x for x in periods(self.problem, self.timetable) if not (self._changes_least and self._holds(x))]
        for index, period in enumerate(due):
            period = period.of(self.problem, self.timetable)
            weekly = during(self.problem, self.timetable, period)
            result = search(weekly, self._aims_of(weekly), 1 / (len(due) - index))
            if result.timetable is None:
                return evolve(result, run=account(result.status == "infeasible"))
            self._take(result, period)
        self._warn_of_what_is_not_taught()
        carried = set(self.timetable.exceptions).difference(self._before.exceptions)
        self.timetable, made = rearranged(self.problem, self.timetable, carried)
        return evolve(self._result(account), rearranged=made)

    def _holds(self, period: Period) -> bool:
        return not any(of_period(self.problem, self.timetable, period))

    def _aims_of(self, weekly: Problem) -> Aims:
        aims = self.aims.of(weekly)
        if not self._changes_least or not (goal := sparing(weekly, Meetings(self.problem, self.timetable))).weights:
            return aims
        return evolve(aims, stages=[aims.stages[0], (goal, Tolerance()), *aims.stages[1:]])

    def _take(self, result: Result, period: Period) -> None:
        assert result.timetable is not None
        assert result.changes is not None
        self._results.append(result)
        self.timetable = evolve(self.timetable, enrolments=result.timetable.enrolments)
        if not result.changes.lessons:
            return
        weeks = self._broken_weeks(period) if self._changes_least else period.weeks
        if weeks != period.weeks and not self._holds(period._replace(weeks=weeks, lessons=result.timetable.lessons)):
            weeks = period.weeks
        first_day = weeks[0].first_day
        last_day = None if period.is_last and weeks[-1] == period.weeks[-1] else weeks[-1].last_day
        made = [x for x in _as_in(period, result.changes.lessons) if self._goes_on(x, first_day)]
        pairs = [(change.old, change.new) for change in made]
        self.timetable = with_lessons(self.problem, self.timetable, pairs, first_day, last_day)
        self._changes += (evolve(x, new=x.new and evolve(x.new, first_day=first_day, last_day=last_day)) for x in made)

    def _goes_on(self, change: Change, day: date) -> bool:
        """Whether its course has a semester that is not over by then."""
        course = self.problem.course_index[next(lesson.course for lesson in (change.old, change.new) if lesson)]
        terms = map(self.problem.terms.get, self.problem.courses[course].semesters)
        return any(term is None or day <= term.last_day for term in terms)

    def _broken_weeks(self, period: Period) -> Sequence[TermWeek]:
        """The period, less the first and the last weeks in which its lessons can stay."""

        def most_sound(weeks: Sequence[TermWeek]) -> int:
            def breaks(count: int) -> bool:
                return not self._holds(period._replace(weeks=weeks[:count]))

            return 0 if breaks(1) else bisect_left(range(1, len(weeks)), True, key=breaks)

        weeks = period.weeks[most_sound(period.weeks) :]
        return weeks[: len(weeks) - most_sound(weeks[::-1])]

    def _warn_of_what_is_not_taught(self) -> None:
        problem, taught = self.problem, {lesson.course for lesson in self.timetable}
        if names := listed(course.id for course in problem.courses if is_taught(course) and course.id not in taught):
            _warn(f"{names} gets no lessons, having no whole week left; add extra meetings instead")
        old, new = Meetings(problem, self._before), Meetings(problem, self.timetable)
        for name in dict.fromkeys(x.old.course for x in self._changes if x.old and x.new and x.old.day != x.new.day):
            course = problem.course_index[name]
            if (lost := _slots_held(old, course) - _slots_held(new, course)) > 0:
                cause = "less in the term, since its new days have fewer dates; extra meetings can make up for that"
                _warn(f"{problem.title(course)} is taught {problem.size(lost)} {cause}")

    def _result(self, account: Callable[[bool], Run]) -> Result:
        """Its scores are the checker's, of the whole term. A bound stands only beside the value it is of."""
        problem, aims, searched = self.problem, self.aims, self._results
        plan = problem.plan(self.timetable)
        checked = report(problem, plan, aims.names, aims.weights, self.timetable)
        if checked.violations:
            raise RuntimeError(f"internal error, the repair broke a rule: {checked.violations[0].message}")
        last = searched[-1] if searched else Result("optimal", {}, None, [], account(True))
        asked = {goal.name for goal, _ in aims.stages}
        last = evolve(
            last,
            objectives={name: score for name, score in last.objectives.items() if name in asked and len(searched) == 1},
            history=[step for step in last.history if step.objective in asked],
        )

        def bounded(score: Score, found: Score | None) -> Score:
            return found if found and found.value == score.value else score

        scores = {name: bounded(score, last.objectives.get(name)) for name, score in checked.objectives.items()}
        if self._changes_least:
            is_least = all(x.objectives["changes"].gap == 0 for x in searched)
            scores["changes"] = Score(value := scores["changes"].value, value if is_least else 0)
        total = checked.total and bounded(checked.total, last.total if len(searched) == 1 else None)
        bounds = [total.bound if total and name == TOTAL else scores[name].bound for name in asked if searched]
        is_proved = all(x.status == "optimal" for x in searched)
        counted = changes(problem, problem.timetable(plan))
        assert counted is not None
        kinds = [change.kind for change in self._changes]
        return evolve(
            last,
            status="optimal" if is_proved and None not in bounds else "feasible",
            objectives=scores,
            total=total,
            weights=aims.weights,
            timetable=self.timetable,
            run=account(is_proved),
            changes=evolve(
                counted, moved=kinds.count("moved"), room_changed=kinds.count("room_changed"), lessons=self._changes
            ),
            left_out=problem.instance.left_out,
        )


def _vet(problem: Problem, published: Timetable, as_of: date) -> None:
    if not (terms := problem.terms.values()):
        raise invalid("as_of", "a repair from a date needs the dates of the term, and days named as weekdays")
    first_day, last_day, words = min(x.first_day for x in terms), max(x.last_day for x in terms), date_words(as_of)
    if as_of > last_day:
        raise invalid("as_of", f"{words} is after the term's last day, {date_words(last_day)}")
    if first_day - as_of > _LONG_BEFORE:
        _warn(f"{words} is long before the term, so every week may change; is the year mistyped?")
    elif published.as_of and max(as_of, first_day) < published.as_of <= last_day:
        _warn(f"{words} is before the last repair, of {date_words(published.as_of)}, so meetings between may change")


def _warn(cause: str) -> None:
    warnings.warn(InputWarning(cause), stacklevel=1)


def _slots_held(meetings: Meetings, course: int) -> int:
    usual = sum(meeting.length for lesson in meetings.lessons_of(course) for meeting in meetings.usual_of(lesson))
    own = [x for x in meetings.departures if x.exception.course == meetings.facts.courses[course].id]
    return usual + sum(x.held.length for x in own if x.held) - sum(x.usual.length for x in own if x.usual)


def _as_in(period: Period, found: Iterable[Change]) -> Iterator[Change]:
    """The changes of a weekly search, with each old lesson as the period has it."""
    lessons = list(period.lessons)
    for change in found:
        old = change.old and lessons.pop([*map(undated, lessons)].index(change.old))
        yield evolve(change, old=old)
