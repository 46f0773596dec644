"""The way in: plain data and callers' objects become instances and timetables that are known to be well formed."""

import hashlib
from collections.abc import Callable
from unicodedata import normalize
from weakref import finalize

import orjson
from attrs import astuple, evolve

from cpsat_tt.data.checks import CHECKS, exceptions
from cpsat_tt.data.date_doubts import warn_of_stand_ins
from cpsat_tt.data.instance import Instance
from cpsat_tt.data.timetable import Timetable
from cpsat_tt.problem.objectives import OBJECTIVES
from cpsat_tt.validation.errors import invalid
from cpsat_tt.validation.spelling import composed
from cpsat_tt.validation.structure import Path, structure, unstructure
from cpsat_tt.validation.wording import quote

_WELL_FORMED: dict[int, list[object]] = {}
"""By `id`, the living instances that were made here, each with its mappings as they were then."""


def _mappings(instance: Instance) -> list[object]:
    """Copies of all that a caller can change in place, such as the weights."""

    def copied(value: object) -> object:
        return {key: copied(item) for key, item in value.items()} if isinstance(value, dict) else value

    values = *astuple(instance, recurse=False), *astuple(instance.calendar, recurse=False)
    return [copied(value) for value in values if isinstance(value, dict)]


def instance_from(data: object) -> Instance:
    """The instance that plain data describes. Raises `InvalidInput`."""
    open_staff = not isinstance(data, dict) or data.get("teachers") is None
    known = {"objective": list(OBJECTIVES)} | ({"teacher": None} if open_staff else {})
    decomposed: dict[Path, str] = {}
    instance = structure(Instance, data, known=known, checks=CHECKS, decomposed=decomposed)
    instance.spelling.decomposed = decomposed
    _WELL_FORMED[id(instance)] = _mappings(instance)
    finalize(instance, _WELL_FORMED.pop, id(instance))
    return instance


def timetable_from(data: object, instance: Instance | None) -> Timetable:
    """The timetable that plain data describes; with an instance, its names must be that one's."""
    known = dict.fromkeys(["day", "slot", "room", "course", "student", "teacher"])
    if instance is not None:
        known = {
            "day": dict.fromkeys(instance.calendar.days),
            "slot": dict.fromkeys(instance.calendar.slots),
            "room": dict.fromkeys(room.id for room in instance.rooms),
            "course": dict.fromkeys(course.id for course in instance.courses),
            "student": dict.fromkeys(student.id for student in instance.students),
            "teacher": None if instance.teachers is None else dict.fromkeys(x.id for x in instance.teachers),
        }
    timetable = structure(Timetable, data, known=known, checks=exceptions.CHECKS)
    if instance is not None:
        warn_of_stand_ins(instance, timetable)
    return timetable


def validated(instance: Instance) -> Instance:
    """Hold an instance that was built in code to the same rules as one that was read."""
    if not isinstance(instance, Instance):
        raise invalid("instance", f"expected an Instance, such as read() returns, found {quote(instance)}")
    if id(instance) in _WELL_FORMED and _WELL_FORMED[id(instance)] == _mappings(instance):
        return instance
    return instance_from(unstructure(instance)).spelled_as(instance)


def fingerprint(instance: Instance) -> str:
    """Equal for equal instances, whichever file or format they came from."""
    return _digest(_problem(instance))


def has_fingerprint(instance: Instance, saved: str | None) -> bool:
    """Release 1.0 took the fingerprint of names as they were typed, and what it saved still belongs to the instance."""

    def as_typed(text: str, path: Path) -> str:
        typed = instance.spelling.decomposed.get(path, text)
        return typed if composed(typed) == text else text

    subjects = instance.spelling.subjects
    if subjects and saved == fingerprint(instance):
        return True
    data = _problem(
        evolve(instance, courses=[evolve(x, name=subjects.get(x.id, x.name)) for x in instance.courses])
        if subjects
        else instance
    )
    ways = as_typed, lambda text, _: normalize("NFD", text)  # the reader of .ctt composes before it has paths
    return saved == _digest(data) or any(saved == _digest(_respelled(data, way, ())) for way in ways)


def _problem(instance: Instance) -> object:
    return unstructure(evolve(instance, own_columns=(), long_names=None, former_names=()))


def _digest(data: object) -> str:
    return hashlib.sha256(orjson.dumps(data, option=orjson.OPT_SORT_KEYS)).hexdigest()[:16]


def _respelled(data: object, way: Callable[[str, Path], str], path: Path) -> object:
    if isinstance(data, dict):
        steps = ((key, (*path, key)) for key in data)
        return {way(key, at): _respelled(data[key], way, at) for key, at in steps}
    if isinstance(data, list):
        return [_respelled(item, way, (*path, index)) for index, item in enumerate(data)]
    return way(data, path) if isinstance(data, str) else data


def validated_timetable(timetable: Timetable, instance: Instance | None) -> Timetable:
    if not isinstance(timetable, Timetable):
        raise invalid("timetable", f"expected a Timetable, found {quote(timetable)}")
    return timetable_from(unstructure(timetable), instance)
