"""The sheets of the other names that things have, or had."""

from cpsat_tt.formats.sheets import kinds
from cpsat_tt.formats.sheets.columns import Column, Sheet
from cpsat_tt.formats.sheets.kinds import TEXT, name_of

FORMER_NAMES = Sheet(
    "Former names",
    [
        Column("Kind", "kind", kinds.RENAMED, "What was renamed.", True),
        Column("Former name", "former", TEXT, "Calendars that were published under it keep their address.", True),
        Column("Current name", "current", TEXT, "What it was renamed to. The oldest change comes first.", True),
    ],
    only_if_filled=True,
    identity=["kind", "former"],
)
LONG_NAMES = Sheet(
    "Long names",
    [
        Column("Day", "days", kinds.DAY, "Fill only one of the first five columns."),
        Column("Slot", "slots", kinds.SLOT, "Of the sheet Week."),
        Column("Teacher", "teachers", name_of("teacher"), "As the courses name them."),
        Column("Room", "rooms", name_of("room"), "Of the sheet Rooms."),
        Column("Students", "students", name_of("audience"), "A cohort or a group."),
        Column("Long name", "long", TEXT, "What calendars and printed grids say in its place.", True),
    ],
    only_if_filled=True,
    identity=["long"],
)
