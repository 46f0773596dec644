"""Rooms, chosen or only counted (4-7)."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from functools import cache
from itertools import product

from cpsat_tt.encoding.logic import Lit, add_up, no
from cpsat_tt.encoding.model import Model, Option
from cpsat_tt.encoding.scope import Form
from cpsat_tt.rules.bits import bits, first, mask_of, union
from cpsat_tt.rules.shapes import Resource


def _sharers(model: Model) -> Iterator[tuple[Resource, list[int]]]:
    """Each set of courses that share the rooms, if it has free ones, and those."""
    problem = model.problem
    for index, sharers in enumerate(problem.room_sharers):
        if free := [course for course in model.scope.free if index in problem.sharings[course]]:
            yield sharers, free


def open_rooms(model: Model, courses: Iterable[int], time: int) -> int:
    """The real rooms that are available to any of these courses."""
    return union(model.domains.open_rooms(course, 1 << time) for course in courses) & model.problem.all_rooms


def choose_rooms(model: Model) -> None:
    """Each channel of a lesson gets a room that suits it, and a room holds one at a time."""
    if not model.scope.roomed:
        return
    problem, seen = model.problem, set()
    taken: dict[int, int] = defaultdict(int)
    for lesson in model.held:
        for room in lesson.rooms:
            taken[room] |= problem.cells(lesson) * (room != problem.nowhere)
    in_use = cache(lambda cells: mask_of(room for room, held in taken.items() if held & cells))
    for option in (option for options in model.options.values() for option in options):
        if option.reach & model.scope.roomed:
            _offer_rooms(model, option, in_use)
    for sharers, free in _sharers(model):
        uses: dict[int, list[tuple[Option, Lit]]] = defaultdict(list)
        for option in (x for course in free for x in model.options[course] if x.placements[0].weeks & sharers.weeks):
            for room, literal in (use for channel in option.rooms for use in channel.items()):
                uses[room].append((option, literal))
        uses.pop(problem.nowhere, None)
        for room, lessons in uses.items():
            if (key := (room, *(option for option, _ in lessons))) not in seen:
                seen.add(key)
                model.no_overlap(lessons)


def _offer_rooms(model: Model, option: Option, in_use: Callable[[int], int]) -> None:
    usable = {}
    for lesson in option.placements:
        vacant = ~in_use(model.problem.cells(lesson))
        usable[lesson] = [rooms & vacant for rooms in model.domains.rooms(lesson)]
    for channel, masks in enumerate(zip(*usable.values(), strict=True)):
        offered = union(masks)
        if offered.bit_count() == 1:
            literals: dict[int, Lit] = {offered.bit_length() - 1: option.present}
        else:
            literals = {room: model.boolean() for room in bits(offered)}
            model.cp.add_exactly_one([no(option.present), *literals.values()])
        option.rooms.append(literals)
        for lesson, rooms in usable.items():
            for room in bits(offered & ~rooms[channel]):
                model.clause([no(literals[room]), no(model.is_at(option, lesson))])


def count_rooms(model: Model) -> None:
    """At each time, the channels that can use only some set of rooms are no more than those rooms.

    Where rooms are not chosen this is a relaxation: a lesson keeps its room, so counts do not promise one.
    """
    if (model.form == Form.INTERVALS or model.problem.timings) and model.scope.roomed == model.week.all:
        return
    for sharers, free in _sharers(model):
        _count_in_a_week(model.during(sharers.weeks), sharers.courses, free)


def _count_in_a_week(model: Model, courses: Sequence[int], free: Sequence[int]) -> None:
    """Patterns come with fine slots, so among them only the times are counted at which a lesson can start."""
    suitable = model.domains.needs
    starts = mask_of(x.placements[0].start for x in model.lessons(free)) if model.problem.timings else -1
    wanted: dict[int, dict[int, list[list[Lit]]]] = defaultdict(lambda: defaultdict(list))
    for course in free:
        for time, literals in model.covering(course).items():
            for rooms in suitable[course] if starts >> time & 1 else ():
                wanted[time][rooms].append(literals)
    times = mask_of(wanted)
    held: dict[int, Counter[int]] = defaultdict(Counter)
    for course in courses:
        for time in bits(model.held.masks[course] & times):
            counts = held[time]
            for rooms in suitable[course]:
                counts[rooms] += 1
    some = model.domains.unlike(courses)
    for time, needs in wanted.items():
        _count(model, needs, held[time], open_rooms(model, some, time))


def _count(model: Model, needs: dict[int, list[list[Lit]]], held: Counter[int], available: int) -> None:
    most = held.total() + sum(map(len, needs.values()))
    for rooms in {*needs, *held, union(needs) | union(held)}:
        left = (rooms & available).bit_count()
        if left < most:
            left -= sum(count for need, count in held.items() if not need & ~rooms)
            channels = [channel for need, some in needs.items() if not need & ~rooms for channel in some]
            if channels and len(channels) > left:
                model.count_step()
                model.cp.add(add_up(literal for channel in channels for literal in channel) <= left)


Sites = dict[int, dict[tuple[int, str], Lit]]
"""For each time, channel and site: whether a lesson ends there, or starts there, at that time."""


def sites_by_time(
    model: Model,
    channels: Mapping[int, Sequence[int]],
    times: int,
    site_of: Sequence[str | None],
    *,
    overlapping: bool = False,
) -> tuple[Sites, Sites]:
    """Where these channels end their lessons, cut to these times, and start them."""
    found: list[dict[int, dict[tuple[int, str], list[Lit]]]] = [
        defaultdict(lambda: defaultdict(list)) for _ in range(2)
    ]
    for option in model.lessons(channels, times):
        inside = [(lesson.mask & times, there) for lesson, there in model.placed(option) if lesson.mask & times]
        for channel in channels[option.course]:
            for (site, on_site), (mask, there) in product(_sites(model, option, channel, site_of).items(), inside):
                here = on_site if there is option.present else model.all_of([on_site, there])
                found[0][mask.bit_length()][channel, site].append(here)
                found[1][first(mask)][channel, site].append(here)
    ends, starts = (
        {
            time: {place: model.any_of(some, exclusive=not overlapping) for place, some in places.items()}
            for time, places in each.items()
        }
        for each in found
    )
    return ends, starts


def _sites(model: Model, lesson: Option, channel: int, site_of: Sequence[str | None]) -> dict[str, Lit]:
    """Where rooms are only counted, the site is known only if all that the channel could use are on one."""
    literals: dict[str | None, list[Lit]] = defaultdict(list)
    if lesson.rooms:
        for room, literal in lesson.rooms[channel].items():
            literals[site_of[room]].append(literal)
    else:
        usable = union(model.domains.rooms(placement)[channel] for placement in lesson.placements)
        if len(sites := {site_of[room] for room in bits(usable)}) == 1:
            literals[sites.pop()].append(lesson.present)
    return {site: model.any_of(some, exclusive=True) for site, some in literals.items() if site is not None}
