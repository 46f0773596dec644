"""Solving, repairing, trading off and publishing with an impatient hand, in real Chromium."""

import re
from datetime import date

import pytest
from attrs import evolve
from playwright.sync_api import expect

import cpsat_tt as tt
from cpsat_tt.problem.facts import Facts
from cpsat_tt.problem.meetings import Meetings
from tests.page.browsing import box, click, download, work
from tests.page.conftest import set_today
from tests.page.desk import upload
from tests.samples import EXAMPLE, EXAMPLE_TIMETABLE

INTERNAL = re.compile(r"\b[a-z]+_[a-z]+\b|\b(flow|smoothing|conflicts|bound)\b|--[a-z]|\w\[\d+\]|calendar\.\w")
ALL_WORDS = """() => [document.querySelector("main").innerText, document.querySelector("[role=alert]").innerText,
    ...[...document.querySelectorAll("main *")].flatMap((x) => [x.title, x.getAttribute("aria-label")])].join(" | ")"""


def double_click(page, name):
    """As a hand does it: the second click comes once the page has answered the first."""
    button = page.locator("main").get_by_role("button", name=name, exact=True).first
    button.hover()
    with page.expect_response(lambda response: not response.url.endswith("/status")):
        page.mouse.down()
        page.mouse.up()
    page.mouse.down(click_count=2)
    page.mouse.up(click_count=2)


def expect_plain_words(page):
    assert INTERNAL.search(page.evaluate(ALL_WORDS)) is None


def expect_notice_in_the_clear(page, other):
    notice, other = box(page.get_by_role("alert")), box(other)
    assert notice["x"] >= other["x"] + other["width"] or notice["y"] + notice["height"] <= other["y"]


@pytest.fixture
def worked(server):
    server.ask("open", files=upload(EXAMPLE))
    server.ask("open-timetable", files=upload(EXAMPLE_TIMETABLE))
    return server


def test_settings_trade_offs_and_what_moved_outlast_a_pin_and_the_tab(worked, page):
    page.goto(f"{worked.url}#solve")
    double_click(page, "Move down: Travel in traffic")
    expect(page.locator(".order li").first).to_contain_text("Electives")
    page.get_by_label("Time limit").fill("20")
    page.get_by_label("Time limit").press("Enter")
    expect(page.get_by_role("button", name="Undo")).to_have_attribute("title", "Undo: Change the time limit")
    page = page.context.new_page()
    page.goto(f"{worked.url}#solve")
    expect(page.locator(".order strong")).to_have_text([re.compile("Electives"), "Travel in traffic", "Longest day"])
    expect(page.get_by_label("Time limit")).to_have_value("20")

    double_click(page, "Solve")
    expect(page.get_by_role("status")).to_contain_text("proved best")
    expect(page.locator(".moved")).to_contain_text(re.compile("from .* to "))
    assert box(page.locator(".cards"))["y"] < box(page.locator(".chart").first)["y"]
    expect_plain_words(page)

    click(page, "Trade-offs")
    page.get_by_role("combobox", name="Trade", exact=True).select_option("flow")
    page.get_by_role("combobox", name="Against").select_option("smoothing")
    expect(page.get_by_label("Hold Electives during")).to_be_checked()
    double_click(page, "Compute trade-offs")
    expect(page.get_by_role("status")).to_contain_text("ready")
    points = page.locator(".box", has_text="None is worse than this: Electives during compulsory courses, 0 h")
    expect(points).to_contain_text("no others within those limits")
    expect(points.locator("th", has_text="Electives during")).to_be_visible()
    expect_plain_words(page)

    click(page, "Timetable")
    page.locator(".lesson", has_text="Physics").click()
    double_click(page, "Pin")
    expect(page.locator(".lesson", has_text="Physics")).to_contain_text("pinned")
    expect(page.locator(".standing")).to_contain_text("from ")
    click(page, "Trade-offs")
    expect(points).to_contain_text("Computing again")
    expect(page.locator(".notice.bad")).to_have_count(0)
    assert worked.ask("state")[1]["undo"] == "Pin Physics"

    worked.ask("type", sheet="Rooms", row=0, key="capacity", text="20")
    expect(points).to_have_count(0)
    click(page, "Compute trade-offs")
    expect(page.locator(".why")).to_contain_text("No timetable exists")


def test_a_change_in_mid_term_keeps_the_past_and_is_told(worked, page, tmp_path):
    set_today(page.context, "2027-04-07")
    page.goto(f"{worked.url}#publish")
    download(page, "Publish for students", tmp_path / "site.zip")
    expect(page.get_by_role("alert")).to_contain_text("no calendars")
    expect_plain_words(page)
    expect_notice_in_the_clear(page, page.locator("main"))
    page.get_by_label("First day").fill("2027-03-01")
    expect(page.get_by_text("Not saved yet")).to_be_visible()
    page.get_by_label("Last day").fill("2027-06-01")
    expect(page.get_by_text("Saved in the data")).to_be_visible()
    before, published = work(worked)
    assert before.calendar.terms == (tt.TermDates(1, date(2027, 3, 1), date(2027, 6, 1)),)

    away = tt.Absence(teacher="t3", first_day=date(2027, 4, 12), reason="Conference")
    teachers = [
        evolve(x, unavailable=[tt.Times([drawing(published).day])]) if x.id == "t4" else x for x in before.teachers
    ]
    tt.write(evolve(before, absences=[away], teachers=teachers), changed := tmp_path / "changed.json")
    worked.ask("open", files=upload(changed), confirmed=True)
    click(page, "Timetable")
    expect(page.get_by_label("From", exact=True)).to_have_value("2027-04-07")
    double_click(page, "Repair")
    expect(page.locator(".moved")).to_contain_text(re.compile("Physics on Mon 12 Apr 2027.*Conference.*Drawing: from "))
    expect(page.locator(".notice.bad")).to_have_count(0)
    instance, timetable = work(worked)
    assert tt.check(instance, timetable).valid
    assert past(instance, timetable) == past(before, published)

    click(page, "Publish")
    expect(page.locator(".notices")).to_contain_text(re.compile("Teacher: t3.*Teacher: t4.*Cohort: Engineering"))
    assert "Physics on Mon 12 Apr 2027" in download(page, "Download the changes", tmp_path / "changes.txt").read_text()

    worked.kill()
    click(page, "Undo")
    expect(page.get_by_role("alert")).to_contain_text("does not answer")
    expect(page.get_by_role("status")).to_contain_text("nothing can be saved")
    click(page, "Timetable")
    expect_notice_in_the_clear(page, page.locator(".split > div"))


def drawing(timetable):
    return next(lesson for lesson in timetable if lesson.course == "Drawing")


def past(instance, timetable):
    return [x._replace(lesson=None) for x in Meetings(Facts(instance), timetable) if x.date < date(2027, 4, 7)]
