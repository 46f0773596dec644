"""The versions that a result depends on."""

import functools
import platform
from importlib import metadata


@functools.cache
def versions() -> dict[str, str]:
    def installed(name: str) -> str:
        try:
            return metadata.version(name)
        except metadata.PackageNotFoundError:  # run from a checkout
            return "unknown"

    return {
        "cpsat_tt": installed("cpsat-tt"),
        "ortools": installed("ortools"),
        "python": platform.python_version(),
    }
