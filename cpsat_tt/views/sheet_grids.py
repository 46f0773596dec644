"""The workbook's week grids: one below the other, each on a page of its own.

No spreadsheet program fits a row to a merged cell, so the heights are worked out here, and generously.
"""

from collections.abc import Iterator, Sequence
from colorsys import hls_to_rgb
from datetime import date
from functools import cache
from itertools import pairwise
from unicodedata import east_asian_width

from openpyxl.worksheet.page import PageMargins

from cpsat_tt.data.languages import vocabulary
from cpsat_tt.formats.sheets.spreadsheet_ml import MOST_CHARACTERS, Output, Sheet, Style, printable
from cpsat_tt.formats.sheets.xlsx import HEADING, fit_to_width
from cpsat_tt.problem.plan import Booking, Plan
from cpsat_tt.problem.problem import Problem
from cpsat_tt.rules.bits import bits, first, union
from cpsat_tt.validation.wording import when
from cpsat_tt.views.captions import Captions
from cpsat_tt.views.colours import hues
from cpsat_tt.views.labels import DASH, pause_at, student_labels, weeks_label
from cpsat_tt.views.subjects import KINDS, Entry, Role, Subject, subjects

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


def add_grids(book: Output, problem: Problem, plan: Plan) -> None:
    everyone, colours = subjects(problem, plan), hues(problem)
    for kind in KINDS:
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
        labels = captions.slots
        self.label_width = min(_WIDEST, 2 + max(map(_width, labels)))
        self.beside_title = [sheet.cell(None, _TITLE)] * len(week.days)
        self.days = [sheet.cell(day, _DAY) for day in (None, *captions.days)]
        self.empty = [
            [sheet.cell(label, _SLOT), *map(self._pause, range(slot, week.size, week.stride))]
            for slot, label in enumerate(labels)
        ]
        self.lines, self.block, self.span = cache(_lines), cache(self._block), cache(self._span)

    def fill(self, some: Sequence[Subject]) -> None:
        """Excel drops page breaks if it is to fit a height. So the days are widened until fitting the width does."""
        weeks, width = [list(_stretches(subject.entries)) for subject in some], _NARROWEST
        for stretches in weeks:
            while width < _WIDEST and sum(self._heights(stretches, width)) > self._page_height(width):
                width = min(_WIDEST, width + width // 10)
        for subject, stretches in zip(some, weeks, strict=True):
            self._add(subject, stretches, _levelled(self._heights(stretches, width), self._page_height(width)))
        self._set_up_pages(width)

    def _page_width(self, day_width: int) -> float:
        return max(_PAPER_WIDTH, _DIGIT * (self.label_width + day_width * len(self.problem.week.days)))

    def _page_height(self, day_width: int) -> float:
        """What a page has left for the slots."""
        return _ASPECT * self._page_width(day_width) - _TITLE_HEIGHT - _DAYS_HEIGHT

    def _heights(self, stretches: Sequence[_Stretch], day_width: int) -> list[int]:
        """What each slot's row needs."""
        week = self.problem.week
        heights = [_LINE + 2] * week.slots
        for start, length, entries in stretches:
            lines, slot = self.lines(day_width, self.block(*entries)[1]), start % week.stride
            share = min(_TALLEST, (4 + _LINE * lines) // length + 1)
            for row in range(slot, slot + length):
                heights[row] = max(heights[row], share)
        return heights

    def _add(self, subject: Subject, stretches: Sequence[_Stretch], heights: Sequence[int]) -> None:
        sheet, name = self.sheet, self.names.get(subject.name) or self.captions.of(f"{self.kind}s", subject.name)
        if sheet.rows:
            sheet.break_page()
        title = sheet.cell(f"{name}, {self.words['semester']} {subject.semester}", _TITLE)
        sheet.append([title, *self.beside_title], _TITLE_HEIGHT)
        sheet.append(self.days, _DAYS_HEIGHT)
        top, rows = len(sheet.rows) + 1, [row.copy() for row in self.empty]
        for start, length, entries in stretches:
            day, slot = divmod(start, self.problem.week.stride)
            rows[slot][day + 1] = self.block(*entries)[0]
            for row in range(slot + 1, slot + length):
                rows[row][day + 1] = ""
            if length > 1:
                sheet.merge(day + 2, top + slot, top + slot + length - 1)
        for cells, height in zip(rows, heights, strict=True):
            sheet.append(cells, height)

    def _set_up_pages(self, day_width: int) -> None:
        frame, days = self.sheet.frame, len(self.problem.week.days)
        width = self._page_width(day_width) / _DIGIT
        self.sheet.set_column(1, self.label_width)
        for day in range(days):
            self.sheet.set_column(day + 2, min(_WIDEST, (width - self.label_width) / days), _SLOT)
        fit_to_width(frame)
        frame.page_margins = PageMargins(left=0.4, right=0.4, top=0.4, bottom=0.6, footer=0.3)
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
            text = "\n".join(["", *details]) if len(entries) == 1 else f" {' · '.join(details)}"
            if (room := room - len(title) - len(text) - 1) < 0:
                parts.append(("\n", "\N{HORIZONTAL ELLIPSIS}"))
                break
            parts.append((f"\n{title}" if parts else title, text))
        cell = self.sheet.titled(parts, _coloured(self.colours[entries[0].lesson.course]))
        return cell, "".join(map("".join, parts))

    def _span(self, times: int) -> str:
        week = self.problem.week
        start, last = first(times) % week.stride, (times.bit_length() - 1) % week.stride
        return f"{self.captions.starts[start]}{DASH}{self.captions.ends[last]}" if self.captions.ends else ""

    def _details(self, lesson: Booking, role: Role, overlaps: bool) -> list[str]:
        """When, where and by whom, less what the grid's title says."""
        words, course = self.words, self.problem.courses[lesson.course]
        lines = [self.span(lesson.mask)]
        for index in range(len(course.channels)) if role.channel is None else [role.channel]:
            channel, room = course.channels[index], lesson.rooms[index] if index < len(lesson.rooms) else None
            where = [] if self.kind == "room" else [self.rooms.get(room) or words["no room"]]
            if self.kind != "teacher":
                where += [self.captions.of("teachers", name) for name in channel.teachers]
            line = ", ".join(where)
            lines.append(f"{channel.name}: {line}".removesuffix(": ") if channel.name else line)
        if course.weeks or role.elective or overlaps:
            marks = weeks_label(course, words), when(role.elective, words["elective"]), when(overlaps, words["overlap"])
            lines.append(", ".join(filter(None, marks)))
        return list(filter(None, lines))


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


def _levelled(heights: list[int], page: float) -> list[int]:
    """The lowest rows are raised to one level, as far as the page has room."""
    for index, height in enumerate(sorted(heights, reverse=True)):
        if (level := int(page / (len(heights) - index))) >= height:
            level = min(level, _ROOMIEST)
            return [own if own > level else level for own in heights]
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
