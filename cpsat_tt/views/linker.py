"""Joins script modules into one, since a file that is opened from a disk can import nothing.

It knows the plain forms: `import { a, b as c } from "./other.js";`, and `export` before a `const`, a `function` or a
`class` with one name. Anything else, and a cycle of imports, is an error.
"""

import re
from collections.abc import Callable
from graphlib import TopologicalSorter
from importlib.resources import files

_ASSETS = files("cpsat_tt.views") / "assets"
_IMPORT = re.compile(r'^import (\{[\w\s,]*\}) from "\./([\w-]+\.js)";', re.MULTILINE)
_EXPORT = re.compile(r"^export (?=(?:const|class|function|async function) (\w+))", re.MULTILINE)
_UNKNOWN = re.compile(r"^(?:import|export)\b.*", re.MULTILINE)


def _asset(name: str) -> str:
    return (_ASSETS / name).read_text(encoding="utf-8")


def styles() -> str:
    """All style sheets, with style.css first so that the others can refine it."""
    names = sorted(file.name for file in _ASSETS.iterdir() if file.name.endswith(".css"))
    return "".join(map(_asset, dict.fromkeys(["style.css", *names])))


def linked(entry: str, read: Callable[[str], str] = _asset) -> str:
    """`entry` after all that it imports, each in a scope of its own."""
    imports: dict[str, list[str]] = {}
    waiting = [entry]
    while waiting:
        if (name := waiting.pop()) not in imports:
            imports[name] = [other for _, other in _IMPORT.findall(read(name))]
            waiting += imports[name]
    scopes = [_scoped(name, read(name)) for name in TopologicalSorter(imports).static_order()]
    return "\n".join(["const modules = {};", *scopes])


def _scoped(name: str, source: str) -> str:
    body = _IMPORT.sub(lambda x: f'const {x[1].replace(" as ", ": ")} = modules["{x[2]}"];', _EXPORT.sub("", source))
    if unknown := _UNKNOWN.search(body):
        raise ValueError(f"{name}: cannot link {unknown[0]}")
    return f'{{\n{body}modules["{name}"] = {{ {", ".join(_EXPORT.findall(source))} }};\n}}'
