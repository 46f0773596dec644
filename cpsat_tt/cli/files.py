"""The commands that turn one file into another."""

from pathlib import Path

from cpsat_tt.checker.report import check
from cpsat_tt.cli.arguments import Add, add_calendar, add_formulation, command
from cpsat_tt.cli.session import VALID, Session, hinting_at_repair
from cpsat_tt.data.example import EXAMPLE
from cpsat_tt.data.instance import Instance
from cpsat_tt.data.outcomes import Result
from cpsat_tt.data.timetable import Timetable
from cpsat_tt.data.tradeoffs import Front, Payoff
from cpsat_tt.formats import json
from cpsat_tt.formats.files import read_saved
from cpsat_tt.formats.text import name_of
from cpsat_tt.formats.writing import write_or_keep
from cpsat_tt.validation.errors import invalid
from cpsat_tt.validation.wording import plural
from cpsat_tt.views.export import OF_INSTANCES, OF_TIMETABLES, PICTURES, plot
from cpsat_tt.views.notices import as_text, list_changes
from cpsat_tt.views.terminal import warn


def add_to(add: Add) -> None:
    command(add, "template", run_template)
    add_formulation(command(add, "convert", run_convert, "instance"))

    parser = command(add, "export", run_export, "instance", "timetable")
    add_formulation(parser)
    add_calendar(parser)

    parser = command(add, "changes", run_changes, "instance")
    parser.add_argument("old", metavar="OLD", help="the timetable that people know")
    parser.add_argument("new", metavar="NEW", help="the timetable that replaces it")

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
    timetable, answer = _saved(session, given.timetable, instance, "export")
    if broken := check(instance, timetable).violations:
        warn(f"the timetable has {plural(len(broken), 'violation')}, which check lists")
    whole = form == ".html" and isinstance(answer, Result | Front)
    session.deliver(answer if whole else timetable, instance)
    return VALID


def run_changes(session: Session) -> int:
    """List what changed between two timetables, for each teacher and cohort, as JSON or in a .txt file to send."""
    given = session.arguments
    form = session.prepare((".json", ".txt"), given.instance, given.old, given.new)
    instance = session.instance()
    old, _ = _saved(session, given.old, instance, "compare", strict=False)
    notices = list_changes(instance, old, _saved(session, given.new, instance, "compare")[0])
    if session.output is None:
        session.terminal.say(as_text(notices))
        session.deliver({"notices": notices})
    else:
        write_or_keep(
            session.output, as_text(notices).encode() if form == ".txt" else json.encode({"notices": notices})
        )
        session.terminal.say(f"Wrote {name_of(session.output)}")
    return VALID


def _saved(
    session: Session, source: str, instance: Instance, purpose: str, *, strict: bool = True
) -> tuple[Timetable, Result | Front | Payoff | None]:
    """A result with no timetable is refused, or people would be told that every lesson is cancelled."""
    with hinting_at_repair():
        timetable, answer = read_saved(source, instance, strict=strict, code_page=session.arguments.code_page)
    if isinstance(answer, Result) and answer.timetable is None:
        raise invalid(name_of(source), f"has no timetable to {purpose}, since its status is {answer.status}")
    return timetable, answer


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
