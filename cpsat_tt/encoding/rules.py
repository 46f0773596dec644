"""The rules that relate courses. Those that concern one lesson alone have already removed placements."""

from cpsat_tt.encoding.model import Model
from cpsat_tt.encoding.rooms import choose_rooms, count_rooms
from cpsat_tt.problem.week import bits


def conflict(model: Model) -> None:
    """Courses that share a teacher, or are compulsory for one cohort, never overlap (17)."""
    for clique in model.problem.cliques_among(model.free):
        if clique.bit_count() > 1:
            model.no_overlap([(option, option.present) for course in bits(clique) for option in model.options[course]])


RULES = (conflict, choose_rooms, count_rooms)
