"""The sheets and their columns. Reading, writing, the notes and the drop-down lists all follow this."""

from cpsat_tt.formats.sheets.layout.attendance import COHORTS, CURRICULA, GROUPS, STUDENTS
from cpsat_tt.formats.sheets.layout.dates import ABSENCES, HOLIDAYS, SWAPS, TERMS
from cpsat_tt.formats.sheets.layout.names import FORMER_NAMES, LONG_NAMES
from cpsat_tt.formats.sheets.layout.rules import LEFT_OUT, LIMITS, LINKS, PINS
from cpsat_tt.formats.sheets.layout.settings import (
    SETTING_ROWS,
    SETTINGS,
    WEEK,
    WEEK_CORNER,
    WEEK_CORNERS,
    WEEK_END,
    WEEK_ENDS,
    WEEK_NOTE,
)
from cpsat_tt.formats.sheets.layout.teaching import CHANNELS, COURSES, PATTERNS, ROOMS, TEACHERS, TRAVEL
from cpsat_tt.formats.sheets.layout.timetable import AS_OF, ENROLMENTS, EXCEPTIONS, GRIDS, LESSONS

__all__ = [
    "ABSENCES",
    "AS_OF",
    "CHANNELS",
    "COHORTS",
    "COURSES",
    "CURRICULA",
    "ENROLMENTS",
    "EXCEPTIONS",
    "FORMER_NAMES",
    "GRIDS",
    "GROUPS",
    "HOLIDAYS",
    "LEFT_OUT",
    "LESSONS",
    "LIMITS",
    "LINKS",
    "LISTS",
    "LONG_NAMES",
    "OF_TIMETABLES",
    "PATTERNS",
    "PINS",
    "ROOMS",
    "SETTINGS",
    "SETTING_ROWS",
    "STUDENTS",
    "SWAPS",
    "TEACHERS",
    "TERMS",
    "TRAVEL",
    "WEEK",
    "WEEK_CORNER",
    "WEEK_CORNERS",
    "WEEK_END",
    "WEEK_ENDS",
    "WEEK_NOTE",
]

LISTS = (
    *(ROOMS, TEACHERS, COURSES, CHANNELS, PATTERNS, COHORTS, GROUPS, CURRICULA, STUDENTS),
    *(LINKS, LIMITS, PINS, TRAVEL, TERMS, HOLIDAYS, SWAPS, ABSENCES, LONG_NAMES, FORMER_NAMES, LEFT_OUT),
)
OF_TIMETABLES = (LESSONS, EXCEPTIONS, AS_OF, ENROLMENTS)
