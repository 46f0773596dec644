"""Every number that steers the search. None of them changes what is valid or what is proved, and none is promised."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

from attrs import frozen


@frozen
class Odds:
    """How often the local search draws each kind of move, in percent."""

    resplit: int = 20
    """A course's hours are cut anew, where they can be."""
    drop: int = 20
    """That takes the lesson away altogether."""
    slide: int = 15
    """A long lesson goes a little earlier or later, and pushes others ahead."""
    beside_a_rival: int = 50
    """A long lesson goes to where a rival's begins or ends, which on a fine grid a blind draw would seldom hit."""
    plain: int = 50
    """A move displaces no other lesson."""
    swap: int = 70
    """Otherwise it displaces one, and not a whole Kempe chain."""
    with_neighbours: int = 20
    """The rivals right beside a lesson go along with it, since parting them is what would cost."""
    each_neighbour: int = 70
    """Each of those does."""
    claim_room: int = 40
    """A move asks for a room, where rooms have costs. Where they have none, it is a quarter as often."""
    own_room: int = 70
    """The room that it asks for at its new time is the one that it has."""
    with_ties: int = 60
    """In a repair, a lesson takes along those that it is tied to."""
    rooms_by_lot: int = 10
    """In a repair, rooms are drawn. Otherwise the first channel would always take the room that the next needs."""


@frozen
class Breakout:
    """How a repair weighs violations."""

    least_weight: int
    step: int
    """What a broken term gains in each round."""
    fading: int
    """Rounds between two falls of all weights."""
    patience: int
    """Rounds for which a term may stay broken before all its lessons are placed anew."""


@frozen
class Parameters:
    odds: Odds = Odds()
    breakouts: tuple[Breakout, ...] = (
        Breakout(least_weight=10, step=1, fading=100, patience=20),
        Breakout(least_weight=3, step=3, fading=300, patience=200),
        Breakout(least_weight=3, step=3, fading=50, patience=20),
    )
    """Repairs take them in turn, since no one of them suits all hard instances."""


IN_FORCE = ContextVar("parameters", default=Parameters())  # noqa: B039


@contextmanager
def in_force(parameters: Parameters) -> Iterator[None]:
    """For the runs that begin in this block. Tests and benchmarks use it."""
    token = IN_FORCE.set(parameters)
    try:
        yield
    finally:
        IN_FORCE.reset(token)
