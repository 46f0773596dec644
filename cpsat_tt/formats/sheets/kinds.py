"""The kinds of cell: how each value of the JSON format is read from one, and written to one."""

import re
from collections.abc import Callable, Collection, Mapping, Sequence
from contextlib import suppress
from datetime import date
from functools import partial
from typing import Any

from attrs import evolve

from cpsat_tt.data.clock import clock
from cpsat_tt.formats.sheets import away, cells, dates, lengths, numbers, staff, time_zones, times
from cpsat_tt.formats.sheets.cells import DASHES, Cell, Unclear, folded
from cpsat_tt.formats.sheets.columns import Kind
from cpsat_tt.formats.sheets.context import Context, resolved
from cpsat_tt.validation.structure import Data
from cpsat_tt.validation.wording import quote, when

NOTHING = "-"
_ALL = "all"
_ATTENDANCE = {
    "compulsory": "c|compulsory|mandatory|required|obligatory|core|obb?ligatori[oa]|obligatoire|pflicht(fach)?",
    "elective": "e|elective|optional|option|opzionale|ascelta|facoltativ[oa]|optativ[oa]|optionnel|wahl(fach|pflicht)?",
}
_CHANGES = {
    "cancelled": "cancel(l?ed|l?ation)?",
    "moved": "moved?|rescheduled?|postponed?",
    "other room": "(other|another|new)?rooms?(changed?)?",
    "stand-in": "standin|substitut(e|ion)|cover|(other|another|new)teachers?",
    "extra": "(extra|additional|added|makeup)(meeting|lesson|class)?",
    "changed": "changed?",
}
_ANNUAL = re.compile("annual|annuale|anual|annuel|ganzjährig|yearly|yearlong|(all|full|whole)year|both(semesters)?")


def _plain(read: Callable[[Cell], Any], write: Callable[[Any], Cell], **traits: Any) -> Kind:
    return Kind(lambda cell, _: read(cell), lambda value, _: write(value), **traits)


def _is_nothing(cell: Cell) -> bool:
    return isinstance(cell, str) and not cell.strip(DASHES)


def name_of(kind: str) -> Kind:
    return Kind(
        lambda cell, context: context.name(kind, cell), lambda name, _: cells.quoted(name), one_of=kind, names=kind
    )


def names_of(kind: str) -> Kind:
    return Kind(lambda cell, context: context.names(kind, cell), lambda names, _: cells.joined(names), names=kind)


def all_or_names_of(kind: str) -> Kind:
    def write(names: str | Sequence[str], _: Context) -> str:
        if isinstance(names, str):
            return names
        return cells.quoted(names[0], always=True) if [*map(str.casefold, names)] == [_ALL] else cells.joined(names)

    def read(cell: Cell, context: Context) -> str | list[str]:
        word = cells.raw(cell)
        is_all = word.casefold() == _ALL or (
            cells.narrow(word).casefold().rstrip(".") == _ALL and word not in context.known[kind]
        )
        return _ALL if is_all else context.names(kind, cell)

    return Kind(read, write, names=kind)


def rule_of(kind: str, rules: Collection[str]) -> Kind:
    """Same day is same_day."""
    by_spelling = {folded(rule): rule for rule in rules}
    return _plain(lambda cell: by_spelling.get(folded(cell)) or cells.text(cell), str, choices=[*rules], one_of=kind)


def _one_of(spellings: Mapping[str, str]) -> Kind:
    """Keywords, each with a pattern for its folded spellings."""
    *others, last = spellings

    def read(cell: Cell) -> str:
        word = cells.text(cell)
        if keyword := next((each for each, pattern in spellings.items() if re.fullmatch(pattern, folded(word))), None):
            return keyword
        raise Unclear(f"expected {', '.join(others)} or {last}, found {quote(word)}")

    return _plain(read, str, choices=[*spellings])


def _head_counts(cell: Cell) -> float | list[float]:
    counts = numbers.numbers(cell)
    return counts[0] if len(counts) == 1 and ";" not in cells.raw(cell) else counts


def _head_counts_cell(counts: int | Sequence[int]) -> Cell:
    """A list of one ends in a semicolon, since a bare number holds for every semester."""
    return counts if isinstance(counts, int) else "; ".join(map(str, counts)) + when(len(counts) == 1, ";")


def _weights(cell: Cell) -> dict[str, float]:
    pairs = [
        part.partition("=") for part in cells.raw(cell).replace(", ", ";").replace("\n", ";").split(";") if part.strip()
    ]
    if not all(equals for _, equals, _ in pairs) or len({folded(name) for name, _, _ in pairs}) < len(pairs):
        raise Unclear("expected each objective once with its weight, as in: flow=1; conflicts=50")
    return {"_".join(name.casefold().split()): numbers.number(weight.strip()) for name, _, weight in pairs}


def _words(cell: Cell) -> dict[str, str]:
    pairs = [part.partition("=") for part in cells.split(cells.raw(cell), ";\n") if part]
    words = {english.strip().lower(): cells.unquoted(own.strip()) for english, equals, own in pairs if equals}
    if len(words) < len(pairs):
        raise Unclear("expected each English word once with your own, as in: group=Turma; odd weeks=semanas A")
    return words


def _words_cell(words: Mapping[str, str]) -> str:
    """None at all is a lone semicolon, since an empty cell leaves the key out."""
    return "; ".join(english + "=" + cells.quoted(own, ';"') for english, own in words.items()) or ";"


def _even_if_none(kind: Kind) -> Kind:
    """A list of none is a lone semicolon, since an empty cell changes nothing."""
    return evolve(kind, write=lambda names, context: kind.write(names, context) or ";")


def _semesters(cell: Cell, context: Context) -> list[float]:
    if not _ANNUAL.fullmatch(folded(cell)):
        return numbers.ordinals(cell)
    if max(context.semesters, default=0) > 2:
        raise Unclear(f"the sheet Terms has more than two semesters, so give their numbers instead of {quote(cell)}")
    return [1, 2]


def keywords_of(kind: str, keywords: Collection[str]) -> Kind:
    """Student load is student_load."""
    by_spelling = {folded(word): word for word in keywords}
    return Kind(
        lambda cell, context: [by_spelling.get(folded(name), name) for name in context.names(kind, cell)],
        lambda names, _: cells.joined(names),
    )


def _weeks(cell: Cell, context: Context) -> str | list[float] | None:
    word = folded(cell).removesuffix("s").removesuffix("week")
    if word in (_ALL, "every", "weekly"):
        return None
    if word.isalpha() and word not in ("odd", "even"):
        raise Unclear(f"expected odd, even, or week numbers such as 1-7, 10; found {cell!r}")
    if alone := re.fullmatch(r"(?i)([2-9]|[1-9]\d)(?:[.,]0+)?( ?(?:weeks?|wks?))?", cells.raw(cell)):
        advice = f"write 1-{alone[1]} for that many weeks, or week {alone[1]} for that one"
        if alone[2]:
            raise Unclear(f"{cell} does not say which; {advice}")
        context.doubt(f"the course is taught in week {alone[1]} only; {advice}")
    return word if word.isalpha() else numbers.ordinals(cell)


def _weeks_cell(weeks: str | Sequence[int], _: Context) -> Cell:
    return weeks if isinstance(weeks, str) else numbers.weeks_text(weeks)


def count_of(unit: str) -> Kind:
    """2, or 2 days."""
    return evolve(NUMBER, read=lambda cell, _: numbers.number(numbers.without(unit, cell)))


def _unweighted(entries: list[Data]) -> list[Data]:
    if any("weight" in entry for entry in entries):
        raise Unclear("these times take no weight; wishes go under Avoid, Preferred starts or Weight")
    return entries


def _day(cell: Cell, context: Context) -> str | list[str]:
    """Of a lesson, or several for a row that stands for a lesson on each."""
    days = context.days_named(cells.raw(cell)) or context.days_in(cell)
    if any(day not in context.days for day in days):
        with suppress(Unclear):
            days = times.Reader(context).days(cell)
    if not days or any(day not in context.days for day in days):
        return cells.text(cell)
    return days if len(days) > 1 else days[0]


def _pattern_days(cell: Cell, context: Context) -> list[str]:
    days = context.days_in(cell)
    return days if all(day in context.days for day in days) else times.Reader(context).days(cell)


def _pattern_starts(cell: Cell, context: Context) -> list[str | list[str]]:
    """Each is a slot or, from a range such as 09:00-09:50, a slot and an end."""

    def start(word: str) -> str | list[str]:
        ends = re.split(rf"\s*[{DASHES}]\s*|\s+to\s+", word)
        minutes = [at for end in ends if (at := cells.minutes_in(end)) is not None]
        if resolved(word, context.slots) or not len(ends) == len(minutes) == 2:
            return context.slot(word)
        return [context.slot(clock(times.start_of_range(ends, *minutes))), ends[1]]

    return [*map(start, cells.words(cells.clock_text(cell), context.slots))]


def _pattern_starts_cell(starts: Sequence[str | Sequence[str]], _: Context) -> str:
    return ", ".join(cells.joined([start]) if isinstance(start, str) else "-".join(start) for start in starts)


def _student(cell: Cell) -> str:
    if re.fullmatch(r"(?i)\d([.,]\d+)?e\+\d\d", word := cells.raw(cell)) or (
        isinstance(cell, int | float) and abs(cell) >= 1e15
    ):
        raise Unclear(f"a spreadsheet has rounded this id to {word}; format the column as text, and fill it again")
    return cells.unquoted(word)


def _lunch(cell: Cell, context: Context) -> str | list[str]:
    """One slot, or a list. A list of one ends in a semicolon."""
    text = cells.clock_text(cell)
    if slot := resolved(text, context.slots):
        return slot
    slots: list[str] = []
    for word in cells.words(text):
        slot = resolved(word, context.slots)
        entries = [{"slots": [slot]}] if slot else times.Reader(context).read(f"@ {word}")
        slots += [name for entry in entries for name in entry.get("slots", context.slots)]
    return slots[0] if len(slots) == 1 and not text.endswith(";") else slots


def _lunch_cell(lunch: str | Sequence[str], context: Context) -> str:
    if isinstance(lunch, str):
        return cells.quoted(lunch, ",;")
    if context.in_minutes and len(lunch) > 1:
        return times.written([{"slots": lunch}], context)
    return "; ".join(cells.quoted(slot, ',;"') for slot in lunch) + when(len(lunch) == 1, ";")


def _rooms_of_lesson(cell: Cell, context: Context) -> list[str | None]:
    rooms = context.known["room"]
    words = cells.words(cell, context.directory("room"))
    return [None if _is_nothing(word) and word not in rooms else context.name("room", word) for word in words]


def _rooms_of_lesson_cell(rooms: Sequence[str | None], context: Context) -> str:
    nothing = NOTHING
    while nothing in context.known["room"]:
        nothing += NOTHING
    names = [nothing if room is None else room for room in rooms]
    typed = ", ".join(names)
    safe = ", ".join([nothing if r is None else cells.quoted(r, ',;"', always=_is_nothing(r)) for r in rooms])
    if typed == safe or any(room and (_is_nothing(room) or cells.quoted(room) != room) for room in rooms):
        return safe
    return typed if cells.words(typed, context.directory("room")) == names else safe


def _wishes(key: str, read: Callable[[str, Context], Any], write: Callable[[Any, Context], str]) -> Kind:
    """Each wish is a list that its weight closes, as in `A, B *3; C`. The last needs none."""

    def read_all(cell: Cell, context: Context) -> list[Data]:
        if cells.means_empty(cell) and cell not in context.known["room"]:
            return []
        text, *rest = cells.split(cells.clock_text(cell), "*")
        wishes = []
        for part in rest:
            weight, *after = re.split(r"[;\n]|,\s", part, maxsplit=1)
            wishes.append({key: read(text, context), "weight": numbers.number(weight.strip())})
            text = "".join(after).strip()
        return [*wishes, {key: read(text, context)}] if text else wishes

    def write_all(wishes: Sequence[Mapping[str, Any]], context: Context) -> str:
        parts = (f"{write(wish[key], context)} *{numbers.digits(wish.get('weight', 1))}" for wish in wishes)
        return "; ".join(parts).removesuffix(" *1")

    return Kind(read_all, write_all)


TEXT = _plain(cells.text, cells.quoted, names="text")
NUMBER = _plain(numbers.number, lambda value: value, is_text=False)
NUMBERS = _plain(numbers.numbers, numbers.numbers_cell)
YES = _plain(cells.yes, lambda value: "yes" if value else "no", choices=["yes", "no"])
HEAD_COUNTS = _plain(_head_counts, _head_counts_cell)
YEAR = _plain(
    lambda cell: None if _is_nothing(cell) else numbers.ordinal(cell),
    lambda year: NOTHING if year is None else year,
    is_text=False,
)
ATTENDANCE = _one_of(_ATTENDANCE)
WEEK_COUNTING = _one_of({way: f"{way}(weeks)?" for way in ("teaching", "calendar")})
RENAMED = _one_of({kind: kind for kind in ("faculty", "teacher", "room", "cohort", "group", "course")})
WEIGHTS = _plain(_weights, lambda weights: "; ".join(f"{name}={numbers.digits(w)}" for name, w in weights.items()))
WORDS = _plain(_words, _words_cell)
STAFF = Kind(staff.read, lambda channels, _: staff.written(channels))
ROOMS_OF_LESSON = Kind(_rooms_of_lesson, _rooms_of_lesson_cell)
NEW_ROOMS = _even_if_none(ROOMS_OF_LESSON)
NEW_TEACHERS = _even_if_none(names_of("teacher"))
CHANGE = _one_of(_CHANGES)

MINUTES = _plain(numbers.minutes, lambda value: value, is_text=False)
MINUTES_OR_ANY = _plain(
    lambda cell: None if folded(cell) == "any" else numbers.minutes(cell), lambda v: "any" if v is None else v
)
SLOTS = Kind(lengths.slot_count, lambda count, context: context.length_cell(count), is_text=False, counts_slots=True)
PAUSE = evolve(SLOTS, read=lengths.pause)
NAMED_HOURS = evolve(SLOTS, read=lengths.named_hours, write=lengths.named_hours_cell)
SPAN = evolve(SLOTS, read=lengths.span)
SPLIT = Kind(lengths.several, lengths.several_cell("+"), counts_slots=True)
LENGTHS = Kind(lengths.several, lengths.several_cell("; "), counts_slots=True)

DATE = Kind(
    lambda cell, context: dates.one_date(cell, context).isoformat(),
    lambda day, context: dates.cell_of(date.fromisoformat(day), context),
)
DATES = Kind(lambda cell, context: [day.isoformat() for day in dates.every_date(cell, context)], DATE.write)
SPANS = Kind(lambda cell, context: [span.as_keys() for span in dates.spans(cell, context)], DATE.write)
TIME_ZONE = _plain(time_zones.time_zone, cells.quoted)
SEMESTER = _plain(numbers.ordinal, lambda value: value, is_text=False)
SEMESTERS = Kind(_semesters, lambda semesters, _: numbers.numbers_cell(semesters))
CLOCK = _plain(cells.clock_text, str)
WEEKS = Kind(_weeks, _weeks_cell)
DAY = Kind(_day, lambda day, _: cells.quoted(day) if isinstance(day, str) else cells.joined(day), one_of="day")
DAYS = Kind(lambda cell, context: context.days_in(cell), lambda days, _: cells.joined(days), names="day")
SLOT = Kind(lambda cell, context: context.slot(cell), lambda name, _: cells.quoted(name), one_of="slot")
PATTERN_DAYS = evolve(DAYS, read=_pattern_days)
PATTERN_STARTS = Kind(_pattern_starts, _pattern_starts_cell)
STUDENT = _plain(_student, cells.quoted)
LUNCH = Kind(_lunch, _lunch_cell)
TIMES_OF_A_DAY = Kind(away.slots_of_a_day, lambda slots, context: times.written([{"slots": slots}], context))
WEIGHTED_TIMES = Kind(lambda cell, context: times.Reader(context).read(cell), times.written)
TIMES = Kind(lambda cell, context: _unweighted(times.Reader(context).read(cell)), times.written)
STARTS = Kind(
    lambda cell, context: _unweighted(times.Reader(context, of_starts=True).read(cell)),
    partial(times.written, of_starts=True),
)
AWAY = Kind(lambda cell, context: _unweighted(away.read(cell, context)), away.written)
SETS_OF_TIMES = (WEIGHTED_TIMES, TIMES, STARTS, AWAY)
WITH_DATES = (DATE, DATES, SPANS, AWAY)
PREFERRED_STARTS = _wishes("times", STARTS.read, partial(times.written, of_starts=True))
PREFERRED_ROOMS = _wishes(
    "rooms", names_of("room").read, lambda rooms, _: ", ".join(cells.quoted(room, ',;"*') for room in rooms)
)
