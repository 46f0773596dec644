"""Standard output and error, either of which may be closed, full or left by its reader."""

import errno
import os
import sys
import tempfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager, redirect_stderr, suppress
from pathlib import Path
from typing import Any, TextIO, cast

from cpsat_tt.formats import json
from cpsat_tt.formats.text import name_of
from cpsat_tt.formats.writing import keep_as_new
from cpsat_tt.validation.errors import invalid

_NO_READER = (errno.EPIPE, errno.EINVAL)  # Windows gives the second


def print_json(data: dict[str, Any]) -> None:
    """If it cannot be printed, a document with timetables is saved among the temporary files."""
    content = json.dump(data)
    try:
        if sys.stdout is None:
            raise OSError(errno.EBADF, "it is closed")
        sys.stdout.buffer.write(content)
        sys.stdout.flush()
    except OSError as error:
        _silence(sys.stdout)
        if error.errno in _NO_READER:  # it has seen enough, as `head` does
            return
        kept = None
        if any(data.get(key) for key in ("lessons", "points", "rows")):
            kept = keep_as_new(Path(tempfile.gettempdir(), "cpsat-tt.json"), content)
        where = f". Saved as {name_of(kept)} instead" if kept else ""
        raise invalid("standard output", f"cannot be written: {error.strerror}{where}") from None


def _silence(stream: TextIO) -> None:
    """Otherwise Python tries again as it exits, and then changes the exit code."""
    with suppress(AttributeError, OSError, ValueError), Path(os.devnull).open("wb") as nothing:
        os.dup2(nothing.fileno(), stream.fileno())


class _Forgiving:
    def __init__(self, stream: TextIO) -> None:
        self._stream = stream

    def __getattr__(self, name: str) -> Any:
        return getattr(self._stream, name)

    def write(self, text: str) -> int:
        self._attempt(lambda: self._stream.write(text))
        return len(text)

    def flush(self) -> None:
        self._attempt(self._stream.flush)

    def _attempt(self, act: Callable[[], object]) -> None:
        try:
            act()
        except OSError:
            _silence(self._stream)


@contextmanager
def forgiving_stderr() -> Iterator[None]:
    """Words that nobody can read are no reason to fail. Left to itself, Rich would exit with 1."""
    with redirect_stderr(sys.stderr and cast(TextIO, _Forgiving(sys.stderr))):
        yield
