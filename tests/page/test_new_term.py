"""Taking the work into a later term, and what the page says as the data changes."""

from datetime import date

import pytest
from attrs import evolve

import cpsat_tt as tt
from cpsat_tt.page.moved import Moved
from cpsat_tt.page.wording import plainly
from tests import samples
from tests.page.desk import Desk, upload

NOV_9 = date(2026, 11, 9)
INSTANCE = samples.instance(
    samples.course("A"),
    cohorts=[samples.cohort("A")],
    calendar={"terms": [tt.TermDates(1, date(2026, 9, 21), date(2026, 12, 18))]},
)
FINAL = samples.lesson("A", "Tue")
LAST_YEAR = tt.Timetable(
    [evolve(samples.lesson("A"), last_day=date(2026, 11, 8)), evolve(FINAL, first_day=NOV_9)],
    exceptions=[tt.MeetingException("A", date(2026, 11, 10), "08:00", to=None)],
    as_of=NOV_9,
)
DROPPED = "1 changed meeting, 1 lesson that had ended and the date of the last repair"


@pytest.fixture
def desk(tmp_path):
    return Desk(tmp_path, INSTANCE, LAST_YEAR)


def move_a_year(desk):
    days = ("first_day", "20 Sep 2027"), ("last_day", "17 Dec 2027")
    return [note for key, text in days for note in desk.type("Terms", 0, key, text)["notes"]]


def test_dates_keep_their_year_and_can_then_be_removed(desk):
    desk.type("Holidays", 0, "date", "26-30 Oct")
    desk.type("Teachers", 0, "unavailable", "Tue 10:00; 12 Oct, 19 Oct 09:00 (Dentist)")
    for key, text in ("room", "big"), ("first_day", "5 Oct"), ("last_day", "6 Oct"):
        desk.type("Absences", 0, key, text)
    before = desk.instance
    assert desk.type("Terms", 0, "last_day", "11 Dec 2026")["notes"] == []
    assert "4 cells of Teachers, Holidays and Absences" in move_a_year(desk)[0]
    assert (desk.instance.calendar.holidays, desk.instance.absences) == (before.calendar.holidays, before.absences)
    assert desk.type("Holidays", 1, "date", "1 Nov")["state"]["otherTerms"] == ["Teachers", "Holidays", "Absences"]
    assert desk.ask("remove-other-terms")["state"]["otherTerms"] == []
    assert (desk.instance.calendar.holidays, desk.instance.absences) == ((date(2027, 11, 1),), ())
    assert desk.instance.teachers == before.teachers


def test_the_timetable_keeps_only_the_week_that_it_ended_with(desk, tmp_path):
    assert move_a_year(desk)[0].endswith(DROPPED)
    assert desk.timetable == tt.Timetable([FINAL])
    tt.write(LAST_YEAR, path := tmp_path / "last year.json")
    assert desk.ask("open-timetable", files=upload(path))["notes"][0].endswith(DROPPED)
    assert desk.timetable == tt.Timetable([FINAL])


def test_publish_says_that_the_dates_have_changed(desk):
    desk.workspace.note_published()
    desk.type("Holidays", 0, "date", "26 Oct")
    assert desk.ask("notices")["otherDates"]
    move_a_year(desk)
    assert desk.ask("notices")["earlierTerm"]


def test_what_a_repair_moved_outlasts_only_pins(desk):
    desk.workspace.record("Repair", timetable=tt.Timetable([FINAL]), moved=Moved("Repair", ["A moved"]))
    assert desk.ask("pin", lesson=0)["state"]["moved"]
    assert desk.type("Rooms", 0, "capacity", "1")["state"]["moved"] is None


def test_the_first_name_of_a_faculty_has_no_former_one(tmp_path):
    (desk := Desk(tmp_path)).ask("start")
    desk.type("Settings", 0, "name", "Science")
    assert not desk.rows("Former names")


def test_sections_need_no_curriculum_and_a_cohort_s_course_is_no_section(tmp_path):
    desk = Desk(tmp_path, evolve(INSTANCE, courses=[*INSTANCE.courses, samples.course("S-1", subject="S")]))
    desk.type("Rooms", 0, "capacity", "500")
    assert [x.message for x in desk.workspace.remarks if "curriculum" in x.message] == []
    desk.type("Students", 0, "student_id", "Zoe")
    assert desk.type("Students", 0, "takes", "S")["state"]["instance"]["sectioned"] == [1]


def test_no_notice_speaks_of_a_previous_timetable():
    assert plainly("previous timetable: it has 2 unknown students") == "The timetable has 2 unknown students"
    assert plainly("previous timetable: its exceptions are lost") == "The timetable's exceptions are lost"


@pytest.mark.parametrize(
    ("sheet", "key", "text", "advice"),
    [
        ("Holidays", "date", "Mondays 2-30 Nov", "list the dates"),
        ("Holidays", "date", "2-30 Nov (Mondays)", "list the dates"),
        ("Holidays", "date", "Mon 2-30 Nov", "read as every day"),
        ("Teachers", "unavailable", "Mondays 2-30 Nov", "list the dates"),
        ("Teachers", "unavailable", "Tue from 9 Nov", "write just Tue and repair"),
        ("Teachers", "unavailable", "Tuesdays until 9 Nov", "as in: Tuesdays (weeks 8-12)"),
        ("Teachers", "unavailable", "from 9 Nov", "its first and its last day"),
    ],
)
def test_a_weekday_between_dates_gets_advice(desk, sheet, key, text, advice):
    desk.type(sheet, 0, key, text)
    assert advice in desk.workspace.remarks[0].message


def test_the_advice_can_be_followed(desk):
    desk.type("Teachers", 0, "unavailable", "Tuesdays (weeks 8-12)")
    assert desk.instance.teachers[0].unavailable == (tt.Times(["Tue"], weeks=[8, 9, 10, 11, 12]),)
