"""Which dates a cell means. Day and month are never swapped in silence.

A date such as 10/11 has several readings. Only evidence chooses among them: its weekday, the order in which the file
has its other dates, and the term. What these leave open, or disagree on, gets a message.
"""

import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from datetime import date, datetime, time
from typing import NamedTuple

from cpsat_tt.data.dates import WEEK, date_words, dates_between, is_a_term
from cpsat_tt.data.names import WEEKDAYS
from cpsat_tt.formats.sheets.cells import Cell, Consequence, Unclear, raw
from cpsat_tt.formats.sheets.context import Context, DateOrder
from cpsat_tt.formats.sheets.date_text import TypedDate, TypedRange, ranges_in
from cpsat_tt.validation.wording import quote, when

SERIAL = re.compile(r"[3-6]\d{4}")
"""What a date cell shows once it has lost its format."""
_MONTHS = 12
_CENTURY = 2000
_EVERY_WEEK = re.compile(r"(?i)(days|tags|mittwochs|dags)\b")  # as in Mondays, montags and maandags
_LIST_THEM = "list the dates, as in: 2 Nov, 9 Nov, 16 Nov"
_NAME_THE_MONTH = "write the month's name"


class Span(NamedTuple):
    """Both days included."""

    first: date
    last: date

    def __str__(self) -> str:
        return date_words(self.first) + when(self.last != self.first, f" to {date_words(self.last)}")

    def as_keys(self) -> dict[str, str]:
        """As an absence has them."""
        last = {"last_day": self.last.isoformat()} if self.last != self.first else {}
        return {"first_day": self.first.isoformat()} | last

    def meets_a_term(self, context: Context) -> bool:
        return any(self.first <= last and first <= self.last for first, last in context.terms)


class _Reading(NamedTuple):
    span: Span
    day_first: bool


def one_date(cell: Cell, context: Context) -> date:
    first, *others = spans(cell, context)
    if others or first.first != first.last:
        raise Unclear(f"expected a single date, found {quote(raw(cell))}")
    return first.first


def every_date(cell: Cell, context: Context) -> list[date]:
    return [day for span in spans(cell, context) for day in dates_between(*span)]


def spans(cell: Cell, context: Context) -> list[Span]:
    """Of dates and ranges, such as `1 Nov; 19-23 Oct`. There is at least one."""
    if isinstance(cell, date):
        day = _date_cell(cell, context)
        return [Span(day, day)]
    text = raw(cell)
    if re.fullmatch(r"\d\d?\.1", text):
        raise Unclear(f"{text} could be in January or, if a spreadsheet has dropped a 0, in October; {_NAME_THE_MONTH}")
    found = []
    for part in [part for part in re.split(r"[;\n]", text) if part.strip(" ,")] or [text]:
        if not (ranges := ranges_in(part.strip(" ,"), context)):
            hint = when(SERIAL.fullmatch(text), "; if that is a spreadsheet's date, format the cell as one")
            raise Unclear(f"expected a date such as 23 Oct or 2027-10-23, found {quote(part.strip())}{hint}")
        found += [_meant(typed, context) for typed in ranges]
    return found


def checked(span: Span) -> Span:
    if not is_a_term(*span):
        raise Unclear(f"{span} {'runs backwards' if span.last < span.first else 'is longer than a year'}")
    return span


def cell_of(day: date, context: Context) -> Cell:
    """A date cell, or text where that would be taken for one that a spreadsheet has swapped."""
    return day.isoformat() if _swapped_from(day, context) else day


def _date_cell(cell: date, context: Context) -> date:
    day = date(cell.year, cell.month, cell.day)
    if isinstance(cell, datetime) and cell.time() != time():
        context.doubt(f"only the date is read here, and not the time {cell:%H:%M}")
    if other := _swapped_from(day, context):
        outside = when(context.terms and not Span(day, day).meets_a_term(context), ", which is outside the term")
        cause = f"this is read as {date_words(day)}{outside}, but a spreadsheet may have swapped day and month"
        context.doubt(f"{cause}; if {date_words(other)} is meant, {_NAME_THE_MONTH}")
    return day


def _swapped_from(day: date, context: Context) -> date | None:
    """What may well have been typed, if a spreadsheet has taken the day for the month."""
    if day.day > _MONTHS or day.day == day.month:
        return None
    other = date(day.year, day.day, day.month)
    fits = Span(other, other).meets_a_term(context)
    if context.has_foreign_date_cells:
        return other if fits or not context.terms else None
    return other if fits and not Span(day, day).meets_a_term(context) else None


def _meant(typed: TypedRange, context: Context) -> Span:
    if typed.last and _EVERY_WEEK.search(typed.text):
        raise Unclear(f"{typed.text} cannot be read, since a range has every day in it; {_LIST_THEM}")
    readings = _possible(typed, context)
    by_weekday = [reading for reading in readings if _has_its_weekdays(typed, reading.span)]
    if not by_weekday:
        days = " and ".join(WEEKDAYS[end.weekday] for end in _ends(typed) if end.weekday is not None)
        raise Unclear(f"{typed.text} says {days}, but is {_either(readings)}; mend the weekday or the date")
    if _could_be_either(typed):
        by_weekday = _in_order(typed, by_weekday, context)
    if len(by_weekday) > 1:
        raise Unclear(f"{typed.text} could be {_either(by_weekday)}; give its year")
    span = by_weekday[0].span
    if span.last - span.first >= WEEK and sum(end.weekday is not None for end in _ends(typed)) == 1:
        context.doubt(f"{typed.text} is read as every day from {span}; if one day of each week is meant, {_LIST_THEM}")
    return span


def _possible(typed: TypedRange, context: Context) -> list[_Reading]:
    """The readings that are dates at all. Without a year, they must be in a term."""
    year = next((end.year for end in reversed(_ends(typed)) if end.year is not None), None)
    has_year = _has_year(typed)
    if not has_year and context.lacks_a_term:
        raise Consequence("mend the sheet Terms first")
    if not has_year and not context.terms:
        cure = when(context.knows_terms, ", or fill in the sheet Terms")
        raise Unclear(f"{typed.text} needs its year; add it in four digits{cure}")
    years = sorted({y for first, last in context.terms for y in range(first.year, last.year + 2)})
    readings = [*_readings(typed, years if year is None else [_in_full(year)])]
    if not readings:
        raise Unclear(f"there is no date {typed.text}")
    forwards = [reading for reading in readings if is_a_term(*reading.span)]
    if not forwards:
        checked(readings[0].span)
    if not (found := [reading for reading in forwards if has_year or reading.span.meets_a_term(context)]):
        terms = " or ".join(str(Span(*term)) for term in context.terms)
        raise Unclear(f"{typed.text} is not in the term, {terms}; if it is meant, give its year in full")
    return found


def _in_order(typed: TypedRange, readings: Sequence[_Reading], context: Context) -> list[_Reading]:
    """Those with day and month in the order that the evidence is for."""
    is_dotted = any(end.joint == "." for end in _ends(typed))
    in_term = [reading for reading in readings if reading.span.meets_a_term(context)]
    if (day_first := _usual_order(is_dotted, context)) is None:
        return _by_own_evidence(typed, readings, in_term, context, is_dotted=is_dotted)
    if not (taken := [reading for reading in readings if reading.day_first == day_first]):
        cause = f"{typed.text} fits only as {_either(readings)}, but the other dates have the"
        raise Unclear(f"{cause} {'day' if day_first else 'month'} first; {_NAME_THE_MONTH}")
    if in_term and not {*in_term} & {*taken}:
        _doubt(typed, taken, in_term, context)
    return taken


def _by_own_evidence(
    typed: TypedRange, readings: Sequence[_Reading], in_term: Sequence[_Reading], context: Context, *, is_dotted: bool
) -> list[_Reading]:
    """With dots, the day comes first wherever they are the custom. So a whole date is read that way, with a warning."""
    fitting = in_term or (readings if any(end.weekday is not None for end in _ends(typed)) else ())
    orders = {reading.day_first for reading in fitting}
    if orders == {True} or (orders == {False} and not is_dotted):
        return [*fitting]
    day_first, month_first = ([x for x in readings if x.day_first == order] for order in (True, False))
    if is_dotted and day_first and _has_year(typed):
        _doubt(typed, day_first, month_first, context)
        return day_first
    if day_first and month_first:
        raise Unclear(f"{typed.text} could be day/month or month/day: {_either(readings)}; {_NAME_THE_MONTH}")
    order = "day" if day_first else "month"
    raise Unclear(f"{typed.text} fits only with the {order} first, as {_either(readings)}; if so, {_NAME_THE_MONTH}")


def _doubt(typed: TypedRange, taken: Sequence[_Reading], others: Sequence[_Reading], context: Context) -> None:
    if others:
        context.doubt(f"{typed.text} is read as {_either(taken)}; if {_either(others)} is meant, {_NAME_THE_MONTH}")


def _usual_order(is_dotted: bool, context: Context) -> bool | None:
    """Whether the day comes first, if the file's dates agree. Those who write 10/23 with slashes do not with dots."""
    orders = {x.day_first for x in context.date_orders if x.day_first or x.is_dotted or not is_dotted}
    return orders.pop() if len(orders) == 1 else None


def orders_in(ranges: Sequence[TypedRange]) -> set[DateOrder]:
    """Of the dates in numbers that read only one way."""
    ends = (end for typed in ranges for end in _ends(typed) if end.joint and end.month)
    return {
        DateOrder(end.day > _MONTHS, end.joint == ".")
        for end in ends
        if 0 < min(end.day, end.month or 0) <= _MONTHS < max(end.day, end.month or 0) <= 31
    }


def readings_in_term(typed: TypedRange, context: Context) -> list[Span]:
    """What text that has been read as something else could be as a date."""
    with suppress(Unclear):
        found = (reading.span for reading in _possible(typed, context))
        return [span for span in found if _has_its_weekdays(typed, span) and span.meets_a_term(context)]
    return []


def _ends(typed: TypedRange) -> list[TypedDate]:
    return [typed.first] if typed.last is None else [typed.first, typed.last]


def _has_year(typed: TypedRange) -> bool:
    """In full: 23/10/26 could be in 2023 as well."""
    return any(end.year and end.year == _in_full(end.year) for end in _ends(typed))


def _could_be_either(typed: TypedRange) -> bool:
    return len({reading.day_first for reading in _readings(typed, [_CENTURY])}) > 1


def _readings(typed: TypedRange, years: Sequence[int]) -> Iterator[_Reading]:
    """For each year in which it may end, with the day first and with the month first."""
    first, last = typed.first, typed.last or typed.first
    can_swap = first.month is not None and any(end.joint and end.day != end.month for end in (first, last))
    for year in years:
        with suppress(ValueError):
            yield _Reading(_span(first, last, year), day_first=True)
        if can_swap:
            with suppress(ValueError):
                yield _Reading(_span(_swapped(first), _swapped(last), year), day_first=False)


def _swapped(end: TypedDate) -> TypedDate:
    return end._replace(day=end.month, month=end.day) if end.joint and end.month else end


def _span(first: TypedDate, last: TypedDate, year: int) -> Span:
    """One that begins in the last months of a year, and ends in the first, goes on into the next."""
    begins, ends = first.month or last.month or 0, last.month or first.month or 0
    wraps = begins - ends > _MONTHS // 2
    if first.year is None:
        return Span(date(year - wraps, begins, first.day), date(year, ends, last.day))
    since = _in_full(first.year)
    return Span(date(since, begins, first.day), date(since + wraps if last.year is None else year, ends, last.day))


def _in_full(year: int) -> int:
    return year if year > 99 else _CENTURY + year


def _has_its_weekdays(typed: TypedRange, span: Span) -> bool:
    return all(end.weekday in (None, day.weekday()) for end, day in zip(_ends(typed), span, strict=False))


def _either(readings: Sequence[_Reading]) -> str:
    return " or ".join(str(reading.span) for reading in readings)
