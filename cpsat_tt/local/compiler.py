"""Gives the kernel: from the cache, or once a process of its own has compiled it there."""

import hashlib
import logging
import os
import subprocess
import sys
import tempfile
import threading
import time
import warnings
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import cache
from pathlib import Path

from platformdirs import user_cache_path

from cpsat_tt.local.layout import NARROW, WIDE
from cpsat_tt.local.machine import COMPILE, Kernel, identity, load, lock_of, unsealed

_PACKAGE = Path(__file__).parents[1]
_SOURCES = (
    "local/kernel/*.py",
    "local/layout.py",
    "local/machine.py",
    "rules/bits.py",
    "rules/measures.py",
    "rules/relations.py",
)
_ON_WINDOWS = ("CREATE_NO_WINDOW", "CREATE_NEW_PROCESS_GROUP", "IDLE_PRIORITY_CLASS")
_LOCK = threading.Lock()
_POLL = 0.05
_NOTICE = "Compiling the local search, once. Until it is ready, a run is slower, and a deterministic one waits."


def _folders() -> Iterator[Path]:
    """Each is made when it is asked for. Code is run from them, so one among the temporary files must be ours alone."""
    named = [Path(name).absolute() for key in ("CPSAT_TT_CACHE", "NUMBA_CACHE_DIR") if (name := os.environ.get(key))]
    user = os.getuid() if hasattr(os, "getuid") else 0
    temporary = Path(tempfile.gettempdir(), f"cpsat-tt-{user}")
    for folder in *named, user_cache_path("cpsat-tt", appauthor=False), temporary:
        try:
            folder.mkdir(0o755 if folder in named else 0o700, parents=True, exist_ok=True)
        except OSError:
            continue
        if folder != temporary or folder.lstat().st_uid == user:
            yield folder


def _files(words: int) -> dict[int, Path]:
    """By width, this one first, in the first folder that has it already or can be written."""
    digest = hashlib.sha256(identity().encode())
    for source in sorted(path for pattern in _SOURCES for path in _PACKAGE.glob(pattern)):
        digest.update(source.read_bytes())
    for folder in _folders():
        files = {width: folder / f"kernel-{digest.hexdigest()[:20]}-{width}.bin" for width in (words, NARROW, WIDE)}
        with suppress(OSError):
            if not unsealed(files[words]):
                tempfile.TemporaryFile(dir=folder).close()
            return files
    raise OSError("there is no folder to keep it in; name one in CPSAT_TT_CACHE")


def _is_being_compiled(file: Path) -> bool:
    try:
        with lock_of(file).acquire(timeout=0):
            return False
    except TimeoutError:
        return True


class Compiler:
    """For masks of so many words. The process may outlive a short run, so that the next finds the code."""

    def __init__(self, words: int) -> None:
        self._words = words
        self._kernel: Kernel | None = None
        self._process: subprocess.Popen[bytes] | None = None
        self._files: dict[int, Path] = {}
        self.failed = False

    def kernel(self) -> Kernel | None:
        """None while it is being compiled, and after one warning if it cannot be."""
        with _LOCK:
            if self._kernel is None and not self.failed:
                try:
                    self._look()
                except (OSError, ImportError, RuntimeError) as error:
                    self.failed = True
                    warnings.warn(f"the local search cannot be compiled, so CP-SAT works alone: {error}", stacklevel=2)
            return self._kernel

    def wait(self, given_up: Callable[[], bool] = lambda: False) -> Kernel | None:
        while self.kernel() is None and not self.failed and not given_up():
            time.sleep(_POLL)
        return self._kernel

    def _look(self) -> None:
        first = not self._files
        self._files = self._files or _files(self._words)
        file, ended = self._files[self._words], self._process is not None and self._process.poll() is not None
        if code := unsealed(file):
            self._kernel = load(code)
            return
        if first:
            logging.getLogger(__name__).info(_NOTICE)
        if ended:
            self._log.seek(0)
            raise RuntimeError(self._log.read().decode(errors="replace").strip().rpartition("\n")[2] or "it was ended")
        if self._process is None and not _is_being_compiled(file):
            self._start()

    def _start(self) -> None:
        """The process imports from where this one does. It is in a group of its own, which Ctrl-C does not reach."""
        arguments = [str(each) for words, file in self._files.items() for each in (file, words)]
        folder = self._files[self._words].parent
        imports = os.pathsep.join(str(Path(place).absolute()) for place in (*sys.path, str(_PACKAGE.parent)))
        self._log = tempfile.TemporaryFile(dir=folder)  # noqa: SIM115
        self._process = subprocess.Popen(
            [*COMPILE, *arguments],
            stdin=subprocess.DEVNULL,
            stdout=subprocess.DEVNULL,
            stderr=self._log,
            cwd=folder,
            env=os.environ | {"PYTHONPATH": imports},
            process_group=0,
            creationflags=sum(getattr(subprocess, flag, 0) for flag in _ON_WINDOWS),
        )
        threading.Thread(target=self._process.wait, daemon=True).start()


compiler = cache(Compiler)
