"""A small synthetic instance that fills most sheets of a workbook: the starter, and the page's example."""

from collections.abc import Sequence
from datetime import date
from typing import Any

from cpsat_tt.data.instance import (
    Avoid,
    Calendar,
    Channel,
    Cohort,
    Course,
    Group,
    Instance,
    Limit,
    Link,
    Pin,
    Room,
    Teacher,
    TermDates,
    Times,
    Travel,
)

_SLOTS = ("08:15", "10:00", "11:45", "13:30", "15:15", "17:00")
_LUNCH = (Times(slots=["11:45", "13:30"]),)
_EARLY_OR_LATE = (Avoid(slots=["08:15"]), Avoid(slots=["17:00"], weight=3))


def _course(code: str, name: str, lessons: Sequence[int], *channels: Channel, **more: Any) -> Course:
    return Course(code, sum(lessons), min(lessons), max(lessons), channels, name=name, lessons=lessons, **more)


EXAMPLE = Instance(
    "Example department (synthetic)",
    Calendar(
        ["Mon", "Tue", "Wed", "Thu", "Fri"],
        _SLOTS,
        travel=[Travel(["Main", "Annex"], 1)],
        timezone="Europe/Rome",
        terms=[TermDates(1, date(2027, 9, 27), date(2027, 12, 17))],
        holidays=[date(2027, 11, 1), date(2027, 12, 8)],
        ends=["09:45", "11:30", "13:15", "15:00", "16:45", "18:30"],
        breaks=[Times(["Wed"], ["15:15", "17:00"])],
        count_weeks="teaching",
    ),
    [
        Room("Hall A", 120, site="Main"),
        Room("Room 11", 60, site="Main"),
        Room("Room 12", 60, [Times(["Mon"], ["13:30", "15:15"])], "Main"),
        Room("Lab", 30, site="Main", features=["computers"], reserved=True),
        Room("Studio", 30, site="Annex", features=["easels"], reserved=True),
    ],
    [
        _course("MAT1", "Calculus", [1, 1], Channel(100, ["Lecturer 1"])),
        _course("MAT1-T", "Calculus tutorial", [1], Channel(50, ["Assistant 1"]), Channel(50, ["Assistant 2"])),
        _course("PHY1", "Physics", [1, 1], Channel(100, ["Lecturer 2"]), pinned=[Pin("Tue", "10:00", 1)]),
        _course("CHE1", "Chemistry", [1, 1], Channel(48, ["Part-time lecturer"])),
        _course("MEC1", "Mechanics", [2, 1], Channel(48, ["Lecturer 2"])),
        _course("CS1", "Programming", [1, 1], Channel(52, ["Lecturer 3"])),
        _course("CS1-A", "Programming lab", [2], Channel(26, ["Assistant 1"]), needs=["computers"]),
        _course("CS1-B", "Programming lab", [2], Channel(26, ["Assistant 2"]), needs=["computers"]),
        _course("SEM1", "Study skills seminar", [1], Channel(100, ["Lecturer 1", "Lecturer 3"]), weeks="odd"),
        _course("ART1", "Drawing", [1], Channel(25, ["Lecturer 4"]), needs=["easels"], unavailable=_LUNCH),
        _course("ECO1", "Economics", [1], Channel(45, ["Lecturer 5"]), unavailable=_LUNCH),
    ],
    [
        Cohort(
            "Engineering",
            1,
            48,
            ["MAT1", "MAT1-T", "PHY1", "CHE1", "MEC1", "SEM1"],
            ["ART1", "ECO1"],
            avoid=_EARLY_OR_LATE,
        ),
        Cohort(
            "Computing",
            1,
            52,
            ["MAT1", "MAT1-T", "PHY1", "CS1", "SEM1"],
            ["ART1", "ECO1"],
            avoid=_EARLY_OR_LATE,
            groups=[Group("A", 26, ["CS1-A"]), Group("B", 26, ["CS1-B"])],
        ),
    ],
    teachers=[
        Teacher("Lecturer 1", [Times(["Fri"])]),
        Teacher("Lecturer 2", max_daily=3),
        Teacher("Lecturer 3", avoid=[Avoid(["Mon"], ["08:15", "10:00"], 3)]),
        Teacher("Lecturer 4"),
        Teacher("Lecturer 5"),
        Teacher("Part-time lecturer", [Times(["Mon", "Wed", "Fri"])]),
        Teacher("Assistant 1"),
        Teacher("Assistant 2"),
    ],
    objectives=["conflicts", "elective_overlaps", "preferences", "windows"],
    links=[
        Link("before", ["MAT1", "MAT1-T"]),
        Link("before", ["CS1", "CS1-A"]),
        Link("before", ["CS1", "CS1-B"]),
        Link("min_days_apart", ["MAT1"], 2, weight=3),
    ],
    limits=[
        Limit("free", 1, teachers="all", cohorts="all", times=_LUNCH),
        Limit("max_hours_daily", 4, cohorts="all"),
        Limit("min_hours_daily", 2, cohorts="all", weight=5),
    ],
)
