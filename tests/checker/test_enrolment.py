"""Who attends which section."""

import pytest
from attrs import evolve
from hypothesis import given

import cpsat_tt as tt
from cpsat_tt.problem.sectioning import paired
from tests import oracle, strategies
from tests.checker.cases import TWO_SITES, assert_broken_alone, assert_costs, drawn
from tests.oracle.sections import students_moved
from tests.samples import course, instance, pattern, section

COURSES = [
    section("X-lecture-1", 3, track="day"),
    section("X-lecture-2", 3, track="day"),
    section("X-lab-1", 2, track="day", parent="X-lecture-1"),
    section("X-lab-2", 2, track="day"),
    section("X-seminar-1", 1, track="evening"),
    section("Y-lecture-1", 9),
]
STUDENTS = [tt.Student("ann", ["X"], pinned=["X-lecture-1"]), tt.Student("year 1", ["X"], count=2)]
COLLEGE = instance(*COURSES, students=STUDENTS)


def attended(problem, *rows):
    """Each course takes its first pattern. A row is a student, their sections, and perhaps a count."""
    firsts = ((x, x.patterns[0]) for x in problem.courses)
    lessons = [lesson for x, first in firsts for lesson in oracle.meetings(x, first, first.starts[0], [None])]
    return tt.Timetable(lessons, enrolments=[tt.Enrolment(name, names.split(), *n) for name, names, *n in rows])


ANN, YEAR = ("ann", "X-lecture-1 X-lab-1"), ("year 1", "X-lecture-2 X-lab-2", 2)
FAULTS = {
    "year 1: in no section of X": [ANN],
    "year 1: placed as 1 student, instead of 2": [ANN, ("year 1", "X-seminar-1")],
    "ann: in X-lecture-1, but in none of the labs of X": [("ann", "X-lecture-1"), YEAR],
    "ann: in X-lecture-1, X-lecture-2 and X-lab-1, but X takes one section of each part": [
        ("ann", "X-lecture-1 X-lecture-2 X-lab-1"),
        YEAR,
    ],
    "ann: in X-lecture-1 and X-seminar-1, which belong to different tracks of X": [
        ("ann", "X-lecture-1 X-seminar-1"),
        YEAR,
    ],
    "year 1: in X-lab-1, but not in its parent X-lecture-1": [
        ANN,
        ("year 1", "X-lecture-2 X-lab-1"),
        ("year 1", "X-seminar-1"),
    ],
    "ann: pinned to X-lecture-1, but not in it": [("ann", "X-seminar-1"), YEAR],
    "ann: in Y-lecture-1, without taking Y": [("ann", "X-lecture-1 X-lab-1 Y-lecture-1"), YEAR],
    "X-seminar-1: 2 students, but 1 seat": [ANN, ("year 1", "X-seminar-1", 2)],
}


@pytest.mark.parametrize("message", FAULTS)
def test_each_fault_of_an_enrolment_alone(message):
    rule, broken = "seats" if "seat" in message else "enrolment", attended(COLLEGE, *FAULTS[message])
    assert assert_broken_alone(rule, COLLEGE, attended(COLLEGE, ANN, YEAR), broken) == message


def test_a_student_who_takes_nothing_needs_no_row():
    problem = evolve(COLLEGE, students=[tt.Student("guest", []), *STUDENTS])
    assert_costs(problem, attended(problem, ANN, YEAR), student_conflicts=3)


@pytest.mark.parametrize(
    ("picture", "keys", "clashes"),
    [
        ("AA|A + bb|b", {}, 1),
        ("AA|A + bb|b", {"weeks": "even"}, 0),
        ("AA|A + bb|b", {"semesters": [2]}, 0),
        ("AAb|A..bb", {}, 1),
        ("AAB|A.bb", {}, 0),
    ],
    ids=["twice", "in other weeks", "in another semester", "no time to travel", "just enough"],
)
def test_two_sections_are_one_clash_for_each_student_of_both(picture, keys, clashes):
    problem = instance(
        course("A", 3, 1, 2, weeks="odd"),
        course("B", 3, 1, 2, **keys),
        slots=5,
        rooms=TWO_SITES,
        calendar={"travel": [tt.Travel(["north", "south"], 1)]},
        students=[tt.Student("both", ["A", "B"], count=4), tt.Student("one", ["A"])],
    )
    rows = [tt.Enrolment("both", ["A", "B"], 4), tt.Enrolment("one", ["A"])]
    assert_costs(problem, tt.Timetable(drawn(picture), enrolments=rows), student_conflicts=4 * clashes)


@given(strategies.randoms)
def test_a_bodys_students_are_paired_so_that_fewest_have_moved(rng):
    ways = [(), (0,), (1,), (2,), (0, 1), (0, 2), (1, 2)]
    old, new = (tuple((way, rng.randint(1, 2)) for way in rng.sample(ways, rng.randint(1, 3))) for _ in range(2))
    now = [way for way, count in new for _ in range(count)]
    moved = sum(not set(was) <= set(way) for was, way in zip(paired(old, new), now, strict=True))
    problem = instance(*(section(f"X-lab-{n}", 9, pattern()) for n in range(3)), students=[tt.Student("s", ["X"])])
    rows = ([tt.Enrolment("s", [f"X-lab-{x}" for x in way], n) for way, n in parting] for parting in (new, old))
    assert moved == students_moved(problem, *rows)
