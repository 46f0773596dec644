"""The library's `write` and `plot`: the file's extension chooses the format."""

import os
import warnings
from collections.abc import Collection, Mapping, Sequence
from datetime import date
from pathlib import Path
from typing import TYPE_CHECKING

from attrs import evolve, frozen

from cpsat_tt.data.checks.calendar import term_dates_are_ordered
from cpsat_tt.data.instance import Instance, TermDates
from cpsat_tt.data.outcomes import Report, Result
from cpsat_tt.data.timetable import Lesson, Timetable, stand_ins
from cpsat_tt.data.tradeoffs import Comparison, Front, Payoff, Priorities
from cpsat_tt.extras import require
from cpsat_tt.formats import json
from cpsat_tt.formats.fet.sets import seen_by
from cpsat_tt.formats.fet.timetables import write_activities
from cpsat_tt.formats.fet.writing.file import write_fet
from cpsat_tt.formats.itc.solutions import write_solution
from cpsat_tt.formats.itc2019 import solutions
from cpsat_tt.formats.sheets import csv, instances
from cpsat_tt.formats.text import Source, extension, name_of, read_bytes
from cpsat_tt.formats.writing import write_or_keep
from cpsat_tt.problem.intake import has_fingerprint, validated, validated_timetable
from cpsat_tt.problem.problem import Problem
from cpsat_tt.validation.errors import InputWarning, InvalidInput, invalid
from cpsat_tt.validation.wording import when
from cpsat_tt.views import html
from cpsat_tt.views.lesson_list import lesson_list
from cpsat_tt.views.subjects import Selection

if TYPE_CHECKING:
    from cpsat_tt.views.calendars import Diary

FOLDER = ""
OF_INSTANCES = (".json", ".xlsx", FOLDER)
_OF_LESSONS = (".json", ".html", ".xlsx", ".csv", ".ics", ".zip", ".sol", ".xml", ".fet")
PERSONAL = (".personal.xlsx", ".personal.zip")
"""Apart from the bare timetable and a solution of ITC-2019, only these name students."""
OF_TIMETABLES = (*_OF_LESSONS, *PERSONAL)
OF_FRONTS = (".json", ".html")
PICTURES = (".svg", ".png")


def format_of(target: Source, allowed: tuple[str, ...]) -> str:
    form = (
        FOLDER
        if str(target).endswith(("/", os.sep)) or (FOLDER in allowed and Path(target).is_dir())
        else extension(target)
    )
    form = next((x for x in PERSONAL if x in allowed and f".{Path(target).name.lower()}".endswith(x)), form)
    if form not in allowed:
        folder = when(FOLDER in allowed, ", or have no extension for a folder of CSV files")
        raise invalid(name_of(target), f"the name must end in {' or '.join(filter(None, allowed))}{folder}")
    if form in (".xlsx", *PERSONAL):
        require("openpyxl", "sheets", "writing a workbook")
    if form.endswith((".ics", ".zip")):
        require("icalendar", "calendar", "writing a calendar")
    if form in PICTURES:
        require("matplotlib", "plots", "drawing a plot")
    return form


@frozen
class Exporter:
    """Writes an instance's timetables in one format."""

    problem: Problem
    form: str
    name: str
    selection: Selection
    original: bytes | None

    @classmethod
    def checked(
        cls,
        instance: Instance,
        form: str,
        name: str,
        *,
        first_day: date | None = None,
        last_day: date | None = None,
        original: bytes | None = None,
        stand_ins: Collection[str] = (),
        **selection: str | None,
    ) -> "Exporter":
        """Raises now, before there is a timetable, whatever writing one would. `stand_ins` have calendars too."""
        if form == ".ics" and (cohort := selection.get("cohort")):
            instance = seen_by(validated(instance), str(cohort))
        chosen, original, instance = Selection(**selection), original or instance.original, validated(instance)
        if form != ".ics" and chosen != Selection():
            raise invalid(name, "a cohort, teacher or room can be chosen only for an .ics calendar")
        if first_day or last_day:
            if not form.endswith((".ics", ".zip")):
                raise invalid(name, "dates can be given only for an .ics calendar or a .zip edition")
            instance = _with_term(instance, first_day, last_day)
        problem = Problem(instance)
        if form in PERSONAL and not instance.students:
            raise invalid(name, "there are no class lists, since the data lists no students who take subjects")
        if form in (".xlsx", ".csv") and instance.students:
            cause = "has the lessons, but not who attends them; the class lists (.personal.xlsx) and .json have both"
            warnings.warn(InputWarning(f"{name}: {cause}"), stacklevel=1)
        if form == ".ics" or first_day or last_day:
            from cpsat_tt.views.calendars import Diary

            Diary(problem)
        if chosen.teacher not in stand_ins or chosen.cohort or chosen.room:
            chosen = chosen.resolved(problem)
        exporter = cls(problem, form, name, chosen, original)
        if form == ".fet" and original is None:
            raise invalid(name, "a timetable can be locked into a .fet file only if the instance was read from one")
        if form in (".sol", ".xml"):
            exporter.dump(Timetable([]))
        return exporter

    def dump(self, value: Timetable | Result | Front) -> bytes:
        problem, instance = self.problem, self.problem.instance
        if isinstance(value, Front):
            if not has_fingerprint(instance, value.run.fingerprint):
                raise invalid(
                    self.name, "the front is of another instance or formulation; export one of its points instead"
                )
            return html.dump(problem, [problem.plan(self._validated(point.timetable)) for point in value.points], value)
        timetable = value.timetable if isinstance(value, Result) else value
        if timetable is None:
            raise invalid(self.name, "there is no timetable to write")
        timetable = self._validated(timetable)
        plan = problem.plan(timetable)
        transfers = value.changes.transfers if isinstance(value, Result) and value.changes else ()
        if self.form in PERSONAL and not timetable.enrolments:
            cause = "the timetable has no enrolments, so the class lists are empty; solve from it to place the students"
            warnings.warn(InputWarning(f"{self.name}: {cause}"), stacklevel=1)
        if self.form == ".html":
            return html.dump(problem, [plan], value if isinstance(value, Result) else None, timetable)
        if self.form.endswith(".xlsx"):
            from cpsat_tt.views import workbook

            return workbook.dump(problem, timetable, transfers, personal=self.form in PERSONAL)
        if self.form == ".ics":
            from cpsat_tt.views.calendars import Diary

            return next(Diary(problem).dump(timetable, [self.selection], for_import=True))
        if self.form == ".zip":
            from cpsat_tt.views import edition

            return edition.dump(problem, timetable, self._diary("edition"))
        if self.form == ".personal.zip":
            from cpsat_tt.views import personal

            return personal.dump(problem, timetable, self._diary("personal export"), transfers)
        if self.form == ".csv":
            self._warn_of_loss(timetable, timetable.lessons)
            return csv.dump(lesson_list(problem, timetable))
        if self.form in (".sol", ".xml"):
            usual = [lesson for lesson in timetable if problem.is_current(lesson)]
            self._warn_of_loss(timetable, [evolve(lesson, first_day=None, last_day=None) for lesson in usual])
            timetable = evolve(timetable, lessons=usual)
        if self.form == ".sol":
            return write_solution(timetable, instance, self.name)
        if self.form == ".xml" and solutions.has_classes(instance):
            return solutions.write_solution(timetable, problem, self.name)
        if self.form == ".xml":
            return write_activities(timetable, instance, self.name)
        if self.form == ".fet":
            file = write_fet(self.original, instance, timetable, self.name)
            for sentence in file.unsaid:
                warnings.warn(InputWarning(f"{self.name}: {sentence}"), stacklevel=1)
            return file.content
        return json.encode(value)

    def _validated(self, timetable: Timetable) -> Timetable:
        return validated_timetable(timetable, self.problem.instance).keeping(timetable.own_columns)

    def _warn_of_loss(self, timetable: Timetable, written: Sequence[Lesson]) -> None:
        if timetable.exceptions or timetable.as_of or tuple(written) != tuple(timetable):
            cause = "has the weekly lessons, but not every change that has a date; .xlsx and .json have them all"
            warnings.warn(InputWarning(f"{self.name}: {cause}"), stacklevel=1)

    def _diary(self, what: str) -> "Diary | None":
        """The grids need no dates, so an edition does without the calendars that it cannot have."""
        from cpsat_tt.views.calendars import Diary

        try:
            return Diary(self.problem)
        except InvalidInput as error:
            causes = "; ".join(map(str, error.errors))
            warnings.warn(InputWarning(f"the {what} has no calendars: {causes}"), stacklevel=2)
            return None


def _with_term(instance: Instance, first_day: date | None, last_day: date | None) -> Instance:
    """These dates in place of its own."""
    if not (first_day and last_day and first_day <= last_day):
        raise invalid("first_day", "give both the first and the last day, in that order")
    for _, cause in term_dates_are_ordered(first_day, last_day):
        raise invalid("last_day", cause)
    semesters = {semester for course in instance.courses for semester in course.semesters}
    if len(semesters) > 1:
        raise invalid("first_day", "there are several semesters; give their dates in the calendar's terms")
    terms = [TermDates(semester, first_day, last_day) for semester in semesters]
    return evolve(instance, calendar=evolve(instance.calendar, terms=terms)).spelled_as(instance)


def instance_workbook(instance: Instance) -> bytes:
    from cpsat_tt.formats.sheets import xlsx

    return xlsx.workbook(instances.tables(instance)).dump()


def write(
    value: Instance | Timetable | Result | Front | Report | Payoff | Comparison | Priorities,
    target: Source,
    instance: Instance | None = None,
    *,
    cohort: str | None = None,
    teacher: str | None = None,
    room: str | None = None,
    first_day: date | None = None,
    last_day: date | None = None,
    original: Source | None = None,
) -> None:
    """Write a file atomically, in the format that its extension names.

    Anything can be .json. An instance can also be .xlsx, or a folder of CSV files. With its `instance`, a
    timetable or result can be .html, .xlsx, .csv, .ics, .sol, FET's .xml or the students' edition as .zip, and a
    front .html. If the instance is as `read` gave it from a .fet file, .fet is that file with the timetable locked
    in. A calendar can be limited to a `cohort`, `teacher` or `room`. For a calendar or an edition, `first_day` and
    `last_day` stand in for the dates of a single semester. Where courses have patterns, .xml is a solution of ITC-2019.

    If the instance was changed since it was read from a .fet file, `original` names that file, and .fet then has the
    changes too. What FET cannot say gives an `InputWarning`.

    Only .json, .xml and two exports for the office name students. A name that ends in .personal.xlsx gives the workbook
    with class lists, and one in .personal.zip adds each student's own week and calendar.
    """
    if isinstance(value, Instance):
        value, form = validated(value), format_of(target, OF_INSTANCES)
        if form == FOLDER:
            csv.write_folder(target, instances.tables(value))
        else:
            write_or_keep(target, instance_workbook(value) if form == ".xlsx" else json.encode(value))
        return
    if not isinstance(value, Timetable | Result | Front):
        format_of(target, (".json",))
        write_or_keep(target, json.encode(value))
        return
    if (form := format_of(target, OF_FRONTS if isinstance(value, Front) else OF_TIMETABLES)) == ".json":
        write_or_keep(target, json.encode(value))
        return
    if instance is None:
        raise invalid(name_of(target), f"writing {form} needs the instance")
    who = {"cohort": cohort, "teacher": teacher, "room": room}
    timetable = value.timetable if isinstance(value, Result) else value
    others = stand_ins(validated_timetable(timetable, None)) if teacher and isinstance(timetable, Timetable) else ()
    fet = None if original is None else read_bytes(original)
    exporter = Exporter.checked(
        instance, form, name_of(target), first_day=first_day, last_day=last_day, original=fet, stand_ins=others, **who
    )
    write_or_keep(target, exporter.dump(value))


def plot(
    value: Result | Payoff | Front | Timetable,
    target: Source,
    instance: Instance | None = None,
    *,
    compared: Mapping[str, Timetable] | None = None,
) -> None:
    """Draw as .svg or .png: a result's value and bound against time, a payoff table, a front, or a timetable's traffic.

    A front and traffic can have `compared` timetables beside them. Any timetable needs its `instance`.
    """
    form, name = format_of(target, PICTURES), name_of(target)
    from cpsat_tt.views import plots

    if (compared or isinstance(value, Timetable)) and instance is None:
        raise invalid(name, "plotting a timetable needs the instance")
    if compared and isinstance(value, Result | Payoff):
        raise invalid(name, "timetables can be compared only with a front, or in a plot of traffic")
    if not isinstance(value, Timetable) and not (value.history if isinstance(value, Result) else value.ideal):
        raise invalid(name, "there is nothing to plot: no objective was minimised")
    problem = None if instance is None else Problem(validated(instance))
    write_or_keep(target, plots.draw(value, problem, compared or {}, form[1:]))
