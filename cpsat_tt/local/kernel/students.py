"""Moves students between sections, and keeps count of the students that each two sections have in common."""

from cpsat_tt.local.kernel.board import any_item, below, coin
from cpsat_tt.local.kernel.native import compiled, each
from cpsat_tt.local.kernel.weighing import clash, clashes_with_course
from cpsat_tt.local.layout import AIM, NONE, SAMPLES, Tables


@compiled
def _mate_number(t: Tables, one: int, other: int) -> int:
    """Where in `mate_numbers` it stands."""
    return t.sections[one].rank * t.search.sections + t.sections[other].rank


@compiled
def _in_common(t: Tables, one: int, other: int) -> int:
    number = t.mate_numbers[_mate_number(t, one, other)]
    return int(t.mates[t.sections[one].mates + number - 1].students) if number else 0


@compiled
def _share(t: Tables, one: int, other: int, more: int) -> None:
    """A section's mates are only those that have students in common with it, so the last fills the place of one."""
    section, at = t.sections[one], _mate_number(t, one, other)
    if not t.mate_numbers[at]:
        section.mated += 1
        t.mate_numbers[at] = section.mated
        t.mates[section.mates + section.mated - 1].section = other
    mate = t.mates[section.mates + t.mate_numbers[at] - 1]
    mate.students += more
    if not mate.students:
        section.mated -= 1
        last = t.mates[section.mates + section.mated]
        t.mate_numbers[_mate_number(t, one, last.section)] = t.mate_numbers[at]
        mate.section, mate.students = last.section, last.students
        t.mate_numbers[at] = last.students = 0


@compiled
def _count(t: Tables, first: int, last: int, place: int, more: int) -> None:
    """Count the section at a place together with those at the others of a range, or no longer."""
    section = t.attended[place]
    if section != NONE:
        for at in range(first, last):
            if at != place and t.attended[at] != NONE:
                _share(t, section, t.attended[at], more)
                _share(t, t.attended[at], section, more)


@compiled
def _has_changed(t: Tables, number: int) -> bool:
    student = t.students[number]
    for section in each(t, student.former):
        found = False
        for at in range(student.first, student.last):
            found |= t.attended[at] == section
        if not found:
            return True
    return False


@compiled
def load_students(t: Tables) -> None:
    """Their clashes are counted as the events are put down."""
    for number in range(t.search.students):
        student = t.students[number]
        for place in range(student.first, student.last):
            _count(t, student.first, place, place, 1)
            if t.attended[place] != NONE:
                t.sections[t.attended[place]].size += 1
        for goal in range(AIM, t.run.goals):
            t.goals[goal].value += t.goals[goal].changes * _has_changed(t, number)


@compiled
def save_students(t: Tables) -> None:
    for at in range(t.search.unsaved_students):
        student = t.students[t.unsaved_students[at]]
        student.unsaved = False
        for place in range(student.first, student.last):
            t.attended[t.search.attended + place] = t.attended[place]
    t.search.unsaved_students = 0


@compiled
def _sections_clash(t: Tables, one: int, other: int) -> bool:
    if not t.search.several:
        return t.near[one] & t.near[other] > 1 and clash(t, one, other)
    while one != NONE and not (t.events[one].placed and clashes_with_course(t, one, other)):
        one = t.events[one].sibling
    return one != NONE


@compiled
def _clashes(t: Tables, number: int, place: int) -> int:
    """Of the section at one of a student's places, with their others."""
    student, section, total = t.students[number], t.attended[place], 0
    for at in range(student.first, student.last if section != NONE else 0):
        total += at != place and t.attended[at] != NONE and _sections_clash(t, section, t.attended[at])
    return total


@compiled
def _is_way(t: Tables, number: int, at: int) -> bool:
    """Whether the sections from this place of `way` on have their parents, and a request's pins."""
    request, fits = t.requests[number], True
    for position in range(request.size):
        section = t.way[at + position]
        parent = NONE if section == NONE else t.sections[section].parent
        if parent != NONE:
            fits &= t.way[at + t.sections[parent].position] == parent
    for pin in each(t, request.pins):
        fits &= t.way[at + t.sections[pin].position] == pin
    return fits


@compiled
def _suits(t: Tables, number: int, section: int) -> bool:
    """Whether it has a seat for the request, and its parent is in `way`."""
    own, parent = t.sections[section], t.sections[section].parent
    has_seat = own.size < own.seats or t.attended[t.requests[number].first + own.position] == section
    return has_seat and (parent == NONE or t.way[t.sections[parent].position] == parent)


@compiled
def _draw_way(t: Tables, number: int, section: int) -> bool:
    """One with this section, which keeps as much of the request's own as it can."""
    request = t.requests[number]
    track = t.sections[section].track
    if t.attended[request.first + t.sections[section].position] == section:
        return False
    is_own_track = t.sections[t.attended[request.first]].track == track
    for position in range(request.size):
        t.way[position] = t.attended[request.first + position] if is_own_track else NONE
        t.run.work += position & 1
    while section != NONE:
        t.way[t.sections[section].position] = section
        section = t.sections[section].parent
    for position in range(t.lists[track]):
        part, section = t.lists[track + 1 + position], t.way[position]
        size = left = t.lists[part]
        turn = below(t, size)
        while section == NONE or not _suits(t, number, section):
            if not left:
                return False
            left, turn = left - 1, turn + 1 if turn + 1 < size else 0
            section = t.lists[part + 1 + turn]
        t.way[position] = section
    return _is_way(t, number, 0)


@compiled
def _draw_exchange(t: Tables, number: int, peer: int) -> bool:
    """Two ways, one after the other: those of two requests, with one part exchanged, or all."""
    request, theirs = t.requests[number], t.requests[peer].first
    only, differs = NONE, False
    if request.size > 1 and t.sections[t.attended[request.first]].track == t.sections[t.attended[theirs]].track:
        only = below(t, request.size + 1) - 1
    for position in range(request.size):
        a, b = t.attended[request.first + position], t.attended[theirs + position]
        exchanged = only in (NONE, position)
        t.way[position], t.way[request.size + position] = (b, a) if exchanged else (a, b)
        differs |= exchanged and a != b
    return differs and _is_way(t, number, 0) and _is_way(t, peer, request.size)


@compiled
def _replace(t: Tables, place: int, section: int) -> None:
    if t.attended[place] != NONE:
        t.sections[t.attended[place]].size -= 1
    if section != NONE:
        t.sections[section].size += 1
    t.attended[place] = section


@compiled
def _take_way(t: Tables, number: int, at: int) -> None:
    """For now. Who has students in common is counted only if it is kept."""
    request, search = t.requests[number], t.search
    search.more_changes -= _has_changed(t, request.student)
    for position in range(request.size):
        place = request.first + position
        if t.attended[place] != t.way[at + position]:
            entry = t.replaced[search.replaced]
            entry.student, entry.place = request.student, place
            entry.old, entry.new = t.attended[place], t.way[at + position]
            search.replaced += 1
            search.more_clashes -= _clashes(t, request.student, place)
            _replace(t, place, entry.new)
            search.more_clashes += _clashes(t, request.student, place)
            t.run.work += 2
    search.more_changes += _has_changed(t, request.student)


@compiled
def _try_a_way(t: Tables, number: int, section: int, peer: int) -> bool:
    """Move a request to a section that has a seat, or else exchange it with a peer."""
    request, t.search.more_clashes, t.search.more_changes = t.requests[number], 0, 0
    t.run.work += 1
    if not (_draw_way(t, number, section) if peer == NONE else _draw_exchange(t, number, peer)):
        return False
    _take_way(t, number, 0)
    if peer != NONE:
        _take_way(t, peer, request.size)
    return True


@compiled
def _change_in(t: Tables, goal: int) -> int:
    """By the last way that was tried."""
    return t.search.more_clashes * t.goals[goal].conflicts + t.search.more_changes * t.goals[goal].changes


@compiled
def send_back(t: Tables, kept: int) -> None:
    """Undo all but the first so many replacements."""
    while t.search.replaced > kept:
        t.search.replaced -= 1
        _replace(t, t.replaced[t.search.replaced].place, t.replaced[t.search.replaced].old)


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
                    total -= 1 / max(1, _in_common(t, entry.old, other))
                if entry.new != NONE:
                    total += 1 / (1 + _in_common(t, entry.new, other))
        t.run.work += 2
    return total


@compiled
def keep_replacements(t: Tables) -> None:
    search, count = t.search, t.search.replaced
    send_back(t, 0)
    for index in range(count):
        entry = t.replaced[index]
        student = t.students[entry.student]
        _count(t, student.first, student.last, entry.place, -1)
        _replace(t, entry.place, entry.new)
        _count(t, student.first, student.last, entry.place, 1)
        if not student.unsaved:
            student.unsaved, t.unsaved_students[search.unsaved_students] = True, entry.student
            search.unsaved_students += 1
        t.run.work += 6


@compiled
def move_a_student(t: Tables) -> bool:
    """If the move is made, the goals have its changes."""
    now, number = t.run, below(t, t.search.requests)
    request = t.requests[number]
    peer = request.first_peer + below(t, request.peers) if coin(t) else NONE
    if not _try_a_way(t, number, any_item(t, request.sections), peer):
        return False
    warmth, holds = t.pace.student_warmth * now.temperature, True
    for goal in range(now.goals):
        t.goals[goal].change = _change_in(t, goal)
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
    if _try_a_way(t, number, section, peer):
        for goal in range(AIM, t.run.goals):
            energy += _change_in(t, goal) * t.goals[goal].price
    if energy >= 0:
        send_back(t, kept)
        return 0.0
    for goal in range(AIM, t.run.goals):
        t.goals[goal].change += _change_in(t, goal)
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
        if t.attended[t.requests[peer].first + own.position] == section:
            gain, left = _gain_by(t, number, section, peer), left - 1
    return gain


@compiled
def _is_better(t: Tables, student: int, place: int, section: int, clashes: int) -> bool:
    """Whether a section would have fewer than so many clashes at a place, if the student's others stayed."""
    for at in range(t.students[student].first, t.students[student].last):
        clashes -= at != place and t.attended[at] != NONE and _sections_clash(t, section, t.attended[at])
    return clashes > 0


@compiled
def _leave(t: Tables, place: int) -> float:
    """What a student gains by the first section that is found to be better than that at a place."""
    number = t.requested[place]
    if number == NONE:
        return 0.0
    request, own = t.requests[number], t.sections[t.attended[place]]
    size, clashes, left = t.lists[request.sections], _clashes(t, request.student, place), t.pace.alternatives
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
    if _clashes(t, request.student, place):
        _leave(t, place)


@compiled
def follow(t: Tables, section: int, needed: float, possible: float) -> float:
    """Let the students of a section that has moved avoid their clashes with it, and say what they have gained.

    It ends once that is as much as is `needed`, or when what is left of all that was `possible` cannot make it so.
    """
    takers, gained, tried = t.sections[section].takers, 0.0, 0
    size = t.lists[takers] >> 1
    turn = below(t, size)
    for step in range(turn, turn + size):
        at = takers + 1 + 2 * (step - size if step >= size else step)
        student, place = t.students[t.lists[at]], t.lists[at + 1] + t.sections[section].position
        for other in range(student.first, student.last if t.attended[place] == section else 0):
            has_choice = t.requested[place] != NONE or t.requested[other] != NONE
            if not has_choice or other == place or t.attended[other] == NONE or t.attended[place] != section:
                continue
            if _sections_clash(t, section, t.attended[other]):
                gained, possible, tried = (
                    gained + _avoid(t, place, other),
                    possible - t.search.clash_price,
                    tried + 1,
                )
                if gained >= needed or gained + possible < needed or tried >= t.pace.most_following:
                    return gained
    t.run.work += size >> 3
    return gained
