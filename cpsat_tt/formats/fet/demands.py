"""What FET's many types of constraint come down to. A `weight` of None makes a rule, any other a wish."""

from collections.abc import Sequence
from typing import Literal

from attrs import frozen

Kind = Literal["courses", "teachers", "cohorts", "rooms", "calendar"]
"""The key under which an instance lists the things that a demand is on. Students are given by their leaves."""


@frozen
class Demand:
    on: Sequence[str]
    weight: float | None


Placed = tuple[Demand, str]
"""With where the file makes it."""


@frozen
class Closed(Demand):
    """No lesson takes these times."""

    kind: Kind
    times: int


@frozen
class Starts(Demand):
    """The courses start at one of these times. A `lock` is how FET notes a timetable in a file."""

    times: int
    lock: bool = False


@frozen
class InRooms(Demand):
    """The courses are in one of these rooms. A `home` is where they are unless another demand says otherwise."""

    rooms: Sequence[str]
    home: bool = False
    lock: bool = False


@frozen
class InVirtualRoom(Demand):
    """The courses take one room of each of the `sets` at once."""

    name: str
    sets: Sequence[Sequence[str]]


@frozen
class Tagged(Demand):
    """The courses get a tag that the file does not have, for a limit to select them by."""

    tag: str


@frozen
class Linked(Demand):
    rule: str
    n: int | None = None
    any_order: bool = False


@frozen
class Limited(Demand):
    """One whose `kind` is courses is on nobody, but on its tag."""

    kind: Kind
    rule: str
    n: int
    tag: str | None = None
    after: str | None = None
    times: int | None = None
