"""The commands on several objectives at once."""

from cpsat_tt.analysis.ahp import ahp
from cpsat_tt.analysis.comparing import compare
from cpsat_tt.analysis.tradeoffs import pareto, payoff
from cpsat_tt.cli.arguments import (
    DEFAULT_ORDER,
    Add,
    Parser,
    add_formulation,
    add_goal,
    add_objectives,
    add_search,
    command,
    names,
)
from cpsat_tt.cli.session import VALID, Session
from cpsat_tt.data.outcomes import Result
from cpsat_tt.formats import json
from cpsat_tt.formats.files import read_answer, read_timetable, require_apart
from cpsat_tt.formats.text import name_of
from cpsat_tt.problem.objectives import DEFAULT_PAIR
from cpsat_tt.validation.errors import invalid
from cpsat_tt.views.export import OF_FRONTS
from cpsat_tt.views.terminal import warn


def add_to(add: Add) -> None:
    _add_solves(command(add, "payoff", run_payoff, "instance"), f"any number (default: {DEFAULT_ORDER})")

    parser = command(add, "pareto", run_pareto, "instance")
    _add_solves(parser, f"two or three (default: {','.join(DEFAULT_PAIR)})")
    parser.add_argument(
        "--method", choices=["epsilon", "sweep"], default="epsilon", help="sweep is the paper's weighted sums"
    )
    parser.add_argument("--checkpoint", metavar="FILE", help="save each point there, and resume from it")
    parser.add_argument("--from", dest="previous", metavar="TIMETABLE", help="start from this timetable")
    parser.add_argument(
        "--hold",
        type=names,
        action="extend",
        metavar="A,B",
        help="other objectives that may not get worse than with --from, or else than the best found for them",
    )

    parser = command(add, "compare", run_compare, "instance")
    parser.add_argument("timetables", nargs="+", metavar="TIMETABLE", help="gains and losses are against the first")
    add_goal(parser, "report these as well")
    parser.add_argument(
        "--scale", metavar="FILE", help="normalise by the ideal and nadir of this payoff table or front"
    )

    command(add, "ahp", run_ahp, "survey")


def _add_solves(parser: Parser, objectives: str) -> None:
    add_objectives(parser, objectives)
    add_formulation(parser)
    add_search(parser)
    parser.add_argument("--scheduler", metavar="ADDRESS", help="solve on the workers of this Dask scheduler")


def run_payoff(session: Session) -> int:
    """Minimise each objective first, for the ideal and the nadir point."""
    given = session.arguments
    session.prepare((".json",), given.instance)
    options = {"objectives": given.objectives, "scheduler": given.scheduler}
    return session.search(payoff, session.instance(), session.terminal.payoff, **options)


def run_pareto(session: Session) -> int:
    """Find the best trade-offs between two or three objectives."""
    given = session.arguments
    session.prepare(OF_FRONTS, given.instance, given.previous)
    if given.checkpoint:
        require_apart(given.checkpoint, [given.instance])
    instance = session.instance()
    return session.search(
        pareto,
        instance,
        session.terminal.front,
        objectives=given.objectives or DEFAULT_PAIR,
        method=given.method,
        scheduler=given.scheduler,
        checkpoint=given.checkpoint,
        previous=given.previous and read_timetable(given.previous, instance, code_page=given.code_page),
        hold=given.hold or (),
    )


def run_compare(session: Session) -> int:
    """Set timetables side by side."""
    given = session.arguments
    session.prepare((".json",), given.instance, given.scale, *given.timetables)
    instance, scale = session.instance(), given.scale and read_answer(given.scale)
    if isinstance(scale, Result):
        raise invalid(name_of(given.scale), "is one result, but a scale comes from payoff or pareto")
    timetables = session.timetables(given.timetables, instance)
    comparison = compare(instance, timetables, objectives=given.objectives, weights=given.weights, scale=scale)
    session.terminal.comparison(comparison)
    session.deliver(comparison)
    return VALID


def run_ahp(session: Session) -> int:
    """Derive weights from pairwise comparisons."""
    name = session.arguments.survey
    session.prepare((".json",), name)
    data = json.read(name, json.unchanged)
    if not (
        isinstance(data, dict)
        and data.keys() - {"version"} == {"respondents"}
        and isinstance(data["respondents"], dict)
    ):
        raise invalid(name_of(name), 'expected {"respondents": {NAME: [{"prefer": A, "over": B, "by": 3}, ...]}}')
    json.require_version(data.get("version", json.VERSION))
    priorities = ahp(data["respondents"])
    session.terminal.priorities(priorities)
    for warning in priorities.warnings:
        warn(warning)
    session.deliver(priorities)
    return VALID
