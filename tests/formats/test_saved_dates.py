"""Files with every key for dates, as version 1 has them. They are synthetic, and are never written again."""

from pathlib import Path

import pytest

import cpsat_tt as tt
from cpsat_tt.data.instance import Absence, FormerName, Swap, TermDates
from cpsat_tt.data.timetable import MeetingException, Replacement
from cpsat_tt.formats.files import read_answer
from cpsat_tt.problem.intake import fingerprint
from tests.formats.test_typed_dates import autumn

SAVED = Path(__file__).parent / "saved" / "1-dates"
INSTANCE = tt.Instance(
    "Dates (synthetic)",
    tt.Calendar(
        ["Mon", "Tue", "Wed", "Thu", "Fri"],
        ["09:00", "10:00", "11:00"],
        terms=[TermDates(1, autumn(9, 28), autumn(12, 18))],
        holidays=[autumn(12, 8)],
        count_weeks="teaching",
        swaps=[Swap(autumn(12, 11), "Tue")],
    ),
    [tt.Room("R1", 50), tt.Room("R2", 50)],
    [tt.Course("A", 1, 1, 1, [tt.Channel(30, ["t1"])]), tt.Course("B", 1, 1, 1, [tt.Channel(15, ["t2"])])],
    [tt.Cohort("CS", 1, 30, ["A"], groups=[tt.Group("a", 15, ["B"])])],
    [tt.Teacher("t1"), tt.Teacher("t2", [tt.Times(["Thu"], weeks=[7, 8])])],
    absences=[
        Absence(teacher="t1", first_day=autumn(10, 19), last_day=autumn(10, 23), reason="Conference"),
        Absence(room="R1", first_day=autumn(11, 16), slots=["09:00", "10:00"], reason="Open day"),
        Absence(cohort="CS year 1", first_day=autumn(11, 25)),
        Absence(cohort="CS year 1", group="a", first_day=autumn(12, 3), slots=["11:00"]),
    ],
    former_names=[FormerName("faculty", "", "Dates (synthetic)"), FormerName("room", "Old hall", "R1")],
)
TIMETABLE = tt.Timetable(
    [
        tt.Lesson("A", "Mon", "09:00", 1, ["R1"]),
        tt.Lesson("B", "Tue", "09:00", 1, ["R1"], last_day=autumn(11, 8)),
        tt.Lesson("B", "Tue", "11:00", 1, ["R2"], first_day=autumn(11, 9)),
    ],
    exceptions=[
        MeetingException("A", autumn(10, 19), "09:00", to=None, reason="Conference"),
        MeetingException("A", autumn(11, 16), "09:00", to=Replacement(rooms=["R2"]), reason="Open day"),
        MeetingException("A", autumn(11, 23), "09:00", to=Replacement(date=autumn(11, 26), start="10:00")),
        MeetingException("A", autumn(11, 30), "09:00", to=Replacement(teachers=["t2"])),
        MeetingException("A", autumn(12, 7), "09:00", to=Replacement(length=2)),
        MeetingException("A", to=Replacement(date=autumn(12, 16), start="09:00", length=2, rooms=["R1"])),
    ],
    as_of=autumn(11, 9),
)


def assert_whole(instance_path, timetable_path):
    instance = tt.read(instance_path)
    assert (instance, instance.former_names) == (INSTANCE, INSTANCE.former_names)
    assert tt.read_timetable(timetable_path, instance) == TIMETABLE


def test_the_saved_workbooks_open_whole():
    assert_whole(SAVED / "instance.xlsx", SAVED / "lessons.xlsx")
    assert tt.check(INSTANCE, TIMETABLE).valid


def test_the_saved_json_opens_whole():
    assert_whole(SAVED / "instance.json", SAVED / "timetable.json")
    result = read_answer(SAVED / "result.json")
    assert (result.timetable.as_of, len(result.rearranged)) == (autumn(10, 5), 2)
    assert result.run.fingerprint == fingerprint(INSTANCE)
    assert tt.check(INSTANCE, result.timetable).valid


@pytest.mark.parametrize("name", ["instance.xlsx", "folder"])
def test_all_of_it_comes_back_from_what_is_written_today(tmp_path, name):
    tt.write(INSTANCE, tmp_path / name)
    tt.write(TIMETABLE, tmp_path / "lessons.xlsx", INSTANCE)
    assert_whole(tmp_path / name, tmp_path / "lessons.xlsx")


def test_a_csv_file_keeps_the_dates_of_lessons_and_says_what_it_lacks(tmp_path):
    with pytest.warns(tt.InputWarning, match="lessons.csv"):
        tt.write(TIMETABLE, tmp_path / "lessons.csv", INSTANCE)
    assert tt.read_timetable(tmp_path / "lessons.csv", INSTANCE) == tt.Timetable(TIMETABLE.lessons)
