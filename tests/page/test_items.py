"""From a score to its items, and from an item to its lesson and to the cell that asked for it."""

from attrs import evolve
from playwright.sync_api import expect

import cpsat_tt as tt
from tests.page.browsing import cell, click
from tests.page.desk import upload
from tests.samples import cohort, course, instance, lesson

CASE = instance(
    course("A", teacher="Ada"),
    course("B", teacher="Bob"),
    cohorts=[cohort("AB")],
    teachers=[tt.Teacher("Ada"), tt.Teacher("Bob", avoid=[tt.Avoid(["Tue"], weight=3)])],
    limits=[tt.Limit("max_hours_daily", 4, cohorts="all"), tt.Limit("max_days", 1, cohorts="all")],
)


def test_items_and_violations_lead_to_their_lessons_and_cells(page, server, tmp_path):
    tt.write(CASE, tmp_path / "data.json")
    tt.write(tt.Timetable([lesson("A"), lesson("B", "Tue")]), tmp_path / "timetable.json", CASE)
    assert server.ask("open", files=upload(tmp_path / "data.json"))[0] == 200
    assert server.ask("open-timetable", files=upload(tmp_path / "timetable.json"))[0] == 200
    page.goto(server.url)
    expect(page.locator('[data-objective="preferences"]')).to_contain_text("6 points")
    expect(page.locator('[data-objective="flow"]')).to_have_count(0)

    click(page, "1 item of Wishes not met")
    items = page.locator(".items")
    expect(items).to_contain_text("Bob would rather not teach on Tuesday, but B is on Tuesday at 08:00.")
    items.get_by_role("button", name="B, Tue 08:00").click()
    expect(page.locator(".grid", has=page.locator(".marked")).locator("h3")).to_contain_text("Bob")
    items.get_by_role("button", name="Data:").click()
    expect(cell(page, "Avoid", 2)).to_be_focused()

    click(page, "Timetable")
    expect(items).to_be_visible()
    expect(page.locator(".faults")).to_contain_text("P year 1 has lessons on 2 days, more than the limit of 1.")
    page.locator(".faults").get_by_role("button", name="Data:").click()
    expect(cell(page, "N", 2)).to_be_focused()


def test_cards_follow_the_order_and_trade_offs_do_not_miss_the_wishes(page, server, tmp_path):
    order = ["load", "smoothing", "preferences", "conflicts"]
    tt.write(evolve(CASE, limits=(), objectives=order), tmp_path / "data.json")
    assert server.ask("open", files=upload(tmp_path / "data.json"))[0] == 200
    page.goto(f"{server.url}#solve")
    page.locator(".box").get_by_role("button", name="Solve", exact=True).click()
    expect(page.get_by_role("status")).to_contain_text("proved best")
    expect(page.locator(".card .name")).to_have_text(page.locator(".order strong").all_inner_texts())
    click(page, "Trade-offs")
    click(page, "Compute trade-offs")
    expect(page.get_by_role("status")).to_contain_text("ready")
    expect(page.locator("body")).not_to_contain_text("are not counted")
