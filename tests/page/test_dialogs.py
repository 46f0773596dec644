"""The keyboard in a dialog."""

from playwright.sync_api import expect

import cpsat_tt as tt
from tests.dates.terms import autumn
from tests.page.browsing import click, work
from tests.page.desk import upload
from tests.samples import cohort, course, lesson


def test_enter_in_a_field_presses_the_main_button(page, server, tmp_path):
    tt.write(instance := autumn(course("A"), cohorts=[cohort("A")]), data := tmp_path / "data.json")
    tt.write(tt.Timetable([lesson("A")]), lessons := tmp_path / "lessons.json", instance)
    server.ask("open", files=upload(data))
    server.ask("open-timetable", files=upload(lessons))
    page.goto(f"{server.url}#timetable")
    page.get_by_role("combobox", name="Week").select_option("2026-10-19")
    expect(page.locator(".day").first).to_contain_text("19 Oct")
    page.locator(".lesson").first.click()
    click(page, "Cancel the meeting…")
    page.get_by_label("Reason").fill("Flu")
    page.get_by_label("Reason").press("Enter")
    expect(page.locator(".lesson.gone").first).to_contain_text("cancelled")
    expect(page.get_by_role("dialog")).to_have_count(0)
    assert [exception.reason for exception in work(server)[1].exceptions] == ["Flu"]
