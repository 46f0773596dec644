"""Small instances to build tests from, and the folders of larger ones."""

import json
import os
from pathlib import Path

import pytest

import cpsat_tt as tt

ROOT = Path(__file__).parent.parent
INSTANCES = ROOT / "instances"
EXAMPLE = INSTANCES / "worked-example.json"
EXAMPLE_TIMETABLE = INSTANCES / "worked-example.timetable.json"
DEPARTMENT = INSTANCES / "department-1.json"
FACULTY = INSTANCES / "faculty.json"
EVERY_RULE = ROOT / "tests" / "formats" / "saved" / "1-rules" / "instance.json"
SECTIONS = ROOT / "tests" / "problem" / "sections.json"
LECTURES = INSTANCES / "lectures.ectt"
PUBLIC = Path(os.environ.get("CBCTT_DIR", ROOT.parent / "shared" / "cbctt"))

needs_public_data = pytest.mark.skipif(
    not (PUBLIC / "costs.tsv").exists(),
    reason="the public benchmark files have no licence and are not shipped; set CBCTT_DIR to their folder",
)


def example_data():
    return json.loads(EXAMPLE.read_text())


def course(name, hours=2, shortest=None, longest=None, students=10, teacher=None, **more):
    shortest = shortest or hours
    more.setdefault("channels", [tt.Channel(students, [teacher or f"t{name}"])])
    return tt.Course(name, hours, shortest, longest or shortest, **more)


def pattern(days="Mon", hours=(8,), length=1, **more):
    return tt.Pattern(days.split(), [f"{hour:02}:00" for hour in hours], length, **more)


def patterned(name, *patterns, students=10, teacher=None, **more):
    return tt.Course.with_patterns(name, patterns, [tt.Channel(students, [teacher or f"t{name}"])], **more)


def section(name, seats, *patterns, **more):
    """`X-lab-2` is a lab of the subject X. It needs no room, and by default meets on Monday at 08:00."""
    subject, part, _ = name.split("-")
    channels = [tt.Channel(seats, [], roomless=True)]
    return tt.Course.with_patterns(name, patterns or [pattern()], channels, subject=subject, part=part, **more)


def instance(*courses, days=("Mon", "Tue"), slots=4, rooms=None, cohorts=(), calendar=None, **more):
    week = tt.Calendar(days, [f"{8 + slot:02}:00" for slot in range(slots)], **(calendar or {}))
    rooms = [tt.Room("big", 50), tt.Room("small", 20)] if rooms is None else rooms
    return tt.Instance("sample", week, rooms, courses, cohorts, **more)


def cohort(compulsory, elective=(), name="P", students=10, **more):
    return tt.Cohort(name, 1, students, list(compulsory), list(elective), **more)


def lesson(name, day="Mon", hour=8, length=2, rooms=("big",), weeks=None):
    return tt.Lesson(name, day, f"{hour:02}:00", length, rooms, weeks=weeks)


def errors_of(function, *arguments, **options):
    """The faults that a call reports, by path."""
    with pytest.raises(tt.InvalidInput) as caught:
        function(*arguments, **options)
    return {error.path: error.message for error in caught.value.errors}
