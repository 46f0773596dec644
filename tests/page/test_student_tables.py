"""The tables of patterns, sections and students. All is synthetic."""

import pytest
from attrs import evolve
from playwright.sync_api import expect

import cpsat_tt as tt
from tests.page.browsing import cell, choose_file, click, paste
from tests.page.desk import Desk, upload
from tests.samples import INSTANCES, ROOT

SAVED = ROOT / "tests/formats/saved/1-students"
COLLEGE = tt.read(SAVED / "instance.json")


@pytest.fixture
def desk(tmp_path):
    return Desk(tmp_path, COLLEGE, tt.read_timetable(SAVED / "result.json", COLLEGE))


def students(desk):
    return {x.id: (*x.takes, *x.pinned) for x in desk.instance.students}


def test_a_new_subject_is_that_of_all_its_sections_and_students(desk):
    [note] = desk.type("Courses", 0, "subject", "CS, new")["notes"]
    assert note.startswith("Renamed also in 3 other rows of Courses and 2 other rows of Students.")
    assert [x.subject for x in desk.instance.courses] == ["CS, new"] * 4 + [None]
    assert students(desk)["007"] == ("CS, new", "MA", "CS-a")
    assert tt.check(desk.instance, desk.timetable).valid


def test_a_section_that_is_emptied_first_changes_its_subject_alone(desk):
    desk.type("Courses", 3, "subject", "")
    desk.type("Courses", 3, "subject", "Other")
    assert [x.subject for x in desk.instance.courses] == ["CS"] * 3 + ["Other", None]
    assert desk.instance.students == COLLEGE.students


def test_sections_patterns_and_students_are_followed_into_the_timetable(desk):
    for sheet, row, key in ("Courses", 0, "id"), ("Courses", 1, "id"), ("Courses", 4, "id"), ("Patterns", 0, "name"):
        desk.type(sheet, row, key, f"{sheet} {row}")
    desk.type("Students", 0, "student_id", "0070")
    assert students(desk)["0070"] == ("CS", "Courses 4", "Courses 1")
    assert (desk.instance.courses[0].patterns[0], desk.instance.courses[1].parent) == ("Patterns 0", "Courses 0")
    assert len(desk.instance.calendar.patterns["Patterns 0"]) == 2
    assert tt.check(desk.instance, desk.timetable).valid


def test_removing_a_section_removes_no_student(tmp_path):
    desk = Desk(tmp_path, evolve(COLLEGE, links=()))
    desk.ask("remove", sheet="Courses", rows=[4])
    desk.ask("remove", sheet="Courses", rows=[1])
    assert students(desk) == {"007": ("CS",), "Year 1": ("CS",)}


def test_an_export_takes_the_place_of_its_students_rows_and_other_rows_are_added(desk):
    text = "Term\tEMPLID\tName\tMajor\tCourse code\n27\t007\tAl\tx\tCS\n27\t9\tBo\tx\tMA\n27\t9\tBo\tx\tCS"
    assert desk.ask("paste", sheet="Students", text=text)["losses"] == [
        "1 student will take what these rows say, and no longer what they took",
        "Year 1: not among these rows, and left as before",
    ]
    desk.ask("paste", sheet="Students", text=text, confirmed=True)
    assert students(desk) == {"007": ("CS", "CS-a"), "Year 1": ("CS",), "9": ("MA", "CS")}
    desk.ask("paste", sheet="Students", text="007\tMA", keys=["student_id", "takes"])
    assert students(desk)["007"] == ("CS", "MA", "CS-a")


def test_a_paste_keeps_its_own_columns_and_those_of_the_rows_that_it_replaces(desk):
    for text in "ID\tStudent\tEmail\tCourse\n9\tBo\tbo@example.org\tMA", "ID\tCourse\tStudent\n9\tCS\tBob":
        desk.ask("paste", sheet="Students", text=text, confirmed=True)
    [own] = desk.instance.own_columns
    assert students(desk)["9"] == ("CS",)
    assert (own.titles, own.rows[-1].cells) == (("Student", "Email"), ("Bob", "bo@example.org"))


def test_the_page_offers_only_what_fits_the_college(desk):
    state = desk.ask("state")
    assert (state["order"], state["itc2019"]) == (["student_conflicts", "preferences"], False)
    assert desk.ask("remove", sheet="Students", rows=[1])["state"]["itc2019"]
    assert b"<solution" in desk.ask("download", form=".xml").content


def test_patterns_are_pasted_with_their_ends(desk):
    desk.ask("paste", sheet="Patterns", text="Pattern\tDays\tBegin time\tEnd time\nNew\tM-W-F\t0900\t0950")
    assert desk.instance.calendar.patterns["New"] == (tt.Pattern(["Mon", "Wed", "Fri"], ["09:00"], 10),)


def test_half_hours_are_painted_and_what_holds_in_some_weeks_stays(desk):
    at = {"sheet": "Teachers", "row": 0, "key": "unavailable"}
    canvas = desk.ask("paint", **at, slots=[[3, 1], [3, 2]], weight=1)["canvas"]
    assert desk.rows("Teachers")[0]["unavailable"] == "Fri 12:00-13:00 (odd weeks); Thu 08:30-09:30"
    assert (canvas["slots"][:2], canvas["partial"]) == (["08:00", "08:30"], [[4, 8], [4, 9]])


def test_a_workbook_with_an_error_and_no_cohorts_is_mended_in_the_tables(tmp_path):
    tt.write(COLLEGE, folder := tmp_path / "csv")
    for name in "cohorts", "curricula":
        (folder / f"{name}.csv").unlink()
    (folder / "students.csv").write_text("ID,Subject,Course number\n1,CS,9\n")
    (folder / "travel.csv").write_text("From,To,Slots\nMain,Arts,3\n")
    (tmp_path / "work").mkdir()
    desk = Desk(tmp_path / "work")
    desk.ask("open", files=[file for path in folder.iterdir() for file in upload(path)])
    assert [error[:3] for error in desk.errors] == [("Students", 0, "takes")]
    desk.type("Students", 0, "takes", "CS")
    assert desk.instance == evolve(COLLEGE, students=[tt.Student("1", ["CS"])])


def test_a_long_export_is_pasted_searched_and_typed_into(server, page):
    page.goto(server.url)
    choose_file(page, "Open a file…", INSTANCES / "college.json")
    page.get_by_role("navigation", name="Tables").get_by_label("Students").click()
    click(page, "Paste rows…")
    paste(page.get_by_label("Rows", exact=True), "ID\tCourse\n" + "".join(f"x{n:04}\tHI120\n" for n in range(2000)))
    click(page, "Add the rows")
    expect(page.get_by_text("2000 rows added")).to_be_visible()
    page.get_by_label("Search Students").fill("X1999")
    cell(page, "Takes", 2201).fill("HI12")
    page.keyboard.press("Enter")
    expect(page.locator(".sheet small")).to_contain_text("unknown subject 'HI12'")
