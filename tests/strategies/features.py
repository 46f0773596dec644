"""The keys that an instance draws only a few of, so that each matters. Each function gives an instance one."""

from datetime import date, timedelta
from itertools import combinations_with_replacement

from attrs import evolve

import cpsat_tt as tt
from tests.oracle.words import weeks_of
from tests.strategies.instances import avoid, some, times

WEIGHTS = [1, 1, 2, 0.5, 0.25, 7, 0.99999]

COUNTS = ("calendar", "teaching")


def several(rng, items, change):
    """The items, with at least one of them changed."""
    sure = rng.randrange(len(items))
    return [change(item) if index == sure or rng.random() < 0.4 else item for index, item in enumerate(items)]


def in_courses(rng, instance, keys):
    return evolve(instance, courses=several(rng, instance.courses, lambda course: evolve(course, **keys(course))))


def in_channels(rng, instance, keys):
    def change(channel):
        return channel if channel.roomless else evolve(channel, **keys())

    return in_courses(rng, instance, lambda course: {"channels": several(rng, course.channels, change)})


def in_calendar(instance, **keys):
    return evolve(instance, calendar=evolve(instance.calendar, **keys))


def few_rooms(rng, instance):
    return rng.sample([room.id for room in instance.rooms], rng.randint(1, max(1, len(instance.rooms) - 1)))


def many_times(rng, calendar):
    days, slots = some(rng, calendar.days, 0.7) or None, some(rng, calendar.slots, 0.65) or calendar.slots[:1]
    return [tt.Times(days, slots), *times(rng, calendar, 0.3)]


def breaks(rng, instance):
    calendar = instance.calendar
    slot = rng.choice(calendar.slots[1:-1] or calendar.slots)
    return in_calendar(instance, breaks=[tt.Times(rng.choice([None, [rng.choice(calendar.days)]]), [slot])])


def long_lunch(rng, instance):
    slots = instance.calendar.slots
    first = rng.randrange(len(slots))
    return in_calendar(instance, lunch=slots[first : first + min(2, len(slots) - 1)][:: rng.choice([1, -1])])


def dated(rng, instance, semesters, count):
    """With terms that begin and end on any day, and have `count` weeks at least. Some have holidays and a swap."""
    calendar = evolve(instance.calendar, terms=[], holidays=[], swaps=[], count_weeks=rng.choice(COUNTS))
    for semester in semesters:
        first = date(2027, 1, 4) + timedelta(weeks=30 * semester, days=rng.randrange(7))
        holidays = some(rng, [first + timedelta(days) for days in range(7 * count)], rng.choice([0, 0.2]))
        swaps = [
            tt.Swap(x, rng.choice(calendar.days)) for x in some(rng, [first + timedelta(8)], 0.3) if x not in holidays
        ]
        calendar = evolve(calendar, holidays=[*calendar.holidays, *holidays], swaps=[*calendar.swaps, *swaps])
        ends = (first + timedelta(days) for days in range(7 * count - rng.randint(0, 13), 300))
        longer = (evolve(calendar, terms=[*calendar.terms, tt.TermDates(semester, first, last)]) for last in ends)
        calendar = next(each for each in longer if len(weeks_of(each, semester)) >= count)
    return evolve(instance, calendar=calendar)


def weeks(rng, instance):
    count = rng.randint(2, 4)
    instance = in_calendar(dated(rng, instance, some(rng, [1, 2], 0.4), count), weeks=count)
    for _ in range(2):
        listed = rng.sample(range(1, count + 1), rng.randint(1, count - 1))
        instance = in_courses(rng, instance, lambda _, own=listed: {"weeks": rng.choice(["odd", "even", own])})
    return instance


def names(rng, instance):
    instance = in_courses(rng, instance, lambda _: {"name": rng.choice(["Algebra", "Physics"])})
    return in_channels(rng, instance, lambda: {"name": rng.choice(["A to L", "M to Z"])})


def lengths(rng, instance):
    def keys(course):
        own = rng.choice([[1, 3], [1, 3], [2], [2, 4], [2, 1]])
        hours = course.weekly_hours and rng.choice(own)
        return {"lengths": own, "min_lesson": 1, "max_lesson": max(own) + rng.randint(0, 1), "weekly_hours": hours}

    return in_courses(rng, instance, keys)


def starts(rng, instance):
    return in_courses(rng, instance, lambda _: {"starts": many_times(rng, instance.calendar)})


def preferred_starts(rng, instance):
    def wish():
        return tt.PreferredStarts(times(rng, instance.calendar, 1), rng.choice(WEIGHTS))

    return in_courses(rng, instance, lambda _: {"preferred_starts": [wish() for _ in range(rng.randint(1, 2))]})


def preferred_rooms(rng, instance):
    def wish():
        return tt.PreferredRooms(few_rooms(rng, instance), rng.choice(WEIGHTS))

    return in_courses(rng, instance, lambda _: {"preferred_rooms": [wish() for _ in range(rng.randint(1, 2))]})


def channel_rooms(rng, instance):
    return in_channels(rng, instance, lambda: rng.choice([{"needs": ["beamer"]}, {"rooms": few_rooms(rng, instance)}]))


def roomless(rng, instance):
    instance = in_channels(
        rng, instance, lambda: {"roomless": True, "needs": [], "rooms": None, "room_optional": False}
    )
    return preferred_rooms(rng, instance) if rng.random() < 0.25 else instance


def room_optional(rng, instance):
    instance = in_channels(rng, instance, lambda: {"room_optional": True})
    return preferred_rooms(rng, instance) if rng.random() < 0.5 else instance


def reserved(rng, instance):
    chosen = rng.choice(instance.rooms)
    instance = evolve(instance, rooms=[evolve(room, reserved=room is chosen) for room in instance.rooms])
    ways_in = [{"rooms": [chosen.id]}, {"needs": ["beamer"]}, {"preferred_rooms": [tt.PreferredRooms([chosen.id])]}]
    instance = in_courses(rng, instance, lambda _: rng.choice(ways_in))
    return in_channels(rng, instance, lambda: rng.choice(ways_in[:2])) if rng.random() < 0.4 else instance


def avoided_rooms(rng, instance):
    def change(room):
        return evolve(room, avoid=[tt.Avoid(t.days, t.slots, rng.choice(WEIGHTS)) for t in times(rng, calendar, 1)])

    calendar = instance.calendar
    return evolve(instance, rooms=several(rng, instance.rooms, change))


def absent_cohorts(rng, instance):
    def change(cohort):
        return evolve(cohort, unavailable=times(rng, instance.calendar, 1))

    return evolve(instance, cohorts=several(rng, instance.cohorts, change))


def groups(rng, instance):
    def divide(cohort):
        compulsory, elective = some(rng, cohort.compulsory, 0.5), some(rng, cohort.elective, 0.7)
        others = [course.id for course in instance.courses if course.id not in compulsory + elective]
        own = [
            tt.Group(name, heads(), some(rng, others, 0.5), times(rng, instance.calendar, 0.25))
            for name in ["g0", "g1", "g2"][: rng.choice([1, 2, 2, 2, 3])]
        ]
        return evolve(cohort, compulsory=compulsory, elective=elective, groups=own)

    def heads():
        return rng.choice([rng.randint(0, 9), rng.choices(range(9), k=3)])

    return evolve(instance, cohorts=several(rng, instance.cohorts, divide))


def counted_electives(rng, instance):
    return evolve(instance, cohorts=several(rng, instance.cohorts, lambda c: evolve(c, electives_count=True)))


def no_year(rng, instance):
    chosen = rng.choice(instance.cohorts)
    return evolve(instance, cohorts=[evolve(c, year=None) if c is chosen else c for c in instance.cohorts])


def confined_times(rng, instance, period):
    """Everyone's `unavailable` and `avoid`, and some more, each with the keys that `period` gives."""

    def confined(owner):
        more = {"unavailable": times(rng, instance.calendar, 0.2), "avoid": avoid(rng, instance.calendar)}
        keys = {key: getattr(owner, key) or entries for key, entries in more.items() if hasattr(owner, key)}
        return evolve(owner, **{key: [evolve(entry, **period()) for entry in entries] for key, entries in keys.items()})

    return evolve(
        instance,
        rooms=[confined(room) for room in instance.rooms],
        courses=[confined(course) for course in instance.courses],
        cohorts=[evolve(confined(c), groups=[confined(group) for group in c.groups]) for c in instance.cohorts],
        teachers=instance.teachers and [confined(teacher) for teacher in instance.teachers],
    )


def some_semesters(rng, instance):
    instance = in_courses(rng, instance, lambda _: {"semesters": [1, 2]})
    return confined_times(rng, instance, lambda: {"semesters": rng.choice([[1], [2], [2], [2, 3], None])})


def random_weeks(rng, calendar):
    count = min(calendar.weeks, 4)
    return rng.choice([None, "odd", "even", tuple(rng.sample(range(1, count + 1), rng.randint(1, count - 1)))])


def some_weeks(rng, instance):
    return confined_times(rng, instance, lambda: {"weeks": random_weeks(rng, instance.calendar)})


FEATURES = {
    breaks: 3,
    long_lunch: 1,
    weeks: 5,
    names: 1,
    lengths: 1,
    starts: 1,
    preferred_starts: 1,
    preferred_rooms: 1,
    channel_rooms: 1,
    roomless: 1.5,
    room_optional: 1.5,
    reserved: 1.5,
    avoided_rooms: 1,
    absent_cohorts: 1,
    groups: 4,
    counted_electives: 4,
    no_year: 1,
    some_semesters: 1.5,
    some_weeks: 3,
}
"""In the order in which they are put on, with how often. Those that change the meaning of other rules come oftenest."""


def with_features(rng, instance):
    chosen = rng.choices(list(FEATURES), list(FEATURES.values()), k=rng.choice([0, 1, 2, 2, 3, 3]))
    for feature in FEATURES:
        if feature in chosen:
            instance = feature(rng, instance)
    return instance


def splits(course):
    """The values that the course's key `lessons` could have."""
    permitted = course.lengths or range(course.min_lesson, course.max_lesson + 1)
    counts = range(1, course.weekly_hours + 1)
    ways = (way for count in counts for way in combinations_with_replacement(permitted, count))
    return [way for way in ways if sum(way) == course.weekly_hours]
