"""Numbers, lists of them and lengths of time, as people type them."""

import math
import re
from collections.abc import Sequence
from contextlib import suppress
from datetime import timedelta
from itertools import groupby

from cpsat_tt.data.instance import MOST_WEEKS
from cpsat_tt.formats.sheets.cells import DASHES, Cell, Unclear, narrow, plainly, raw
from cpsat_tt.validation.wording import quote, when

_AMOUNT = r"\d*[.,]?\d+"
_HOURS = r"(?:h|hrs?|hours?|or[ae]|std|stunden?|heures?|horas?)\.?"
_MINUTES = r"(?:m|mins?|minut(?:es?|en|i|os)|')\.?"
_DURATIONS = (
    re.compile(r"(?P<hours>\d+):(?P<minutes>[0-5]\d)(?::00)?(?: ?h)?"),
    re.compile(rf"(?P<hours>{_AMOUNT}) ?{_HOURS}(?: ?(?P<minutes>[0-5]?\d) ?(?:{_MINUTES})?)?"),
    re.compile(rf"(?P<minutes>{_AMOUNT}) ?{_MINUTES}"),
)
BETWEEN_LENGTHS = re.compile(r"\s*(?:[+;\n]|,\s)\s*")
_RANKS = ("first i", "second ii", "third iii", "fourth iv", "fifth v", "sixth vi", "seventh vii", "eighth viii")
_RANK_OF = {word: rank for rank, words in enumerate(_RANKS, 1) for word in words.split()}
_COUNTED = re.compile(r"\b(?:sem(?:est(?:ers?|re))?|terms?|years?|yr|anno|weeks?|wk|[swy])(?![a-z])\.?")


class Unitless(Unclear):
    """A bare number makes no sense as slots, and is likely hours."""


def number(cell: Cell) -> float:
    """With a decimal point or a decimal comma. Three digits after either might be thousands, and are refused."""
    if isinstance(cell, int | float) and not isinstance(cell, bool) and math.isfinite(cell):
        return float(f"{cell:.15g}")  # a formula's 0.1 + 0.2 is 0.3
    word = re.sub(r"(?<=\d)[ '\u202f](?=\d{3}\b)", "", narrow(raw(cell)))
    if re.fullmatch(r"[1-9]\d{0,2}([.,]\d{3})+", word):
        plain = re.sub("[.,]", "", word)
        raise Unclear(f"{word} could have decimals or thousands; write {plain}, or use other than three decimals")
    if not re.fullmatch(r"[+-]?(\d+[.,]?\d*|[.,]\d+)([eE][+-]?\d\d?)?", word):
        raise Unclear(f"expected a number, found {quote(word)}")
    return float(word.replace(",", "."))


def is_bare(cell: Cell) -> bool:
    """Whether it is a number with no unit."""
    return isinstance(cell, str | int | float) and re.fullmatch(r"[\d.,]+", narrow(raw(cell))) is not None


def with_unit(cell: Cell, unit: str) -> Cell:
    """Each bare length in the cell gets the unit that its heading names, if any."""
    if not unit or not isinstance(cell, str | int | float):
        return cell
    parts = re.split(f"({BETWEEN_LENGTHS.pattern})", narrow(plainly(raw(cell))))
    return "".join(part + when(re.fullmatch(r"(\d+ ?[xX*\xd7] ?)?[\d.,]*\d", part), f" {unit}") for part in parts)


def without(unit: str, cell: Cell) -> Cell:
    return re.sub(rf"(?i) ?{unit}s?$", "", cell) if isinstance(cell, str) else cell


def digits(value: float) -> str:
    """A number as text that `number` reads back."""
    word = str(int(value)) if value == int(value) else repr(value)
    return f"{word}0" if re.fullmatch(r"\d+\.\d{3}", word) else word


def numbers(cell: Cell) -> list[float]:
    if not isinstance(cell, str):
        return [number(cell)]
    return [number(part) for part in re.split(r"\s*(?:[;\n]|,\s)\s*", plainly(cell)) if part]


def numbers_cell(values: Sequence[int | str], separator: str = "; ") -> Cell:
    return values[0] if len(values) == 1 else separator.join(map(str, values))


def weeks_text(weeks: str | Sequence[int]) -> str:
    """Such as odd weeks, or weeks 1-7, 10. Without the word, a spreadsheet would take 1-7 for a date."""
    if isinstance(weeks, str):
        return f"{weeks} weeks"
    runs = ([week for _, week in run] for _, run in groupby(enumerate(weeks), lambda pair: pair[1] - pair[0]))
    spans = (f"{run[0]}{when(run[1:], f'-{run[-1]}')}" for run in runs)
    return f"week{when(weeks[1:], 's')} {', '.join(spans)}"


def ordinal(cell: Cell) -> float:
    """A year, semester or week: 2, 2nd, second, II, Year 2."""
    if not isinstance(cell, str):
        return number(cell)
    word = _COUNTED.sub("", narrow(cell).casefold()).strip()
    with suppress(Unclear):
        return _RANK_OF.get(word) or number(re.sub(r"(?<=\d) ?(st|nd|rd|th|er|[°ºª^])$", "", word))
    return number(cell)


def ordinals(cell: Cell) -> list[float]:
    """Semesters or weeks, with ranges such as 1-7. 1,2 is two of them, but 2,0 is one with a decimal comma."""
    if not isinstance(cell, str):
        return [number(cell)]
    found: list[float] = []
    for part in filter(None, (part.strip() for part in re.split(r"[;\n&+]|,(?!0+\b)| (?:and|e|und) ", plainly(cell)))):
        if match := re.fullmatch(rf"([^{DASHES[1:]}-]+?)(?:[{DASHES}]| to )(.+)", part):
            first, last = ordinal(match[1].strip()), ordinal(match[2].strip())
            if first % 1 or last % 1 or not first <= last <= MOST_WEEKS:
                raise Unclear(f"{part} is no range of rising numbers up to {MOST_WEEKS}")
            found.extend(range(int(first), int(last) + 1))
        else:
            found.append(ordinal(part))
    return found


def duration(cell: Cell) -> float | None:
    """In minutes, if the cell has a unit or is a time: 4.5 h, 90 min, 1h30, 1:30."""
    if isinstance(cell, timedelta):
        return round(cell.total_seconds() / 60)
    word = narrow(raw(cell)).casefold()
    for pattern in _DURATIONS:
        if match := pattern.fullmatch(word):
            hours, minutes = (number(match.groupdict().get(unit) or 0) for unit in ("hours", "minutes"))
            return round(60 * hours + minutes, 6)
    return None


def minutes(cell: Cell) -> float:
    return number(cell) if (length := duration(cell)) is None else length


def slot_count(cell: Cell, slot_minutes: int | None) -> int:
    """A bare number counts slots. A length of time is converted, if slots have one length."""
    if (length := duration(cell)) is None:
        count = number(without("slot", cell))
        if not count.is_integer():
            hint = f", of {slot_minutes} minutes here" if slot_minutes else ""
            hint += when(slot_minutes and round(60 * count, 6) % slot_minutes == 0, f"; for hours, write {count:g} h")
            raise Unitless(f"expected a whole number, found {count:g}: a bare number counts slots{hint}")
        return int(count)
    if length and slot_minutes is None:
        raise Unclear(f"the slots differ in length, so {raw(cell)} is no fixed number of them; write that number")
    if length % (slot_minutes or 1):
        raise Unclear(f"{raw(cell)} is no whole number of slots, which last {slot_minutes} minutes")
    return int(length // (slot_minutes or 1))
