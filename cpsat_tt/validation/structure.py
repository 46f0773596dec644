"""Between plain data (what JSON holds) and the data classes, finding every fault on the way in."""

import functools
import inspect
import math
import numbers
from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from datetime import date
from types import NoneType, UnionType
from typing import Annotated, Any, Literal, TypeVar, Union, cast, get_args, get_origin, get_type_hints

import attrs

from cpsat_tt.memory import building
from cpsat_tt.validation.errors import MOST_ERRORS, InputError, InvalidInput, raise_any
from cpsat_tt.validation.fields import (
    Among,
    Between,
    Decimals,
    Defines,
    Distinct,
    Implied,
    Items,
    Names,
    Offers,
    Stated,
)
from cpsat_tt.validation.spelling import composed, nearest
from cpsat_tt.validation.wording import plural, quote, unknown

T = TypeVar("T")
Data = dict[str, Any]
Path = tuple[str | int, ...]
Faults = Iterable[tuple[Path, str]]
Check = Callable[..., Faults]
"""Relates the fields of one object. Its parameters name them, and it runs when those are well formed."""
Checks = Mapping[type, Sequence[Check]]

_BAD: Any = object()
_WORDS: dict[Any, str] = {
    bool: "true or false",
    int: "a whole number",
    float: "a number",
    str: "text",
    date: "a date such as 2027-03-01",
    Sequence: "a list",
}


@building()
def structure(
    cls: type[T],
    data: object,
    *,
    known: Mapping[str, Collection[str] | None] | None = None,
    checks: Checks | None = None,
    decomposed: dict[Path, str] | None = None,
) -> T:
    """Build `cls` from plain data, or raise `InvalidInput`.

    `known` has the names that are defined outside the data, by kind; None lets any name pass.
    Accents are composed. Each text that this changes is put into `decomposed`, as it was.
    """
    reader = _Reader(checks or {}, {} if decomposed is None else decomposed)
    value = reader.read(_form(cast(Any, cls)), data, ())
    reader.resolve(known or {})
    raise_any(reader.errors)
    return cast(T, value)


def unstructure(value: object) -> Any:
    """Plain data for a data class, without the fields that have their default value."""
    if value is None or isinstance(value, (str, int, float)):
        return value
    cls: type = type(value)
    if cls is not tuple and attrs.has(cls):  # the first test only saves time
        return {
            key: unstructure(item)
            for name, key, unsaid, only_with in _omissions(cls)
            if type(item := getattr(value, name)) is not type(unsaid)
            or item != unsaid
            or (only_with and getattr(value, only_with) is None)
        }
    if isinstance(value, list | tuple):
        return list(map(unstructure, value))
    if isinstance(value, Mapping):
        return {key: unstructure(item) for key, item in value.items()}
    return value.isoformat() if isinstance(value, date) else value


@functools.cache
def _omissions(cls: type) -> list[tuple[str, str, object, str | None]]:
    """Each field, its key, the value at which it is not written, and the key that must be there for that."""
    found: list[tuple[str, str, object, str | None]] = []
    for field in stated_fields(cls):
        marks = dissect(field_types(cls)[field.name])[2]
        unless = next((mark.unless for mark in marks if isinstance(mark, Implied)), None)
        unsaid = 0 if unless else attrs.NOTHING if Stated() in marks else field.default
        found.append((field.name, key_of(field.name), unsaid, unless))
    return found


def key_of(name: str) -> str:
    """A field whose key is a word of Python, such as `as`, has an underscore after it."""
    return name.removesuffix("_")


def spell(path: Path) -> str:
    """A path as in `courses[3].channels[0].students`."""
    steps = (f"[{step}]" if isinstance(step, int) else f".{step[:200]}" for step in path)
    return "".join(steps).removeprefix(".").encode(errors="replace").decode() or "$"


@functools.cache
def stated_fields(cls: type) -> "Sequence[attrs.Attribute[Any]]":
    """Those that callers and files give."""
    return [field for field in attrs.fields(cls) if field.init]


@functools.cache
def field_types(cls: type) -> dict[str, Any]:
    hints = get_type_hints(cls, include_extras=True)
    return {field.name: hints[field.name] for field in stated_fields(cls)}


@functools.cache
def dissect(hint: Any) -> tuple[Any, tuple[Any, ...], tuple[Any, ...]]:
    """A type hint's origin (`Union` for any union), its arguments, and the marks on it."""
    marks: tuple[Any, ...] = ()
    if get_origin(hint) is Annotated:
        hint, marks = hint.__origin__, hint.__metadata__
    origin = get_origin(hint) or hint
    return Union if origin is UnionType else origin, get_args(hint), marks


@attrs.frozen
class _Form:
    """A type hint, dissected all the way down. Hints are too slow to hash for looking one up at each value."""

    origin: Any
    marks: tuple[Any, ...]
    parts: tuple["_Form", ...] = ()
    """The forms of a list's items, of a mapping's keys and values, or of a union's members other than None."""
    values: tuple[Any, ...] = ()
    """Of a literal."""
    optional: bool = False

    def meant_for(self, value: object) -> "_Form":
        """The member of a union that the value is held to."""
        fitting = [part for part in self.parts if (part.origin is Sequence) == isinstance(value, list)] or self.parts
        if len(fitting) > 1 and not isinstance(value, str):
            return next((part for part in fitting if part.origin is float or attrs.has(part.origin)), fitting[0])
        return fitting[0]


@functools.cache
def _form(hint: Any) -> _Form:
    origin, arguments, marks = dissect(hint)
    if origin is Literal:
        return _Form(origin, marks, values=arguments)
    parts = tuple(_form(argument) for argument in arguments if argument is not NoneType)
    return _Form(origin, marks, parts, optional=NoneType in arguments)


@functools.cache
def _field_forms(cls: type) -> dict[str, tuple[str, _Form]]:
    """By key, with the field's name."""
    return {key_of(name): (name, _form(hint)) for name, hint in field_types(cls).items()}


@functools.cache
def _defaults(cls: type) -> Data:
    return {field.name: field.default for field in stated_fields(cls) if field.default is not attrs.NOTHING}


@functools.cache
def _parameters(check: Check) -> list[str]:
    return list(inspect.signature(check).parameters)


def _describe(value: object) -> str:
    if isinstance(value, bool | None):
        return {True: "true", False: "false", None: "null"}[value]
    if isinstance(value, list | dict):
        return "a list" if isinstance(value, list) else "an object"
    return f"the text {quote(value)}" if isinstance(value, str) else quote(value)


def _scalar(kind: type, value: Any) -> Any:
    if (kind is str and type(value) is str and value.isascii()) or (kind is int and type(value) is int):
        return value
    if kind is date:
        try:
            return date.fromisoformat(value) if isinstance(value, str) else _BAD
        except ValueError:
            return _BAD
    if kind in (int, float):
        is_number = isinstance(value, numbers.Real) and not isinstance(value, bool)
        if not (is_number and abs(value) < math.inf):
            return _BAD
        return int(value) if value == math.floor(value) else float(value) if kind is float else _BAD
    if isinstance(value, str) and not value.isascii() and any("\ud800" <= c <= "\udfff" for c in value):
        return _BAD
    return value if isinstance(value, kind) else _BAD


class _Reader:
    """Walks data and type hints together. A faulty value becomes `_BAD`, and the walk goes on."""

    def __init__(self, checks: Checks, decomposed: dict[Path, str]) -> None:
        self.decomposed = decomposed
        self.checks = checks
        self.errors: list[InputError] = []
        self.defined: dict[str, dict[str, Path]] = defaultdict(dict)
        self.named: list[tuple[str, str, Path]] = []

    def fail(self, path: Path, message: str) -> Any:
        self.errors.append(InputError(spell(path), message))
        if len(self.errors) > MOST_ERRORS + 1:
            raise InvalidInput(self.errors)
        return _BAD

    def read(self, form: _Form, value: Any, path: Path) -> Any:
        origin = form.origin
        if origin is Union:
            if value is None and form.optional:
                return None
            meant = form.meant_for(value)
            may_be_list = meant.values and any(part.origin is Sequence for part in form.parts)
            if may_be_list and value not in meant.values and not nearest(str(value), meant.values):
                return self.fail(path, f"expected {', '.join(meant.values)} or a list, found {_describe(value)}")
            return self.read(meant, value, path)
        if origin is Literal:
            if isinstance(value, str | bool) and value in form.values:
                return value
            return self.fail(path, unknown("value", str(value), form.values))
        if origin is Sequence:
            if isinstance(value, list):
                return self.read_list(form, value, path)
        elif origin in _WORDS:
            if (scalar := _scalar(origin, value)) is not _BAD:
                if origin is str and not value.isascii() and (scalar := composed(value)) != value:
                    self.decomposed[path] = value
                return scalar if not form.marks or self.meets(form.marks, scalar, path) else _BAD
        elif isinstance(value, dict):
            return self.read_mapping(form, value, path) if origin is Mapping else self.read_object(origin, value, path)
        return self.fail(path, f"expected {_WORDS.get(origin, 'an object')}, found {_describe(value)}")

    def read_list(self, form: _Form, values: list[Any], path: Path) -> Any:
        if form.marks and not self.meets(form.marks, values, path) and len(values) > MOST_ERRORS:
            raise InvalidInput(self.errors)  # past a size limit: do not spend time on it
        if not values:
            return ()
        items = tuple([self.read(form.parts[0], value, (*path, index)) for index, value in enumerate(values)])
        if len(items) > 1 and Distinct() in form.marks:
            for index, _ in repeats(sound_items(items)):
                self.fail((*path, index), f"{quote(items[index])} is listed twice")
        return items

    def read_mapping(self, form: _Form, data: dict[Any, Any], path: Path) -> Any:
        paths = [(*path, composed(str(key))) for key in data]
        for index, _ in repeats(enumerate(paths)):
            self.fail(paths[index], f"duplicate key {quote(paths[index][-1])}")
        items, (of_keys, of_values) = zip(data.items(), paths, strict=True), form.parts
        pairs = [(self.read(of_keys, key, at), self.read(of_values, value, at)) for (key, value), at in items]
        return _BAD if any(_BAD in pair for pair in pairs) else dict(pairs)

    def read_object(self, cls: type, data: dict[Any, Any], path: Path) -> Any:
        forms, values, faults = _field_forms(cls), dict(_defaults(cls)), len(self.errors)
        for key in data:
            if key not in forms:
                self.fail((*path, str(key)), unknown("key", str(key), forms))
        for key, (name, form) in forms.items():
            if key in data:
                values[name] = self.read(form, data[key], (*path, key))
        for key, (name, form) in forms.items() if len(values) < len(forms) else ():
            if name not in values:
                values[name] = self.missing(key, form, values, path)
        flawless = len(self.errors) == faults
        for check in self.checks.get(cls, ()):
            arguments = [values[name] for name in _parameters(check)]
            for place, message in check(*arguments) if flawless or sound(*arguments) else ():
                self.fail((*path, *place), message)
        return cls(**values)  # thrown away in the end if a part is `_BAD`

    def missing(self, name: str, form: _Form, values: Data, path: Path) -> Any:
        for mark in (mark for mark in form.marks if isinstance(mark, Implied)):
            if values[mark.unless] is not None:
                return 0
            for source in (values[key] for key in mark.sources if values[key] is not None):
                return mark.derive(source) if sound(source) and source and sound(*source) else _BAD
        return self.fail((*path, name), f"the key {name!r} is missing")

    def meets(self, marks: tuple[Any, ...], value: Any, path: Path) -> bool:
        before = len(self.errors)
        for mark in marks:
            if isinstance(mark, Names):
                self.named.append((mark.kind, value, path))
            elif isinstance(mark, Offers):
                self.defined[mark.kind].setdefault(value, path)
            elif isinstance(mark, Decimals) and abs(value - round(value, mark.most)) > 1e-9:
                self.fail(path, f"{value} has more than {mark.most} decimals")
            elif isinstance(mark, Among) and value not in mark.names:
                self.fail(path, unknown(mark.kind, value, mark.names))
            elif isinstance(mark, Between) and not mark.low <= value <= mark.high:
                self.fail(path, f"must be from {mark.low} to {mark.high:,}, not {quote(value)}")
            elif isinstance(mark, Items) and not mark.low <= len(value) <= mark.high:
                size = plural(len(value), "character" if isinstance(value, str) else "item")
                self.fail(
                    path,
                    f"has {size}; the limits are {mark.low} to {mark.high:,}" if value else "must not be empty",
                )
            elif isinstance(mark, Defines) and (first := self.defined[mark.kind].setdefault(value, path)) != path:
                self.fail(path, f"duplicate {mark.kind} {quote(value)}: it is already defined at {spell(first)}")
        return len(self.errors) == before

    def resolve(self, known: Mapping[str, Collection[str] | None]) -> None:
        """Names can be looked up only now, since a definition may follow its use."""
        for kind, name, path in self.named:
            names = known.get(kind, self.defined[kind])
            if names is not None and name not in names:
                self.fail(path, unknown(kind, name, names, after=len(self.errors)))


def sound(*values: object) -> bool:
    """For checks that look inside a field: whether these parts of it were well formed."""
    return _BAD not in values


def wholly_sound(value: object) -> bool:
    """The same, for all that is in it."""
    if attrs.has(type(value)):
        value = attrs.astuple(cast(Any, value), recurse=False)
    return all(map(wholly_sound, value)) if isinstance(value, tuple) else sound(value)


def sound_items(items: Iterable[T], *fields: str) -> Iterable[tuple[int, T]]:
    """The items of a list, with their positions, that are well formed in the given fields."""
    for index, item in enumerate(items):
        if item is not _BAD and _BAD not in [getattr(item, name) for name in fields]:
            yield index, item


def repeats(keys: Iterable[tuple[int, object]]) -> Iterable[tuple[int, int]]:
    """Of positions with their keys: each whose key an earlier one has, with that earlier one."""
    seen: dict[object, int] = {}
    for index, key in keys:
        if (first := seen.setdefault(key, index)) != index:
            yield index, first
