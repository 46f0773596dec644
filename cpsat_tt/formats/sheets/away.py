"""A cell that says when someone is away: times of every week, and dates, as in `Fri; 19-23 Oct; 2 Nov morning`.

An entry with dates keeps their text under `dates`, and `absences` makes it what it is.
"""

import re
from collections.abc import Mapping, Sequence
from contextlib import suppress
from datetime import date
from typing import Any

from cpsat_tt.data.names import is_weekday_among
from cpsat_tt.formats.sheets import cells, dates, phrases, times
from cpsat_tt.formats.sheets.cells import Cell, Unclear, minutes_in
from cpsat_tt.formats.sheets.context import Context, resolved
from cpsat_tt.formats.sheets.date_text import is_english_month, ranges_in
from cpsat_tt.validation.structure import Data
from cpsat_tt.validation.wording import quote, when

_REASON = re.compile(r"(.+?) ?\(([^()]+)\)")
_IN_NUMBERS = re.compile(r"(?<![\d:])\d\d?([/.])(?!00)\d\d?(?![\d:])")
_AS_EXPORTED = re.compile(r"\d\d?-[^\W\d_]{3}")
_BOUND = re.compile(r"(?i)[ ,(]*(\b(from|since|after|starting|as of|until|till|before|through|up to|to)\b ?)*$")
_MOST_WORDS = 60  # of an entry with dates


def read(cell: Cell, context: Context) -> list[Data]:
    """What reads as times of the week is that, and only the rest can be dates."""
    if isinstance(cell, date) and cell.year > 1904:
        _doubt_if_hours(cell.day, cell.month, context)
        return [{"dates": dates.one_date(cell, context).isoformat()}]
    text = cells.clock_text(cell)
    if isinstance(cell, float) or dates.SERIAL.fullmatch(text):
        is_date = dates.SERIAL.fullmatch(text) or ranges_in(text, context)
        if is_date and not _is_weekly(text, context):
            return [{"dates": cells.raw(cell)}]
    if _AS_EXPORTED.fullmatch(text) and (ranges := ranges_in(text, context)):
        _doubt_if_hours(ranges[0].first.day, ranges[0].first.month or 0, context)
    if not re.search(r"\d", text):
        return times.Reader(context).read(cell)
    dated: list[Data] = []
    weekly = [_without_dates(part, dated, context) for part in cells.split(text, ";")]
    if not dated:
        return times.Reader(context).read(cell)
    lines = [line for part in weekly for line in part]
    if any(token.part == phrases.ONLY for line in lines for token in phrases.tokens(line, context)):
        raise Unclear("only cannot go with dates; put those in the sheet Absences")
    return [*times.Reader(context).read("; ".join("\n".join(part) for part in weekly if part)), *dated]


def _without_dates(part: str, dated: list[Data], context: Context) -> list[str]:
    """The other lines. One that has times alone, under one with dates, has their times."""
    weekly, latest = [], None
    for line in filter(None, cells.split(part, "\n")):
        if entry := _dated(line, context):
            dated.append(latest := entry)
        elif latest is not None and (slots := _slots_if_any(line, context)):
            latest["slots"] = [*dict.fromkeys([*latest.get("slots", ()), *slots])]
        else:
            weekly.append(line)
            latest = None
    return weekly


def _dated(line: str, context: Context) -> Data | None:
    if not re.search(r"\d", line) or line.startswith(('"', "@")):
        return None
    if not _names_a_month(line, context) and _is_weekly(line, context):
        _doubt_if_a_date(line, context)
        return None
    line, more = _without_reason(line, context)
    if (cut := _cut(line, context)) is None:
        _refuse_if_bounded(line, context)
        return None
    text, rest = cut
    slots = slots_of_a_day(rest, context) if rest else None
    return {"dates": text} | ({"slots": slots} if slots else {}) | more


def _refuse_if_bounded(line: str, context: Context) -> None:
    """Times of the week hold in numbered weeks, and not from or until a date."""
    words = line.split()[:_MOST_WORDS]
    at = next((at for at in range(1, len(words)) if _cut(" ".join(words[at:]).strip("()"), context)), None)
    if at is None or not _names_a_month(line, context):
        return
    head = _BOUND.sub("", " ".join(words[:at]))
    if not head:
        raise Unclear(f"{quote(line)} needs both its first and its last day, as in: 9 Nov - 18 Dec")
    if _is_weekly(head, context):
        cure = f"give the weeks, as in: {head} (weeks 8-12). Or, if it holds from a date on, write just {head}"
        raise Unclear(f"{quote(line)} has both times of every week and a date; {cure} and repair from that date")


def _names_a_month(line: str, context: Context) -> bool:
    """Mar is Tuesday only in a week of such a language."""
    words = (word for word in re.findall(r"[A-Za-z]{3,}", line) if is_english_month(word))
    names = (*context.days, *context.slots)
    return any(not (is_weekday_among(word, context.days) or any(word in name for name in names)) for word in words)


def _is_weekly(line: str, context: Context) -> bool:
    try:
        times.Reader(context.on_trial()).read(line)
    except Unclear:
        return False
    return True


def _doubt_if_a_date(line: str, context: Context) -> None:
    """10/11 is two slots, and 9.10-12.10 a morning. Times with dots at which slots begin or end raise no doubt."""
    on_the_clock = {minutes for slot in context.clock or () for minutes in slot}
    odd = [x for x in _IN_NUMBERS.finditer(line) if x[1] == "/" or minutes_in(x[0]) not in on_the_clock]
    if context.terms and odd and (cut := _cut(line, context)):
        for typed in ranges_in(cut[0], context) or ():
            if found := dates.readings_in_term(typed, context):
                meant = " or ".join(map(str, found))
                context.doubt(f"{typed.text} is read as times of every week; for {meant}, write the month's name")


def _doubt_if_hours(day: int, month: int, context: Context) -> None:
    """A spreadsheet turns 9-11 into a date."""
    start, end = sorted((day, month))
    if context.clock and context.clock[0][0] // 60 <= start < end <= context.clock[-1][1] // 60 + 1:
        cure = f"if the times {start}-{end} were typed, write {start:02}:00-{end:02}:00"
        context.doubt(f"this is read as a date, and not as times of every week; {cure}")


def _without_reason(line: str, context: Context) -> tuple[str, Data]:
    """Brackets at its end hold the reason, unless they hold the times or the weekday."""
    if not (match := _REASON.fullmatch(line)) or ranges_in(line, context):
        return line, {}
    return (" ".join(match.groups()), {}) if _is_weekly(match[2], context) else (match[1], {"reason": match[2]})


def _cut(line: str, context: Context) -> tuple[str, str] | None:
    """The dates that it begins with, and the rest."""
    words = line.split()
    for count in range(min(len(words), _MOST_WORDS), 0, -1):
        if ranges_in(head := " ".join(words[:count]).rstrip(",:"), context):
            return head, " ".join(words[count:])
    return None


def _slots_if_any(line: str, context: Context) -> list[str] | None:
    with suppress(Unclear):
        return slots_of_a_day(line, context.on_trial())
    return None


def slots_of_a_day(cell: Cell, context: Context) -> list[str] | None:
    """None for the whole day."""
    if slot := resolved(cells.clock_text(cell), context.slots):
        return [slot]
    entries = times.Reader(context).read(cell)
    if any(entry.keys() - {"slots"} for entry in entries):
        raise Unclear(f"expected times of the day alone, as in 09:00-11:00; found {quote(cells.raw(cell))}")
    return [*dict.fromkeys(slot for entry in entries for slot in entry["slots"])] if entries and all(entries) else None


def written(entries: Sequence[Mapping[str, Any]], context: Context) -> str:
    def words(entry: Mapping[str, Any]) -> str:
        if "dates" not in entry:
            return times.written([entry], context)
        slots = f" {times.written([{'slots': entry['slots']}], context)}" if "slots" in entry else ""
        return f"{entry['dates']}{slots}" + when("reason" in entry, f" ({entry.get('reason')})")

    return "; ".join(map(words, entries))
