"""Which date is which day of which week, and what is held on it."""

from datetime import timedelta
from functools import cache

WEEKDAYS = ("Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun")


def term_of(calendar, semester):
    is_dated = all(day in WEEKDAYS for day in calendar.days)
    return next((term for term in calendar.terms if term.semester == semester and is_dated), None)


def numbered_dates(calendar, semester):
    """For each date of a numbered week: its week, and the day that it follows if there is teaching."""
    term = term_of(calendar, semester)
    return _numbered(term, calendar.days, calendar.holidays, calendar.swaps, calendar.count_weeks) if term else {}


@cache
def _numbered(term, days, holidays, swaps, count_weeks):
    weeks, today = [{}], term.first_day
    while today <= term.last_day:
        name = WEEKDAYS[today.weekday()]
        if name == days[0]:
            weeks.append({})
        name = next((swap.as_ for swap in swaps if swap.date == today), name)
        weeks[-1][today] = name if name in days and today not in holidays else None
        today += timedelta(1)
    while len(weeks) > 1 and not any(weeks[0].values()):
        weeks.pop(0)
    weeks = [week for week in weeks if count_weeks == "calendar" or any(week.values())] or weeks[:1]
    return {today: (number, day) for number, week in enumerate(weeks, 1) for today, day in week.items()}


def dates_of(calendar, semester, day, weeks):
    return [x for x, (week, own) in numbered_dates(calendar, semester).items() if own == day and week in weeks]


def lost(calendar, semester, day, weeks):
    usual = (x for x, (week, _) in numbered_dates(calendar, semester).items() if week in weeks)
    return max(0, sum(WEEKDAYS[x.weekday()] == day for x in usual) - len(dates_of(calendar, semester, day, weeks)))
