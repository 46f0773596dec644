"""Solving, explaining and repairing where students choose."""

from collections import Counter

import pytest
from attrs import evolve
from hypothesis import given, settings

import cpsat_tt as tt
from cpsat_tt.checker.enrolment import enrolment_violations
from cpsat_tt.problem.domains import Domains
from cpsat_tt.problem.problem import Problem
from cpsat_tt.search.clock import Clock
from cpsat_tt.search.seating import first_sectioning
from cpsat_tt.search.settings import Settings
from tests import oracle, strategies
from tests.samples import course, instance, pattern, patterned, section
from tests.strategies.sections import as_sections, former_enrolments, random_student, with_few_seats


def solve(problem, **options):
    return tt.solve(problem, workers=1, deterministic=True, **options)


def sizes(timetable):
    return Counter(name for row in timetable.enrolments for name in row.courses for _ in range(row.count))


def taking(subject, count, **more):
    return tt.Student(f"{count} of {subject}", subject.split(), count=count, **more)


TOO_FEW_SEATS = {
    "CS101 has 96 seats in its labs for 104 students": (
        [section("CS101-lecture-1", 120), *(section(f"CS101-lab-{n}", 24) for n in range(4))],
        [taking("CS101", 104)],
    ),
    "X has 5 seats for 6 students": (
        [section("X-lab-1", 2, track="day"), section("X-lab-2", 3, track="evening")],
        [taking("X", 6)],
    ),
    "X-lecture-1 has 2 seats for the 3 who are pinned to it": (
        [
            section("X-lecture-1", 2),
            section("X-lecture-2", 9),
            section("X-lab-1", 9, parent="X-lecture-1"),
            section("X-lab-2", 9),
        ],
        [taking("X", 3, pinned=["X-lab-1"])],
    ),
    "X has 2 seats that can be used, since a section's students must fit its parent too, for 3 students": (
        [
            *(section(f"X-lecture-{n}", seats) for n, seats in enumerate([1, 9])),
            *(section(f"X-lab-{n}", seats, parent=f"X-lecture-{n}") for n, seats in enumerate([9, 1])),
        ],
        [taking("X", 3)],
    ),
    "the seats of X cannot hold its 2 students, with the parents of its sections and the pins": (
        [
            *(section(f"X-lecture-{n}", 9) for n in range(2)),
            *(section(f"X-lab-{n}", seats, parent=f"X-lecture-{n}") for n, seats in enumerate([1, 9])),
        ],
        [taking("X", 2, pinned=["X-lecture-0"])],
    ),
}


@pytest.mark.parametrize("sentence", TOO_FEW_SEATS)
def test_too_few_seats_are_said_in_a_sentence(sentence):
    courses, students = TOO_FEW_SEATS[sentence]
    result = tt.explain(instance(*courses, students=students), workers=1)
    assert (result.status, result.conflict.causes) == ("infeasible", (sentence,))
    assert [(x.rule, x.message) for x in result.conflict.requirements] == [("seats", sentence)]


@settings(max_examples=settings.default.max_examples * 2)
@given(strategies.randoms)
def test_students_are_seated_just_if_brute_force_can_seat_them(rng):
    courses = as_sections(rng, "X", [with_few_seats(rng, course(f"c{n}")) for n in range(rng.randint(3, 7))])
    sample = instance(*courses, students=[random_student(rng, name, courses) for name in "ab"])
    problem = Problem(sample, tt.Timetable([], enrolments=former_enrolments(rng, sample)))
    found = first_sectioning(Domains(problem), Clock(Settings(60, 1), None))
    if oracle.sectionings(sample):
        assert not list(enrolment_violations(problem, found))
    else:
        assert {requirement.rule for requirement in found} == {"seats"}


def test_a_bound_holds_for_every_sectioning():
    """Filled evenly, these sections give 4 clashes. The seats of the other lab leave 3, whatever the times."""
    courses = section("X-lab-1", 9), section("X-lab-2", 5, pattern("Tue")), section("Y-lecture-1", 9)
    result = solve(instance(*courses, students=[taking("X Y", 8)]))
    assert result.objectives["student_conflicts"] == tt.Score(3, 3)
    assert max(step.bound for step in result.history) == 3


def test_students_clashes_come_before_wishes():
    choices = pattern(), pattern("Tue", weight=50)
    result = solve(instance(section("X-lab-1", 9), section("Y-lab-1", 9, *choices), students=[taking("X Y", 1)]))
    assert [result.objectives[name] for name in ("student_conflicts", "preferences")] == [
        tt.Score(0, 0),
        tt.Score(50, 50),
    ]


def test_sections_are_as_even_as_they_can_be_at_no_cost():
    """Only the first lab leaves time for Y, so the others must make up for it."""
    labs = [section(f"X-lab-{n}", 20, pattern("Tue" if n else "Mon")) for n in range(3)]
    problem = instance(*labs, section("Y-lab-1", 20, pattern("Tue")), students=[taking("X Y", 7), taking("X", 14)])
    result = solve(problem)
    assert result.objectives["student_conflicts"] == tt.Score(0, 0)
    assert set(sizes(result.timetable).values()) == {7}


def test_after_enrolments_change_no_lesson_moves_and_as_few_students_as_can_be():
    labs = [section(f"X-lab-{n}", 3, pattern("Mon", [8, 9]), pattern("Tue")) for n in range(2)]
    students = [tt.Student(name, ["X", "Y"]) for name in "abcde"]
    before = instance(*labs, section("Y-lecture-1", 9, pattern("Mon", [8, 9])), students=students)
    published = solve(before).timetable
    full = max(labs, key=lambda lab: sizes(published)[lab.id]).id
    after = evolve(before, students=[*students, tt.Student("new", ["X"], pinned=[full])])
    result = solve(after, previous=published)
    assert (result.status, result.timetable.lessons) == ("optimal", published.lessons)
    assert evolve(result.changes, transfers=()) == tt.Changes(0, 0, weight=4 * 7, lessons=[], students=1, room_weight=7)
    assert len(set(published.enrolments) - set(result.timetable.enrolments)) == 1


def test_a_factor_leaves_room_for_fine_weights():
    link = tt.Link("max_day_load", ["A"], 1, weight=1000, factor=3)
    problem = instance(course("A", avoid=[tt.Avoid(["Mon"], weight=0.000001)]), links=[link])
    assert solve(problem, objectives=["preferences"], encoding="plain").objectives["preferences"] == tt.Score(
        3000, 3000
    )


def test_a_front_keeps_its_enrolments_through_a_checkpoint(tmp_path):
    choices = pattern(), pattern("Tue", weight=5)
    problem = instance(section("X-lab-1", 9), section("Y-lab-1", 9, *choices), students=[taking("X Y", 2)])
    options = {"objectives": ["student_conflicts", "preferences"], "checkpoint": tmp_path / "front.json", "workers": 1}
    found, resumed = tt.pareto(problem, **options), tt.pareto(problem, **options, time_limit=0)
    assert [point.timetable for point in resumed.points] == [point.timetable for point in found.points]
    assert [oracle.values(problem, point.timetable)["student_conflicts"] for point in resumed.points] == [0, 2]


def test_a_repair_that_takes_other_weeks_has_moved_the_lesson():
    old = tt.Lesson("A", "Mon", "08:00", 1, ["big"], weeks="odd")
    problem = instance(patterned("A", pattern(weeks="odd"), pattern(weeks="even"), unavailable=[tt.Times(weeks=[3])]))
    (change,) = solve(problem, previous=tt.Timetable([old])).changes.lessons
    assert (change.kind, change.new.weeks) == ("moved", "even")


def test_the_days_of_a_pattern_may_outnumber_the_bits_of_a_word():
    second = patterned("B", pattern("d0 d99", [8, 10], 2))
    links = [tt.Link("max_day_load", ["A", "B"], 1, weight=1), tt.Link("same_day", ["A", "B"])]
    days = [f"d{n}" for n in range(100)]
    problem = instance(course("A", weeks="odd"), second, days=days, links=links)
    result = solve(problem, objectives=["preferences"])
    assert oracle.is_valid(problem, result.timetable)
    assert result.objectives["preferences"].value == float(oracle.values(problem, result.timetable)["preferences"])
