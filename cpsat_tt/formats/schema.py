"""Our JSON Schemas, drawn from the data classes. `python -m cpsat_tt.formats.schema FOLDER` writes them."""

import sys
from collections.abc import Mapping, Sequence
from datetime import date
from pathlib import Path
from types import NoneType
from typing import Any, Literal, Union

import attrs
import orjson

from cpsat_tt.data.instance import Instance
from cpsat_tt.data.outcomes import Result
from cpsat_tt.formats.json import VERSION
from cpsat_tt.validation.fields import Among, Between, Distinct, Implied, Items
from cpsat_tt.validation.structure import dissect, field_types, key_of

Schema = dict[str, Any]
_SCALARS = {bool: "boolean", int: "integer", float: "number", str: "string", date: "string", NoneType: "null"}


def _of_type(hint: Any, classes: dict[str, Schema]) -> Schema:
    origin, arguments, marks = dissect(hint)
    if origin is Union:
        return {"anyOf": [_of_type(argument, classes) for argument in arguments]}
    if origin is Literal:
        return {"enum": list(arguments)}
    if origin is Mapping:
        return {"type": "object", "additionalProperties": _of_type(arguments[1], classes)}
    if attrs.has(origin):
        classes[origin.__name__] = _of_class(origin, classes)
        return {"$ref": f"#/$defs/{origin.__name__}"}
    schema: Schema = {"type": _SCALARS.get(origin, "array")}
    if origin is Sequence:
        schema["items"] = _of_type(arguments[0], classes)
    if origin is date:
        schema["format"] = "date"
    for mark in marks:
        if isinstance(mark, Between):
            schema |= {"minimum": mark.low, "maximum": mark.high}
        elif isinstance(mark, Items):
            noun = "Length" if origin is str else "Items"
            schema |= {f"min{noun}": mark.low, f"max{noun}": mark.high}
        elif isinstance(mark, Distinct):
            schema["uniqueItems"] = True
        elif isinstance(mark, Among):
            schema["enum"] = list(mark.names)
    return schema


def _of_class(cls: type, classes: dict[str, Schema]) -> Schema:
    hints = field_types(cls)
    marks = ((name, mark) for name, hint in hints.items() for mark in dissect(hint)[2])
    implied = {name: (*mark.sources, mark.unless) for name, mark in marks if isinstance(mark, Implied)}
    required = (field.name for field in attrs.fields(cls) if field.default is attrs.NOTHING)
    either = [{"anyOf": [{"required": [key]} for key in (name, *sources)]} for name, sources in implied.items()]
    return {
        "description": (cls.__doc__ or "").split("\n")[0],
        "type": "object",
        "properties": {key_of(name): _of_type(hint, classes) for name, hint in hints.items()},
        "required": [key_of(name) for name in required if name not in implied],
        **({"allOf": either} if either else {}),
        "additionalProperties": False,
    }


def schemas() -> dict[str, Schema]:
    """By file name."""
    documents = {}
    for cls in Instance, Result:
        classes: dict[str, Schema] = {}
        schema = _of_class(cls, classes)
        properties = {"$schema": {"type": "string"}, "version": {"const": VERSION}, **schema["properties"]}
        if properties.pop("timetable", None):  # its lessons stand at the top, which makes a result a timetable
            properties |= classes.pop("Timetable")["properties"]
            del schema["additionalProperties"]  # later releases may say more about a run
        required = ["version", *("lessons" if name == "timetable" else name for name in schema["required"])]
        documents[f"{cls.__name__.lower()}.schema.json"] = {
            "$schema": "https://json-schema.org/draft/2020-12/schema",
            "title": f"cpsat-tt {cls.__name__.lower()}",
            **schema,
            "properties": properties,
            "required": required,
            "$defs": classes,
        }
    return documents


if __name__ == "__main__":
    for name, document in schemas().items():
        Path(sys.argv[1], name).write_bytes(
            orjson.dumps(document, option=orjson.OPT_INDENT_2 | orjson.OPT_APPEND_NEWLINE)
        )
