"""What FET forgives in a file is read as FET reads it, with one warning for each kind."""

import warnings

import pytest

import cpsat_tt as tt
from benchmarks import fet as fet_cl
from tests.formats.fet.cases import APART, selecting
from tests.formats.fet.judge import needs_fet
from tests.formats.fet.small import activities_xml, activity, element, fet, rule, saved

PLAIN = fet(APART)


def with_entry(text, tag, **fields):
    outer = "Students_List" if tag == "Year" else f"{tag}s_List"
    return text.replace(f"</{outer}>", f"{element(tag, **fields)}</{outer}>")


def gaps(**fields):
    return fet(APART, rule("TeachersMaxGapsPerDay", 100, *fields.pop("parts", ()), **{"Max_Gaps": 1, **fields}))


def in_r1(weight):
    return fet(APART, rule("SubjectPreferredRoom", weight, Subject="Art", Room="R1"))


def apart(ids=(1, 2), days=1, **fields):
    return fet(APART, rule("MinDaysBetweenActivities", 95, **fields, Activity_Id=list(ids), MinDays=days))


def second(**fields):
    return fet([activity(1), activity(2, **fields)])


def renamed(text, old, new):
    return text.replace(f">{old}<", f">{new}<")


TWICE_TAUGHT = fet(
    [activity(1, "Bo"), activity(2, "Bo", "Y2")], rule("TeacherMaxGapsPerDay", Teacher_Name="Bo", Max_Gaps=0)
)
ON_TUESDAY = fet(APART, rule("BreakTimes", Break_Time="Tue2"))
NEVER = {"Consecutive_If_Same_Day": False}
# The file; one that says the same properly; and the end of the warning.
FORGIVEN = {
    "tags that are gone": (
        fet(APART, *(rule("ActivityTagPreferredRoom", Activity_Tag=tag, Room="R1") for tag in ("old", "older"))),
        PLAIN,
        "other place: a constraint has no effect, since the file does not list its activity tag: 'old' and 'older'",
    ),
    "a subject that is gone": (
        fet(APART, rule("SubjectActivityTagPreferredRoom", Subject="Latin", Activity_Tag="lab", Room="R1")),
        PLAIN,
        "its subject: 'Latin'",
    ),
    "the home of a teacher who is gone": (fet(APART, rule("TeacherHomeRoom", Teacher="Cy", Room="R1")), PLAIN, "'Cy'"),
    "the home of a set that is gone": (fet(APART, rule("StudentsSetHomeRoom", Students="Z", Room="R1")), PLAIN, "'Z'"),
    "an activity that is gone": (apart([1, 9, 2], **NEVER), apart(**NEVER), "constraint's list, as in FET: '9'"),
    **{
        f"{tag} twice": (with_entry(PLAIN, tag, Name=name), PLAIN, f"of the same name is ignored, as in FET: {name!r}")
        for tag, name in {"Subject": "Art", "Activity_Tag": "lab", "Teacher": "Bo", "Building": "North"}.items()
    },
    "Room twice": (with_entry(in_r1(100), "Room", Name="R1", Capacity=1), in_r1(100), "as in FET: 'R1'"),
    "a day twice": (
        ON_TUESDAY.replace("<Name>Wed<", "<Name>Tue<"),
        renamed(ON_TUESDAY, "Wed", "Tue (2)"),
        "rules mean the first: 'Tue (2)'",
    ),
    "an hour twice": (
        ON_TUESDAY.replace("<Name>6<", "<Name>2<"),
        renamed(ON_TUESDAY, 6, "2 (2)").replace("s>2 (2)<", "s>6<"),
        "'2 (2)'",
    ),
    **{
        f"a nameless {kind}": (renamed(text, name, ""), renamed(text, name, "(no name)"), "is called '(no name)'")
        for kind, text, name in [
            ("teacher", TWICE_TAUGHT, "Bo"),
            ("year", TWICE_TAUGHT, "Y2"),
            ("group", PLAIN, "B"),
            ("room", in_r1(100), "R1"),
            ("day", ON_TUESDAY, "Tue"),
        ]
    },
    "a number twice": (gaps(parts=["<Max_Gaps>2</Max_Gaps>"]), gaps(Max_Gaps=2), "last counts, as in FET: 'Max_Gaps'"),
    "an activity's Active twice": (second(Active=[False, True]), second(), "last counts, as in FET: 'Active'"),
    "a constraint's Active twice": (gaps(Active=False, parts=["<Active>true</Active>"]), PLAIN, "says so, as in FET"),
    "an activity's Active empty": (second(Active=""), second(Active=False), "neither true nor false, as in FET"),
    "a constraint's Active empty": (gaps(Active=""), gaps(), "neither true nor false, as in FET"),
    "two on a day must touch unless it says": (apart(), apart(Consecutive_If_Same_Day=True), "to be true, as in FET"),
    "a decimal comma": (in_r1("99,5"), in_r1(99.5), "but FET would take it for 0"),
    "an empty capacity": (renamed(in_r1(100), 50, ""), renamed(in_r1(100), 50, 30000), "but in FET nobody"),
    "a DOCTYPE that declares nothing": (PLAIN.replace("<fet ", "<!DOCTYPE FET>\n<fet "), PLAIN, None),
    "an exponent": (in_r1("9.5e1"), in_r1(95), None),
    "no days apart": (apart(days=0, **NEVER), PLAIN, None),
}
USELESS = [
    rule("ActivitiesPreferredTimeSlots", **selecting(**{field: "Gone"}), Preferred_Time_Slot="Wed")
    for field in selecting()
] + [rule("TeachersActivityTagMaxHoursDaily", Activity_Tag_Name="Gone", Maximum_Hours_Daily=0)]


def read(folder, text):
    with warnings.catch_warnings(record=True) as said:
        warnings.simplefilter("always")
        return tt.read(saved(folder, "a.fet", text)), [str(warning.message) for warning in said]


@pytest.mark.parametrize("name", FORGIVEN)
def test_it_means_what_it_does_to_fet(name, tmp_path):
    text, proper, ending = FORGIVEN[name]
    instance, said = read(tmp_path, text)
    assert (instance, []) == read(tmp_path, proper)
    assert ["a.fet, line " in words and words.endswith(ending) for words in said] == [True] * bool(ending)


@pytest.mark.parametrize("constraint", USELESS)
def test_a_name_that_is_gone_selects_nothing_rather_than_everything(constraint, tmp_path):
    instance, [said] = read(tmp_path, fet(APART, constraint))
    assert instance == read(tmp_path, PLAIN)[0]
    assert said.endswith("'Gone'")


@pytest.mark.parametrize(
    "constraint",
    [
        rule("TeacherNotAvailableTimes", Teacher="Gone", Not_Available_Time="Mon1"),
        rule("StudentsSetMaxGapsPerDay", Students="Gone", Max_Gaps=0),
        rule("SubjectPreferredRoom", Subject="Art", Room="Gone"),
    ],
)
def test_what_stops_fet_from_generating_is_still_a_fault(constraint, tmp_path):
    with pytest.raises(tt.InvalidInput, match=r"line \d+: unknown [a-z ]+ 'Gone'"):
        read(tmp_path, fet(APART, constraint))


def test_a_timetable_cannot_tell_two_days_of_one_name_apart(tmp_path):
    instance, _ = read(tmp_path, FORGIVEN["a day twice"][0])
    with pytest.warns(tt.InputWarning, match="may mean a later day of the same name, but the first is read: 'Tue'"):
        tt.read_timetable(saved(tmp_path, "a.xml", activities_xml("Mon1 Tue1 Mon3")), instance)


@needs_fet
@pytest.mark.parametrize("name", FORGIVEN)
def test_fet_accepts_the_locked_file(name, tmp_path):
    """The lessons are on the last day and in the last hours, which are those that get a number."""
    instance, _ = read(tmp_path, FORGIVEN[name][0])
    days, slots = instance.calendar.days, instance.calendar.slots
    lessons = [
        tt.Lesson(
            x.id,
            days[-1 - n],
            slots[-x.weekly_hours],
            x.weekly_hours,
            ["R1" if x.preferred_rooms else x.rooms and x.rooms[0]],
        )
        for n, x in enumerate(instance.courses)
    ]
    assert tt.check(instance, tt.Timetable(lessons)).valid
    tt.write(tt.Timetable(lessons), locked := tmp_path / "locked.fet", instance)
    saved(tmp_path, "back.xml", fet_cl.solve(locked, 30).activities.decode())
    with warnings.catch_warnings(action="ignore"):
        assert set(tt.read_timetable(tmp_path / "back.xml", instance)) == set(lessons)
