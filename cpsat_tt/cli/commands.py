"""The commands that make, check and convert one timetable or instance."""

from cpsat_tt.checker.report import check
from cpsat_tt.cli.arguments import Add, add_formulation, add_goal, add_pairs, add_search, command
from cpsat_tt.cli.session import BAD_INPUT, INFEASIBLE, UNKNOWN, VALID, Session, print_json
from cpsat_tt.formats import itc, json
from cpsat_tt.formats.files import extension, read_timetable
from cpsat_tt.problem.errors import InvalidInput
from cpsat_tt.problem.formulations import formulated
from cpsat_tt.problem.instance import Instance
from cpsat_tt.problem.outcomes import Result
from cpsat_tt.search.solve import solve

_EXIT = {"optimal": VALID, "feasible": VALID, "infeasible": INFEASIBLE, "unknown": UNKNOWN}


def add_to(add: Add) -> None:
    parser = command(add, "solve", run_solve, "instance")
    add_goal(parser, "minimise these in turn (default: the instance's own, or flow,conflicts,smoothing)")
    add_pairs(parser, "--tolerance", "A=1%", "how far later stages may raise an objective: a share or an amount")
    add_search(parser)
    parser.add_argument(
        "--deterministic", action="store_true", help="count work instead of seconds, and repeat exactly"
    )
    parser.add_argument(
        "--encoding", choices=["tight", "plain"], default="tight", help="plain is the slow reference model"
    )

    add_goal(command(add, "check", run_check, "instance", "timetable"), "report these as well")
    add_formulation(command(add, "convert", run_convert, "instance"))


def run_solve(session: Session) -> int:
    """Find the best timetable that the time allows."""
    given = session.arguments
    with session.stop_on_signals() as stop:
        session.prepare([".json", ".sol"], given.instance)
        instance = session.instance()
        if session.output and extension(session.output) == ".sol":
            itc.require_solution_fits(instance, session.output)
        with session.terminal.progress() as show:
            result = solve(
                instance,
                objectives=given.objectives,
                tolerance=given.tolerance,
                weights=given.weights,
                formulation=given.formulation,
                deterministic=given.deterministic,
                encoding=given.encoding,
                progress=show,
                stop=stop,
                **session.search_options(),
            )
        return _conclude(session, instance, result)


def _conclude(session: Session, instance: Instance, result: Result) -> int:
    session.terminal.result(instance, result)
    if result.timetable is None and extension(session.output or ".json") != ".json":
        print_json(json.document(result))  # the other formats hold only timetables
        return _EXIT[result.status]
    try:
        session.deliver(result, instance)
    except InvalidInput as error:  # say, the disk filled up meanwhile: the search is not to be lost
        session.terminal.errors(error.errors)
        errors = [{"path": fault.path, "message": fault.message} for fault in error.errors]
        print_json(json.document(result) | {"status": "invalid", "errors": errors})
        return BAD_INPUT
    return _EXIT[result.status]


def run_check(session: Session) -> int:
    """List the rules that a timetable breaks, and score it."""
    given = session.arguments
    session.prepare([".json"], given.instance, given.timetable)
    instance = session.instance()
    timetable = read_timetable(given.timetable, instance)
    report = check(
        instance, timetable, objectives=given.objectives, weights=given.weights, formulation=given.formulation
    )
    session.terminal.report(report)
    session.deliver(report)
    return VALID if report.valid else INFEASIBLE


def run_convert(session: Session) -> int:
    """Write an instance in another format."""
    session.prepare([".json"], session.arguments.instance)
    session.deliver(formulated(session.instance(), session.arguments.formulation))
    return VALID
