import pytest

import cpsat_tt as tt
from cpsat_tt.rules.relations import RELATIONS
from tests.checker.cases import around, assert_broken_alone, assert_costs, assert_valid, at, drawn

# The rule; its n; a week that only just keeps it; one that breaks it once; and a worse one, with its breaches.
CASES = [
    ("same_day", None, "A..B", "A|B", "A.A|B.B", 4),
    ("same_hour", None, ".AA|.B", ".AA|..B", "AB|A.B", 5),
    ("same_room", None, "A|B", "A|b", "A.b|Ab", 4),
    ("same_room_if_adjacent", None, "AB.c", "A.Bc", "AbA|Ab", 3),
    ("no_overlap", None, "AAbb", "AA + .bb", "AAA|AA + .bbb|bb", 4),
    ("min_gap", 2, "AA..B", "AA.B", "AAB|AA + |.b", 2 + 3),
    ("adjacent_if_same_day", None, "BAA|C", "B.AA|C", "A.BC", 2),
    ("min_days_apart", 2, "A||B", "A|B", "AB|C", 2 + 1 + 1),
    ("max_days_apart", 1, "A|B", "A||B", "A||B|C", 1 + 2),
    ("same_start", None, "AA|A + b|bb", "AAA + b|bb", "A.A|A + b|.b + ||C", 6),
    ("before", None, "AAB|A", "AA|A + .b", "CB|A", 2),
    ("back_to_back", None, "AAB|.AB", "AAB|A.B", "A.B|BA.C", 3),
    ("max_per_day", 2, "AAB|C", "AABC", "ABAB|ABA", 2 + 1),
    ("max_rooms", 1, "A|B", "A|b", "Ab|aB", 1),
    ("before_if_same_day", None, "B|AAB|A", "B|AA|A + |.b", "CBA|BA", 4),
    ("same_time", None, "AA|.B", "AA|..B", "AA|.BB|..C", 2),
    ("different_time", None, "AA|..B", "AA|.B", "AA|.BB|.C", 3),
    ("different_days", None, "A|B", "A.B", "ABA|B", 3),
    ("overlap", None, "AA + .b", "AAb", "AA|A + .b|.b", 3),
    ("different_rooms", None, "A|b", "A|B", "AB|Cb", 3),
    ("same_attendees", None, "AAb", "AA + .b", "AAA|A + bbb|b", 2),
    ("max_span", 3, "A.B", "A..B", "A.B..C|A", 2),
    ("max_weekdays", 1, "AB", "A|B", "A|B|A", 2),
    ("max_day_load", 2, "AA|B", "AAB", "AAB|AA + |bb", 1 + 2),
    ("max_breaks", 0, "A.B", "A..B", "A..B|A...B|A.B", 2),
    ("max_block", 3, "AA..B", "AA.B", "AABB|A.BB|AAAA", 2),
]
# The rule, and the weeks of B that keep it and that break it, where A has odd weeks.
OF_WEEKS = [("same_weeks", [1, 3], [1, 2]), ("different_weeks", "even", [2, 3]), ("before", [2], [1])]
each_case = pytest.mark.parametrize("case", CASES, ids=[case[0] for case in CASES])


def linked(picture, rule, n=None, *, courses=None, weight=None, any_order=False, factor=None, **more):
    names = list(courses or sorted({lesson.course for lesson in drawn(picture)}))
    gap = 1 if RELATIONS[rule].takes_gap else None
    link = tt.Link(rule, names, n, weight=weight, any_order=any_order, gap=gap, factor=factor)
    return around(picture, days=4, links=[link], **more)


def test_every_link_has_a_case():
    assert {case[0] for case in (*CASES, *OF_WEEKS)} == set(RELATIONS)


@each_case
def test_each_link_broken_alone(case):
    rule, n, kept, broken, *_ = case
    assert_broken_alone(rule, linked(kept, rule, n), drawn(kept), drawn(broken))


@each_case
def test_each_link_as_a_wish(case):
    rule, n, kept, broken, worse, breaches = case
    for picture, count in (worse, breaches), (broken, 1), (kept, 0):
        assert_costs(linked(picture, rule, n, weight=1.5), drawn(picture), preferences=1.5 * count)


@pytest.mark.parametrize(("rule", "kept", "broken"), OF_WEEKS)
def test_each_link_on_weeks(rule, kept, broken):
    for weeks, cost in (kept, 0), (broken, 1):
        problem = linked("B|A", rule, weight=1, own={"A": {"weeks": "odd"}, "B": {"weeks": weeks}})
        assert_costs(problem, drawn("B|A"), preferences=cost)


@pytest.mark.parametrize(("factor", "cost"), [(None, 3 * 2 * 5 / 14), (1, 0), (10, 3 * 7)])
def test_a_wish_on_days_costs_its_mean_over_the_weeks(factor, cost):
    problem = linked("AABB", "max_day_load", 2, weight=3, factor=factor, own={"B": {"weeks": [1, 2, 3, 4, 5]}})
    assert_costs(problem, drawn("AABB"), preferences=cost)


def test_the_same_attendees_need_time_to_travel():
    problem = linked("Ab", "same_attendees", calendar={"travel": [tt.Travel(["north", "south"], 1)]})
    assert_broken_alone("same_attendees", problem, drawn("A.b"), drawn("Ab"))
    assert_valid(problem, drawn("AB"))


def test_a_course_can_be_linked_to_itself():
    assert_broken_alone("min_days_apart", linked("A||A", "min_days_apart", 2), drawn("A||A"), drawn("A|A"))


def test_a_link_leaves_other_courses_alone():
    assert_valid(linked("AB|C", "same_day", courses="AB"), drawn("AB|C"))


def test_a_break_may_lie_between_lessons_that_are_back_to_back():
    problem = linked("A.B", "back_to_back", calendar={"breaks": at(9, days=["Mon"])})
    assert_broken_alone("back_to_back", problem, drawn("A.B"), drawn("|A.B"))


def test_back_to_back_in_any_order():
    assert_broken_alone("back_to_back", linked("CAB", "back_to_back", any_order=True), drawn("CAB"), drawn("CA.B"))
    assert_costs(linked("CA.B", "back_to_back", weight=1, any_order=True), drawn("CA.B"), preferences=1)
    assert_costs(linked("CB.A", "back_to_back", weight=1), drawn("CB.A"), preferences=2)


@pytest.mark.parametrize(
    ("rule", "n", "cost"),
    [("no_overlap", None, 0), ("min_gap", 1, 0), ("min_days_apart", 1, 0), ("same_hour", None, 1), ("before", None, 0)],
)
def test_few_links_pass_over_courses_with_no_week_in_common(rule, n, cost):
    problem = linked("AA + .b", rule, n, weight=1, own={"A": {"weeks": "odd"}, "B": {"weeks": "even"}})
    assert_costs(problem, drawn("AA + .b"), preferences=cost)


def test_a_wish_costs_in_full_in_each_semester_that_the_courses_share():
    own = {"A": {"semesters": [1, 2, 3], "weeks": [1]}, "B": {"semesters": [1, 2]}}
    assert_costs(linked("A|B", "same_day", weight=5, own=own), drawn("A|B"), preferences=10)
