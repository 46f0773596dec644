"""Patterns and students on the page: moving and pinning as a whole, and keeping enrolments through every step."""

import re
import time

import pytest
from attrs import evolve
from playwright.sync_api import expect

import cpsat_tt as tt
from tests.page.browsing import box, choose_file, click, download, work
from tests.page.desk import Desk, upload
from tests.samples import errors_of
from tests.views.campus import CAMPUS, ENROLMENTS, LESSONS, MWF, TERM, TTH, meets

LECTURE, LAB = 0, 5  # positions of lessons


@pytest.fixture
def desk(tmp_path):
    (tmp_path / "work").mkdir()
    return Desk(tmp_path / "work", CAMPUS, TERM)


def lessons_of(timetable, course):
    return [lesson for lesson in timetable if lesson.course == course]


def reopen(desk, tmp_path, instance, **more):
    tt.write(instance, tmp_path / "new.json")
    return desk.ask("open", files=upload(tmp_path / "new.json"), **more)


def test_every_pattern_is_a_target_and_costs_the_clashes_that_the_checker_counts(desk):
    moves = desk.ask("times", lesson=len(LESSONS) - 1)["moves"]
    assert [(x["days"], x["length"], bool(x["broken"])) for x in moves] == [
        ([0, 2, 4], 10, True),  # the hall is taken, and the bench is closed on two Fridays
        ([0, 2, 4], 10, False),
        ([1, 3], 15, False),
    ]
    assert moves[1]["changes"] == [{"title": "Students' clashes", "change": -1, "unit": "clash"}]
    desk.ask("move", lesson=len(LESSONS) - 1, day=0, slot=0, timing=1)
    assert lessons_of(desk.timetable, "ART") == meets("ART", MWF, "10:00", 10, "hall")
    assert tt.check(CAMPUS, desk.timetable).objectives["student_conflicts"].value == 0
    assert desk.timetable.enrolments == TERM.enrolments
    desk.ask("undo")
    assert Desk(desk.workspace.folder.path).timetable == TERM
    for place in {"timing": 3}, {}:
        assert errors_of(desk.ask, "move", lesson=LECTURE, day=1, slot=0, **place) == {
            "": "The course has no such pattern"
        }


def test_a_pattern_is_pinned_whole_and_its_pins_go_along_and_outlast_a_new_file(desk, tmp_path):
    state = desk.ask("pin", lesson=LECTURE + 1)["state"]
    assert [lesson["pinned"] for lesson in state["timetable"]["lessons"][:4]] == [True, True, True, False]
    desk.ask("move", lesson=LECTURE, day=0, slot=0, timing=1)
    desk.ask("pin", lesson=LAB)
    desk.ask("move", lesson=LAB, day=1, slot=0, timing=3)
    pins = [course.pinned for course in desk.instance.courses]
    assert list(pins[0]) == [tt.Pin(day, "10:00", 10, ["hall"]) for day in MWF]
    assert list(pins[2]) == [tt.Pin("Tue", "13:05", 22, ["bench"], weeks="even")]
    assert (desk.errors, tt.check(desk.instance, desk.timetable).valid) == ([], True)
    assert "losses" not in reopen(desk, tmp_path, evolve(CAMPUS, name="again"))
    assert [course.pinned for course in desk.instance.courses] == pins
    narrowed = [evolve(CAMPUS.courses[0], patterns=[tt.Pattern(TTH, ["09:30"], 15)]), *CAMPUS.courses[1:]]
    assert (
        "none of the course's patterns has it" in reopen(desk, tmp_path, evolve(CAMPUS, courses=narrowed))["losses"][0]
    )
    desk.ask("pin", lesson=LECTURE + 2)
    assert not desk.instance.courses[0].pinned


def test_enrolments_and_weeks_are_carried_over_to_other_data_and_follow_names(desk, tmp_path):
    tt.write(tt.Timetable(LESSONS[1:]), tmp_path / "lessons.json")
    desk.ask("open-timetable", files=upload(tmp_path / "lessons.json"))
    assert desk.timetable == evolve(TERM, lessons=LESSONS[1:])
    fewer = evolve(CAMPUS, courses=[x for x in CAMPUS.courses if x.id != "CS-b"], students=CAMPUS.students[::2])
    assert reopen(desk, tmp_path, fewer)["losses"][1:] == [
        "=Bob: taken out of all sections, as there is no such student",
        "CS-b is gone: 2 students left without it",
    ]
    reopen(desk, tmp_path, fewer, confirmed=True)
    assert list(desk.timetable.enrolments) == [ENROLMENTS[0], ENROLMENTS[2], tt.Enrolment("Freshers", ["CS-1"], 2)]
    desk.type("Courses", 2, "id", "CS-z")
    assert lessons_of(desk.timetable, "CS-z") == meets("CS-z", ["Mon"], "13:05", 22, "bench", "odd")
    assert desk.timetable.enrolments[1] == tt.Enrolment("Freshers", ["CS-1", "CS-z"])
    compared = desk.ask("in-use") and desk.ask("trade-offs")
    assert compared["inUse"]["values"]["student_conflicts"] == 1


def test_after_enrolments_change_a_repair_holds_the_times_and_says_who_moved(desk, tmp_path):
    newcomer = tt.Student("Eve", ["CS"], pinned=["CS-a"])
    state = reopen(desk, tmp_path, evolve(CAMPUS, students=[*CAMPUS.students, newcomer]))["state"]
    assert (state["timetable"]["valid"], state["timetable"]["lessonsHold"]) == (False, True)
    desk.ask("repair", time_limit=20)
    while desk.ask("status")["job"]["running"]:
        time.sleep(0.05)
    state = desk.ask("state")
    assert (state["moved"]["lessons"], state["moved"]["students"]) == ((), "1 student changed a section")
    assert (desk.timetable.lessons, state["timetable"]["valid"]) == (TERM.lessons, True)


def test_moving_a_pattern_by_hand_and_finding_who_has_a_clash(server, page, tmp_path):
    tt.write(CAMPUS, tmp_path / "data.json")
    tt.write(TERM, tmp_path / "term.json")
    page.goto(server.url)
    choose_file(page, "Open a file…", tmp_path / "data.json")
    choose_file(page, "Open a timetable…", tmp_path / "term.json")
    art = page.locator(".lesson", has_text="ART")
    art.first.press("Enter")
    expect(page.locator(".lesson.selected")).to_have_count(2)
    page.keyboard.press("ArrowRight")
    page.keyboard.press("ArrowDown")
    expect(page.locator(".panel")).to_contain_text(re.compile(r"To Mon, Wed, Fri 10:00.10:50.*clashes \u22121 clash"))
    page.keyboard.press("Enter")
    expect(art).to_have_count(3)
    art.first.hover()
    page.mouse.down()
    there = box(page.locator('.cell[data-at="3 48"]').first)
    page.mouse.move(there["x"] + 20, there["y"] + 5, steps=3)
    page.mouse.up()
    expect(art).to_have_count(2)
    assert work(server)[1] == TERM

    click(page, "Students")
    expect(page.locator("tr", has_text="CS-b")).to_contain_text("100%")
    click(page, "Computing (CS-1)")
    expect(page.locator(".names button")).to_contain_text(["=Bob", "Freshers (1 of 2)", "Freshers (2 of 2)"])
    click(page, "1 student")
    expect(page.locator(".clashes")).to_have_text("Computing (CS-2) and ART clash.")
    expect(page.locator(".grid h3")).to_contain_text("Ada <b>")
    click(page, "All students")
    page.get_by_label("Search a student").fill("bob")
    expect(page.locator(".grid h3")).to_contain_text("=Bob")

    click(page, "Publish")
    assert tt.read_timetable(download(page, "Class lists", tmp_path / "x.personal.xlsx"), CAMPUS) == TERM
