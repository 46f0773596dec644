"""What is valid in sections and students, but likely changes who attends what without being meant to."""

import re
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from difflib import SequenceMatcher
from itertools import combinations, islice

from cpsat_tt.data.instance import Course, Instance, Student
from cpsat_tt.data.sections import is_taught, lineage, rule_each_other_out, subject_of
from cpsat_tt.validation.spelling import likeness
from cpsat_tt.validation.wording import listed, quote, when

Doubts = Iterator[tuple[str, str]]
"""Each with its path."""
_Sections = Mapping[int, Course]
"""By their position among the courses."""

_LABEL = re.compile(r"\d+|\b(?:\w|[IVXivx]+)\b|(?<=[a-z])[A-Z]\b")  # as in lab 2, lab B, lab II and labB
_CLOSE = 0.8
_MOST_NAMES = 50  # of one subject, that are compared two by two


def of_sections(instance: Instance) -> Doubts:
    subjects, tracks = defaultdict[str, dict[int, Course]](dict), defaultdict[object, dict[int, Course]](dict)
    for index, course in enumerate(instance.courses):
        subjects[subject_of(course)][index] = tracks[subject_of(course), course.track][index] = course
    for sections in subjects.values():
        yield from _of_spellings(sections, "track", "a student attends only one of them")
    for sections in tracks.values():
        yield from _of_spellings(sections, "part", "each student attends a section of both")
        yield from _of_empty_parts(sections)
        yield from _of_semesters(sections)
    if instance.students:
        yield from _of_attendance(instance)
        yield from _of_ids(instance.students)


def _of_spellings(sections: _Sections, key: str, effect: str) -> Doubts:
    places = {name: index for index, course in sections.items() if (name := getattr(course, key))}
    for one, other in combinations(islice(places, _MOST_NAMES), 2):
        if _is_slip(one, other):
            names, subject = f"{quote(one)} and {quote(other)}", quote(subject_of(sections[places[other]]))
            cause = f"{names} are read as two {key}s of {subject}, so {effect}; if they are one, spell it one way"
            yield f"courses[{places[other]}].{key}", cause


def _is_slip(one: str, other: str) -> bool:
    """Names that differ only in case or spaces are warned of with all other names."""
    first, second = likeness(one), likeness(other)
    if first == second or first[:1] != second[:1] or _LABEL.findall(one) != _LABEL.findall(other):
        return False
    return SequenceMatcher(None, first, second).ratio() >= _CLOSE


def _of_empty_parts(sections: _Sections) -> Doubts:
    """A parent is plainly meant to be another part than its children."""
    parents = {course.parent for course in sections.values()}
    empty = [index for index, course in sections.items() if course.part is None and course.id not in parents]
    if empty and (named := next((course for course in sections.values() if course.part is not None), None)):
        yield (
            f"courses[{empty[0]}].part",
            f"{quote(sections[empty[0]].id)} has no part, unlike {quote(named.id)}, so it is read as a further part "
            f"that each student of {quote(subject_of(named))} needs; name its part",
        )


def _of_semesters(sections: _Sections) -> Doubts:
    if len({tuple(course.semesters) for course in sections.values()}) == 1:
        return
    by_id = {course.id: course for course in sections.values()}
    lineages = {index: lineage(course, by_id) for index, course in sections.items()}
    for (first, one), (second, other) in combinations(sections.items(), 2):
        if one.part == other.part or not set(one.semesters).isdisjoint(other.semesters):
            continue
        is_meant = one in lineages[second] or other in lineages[first]
        if not is_meant and not rule_each_other_out(lineages[first], lineages[second]):
            yield (
                f"courses[{second}].semesters",
                f"a student of {quote(subject_of(one))} may get {quote(one.id)} in semester {one.semesters[0]} and "
                f"{quote(other.id)} in semester {other.semesters[0]}; to keep them in one, give each semester's "
                "sections a track of their own, or give each section its parent",
            )
            return


def _of_attendance(instance: Instance) -> Doubts:
    taken = {subject for student in instance.students for subject in student.takes}
    of_cohorts = {name for cohort in instance.cohorts for name in (*cohort.compulsory, *cohort.elective)}
    of_cohorts |= {name for cohort in instance.cohorts for group in cohort.groups for name in group.compulsory}
    taught = {
        course.id: (index, subject_of(course)) for index, course in enumerate(instance.courses) if is_taught(course)
    }
    if empty := [name for name, (_, subject) in taught.items() if subject not in taken and name not in of_cohorts]:
        yield (
            f"courses[{taught[empty[0]][0]}].subject",
            f"nobody can attend {listed(map(quote, empty))}: no student takes the subject, and no cohort has the "
            "course; if that is not meant, check the subject",
        )
    if shared := [name for name, (_, subject) in taught.items() if subject in taken and name in of_cohorts]:
        yield (
            f"courses[{taught[shared[0]][0]}].id",
            f"both a cohort and students take {listed(map(quote, shared))}, and only the listed students are counted "
            "against the seats. If they belong to that cohort, all is well. If they come on top of it, the room may "
            "be too small: enter the cohort under Students instead, as one row with a Count",
        )


def _of_ids(students: Sequence[Student]) -> Doubts:
    first: dict[str, str] = {}
    twins = [(at, x.id) for at, x in enumerate(students) if first.setdefault(likeness(x.id), x.id) != x.id]
    if twins:
        (index, name), more = twins[0], len(twins) - 1
        names = f"{quote(first[likeness(name)])} and {quote(name)}"
        cause = f"{names} are read as two students; if they are one, spell it one way"
        yield f"students[{index}].id", cause + when(more, f". Likewise {more} more")
