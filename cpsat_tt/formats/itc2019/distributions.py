"""The competition's 19 distributions, as links."""

import re
from collections.abc import Collection, Iterator, Sequence
from itertools import combinations
from typing import Any, NamedTuple

from cpsat_tt.data.instance import MOST_SLOTS
from cpsat_tt.formats.itc2019.xml import Element, Log
from cpsat_tt.rules.relations import RELATIONS, Pairing
from cpsat_tt.validation.wording import quote, unknown

LINKS = {
    "SameStart": "same_hour",
    "SameTime": "same_time",
    "DifferentTime": "different_time",
    "SameDays": "same_day",
    "DifferentDays": "different_days",
    "SameWeeks": "same_weeks",
    "DifferentWeeks": "different_weeks",
    "Overlap": "overlap",
    "NotOverlap": "no_overlap",
    "SameRoom": "same_room",
    "DifferentRoom": "different_rooms",
    "SameAttendees": "same_attendees",
    "Precedence": "before",
    "WorkDay": "max_span",
    "MinGap": "min_gap",
    "MaxDays": "max_weekdays",
    "MaxDayLoad": "max_day_load",
    "MaxBreaks": "max_breaks",
    "MaxBlock": "max_block",
}


class Distribution(NamedTuple):
    rule: str
    numbers: Sequence[int]
    classes: Sequence[str]
    penalty: int | None
    """None if it is required."""
    line: int


def distribution_of(element: Element, classes: Sequence[str], log: Log) -> Distribution | None:
    text = element.attributes["type"].strip()
    name, bracket, rest = text.partition("(")
    if (rule := LINKS.get(name := name.strip())) is None:
        log.fail(element.line, unknown("type", name, LINKS))
        return None
    count = RELATIONS[rule].takes_n + RELATIONS[rule].takes_gap
    form = rf"\({','.join(['[0-9]{1,9}'] * count)}\)" if count else ""
    if not re.fullmatch(form, re.sub(r"\s*([(,)])\s*", r"\1", bracket + rest)):
        example = name + ("", "(2)", "(2,6)")[count]
        log.fail(element.line, f"expected a type such as {example}, found {quote(text)}")
        return None
    is_required, penalty = log.flag(element, "required", default=False), log.number(element, "penalty")
    if not is_required and "penalty" not in element.attributes:
        log.doubt(element.line, "this distribution is not required and has no penalty, so it counts for nothing")
    numbers = [int(number) for number in re.findall("[0-9]+", rest)]
    return Distribution(rule, numbers, classes, None if is_required else penalty, element.line)


def links_of(distribution: Distribution, weight: int, roomless: Collection[str], log: Log) -> Iterator[dict[str, Any]]:
    """None for one that cannot fail, or that costs nothing. `weight` is that of the sum of all penalties."""
    rule, numbers, classes, penalty, line = distribution
    if penalty is not None and not penalty * weight:
        return
    pairing = RELATIONS[rule].pairing
    link: dict[str, Any] = {"rule": rule}
    if numbers:
        link["n"] = numbers[0]
    if numbers[1:]:
        link["gap"] = min(numbers[1], MOST_SLOTS)
    if penalty is not None:  # a wish on days is rounded down before it is weighted
        link |= {"weight": weight, "factor": penalty} if pairing is Pairing.DAYS else {"weight": weight * penalty}
    if rule in ("same_room", "different_rooms") and any(name in roomless for name in classes):
        log.doubt(line, "a class that has no room is left out of this distribution on rooms")
        classes = [name for name in classes if name not in roomless]
    if pairing is Pairing.FIRSTS and penalty is not None:  # the link asks only neighbours, but each pair pays
        yield from (link | {"courses": list(pair)} for pair in combinations(classes, 2))
    elif len(classes) >= (1 if pairing in (Pairing.DAYS, Pairing.WEEKDAYS) else 2):
        yield link | {"courses": list(classes)}
