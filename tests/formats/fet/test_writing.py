"""A .fet file that is written with the changes to its instance."""

from datetime import date
from xml.etree import ElementTree

import pytest
from attrs import evolve

import cpsat_tt as tt
from benchmarks import fet as fet_cl
from cpsat_tt.data.instance import Absence, Avoid, FormerName, Group, Pattern, PreferredRooms, Student, TermDates, Times
from cpsat_tt.formats.fet.instances import read_instance
from cpsat_tt.formats.fet.kinship import continues
from cpsat_tt.formats.fet.writing.file import write_fet
from cpsat_tt.problem.intake import instance_from, validated
from cpsat_tt.validation.structure import unstructure
from tests.formats.fet.cases import APART, CASES, SPLIT, TOGETHER
from tests.formats.fet.judge import needs_fet
from tests.formats.fet.small import activity, fet, in_fet_7, rule, saved, with_virtual_room

RULES = [
    rule("TeacherNotAvailableTimes", Teacher="Ada", Not_Available_Time="Tue1 Tue2", Comments="at the clinic"),
    rule("StudentsSetNotAvailableTimes", Students="A", Not_Available_Time="Wed6"),
    rule("TeachersMaxDaysPerWeek", Max_Days_Per_Week=2),
    rule("SubjectPreferredRooms", Subject="Maths", Preferred_Room=["R1", "R2"], Comments="near the office"),
    rule("StudentsSetHomeRoom", Students="Y2", Room="R3"),
    rule("MinDaysBetweenActivities", 95, Consecutive_If_Same_Day=True, Activity_Id=[1, 2, 3], MinDays=1),
    rule("ActivityPreferredStartingTime", Activity_Id=1, Preferred_Day="Mon", Preferred_Hour=1),
    rule("TeacherMaxGapsPerWeek", Teacher_Name="Ada", Max_Gaps=0, Active=False),
    rule("TeacherMaxRoomChangesPerDay", Teacher="Bo", Max_Room_Changes_Per_Day=3, Active=False),
]
TEXT = fet(APART, *RULES)


def read(text):
    return read_instance(text if isinstance(text, bytes) else text.encode(), "small.fet", skip_unsupported=True)


def written(instance, text=TEXT, timetable=None):
    return write_fet(text.encode(), validated(instance), timetable, "out.fet")


def changed(instance, key, index, **changes):
    some = list(getattr(instance, key))
    some[index] = evolve(some[index], **changes)
    return evolve(instance, **{key: some})


def staffed(instance, index, **changes):
    return changed(instance, "courses", index, channels=[evolve(instance.courses[index].channels[0], **changes)])


def renamed(instance, **kinds):
    """Each kind has an old name and a new one, and no other thing has either."""

    def follow(data):
        if isinstance(data, dict):
            return {key: follow(value) for key, value in data.items()}
        return [*map(follow, data)] if isinstance(data, list) else dict(kinds.values()).get(data, data)

    steps = [FormerName(kind, *names) for kind, names in kinds.items() if kind != "day"]
    return evolve(instance_from(follow(unstructure(instance))), former_names=steps)


def constraints(content):
    """Each as its type and all its texts."""
    found = ElementTree.fromstring(content).iterfind("*/*[Weight_Percentage]")
    return [" ".join([x.tag.removeprefix("Constraint"), *"".join(x.itertext()).split()]) for x in found]


def lost(file, text=TEXT):
    return [x.split()[0] for x in constraints(text) if x not in constraints(file.content)]


BASE = read(TEXT)
NEW = tt.Course("9", 2, 2, 2, [tt.Channel(8, ["Cy"])], name="Music", rooms=["Hall", "R1"], tags=["loud"])
EDITS = {
    "a teacher is away": (changed(BASE, "teachers", 1, unavailable=[Times(["Mon"])]), []),
    "a teacher is back": (
        changed(BASE, "teachers", 0, unavailable=[Times(["Tue"], ["1"])]),
        ["TeacherNotAvailableTimes"],
    ),
    "a year is away": (changed(BASE, "cohorts", 1, unavailable=[Times(["Mon"])]), []),
    "a room": (changed(BASE, "rooms", 0, capacity=21, site="East", avoid=[Avoid(["Wed"], weight=0.5)]), []),
    "a break": (evolve(BASE, calendar=evolve(BASE.calendar, breaks=[Times(slots=["4"])])), []),
    "a day more": (evolve(BASE, calendar=evolve(BASE.calendar, days=["Mon", "Tue", "Wed", "Thu"])), []),
    "fewer rooms": (changed(BASE, "courses", 0, rooms=["R2"]), []),
    "other rooms": (changed(BASE, "courses", 0, rooms=["R3"]), ["SubjectPreferredRooms"]),
    "away from home": (changed(BASE, "courses", 2, rooms=["R1"]), []),
    "a wish for a room": (changed(BASE, "courses", 0, preferred_rooms=[PreferredRooms(["R2"], 0.3)]), []),
    "no room": (staffed(changed(BASE, "courses", 2, rooms=None), 2, roomless=True), ["StudentsSetHomeRoom"]),
    "a pin moves": (changed(BASE, "courses", 0, pinned=[tt.Pin("Wed", "2", 1)]), ["ActivityPreferredStartingTime"]),
    "longer": (changed(BASE, "courses", 1, weekly_hours=3, min_lesson=3, max_lesson=3), []),
    "other people": (staffed(BASE, 1, teachers=["Ada", "Bo"], students=7), []),
    "another subject": (changed(BASE, "courses", 1, name="Logic lab"), []),
    "a limit for one": (evolve(BASE, limits=[evolve(BASE.limits[0], teachers=["Bo"])]), ["TeachersMaxDaysPerWeek"]),
    "a lighter wish": (changed(BASE, "links", 0, weight=0.5), ["MinDaysBetweenActivities"]),
    "no wish": (evolve(BASE, links=BASE.links[1:]), ["MinDaysBetweenActivities"]),
    "new things": (
        evolve(
            BASE,
            name="Large College",
            teachers=[*BASE.teachers, tt.Teacher("Cy")],
            rooms=[*BASE.rooms, tt.Room("Hall", 200)],
            courses=[*BASE.courses, evolve(NEW, name="Music loud", rooms=["R1", "Hall"])],
            cohorts=[*BASE.cohorts, tt.Cohort("Y3", None, 8, [], groups=[Group("C", 4, ["9"]), Group("D", 4, [])])],
        ),
        [],
    ),
}


@pytest.mark.parametrize(("instance", "replaced"), EDITS.values(), ids=EDITS)
def test_a_change_is_read_back_and_the_other_constraints_stay(instance, replaced):
    file = written(instance)
    assert (read(file.content), file.unsaid, lost(file)) == (instance, [], replaced)


def test_a_changed_list_of_times_is_still_one_and_keeps_its_comment():
    file = written(changed(BASE, "teachers", 0, unavailable=[Times(["Tue"], ["1", "2", "6"])]))
    own = [x for x in constraints(file.content) if x.startswith("TeacherNot")]
    assert own == ["TeacherNotAvailableTimes 100 Ada 3 Tue 1 Tue 2 Tue 6 true at the clinic"]


@pytest.mark.parametrize("spelling", [str, in_fet_7, lambda text: text.replace("\n", "")], ids=["6", "7", "one line"])
def test_renames_reach_even_inactive_constraints(spelling):
    names = {"teacher": ("Bo", "Bob"), "room": ("R1", "Hall"), "cohort": ("Y2", "Second"), "group": ("A1", "Alpha")}
    instance = renamed(EDITS["a pin moves"][0], **names, day=("Tue", "Tuesday"))
    file = written(instance, spelling(TEXT))
    assert (read(file.content), file.unsaid) == (instance, [])
    assert len(constraints(file.content)) == len(constraints(TEXT))
    assert b"<Teacher>Bob</Teacher>" in file.content.partition(b"MaxRoomChanges")[2]


def test_a_renamed_course_keeps_its_activity():
    links = [evolve(link, courses=["1", "M2", "3"]) for link in BASE.links]
    groups = [evolve(x, compulsory=["M2"]) if x.id == "B" else x for x in BASE.cohorts[0].groups]
    instance = changed(changed(evolve(BASE, links=links), "courses", 1, id="M2"), "cohorts", 0, groups=groups)
    file = written(evolve(instance, former_names=[FormerName("course", "2", "M2")]))
    assert (read(file.content), file.unsaid) == (BASE, ["In FET, Maths lab (M2) is activity 2."])


def test_what_is_removed_goes_from_every_constraint():
    first, _, third = BASE.courses
    instance = evolve(
        BASE,
        calendar=evolve(BASE.calendar, slots=["1", "3", "4", "5", "6"]),
        teachers=[tt.Teacher("Ada", [Times(["Tue"], ["1"])])],
        rooms=[room for room in BASE.rooms if room.id != "R2"],
        courses=[evolve(first, rooms=["R1"]), third],
        cohorts=[
            tt.Cohort("Y1", None, 30, ["1"], unavailable=[Times(["Wed"], ["6"])], groups=[Group("A1", 10, [])]),
            BASE.cohorts[1],
        ],
        links=[evolve(link, courses=["1", "3"]) for link in BASE.links],
    )
    file = written(instance)
    assert read(file.content) == instance
    assert len(constraints(file.content)) == len(constraints(TEXT)) - 1
    assert ["ConstraintTeacherMaxRoomChangesPerDay is left out" in x for x in file.unsaid] == [True]


def test_a_part_of_a_split_activity_is_made_inactive_and_the_total_follows():
    instance = read(text := fet(SPLIT))
    instance = changed(evolve(instance, courses=instance.courses[1:]), "cohorts", 0, compulsory=["2", "3"])
    file = written(changed(instance, "courses", 0, weekly_hours=2, min_lesson=2, max_lesson=2), text)
    parts = ElementTree.fromstring(file.content).iter("Activity")
    assert [(x.findtext("Active"), x.findtext("Total_Duration")) for x in parts] == [
        ("false", "4"),
        ("true", "4"),
        ("true", "4"),
    ]


def test_a_pin_names_the_real_rooms_of_a_virtual_one():
    text = with_virtual_room(fet(APART, rule("ActivityPreferredRoom", Activity_Id=1, Room="V")), "R1 R2", "R3")
    file = written(changed(read(text), "courses", 0, pinned=[tt.Pin("Mon", "2", 1, ["R2", "R3"])]), text)
    assert ([x.rooms for x in read(file.content).courses[0].channels], file.unsaid) == ([("R2",), ("R3",)], [])


def test_long_names_need_fet_7():
    instance = evolve(BASE, long_names={"teachers": {"Ada": "Ada Byron"}, "students": {"A1": "First"}})
    assert read(written(instance, in_fet_7(TEXT)).content).long_names == instance.long_names
    assert written(instance).unsaid == ["The long names are not in the file, as FET has them only from version 7."]


def test_every_type_of_constraint_can_be_added_and_taken_away():
    """Resting hours are several limits, which are not put together again."""
    for case in (case for case in CASES if not case.type.startswith(("Teachers", "StudentsSetM"))):
        for weight in [100, 60] if case.breaches else [100]:
            with_it, without = in_fet_7(case.file(weight)), in_fet_7(fet(case.activities, *case.others))
            added, removed = written(read(with_it), without), written(read(without), with_it)
            assert (case.type, bool(added.unsaid)) == (case.type, "Resting" in case.type)
            assert (case.type, read(removed.content), removed.unsaid) == (case.type, read(without), [])


def test_what_fet_cannot_say_is_listed():
    instance = evolve(
        changed(changed(BASE, "courses", 1, weeks="odd"), "teachers", 1, unavailable=[Times(["Mon"], weeks="even")]),
        calendar=evolve(BASE.calendar, lunch="4", terms=[TermDates(1, date(2027, 2, 1), date(2027, 5, 31))]),
        students=[Student("s", ["1"])],
        absences=[Absence(teacher="Ada", first_day=date(2027, 3, 1))],
        links=[*BASE.links, tt.Link("different_rooms", ["1", "2"]), tt.Link("same_day", ["1", "2"], weight=3)],
        limits=[*BASE.limits, tt.Limit("max_gaps_daily", 1, teachers="all", weight=0.5)],
    )
    assert written(instance).unsaid == [
        "The file will not have the students and their sections.",
        "The file will not have the absences on dates.",
        "The file will not have the lunch rule.",
        "The file will not have the dates of the term, its holidays and swapped days.",
        "The file will not have the closed or avoided times, in only some weeks or semesters, of Bo.",
        "The file will not have the weeks of teaching of Maths lab (2).",
        "A wish that weighs 1 or more has 99% in FET, where 100% would be a rule.",
        "FET cannot be told this rule: no two lessons of Maths talk (1) and Maths lab (2) have the same room.",
        "FET cannot be told this wish: each of Ada and Bo has at most 1 idle hour a day between lessons.",
    ]


def test_a_rule_that_fet_adds_by_itself_is_listed():
    instance = evolve(read(text := fet(APART)), links=[tt.Link("min_days_apart", ["1", "2", "3"], 1, weight=0.5)])
    assert [x.partition(":")[0] for x in written(instance, text).unsaid] == ["FET will also keep this rule"]


def test_a_course_of_several_lessons_becomes_several_activities():
    channels = [tt.Channel(8, ["Bo"])]
    music = tt.Course("MU", 3, 1, 2, channels, pinned=[tt.Pin("Wed", "1", 1)])
    choir = tt.Course.with_patterns("CH", [Pattern(["Mon", "Tue"], ["6"], 1)], channels)
    lessons = [tt.Lesson("MU", "Tue", "3", 2, ["R1"]), tt.Lesson("MU", "Wed", "1", 1, ["R2"])]
    file = written(evolve(BASE, courses=[*BASE.courses, music, choir]), timetable=tt.Timetable(lessons))
    assert [(x.id, x.name, x.weekly_hours, [pin.day for pin in x.pinned]) for x in read(file.content).courses[3:]] == [
        ("4", "MU", 2, ["Tue"]),
        ("5", "MU", 1, ["Wed"]),
        ("6", "CH", 1, []),
        ("7", "CH", 1, []),
    ]
    assert file.unsaid == [
        "The file will not have the meeting patterns of CH.",
        "In FET, MU is the activities 4 and 5, with 2 lessons of fixed length, on any days.",
        "In FET, CH is the activities 6 and 7, with 2 lessons of fixed length, on any days.",
    ]


@needs_fet
def test_fet_gives_the_timetable_of_data_that_was_changed_in_a_workbook(tmp_path):
    tt.write(changed(EDITS["new things"][0], "courses", 0, pinned=(), rooms=["R3"]), tmp_path / "data.xlsx")
    instance = tt.read(tmp_path / "data.xlsx")
    places = ("Wed", "1", "R3"), ("Mon", "1", "R2"), ("Tue", "2", "R3"), ("Tue", "1", "Hall")
    timetable = tt.Timetable(
        [tt.Lesson(x.id, *at, x.weekly_hours, [room]) for x, (*at, room) in zip(instance.courses, places, strict=True)]
    )
    source, locked = saved(tmp_path, "small.fet", TEXT), tmp_path / "locked.fet"
    tt.write(timetable, locked, instance, original=source)
    (tmp_path / "back.xml").write_bytes(fet_cl.solve(locked, 10).activities)
    assert tt.read_timetable(tmp_path / "back.xml", instance) == timetable
    with pytest.warns(tt.InputWarning, match="locked.fet: The file will not have the weeks of teaching of Maths"):
        tt.write(timetable, locked, changed(instance, "courses", 0, weeks="odd"), original=source)


@needs_fet
def test_what_is_harmless_here_does_not_make_fet_refuse_the_file(tmp_path):
    rules = rule("TeachersMinDaysPerWeek", Minimum_Days_Per_Week=2), rule("StudentsMaxDaysPerWeek", Max_Days_Per_Week=3)
    instance = read(text := fet(TOGETHER, *rules))
    instance = evolve(
        staffed(changed(instance, "courses", 0, preferred_rooms=[PreferredRooms(["Cell"], 0.5)]), 0, roomless=False),
        calendar=evolve(instance.calendar, days=["Mon", "Tue"]),
        teachers=[*instance.teachers, tt.Teacher("Cy", max_days=5)],
    )
    file = written(instance, text)
    assert file.unsaid == ["A wish for rooms that are all too small is left out, for activity 1."]
    assert fet_cl.solve(saved(tmp_path, "out.fet", file.content.decode()), 10).solved


def test_only_the_same_courses_continue_a_file():
    other = read(fet([activity(n, "Bo Ada", subject="Art") for n in range(1, len(TOGETHER) + 1)]))
    assert all(continues(BASE, instance) for instance, _ in EDITS.values())
    assert not continues(BASE, other)
