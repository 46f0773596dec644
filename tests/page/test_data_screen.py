"""What hands do in the tables, in real Chromium."""

from playwright.sync_api import expect

import cpsat_tt as tt
from tests.page.browsing import cell, choose_file, click, download, enter, paste


def expect_column(page, column, texts):
    script = "([label, texts]) => String([...document.querySelectorAll(label)].map((x) => x.value)) === String(texts)"
    page.wait_for_function(script, arg=[f'.sheet tbody tr:not(.new) input[aria-label^="{column}, row"]', texts])


def start_empty_and_type_names(page):
    click(page, "Start empty")
    expect(page.locator(".first-steps")).to_be_visible()
    expect(page.locator(".remarks")).to_have_count(0)
    tables = ["Week", "Rooms", "Teachers", "Courses", "Cohorts", "Curricula", "Terms", "Settings", "More tables…"]
    expect(page.get_by_role("navigation", name="Tables").get_by_role("button")).to_have_text(tables)
    click(page, "Courses")
    expect(page.locator(".sheet thead th")).to_have_text(["Course", "Name", "Students", "Lessons", "Teachers"])
    click(page, "Teachers")
    click(page, "Add a teacher")
    page.keyboard.type("Ada\nBob\nCy\nDi\nEd\nFay\n")
    expect_column(page, "Teacher", ["Ada", "Bob", "Cy", "Di", "Ed", "Fay"])


def remove_rows(page, server):
    page.get_by_label("Remove row 1").dblclick()
    expect_column(page, "Teacher", ["Bob", "Cy", "Di", "Ed", "Fay"])
    cell(page, "Unavailable", 3).fill("Fri")
    assert server.ask("remove", sheet="Teachers", rows=[0])[0] == 200  # as another tab does
    expect(cell(page, "Unavailable", 2)).to_be_focused()
    assert server.ask("remove", sheet="Teachers", rows=[0])[0] == 200  # of which this tab may not know yet
    page.keyboard.press("Enter")
    expect(page.get_by_role("button", name="Undo")).to_have_attribute("title", "Undo: Change Unavailable of Di")
    expect_column(page, "Unavailable", ["Fri", "", ""])
    cell(page, "Avoid", 1).fill("Mon")
    assert server.ask("remove", sheet="Teachers", rows=[0])[0] == 200
    expect(page.locator(".why")).to_contain_text("“Mon”: its row was removed meanwhile")
    click(page, "Discard")
    expect_column(page, "Avoid", ["", ""])


def paste_cells(page):
    click(page, "Rooms")
    paste(cell(page, "Room", 1), "".join(f"R{n}\t10\r\n" for n in range(136)))
    expect(page.get_by_role("alert")).to_contain_text("136 rows added")
    paste(cell(page, "Capacity", 2), column := "".join(f"{n + 20}\r\n" for n in range(136)))
    expect(page.get_by_role("dialog")).to_contain_text("136 lines were pasted from row 2 on, where there are 135")
    expect(page.get_by_label("Rows", exact=True)).to_have_value(column.replace("\r", ""))
    click(page, "Cancel")
    paste(cell(page, "Capacity", 1), column)
    expect(page.get_by_role("alert")).to_contain_text("0 rows added, and 136 written over")
    cell(page, "Capacity", 2).click()
    paste(cell(page, "Capacity", 2), "75")
    expect(page.get_by_role("button", name="Undo")).to_have_attribute("title", "Undo: Change Capacity of R1")
    page.get_by_label("Select all rows").click()
    page.get_by_label("Select row 1", exact=True).click()
    page.get_by_label("Select row 3", exact=True).click(modifiers=["Shift"])
    click(page, "Remove 133 selected rows")
    expect_column(page, "Capacity", ["20", "75", "22"])


def keep_what_is_refused(page, server):
    cell(page, "Room", 3).fill("R0")
    page.keyboard.press("Enter")
    expect(page.get_by_role("status")).to_have_text("Not saved: Rooms, row 3, Room.")
    click(page, "Teachers")
    click(page, "Rooms, row 3, Room")
    expect(cell(page, "Room", 3)).to_have_value("R0")
    page.keyboard.press("Escape")
    expect(cell(page, "Room", 3)).to_have_value("R2")
    page.route("**/api/*", lambda route: route.abort())
    cell(page, "Capacity", 3).focus()
    cell(page, "Capacity", 3).select_text()
    enter(page, "many")
    expect(page.get_by_role("status")).to_contain_text("Not saved: Rooms, row 3, Capacity.")
    page.unroute("**/api/*")
    assert server.ask("type", sheet="Rooms", row=0, key="capacity", text="21")[0] == 200  # as after a restart
    expect(page.get_by_role("status")).to_have_text("Saved, with 1 error to mend.")
    expect_column(page, "Capacity", ["21", "75", "many"])


def test_quick_hands_lose_nothing(server, page, tmp_path):
    page.goto(server.url)
    start_empty_and_type_names(page)
    remove_rows(page, server)
    paste_cells(page)
    keep_what_is_refused(page, server)
    path = download(page, "Download the data", tmp_path / "data.xlsx")
    cell(page, "Capacity", 3).fill("40")
    page.keyboard.press("Enter")
    expect(page.get_by_role("status")).to_contain_text("Saved as you go")
    instance = tt.read(server.folder / "instance.json")
    assert ([x.id for x in instance.teachers], instance.calendar.breaks) == (["Ed", "Fay"], ())
    cell(page, "Capacity", 2).fill("few")
    for answer in "Cancel", "Go on":
        choose_file(page, "Open a file…", path)
        click(page, answer)
    expect_column(page, "Capacity", ["21", "75", "many"])
