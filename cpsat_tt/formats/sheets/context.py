"""What a cell can refer to: the week, and the names that other sheets define."""

import re
from collections import defaultdict
from collections.abc import Collection, Sequence
from copy import copy
from datetime import date
from functools import cached_property, partial
from typing import NamedTuple

from cpsat_tt.data.clock import clock, slot_times, unit_of, usual_length
from cpsat_tt.data.instance import Calendar, Instance
from cpsat_tt.data.names import WEEKDAYS, is_foreign, minutes_of, weekday_of, weekdays_in
from cpsat_tt.formats.sheets import cells
from cpsat_tt.formats.sheets.cells import QUOTED, Cell, Unclear
from cpsat_tt.validation.spelling import likeness, words_in
from cpsat_tt.validation.wording import listed

LONGEST_STEP = 15
"""The minutes of a slot that is no period of teaching, but only a step on the clock."""


class Directory:
    """The names of one kind, by which a word is known if it differs from just one in case, accents or spacing."""

    def __init__(self, names: Collection[str], *, of_people: bool = False) -> None:
        self.names = names
        self._ways = (likeness, _in_any_order) if of_people else (likeness,)

    @cached_property
    def _by_look(self) -> dict[tuple[int, str], list[str]]:
        found = defaultdict(list)
        for name in self.names:
            for index, way in enumerate(self._ways):
                found[index, way(name)].append(name)
        return found

    def meant_by(self, word: str) -> str | None:
        if word in self.names:
            return word
        alike = (self._by_look.get((index, way(word)), ()) for index, way in enumerate(self._ways))
        return next((names[0] if len(names) == 1 else None for names in alike if names), None)

    def __contains__(self, word: object) -> bool:
        return self.meant_by(str(word)) is not None


def _in_any_order(name: str) -> str:
    return likeness(name) if any(map(str.isdigit, name)) else " ".join(words_in(name))


class DateOrder(NamedTuple):
    """How a date in numbers that reads only one way is written."""

    day_first: bool
    is_dotted: bool


class Context:
    """The calendar need not be valid yet."""

    def __init__(self, calendar: Calendar) -> None:
        self.days = calendar.days
        self.slots = calendar.slots
        self.clock = slot_times(calendar)
        self.slots_are_hours = unit_of(calendar) == "hour"
        self.slot_minutes = usual_length(calendar)
        self.in_minutes = False
        """Whether the slots are steps on the clock, which nobody is to count. A bare length is then in minutes."""
        self.guesses_length = False
        """Whether nothing says how long a slot is, and nobody has been told so yet."""
        self.known: dict[str, Collection[str]] = defaultdict(tuple)
        """The names of each kind, such as "room", as far as they have been read."""
        self._directories: dict[str, Directory] = {}
        self.language = ""
        self.terms: Sequence[tuple[date, date]] = [(term.first_day, term.last_day) for term in calendar.terms]
        self.knows_terms = False
        """Whether they have been read."""
        self.lacks_a_term = False
        """Whether one has a fault, and is not among them."""
        self.date_orders: Collection[DateOrder] = ()
        self.has_foreign_date_cells = False
        """Whether a spreadsheet seems to have made its date cells with day and month in the other order."""
        self.semesters: Collection[float] = ()
        """Those that the sheet Terms has."""
        self.doubts: list[str] = []
        """About the cell that is being read."""
        self._said: set[str] = set()
        self._codes: set[str] = set()

    @classmethod
    def of(cls, instance: Instance) -> "Context":
        context = cls(instance.calendar)
        context.in_minutes = any(course.patterns for course in instance.courses) and _has_steps(instance.calendar)
        context.known["room"] = {room.id for room in instance.rooms}
        context.known["course"] = {course.id for course in instance.courses}
        staff = (name for course in instance.courses for channel in course.channels for name in channel.teachers)
        context.known["teacher"] = {*staff, *(teacher.id for teacher in instance.teachers or ())}
        context.language, context.knows_terms = instance.language or "", True
        return context

    def on_trial(self) -> "Context":
        """For a reading that may not be taken, and whose doubts are not to be told."""
        trial = copy(self)
        trial.doubts, trial._said, trial._codes = [], set(), set()
        return trial

    def days_named(self, word: str) -> list[str]:
        """The day that a word means, or the days of a code such as MWF. None if it is neither."""
        if re.fullmatch(r"[A-Z]([ -]+[A-Z])+", word) and word not in self.days:  # T H is not Th
            return []
        if day := resolved(word, self.days):
            if likeness(cells.unquoted(word)) != likeness(day) and is_foreign(word, self.days):
                self.doubt_once(f"{word!r} is not in the language of the sheet Week, and is read as {day}")
            if word == "SU" and word not in self.days and resolved("Saturday", self.days):
                self.doubt_once(f"SU is read as {day} alone; for Saturday too, write SaSu")
            if word == "TH" and word not in self.days:
                self._note_thursday(word)
            return [day]
        weekdays = weekdays_in(word, self.days)
        if not weekdays and word.isupper() and (weekdays := weekdays_in(word.replace("H", "R"), self.days)):
            self._note_thursday("H")
        coded = [WEEKDAYS[weekday] for weekday in weekdays]
        if lacking := [name for name in coded if resolved(name, self.days) is None]:
            raise Unclear(f"{word} is read as {listed(coded)}, but the sheet Week has no {lacking[0]}")
        return [resolved(name, self.days) or name for name in coded]

    def _note_thursday(self, code: str) -> None:
        self._codes.add(code)
        if self._codes == {"H", "TH"}:
            self.doubt_once("H is read as Thursday, but TH as Thursday alone too; for Tuesday and Thursday, write TR")

    def days_in(self, cell: Cell) -> list[str]:
        """A word that is no day is kept, for validation to name."""
        return [day for word in cells.words(cell, self.days) for day in self.days_named(word) or [cells.unquoted(word)]]

    def slot(self, cell: Cell) -> str:
        word = cells.clock_text(cell)
        return resolved(word, self.slots) or cells.unquoted(word)

    def length_cell(self, slots: int) -> int | str:
        return f"{slots * (self.slot_minutes or 0)} min" if self.in_minutes else slots

    def doubt(self, message: str) -> None:
        self.doubts.append(message)

    def doubt_once(self, message: str) -> None:
        """Of a word that may stand in hundreds of cells."""
        if message not in self._said:
            self._said.add(message)
            self.doubt(message)

    def directory(self, kind: str) -> Directory:
        if kind not in self._directories or self._directories[kind].names is not self.known[kind]:
            self._directories[kind] = Directory(self.known[kind], of_people=kind == "teacher")
        return self._directories[kind]

    def name(self, kind: str, cell: Cell) -> str:
        name = cells.text(cell)
        return name if name != cells.raw(cell) else self.directory(kind).meant_by(name) or name

    def names(self, kind: str, cell: Cell) -> list[str]:
        return [self.name(kind, word) for word in cells.words(cell, self.directory(kind))]


def _has_steps(calendar: Calendar) -> bool:
    step, times = calendar.slot_minutes, slot_times(calendar) or []
    are_even = all(end - start == step and end <= 24 * 60 for start, end in times)
    return step <= LONGEST_STEP and not calendar.ends and are_even and [*calendar.slots] == [clock(a) for a, _ in times]


def resolved(word: str, known: Sequence[str]) -> str | None:
    """The day or slot that a word means: itself, or the only one of the same spelling, weekday or time."""
    if cells.unquoted(word) in known or re.fullmatch(QUOTED, word):
        return cells.unquoted(word) if cells.unquoted(word) in known else None
    for meaning in likeness, partial(weekday_of, among=known), minutes_of:
        meant = cells.minutes_in(word) if meaning is minutes_of else meaning(word)
        if meant is not None and len(same := [name for name in known if meaning(name) == meant]) == 1:
            return same[0]
    return None
