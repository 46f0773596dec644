"""The students' edition: its files, and its page in real Chromium."""

import zipfile
from datetime import date

import pytest
from attrs import evolve
from playwright.sync_api import expect

import cpsat_tt as tt
from tests.page.browsing import download
from tests.samples import cohort, course, instance, lesson
from tests.views.client import Client
from tests.views.samples import LABS, LABS_TIMETABLE, SPRING, TIMETABLE, WORKED, pages, pinned

SITE = "https://faculty.example/timetable/"


@pytest.fixture
def publish(tmp_path):
    def publish(problem=LABS, timetable=LABS_TIMETABLE, **dates):
        tt.write(timetable, tmp_path / "x.zip", problem, **dates)
        with zipfile.ZipFile(tmp_path / "x.zip") as archive:
            return {name: archive.read(name) for name in archive.namelist()}

    return publish


def visit(page, files, today="2027-01-01", address=""):
    """The browser is answered from the files, and asks the network nothing."""
    page.clock.set_fixed_time(f"{today}T12:00")
    page.route("**", lambda route: route.fulfill(body=files["index.html"], content_type="text/html"))
    page.goto(SITE + address)


def courses_in(calendar):
    return {meeting.summary for meeting in Client(calendar).meetings()}


def test_everyone_has_a_calendar_under_a_name_that_stays(publish):
    files = publish()
    assert [name.split("-")[0].removeprefix("calendars/") for name in files] == [
        "index.html",
        *["cohort"] + ["group"] * 2 + ["teacher"] * 5 + ["room"] * 2 + ["cohort"] + ["group"] * 2 + ["elective"] * 2,
    ]
    hall = "calendars/room-big-2a21fe6d592a.ics"  # subscriptions depend on this very name
    assert {meeting.summary for meeting in Client(files[hall]).meetings()} == {"Calculus (MAT)", "ART"}
    elsewhere = tt.Timetable([evolve(x, rooms=["small"]) for x in LABS_TIMETABLE])
    later = publish(evolve(LABS, name="renamed", rooms=LABS.rooms[::-1], courses=LABS.courses[::-1]), elsewhere)
    assert later.keys() == files.keys()
    assert Client(later[hall]).meetings() == []


def test_any_names_give_plain_and_distinct_file_names(publish):
    names = ["../up", "Aula", "aula", "Àula", "教室", "講堂", "CON", "x" * 200, "Łódź"]
    files = publish(instance(course("A"), rooms=[tt.Room(x, 9) for x in names]), tt.Timetable([]), **SPRING)
    rooms = [name.removeprefix("calendars/room-") for name in files if name.startswith("calendars/room-")]
    assert len(rooms) == len(names)
    assert rooms[-1].startswith("lodz-")
    assert all(set(name[:-4]) <= set("abcdefghijklmnopqrstuvwxyz0123456789-") and len(name) < 70 for name in rooms)


def test_without_dates_it_has_only_the_grids_and_never_what_is_the_offices(publish):
    with pytest.warns(tt.InputWarning, match="no calendars.*dates of semester 1"):
        files = publish(WORKED, TIMETABLE)
    assert list(files) == ["index.html"]
    data = files["index.html"].partition(b'id="data">')[2].partition(b"</script>")[0]
    assert b"Algebra" in data
    assert not any(word in data for word in (b"flow", b"objectives", b"absences", b"capacity", b"pinned"))


def test_a_student_picks_a_group_and_electives_and_the_address_remembers(page, publish, tmp_path):
    visit(page, files := publish())
    lessons = page.locator(".lesson strong")
    expect(lessons).to_have_text(["LAB-A", "Calculus"])
    page.get_by_role("combobox", name="Group").select_option("B")
    page.get_by_label("ART").check()
    expect(page.locator(".lesson.overlap")).to_have_count(0)
    page.get_by_label("LAW").check()
    page.reload()
    expect(lessons).to_have_text(["LAB-B", "Calculus", "ART", "LAW"])
    expect(page.locator(".lesson.overlap")).to_have_count(2)
    page.get_by_label("ART").uncheck()
    links = page.get_by_role("link", name="Subscribe")
    expect(links).to_have_text(["Subscribe: compulsory lessons", "Subscribe: LAW"])
    paths = [link.get_attribute("href").removeprefix(SITE.replace("https", "webcal")) for link in links.all()]
    assert [courses_in(files[path]) for path in paths] == [{"LAB-B", "Calculus (MAT)"}, {"LAW"}]
    saved = download(page, "Calendar file", tmp_path / "own.ics")
    assert courses_in(saved.read_bytes()) == {"LAB-B", "Calculus (MAT)", "LAW"}
    page.set_viewport_size({"width": 360, "height": 700})
    assert page.locator("html").evaluate("root => root.scrollWidth") == 360


def test_its_words_are_in_the_facultys_language_or_its_own(page, publish):
    visit(page, files := publish(evolve(LABS, language="it", words={"odd weeks": "settimane A"})))
    expect(page.locator(".lesson em")).to_have_text("settimane A")
    expect(page.locator(".grid h3")).to_contain_text("P anno 1 gruppo A · semestre 1 · 5 ottobre 2027")
    page.get_by_role("button", name="Docenti").click()
    page.get_by_label("Cerca").fill("calo")
    expect(page.locator(".grid h3")).to_contain_text("Calò")
    assert any(b"settimane pari" in content for name, content in files.items() if name.endswith(".ics"))
    assert any(b"CALNAME:sample: P anno 1 gruppo A" in content for content in files.values())
    with pytest.warns(tt.InputWarning, match="words are English"):
        publish(evolve(LABS, language="pt"))


def test_a_full_grid_of_half_hours_prints_on_one_page(page, publish):
    case, _ = pinned("half-hours.xlsx")
    names = [f"<b>Course {index}</b>" for index in range(len(case.calendar.slots))]
    full = evolve(case, courses=[course(x, 1) for x in names], teachers=None, cohorts=[cohort(names)])
    starts = zip(names, case.calendar.slots, strict=True)
    visit(page, publish(full, tt.Timetable([evolve(lesson(x, length=1, rooms=["A1"]), start=at) for x, at in starts])))
    expect(page.locator(".lesson strong")).to_have_text(names)
    assert pages(page.pdf(prefer_css_page_size=True)) == 1


@pytest.mark.parametrize(("today", "semester"), [("2027-12-17", "1"), ("2027-12-18", "2"), ("2029-01-01", "1")])
def test_it_opens_on_the_semester_that_is_taught_or_comes_next(page, publish, today, semester):
    terms = [tt.TermDates(1, date(2027, 9, 6), date(2027, 12, 17)), tt.TermDates(2, date(2028, 2, 7), date(2028, 5, 5))]
    annual = instance(course("A", semesters=[1, 2]), cohorts=[cohort(["A"])], calendar={"terms": terms})
    visit(page, publish(annual, tt.Timetable([lesson("A")])), today)
    expect(page.get_by_role("combobox", name="Semester")).to_have_value(semester)
