"""By how much some lessons break a link."""

from collections import Counter
from itertools import combinations, pairwise, permutations

from tests.oracle.words import by_id, cells, is_break, share_a_week, slots_of


def link_breaches(instance, link, lessons):
    linked = [lesson for lesson in lessons if lesson.course in link.courses]
    of = {name: [lesson for lesson in linked if lesson.course == name] for name in link.courses}
    match link.rule:
        case "same_start":
            starts = [{(x.day, x.start) for x in own} for own in of.values()]
            return sum(any((x.day, x.start) not in some for some in starts) for x in linked)
        case "before":
            first = {name: min(in_the_week(instance, x) for x in own) for name, own in of.items() if own}
            return sum(a in first and b in first and first[a][-1] >= first[b][0] for a, b in pairwise(link.courses))
        case "back_to_back":
            return min(
                sum(not any(follows(instance, x, y) for x in of[a]) for a, b in pairwise(order) for y in of[b])
                for order in (permutations(link.courses) if link.any_order else [link.courses])
            )
        case "before_if_same_day":
            pairs = ((x, y) for a, b in combinations(link.courses, 2) for x in of[a] for y in of[b] if x.day == y.day)
            return sum(slots_of(instance, x)[-1] >= slots_of(instance, y)[0] for x, y in pairs)
        case "max_per_day":
            return sum(max(0, count - link.n) for count in Counter(x.day for x in linked).values())
        case "max_rooms":
            return max(0, len({room for x in linked for room in x.rooms} - {None}) - link.n)
    return sum(pair_breaches(instance, link, a, b) for a, b in combinations(linked, 2))


def in_the_week(instance, lesson):
    return [(instance.calendar.days.index(day), slot) for day, slot in cells(instance, lesson)]


def follows(instance, early, late):
    last, first = slots_of(instance, early)[-1], slots_of(instance, late)[0]
    only_breaks = all(is_break(instance, early.day, slot) for slot in range(last + 1, first))
    return early.day == late.day and last < first and only_breaks


def pair_breaches(instance, link, a, b):
    if link.rule in ("no_overlap", "min_gap", "min_days_apart"):
        courses = by_id(instance.courses)
        if not share_a_week(instance, courses[a.course], courses[b.course]):
            return 0
    one, other = slots_of(instance, a), slots_of(instance, b)
    days_apart = abs(instance.calendar.days.index(a.day) - instance.calendar.days.index(b.day))
    between = max(other[0] - one[-1], one[0] - other[-1]) - 1  # below 0 if they overlap
    n = link.n or 0
    return {
        "same_day": a.day != b.day,
        "same_hour": a.start != b.start,
        "same_room": a.rooms != b.rooms,
        "same_room_if_adjacent": a.day == b.day and between == 0 and a.rooms != b.rooms,
        "no_overlap": a.day == b.day and len(set(one) & set(other)),
        "min_gap": a.day == b.day and max(0, n - between),
        "adjacent_if_same_day": a.day == b.day and between != 0,
        "min_days_apart": max(0, n - days_apart),
        "max_days_apart": max(0, days_apart - n),
    }[link.rule]
