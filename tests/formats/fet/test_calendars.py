"""The calendars of a .fet file's sets of students."""

from datetime import date

import icalendar
import pytest

import cpsat_tt as tt
from tests.formats.fet.small import HOURS, activity, fet, rule, saved

SETS = {"Y1": {"A": ["A1", "A2"], "B": []}, "Y2": {"B": [], "C": []}}
TAUGHT = ["Y1", "A", "A1", "B", "C"]
LESSONS = tt.Timetable([tt.Lesson(str(n), "Mon", f"1{n}:00", 1, [None]) for n in range(1, 6)])


def calendar(folder, cohort):
    limit = rule("StudentsSetMaxGapsPerDay", Students="C", Max_Gaps=4)
    text = fet([activity(n, students=name) for n, name in enumerate(TAUGHT, 1)], limit, students=SETS)
    for hour in HOURS:
        text = text.replace(f"<Name>{hour}<", f"<Name>1{hour}:00<")
    text = text.replace("<Name>A</Name>", "<Name>A</Name><Long_Name>Algebra stream</Long_Name>")
    instance, days = (
        tt.read(saved(folder, "a.fet", text)),
        {"first_day": date(2027, 3, 1), "last_day": date(2027, 4, 1)},
    )
    tt.write(LESSONS, folder / "a.ics", instance, cohort=cohort, **days)
    read = icalendar.Calendar.from_ical((folder / "a.ics").read_bytes())
    held = (event for event in read.walk("VEVENT") if event["status"] == "CONFIRMED")
    return read["x-wr-calname"], {event["dtstart"].dt.hour: event["summary"] for event in held}


def test_a_group_has_its_long_name_and_the_lessons_of_its_subgroups(tmp_path):
    assert calendar(tmp_path, "A") == (
        "Small College: Algebra stream",
        {11: "Maths", 12: "Maths", 13: "Maths, group A1"},
    )


def test_a_year_has_the_lessons_of_a_group_that_it_shares(tmp_path):
    assert calendar(tmp_path, "Y2")[1] == {11: "Maths, group B", 14: "Maths, group B", 15: "Maths, group C"}


def test_a_subgroup_has_only_its_own(tmp_path):
    assert calendar(tmp_path, "A2") == ("Small College: A2", {11: "Maths", 12: "Maths"})


def test_a_set_that_the_file_lacks_is_refused(tmp_path):
    with pytest.raises(tt.InvalidInput, match="unknown cohort 'Z'"):
        calendar(tmp_path, "Z")
