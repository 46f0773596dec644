"""A few subjects on a grid of five minutes, with patterns, chosen weeks, sections and students."""

from datetime import date

from attrs import evolve

import cpsat_tt as tt

DAYS = ["Mon", "Tue", "Wed", "Thu", "Fri"]
MWF, TTH = DAYS[::2], DAYS[1::2]
PATTERNS = {
    "lecture": [tt.Pattern(MWF, ["09:00", "10:00"], 10), tt.Pattern(TTH, ["09:30"], 15)],
    "lab": [tt.Pattern([day], ["13:05"], 22, weeks=weeks) for day in DAYS[:2] for weeks in ("odd", "even")],
}
CALENDAR = tt.Calendar(
    DAYS,
    [f"{hour:02}:{minute:02}" for hour in range(6, 20) for minute in range(0, 60, 5)],
    slot_minutes=5,
    terms=[tt.TermDates(1, date(2027, 9, 6), date(2027, 10, 1))],
    patterns=PATTERNS,
)


def section(code, pattern, seats, **more):
    return tt.Course.with_patterns(code, [pattern], [tt.Channel(seats, [f"t{code}"])], **more)


CAMPUS = tt.Instance(
    "campus",
    CALENDAR,
    [tt.Room("hall", 50), tt.Room("bench", 20, [tt.Times(["Fri"], weeks=[1, 2])])],
    [
        *(section(f"CS-{x}", "lecture", 4, subject="CS", part="lecture", name="Computing") for x in "12"),
        section("CS-a", "lab", 2, subject="CS", part="lab", parent="CS-1"),
        section("CS-b", "lab", 2, subject="CS", part="lab", parent="CS-1"),
        section("CS-c", "lab", 3, subject="CS", part="lab", parent="CS-2"),
        section("ART", "lecture", 9),
    ],
    [],
    students=[
        tt.Student("Ada <b>", ["CS", "ART"]),
        tt.Student("=Bob", ["CS"]),
        tt.Student("Freshers", ["CS"], count=3),
    ],
)
NAMES = ["Ada", "Bob", "Freshers"]


def meets(name, days, start, length, room, weeks=None):
    return [tt.Lesson(name, day, start, length, [room], weeks=weeks) for day in days]


LESSONS = [
    *meets("CS-1", MWF, "09:00", 10, "hall"),
    *meets("CS-2", TTH, "09:30", 15, "hall"),
    *meets("CS-a", ["Mon"], "13:05", 22, "bench", "odd"),
    *meets("CS-b", ["Mon"], "13:05", 22, "bench", "even"),
    *meets("CS-c", ["Tue"], "13:05", 22, "bench", "odd"),
    *meets("ART", TTH, "09:30", 15, "bench"),
]
ENROLMENTS = [
    tt.Enrolment("Ada <b>", ["CS-2", "CS-c", "ART"]),  # which clash
    tt.Enrolment("=Bob", ["CS-1", "CS-a"]),
    tt.Enrolment("Freshers", ["CS-1", "CS-a"]),
    tt.Enrolment("Freshers", ["CS-1", "CS-b"], 2),
]
TERM = tt.Timetable(LESSONS, enrolments=ENROLMENTS)


def with_lessons(new):
    """In place of those of their course."""
    return evolve(TERM, lessons=[*new, *(x for x in LESSONS if x.course != new[0].course)])


def plain(text):
    return text.replace("\N{EN DASH}", "-")
