"""What a link measures."""

from cpsat_tt.local.kernel.board import journey, write
from cpsat_tt.local.kernel.native import compiled, each
from cpsat_tt.local.kernel.shared import related, related_on_day
from cpsat_tt.local.layout import Tables
from cpsat_tt.rules.relations import Pairing, Rooms, Spans, When

EVERY_TWO, PARTNERS, CHAIN, FIRSTS, CROWDS, ROOMS, IN_ORDER, WEEKDAYS, DAYS = (pairing.value for pairing in Pairing)
IGNORED, UNLESS_SAME, IF_SHARED, TRAVEL = (rooms.value for rooms in Rooms)


@compiled
def _between(
    t: Tables, number: int, n: int, one: int, day: int, slot: int, length: int, other: int, reverse: bool
) -> int:
    b, end, resumes, stride = t.lessons[other], slot + length, t.run.resumes, t.run.stride
    mine = When(day, day, 1, slot, end, t.lists[resumes + day * stride + end], t.lessons[one].weeks)
    theirs = When(
        b.day, b.day, 1, b.slot, b.slot + b.length, t.lists[resumes + b.day * stride + b.slot + b.length], b.weeks
    )
    return related(t.terms[number].function, (theirs if reverse else mine, mine if reverse else theirs, n))


@compiled
def amount_at(t: Tables, number: int, one: int, day: int, slot: int, length: int, other: int, reverse: bool) -> int:
    """By how much a lesson at this time, and another as it is, break a relation that does not see rooms."""
    return _between(t, number, t.terms[number].n, one, day, slot, length, other, reverse)


@compiled
def rooms_can_break(t: Tables, effect: int, here: int, channels: int, there: int, theirs: int) -> bool:
    """Whether two lessons with the rooms at these cells do not keep a relation just by those."""
    found = effect == UNLESS_SAME and channels != theirs
    for one in range(channels):
        room = t.cells[here + one]
        if effect == UNLESS_SAME:
            found = found or room != t.cells[there + one]
        for other in range(theirs if effect == IF_SHARED else 0):
            found |= room == t.cells[there + other] and room != t.run.nowhere
    return found or effect in (IGNORED, TRAVEL)


@compiled
def _amount(t: Tables, number: int, one: int, other: int) -> int:
    a, b, term = t.lessons[one], t.lessons[other], t.terms[number]
    if term.rooms == IGNORED:
        return amount_at(t, number, one, a.day, a.slot, a.length, other, False)
    mine, theirs = t.courses[a.course].channels, t.courses[b.course].channels
    n = journey(t, a.rooms, mine, b.rooms, theirs) if term.rooms == TRAVEL else term.n
    amount = _between(t, number, n, one, a.day, a.slot, a.length, other, False)
    return amount if amount and rooms_can_break(t, term.rooms, a.rooms, mine, b.rooms, theirs) else 0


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
    """Lessons beyond n on each day, or days or rooms beyond n. The second pass leaves `counts` at 0 again."""
    term, now = t.terms[number], t.run
    by_day, crowds, total = term.pairing != ROOMS, term.pairing == CROWDS, 0
    for step in 1, -1:
        for course in each(t, term.courses):
            for index in range(t.courses[course].first, t.courses[course].last):
                lesson = t.lessons[index]
                for channel in range(0 if not lesson.placed else 1 if by_day else t.courses[course].channels):
                    key = lesson.day if by_day else t.cells[lesson.rooms + channel]
                    t.counts[key] += step
                    is_new = t.counts[key] == 1 and (by_day or key != now.nowhere)
                    total += step > 0 and (t.counts[key] > term.n if crowds else is_new)
    return int(total if crowds else max(0, total - term.n))


@compiled
def _list_spans(t: Tables, number: int, day: int, weeks: int) -> int:
    """By insertion, in order of their starts. Gives how many there are."""
    size = 0
    for course in each(t, t.terms[number].courses):
        for index in range(t.courses[course].first, t.courses[course].last):
            lesson, at = t.lessons[index], size
            if lesson.placed and lesson.day == day and lesson.weeks & weeks:
                while at and t.starts[at - 1] > lesson.slot:
                    t.starts[at], t.ends[at] = t.starts[at - 1], t.ends[at - 1]
                    at -= 1
                t.starts[at], t.ends[at] = lesson.slot, lesson.slot + lesson.length
                size += 1
    return size


@compiled
def _on_days(t: Tables, number: int) -> int:
    """Only touched days are measured again."""
    term, kinds = t.terms[number], t.terms[number].numbers
    total = t.cells[term.cells + 1]
    for touched in range(t.run.days_touched):
        cell, amount = term.cells + 2 + t.days[touched], 0
        for at in range(kinds + 1, kinds + 1 + t.lists[kinds], 2):
            day = Spans(_list_spans(t, number, t.days[touched], t.lists[at]), t.starts, t.ends)
            amount += t.lists[at + 1] * related_on_day(term.function, (day, term.n, term.gap))
        if amount != t.cells[cell]:
            total += amount - t.cells[cell]
            write(t, cell, amount)
            write(t, term.cells + 1, total)
    return int(total * term.factor // term.weeks if term.factor else total)


@compiled
def link_value(t: Tables, number: int) -> int:
    pairing = t.terms[number].pairing
    if pairing in (EVERY_TWO, IN_ORDER):
        return _every_two(t, number)
    if pairing == PARTNERS:
        return _partners(t, number)
    if pairing == DAYS:
        return _on_days(t, number)
    if pairing == CHAIN:
        return _chain(t, number)
    return _firsts(t, number) if pairing == FIRSTS else _beyond_n(t, number)
