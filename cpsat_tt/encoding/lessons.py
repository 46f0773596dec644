"""The lessons of one course: how many, how long and when (8-16)."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from itertools import pairwise

from ortools.sat.python.cp_model import Domain

from cpsat_tt.encoding.logic import Lit, add_up, no, weigh
from cpsat_tt.encoding.model import Model, Option
from cpsat_tt.problem.plan import Booking
from cpsat_tt.rules.bits import bits, union


def add_lessons(model: Model, course: int) -> None:
    """Make the course's optional lessons, and hold them to its syllabus."""
    problem, domains, held = model.problem, model.domains, model.held.masks[course]
    syllabus = problem.syllabi[course]
    hours, gap = domains.most_hours(course) - held.bit_count(), int(syllabus.apart)
    taken = model.held.times(bits(problem.rivals[course])) | held | held << gap | held >> gap
    vacant = model.scope.free[course] & ~taken
    options = model.options[course] = []
    make = _as_placements if model.has_placements else _as_intervals
    daily_hours, daily_lessons = domains.daily_hours(course), domains.daily_lessons(course)
    for day in model.week.days:
        most = min(hours, daily_hours - (held & day).bit_count())
        lessons = daily_lessons - sum(bool(lesson.mask & day) for lesson in model.held.lessons[course])
        if lessons > 0 and (fitting := domains.placements(course, vacant & day, most)):
            options += make(model, fitting, most, lessons, gap)

    if syllabus.hours is not None:
        _weekly_hours(model, options, hours)
    if syllabus.split is not None and len(set(syllabus.split)) > 1:
        _split(model, course, syllabus.split)
    elif syllabus.split is not None:
        model.cp.add(add_up(option.present for option in model.lessons([course])) <= len(syllabus.split))
    if syllabus.pins:
        _pins(model, course)


def _weekly_hours(model: Model, options: Sequence[Option], hours: int) -> None:
    """The lessons add up to the hours that are not held (12)."""
    if model.has_placements:
        placed = weigh((option.present, option.placements[0].length) for option in options)
    else:
        placed = add_up(map(model.hours, options))
    if model.scope.partial:
        model.cp.add(placed <= hours)
        return
    model.cp.add(placed == hours)
    lengths = {lesson.length for option in options for lesson in option.placements}
    if len(lengths) > 1:  # rounding that the relaxation misses: 8 hours take three lessons of up to 3
        count = add_up(option.present for option in options)
        model.cp.add_linear_constraint(count, -(-hours // max(lengths)), hours // min(lengths))


def _split(model: Model, course: int, split: Sequence[int]) -> None:
    """No length is used more often than it is listed. Once all hours are placed, each is used just so often."""
    for length, most in Counter(split).items():
        lessons = model.lessons([course])
        model.cp.add(add_up(model.all_of([x.present, model.within(x.length, length, length)]) for x in lessons) <= most)


def _pins(model: Model, course: int) -> None:
    """The other lessons leave the pinned ones their hours. Once all hours are placed, the pins therefore are."""
    if model.problem.syllabi[course].hours is not None:
        model.cp.add(model.taught_hours(course) - model.pinned_hours(course) <= model.domains.unpinned_hours(course))
    elif not model.scope.partial:
        model.cp.add(model.pinned_hours(course) == model.problem.hours[course])


def _as_placements(model: Model, placements: Sequence[Booking], most: int, lessons: int, gap: int) -> list[Option]:
    """One day's lessons, with a literal for each way to place one."""
    options = [Option.at(lesson, model.boolean()) for lesson in placements]
    if lessons == 1 or 2 * min(lesson.length for lesson in placements) > most:
        model.at_most_one([option.present for option in options])
        return options
    claims: dict[int, list[Lit]] = defaultdict(list)
    for lesson, option in zip(placements, options, strict=True):
        model.count_step(lesson.length // 16)
        for time in range(lesson.start, lesson.start + lesson.length + gap):
            claims[time].append(option.present)
    for literals in claims.values():
        model.at_most_one(literals)
    if lessons < most // min(lesson.length for lesson in placements):
        model.cp.add(add_up(option.present for option in options) <= lessons)
    if most < min(model.domains.most_hours(placements[0].course), len(claims)):
        model.cp.add(weigh((option.present, option.placements[0].length) for option in options) <= most)
    return options


def _as_intervals(model: Model, placements: Sequence[Booking], most: int, lessons: int, gap: int) -> list[Option]:
    """One day's lessons, with an optional interval for each that the day could have, in order of time."""
    cp, reach = model.cp, union(lesson.mask for lesson in placements)
    pairs = [(lesson.start, lesson.length) for lesson in placements]
    starts, lengths = (sorted(set(values)) for values in zip(*pairs, strict=True))
    options = []
    for _ in range(min(lessons, min(most, reach.bit_count()) // lengths[0])):
        start = cp.new_int_var_from_domain(Domain.from_values(starts), "")
        length = cp.new_int_var_from_domain(Domain.from_values(lengths), "")
        end = model.integer(starts[0] + lengths[0], reach.bit_length())
        cp.add(end == start + length)
        model.count_step(len(pairs))
        cp.add_allowed_assignments([start, length], pairs)
        options.append(Option(placements[0].course, placements, reach, model.boolean(), start, length, end))
    for earlier, later in pairwise(options):
        model.clause([no(later.present), earlier.present])
        cp.add(later.start >= earlier.end + gap).only_enforce_if(later.present)
    if len(options) > 1:
        cp.add(add_up(map(model.hours, options)) <= most)
    return options
