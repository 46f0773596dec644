"""The sheets of rules and wishes."""

from collections.abc import Mapping

from cpsat_tt.formats.sheets import kinds
from cpsat_tt.formats.sheets.columns import Column, Kind, Sheet
from cpsat_tt.formats.sheets.kinds import NUMBER, SLOTS, TEXT, TIMES, YES, name_of, names_of
from cpsat_tt.formats.sheets.layout.shared import (
    EACH_CHANNEL,
    END,
    LESSON,
    ONLY,
    WHEN,
)
from cpsat_tt.rules.measures import MEASURES, Measure
from cpsat_tt.rules.relations import RELATIONS, Relation


def _rule(kind: str, rules: Mapping[str, Relation | Measure]) -> Column:
    return Column("Rule", "rule", kinds.rule_of(kind, rules), "The sheet Kinds of rule says what each means.", True)


def _kind_of_n(name: str, words: str) -> Kind:
    """By the unit that the rule's sentence gives its number."""
    if "hours}" in words:
        return kinds.NAMED_HOURS if "hours" in name else kinds.SPAN if "span" in name else SLOTS
    return next((kinds.count_of(unit) for unit in ("day", "lesson", "room", "time") if f"{{{unit}s}}" in words), NUMBER)


def _n(rules: Mapping[str, Relation | Measure], *, required: bool) -> Column:
    by_rule = {name: _kind_of_n(name, rule.words) for name, rule in rules.items()}
    note = "The rule's number. Where that is a time:"
    return Column("N", "n", NUMBER, note, required, varies=lambda row: by_rule.get(row.get("rule", ""), NUMBER))


_WEIGHT = Column("Weight", "weight", NUMBER, "Empty for a hard rule. With a weight, it is a wish.")
LINKS = Sheet(
    "Links",
    [
        _rule("link", RELATIONS),
        Column("Courses", "courses", names_of("course"), "With commas, and in order if the rule has one.", True),
        _n(RELATIONS, required=False),
        _WEIGHT,
        Column("Any order", "any_order", YES, "May courses that are back to back come in any order?"),
        Column("Gap", "gap", kinds.PAUSE, "For max_breaks and max_block: the longest pause that is no break."),
        Column(
            "Factor", "factor", NUMBER, "For a wish on days: its weekly mean is multiplied by this, and rounded down."
        ),
    ],
    identity=["rule", "courses"],
)
LIMITS = Sheet(
    "Limits",
    [
        _rule("limit", MEASURES),
        _n(MEASURES, required=True),
        Column("Teachers", "teachers", kinds.all_or_names_of("teacher"), "Their names, or: all", also=["Teacher"]),
        Column(
            "Cohorts",
            "cohorts",
            kinds.all_or_names_of("audience"),
            "all, or cohorts and groups: Engineering year 1, Physics year 2 group A",
            also=["Cohort"],
        ),
        Column("Tag", "tag", name_of("tag"), "Only the courses with this tag count. All, if empty."),
        Column("After", "after", name_of("tag"), "For the rules on what comes after a lesson: that lesson's tag."),
        Column("Times", "times", TIMES, "Only these times count, as in: 12:00-15:00. All, if empty.", needless=ONLY),
        _WEIGHT,
    ],
    identity=["rule", "n", "teachers", "cohorts"],
)
PINS = Sheet(
    "Pins",
    [
        *LESSON,
        Column("Rooms", "rooms", kinds.ROOMS_OF_LESSON, f"{EACH_CHANNEL} Any, if empty.", also=["Room"]),
        Column("Weeks", "weeks", kinds.WEEKS, "For a course whose patterns differ in their weeks."),
    ],
    identity=WHEN,
    alternatives=[END],
)
LEFT_OUT = Sheet(
    "Left out",
    [Column("Rule", "rule", TEXT, "A rule of the file that this was made from, which no timetable will heed.", True)],
    only_if_filled=True,
    identity=["rule"],
)
