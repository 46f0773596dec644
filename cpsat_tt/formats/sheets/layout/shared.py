"""Columns that several sheets have."""

from attrs import evolve

from cpsat_tt.formats.sheets import kinds
from cpsat_tt.formats.sheets.columns import Column
from cpsat_tt.formats.sheets.kinds import NUMBER, SLOTS, TEXT, TIMES, name_of

PEOPLE = r"(?<=\d) ?(seats?|places?|students?|people|persons?|pax|posti|studenti|plätze|plazas)\b\.?"
DAYS = r"(?<=\d) ?days?\b( (a|per) week|/week)?"
ONLY = r"(^|(?<=;))\s*only\s+|\s+only$"  # under Unavailable and Avoid, it stands for all the other times


def id_column(title: str, note: str) -> Column:
    return Column(title, "id", TEXT, note, True, also=["Name"])


UNAVAILABLE = Column(
    "Unavailable",
    "unavailable",
    TIMES,
    "Times that are ruled out, as in: Mon 08:00-10:00; Fri (semester 2); Tue (odd weeks)",
    also=["Not available", "Unavailability", "Unavailable times"],
)
AWAY = evolve(
    UNAVAILABLE,
    kind=kinds.AWAY,
    note="Times that are ruled out, or dates away: Mon 08:00-10:00; Fri (semester 2); Tue (odd weeks); 19-23 Oct",
)
AVOID = Column(
    "Avoid",
    "avoid",
    kinds.WEIGHTED_TIMES,
    "Times that cost in the objective preferences, with a weight if not 1: Fri 16:00-18:00 *3",
)
COURSE = Column("Course", "course", name_of("course"), "As in the sheet Courses.", True)
LESSON = (
    COURSE,
    Column("Day", "day", kinds.DAY, "As in the sheet Week.", True),
    Column("Start", "start", kinds.SLOT, "The first slot.", True, also=["Start time", "Begin", "From"]),
    Column("Length", "length", SLOTS, "How long it lasts.", True, ["end"], also=["Duration"]),
)
WHEN = ("course", "day", "start")
END = Column("End", "end", kinds.CLOCK, "When it ends.", also=["End time", "Until", "To", "Finish"])
EACH_CHANNEL = "One for each channel, with commas, and - for a channel with no room."
STUDENT = Column(
    "Student ID",
    "student_id",
    kinds.STUDENT,
    "A number, or the name of a body of students. Rows with the same one add up.",
    True,
    also=[
        *("Student number", "Student no", "Student nr", "Student code", "EMPLID", "Banner ID", "Matriculation number"),
        *("Matric no", "Registration number", "Roll number", "Roll no", "Matricola", "Matrikelnummer", "ID", "Student"),
    ],
)
COUNT = Column(
    "Count", "count", NUMBER, "How many such students there are. 1 if empty.", also=["Head count"], needless=PEOPLE
)
