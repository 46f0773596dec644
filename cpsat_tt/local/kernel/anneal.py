"""Simulated annealing among the timetables that keep every hard term, and every limit on an earlier goal."""

from cpsat_tt.local.fields import NONE
from cpsat_tt.local.kernel.board import (
    below,
    busy,
    commit,
    is_vacant,
    lift,
    occupy,
    put,
    register,
    roll_back,
    room_day,
    write,
    write_mask,
)
from cpsat_tt.local.kernel.costs import refresh, touch_day
from cpsat_tt.local.kernel.moves import draw_move
from cpsat_tt.local.kernel.native import compiled, each
from cpsat_tt.local.layout import AIM, HARD, SAMPLES, Tables
from cpsat_tt.rules.bits import run

_STEP = 2000  # of work, between two falls in temperature


@compiled
def _shift(t: Tables) -> bool:
    """Give the move's lessons their new times, unless two would then overlap."""
    now = t.run
    for at in range(now.moved):
        move = t.moves[at]
        lesson = t.lessons[move.lesson]
        if move.was_placed:
            lift(t, move.lesson)
            touch_day(t, lesson.day)
        lesson.day, lesson.slot, lesson.length = move.day, move.slot, move.length
    for at in range(now.moved):
        move = t.moves[at]
        if move.placed:
            for track in each(t, t.courses[t.lessons[move.lesson].course].resources):
                if busy(t, track, move.day) & run(move.slot, move.length):
                    return False
            put(t, move.lesson)
            touch_day(t, move.day)
    return True


@compiled
def _may_use(t: Tables, number: int, channel: int, room: int) -> bool:
    for option in each(t, t.lists[t.lessons[number].options + 1 + channel]):
        if option == room:
            return is_vacant(t, number, room)
    return False


@compiled
def _other_room(t: Tables, number: int, channel: int) -> int:
    """One of its course's if that is vacant, and else the best that is. Where rules tell rooms apart, any."""
    lesson = t.lessons[number]
    course, options = t.courses[lesson.course], t.lists[lesson.options + 1 + channel]
    for index in range(course.first, course.last if t.lists[course.room_terms] and not lesson.pinned else 0):
        room = t.cells[t.lessons[index].rooms + channel]
        if t.lessons[index].placed and not t.lessons[index].pinned and room != NONE and is_vacant(t, number, room):
            return int(room)
    size = t.lists[options]
    turn = below(t, size) if course.kinds != NONE else 0
    for step in range(size):
        room = t.lists[options + 1 + (turn + step - size if turn + step >= size else turn + step)]
        if is_vacant(t, number, room):
            return int(room)
    return NONE


@compiled
def _vacate(t: Tables, at: int) -> None:
    move, now = t.moves[at], t.run
    lesson = t.lessons[move.lesson]
    for cell in range(lesson.rooms, lesson.rooms + t.courses[lesson.course].channels):
        t.cells[now.channels + cell] = t.cells[cell]
        if move.was_placed:
            for sharers in each(t, t.courses[lesson.course].sharers):
                mask = now.taken + room_day(t, sharers, t.cells[cell], move.old_day)
                write_mask(t, mask, t.state[mask] & ~run(move.old_slot, move.old_length))


@compiled
def _keep_rooms(t: Tables, at: int) -> None:
    """The room that it asks for, or else its own. A channel that can have neither is left with none."""
    move = t.moves[at]
    lesson = t.lessons[move.lesson]
    for channel in range(t.courses[lesson.course].channels):
        room = t.cells[lesson.rooms + channel]
        if channel == move.channel and move.room != room and _may_use(t, move.lesson, channel, move.room):
            occupy(t, move.lesson, channel, move.room)
        elif room != NONE and is_vacant(t, move.lesson, room):
            occupy(t, move.lesson, channel, room)
        else:
            write(t, lesson.rooms + channel, NONE)


@compiled
def _give_rooms(t: Tables) -> bool:
    """First to those who ask for a room or can keep theirs, and then to the others."""
    now = t.run
    for at in range(now.moved):
        _vacate(t, at)
    for at in range(now.moved):
        if t.moves[at].placed:
            _keep_rooms(t, at)
    for at in range(now.moved):
        number = t.moves[at].lesson
        lesson = t.lessons[number]
        for channel in range(t.courses[lesson.course].channels):
            if t.moves[at].placed and t.cells[lesson.rooms + channel] == NONE:
                room = _other_room(t, number, channel)
                if room == NONE:
                    return False
                occupy(t, number, channel, room)
    return True


@compiled
def _measure(t: Tables, rooms: bool) -> bool:
    """Add up in each goal what the move does to the terms on times, or on rooms. False if it breaks a hard one."""
    now = t.run
    for at in range(now.moved):
        course = t.courses[t.lessons[t.moves[at].lesson].course]
        for number in each(t, course.room_terms if rooms else course.time_terms):
            term = t.terms[number]
            if term.stamp != now.stamp:
                term.stamp = now.stamp
                change = refresh(t, number)
                if change and term.goal == HARD:
                    return False
                t.goals[term.goal].change += change * term.weight
    return True


@compiled
def _most_saved_on_rooms(t: Tables) -> int:
    saved = 0
    for at in range(t.run.moved):
        for number in each(t, t.courses[t.lessons[t.moves[at].lesson].course].room_terms):
            saved += t.cells[t.terms[number].cells] * t.terms[number].weight * (t.terms[number].goal == AIM)
    return saved


@compiled
def _pays(t: Tables, allowed: int) -> bool:
    """Try the move. Rooms come last, since most moves cost too much whatever rooms they get."""
    now, aim, lead = t.run, t.goals[AIM], t.moves[0]
    for goal in range(now.goals):
        t.goals[goal].change = 0
    stays = (
        lead.was_placed and lead.day == lead.old_day and lead.slot == lead.old_slot and lead.length == lead.old_length
    )
    if stays:
        for at in range(now.moved):
            touch_day(t, t.moves[at].day)
    elif not (_shift(t) and _measure(t, False)):
        return False
    sampling = now.samples < SAMPLES
    if not sampling and aim.change > allowed and aim.change - _most_saved_on_rooms(t) > allowed:
        return False
    if not (_give_rooms(t) and _measure(t, True)):
        return False
    for goal in range(AIM + 1, now.goals):
        if t.goals[goal].value + t.goals[goal].change > t.goals[goal].most:
            return False
    if sampling and aim.change > 0:
        t.samples[now.samples] = aim.change
        now.samples += 1
    return bool(aim.change <= allowed)


@compiled
def save(t: Tables) -> None:
    """Make this the best timetable. Only the lessons that have moved since the last are copied."""
    now = t.run
    for at in range(now.unsaved):
        lesson = t.lessons[t.unsaved[at]]
        lesson.best_day, lesson.best_slot, lesson.best_length = lesson.day, lesson.slot, lesson.length * lesson.placed
        lesson.unsaved = False
        for cell in range(lesson.rooms, lesson.rooms + t.courses[lesson.course].channels):
            t.cells[2 * now.channels + cell] = t.cells[cell]
    now.unsaved, now.best = 0, t.goals[AIM].value


@compiled
def has_moved(t: Tables, number: int) -> None:
    if not t.lessons[number].unsaved:
        t.lessons[number].unsaved = True
        t.unsaved[t.run.unsaved] = number
        t.run.unsaved += 1


@compiled
def _accept(t: Tables) -> None:
    now = t.run
    commit(t)
    for at in range(now.moved):
        move = t.moves[at]
        rooms = t.lessons[move.lesson].rooms
        register(
            t, move.lesson, move.old_day, move.old_slot, move.old_length * move.was_placed, now.channels + rooms, -1
        )
        register(t, move.lesson, move.day, move.slot, move.length * move.placed, rooms, 1)
        has_moved(t, move.lesson)
    for goal in range(now.goals):
        t.goals[goal].value += t.goals[goal].change
    if t.goals[AIM].value <= now.best:
        save(t)


@compiled
def _take_back(t: Tables) -> None:
    roll_back(t)
    for at in range(t.run.moved):
        move = t.moves[at]
        lesson = t.lessons[move.lesson]
        lesson.day, lesson.slot, lesson.length, lesson.placed = (
            move.old_day,
            move.old_slot,
            move.old_length,
            move.was_placed,
        )


@compiled
def anneal(t: Tables) -> None:
    now = t.run
    while now.work < now.budget and not now.stop and now.best > now.floor and now.lessons:
        began = now.work
        while now.work < began + _STEP:
            now.work += 1
            now.tries += 1
            if draw_move(t):
                now.work += 2 * now.moved
                if _pays(t, int(now.temperature * t.chances[below(t, SAMPLES)])):
                    _accept(t)
                else:
                    _take_back(t)
        now.temperature *= max(0.5, 1 - now.cooling * (now.work - began))
