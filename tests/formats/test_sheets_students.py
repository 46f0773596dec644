"""Patterns, sections and students as an office types or exports them. All is synthetic."""

import warnings

import openpyxl
import pytest
from attrs import evolve

import cpsat_tt as tt
from cpsat_tt.formats.sheets import csv, timetables
from tests.formats.sheets import course, typed
from tests.samples import INSTANCES, errors_of

COLLEGE = {
    "week": "Slot|Mon|Tue|Wed|Thu|Fri\n08:00-18:00 every 5 min",
    "rooms": "Room|Capacity|Site\nA|100|Main\nB|30|Arts",
    "patterns": "Pattern|Days|Starts|Minutes\nMWF 50|MWF|9:00, 10:00|50\nTTh 75|TTh|9:30|75",
    "courses": "Course|Seats|Patterns|Subject\nCS101-1|30|MWF 50|CS101\nCS101-2|30|tth75|CS101\nMA110|9|MWF 50, TTh 75",
}
MWF, TTH = ["Mon", "Wed", "Fri"], ["Tue", "Thu"]
BOTH = (tt.Student("007", ["CS101", "MA110"]), tt.Student("8", ["MA110"]))


@pytest.fixture
def college(tmp_path):
    """It has no sheets for cohorts."""

    def with_sheets(**sheets):
        for name, text in (COLLEGE | sheets).items():
            (tmp_path / f"{name}.csv").write_text(text.replace("|", "\t") + "\n", "utf-8")
        return tmp_path

    return with_sheets


def read_with_warnings(path):
    with warnings.catch_warnings(record=True, action="always") as caught:
        return tt.read(path), [str(each.message) for each in caught]


def with_row(header, row):
    return f"Pattern|Course|{header}\n|X|{row}"


def own_pattern(college, header, row):
    return college(patterns=with_row(header, row), courses="Course|Seats\nX|30")


def test_an_office_types_minutes_and_reads_them_back(college, tmp_path):
    teachers = "Teacher|Unavailable|Max daily\nt|Mon 12:00-13:15 (odd weeks); Fri (weeks 1-3, 9)|180"
    links = "Rule|Courses|N|Gap|Weight|Factor\nmax_block|CS101-1, MA110|2 h|10|2|14"
    instance = tt.read(college(teachers=teachers, links=links, travel="From|To|Minutes\nMain|Arts|15"))
    calendar, [teacher] = instance.calendar, instance.teachers
    assert (len(calendar.slots), calendar.slot_minutes, calendar.ends, calendar.travel[0].slots) == (120, 5, None, 3)
    assert calendar.patterns == {
        "MWF 50": (tt.Pattern(MWF, ["09:00", "10:00"], 10),),
        "TTh 75": (tt.Pattern(TTH, ["09:30"], 15),),
    }
    assert [x.patterns for x in instance.courses] == [("MWF 50",), ("TTh 75",), ("MWF 50", "TTh 75")]
    assert [(len(x.slots or ()), x.weeks) for x in teacher.unavailable] == [(15, "odd"), (0, (1, 2, 3, 9))]
    assert (teacher.max_daily, instance.links[0].n, instance.links[0].gap, instance.links[0].factor) == (36, 24, 2, 14)
    tt.write(instance, tmp_path / "again")
    lines = {path.stem: path.read_text("utf-8-sig").splitlines() for path in (tmp_path / "again").iterdir()}
    assert lines["week"][1:] == ["08:00-18:00 every 5 min,,,,,", "End of day,,,,,"]
    assert lines["patterns"][2] == 'TTh 75,,"Tue, Thu",09:30,75 min,,'
    assert lines["teachers"][1] == 't,"Mon 12:00-13:15 (odd weeks); Fri (weeks 1-3, 9)",,180 min,'
    assert lines["travel"][1] == "Main,Arts,15 min"
    assert tt.read(tmp_path / "again") == instance


@pytest.mark.parametrize(
    ("header", "row"),
    [
        ("Days|Starts|Length", "TR|13:00|75"),
        ("Days|Start|Length (slots)", "Tue, Thu|1:00P|15"),
        ("Days|Start|Duration", "T H|1300|1:15"),
        ("Days|Time", "TTh|1300-1415"),
        ("Days|Time|Minutes", "Tue and Thu|1:00-2:15 pm|75"),
        ("Days|Begin time|End time", "T/R|1300|1415"),
    ],
)
def test_a_courses_own_pattern(college, header, row):
    assert tt.read(own_pattern(college, header, row)).courses[0].patterns == (tt.Pattern(TTH, ["13:00"], 15),)


@pytest.mark.parametrize(
    ("row", "cell", "words"),
    [
        ("TR|9:00|52", "E2", "52 min is no whole number of slots, which last 5 minutes"),
        ("TR|9:02|50", "D2", "no lesson can start at 9:02: the sheet Week has 08:00-18:00 every 5 min"),
        ("TR|17:30|50", "D2", "50 min from 17:30 end too late"),
        ("TR|9:00-12:00|50", "D2", "09:00-12:00 makes a Length of 180 min, not 50 min"),
        ("TR|9:00|", "E2", "Length is empty"),
        ("TR 9:00|9:00|50", "C2", "expected days alone"),
        ("|9:00|50", "C2", "Days is empty"),
    ],
)
def test_a_faulty_pattern_has_one_error_at_its_cell(college, row, cell, words):
    [(place, message)] = errors_of(tt.read, own_pattern(college, "Days|Starts|Length", row)).items()
    assert place == f"patterns.csv!{cell}"
    assert words in message


@pytest.mark.parametrize(
    ("sheets", "place", "words"),
    [
        ({"courses": "Course|Seats|Patterns\nX|9|MWF 5"}, "courses.csv!C2", "unknown pattern 'MWF 5'"),
        ({"courses": "Course|Seats|Lessons\nX|9"}, "courses.csv!A2", "it has no lessons"),
        ({"patterns": COLLEGE["patterns"] + "\n|TR|8:00|75"}, "patterns.csv!A4", "either Pattern"),
        ({"week": "Slot|Mon\n08:00-18:02 every 5 min"}, "week.csv!A2", "no whole number of steps"),
        ({"settings": "Setting|Value\nSlot minutes|50"}, "settings.csv!B2", "says every 5 min"),
        ({"students": "Student|Takes\n1|CS101\n1|MA101"}, "students.csv!B3", "unknown subject 'MA101'"),
        ({"students": "Student|Takes\n1|CS101\n|MA110"}, "students.csv!A3", "Student ID is empty"),
        ({"students": "Student|Takes\n1.23457E+11|CS101"}, "students.csv!A2", "has rounded this id"),
        ({"students": "Student|Takes|Count\nP|CS101|9\nP|MA110|8"}, "students.csv!C3", "C2 has another Count"),
        ({"students": "Student|Takes|Pinned\n1|CS101|CS101-1\n1||CS101-2"}, "students.csv!C3", "nobody can attend"),
    ],
)
def test_is_refused(college, sheets, place, words):
    assert words in errors_of(tt.read, college(**sheets))[place]


@pytest.mark.filterwarnings("ignore:.*this column is not read")
def test_an_id_that_may_only_number_the_rows_is_refused(college):
    errors = errors_of(tt.read, college(students="ID|Student|Takes\n1|7|CS101\n2|7|MA110"))
    assert "head that one Student ID" in errors["students.csv!A1"]


@pytest.mark.parametrize(
    ("sheets", "words"),
    [
        ({"teachers": "Teacher|Unavailable\nt|Mon 10:00"}, "10:00 alone is read as 5 min"),
        ({"patterns": COLLEGE["patterns"] + "\nmwf 50.|MWF|8:00|50"}, "'mwf 50.' and 'MWF 50' are read as two"),
        ({"teachers": "Teacher|Max daily\nt|5"}, "5 is read as minutes"),
        ({"teachers": "Teacher|Unavailable\nt|MH\nu|TH"}, "TH as Thursday alone"),
        ({"students": "Student|Takes\n007|CS101\n7|MA110"}, "'007' and '7' are read as two students"),
    ],
)
def test_is_doubted(college, sheets, words):
    [message] = read_with_warnings(college(**sheets))[1]
    assert words in message


def test_a_bare_length_among_ordinary_slots_counts_them(tmp_path):
    patterns = "Course|Days|Starts|Length\nX|M-W-F|9|2"
    instance = tt.read(typed(tmp_path, courses="Course|Students\nX|9", patterns=patterns))
    assert instance.courses[0].patterns == (tt.Pattern(MWF, ["09:00"], 2),)


@pytest.mark.parametrize(
    "rows",
    [
        "Student ID|Subjects\n007|CS101, MA110\n8|MA110",
        "Student number|Course code\n007|cs 101\n8|MA110\n007|MA110\n007|CS101",
        "EMPLID|Subject|Catalog Nbr\n007|CS|101\n007|MA|110\n8|MA110|110",
        "Module|Matricola\nCS101; MA110|007\nMA110|8",
    ],
)
def test_students_in_either_shape(college, rows):
    assert tt.read(college(students=rows)).students == BOTH


def test_an_id_comes_before_a_name_and_a_section_column_pins_nobody(college, tmp_path):
    rows = "Student|Student ID|Course|Section\nAl|007|CS101|CS101-2\nAl|007|MA110|x\nAl|8|MA110|y"
    instance, said = read_with_warnings(college(students=rows))
    assert instance.students == BOTH
    assert [message.split(": ")[:2] for message in said] == [
        [f"students.csv!{column}1", "this column is not read"] for column in "AD"
    ]
    tt.write(instance, tmp_path / "again")
    written = (tmp_path / "again" / "students.csv").read_text("utf-8-sig").splitlines()
    assert written[1:] == ["007,CS101,,,Al,CS101-2", "007,MA110,,,Al,x", "8,MA110,,,Al,y"]


def test_a_section_is_a_pin_unless_a_subject_has_its_name(college):
    courses = "Course|Seats|Patterns|Subject\nCS-1|9|MWF 50|CS\nCS-2|9|MWF 50|CS\nMA|9|MWF 50\nMA-2|9|MWF 50|MA"
    instance, said = read_with_warnings(college(courses=courses, students="Student|Takes\n1|CS-2, MA\n2|cs-1"))
    assert instance.students == (
        tt.Student("1", ["CS", "MA"], pinned=["CS-2"]),
        tt.Student("2", ["CS"], pinned=["CS-1"]),
    )
    assert said == [
        "students.csv!B2: 'CS-2' is a section, so the student takes 'CS' and is pinned to it. Likewise in 1 more row"
    ]


def test_a_numeric_id_has_the_zeros_that_its_cell_shows(college, tmp_path):
    tt.write(evolve(tt.read(college()), students=BOTH), path := tmp_path / "college.xlsx")
    sheet = (book := openpyxl.load_workbook(path))["Students"]
    sheet["A2"], sheet["A3"], sheet["A2"].number_format = 7, 8, "000"
    book.save(path)
    assert tt.read(path).students == BOTH


def test_a_timetable_keeps_its_weeks_and_enrolments(college, tmp_path):
    patterns = "Course|Days|Starts|Length|Weeks\nX|Mon|9:00|170|odd\nX|Mon|9:00|170|2-4, 6"
    students = "Student|Takes|Count\n007|X\nYear 1|X|20"
    instance = tt.read(college(courses="Course|Seats\nX|30", patterns=patterns, students=students))
    enrolments = [tt.Enrolment("007", ["X"]), tt.Enrolment("Year 1", ["X"], 20)]
    timetable = tt.Timetable([tt.Lesson("X", "Mon", "09:00", 34, ["A"], weeks=[2, 3, 4, 6])], enrolments=enrolments)
    tt.write(timetable, tmp_path / "lists.personal.xlsx", instance)
    assert tt.read_timetable(tmp_path / "lists.personal.xlsx", instance) == timetable
    (folder := tmp_path / "timetable").mkdir()
    with pytest.warns(tt.InputWarning, match="not who attends"):
        tt.write(timetable, folder / "lessons.csv", instance)
    [table] = timetables.enrolment_tables(timetable, instance)
    (folder / "enrolments.csv").write_bytes(csv.dump(table).replace(b"007", b"7"))
    assert tt.read_timetable(folder, instance) == timetable


def test_steps_with_traffic_and_a_pause_and_patterns_in_any_order_come_back(college, tmp_path):
    week = (
        "Slot|Mon|Tue\n8:00-9:00 every 15 min|1|2\n9:00-12:00 every 15 min|1|0\n13:00-15:00 every 15 min|1|0\nEnd|3|3"
    )
    patterns = "Pattern|Course|Days|Starts|Length\nP||Mon|8:15|45\n|X|Tue|13:00|90\nP|X"
    instance = tt.read(college(week=week, patterns=patterns, courses="Course|Seats\nX|9"))
    assert instance.calendar.congestion["Tue"] == (2,) * 4 + (0,) * 20 + (3,)
    assert instance.courses[0].patterns == (tt.Pattern(["Tue"], ["13:00"], 6), "P")
    tt.write(instance, tmp_path / "again")
    assert len((tmp_path / "again" / "week.csv").read_text("utf-8").splitlines()) == 5
    assert tt.read(tmp_path / "again") == instance


def test_a_list_that_no_cell_can_hold_comes_back(tmp_path):
    instance = tt.read(typed(tmp_path))
    rooms = [tt.Room(f"{n} {'of many words ' * 13}.", 30) for n in range(400)]
    courses = [
        evolve(x, rooms=[room.id for room in rooms], name="(see Long cells, number 1)") for x in instance.courses
    ]
    tt.write(instance := evolve(instance, rooms=rooms, courses=courses), path := tmp_path / "long.xlsx")
    assert tt.read(path) == instance
    del (book := openpyxl.load_workbook(path))["Long cells"]
    book.save(path)
    assert "points to the sheet Long cells" in errors_of(tt.read, path)["Courses!N2"]


def test_a_saved_column_whose_title_has_gained_a_meaning_stays_the_users(tmp_path):
    instance, _ = read_with_warnings(typed(tmp_path, courses=course(Field="Optics")))
    tt.write(evolve(instance, own_columns=[evolve(instance.own_columns[0], titles=["Subject"])]), tmp_path / "again")
    again, _ = read_with_warnings(tmp_path / "again")
    assert (again.courses[0].subject, again.own_columns[0].titles) == (None, ("Subject (own)",))


def test_a_register_beside_cohorts_is_a_sheet_of_the_users_own(tmp_path):
    instance, said = read_with_warnings(typed(tmp_path, students="Student|Email\nAl|al@example.org"))
    assert (instance.students, said[0]) == ((), "students.csv: this sheet is not read: the column Takes is missing")


def test_the_shipped_workbook_is_the_shipped_college():
    assert tt.read(INSTANCES / "college.xlsx") == tt.read(INSTANCES / "college.json")
