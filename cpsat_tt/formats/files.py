"""Chooses the format of a file: by its content when reading, and by its extension when writing."""

from pathlib import Path

from cpsat_tt.formats import itc, json
from cpsat_tt.formats.text import Source, decode, name_of, read_bytes, write_bytes
from cpsat_tt.problem.errors import invalid
from cpsat_tt.problem.instance import Instance
from cpsat_tt.problem.outcomes import Report, Result
from cpsat_tt.problem.timetable import Timetable
from cpsat_tt.problem.validation import validated, validated_timetable


def extension(source: Source) -> str:
    return Path(source).suffix.lower()


def read(source: Source) -> Instance:
    """Read an instance from a .json, .ctt or .ectt file, or from standard input if given "-".

    Raises `InvalidInput`, which lists every fault.
    """
    name = name_of(source)
    text = decode(read_bytes(source), name)
    if itc.is_instance(text) or (extension(source) in (".ctt", ".ectt") and not _is_json(text)):
        return itc.read_instance(text, name)
    return json.load(text, name, json.instance_of)


def read_timetable(source: Source, instance: Instance) -> Timetable:
    """Read a timetable of this instance from any JSON object with `lessons`, or from a .sol file."""
    name = name_of(source)
    text = decode(read_bytes(source), name)
    if _is_json(text) or extension(source) == ".json" or not (text.strip() or extension(source) == ".sol"):
        return json.load(text, name, lambda data: json.timetable_of(data, instance))
    return itc.read_solution(text, name, instance)


def _is_json(text: str) -> bool:
    return text.lstrip()[:1] in ("{", "[")


def write(value: Instance | Timetable | Result | Report, target: Source, instance: Instance | None = None) -> None:
    """Write a file atomically, as .json or .sol. The latter needs the timetable's `instance`."""
    name = name_of(target)
    if isinstance(value, Instance):
        value = validated(value)
    if extension(target) == ".json":
        write_bytes(target, json.dump(json.document(value)))
        return
    timetable = value.timetable if isinstance(value, Result) else value
    if extension(target) != ".sol" or not isinstance(timetable, Timetable):
        raise invalid(name, "the name must end in .json or, for a timetable, in .sol")
    if instance is None:
        raise invalid(name, "writing .sol needs the instance")
    write_bytes(target, itc.write_solution(validated_timetable(timetable, instance), instance, name))
