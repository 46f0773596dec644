"""Random instances with the basic keys, on which the others are then put."""

from itertools import accumulate, combinations

from attrs import evolve

import cpsat_tt as tt
from tests.oracle.dates import WEEKDAYS


def some(rng, items, chance):
    return [item for item in items if rng.random() < chance]


def times(rng, calendar, chance):
    choices = [
        tt.Times([rng.choice(calendar.days)], [rng.choice(calendar.slots)]),
        tt.Times(slots=[rng.choice(calendar.slots)]),
        tt.Times(days=[rng.choice(calendar.days)]),
    ]
    return rng.choices(choices, [4, 2, 1]) if rng.random() < chance else []


def avoid(rng, calendar):
    return [tt.Avoid(entry.days, entry.slots, rng.choice([1, 0.5, 3])) for entry in times(rng, calendar, 0.5)]


def seldom(rng, *values):
    return rng.choice(values) if rng.random() < 0.2 else None


def clock(minutes):
    return f"{minutes // 60:02}:{minutes % 60:02}"


def on_the_clock(rng, count):
    """The keys of a day whose slots are named by their times, with pauses and holes between them."""
    length = rng.choice([30, 60, 90])
    steps = [length + rng.choice([0, 0, 0, 30, 45]) for _ in range(count - 1)]
    starts = list(accumulate(steps, initial=8 * 60))
    keys = {"slots": [clock(start) for start in starts], "longest_pause": rng.choice([30, 30, 30, 0, 45, None])}
    if 2 * steps.count(length) >= len(steps) and rng.random() < 0.6:
        return keys | {"slot_minutes": length}
    return keys | {"ends": [clock(start + length - rng.choice([0, 0, 10])) for start in starts]}


def random_calendar(rng, days, slots, timed):
    day = on_the_clock(rng, slots) if timed else {"slots": [f"s{slot}" for slot in range(slots)]}
    days, slots = (WEEKDAYS * 2)[(first := rng.randrange(7)) : first + days], day["slots"]
    levels = rng.choice([[0, 1, 2, 5, 9], [0, 0.25, 1.1, 3]])
    return tt.Calendar(
        days,
        **day,
        lunch=rng.choice(slots) if rng.random() < 0.4 else None,
        reserve_days=some(rng, days[1:], 0.2),
        congestion={day: rng.choices(levels, k=len(slots) + 1) for day in days} if rng.random() < 0.85 else None,
    )


def random_course(rng, name, calendar, rooms, staff, most_hours):
    shortest = rng.choice([1, 1, 2])
    longest = shortest + rng.choice([0, 0, 1, 2])
    teachers = rng.sample(staff, 3)
    channels = [tt.Channel(rng.choice([0, 10, 10, 25]), teachers[: rng.choice([0, 1, 1, 1, 2])])]
    if len(rooms) > 1 and rng.random() < 0.2:
        channels.append(tt.Channel(rng.choice([5, 15]), teachers[2:]))
    return tt.Course(
        name,
        rng.randint(shortest, most_hours) if rng.random() < 0.95 else 0,
        shortest,
        longest,
        channels,
        semesters=rng.choice([[1], [1], [1], [1], [2], [1, 2], [3]]),
        max_daily=rng.choice([None, longest, longest + 1, 2 * longest]),
        lunch_allowed=rng.random() < 0.6,
        reserve_days_allowed=rng.random() < 0.6,
        unavailable=times(rng, calendar, 0.25),
        adjacent_allowed=rng.random() < 0.3,
        min_days=rng.randint(0, 3),
        double_lectures=rng.random() < 0.5,
        unsuitable_rooms=some(rng, [room.id for room in rooms], 0.15),
        needs=some(rng, ["beamer"], 0.15),
        rooms=seldom(rng, [rooms[0].id], [room.id for room in rooms[-2:]]),
        avoid=avoid(rng, calendar),
    )


def random_cohort(rng, index, names, calendar):
    compulsory = some(rng, names, 0.5)
    elective = some(rng, [name for name in names if name not in compulsory], 0.7)
    students = rng.choice([rng.randint(0, 9), rng.choices(range(9), k=3)])
    load = rng.choice([None, tt.DailyLoad(2, 2), tt.DailyLoad(1, 1), tt.DailyLoad(3, 4)])
    return tt.Cohort(
        f"p{index // 2}", index % 2 + 1, students, compulsory, elective, load, seldom(rng, 2, 3), avoid(rng, calendar)
    )


def random_instance(rng, calendar, rooms, courses, most_hours):
    rooms = [
        tt.Room(
            f"r{index}",
            rng.choice([10, 20, 30]) if index else 30,
            times(rng, calendar, 0.2),
            rng.choice([None, "north", "south", "south", "west"]),
            some(rng, ["beamer"], 0.5 if index else 1),
        )
        for index in range(rooms)
    ]
    sites = combinations(sorted({room.site for room in rooms} - {None}), 2)
    calendar = evolve(calendar, travel=[tt.Travel(pair, rng.choice([0, 1, 1, 2, 3])) for pair in some(rng, sites, 0.7)])
    staff = [f"t{index}" for index in range(courses + 3)]
    names = [f"c{index}" for index in range(courses)]
    return tt.Instance(
        "random",
        calendar,
        rooms,
        [random_course(rng, name, calendar, rooms, staff, most_hours) for name in names],
        [random_cohort(rng, index, names, calendar) for index in range(rng.randint(1, 3))],
        teachers=[
            tt.Teacher(name, times(rng, calendar, 0.15), seldom(rng, 1, 2, 3), seldom(rng, 1, 2), avoid(rng, calendar))
            for name in staff
        ]
        if rng.random() < 0.7
        else None,
        soft_rules=some(rng, ["capacity", "unsuitable_room"], 0.3),
    )
