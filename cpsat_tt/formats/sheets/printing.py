"""How a sheet is printed: on landscape pages, and a list never in type below 8 points."""

import math
from collections.abc import Sequence

from openpyxl.worksheet.page import PageMargins
from openpyxl.worksheet.worksheet import Worksheet

from cpsat_tt.formats.sheets.spreadsheet_ml import Style

_SMALLEST_SCALE = math.ceil(100 * 8 / Style().size)  # percent
_PAPER = 734  # points within the margins of Letter, which is narrower than A4
_DIGIT = 5.6  # points, as wide as spreadsheet programs make the unit of a column's width
_MOST_DIGITS = _PAPER / _DIGIT * 100 / _SMALLEST_SCALE
_NARROWEST = 12  # digits


def narrowed(widths: Sequence[int]) -> list[int]:
    """The widest columns give way until all fit across one page. If there are too many for that, each fits on one."""
    levels = range(max(widths, default=0), _NARROWEST - 1, -1)
    level = next((x for x in levels if sum(min(width, x) for width in widths) <= _MOST_DIGITS), _MOST_DIGITS // 4)
    return [min(width, int(level)) for width in widths]


def fit_to_width(frame: Worksheet) -> None:
    """As many pages as it takes downwards."""
    frame.page_setup.orientation, frame.page_setup.fitToPage, frame.page_setup.fitToHeight = "landscape", True, 0
    frame.page_margins = PageMargins(left=0.4, right=0.4, top=0.4, bottom=0.6, footer=0.3)


def set_up(frame: Worksheet, widths: Sequence[int]) -> None:
    """A list that is too wide for one page goes on over further ones, each with its first column."""
    fit_to_width(frame)
    if sum(widths) > _MOST_DIGITS:
        frame.page_setup.fitToPage, frame.page_setup.scale = False, _SMALLEST_SCALE
        frame.print_title_cols = "A:A"
