"""Each link, limit and key of time, rooms and students is made impossible, and must be blamed in plain words."""

import pytest
from attrs import evolve

import cpsat_tt as tt
from cpsat_tt.rules.measures import MEASURES
from cpsat_tt.rules.relations import RELATIONS
from tests.analysis.conflicts import assert_minimal_conflict
from tests.checker.cases import TWO_SITES, around, at, drawn
from tests.samples import cohort, course, instance, pattern, patterned


def pinned(picture, **more):
    """The picture is the only timetable. A is tagged lab, and one cohort attends everything."""
    lessons = drawn(picture)
    own = {x.course: {"pinned": [], "tags": ["lab"] * (x.course == "A")} for x in lessons}
    for x in lessons:
        own[x.course]["pinned"].append(tt.Pin(x.day, x.start, x.length, x.rooms))
    return around(picture, days=3, slots=4, own=own, **more)


# The rule; its n; lessons that break it; and its sentence.
LINKS = [
    ("same_day", None, "A|B", "the lessons of A and B are on one day"),
    ("same_hour", None, "A|.B", "the lessons of A and B start at one time of day"),
    ("same_room", None, "A|b", "the lessons of A and B are in the same rooms"),
    ("same_room_if_adjacent", None, "Ab", "two lessons of A and B that follow each other are in the same rooms"),
    ("no_overlap", None, "A + b", "no two lessons of A and B overlap"),
    ("min_gap", 2, "A.B", "two lessons of A and B on one day have 2 hours between them"),
    ("adjacent_if_same_day", None, "A.B", "two lessons of A and B on one day touch"),
    ("min_days_apart", 2, "A|B", "the lessons of A and B are at least 2 days apart"),
    ("max_days_apart", 1, "A||B", "the lessons of A and B are at most 1 day apart"),
    ("same_start", None, "AB", "the lessons of A and B start together"),
    ("before", None, "BA", "the first lessons of A and B come in that order"),
    ("back_to_back", None, "A.B", "the lessons of A and B are back to back, in that order"),
    ("max_per_day", 1, "AB", "a day has at most 1 lesson of A and B"),
    ("max_rooms", 1, "A|b", "the lessons of A and B use at most 1 room"),
    ("before_if_same_day", None, "BA", "lessons of A and B on one day come in that order"),
    ("same_time", None, "A|.B", "of two lessons of A and B, one lies within the other's time of day"),
    ("different_time", None, "A|B", "no two lessons of A and B share a time of day"),
    ("different_days", None, "AB", "no two lessons of A and B are on the same day of the week"),
    ("same_weeks", None, "AB", "of any two of A and B, one has all the weeks of the other"),
    ("different_weeks", None, "AB", "no two of A and B are taught in the same week"),
    ("overlap", None, "AB", "the lessons of A and B overlap each other"),
    ("different_rooms", None, "AB", "no two lessons of A and B have the same room"),
    ("same_attendees", None, "A + b", "one person can attend all of A and B"),
    ("max_span", 2, "A.B", "two lessons of A and B on one day span at most 2 hours"),
    ("max_weekdays", 1, "A|B", "A and B are on at most 1 day of the week"),
    ("max_day_load", 2, "AAB", "the lessons of A and B add up to at most 2 hours a day"),
    ("max_breaks", 0, "A..B", "a day of A and B has a pause of over 1 hour at most 0 times"),
    ("max_block", 2, "A.B", "lessons of A and B go on for at most 2 hours without a pause of over 1 hour"),
]
LIMITS = [
    ("max_hours_daily", 2, "AAB", "has at most 2 hours a day"),
    ("max_lessons_daily", 1, "AB", "has at most 1 lesson a day"),
    ("min_hours_daily", 2, "A|BB", "has at least 2 hours on a day with any lesson"),
    ("min_hours_every_day", 1, "A|B", "has at least 1 hour on every day"),
    ("max_span_daily", 2, "A.B", "has at most 2 hours from a day's first lesson to the end of its last"),
    ("max_in_a_row", 2, "AAB", "has at most 2 hours in a row"),
    ("max_gaps_daily", 1, "A..B", "has at most 1 idle hour a day between lessons"),
    ("max_gaps_weekly", 1, "A.B|A.B", "has at most 1 idle hour a week between lessons"),
    ("max_days", 1, "A|B", "has lessons on at most 1 day"),
    ("min_days", 2, "AB", "has lessons on at least 2 days"),
    ("max_site_changes_daily", 0, "Ab", "changes site at most 0 times a day"),
    ("max_site_changes_weekly", 1, "Ab|Ab", "changes site at most 1 time a week"),
    ("min_gap_site_change", 2, "A.b", "has 2 free hours for each change of site"),
    ("free", 2, "A.B", "has 2 free hours in a row each day"),
    ("early_start", 0, ".AB", "begins a day in its first open slot, or on at most 0 days in the second"),
    ("max_lessons_after", 0, "AB", "has at most 0 lessons later in the day than one tagged lab"),
    ("min_gap_after", 2, "A.B", "begins no lesson within 2 hours after one tagged lab"),
    ("max_hours_weekly", 1, "A|B", "has lessons in at most 1 hour a week"),
    ("max_at_once", 0, "AB", "has at most 0 lessons at once"),
    ("max_room_changes_daily", 0, "Ab", "changes room at most 0 times a day"),
    ("max_room_changes_weekly", 1, "Ab|Ab", "changes room at most 1 time a week"),
    ("min_gap_room_change", 2, "A.b", "has 2 free hours for each change of room"),
]


def blamed(problem):
    return [(x.rule, x.message) for x in assert_minimal_conflict(problem).conflict.requirements]


def test_every_link_and_limit_has_a_case():
    assert ([case[0] for case in LINKS], [case[0] for case in LIMITS]) == (list(RELATIONS), list(MEASURES))


@pytest.mark.parametrize(("rule", "n", "picture", "sentence"), LINKS, ids=[case[0] for case in LINKS])
def test_a_link_is_blamed(rule, n, picture, sentence):
    link = tt.Link(rule, ["A", "B"], n, gap=1 if RELATIONS[rule].takes_gap else None)
    problem = pinned(picture, links=[link])
    courses = [evolve(x, weeks=weeks) for x, weeks in zip(problem.courses, ([1, 2], [1, 3]), strict=True)]
    assert (rule, sentence) in blamed(evolve(problem, courses=courses))


@pytest.mark.parametrize(("rule", "n", "picture", "sentence"), LIMITS, ids=[case[0] for case in LIMITS])
def test_a_limit_is_blamed(rule, n, picture, sentence):
    limit = tt.Limit(rule, n, cohorts="all", after="lab" if MEASURES[rule].after else None)
    assert (rule, f"P year 1 {sentence}") in blamed(pinned(picture, cohorts=[cohort("AB")], limits=[limit]))


def one_day(*courses, **more):
    return instance(*courses, days=["Mon"], **more)


def grouped(*own, **more):
    return [cohort("", groups=[tt.Group("g", 5, own, **more), tt.Group("h", 5, [])])]


SHUT = [tt.Room("big", 50), tt.Room("lab", 50, [tt.Times()], features=["sink"])]
KEYS = {
    "nothing is taught at 09:00": one_day(course("A", 3), calendar={"breaks": at(9)}),
    "no lesson spans the pause before 10:00, which is over 10 minutes": one_day(
        course("A", 3), calendar={"ends": ["09:00", "09:30", "11:00", "12:00"], "longest_pause": 10}
    ),
    "A may not use lunch, at 09:00 and 10:00": one_day(course("A"), calendar={"lunch": ["09:00", "10:00"]}),
    "A has lessons of 3 + 1 hours, with a gap between them": one_day(course("A", 4, 1, 3, lessons=[3, 1], max_daily=4)),
    "A has one lesson a day at most": one_day(course("A", 2, 1, lessons=[1, 1])),
    "A has lessons of 2 or 4 hours": one_day(course("A", 3, 2, 4, lengths=[2, 4])),
    "A may start only at 11:00": instance(course("A", starts=at(11))),
    "A needs sink, found in lab": one_day(course("A", channels=[tt.Channel(5, [], needs=["sink"])]), rooms=SHUT),
    "A may use only lab": one_day(course("A", channels=[tt.Channel(5, [], rooms=["lab"])]), rooms=SHUT),
    "A may not use the reserved lab": one_day(course("A"), rooms=[tt.Room("lab", 50, reserved=True)]),
    "P year 1, which attends A, is only available at 11:00": instance(
        course("A"), cohorts=[cohort("A", unavailable=at(8, 9, 10))]
    ),
    "P year 1 group g, which attends A, is never available": one_day(
        course("A"), cohorts=grouped("A", unavailable=[tt.Times()])
    ),
    "P year 1 group g must attend A and B": one_day(course("A", 3), course("B"), cohorts=grouped("A", "B")),
    "x, who teaches A and B, can be in only one place at a time": one_day(
        course("A", 3, teacher="x", weeks="odd"), course("B", teacher="x", weeks=[2, 3])
    ),
    "A is never available in weeks 2 and 3": one_day(course("A", unavailable=[tt.Times(weeks=[2, 3])])),
    "A meets on Mon and Tue at 08:00 or 09:00 for 1 hour; or on Tue at 08:00 for 2 hours in odd weeks": instance(
        patterned(
            "A", pattern("Mon Tue", [8, 9]), pattern("Tue", length=2, weeks="odd"), pinned=[tt.Pin("Mon", "11:00", 1)]
        )
    ),
    "A is pinned on Mon at 08:00 for 1 hour in even weeks": instance(
        patterned(
            "A", pattern(weeks="odd"), pattern("Tue", weeks="even"), pinned=[tt.Pin("Mon", "08:00", 1, weeks="even")]
        )
    ),
    "x, who teaches A, B and C, can be in only one place at a time": one_day(
        *(patterned(name, pattern(weeks="odd"), pattern(weeks="even"), teacher="x") for name in "ABC"),
        rooms=[tt.Room(name, 10) for name in "abc"],
    ),
    "A is never available in semester 2": one_day(course("A", semesters=[1, 2], unavailable=[tt.Times(semesters=[2])])),
    "tA, who teaches A, has at most 1 hour a day, looking only at 09:00 and 10:00, one lesson at a time": one_day(
        course("A", 3), limits=[tt.Limit("max_hours_daily", 1, teachers="all", times=at(9, 10))]
    ),
    "P year 1 has at most 1 hour a day, counting only those tagged lab": one_day(
        course("A", tags=["lab"]),
        cohorts=[cohort("A")],
        limits=[tt.Limit("max_hours_daily", 1, cohorts="all", tag="lab")],
    ),
}


@pytest.mark.parametrize("sentence", KEYS)
def test_a_key_is_blamed(sentence):
    assert sentence in [message for _, message in blamed(KEYS[sentence])]


def test_a_rule_is_not_blamed_for_the_lessons_that_an_explanation_leaves_out():
    """Without B, the cohort's day would have a gap and be too short, and C would follow nothing."""
    limits = [tt.Limit("max_gaps_daily", 0, cohorts="all"), tt.Limit("min_hours_daily", 3, cohorts="all")]
    ends = [course(name, 1, starts=at(hour)) for name, hour in [("A", 8), ("C", 10)]]
    rules = {"limits": limits, "links": [tt.Link("back_to_back", ["B", "C"])], "rooms": TWO_SITES}
    problem = one_day(*ends, course("B", 1), course("D", students=99), cohorts=[cohort("ABC")], **rules)
    assert [rule for rule, _ in blamed(problem)] == ["weekly_hours", "capacity"]


def test_the_way_out_names_a_rule_that_no_hours_left_out_would_keep():
    problem = instance(course("A"), limits=[tt.Limit("min_days", 2, teachers="all")])
    way_out = tt.explain(problem, workers=1).way_out
    assert (way_out.unplaced_hours, [x.rule for x in way_out.relaxations]) == (tt.Score(0, 0), ["min_days"])
