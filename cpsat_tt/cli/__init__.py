"""The command line. Standard output carries one JSON document and nothing else, also on failure."""

import functools
import sys
import traceback
import warnings
from collections.abc import Sequence
from contextlib import suppress
from typing import Any

from cpsat_tt.cli import files, serving, timetables, tradeoffs
from cpsat_tt.cli.arguments import Parser
from cpsat_tt.cli.session import BAD_INPUT, FAILED, UNKNOWN, Session
from cpsat_tt.cli.streams import forgiving_stderr, print_json
from cpsat_tt.formats import json
from cpsat_tt.validation.errors import InputError, InputWarning, InvalidInput
from cpsat_tt.validation.structure import unstructure
from cpsat_tt.versions import versions
from cpsat_tt.views.terminal import Terminal, warn
from cpsat_tt.views.words import unexpected


def parser() -> Parser:
    root = Parser(
        prog="cpsat-tt",
        description="University timetables, checked and with a proved bound.",
        epilog="Exit codes: 0 a valid timetable, 1 infeasible or not valid, 2 bad input, 3 unknown, "
        "4 an unexpected error.",
    )
    root.add_argument("--version", action="version", version=f"cpsat-tt {versions()['cpsat_tt']}")
    add = root.add_subparsers(title="commands", metavar="COMMAND", required=True).add_parser
    for commands in timetables, tradeoffs, files, serving:
        commands.add_to(add)
    return root


def main(words: Sequence[str] | None = None) -> int:
    """Gives the exit code. Python's own for an exception is 1, which here would mean "infeasible"."""
    session = None
    with forgiving_stderr():
        try:
            try:
                arguments = parser().parse_args(words)
                return _run(session := Session(arguments))
            except InvalidInput as error:
                Terminal().errors(error.errors)
                _print_failure("invalid", error.errors, session)
                return BAD_INPUT
        except KeyboardInterrupt:
            _print_last({"status": "unknown", "objectives": {}, "lessons": [], "history": []})
            return UNKNOWN
        except BaseException as error:  # also a library's own exit, and the panic of one that is written in Rust
            if isinstance(error, SystemExit) and session is None:  # --help or --version
                raise
            with suppress(Exception):
                traceback.print_exc()
                _print_failure("error", [InputError("cpsat-tt", message := unexpected(error))], session)
                Terminal().say(message, "bold red")
            return FAILED


def _run(session: Session) -> int:
    with warnings.catch_warnings():
        warnings.simplefilter("always", InputWarning)
        once = functools.cache(warn)  # an instance is looked over when it is read, and again when it is used
        warnings.showwarning = lambda message, *_: once(str(message))
        return int(session.arguments.run(session))


def _print_failure(status: str, errors: Sequence[InputError], session: Session | None) -> None:
    found = json.document(session.in_hand) if session and session.in_hand else {}
    _print_last(found | {"status": status, "errors": unstructure(errors)})


def _print_last(document: dict[str, Any]) -> None:
    try:
        print_json(document)
    except InvalidInput as error:
        warn(error)


def run() -> None:
    sys.exit(main())
