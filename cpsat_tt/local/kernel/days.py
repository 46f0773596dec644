"""What a term measures on one day of a track."""

from cpsat_tt.local.fields import NONE, Mask
from cpsat_tt.local.kernel.board import busy, busy_at, slots_on
from cpsat_tt.local.kernel.native import compiled, each
from cpsat_tt.local.kernel.shared import day_cost, measured
from cpsat_tt.local.layout import Detail, Kind, Tables
from cpsat_tt.problem.parts import TaughtDay
from cpsat_tt.rules.bits import count, first, run, through
from cpsat_tt.rules.measures import Day


@compiled
def _site(t: Tables, term: int, number: int, channel: int) -> int:
    """Of a channel's room, if it has one and the term's person must be there."""
    lesson, own = t.lessons[number], t.tracks[t.terms[term].track].channels
    if own != NONE:
        for at in range(own + 1, own + 1 + t.lists[own], 2):
            if t.lists[at] == lesson.course and t.lists[at + 1] != channel:
                return NONE
    room = int(t.cells[lesson.rooms + channel])
    return room if t.terms[term].detail == Detail.ROOMS and room != t.run.nowhere else int(t.lists[t.run.sites + room])


@compiled
def _is_sited(t: Tables, term: int, number: int) -> bool:
    found = False
    for channel in range(t.courses[t.lessons[number].course].channels):
        found |= _site(t, term, number, channel) != NONE
    return found


@compiled
def _changes(t: Tables, term: int, early: int, late: int, journeys: int) -> int:
    """The pairs of channels on different sites. `journeys` lists the only pairs of sites that count, if any."""
    changes = 0
    for one in range(t.courses[t.lessons[early].course].channels):
        for other in range(t.courses[t.lessons[late].course].channels):
            here, there = _site(t, term, early, one), _site(t, term, late, other)
            if here != NONE and there != NONE and here != there:
                changes += journeys == NONE
                for at in range(journeys + 1, journeys + 1 + t.lists[journeys] if journeys != NONE else 0, 2):
                    changes += t.lists[at] == here and t.lists[at + 1] == there
    return changes


@compiled
def _starting(t: Tables, track: int, day: int, slot: int) -> int:
    return int(t.cells[t.tracks[track].starting + day * t.run.stride + slot])


@compiled
def _trips(t: Tables, term: int, day: int) -> int:
    track = t.terms[term].track
    starts = rest = t.state[busy_at(t, track, day) + 1]
    changes = 0
    while rest:
        early = _starting(t, track, day, first(rest))
        rest &= rest - 1
        end = t.lessons[early].slot + t.lessons[early].length
        if starts & run(end, 1):
            changes += _changes(t, term, early, _starting(t, track, day, end), NONE)
    return changes


@compiled
def _has(t: Tables, track: int, lesson: int) -> bool:
    return t.lessons[lesson].weeks & t.tracks[track].weeks != 0


@compiled
def _crowded(t: Tables, number: int, day: int, slots: Mask) -> Mask:
    """Those of the slots in which more than n of the term's courses are taught."""
    term, crowded = t.terms[number], run(0, 0)
    while slots:
        slot, taught = slots & ~(slots - 1), 0
        slots &= slots - 1
        for course in each(t, term.courses):
            taught += bool(busy(t, course, day) & slot) and _has(t, term.track, t.courses[course].first)
        if taught > term.n:
            crowded |= slot
    return crowded


@compiled
def _arrives(t: Tables, term: int, day: int, late: int) -> bool:
    """Whether a lesson is a journey from one that ends in the last busy slot before it."""
    track = t.terms[term].track
    end = count(through(busy(t, track, day) & run(0, t.lessons[late].slot)))
    found = False
    for course in each(t, t.tracks[track].courses):
        for early in range(t.courses[course].first, t.courses[course].last):
            if slots_on(t, early, day) and t.lessons[early].slot + t.lessons[early].length == end:
                found |= _has(t, track, early) and _changes(t, term, early, late, t.terms[term].journeys) > 0
    return found


@compiled
def _overlapping_moves(t: Tables, term: int, day: int) -> Mask:
    """A track keeps only one of the lessons that start together, so these are found through its courses."""
    moves = run(0, 0)
    for course in each(t, t.tracks[t.terms[term].track].courses):
        for late in range(t.courses[course].first, t.courses[course].last):
            if slots_on(t, late, day) and _has(t, t.terms[term].track, late) and _arrives(t, term, day, late):
                moves |= run(t.lessons[late].slot, 1)
    return moves


@compiled
def _limit(t: Tables, number: int, day: int) -> int:
    term = t.terms[number]
    window = t.masks[term.times + day]
    if not window:
        return 0
    taught = busy(t, term.track, day) & window
    starts = moves = marked = run(0, 0)
    if term.other != NONE:
        marked = busy(t, term.other, day) & window
    if term.detail == Detail.CROWDS:
        taught = _crowded(t, number, day, taught)
    elif term.journeys != NONE and not t.tracks[term.track].exclusive:
        moves = _overlapping_moves(t, number, day)
    elif term.detail != Detail.SLOTS:
        rest, last, taught = t.state[busy_at(t, term.track, day) + 1], NONE, run(0, 0)
        while rest:
            lesson = _starting(t, term.track, day, first(rest))
            rest &= rest - 1
            inside = run(t.lessons[lesson].slot, t.lessons[lesson].length) & window
            if inside and (term.detail == Detail.LESSONS or term.journeys != NONE or _is_sited(t, number, lesson)):
                start = inside & ~(inside - 1)
                if term.sees_rooms and last != NONE and _changes(t, number, last, lesson, term.journeys):
                    moves |= start
                taught, starts, last = taught | inside, starts | start, lesson
    return measured(term.function, (Day(taught, starts, moves, marked, window, t.masks[term.excused + day]), term.n))


@compiled
def day_value(t: Tables, number: int, day: int) -> int:
    term = t.terms[number]
    if term.kind == Kind.LIMIT:
        return _limit(t, number, day)
    taught = busy(t, term.track, day)
    if not taught:
        return 0
    trips = _trips(t, number, day) if term.sees_rooms else 0
    other, breaks = busy(t, term.other, day), t.masks[t.run.breaks + day]
    return day_cost(
        term.function, (TaughtDay(taught, other, breaks, trips, day * t.run.stride, each(t, term.numbers)),)
    )
