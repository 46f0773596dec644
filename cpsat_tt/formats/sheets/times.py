"""Times as people type them: `Mon 08:00-10:00; Fri (semester 2)`, `only Tue and Thu`, `Fri after 16:00 *3`."""

import re
from collections.abc import Mapping, Sequence
from itertools import product
from typing import Any

from attrs import evolve, frozen

from cpsat_tt.data.clock import clock
from cpsat_tt.data.names import weekday_of
from cpsat_tt.formats.sheets import cells, numbers, phrases
from cpsat_tt.formats.sheets.cells import DASHES, Cell, Unclear, as_time, minutes_in
from cpsat_tt.formats.sheets.context import Context, resolved
from cpsat_tt.formats.sheets.phrases import AND, DAY, EXCEPT, FILLER, ONLY, SEMESTERS, TIME, WEEKS, WEIGHT, Token
from cpsat_tt.validation.spelling import likeness
from cpsat_tt.validation.structure import Data
from cpsat_tt.validation.wording import quote, unknown, when

_ALWAYS = "always"
_EARLIEST, _NOON, _MIDNIGHT = 7 * 60, 12 * 60, 24 * 60
_SPECIAL = f' ,;"*@({DASHES}'
_EXAMPLE = "as in: Mon 08:00-10:00; Fri"
_DAYS = r"f?d[tu]d|wd,d|[dWE]"
_TIMES = r"f?s[tu]s|ws,s|[af]s,?[bu]s|[af]so?|so|[bu]s|[sMA]"
_PIECE = re.compile(rf"(?P<days>{_DAYS})|(?P<slots>{_TIMES})|.")
"""Of a phrase's parts: `d` is a day and `s` a time, and the others are the words of `phrases`."""
_DAYS_WITH_TIMES = re.compile(rf"(?:(?:{_DAYS}),*)+(?:{_TIMES})")
_TWO_CODES = re.compile(r"(?<!-)\b(?:M-W|Tu?-(?:Th|R|H)|W-F)\b(?!-)")
_ENDINGS = {SEMESTERS: "semesters", WEEKS: "weeks", WEIGHT: "weight"}
"""The parts that follow an entry's days and times, with their keys."""
_PERIOD_WITH_TIME = re.compile(r"[MA][sabufw]|s[MA]")


@frozen
class Reader:
    context: Context
    of_starts: bool = False
    """Whether a range takes the slots that begin in it, rather than all that it overlaps."""
    wholly: bool = False
    """Whether it takes only those that lie within it, as the times that suit must."""

    def read(self, cell: Cell) -> list[Data]:
        """A line break separates entries too, except between days and their times."""
        text = cells.clock_text(cell)
        if all(cells.plainly(name) == name for name in (*self.context.days, *self.context.slots) if name in text):
            text = cells.plainly(text)
        parts = [
            [phrases.tokens(line, self.context) for line in cells.split(part, "\n") if line]
            for part in cells.split(text, ";")
        ]
        if (codes := _TWO_CODES.search(text)) and codes[0] not in self.context.days:
            self.context.doubt(
                f"{codes[0]} is read as three days; for just the two, write {''.join(codes[0].split('-'))}"
            )
        shapes = [_shape(line) for part in parts for line in part]
        if len(shapes) > 1 and any(shape.startswith(EXCEPT) for shape in shapes):
            raise Unclear("it is unclear how far except reaches; say from what, as in: Mon-Fri except Wed")
        has_only = ONLY in "".join(shapes)
        entries = [entry for part in parts for entry in evolve(self, wholly=has_only)._lines(part)]
        if not has_only:
            return entries
        only = [re.fullmatch(r"y+[^yx]+|[^yx]+y+([*mk]*)", shape) is not None for shape in shapes]
        if not (all(only) or (only[0] and shapes[0][0] == ONLY and ONLY not in "".join(shapes[1:]))):
            raise Unclear("it is unclear how far only reaches; begin the cell with it, as in: only Tue; Thu morning")
        return entries if self.of_starts else self._all_but(entries, text)

    def days(self, cell: Cell) -> list[str]:
        """Of a cell that has nothing else: MWF, M-W-F, Mon-Thu, Tue and Thu."""
        entries = self.read(cell)
        if any(entry.keys() != {"days"} for entry in entries):
            raise Unclear(f"expected days alone, as in MWF or Tue, Thu; found {quote(cells.raw(cell))}")
        return [day for entry in entries for day in entry["days"]]

    def _all_but(self, entries: Sequence[Data], text: str) -> list[Data]:
        """Nobody says that they are away only on Tuesdays by `only Tue`: it is when they can teach."""
        if any("semesters" in entry for entry in entries) or len({entry.get("weight") for entry in entries}) > 1:
            raise Unclear("only cannot go with semesters or several weights; list the other times instead")
        if any("weeks" in entry for entry in entries):
            raise Unclear("only cannot go with weeks; list the other times instead")
        others = self._without([{}], entries)
        self.context.doubt(f"{quote(text)} is read as the times that suit, and so as: {written(others, self.context)}")
        return others

    def _without(self, entries: Sequence[Data], excepted: Sequence[Data]) -> list[Data]:
        """With the weight and the semesters that either has."""
        days, slots = self.context.days, self.context.slots
        taken, left = (
            {at for entry in some for at in product(entry.get("days", days), entry.get("slots", slots))}
            for some in (excepted, entries)
        )
        by_slots: dict[tuple[str, ...], list[str]] = {}
        for day in days:
            if own := tuple(slot for slot in slots if (day, slot) in left and (day, slot) not in taken):
                by_slots.setdefault(own, []).append(day)
        if any(len({str(e[key]) for e in (*entries, *excepted) if key in e}) > 1 for key in ("semesters", "weight")):
            raise Unclear("give the weight or the semesters once, as in: Mon-Fri except Wed *2")
        if any("weeks" in entry for entry in (*entries, *excepted)):
            raise Unclear("except cannot go with weeks; list the times instead")
        more = {key: entry[key] for entry in (*entries, *excepted) for key in ("semesters", "weight") if key in entry}
        found = ({"days": same, "slots": [*own]} for own, same in by_slots.items())
        whole = {"days": len(days), "slots": len(slots)}
        return [{key: names for key, names in entry.items() if len(names) < whole[key]} | more for entry in found]

    def _lines(self, lines: Sequence[Sequence[Token]]) -> list[Data]:
        entries: list[Data] = []
        for line in lines:
            if (cut := next((at for at, token in enumerate(line) if token.part == EXCEPT), None)) is not None:
                if len(lines) > 1:
                    raise Unclear("it is unclear how far except reaches; put semicolons between entries")
                excepted = evolve(self, wholly=True)._entries(line[cut + 1 :])
                return self._without(self._entries(line[:cut]), excepted)
            first, *rest = self._entries(line)
            if entries and "days" in (before := entries[-1]) and "days" not in first:
                first["days"] = before["days"]
                if "slots" not in before:
                    if {*_ENDINGS.values()} & before.keys() & first.keys():
                        raise Unclear("it is unclear whether a line break ends the entry; put a semicolon there")
                    first = entries.pop() | first
            entries += [first, *rest]
        return entries

    def _entries(self, line: Sequence[Token]) -> list[Data]:
        """Days with their times, once or several times over; or times, and then their days."""
        words = [token for token in line if token.part not in (FILLER, ONLY)]
        shape, entries = _shape(words), [dict[str, Any]()]
        if not words and line and not any(likeness(token.text) in (_ALWAYS, "all", "every", "daily") for token in line):
            raise Unclear(f"{line[0].text!r} names no time; write times {_EXAMPLE}")
        if words and words[-1].part == AND and words[-1].text in ("+", "/"):
            self._refuse(words[-1:])
        if _PERIOD_WITH_TIME.search(shape) or (shape.startswith("Md") and words[0].text == "am"):  # German: am Montag
            self._require_known(words)
            raise Unclear(f"give the day first, and then either a part of it or times, {_EXAMPLE} morning")
        for piece in _PIECE.finditer(shape):
            entry, own = entries[-1], words[piece.start() : piece.end()]
            if "weeks" in entry and piece[0] not in (SEMESTERS, WEIGHT, AND):
                raise Unclear("weeks end an entry; put a semicolon after them, as in: Mon (odd weeks); Fri")
            if "semesters" in entry and piece[0] not in (WEEKS, WEIGHT, AND):
                raise Unclear("semesters end an entry; put a semicolon after them, as in: Mon (semester 1); Fri")
            if "weight" in entry and piece[0] not in (SEMESTERS, WEEKS, AND):
                raise Unclear("a weight ends an entry; put a semicolon after it, as in: Mon *2; Fri *3")
            if piece["days"]:
                is_leading = list(entry) == ["slots"] and shape[piece.start() - 1] != AND
                if "slots" in entry and not (is_leading or list(entry) == ["slots", "days"]):
                    if (
                        "days" not in entry
                        or {*shape} & _ENDINGS.keys()
                        or not _DAYS_WITH_TIMES.match(shape, piece.start())
                    ):
                        raise Unclear(f"{own[0].text} follows a time; put a semicolon between entries, {_EXAMPLE}")
                    entries.append(entry := {})
                entry.setdefault("days", []).extend(self._days(own))
            elif piece["slots"]:
                if list(entry)[:2] == ["slots", "days"]:
                    raise Unclear(f"{own[0].text} follows a day and its time; put a semicolon between entries")
                entry.setdefault("slots", []).extend(self._slots(own))
            elif piece[0] == WEIGHT:
                entry["weight"] = numbers.number(own[0].text)
            elif piece[0] == SEMESTERS:
                entry["semesters"] = numbers.ordinals(own[0].text)
            elif piece[0] == WEEKS:
                word = own[0].text.split()[0].casefold()
                entry["weeks"] = word if word in ("odd", "even") else numbers.ordinals(own[0].text)
            elif piece[0] != AND:
                self._refuse(words[piece.start() :])
        return entries

    def _refuse(self, rest: Sequence[Token]) -> None:
        self._require_known(rest[1:2])
        raise Unclear(f"cannot read {rest[0].typed!r}; write times {_EXAMPLE}")

    def _require_known(self, words: Sequence[Token]) -> None:
        """Where a phrase makes no sense, an unknown word is the likelier fault."""
        for token in words:
            if token.part == TIME and minutes_in(token.text) is None:
                _known(token.text, "day or slot", self.context.slots, self.context.days)

    def _days(self, words: Sequence[Token]) -> Sequence[str]:
        days, names = self.context.days, [token.text for token in words if token.part == DAY]
        if not names:
            wanted = range(5) if words[0].part == phrases.WEEKDAYS else range(5, 7)
            if not (found := [day for day in days if weekday_of(day, days) in wanted]):
                raise Unclear(f"the sheet Week has no {words[0].text}")
            return found
        start, end = (days.index(_known(word, "day", days)) for word in (names[0], names[-1]))
        if start > end:
            raise Unclear(f"{names[0]} comes after {names[-1]}")
        return days[start : end + 1]

    def _slots(self, words: Sequence[Token]) -> Sequence[str]:
        """A range takes every slot that it overlaps, so it stops short of the slot that starts as it ends."""
        context, shape = self.context, _shape(words)
        names, typed = [token.text for token in words if token.part == TIME], " ".join(token.text for token in words)
        typed = re.sub(f" ([{DASHES}]) ", r"\1", typed)
        if shape == TIME:
            if context.in_minutes and not self.of_starts:
                context.doubt(f"{typed} alone is read as {context.length_cell(1)}; give a range, as in 10:00-12:00")
            return [_known(names[0], "day or slot", context.slots, context.days)]
        times = [minutes for name in names if (minutes := minutes_in(name)) is not None]
        if context.clock is None and len(times) == len(names):
            raise Unclear(f"{typed} needs the slots of the sheet Week to be rising times; else list them, with commas")
        if len(times) < len(names) or context.clock is None:
            for name in names:
                _known(name, "day or slot", context.slots, context.days)
            raise Unclear(f"{typed} is not a range of clock times; list the slots, with commas")
        start, end = _span(shape, names, times)
        if len(times) == 1 and start and start < min(context.clock[0][0], _EARLIEST):
            raise Unclear(f"{typed} is before the first slot; for the afternoon, write {clock(start + _NOON)}")
        timed = dict(zip(context.slots, context.clock, strict=True))
        touched = [slot for slot, (a, b) in timed.items() if a < end and start < b]
        if self.of_starts or not names:
            verb, slots = "begins", [slot for slot in touched if start <= timed[slot][0]]
        elif self.wholly:
            verb, slots = "lies wholly", [slot for slot in touched if start <= timed[slot][0] and timed[slot][1] <= end]
        else:
            verb, slots = "is", touched
        if not slots or start >= end:
            later = "-".join(clock(at + _NOON if at < _EARLIEST else at) for at in times)
            hint = when(0 < end < _EARLIEST, f"; for the afternoon, write {later}")
            is_pause = not touched and context.clock[0][0] < start < end < context.clock[-1][1]
            hint += when(is_pause, ": the sheet Week has a pause then, so leave it out")
            raise Unclear(f"no slot {verb} in {typed if len(times) > 1 else quote(typed)}{hint}")
        is_bare = len(times) == 2 and end <= _NOON and not any(re.search("(?i)^0|m$", as_time(name)) for name in names)
        if is_bare and start < context.clock[0][0] and start + _NOON < context.clock[-1][1]:
            evening = f"{clock(start + _NOON)}-{clock(end + _NOON)}"
            context.doubt(f"{typed} is read as the morning; for later in the day, write {evening}")
        return slots


def _shape(words: Sequence[Token]) -> str:
    return "".join(token.part for token in words if token.part != FILLER)


def _span(shape: str, names: Sequence[str], times: Sequence[int]) -> tuple[int, int]:
    if not times:
        return (0, _NOON) if shape == phrases.MORNING else (_NOON, _MIDNIGHT)
    if len(times) == 1:
        return (0, times[0]) if shape[0] in "bu" else (times[0], _MIDNIGHT)
    return start_of_range(names, times[0], times[1]), times[1]


def start_of_range(words: Sequence[str], start: int, end: int) -> int:
    """The pm of 2-4pm holds for both ends."""
    first, last = (as_time(word).lower() for word in words)
    shares_pm = last.endswith("pm") and not first.endswith("m") and start + _NOON < end
    return start + _NOON if shares_pm else start


def _known(word: str, kind: str, known: Sequence[str], others: Sequence[str] = ()) -> str:
    if (name := resolved(word, known)) is None:
        if resolved(word, others):
            raise Unclear(f"{word} is a day, but only times can stand here")
        raise Unclear(unknown(kind, cells.unquoted(word), [*others, *known]))
    return name


def written(entries: Sequence[Mapping[str, Any]], context: Context, *, of_starts: bool = False) -> str:
    return "; ".join(_words(entry, context, of_starts or not context.in_minutes) for entry in entries)


def _words(entry: Mapping[str, Any], context: Context, names_lone_slots: bool) -> str:
    def word(name: str) -> str:
        return cells.quoted(name, _SPECIAL, always=likeness(name) in phrases.KEYWORDS or phrases.binds(name))

    times = context.clock or []
    runs: list[list[int]] = []
    for index in map(context.slots.index, entry.get("slots", ())):
        if runs and times and runs[-1][-1] == index - 1 and times[index][1] <= _MIDNIGHT:
            runs[-1].append(index)
        else:
            runs.append([index])
    slots = [
        word(context.slots[run[0]])
        if len(run) == 1 and names_lone_slots
        else f"{clock(times[run[0]][0])}-{clock(times[run[-1]][1])}"
        for run in runs
    ]
    ambiguous = any(piece.startswith('"') or resolved(piece.split("-")[0], context.days) for piece in slots)
    parts = [", ".join(map(word, entry.get("days", ()))), when(ambiguous, "@"), ", ".join(slots)]
    semesters = f" (semester {', '.join(map(str, entry['semesters']))})" if "semesters" in entry else ""
    weeks = f" ({numbers.weeks_text(entry['weeks'])})" if "weeks" in entry else ""
    weight = f" *{numbers.digits(entry['weight'])}" if "weight" in entry else ""
    return (" ".join(filter(None, parts)) or _ALWAYS) + semesters + weeks + weight
