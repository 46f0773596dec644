"""Hypothesis strategies. Each draws one seed and builds from it, which reaches odd corners evenly.

With `basic`, an instance has none of the keys in `features` and `rules`, and no clock times. With `events` true it has
patterns or students, and with `events` false neither. Left to itself, about every second one has.
"""

from math import prod
from random import Random

from attrs import evolve
from hypothesis import strategies as st

import cpsat_tt as tt
from cpsat_tt.problem.objectives import OBJECTIVES
from tests import oracle
from tests.strategies.features import random_weeks, with_features
from tests.strategies.instances import random_calendar, random_instance, some
from tests.strategies.patterns import random_meetings, with_patterns, without_patterns
from tests.strategies.rules import ruled
from tests.strategies.sections import former_enrolments, one_row_changed, with_students

MOST_COMBINATIONS = 3000  # of a tiny instance's ways to teach each course

randoms = st.integers(0, 2**32).map(Random)
ALL_OBJECTIVES = [name for name in OBJECTIVES if name != "changes"]  # which needs a previous timetable
# Every wish is in `preferences`, and all that students choose in `student_conflicts`, so those come oftenest.
OFTENEST = ["preferences"] * 6 + ["student_conflicts"] * 4
orders = st.lists(st.sampled_from(ALL_OBJECTIVES + OFTENEST), min_size=1, max_size=3, unique=True)


def random_rooms(rng, instance, course):
    rooms = rng.sample([room.id for room in instance.rooms], len(course.channels))
    return [
        None if channel.roomless or (channel.room_optional and rng.random() < 0.4) else room
        for channel, room in zip(course.channels, rooms, strict=True)
    ]


def random_lessons(rng, instance, course):
    """One, or all of a pattern."""
    calendar, rooms = instance.calendar, random_rooms(rng, instance, course)
    if course.patterns:
        return random_meetings(rng, instance, course, rooms)
    length = rng.randint(course.min_lesson, course.max_lesson)
    return [tt.Lesson(course.id, rng.choice(calendar.days), rng.choice(calendar.slots), length, rooms)]


def pin_of(rng, lesson):
    rooms, weeks = rng.choice([None, lesson.rooms]), rng.choice([None, lesson.weeks, lesson.weeks])
    return tt.Pin(lesson.day, lesson.start, lesson.length, rooms, weeks=weeks)


def with_the_hours_of(lessons, course):
    hours = sum(lesson.length for lesson in lessons if lesson.course == course.id)
    if course.patterns:
        return course if hours else without_patterns(course)
    return evolve(course, weekly_hours=hours)


def plant(rng, instance, tries):
    """Throw lessons at the week, keep those that fit, and give each course the hours that it got."""
    lessons, hardest = [], [course for course in instance.courses if course.patterns] * 4
    for course in *hardest, *rng.choices(instance.courses, k=tries):
        if course.patterns and any(lesson.course == course.id for lesson in lessons):
            continue
        more = [*lessons, *random_lessons(rng, instance, course)]
        own = [lesson for lesson in more if lesson.course == course.id]
        fits = oracle.course_is_valid(instance, with_the_hours_of(own, course), own)
        if fits and oracle.fit_together(instance, more) and oracle.people_can_attend(instance, more):
            lessons = more
    courses = [with_the_hours_of(lessons, course) for course in instance.courses]
    courses = [
        evolve(c, pinned=[pin_of(rng, x) for x in some(rng, lessons, 0.12) if x.course == c.id]) for c in courses
    ]
    return evolve(instance, courses=courses), lessons


def kinds_of_event(rng, basic, events):
    """What to put on an instance."""
    if basic or not (rng.random() < 0.5 if events is None else events):
        return []
    return rng.choices([[with_patterns], [with_students], [with_patterns, with_students]], [2, 1, 2])[0]


def has_events(instance):
    return bool(instance.students) or any(course.patterns for course in instance.courses)


def unplanted(rng, days, slots, rooms, courses, basic, extras):
    calendar = random_calendar(rng, days, slots, timed=not basic and rng.random() < 0.2)
    instance = random_instance(rng, calendar, rooms, courses, 2)
    instance = instance if basic else with_features(rng, instance)
    for extra in extras:
        instance = extra(rng, instance)
    return instance


def planted_from(rng, basic=False, kinds=None, events=None):
    extras = kinds_of_event(rng, basic, events)

    def draw():
        while True:
            sizes = rng.randint(1, 3), rng.randint(2, 6), rng.randint(1, 3), rng.randint(2 + bool(extras), 5)
            if oracle.sectionings(instance := unplanted(rng, *sizes, basic, extras)):
                instance, lessons = plant(rng, instance, rng.choice([20, 50]))
                if has_events(instance) == bool(extras):
                    return instance, lessons

    instance, lessons = draw() if basic else ruled(rng, draw, kinds)
    return instance, tt.Timetable(lessons, enrolments=rng.choice(oracle.sectionings(instance)))


def with_any_pins(rng, instance):
    pins = ([pin_of(rng, random_lessons(rng, instance, c)[0])] * (rng.random() < 0.1) for c in instance.courses)
    return evolve(instance, courses=[evolve(c, pinned=pin) for c, pin in zip(instance.courses, pins, strict=True)])


def tiny_from(rng, basic=False, kinds=None, events=None):
    is_planted, extras = rng.random() < 0.6, kinds_of_event(rng, basic, events)

    def is_tiny(instance, lessons):
        if lessons is not None and not 2 <= len(lessons) <= 4 + 2 * bool(extras):
            return False
        sectionings = len(oracle.sectionings(instance))
        if is_planted and not sectionings:
            return False
        ways = (max(1, len(oracle.ways_to_teach(instance, course))) for course in instance.courses)
        return prod(ways) * max(1, sectionings) <= MOST_COMBINATIONS

    def draw():
        while True:
            days, slots = rng.choice([(1, 4), (1, 5), (2, 2), (2, 3), (2, 3), (3, 2), (2, 4)])
            courses = rng.randint(2, 3) + (with_students in extras)
            instance = unplanted(rng, days, slots, rng.randint(1, 2), courses, basic, extras)
            instance, lessons = plant(rng, instance, 12) if is_planted else (with_any_pins(rng, instance), None)
            if has_events(instance) == bool(extras) and is_tiny(instance, lessons):
                return instance, lessons

    instance, _ = draw() if basic else ruled(rng, draw, kinds)
    return instance


def one_changed(rng, instance, timetable, basic):
    """A lesson, or all of a pattern."""
    lessons = list(timetable)
    old = lessons.pop(rng.randrange(len(lessons)))
    course = oracle.by_id(instance.courses)[old.course]
    others = random_lessons(rng, instance, course)
    if course.patterns and rng.random() < 0.7:
        return [*(lesson for lesson in lessons if lesson.course != course.id), *others]
    other = others[0]
    if not basic and rng.random() < 0.2:
        other = evolve(other, rooms=[None if old.rooms[0] else instance.rooms[0].id, *old.rooms[1:]])
    if not basic and rng.random() < 0.1:
        return [*lessons, evolve(old, weeks=random_weeks(rng, instance.calendar))]
    keys = rng.choice([["day"], ["start"], ["rooms"], ["day", "start"], ["length"]])
    return [*lessons, evolve(old, **{key: getattr(other, key) for key in keys})]


def disturbed_from(rng, basic=False):
    instance, timetable = planted_from(rng, basic)
    if timetable.enrolments and rng.random() < 0.5:
        return instance, evolve(timetable, enrolments=one_row_changed(rng, instance, timetable.enrolments))
    if not timetable.lessons:
        return instance, timetable
    # Any other fault would hide a broken link or limit, so a change is sought that breaks nothing else.
    has_rules = any(rule.weight is None for rule in (*instance.links, *instance.limits))
    without = evolve(instance, links=[], limits=[])
    for _ in range(40 if has_rules else 1):
        changed = evolve(timetable, lessons=one_changed(rng, instance, timetable, basic))
        if oracle.is_valid(without, changed) and not oracle.is_valid(instance, changed):
            break
    return instance, changed


def planted(*, basic=False, events=None):
    """An instance with a timetable that is known to be valid."""
    return randoms.map(lambda rng: planted_from(rng, basic, events=events))


def tiny(*, basic=False, events=None):
    """An instance small enough for brute force. Many have no timetable."""
    return randoms.map(lambda rng: tiny_from(rng, basic, events=events))


def disturbed(*, basic=False):
    """An instance with a timetable that is one random change away from a valid one."""
    return randoms.map(lambda rng: disturbed_from(rng, basic))


def previous_timetable(rng, instance, kept=()):
    """Any lessons and enrolments at all, beside those `kept`. Some are of rooms, courses or students that are gone."""
    courses = rng.choices(instance.courses, k=rng.randint(0, 4))
    oddities = [{}] * 8 + [{"course": "gone"}, {"rooms": ["gone"]}, {"rooms": []}, {"weeks": "odd"}]
    lessons = [evolve(x, **rng.choice(oddities)) for course in courses for x in random_lessons(rng, instance, course)]
    return tt.Timetable([*kept, *lessons], enrolments=former_enrolments(rng, instance))
