"""Who attends which section."""

from collections import defaultdict
from collections.abc import Callable, Sequence

from cpsat_tt.encoding.logic import Lit, no, tally
from cpsat_tt.encoding.model import Model
from cpsat_tt.problem.sectioning import Sectioning


def add_students(model: Model) -> None:
    """Each student of a subject that is placed anew takes a way through it, and no section has too many."""
    if not model.scope.subjects:
        return
    subjects = model.problem.subjects
    held, attendees = list(model.held.sectioning.individuals()), defaultdict[int, list[Lit]](list)
    for subject in model.scope.subjects:
        for student in subjects.takers[subject]:
            if student not in model.attends:
                model.attends[student] = dict.fromkeys(held[student] if held else model.forced(student), True)
            model.attends[student] |= (way := _way(model, subject, student))
            for section, literal in way.items():
                attendees[section].append(literal)
    for section, literals in attendees.items():
        if len(literals) > subjects.seats[section]:
            model.cp.add(tally(literals) <= subjects.seats[section])


def _way(model: Model, subject: int, student: int) -> dict[int, Lit]:
    subjects, way = model.problem.subjects, dict[int, Lit]()
    tracks = subjects[subject].tracks
    chosen: list[Lit] = [model.boolean() for _ in tracks] if len(tracks) > 1 else [True]
    model.cp.add_exactly_one(chosen)
    for track, literal in zip(tracks, chosen, strict=True):
        for part in track:
            way |= {section: model.boolean() if len(part) > 1 else literal for section in part}
            if len(part) > 1:
                model.cp.add_exactly_one([no(literal), *map(way.__getitem__, part)])
    for section, literal in way.items():
        if (parent := subjects.parent[section]) is not None:
            model.clause([no(literal), way[parent]])
        if section in subjects.individuals[student].pinned:
            model.clause([literal])
    return way


def read_sectioning(model: Model, is_true: Callable[[Lit], object]) -> Sectioning:
    if not model.attends:
        return model.held.sectioning
    subjects, held = model.problem.subjects, model.held.sectioning
    attended: list[Sequence[int]] = list(
        held.individuals() if held.bodies else map(model.forced, range(len(subjects.individuals)))
    )
    for student, sections in model.attends.items():
        attended[student] = [section for section, literal in sections.items() if is_true(literal)]
    return Sectioning.of_individuals(attended, subjects.counts)
