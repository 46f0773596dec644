"""Columns of the user's own come back in the sheets that are written, beside the same rows."""

import openpyxl
import pytest
from attrs import evolve

import cpsat_tt as tt
from cpsat_tt.cli import main
from cpsat_tt.formats.sheets import csv
from cpsat_tt.page.tables import editing, reading
from cpsat_tt.page.tables.draft import Place, decode, draft_from, draft_of, encode
from cpsat_tt.problem.intake import fingerprint
from tests.formats.sheets import typed

pytestmark = pytest.mark.filterwarnings("ignore:.*this column is not read")

SHEETS = {
    "teachers": "Email|Teacher|Phone\nt@example.org|t|007\n|u\n=1+1|v|#N/A",
    "settings": "Setting|Value|Why\nLunch|13:00|canteen",
    "week": "Slot|Mon|Tue|Wed|Remark\n11:00\n12:00||||often late\n13:00",
    "curricula": "Curriculum|Year|Course|Kind\nG|1|X|compulsory\nG|1|Y|elective",
    "holidays": "Date|Feast\n2027-03-25 - 2027-03-26|Easter",
}


def column(path, sheet, title):
    """By each row's first cell."""
    header, *rows = openpyxl.load_workbook(path)[sheet].values
    return {str(row[0]): row[header.index(title)] for row in rows if row[header.index(title)]}


def test_they_survive_every_format_and_are_no_part_of_the_problem(tmp_path):
    first = instance = tt.read(typed(tmp_path, **SHEETS))
    for name in "data.json", "again", "data.xlsx":
        tt.write(instance, path := tmp_path / name)
        instance = tt.read(path)
    tt.write(evolve(instance, teachers=instance.teachers[::-1]), path)
    assert column(path, "Teachers", "Email") == {"t": "t@example.org", "v": "=1+1"}
    assert column(path, "Teachers", "Phone") == {"t": "007", "v": "#N/A"}
    assert column(path, "Settings", "Why") == {"Lunch": "canteen"}
    assert column(path, "Week", "Remark") == {"12:00": "often late"}
    assert list(column(path, "Holidays", "Feast").values()) == ["Easter"] * 2
    assert fingerprint(instance) == fingerprint(evolve(first, own_columns=()))


@pytest.mark.parametrize("command", [["export"], ["solve", "--workers", "1", "--from"]])
def test_those_of_a_list_of_lessons_stay_with_the_lessons(tmp_path, command):
    lessons = "X|Mon|8:00|2|A|ask\nX|Tue|8:00|2|A\nY|Wed|8:00|2|A, Lab|agreed"
    (old := tmp_path / "old.txt").write_text(f"Course|Day|Start|Length|Rooms|Note\n{lessons}")
    new = tmp_path / "new.xlsx"
    assert main([command[0], str(typed(tmp_path)), *command[1:], str(old), "-qo", str(new)]) == 0
    assert column(new, "Lessons", "Note") == {"X": "ask", "Y": "agreed"}


@pytest.mark.parametrize("has_error", [False, True])
def test_on_the_page_they_follow_a_row_that_is_renamed(tmp_path, has_error):
    folder = typed(tmp_path, **SHEETS, rooms=f"Room|Capacity\nA|{'many' if has_error else 100}")
    draft = draft_from(csv.read_folder(folder)) if has_error else draft_of(tt.read(folder))
    draft = editing.typed(draft, Place("Rooms", 0, "capacity"), "90")
    instance, remarks = reading.read(decode(encode(editing.typed(draft, Place("Teachers", 0, "id"), "w"))))
    assert remarks == []
    tt.write(instance, path := tmp_path / "data.xlsx")
    assert column(path, "Teachers", "Email") == {"w": "t@example.org", "v": "=1+1"}
    assert column(path, "Settings", "Why") == {"Lunch": "canteen"}


def test_the_page_keeps_a_pins_end_and_a_holidays_last_day(tmp_path):
    folder = typed(tmp_path, pins="Course|Day|Start|End\nX|Mon|8:00|10:00", holidays="From|To\n2027-03-25|2027-03-30")
    instance, _ = reading.read(draft_from(csv.read_folder(folder)))
    assert instance == tt.read(folder)
    assert (instance.courses[0].pinned[0].length, len(instance.calendar.holidays)) == (2, 6)


def test_a_column_named_subject_is_ones_own_in_a_workbook_without_patterns_or_students(tmp_path):
    courses = "Course|Students|Lessons|Subject|Parent\nX|10|1|Physics|Faculty of Science\nY|10|1|Physics"
    first = tt.read(typed(tmp_path, courses=courses))
    assert [(course.subject, course.parent) for course in first.courses] == [(None, None)] * 2
    tt.write(first, path := tmp_path / "data.xlsx")
    assert tt.read(path) == first
    assert column(path, "Courses", "Parent (own)") == {"X": "Faculty of Science"}
