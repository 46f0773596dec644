"""Meeting patterns, and the weeks of patterns, absences and wishes."""

import pytest

import cpsat_tt as tt
from tests.checker.cases import DAYS, assert_broken_alone, assert_costs, assert_valid, at, drawn
from tests.samples import cohort, course, instance, lesson, pattern, patterned

TWICE = patterned("A", pattern("Mon Wed", [8, 9]), pattern("Tue", length=3))
ODD_OR_EVEN = pattern(weeks="odd"), pattern(weeks="even")


def on_monday(name, weeks, room="big"):
    return lesson(name, length=1, rooms=[room], weeks=weeks)


@pytest.mark.parametrize(
    ("picture", "message"),
    [
        ("", "A: it has no lessons, but must take one of its patterns"),
        ("A", "A: none of its patterns has just its lessons, which begin on Mon at 08:00"),
        ("A||.A", "A: none of its patterns has just its lessons, which begin on Mon at 08:00"),
        ("..A||..A", "A: none of its patterns has just its lessons, which begin on Mon at 10:00"),
        ("A|AAA|A", "A: none of its patterns has just its lessons, which begin on Mon at 08:00"),
        ("A||a", "A: a pattern keeps its rooms, but they change on Wed at 08:00"),
    ],
)
def test_a_course_takes_exactly_one_pattern(picture, message):
    problem = instance(TWICE, days=DAYS)
    assert_valid(problem, drawn("|aaa"))
    assert assert_broken_alone("pattern", problem, drawn(".A||.A"), drawn(picture)) == message


def test_a_lesson_gives_its_weeks_only_where_there_is_a_choice():
    choosing, bound = instance(patterned("A", *ODD_OR_EVEN)), instance(patterned("A", pattern(weeks="odd")))
    assert_broken_alone("pattern", choosing, [on_monday("A", [*range(2, 15, 2)])], [on_monday("A", None)])
    assert_broken_alone("pattern", bound, [on_monday("A", None)], [on_monday("A", "even")])
    assert_broken_alone(
        "pattern", instance(course("A", 1, weeks="odd")), [on_monday("A", "odd")], [on_monday("A", [1])]
    )


@pytest.mark.parametrize(("rule", "room", "teacher"), [("room_clash", "big", None), ("conflict", "small", "x")])
def test_courses_that_take_different_weeks_can_share(rule, room, teacher):
    problem = instance(*(patterned(name, *ODD_OR_EVEN, teacher=teacher) for name in "AB"))
    apart, together = ([on_monday("A", "odd"), on_monday("B", weeks, room)] for weeks in ("even", "odd"))
    assert_broken_alone(rule, problem, apart, together)


AWAY = [tt.Times(weeks=[3])]


@pytest.mark.parametrize(
    "problem",
    [
        instance(patterned("A", *ODD_OR_EVEN, unavailable=AWAY)),
        instance(patterned("A", *ODD_OR_EVEN), teachers=[tt.Teacher("tA", AWAY)]),
        instance(patterned("A", *ODD_OR_EVEN), rooms=[tt.Room("big", 50, AWAY)]),
        instance(patterned("A", *ODD_OR_EVEN), cohorts=[cohort("A", unavailable=AWAY)]),
    ],
    ids=["course", "teacher", "room", "cohort"],
)
def test_an_absence_binds_only_the_lessons_of_its_weeks(problem):
    assert_broken_alone("unavailable", problem, [on_monday("A", "even")], [on_monday("A", "odd")])


def test_a_pin_can_give_weeks():
    problem = instance(patterned("A", *ODD_OR_EVEN, pinned=[tt.Pin("Mon", "08:00", 1, weeks="even")]))
    assert_broken_alone("pinned", problem, [on_monday("A", "even")], [on_monday("A", "odd")])


def test_a_slot_is_not_idle_in_the_weeks_in_which_someone_is_away():
    away = [tt.Times(slots=["09:00"], weeks=[1, 2])]
    gaps = tt.Limit("max_gaps_daily", 0, cohorts="all", weight=14)
    problem = instance(course("A", 1), course("B", 1), cohorts=[cohort("AB", unavailable=away)], limits=[gaps])
    assert_costs(problem, drawn("A.B"), preferences=12)


def test_a_patterns_weight_and_rooms_count_once_and_other_wishes_for_each_lesson():
    wishes = {
        "preferred_rooms": [tt.PreferredRooms(["small"], 10)],
        "preferred_starts": [tt.PreferredStarts(at(9), 100)],
        "avoid": [tt.Avoid(["Mon"], weight=1400, weeks=[1, 2])],
    }
    ways = pattern("Mon Tue", weeks="odd", weight=3), pattern("Mon Tue", weeks="odd", weight=2)
    problem = instance(patterned("A", *ways, semesters=[1, 2], **wishes))
    assert_costs(problem, drawn("A|A"), preferences=2 + 10 + 2 * (2 * 100 / 2 + 1400 / 14))


def test_a_cohorts_days_are_those_of_each_week():
    problem = instance(
        *(patterned(x, *ODD_OR_EVEN, pattern(hours=[11], weeks="odd")) for x in "AB"), cohorts=[cohort("AB")]
    )
    late = lesson("B", hour=11, length=1, weeks="odd")
    assert_costs(problem, [on_monday("A", "even"), late], smoothing=1, windows=0, flow=20)
    assert_costs(problem, [on_monday("A", "odd"), late], smoothing=2, windows=1, flow=10)


# The rule; its n; patterns that keep it; and some that break it, which is one breach however many lessons they have.
LINKS = [
    ("same_day", None, "AB||A", "A|.B|AB"),
    ("different_days", None, "A|B|A|B", "AB||AB"),
    ("same_hour", None, "A|B|A|B", "A|.B|A|.B"),
    ("same_room", None, "A|B|A", "A|b|A|b"),
    ("no_overlap", None, "AAb|AAb", "AA|AA + bb|bb"),
    ("min_gap", 2, "A..B|A..B", "AB|AB"),
    ("min_days_apart", 2, "A|A||B", "A|B|A|B"),
    ("max_days_apart", 2, "A|B|A", "A|A|B|B"),
    ("overlap", None, "A|A + |b|b", "A|A|B|B"),
    ("before_if_same_day", None, "AB|AB|.B", "BA|BA"),
]


@pytest.mark.parametrize(("rule", "n", "kept", "broken"), LINKS, ids=[case[0] for case in LINKS])
def test_a_link_on_pairs_asks_a_pattern_as_one(rule, n, kept, broken):
    def as_drawn(name, picture):
        own = [lesson for lesson in drawn(picture) if lesson.course == name]
        return tt.Pattern([lesson.day for lesson in own], [own[0].start], own[0].length)

    courses = [patterned(name, as_drawn(name, kept), as_drawn(name, broken)) for name in "AB"]
    problem = instance(*courses, days=DAYS, links=[tt.Link(rule, ["A", "B"], n, weight=3)])
    assert_costs(problem, drawn(kept), preferences=0)
    assert_costs(problem, drawn(broken), preferences=3)
