"""Courses with meeting patterns, of which many choose their weeks."""

from attrs import evolve

import cpsat_tt as tt
from tests import oracle
from tests.oracle.words import first_weeks
from tests.strategies.features import WEIGHTS, in_calendar, in_courses, random_weeks

NO_HOURS = {"weekly_hours": 0, "min_lesson": 0, "max_lesson": 0, "max_daily": None, "lengths": None}


def random_pattern(rng, calendar, weeks):
    days = rng.sample(calendar.days, min(len(calendar.days), rng.choice([1, 1, 2, 2, 3])))
    length = rng.choice([1, 1, 2])
    fitting = calendar.slots[: len(calendar.slots) - length + 1]
    starts = rng.sample(fitting, rng.randint(1, min(3, len(fitting))))
    return tt.Pattern(days, starts, length, weeks=weeks, weight=rng.choice([0, rng.choice(WEIGHTS)]))


def with_patterns(rng, instance):
    if instance.calendar.weeks > 4 and not any(course.weeks for course in instance.courses):
        instance = in_calendar(instance, weeks=4)
    calendar, have_weeks = instance.calendar, rng.random() < 0.6
    named = {"usual": [random_pattern(rng, calendar, None) for _ in range(rng.randint(1, 2))]}

    def weeks(course):
        chosen = random_weeks(rng, calendar) if have_weeks else None
        return chosen if first_weeks(calendar.weeks, course.weeks) & first_weeks(calendar.weeks, chosen) else None

    def keys(course):
        own = [random_pattern(rng, calendar, weeks(course)) for _ in range(rng.randint(1, 3))]
        own[-1] = rng.choice([own[-1], own[-1], "usual", evolve(own[0], weeks=weeks(course))])
        return {"patterns": own, **NO_HOURS}

    instance = in_courses(rng, in_courses(rng, instance, keys), keys)
    is_named = any("usual" in (course.patterns or ()) for course in instance.courses)
    return in_calendar(instance, patterns=named if is_named else None)


def without_patterns(course):
    """It is left with no hours."""
    return evolve(course, patterns=None, min_lesson=1, max_lesson=1)


def random_meetings(rng, instance, course, rooms):
    pattern = rng.choice(oracle.patterns_of(instance, course))
    return oracle.meetings(course, pattern, rng.choice(pattern.starts), rooms)
