"""The instance's links."""

from collections.abc import Iterator
from fractions import Fraction
from functools import partial

from cpsat_tt.data import instance as given
from cpsat_tt.problem.facts import Facts
from cpsat_tt.problem.requirements.common import filled, label, one_at_a_time, weight_of
from cpsat_tt.rules.relations import RELATIONS, Pairing
from cpsat_tt.rules.shapes import Link, Rule, Wish
from cpsat_tt.validation.wording import listed


def requirements(facts: Facts) -> Iterator[Rule | Wish]:
    for entry, link in enumerate(facts.instance.links):
        courses = tuple(facts.course_index[name] for name in link.courses)
        shared = sorted(set.intersection(*(set(facts.courses[c].semesters) for c in courses)))
        own = label(link.rule, link.courses[0], partial(_words, facts, link, courses), "course", entry)
        if link.weight is not None:
            for semester in shared:
                shape = _shape(link, courses, facts.weeks.lengths[semester])
                weight = weight_of(link.weight)
                mean = weight if shape.weeks == 1 or link.factor else Fraction(weight, shape.weeks)
                yield Wish(shape, mean, own, semester)
        elif link.rule == "no_overlap":  # as a resource, it joins the cliques of teachers and cohorts
            semesters = sorted({semester for course in courses for semester in facts.courses[course].semesters})
            taught = ((s, [course for course in courses if s in facts.courses[course].semesters]) for s in semesters)
            yield from one_at_a_time(facts, (kind for each in taught for kind in facts.weeks.fullest(*each)), own)
        else:
            yield Rule(_shape(link, courses, max(map(facts.weeks.lengths.__getitem__, shared))), own)


def _shape(link: given.Link, courses: tuple[int, ...], weeks: int) -> Link:
    weeks = weeks if RELATIONS[link.rule].pairing is Pairing.DAYS else 1
    return Link(link.rule, courses, link.n or 0, link.any_order, link.gap or 0, weeks, link.factor)


def _words(facts: Facts, link: given.Link, courses: tuple[int, ...]) -> str:
    names, order = listed(map(facts.title, courses)), "any" if link.any_order else "that"
    gap = facts.size(link.gap or 0)
    return filled(facts, RELATIONS[link.rule].words, link.n or 0, courses=names, order=order, gap=gap)
