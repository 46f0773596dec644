"""What an event costs in a place: its prices, its ties, its rooms and its students.

Each function gives an energy: the goals at their prices, and the broken rules at their weights. With a `sign` of 1 or
-1 it also counts the event into the goals' changes, or out of them. `at` is the record that has the time and the rooms:
the event's own, or the trial.
"""

from cpsat_tt.local.fields import NONE
from cpsat_tt.local.kernel.board import journey
from cpsat_tt.local.kernel.links import IGNORED, TRAVEL, rooms_can_break
from cpsat_tt.local.kernel.native import compiled
from cpsat_tt.local.kernel.shared import related
from cpsat_tt.local.layout import AIM, HARD, Tables
from cpsat_tt.rules.relations import When

NEVER = 1e300
_FASTEST = 1e4  # steps that a weight can gain at once; growing without end, it would swamp all else in a float


@compiled
def clash(t: Tables, one: int, other: int) -> bool:
    """Whether nobody can attend both of two events, which have places."""
    a, b = t.events[one], t.events[other]
    if not (a.days & b.days and a.weeks & b.weeks and a.semesters & b.semesters):
        return False
    gap = max(a.start - b.end, b.start - a.end)
    return gap < 0 or (gap < t.run.longest_journey and gap < journey(t, a.rooms, a.channels, b.rooms, b.channels))


@compiled
def clashes_with_course(t: Tables, at: int, course: int) -> bool:
    while course != NONE and not (t.events[course].placed and clash(t, at, course)):
        course = t.events[course].sibling
    return course != NONE


@compiled
def charge(t: Tables, goal: int, amount: int, sign: int) -> float:
    t.goals[goal].change += sign * amount
    return amount * t.goals[goal].price


@compiled
def weight_of(t: Tables, rule: int) -> float:
    return t.pace.least_weight * t.run.temperature + t.weights[rule] * t.search.scale


@compiled
def broken(t: Tables, rule: int, amount: int, sign: int) -> float:
    """`rule` is where its weight stands. In a round, that grows."""
    search = t.search
    search.broken = True
    t.goals[HARD].change += sign * amount
    if search.gain:
        t.weights[rule] += search.gain + min(t.pace.growth * t.weights[rule], _FASTEST * search.gain)
    return amount * weight_of(t, rule)


@compiled
def _eject(t: Tables, other: int, cost: float) -> None:
    """If the move may still take up another event, this one is queued, and what it adds is waived."""
    now = t.run
    for at in range(now.queued):
        if t.queue[at] == other:
            t.search.waived += cost
            return
    if now.queued < now.may_displace and t.events[other].stamp != now.stamp:
        t.queue[now.queued] = other
        now.queued += 1
        t.search.waived += cost


@compiled
def _amount(t: Tables, index: int, at: int) -> int:
    tie = t.ties[index]
    term, place, other = t.terms[tie.term], t.events[at], t.events[tie.other]
    a, b, n = t.times[place.time], t.times[other.time], term.n
    if term.rooms == TRAVEL:
        return int(clash(t, at, tie.other))
    mine = When(a.day, a.last_day, a.days >> a.day, a.start, a.end, a.end, a.weeks)
    theirs = When(b.day, b.last_day, b.days >> b.day, b.start, b.end, b.end, b.weeks)
    amount = related(term.function, (theirs if tie.reverse else mine, mine if tie.reverse else theirs, n))
    if amount and term.rooms != IGNORED:
        amount *= rooms_can_break(t, term.rooms, place.rooms, place.channels, other.rooms, other.channels)
    return min(1, amount) if tie.once else amount


@compiled
def _of_ties(t: Tables, number: int, at: int, sign: int, enough: float, with_rooms: bool) -> float:
    event, near, total = t.events[number], t.times[t.events[at].time].near, 0.0
    for index in range(event.first_tie, event.last_tie):
        tie = t.ties[index]
        if t.near[tie.other] & (near | tie.far) and (with_rooms or index != event.room_tie):
            t.run.work += 1
            amount = _amount(t, index, at)
            if amount:
                term = t.terms[tie.term]
                is_hard = term.goal == HARD
                cost = (
                    broken(t, tie.weight, amount, sign) if is_hard else charge(t, term.goal, amount * term.weight, sign)
                )
                total += cost
                if is_hard or total - t.search.waived > enough:
                    if is_hard or t.search.ejects_any:
                        _eject(t, tie.other, cost)
                    if total - t.search.waived > enough:
                        return NEVER
    t.run.work += (event.last_tie - event.first_tie) >> 5
    return total


@compiled
def _is_first_clash(t: Tables, number: int, at: int, mate: int) -> bool:
    """Two courses clash once, however many of their events do."""
    sibling = t.events[number].course
    while sibling != NONE:
        if sibling != number and t.events[sibling].placed and clashes_with_course(t, sibling, mate):
            return False
        sibling = t.events[sibling].sibling
    return clashes_with_course(t, at, mate)


@compiled
def _of_students(t: Tables, number: int, at: int, sign: int, enough: float) -> float:
    """If students are to follow the event, the clashes that they might avoid are waived, up to a number."""
    search, section = t.search, t.sections[t.events[number].course]
    near, several, clashes = t.times[t.events[at].time].near, search.several, 0
    search.avoidable = 0
    for index in range(section.mates, section.mates + section.mated):
        other, students = t.mates[index].section, t.mates[index].students
        if not (_is_first_clash(t, number, at, other) if several else t.near[other] & near and clash(t, at, other)):
            continue
        clashes += students
        if search.avoidable + students <= search.may_follow and (section.has_choice or t.sections[other].has_choice):
            search.avoidable += students
            search.waived += students * search.clash_price
        elif clashes * search.clash_price - search.waived > enough:
            if search.ejects_any:
                _eject(t, other, students * search.clash_price)
            if clashes * search.clash_price - search.waived > enough:
                return NEVER
    t.run.work += section.mated >> (0 if several else 4)
    for goal in range(AIM, t.run.goals if sign else 0):
        t.goals[goal].change += sign * clashes * t.goals[goal].conflicts
    return clashes * search.clash_price


@compiled
def price(t: Tables, prices: int, sign: int) -> float:
    """Of an option or a room, whose prices stand here."""
    total = 0.0
    for goal in range(AIM, t.run.goals):
        total += charge(t, goal, t.lists[prices + goal], sign)
    return total


@compiled
def of_time(t: Tables, number: int, at: int, sign: int, enough: float, with_rooms: bool) -> float:
    """All but what the rooms cost by themselves. It is `NEVER` once that, less what is waived, is over `enough`."""
    total = price(t, t.options[t.events[at].option].prices, sign)
    t.run.work += 1
    if total - t.search.waived > enough:
        return NEVER
    total += _of_ties(t, number, at, sign, enough - total, with_rooms)
    if total < NEVER and t.search.clash_price:
        total += _of_students(t, number, at, sign, enough - total)
    return total


@compiled
def of_occupants(t: Tables, number: int, at: int, room: int, sign: int) -> float:
    """Of the others that are in a room at the time. Each counts on the first day that the two share."""
    place, first, total = t.events[at], t.search.first_event_weight, 0.0
    time = t.times[place.time]
    for day in range(time.day, time.last_day + 1 if room != t.run.nowhere and t.search.rooms_are_shared else 0):
        head = t.room_days[room * t.run.days + day]
        for index in range(head + 1, head + 1 + t.occupants[head] if place.days >> day & 1 else 0):
            other = t.occupants[index]
            b = t.events[other]
            overlaps = (b.start < place.end) & (place.start < b.end) & (b.weeks & place.weeks != 0)
            if (
                overlaps
                and other != number
                and b.semesters & place.semesters
                and not b.days & place.days & (1 << day) - 1
            ):
                cost = broken(t, first + number, 1, sign) + t.weights[first + other] * t.search.scale
                _eject(t, other, cost)
                total += cost
    t.run.work += 1
    return total


@compiled
def weigh(t: Tables, number: int, at: int, sign: int, enough: float) -> float:
    """All of it. Those that are to be ejected are then in the queue."""
    place, total = t.events[at], 0.0
    t.run.queued, t.search.waived, t.search.broken = 0, 0.0, False
    for cell in range(place.rooms, place.rooms + place.channels):
        total += price(t, t.cells[t.run.channels + cell], sign) + of_occupants(t, number, at, t.cells[cell], sign)
    return total + of_time(t, number, at, sign, enough - total, True)
