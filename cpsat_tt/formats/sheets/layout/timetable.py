"""The sheets of a timetable."""

from attrs import evolve

from cpsat_tt.formats.sheets import kinds
from cpsat_tt.formats.sheets.columns import Column, Sheet
from cpsat_tt.formats.sheets.kinds import SLOTS, TEXT, names_of
from cpsat_tt.formats.sheets.layout.shared import (
    COUNT,
    COURSE,
    EACH_CHANNEL,
    END,
    LESSON,
    STUDENT,
    WHEN,
)

LESSONS = Sheet(
    "Lessons",
    [
        *LESSON,
        Column("Rooms", "rooms", kinds.ROOMS_OF_LESSON, EACH_CHANNEL, True, may_be_empty=True, also=["Room"]),
        Column(
            "Chosen weeks",
            "weeks",
            kinds.WEEKS,
            "Those of the pattern that its course takes, if that has any.",
            by_title=True,
        ),
        Column("First day", "first_day", kinds.DATE, "If it holds only from a date on."),
        Column("Last day", "last_day", kinds.DATE, "If it holds only until a date."),
    ],
    True,
    identity=WHEN,
    alternatives=[END],
    derived=["End (not read)", "Name", "Teachers", "Semester", "Weeks"],
)
EXCEPTIONS = Sheet(
    "Exceptions",
    [
        COURSE,
        Column("Date", "date", kinds.DATE, "Of the meeting, as in: 19 Oct", True, may_be_empty=True),
        Column("Start", "start", kinds.SLOT, "Of the meeting.", True, may_be_empty=True, also=["Start time", "Time"]),
        Column("Change", "change", kinds.CHANGE, "What happens to it.", also=["Status", "Kind", "Type", "What"]),
        Column("New date", "to.date", kinds.DATE, "If it moves to another day.", also=["Moved to"]),
        Column("New start", "to.start", kinds.SLOT, "If it starts at another time.", also=["New time"]),
        Column("New length", "to.length", SLOTS, "If it differs, and for an extra meeting.", also=["Length"]),
        Column("New rooms", "to.rooms", kinds.NEW_ROOMS, EACH_CHANNEL, also=["New room"]),
        Column(
            "New teachers",
            "to.teachers",
            kinds.NEW_TEACHERS,
            "All who teach it then, with commas.",
            also=["New teacher", "Stand-in", "Substitute"],
        ),
        Column("Reason", "reason", TEXT, "Such as: Conference. Students see it."),
    ],
    identity=["course", "date", "start"],
)
AS_OF = Sheet(
    "As of",
    [Column("As of", "as_of", kinds.DATE, "Of the last repair. What lies before has happened.", True, also=["Date"])],
    identity=["as_of"],
)
ENROLMENTS = Sheet(
    "Enrolments",
    [
        evolve(STUDENT, note="As in the sheet Students. A body of students has a row for each of its parts."),
        Column("Sections", "courses", names_of("course"), "All that the student attends.", True, may_be_empty=True),
        COUNT,
    ],
    identity=["student_id"],
)
GRIDS = r"(By (cohort|teacher|room)|Class (sizes|lists)|Own timetables|Clashes|Changed sections)( \d+)?"
"""The titles of the sheets that follow Lessons in an exported workbook. They are never read."""
