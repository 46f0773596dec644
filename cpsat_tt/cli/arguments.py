"""The parser, and the options that several commands have."""

import argparse
import re
from collections.abc import Callable, Sequence
from datetime import date
from typing import Any, NoReturn

from cpsat_tt.problem.objectives import OBJECTIVES
from cpsat_tt.search.settings import DEFAULT_TIME_LIMIT
from cpsat_tt.validation.errors import invalid
from cpsat_tt.validation.wording import quote, unknown
from cpsat_tt.views.subjects import KINDS

Add = Callable[..., "Parser"]

DEFAULT_ORDER = (
    "the instance's own, or flow,conflicts,smoothing, with preferences before the last if there are wishes, "
    "and student_conflicts first if there are students"
)


class Parser(argparse.ArgumentParser):
    """Reports misuse as bad input. Options are never abbreviated, so that a new one breaks no script."""

    def __init__(self, **options: Any) -> None:
        super().__init__(allow_abbrev=False, **options)

    def error(self, message: str) -> NoReturn:
        if match := re.fullmatch(r"argument (\S+): (.*)", message):
            raise invalid(match[1].split("/")[-1], match[2])
        raise invalid("usage", f"{message}; see '{self.prog} --help'")

    def parse_known_args(self, args: Any = None, namespace: Any = None) -> Any:
        parsed, rest = super().parse_known_args(args, namespace)
        if option := next((word.split("=")[0] for word in rest if word.startswith("--")), None):
            raise invalid(quote(option)[1:-1], unknown("option", option, self._option_string_actions))
        return parsed, rest


def command(add: Add, name: str, run: Callable[..., int], *files: str) -> Parser:
    """A command that runs a function, is described by its docstring, and takes these files."""
    parser = add(name, help=run.__doc__, description=run.__doc__)
    parser.set_defaults(run=run)
    for file in files:
        parser.add_argument(file, metavar=file.upper(), help=f"the {file}'s file, or - for standard input")
    if "instance" in files:
        add_reading(parser)
    parser.add_argument("-o", "--output", metavar="FILE", help="write here, in the format that the extension names")
    parser.add_argument("-q", "--quiet", action="store_true", help="show no progress and no summary")
    return parser


def add_reading(parser: Parser) -> None:
    parser.add_argument(
        "--skip-unsupported", action="store_true", help="leave out, and list, what a .fet file has that we lack"
    )
    parser.add_argument("--code-page", metavar="NAME", help="of files that are not UTF-8, as in windows-1250")


def names(text: str) -> list[str]:
    return [name.strip() for name in text.split(",")]


class _Pairs(argparse.Action):
    """Collects `name=value,name=value`, from one use of the option or several."""

    def __call__(
        self, parser: Any, namespace: Any, text: str | Sequence[Any] | None, option: str | None = None
    ) -> None:
        pairs = getattr(namespace, self.dest) or {}
        for item in names(str(text)):
            name, equals, value = map(str.strip, item.partition("="))
            if not equals or name in pairs:
                cause = f"{name} is given twice" if equals else f"expected NAME=VALUE, found {quote(item)}"
                raise argparse.ArgumentError(self, cause)
            try:
                pairs[name] = float(value)
            except ValueError:
                pairs[name] = value
        setattr(namespace, self.dest, pairs)


def add_pairs(parser: Parser, option: str, example: str, help: str) -> None:
    parser.add_argument(option, action=_Pairs, metavar=example, help=help)


def add_formulation(parser: Parser) -> None:
    parser.add_argument("--formulation", metavar="UD2", help="the public benchmarks' costs, UD1 to UD5")


def add_objectives(parser: Parser, help: str) -> None:
    parser.add_argument(
        "--objectives",
        type=names,
        action="extend",
        metavar="A,B",
        help=f"{help}. Any of: {', '.join(OBJECTIVES)}",
    )


def add_goal(parser: Parser, help: str) -> None:
    add_objectives(parser, help)
    add_pairs(parser, "--weights", "A=2,B=1", "a weighted sum of objectives, instead of an order")
    add_formulation(parser)


def add_search(parser: Parser, time_limit: float = DEFAULT_TIME_LIMIT) -> None:
    parser.add_argument(
        "--time-limit",
        type=float,
        default=time_limit,
        metavar="SECONDS",
        help="for the whole command (default: %(default)g)",
    )
    parser.add_argument("--workers", type=int, metavar="N", help="threads (default: one for each usable core)")
    parser.add_argument("--seed", type=int, default=0, metavar="N", help="of the random choices (default: 0)")


def _day(text: str) -> date:
    try:
        return date.fromisoformat(text)
    except ValueError:
        raise argparse.ArgumentTypeError(f"expected a date such as 2027-03-01, found {quote(text)}") from None


def add_date(parser: Parser, option: str, help: str) -> None:
    parser.add_argument(option, type=_day, metavar="DATE", help=help)


def add_calendar(parser: Parser) -> None:
    group = parser.add_argument_group("for an .ics calendar; the dates also for a .zip edition")
    for kind in KINDS:
        whose = "cohort's or group's" if kind == "cohort" else f"{kind}'s"
        group.add_argument(f"--{kind}", metavar="NAME", help=f"only this {whose} lessons")
    for end in "first", "last":
        group.add_argument(
            f"--{end}-day", type=_day, metavar="DATE", help=f"the {end} day of teaching, if there is one semester"
        )


def calendar_options(given: argparse.Namespace) -> dict[str, Any]:
    return {key: getattr(given, key, None) for key in (*KINDS, "first_day", "last_day")}
