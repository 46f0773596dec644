"""Who attends which sections, and what that costs."""

from collections import Counter
from itertools import combinations, combinations_with_replacement, permutations, product

import cpsat_tt as tt
from tests.oracle.words import by_id, too_close


def subject_of(course):
    return course.subject or course.id


def may_attend(instance, student, names):
    attended = [course for course in instance.courses if course.id in names]
    for subject in student.takes:
        own = Counter((c.track, c.part) for c in attended if subject_of(c) == subject)
        offered = {(c.track, c.part) for c in instance.courses if subject_of(c) == subject}
        if not any(own == Counter(part for part in offered if part[0] == track) for track, _ in offered):
            return False
    needed = {*student.pinned, *(course.parent for course in attended if course.parent)}
    return needed <= set(names) and all(subject_of(course) in student.takes for course in attended)


def individuals(student, enrolments):
    return [set(row.courses) for row in enrolments if row.student == student.id for _ in range(row.count)]


def have_seats(instance, enrolments):
    sizes = Counter(name for row in enrolments for name in row.courses for _ in range(row.count))
    return all(sizes[c.id] <= sum(channel.students for channel in c.channels) for c in instance.courses)


def enrolments_are_valid(instance, enrolments):
    """One who takes nothing needs no row."""
    for student in instance.students:
        placed = individuals(student, enrolments) or [set()] * student.count
        if len(placed) != student.count or not all(may_attend(instance, student, names) for names in placed):
            return False
    return have_seats(instance, enrolments)


def sectionings(instance):
    """Every valid list of enrolments."""
    names, found = [course.id for course in instance.courses], [()]
    for student in instance.students:
        subsets = (some for size in range(len(names) + 1) for some in combinations(names, size))
        ways = [some for some in subsets if may_attend(instance, student, some)]
        partings = [
            tuple(tt.Enrolment(student.id, way, count) for way, count in Counter(chosen).items())
            for chosen in combinations_with_replacement(ways, student.count)
        ]
        found = [before + rows for before in found for rows in partings if have_seats(instance, before + rows)]
    return found


def student_conflicts(instance, lessons, enrolments):
    def clash(names):
        pairs = product(*([lesson for lesson in lessons if lesson.course == name] for name in names))
        return any(too_close(instance, a, b) for a, b in pairs)

    return sum(row.count * clash(pair) for row in enrolments for pair in combinations(row.courses, 2))


def students_moved(instance, enrolments, former):
    """Those who left a section that they could still attend. A body's students are paired in the best way."""
    courses, moved = by_id(instance.courses), 0
    for student in instance.students:
        still = {name for name, course in courses.items() if subject_of(course) in student.takes}
        old, new = [names & still for names in individuals(student, former)], individuals(student, enrolments)
        size = min(len(old), len(new))
        pairings = product(combinations(old, size), permutations(new, size))
        moved += min(sum(not was <= now for was, now in zip(*pairing, strict=True)) for pairing in pairings)
    return moved
