"""Rules that are drawn once the hours are known. Where there is a planted timetable, it keeps the hard ones, barely."""

from itertools import permutations

from attrs import evolve

import cpsat_tt as tt
from cpsat_tt.data.students import audiences_by_name
from cpsat_tt.rules.measures import MEASURES
from cpsat_tt.rules.relations import RELATIONS, Pairing
from tests import oracle
from tests.oracle import links
from tests.strategies.features import WEIGHTS, in_courses, many_times, splits
from tests.strategies.instances import some

BETWEEN_COURSES = ("same_start", "before", "back_to_back", *links.BETWEEN_COURSES)


def with_exact_lessons(rng, instance, lessons):
    def keys(course):
        if course.patterns:
            return {}
        if lessons is None:
            return {"lessons": rng.choice(splits(course) or [None])}
        own = [lesson for lesson in lessons if lesson.course == course.id]
        exact = evolve(course, lessons=[lesson.length for lesson in own])
        caps = [None, course.max_daily, course.weekly_hours][rng.randint(0, 1) :]
        cap = next(cap for cap in caps if oracle.course_is_valid(instance, evolve(exact, max_daily=cap), own))
        return {"lessons": exact.lessons, "max_daily": cap} if own else {}

    return in_courses(rng, instance, keys)


def with_tags(rng, instance):
    instance = in_courses(rng, instance, lambda _: {"tags": ["lab"]})
    return in_courses(rng, instance, lambda course: {"tags": [*course.tags, "talk"]})


def random_links(rng, instance, rule):
    """Of one rule, on all sorts of courses. Those with a course that has no hours are mostly left out."""
    courses = instance.courses if rng.random() < 0.15 else list(filter(oracle.is_taught, instance.courses))
    sizes = [rng.choice([1, 2, 2, 2, 2, 3, 3]) for _ in range(3)]
    for size in dict.fromkeys(sizes):
        choices = list(permutations(courses, size))
        for chosen in rng.sample(choices, min(20, len(choices))):
            says_something = size > 1 or rng.random() < 0.05 or rule not in BETWEEN_COURSES
            if says_something and set.intersection(*(set(course.semesters) for course in chosen)):
                any_order = rule == "back_to_back" and rng.random() < 0.4
                gap = rng.choice([0, 0, 1, 2]) if RELATIONS[rule].takes_gap else None
                yield tt.Link(rule, [course.id for course in chosen], any_order=any_order, gap=gap)


def random_limits(rng, instance, rule):
    names = {
        "teachers": sorted({name for course in instance.courses for name in oracle.teachers_of(course)}),
        "cohorts": [name for name, meant in audiences_by_name(instance.cohorts).items() if len(meant) == 1],
    }
    tags = sorted({tag for course in instance.courses for tag in course.tags})
    for _ in range(4):
        keys = rng.choice([["teachers"], ["cohorts"], ["cohorts"], ["teachers", "cohorts"]])
        whom = {key: rng.choice(["all", some(rng, names[key], 0.5) or "all"]) for key in keys}
        if MEASURES[rule].pooled and tags and rng.random() < 0.7:
            whom = {}
        yield tt.Limit(
            rule,
            0,
            **whom,
            tag=rng.choice(tags) if tags and (not whom or rng.random() < 0.6) else None,
            after=rng.choice(tags) if MEASURES[rule].after else None,
            times=many_times(rng, instance.calendar) if rng.random() < (0.7 if rule == "free" else 0.25) else None,
        )


def fitted(rng, instance, lessons, choices, hard):
    """One of the links or limits, with an n that the lessons only just keep or, for most wishes, only just break."""
    keep = hard or rng.random() < 0.2
    for rule in choices:
        is_link = isinstance(rule, tt.Link)
        breaches = oracle.link_breaches if is_link else oracle.limit_breaches
        variants = [rule] if is_link and not RELATIONS[rule.rule].takes_n else [evolve(rule, n=n) for n in range(6)]
        if lessons is None:
            return rng.choice(variants[1:3] * 3 + variants[:4])
        kept = [not breaches(instance, variant, lessons) for variant in variants]
        for index, variant in enumerate(variants):
            at_the_edge = len(variants) == 1 or len(set(kept[max(0, index - 1) : index + 2])) == 2
            if kept[index] == keep and at_the_edge:
                return variant
    return None


def random_kinds(rng):
    """A few rules of links and limits, each with its weight."""
    kinds = rng.choices([*RELATIONS, *MEASURES], k=rng.choice([0, 1, 1, 2, 2, 3, 3]))
    return [(kind, rng.choice([*WEIGHTS * 3, 0]) if rng.random() < 0.5 else None) for kind in kinds]


def with_rules(rng, instance, lessons, kinds):
    """With those of the kinds that fit. `lessons` is the planted timetable, or None."""
    if rng.random() < 0.15:
        instance = with_exact_lessons(rng, instance, lessons)
    if any(
        MEASURES[kind].after or MEASURES[kind].pooled or rng.random() < 0.3 for kind, _ in kinds if kind in MEASURES
    ):
        instance = with_tags(rng, instance)
    for kind, weight in kinds:
        key, choices = ("links", random_links) if kind in RELATIONS else ("limits", random_limits)
        if rule := fitted(rng, instance, lessons, choices(rng, instance, kind), hard=weight is None):
            if weight and kind in RELATIONS and RELATIONS[kind].pairing is Pairing.DAYS:
                rule = evolve(rule, factor=rng.choice([None, 1, 3, 5]))
            instance = evolve(instance, **{key: [*getattr(instance, key), evolve(rule, weight=weight)]})
    return instance


def ruled(rng, draw, kinds=None):
    """An instance and lessons from `draw`, with rules. Few have a change of site, say, so several are tried."""
    kinds = kinds or random_kinds(rng)
    for _ in range(15):
        instance, lessons = draw()
        instance = with_rules(rng, instance, lessons, kinds)
        if not kinds or any(rule.rule == kinds[0][0] for rule in (*instance.links, *instance.limits)):
            break
    return instance, lessons
