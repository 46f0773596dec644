"""A timetable as a workbook: the list of lessons, which can be edited and read back, a summary, and the week grids."""

from collections.abc import Sequence

from attrs import evolve

from cpsat_tt.checker.report import report
from cpsat_tt.data.outcomes import Transfer
from cpsat_tt.data.timetable import Timetable
from cpsat_tt.formats.sheets import xlsx
from cpsat_tt.formats.sheets.cells import Cell
from cpsat_tt.formats.sheets.layout import LESSONS
from cpsat_tt.formats.sheets.tables import Table
from cpsat_tt.formats.sheets.timetables import dated_tables, enrolment_tables
from cpsat_tt.memory import building
from cpsat_tt.problem.meetings import Meetings
from cpsat_tt.problem.plan import Plan
from cpsat_tt.problem.problem import Problem
from cpsat_tt.views import class_lists
from cpsat_tt.views.captions import Captions
from cpsat_tt.views.lesson_list import lesson_list
from cpsat_tt.views.scores import TITLES, in_units, shown_objectives, telling
from cpsat_tt.views.sheet_grids import add_grids
from cpsat_tt.views.term import hours_in_term
from cpsat_tt.views.words import impersonal


@building()
def dump(
    problem: Problem, timetable: Timetable, transfers: Sequence[Transfer] = (), *, personal: bool = False
) -> bytes:
    """Only a `personal` one names students."""
    plan = problem.plan(timetable)
    tables = [_lessons(problem, timetable), *dated_tables(timetable, problem.instance)]
    if personal:
        tables += [*enrolment_tables(timetable, problem.instance), *class_lists.tables(problem, plan, transfers)]
    book = xlsx.workbook([*tables, _summary(problem, plan, timetable, personal), *_hours(problem, timetable)])
    add_grids(book, problem, plan)
    return book.dump()


def _lessons(problem: Problem, timetable: Timetable) -> Table:
    """Without the columns for people that would be empty."""
    table = lesson_list(problem, timetable)
    rows, width = table.rows, len(table.rows[0])
    derived = range(width - len(table.derived), width)
    empty = {column for column in derived if not any(row[column] for row in rows[1:])}
    rows = [[cell for column, cell in enumerate(row) if column not in empty] for row in rows]
    note = "It is here for you to read. Changing it changes nothing."
    notes = {(1, column): note for column, title in enumerate(rows[0], 1) if title in LESSONS.derived}
    return evolve(table, rows=rows, notes={**table.notes, **notes})


def _summary(problem: Problem, plan: Plan, timetable: Timetable, personal: bool) -> Table:
    checked = report(problem, plan, shown_objectives(problem), problem.instance.weights, timetable)

    def scored(name: str, value: float) -> tuple[Cell, Cell, Cell]:
        return TITLES[name], *in_units(problem, name, value)

    editable = "sheets Lessons and Exceptions" if problem.terms else "sheet Lessons"
    rows: list[tuple[Cell, Cell, Cell]] = [
        ("Timetable", problem.instance.name, None),
        *([("Personal", "It names students and what they take. Do not publish it.", None)] if personal else []),
        ("Valid", "yes" if checked.valid else "no", None),
        *(scored(name, score.value) for name, score in telling(problem, checked.objectives)),
        *(("Violation", x.message if personal else impersonal(problem, x), None) for x in checked.violations),
        *(("Left out, and not checked", rule, None) for rule in problem.instance.left_out),
        ("To change it", f"Edit the {editable}. The grids show the usual week, and are not read back.", None),
    ]
    return Table("Summary", rows)


def _hours(problem: Problem, timetable: Timetable) -> list[Table]:
    """Each course's in the term, if that has dates."""
    hours, unit = (
        hours_in_term(problem, Meetings(problem, timetable)),
        "Hours" if Captions(problem).minutes else "Slots",
    )
    rows: list[list[Cell]] = [
        ["Course", "Name", f"{unit} planned", "Lost to holidays", "Cancelled", "Extra", f"{unit} held"]
    ]
    for index, own in hours.items():
        course, figures = problem.courses[index], (own.planned, own.lost, own.cancelled, own.extra, own.held)
        rows.append([course.id, course.name, *(round(figure, 2) for figure in figures)])
    return [Table("Hours in the term", rows)] if hours else []
