"""Days that are alike can be swapped in any solution, so a proof need only look at one order of them."""

from collections import defaultdict
from collections.abc import Collection, Sequence
from itertools import pairwise

from cpsat_tt.encoding.logic import weigh
from cpsat_tt.encoding.model import Model
from cpsat_tt.problem.terms import Term
from cpsat_tt.rules.bits import bits, first, mask_of
from cpsat_tt.rules.shapes import DayLimit


def order_like_days(model: Model, terms: Collection[Term]) -> None:
    """Sort like days by the lessons of the two busiest courses. `terms` are all that the model has."""
    blind = all(term.blind_to_days for term in terms)
    if not (terms and blind and model.has_placements) or any(model.held.masks) or model.problem.timings:
        return
    problem = model.problem
    shapes = problem.related(model.options)
    limits = [shape for shape in shapes if isinstance(shape, DayLimit)]
    if len(limits) < len(shapes):  # a link may tell days apart by their order
        return
    alike = defaultdict(list)
    for day in model.week.days:
        alike[_pattern(model, day, limits)].append(day)

    def involvement(course: int) -> tuple[int, int]:
        rivals = (problem.rivals[course] & mask_of(term.courses) for term in terms if course in term.courses)
        return sum(some.bit_count() for some in rivals), problem.courses[course].weekly_hours

    busiest = sorted(model.options, key=involvement)[-2:]
    for days in alike.values():
        keys = [
            weigh(
                (option.present, position * (1 + rank * model.week.slots))
                for rank, course in enumerate(busiest)
                for position, option in enumerate(model.lessons([course], day), 1)
            )
            for day in days
        ]
        for earlier, later in pairwise(keys):
            model.cp.add(earlier >= later)


def _pattern(model: Model, day: int, limits: Sequence[DayLimit]) -> object:
    """All that the model knows of a day, apart from which one it is."""
    day_start = first(day)
    lessons = (option.placements[0] for option in model.lessons(model.options, day))
    return (
        tuple((lesson.course, lesson.start - day_start, lesson.length) for lesson in lessons),
        tuple(
            model.domains.open_rooms(c, 1 << time) for c in model.domains.unlike(model.options) for time in bits(day)
        ),
        tuple((times & day) >> day_start for limit in limits for times in (limit.window, limit.excused)),
        (model.week.breaks & day) >> day_start,
        bool(day & model.scope.roomed),
        any(pin.mask & day for course in model.options for pin in model.problem.pins[course]) and day,
    )
