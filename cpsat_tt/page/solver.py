"""Runs the solver in a process of its own, and saves what it finds as it comes."""

import contextlib
import subprocess
import sys
import threading
import traceback
from pathlib import Path
from typing import Any

import orjson

from cpsat_tt.data.outcomes import Result
from cpsat_tt.formats import json
from cpsat_tt.page.moved import what_moved
from cpsat_tt.page.wording import plainly
from cpsat_tt.page.workspace import Workspace
from cpsat_tt.validation.errors import InvalidInput
from cpsat_tt.views.words import unexpected, verdict

_STOP_SECONDS = 5
_SAID_ON_OPENING = "has no enrolments"
"""Of a timetable's file. Any other timetable has none only because there were no students yet."""
_WISHES_LEFT_OUT = "are not counted; add"
"""Trade-offs leave objectives out on purpose, and their screen says that those may get worse."""
_NO_FRONT = {
    "infeasible": "No timetable exists. Solve, to be told why.",
    "unknown": "No timetable was found in the time.",
}


class Solver:
    """One run. `message` says how it goes, or how it ended. All changes are made under `lock`."""

    def __init__(self, workspace: Workspace, lock: threading.Lock, label: str, request: dict[str, Any]) -> None:
        self.label = label
        self.message = "Starting"
        self.running = True
        self.failed = False
        self.history: list[dict[str, Any]] = []
        self.warnings: list[str] = []
        self._workspace = workspace
        self._before = workspace.timetable
        self._lock = lock
        self._checkpoint = request.get("checkpoint")
        self._saved_at = 0
        self._has_step = False
        command = [sys.executable, "-P", "-m", "cpsat_tt.page.worker"]
        self._process = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, bufsize=0)
        self._thread = threading.Thread(target=self._follow, args=[request], daemon=True)
        self._thread.start()

    def stop(self) -> None:
        if self._process.stdin:
            self._process.stdin.close()

    def close(self) -> None:
        """Stop, and wait until the best so far is saved."""
        self.stop()
        self._thread.join(_STOP_SECONDS)
        self._process.kill()

    def _follow(self, request: dict[str, Any]) -> None:
        process = self._process
        assert process.stdin
        assert process.stdout
        with contextlib.suppress(OSError, ValueError):  # stopped or dead already, which the end of its output tells
            process.stdin.write(orjson.dumps(request) + b"\n")
        with open(process.stdout.fileno(), "rb", closefd=False) as lines:
            for line in (line for line in lines if line.startswith(b"{") and line.endswith(b"\n")):
                with self._lock:
                    try:
                        self._take(orjson.loads(line))
                    except InvalidInput as error:  # the folder cannot be written
                        self._end(f"What the solver found is not saved. {error}", failed=True)
                        self.stop()
                    except Exception as error:  # or the page would wait for ever
                        traceback.print_exc()
                        self._end(unexpected(error), failed=True)
                        self.stop()
        code = process.wait()
        self.stop()
        process.stdout.close()
        with self._lock:
            if self.running:
                self._end(
                    f"The solver ended unexpectedly (code {code}). The last timetable that it saved is kept.",
                    failed=True,
                )

    def _end(self, message: str, *, failed: bool = False) -> None:
        """The work is free again from the moment that the page is told so, though the process may linger."""
        self.message, self.failed, self.running = message, failed, False
        self._workspace.revision += 1

    def _notice_new_points(self) -> None:
        if self._checkpoint and (path := Path(self._checkpoint)).exists() and path.stat().st_mtime_ns != self._saved_at:
            self._saved_at = path.stat().st_mtime_ns
            self._workspace.revision += 1

    def _is_worth_saying(self, warning: str) -> bool:
        return _SAID_ON_OPENING not in warning and not (self._checkpoint and _WISHES_LEFT_OUT in warning)

    def _take(self, news: dict[str, Any]) -> None:
        workspace = self._workspace
        if not self.running:
            return
        if "words" in news:
            self.message = news["words"]
            self.history += [news["step"]] if news["step"] else []
            self._notice_new_points()
        elif "warning" in news and self._is_worth_saying(news["warning"]):
            self.warnings = list(dict.fromkeys([*self.warnings, plainly(news["warning"])]))
        elif "timetable" in news:
            timetable = json.timetable_of(news["timetable"], workspace.opened.instance)
            workspace.record(self.label, timetable=timetable, amend=self._has_step)
            self._has_step = True
        elif "result" in news and isinstance(result := json.answer_of(news["result"]), Result):
            if result.timetable is not None:
                moved = what_moved(workspace.opened.problem, self.label, self._before, result)
                workspace.record(self.label, timetable=result, moved=moved, amend=self._has_step)
                workspace.set_explanation(None)  # one of a repair from a date says nothing of the whole term
            elif result.conflict:
                workspace.set_explanation(result)
            self._end(f"{verdict(result)}.", failed=result.timetable is None)
        elif "front" in news:
            words = _NO_FRONT.get(news["front"])
            self._end(words or "The trade-offs are ready.", failed=words is not None)
        elif "error" in news:
            self._end("\n".join(map(plainly, news["error"].splitlines())), failed=True)


class Runner:
    """Has the latest run, of which there is one at a time."""

    def __init__(self, workspace: Workspace, lock: threading.Lock) -> None:
        self.solver: Solver | None = None
        self._workspace = workspace
        self._lock = lock

    @property
    def running(self) -> bool:
        return self.solver is not None and self.solver.running

    def start(self, label: str, time_limit: float, **options: object) -> None:
        """The current timetable is the start, so solving again never gives a worse one."""
        workspace = self._workspace
        named = {"instance": workspace.opened and workspace.step.instance, "previous": workspace.step.timetable}
        files = {key: name and str(workspace.folder.version(name)) for key, name in named.items()}
        self.solver = Solver(workspace, self._lock, label, {**files, "time_limit": time_limit, **options})

    def status(self) -> dict[str, Any] | None:
        keys = "running", "failed", "message", "history", "warnings"
        return {key: getattr(self.solver, key) for key in keys} if self.solver else None

    def forget_ended(self) -> None:
        """After a change, since its message was of the state before."""
        if not self.running:
            self.solver = None

    def stop(self) -> None:
        if self.solver:
            self.solver.stop()

    def close(self) -> None:
        if self.solver:
            self.solver.close()
