"""Patterns, chosen weeks, sections and students in the views, and who may see what."""

import io
import re
import zipfile
from datetime import date

import openpyxl
import pytest
from attrs import evolve
from playwright.sync_api import expect

import cpsat_tt as tt
from cpsat_tt.checker.changes import changes
from cpsat_tt.problem.problem import Problem
from cpsat_tt.views import calendars
from cpsat_tt.views.addresses import calendar_path
from cpsat_tt.views.scores import in_units
from cpsat_tt.views.terminal import Terminal
from cpsat_tt.views.words import change_lines
from tests.samples import course, errors_of, instance
from tests.views.campus import CAMPUS, ENROLMENTS, LESSONS, NAMES, TERM, TTH, meets, plain, with_lessons
from tests.views.client import Client
from tests.views.samples import SPRING, pages

pytestmark = pytest.mark.filterwarnings("ignore:.*not who attends them")


@pytest.fixture(autouse=True)
def _no_waiting(monkeypatch):
    monkeypatch.setattr(calendars, "sleep", lambda _: None)


@pytest.fixture
def export(tmp_path):
    def export(name, timetable=TERM, problem=CAMPUS, **options):
        tt.write(timetable, tmp_path / name, problem, **options)
        return tmp_path / name

    return export


def unpacked(content):
    """Every file, also those inside a zip file or a workbook."""
    if not zipfile.is_zipfile(io.BytesIO(content)):
        return [content]
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        return [x for name in archive.namelist() for x in (name.encode(), *unpacked(archive.read(name)))]


def opened(page, path, file):
    with zipfile.ZipFile(path) as archive:
        archive.extractall(path.parent / "site")
    page.goto((path.parent / "site" / file).as_uri())


@pytest.mark.parametrize("name", ["x.zip", "x.html", "x.xlsx", "x.csv", "x.ics", "x.personal.xlsx", "x.personal.zip"])
def test_only_a_personal_export_names_students_even_those_who_break_a_rule(export, name):
    misplaced = evolve(TERM, enrolments=[evolve(x, courses=x.courses[:1]) for x in ENROLMENTS])
    assert all(any(name in x.message for x in tt.check(CAMPUS, misplaced).violations) for name in NAMES)
    text = b"".join(unpacked(export(name, misplaced).read_bytes())).decode().replace("\r\n ", "")
    assert [student in text for student in NAMES] == ["personal" in name] * 3


def test_the_edition_is_the_same_whoever_takes_what(export):
    def undated(path):
        return [re.sub(rb"(SEQUENCE|DTSTAMP|LAST-MODIFIED):\w+", b"", x) for x in unpacked(path.read_bytes())]

    others = evolve(CAMPUS, students=[tt.Student("Eve", ["ART"])])
    theirs = export("y.zip", evolve(TERM, enrolments=[tt.Enrolment("Eve", ["ART"])]), others)
    assert undated(export("x.zip")) == undated(theirs)


def test_a_file_that_leaves_the_enrolments_out_says_so_and_class_lists_need_students(export):
    for name in "x.xlsx", "x.csv":
        with pytest.warns(tt.InputWarning, match=r"not who attends them.*\.personal\.xlsx"):
            export(name)
    errors = errors_of(export, "x.personal.zip", tt.Timetable(LESSONS), evolve(CAMPUS, students=[]))
    assert "lists no students" in next(iter(errors.values()))


def test_the_office_gets_sizes_class_lists_own_timetables_and_clashes(export):
    book = openpyxl.load_workbook(path := export("x.personal.xlsx"))

    def rows(title):
        return [[plain(x) if isinstance(x, str) else x for x in row] for row in book[title].values][1:]

    assert [row[:7] for row in rows("Class sizes")[1:3]] == [
        ["CS-2", "CS", "lecture", 1, 4, 3, 1],
        ["CS-a", "CS", "lab", 2, 2, 0, 0],
    ]
    assert rows("Class lists")[:3] == [
        ["CS-1", "=Bob", 1],
        ["CS-1", "Freshers (1 of 2)", 1],
        ["CS-1", "Freshers (2 of 2)", 2],
    ]
    assert book["Class lists"]["B2"].data_type == "s"
    assert ["=Bob", 1, "CS-a", None, "Mon 13:05-14:55, odd weeks", "bench", "tCS-a"] in rows("Own timetables")
    assert rows("Clashes") == [["Ada <b>", 1, "CS-2", "Tue, Thu 09:30-10:45", "ART", "Tue, Thu 09:30-10:45"]]
    assert tt.read_timetable(path, CAMPUS) == TERM


def test_a_students_calendar_has_their_weeks_and_a_new_section_replaces_the_old(export):
    def calendar(timetable):
        with zipfile.ZipFile(export("x.personal.zip", timetable)) as archive:
            return Client(archive.read(calendar_path("student", "=Bob")))

    before = calendar(TERM)
    assert before.times("CS-a") == ["09-06 13:05-14:55", "09-20 13:05-14:55"]
    assert len(before.times("Computing (CS-1)")) == 12
    after = calendar(evolve(TERM, enrolments=[tt.Enrolment("=Bob", ["CS-2", "CS-c"])]))
    assert after.times("Computing (CS-2)")[:2] == ["09-07 09:30-10:45", "09-09 09:30-10:45"]
    assert after.events.keys() == before.events.keys()


def test_events_keep_their_ids_under_another_pattern_and_a_room_has_few(export):
    before = Client(export("x.ics"))
    after = Client(export("x.ics", with_lessons(meets("CS-1", TTH, "09:30", 15, "hall"))))
    assert after.events.keys() == before.events.keys()
    assert before.times("CS-b") == ["09-13 13:05-14:55", "09-27 13:05-14:55"]
    assert len(Client(export("x.ics", room="bench")).events) == 60  # 5 days of 6 hours, in two kinds of week


def test_a_lesson_has_the_weeks_that_its_pattern_and_its_course_share_for_as_long_as_the_term(export):
    late = evolve(CAMPUS, courses=[evolve(x, weeks=[2, 3, 4]) if x.id == "CS-a" else x for x in CAMPUS.courses])
    longer = Client(export("x.ics", problem=late, first_day=date(2027, 9, 6), last_day=date(2027, 10, 15)))
    assert longer.times("CS-a") == ["09-20 13:05-14:55"]
    assert (len(longer.times("CS-b")), len(longer.times("ART"))) == (3, 12)


def test_only_the_days_that_are_no_weekdays_are_named(export):
    odd = instance(course("A"), days=["Mon", "Extra", "Wed"])
    assert errors_of(export, "x.ics", tt.Timetable([]), odd, **SPRING)["calendar.days"].endswith("Mon, not Extra")


def test_a_workbooks_grid_has_hours_and_rows_as_high_as_they_are_long(export):
    sheet = openpyxl.load_workbook(export("x.xlsx"))["By subject"]
    assert [cell.value for cell in sheet["A"][:6]] == ["ART, semester 1", None, "09:00", None, "10:00", None]
    assert plain(sheet["C4"].value) == "ART 09:30-10:45 · bench, tART"
    assert {"A3:A4", "C4:C5", "B5:B6"} <= set(map(str, sheet.merged_cells.ranges))
    assert [sheet.row_dimensions[row].height for row in range(3, 7)] == [60, 60, 90, 30]
    labs = next(plain(cell.value) for cell in sheet["B"] if "CS-a" in (cell.value or ""))
    assert labs == "CS-a 13:05-14:55 · bench, tCS-a · odd weeks\nCS-b 13:05-14:55 · bench, tCS-b · even weeks"


def test_the_terminal_has_a_row_for_each_hour_and_says_what_changed(monkeypatch, capsys):
    moved = with_lessons(meets("CS-1", TTH, "09:30", 15, "hall"))
    moved = evolve(moved, enrolments=[evolve(ENROLMENTS[0], courses=["CS-1", "CS-a", "ART"]), *ENROLMENTS[1:]])
    made = changes(problem := Problem(CAMPUS, TERM), moved)
    assert list(map(plain, change_lines(problem, made.lessons))) == [
        "Computing (CS-1): from Mon, Wed, Fri 09:00-09:50 in hall to Tue, Thu 09:30-10:45 in hall"
    ]
    monkeypatch.setenv("FORCE_COLOR", "1")
    monkeypatch.setenv("COLUMNS", "200")
    run = tt.Run("proved", 1, 0, 1, False, {}, "")
    Terminal().result(CAMPUS, tt.Result("optimal", {}, moved, [], run, changes=made))
    shown = plain(capsys.readouterr().err)
    assert re.findall(r"^│ (\d\d:\d\d) ", shown, re.MULTILINE) == [f"{hour:02}:00" for hour in range(9, 15)]
    assert "13:05-14:55 CS-b (even weeks)" in shown
    assert "1 student changed a section." in shown
    assert [in_units(problem, "student_conflicts", n)[1] for n in (1, 2)] == ["clash", "clashes"]


def test_the_report_is_true_to_time_and_has_sizes_clashes_and_absences_of_some_weeks(page, export):
    page.goto(export("x.html").as_uri())
    grid = page.locator(".grid", has_text="CS-1")
    expect(grid.locator(".slot")).to_have_text([f"{hour:02}:00" for hour in range(9, 15)])
    hour, lab = grid.locator(".slot", has_text="13:00"), grid.locator(".lesson", has_text="CS-b")
    expect(lab).to_contain_text(re.compile(r"13:05.14:55 110\smin.*even weeks"))
    hour, lab = hour.bounding_box(), lab.bounding_box()
    assert [60 * x / hour["height"] for x in (lab["y"] - hour["y"], lab["height"])] == pytest.approx([5, 110], abs=1)
    assert pages(page.pdf(prefer_css_page_size=True)) == 3  # two subjects, and the scores
    page.get_by_text("Sizes of sections").click()
    expect(page.locator("tr", has_text="CS-c")).to_contain_text(re.compile(r"odd weeks1333%"))
    page.get_by_text("Sections that clash", exact=True).click()
    expect(page.locator(".figure", has_text="clashes with").locator("tbody tr")).to_have_text(re.compile("CS-2.*ART"))
    page.get_by_role("button", name="By room").click()
    expect(page.locator(".grid", has_text="bench").get_by_text(re.compile("unavailable in weeks 1.2"))).to_have_count(1)
    page.get_by_role("button", name="All rooms").click()
    page.get_by_label("Free at").select_option(label="Free 14:00")
    expect(page.locator(".day-table tbody th")).to_have_text(re.compile("hall"))


def test_a_student_picks_sections_with_their_parents_and_gets_that_week_and_calendar(page, export, tmp_path):
    page.clock.set_fixed_time("2027-01-01T12:00")
    opened(page, export("x.zip"), "index.html")
    lecture, lab = page.get_by_label("CS: Lecture"), page.get_by_label("CS: Lab")
    for subject in "CS", "ART":
        page.get_by_role("combobox", name="Subjects").select_option(subject)
        page.get_by_role("button", name="Add a subject").click()
    lab.select_option("3")
    expect(lecture).to_have_value("0")
    expect(lab.locator("option")).to_contain_text(["—", "CS-a", "CS-b"])
    expect(page.locator(".lesson.overlap")).to_have_count(0)
    lecture.select_option("1")
    page.reload()
    assert page.url.endswith("#subject=CS&subject=ART&section=CS-2&section=CS-c&section=ART")
    expect(page.locator(".lesson.overlap")).to_have_count(4)
    page.get_by_role("button", name="Remove ART").click()
    expect(page.locator(".lesson strong")).to_have_text(["Computing", "CS-c", "Computing"])
    with page.expect_download() as arriving:
        page.get_by_role("button", name="Calendar file").click()
    arriving.value.save_as(tmp_path / "own.ics")
    own = Client(tmp_path / "own.ics")
    assert (own.times("CS-c"), len(own.meetings())) == (["09-07 13:05-14:55", "09-21 13:05-14:55"], 10)
    page.goto(page.url.partition("#")[0] + "#section=gone&section=CS-a&section=CS-b&section=CS-2")
    expect(page.get_by_role("alert")).to_have_text("Not found: gone")
    expect(page.locator(".lesson strong")).to_have_text(["Computing", "CS-a", "Computing", "Computing"])


def test_the_office_looks_a_student_up_and_prints_a_page_for_each(page, export):
    opened(page, export("x.personal.zip"), "timetables.personal.html")
    assert pages(page.pdf(prefer_css_page_size=True)) == 4
    page.get_by_label("Search").fill("ada")
    expect(page.locator(".grid h3")).to_contain_text("Ada <b> semester 1 · 6 September 2027")
    expect(page.get_by_text("Computing (CS-2) and ART clash.")).to_be_visible()
    expect(page.get_by_role("link")).to_have_attribute("href", calendar_path("student", "Ada <b>"))
