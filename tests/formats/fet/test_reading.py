"""What a .fet file becomes, and what is said when it cannot."""

import pytest

import cpsat_tt as tt
from cpsat_tt.formats import json
from cpsat_tt.formats.fet import records, xml
from tests.formats.fet.cases import APART, CASES, TOGETHER
from tests.formats.fet.small import UNSUPPORTED, activity, fet, rule, saved, with_virtual_room

PLAIN = fet(APART, rule("TeacherMaxGapsPerDay", Teacher_Name="Ada", Max_Gaps=1))


@pytest.fixture
def read(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def read(content, **options):
        (tmp_path / "a.fet").write_bytes(content if isinstance(content, bytes) else content.encode())
        return tt.read("a.fet", **options)

    return read


@pytest.fixture
def faults(read):
    """Each as the text of the line that it names, and its message."""

    def faults(text, **options):
        with pytest.raises(tt.InvalidInput) as raised:
            read(text, **options)
        lines = ["", *text.split("\n")]
        places = [[*error.path.split(", "), "line 0"][1] for error in raised.value.errors]
        return [(lines[int(at[5:])], error.message) for at, error in zip(places, raised.value.errors, strict=True)]

    return faults


def test_it_reads_naturally(read):
    text = fet(
        [activity(1, tags=["lab"], duration=2), activity(2, "Bo", "A", subject="Art")],
        rule("StudentsSetNotAvailableTimes", Students="Y1", Not_Available_Time="Wed Mon1 Tue1"),
        rule("StudentsSetNotAvailableTimes", Students="B", Not_Available_Time="Mon2"),
        rule("ActivityPreferredStartingTime", Activity_Id=2, Preferred_Day="Tue", Preferred_Hour=3),
        rule("SubjectPreferredRoom", 95, Subject="Art", Room="R1"),
        *(rule("TeacherMaxGapsPerDay", Teacher_Name=name, Max_Gaps=1) for name in ("Ada", "Bo")),
        *(rule("StudentsSetMaxDaysPerWeek", Students=name, Max_Days_Per_Week=2) for name in ("A", "B")),
    )
    instance = read(text)
    maths, art = instance.courses
    assert (instance.name, instance.objectives) == ("Small College", ("preferences",))
    assert maths == tt.Course("1", 2, 2, 2, [tt.Channel(30, ["Ada"], roomless=True)], name="Maths lab", tags=["lab"])
    assert art.channels == (tt.Channel(20, ["Bo"], room_optional=True),)
    assert (art.pinned, art.preferred_rooms) == ((tt.Pin("Tue", "3", 1),), (tt.PreferredRooms(["R1"], 0.95),))
    groups = [tt.Group("A1", 10, ["2"]), tt.Group("A2", 10, ["2"]), tt.Group("B", 10, [], [tt.Times(["Mon"], ["2"])])]
    away = [tt.Times(["Mon", "Tue"], ["1"]), tt.Times(["Wed"])]
    assert instance.cohorts == (
        tt.Cohort("Y1", None, 30, ["1"], unavailable=away, groups=groups),
        tt.Cohort("Y2", None, 15, []),
    )
    assert instance.limits == (tt.Limit("max_gaps_daily", 1, teachers="all"), tt.Limit("max_days", 2, cohorts=["Y1"]))


def test_a_workbook_means_the_same(read):
    """With one constraint of each type, and two subjects that differ only in a space."""
    chosen = {case.type: case for case in CASES}.values()
    text = fet(TOGETHER, *(rule(x.type, 95 if x.breaches else 100, *x.parts, **x.fields) for x in chosen))
    instance = read(text.replace(">Art<", ">Maths <"))
    tt.write(instance, "a.xlsx")
    assert tt.read("a.xlsx") == instance


def test_json_means_the_same(read):
    for case in CASES:
        instance = read(case.file(95 if case.breaches else 100))
        assert json.instance_of(json.document(instance)) == instance


def test_hours_that_are_times_give_the_length_of_a_slot(read):
    text = PLAIN
    for hour, time in enumerate(["8:00", "8:30", "9:00", "13:00", "13:30", "14:00"], 1):
        text = text.replace(f"<Name>{hour}<", f"<Name>{time}<")
    calendar = read(text).calendar
    assert (calendar.slot_minutes, calendar.longest_pause) == (30, None)


def test_spaces_tell_names_apart_only_where_they_must(read):
    assert read(PLAIN.replace("<Teacher>Ada<", "<Teacher>\n  Ada\n<")) == read(PLAIN)
    with pytest.warns(tt.InputWarning, match=r"a.fet, line \d+: 'Ada ' and 'Ada' are read as two teachers"):
        instance = read(PLAIN.replace(">Bo<", ">Ada <"))
    assert [x.channels[0].teachers for x in instance.courses] == [("Ada",), ("Ada ",), ()]


@pytest.mark.parametrize(
    ("declared", "actual"),
    [
        ("UTF-8", "utf-8-sig"),
        ("UTF-8", "utf-16"),
        ("UTF-16", "utf-16-be"),
        ("windows-1251", "cp1251"),
        ("windows-1251", "utf-8"),
    ],
)
def test_encodings(read, declared, actual):
    text = PLAIN.replace("UTF-8", declared).replace("Maths", "Алгебра").replace("\n", "\r\n")
    assert read(text.encode(actual)).courses[0].name == "Алгебра talk"


def test_an_encoding_that_is_none(read):
    with pytest.raises(tt.InvalidInput, match="line 1: unknown encoding 'hex'"):
        read(PLAIN.replace("UTF-8", "hex").replace("Maths", "é").encode("latin-1"))


def test_every_fault_has_its_line_and_cause(faults):
    text = fet(
        [activity(1, "Adda"), activity(2, duration="two"), activity(2)],
        rule("MinGapsBetweenActivities", "95%", Activity_Id=[1, 2]),
        rule("ActivityEndsStudentsDay", Activity_Id=9),
        rule("TeachersMinHoursDaily", Minimum_Hours_Daily=2, Allow_Empty_Days="maybe"),
        rule("BreakTimes", Break_Time="Mun1"),
    )
    second = [number for number, line in enumerate(text.split("\n"), 1) if line == "<Activity>"][1]
    assert sorted(faults(text)) == [
        (
            "<Activity>",
            f"duplicate activity '2': it is already defined at a.fet, line {second}",
        ),
        ("<Activity_Id>9</Activity_Id>", "unknown activity 9: no activity has that Id"),
        ("<Allow_Empty_Days>maybe</Allow_Empty_Days>", "Allow_Empty_Days must be true or false, not 'maybe'"),
        ("<ConstraintMinGapsBetweenActivities>", "ConstraintMinGapsBetweenActivities has no MinGaps"),
        ("<Day>Mun</Day>", "unknown day 'Mun'; did you mean 'Mon'?"),
        ("<Duration>two</Duration>", "Duration must be a whole number from 1 up, not 'two'"),
        ("<Teacher>Adda</Teacher>", "unknown teacher 'Adda'; did you mean 'Ada'?"),
        (
            "<Weight_Percentage>95%</Weight_Percentage>",
            "Weight_Percentage must be a number from 0 to 100, such as 99.5, not '95%'",
        ),
    ]


@pytest.mark.parametrize(
    ("old", "new", "line", "cause"),
    [
        ("Small College", "Arts & Crafts", "Arts &", "write & as &amp;"),
        ("Small College", "&nbsp;", "&nbsp;", "undefined entity"),
        ("</Teachers_List>", "</Teachers>", "</Teachers>", "expected the end of 'Teachers_List', which begins on line"),
        ("</fet>\n", "", "", "is the file truncated?"),
        ("<fet ", '<!DOCTYPE fet [<!ENTITY a "b">]>\n<fet ', "DOCTYPE", "a DTD and its entities are not accepted"),
        ("<fet ", '<!DOCTYPE fet SYSTEM "a.dtd">\n<fet ', "DOCTYPE", "a DTD and its entities are not accepted"),
        ("Small College", "<a>" * 40 + "</a>" * 40, "<a><a>", "is nested more than 32 levels deep"),
        ("fet", "html", "<html", "expected a file of FET"),
        ("Official", "Terms", "<Mode>", "the mode 'Terms' is not supported"),
        ('6.8.5">\n<Mode>Official</Mode>', '5.27.3-morocco8">', "<fet", "the mode 'Mornings_Afternoons' is not"),
        ("Days_List", "Days", "<fet", "the file has no Days_List"),
        ("<Name>A2<", "<Name>A<", "<Subgroup>", "'A' is already the name of the group on line"),
        ("<Max_Gaps>1<", "<Max_Gaps>99999<", "<ConstraintTeacherMaxGaps", "n: must be from 0 to 28,800"),
        ("Ada", "A" * 201, "AAAA", "id: has 201 characters"),
        (
            "</Days_List>",
            "<Day><Name>x</Name></Day>" * 98 + "</Days_List>",
            "<Day>",
            "has 101 entries; the limit is 100",
        ),
    ],
)
def test_one_fault(faults, old, new, line, cause):
    assert any(line in text and cause in message for text, message in faults(PLAIN.replace(old, new)))


def test_size_limits(faults, monkeypatch):
    monkeypatch.setattr(records, "MOST_SELECTED", 20)
    assert (
        "select more than the limit of 20" in faults(fet(APART, *[rule("StudentsMaxGapsPerDay", Max_Gaps=0)] * 9))[0][1]
    )
    monkeypatch.setattr(xml, "MOST_ELEMENTS", 20)
    assert "more than the limit of 20 elements" in faults(PLAIN)[0][1]


def test_an_empty_file_and_a_timetable(faults):
    assert faults("") == [("", "is empty")]
    assert faults("<Activities_Timetable/>") == [("", "this is a timetable, but an instance is needed here")]


def test_what_is_not_read_is_said(read):
    with pytest.warns(tt.InputWarning, match=r"a.fet, line \d+ and 2 other places: 'Student' in Activity is not read"):
        read(PLAIN.replace("Students>", "Student>").replace("of_Student>", "of_Students>"))


def test_a_second_list_of_breaks_holds_although_fet_ignores_it(read):
    with pytest.warns(tt.InputWarning, match="holds here, but FET ignores it"):
        instance = read(fet(APART, rule("BreakTimes", Break_Time="Mon1"), rule("BreakTimes", Break_Time="Tue1")))
    assert instance.calendar.breaks == (tt.Times(["Mon", "Tue"], ["1"]),)


def test_what_is_not_supported_is_refused_or_listed(read, faults):
    unsupported = [
        UNSUPPORTED,
        UNSUPPORTED,
        rule("TeachersNoTwoConsecutiveDays", Active=False),
        rule("TeachersMaxGapsPerDay", Max_Gaps=0, Except_On="Mon"),
        rule("ThreeActivitiesGrouped", 50, First_Activity_Id=1, Second_Activity_Id=2, Third_Activity_Id=3),
        rule("SubjectPreferredRoom", 50, Subject="Art", Room="V"),
    ]
    text = with_virtual_room(fet(APART, *unsupported), "R1", "R2")
    assert [message.partition(";")[0] for _, message in faults(text)] == [
        "ConstraintTeachersNoTwoConsecutiveDays is not supported (the file has 2)",
        "ConstraintTeachersMaxGapsPerDay with Except_On is not supported (the file has 1)",
        "ConstraintThreeActivitiesGrouped with a weight below 100 is not supported (the file has 1)",
        "ConstraintSubjectPreferredRoom with a virtual room that is not a must is not supported (the file has 1)",
    ]
    instance = read(text, skip_unsupported=True)
    assert instance.left_out == (
        "ConstraintTeachersNoTwoConsecutiveDays (2)",
        "ConstraintTeachersMaxGapsPerDay with Except_On (1)",
        "ConstraintThreeActivitiesGrouped with a weight below 100 (1)",
        "ConstraintSubjectPreferredRoom with a virtual room that is not a must (1)",
    )
    assert (instance.courses, instance.links, instance.limits) == (read(fet(APART)).courses, (), ())


@pytest.mark.filterwarnings("ignore::cpsat_tt.InputWarning")
def test_a_lost_line_never_gives_a_traceback(tmp_path):
    """Of a file that has one constraint of each family."""
    chosen = {case.type: case for case in CASES[::6]}.values()
    lines = fet(APART, *(rule(case.type, 100, *case.parts, **case.fields) for case in chosen)).split("\n")
    refused = 0
    for index in (index for index, line in enumerate(lines) if line.count("<") == 2):
        try:
            tt.read(saved(tmp_path, "a.fet", "\n".join(lines[:index] + lines[index + 1 :])))
        except tt.InvalidInput as error:
            refused += all(fault.path.startswith(f"{tmp_path}/a.fet, line ") for fault in error.errors)
    assert refused > 100
