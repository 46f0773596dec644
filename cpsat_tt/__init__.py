"""Curriculum-based university timetabling on OR-Tools CP-SAT. These names are the whole public interface."""

from cpsat_tt.checker.report import check
from cpsat_tt.formats.files import read, read_timetable, write
from cpsat_tt.problem.errors import InputError, InvalidInput
from cpsat_tt.problem.instance import (
    Calendar,
    Channel,
    Cohort,
    Course,
    DailyLoad,
    Instance,
    Room,
    Teacher,
    Times,
)
from cpsat_tt.problem.outcomes import (
    Conflict,
    Part,
    Progress,
    Report,
    Requirement,
    Result,
    Run,
    Score,
    Step,
    Violation,
)
from cpsat_tt.problem.timetable import Lesson, Timetable
from cpsat_tt.search.solve import solve

__all__ = [
    "Calendar",
    "Channel",
    "Cohort",
    "Conflict",
    "Course",
    "DailyLoad",
    "InputError",
    "Instance",
    "InvalidInput",
    "Lesson",
    "Part",
    "Progress",
    "Report",
    "Requirement",
    "Result",
    "Room",
    "Run",
    "Score",
    "Step",
    "Teacher",
    "Times",
    "Timetable",
    "Violation",
    "check",
    "read",
    "read_timetable",
    "solve",
    "write",
]
