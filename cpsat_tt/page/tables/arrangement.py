"""Which tables and columns a beginner meets first. The others are shown once they are used, or asked for."""

from cpsat_tt.data.instance import Calendar, Instance
from cpsat_tt.formats.sheets import layout
from cpsat_tt.page.tables.draft import SETTINGS, TITLES, WEEK, Draft
from cpsat_tt.validation.structure import Data

_WEEK = Calendar(
    ["Mon", "Tue", "Wed", "Thu", "Fri"], [f"{hour:02}:00" for hour in range(8, 18)], count_weeks="teaching"
)
EMPTY = Instance("", _WEEK, [], [], [])

_GROUPS = {
    "Time and place": (WEEK, layout.ROOMS.title, layout.TRAVEL.title),
    "Teaching": (layout.TEACHERS.title, layout.COURSES.title, layout.CHANNELS.title, layout.PATTERNS.title),
    "Who attends": (layout.COHORTS.title, layout.GROUPS.title, layout.CURRICULA.title, layout.STUDENTS.title),
    "Rules": (layout.LINKS.title, layout.LIMITS.title, layout.PINS.title, layout.LEFT_OUT.title),
    "Dates": (layout.TERMS.title, layout.HOLIDAYS.title, layout.SWAPS.title, layout.ABSENCES.title),
    "Other": (SETTINGS,),
}
_GROUP_OF = {title: group for group, titles in _GROUPS.items() for title in titles}
GROUP_OF = _GROUP_OF | {title: "Other" for title in TITLES if title not in _GROUP_OF}
"""Of each table, in the order in which they are filled."""

_BASIC = {WEEK, SETTINGS, *(sheet.title for sheet in (layout.ROOMS, layout.TEACHERS, layout.COURSES, layout.TERMS))}
_BASIC_WITH = {
    layout.TERMS.title: (layout.HOLIDAYS.title, layout.ABSENCES.title),
    layout.COHORTS.title: (layout.CURRICULA.title,),
}
"""What is of use once another table is filled."""
_FIRST_COLUMNS = {
    layout.ROOMS.title: {"unavailable"},
    layout.TEACHERS.title: {"unavailable", "avoid"},
    layout.COURSES.title: {"name", "teachers"},
    layout.COHORTS.title: set[str](),
    layout.LINKS.title: {"n", "weight"},
    layout.LIMITS.title: {"teachers", "cohorts", "weight"},
    layout.ABSENCES.title: {"teacher", "room", "last_day", "slots", "reason"},
    SETTINGS: {"name", "lunch", "breaks", "timezone", "language", "words"},
}
"""Beside those that are required. A table that is not here shows all of its columns."""
_FIRST_STEPS = (
    (WEEK, "Check the days, and the slots: the times at which lessons can start."),
    (layout.ROOMS.title, "List the rooms, with their seats."),
    (layout.COURSES.title, "List the courses. Lessons of 2+1 are one lesson of two slots a week, and one of one."),
    (layout.COHORTS.title, "List the bodies of students who study together, such as Physics, year 1."),
    (layout.CURRICULA.title, "Say which cohort attends which course."),
)


def tables_in_use(draft: Draft) -> set[str]:
    """Former names fills itself, so nobody needs to see it."""
    filled = {title for title in TITLES if draft.sheets[title]} - {layout.FORMER_NAMES.title}
    if layout.STUDENTS.title not in filled:
        filled.add(layout.COHORTS.title)
    return _BASIC | filled | {title for other in filled for title in _BASIC_WITH.get(other, ())}


def columns_in_use(draft: Draft, sheet: str) -> set[str]:
    columns = draft.columns(sheet)
    required = {draft.stand_in(sheet, column.key) for column in columns if column.required}
    return required | draft.keys_used(sheet) | _FIRST_COLUMNS.get(sheet, {column.key for column in columns})


def first_steps(draft: Draft) -> list[Data]:
    """None once there are courses and somebody attends them."""
    sheets = draft.sheets
    if sheets[layout.COURSES.title] and (sheets[layout.CURRICULA.title] or sheets[layout.STUDENTS.title]):
        return []
    is_begun = any(sheets[sheet.title] for sheet in layout.LISTS)
    return [{"sheet": sheet, "words": words, "done": is_begun and bool(sheets[sheet])} for sheet, words in _FIRST_STEPS]
