"""The office's export of who attends what, in a zip file: a workbook, and each student's own week and calendar."""

from collections.abc import Sequence
from itertools import chain

from cpsat_tt.data.outcomes import Transfer
from cpsat_tt.data.timetable import Timetable
from cpsat_tt.problem.meetings import Meetings
from cpsat_tt.problem.problem import Problem
from cpsat_tt.views import edition, html, workbook
from cpsat_tt.views.addresses import calendar_path
from cpsat_tt.views.calendars import Diary
from cpsat_tt.views.events import Attendance
from cpsat_tt.views.sections import Roll


def dump(problem: Problem, timetable: Timetable, diary: Diary | None, transfers: Sequence[Transfer]) -> bytes:
    plan = problem.plan(timetable)
    roll, instance = Roll(problem, plan), problem.instance
    paths = [calendar_path("student", who.name) for who in roll.attendees]
    students = [
        {"name": who.name, "sections": who.sections, "clashes": roll.clashes_of(who), "calendar": diary and path}
        for who, path in zip(roll.attendees, paths, strict=True)
    ]
    content = edition.weeks(problem, Meetings(problem, timetable)) | {"students": students}
    files = {
        "class-lists.personal.xlsx": workbook.dump(problem, timetable, transfers, personal=True),
        "timetables.personal.html": html.document(instance.name, instance.language or "en", "personal.js", content),
    }
    everyone = (Attendance(who.name, who.sections) for who in roll.attendees)
    calendars = zip(paths, diary.dump(timetable, everyone, for_import=True), strict=True) if diary else ()
    return edition.zipped(chain(files.items(), calendars))
