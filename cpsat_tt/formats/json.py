"""Our own format. Reading uses the standard library, which unlike orjson can report a repeated key."""

import json
import re
from collections import Counter
from collections.abc import Callable, Iterator
from typing import Any, TypeVar

import orjson

from cpsat_tt.data.instance import Instance
from cpsat_tt.data.outcomes import Result
from cpsat_tt.data.timetable import Timetable
from cpsat_tt.data.tradeoffs import Front, Payoff
from cpsat_tt.formats.text import Source, name_of, read_text
from cpsat_tt.problem.intake import instance_from, timetable_from
from cpsat_tt.validation.errors import InputError, InvalidInput, invalid, raise_any
from cpsat_tt.validation.structure import Path, field_types, spell, structure, unstructure
from cpsat_tt.validation.wording import quote, unknown

T = TypeVar("T")
VERSION = 1
MOST_DEPTH = 32
MOST_PARTS = 3_000_000  # more than a file of the largest size has, if it holds lessons
_SECTIONS = {"lessons", "violations"}  # an item that has these is too long for one line
_OF_TIMETABLE = re.compile("(?-i:lessons)|enroll?ments?|exceptions?|as.?of", re.IGNORECASE)
"""The keys that are read as a timetable's. Another spelling is refused, rather than passed over."""
CHECKPOINT = "checkpoint"
"""The key under which a front's file may have what it takes to resume it."""


def read(source: Source, build: Callable[[Any], T]) -> T:
    return load(read_text(source), name_of(source), build)


def unchanged(data: Any) -> Any:
    """What to build where the plain data is wanted."""
    return data


def load(text: str, name: str, build: Callable[[Any], T]) -> T:
    """Parse a document and build something from it, reporting the faults of both steps together."""
    if (parts := text.count("{") + text.count("[")) > MOST_PARTS:
        raise invalid(name, f"has {parts:,} objects and lists; the limit is {MOST_PARTS:,}")
    repeated: dict[int, list[str]] = {}
    kept = []  # an object that is overwritten must stay alive, or its id would be used again

    def pairs(items: list[tuple[str, Any]]) -> dict[str, Any]:
        result = dict(items)
        if len(result) < len(items):
            repeated[id(result)] = [key for key, count in Counter(key for key, _ in items).items() if count > 1]
            kept.append(result)
        return result

    def faults(value: Any, path: Path) -> Iterator[InputError]:
        if len(path) > MOST_DEPTH:
            raise RecursionError
        for key in repeated.get(id(value), ()):
            yield InputError(spell((*path, key)), f"duplicate key {quote(key)}")
        for step, item in value.items() if isinstance(value, dict) else enumerate(value):
            if isinstance(item, dict | list):
                yield from faults(item, (*path, step))

    try:
        data = json.loads(text, object_pairs_hook=pairs)
        errors = list(faults(data, ())) if isinstance(data, dict | list) else []
    except json.JSONDecodeError as error:
        raise _syntax_error(text, name, error) from None
    except RecursionError:
        raise invalid(name, f"is nested more than {MOST_DEPTH} levels deep") from None
    except ValueError:
        raise invalid(name, "has a number with thousands of digits") from None
    try:
        result = build(data)
    except InvalidInput as error:
        raise InvalidInput([*errors, *error.errors]) from None
    raise_any(errors)
    return result


def _syntax_error(text: str, name: str, error: json.JSONDecodeError) -> InvalidInput:
    if not text.strip():
        return invalid(name, "is empty")
    cause = error.msg.removesuffix(" at").removesuffix(" starting")
    if error.msg.startswith("Illegal trailing comma"):  # from 3.13, Python points at the comma, not at the bracket
        error = json.JSONDecodeError(error.msg, text, len(text) - len(text[error.pos + 1 :].lstrip()))
    if error.pos >= len(text.rstrip()) or error.msg.startswith("Unterminated"):
        cause = "the text ends too early; is the file truncated?"
    elif text[error.pos] in "]}" and text[: error.pos].rstrip().endswith(","):
        cause = f"a comma must not stand before {text[error.pos]}"
    return invalid(f"{name}, line {error.lineno}, column {error.colno}", f"not valid JSON: {cause}")


def require_version(version: object) -> None:
    if version is None:
        raise invalid("version", f"the key 'version' is missing; this format has version {VERSION}")
    if version != VERSION or isinstance(version, bool):
        raise invalid("version", f"this release reads version {VERSION}, not {quote(version)}")


def instance_of(data: object) -> Instance:
    errors: tuple[InputError, ...] = ()
    if isinstance(data, dict):
        if "lessons" in data and "courses" not in data:
            raise invalid("$", "this is a timetable, but an instance is needed here")
        try:
            require_version(data.get("version"))
        except InvalidInput as error:
            if type(data.get("version")) is int and data["version"] > VERSION:
                raise  # its other keys may be right for that version
            errors = error.errors
        data = {key: value for key, value in data.items() if key not in ("version", "$schema")}
    try:
        instance = instance_from(data)
    except InvalidInput as error:
        raise InvalidInput(errors + error.errors) from None
    raise_any(errors)
    return instance


def timetable_of(data: object, instance: Instance | None) -> Timetable:
    """A timetable is any object with `lessons`, so a result is one."""
    if isinstance(data, dict):
        require_version(data.get("version", VERSION))
        data = {key: value for key, value in data.items() if _OF_TIMETABLE.fullmatch(key)}
    return timetable_from(data, instance)


def answer_of(data: Any) -> Result | Front | Payoff | None:
    """The inverse of `document`, or None if the data is no answer of a search."""
    if not isinstance(data, dict) or "run" not in data:
        return None
    require_version(data.get("version"))
    data = {key: value for key, value in data.items() if key not in ("version", "$schema", CHECKPOINT)}
    known = dict.fromkeys(["course", "day", "slot", "room", "student", "teacher"])
    if "points" in data:
        return structure(Front, data, known=known)
    if "rows" in data:
        return structure(Payoff, data, known=known)
    stated = {key: data.pop(key) for key in field_types(Timetable) if key in data}
    timetable = stated if data.get("status") in ("optimal", "feasible") else None
    return structure(Result, data | {"timetable": timetable}, known=known)


def point_of(data: Any, point: str | None) -> Any:
    """The named point of a front or row of a payoff table. Other data has no points, and is itself."""
    points: dict[str, Any] = {}
    several = isinstance(data, dict) and "lessons" not in data and ("points" in data or "rows" in data)
    if several and isinstance(data.get("rows"), dict):
        points = data["rows"]
    elif several and isinstance(data.get("points"), list):
        points = {str(index): each for index, each in enumerate(data["points"])}
        if isinstance(closest := data.get("closest"), dict) and str(closest.get("index")) in points:
            points["closest"] = points[str(closest["index"])]
    if point is None and points:
        raise invalid("$", f"this holds several timetables; choose one by adding #{list(points)[-1]}, say, to the name")
    if point is not None and point not in points:
        raise invalid("$", unknown("point", point, points) if points else "there are no points to choose from")
    return data if point is None else points[point]


def document(value: object) -> dict[str, Any]:
    """The plain data of an instance, timetable, result or report, as it stands in a file."""
    data: dict[str, Any] = {"version": VERSION}
    for key, item in unstructure(value).items():
        data |= (item or {"lessons": []}) if key == "timetable" and isinstance(value, Result) else {key: item}
    return data


def encode(value: object) -> bytes:
    return dump(document(value))


def dump(data: dict[str, Any]) -> bytes:
    """JSON with one line for each room, course or lesson, which keeps files short and easy to compare."""

    def lines(value: Any, depth: int) -> bytes:
        nested = isinstance(value, dict | list) and any(
            isinstance(item, dict | list) for item in (value.values() if isinstance(value, dict) else value)
        )
        if depth and not nested:
            return orjson.dumps(value)
        if isinstance(value, dict):
            items = [orjson.dumps(key) + b": " + lines(item, depth + 1) for key, item in value.items()]
        else:
            items = [
                lines(x, depth + 1) if isinstance(x, dict) and _SECTIONS & x.keys() else orjson.dumps(x) for x in value
            ]
        opening, closing = (b"{", b"}") if isinstance(value, dict) else (b"[", b"]")
        indent = b"\n" + b"  " * depth
        return opening + b",".join(indent + b"  " + item for item in items) + indent + closing

    return lines(data, 0) + b"\n"
