"""What an office waits for: an explanation, a repair, a move and an edit."""

import time
from collections import Counter
from collections.abc import Sequence
from random import Random

from attrs import evolve

import cpsat_tt as tt
from benchmarks import midterm, page
from benchmarks.records import Record, Trial
from benchmarks.tables import table


def _options(trial: Trial) -> dict[str, float]:
    return {"time_limit": trial.time_limit, "workers": trial.workers, "seed": trial.seed}


def _old_timetable(trial: Trial, instance: tt.Instance) -> tt.Timetable:
    """One that is already good, so that its hours are crowded as a real one's are."""
    return tt.solve(instance, objectives=["flow"], **_options(trial) | {"time_limit": trial.time_limit / 2}).timetable


def explain(trial: Trial) -> Record:
    """Plant what counting cannot see: a cohort's hours fit into the open slots, but its lessons do not."""
    instance = trial.load()
    calendar, cohort = instance.calendar, Random(trial.seed).choice(instance.cohorts)
    courses = [course for course in instance.courses if course.id in cohort.compulsory and course.min_lesson == 2]
    courses = [course for course in courses if course.semesters == courses[0].semesters][:2]
    days = 3 if len(calendar.days) > 3 else 1  # each has three slots open, and so holds one lesson of two
    closed = [tt.Times(slots=calendar.slots[3:]), tt.Times(days=calendar.days[days:])]
    changed = {c.id: evolve(c, weekly_hours=days + 1, max_lesson=2, max_daily=2, unavailable=closed) for c in courses}
    started = time.monotonic()
    result = tt.explain(evolve(instance, courses=[changed.get(c.id, c) for c in instance.courses]), **_options(trial))
    shown = "minimal" if result.conflict.minimal else "not shown minimal"
    found = f"{len(result.conflict.requirements)} requirements, {shown}"
    return {"took": time.monotonic() - started, "found": found}


def repair(trial: Trial) -> Record:
    """Take away the busiest room, or the busiest day of the busiest teacher, and minimise `changes`."""
    instance = trial.load()
    old, courses = _old_timetable(trial, instance), {course.id: course for course in instance.courses}
    if trial.method == "repair-room":
        ((busiest, _),) = Counter(room for lesson in old for room in lesson.rooms).most_common(1)
        instance = evolve(instance, rooms=[room for room in instance.rooms if room.id != busiest])
    else:
        days = Counter(
            (name, x.day) for x in old for channel in courses[x.course].channels for name in channel.teachers
        )
        ((name, day), _) = days.most_common(1)[0]
        staff = [
            evolve(t, unavailable=[*t.unavailable, tt.Times([day])]) if t.id == name else t for t in instance.teachers
        ]
        instance = evolve(instance, teachers=staff)
    started = time.monotonic()
    result = tt.solve(instance, previous=old, objectives=["changes"], **_options(trial))
    found = (
        f"{result.changes.moved} moved, {result.changes.room_changed} in other rooms, {result.status}"
        if result.changes
        else result.status
    )
    return {"took": time.monotonic() - started, "found": found}


METHODS = {"explain": explain, "repair-teacher": repair, "repair-room": repair, "move": page.move, "edit": page.edit}
METHODS |= midterm.METHODS


def summary(records: Sequence[Record]) -> str:
    rows = [[run["trial"]["method"], run["trial"]["instance"], f"{run['took']:.3g}", run["found"]] for run in records]
    return table(["task", "instance", "seconds", "outcome"], rows)
