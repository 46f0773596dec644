"""The commands that turn one file into another, and the one that serves the page."""

from pathlib import Path

from cpsat_tt.checker.report import check
from cpsat_tt.cli.arguments import Add, add_calendar, add_formulation, calendar_options, command
from cpsat_tt.cli.session import VALID, Session, print_json, require_apart
from cpsat_tt.extras import require
from cpsat_tt.formats.files import read_saved
from cpsat_tt.formats.text import name_of
from cpsat_tt.problem.errors import invalid, plural
from cpsat_tt.problem.example import EXAMPLE
from cpsat_tt.problem.formulations import formulated
from cpsat_tt.problem.outcomes import Result
from cpsat_tt.problem.tradeoffs import Front
from cpsat_tt.views.export import OF_INSTANCES, OF_TIMETABLES, PICTURES, plot
from cpsat_tt.views.terminal import Terminal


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

    parser = add("serve", help=run_serve.__doc__, description=run_serve.__doc__)
    parser.set_defaults(run=run_serve, output=None, quiet=False)
    parser.add_argument("instance", nargs="?", metavar="INSTANCE", help="open this, unless the folder already has it")
    parser.add_argument(
        "--port", type=int, default=8750, metavar="N", help="0 takes any free one (default: %(default)s)"
    )
    parser.add_argument("--folder", default="timetable-work", help="where work is saved (default: %(default)s)")
    parser.add_argument("--no-browser", action="store_true", help="do not open the page")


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
    session.deliver(formulated(session.instance(), session.arguments.formulation))
    return VALID


def run_export(session: Session) -> int:
    """Write a timetable as a report, workbook, list of lessons or calendar."""
    given = session.arguments
    form = session.prepare(OF_TIMETABLES, given.instance, given.timetable)
    instance = formulated(session.instance(), given.formulation)
    timetable, answer = read_saved(given.timetable, instance)
    if broken := check(instance, timetable).violations:
        Terminal().say(f"Warning: the timetable has {plural(len(broken), 'violation')}, which check lists", "yellow")
    whole = form == ".html" and isinstance(answer, Result | Front)
    session.deliver(answer if whole else timetable, instance, **calendar_options(given))
    return VALID


def run_plot(session: Session) -> int:
    """Draw a result's history, a payoff table, a front, or a timetable's traffic."""
    given = session.arguments
    session.prepare(PICTURES, given.instance, given.file, *given.compare)
    instance = session.instance()
    timetable, answer = read_saved(given.file, instance)
    value = timetable if given.traffic or answer is None else answer
    plot(value, given.output, instance, compared=session.timetables(given.compare, instance))
    session.terminal.say(f"Wrote {name_of(given.output)}")
    return VALID


def run_serve(session: Session) -> int:
    """Open a page in the browser, to load, solve, adjust and publish."""
    for module in "starlette", "uvicorn", "filelock":
        require(module, "page", "the page")
    from cpsat_tt.page.server import serve

    given = session.arguments

    if not Path(given.folder, "steps.json").exists():
        require_apart(str(Path(given.folder, "instance.json")), [given.instance])

    def ready(url: str, folder: Path) -> None:
        print_json({"url": url, "folder": name_of(folder)})
        session.terminal.say(f"The page is at {url}, and saves to {name_of(folder)}. Ctrl-C ends it.")

    browse = session.terminal.console.is_terminal and not given.no_browser
    serve(Path(given.folder), session.instance() if given.instance else None, given.port, ready, browse=browse)
    return VALID
