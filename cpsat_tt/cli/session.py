"""What every command does around its call of the library: output, the deadline and signals."""

import argparse
import os
import signal
import sys
import threading
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from cpsat_tt.formats import json
from cpsat_tt.formats.files import read, read_timetable, split_point
from cpsat_tt.formats.sheets.csv import files_in
from cpsat_tt.formats.text import STANDARD_INPUT, extension, name_of, require_writable
from cpsat_tt.problem.errors import InvalidInput, invalid
from cpsat_tt.problem.instance import Instance
from cpsat_tt.problem.outcomes import Result
from cpsat_tt.problem.structure import unstructure
from cpsat_tt.problem.timetable import Timetable
from cpsat_tt.problem.tradeoffs import Front, Payoff
from cpsat_tt.views.export import FOLDER, format_of, write
from cpsat_tt.views.terminal import Terminal

VALID, INFEASIBLE, BAD_INPUT, UNKNOWN = range(4)
_EXIT = {"optimal": VALID, "feasible": VALID, "infeasible": INFEASIBLE, "unknown": UNKNOWN}
_START_AND_EXIT = 0.25  # the seconds that the interpreter takes before a command begins and after it ends


def print_json(data: dict[str, Any]) -> None:
    try:
        sys.stdout.buffer.write(json.dump(data))
        sys.stdout.flush()
    except BrokenPipeError:  # the reader has seen enough, as `head` does
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())


def require_apart(output: str, inputs: Sequence[str | None]) -> None:
    """An input may be a folder of CSV files, or be reached by a link or another spelling."""
    for source in (str(split_point(name)[0]) for name in inputs if name):
        if os.path.exists(output) and os.path.exists(source):  # noqa: PTH110 - these never raise
            inside = files_in(source) if Path(source).is_dir() else []
            if any(Path(output).samefile(path) for path in (Path(source), *inside)):
                raise invalid(name_of(output), "is also an input, and would be overwritten; choose another name")


class Session:
    """One run of a command."""

    def __init__(self, arguments: argparse.Namespace) -> None:
        self.arguments = arguments
        self.terminal = Terminal(quiet=arguments.quiet)
        self.output: str | None = None if arguments.output == STANDARD_INPUT else arguments.output
        self._started = time.monotonic()

    def prepare(self, formats: tuple[str, ...], *inputs: str | None) -> str:
        """Refuse now, rather than after the work, an output that cannot be written or is an input. Gives its format."""
        if inputs.count(STANDARD_INPUT) > 1:
            raise invalid("usage", "only one file can come from standard input")
        if self.output is None:
            if ".json" not in formats:
                raise invalid("--output", f"name a file that ends in {' or '.join(formats)}")
            return ".json"
        form = format_of(self.output, formats)
        if form != FOLDER:
            require_writable(self.output)
        require_apart(self.output, inputs)
        return form

    def instance(self) -> Instance:
        return read(self.arguments.instance)

    def timetables(self, names: Sequence[str], instance: Instance) -> dict[str, Timetable]:
        return {name_of(name): read_timetable(name, instance) for name in names}

    def search_options(self) -> dict[str, Any]:
        """The options of a search, with what is left of the time limit."""
        limit = self.arguments.time_limit
        if limit > 0 and not getattr(self.arguments, "deterministic", False):
            limit = max(0.0, limit - (time.monotonic() - self._started) - _START_AND_EXIT)
        return {"time_limit": limit, "workers": self.arguments.workers, "seed": self.arguments.seed}

    @contextmanager
    def stop_on_signals(self) -> Iterator[threading.Event]:
        """Ctrl-C and SIGTERM set the event instead of ending the process, so that the best so far is written."""
        stop = threading.Event()
        before = {number: signal.signal(number, lambda *_: stop.set()) for number in (signal.SIGINT, signal.SIGTERM)}
        try:
            yield stop
        finally:
            for number, handler in before.items():
                signal.signal(number, handler)

    def deliver(self, value: Any, instance: Instance | None = None, **options: Any) -> None:
        if self.output is None:
            print_json(json.document(value))
        else:
            write(value, self.output, instance, **options)
            self.terminal.say(f"Wrote {name_of(self.output)}")

    def conclude(self, answer: Result | Front | Payoff, instance: Instance, **options: Any) -> int:
        """Deliver what a search found, and give the exit code."""
        code = _EXIT[answer.status]
        if code != VALID and extension(self.output or ".json") != ".json":
            print_json(json.document(answer))  # the other formats hold only timetables
            return code
        try:
            self.deliver(answer, instance, **options)
        except InvalidInput as error:  # say, the disk filled up meanwhile: the search is not to be lost
            self.terminal.errors(error.errors)
            print_json(json.document(answer) | {"status": "invalid", "errors": unstructure(error.errors)})
            return BAD_INPUT
        return code
