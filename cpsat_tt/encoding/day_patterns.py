"""Day patterns: a literal for each set of lessons that a course may have on a day. They are no meeting patterns.

They say nothing new, but a linear relaxation can then tell a day's shape, which it cannot from single lessons.
See Bagger, Desaulniers and Desrosiers (2019), "Daily course pattern formulation and valid inequalities".
"""

from collections import defaultdict
from collections.abc import Sequence

from cpsat_tt.encoding.logic import Lit, no
from cpsat_tt.encoding.model import Model, Option

_MOST = 600  # of one course on one day


def add_day_patterns(model: Model, course: int) -> None:
    """Unless a day has too many, or the course has held lessons."""
    days = {day: _sets(model, model.lessons([course], day)) for day in model.week.days}
    if model.held.masks[course] or any(len(sets) > _MOST for sets in days.values()):
        return
    patterns = model.day_patterns[course] = []
    for sets in days.values():
        literals = [model.boolean() for _ in sets]
        model.at_most_one(literals)
        having: dict[Option, list[Lit]] = defaultdict(list)
        for (times, lessons), literal in zip(sets, literals, strict=True):
            patterns.append((times, literal))
            for lesson in lessons:
                having[lesson].append(literal)
        for lesson, some in having.items():
            model.cp.add_exactly_one([no(lesson.present), *some])


def _sets(model: Model, options: Sequence[Option]) -> list[tuple[int, tuple[Option, ...]]]:
    """Each with its times. It gives up soon after there are too many."""
    found: list[tuple[int, tuple[Option, ...]]] = [(0, ())]
    for option in options:
        course, domains = option.course, model.domains
        spare = min(domains.daily_hours(course), domains.most_hours(course)) - option.reach.bit_count()
        near = option.reach | option.reach >> model.problem.syllabi[course].apart
        found += [
            (times | option.reach, (*lessons, option))
            for times, lessons in found
            if not times & near and times.bit_count() <= spare and len(lessons) < domains.daily_lessons(course)
        ]
        if len(found) > _MOST + 1:
            break
    return found[1:]
