"""The commands that make, explain and check one timetable."""

from functools import partial
from typing import Any

from attrs import evolve

from cpsat_tt.analysis.solve import explain, solve
from cpsat_tt.checker.report import check
from cpsat_tt.cli.arguments import (
    DEFAULT_ORDER,
    Add,
    Parser,
    add_calendar,
    add_date,
    add_formulation,
    add_goal,
    add_pairs,
    add_search,
    calendar_options,
    command,
)
from cpsat_tt.cli.session import INFEASIBLE, VALID, Session, hinting_at_repair
from cpsat_tt.data.instance import Instance
from cpsat_tt.data.outcomes import Result
from cpsat_tt.data.timetable import Timetable
from cpsat_tt.formats.files import read_timetable
from cpsat_tt.views.export import OF_TIMETABLES, Exporter


def add_to(add: Add) -> None:
    parser = command(add, "solve", run_solve, "instance")
    add_goal(parser, f"minimise these in turn (default: {DEFAULT_ORDER})")
    add_pairs(parser, "--tolerance", "A=1%", "how far later stages may raise an objective: a share or an amount")
    parser.add_argument(
        "--normalise", "--normalize", action="store_true", help="weigh each objective's range, not its raw value"
    )
    _add_previous(parser, "start from this timetable; unless objectives are named, change it least")
    add_date(parser, "--as-of", "with --from: change no meeting before this date")
    add_search(parser)
    parser.add_argument(
        "--deterministic", action="store_true", help="count work instead of seconds, and repeat exactly"
    )
    parser.add_argument(
        "--encoding", choices=["tight", "plain"], default="tight", help="plain is the slow reference model"
    )
    parser.add_argument("--no-local-search", action="store_true", help="leave the whole search to CP-SAT")
    add_calendar(parser)

    parser = command(add, "check", run_check, "instance", "timetable")
    add_goal(parser, "report these as well")
    _add_previous(parser, "also report the changes from this timetable")
    add_date(parser, "--as-of", "judge nothing before this date (default: that of the timetable's last repair)")

    parser = command(add, "explain", run_explain, "instance")
    add_formulation(parser)
    add_search(parser)


def _add_previous(parser: Parser, help: str) -> None:
    parser.add_argument("--from", dest="previous", metavar="TIMETABLE", help=help)


def _previous(session: Session, instance: Instance) -> Timetable | None:
    name, code_page = session.arguments.previous, session.arguments.code_page
    return None if name is None else read_timetable(name, instance, strict=False, code_page=code_page)


def run_solve(session: Session) -> int:
    """Find the best timetable that the time allows."""
    given = session.arguments
    form = session.prepare(OF_TIMETABLES, given.instance, given.previous)
    instance = session.instance()
    previous = _previous(session, instance)
    Exporter.checked(instance, form, session.output or "usage", **calendar_options(given))

    def solve_keeping_columns(instance: Instance, **options: Any) -> Result:
        result = solve(instance, **options)
        if previous is None or result.timetable is None:
            return result
        return evolve(result, timetable=result.timetable.keeping(previous.own_columns))

    return session.search(
        solve_keeping_columns,
        instance,
        partial(session.terminal.result, instance),
        objectives=given.objectives,
        tolerance=given.tolerance,
        weights=given.weights,
        normalise=given.normalise,
        previous=previous,
        as_of=given.as_of,
        deterministic=given.deterministic,
        encoding=given.encoding,
        local_search=not given.no_local_search,
    )


def run_explain(session: Session) -> int:
    """Say why no timetable exists, and what would allow one."""
    given = session.arguments
    session.prepare((".json",), given.instance)
    instance = session.instance()
    return session.search(explain, instance, partial(session.terminal.result, instance))


def run_check(session: Session) -> int:
    """List the rules that a timetable breaks, and score it."""
    given = session.arguments
    session.prepare((".json",), given.instance, given.timetable, given.previous)
    instance = session.instance()
    with hinting_at_repair():
        timetable = read_timetable(given.timetable, instance, code_page=given.code_page)
    report = check(
        instance,
        timetable,
        objectives=given.objectives,
        weights=given.weights,
        previous=_previous(session, instance),
        as_of=given.as_of,
    )
    session.terminal.checked(instance, report, given.objectives or given.weights or ())
    session.deliver(report)
    return VALID if report.valid else INFEASIBLE
