"""Brings a file's constraints in line with an instance in FET's shape.

A constraint stays as it is unless it demands something that the instance does not. Then it goes, and whatever the
instance demands and the file lacks is added. So one on many things that no longer holds for all becomes one on each.
"""

from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence

from attrs import evolve

from cpsat_tt.data.instance import Instance
from cpsat_tt.formats.fet.demands import Closed, Demand, InRooms, Limited, Linked, Placed, Tagged
from cpsat_tt.formats.fet.records import Record
from cpsat_tt.formats.fet.writing.claims import HEAVIEST, Claims
from cpsat_tt.formats.fet.writing.document import Document
from cpsat_tt.formats.fet.writing.spelling_out import Speller

_SELECTING = ("ConstraintActivitiesPreferred", "ConstraintSubactivitiesPreferred", "ConstraintActivitiesEnd")
"""FET refuses these if they select no activity."""


def revise_rules(document: Document, instance: Instance) -> list[str]:
    """Gives what had to be written otherwise than the instance has it."""
    contents, demands = document.contents, document.demands
    faulty = {error.path for error in document.log.errors}  # as an interval whose hours have changed places
    demands = [placed for placed in demands if placed[1] not in faulty]
    wanted, held = Claims(instance, contents), Claims(document.instance(demands), contents)
    rehoused = _rehoused(held, wanted)
    by_place = defaultdict(list)
    for demand, place in demands:
        by_place[place].append(demand)

    def is_outdated(record: Record) -> bool:
        own = by_place[record.place]
        if record.place in faulty or (own and record.tag.startswith(_SELECTING) and not own[0].on):
            return True
        return any(_contradicts(demand, held, wanted, rehoused) for demand in _stated_whole(own))

    active = document.active()
    outdated = [record for record in active if is_outdated(record)]
    repeats = {record.gist() for record in outdated if not any(map(len, record.element))}
    outdated += [record for record in active if not by_place[record.place] and record.gist() in repeats]
    document.remove(record.element for record in outdated)

    gone = {record.place for record in outdated}
    rest = [_without_home(placed, rehoused) for placed in demands if placed[1] not in gone]
    missing = list(_missing(wanted, Claims(document.instance(rest), contents)))
    speller = Speller(document, wanted, [record.element for record in outdated])
    written = [demand for demand in missing if speller.add(demand)]
    if any((demand.weight or 0) >= 1 for demand in written):
        speller.notes.append(f"A wish that weighs 1 or more has {HEAVIEST:.0%} in FET, where 100% would be a rule.")
    return speller.notes


def _rehoused(held: Claims, wanted: Claims) -> set[str]:
    """The activities of whose rooms something else is asked."""
    pairs = (held, wanted), (wanted, held)
    return {x.on[0] for one, other in pairs for x in one.demands if isinstance(x, InRooms) and other.lacks(x, one)}


def _stated_whole(demands: Sequence[Demand]) -> Sequence[Demand]:
    """Those of one constraint, as `Wanted` has them."""
    match demands:
        case [Tagged() as tagged, Limited(kind="courses") as limit]:
            return [evolve(limit, on=tagged.on, tag=None)]
        case [Tagged() as tagged, Limited() as limit, *_]:
            return [evolve(tagged, tag=limit.kind)]
    return demands


def _contradicts(demand: Demand, held: Claims, wanted: Claims, rehoused: Collection[str]) -> bool:
    """A home room can stay where a rule on the activity's room will override it."""
    if isinstance(demand, InRooms) and demand.home:
        return any(name in rehoused and InRooms((name,), None, ()) not in wanted.bans for name in demand.on)
    return bool(wanted.lacks(demand, held))


def _without_home(placed: Placed, rehoused: Collection[str]) -> Placed:
    demand, place = placed
    if isinstance(demand, InRooms) and demand.home:
        return evolve(demand, on=[name for name in demand.on if name not in rehoused]), place
    return placed


def _missing(wanted: Claims, held: Claims) -> Iterator[Demand]:
    """Wishes come first, since one for days apart brings rules with it."""
    yield from _joined(
        [evolve(x, weight=cost - held.cost(x)) for x, cost in wanted.costs.items() if _owed(cost, held, x)]
    )
    for rule in (demand for demand in wanted.demands if demand.weight is None):
        if pieces := held.lacks(rule, wanted):
            yield (rule := evolve(rule, on=[name for piece in pieces for name in piece.on]))
            held.add(rule)


def _owed(cost: float, held: Claims, piece: Demand) -> bool:
    return round(cost - held.cost(piece), 5) > 0


def _joined(wishes: Sequence[Demand]) -> Iterator[Demand]:
    """Pieces put together again: first the times of each thing, then the things that have the same wish."""
    times: dict[Closed, int] = defaultdict(int)
    for wish in wishes:
        if isinstance(wish, Closed):
            times[evolve(wish, times=0)] |= wish.times
    whole = [x for x in wishes if not isinstance(x, Closed)] + [evolve(x, times=mask) for x, mask in times.items()]
    names: dict[Demand, list[str]] = defaultdict(list)
    for wish in whole:
        if isinstance(wish, Linked) or (isinstance(wish, Limited) and wish.kind == "courses"):
            yield wish
        else:
            names[evolve(wish, on=())] += wish.on
    yield from (evolve(wish, on=on) for wish, on in names.items())
