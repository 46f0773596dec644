"""The vocabulary in which a data class says what its fields may hold.

The reader, the validation of objects built in code, and the JSON Schema all follow these marks.
"""

from collections.abc import Callable, Mapping
from typing import Any

import attrs
from attrs import frozen


@frozen
class Between:
    """A number in this range, both ends included."""

    low: int
    high: int


@frozen
class Items:
    """A list, or a text, of this many items."""

    low: int
    high: int


@frozen
class Distinct:
    """A list in which nothing is repeated."""


@frozen
class Defines:
    """A text that gives a new thing of this kind its name."""

    kind: str


@frozen
class Offers:
    """A text that makes a name of this kind exist, as other texts may too."""

    kind: str


@frozen
class Decimals:
    """A number with at most so many decimals."""

    most: int


@frozen
class Among:
    """A text that is one of these names of a kind."""

    kind: str
    names: tuple[str, ...]


@frozen
class Names:
    """A text that names a thing of this kind, which is defined elsewhere."""

    kind: str


@frozen
class Implied:
    """A key that files may leave out if they give one of `sources`, from whose list it then follows."""

    sources: tuple[str, ...]
    derive: Callable[[Any], int]
    unless: str
    """With this key it may be left out too. It is then 0, and is not written."""


@frozen
class Stated:
    """A key that is written even where it has its default, since programs that read it should not have to know that."""


_IMMUTABLE = frozenset({tuple, str, int, float, bool, type(None)})


def _immutable(value: Any) -> Any:
    if type(value) in _IMMUTABLE:  # nearly all are, and asking whether one is a Mapping is slow
        return value
    if isinstance(value, list | range):
        return tuple(value)
    if isinstance(value, Mapping):
        return {key: _immutable(item) for key, item in value.items()}
    return value


def copy_lists(_cls: type, fields: "list[attrs.Attribute[Any]]") -> "list[attrs.Attribute[Any]]":
    """Let callers pass lists, while the frozen object holds tuples of its own."""
    return [field.evolve(converter=_immutable) for field in fields]
