"""The commands that turn one file into another."""

from pathlib import Path

from cpsat_tt.checker.report import check
from cpsat_tt.cli.arguments import Add, add_calendar, add_formulation, command
from cpsat_tt.cli.session import VALID, Session, hinting_at_repair
from cpsat_tt.data.example import EXAMPLE
from cpsat_tt.data.outcomes import Result
from cpsat_tt.data.tradeoffs import Front
from cpsat_tt.formats.files import read_saved
from cpsat_tt.formats.text import name_of
from cpsat_tt.validation.errors import invalid
from cpsat_tt.validation.wording import plural
from cpsat_tt.views.export import OF_INSTANCES, OF_TIMETABLES, PICTURES, plot
from cpsat_tt.views.terminal import warn


def add_to(add: Add) -> None:
    command(add, "template", run_template)
    add_formulation(command(add, "convert", run_convert, "instance"))

    parser = command(add, "export", run_export, "instance", "timetable")
    add_formulation(parser)
    add_calendar(parser)

    parser = command(add, "plot", run_plot, "instance")
    parser.add_argument("file", metavar="FILE", help="a result, payoff table, front or timetable")
    parser.add_argument("--traffic", action="store_true", help="for a result: arrivals and departures, not its history")
    parser.add_argument(
        "--compare", nargs="+", default=[], metavar="TIMETABLE", help="show these beside a front or traffic"
    )


def run_template(session: Session) -> int:
    """Write a starter workbook, with example rows, notes and drop-down lists."""
    session.prepare(OF_INSTANCES)
    if session.output and (path := Path(session.output)).exists() and (path.is_file() or any(path.iterdir())):
        raise invalid(name_of(session.output), "exists already, and may have work in it; choose another name")
    session.deliver(EXAMPLE)
    return VALID


def run_convert(session: Session) -> int:
    """Write an instance as JSON, a workbook or a folder of CSV files."""
    session.prepare(OF_INSTANCES, session.arguments.instance)
    session.deliver(session.instance())
    return VALID


def run_export(session: Session) -> int:
    """Write a timetable as a report, workbook, list of lessons, calendar, students' edition or solution file."""
    given = session.arguments
    form = session.prepare(OF_TIMETABLES, given.instance, given.timetable)
    instance = session.instance()
    with hinting_at_repair():
        timetable, answer = read_saved(given.timetable, instance, code_page=given.code_page)
    if isinstance(answer, Result) and answer.timetable is None:  # whose calendar would cancel every lesson
        raise invalid(name_of(given.timetable), f"has no timetable to export, since its status is {answer.status}")
    if broken := check(instance, timetable).violations:
        warn(f"the timetable has {plural(len(broken), 'violation')}, which check lists")
    whole = form == ".html" and isinstance(answer, Result | Front)
    session.deliver(answer if whole else timetable, instance)
    return VALID


def run_plot(session: Session) -> int:
    """Draw a result's history, a payoff table, a front, or a timetable's traffic."""
    given = session.arguments
    session.prepare(PICTURES, given.instance, given.file, *given.compare)
    instance = session.instance()
    timetable, answer = read_saved(given.file, instance, code_page=given.code_page)
    value = timetable if given.traffic or answer is None else answer
    plot(value, given.output, instance, compared=session.timetables(given.compare, instance))
    session.terminal.say(f"Wrote {name_of(given.output)}")
    return VALID
