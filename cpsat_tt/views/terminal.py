"""Progress and summaries on standard error. Users' text goes through `_text`, so it is never markup."""

from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from contextlib import contextmanager

from attrs import evolve
from rich import box
from rich.columns import Columns
from rich.console import Console
from rich.live import Live
from rich.table import Table
from rich.text import Text

from cpsat_tt.data.instance import Instance
from cpsat_tt.data.outcomes import Conflict, Item, Progress, Report, Result, Score, WayOut, scores_of
from cpsat_tt.data.timetable import Timetable
from cpsat_tt.data.tradeoffs import Comparison, Front, Payoff, Priorities
from cpsat_tt.problem.meetings import Meetings
from cpsat_tt.problem.plan import Booking
from cpsat_tt.problem.problem import Problem
from cpsat_tt.validation.errors import InputError
from cpsat_tt.validation.wording import listed, plural, when
from cpsat_tt.views.captions import Captions
from cpsat_tt.views.labels import lesson_weeks_label, pause_at
from cpsat_tt.views.scores import asked_in, item_figure, item_unit, telling
from cpsat_tt.views.term import exception_lines
from cpsat_tt.views.words import (
    change_lines,
    gains_and_losses,
    is_first,
    is_said_by_counting,
    minimality,
    nothing_found,
    number,
    progress_words,
    proof_words,
    score_words,
    students_moved_words,
    verdict,
    way_out_words,
)

_MOST_LINES = 25
_MOST_ITEMS = 10  # of one score
_MOST_NAMES = 12  # in one cell of the grid


def _text(words: str, style: str = "") -> Text:
    return Text("".join(c if c.isprintable() or c == "\n" else repr(c)[1:-1] for c in words), style)


class Terminal:
    """Standard error. Live progress and the grid appear only where a person is watching."""

    def __init__(self, *, quiet: bool = False) -> None:
        self.console = Console(stderr=True, quiet=quiet, highlight=False)

    def say(self, words: str, style: str = "") -> None:
        self.console.print(_text(words, style), soft_wrap=True)

    def lines(self, lines: Iterable[str], count: int | None = None) -> None:
        """`count` is how many there are, if these are only the first."""
        lines = list(lines)
        for line in lines[:_MOST_LINES]:
            self.say(f"  {line}")
        if more := (count or len(lines)) - len(lines[:_MOST_LINES]):
            self.say(f"  and {more} more, which the JSON lists")

    def table(self, headings: Iterable[str], rows: Iterable[Iterable[str]]) -> None:
        table = Table(box=box.SIMPLE_HEAD, show_edge=False)
        for index, heading in enumerate(headings):
            table.add_column(_text(heading), justify="right" if index and heading else "left", overflow="fold")
        for row in rows:
            table.add_row(*map(_text, row))
        self.console.print(table)

    @contextmanager
    def progress(self, instance: Instance) -> Iterator[Callable[[Progress], None] | None]:
        """A line that is rewritten in place."""
        if not self.console.is_terminal:
            yield None
            return
        problem = Problem(instance)
        with Live(
            Text("Starting"), console=self.console, transient=True, refresh_per_second=5, redirect_stdout=False
        ) as live:
            yield lambda now: live.update(_text(progress_words(now, problem)))

    def errors(self, errors: Iterable[InputError]) -> None:
        errors = list(errors)
        self.say(f"Bad input: {plural(len(errors), 'error')}", "bold red")
        self.lines(map(str, errors))

    def result(self, instance: Instance, result: Result) -> None:
        problem = Problem(instance)
        if result.timetable and self.console.is_terminal:
            self._week(problem, result.timetable)
        self.say(f"{verdict(result)} ({result.run.seconds:.1f} s).", "bold")
        if result.conflict:
            self._why(result.conflict, result.way_out, problem)
        if result.changes:
            moved, rooms = plural(result.changes.moved, "lesson"), result.changes.room_changed
            self.say(f"Against the previous timetable: {moved} moved, and {rooms} only in other rooms.")
            self.lines(change_lines(problem, result.changes.lessons))
            if instance.students:
                self.say(f"{students_moved_words(result.changes)}.")
        if result.timetable and result.rearranged:
            self._rearranged(problem, evolve(result.timetable, exceptions=result.rearranged))
        for name, score in telling(problem, scores_of(result), asked_in(problem, result)):
            self._score(problem, name, score, result)

    def _rearranged(self, problem: Problem, timetable: Timetable) -> None:
        """Every cancellation is listed, however many there are."""
        departures = Meetings(problem, timetable).departures
        if placed := [departure for departure in departures if departure.held]:
            self.say(f"{plural(len(placed), 'meeting')} rearranged:")
            self.lines(exception_lines(problem, placed))
        if cancelled := [departure for departure in departures if not departure.held]:
            self.say(f"{plural(len(cancelled), 'meeting')} cancelled, for want of another time or room:", "bold")
            for line in exception_lines(problem, cancelled):
                self.say(f"  {line}")

    def _why(self, conflict: Conflict, way_out: WayOut | None, problem: Problem) -> None:
        self.lines(conflict.causes)
        self.say(minimality(conflict))
        if not is_said_by_counting(conflict):
            self.lines(requirement.message for requirement in conflict.requirements)
        if way_out:
            self.say(way_out_words(way_out, problem))
            self.lines(relaxation.message for relaxation in way_out.relaxations)

    def payoff(self, payoff: Payoff) -> None:
        if not payoff.rows:
            self.say(nothing_found(payoff.status), "bold")
            return
        rows = [
            [
                name,
                *(f"{number(row.objectives[key].value)} ({row.normalised[key]:.2f})" for key in payoff.rows),
                "not proved best" if row.objectives[name].gap else "proved best",
            ]
            for name, row in payoff.rows.items()
        ]
        ends = [
            [title, *map(number, values.values()), ""]
            for title, values in [("ideal", payoff.ideal), ("nadir", payoff.nadir)]
        ]
        self.table(["minimised first", *payoff.rows, ""], rows + ends)

    def front(self, front: Front) -> None:
        if not front.closest:
            self.say(nothing_found(front.status), "bold")
            return
        whole = "proved to be the whole front" if front.complete else "not proved to be the whole front"
        self.say(f"{plural(len(front.points), 'point')}, {whole} ({front.run.seconds:.1f} s).", "bold")
        if front.held:
            limits = listed(f"{name} {number(value)}" for name, value in front.held.items())
            self.say(f"That is among the timetables with at most {limits}.")
        rows = []
        for index, point in enumerate(front.points):
            closest = when(index == front.closest.index, f"closest to the ideal, at {front.closest.distance:.2f}")
            notes = filter(None, [when(point.proven, "proved"), closest])
            rows.append([f"#{index}", *(number(score.value) for score in point.objectives.values()), ", ".join(notes)])
        self.table(["point", *front.order, ""], [*rows, ["ideal", *map(number, front.ideal.values()), ""]])

    def comparison(self, comparison: Comparison) -> None:
        each = comparison.timetables
        rows = [
            [name, *(f"{number(t.objectives[name].value)} ({t.normalised[name]:.2f})" for t in each)]
            for name in comparison.ideal
        ]
        self.table(
            ["objective", *(t.name for t in each)], [*rows, ["violations", *(str(len(t.violations)) for t in each)]]
        )
        for timetable in each[1:]:
            self.say(f"{timetable.name}, against {each[0].name}:")
            self.lines(gains_and_losses(timetable))

    def priorities(self, priorities: Priorities) -> None:
        self.table(["objective", "weight"], ([name, f"{weight:.4f}"] for name, weight in priorities.weights.items()))
        self.say(f"The consistency ratio is {priorities.consistency_ratio:.3f}. To solve with these weights, add:")
        self.say(
            f"  --normalise --weights {','.join(f'{name}={weight}' for name, weight in priorities.weights.items())}"
        )

    def checked(self, instance: Instance, report: Report, asked: Collection[str] = ()) -> None:
        problem, broken = Problem(instance), plural(len(report.violations), "violation")
        self.say("The timetable is valid." if report.valid else f"The timetable is not valid: {broken}.", "bold")
        self.lines(f"{violation.message}." for violation in report.violations)
        for name, score in telling(problem, scores_of(report), asked):
            self._score(problem, name, score)
            items = report.items.get(name, ())
            self.lines((_item_words(problem, name, item) for item in items[:_MOST_ITEMS]), len(items))

    def _score(self, problem: Problem, name: str, score: Score, result: Result | None = None) -> None:
        """It ends with the name and the value that options such as --tolerance take."""
        proof = proof_words(problem, name, score, is_first=is_first(result, name))
        words = _text(f"{score_words(problem, name, score.value)}. {proof}".strip())
        self.console.print(words, _text(f"[{name} {number(score.value)}]", "dim"), soft_wrap=True)

    def _week(self, problem: Problem, timetable: Timetable) -> None:
        """The grid has room only for ids, so the courses' names follow it. A fine one has lessons where they begin."""
        plan, week, captions = problem.plan(timetable.lessons), problem.week, Captions(problem)
        for semester, courses in problem.semesters.items():
            cells, named = defaultdict(list), dict[str, str | None]()
            for lesson in plan.of(courses):
                for time in range(lesson.start, lesson.start + (1 if captions.is_fine else lesson.mask.bit_count())):
                    cells[time].append(lesson)
            table = Table(title=f"Semester {semester}", box=box.ROUNDED, show_lines=True)
            for heading in "", *captions.days:
                table.add_column(_text(heading), overflow="fold")
            for slots, label in captions.bands_around(map(captions.slots_of, plan.of(courses))):
                row = []
                for day in range(0, week.size, week.stride):
                    lessons = [lesson for slot in slots for lesson in cells[day + slot]]
                    row.append(_cell(problem, captions, lessons, pause_at(week, day + slots.start)))
                    shown = (problem.courses[x.course] for x in lessons if len(lessons) <= _MOST_NAMES)
                    named |= {course.id: course.name for course in shown if course.name}
                table.add_row(_text(label), *row)
            self.console.print(table)
            if named:
                self.console.print(Columns(_text(f"{code} {name}") for code, name in sorted(named.items())))


def warn(words: object) -> None:
    """Even where the rest is quiet."""
    Terminal().say(f"Warning: {words}", "yellow")


def _item_words(problem: Problem, objective: str, item: Item) -> str:
    figure = item_figure(problem, objective, item.value, [problem.booking(lesson) for lesson in item.lessons])
    return f"{number(figure)} {item_unit(problem, objective, figure)}: {item.message}."


def _cell(problem: Problem, captions: Captions, lessons: Sequence[Booking], pause: str) -> Text:
    def words(lesson: Booking) -> str:
        span = when(captions.is_fine, f"{captions.span(captions.slots_of(lesson))} ")
        weeks = lesson_weeks_label(problem, lesson)
        return f"{span}{problem.courses[lesson.course].id}{when(weeks, f' ({weeks})')}"

    if len(lessons) > _MOST_NAMES:
        return _text(f"{len(lessons)} courses")
    return _text(("\n" if captions.is_fine else " ").join(map(words, lessons))) if lessons else _text(pause, "dim")
