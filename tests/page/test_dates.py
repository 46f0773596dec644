"""Timetable by its dates, and swapping."""

import re

import pytest
from attrs import evolve
from playwright.sync_api import expect

import cpsat_tt as tt
from tests.dates.terms import autumn, away, cancelled, dates, moved, on
from tests.page.browsing import box, click, work
from tests.page.conftest import set_today
from tests.page.desk import desk_with, upload
from tests.samples import cohort, course, lesson, pattern, patterned

A, B = lesson("A"), lesson("B", "Tue", rooms=["small"])
GIVEN = autumn(course("A"), course("B"), cohorts=[cohort("AB")], calendar={"holidays": [on("23.10")]})
WEEK = {"semester": 1, "start": "2026-10-19"}


def change(desk, meeting=0, **fields):
    return desk.ask("change-meeting", **WEEK, meeting=meeting, **fields)


def test_a_move_holds_for_one_meeting_from_a_date_on_or_for_the_whole_term():
    pinned = evolve(GIVEN, courses=[course("A", pinned=[tt.Pin("Mon", "08:00", 2)]), course("B")])
    with desk_with(pinned, tt.Timetable([A, B])) as desk:
        wednesday, thursday = evolve(A, day="Wed"), evolve(A, day="Thu")
        scopes = desk.ask("scopes", **WEEK, meeting=0, date="2026-10-21", slot=0, today="2026-10-19")
        assert [len(news["cautions"]) for news in scopes.values()] == [0, 1, 2]
        assert scopes["term"]["cautions"] == ["This changes 4 meetings in the past.", "Its pin goes along."]
        change(desk, date="2026-10-21", slot=0)
        assert desk.timetable == tt.Timetable([A, B], exceptions=[moved("A", "19.10", to_day="21.10")])
        change(desk, 1, date="2026-10-21", slot=0, how="onward")
        halves = evolve(A, last_day=on("18.10")), evolve(wednesday, first_day=on("19.10"))
        assert desk.timetable == tt.Timetable([*halves, B])
        assert [pin.day for pin in desk.instance.courses[0].pinned] == ["Wed"]
        assert change(desk, 1, date="2026-10-22", slot=0, how="term")["state"]["timetable"]["valid"]
        assert desk.timetable == tt.Timetable([thursday, B])


def test_a_move_in_the_usual_week_keeps_the_past_and_the_exceptions():
    lessons = evolve(A, last_day=on("18.10")), evolve(A, day="Wed", first_day=on("19.10")), B
    exceptions = cancelled("A", "12.10"), cancelled("A", "28.10")
    with desk_with(GIVEN, tt.Timetable(lessons, exceptions=exceptions, as_of=on("19.10"))) as desk:
        assert desk.ask("move", lesson=0, day=3, slot=0)["state"]["timetable"]["valid"]
        assert dates(GIVEN, desk.timetable, "A").startswith("21.9 28.9 5.10 22.10 5.11")


def test_a_pattern_changes_as_a_whole_from_a_date_on():
    given = autumn(patterned("A", pattern("Mon Wed"), pattern("Tue Thu", length=2)))
    with desk_with(given, tt.Timetable([lesson("A", day, length=1) for day in ("Mon", "Wed")])) as desk:
        assert "impossible" in desk.ask("scopes", **WEEK, meeting=0, date="2026-10-23", slot=0)["onward"]
        assert change(desk, date="2026-10-20", slot=0, how="onward")["state"]["timetable"]["valid"]
        assert "12.10 14.10 20.10 22.10" in dates(given, desk.timetable, "A")


def test_times_are_ranked_by_the_students_who_cannot_come():
    students = [tt.Student("both", ["A", "B"], count=3), tt.Student("one", ["A"], count=2)]
    enrolments = [tt.Enrolment("both", ["A", "B"], 3), tt.Enrolment("one", ["A"], 2)]
    given = autumn(course("A"), course("B"), days=["Mon", "Tue"], students=students, slots=2)
    given = evolve(given, absences=[away("26.10", "6.12", teacher="tA")])
    with desk_with(given, tt.Timetable([A, B], enrolments=enrolments, exceptions=[cancelled("B", "8.12")])) as desk:
        openings = desk.ask("find-time", **WEEK, meeting=0, earliest="2026-10-19")["openings"]
        assert [(x["date"], x["missing"]) for x in openings] == [(on("8.12"), 0), (on("20.10"), 3), (on("15.12"), 3)]
        later = desk.ask("find-time", **WEEK, meeting=0, earliest="2026-12-08", minutes=8 * 60 + 1)["openings"]
        assert [x["date"] for x in later] == [on("15.12")]
        assert desk.ask("meeting", **WEEK, meeting=0)["times"][1]["cautions"] == ["3 students cannot come."]


def test_a_pinned_lesson_that_is_moved_over_another_of_its_course_keeps_both_pins():
    pins = [tt.Pin("Mon", "08:00", 2), tt.Pin("Tue", "08:00", 2)]
    with desk_with(autumn(course("A", 4, 2, pinned=pins)), tt.Timetable([A, evolve(A, day="Tue")])) as desk:
        with pytest.raises(tt.InvalidInput, match="another lesson pinned there"):
            desk.ask("move", lesson=0, day=1, slot=0)
        desk.ask("move", lesson=0, day=1, slot=1)
        assert [(pin.day, pin.start) for pin in desk.instance.courses[0].pinned] == [("Tue", "08:00"), ("Tue", "09:00")]


def test_a_swap_exchanges_rooms_only_if_they_suit():
    large = evolve(GIVEN, courses=[course("A", students=40), course("B")])
    for given, rooms in (GIVEN, ["small", "big"]), (large, ["big", "small"]):
        with desk_with(given, tt.Timetable([A, B])) as desk:
            desk.ask("swap", lesson=0, other=1)
            assert [(x.day, *x.rooms) for x in desk.timetable] == list(zip(["Tue", "Mon"], rooms, strict=True))


def test_a_term_is_changed_by_hand(page, server, tmp_path):
    tt.write(evolve(GIVEN, absences=[away("27.10", teacher="tB", reason="Conference")]), tmp_path / "data.json")
    tt.write(tt.Timetable([A, B]), tmp_path / "lessons.json")
    server.ask("open", files=upload(tmp_path / "data.json"))
    server.ask("open-timetable", files=upload(tmp_path / "lessons.json"))
    set_today(page.context, "2026-10-19")
    page.goto(f"{server.url}#timetable")
    grid = page.locator(".grid").first

    def block(name, kind=""):
        return grid.locator(f".lesson{kind}", has=page.get_by_text(name, exact=True))

    def expect_exceptions(notice, *exceptions):
        expect(page.get_by_role("alert")).to_contain_text(notice)
        expect(page.locator(".browser")).to_have_attribute("aria-busy", "false")
        assert work(server)[1].exceptions == exceptions

    start, end = box(block("A")), box(block("B"))
    page.mouse.move(start["x"] + 20, start["y"] + 10)
    page.mouse.down()
    page.mouse.move(end["x"] + 20, end["y"] + 10, steps=3)
    page.mouse.up()
    click(page, "Swap them")
    expect(page.get_by_role("alert")).to_contain_text("A to Tue 08:00, in small instead of big")
    expect(block("A")).to_be_focused()
    page.keyboard.press("p")
    expect(block("A")).to_contain_text("pinned")
    for kept in "Swap A and B", "Open":
        click(page, "Undo")
        expect(page.get_by_role("button", name="Undo")).to_have_attribute("title", re.compile(kept))

    click(page, "This week")
    expect(grid).to_contain_text("Holiday")
    block("A").click()
    grid.get_by_role("button", name="Wed 21 Oct 10:00: fits").click()
    page.get_by_label("Reason").fill("Strike")
    click(page, "This meeting only")
    strike = evolve(moved("A", "19.10", to_day="21.10", to_hour=10), reason="Strike")
    expect_exceptions("is moved to Wed 21 Oct 2026 at 10:00", strike)
    expect(block("A", ".changed")).to_be_focused()
    block("A", ".gone").click()
    click(page, "Hold it as usual")
    expect_exceptions("takes place as usual")

    page.locator(".standing .trace", has_text="B, Tue").click()
    expect(page.get_by_label("Week", exact=True)).to_have_value("2026-10-26")
    block("B", ".broken").click()
    click(page, "Stand-in…")
    click(page, "Change the teacher")
    expect_exceptions("taught by tA", moved("B", "27.10", teachers=["tA"]))
    page.get_by_label("Search").fill("tA")
    block("B").click()
    click(page, "Cancel the meeting…")
    click(page, "Cancel the meeting")
    expect_exceptions("is cancelled", cancelled("B", "27.10"))
    page.get_by_label("Search").fill("tB")
    block("B", ".gone").click()
    click(page, "Find a time…")
    page.get_by_role("button", name="Take Wed 28 Oct 2026").first.click()
    expect_exceptions("is no longer cancelled", moved("B", "27.10", to_day="28.10"))

    click(page, "Free rooms…")
    expect(page.get_by_role("dialog").locator("tbody tr")).to_have_count(1)
    page.get_by_label("What for").fill("Open day")
    click(page, "Book small")
    expect(page.get_by_role("alert")).to_contain_text("Book small on Mon 26 Oct 2026")
    assert work(server)[0].absences[1] == away("26.10", room="small", slots=["08:00"], reason="Open day")
