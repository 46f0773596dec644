"""A first timetable, by the breakout method: violations are weighted.

Every lesson is placed, rules broken or not. In rounds, each that is in violation goes where the violations weigh
least. Those that remain then weigh more, so that no corner holds the search for long.
"""

from cpsat_tt.local.fields import NONE, Mask
from cpsat_tt.local.kernel.anneal import has_moved
from cpsat_tt.local.kernel.board import (
    below,
    busy,
    chance,
    commit,
    is_closed,
    lift,
    may_start,
    occupy,
    put,
    register,
    roll_back,
    room_day,
    slots_on,
)
from cpsat_tt.local.kernel.costs import refresh, touch_day
from cpsat_tt.local.kernel.links import EVERY_TWO
from cpsat_tt.local.kernel.moves import begin, keeps, note
from cpsat_tt.local.kernel.native import compiled, each
from cpsat_tt.local.layout import MOST_MOVED, Kind, Tables
from cpsat_tt.problem.parts import Total
from cpsat_tt.rules.bits import first, run

_NEVER = 1 << 40
_LOTS = 1 << 8


@compiled
def pend(t: Tables, number: int) -> None:
    if not t.lessons[number].pending and t.lessons[number].length:
        t.lessons[number].pending = True
        t.pending[t.run.pending] = number
        t.run.pending += 1


@compiled
def _weight(t: Tables, base: int, clash: Mask, more: int) -> int:
    """Of a clash in these slots, which then weigh so much more."""
    total, rest = 0, clash & clash
    while rest:
        total += t.breakout.least_weight + t.penalties[base + first(rest)]
        if more:
            t.penalties[base + first(rest)] += more
        rest &= rest - 1
    return total


@compiled
def _clashes(t: Tables, number: int, day: int, slot: int, more: int) -> int:
    lesson, now, total = t.lessons[number], t.run, 0
    for track in each(t, t.courses[lesson.course].resources):
        clash = busy(t, track, day) & run(slot, lesson.length)
        if clash:
            total += _weight(t, (track * now.days + day) * now.slots, clash, more)
            if more:
                for course in each(t, t.tracks[track].courses):
                    for other in range(t.courses[course].first, t.courses[course].last):
                        if slots_on(t, other, day) & clash:
                            pend(t, other)
    now.work += 1 + t.lists[t.courses[lesson.course].resources] // 8
    return total


@compiled
def _room_clashes(t: Tables, number: int, room: int, more: int) -> int:
    lesson, now, total = t.lessons[number], t.run, 0
    for sharers in each(t, t.courses[lesson.course].sharers):
        at = room_day(t, sharers, room, lesson.day)
        clash = t.state[now.taken + at] & run(lesson.slot, lesson.length)
        if clash:
            total += _weight(t, now.room_penalties + at * now.slots, clash, more)
            if more and t.users[at * now.slots + first(clash)] == 1:
                pend(t, t.holders[at * now.slots + first(clash)])
    return total


@compiled
def _take_a_room(t: Tables, number: int, channel: int, kind: int, more: int) -> int:
    """The one with the lightest clash, of this kind if there is any. A kind below NONE is a lot, for any room."""
    lesson = t.lessons[number]
    kind_of, options, best, least = (
        t.courses[lesson.course].kind_of,
        t.lists[lesson.options + 1 + channel],
        NONE,
        _NEVER * 2,
    )
    size = t.lists[options]
    turn = (-kind * (lesson.rooms + channel + 1) >> 8) % size if kind < NONE else 0
    for step in range(turn, turn + size):
        room = t.lists[options + 1 + (step - size if step >= size else step)]
        weight = _NEVER if kind > NONE and t.lists[kind_of + room] + 1 != kind else 0
        if weight < least and not is_closed(t, number, room):
            weight += _room_clashes(t, number, room, 0)
            if weight < least:
                best, least = room, weight
            if not least:
                break
    weight = _room_clashes(t, number, best, more)
    occupy(t, number, channel, best)
    return weight


@compiled
def _remeasure(t: Tables) -> int:
    """By how much the weighted terms of the lessons in hand have risen."""
    total = 0
    for at in range(t.run.touched):
        total += refresh(t, t.touched[at]) * (t.breakout.least_weight + t.terms[t.touched[at]].penalty)
    return total


@compiled
def _put_down(t: Tables, start: int, kind: int, enough: int, more: int) -> int:
    """The lessons in hand, the first at `start`, and what that weighs. It gives up where that is `enough`.

    With `more` it is for good: what is violated then weighs more, and who takes part is looked at again.
    """
    now, total = t.run, 0
    now.days_touched = 0
    for at in range(now.moved):
        move = t.moves[at]
        lesson = t.lessons[move.lesson]
        lesson.day, lesson.slot = start // now.stride + move.day, start % now.stride + move.slot
        own, weight = t.courses[lesson.course], _clashes(t, move.lesson, lesson.day, lesson.slot, more)
        for channel in range(own.channels):
            alike = own.kind_of == t.courses[t.lessons[t.moves[0].lesson].course].kind_of
            weight += _take_a_room(t, move.lesson, channel, kind if alike else min(kind, NONE), more)
        total += weight
        if total >= enough:
            return _NEVER
        if more and weight:
            pend(t, move.lesson)
        put(t, move.lesson)
        touch_day(t, lesson.day)
    return total + _remeasure(t)


@compiled
def _gather(t: Tables, number: int, tied: bool) -> None:
    """Take a lesson in hand and, if `tied`, those that it keeps a link with only where they are."""
    now, lead, at = t.run, t.lessons[number], 0
    begin(t)
    note(t, number, 0, 0, lead.length)
    while tied and lead.placed and at < now.moved:
        own = t.moves[at].lesson
        lesson = t.lessons[own]
        for link in each(t, t.courses[lesson.course].ties):
            for course in each(t, t.terms[link].courses):
                for index in range(t.courses[course].first, t.courses[course].last):
                    other = t.lessons[index]
                    if other.stamp == now.stamp or not other.placed or other.pinned or now.moved >= MOST_MOVED:
                        continue
                    elsewhere = 0 if 2 * other.day >= now.days else now.days - 1
                    apart = t.terms[link].pairing == EVERY_TWO and keeps(
                        t, link, own, elsewhere, lesson.slot, lesson.length, index
                    )
                    if not apart and keeps(t, link, own, lesson.day, lesson.slot, lesson.length, index):
                        note(t, index, other.day - lead.day, other.slot - lead.slot, other.length)
        at += 1


@compiled
def _pick_up(t: Tables) -> int:
    """Lift the lessons in hand. Gives the weight of their terms then, which is the most that placing them can mend."""
    now, weight = t.run, 0
    now.touched = 0
    for at in range(now.moved):
        number = t.moves[at].lesson
        lesson = t.lessons[number]
        if lesson.placed:
            register(t, number, lesson.day, lesson.slot, lesson.length, lesson.rooms, -1)
            lift(t, number)
            touch_day(t, lesson.day)
            commit(t)
        has_moved(t, number)
        for terms in t.courses[lesson.course].time_terms, t.courses[lesson.course].room_terms:
            for index in each(t, terms):
                if t.terms[index].stamp != now.stamp:
                    t.terms[index].stamp, t.touched[now.touched] = now.stamp, index
                    now.touched += 1
    _remeasure(t)
    commit(t)
    for at in range(now.touched):
        term = t.terms[t.touched[at]]
        weight += t.cells[term.cells] * (t.breakout.least_weight + term.penalty) * (not term.monotone)
    return weight


@compiled
def _list_starts(t: Tables) -> int:
    """Each start that the lessons in hand can have, as a number that sorts by its clashes, and then by lot."""
    now, found = t.run, 0
    for start in range(now.days * now.stride):
        day, slot, weight = start // now.stride, start % now.stride, 0
        for at in range(now.moved):
            move = t.moves[at]
            if not may_start(t, move.lesson, day + move.day, slot + move.slot, move.length):
                weight = _NEVER
                break
            weight += _clashes(t, move.lesson, day + move.day, slot + move.slot, 0)
        if weight < _NEVER:
            t.candidates[found] = (weight * _LOTS + below(t, _LOTS)) * now.days * now.stride + start
            found += 1
    return found


@compiled
def _relocate(t: Tables) -> None:
    """Starts are tried from the lightest clashes up, until no other can be better whatever it mends."""
    now, mendable = t.run, _pick_up(t)
    kinds, times = t.courses[t.lessons[t.moves[0].lesson].course].kinds, now.days * now.stride
    best, best_kind, least = NONE, NONE, _NEVER
    by_lot = chance(t, t.odds.rooms_by_lot if now.rounds > 1 else 0)
    for left in range(_list_starts(t), 0, -1):
        lightest = 0
        for at in range(1, left):
            lightest = at if t.candidates[at] < t.candidates[lightest] else lightest
        candidate = t.candidates[lightest]
        t.candidates[lightest] = t.candidates[left - 1]
        if candidate // times // _LOTS - mendable >= least:
            break
        size = 1 if kinds == NONE or by_lot else t.lists[kinds]
        turn = below(t, size)
        for step in range(size):
            kind = NONE if kinds == NONE else t.lists[kinds + 1 + (turn + step) % size]
            kind = NONE - 1 - below(t, 1 << 24) if by_lot else kind
            weight = _put_down(t, candidate % times, kind, least + mendable, 0)
            roll_back(t)
            for at in range(now.moved):
                t.lessons[t.moves[at].lesson].placed = False
            if weight < least:
                best, best_kind, least = candidate % times, kind, weight
    if best == NONE:
        pend(t, t.moves[0].lesson)
        return
    _put_down(t, best, best_kind, _NEVER, 1)
    commit(t)
    for at in range(now.moved):
        lesson = t.lessons[t.moves[at].lesson]
        register(t, t.moves[at].lesson, lesson.day, lesson.slot, lesson.length, lesson.rooms, 1)


@compiled
def _is_in_a_clash(t: Tables, number: int) -> bool:
    lesson, now = t.lessons[number], t.run
    own, slots = t.courses[lesson.course], run(lesson.slot, lesson.length)
    for channel in range(own.channels):
        for sharers in each(t, own.sharers):
            base = room_day(t, sharers, t.cells[lesson.rooms + channel], lesson.day) * now.slots
            for slot in range(lesson.slot, lesson.slot + lesson.length):
                if t.users[base + slot] > 1:
                    return True
    for course in each(t, own.rivals):
        if busy(t, course, lesson.day) & slots:
            for other in range(t.courses[course].first, t.courses[course].last):
                if other != number and slots_on(t, other, lesson.day) & slots:
                    return True
    return False


@compiled
def _is_blamed(t: Tables, number: int, index: int) -> bool:
    """Whether moving a lesson might mend a term. Of a limit that more lessons cannot mend, only a broken day's can."""
    term = t.terms[number]
    daily = term.kind <= Kind.LIMIT and term.total == Total.SUM and term.monotone
    return bool(t.cells[term.cells] and (not daily or t.cells[term.cells + 2 + t.lessons[index].day]))


@compiled
def _is_in_violation(t: Tables, number: int, shedding: bool) -> bool:
    own = t.courses[t.lessons[number].course]
    for terms in own.time_terms, own.room_terms:
        for term in each(t, terms):
            if _is_blamed(t, term, number) and (t.terms[term].monotone or not shedding):
                return True
    return _is_in_a_clash(t, number)


@compiled
def _hand_over(t: Tables, number: int) -> None:
    """Give some of a lesson's slots to another of its course, or to a spare one; both are then placed anew."""
    lesson = t.lessons[number]
    course = t.courses[lesson.course]
    index = course.first + below(t, course.last - course.first)
    other, length = t.lessons[index], below(t, course.longest + 1)
    rest = lesson.length + other.length - length
    if index == number or other.pinned or lesson.pinned or not 0 <= rest <= course.longest:
        return
    if t.lists[course.lengths + length] and t.lists[course.lengths + rest]:
        begin(t)
        note(t, number, 0, 0, length)
        note(t, index, 0, 0, rest)
        _pick_up(t)
        lesson.length, other.length = length, rest
        pend(t, index)


@compiled
def _blame(t: Tables, number: int) -> None:
    """If it has long been broken, perhaps no one lesson can mend it. Then all are taken up, to be placed anew."""
    term = t.terms[number]
    for course in each(t, term.courses):
        for index in range(t.courses[course].first, t.courses[course].last):
            if term.age % t.breakout.patience == 0:
                _gather(t, index, False)
                _pick_up(t)
            if term.age % t.breakout.patience == 0 or _is_blamed(t, number, index):
                pend(t, index)


@compiled
def _next_round(t: Tables) -> None:
    """Broken terms weigh more, and have their lessons looked at. Now and then all weights fade by an eighth."""
    now = t.run
    now.rounds += 1
    now.work += now.terms // 16
    for number in range(now.terms):
        term = t.terms[number]
        term.age = term.age + 1 if t.cells[term.cells] else 0
        if term.age:
            term.penalty += t.breakout.step
            _blame(t, number)
    if now.rounds % t.breakout.fading == 0:
        now.work += now.penalties // 64
        for at in range(now.penalties):
            if t.penalties[at]:
                t.penalties[at] -= (t.penalties[at] + 7) // 8
        for number in range(now.terms):
            t.terms[number].penalty -= (t.terms[number].penalty + 7) // 8


@compiled
def repair(t: Tables) -> bool:
    """True once nothing is violated. `queue` has the round's lessons, and `pending` those of the next."""
    now = t.run
    while now.work < now.budget and not now.stop:
        if not now.queued:
            _next_round(t)
            if not now.pending:
                return True
            for at in range(now.pending):
                t.queue[at] = t.pending[at]
            now.queued, now.pending = now.pending, 0
        at = below(t, now.queued)
        number = t.queue[at]
        now.queued -= 1
        now.work += 1
        t.queue[at] = t.queue[now.queued]
        lesson = t.lessons[number]
        lesson.pending = False
        if lesson.length and (not lesson.placed or _is_in_violation(t, number, False)):
            if t.courses[lesson.course].flexible and now.rounds > 1 and chance(t, t.odds.resplit):
                _hand_over(t, number)
            if lesson.length:
                _gather(t, number, chance(t, t.odds.with_ties))
                _relocate(t)
    return False


@compiled
def shed(t: Tables) -> None:
    """Take lessons out until the rest breaks nothing that more lessons could not mend."""
    for number in range(t.run.lessons):
        if t.lessons[number].placed and _is_in_violation(t, number, True):
            _gather(t, number, False)
            _pick_up(t)
