"""Repair in mid-term. No meeting before `as_of` changes.

Weekly lessons change only in whole weeks. What is left of the week of `as_of` is rearranged meeting by meeting.
"""

from bisect import bisect_left
from collections import Counter, defaultdict
from collections.abc import Callable, Sequence
from datetime import date

from attrs import evolve

from cpsat_tt.analysis.dates import cautions, inheriting
from cpsat_tt.analysis.dates.amending import course_of, early_end, with_lessons
from cpsat_tt.analysis.dates.rearranging import rearranged
from cpsat_tt.analysis.dates.sparing import keeping_weeks, sparing
from cpsat_tt.analysis.dates.summing_up import summed_up
from cpsat_tt.checker.changes import changes
from cpsat_tt.checker.dates import of_period
from cpsat_tt.data.dates import DAY
from cpsat_tt.data.outcomes import Change, Result, Run
from cpsat_tt.data.timetable import Lesson, Timetable
from cpsat_tt.problem.goals import Goal
from cpsat_tt.problem.meetings import Meetings
from cpsat_tt.problem.periods import Period, TermWeek, during, periods, semesters_are_tied, undated, weeks_from
from cpsat_tt.problem.problem import Problem
from cpsat_tt.problem.request import Aims, Tolerance
from cpsat_tt.validation.errors import invalid

Search = Callable[[Problem, Aims, float], Result]
"""Solves a weekly problem, in a share of the time that is left."""
Weeks = Sequence[TermWeek]


class Repair:
    """Only the weeks whose lessons break a rule are searched, unless other objectives come before `changes`.

    Where changes were planned ahead, the last period is solved first. The earlier ones follow it as far as they can.
    """

    def __init__(self, problem: Problem, as_of: date, aims: Aims) -> None:
        if problem.published is None:
            raise invalid("as_of", "a repair from a date needs the timetable to start from")
        cautions.vet(problem, problem.published, as_of)
        self.problem = problem
        self.aims = aims
        self.timetable = self._before = evolve(inheriting.surviving(problem, problem.published), as_of=as_of)
        first_goal, tolerance = aims.stages[0]
        self._changes_least = first_goal.name == "changes" and not (tolerance.amount or tolerance.share)
        inheriting.warn_of_a_changed_past(problem.published, self.timetable)

    def run(self, search: Search, account: Callable[[bool], Run]) -> Result:
        """`account` gives that of the whole run, by whether all was proved."""
        problem, searched = self.problem, []
        due = [weeks for period in periods(problem, self.timetable) if (weeks := self._due_weeks(period))]
        for index, weeks in reversed(list(enumerate(due))):
            follows = index + 1 < len(due) and self._are_adjacent(weeks, due[index + 1])
            if follows:
                self._follow(weeks, due[index + 1])
            period = Period.of(problem, self.timetable, weeks)
            if follows and self._holds(period):
                continue
            weekly = during(problem, self.timetable, period)
            share = 1 / (index + 1)  # the earlier periods are still to come
            result = search(weekly, self._aims_of(weekly, follows=follows), share)
            searched.append(result)
            if result.timetable is None:
                if result.status == "infeasible":
                    cautions.warn_of_impossible_weeks(weeks[0].first_day, weeks[-1].last_day)
                return evolve(result, run=account(result.status == "infeasible"))
            assert result.changes is not None
            self.timetable = evolve(self.timetable, enrolments=result.timetable.enrolments)
            self._change(weeks, result.changes.lessons)
        return self._finished(self._changes(due), searched, account)

    def _finished(self, changed: list[Change], searched: Sequence[Result], account: Callable[[bool], Run]) -> Result:
        """Once the weekly lessons are settled, single meetings are rearranged."""
        problem = self.problem
        cautions.warn_of_what_is_not_taught(problem, self._before, self.timetable, changed)
        cautions.warn_of_past_absences(problem, self.timetable)
        carried = set(self.timetable.exceptions).difference(self._before.exceptions)
        self.timetable, made = rearranged(problem, self.timetable, carried)
        result = summed_up(problem, self.aims, self.timetable, searched, account, changes_least=self._changes_least)
        assert result.changes is not None
        kinds = Counter(change.kind for change in changed)
        listed = evolve(result.changes, moved=kinds["moved"], room_changed=kinds["room_changed"], lessons=changed)
        return evolve(result, changes=listed, rearranged=made)

    def _holds(self, period: Period) -> bool:
        return not any(of_period(self.problem, self.timetable, period))

    def _due_weeks(self, period: Period) -> Weeks:
        """The period, less the first and the last weeks in which its lessons can stay."""

        def sound_at_first(weeks: Weeks) -> int:
            """How many of these weeks pass before a rule is broken."""

            def breaks(count: int) -> bool:
                return not self._holds(period._replace(weeks=weeks[:count]))

            return 0 if breaks(1) else bisect_left(range(1, len(weeks)), True, key=breaks)

        if not self._changes_least:
            return period.weeks
        if not (broken := list(of_period(self.problem, self.timetable, period))):
            return ()
        if any(self.problem.course_index[name] in self.problem.weeks.choosers for x in broken for name in x.courses):
            return period.weeks  # which has all the weeks that such a course could take instead
        weeks = period.weeks[sound_at_first(period.weeks) :]
        return weeks[: len(weeks) - sound_at_first(weeks[::-1])]

    def _are_adjacent(self, weeks: Weeks, later: Weeks) -> bool:
        every = weeks_from(self.problem, None)
        is_tied = weeks[-1].term is later[0].term or semesters_are_tied(self.problem)
        return is_tied and every.index(weeks[-1]) + 1 == every.index(later[0])

    def _aims_of(self, weekly: Problem, *, follows: bool) -> Aims:
        aims = self.aims.of(weekly)
        fewest_changes = Goal.of(weekly, "changes"), Tolerance()
        stages = [fewest_changes] if follows else list(aims.stages)
        own = [goal for goal, _ in stages]
        if follows or self._changes_least:
            stages.insert(1, (sparing(weekly, Meetings(self.problem, self.timetable)), Tolerance()))
        elif not any(goal.name == "changes" for goal, _ in stages):
            stages.append(fewest_changes)
        stages.insert(0, (keeping_weeks(weekly), Tolerance()))
        needed = [(goal, slack) for goal, slack in stages if goal.weights or goal in own]
        return Aims(needed, aims.names) if follows else evolve(aims, stages=needed)

    def _lessons_in(self, timetable: Timetable, weeks: Weeks) -> list[Lesson]:
        return list(map(undated, Period.of(self.problem, timetable, weeks).lessons))

    def _differences(self, weeks: Weeks) -> Sequence[Change]:
        """Between the lessons that these weeks had and those that they have now."""
        old, new = (Timetable(self._lessons_in(timetable, weeks)) for timetable in (self._before, self.timetable))
        found = changes(Problem(self.problem.instance, old), new)
        return found.lessons if found else ()

    def _follow(self, weeks: Weeks, later: Weeks) -> None:
        """The courses that were alike in both stay so."""
        early, late = (Counter(self._lessons_in(self._before, some)) for some in (weeks, later))
        unlike = {lesson.course for lesson in (early - late) + (late - early)}
        self._change(weeks, [x for x in self._differences(later) if course_of(x.old, x.new) not in unlike])

    def _change(self, weeks: Weeks, made: Sequence[Change]) -> None:
        lessons = list(Period.of(self.problem, self.timetable, weeks).lessons)

        def take(old: Lesson) -> Lesson:
            """A change names it without its dates."""
            return lessons.pop([*map(undated, lessons)].index(old))

        pairs = [(x.old and take(x.old), x.new) for x in made]
        self.timetable = with_lessons(self.problem, self.timetable, pairs, weeks[0].first_day, weeks[-1].last_day)

    def _changes(self, due: Sequence[Weeks]) -> list[Change]:
        """Each once, with the dates on which its new lesson begins and, unless that is with its term, ends."""
        spans: dict[Change, list[TermWeek]] = defaultdict(list)
        for weeks in due:
            for change in self._differences(weeks):
                spans[change] += weeks

        def dated(change: Change, weeks: Weeks) -> Change:
            if change.new is None:
                return evolve(change, old=change.old and evolve(change.old, last_day=weeks[0].first_day - DAY))
            terms = self.problem.terms_of(self.problem.course_index[change.new.course])
            last_day = early_end(terms, weeks[-1].last_day)
            return evolve(change, new=evolve(change.new, first_day=weeks[0].first_day, last_day=last_day))

        return [dated(change, weeks) for change, weeks in spans.items()]
