"""Repair in mid-term. No meeting before `as_of` changes.

Weekly lessons change only in whole weeks. What is left of the week of `as_of` is rearranged meeting by meeting.
"""

from bisect import bisect_left
from collections.abc import Callable, Iterable, Iterator, Sequence
from datetime import date

from attrs import evolve

from cpsat_tt.analysis.dates import inheriting
from cpsat_tt.analysis.dates.amending import with_lessons
from cpsat_tt.analysis.dates.rearranging import rearranged
from cpsat_tt.checker.changes import changes
from cpsat_tt.checker.dates import of_period, require_valid_dates
from cpsat_tt.checker.report import report
from cpsat_tt.data.dates import date_words
from cpsat_tt.data.outcomes import Change, Result, Run, Score
from cpsat_tt.problem.periods import Period, TermWeek, during, periods, undated, weeks_from
from cpsat_tt.problem.problem import Problem
from cpsat_tt.problem.request import Aims
from cpsat_tt.validation.errors import invalid
from cpsat_tt.validation.wording import listed

Search = Callable[[Problem, float], Result]
"""Solves a weekly problem, in a share of the time that is left."""


class Repair:
    """Only a period whose lessons break a rule is searched, unless other objectives come before `changes`."""

    def __init__(self, problem: Problem, as_of: date, aims: Aims) -> None:
        if problem.published is None:
            raise invalid("as_of", "a repair from a date needs the timetable to start from")
        if not problem.terms:
            raise invalid("as_of", "a repair from a date needs the dates of the term, and days named as weekdays")
        if as_of > (last_day := max(term.last_day for term in problem.terms.values())):
            raise invalid("as_of", f"{date_words(as_of)} is after the term's last day, {date_words(last_day)}")
        self.problem = problem
        self.aims = aims
        self.timetable = evolve(inheriting.surviving(problem, problem.published), as_of=as_of)
        self._changes: list[Change] = []
        self._results: list[Result] = []
        first_goal, tolerance = aims.stages[0]
        self._changes_least = first_goal.name == "changes" and not (tolerance.amount or tolerance.share)
        inheriting.warn_of_a_changed_past(problem.published, self.timetable)

    def run(self, search: Search, account: Callable[[bool], Run]) -> Result:
        """`account` gives that of the whole run, by whether all was proved."""
        spans = [period.weeks for period in periods(self.problem, self.timetable)]
        for index, weeks in enumerate(spans):
            period, is_last = Period.of(self.problem, self.timetable, weeks), weeks is spans[-1]
            if self._changes_least and self._holds(period, pins=is_last):
                continue
            result = search(during(self.problem, self.timetable, period, pins=is_last), 1 / (len(spans) - index))
            if result.timetable is None:
                return evolve(result, run=account(result.status == "infeasible"))
            self._take(result, period, is_last=is_last)
        self._warn_of_courses_left_out()
        self.timetable, made = rearranged(self.problem, self.timetable)
        require_valid_dates(self.problem, self.timetable)
        return evolve(self._result(account), rearranged=made)

    def _holds(self, period: Period, *, pins: bool) -> bool:
        return not period.weeks or not any(of_period(self.problem, self.timetable, period, pins=pins))

    def _take(self, result: Result, period: Period, *, is_last: bool) -> None:
        assert result.timetable is not None
        assert result.changes is not None
        self._results.append(result)
        self.timetable = evolve(self.timetable, enrolments=result.timetable.enrolments)
        if not result.changes.lessons:
            return
        weeks = self._broken_weeks(period, pins=is_last) if self._changes_least else period.weeks
        if len(weeks) < len(period.weeks) and not self._holds(Period(weeks, result.timetable.lessons), pins=is_last):
            weeks = period.weeks
        first_day = weeks[0].first_day
        last_day = None if is_last and weeks[-1] == period.weeks[-1] else weeks[-1].last_day
        made = [x for x in _as_in(period, result.changes.lessons) if self._goes_on(x, first_day)]
        pairs = [(change.old, change.new) for change in made]
        self.timetable = with_lessons(self.problem, self.timetable, pairs, first_day, last_day)
        self._changes += (evolve(x, new=x.new and evolve(x.new, first_day=first_day, last_day=last_day)) for x in made)

    def _goes_on(self, change: Change, day: date) -> bool:
        """Whether its course has a semester that is not over by then."""
        course = self.problem.course_index[next(lesson.course for lesson in (change.old, change.new) if lesson)]
        terms = map(self.problem.terms.get, self.problem.courses[course].semesters)
        return any(term is None or day <= term.last_day for term in terms)

    def _broken_weeks(self, period: Period, *, pins: bool) -> Sequence[TermWeek]:
        """The period, less the first and the last weeks in which its lessons can stay."""

        def most_sound(weeks: Sequence[TermWeek]) -> int:
            def breaks(count: int) -> bool:
                return not self._holds(period._replace(weeks=weeks[:count]), pins=pins)

            return 0 if breaks(1) else bisect_left(range(1, len(weeks)), True, key=breaks)

        weeks = period.weeks[most_sound(period.weeks) :]
        return weeks[: len(weeks) - most_sound(weeks[::-1])]

    def _warn_of_courses_left_out(self) -> None:
        taught = {lesson.course for lesson in self.timetable}
        courses = (x for x in self.problem.courses if x.id not in taught and (x.weekly_hours or x.patterns))
        if names := listed(course.id for course in courses):
            first = next((date_words(x.first_day) for x in weeks_from(self.problem, self.timetable.as_of)), "then")
            inheriting.warn(f"{names} gets no lessons, having no week from {first} on; add extra meetings instead")

    def _result(self, account: Callable[[bool], Run]) -> Result:
        """Its scores are the checker's, of the whole term. A bound stands only beside the value it is of."""
        problem, aims, searched = self.problem, self.aims, self._results
        plan = problem.plan(self.timetable)
        checked = report(problem, plan, aims.names, aims.weights)
        last = searched[-1] if searched else Result("optimal", {}, None, [], account(True))

        def bounded(score: Score, found: Score | None) -> Score:
            return found if found and found.value == score.value else score

        scores = {name: bounded(score, last.objectives.get(name)) for name, score in checked.objectives.items()}
        if self._changes_least:
            is_least = all(x.objectives["changes"].gap == 0 for x in searched)
            scores["changes"] = Score(value := scores["changes"].value, value if is_least else 0)
        total = checked.total and bounded(checked.total, last.total)
        lost = [name for name, x in last.objectives.items() if x.bound is not None and scores[name].bound is None]
        is_proved = all(x.status == "optimal" for x in searched)
        counted = changes(problem, problem.timetable(plan))
        assert counted is not None
        kinds = [change.kind for change in self._changes]
        return evolve(
            last,
            status="optimal" if is_proved and not lost and (last.total is None or total == last.total) else "feasible",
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


def _as_in(period: Period, found: Iterable[Change]) -> Iterator[Change]:
    """The changes of a weekly search, with each old lesson as the period has it."""
    lessons = list(period.lessons)
    for change in found:
        old = change.old and lessons.pop([*map(undated, lessons)].index(change.old))
        yield evolve(change, old=old)
