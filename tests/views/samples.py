"""Timetables to show."""

import re
from datetime import date

from attrs import evolve

import cpsat_tt as tt
from tests.samples import EXAMPLE, EXAMPLE_TIMETABLE, ROOT, cohort, course, instance, lesson

CASES = ROOT / "tests" / "formats" / "cases"
WORKED = tt.read(EXAMPLE)
TIMETABLE = tt.read_timetable(EXAMPLE_TIMETABLE, WORKED)
SPRING = {"first_day": date(2027, 3, 16), "last_day": date(2027, 4, 12)}  # the clocks go forward on 28 March

LABS = instance(
    evolve(course("MAT", teacher="Calò"), name="Calculus"),
    course("LAB-A", 1, weeks="odd"),
    course("LAB-B", 1, weeks="even"),
    course("ART", 1, weeks=[1, 2, 5]),
    course("LAW", 1),
    cohorts=[cohort(["MAT"], ["ART", "LAW"], groups=[tt.Group(x, 5, [f"LAB-{x}"]) for x in "AB"])],
    calendar={
        "ends": ["08:45", "09:45", "10:50", "11:30"],
        "terms": [tt.TermDates(1, date(2027, 10, 5), date(2027, 11, 9))],  # from a Tuesday
        "holidays": [date(2027, 11, 2)],
    },
)
LABS_TIMETABLE = tt.Timetable(
    [
        lesson("MAT", "Mon", 9),
        lesson("LAB-A", "Mon", 8, 1, ["small"]),
        lesson("LAB-B", "Mon", 8, 1, ["small"]),
        lesson("ART", "Tue", 11, 1),
        lesson("LAW", "Tue", 11, 1, ["small"]),
    ]
)


def october(day):
    return date(2027, 10, day)


AUTUMN = instance(
    evolve(course("MAT", teacher="Ada"), name="Calculus"),
    course("PHY", 1, teacher="Bob"),
    course("LAB", 1, teacher="Bob", weeks="odd"),
    cohorts=[cohort(["MAT", "PHY", "LAB"])],
    teachers=[tt.Teacher(name) for name in ("Ada", "Bob", "Cy", "Idle")],
    absences=[tt.Absence(teacher="Ada", first_day=october(18), reason="Surgery")],
    calendar={
        "terms": [tt.TermDates(1, october(4), october(29))],
        "holidays": [october(11), october(26)],
        "swaps": [tt.Swap(october(16), "Mon")],
    },
)
AUTUMN_TIMETABLE = tt.Timetable(
    [
        lesson("MAT", "Mon", 9),
        evolve(lesson("PHY", "Tue", 9, 1), last_day=october(17)),
        evolve(lesson("PHY", "Tue", 10, 1), first_day=october(18)),
        lesson("LAB", "Tue", 8, 1),
    ],
    exceptions=[
        tt.MeetingException("LAB", october(5), "08:00", to=tt.Replacement(date=october(12), start="11:00")),
        tt.MeetingException("PHY", october(12), "09:00", to=tt.Replacement(rooms=["small"], teachers=["Cy"])),
        tt.MeetingException("MAT", october(18), "09:00", to=None, reason="<b>Away</b>"),
        tt.MeetingException("MAT", to=tt.Replacement(date=october(26), start="10:00", length=2)),
    ],
)


def pinned(name):
    """One of the cases, and the timetable that its pins make."""
    case = tt.read(CASES / name)
    pins = [(course.id, pin) for course in case.courses for pin in course.pinned]
    return case, tt.Timetable([tt.Lesson(name, x.day, x.start, x.length, [case.rooms[0].id]) for name, x in pins])


def pages(pdf):
    return len(re.findall(rb"/Type ?/Page\b", pdf))
