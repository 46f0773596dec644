"""By how much some lessons break a link."""

from collections import Counter
from fractions import Fraction
from itertools import combinations, pairwise, permutations, product
from math import floor

from tests.oracle.words import by_id, cells, is_break, share_a_week, slots_of, too_close, weeks_of, weeks_taught

BETWEEN_COURSES = ("before_if_same_day", "same_weeks", "different_weeks", "overlap")
"""Of the links on pairs, those that pass over two lessons of one course."""


def link_breaches(instance, link, lessons):
    """In all the semesters that its courses share."""
    linked = [lesson for lesson in lessons if lesson.course in link.courses]
    shared = set.intersection(*(set(c.semesters) for c in instance.courses if c.id in link.courses))
    if link.rule not in ("max_day_load", "max_breaks", "max_block"):
        return len(shared) * breaches_in_any_week(instance, link, linked)
    means = [weekly_mean(instance, link, linked, weeks_of(instance.calendar, semester)) for semester in shared]
    return sum(floor(link.factor * mean) if link.factor else mean for mean in means)


def weekly_mean(instance, link, lessons, weeks):
    total = 0
    for week, day in product(weeks, instance.calendar.days):
        taught = [slots_of(instance, x) for x in lessons if x.day == day and week in weeks_taught(instance, x)]
        total += day_breaches(link, taught)
    return Fraction(total, len(weeks))


def day_breaches(link, lessons):
    """Each lesson is its slots."""
    if link.rule == "max_day_load":
        return max(0, sum(map(len, lessons)) - link.n)
    blocks = []
    for slot in sorted({slot for lesson in lessons for slot in lesson}):
        first = blocks.pop().start if blocks and slot - blocks[-1].stop <= link.gap else slot
        blocks.append(range(first, slot + 1))
    if link.rule == "max_breaks":
        return max(0, len(blocks) - 1 - link.n)
    return sum(len(block) > link.n and block not in lessons for block in blocks)


def breaches_in_any_week(instance, link, linked):
    of = {name: [lesson for lesson in linked if lesson.course == name] for name in link.courses}
    match link.rule:
        case "same_start":
            starts = [{(x.day, x.start) for x in own} for own in of.values()]
            return sum(any((x.day, x.start) not in some for some in starts) for x in linked)
        case "before":
            first = {name: min(first_meeting(instance, x) for x in own) for name, own in of.items() if own}
            return sum(a in first and b in first and first[a][-1] >= first[b][0] for a, b in pairwise(link.courses))
        case "back_to_back":
            return min(
                sum(not any(follows(instance, x, y) for x in of[a]) for a, b in pairwise(order) for y in of[b])
                for order in (permutations(link.courses) if link.any_order else [link.courses])
            )
        case "max_per_day":
            return sum(max(0, count - link.n) for count in Counter(x.day for x in linked).values())
        case "max_rooms":
            return max(0, len({room for x in linked for room in x.rooms} - {None}) - link.n)
        case "max_weekdays":
            return max(0, len({x.day for x in linked}) - link.n)
    return breaches_by_pairs(instance, link, of)


def breaches_by_pairs(instance, link, of):
    """A course with patterns is asked as one, and a pair that has one is at most one breach."""
    courses, asked, total = by_id(instance.courses), [], 0
    for name, own in of.items():
        asked += [own] if own and courses[name].patterns else [[lesson] for lesson in own]
    for these, those in combinations(asked, 2):
        a, b = courses[these[0].course], courses[those[0].course]
        if a is not b or link.rule not in BETWEEN_COURSES:
            amount = pair_breaches(instance, link, these, those)
            total += bool(amount) if a.patterns or b.patterns else amount
    return total


def first_meeting(instance, lesson):
    week = min(weeks_taught(instance, lesson))
    return [(week, instance.calendar.days.index(day), slot) for day, slot in cells(instance, lesson)]


def follows(instance, early, late):
    last, first = slots_of(instance, early)[-1], slots_of(instance, late)[0]
    only_breaks = all(is_break(instance, early.day, slot) for slot in range(last + 1, first))
    return early.day == late.day and last < first and only_breaks


def pair_breaches(instance, link, these, those):
    """Each of the two has lessons that differ only in their days."""
    a, b, n = these[0], those[0], link.n or 0
    if link.rule in ("no_overlap", "min_gap", "min_days_apart", "max_span") and not share_a_week(instance, a, b):
        return 0
    one, other = set(slots_of(instance, a)), set(slots_of(instance, b))
    days = [{instance.calendar.days.index(lesson.day) for lesson in lessons} for lessons in (these, those)]
    apart, meet = [abs(x - y) for x, y in product(*days)], bool(days[0] & days[1])
    between = max(min(other) - max(one), min(one) - max(other)) - 1  # below 0 if they overlap
    return {
        "same_day": lambda: not nested(*days),
        "same_hour": lambda: a.start != b.start,
        "same_room": lambda: a.rooms != b.rooms,
        "same_room_if_adjacent": lambda: meet and between == 0 and a.rooms != b.rooms,
        "no_overlap": lambda: meet and len(one & other),
        "min_gap": lambda: meet and max(0, n - between),
        "adjacent_if_same_day": lambda: meet and between != 0,
        "min_days_apart": lambda: max(0, n - min(apart)),
        "max_days_apart": lambda: max(0, max(apart) - n),
        "before_if_same_day": lambda: meet and max(one) >= min(other),
        "same_time": lambda: not nested(one, other),
        "different_time": lambda: bool(one & other),
        "different_days": lambda: meet,
        "same_weeks": lambda: not nested(weeks_taught(instance, a), weeks_taught(instance, b)),
        "different_weeks": lambda: share_a_week(instance, a, b),
        "overlap": lambda: not (meet and one & other and share_a_week(instance, a, b)),
        "different_rooms": lambda: bool(set(a.rooms) & set(b.rooms) - {None}),
        "same_attendees": lambda: any(too_close(instance, x, y) for x, y in product(these, those)),
        "max_span": lambda: meet and max(one | other) - min(one | other) + 1 > n,
    }[link.rule]()


def nested(one, other):
    return one <= other or other <= one
