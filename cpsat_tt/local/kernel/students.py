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
        t.sections[section].size += more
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
def _clashes(t: Tables, number: int, place: int) -> int:
    """Of the section at one of a student's places, with their others."""
    student, section, total = t.students[number], t.attended[place], 0
    if section == NONE:
        return 0
    near = t.near[section] & ~1
    for at in range(student.first, student.last):
        other = t.attended[at]
        if at == place or other == NONE:
            continue
        if not t.search.several:
            total += t.near[other] & near != 0 and clash(t, section, other)
            continue
        event = section
        while event != NONE and not (t.events[event].placed and clashes_with_course(t, event, other)):
            event = t.events[event].sibling
        total += event != NONE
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
def _draw_way(t: Tables, number: int) -> bool:
    """One with a section that is drawn by lot, which keeps as much of the request's own as it can."""
    request = t.requests[number]
    section = any_item(t, request.sections)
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
def _take_way(t: Tables, number: int, at: int) -> None:
    """Nothing is counted yet but what it does to the goals."""
    request, search, clashes = t.requests[number], t.search, 0
    changes = -int(_has_changed(t, request.student))
    for position in range(request.size):
        place = request.first + position
        if t.attended[place] != t.way[at + position]:
            entry = t.replaced[search.replaced]
            entry.student, entry.place, entry.old, entry.new = (
                request.student,
                place,
                t.attended[place],
                t.way[at + position],
            )
            search.replaced += 1
            clashes -= _clashes(t, request.student, place)
            t.attended[place] = entry.new
            clashes += _clashes(t, request.student, place)
            t.run.work += 2
    changes += _has_changed(t, request.student)
    for goal in range(AIM, t.run.goals):
        t.goals[goal].change += clashes * t.goals[goal].conflicts + changes * t.goals[goal].changes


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
def _keep(t: Tables) -> None:
    search = t.search
    for index in range(search.replaced):
        entry = t.replaced[index]
        student = t.students[entry.student]
        _count(t, student.first, student.last, entry.place, -1)
        t.attended[entry.place] = entry.new
        _count(t, student.first, student.last, entry.place, 1)
        if not student.unsaved:
            student.unsaved, t.unsaved_students[search.unsaved_students] = True, entry.student
            search.unsaved_students += 1
        t.run.work += 6


@compiled
def move_a_student(t: Tables) -> bool:
    """To sections that have seats, or in exchange with another. If it is made, the goals have its changes."""
    now, search = t.run, t.search
    number = below(t, search.requests)
    request, search.replaced = t.requests[number], 0
    now.work += 1
    for goal in range(now.goals):
        t.goals[goal].change = 0
    peer = request.first_peer + below(t, request.peers) if coin(t) else NONE
    if not (_draw_way(t, number) if peer == NONE else _draw_exchange(t, number, peer)):
        return False
    _take_way(t, number, 0)
    if peer != NONE:
        _take_way(t, peer, request.size)
    warmth = t.pace.student_warmth * now.temperature
    spare, holds = warmth * t.chances[below(t, SAMPLES)] - t.goals[AIM].change, True
    for goal in range(AIM + 1, now.goals):
        holds &= t.goals[goal].value + t.goals[goal].change <= t.goals[goal].most
    for index in range(search.replaced):
        t.attended[t.replaced[index].place] = t.replaced[index].old
    if not holds or spare < 0 or (t.goals[AIM].change >= 0 and t.pace.cohesion * warmth * _scattering(t) > spare):
        return False
    _keep(t)
    return True
