"""The constraints between activities, which become links."""

from collections.abc import Iterator
from functools import partial
from itertools import combinations, product

from cpsat_tt.formats.fet.constraints.fields import Constraint, Meanings
from cpsat_tt.formats.fet.demands import Demand, Linked

ORDINALS = ("First", "Second", "Third")


def _listed(rule: str, number: str | None, constraint: Constraint) -> Iterator[Demand]:
    """A constraint on a list keeps its active members."""
    yield Linked(constraint.listed(), constraint.weight, rule, constraint.record.number(number) if number else None)


def _named(rule: str, count: int, constraint: Constraint, *, any_order: bool = False) -> Iterator[Demand]:
    """A constraint on two or three goes with any of them that is inactive."""
    courses = [name for ordinal in ORDINALS[:count] for name in constraint.activity(f"{ordinal}_Activity_Id")]
    if len(set(courses)) < len(courses):
        constraint.record.fail(f"{constraint.record.tag} names one activity twice")
    elif len(courses) == count:
        if count > 2:
            constraint.require_hard()  # FET charges once, where a link does for each lesson that is apart
        yield Linked(courses, constraint.weight, rule, any_order=any_order)


def _min_days(constraint: Constraint) -> Iterator[Demand]:
    """Even as a wish it has a hard part: two on a day must touch if it says so, and a day never has three."""
    record = constraint.record
    courses, days = constraint.listed(), record.number("MinDays")
    if constraint.weight is None or not days:
        record.flag("Consecutive_If_Same_Day", default=True)  # which then has no bearing
        yield from [Linked(courses, None, "min_days_apart", days)] if days else ()
        return
    yield Linked(courses, constraint.weight, "min_days_apart", days)
    if record.assumed_flag("Consecutive_If_Same_Day"):
        yield Linked(courses, None, "adjacent_if_same_day")
    elif len(courses) > 2:
        yield Linked(courses, None, "max_per_day", 2)


def _same_start(constraint: Constraint) -> Iterator[Demand]:
    """FET charges for each pair that is apart, and a link for each of its lessons."""
    courses, weight = constraint.listed(), constraint.weight
    if weight is None:
        yield Linked(courses, None, "same_start")
    else:
        yield from (Linked(pair, weight / 2, "same_start") for pair in combinations(courses, 2))


def _sets_in_order(constraint: Constraint) -> Iterator[Demand]:
    record = constraint.record
    sets = (constraint.listed(f"{which}_Activities_Ids_Set") for which in ORDINALS[:2])
    for early, late in product(*sets):
        if early == late:
            record.fail(f"{record.tag} has activity {early} in both sets")
        yield Linked([early, late], constraint.weight, "before")


LISTED = {
    "max_days_apart": ("MaxDaysBetweenActivities", "MaxDays"),
    "min_gap": ("MinGapsBetweenActivities", "MinGaps"),
    "no_overlap": ("ActivitiesNotOverlapping", None),
    "same_day": ("ActivitiesSameStartingDay", None),
    "same_hour": ("ActivitiesSameStartingHour", None),
    "same_room_if_adjacent": ("ActivitiesSameRoomIfConsecutive", None),
    "max_rooms": ("ActivitiesOccupyMaxDifferentRooms", "Max_Number_of_Different_Rooms"),
}
"""By their rules, the types on a list of activities, with the field that has the link's `n`."""
NAMED = {
    ("before", 2, False): "TwoActivitiesOrdered",
    ("before_if_same_day", 2, False): "TwoActivitiesOrderedIfSameDay",
    ("back_to_back", 2, False): "TwoActivitiesConsecutive",
    ("back_to_back", 2, True): "TwoActivitiesGrouped",
    ("back_to_back", 3, True): "ThreeActivitiesGrouped",
}
"""The types on two or three, by their rule, that number, and whether any order will do."""
MEANINGS: Meanings = {
    "MinDaysBetweenActivities": _min_days,
    "ActivitiesSameStartingTime": _same_start,
    "TwoSetsOfActivitiesOrdered": _sets_in_order,
    **{name: partial(_listed, rule, number) for rule, (name, number) in LISTED.items()},
    **{name: partial(_named, rule, count, any_order=any_order) for (rule, count, any_order), name in NAMED.items()},
}
