"""Faults in patterns, their weeks, sections and students."""

import pytest

import cpsat_tt as tt
from cpsat_tt.formats.json import instance_of
from cpsat_tt.validation.structure import spell
from tests.problem.editing import GONE, changed
from tests.samples import SECTIONS, errors_of

LECTURE, LAB, OTHER_LAB, ONLINE, ART = (("courses", index) for index in range(5))
NAMED, OWN, ANN = ("calendar", "patterns", "MW", 0), (*LAB, "patterns", 0), ("students", 0)
BLOCK, DAYS = ("links", 0), ("links", 1)

# A place with its new value; where the fault is then reported, if not there; and the words.
CASES = [
    ((*LECTURE, "patterns", 0, "WM"), None, "unknown pattern 'WM'"),
    ((*LECTURE, "patterns", []), None, "must not be empty"),
    ((*LECTURE, "weekly_hours", 3), "courses[0].patterns[0]", "'MW' takes 2 slots a week, but weekly_hours is 3"),
    ((*LECTURE, "min_lesson", 2), "courses[0].patterns[0]", "'MW' has lessons of 1 slot, outside min_lesson"),
    ((*LECTURE, "lessons", [1, 1]), None, "takes its lessons from them, so it cannot have lessons"),
    ((*LECTURE, "max_daily", 2), None, "cannot have max_daily"),
    ((*NAMED, "days", 1, "Mon"), None, "'Mon' is listed twice"),
    (
        (*NAMED, "length", 3),
        "calendar.patterns.MW[0].starts[1]",
        "from 10:00 the day has 2 slots left, but a lesson takes 3",
    ),
    ((*OWN, "starts", 0, "9:00"), None, "did you mean '09:00'"),
    ((*OWN, "length", GONE), None, "the key 'length' is missing"),
    ((*OWN, "weeks", [2, 11]), "courses[1].patterns[0]", "it has week 11, but semester 1 has 10 weeks"),
    ((*LAB, "weeks", [1, 3]), "courses[1].patterns[1]", "it has no week in which the course is taught"),
    ((*ART, "pinned", 0, "weeks", "odd"), None, "only a course with patterns can have a pin with weeks"),
    ((*ART, "weekly_hours", GONE), None, "the key 'weekly_hours' is missing"),
    (("calendar", "breaks", 0, "weeks", "odd"), None, "only an entry of unavailable or avoid can be confined to weeks"),
    (("rooms", 0, "unavailable", 0, "weeks", [3, 42]), None, "no semester has week 42; the longest has 10 weeks"),
    (("cohorts", 0, "groups", 0, "unavailable", 0, "weeks", [11]), None, "no semester has week 11"),
    ((*ONLINE, "track", GONE), None, "has no track, but 'CS-lab-2' of the same subject has"),
    ((*LAB, "parent", "CS-2"), None, "unknown course 'CS-2'"),
    ((*LAB, "parent", "Art"), None, "'Art' is no section of the same subject and track"),
    ((*LAB, "parent", "CS-lab-1"), None, "it leads to 'CS-lab-1', a second section of one part"),
    ((*OTHER_LAB, "parent", "CS-lab-1"), None, "it leads to 'CS-lab-1', a second section of one part"),
    ((*ANN, "takes", 1, "Ar"), None, "unknown subject 'Ar'; did you mean 'Art'?"),
    ((*ANN, "takes", 1, "CS-1"), None, "'CS-1' is a section; name its subject, 'CS', and pin the section"),
    ((*ANN, "takes", ["Art"]), "students[0].pinned[0]", "a section of 'CS', which the student does not take"),
    ((*ANN, "pinned", ["CS-lab-1", "CS-lab-2"]), "students[0].pinned[1]", "nobody can attend both"),
    ((*ANN, "pinned", ["CS-1", "CS-online"]), "students[0].pinned[1]", "nobody can attend both"),
    ((*ANN, "count", 0), None, "must be from 1"),
    ((*ANN, "count", 200_000), "students", "they are 200,003 in all; the limit is 200,000"),
    (("students", 1, "id", "ann"), None, "duplicate student 'ann'"),
    ((*BLOCK, "gap", GONE), None, "max_block needs a gap"),
    (
        (*BLOCK, "weight", GONE),
        "links[0].factor",
        "applies only to max_day_load, max_breaks and max_block, with a weight",
    ),
    ((*DAYS, "gap", 1), None, "different_days takes no gap"),
]


@pytest.mark.parametrize(("edit", "place", "words"), CASES, ids=[spell(edit[:-1]) for edit, *_ in CASES])
def test_a_fault_is_reported_with_its_place(edit, place, words):
    ((path, message),) = errors_of(instance_of, changed(edit, file=SECTIONS)).items()
    assert path == (place or spell(edit[:-1]))
    assert words in message


def test_hours_that_agree_with_the_patterns_change_nothing():
    stated = instance_of(changed((*LECTURE, "weekly_hours", 2), (*LECTURE, "max_lesson", 1), file=SECTIONS))
    results = (tt.solve(each, workers=1) for each in (stated, tt.read(SECTIONS)))
    assert next(results).objectives == next(results).objectives
