"""Simulated annealing of events and students. An event goes somewhere, and those that it ejects find their best places.

Rules may be broken on the way, at weights that grow while they are, and fade. The best is always valid.
"""

from cpsat_tt.local.fields import NONE
from cpsat_tt.local.kernel.board import below, chance, commit, roll_back
from cpsat_tt.local.kernel.costs import refresh, touch_day
from cpsat_tt.local.kernel.events import (
    begin_trial,
    find_place,
    give,
    give_best_room,
    occupy_rooms,
    of_terms,
    put_down,
    set_lessons,
    set_time,
    take_up,
)
from cpsat_tt.local.kernel.mates import load_students, save_students
from cpsat_tt.local.kernel.native import compiled
from cpsat_tt.local.kernel.students import follow, move_a_student, relieve_a_student
from cpsat_tt.local.kernel.ways import keep_replacements, send_back
from cpsat_tt.local.kernel.weighing import NEVER, of_time, weigh
from cpsat_tt.local.layout import AIM, HARD, MOST_MOVED, SAMPLES, Kind, Tables

_TRIFLE = 1e-9  # a price that decides nothing, but has its goal counted
_FADED = 1e-50  # the scale at which weights are multiplied out


@compiled
def _begin(t: Tables) -> None:
    t.run.stamp += 1
    t.run.moved = 0
    for goal in range(t.run.goals):
        t.goals[goal].change = 0


@compiled
def _set_prices(t: Tables) -> None:
    """A limited goal that has nothing to spare weighs as a rule does, so that no place is sought that raises it."""
    t.search.clash_price = 0.0
    for number in range(AIM, t.run.goals):
        goal = t.goals[number]
        limited = t.pace.least_weight * t.run.temperature if goal.value >= goal.most else _TRIFLE
        goal.price = 1.0 if number == AIM else limited
        t.search.clash_price += goal.price * goal.conflicts


@compiled
def _save(t: Tables) -> None:
    now = t.run
    for at in range(now.unsaved):
        event = t.events[t.unsaved[at]]
        event.best_option, event.unsaved = event.option if event.placed else NONE, False
        for cell in range(event.rooms, event.rooms + event.channels):
            t.cells[2 * now.channels + cell] = t.cells[cell]
    now.unsaved, now.best = 0, t.goals[AIM].value
    save_students(t)


@compiled
def _add_up(t: Tables) -> None:
    for goal in range(t.run.goals):
        t.goals[goal].value += t.goals[goal].change
    if t.run.goals > AIM + 1:
        _set_prices(t)


@compiled
def _pend(t: Tables, number: int) -> None:
    if not t.events[number].pending:
        t.events[number].pending, t.pending[t.run.pending] = True, number
        t.run.pending += 1


@compiled
def _accept(t: Tables) -> None:
    now = t.run
    commit(t)
    _add_up(t)
    for at in range(now.moved):
        number = t.steps[at].event
        event = t.events[number]
        if not event.unsaved:
            event.unsaved, t.unsaved[now.unsaved] = True, number
            now.unsaved += 1
        if t.goals[HARD].value:
            _pend(t, number)


@compiled
def _mark_lessons(t: Tables, number: int, placed: bool) -> None:
    event = t.events[number]
    for lesson in range(event.lesson, event.lesson + set_lessons(t, number) if event.has_terms else 0):
        t.lessons[lesson].placed = placed


@compiled
def _take_back(t: Tables) -> None:
    for at in range(t.run.moved):
        if t.events[t.steps[at].event].placed:
            occupy_rooms(t, t.steps[at].event, False)
            _mark_lessons(t, t.steps[at].event, False)
    roll_back(t)
    for at in range(t.run.moved):
        set_time(t, t.steps[at].event, t.steps[at].option)
        occupy_rooms(t, t.steps[at].event, True)
        _mark_lessons(t, t.steps[at].event, True)


@compiled
def _keeps_the_limits(t: Tables) -> bool:
    holds = True
    for goal in range(AIM + 1, t.run.goals):
        holds &= t.goals[goal].value + t.goals[goal].change <= t.goals[goal].most
    return holds


@compiled
def _pays(t: Tables, number: int, ejecting: int, allowed: float) -> bool:
    """Make the move that takes an event to the place of the trial."""
    now, vacated = t.run, t.events[number].time
    energy = take_up(t, number)
    now.may_displace = ejecting
    energy += put_down(t, number)
    ejected, avoidable, t.search.may_follow = now.queued, t.search.avoidable * t.search.clash_price, 0
    for at in range(ejected):
        t.candidates[at] = t.queue[at]
    for at in range(ejected):
        energy += take_up(t, t.candidates[at])
    for at in range(ejected):
        other = t.candidates[at]
        mendable = of_terms(t, other) if t.events[other].has_terms else 0.0
        if not find_place(t, other, vacated, t.pace.scanned, allowed - energy + mendable + avoidable):
            return False
        energy += put_down(t, other)
    if 0 < energy - allowed <= avoidable:
        energy -= follow(t, t.events[number].course, energy - allowed, avoidable)
    for goal in range(AIM + 1, now.goals):
        energy -= t.goals[goal].change * t.goals[goal].price
    return energy <= allowed and _keeps_the_limits(t)


@compiled
def _draw_place(t: Tables, number: int, enough: float) -> bool:
    """For the trial. Rooms come last, since most times cost more than `enough` whatever rooms they get."""
    event, pace, now, trial = t.events[number], t.pace, t.run, t.search.events
    stays = event.last - event.first == 1 or chance(t, pace.room_only)
    set_time(t, trial, event.option if stays else event.first + below(t, event.last - event.first))
    differs, changing = t.events[trial].option != event.option, below(t, event.channels)
    now.queued, t.search.waived = 0, 0.0
    if differs and of_time(t, number, trial, 0, enough, False) - t.search.waived > enough:
        return False
    for channel in range(event.channels):
        offers, own = t.lists[event.offers + 1 + channel], t.cells[now.channels + event.rooms + channel]
        offer = NONE
        if channel == changing if stays else chance(t, pace.any_room):
            offer = offers + 1 + below(t, t.lists[offers] // now.goals) * now.goals
        elif stays or chance(t, pace.own_room):
            offer = own
        if (offer == NONE or not give(t, channel, offer)) and give_best_room(t, number, channel, NEVER) >= NEVER:
            return False
        differs |= t.cells[t.events[trial].rooms + channel] != t.lists[own]
    return differs


@compiled
def _energy(t: Tables, number: int, listed: int) -> float:
    """Of an event where it is. So many of those with which it breaks a rule are then in the queue."""
    t.run.may_displace = listed
    energy = weigh(t, number, number, 0, NEVER)
    return energy + of_terms(t, number) if t.events[number].has_terms else energy


@compiled
def _move_an_event(t: Tables, number: int) -> bool:
    """A place is first weighed with nothing changed, since most cost too much whoever is ejected."""
    now, energy = t.run, _energy(t, number, 0)
    for _ in range(t.pace.candidates):
        now.tries += 1
        _begin(t)
        allowed = now.temperature * t.chances[below(t, SAMPLES)]
        ejecting = now.may_displace = 1 + below(t, t.pace.most_ejected) if chance(t, t.pace.ejecting) else 0
        t.search.may_follow = t.pace.most_following if t.search.requests and chance(t, t.pace.following) else 0
        enough, t.search.ejects_any = energy + allowed, not t.search.may_follow and chance(t, t.pace.ejecting_any)
        if _draw_place(t, number, enough) and weigh(t, number, t.search.events, 0, enough) - t.search.waived <= enough:
            if _pays(t, number, ejecting, allowed):
                keep_replacements(t)
                _accept(t)
                return True
            send_back(t, 0)
            _take_back(t)
            begin_trial(t, number)
    return False


@compiled
def _relieves(t: Tables) -> bool:
    _begin(t)
    relieve_a_student(t)
    if t.search.replaced and t.goals[AIM].change <= 0 and _keeps_the_limits(t):
        keep_replacements(t)
        return True
    send_back(t, 0)
    return False


@compiled
def _next_round(t: Tables) -> None:
    """The rules that are broken gain weight, and the events that break none are no longer pending."""
    now, search, at = t.run, t.search, 0
    now.stamp += 1
    search.scale *= 1 - t.pace.fading
    if search.scale < _FADED:
        for rule in range(search.weights):
            t.weights[rule] *= search.scale
        search.scale = 1.0
    search.invalid_rounds += 1
    search.gain = t.pace.step * (1 + search.invalid_rounds / t.pace.patience) * now.temperature / search.scale
    while at < now.pending:
        _energy(t, t.pending[at], MOST_MOVED)
        if search.broken:
            at += 1
            for other in range(now.queued):
                _pend(t, t.queue[other])
        else:
            now.pending -= 1
            t.events[t.pending[at]].pending, t.pending[at] = False, t.pending[now.pending]
    search.gain = 0.0
    _set_prices(t)


@compiled
def _keep_if_best(t: Tables) -> None:
    if not t.goals[HARD].value:
        t.search.invalid_rounds = 0
        if t.goals[AIM].value < t.run.best:
            _save(t)


@compiled
def _move_students(t: Tables) -> None:
    """As many as are due for one event."""
    search = t.search
    search.student_debt += t.pace.student_tries * search.requests / search.events
    while search.student_debt >= 1 and t.run.work < t.run.budget:
        search.student_debt -= 1
        if _relieves(t) if chance(t, t.pace.relieving) else move_a_student(t):
            _add_up(t)
            _keep_if_best(t)


@compiled
def anneal_events(t: Tables) -> bool:
    """True if the events as they stand break no rule."""
    now, search, pace = t.run, t.search, t.pace
    while now.work < now.budget and not now.stop and now.best > now.floor and search.events:
        began = now.work
        _next_round(t)
        for _ in range(pace.period):
            if now.work >= now.budget:
                break
            focused = now.pending and chance(t, pace.repair_focus if search.until_valid else pace.focus)
            number = t.pending[below(t, now.pending)] if focused else below(t, search.events)
            now.work += 1
            if t.events[number].placed:
                begin_trial(t, number)
                if _move_an_event(t, number):
                    _keep_if_best(t)
            _move_students(t)
        now.temperature *= max(0.5, 1 - now.cooling * (now.work - began))
    return not t.goals[HARD].value


@compiled
def load_events(t: Tables) -> None:
    """First those that have an option, and then each of the others in its best place."""
    now, search = t.run, t.search
    load_students(t)
    _set_prices(t)
    for day in range(now.days):
        touch_day(t, day)
    for number in range(now.terms):
        if t.terms[number].kind != Kind.TIE:
            t.goals[t.terms[number].goal].value += refresh(t, number) * t.terms[number].weight
            commit(t)
    turn = below(t, search.events)
    for has_place in True, False:
        for step in range(search.events):
            number = (turn + step) % search.events
            event = t.events[number]
            if event.placed or event.first == event.last or has_place != (event.option != NONE):
                continue
            _begin(t)
            begin_trial(t, number)
            t.events[search.events].option = event.option
            if has_place or find_place(t, number, NONE, event.last - event.first, NEVER):
                take_up(t, number)
                now.may_displace = 0
                put_down(t, number)
                _accept(t)
    _save(t)
    if t.goals[HARD].value:
        now.best = 1 << 60


@compiled
def shed_events(t: Tables) -> None:
    """Take events out until the rest breaks nothing that more could not mend, and keep that as the best."""
    for number in range(t.search.events):
        if t.events[number].placed and t.goals[HARD].value:
            _energy(t, number, 0)
            if t.search.broken:
                _begin(t)
                take_up(t, number)
                _accept(t)
    _save(t)
