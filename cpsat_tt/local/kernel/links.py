"""What a link measures."""

from cpsat_tt.local.kernel.native import compiled, each
from cpsat_tt.local.kernel.shared import related
from cpsat_tt.local.layout import Tables
from cpsat_tt.rules.relations import Pairing, When

EVERY_TWO, PARTNERS, CHAIN, FIRSTS, CROWDS = (
    pairing.value for pairing in (Pairing.EVERY_TWO, Pairing.PARTNERS, Pairing.CHAIN, Pairing.FIRSTS, Pairing.CROWDS)
)
IN_ORDER = Pairing.IN_ORDER.value


@compiled
def amount_at(t: Tables, number: int, day: int, slot: int, length: int, other: int, reverse: bool) -> int:
    """By how much a lesson at this time, and another as it is, break the relation."""
    term, b, now = t.terms[number], t.lessons[other], t.run
    mine = When(day, slot, slot + length, t.lists[now.resumes + day * now.stride + slot + length])
    theirs = When(b.day, b.slot, b.slot + b.length, t.lists[now.resumes + b.day * now.stride + b.slot + b.length])
    return related(term.function, (theirs if reverse else mine, mine if reverse else theirs, term.n))


@compiled
def _amount(t: Tables, number: int, one: int, other: int) -> int:
    a, b = t.lessons[one], t.lessons[other]
    amount = amount_at(t, number, a.day, a.slot, a.length, other, False)
    if amount and t.terms[number].unless_same_rooms and t.courses[a.course].channels == t.courses[b.course].channels:
        for channel in range(t.courses[a.course].channels):
            if t.cells[a.rooms + channel] != t.cells[b.rooms + channel]:
                return amount
        return 0
    return amount


@compiled
def _is_matched(t: Tables, number: int, course: int, lesson: int) -> bool:
    found = False
    for other in range(t.courses[course].first, t.courses[course].last):
        found = found or (bool(t.lessons[other].placed) and not _amount(t, number, other, lesson))
    return found


@compiled
def _unmatched(t: Tables, number: int, early: int, late: int) -> int:
    breaches = 0
    for lesson in range(t.courses[late].first, t.courses[late].last):
        breaches += bool(t.lessons[lesson].placed) and not _is_matched(t, number, early, lesson)
    return breaches


@compiled
def _every_two(t: Tables, number: int) -> int:
    """Of one course, or of one course with another."""
    items = t.terms[number].courses
    one, other, total = t.courses[t.lists[items + 1]], t.courses[t.lists[items + t.lists[items]]], 0
    for a in range(one.first, one.last):
        for b in range(a + 1 if t.lists[items] == 1 else other.first, other.last):
            if t.lessons[a].placed and t.lessons[b].placed:
                total += _amount(t, number, a, b)
    return total


@compiled
def _partners(t: Tables, number: int) -> int:
    breaches = 0
    for course in each(t, t.terms[number].courses):
        for lesson in range(t.courses[course].first, t.courses[course].last):
            for other in each(t, t.terms[number].courses):
                if t.lessons[lesson].placed and other != course and not _is_matched(t, number, other, lesson):
                    breaches += 1
                    break
    return breaches


@compiled
def _chain(t: Tables, number: int) -> int:
    least = 1 << 40
    for order in each(t, t.terms[number].orders):
        breaches = 0
        for at in range(order + 1, order + t.lists[order]):
            breaches += _unmatched(t, number, t.lists[at], t.lists[at + 1])
        least = min(least, breaches)
    return least


@compiled
def _firsts(t: Tables, number: int) -> int:
    items, breaches = t.terms[number].courses, 0
    for at in range(items + 1, items + t.lists[items]):
        taught = False
        for lesson in range(t.courses[t.lists[at]].first, t.courses[t.lists[at]].last):
            taught |= bool(t.lessons[lesson].placed)
        breaches += taught and _unmatched(t, number, t.lists[at], t.lists[at + 1]) > 0
    return breaches


@compiled
def _beyond_n(t: Tables, number: int) -> int:
    """Lessons beyond n on each day, or rooms beyond n. The second pass leaves `counts` at 0 again."""
    term, now = t.terms[number], t.run
    by_day, total = term.pairing == CROWDS, 0
    for step in 1, -1:
        for course in each(t, term.courses):
            for index in range(t.courses[course].first, t.courses[course].last):
                lesson = t.lessons[index]
                for channel in range(0 if not lesson.placed else 1 if by_day else t.courses[course].channels):
                    key = lesson.day if by_day else t.cells[lesson.rooms + channel]
                    t.counts[key] += step
                    total += step > 0 and (
                        t.counts[key] > term.n if by_day else t.counts[key] == 1 and key != now.nowhere
                    )
    return int(total if by_day else max(0, total - term.n))


@compiled
def link_value(t: Tables, number: int) -> int:
    pairing = t.terms[number].pairing
    if pairing in (EVERY_TWO, IN_ORDER):
        return _every_two(t, number)
    if pairing == PARTNERS:
        return _partners(t, number)
    if pairing == CHAIN:
        return _chain(t, number)
    return _firsts(t, number) if pairing == FIRSTS else _beyond_n(t, number)
