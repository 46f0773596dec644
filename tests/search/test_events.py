"""What the search does with patterns beyond being right."""

import pytest

import cpsat_tt as tt
from tests.samples import instance


def long_lessons(starts):
    """Each is longer than a block may be, so by the letter of ITC-2019 no two may be at one time."""
    channels = [tt.Channel(1, [], roomless=True)]
    courses = [tt.Course.with_patterns(name, [tt.Pattern(["Mon"], starts, 2)], channels) for name in "AB"]
    return instance(*courses, slots=6, links=[tt.Link("max_block", ["A", "B"], 1, gap=0)])


@pytest.mark.parametrize("seed", range(8))
def test_two_long_lessons_of_a_block_are_kept_apart_if_they_can_be(seed):
    timetable = tt.explain(long_lessons(["08:00", "11:00"]), workers=1, seed=seed).timetable
    assert {lesson.start for lesson in timetable} == {"08:00", "11:00"}


def test_they_are_at_one_time_if_they_must_be():
    assert {lesson.start for lesson in tt.explain(long_lessons(["08:00"]), workers=1).timetable} == {"08:00"}
