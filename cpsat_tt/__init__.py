"""Curriculum-based university timetabling on OR-Tools CP-SAT. `public` lists the whole public interface.

Its names are loaded at their first use. Every command begins by importing this file, and a dependency that failed
to load here would end it with Python's exit code 1, which for us means "infeasible".
"""

from importlib import import_module

TYPE_CHECKING = False  # importing `typing` would take most of the time in which Ctrl-C cannot yet be caught

if TYPE_CHECKING:
    from cpsat_tt.public import *  # noqa: F403
else:

    def __getattr__(name: str) -> object:
        if name[0] != "_" or name == "__all__":
            public = import_module("cpsat_tt.public")
            if name in (*public.__all__, "__all__"):
                return getattr(public, name)
        raise AttributeError(f"module 'cpsat_tt' has no attribute {name!r}")

    def __dir__() -> list[str]:
        return [*globals(), *__getattr__("__all__")]
