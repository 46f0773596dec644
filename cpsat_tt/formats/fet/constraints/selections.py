"""The constraints on a list of activities at selected times. Each becomes a limit on a tag that they are given."""

from collections.abc import Iterator
from functools import partial

from cpsat_tt.formats.fet.constraints.fields import Constraint, Meanings
from cpsat_tt.formats.fet.demands import Demand, Limited, Tagged


def _at_most(rule: str, number: str, constraint: Constraint) -> Iterator[Demand]:
    constraint.require_hard()
    courses, times, n = constraint.listed(), constraint.times("Selected_Time_Slot"), constraint.record.number(number)
    if courses and times:
        selections = constraint.contents.selections
        tag = constraint.new_tag(f"selection {selections.setdefault(frozenset(courses), len(selections) + 1)}")
        yield Tagged(courses, None, tag)
        yield Limited([tag], None, "courses", rule, n, tag, times=times)


TYPES = {
    "max_hours_weekly": ("ActivitiesOccupyMaxTimeSlotsFromSelection", "Max_Number_of_Occupied_Time_Slots"),
    "max_at_once": ("ActivitiesMaxSimultaneousInSelectedTimeSlots", "Max_Number_of_Simultaneous_Activities"),
}
"""By their rules, with the field that has the limit's `n`."""
MEANINGS: Meanings = {name: partial(_at_most, rule, number) for rule, (name, number) in TYPES.items()}
