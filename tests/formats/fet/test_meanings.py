"""A constraint means to `check` what it means to FET."""

import re
from concurrent.futures import ThreadPoolExecutor
from itertools import product

import pytest

import cpsat_tt as tt
from benchmarks import fet as fet_cl
from cpsat_tt.formats.fet.constraints.reading import MEANINGS
from tests.formats.fet.cases import APART, CASES, TOGETHER
from tests.formats.fet.judge import needs_fet
from tests.formats.fet.small import activities_xml, activity, fet, in_fet_7, rule, saved, with_virtual_room
from tests.samples import ROOT


def min_days(weight, ids, *, touching=False):
    return rule("MinDaysBetweenActivities", weight, Consecutive_If_Same_Day=touching, Activity_Id=ids, MinDays=1)


def in_room(weight, room, number=1):
    return rule("ActivityPreferredRoom", weight, Activity_Id=number, Room=room)


def home(weight, room):
    return rule("TeacherHomeRoom", weight, Teacher="Ada", Room=room)


def rooms(*names):
    return rule("ActivityPreferredRooms", Activity_Id=1, Preferred_Room=list(names))


def starts(weight, times):
    return rule("ActivityPreferredStartingTimes", weight, Activity_Id=3, Preferred_Starting_Time=times)


TAKEN = in_room(100, "R1", 2)
ONE_OFF = [activity(1), activity(2), activity(3, Active=False)]
AWAY = rule("TeacherNotAvailableTimes", Teacher="Ada", Not_Available_Time="Mon2")
NO_GAPS = rule("TeacherMaxGapsPerDay", Teacher_Name="Ada", Max_Gaps=0)
DETAILS = {
    "a wish for days apart forbids three on a day": (fet(APART, min_days(0, [1, 2, 3])), "Mon1 Mon2 Mon3", None),
    "two on a day must touch": (fet(APART, min_days(0, [1, 2], touching=True)), "Mon1 Mon3 Tue1", None),
    "two on a day that touch pay": (fet(APART, min_days(95, [1, 2], touching=True)), "Mon2 Mon1 Tue1", 0.95),
    "a repeat is dropped": (fet(APART, min_days(95, [1, 2]), min_days(95, [1, 2])), "Mon1 Mon1 Tue1", 0.95),
    "a repeat in other words pays": (fet(APART, min_days(95, [1, 2]), min_days(95, [2, 1])), "Mon1 Mon1 Tue1", 1.9),
    "a repeat of another type pays": (fet(APART, starts(25, "Wed"), starts(25, "Wed")), "Mon1 Mon1 Tue1", 0.5),
    "a wish for no start is never kept": (fet(APART, starts(50, "")), "Mon1 Mon1 Tue1", 0.5),
    "starts intersect": (fet(APART, starts(100, "Mon Tue"), starts(100, "Mon Wed")), "Mon1 Mon1 Tue1", None),
    "starts with none in common": (fet(APART, starts(100, "Tue"), starts(100, "Wed")), "Mon1 Mon1 Tue1", None),
    "a weight is fine": (fet(APART, starts(99.999, "Wed")), "Mon1 Mon1 Tue1", 0.99999),
    "an inactive rule vanishes": (fet(APART, rule("BreakTimes", Break_Time="Mon", Active=False)), "Mon1 Mon1 Tue1", 0),
    "a list keeps its active members": (fet(ONE_OFF, min_days(50, [1, 2, 3])), "Mon1 Mon2", 0.5),
    "a named three goes with one": (
        fet(ONE_OFF, rule("ThreeActivitiesGrouped", First_Activity_Id=1, Second_Activity_Id=2, Third_Activity_Id=3)),
        "Mon1 Tue1",
        0,
    ),
    "a year clashes with its subgroup": (fet([activity(1), activity(2, "Bo", "A2")]), "Mon1 Mon1", None),
    "two subgroups do not clash": (fet([activity(1, "Ada", "A1"), activity(2, "Bo", "A2")]), "Mon1 Mon1", 0),
    "a group of two years is one set": (
        fet([activity(1), activity(2, "Bo", "Y2")], students={"Y1": {"A": [], "B": []}, "Y2": {"B": [], "C": []}}),
        "Mon1 Mon1",
        None,
    ),
    "the sets' heads add up": (fet([activity(1, students="A1 A2")], rooms("Cell", "R1")), "Mon1:Cell", None),
    "an activity's own count wins": (fet([activity(1, Number_Of_Students=12)], rooms("Cell", "R1")), "Mon1:Cell", 0),
    "room lists intersect": (fet([activity(1)], rooms("R1", "R2"), rooms("R1", "R3")), "Mon1:R2", None),
    "room lists with none in common": (fet([activity(1)], rooms("R1"), rooms("R2")), "Mon1:R1", None),
    "a wished room may be lacking": (fet(APART, in_room(50, "R1"), TAKEN), "Mon1 Mon1:R1 Tue1", 0.5),
    "so may a wished home": (fet(APART, in_room(50, "R1"), home(25, "R1"), TAKEN), "Mon1 Mon1:R1 Tue1", 0.75),
    "a wished room overrides the home": (fet(APART, in_room(50, "R1"), home(100, "R2")), "Mon1:R1 Mon1 Tue1", 0),
    "but the home is the way out": (fet(APART, in_room(50, "R1"), home(100, "R1"), TAKEN), "Mon1 Mon1:R1 Tue1", None),
    "one's own closed hour is no gap": (fet(TOGETHER, AWAY, NO_GAPS), "Mon1 Mon3 Mon4", 0),
    "a limit is on its teacher alone": (fet([activity(1, "Bo"), activity(2, "Bo")], NO_GAPS), "Mon1 Mon3", 0),
}


def virtual(*rules):
    """The first activity has 20 students, who do not fit into the Cell."""
    return with_virtual_room(fet(APART, in_room(100, "V"), *rules), "R1 Cell", "R1 R2")


def closed(room):
    return rule("RoomNotAvailableTimes", Room=room, Not_Available_Time="Mon1")


DETAILS |= {
    "a virtual room takes real ones of any size": (virtual(), "Mon1:V:Cell:R1 Mon1 Tue1", 0),
    "one of each set": (virtual(), "Mon1:V:Cell:R3 Mon1 Tue1", None),
    "which nobody else can have": (virtual(TAKEN), "Mon1:V:Cell:R1 Mon1:R1 Tue1", None),
    "and which must be open": (virtual(closed("R2")), "Mon1:V:Cell:R2 Mon1 Tue1", None),
    "as the virtual room must": (virtual(closed("V")), "Mon1:V:Cell:R2 Mon1 Tue1", None),
    "it overrides a home": (virtual(home(100, "R3")), "Mon1:V:R1:R2 Mon1 Tue1", 0),
    "it can be used twice at once": (
        with_virtual_room(fet(APART, in_room(100, "V"), in_room(100, "V", 2)), "R1 R2", "R3 Tent"),
        "Mon1:V:R1:R3 Mon1:V:R2:Tent Tue1",
        0,
    ),
}


def trials_of(case):
    """Each is a file, a timetable, and its cost, or None if it is not valid."""
    yield case.file(100), case.keeps, 0
    yield case.file(100), case.breaks, None
    if case.breaches:
        yield case.file(95), case.breaks, pytest.approx(0.95 * case.breaches)


def opened(folder, text, places, name="small"):
    instance = tt.read(saved(folder, f"{name}.fet", text))
    return instance, tt.read_timetable(saved(folder, f"{name}_activities.xml", activities_xml(places)), instance)


def cost(folder, text, places):
    report = tt.check(*opened(folder, text, places))
    return report.objectives["preferences"].value if report.valid else None


@pytest.mark.parametrize("case", CASES, ids=lambda case: case.type)
def test_each_type_is_kept_broken_and_paid_for(case, tmp_path):
    for text, places, expected in trials_of(case):
        assert cost(tmp_path, text, places) == expected
    without = re.sub(r":\w+", "", case.breaks) if "PreferredRoom" in case.type else case.breaks
    assert cost(tmp_path, fet(case.activities, *case.others), without) == 0


@pytest.mark.parametrize("name", DETAILS)
def test_the_finer_points(name, tmp_path):
    text, places, expected = DETAILS[name]
    assert cost(tmp_path, text, places) == expected


@pytest.mark.parametrize(
    ("days", "places", "valid"),
    [(0, "Mon1 Tue1 Tue2", True), (2, "Mon1 Tue1 Tue2", False), (2, "Mon1 Tue1 Wed2", True)],
)
def test_fet_7_counts_the_days_with_a_tag(days, places, valid, tmp_path):
    least = rule(
        "TeachersActivityTagMinHoursDaily", Activity_Tag="lab", Minimum_Hours_Daily=1, Minimum_Days_With_Tag=days
    )
    assert (cost(tmp_path, fet(TOGETHER, least), places) == 0) == valid


@pytest.mark.parametrize("n", range(7))
def test_a_night_has_as_many_resting_hours_as_are_free_at_its_two_ends(n, tmp_path):
    rest = rule("TeachersMinRestingHours", Minimum_Resting_Hours=n, Circular=False)
    instance = tt.read(saved(tmp_path, "a.fet", fet([activity(1), activity(2)], rest)))
    for last, first in product(range(1, 7), repeat=2):
        lessons = [tt.Lesson("1", "Mon", str(last), 1, [None]), tt.Lesson("2", "Tue", str(first), 1, [None])]
        assert tt.check(instance, tt.Timetable(lessons)).valid == (6 - last + first - 1 >= n)


def test_every_type_has_a_case():
    not_in_fet = "Basic|Teachers?Early|Students(Set)?MinDays"
    assert {f"Constraint{case.type}" for case in CASES} == {x for x in MEANINGS if not re.search(not_in_fet, x)}


def test_the_spelling_of_fet_7_means_the_same(tmp_path):
    for text in [*(case.file(100) for case in CASES), *(text for text, _, _ in DETAILS.values())]:
        assert tt.read(saved(tmp_path, "7.fet", in_fet_7(text))) == tt.read(saved(tmp_path, "6.fet", text))


@needs_fet
def test_fet_agrees_on_every_case(tmp_path):
    """FET tries an impossible file for as long as it may, so many run side by side."""
    trials = [(case.type, *trial) for case in CASES if case.judged for trial in trials_of(case)]
    trials += [(name, *trial) for name, trial in DETAILS.items()]

    def verdict(number):
        _, text, places, expected = trials[number]
        instance, timetable = opened(tmp_path, text, places, str(number))
        tt.write(timetable, locked := tmp_path / f"{number}-locked.fet", instance)
        return fet_cl.solve(locked, 1 if expected is None else 30).soft_total

    with ThreadPoolExecutor(8) as pool:
        verdicts = list(pool.map(verdict, range(len(trials))))
    assert [(x[0], x[2], found) for x, found in zip(trials, verdicts, strict=True) if found != x[3]] == []


def test_the_manual_names_every_type_that_is_supported():
    listed = (ROOT / "docs" / "fet.md").read_text(encoding="utf-8").partition("## What is not supported")[0]
    names = set(re.findall(r"`([A-Z]\w+)`", listed))
    spelled = names | {whose + name for whose in names for name in names}
    assert [name for name in MEANINGS if name.removeprefix("Constraint") not in spelled] == []
