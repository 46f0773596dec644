"""The workbook's week grids: one below the other, each on a page of its own.

No spreadsheet program fits a row to a merged cell, so the heights are worked out here, and generously.
Where slots are minutes long, a row lasts from one hour or change of lessons to the next, and is as high as it is long.
"""

import math
from collections.abc import Iterator, Sequence
from colorsys import hls_to_rgb
from datetime import date
from functools import cache
from itertools import groupby, pairwise
from typing import NamedTuple
from unicodedata import east_asian_width

from cpsat_tt.data.languages import vocabulary
from cpsat_tt.formats.sheets.printing import fit_to_width
from cpsat_tt.formats.sheets.spreadsheet_ml import MOST_CHARACTERS, Output, Sheet, Style, printable
from cpsat_tt.formats.sheets.xlsx import HEADING
from cpsat_tt.problem.plan import Booking, Plan
from cpsat_tt.problem.problem import Problem
from cpsat_tt.rules.bits import bits, union
from cpsat_tt.validation.wording import when
from cpsat_tt.views.captions import Band, Captions
from cpsat_tt.views.colours import hues
from cpsat_tt.views.labels import day_labels, lesson_weeks_label, pause_at, student_labels
from cpsat_tt.views.subjects import Entry, Role, Subject, has_sections, subjects

_MOST_GRIDS = 1_000  # Excel allows a sheet little more than that many page breaks
_NARROWEST, _WIDEST = 28, 255  # in digits, as Excel measures columns
_DIGIT, _LINE, _TALLEST = 5.25, 13, 409  # in points, as are all the heights
_TITLE_HEIGHT, _DAYS_HEIGHT, _ROOMIEST = 26, 18, 120
_ASPECT = 0.62  # the height for each unit of width that fits within the margins of both A4 and Letter
_PAPER_WIDTH = 785  # of A4 within the margins: what is narrower is not enlarged
_RULE = "B5BFCC"
_TITLE = Style(bold=True, size=14)
_DAY = HEADING._replace(border=_RULE, across="center")
_SLOT = Style(size=10, ink="566171", border=_RULE)
_PAUSE = _SLOT._replace(fill="EFF2F6")

_Stretch = tuple[int, int, Sequence[Entry]]


class _Week(NamedTuple):
    bands: Sequence[Band]
    stretches: Sequence[_Stretch]


def add_grids(book: Output, problem: Problem, plan: Plan) -> None:
    everyone, colours = subjects(problem, plan), hues(problem)
    students = ["subject", *(["cohort"] if problem.audiences else [])] if has_sections(problem) else ["cohort"]
    for kind in *students, "teacher", "room":
        some = [subject for subject in everyone if subject.kind == kind]
        for number, start in enumerate(range(0, len(some) or 1, _MOST_GRIDS), 1):
            sheet = book.add(f"By {kind}{when(number > 1, f' {number}')}")
            _Grids(sheet, problem, kind, colours).fill(some[start : start + _MOST_GRIDS])


class _Grids:
    """One sheet of them."""

    def __init__(self, sheet: Sheet, problem: Problem, kind: str, colours: Sequence[int]) -> None:
        week = problem.week
        self.sheet, self.problem, self.kind, self.colours = sheet, problem, kind, colours
        self.words = vocabulary(problem.instance.language, problem.instance.words)
        self.names = student_labels(problem, self.words) if kind == "cohort" else {}
        self.captions = captions = Captions(problem)
        self.rooms: dict[int | None, str] = {index: captions.of("rooms", x.id) for index, x in enumerate(problem.rooms)}
        labels = [band.label for band in captions.bands]
        self.label_width = min(_WIDEST, 2 + max(map(_width, labels)))
        self.beside_title = [sheet.cell(None, _TITLE)] * len(week.days)
        self.days = [sheet.cell(day, _DAY) for day in (None, *day_labels(problem.instance, captions.days))]
        self.pauses = list(map(self._pause, range(week.size)))
        self.lines, self.block, self.cell = cache(_lines), cache(self._block), cache(sheet.cell)

    def fill(self, some: Sequence[Subject]) -> None:
        """Excel drops page breaks if it is to fit a height. So the days are widened until fitting the width does."""
        weeks, width = list(map(self._week, some)), _NARROWEST
        for week in weeks:
            while width < _WIDEST and sum(self._heights(week, width)) > self._page_height(width):
                width = min(_WIDEST, width + width // 10)
        for subject, week in zip(some, weeks, strict=True):
            roomiest = _ROOMIEST / max(len(band.slots) for band in week.bands)
            self._add(subject, week, _levelled(self._heights(week, width), self._page_height(width), roomiest))
        self._set_up_pages(width)

    def _week(self, subject: Subject) -> _Week:
        stretches = _clusters(subject.entries) if self.captions.is_fine else _stretches(subject.entries)
        return _Week(
            self.captions.bands_around(self.captions.slots_of(x.lesson) for x in subject.entries), [*stretches]
        )

    def _page_width(self, day_width: int) -> float:
        return max(_PAPER_WIDTH, _DIGIT * (self.label_width + day_width * len(self.problem.week.days)))

    def _page_height(self, day_width: int) -> float:
        """What a page has left for the slots."""
        return _ASPECT * self._page_width(day_width) - _TITLE_HEIGHT - _DAYS_HEIGHT

    def _heights(self, week: _Week, day_width: int) -> list[float]:
        """What each slot of its bands needs."""
        heights = {slot: (_LINE + 2) / len(band.slots) for band in week.bands for slot in band.slots}
        for start, length, entries in week.stretches:
            lines, top = self.lines(day_width, self.block(*entries)[1]), start % self.problem.week.stride
            share = min(_TALLEST, (5 + _LINE * lines) / length)
            for slot in range(top, top + length):
                heights[slot] = max(heights[slot], share)
        return list(heights.values())

    def _add(self, subject: Subject, week: _Week, heights: Sequence[float]) -> None:
        sheet, name = self.sheet, self.names.get(subject.name) or self.captions.of(f"{self.kind}s", subject.name)
        if sheet.rows:
            sheet.break_page()
        title = sheet.cell(f"{name}, {self.words['semester']} {subject.semester}", _TITLE)
        sheet.append([title, *self.beside_title], _TITLE_HEIGHT)
        sheet.append(self.days, _DAYS_HEIGHT)
        columns, top = self._columns(week), len(sheet.rows) + 1
        edges = sorted({slot for column in columns for slot in column})
        rows = {slot: top + index for index, slot in enumerate([*edges, week.bands[-1].slots.stop])}
        for index, column in enumerate(columns, 1):
            for start, stop in pairwise([*column, week.bands[-1].slots.stop]):
                if rows[stop] - rows[start] > 1:
                    sheet.merge(index, rows[start], rows[stop] - 1)
        for start, stop in pairwise(rows):
            height = math.floor(4 * sum(heights[start - edges[0] : stop - edges[0]])) / 4
            sheet.append([column.get(start, "") for column in columns], min(_TALLEST, height))

    def _columns(self, week: _Week) -> list[dict[int, str]]:
        """The labels and each day: its cells, by the slot at which they begin. Each lasts until the next."""
        size, stride = self.problem.week.size, self.problem.week.stride
        held = {
            time: (start, self.block(*entries)[0])
            for start, length, entries in week.stretches
            for time in range(start, start + length)
        }
        columns = [{band.slots.start: self.cell(band.label, _SLOT) for band in week.bands}]
        for day in range(0, size, stride):
            contents = (
                (slot, held.get(day + slot) or (~band.slots.start, self.pauses[day + slot]))
                for band in week.bands
                for slot in band.slots
            )
            columns.append({next(run)[0]: cell for (_, cell), run in groupby(contents, lambda each: each[1])})
        return columns

    def _set_up_pages(self, day_width: int) -> None:
        frame, days = self.sheet.frame, len(self.problem.week.days)
        width = self._page_width(day_width) / _DIGIT
        self.sheet.set_column(1, self.label_width)
        for day in range(days):
            self.sheet.set_column(day + 2, min(_WIDEST, (width - self.label_width) / days), _SLOT)
        fit_to_width(frame)
        name = printable(self.problem.instance.name)[:110].replace("&", "&&")  # & begins a code
        imprint = " · ".join(filter(None, [name, date.today().isoformat()]))
        if frame.oddFooter is not None:
            frame.oddFooter.right.text = imprint

    def _pause(self, time: int) -> str:
        pause = pause_at(self.problem.week, time)
        return pause and self.sheet.cell(self.words[pause], _PAUSE)

    def _block(self, *entries: Entry) -> tuple[str, str]:
        """The cell for lessons that meet at once, and its text. Several get a paragraph each."""
        parts: list[tuple[str, str]] = []
        room = MOST_CHARACTERS - 2
        for lesson, role, overlaps in entries:
            title, details = self.captions.course(lesson.course), self._details(lesson, role, bool(overlaps))
            text = (
                "\n".join(["", *details])
                if len(entries) == 1 and not self.captions.is_fine
                else f" {' · '.join(details)}"
            )
            if (room := room - len(title) - len(text) - 1) < 0:
                parts.append(("\n", "\N{HORIZONTAL ELLIPSIS}"))
                break
            parts.append((f"\n{title}" if parts else title, text))
        cell = self.sheet.titled(parts, _coloured(self.colours[entries[0].lesson.course]))
        return cell, "".join(map("".join, parts))

    def _details(self, lesson: Booking, role: Role, overlaps: bool) -> list[str]:
        """When, where and by whom, less what the grid's title says."""
        words, course = self.words, self.problem.courses[lesson.course]
        lines = [self.captions.span(self.captions.slots_of(lesson))] if self.captions.ends else []
        for index in range(len(course.channels)) if role.channel is None else [role.channel]:
            channel, room = course.channels[index], lesson.rooms[index] if index < len(lesson.rooms) else None
            where = [] if self.kind == "room" else [self.rooms.get(room) or words["no room"]]
            if self.kind != "teacher":
                where += [self.captions.of("teachers", name) for name in channel.teachers]
            line = ", ".join(where)
            lines.append(f"{channel.name}: {line}".removesuffix(": ") if channel.name else line)
        weeks = lesson_weeks_label(self.problem, lesson, words)
        marks = weeks, when(role.elective, words["elective"]), when(overlaps, words["overlap"])
        return list(filter(None, [*lines, ", ".join(filter(None, marks))]))


def _stretches(entries: Sequence[Entry]) -> Iterator[_Stretch]:
    """Each run of times with the same lessons: its start, its length, and those lessons."""
    masks = [entry.lesson.mask for entry in entries]
    if sum(masks).bit_count() == sum(map(int.bit_count, masks)):  # nothing was carried, so none overlap
        return ((entry.lesson.start, mask.bit_count(), [entry]) for entry, mask in zip(entries, masks, strict=True))
    runs = (
        (start, end - start, [entry for entry in entries if entry.lesson.mask >> start & 1])
        for start, end in pairwise(bits(union(mask ^ mask << 1 for mask in masks)))
    )
    return (run for run in runs if run[2])


def _clusters(entries: Sequence[Entry]) -> Iterator[_Stretch]:
    """The same, with lessons that overlap in one run, since a piece of a few minutes could hold no text."""
    runs: list[tuple[int, int, list[Entry]]] = []
    for entry in sorted(entries, key=lambda entry: entry.lesson.start):
        start, stop = entry.lesson.start, entry.lesson.mask.bit_length()
        if runs and start < runs[-1][1]:
            runs[-1] = runs[-1][0], max(stop, runs[-1][1]), [*runs[-1][2], entry]
        else:
            runs.append((start, stop, [entry]))
    return ((start, stop - start, some) for start, stop, some in runs)


def _levelled(heights: list[float], page: float, roomiest: float) -> list[float]:
    """The lowest rows are raised to one level, as far as the page has room."""
    for index, height in enumerate(sorted(heights, reverse=True)):
        if (level := page / (len(heights) - index)) >= height:
            return [max(own, min(level, roomiest)) for own in heights]
        page -= height
    return heights


@cache
def _coloured(hue: int) -> Style:
    fill = bytes(round(255 * part) for part in hls_to_rgb(hue / 360, 0.92, 0.78)).hex().upper()
    return Style(size=10, fill=fill, border=_RULE, wraps=True)


def _width(text: str) -> int:
    """In digits. Capitals are wider, and the letters of East Asia are twice as wide."""
    wide = 0 if text.isascii() else sum(east_asian_width(letter) in "WF" for letter in text)
    return len(text) + wide + sum(map(str.isupper, text)) // 3


def _lines(column: int, text: str) -> int:
    """How many it takes in a column so wide, if it is broken at spaces."""
    count = 0
    for line in text.split("\n"):
        if _width(line) <= column:
            count += 1
            continue
        left = -1
        for width in map(_width, line.split(" ")):
            if width > left:
                more, over = divmod(width, column)
                count, left, width = count + more + 1, column, over
            left -= width + 1
    return count
