"""Where the lessons are. Each change is written in a journal, so that a try can be taken back."""

import numpy as np

from cpsat_tt.local.fields import NONE, Mask
from cpsat_tt.local.kernel.native import compiled, each
from cpsat_tt.local.layout import Tables
from cpsat_tt.rules.bits import count, first, run


@compiled
def below(t: Tables, n: int) -> int:
    """A random number, by Marsaglia's xorshift."""
    x = np.uint64(t.run.random)
    x ^= x << np.uint64(13)
    x ^= x >> np.uint64(7)
    x ^= x << np.uint64(17)
    t.run.random = x  # type: ignore[assignment]
    return np.int64((x >> np.uint64(32)) * np.uint64(n) >> np.uint64(32))  # type: ignore[return-value]


@compiled
def chance(t: Tables, percent: int) -> bool:
    return below(t, 100) < percent


@compiled
def coin(t: Tables) -> bool:
    return chance(t, 50)


@compiled
def any_item(t: Tables, items: int) -> int:
    return int(t.lists[items + 1 + below(t, t.lists[items])])


@compiled
def any_slot(t: Tables, slots: Mask) -> int:
    rest: int = slots
    for _ in range(below(t, count(slots))):
        rest &= rest - 1
    return first(rest)


@compiled
def write(t: Tables, cell: int, value: int) -> None:
    now = t.run
    t.journal[now.written], t.journal[now.written + 1] = cell, t.cells[cell]
    now.written += 2
    t.cells[cell] = value


@compiled
def write_mask(t: Tables, at: int, mask: Mask) -> None:
    now = t.run
    t.mask_journal[now.masks_written], t.old_masks[now.masks_written] = at, t.state[at]
    now.masks_written += 1
    t.state[at] = mask


@compiled
def commit(t: Tables) -> None:
    t.run.written = t.run.masks_written = 0


@compiled
def roll_back(t: Tables) -> None:
    now = t.run
    for entry in range(now.written - 2, -1, -2):
        t.cells[t.journal[entry]] = t.journal[entry + 1]
    for entry in range(now.masks_written - 1, -1, -1):
        t.state[t.mask_journal[entry]] = t.old_masks[entry]
    commit(t)


@compiled
def busy_at(t: Tables, track: int, day: int) -> int:
    """Where in `state` a track's busy slots stand. Its starts are next."""
    return int(2 * (track * t.run.days + day))


@compiled
def busy(t: Tables, track: int, day: int) -> Mask:
    return t.state[busy_at(t, track, day)]


@compiled
def room_day(t: Tables, sharers: int, room: int, day: int) -> int:
    return int((sharers * t.run.days + day) * t.run.rooms + room)


@compiled
def slots_on(t: Tables, number: int, day: int) -> Mask:
    """A lesson's slots on a day, if it is there."""
    lesson = t.lessons[number]
    return run(lesson.slot, lesson.length if lesson.placed and lesson.day == day else 0)


@compiled
def may_start(t: Tables, number: int, day: int, slot: int, length: int) -> bool:
    lesson, now = t.lessons[number], t.run
    if lesson.pinned:
        return bool(day == lesson.day and slot == lesson.slot and length == lesson.length)
    inside = 0 <= day < now.days and 0 <= slot < now.slots
    return bool(inside and bool(t.masks[t.courses[lesson.course].starts + length * now.days + day] & run(slot, 1)))


@compiled
def _enter(t: Tables, track: int, number: int) -> None:
    lesson, starting = t.lessons[number], t.tracks[track].starting
    if not lesson.weeks & t.tracks[track].weeks:
        return
    at = busy_at(t, track, lesson.day)
    write_mask(t, at, t.state[at] | run(lesson.slot, lesson.length))
    if starting != NONE:
        write_mask(t, at + 1, t.state[at + 1] | run(lesson.slot, 1))
        write(t, starting + lesson.day * t.run.stride + lesson.slot, number)


@compiled
def put(t: Tables, number: int) -> None:
    """Enter a lesson in its tracks, at the time that it has."""
    lesson = t.lessons[number]
    lesson.placed = True
    _enter(t, lesson.course, number)
    for track in each(t, t.courses[lesson.course].tracks):
        _enter(t, track, number)


@compiled
def _refill(t: Tables, track: int, day: int, slots: Mask) -> None:
    """Where lessons can overlap, others may still be in the slots that one has left."""
    for course in each(t, t.tracks[track].courses):
        if course == track or busy(t, course, day) & slots:
            for other in range(t.courses[course].first, t.courses[course].last):
                if slots_on(t, other, day) & slots:
                    _enter(t, track, other)


@compiled
def _leave(t: Tables, track: int, day: int, slots: Mask) -> None:
    at = busy_at(t, track, day)
    write_mask(t, at, t.state[at] & ~slots)
    if t.tracks[track].starting != NONE:
        write_mask(t, at + 1, t.state[at + 1] & ~slots)
    if t.run.overlapping or not t.tracks[track].exclusive:
        _refill(t, track, day, slots)


@compiled
def lift(t: Tables, number: int) -> None:
    lesson = t.lessons[number]
    lesson.placed = False
    _leave(t, lesson.course, lesson.day, run(lesson.slot, lesson.length))
    for track in each(t, t.courses[lesson.course].tracks):
        _leave(t, track, lesson.day, run(lesson.slot, lesson.length))


@compiled
def journey(t: Tables, here: int, channels: int, there: int, theirs: int) -> int:
    """The longest from one of the rooms at these cells to one of those at the others."""
    now, longest = t.run, 0
    for one in range(here, here + channels):
        row = now.travel + (t.lists[now.sites + t.cells[one]] + 1) * now.site_count + 1
        for other in range(there, there + theirs):
            longest = max(longest, t.lists[row + t.lists[now.sites + t.cells[other]]])
    return longest


@compiled
def is_closed(t: Tables, number: int, room: int) -> bool:
    lesson = t.lessons[number]
    closures = t.courses[lesson.course].closures
    return closures != NONE and bool(
        t.masks[closures + room * t.run.days + lesson.day] & run(lesson.slot, lesson.length)
    )


@compiled
def is_vacant(t: Tables, number: int, room: int) -> bool:
    lesson, now = t.lessons[number], t.run
    for sharers in each(t, t.courses[lesson.course].sharers):
        if t.state[now.taken + room_day(t, sharers, room, lesson.day)] & run(lesson.slot, lesson.length):
            return False
    return not is_closed(t, number, room)


@compiled
def occupy(t: Tables, number: int, channel: int, room: int) -> None:
    lesson, now = t.lessons[number], t.run
    write(t, lesson.rooms + channel, room)
    if room != now.nowhere:
        for sharers in each(t, t.courses[lesson.course].sharers):
            at = now.taken + room_day(t, sharers, room, lesson.day)
            write_mask(t, at, t.state[at] | run(lesson.slot, lesson.length))


@compiled
def register(t: Tables, number: int, day: int, slot: int, length: int, rooms: int, sign: int) -> None:
    """Count a lesson among the users of the rooms at `rooms`, or no longer. This is not for tries, but for good."""
    course, now = t.courses[t.lessons[number].course], t.run
    for channel in range(course.channels):
        room = t.cells[rooms + channel]
        for sharers in each(t, course.sharers):
            at = room_day(t, sharers, room, day)
            for time in range(slot, slot + length if room != now.nowhere else 0):
                t.users[at * now.slots + time] += sign
                t.holders[at * now.slots + time] += sign * number
                if now.overlapping and not t.users[at * now.slots + time]:
                    t.state[now.taken + at] = t.state[now.taken + at] & ~run(time, 1)
