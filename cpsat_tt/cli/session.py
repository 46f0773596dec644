"""What every command does around its call of the library: output, the deadline and signals."""

import argparse
import signal
import threading
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any, TypeVar

from cpsat_tt.analysis.rescue import best_so_far
from cpsat_tt.cli.arguments import calendar_options
from cpsat_tt.cli.backup import Backup
from cpsat_tt.cli.streams import print_json
from cpsat_tt.data.formulations import formulated
from cpsat_tt.data.instance import Instance
from cpsat_tt.data.outcomes import Progress, Result
from cpsat_tt.data.timetable import Timetable
from cpsat_tt.data.tradeoffs import Front, Payoff
from cpsat_tt.formats import json
from cpsat_tt.formats.files import read, read_timetable, require_apart
from cpsat_tt.formats.text import STANDARD_INPUT, extension, name_of
from cpsat_tt.formats.writing import keep_as_new, require_writable
from cpsat_tt.validation.errors import InputError, InvalidInput, invalid
from cpsat_tt.views.export import FOLDER, PERSONAL, format_of, write
from cpsat_tt.views.terminal import Terminal, warn

Answer = TypeVar("Answer", Result, Front, Payoff)
Listener = Callable[[Progress], None]

VALID, INFEASIBLE, BAD_INPUT, UNKNOWN, FAILED = range(5)
_EXIT = {"optimal": VALID, "feasible": VALID, "infeasible": INFEASIBLE, "unknown": UNKNOWN}
_START_AND_EXIT = 0.25  # the seconds that the interpreter takes before a command begins and after it ends
_WORKBOOK_PER_COURSE = 0.002  # seconds, twice what it takes; lessons in other formats take next to none
_PER_STUDENT = 0.0001  # seconds, twice what a solution of ITC-2019 takes
_PERSONAL_PER_STUDENT = 0.0006


@contextmanager
def _stop_on_signals() -> Iterator[threading.Event]:
    """Ctrl-C and its like set the event instead of ending the process, so that the best so far is written."""
    stop, numbers = threading.Event(), [signal.SIGINT, signal.SIGTERM]
    for name in "SIGHUP", "SIGBREAK":  # a terminal that closes, unless under nohup, and Ctrl-Break on Windows
        if hasattr(signal, name) and signal.getsignal(getattr(signal, name)) != signal.SIG_IGN:
            numbers.append(getattr(signal, name))
    before = {number: signal.signal(number, lambda *_: stop.set()) for number in numbers}
    try:
        yield stop
    finally:
        for number, handler in before.items():
            signal.signal(number, handler)


@contextmanager
def hinting_at_repair() -> Iterator[None]:
    """For reading a timetable that may be older than the list of students."""
    try:
        yield
    except InvalidInput as error:
        faults = list(error.errors)
        if (at := next((n for n, x in enumerate(faults) if "unknown student" in x.message), None)) is None:
            raise
        hint = "if the students have changed, solve --from this timetable brings it up to date"
        faults[at] = InputError(faults[at].path, f"{faults[at].message} ({hint})")
        raise InvalidInput(faults) from None


def _all_of(*listeners: Listener | None) -> Listener | None:
    """None if nobody listens, which spares the search its reports."""

    def tell(now: Progress) -> None:
        for listener in filter(None, listeners):
            listener(now)

    return tell if any(listeners) else None


class Session:
    """One run of a command."""

    def __init__(self, arguments: argparse.Namespace) -> None:
        self.arguments = arguments
        self.terminal = Terminal(quiet=arguments.quiet)
        self.output: str | None = None if arguments.output == STANDARD_INPUT else arguments.output
        self.in_hand: Result | Front | Payoff | None = None
        """What a search has found. It goes into the document of any error that follows."""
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
        """Under the formulation that the command names, if any."""
        given = self.arguments
        instance = read(given.instance, skip_unsupported=given.skip_unsupported, code_page=given.code_page)
        if instance.left_out:
            warn(f"left out, and so neither kept nor checked: {', '.join(instance.left_out)}")
        return formulated(instance, getattr(self.arguments, "formulation", None))

    def timetables(self, names: Sequence[str], instance: Instance) -> dict[str, Timetable]:
        return {name_of(name): read_timetable(name, instance, code_page=self.arguments.code_page) for name in names}

    def search(
        self, function: Callable[..., Answer], instance: Instance, summary: Callable[[Answer], None], **options: Any
    ) -> int:
        """Run a search for what is left of the time limit, deliver its answer, and give the exit code."""
        given, backup = self.arguments, Backup(Path(self.output), instance) if self.output else None
        limit = given.time_limit if options.get("deterministic") else self._time_left(instance)
        options |= {"time_limit": limit, "workers": given.workers, "seed": given.seed}
        with _stop_on_signals() as stop:
            try:
                with self.terminal.progress(instance) as show:
                    progress = _all_of(show, backup.update if backup else None)
                    self.in_hand = answer = function(instance, progress=progress, stop=stop, **options)
                summary(answer)
            except BaseException as error:
                self._rescue(self.in_hand or best_so_far(error), instance)
                raise
            code = self._conclude(answer, instance)
            if backup:
                backup.remove()
            return code

    def deliver(self, value: Any, instance: Instance | None = None) -> None:
        if self.output is None:
            print_json(json.document(value))
        else:
            write(value, self.output, instance, **calendar_options(self.arguments))
            self.terminal.say(f"Wrote {name_of(self.output)}")

    def _time_left(self, instance: Instance) -> float:
        limit: float = self.arguments.time_limit
        if not limit > 0:  # which the search refuses, unless it is 0
            return limit
        writing = _WORKBOOK_PER_COURSE * len(instance.courses) if extension(self.output or "") == ".xlsx" else 0
        is_personal = (self.output or "").lower().endswith(PERSONAL)
        writing += len(instance.students) * (_PERSONAL_PER_STUDENT if is_personal else _PER_STUDENT)
        return max(0.0, limit - (time.monotonic() - self._started) - _START_AND_EXIT - min(writing, limit / 2))

    def _conclude(self, answer: Result | Front | Payoff, instance: Instance) -> int:
        code = _EXIT[answer.status]
        if code != VALID and extension(self.output or ".json") != ".json":
            print_json(json.document(answer))  # the other formats hold only timetables
            return code
        try:
            self.deliver(answer, instance)
        except InvalidInput:  # which says where it is saved, if anywhere
            raise
        except Exception:
            self._keep_as_json(answer)
            raise
        return code

    def _rescue(self, answer: object, instance: Instance) -> None:
        """Write what a failed search had found. The first fault remains the one that is reported."""
        if not isinstance(answer, Result | Front | Payoff) or _EXIT[answer.status] != VALID:
            return
        self.in_hand = answer
        if self.output is not None:
            try:
                self._conclude(answer, instance)
            except Exception as error:
                warn(error)

    def _keep_as_json(self, answer: Result | Front | Payoff) -> None:
        if self.output and (kept := keep_as_new(Path(self.output).with_suffix(".json"), json.encode(answer))):
            warn(f"{name_of(self.output)} could not be made. Saved as {name_of(kept)} instead")
