"""The kernel as a shared library. Digests of its sources and of itself, in its name, tell if it is stale or damaged."""

import ctypes
import hashlib
import sys
import warnings
from collections.abc import Callable
from functools import cache
from pathlib import Path

from cpsat_tt.local.layout import ITEMS, NARROW, WIDE, dtype_of

Kernel = Callable[[int, int], int]
ENTRIES = {words: f"cpsat_tt_kernel_{words}" for words in (NARROW, WIDE)}
"""For masks of so many words."""

_PACKAGE = Path(__file__).parents[1]
_SOURCES = (
    "local/kernel/*.py local/*layout.py local/fields.py problem/objectives/*.py problem/parts.py problem/unplaced.py"
    " rules/bits.py rules/measures.py rules/relations.py"
)


def _stem() -> str:
    digest = hashlib.sha256(repr([dtype_of(item).names for item in ITEMS.values()]).encode())
    for source in sorted(file.as_posix() for pattern in _SOURCES.split() for file in _PACKAGE.glob(pattern)):
        digest.update(Path(source).read_bytes())
    return f"kernel-{digest.hexdigest()[:16]}"


def path_for(code: bytes) -> Path:
    suffix = {"win32": "dll", "darwin": "dylib"}.get(sys.platform, "so")
    return _PACKAGE / "local" / f"{_stem()}-{hashlib.sha256(code).hexdigest()[:16]}.{suffix}"


def found() -> Path:
    """Raises `OSError` with the cause if there is no sound library for these sources."""
    for file in (_PACKAGE / "local").glob(f"{_stem()}-*"):
        if file != path_for(file.read_bytes()):
            raise OSError(f"{file.name} is damaged; install the package again")
        return file
    if FAILURE.exists():
        raise OSError(f"it could not be built ({FAILURE.read_text(encoding='utf-8')})")
    cause = "its source has changed since it was built" if any(FAILURE.parent.glob("kernel-*")) else "it was not built"
    raise OSError(f"{cause}; install the package again")


FAILURE = _PACKAGE / "local" / "kernel-failure.txt"
"""Why the build gave no library, if it gave none."""


@cache
def kernels() -> dict[int, Kernel]:
    """By their words. If there are none, one warning says why. A call releases the interpreter's lock."""
    try:
        library = ctypes.CDLL(str(found()))
    except OSError as error:
        warnings.warn(f"CP-SAT works alone, and more slowly, since the local search is missing: {error}", stacklevel=2)
        return {}
    for function in (functions := {words: getattr(library, name) for words, name in ENTRIES.items()}).values():
        function.argtypes, function.restype = (ctypes.c_int64, ctypes.c_int64), ctypes.c_int64
    return functions
