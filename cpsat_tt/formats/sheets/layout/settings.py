"""The sheets Settings and Week, which are no lists."""

from cpsat_tt.formats.sheets import kinds
from cpsat_tt.formats.sheets.columns import Column, Sheet
from cpsat_tt.formats.sheets.kinds import NUMBER, TEXT, TIMES
from cpsat_tt.formats.sheets.layout.shared import (
    ONLY,
)
from cpsat_tt.problem.objectives import OBJECTIVES

SETTINGS = Sheet(
    "Settings",
    [
        Column("Setting", "setting", TEXT, "Leave these names as they are.", True),
        Column("Value", "value", TEXT, "Empty means the default.", True),
    ],
    identity=["setting"],
)
SETTING_ROWS = (
    Column("Name", "name", TEXT, "A title for reports."),
    Column("Lunch", "lunch", kinds.LUNCH, "The lunch slot, if there is one, or several: 12:00-14:00"),
    Column("Reserve days", "reserve_days", kinds.DAYS, "Days that only some courses may use, as in: Sat"),
    Column("Slot minutes", "slot_minutes", kinds.MINUTES, "How long a slot lasts. If empty, the sheet Week decides."),
    Column("Time zone", "timezone", kinds.TIME_ZONE, "For calendars, as in: Europe/Rome"),
    Column(
        "Objectives",
        "objectives",
        kinds.keywords_of("objective", OBJECTIVES),
        "Most important first. If empty: flow, conflicts, elective_overlaps (with no traffic), preferences, smoothing",
    ),
    Column("Weights", "weights", kinds.WEIGHTS, "Instead of an order, as in: flow=1; conflicts=50"),
    Column(
        "Soft rules",
        "soft_rules",
        kinds.keywords_of("soft rule", ["capacity", "unsuitable_room"]),
        "Rules that are only costs: capacity, unsuitable_room",
    ),
    Column(
        "Breaks",
        "breaks",
        TIMES,
        "Times in which nothing is taught, and nobody is idle: Wed 14:00-18:00",
        needless=ONLY,
    ),
    Column(
        "Longest pause",
        "longest_pause",
        kinds.MINUTES_OR_ANY,
        "The most minutes between two slots of one lesson, or: any. 30 if empty.",
    ),
    Column(
        "Weeks",
        "weeks",
        NUMBER,
        "How many weeks a semester has, if the sheet Terms does not say. 14 if empty.",
        needless=r"(?<=\d) ?weeks$",
    ),
    Column(
        "Count weeks",
        "count_weeks",
        kinds.WEEK_COUNTING,
        "teaching: a week that is all holidays has no number. calendar, or empty: every week has one.",
    ),
    Column("Language", "language", TEXT, "Of the students' edition and calendars, as in: it. English if empty."),
    Column("Words", "words", kinds.WORDS, "Your own words there, as in: group=Turma; odd weeks=semanas A"),
)
WEEK = "Week"
WEEK_CORNER = "Slot"
WEEK_CORNERS = ("slot", "time")  # as read, in any case
WEEK_ENDS = "End"
WEEK_END = "End of day"
WEEK_NOTE = (
    "A column for each day and a row for each slot, as in 08:30 or 08:30-10:00. "
    "For classes of 50 and 75 minutes, one row will do: 08:00-18:00 every 5 min. "
    "The numbers say how heavy traffic is then; leave all empty if it does not matter."
)
