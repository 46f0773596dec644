"""Sections of subjects, with so few seats that they matter, and a few students."""

from attrs import evolve

import cpsat_tt as tt
from tests.oracle.sections import subject_of
from tests.strategies.instances import some

PARTS = ["lecture", "lab", "talk"]
"""A section's parent is of an earlier part."""


def as_sections(rng, subject, courses):
    tracks = rng.choice([[None], [None], [None], ["day", "evening"]])
    parts, sections = rng.choice([[None], PARTS[:2], PARTS[:2], PARTS]), []
    for course, part in zip(courses, sorted(rng.choices(range(len(parts)), k=len(courses))), strict=True):
        track = rng.choice(tracks)
        parents = [other.id for other in sections if other.track == track and other.part != parts[part]]
        parent = rng.choice(parents) if parents and rng.random() < 0.6 else None
        sections.append(evolve(course, subject=subject, part=parts[part], track=track, parent=parent))
    return sections


def with_few_seats(rng, course):
    channels = [evolve(channel, students=rng.choice([1, 2, 2, 3, 3])) for channel in course.channels]
    return evolve(course, channels=channels, semesters=course.semesters if rng.random() < 0.4 else [1])


def random_student(rng, name, courses):
    takes = some(rng, dict.fromkeys(map(subject_of, courses)), 0.8)
    sections = [course.id for course in courses if subject_of(course) in takes]
    pinned = [rng.choice(sections)] if sections and rng.random() < 0.25 else []
    return tt.Student(name, takes, pinned=pinned, count=rng.choice([1, 1, 1, 2, 3]))


def with_students(rng, instance):
    """Cohorts keep fewer courses apart, so that students can have clashes."""
    plain = [with_few_seats(rng, course) for course in instance.courses]
    subjects, courses = rng.choices(["X", "Y", None], [5, 2, 2], k=len(plain)), {}
    for subject in "XY":
        own = [course for course, its in zip(plain, subjects, strict=True) if its == subject]
        courses |= {course.id: course for course in as_sections(rng, subject, rng.sample(own, len(own)))}
    courses = [courses.get(course.id, course) for course in plain]
    return evolve(
        instance,
        rooms=[evolve(room, capacity=room.capacity // 10) for room in instance.rooms],
        courses=courses,
        cohorts=[evolve(cohort, compulsory=some(rng, cohort.compulsory, 0.6)) for cohort in instance.cohorts],
        students=[random_student(rng, f"s{number}", courses) for number in range(rng.randint(1, 3))],
    )


def one_row_changed(rng, instance, enrolments):
    rows, names = list(enrolments), [course.id for course in instance.courses]
    old = rows.pop(rng.randrange(len(rows)))
    courses = sorted(set(old.courses) ^ set(rng.sample(names, rng.choice([1, 2, 2, 2]))))
    changes = [[evolve(old, courses=courses)]] * 4 + [[evolve(old, count=rng.randint(1, 3))], []]
    return [*rows, *rng.choice(changes)]


def former_enrolments(rng, instance):
    """Valid or not. There may be none."""
    if not instance.students or rng.random() < 0.2:
        return []
    students, names = [x.id for x in instance.students] * 2, [course.id for course in instance.courses]
    return [
        tt.Enrolment(student, some(rng, [*names, "gone"], 0.35), rng.choice([1, 1, 2]))
        for student in some(rng, [*students, "left"], 0.6)
    ]
