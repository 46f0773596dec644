"""What is said of sheets, and in which units. All is synthetic."""

import csv
import io
import zipfile

import openpyxl
import pytest
import python_calamine
from attrs import evolve
from openpyxl.reader.excel import ExcelReader

import cpsat_tt as tt
from cpsat_tt.formats.sheets import samples
from cpsat_tt.formats.sheets.csv import read_folder
from cpsat_tt.page.tables import pasting, reading
from cpsat_tt.page.tables.draft import draft_from
from tests.formats.sheets import course, typed, week
from tests.samples import errors_of

HALF_HOURS = week(*(slot for hour in range(8, 14) for slot in (f"{hour}:00-{hour}:30", f"{hour}:30-{hour + 1}:00")))
NO_STUDENTS = {"cohorts": "Curriculum|Year|Students", "curricula": "Curriculum|Year|Course|Kind"}


def warnings_of(read, *arguments):
    with pytest.warns(tt.InputWarning) as caught:
        read(*arguments)
    return [str(each.message) for each in caught]


def in_hours(folder, heading, cells):
    rows = (f"C{number}|{cell}|30" for number, cell in enumerate(cells))
    return typed(folder, week=HALF_HOURS, courses="\n".join([f"Course|{heading}|Students", *rows]), **NO_STUDENTS)


def test_hours_without_their_unit_are_one_error_whose_cure_works(tmp_path):
    cells = ["1.5", "2,5+1", "1 h + 2"] * 400
    [(place, message)] = errors_of(tt.read, in_hours(tmp_path, "Lessons", cells)).items()
    assert place == "courses.csv!B2"
    assert message.endswith("B8, B9 and 1192 more; where a column is in hours, add (h) to its heading")
    courses = tt.read(in_hours(tmp_path, "Lessons (h)", cells)).courses
    assert [each.lessons for each in courses[:3]] == [(3,), (5, 2), (2, 4)]


@pytest.mark.parametrize(
    ("heading", "cell", "lessons"),
    [("Lessons (hours)", "2 x 1.5", (3, 3)), ("lessons [min]", "90; 1h30 + 1:00 + 1 slot", (3, 3, 2, 1))],
)
def test_a_heading_gives_bare_numbers_their_unit_also_on_the_page(tmp_path, heading, cell, lessons):
    assert tt.read(in_hours(tmp_path, heading, [cell])).courses[0].lessons == lessons
    text = f"Course\t{heading}\tStudents\nP\t{cell}\t9"
    instance, _ = reading.read(pasting.pasted(draft_from(read_folder(tmp_path)), "Courses", text, [], [])[0])
    assert [each.lessons for each in instance.courses] == [lessons] * 2


def test_only_many_errors_of_one_cause_become_one(tmp_path):
    assert len(errors_of(tt.read, in_hours(tmp_path, "Lessons", ["1.5"] * 5))) == 5
    rooms = [*(f"R{n}" for n in range(9)), *["Hall"] * 9]
    errors = errors_of(tt.read, in_hours(tmp_path, "Lessons|Rooms", (f"1|{room}" for room in rooms)))
    assert len(errors) == 10
    assert errors["courses.csv!C11"].endswith("Likewise in C12, C13, C14, C15, C16, C17, C18 and C19")
    assert len(reading.read(draft_from(read_folder(tmp_path)))[1]) == len(rooms)  # the page marks each cell


@pytest.mark.parametrize(("cell", "read"), [("2+", "2"), ("+2", "2"), ("2+ +1", "2+1")])
def test_a_plus_with_no_length_gets_a_warning(tmp_path, cell, read):
    assert warnings_of(tt.read, typed(tmp_path, courses=course(Lessons=cell))) == [
        f"courses.csv!B2: '{cell}' has a + with no length beside it, and is read as {read}"
    ]


def test_courses_in_no_curriculum_get_one_warning(tmp_path, recwarn):
    sheets = {
        "courses": "Course|Lessons|Students\n" + "\n".join(f"{name}|1|9" for name in "XYZEG"),
        "groups": "Curriculum|Year|Group|Students\nG|1|a|9",
        "curricula": "Curriculum|Year|Course|Kind|Group\nG|1|X|compulsory\nG|1|E|elective\nG|1|G|compulsory|a",
    }
    [message] = warnings_of(tt.read, typed(tmp_path, **sheets))
    assert message.startswith("courses.csv!A3: no curriculum has Y and Z,")
    recwarn.clear()
    tt.read(typed(tmp_path, **sheets | NO_STUDENTS | {"groups": "Curriculum|Year|Group|Students"}))
    assert list(recwarn) == []


@pytest.fixture
def labs(tmp_path):
    """Two fortnightly labs in one room at one time, and their exported list."""
    courses = "Course|Lessons|Students|Teachers|Weeks|Name\nX|2|9|t1, t2|odd|Optics\nY|2|9|Cy|2, 4-4, 6|"
    instance = tt.read(typed(tmp_path, courses=courses))
    timetable = tt.Timetable([tt.Lesson(name, "Mon", "09:00", 2, ["Lab"]) for name in "YX"])
    tt.write(timetable, path := tmp_path / "lessons.csv", instance)
    return instance, timetable, path


def test_the_csv_list_says_who_teaches_until_when_and_in_which_weeks(labs):
    instance, timetable, path = labs
    assert list(csv.reader(io.StringIO(path.read_text("utf-8-sig")))) == [
        ["Course", "Day", "Start", "Length", "Rooms", "End (not read)", "Name", "Teachers", "Semester", "Weeks"],
        ["Y", "Mon", "09:00", "2", "Lab", "11:00", "", "Cy", "1", "weeks 2, 4, 6"],
        ["X", "Mon", "09:00", "2", "Lab", "11:00", "Optics", "t1, t2", "1", "odd weeks"],
    ]
    assert tt.read_timetable(path, instance) == timetable


@pytest.mark.parametrize(
    ("old", "new", "said"),
    [
        ("t1, t2", "t1", "H3: Teachers"),
        ("odd weeks", "even", "J3: Weeks"),
        ("odd weeks", "", "J3: Weeks"),
        ("2, 4, 6", "2, 4, soon", "J2: Weeks"),
        ("Cy,1", "Cy,2", "I2: Semester"),
        ("Optics", "Waves", "G3: Name"),
    ],
)
def test_an_edit_to_what_is_not_read_gets_a_warning(labs, old, new, said):
    instance, _, path = labs
    path.write_text(path.read_text("utf-8").replace(old, new), "utf-8")
    [message] = warnings_of(tt.read_timetable, path, instance)
    assert f"{said} is not read here, and differs from what the instance has" in message


def test_so_it_does_in_a_workbook(labs, tmp_path):
    instance, timetable, _ = labs
    tt.write(timetable, path := tmp_path / "list.xlsx", instance)
    book = openpyxl.load_workbook(path)
    book["Lessons"]["H2"] = book["Lessons"]["H3"] = "Di"
    book.save(path)
    [message] = warnings_of(tt.read_timetable, path, instance)
    assert message.startswith("Lessons!H2: Teachers")
    assert message.endswith("Likewise in H3")


def test_a_lesson_that_is_moved_or_added_gets_none(labs):
    instance, _, path = labs
    text = path.read_text("utf-8").replace("11:00", "12:00").replace("09:00", "10:00").replace("t1, t2", "T2; t1")
    path.write_text(f"{text}X,Tue,09:00,2,Lab\n", "utf-8")
    assert [lesson.start for lesson in tt.read_timetable(path, instance)] == ["10:00", "10:00", "09:00"]


@pytest.mark.parametrize(("old", "new"), [("11:00", "12:00"), ("11:00", "soon"), ("09:00", "10:00")])
def test_an_end_that_is_not_the_lessons_gets_a_warning(labs, old, new):
    instance, _, path = labs
    path.write_text(path.read_text("utf-8").replace(old, new, 1), "utf-8")
    [message] = warnings_of(tt.read_timetable, path, instance)
    assert message.endswith("F2: this End is not read, and 'Y' ends at another time; Start and Length decide")


def messages(instance, *lessons):
    timetable = tt.Timetable([tt.Lesson(name, "Mon", start, length, ["A"]) for name, start, length in lessons])
    return [violation.message for violation in tt.check(instance, timetable).violations]


def test_sizes_are_said_in_hours_too(tmp_path):
    sheets = {"courses": course(Lessons="3.5 h", Teachers="t"), "limits": "Rule|N|Teachers\nmax_hours_daily|3 h|t"}
    instance = tt.read(typed(tmp_path, week=HALF_HOURS, **sheets))
    assert messages(instance) == ["X: 0 slots a week instead of 3.5 hours (7 slots)"]
    assert messages(instance, ("X", "08:00", 7)) == [
        "t has 3.5 hours (7 slots) of lessons on Monday, more than the limit of 3 hours (6 slots)"
    ]
    uneven = evolve(instance, calendar=tt.Calendar(["Mon"], ["08:00", "09:00"], ends=["09:00", "09:45"]))
    assert messages(uneven) == ["X: 0 slots a week instead of 7 slots"]


@pytest.mark.parametrize(("semesters", "words"), [("2", "semester 2"), ("1; 2", "semester 1 and 2")])
def test_a_violated_limit_names_its_semester(tmp_path, semesters, words):
    courses = f"Course|Lessons|Students|Teachers|Semesters\nX|1|9|u|1\nY|2|9|t|{semesters}"
    instance = tt.read(typed(tmp_path, courses=courses, limits="Rule|N|Teachers\nmax_hours_daily|1|t"))
    assert messages(instance, ("X", "08:00", 1), ("Y", "09:00", 2)) == [
        f"t has 2 hours of lessons on Monday, more than the limit of 1 hour, in {words}"
    ]


def broken(*_, **__):
    raise AttributeError("it has changed")


@pytest.mark.parametrize(
    ("sample", "owner", "part"),
    [(samples.xlsx, ExcelReader, "read_manifest"), (samples.ods, python_calamine, "CalamineWorkbook")],
)
def test_a_librarys_failure_is_not_the_files(tmp_path, monkeypatch, sample, owner, part):
    (tmp_path / "data.xlsx").write_bytes(sample())
    monkeypatch.setattr(owner, part, broken)
    assert "fails on any workbook, with AttributeError" in errors_of(tt.read, tmp_path / "data.xlsx")["installation"]


@pytest.mark.parametrize("part", ["xl/workbook.xml", "content.xml"])
def test_a_damaged_file_is_not_the_librarys_failure(tmp_path, part):
    with zipfile.ZipFile(path := tmp_path / "data.xlsx", "w") as archive:
        archive.writestr(part, "<damaged")
    assert "is not a readable workbook" in errors_of(tt.read, path)[str(path)]
