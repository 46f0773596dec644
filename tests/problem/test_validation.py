import pytest
from attrs import evolve
from hypothesis import given, settings
from hypothesis import strategies as st

import cpsat_tt as tt
from cpsat_tt.formats.json import instance_of
from tests import strategies
from tests.problem.editing import JUNK, changed, places_in
from tests.samples import EVERY_RULE, EXAMPLE, SECTIONS, course, errors_of, example_data, instance

CASES = [
    (("version", 2), "version", "reads version 1, not 2"),
    (("courses", 0, "unavailabel", []), "courses[0].unavailabel", "did you mean 'unavailable'"),
    (
        ("courses", 0, "weekly_hours", "6"),
        "courses[0].weekly_hours",
        "expected a whole number, found the text '6'",
    ),
    (("courses", 0, "weekly_hours", True), "courses[0].weekly_hours", "found true"),
    (("courses", 0, "weekly_hours", 1.5), "courses[0].weekly_hours", "expected a whole number"),
    (("courses", 0, "min_lesson", 4), "courses[0].min_lesson", "above max_lesson"),
    (("courses", 0, "semesters", [0]), "courses[0].semesters[0]", "must be from 1"),
    (("courses", 0, "channels", []), "courses[0].channels", "must not be empty"),
    (("courses", 0, "unavailable", [{"days": []}]), "courses[0].unavailable[0].days", "must not be empty"),
    (
        ("courses", 0, "channels", 1, "teachers", ["t1"]),
        "courses[0].channels[1].teachers[0]",
        "two rooms at once",
    ),
    (
        ("courses", 1, "channels", 0, "teachers", ["T3"]),
        "courses[1].channels[0].teachers[0]",
        "did you mean 't3'",
    ),
    (("rooms", 1, "id", "A1"), "rooms[1].id", "already defined at rooms[0].id"),
    (("rooms", 1, "id", "\ud800"), "rooms[1].id", "expected text"),
    (("rooms", 1, "capacity", 10**30), "rooms[1].capacity", "must be from 0 to 1,000,000"),
    (("rooms", [{}] * 5001), "rooms", "has 5001 items"),
    (("calendar", "lunch", "13.00"), "calendar.lunch", "did you mean '13:00'"),
    (("calendar", "congestion", "Mon", [1, 2]), "calendar.congestion.Mon", "needs 11"),
    (("calendar", "congestion", "Mon", 3, 0.125), "calendar.congestion.Mon[3]", "more than 2 decimals"),
    (("calendar", "congestion", "Mon", 3, float("inf")), "calendar.congestion.Mon[3]", "expected a number"),
    (("calendar", "days", ["Mon", "Tue", "Wed"]), "calendar.congestion", "no entry for Wed"),
    (("courses", 1, "needs", ["beamer"]), "courses[1].needs[0]", "unknown feature 'beamer'"),
    (
        ("courses", 0, "pinned", [{"day": "Mon", "start": "08:00", "length": 2, "rooms": ["A1"]}]),
        "courses[0].pinned[0].rooms",
        "1 room for 2 channels",
    ),
    (("calendar", "timezone", "Europe/Rom"), "calendar.timezone", "did you mean 'Europe/Rome'"),
    (("calendar", "holidays", ["2027-02-30"]), "calendar.holidays[0]", "expected a date"),
    (("cohorts", 0, "elective", ["Physics"]), "cohorts[0].elective[0]", "also compulsory"),
    (("cohorts", example_data()["cohorts"] * 2), "cohorts[1]", "duplicate cohort"),
]


@pytest.mark.parametrize(("edit", "path", "words"), CASES)
def test_a_fault_is_reported_with_its_path(edit, path, words):
    errors = errors_of(instance_of, changed(edit))
    assert list(errors) == [path]
    assert words in errors[path]


def test_an_unknown_site_is_named():
    edits = ("rooms", 0, "site", "north"), ("calendar", "travel", [{"between": ["north", "nroth"], "slots": 1}])
    assert errors_of(instance_of, changed(*edits)) == {
        "calendar.travel[0].between[1]": "unknown site 'nroth'; did you mean 'north'?"
    }


def test_faults_of_every_kind_come_at_once():
    edits = [
        ("courses", 0, "weekly_hours", None),
        ("courses", 0, "min_lesson", 9),
        ("courses", 1, "semesters", [2]),
        ("rooms", 0, "seats", 3),
        ("cohorts", 0, "students", [100]),
        ("cohorts", 0, "elective", ["Drawin"]),
    ]
    assert set(errors_of(instance_of, changed(*edits))) == {
        "courses[0].weekly_hours",
        "courses[0].min_lesson",
        "rooms[0].seats",
        "cohorts[0].students",
        "cohorts[0].elective[0]",
    }


def test_an_instance_built_in_code_is_held_to_the_same_rules():
    odd = evolve(course("A"), channels=[tt.Channel(10, "smith")], max_lesson=0)
    assert set(errors_of(tt.solve, instance(odd))) == {
        "courses[0].max_lesson",
        "courses[0].channels[0].teachers",
    }


def test_a_model_too_large_to_build_is_refused():
    huge = instance(*(course(f"c{n}", 50, 1, 50) for n in range(20)), days=[f"d{n}" for n in range(100)], slots=90)
    assert "the limit is 5,000,000" in errors_of(tt.solve, huge)["courses"]


@pytest.mark.filterwarnings("ignore::cpsat_tt.InputWarning")
@pytest.mark.parametrize("file", [EXAMPLE, EVERY_RULE, SECTIONS], ids=["basic", "every rule", "sections"])
@settings(max_examples=500)
@given(strategies.randoms, st.integers(1, 3))
def test_no_damage_gives_anything_but_a_clear_error(file, rng, count):
    places = sorted(rng.sample(places_in(file), count), key=len, reverse=True)
    try:
        accepted = instance_of(changed(*((*place, rng.choice(JUNK)) for place in places), file=file))
    except tt.InvalidInput as error:
        faults = error.errors
    else:
        assert tt.solve(accepted, time_limit=0).status in ("unknown", "infeasible", "optimal")
        return
    assert faults
    assert all(fault.path and fault.message for fault in faults)
