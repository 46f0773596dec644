"""The sheets of who attends what."""

from cpsat_tt.formats.sheets import kinds
from cpsat_tt.formats.sheets.columns import Column, Sheet
from cpsat_tt.formats.sheets.kinds import SLOTS, TEXT, YES, name_of, names_of
from cpsat_tt.formats.sheets.layout.shared import (
    AVOID,
    AWAY,
    COUNT,
    COURSE,
    PEOPLE,
    STUDENT,
    id_column,
)

_YEAR = Column("Year", "year", kinds.YEAR, "Its year of study, or - if it has none.", True)
_COHORT = (Column("Curriculum", "curriculum", name_of("curriculum"), "As in the sheet Cohorts.", True), _YEAR)
_HEAD_COUNT = Column(
    "Students", "students", kinds.HEAD_COUNTS, "One number, or one for each semester: 138; 128", True, needless=PEOPLE
)
STUDENTS = Sheet(
    "Students",
    [
        STUDENT,
        Column(
            "Takes",
            "takes",
            names_of("subject"),
            "One subject of the sheet Courses, or several with commas.",
            True,
            may_be_empty=True,
            also=[
                *("Course code", "Course codes", "Course ID", "Subject code", "Module code", "Unit code", "Subjects"),
                *(
                    "Subject",
                    "Courses",
                    "Course",
                    "Modules",
                    "Module",
                    "Requests",
                    "Course number",
                    "Sections",
                    "Section",
                ),
            ],
        ),
        Column(
            "Pinned", "pinned", names_of("course"), "Sections that the student must be in.", also=["Pinned sections"]
        ),
        COUNT,
    ],
    identity=["student_id"],
    alternatives=[
        Column(
            "Course number",
            "number",
            TEXT,
            "The 101 of CS 101, where Takes has only CS.",
            also=["Catalog number", "Catalog nbr", "Catalogue number", "Course no"],
        )
    ],
)
COHORTS = Sheet(
    "Cohorts",
    [
        Column("Curriculum", "curriculum", TEXT, "The degree programme.", True),
        _YEAR,
        _HEAD_COUNT,
        Column("Max daily", "max_daily", SLOTS, "The most on one day. See Electives count."),
        AVOID,
        Column("Min load", "min", SLOTS, "With Max load: what a day should have, for the objective student_load."),
        Column("Max load", "max", SLOTS, "See Min load."),
        AWAY,
        Column("Electives count", "electives_count", YES, "Do limits, travel times and idle hours see its electives?"),
    ],
    True,
    identity=["curriculum", "year"],
)
GROUPS = Sheet(
    "Groups",
    [*_COHORT, id_column("Group", "Its name, such as A. Its own courses are in Curricula."), _HEAD_COUNT, AWAY],
    identity=["curriculum", "year", "id"],
)
CURRICULA = Sheet(
    "Curricula",
    [
        *_COHORT,
        COURSE,
        Column("Kind", "kind", kinds.ATTENDANCE, "compulsory or elective.", True, also=["Type"]),
        Column("Group", "groups", names_of("group"), "The groups that attend it. The whole cohort, if empty."),
    ],
    True,
    identity=["curriculum", "year", "course"],
)
