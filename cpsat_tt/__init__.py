"""Curriculum-based university timetabling on OR-Tools CP-SAT. These names are the whole public interface."""

from cpsat_tt.analysis.ahp import Judgement, ahp
from cpsat_tt.analysis.comparing import compare
from cpsat_tt.analysis.solve import explain, solve
from cpsat_tt.analysis.tradeoffs import pareto, payoff
from cpsat_tt.checker.report import check
from cpsat_tt.formats.files import read, read_timetable
from cpsat_tt.problem.errors import InputError, InputWarning, InvalidInput
from cpsat_tt.problem.instance import (
    Avoid,
    Calendar,
    Channel,
    Cohort,
    Course,
    DailyLoad,
    Instance,
    Pin,
    Room,
    Teacher,
    TermDates,
    Times,
    Travel,
)
from cpsat_tt.problem.outcomes import (
    Change,
    Changes,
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
    WayOut,
)
from cpsat_tt.problem.timetable import Lesson, Timetable
from cpsat_tt.problem.tradeoffs import Closest, Compared, Comparison, Front, Payoff, Point, Priorities
from cpsat_tt.views.export import plot, write

__all__ = [
    "Avoid",
    "Calendar",
    "Change",
    "Changes",
    "Channel",
    "Closest",
    "Cohort",
    "Compared",
    "Comparison",
    "Conflict",
    "Course",
    "DailyLoad",
    "Front",
    "InputError",
    "InputWarning",
    "Instance",
    "InvalidInput",
    "Judgement",
    "Lesson",
    "Part",
    "Payoff",
    "Pin",
    "Point",
    "Priorities",
    "Progress",
    "Report",
    "Requirement",
    "Result",
    "Room",
    "Run",
    "Score",
    "Step",
    "Teacher",
    "TermDates",
    "Times",
    "Timetable",
    "Travel",
    "Violation",
    "WayOut",
    "ahp",
    "check",
    "compare",
    "explain",
    "pareto",
    "payoff",
    "plot",
    "read",
    "read_timetable",
    "solve",
    "write",
]
