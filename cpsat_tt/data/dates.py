"""A term on its real dates: which date is which day of which week."""

from collections.abc import Mapping, Sequence
from datetime import date, timedelta
from functools import lru_cache
from typing import NamedTuple

from cpsat_tt.data.instance import Calendar, Instance, Swap, TermDates
from cpsat_tt.data.names import WEEKDAYS, weekday_of
from cpsat_tt.rules.bits import count, mask_of

DAY, WEEK = timedelta(days=1), timedelta(days=7)
_YEAR = timedelta(days=366)
_MONTHS = ("Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec")


def date_words(day: date) -> str:
    """As sentences have it: Mon 19 Oct 2026."""
    return f"{WEEKDAYS[day.weekday()][:3]} {day.day} {_MONTHS[day.month - 1]} {day.year}"


def is_a_term(first_day: date, last_day: date) -> bool:
    """It lasts a year at most, and leaves room for counting weeks on either side."""
    return (
        timedelta() <= last_day - first_day <= _YEAR and date.min.year < first_day.year <= last_day.year < date.max.year
    )


def dates_between(first_day: date, last_day: date) -> list[date]:
    return [first_day + offset * DAY for offset in range((last_day - first_day).days + 1)]


def weekdays_of(days: Sequence[str], long_names: Mapping[str, str] | None = None) -> tuple[int, ...] | None:
    """0 for Monday. By the days' long names, or else by their own."""
    for names in [(long_names or {}).get(day, day) for day in days], days:
        found = tuple(weekday for name in names if (weekday := weekday_of(name, names)) is not None)
        if len(set(found)) == len(days):
            return found
    return None


class TeachingDay(NamedTuple):
    """Whose timetable a date follows. Both count from 0."""

    week: int
    day: int


class TermCalendar:
    """One semester. A week begins on the first of the `weekdays`, and the first is the first with a teaching day."""

    def __init__(
        self,
        dates: TermDates,
        weekdays: Sequence[int],
        holidays: frozenset[date],
        swaps: Mapping[date, int],
        *,
        counts_holidays: bool,
    ) -> None:
        self.semester, self.first_day, self.last_day = dates.semester, dates.first_day, dates.last_day
        self.weekdays = weekdays
        every = dates_between(self.first_day, self.last_day)
        usual = {x: weekdays.index(x.weekday()) for x in every if x.weekday() in weekdays}
        taught = {x: day for x in every if (day := swaps.get(x, usual.get(x))) is not None and x not in holidays}
        starts = sorted({self.week_start(x) for x in taught}) or [self.week_start(self.first_day)]
        self.week_starts = dates_between(starts[0], self.last_day)[::7] if counts_holidays else starts
        """The first date of each week that has a number."""
        self._numbers = {start: number for number, start in enumerate(self.week_starts)}
        self.days = {x: TeachingDay(self._numbers[self.week_start(x)], day) for x, day in taught.items()}
        """The dates on which there is teaching, in order."""
        self._dates = [[x for x, own in taught.items() if own == day] for day in range(len(weekdays))]
        self.weeks_with = [mask_of(self.days[x].week for x in dates) for dates in self._dates]
        """For each day, the weeks in which its timetable is taught."""
        numbered = [(week, day) for x, day in usual.items() if (week := self.week_of(x)) is not None]
        self._usual = [mask_of(week for week, own in numbered if own == day) for day in range(len(weekdays))]

    @property
    def weeks(self) -> int:
        return len(self.week_starts)

    def __contains__(self, day: date) -> bool:
        return self.first_day <= day <= self.last_day

    def week_start(self, day: date) -> date:
        return date.fromordinal(max(1, day.toordinal() - (day.weekday() - self.weekdays[0]) % 7))

    def week_of(self, day: date) -> int | None:
        """From 0, unless the week has no number."""
        return self._numbers.get(self.week_start(day))

    def dates_of(self, day: int, weeks: int) -> list[date]:
        """On which a lesson of this day and these weeks meets."""
        return [x for x in self._dates[day] if weeks >> self.days[x].week & 1]

    def lost(self, day: int, weeks: int) -> int:
        """The meetings that holidays and swaps take from such a lesson, less those that swaps give back."""
        return max(0, count(self._usual[day] & weeks) - len(self.dates_of(day, weeks)))


def terms_of(instance: Instance) -> Mapping[int, TermCalendar]:
    return _terms_in(instance.calendar, (instance.long_names or {}).get("days"))


def _terms_in(calendar: Calendar, long_names: Mapping[str, str] | None = None) -> Mapping[int, TermCalendar]:
    if not calendar.terms or (weekdays := weekdays_of(calendar.days, long_names)) is None:
        return {}
    return _terms(calendar.terms, calendar.days, weekdays, calendar.holidays, calendar.swaps, calendar.count_weeks)


@lru_cache(maxsize=8)
def _terms(
    terms: Sequence[TermDates],
    days: Sequence[str],
    weekdays: Sequence[int],
    holidays: Sequence[date],
    swaps: Sequence[Swap],
    count_weeks: str,
) -> Mapping[int, TermCalendar]:
    swapped = {swap.date: days.index(swap.as_) for swap in swaps if swap.as_ in days}
    free, counts_holidays = frozenset(holidays), count_weeks == "calendar"
    return {x.semester: TermCalendar(x, weekdays, free, swapped, counts_holidays=counts_holidays) for x in terms}


def week_count(calendar: Calendar, semester: int) -> int:
    """The highest week that a file may name. Saved files may count from the Monday before the term's first day."""
    dates = next((term for term in calendar.terms if term.semester == semester), None)
    if dates is None:
        return calendar.weeks
    from_monday = ((dates.last_day - dates.first_day).days + dates.first_day.weekday()) // 7 + 1
    if (term := _terms_in(calendar).get(semester)) is None:
        return from_monday
    return term.weeks if calendar.count_weeks == "teaching" else max(term.weeks, from_monday)
