"""Progress and summaries on standard error. Users' text goes through `_text`, so it is never markup."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager

from rich import box
from rich.console import Console
from rich.live import Live
from rich.table import Table
from rich.text import Text

from cpsat_tt.problem.errors import InputError, plural
from cpsat_tt.problem.facts import Problem
from cpsat_tt.problem.instance import Instance
from cpsat_tt.problem.outcomes import Progress, Report, Result, Score
from cpsat_tt.problem.timetable import Timetable
from cpsat_tt.problem.week import bits
from cpsat_tt.views.words import gap, number, verdict

_MOST_LINES = 25
_MOST_NAMES = 12  # in one cell of the grid


def _text(words: str, style: str = "") -> Text:
    return Text("".join(c if c.isprintable() or c == "\n" else repr(c)[1:-1] for c in words), style)


class Terminal:
    """Standard error. Live progress and the grid appear only where a person is watching."""

    def __init__(self, *, quiet: bool = False) -> None:
        self.console = Console(stderr=True, quiet=quiet, highlight=False)

    def say(self, words: str, style: str = "") -> None:
        self.console.print(_text(words, style), soft_wrap=True)

    def lines(self, lines: Iterable[str]) -> None:
        lines = list(lines)
        for line in lines[:_MOST_LINES]:
            self.say(f"  {line}")
        if len(lines) > _MOST_LINES:
            self.say(f"  and {len(lines) - _MOST_LINES} more, which the JSON lists")

    def table(self, headings: Iterable[str], rows: Iterable[Iterable[str]]) -> None:
        table = Table(box=box.SIMPLE_HEAD, show_edge=False)
        for index, heading in enumerate(headings):
            table.add_column(_text(heading), justify="right" if index and heading else "left", overflow="fold")
        for row in rows:
            table.add_row(*map(_text, row))
        self.console.print(table)

    @contextmanager
    def status(self) -> Iterator[Callable[[str], None]]:
        """A line that is rewritten in place."""
        if not self.console.is_terminal:
            yield lambda _: None
            return
        with Live(
            Text("Starting"),
            console=self.console,
            transient=True,
            refresh_per_second=5,
            redirect_stdout=False,
        ) as live:
            yield lambda words: live.update(_text(words))

    @contextmanager
    def progress(self) -> Iterator[Callable[[Progress], None]]:
        with self.status() as show:
            yield lambda now: show(_progress_line(now))

    def errors(self, errors: Iterable[InputError]) -> None:
        errors = list(errors)
        self.say(f"Bad input: {plural(len(errors), 'error')}", "bold red")
        self.lines(map(str, errors))

    def result(self, instance: Instance, result: Result) -> None:
        if result.timetable and self.console.is_terminal:
            self._week(Problem(instance), result.timetable)
        self.say(f"{verdict(result)} ({result.run.seconds:.1f} s).", "bold")
        if result.conflict:
            self.lines(requirement.message for requirement in result.conflict.requirements)
        self._scores(result.objectives, result.total)

    def report(self, report: Report) -> None:
        broken = plural(len(report.violations), "violation")
        self.say("The timetable is valid." if report.valid else f"The timetable is not valid: {broken}.", "bold")
        self.lines(f"{violation.rule}: {violation.message}" for violation in report.violations)
        self._scores(report.objectives, report.total)

    def _scores(self, objectives: Mapping[str, Score], total: Score | None) -> None:
        scores = {**objectives, **({"total": total} if total else {})}
        if any(score.bound is not None for score in scores.values()):
            rows = ([k, number(s.value), "" if s.bound is None else number(s.bound), gap(s)] for k, s in scores.items())
            self.table(["objective", "value", "bound", ""], rows)
        elif scores:
            self.table(["objective", "value"], ([name, number(score.value)] for name, score in scores.items()))

    def _week(self, problem: Problem, timetable: Timetable) -> None:
        plan, calendar = problem.plan(timetable), problem.instance.calendar
        for semester, courses in problem.semesters.items():
            cells = defaultdict(list)
            for course in courses:
                for time in bits(plan.masks[course]):
                    cells[problem.week.names(time)].append(problem.courses[course].id)
            table = Table(title=f"Semester {semester}", box=box.ROUNDED, show_lines=True)
            for heading in "", *calendar.days:
                table.add_column(_text(heading), overflow="fold")
            for slot in calendar.slots:
                table.add_row(_text(slot), *(_text(_cell(cells[day, slot])) for day in calendar.days))
            self.console.print(table)


def _cell(names: list[str]) -> str:
    return " ".join(names) if len(names) <= _MOST_NAMES else f"{len(names)} courses"


def _progress_line(now: Progress) -> str:
    left = f"{now.seconds_left:.0f} s left"
    if now.score is None:
        return f"Looking for a first timetable   {left}"
    return (
        f"Stage {now.stage} of {now.stages}: {now.objective} {number(now.score.value)}   "
        f"bound {number(now.score.bound or 0)}   gap {now.score.gap:.2%}   {left}"
    )
