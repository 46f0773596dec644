"""A timetable as a list of lessons: the columns that are read back, and then those that are for people."""

from attrs import evolve

from cpsat_tt.data.timetable import Timetable
from cpsat_tt.formats.sheets import timetables
from cpsat_tt.formats.sheets.layout import LESSONS
from cpsat_tt.formats.sheets.tables import Table
from cpsat_tt.problem.problem import Problem
from cpsat_tt.views.captions import Captions
from cpsat_tt.views.labels import weeks_label, weeks_taught
from cpsat_tt.views.subjects import Role


def lesson_list(problem: Problem, timetable: Timetable) -> Table:
    table, ends = timetables.table(timetable, problem.instance), Captions(problem).ends
    rows = [[*table.rows[0], *LESSONS.derived]]
    for row, lesson in zip(table.rows[1:], map(problem.booking, timetable), strict=True):
        course = problem.courses[lesson.course]
        end = ends[(lesson.mask.bit_length() - 1) % problem.week.stride] if ends else None
        teachers = ", ".join(Role().teachers(problem, lesson.course))
        semesters = course.semesters[0] if len(course.semesters) == 1 else ", ".join(map(str, course.semesters))
        rows.append(
            [*row, end, course.name, teachers or None, semesters, weeks_label(weeks_taught(problem, lesson)) or None]
        )
    return evolve(table, rows=rows, derived=LESSONS.derived)
