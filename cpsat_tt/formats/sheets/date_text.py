"""Cuts the text of dates into their parts. Which date is meant, where that is open, is for `dates` to settle."""

import re
from collections.abc import Iterator, Sequence
from functools import lru_cache
from typing import NamedTuple

from babel import Locale

from cpsat_tt.data.names import LANGUAGES, is_weekday_among, weekday_of
from cpsat_tt.formats.sheets.cells import DASHES, narrow
from cpsat_tt.formats.sheets.context import Context
from cpsat_tt.validation.spelling import likeness

_WORD = r"[^\W\d_]+"
_DAY, _MONTH = r"(?P<day>\d\d?)(?:st|nd|rd|th|er|[.º°])?", rf"(?P<month>{_WORD})\.?"
_YEAR = r"(?P<year>[12]\d{3})"
_FORMS = [
    re.compile(form, re.IGNORECASE)
    for form in (
        r"(?P<year>\d{4})[-/.] ?(?P<month>\d\d?)[-/.] ?(?P<day>\d\d?)\.?",
        r"(?P<day>\d\d?)(?P<joint>[-/.]) ?(?P<month>\d\d?)(?P=joint)(?P<year> ?\d{4}|\d\d)\.?",
        r"(?P<day>\d\d?)(?P<joint>/) ?(?P<month>\d\d?)\.?",
        r"(?P<day>\d\d?)(?P<joint>\.) ?(?P<month>0?\d|1[012])\.?",  # 10.15 is a time
        r"(?:(?P<year>\d{4}) ?[年년] ?)?(?P<month>\d\d?) ?[月월] ?(?P<day>\d\d?) ?[日일]",
        rf"{_DAY}(?: de | of |[ /-])?{_MONTH}(?:(?: de |,? |[/-])?{_YEAR})?",
        rf"{_DAY}[/-]{_MONTH}[/-](?P<year>\d\d)",
        rf"{_MONTH} ?{_DAY}(?:,? {_YEAR})?",
        rf"{_YEAR}\.? {_MONTH} {_DAY}",
    )
]
_WITH_WEEKDAY = [
    re.compile(rf"(?P<weekday>{_WORD}(?:-feira)?)\.?,? (?:the |den )?(?P<date>.+)"),
    re.compile(rf"(?P<date>.+?) ?\((?P<weekday>{_WORD})\.?\)"),
    re.compile(rf"(?P<date>.+?),? (?P<weekday>{_WORD})\.?"),
]
_UNTIL = re.compile(
    rf"\s*(?:[{DASHES}~]|\.\.+|/(?=\d{{4}}-))\s*|\s+(?:to|until|till|through|bis|al|au)\s+", re.IGNORECASE
)
_BETWEEN = re.compile(r"\s*(?:[,&]|\band\b)\s*")
_WIDTHS = ("wide", "abbreviated")
_ENGLISH = ("en", "en_GB")
_LONGEST = 100  # characters of a range
_MOST_COMMAS = 4  # in a range, as in: Mon, Oct 19, 2026 - Fri, Oct 23, 2026


class TypedDate(NamedTuple):
    """With a `joint`, day and month are numbers in the order typed, and may be meant the other way round."""

    day: int
    month: int | None
    year: int | None = None
    weekday: int | None = None
    joint: str = ""


class TypedRange(NamedTuple):
    """A single date has no `last`. What one end leaves out, such as the month in 19-23 Oct, the other has."""

    text: str
    first: TypedDate
    last: TypedDate | None = None


def ranges_in(text: str, context: Context) -> list[TypedRange] | None:
    """The dates and ranges of a list, unless it has anything else."""
    text, found, start = " ".join(narrow(text).split()), [], 0
    cuts = [*(cut.span() for cut in _BETWEEN.finditer(text)), (len(text), len(text))]
    while cuts:
        longest_first = reversed([*enumerate(cuts[: _MOST_COMMAS + 1])])
        tries = ((at, _range(text[start:end], context)) for at, (end, _) in longest_first)
        at, typed = next(((at, typed) for at, typed in tries if typed), (0, None))
        if typed is None:
            return None
        found.append(typed)
        start, cuts = cuts[at][1], cuts[at + 1 :]
    return found


def _range(text: str, context: Context) -> TypedRange | None:
    if len(text) > _LONGEST or not re.search(r"\d", text):
        return None
    if single := _date(text, context):
        return TypedRange(text, single)
    ends = re.sub(r"(?i)^(from|vom|von|dal|du|del) ", "", text)
    for cut in _UNTIL.finditer(ends):
        head, tail = ends[: cut.start()], ends[cut.end() :]
        first, last = _date(head, context), _date(tail, context)
        if last and not first:
            first = _day_alone(head, context)
        elif first and not last and re.search(rf"{_WORD}\.? ?{_DAY}$", head):  # Oct 19-23
            last = _day_alone(tail, context)
        if first and last:
            return TypedRange(text, first, last)
    return None


def _with_weekdays(text: str) -> Iterator[tuple[str, str | None]]:
    """The ways to take it as a date and a word that may be its weekday."""
    yield text, None
    yield from ((match["date"], match["weekday"]) for form in _WITH_WEEKDAY if (match := form.fullmatch(text)))


def _date(text: str, context: Context) -> TypedDate | None:
    for rest, word in _with_weekdays(re.sub(r"[ T]00?:00(:00)?$", "", text)):
        for parts in (match.groupdict() for form in _FORMS if (match := form.fullmatch(rest))):
            month = int(parts["month"]) if parts["month"].isdigit() else _month(parts["month"], context)
            weekday = weekday_of(word, context.days) if word else None
            if month and (word is None or weekday is not None):
                year = int(parts["year"]) if parts.get("year") else None
                return TypedDate(int(parts["day"]), month, year, weekday, parts.get("joint", ""))
    return None


def _day_alone(text: str, context: Context) -> TypedDate | None:
    for rest, word in _with_weekdays(text):
        if match := re.fullmatch(rf"{_DAY}(?:,? {_YEAR})?", rest):
            weekday = weekday_of(word, context.days) if word else None
            if word is None or weekday is not None:
                return TypedDate(int(match["day"]), None, int(match["year"]) if match["year"] else None, weekday)
    return None


def is_english_month(word: str) -> bool:
    return any(likeness(word) in _months(language) for language in _ENGLISH)


def _month(word: str, context: Context) -> int | None:
    """Listopad is one month in Polish and another in Croatian, so the file's language may have to decide."""
    key = likeness(word)
    languages = [each for each in (_ENGLISH if is_english_month(word) else LANGUAGES) if key in _months(each)]
    if len({_months(language)[key] for language in languages}) > 1:
        of_the_week = [language for language in languages if _has_days_of(language, context.days)]
        languages = of_the_week or [each for each in languages if each == re.split("[-_]", context.language)[0]]
    months = {_months(language)[key] for language in languages}
    return months.pop() if len(months) == 1 else None


def _has_days_of(language: str, days: Sequence[str]) -> bool:
    return all(is_weekday_among(name, days) for name in Locale.parse(language).days["format"]["wide"].values())


@lru_cache(maxsize=len(LANGUAGES) + len(_ENGLISH))
def _months(language: str) -> dict[str, int]:
    tables = (kind[width] for kind in Locale.parse(language).months.values() for width in _WIDTHS)
    return {likeness(name).rstrip("."): month for names in tables for month, name in names.items()}
