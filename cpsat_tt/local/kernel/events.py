"""Where the events are: putting one in a place, taking it up, and finding it rooms and its best place."""

from cpsat_tt.local.fields import NONE
from cpsat_tt.local.kernel.board import below, lift, put, write
from cpsat_tt.local.kernel.costs import refresh, touch_day
from cpsat_tt.local.kernel.native import compiled, each
from cpsat_tt.local.kernel.weighing import NEVER, broken, charge, of_occupants, of_time, price, weigh, weight_of
from cpsat_tt.local.layout import HARD, Tables


@compiled
def set_time(t: Tables, at: int, option: int) -> None:
    place = t.events[at]
    place.option, place.time = option, t.options[option].time
    time = t.times[place.time]
    place.days, place.start, place.end, place.weeks = time.days, time.start, time.end, time.weeks


@compiled
def set_lessons(t: Tables, number: int) -> int:
    """Give the records of its lessons its time. Says how many it has."""
    event, count = t.events[number], 0
    for day in range(t.times[event.time].day, t.times[event.time].last_day + 1):
        if event.days >> day & 1:
            lesson = t.lessons[event.lesson + count]
            lesson.day, lesson.slot, lesson.length, lesson.weeks = (
                day,
                event.start,
                event.end - event.start,
                event.weeks,
            )
            count += 1
    return count


@compiled
def occupy_rooms(t: Tables, number: int, placed: bool) -> None:
    """Enter it among the occupants of its rooms, or strike it out."""
    event, now = t.events[number], t.run
    time = t.times[event.time]
    event.placed, t.near[number] = placed, time.near | 1 if placed else 0
    for cell in range(event.rooms, event.rooms + event.channels):
        for day in range(time.day, time.last_day + 1 if t.cells[cell] != now.nowhere else 0):
            if event.days >> day & 1:
                head = t.room_days[t.cells[cell] * now.days + day]
                t.occupants[head] += 1 if placed else -1
                last = head + t.occupants[head]
                if placed:
                    t.occupants[last] = number
                for index in range(head + 1, head if placed else last + 1):
                    if t.occupants[index] == number:
                        t.occupants[index] = t.occupants[last + 1]
                        break


@compiled
def of_terms(t: Tables, number: int) -> float:
    """What the terms of its course cost as they stand, which is the most that moving it can save on them."""
    course, total = t.courses[t.events[number].course], 0.0
    for terms in course.time_terms, course.room_terms:
        for index in each(t, terms):
            term, cost = t.terms[index], t.cells[t.terms[index].cells]
            if cost and term.goal == HARD:
                total += broken(t, t.search.first_term_weight + index, cost, 0)
            elif cost:
                total += charge(t, term.goal, cost * term.weight, 0)
    return total


@compiled
def _enter_lessons(t: Tables, number: int, placed: bool) -> float:
    """Put its lessons on the board, or lift them, and say what that does to the terms of its course."""
    event, total = t.events[number], 0.0
    t.run.days_touched = 0
    for lesson in range(event.lesson, event.lesson + set_lessons(t, number)):
        if placed:
            put(t, lesson)
        else:
            lift(t, lesson)
        touch_day(t, t.lessons[lesson].day)
    for terms in t.courses[event.course].time_terms, t.courses[event.course].room_terms:
        for index in each(t, terms):
            term, change = t.terms[index], refresh(t, index)
            t.goals[term.goal].change += change * term.weight
            unit = weight_of(t, t.search.first_term_weight + index) if term.goal == HARD else t.goals[term.goal].price
            total += change * term.weight * unit
    return total


@compiled
def take_up(t: Tables, number: int) -> float:
    """Gives the change in energy, as `put_down` does."""
    event, now = t.events[number], t.run
    step = t.steps[now.moved]
    step.event, step.option, event.stamp = number, event.option if event.placed else NONE, now.stamp
    now.moved += 1
    if not event.placed:
        return 0.0
    now.may_displace = 0
    change = -weigh(t, number, number, -1, NEVER)
    occupy_rooms(t, number, False)
    return change + _enter_lessons(t, number, False) if event.has_terms else change


@compiled
def put_down(t: Tables, number: int) -> float:
    """In the place of the trial."""
    event, trial, now = t.events[number], t.events[t.search.events], t.run
    set_time(t, number, trial.option)
    for channel in range(event.channels):
        for block in 0, now.channels:
            write(t, block + event.rooms + channel, t.cells[block + trial.rooms + channel])
    change = weigh(t, number, number, 1, NEVER)
    occupy_rooms(t, number, True)
    return change + _enter_lessons(t, number, True) if event.has_terms else change


@compiled
def begin_trial(t: Tables, number: int) -> None:
    """Until it is given others, the trial has the event's rooms."""
    event, trial, now = t.events[number], t.events[t.search.events], t.run
    trial.channels, trial.semesters = event.channels, event.semesters
    for channel in range(event.channels):
        for block in 0, now.channels:
            t.cells[block + trial.rooms + channel] = t.cells[block + event.rooms + channel]


@compiled
def _is_open(t: Tables, channel: int, room: int) -> bool:
    """To the trial at its time, and not taken by one of its earlier channels."""
    trial = t.events[t.search.events]
    found = bool(t.lists[t.options[trial.option].usable + channel * t.search.words + (room >> 5)] >> (room & 31) & 1)
    for cell in range(trial.rooms, trial.rooms + channel):
        found &= t.cells[cell] != room or room == t.run.nowhere or not t.search.rooms_are_shared
    return found


@compiled
def give(t: Tables, channel: int, offer: int) -> bool:
    """Give a channel of the trial the room that stands here, if it may have it."""
    cell = t.events[t.search.events].rooms + channel
    if not _is_open(t, channel, t.lists[offer]):
        return False
    t.cells[cell], t.cells[t.run.channels + cell] = t.lists[offer], offer
    return True


@compiled
def give_best_room(t: Tables, number: int, channel: int, enough: float) -> float:
    """Says what it costs, or `NEVER` if none is under `enough`."""
    event, now, best, wanted, elsewhere = t.events[number], t.run, NONE, NONE, 0.0
    if event.room_tie != NONE and t.events[t.ties[event.room_tie].other].placed:
        tie = t.ties[event.room_tie]
        term, other = t.terms[tie.term], t.events[tie.other]
        wanted = t.cells[other.rooms + min(channel, other.channels - 1)]
        elsewhere = weight_of(t, tie.weight) if term.goal == HARD else charge(t, term.goal, term.weight, 0)
    offers, displacing = t.lists[event.offers + 1 + channel], now.may_displace
    now.may_displace = now.queued = 0
    offer = offers + 1 - now.goals
    while offer + now.goals <= offers + t.lists[offers]:
        offer += now.goals
        room, cost = t.lists[offer], price(t, offer, 0)
        if cost >= enough and now.goals == 2:
            break
        cost += elsewhere * (room != wanted)
        if cost < enough and _is_open(t, channel, room):
            cost += of_occupants(t, number, t.search.events, room, 0)
            if cost < enough:
                best, enough = offer, cost
    now.may_displace = displacing
    return enough if best != NONE and give(t, channel, best) else NEVER


@compiled
def _try_option(t: Tables, number: int, option: int, enough: float) -> float:
    set_time(t, t.search.events, option)
    t.run.may_displace, t.run.queued, t.search.waived = 0, 0, 0.0
    total = of_time(t, number, t.search.events, 0, enough, False)
    for channel in range(t.events[number].channels):
        if total < enough:
            total += give_best_room(t, number, channel, enough - total)
    return total


@compiled
def _option_at(t: Tables, number: int, time: int) -> int:
    """The one with this time, or else one whose time has a number near it."""
    low, high = t.events[number].first, t.events[number].last - 1
    while low < high:
        middle = (low + high) >> 1
        low, high = (middle + 1, high) if t.options[middle].time < time else (low, middle)
    return low


@compiled
def find_place(t: Tables, number: int, vacated: int, scanned: int, enough: float) -> bool:
    """Give the trial the best place that costs under `enough`: at its own time, one that was `vacated`, or others."""
    event, best = t.events[number], NONE
    size = event.last - event.first
    turn = below(t, size)
    begin_trial(t, number)
    for step in range(-2 if vacated != NONE else 0, min(size, scanned)):
        option = event.first + (turn + step - size if turn + step >= size else turn + step)
        if step < 0:
            option = event.option if step == -1 else _option_at(t, number, vacated)
        cost = _try_option(t, number, option, enough)
        if cost < enough:
            best, enough = option, cost
    return best != NONE and _try_option(t, number, best, NEVER) < NEVER
