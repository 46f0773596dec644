"""The checks on sections and on the students who take them."""

from collections import defaultdict
from collections.abc import Mapping, Sequence

from cpsat_tt.data.instance import MOST_STUDENTS, Course, Instance, Student
from cpsat_tt.data.sections import lineage, rule_each_other_out, subject_of
from cpsat_tt.validation.structure import Checks, Faults, sound_items
from cpsat_tt.validation.wording import listed, quote, unknown


def _sections(courses: Sequence[Course]) -> list[tuple[int, Course]]:
    return list(sound_items(courses, "id", "subject", "part", "track", "parent"))


def all_sections_have_a_track_or_none(courses: Sequence[Course]) -> Faults:
    tracked = {subject_of(course): course for _, course in _sections(courses) if course.track is not None}
    for index, course in _sections(courses) if tracked else ():
        if course.track is None and (other := tracked.get(subject_of(course))):
            cause = f"has no track, but {quote(other.id)} of the same subject has; a section belongs to one track"
            yield ("courses", index, "track"), cause


def _fault_of_ancestors(course: Course, by_id: Mapping[str, Course]) -> str | None:
    parts, child = {course.part}, course
    while child.parent is not None and (parent := by_id.get(child.parent)):
        if child is course and (subject_of(parent), parent.track) != (subject_of(course), course.track):
            return f"{quote(parent.id)} is no section of the same subject and track"
        if parent.part in parts:
            cure = "give lectures and labs their own part"
            return f"it leads to {quote(parent.id)}, a second section of one part; {cure}"
        parts.add(parent.part)
        child = parent
    return None


def parents_are_other_parts(courses: Sequence[Course]) -> Faults:
    by_id = {course.id: course for _, course in _sections(courses)}
    for index, course in _sections(courses):
        if cause := _fault_of_ancestors(course, by_id):
            yield ("courses", index, "parent"), cause


def students_take_subjects(courses: Sequence[Course], students: Sequence[Student]) -> Faults:
    if not students or len(sections := _sections(courses)) < len(courses):
        return
    by_id, faults = {course.id: course for _, course in sections}, 0
    subjects = dict.fromkeys(map(subject_of, by_id.values()))
    for index, student in sound_items(students, "takes"):
        for at, name in sound_items(student.takes):
            if name in subjects:
                continue
            cause = unknown("subject", name, subjects, after=(faults := faults + 1))
            if name in by_id:
                cure = f"name its subject, {quote(by_id[name].subject)}, and pin the section"
                cause = f"{quote(name)} is a section; {cure}"
            yield ("students", index, "takes", at), cause
    if (heads := sum(student.count for _, student in sound_items(students, "count"))) > MOST_STUDENTS:
        yield ("students",), f"they are {heads:,} in all; the limit is {MOST_STUDENTS:,}"


def _fault_of_pins(one: Course, other: Course, by_id: Mapping[str, Course]) -> str | None:
    if not rule_each_other_out(lineage(one, by_id), lineage(other, by_id)):
        return None
    cause = f"nobody can attend both {quote(one.id)} and {quote(other.id)}"
    if rule_each_other_out([one], [other]):
        return cause
    parents = (f"the parent of {quote(x.id)} is {quote(x.parent)}" for x in (one, other) if x.parent is not None)
    return f"{cause}, since {listed(parents)}"


def pins_can_be_attended(courses: Sequence[Course], students: Sequence[Student]) -> Faults:
    by_id = {course.id: course for _, course in _sections(courses if students else ())}
    for index, student in sound_items(students, "takes", "pinned"):
        earlier: dict[str, list[Course]] = defaultdict(list)
        for at, course in ((at, by_id[name]) for at, name in sound_items(student.pinned) if name in by_id):
            path, subject = ("students", index, "pinned", at), subject_of(course)
            if subject not in student.takes:
                yield path, f"{quote(course.id)} is a section of {quote(subject)}, which the student does not take"
            elif cause := next(filter(None, (_fault_of_pins(x, course, by_id) for x in earlier[subject])), None):
                yield path, cause
            earlier[subject].append(course)


CHECKS: Checks = {
    Instance: (all_sections_have_a_track_or_none, parents_are_other_parts, students_take_subjects, pins_can_be_attended)
}
