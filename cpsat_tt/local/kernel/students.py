"""The moves of students: by lot, out of a clash, and after a section that has moved."""

from cpsat_tt.local.fields import NONE
from cpsat_tt.local.kernel.board import any_item, below, coin
from cpsat_tt.local.kernel.mates import clashes_at, in_common, sections_clash
from cpsat_tt.local.kernel.native import compiled
from cpsat_tt.local.kernel.ways import change_in, keep_replacements, send_back, try_a_way
from cpsat_tt.local.layout import AIM, MOST_FOLLOWING, SAMPLES, Tables


@compiled
def _scattering(t: Tables) -> float:
    """About what the replacements add to the sum of the logarithms of the students that two sections share."""
    total = 0.0
    for index in range(t.search.replaced):
        entry = t.replaced[index]
        student = t.students[entry.student]
        for at in range(student.first, student.last):
            other = t.attended[at]
            if at != entry.place and other != NONE:
                if entry.old != NONE:
                    total -= 1 / max(1, in_common(t, entry.old, other))
                if entry.new != NONE:
                    total += 1 / (1 + in_common(t, entry.new, other))
        t.run.work += 2
    return total


@compiled
def move_a_student(t: Tables) -> bool:
    """If the move is made, the goals have its changes."""
    now, number = t.run, below(t, t.search.requests)
    request = t.requests[number]
    peer = request.first_peer + below(t, request.peers) if coin(t) else NONE
    if not try_a_way(t, number, any_item(t, request.sections), peer):
        return False
    warmth, holds = t.pace.student_warmth * now.temperature, True
    for goal in range(now.goals):
        t.goals[goal].change = change_in(t, goal)
        holds &= goal <= AIM or t.goals[goal].value + t.goals[goal].change <= t.goals[goal].most
    spare = warmth * t.chances[below(t, SAMPLES)] - t.goals[AIM].change
    if holds and spare >= 0 and (t.goals[AIM].change < 0 or t.pace.cohesion * warmth * _scattering(t) <= spare):
        keep_replacements(t)
        return True
    send_back(t, 0)
    return False


@compiled
def _gain_by(t: Tables, number: int, section: int, peer: int) -> float:
    """A way that gains nothing is taken back."""
    kept, energy = t.search.replaced, 0.0
    if try_a_way(t, number, section, peer):
        for goal in range(AIM, t.run.goals):
            energy += change_in(t, goal) * t.goals[goal].price
    if energy >= 0:
        send_back(t, kept)
        return 0.0
    for goal in range(AIM, t.run.goals):
        t.goals[goal].change += change_in(t, goal)
    return -energy


@compiled
def _gain_in(t: Tables, number: int, section: int) -> float:
    """By a seat in a section, or else by changing places with one of its students."""
    request, own, left = t.requests[number], t.sections[section], t.pace.exchanges
    gain = _gain_by(t, number, section, NONE) if own.size < own.seats else 0.0
    turn = below(t, request.peers)
    for step in range(turn, turn + request.peers):
        peer = request.first_peer + (step - request.peers if step >= request.peers else step)
        if gain or not left:
            break
        t.run.work += step & 15 == 0
        if t.attended[t.requests[peer].first + own.position] == section:
            gain, left = _gain_by(t, number, section, peer), left - 1
    return gain


@compiled
def _is_better(t: Tables, student: int, place: int, section: int, clashes: int) -> bool:
    """Whether a section would have fewer than so many clashes at a place, if the student's others stayed."""
    for at in range(t.students[student].first, t.students[student].last):
        clashes -= at != place and t.attended[at] != NONE and sections_clash(t, section, t.attended[at])
    return clashes > 0


@compiled
def _leave(t: Tables, place: int) -> float:
    """What a student gains by the first section that is found to be better than that at a place."""
    number = t.requested[place]
    if number == NONE:
        return 0.0
    request, own = t.requests[number], t.sections[t.attended[place]]
    size, clashes, left = t.lists[request.sections], clashes_at(t, request.student, place), t.pace.alternatives
    turn = below(t, size)
    for step in range(turn, turn + size):
        section = t.lists[request.sections + 1 + (step - size if step >= size else step)]
        is_instead = t.sections[section].position == own.position or t.sections[section].track != own.track
        t.run.work += is_instead
        if left and is_instead and _is_better(t, request.student, place, section, clashes):
            gain, left = _gain_in(t, number, section), left - 1
            if gain:
                return gain
    return 0.0


@compiled
def _avoid(t: Tables, one: int, other: int) -> float:
    """What is gained by leaving either of two places, whose sections clash."""
    if coin(t):
        one, other = other, one
    gain = _leave(t, one)
    return gain if gain else _leave(t, other)


@compiled
def relieve_a_student(t: Tables) -> None:
    """One who is drawn by lot leaves a section if it has a clash, and that gains. The goals then have the changes."""
    request = t.requests[below(t, t.search.requests)]
    place = request.first + below(t, request.size)
    t.run.work += 1
    if clashes_at(t, request.student, place):
        _leave(t, place)


@compiled
def follow(t: Tables, section: int, needed: float, possible: float) -> float:
    """Let the students of a section that has moved avoid their clashes with it, and say what they have gained.

    It ends once that is as much as is `needed`, or when what is left of all that was `possible` cannot make it so.
    """
    takers, gained, tried = t.sections[section].takers, 0.0, 0
    size = t.lists[takers] >> 1
    t.run.work += size >> 4
    turn = below(t, size)
    for step in range(turn, turn + size):
        at = takers + 1 + 2 * (step - size if step >= size else step)
        student, place = t.students[t.lists[at]], t.lists[at + 1] + t.sections[section].position
        for other in range(student.first, student.last if t.attended[place] == section else 0):
            has_choice = t.requested[place] != NONE or t.requested[other] != NONE
            if not has_choice or other == place or t.attended[other] == NONE or t.attended[place] != section:
                continue
            if sections_clash(t, section, t.attended[other]):
                gained += _avoid(t, place, other)
                possible, tried = possible - t.search.clash_price, tried + 1
                if gained >= needed or gained + possible < needed or tried + 1 >= MOST_FOLLOWING:
                    return gained
    return gained
