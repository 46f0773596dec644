"""An autumn of 13 weeks, from Monday 21 September to Friday 18 December 2026, and timetables for it."""

from datetime import date
from pathlib import Path

import cpsat_tt as tt
from tests import samples

CASES = Path(__file__).with_name("cases")
DAYS = ("Mon", "Tue", "Wed", "Thu", "Fri")


def on(day_and_month):
    day, month = map(int, day_and_month.split("."))
    return date(2026, month, day)


def autumn(*courses, days=DAYS, calendar=None, **more):
    calendar = {"terms": [tt.TermDates(1, on("21.9"), on("18.12"))], **(calendar or {})}
    return samples.instance(*courses, days=days, calendar=calendar, **more)


def away(first, last=None, **who):
    return tt.Absence(first_day=on(first), last_day=last and on(last), **who)


def moved(course, day, hour=8, *, to_day=None, to_hour=None, **to):
    to |= {"date": to_day and on(to_day), "start": to_hour and f"{to_hour:02}:00"}
    return tt.MeetingException(course, day and on(day), day and f"{hour:02}:00", to=tt.Replacement(**to))


def cancelled(course, day, hour=8):
    return tt.MeetingException(course, on(day), f"{hour:02}:00", to=None)


def dates(instance, timetable, course):
    return " ".join(f"{x.date.day}.{x.date.month}" for x in tt.meetings(instance, timetable) if x.course == course)
