"""The example through an office's year, in real Chromium, with the real server and solver."""

import zipfile

import openpyxl
from playwright.sync_api import expect

import cpsat_tt as tt
from tests.page.browsing import cell, choose_file, click, download, enter, paste, work

LAB = "<b>Robotics</b> lab"


def open_a_workbook_with_an_error(page, path):
    book = openpyxl.load_workbook(download(page, "Download a starter workbook", path))
    book["Rooms"]["B3"] = "plenty"
    book.save(path)
    choose_file(page, "Open a file…", path)
    click(page, "Rooms, row 2, Capacity")
    expect(cell(page, "Capacity", 2)).to_be_focused()
    expect(page.locator("td", has=cell(page, "Capacity", 2))).to_contain_text("expected a number")
    enter(page, "60")
    expect(page.get_by_role("button", name="Go on to solve")).to_be_visible()
    book["Rooms"]["B3"] = 60
    book.save(path)


def enter_a_course_with_lab_groups(page):
    click(page, "Courses")
    click(page, "Add a course")
    enter(page, "ROB", "Robotics", "52", "1", "Calò")
    expect(cell(page, "Teachers", 12)).to_have_attribute("aria-invalid", "true")
    click(page, "Add Calò to Teachers")
    paste(cell(page, "Course", 13), f"ROB-A\t{LAB}\t26\t1\tCalò\r\nROB-B\t{LAB}\t26\t1\tCalò\r\n")
    expect(cell(page, "Name", 14)).to_have_value(LAB)
    click(page, "Curricula")
    click(page, "Paste rows…")
    rows = [f"{course}\tComputing\t1\tcompulsory\t{course[4:]}" for course in ("ROB", "ROB-A", "ROB-B")]
    page.get_by_label("Rows", exact=True).fill("\n".join(["Course\tCurriculum\tYear\tKind\tGroup", *rows]))
    click(page, "Add the rows")
    expect(page.get_by_role("alert")).to_contain_text("3 rows added")


def solve(page):
    click(page, "Go on to solve")
    page.get_by_label("Time limit").fill("600")
    for name in (
        "Electives at the same time",
        "Wishes not met",
        "Idle time between lessons",
    ):  # what is left is soon proved
        click(page, f"Remove: {name}")
        expect(page.locator(".order")).not_to_contain_text(name)
    page.locator("main").get_by_role("button", name="Solve").click()
    expect(page.get_by_role("alert")).to_contain_text('add "Wishes not met" to the objectives')
    click(page, "Dismiss")
    expect(page.locator(".verdict.good")).to_contain_text("keeps every rule")
    expect(page.get_by_role("button", name="Undo")).to_be_enabled()


def move_to_friday(server, course):
    """So that the loss of Fridays breaks a lesson, whichever timetable was found."""
    state = server.ask("state")[1]
    names = [state["instance"]["courses"][lesson["course"]]["id"] for lesson in state["timetable"]["lessons"]]
    assert server.ask("move", lesson=names.index(course), day=4, slot=5)[0] == 200


def test_a_year(server, page, tmp_path):
    page.goto(server.url)
    open_a_workbook_with_an_error(page, workbook := tmp_path / "data.xlsx")
    enter_a_course_with_lab_groups(page)
    solve(page)
    instance, timetable = work(server)
    assert tt.check(instance, timetable).valid
    assert [group.compulsory[-1] for group in instance.cohorts[1].groups] == ["ROB-A", "ROB-B"]
    click(page, "See the week")
    expect(page.locator(".lesson", has_text="ROB-A")).to_contain_text(LAB)
    page.locator(".lesson", has_text="Study skills").first.click()
    click(page, "Pin")
    expect(page.locator(".lesson", has_text="Study skills").first).to_contain_text("pinned")
    move_to_friday(server, "ROB")
    expect(page.get_by_role("button", name="Undo")).to_have_attribute("title", "Undo: Move Robotics (ROB)")

    click(page, "Data")
    click(page, "Teachers")
    page.get_by_label("Search Teachers").fill("calo")
    expect(page.locator(".sheet tbody tr:not(.new)")).to_have_count(1)
    click(page, "Paint Unavailable, row 9")
    click(page, "Fri")
    expect(page.get_by_label("Fri 17:00")).to_have_text("✕ ●")
    click(page, "Done")
    expect(page.locator(".standing")).to_contain_text("Robotics (ROB) on Fri at 17:00 breaks a rule: Calò")

    click(page, "Rooms")
    cell(page, "Capacity", 1).fill("many")
    cell(page, "Capacity", 1).press("Enter")
    expect(page.get_by_role("status")).to_contain_text("1 error to mend")
    server.kill()
    expect(page.get_by_role("status")).to_contain_text("The server does not answer")
    server.start()
    page.reload()
    expect(cell(page, "Capacity", 1)).to_have_value("many")
    click(page, "Undo")
    expect(cell(page, "Capacity", 1)).to_have_value("120")

    click(page, "Paint Unavailable, row 4")  # the only room with computers closes
    page.get_by_label("Mon 08:15").drag_to(page.get_by_label("Fri 17:00"))
    expect(cell(page, "Unavailable", 4)).to_have_value("always")
    click(page, "Done")
    click(page, "Repair")
    expect(page.locator(".why")).to_contain_text("room Lab is never available")
    click(page, "Rooms, row 4, Unavailable")
    expect(cell(page, "Unavailable", 4)).to_be_focused()
    cell(page, "Features", 2).fill("computers")
    cell(page, "Room", 2).fill("PC room")
    click(page, "Repair")
    expect(page.locator(".standing")).to_contain_text("Robotics (ROB): from Fri 17:00")
    expect(page.locator(".standing")).to_contain_text("keeps every rule")
    instance, timetable = work(server)
    assert tt.check(instance, timetable).valid
    assert {lesson.rooms for lesson in timetable if lesson.course.startswith("CS1-")} == {("PC room",)}
    assert "Fri" not in {lesson.day for lesson in timetable if lesson.course.startswith("ROB")}

    click(page, "Publish")
    with zipfile.ZipFile(download(page, "Publish for students", tmp_path / "site.zip")) as site:
        (calendar,) = (name for name in site.namelist() if "teacher-calo" in name)
        assert b"Robotics" in site.read(calendar)
        assert b"PC room" in site.read("index.html")

    click(page, "Data")
    choose_file(page, "Open a file…", workbook)
    for loss in "Courses, ROB was added here", "Rooms, Lab: Unavailable was set to 'always'", "ROB-B: 1 lesson dropped":
        expect(page.get_by_role("dialog")).to_contain_text(loss)
    assert work(server) == (instance, timetable)
    click(page, "Go on")
    expect(cell(page, "Room", 2)).to_have_value("Room 11")
    before, after = (
        {course.id: [(pin.day, pin.start) for pin in course.pinned] for course in each.courses}["SEM1"]
        for each in (instance, work(server)[0])
    )
    assert before == after != []
