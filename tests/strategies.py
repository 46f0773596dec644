"""Hypothesis strategies. Each draws one seed and builds from it, which reaches odd corners evenly."""

from itertools import combinations
from random import Random

from attrs import evolve
from hypothesis import strategies as st

import cpsat_tt as tt
from cpsat_tt.problem.objectives import OBJECTIVES
from tests import oracle

randoms = st.integers(0, 2**32).map(Random)
ALL_OBJECTIVES = [name for name in OBJECTIVES if name != "changes"]  # which needs a previous timetable
orders = st.lists(st.sampled_from(ALL_OBJECTIVES), min_size=1, max_size=3, unique=True)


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


def random_calendar(rng, days, slots):
    days, slots = [f"d{day}" for day in range(days)], [f"s{slot}" for slot in range(slots)]
    levels = rng.choice([[0, 1, 2, 5, 9], [0, 0.25, 1.1, 3]])
    return tt.Calendar(
        days,
        slots,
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


def random_instance(rng, days, slots, rooms, courses, most_hours):
    calendar = random_calendar(rng, days, slots)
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


def random_lesson(rng, instance, course):
    calendar = instance.calendar
    length = rng.randint(course.min_lesson, course.max_lesson)
    rooms = rng.sample([room.id for room in instance.rooms], len(course.channels))
    return tt.Lesson(course.id, rng.choice(calendar.days), rng.choice(calendar.slots), length, rooms)


def pin_of(rng, lesson):
    return tt.Pin(lesson.day, lesson.start, lesson.length, rng.choice([None, lesson.rooms]))


def plant(rng, instance, tries):
    """Throw lessons at the week, keep those that fit, and give each course the hours that it got."""
    lessons = []
    for _ in range(tries):
        course = rng.choice(instance.courses)
        more = [*lessons, random_lesson(rng, instance, course)]
        own = [lesson for lesson in more if lesson.course == course.id]
        grown = evolve(course, weekly_hours=sum(lesson.length for lesson in own))
        fits = oracle.course_is_valid(instance, grown, own) and oracle.fit_together(instance, more)
        if fits and oracle.people_can_attend(instance, more):
            lessons = more
    courses = [evolve(c, weekly_hours=sum(x.length for x in lessons if x.course == c.id)) for c in instance.courses]
    courses = [
        evolve(c, pinned=[pin_of(rng, x) for x in some(rng, lessons, 0.12) if x.course == c.id]) for c in courses
    ]
    return evolve(instance, courses=courses), tt.Timetable(lessons)


@st.composite
def planted(draw):
    """An instance with a timetable that is known to be valid."""
    rng = draw(randoms)
    instance = random_instance(rng, rng.randint(1, 3), rng.randint(2, 6), rng.randint(1, 3), rng.randint(2, 5), 2)
    return plant(rng, instance, rng.choice([15, 40]))


@st.composite
def tiny(draw):
    """An instance small enough for brute force. Many have no timetable."""
    rng = draw(randoms)
    days, slots = rng.choice([(1, 4), (1, 5), (2, 2), (2, 3), (2, 3), (3, 2)])
    instance = random_instance(rng, days, slots, rng.randint(1, 2), rng.randint(2, 3), 2)
    if rng.random() < 0.5:
        for tries in 20, 10, 4:
            smaller, timetable = plant(rng, instance, tries)
            if len(timetable) <= 4:
                return smaller
    pins = ([pin_of(rng, random_lesson(rng, instance, c))] * (rng.random() < 0.1) for c in instance.courses)
    return evolve(instance, courses=[evolve(c, pinned=pin) for c, pin in zip(instance.courses, pins, strict=True)])


@st.composite
def disturbed(draw):
    """An instance with a timetable that is one random change away from a valid one."""
    (instance, timetable), rng = draw(planted()), draw(randoms)
    lessons = list(timetable)
    if lessons:
        old = lessons.pop(rng.randrange(len(lessons)))
        new = random_lesson(rng, instance, oracle.by_id(instance.courses)[old.course])
        lessons.append(
            evolve(
                old,
                **{
                    key: getattr(new, key)
                    for key in rng.choice([["day"], ["start"], ["rooms"], ["day", "start"], ["length"]])
                },
            )
        )
    return instance, tt.Timetable(lessons)


def previous_timetable(rng, instance):
    """Any lessons at all, some of them in rooms, or of courses, that are gone."""
    lessons = [random_lesson(rng, instance, rng.choice(instance.courses)) for _ in range(rng.randint(0, 4))]
    lessons = [
        evolve(lesson, **rng.choice([{}] * 6 + [{"course": "gone"}, {"rooms": ["gone"]}, {"rooms": []}]))
        for lesson in lessons
    ]
    return tt.Timetable(lessons)
