"""What every command does around its call of the library: output, the deadline and signals."""

import argparse
import os
import signal
import sys
import threading
import time
from collections.abc import Collection, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from cpsat_tt.formats import json
from cpsat_tt.formats.files import extension, read, write
from cpsat_tt.formats.text import STANDARD_INPUT, name_of, require_writable
from cpsat_tt.problem.errors import invalid
from cpsat_tt.problem.instance import Instance
from cpsat_tt.views.terminal import Terminal

VALID, INFEASIBLE, BAD_INPUT, UNKNOWN = range(4)
_START_AND_EXIT = 0.25  # the seconds that the interpreter takes before a command begins and after it ends


def print_json(data: dict[str, Any]) -> None:
    try:
        sys.stdout.buffer.write(json.dump(data))
        sys.stdout.flush()
    except BrokenPipeError:  # the reader has seen enough, as `head` does
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())


class Session:
    """One run of a command."""

    def __init__(self, arguments: argparse.Namespace) -> None:
        self.arguments = arguments
        self.terminal = Terminal(quiet=arguments.quiet)
        self.output: str | None = None if arguments.output == STANDARD_INPUT else arguments.output
        self._started = time.monotonic()

    def prepare(self, extensions: Collection[str], *inputs: str | None) -> None:
        """Refuse now, rather than after the work, an output that cannot be written or is one of the inputs."""
        if inputs.count(STANDARD_INPUT) > 1:
            raise invalid("usage", "only one file can come from standard input")
        if self.output is None:
            return
        if extension(self.output) not in extensions:
            raise invalid(name_of(self.output), f"the name must end in {' or '.join(extensions)}")
        require_writable(self.output)
        target = Path(self.output)
        if target.exists() and any(name and Path(name).exists() and target.samefile(name) for name in inputs):
            raise invalid(name_of(self.output), "is also an input, and would be overwritten; choose another name")

    def instance(self) -> Instance:
        return read(self.arguments.instance)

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

    def deliver(self, value: Any, instance: Instance | None = None) -> None:
        if self.output is None:
            print_json(json.document(value))
        else:
            write(value, self.output, instance)
            self.terminal.say(f"Wrote {name_of(self.output)}")
