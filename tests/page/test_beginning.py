"""What a beginner does first: their own times in Week, and data that has a warning."""

import time

import pytest

import cpsat_tt as tt
from tests.page.desk import Desk, upload
from tests.samples import cohort, course, instance

OWN = ["09:00", "10:30", "12:00", "14:00", "15:30"]
TYPED = ["09:00-10:30", "10:30-12:00", "12:00-13:30", "14:00-15:30", "15:30-17:00"]


@pytest.fixture
def desk(tmp_path):
    desk = Desk(tmp_path)
    desk.ask("start")
    return desk


def test_own_times_are_typed_over_the_first_ones(desk):
    for row, start in enumerate(TYPED, 1):
        desk.type("Week", row, "A", start)
    desk.ask("remove", sheet="Week", rows=[7])
    remark = desk.workspace.remarks[0]
    assert (remark.place.row, remark.message.rpartition("; ")[2]) == (6, "change or remove this row")
    desk.ask("remove", sheet="Week", rows=[6, 7, 8, 9])
    assert (list(desk.instance.calendar.slots), desk.workspace.remarks) == (OWN, [])


def test_own_times_that_are_pasted_replace_all_the_first_ones(desk):
    desk.ask("paste", sheet="Week", text="\n".join(TYPED), rows=[*range(1, 11)], keys=["A", "B"])
    assert (list(desk.instance.calendar.slots), desk.workspace.remarks) == (OWN, [])


def test_removing_all_of_week_keeps_the_days_and_says_what_to_type(desk):
    desk.ask("remove", sheet="Week", rows=[*range(11)])
    assert ["such as 08:00" in error[-1] for error in desk.errors] == [True]
    desk.type("Week", 1, "A", "9:15")
    assert list(desk.instance.calendar.slots) == ["09:15"]


@pytest.mark.filterwarnings("ignore::cpsat_tt.InputWarning")
def test_a_warning_about_the_data_stands_at_its_cell_and_is_no_notice(desk, tmp_path):
    shared = instance(course("BIO"), cohorts=[cohort(["BIO"])], students=[tt.Student("S1", ["BIO"])])
    tt.write(shared, path := tmp_path / "shared.xlsx")
    assert desk.ask("open", files=upload(path), confirmed=True)["warnings"] == []
    desk.ask("solve", time_limit=30)
    while (job := desk.ask("status")["job"])["running"]:
        time.sleep(0.05)
    assert (job["failed"], job["warnings"]) == (False, [])
    (remark,) = Desk(tmp_path).workspace.remarks
    assert remark.place == ("Courses", 0, "id")
    assert "both a cohort and students" in remark.message
