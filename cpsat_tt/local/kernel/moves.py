"""Draws a move: some lessons, each with where it is to go. Nothing is changed yet.

One lesson is sent somewhere. Those that it is tied to go along, and those in its way are sent where it came from
or pushed ahead of it, and so on, up to a number drawn beforehand. That makes plain moves, swaps and Kempe chains.
If they bring their neighbours too, whole runs of lessons change places.
"""

from cpsat_tt.local.fields import NONE
from cpsat_tt.local.kernel.board import any_item, any_slot, below, busy, chance, coin, may_start, room_day, slots_on
from cpsat_tt.local.kernel.links import EVERY_TWO, amount_at
from cpsat_tt.local.kernel.native import compiled, each
from cpsat_tt.local.layout import MOST_MOVED, Tables
from cpsat_tt.rules.bits import count, run

_OUT = 1 << 20
"""As the days by which lessons in the way are pushed: they are taken out of the timetable."""


@compiled
def begin(t: Tables) -> None:
    now = t.run
    now.stamp += 1
    now.moved = now.days_touched = 0


@compiled
def note(t: Tables, number: int, day: int, slot: int, length: int) -> None:
    """Those in its way are to go the opposite way, unless the move is told otherwise. A length of 0 takes it out."""
    lesson, now = t.lessons[number], t.run
    move = t.moves[now.moved]
    move.lesson, move.day, move.slot, move.length, move.placed = number, day, slot, length, length > 0
    move.old_day, move.old_slot, move.old_length, move.was_placed = (
        lesson.day,
        lesson.slot,
        lesson.length,
        lesson.placed,
    )
    move.push_days, move.push_slots, move.channel = lesson.day - day, lesson.slot - slot, NONE
    move.sides = 0
    lesson.stamp = now.stamp
    now.moved += 1


@compiled
def _send(t: Tables, number: int, day: int, slot: int, length: int) -> bool:
    if t.run.moved >= MOST_MOVED or not may_start(t, number, day, slot, length):
        return False
    note(t, number, day, slot, length)
    return True


@compiled
def _displace(t: Tables, by: int, number: int) -> bool:
    move, lesson, now = t.moves[by], t.lessons[number], t.run
    now.may_displace -= 1
    if now.may_displace < 0 or now.moved >= MOST_MOVED:
        return False
    if move.push_days == _OUT:
        note(t, number, lesson.day, lesson.slot, 0)
        t.moves[now.moved - 1].length = lesson.length
        return True
    day, slot = lesson.day + move.push_days, lesson.slot + move.push_slots
    ahead = (
        move.push_slots * (move.slot + move.length - move.old_slot - move.old_length + move.slot - move.old_slot) > 0
    )
    if day == move.day and move.push_slots and (ahead or move.slot - lesson.length < slot < move.slot + move.length):
        slot = move.slot + move.length if move.push_slots > 0 else move.slot - lesson.length
    if not _send(t, number, day, slot, lesson.length):
        return False
    if ahead and not move.push_days:
        t.moves[now.moved - 1].push_slots = slot - lesson.slot
    t.moves[now.moved - 1].sides = move.sides
    return True


@compiled
def _clear_the_way(t: Tables, at: int) -> bool:
    move, now = t.moves[at], t.run
    own, wanted = t.lessons[move.lesson].course, run(move.slot, move.length)
    left = slots_on(t, move.lesson, move.day)
    if count(busy(t, own, move.day) & ~left) + move.length > t.courses[own].daily:
        for number in range(t.courses[own].first, t.courses[own].last):
            if t.lessons[number].stamp != now.stamp and slots_on(t, number, move.day) and not _displace(t, at, number):
                return False
    for track in each(t, t.courses[own].resources):
        if not busy(t, track, move.day) & wanted & ~left:
            continue
        if now.moved == 1 and not now.may_displace:
            return False
        for course in each(t, t.tracks[track].courses):
            if busy(t, course, move.day) & wanted:
                for number in range(t.courses[course].first, t.courses[course].last):
                    in_the_way = t.lessons[number].stamp != now.stamp and bool(slots_on(t, number, move.day) & wanted)
                    if in_the_way and not _displace(t, at, number):
                        return False
    return True


@compiled
def _bring_neighbours(t: Tables, at: int) -> bool:
    move, now = t.moves[at], t.run
    left = run(move.old_slot, move.old_length)
    beside = ((left >> 1 if move.sides & 1 else left) | (left << 1 if move.sides & 2 else left)) & ~left
    for track in each(t, t.courses[t.lessons[move.lesson].course].resources):
        if not busy(t, track, move.old_day) & beside:
            continue
        for course in each(t, t.tracks[track].courses):
            if busy(t, course, move.old_day) & beside:
                for number in range(t.courses[course].first, t.courses[course].last):
                    other = t.lessons[number]
                    goes = other.stamp != now.stamp and bool(slots_on(t, number, move.old_day) & beside)
                    slot = other.slot + move.slot - move.old_slot
                    if goes and chance(t, t.odds.each_neighbour) and not _send(t, number, move.day, slot, other.length):
                        return False
    return True


@compiled
def keeps(t: Tables, link: int, one: int, day: int, slot: int, length: int, other: int) -> bool:
    """Whether a lesson at this time would keep a link with another, whichever comes first."""
    if not amount_at(t, link, one, day, slot, length, other, False):
        return True
    return t.terms[link].pairing != EVERY_TWO and not amount_at(t, link, one, day, slot, length, other, True)


@compiled
def _take_along(t: Tables, at: int, link: int, number: int) -> bool:
    move, other = t.moves[at], t.lessons[number]
    if (
        other.stamp == t.run.stamp
        or not other.placed
        or keeps(t, link, move.lesson, move.day, move.slot, move.length, number)
    ):
        return True
    if t.terms[link].pairing == EVERY_TWO and (other.day != move.old_day or not move.was_placed):
        return _displace(t, at, number)
    if not move.was_placed or not keeps(t, link, move.lesson, move.old_day, move.old_slot, move.old_length, number):
        return True
    slot = other.slot + move.slot - move.old_slot + (move.length - move.old_length if other.slot > move.old_slot else 0)
    return _send(t, number, other.day + move.day - move.old_day, slot, other.length)


@compiled
def _follow_through(t: Tables) -> bool:
    at = 0
    while at < t.run.moved:
        if t.moves[at].placed:
            if t.moves[at].sides and not _bring_neighbours(t, at):
                return False
            if not _clear_the_way(t, at):
                return False
            own = t.lessons[t.moves[at].lesson].course
            for link in each(t, t.courses[own].ties):
                for course in each(t, t.terms[link].courses):
                    if course != own or t.lists[t.terms[link].courses] == 1:
                        for number in range(t.courses[course].first, t.courses[course].last):
                            if not _take_along(t, at, link, number):
                                return False
        at += 1
    return True


@compiled
def _send_anywhere(t: Tables, number: int, length: int) -> bool:
    lesson, now = t.lessons[number], t.run
    course = t.courses[lesson.course]
    if lesson.pinned:
        return _send(t, number, lesson.day, lesson.slot, length)
    if course.longest > 1 and chance(t, t.odds.beside_a_rival):
        rival = t.courses[any_item(t, t.tracks[any_item(t, course.resources)].courses)]
        if rival.first == rival.last:
            return False
        other, way = t.lessons[rival.first + below(t, rival.last - rival.first)], below(t, 4)
        return _send(
            t, number, other.day, other.slot + (other.length if way & 1 else 0) - (length if way & 2 else 0), length
        )
    day = below(t, now.days)
    starts = t.masks[course.starts + length * now.days + day]
    return bool(starts) and _send(t, number, day, any_slot(t, starts), length)


@compiled
def _slide(t: Tables, number: int) -> bool:
    """A little earlier or later, pushing others ahead."""
    lesson = t.lessons[number]
    step = (1 + below(t, 1 + below(t, lesson.length))) * (2 * below(t, 2) - 1)
    if not _send(t, number, lesson.day, lesson.slot + step, lesson.length):
        return False
    t.moves[0].push_slots, t.run.may_displace = step, MOST_MOVED
    return True


@compiled
def _resize(t: Tables, number: int, length: int) -> bool:
    lesson = t.lessons[number]
    growth, at_start = length - lesson.length, coin(t)
    if not _send(t, number, lesson.day, lesson.slot - growth if at_start else lesson.slot, length):
        return False
    t.moves[t.run.moved - 1].push_slots = -growth if at_start else growth
    return True


@compiled
def _split_anew(t: Tables, number: int) -> bool:
    """Give a lesson another length, or none, or a spare one its first; the course's others make up the difference."""
    lesson = t.lessons[number]
    course = t.courses[lesson.course]
    length = course.shortest + below(t, course.longest - course.shortest + 1)
    if lesson.length and (length == lesson.length or chance(t, t.odds.drop)):
        length = 0
        note(t, number, lesson.day, lesson.slot, 0)
    elif not (_resize(t, number, length) if lesson.length else _send_anywhere(t, number, length)):
        return False
    if not lesson.length:
        t.moves[0].push_days = t.moves[0].push_slots = 0
    spare, size = lesson.length - length, course.last - course.first
    turn = below(t, size)
    for step in range(size):
        index = course.first + (turn + step) % size
        other = t.lessons[index]
        new = max(course.shortest, min(course.longest, other.length + spare))
        if index != number and other.placed and not other.pinned and new != other.length:
            if not _resize(t, index, new):
                return False
            spare -= new - other.length
    t.run.may_displace = 4
    return not spare


@compiled
def _claim_a_room(t: Tables) -> bool:
    """The first lesson of the move asks for a room. One that is there gets the other's time and room."""
    move, now = t.moves[0], t.run
    lesson = t.lessons[move.lesson]
    course = t.courses[lesson.course]
    move.channel = below(t, course.channels)
    own = t.cells[lesson.rooms + move.channel]
    if (move.day != lesson.day or move.slot != lesson.slot) and lesson.placed and chance(t, t.odds.own_room):
        move.room = own
    else:
        sibling = t.lessons[course.first + below(t, course.last - course.first)]
        move.room = t.cells[sibling.rooms + move.channel]
        if move.room == own or not sibling.placed or sibling.pinned or lesson.pinned or coin(t):
            move.room = any_item(t, t.lists[lesson.options + 1 + move.channel])
    for sharers in each(t, course.sharers):
        base = room_day(t, sharers, move.room, move.day) * now.slots
        for slot in range(move.slot, move.slot + move.length):
            number = t.holders[base + slot]
            if t.users[base + slot] and t.lessons[number].stamp != now.stamp:
                now.may_displace += 1
                if not _displace(t, 0, number):
                    return False
                for channel in range(t.courses[t.lessons[number].course].channels):
                    if t.cells[t.lessons[number].rooms + channel] == move.room and lesson.placed:
                        t.moves[now.moved - 1].channel, t.moves[now.moved - 1].room = channel, own
    return True


@compiled
def _how_many_to_displace(t: Tables) -> int:
    if chance(t, t.odds.plain):
        return 0
    return 1 if chance(t, t.odds.swap) else MOST_MOVED


@compiled
def draw_move(t: Tables) -> bool:
    now = t.run
    begin(t)
    number = below(t, now.lessons)
    lesson, way = t.lessons[number], below(t, 100)
    course = t.courses[lesson.course]
    now.may_displace = _how_many_to_displace(t)
    if lesson.length and not lesson.placed:
        if not _send_anywhere(t, number, lesson.length):
            return False
        t.moves[0].push_days, now.may_displace = _OUT, 3
        return (coin(t) or _claim_a_room(t)) and _follow_through(t)
    if not lesson.length or (course.flexible and way < t.odds.resplit and not lesson.pinned):
        return _split_anew(t, number) and _follow_through(t)
    if way >= 100 - now.room_moves // 4 or lesson.pinned:
        note(t, number, lesson.day, lesson.slot, lesson.length)
        return _claim_a_room(t)
    if course.longest > 1 and way < t.odds.resplit + t.odds.slide:
        return _slide(t, number) and _follow_through(t)
    if not _send_anywhere(t, number, lesson.length):
        return False
    if chance(t, t.odds.with_neighbours):
        t.moves[0].sides, now.may_displace = 1 + below(t, 3), MOST_MOVED
        return _follow_through(t)
    return (not chance(t, now.room_moves) or _claim_a_room(t)) and _follow_through(t)
