"""Gives a student another way through a subject, for now: it is then sent back, or kept."""

from cpsat_tt.local.fields import NONE
from cpsat_tt.local.kernel.board import below
from cpsat_tt.local.kernel.mates import clashes_at, count_mates, has_changed
from cpsat_tt.local.kernel.native import compiled, each
from cpsat_tt.local.layout import Tables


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
        t.run.work += position & 1  # which also keeps LLVM from calling on a C library for this loop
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
    search.more_changes -= has_changed(t, request.student)
    for position in range(request.size):
        place = request.first + position
        if t.attended[place] != t.way[at + position]:
            entry = t.replaced[search.replaced]
            entry.student, entry.place = request.student, place
            entry.old, entry.new = t.attended[place], t.way[at + position]
            search.replaced += 1
            search.more_clashes -= clashes_at(t, request.student, place)
            _replace(t, place, entry.new)
            search.more_clashes += clashes_at(t, request.student, place)
            t.run.work += 2
    search.more_changes += has_changed(t, request.student)


@compiled
def try_a_way(t: Tables, number: int, section: int, peer: int) -> bool:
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
def change_in(t: Tables, goal: int) -> int:
    """By the last way that was tried."""
    return t.search.more_clashes * t.goals[goal].conflicts + t.search.more_changes * t.goals[goal].changes


@compiled
def send_back(t: Tables, kept: int) -> None:
    """Undo all but the first so many replacements."""
    while t.search.replaced > kept:
        t.search.replaced -= 1
        _replace(t, t.replaced[t.search.replaced].place, t.replaced[t.search.replaced].old)


@compiled
def keep_replacements(t: Tables) -> None:
    search, count = t.search, t.search.replaced
    send_back(t, 0)
    for index in range(count):
        entry = t.replaced[index]
        student = t.students[entry.student]
        count_mates(t, student.first, student.last, entry.place, -1)
        _replace(t, entry.place, entry.new)
        count_mates(t, student.first, student.last, entry.place, 1)
        if not student.unsaved:
            student.unsaved, t.unsaved_students[search.unsaved_students] = True, entry.student
            search.unsaved_students += 1
        t.run.work += 6
