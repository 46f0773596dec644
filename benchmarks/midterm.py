"""Repair in mid-term, timed as a whole command: from starting Python to the written timetable."""

import subprocess
import sys
import tempfile
import time
from collections import Counter
from collections.abc import Callable, Sequence
from datetime import date, timedelta
from functools import partial
from pathlib import Path

from attrs import evolve

import cpsat_tt as tt
from benchmarks.records import Record, Trial

_FIRST_DAY, _AS_OF = date(2026, 9, 21), date(2026, 11, 9)
_WEEK = {"first_day": _AS_OF, "last_day": _AS_OF + timedelta(4)}
Cause = Callable[[tt.Instance, Sequence[tt.HeldMeeting]], tt.Instance]
"""Adds one to an instance, given its meetings from the date of the repair on."""


def _with_terms(instance: tt.Instance) -> tt.Instance:
    semesters = sorted({semester for course in instance.courses for semester in course.semesters})
    starts = (_FIRST_DAY + timedelta(weeks=22 * at) for at in range(len(semesters)))
    length = timedelta(weeks=instance.calendar.weeks, days=-1)
    terms = [tt.TermDates(semester, day, day + length) for semester, day in zip(semesters, starts, strict=True)]
    return evolve(instance, calendar=evolve(instance.calendar, terms=terms))


def _this_week(meetings: Sequence[tt.HeldMeeting]) -> list[tt.HeldMeeting]:
    return [meeting for meeting in meetings if meeting.date <= _WEEK["last_day"]]


def _teacher_away(instance: tt.Instance, meetings: Sequence[tt.HeldMeeting]) -> tt.Instance:
    ((name, _),) = Counter(name for meeting in _this_week(meetings) for name in meeting.teachers).most_common(1)
    return evolve(instance, absences=[tt.Absence(teacher=name, **_WEEK)])


def _room_booked(instance: tt.Instance, meetings: Sequence[tt.HeldMeeting]) -> tt.Instance:
    ((name, _),) = Counter(name for meeting in _this_week(meetings) for name in meeting.rooms if name).most_common(1)
    return evolve(instance, absences=[tt.Absence(room=name, **_WEEK)])


def repair(cause: Cause, trial: Trial) -> Record:
    instance = _with_terms(trial.load())
    published = tt.solve(instance, time_limit=trial.time_limit, workers=trial.workers, seed=trial.seed).timetable
    before = tt.meetings(instance, published)
    instance = cause(instance, [meeting for meeting in before if meeting.date >= _AS_OF])
    with tempfile.TemporaryDirectory() as folder:
        data, old, new = (Path(folder, f"{name}.json") for name in ("data", "old", "new"))
        tt.write(instance, data)
        tt.write(published, old)
        options = "--from", old, "--as-of", str(_AS_OF), "--workers", str(trial.workers), "-o", new, "-q"
        started = time.monotonic()
        subprocess.run([sys.executable, "-m", "cpsat_tt", "solve", data, *options], check=True)
        took, repaired = time.monotonic() - started, tt.read_timetable(new, instance)
    changed = set(before) - set(tt.meetings(instance, repaired))
    if not tt.check(instance, repaired).valid or any(meeting.date < _AS_OF for meeting in changed):
        raise RuntimeError(f"the repair of {instance.name} is not valid, or changes the past")
    held = [exception.to for exception in repaired.exceptions if exception.to]
    moved, cancelled = sum(bool(to.date or to.start) for to in held), len(repaired.exceptions) - len(held)
    found = f"{len(held) - moved} meetings in other rooms, {moved} moved, {cancelled} cancelled"
    return {"took": took, "found": found}


METHODS = {"absence": partial(repair, _teacher_away), "booking": partial(repair, _room_booked)}
