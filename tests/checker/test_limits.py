import pytest

import cpsat_tt as tt
from cpsat_tt.rules.measures import MEASURES
from tests.checker.cases import TWO_SITES, around, assert_broken_alone, assert_costs, assert_valid, at, drawn
from tests.samples import cohort, lesson

# The rule; its n; a week that only just keeps it; one that breaks it once; and a worse one, with its breaches.
# A is tagged lab.
CASES = [
    ("max_hours_daily", 3, "AA.B|C", "AA.BC", "AAAAB|CCCC", 2),
    ("max_lessons_daily", 2, "AAAB|C", "AAABC", "ABCD|ABC", 2),
    ("min_hours_daily", 3, "A.BB|CCC", "A.B|BCCC", "A|B", 2),
    ("min_hours_every_day", 1, "A|B", "AB", "|A", 1),
    ("max_span_daily", 3, ".A.B", "A..B", "A....B|A..B", 2),
    ("max_in_a_row", 2, "AB.CC", "A.BCC", "AAB.CCC|AAAAAA", 3),
    ("max_gaps_daily", 1, ".A.B|A.B", "A..B|AB", "A...B|A.B.C", 2),
    ("max_gaps_weekly", 1, "A.B|AB", "A.B|A.B", "A...B|A...B", 1),
    ("max_days", 1, "A.B", "A|B", "AB|AB", 1),
    ("min_days", 2, "A|B", "A.B", "|A", 1),
    ("max_site_changes_daily", 1, "ACb|Ab", "AbC|Ab", "AbCd|Ab.C", 2),
    ("max_site_changes_weekly", 1, "Ab|AC", "Ab|Ac", "AbCd|AbCd", 1),
    ("min_gap_site_change", 2, "CA..b", "CA.b", "AbC|A.b", 3),
    ("free", 3, "AA...BB", "AA..BB", "..A..B|..A..B", 2),
    ("early_start", 1, "A|.B", ".A|.B", "..A|...B", 1),
    ("max_lessons_after", 1, "BAACC", "AABCC", "ABCD|A.B.C", 2),
    ("min_gap_after", 2, "CAA..B", "CAA.B", "ABC|A.B", 3),
    ("max_hours_weekly", 3, "AA|.BB", "AA|BB", "AA|BC", 1),
    ("max_at_once", 0, "..AA|..B", ".AA|..B", "AA|.B", 3),
    ("max_room_changes_daily", 1, "ACb|Ab", "AbC|Ab", "AbCd|Ab.C", 2),
    ("max_room_changes_weekly", 1, "Ab|AC", "Ab|Ac", "AbCd|AbCd", 1),
    ("min_gap_room_change", 2, "CA..b", "CA.b", "AbC|A.b", 3),
]
each_case = pytest.mark.parametrize("case", CASES, ids=[case[0] for case in CASES])
each_person = pytest.mark.parametrize("whom", [{"teachers": ["x"]}, {"cohorts": ["P year 1"]}], ids=str)


def limited(picture, rule, n, *, whom=None, limit=None, weight=None, own=None, **more):
    """The teacher x and the cohort P have every course."""
    keys = {"after": "lab" if MEASURES[rule].after else None, **(whom or {"teachers": "all"}), **(limit or {})}
    if MEASURES[rule].pooled:  # at all times, no timetable of one person would differ from another
        keys["times"] = at(8, 9)
    if MEASURES[rule].rooms:
        more["rooms"] = [tt.Room("big", 50, site="north"), tt.Room("small", 20, site="north")]
    more = {"cohorts": [cohort(sorted({x.course for x in drawn(picture)}))], "each": {"teacher": "x"}, **more}
    own = {"A": {"tags": ["lab"]}, **(own or {})}
    return around(picture, slots=7, own=own, limits=[tt.Limit(rule, n, weight=weight, **keys)], **more)


def assert_breaches(count, picture, rule, n, **more):
    assert_costs(limited(picture, rule, n, weight=1.5, **more), drawn(picture), preferences=1.5 * count)


def test_every_limit_has_a_case():
    assert [case[0] for case in CASES] == list(MEASURES)


@each_case
@each_person
def test_each_limit_broken_alone(case, whom):
    rule, n, kept, broken, *_ = case
    assert_broken_alone(rule, limited(kept, rule, n, whom=whom), drawn(kept), drawn(broken))


@each_case
@each_person
def test_each_limit_as_a_wish(case, whom):
    rule, n, kept, broken, worse, breaches = case
    for picture, count in (worse, breaches), (broken, 1), (kept, 0):
        assert_breaches(count, picture, rule, n, whom=whom)


AWAY_AT_NINE = {"teachers": [tt.Teacher("x", at(9))]}
BREAK_AT_NINE = {"calendar": {"breaks": at(9)}}
LABS = {"limit": {"tag": "lab"}}


def within(*hours, days=None):
    return {"limit": {"times": at(*hours, days=days)}}


# The breaches, a week, the rule, its n, and what else is so.
DETAILS = {
    "a break is not idle": (0, "A.B", "max_gaps_daily", 0, BREAK_AT_NINE),
    "nor is being away": (0, "A.B", "max_gaps_daily", 0, AWAY_AT_NINE),
    "unless someone else is": (1, "A.B", "max_gaps_daily", 0, AWAY_AT_NINE | {"whom": {"cohorts": "all"}}),
    "lunch is idle": (1, "A.B", "max_gaps_daily", 0, {"calendar": {"lunch": "09:00"}}),
    "a break ends a run": (0, "A.B", "max_in_a_row", 1, BREAK_AT_NINE),
    "a break is free": (0, "A.B", "free", 1, BREAK_AT_NINE | within(8, 9, 10)),
    "the first open slot": (0, "..A", "early_start", 0, {"teachers": [tt.Teacher("x", at(8, 9))]}),
    "the third slot is too late": (1, "..A", "early_start", 5, {}),
    "a flexible lunch": (1, "AAA.BB|AAAABB", "free", 1, within(11, 12)),
    "lessons are cut to the times": (0, "AAAB", "max_hours_daily", 2, within(10, 11)),
    "and count if they touch them": (1, "AAAB", "max_lessons_daily", 1, within(10, 11)),
    "once, however they are cut": (0, "AAA", "max_lessons_daily", 1, within(8, 10)),
    "other slots are not idle": (0, "A.B", "max_gaps_daily", 0, within(8, 10)),
    "other days are not measured": (0, "A", "min_hours_every_day", 1, within(8, days=["Mon"])),
    "late days": (0, "A|.....B", "max_days", 1, within(13, 14)),
    "only the tagged count": (0, "ABBB", "max_hours_daily", 1, LABS),
    "the others leave a gap": (1, "ABA", "max_gaps_daily", 0, LABS),
    "one tag after another": (1, "ACB", "min_gap_after", 2, {"limit": {"tag": "b"}, "own": {"B": {"tags": ["b"]}}}),
    "each person pays": (2, "AB", "max_hours_daily", 1, {"whom": {"teachers": "all", "cohorts": "all"}}),
    "electives do not count": (
        0,
        "AB",
        "max_hours_daily",
        1,
        {"whom": {"cohorts": "all"}, "cohorts": [cohort("A", "B")]},
    ),
    "each semester pays": (2, "AB", "max_hours_daily", 1, {"each": {"teacher": "x", "semesters": [1, 2]}}),
    "but none without courses": (0, "AB|A", "min_days", 1, {"own": {"B": {"teacher": "y", "semesters": [2]}}}),
    "nor a week without them": (0, "A", "min_days", 1, {"own": {"A": {"weeks": "odd"}}}),
    "a gap in every other week": (0.5, "ABC", "max_gaps_daily", 0, {"own": {"B": {"weeks": "even"}}}),
    "a lesson on no site": (0, "AbC", "max_site_changes_daily", 0, {"rooms": [TWO_SITES[0], tt.Room("small", 20)]}),
}


@pytest.mark.parametrize(("count", "picture", "rule", "n", "more"), DETAILS.values(), ids=DETAILS)
def test_what_a_limit_sees(count, picture, rule, n, more):
    assert_breaches(count, picture, rule, n, **more)


def test_a_hard_limit_holds_in_every_week():
    problem = limited("ABC", "max_gaps_daily", 0, own={"B": {"weeks": [3]}})
    assert_broken_alone("max_gaps_daily", problem, drawn("ACB"), drawn("ABC"))


@pytest.mark.parametrize(
    ("names", "count"), [("all", 2), (["P"], 2), (["g1"], 1), (["P year 1 group g3"], 0), (["P", "g1"], 2)]
)
def test_a_limit_on_a_cohort_holds_for_each_of_its_groups(names, count):
    groups = [tt.Group("g1", 5, ["B"]), tt.Group("g2", 5, ["C"]), tt.Group("g3", 5, [])]
    assert_breaches(count, "ABC", "max_hours_daily", 1, whom={"cohorts": names}, cohorts=[cohort("A", groups=groups)])


def test_a_teacher_goes_to_one_channel_and_students_to_all():
    own = {"B": {"channels": [tt.Channel(5, ["x"]), tt.Channel(5, ["y"])]}}
    lessons = [lesson("A", length=1), lesson("B", hour=9, length=1, rooms=["big", "small"])]
    assert_valid(limited("AB", "max_site_changes_daily", 0, own=own), lessons)
    problem = limited("AB", "max_site_changes_daily", 0, own=own, whom={"cohorts": "all"}, weight=1)
    assert_costs(problem, lessons, preferences=1)


def test_a_limit_that_even_an_empty_week_breaks_is_named_as_the_conflict():
    result = tt.solve(limited("AB", "free", 2, **within(9)), deterministic=True)
    assert result.status == "infeasible"
    assert "free" in {requirement.rule for requirement in result.conflict.requirements}


def pooled(picture, rule, n, **keys):
    """Nobody has two of the courses, and all but C are tagged lab."""
    own = {name: {"tags": ["lab"]} for name in "ABD"}
    return around(picture, own=own, limits=[tt.Limit(rule, n, tag="lab", **keys)])


def test_a_limit_on_nobody_sees_all_the_lessons_with_its_tag_together():
    problem = pooled("AAC + .b", "max_hours_weekly", 2, times=at(8, 9, 10))
    assert_broken_alone("max_hours_weekly", problem, drawn("AAC + .b"), drawn("AAC + ..b"))
    assert_valid(problem, drawn("AAC + ...b"))
    [violation] = tt.check(problem, tt.Timetable(drawn("AAC + ..b"))).violations
    assert violation.message.startswith(
        "The timetable has lessons in 3 hours of the week, more than the limit of 2 hours, counting only lessons tagged"
    )


def test_lessons_at_once_are_counted_in_each_slot():
    assert_broken_alone("max_at_once", pooled("AAC + ..b", "max_at_once", 1), drawn("AAC + ..b"), drawn("AAC + .b"))
    wishing = pooled("AAA + bbb", "max_at_once", 1, weight=1, times=at(9, 10, 11))
    assert_costs(wishing, drawn("AAA + bbb"), preferences=2)
    [violation] = tt.check(pooled("AAD + b", "max_at_once", 1), tt.Timetable(drawn("DAA + .b"))).violations
    assert (violation.courses, violation.start) == (("A", "B"), "09:00")
