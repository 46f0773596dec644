"""Each distribution, against the competition's definition of it."""

from itertools import combinations, product
from random import Random
from typing import NamedTuple

import pytest

import cpsat_tt as tt
from cpsat_tt.formats.itc2019.distributions import LINKS
from tests.formats.itc2019.files import saved

DAYS, WEEKS, WEIGHT, PENALTY, TRAVEL = 3, 3, 5, 2, 2


class Class(NamedTuple):
    days: set[int]
    weeks: set[int]
    start: int
    end: int
    room: int | None


def meet(a, b):
    return a.days & b.days and a.weeks & b.weeks


def apart(a, b, slots=0):
    return a.end + slots <= b.start or b.end + slots <= a.start


PAIRS = {
    "SameStart": lambda a, b: a.start == b.start,
    "SameTime": lambda a, b: a.start <= b.start <= b.end <= a.end or b.start <= a.start <= a.end <= b.end,
    "DifferentTime": apart,
    "SameDays": lambda a, b: a.days <= b.days or b.days <= a.days,
    "DifferentDays": lambda a, b: not a.days & b.days,
    "SameWeeks": lambda a, b: a.weeks <= b.weeks or b.weeks <= a.weeks,
    "DifferentWeeks": lambda a, b: not a.weeks & b.weeks,
    "Overlap": lambda a, b: meet(a, b) and not apart(a, b),
    "NotOverlap": lambda a, b: not meet(a, b) or apart(a, b),
    "SameRoom": lambda a, b: a.room == b.room,
    "DifferentRoom": lambda a, b: a.room != b.room,
    "SameAttendees": lambda a, b: not meet(a, b) or apart(a, b, TRAVEL * (a.room != b.room)),
    "Precedence": lambda a, b: (min(a.weeks), min(a.days), a.end) <= (min(b.weeks), min(b.days), b.start),
    "WorkDay(6)": lambda a, b: not meet(a, b) or max(a.end, b.end) - min(a.start, b.start) <= 6,
    "MinGap(2)": lambda a, b: not meet(a, b) or apart(a, b, 2),
}


def blocks(classes, gap):
    found = []
    for each in sorted(classes, key=lambda x: x.start):
        if not found or each.start > max(x.end for x in found[-1]) + gap:
            found.append([])
        found[-1].append(each)
    return found


def is_too_long(block, most):
    return max(x.end for x in block) - block[0].start > max(most, *(x.end - x.start for x in block))


OF_A_DAY = {
    "MaxDayLoad(3)": lambda day: max(0, sum(x.end - x.start for x in day) - 3),
    "MaxBreaks(0,1)": lambda day: max(0, len(blocks(day, 1)) - 1),
    "MaxBlock(3, 1)": lambda day: sum(is_too_long(block, 3) for block in blocks(day, 1)),
}
TYPES = [*PAIRS, "MaxDays(2)", *OF_A_DAY]


def failure(kind, classes):
    """The amount, and what it is divided by."""
    if kind in PAIRS:
        return sum(not PAIRS[kind](a, b) for a, b in combinations(classes, 2)), 1
    if kind in OF_A_DAY:
        days = ([x for x in classes if d in x.days and w in x.weeks] for d, w in product(range(DAYS), range(WEEKS)))
        return sum(map(OF_A_DAY[kind], days)), WEEKS
    return max(0, len(set().union(*(x.days for x in classes))) - 2), 1


def report(folder, classes, *distributions):
    def time(x):
        days, weeks = ("".join(str(int(n in some)) for n in range(3)) for some in (x.days, x.weeks))
        return f'days="{days}" start="{x.start}" weeks="{weeks}"'

    offered = "".join(
        f'<class id="{n}" limit="1" room="{str(bool(x.room)).lower()}"><time {time(x)} length="{x.end - x.start}"/>'
        + (f'<room id="{x.room}"/></class>' if x.room else "</class>")
        for n, x in enumerate(classes)
    )
    members = "".join(f'<class id="{n}"/>' for n in range(len(classes)))
    problem = f"""<problem nrDays="{DAYS}" nrWeeks="{WEEKS}" slotsPerDay="288">
        <optimization time="1" room="1" distribution="{WEIGHT}" student="1"/>
        <rooms><room id="1"/><room id="2"><travel room="1" value="{TRAVEL}"/></room></rooms>
        <courses><course id="1"><config id="1"><subpart id="1">{offered}</subpart></config></course></courses>
        <distributions>{"".join(f"<distribution {x}>{members}</distribution>" for x in distributions)}</distributions>
        </problem>"""
    instance = tt.read(saved(folder, problem))
    placed = "".join(f'<class id="{n}" {time(x)} room="{x.room or ""}"/>' for n, x in enumerate(classes))
    return tt.check(instance, tt.read_timetable(saved(folder, f"<solution>{placed}</solution>"), instance))


def test_all_19_are_tried():
    assert [kind.partition("(")[0] for kind in TYPES] == list(LINKS)


@pytest.mark.parametrize("kind", TYPES)
def test_a_distribution_costs_and_forbids_what_the_competition_says(tmp_path, kind):
    rng, amounts = Random(kind), set()

    def some():
        return set(rng.sample(range(3), rng.choice([1, 2])))

    for count in [1, *[2, 3, 4] * 6]:
        starts = [rng.randrange(8) for _ in range(count)]
        classes = [Class(some(), some(), at, at + rng.randint(1, 4), rng.choice([1, 2])) for at in starts]
        found = report(tmp_path, classes, f'type="{kind}" penalty="{PENALTY}"', f'type="{kind}" required="true"')
        amount, divisor = failure(kind, classes)
        assert found.total.value == WEIGHT * (PENALTY * amount // divisor), classes
        assert any(x.rule != "room_clash" for x in found.violations) == bool(amount), classes
        amounts.add(bool(amount))
    assert amounts == {True, False}


@pytest.mark.parametrize(("kind", "pairs"), [("SameRoom", 2), ("DifferentRoom", 1)])
def test_a_class_without_a_room_takes_no_part_in_one_on_rooms(tmp_path, kind, pairs):
    classes = [Class({0}, {0}, at, at + 1, room) for at, room in enumerate([None, 1, None, 1, 2])]
    with pytest.warns(tt.InputWarning, match="has no room is left out"):
        assert report(tmp_path, classes, f'type="{kind}" penalty="1"').total.value == WEIGHT * pairs


def test_one_that_is_not_required_is_a_wish_and_with_penalty_0_is_nothing(tmp_path):
    classes = [Class({0}, {0}, at, at + 1, 1) for at in (0, 1)]
    found = report(tmp_path, classes, 'type="SameStart" required="false" penalty="3"', 'type="Overlap" penalty="0"')
    assert (found.valid, found.total.value) == (True, WEIGHT * 3)
