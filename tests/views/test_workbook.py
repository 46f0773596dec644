"""The exported workbook."""

import re
import shutil
import subprocess
from datetime import date
from io import BytesIO

import openpyxl
import pytest
from attrs import evolve
from python_calamine import CalamineWorkbook

import cpsat_tt as tt
from cpsat_tt.formats.sheets import xlsx
from cpsat_tt.formats.sheets.tables import Table
from tests.samples import cohort, course, instance, lesson
from tests.views.samples import AUTUMN, AUTUMN_TIMETABLE, LABS, LABS_TIMETABLE, TIMETABLE, WORKED, pages, pinned


@pytest.fixture
def export(tmp_path):
    """The workbook, whose list must read back."""

    def export(problem, timetable):
        tt.write(timetable, path := tmp_path / "x.xlsx", problem)
        assert set(tt.read_timetable(path, problem)) == set(timetable)
        return openpyxl.load_workbook(path)

    return export


def test_the_list_has_teachers_semester_and_end_and_a_changed_start_is_read(export, tmp_path):
    book = export(LABS, LABS_TIMETABLE)
    assert book.sheetnames[:4] == ["Lessons", "Exceptions", "Summary", "Hours in the term"]
    assert book.sheetnames[4:] == ["By cohort", "By teacher", "By room"]
    titles, first, second, *_ = book["Lessons"].values
    assert titles[5:] == ("End (not read)", "Name", "Teachers", "Semester", "Weeks")
    assert first == ("MAT", "Mon", "09:00", 2, "big", "10:50", "Calculus", "Calò", 1, None)
    assert second[5:] == ("08:45", None, "tLAB-A", 1, "odd weeks")
    assert CalamineWorkbook.from_path(tmp_path / "x.xlsx").get_sheet_by_index(0).to_python()[1][:9] == list(first[:9])
    book["Lessons"]["C2"] = "10:00"
    book.save(tmp_path / "edited.xlsx")
    with pytest.warns(tt.InputWarning, match="this End is not read"):
        assert tt.read_timetable(tmp_path / "edited.xlsx", LABS).lessons[0] == lesson("MAT", "Mon", 10)


def test_it_carries_what_is_dated_and_each_courses_hours(export, tmp_path):
    book = export(AUTUMN, AUTUMN_TIMETABLE)
    assert tt.read_timetable(tmp_path / "x.xlsx", AUTUMN).exceptions == AUTUMN_TIMETABLE.exceptions
    hours = {row[0]: row[2:] for row in book["Hours in the term"].values}
    assert hours["Course"] == ("Hours planned", "Lost to holidays", "Cancelled", "Extra", "Hours held")
    assert (hours["MAT"], hours["PHY"]) == ((8, 0, 2, 2, 8), (4, 1, 0, 0, 3))
    clash = tt.MeetingException("PHY", date(2027, 10, 5), "09:00", to=tt.Replacement(date=date(2027, 10, 4)))
    book = export(AUTUMN, evolve(AUTUMN_TIMETABLE, exceptions=[clash]))
    assert ("Valid", "no") in [row[:2] for row in book["Summary"].values]


@pytest.mark.parametrize("more_columns", [0, 20])
def test_the_list_never_prints_below_eight_points(export, more_columns):
    long = "A very long name " * 5
    case = instance(evolve(course(f"{long}1", teacher=f"{long}2"), name=f"{long}3"))
    sheet = export(case, tt.Timetable([lesson(f"{long}1")]))["Lessons"]
    if more_columns:
        sheet = openpyxl.load_workbook(BytesIO(xlsx.workbook([Table("Wide", [[long] * more_columns])]).dump()))["Wide"]
    points = 5.25 * sum(sheet.column_dimensions[cell.column_letter].width for cell in sheet[1])
    paper = 72 * (11 - sheet.page_margins.left - sheet.page_margins.right)
    fits = sheet.sheet_properties.pageSetUpPr.fitToPage
    assert fits == (more_columns == 0)
    assert sheet["A1"].font.size * (paper / points if fits else sheet.page_setup.scale / 100) >= 8
    assert sheet.cell(sheet.max_row, 1).alignment.wrap_text


def test_each_group_has_a_grid_with_weeks_and_true_ends(export):
    sheet = export(LABS, LABS_TIMETABLE)["By cohort"]
    assert [sheet[at].value for at in ("A1", "A7")] == [f"P year 1 group {x}, semester 1" for x in "AB"]
    assert [sheet[at].value.replace("\N{EN DASH}", "-") for at in ("A5", "B3", "B9", "B4")] == [
        "10:00-10:50",
        "LAB-A\n08:00-08:45\nsmall, tLAB-A\nodd weeks",
        "LAB-B\n08:00-08:45\nsmall, tLAB-B\neven weeks",
        "Calculus (MAT)\n09:00-10:50\nbig, Calò",
    ]
    assert set(map(str, sheet.merged_cells.ranges)) == {"B4:B5", "B10:B11"}
    assert [page.id for page in sheet.row_breaks.brk] == [6]
    assert sheet.oddFooter.right.text == f"sample · {date.today()}"


def test_lessons_that_overlap_share_the_slots_in_which_they_do(export):
    both = instance(course("A"), course("B"), cohorts=[cohort(["A"], ["B"])])
    sheet = export(both, tt.Timetable([lesson("A"), lesson("B", hour=9, rooms=["small"])]))["By cohort"]
    assert [re.findall(r"(?m)^[AB]\b", cell.value or "") for cell in sheet["B"][2:]] == [["A"], ["A", "B"], ["B"], []]
    assert sheet["B5"].value.endswith("elective, overlap")


def test_names_are_whole_and_as_typed(export):
    case, timetable = pinned("long-names.xlsx")
    book, name = export(case, timetable), case.courses[0].id
    assert [book["Lessons"][at].value for at in ("A2", "E2")] == [name, 'Aula "Galileo"']
    assert book["Lessons"].column_dimensions["A"].width > len(name)
    grid = book["By cohort"]
    assert grid["C3"].value.splitlines()[::2] == [name, 'Aula "Galileo", Rossi']
    assert grid["C3"].alignment.wrap_text


def test_a_row_grows_with_its_text(export):
    name = " ".join(["Fondamenti"] * 18)
    many = instance(course(name, 1), slots=14, cohorts=[cohort([name])])
    grid = export(many, tt.Timetable([lesson(name, length=1)]))["By cohort"]
    lines = len(name) / grid.column_dimensions["B"].width
    assert grid.row_dimensions[3].height > 12 * (lines + 2) > grid.row_dimensions[4].height


def test_a_crowded_grid_does_not_shrink_the_others_on_their_pages(export):
    names = [f"{number} " + "Fondamenti " * 8 + "I" for number in range(14)]
    cohorts = [cohort(names, name="full"), cohort(names[:1], name="light")]
    many = instance(*(course(name, 1) for name in names), slots=14, cohorts=cohorts, days=list("ABCDE"))
    grid = export(many, tt.Timetable([lesson(name, "A", 8 + at, 1) for at, name in enumerate(names)]))["By cohort"]
    width = 5.25 * sum(grid.column_dimensions[column].width for column in "ABCDEF")
    for top in 1, 17:
        assert 0.58 < sum(grid.row_dimensions[row].height for row in range(top, top + 16)) / width <= 0.62


def test_a_grids_title_is_all_in_the_facultys_language(export):
    assert (
        export(evolve(LABS, language="it"), LABS_TIMETABLE)["By cohort"]["A1"].value == "P anno 1 gruppo A, semestre 1"
    )


@pytest.mark.parametrize("name", ["Aula 3, piano 1", "big, small", "a; b", '6" lab', '"x"', "a_x000D_b", "R&D <1>"])
def test_any_room_reads_back(export, name):
    rooms = [tt.Room(room, 50) for room in (name, "big", "small")]
    two = course("A", channels=[tt.Channel(1, ["s"]), tt.Channel(1, ["t"])])
    export(instance(two, rooms=rooms), tt.Timetable([lesson("A", rooms=[name, name])]))


def test_no_sheet_has_more_page_breaks_than_excel_allows(export, monkeypatch):
    monkeypatch.setattr("cpsat_tt.views.sheet_grids._MOST_GRIDS", 3)
    book = export(WORKED, TIMETABLE)
    assert [len(book[title].row_breaks.brk) for title in ("By teacher", "By teacher 2")] == [2, 0]
    assert book["By teacher 2"]["A1"].value == "t4, semester 1"


@pytest.mark.skipif(not shutil.which("soffice"), reason="no LibreOffice on the PATH")
def test_libreoffice_prints_each_grid_on_one_page_even_of_half_hours(export, tmp_path):
    case, _ = pinned("half-hours.xlsx")
    courses = [course(f"Course {slot}", 1, teacher=f"t{index % 2}") for index, slot in enumerate(case.calendar.slots)]
    lessons = [tt.Lesson(x.id, "Mon", slot, 1, ["A1"]) for x, slot in zip(courses, case.calendar.slots, strict=True)]
    export(evolve(case, courses=courses, teachers=None, cohorts=[]), tt.Timetable(lessons))
    profile = f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}"
    subprocess.run(["soffice", profile, "--headless", "--convert-to", "pdf", "x.xlsx"], cwd=tmp_path, check=True)
    lists, teachers, rooms = 2, 2, 1
    assert pages((tmp_path / "x.pdf").read_bytes()) == lists + teachers + rooms
