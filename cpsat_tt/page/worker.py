"""The solver's process. It reads one request, answers in lines of JSON, and stops when its input closes.

So Stop closes its input, and it does not outlive a server that is killed.
"""

import contextlib
import os
import signal
import sys
import threading
import time
import traceback
import warnings
from datetime import date
from pathlib import Path
from typing import Any

import orjson

import cpsat_tt as tt
from cpsat_tt.analysis.rescue import best_so_far
from cpsat_tt.data.outcomes import Step
from cpsat_tt.formats import json
from cpsat_tt.page.progress import charted
from cpsat_tt.problem.problem import Problem
from cpsat_tt.views.words import progress_words, unexpected

_SAVE_EVERY = 1.0
_SAVED_A_SECOND = 4_000
"""Lessons and enrolments. A larger timetable is saved less often, or the page would do nothing else."""


def _send(**message: Any) -> None:
    try:
        sys.stdout.buffer.write(orjson.dumps(message) + b"\n")
        sys.stdout.flush()
    except OSError:  # the server is gone, and the input is about to close
        pass


class _Reporter:
    def __init__(self, instance: tt.Instance) -> None:
        self._problem = Problem(instance)
        self._sent: tt.Timetable | None = None
        self._due = 0.0

    def __call__(self, now: tt.Progress) -> None:
        step = None
        if now.objective and now.score:
            step = charted(self._problem, Step(now.seconds, now.objective, now.score.value, now.score.bound or 0))
        _send(words=progress_words(now, self._problem), step=step)
        if now.timetable and time.monotonic() >= self._due and now.timetable != self._sent:
            size = len(now.timetable) + len(now.timetable.enrolments)
            self._sent, self._due = now.timetable, time.monotonic() + max(_SAVE_EVERY, size / _SAVED_A_SECOND)
            _send(timetable=json.document(now.timetable))


def _set_at_end_of_input() -> threading.Event:
    """The waiting is done on a descriptor of its own, and standard input becomes the null device.

    Compiled libraries, NumPy's among them, look at standard input as they load. On Windows that look queues
    behind a read that is waiting there, for ever (numpy/numpy#24290).
    """
    ended, pipe = threading.Event(), os.dup(sys.stdin.fileno())
    with Path(os.devnull).open("rb") as nothing:
        os.dup2(nothing.fileno(), sys.stdin.fileno())

    def wait() -> None:
        with contextlib.suppress(OSError):
            os.read(pipe, 1)
        ended.set()

    threading.Thread(target=wait, daemon=True).start()
    return ended


def _read_data(path: str) -> tt.Instance:
    """From then on warnings are sent, but for those about the data, which the page has at their cells."""
    with warnings.catch_warnings(record=True) as caught:
        instance = tt.read(path)
    known = {str(warning.message) for warning in caught}
    warnings.showwarning = lambda message, *_: None if str(message) in known else _send(warning=str(message))
    return instance


def main() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is for the server, which then stops this in good order
    request = orjson.loads(sys.stdin.buffer.readline())
    stop = _set_at_end_of_input()
    warnings.simplefilter("always", tt.InputWarning)
    try:
        instance = _read_data(request.pop("instance"))
        previous = (name := request.pop("previous")) and tt.read_timetable(name, instance)
        options = {"progress": _Reporter(instance), "stop": stop, **request}
        if options.get("as_of"):
            options["as_of"] = date.fromisoformat(options["as_of"])
        if "checkpoint" not in options:
            _send(result=json.document(tt.solve(instance, previous=previous, **options)))
        elif (status := tt.pareto(instance, previous=previous, **options).status) == "infeasible":
            why = tt.explain(instance, **{key: options[key] for key in ("time_limit", "progress", "stop")})
            _send(**{"result": json.document(why)} if why.conflict else {"front": status})
        else:
            _send(front=status)
    except Exception as error:
        if isinstance(best := best_so_far(error), tt.Result) and best.timetable:
            _send(timetable=json.document(best.timetable))
        _send(error=str(error) if isinstance(error, tt.InvalidInput) else unexpected(error))
        if not isinstance(error, tt.InvalidInput):
            traceback.print_exc()


if __name__ == "__main__":
    main()
