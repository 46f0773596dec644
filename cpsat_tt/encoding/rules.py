"""The requirements that relate lessons. Those that concern one lesson alone have already removed placements."""

from cpsat_tt.encoding import choices, limits, links
from cpsat_tt.encoding.logic import Expr
from cpsat_tt.encoding.model import Model
from cpsat_tt.encoding.rooms import choose_rooms, count_rooms
from cpsat_tt.encoding.students import add_students
from cpsat_tt.encoding.timings import keep_rooms
from cpsat_tt.rules.bits import bits, mask_of
from cpsat_tt.rules.shapes import Choice, DayLimit, Link, Weighable


def resources(model: Model) -> None:
    """Courses that share a teacher, or are compulsory for the same students, never overlap (17)."""
    for clique in model.problem.cliques_among(model.free):
        if clique.bit_count() > 1:
            model.no_overlap([(option, option.present) for course in bits(clique) for option in model.options[course]])


def links_and_limits(model: Model) -> None:
    """One that a missing lesson could mend holds only if none of its lessons can be missing. So bounds stay true."""
    scope = model.scope
    for shape in model.problem.related(scope.free):
        if shape.monotone or not (scope.partial or mask_of(shape.concerned) & scope.left_out):
            _breaches(model, shape, hard=True)


def breaches(model: Model, shape: Weighable) -> Expr:
    return choices.breaches(model, shape) if isinstance(shape, Choice) else _breaches(model, shape, hard=False)


def _breaches(model: Model, shape: Link | DayLimit, *, hard: bool) -> Expr:
    if isinstance(shape, Link):
        return links.breaches(model, shape, hard=hard)
    return limits.breaches(model.during(shape.weeks), shape, hard=hard)


RULES = (resources, choose_rooms, keep_rooms, count_rooms, links_and_limits, add_students)
