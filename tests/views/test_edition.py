"""The students' edition: its files, and its page in real Chromium."""

import re
import zipfile
from datetime import date

import pytest
from attrs import evolve
from playwright.sync_api import expect

import cpsat_tt as tt
from cpsat_tt.problem.facts import Facts
from cpsat_tt.problem.meetings import Meetings
from tests.page.browsing import click, download
from tests.samples import cohort, course, instance, lesson
from tests.views.client import Client
from tests.views.samples import (
    AUTUMN,
    AUTUMN_TIMETABLE,
    LABS,
    LABS_TIMETABLE,
    SPRING,
    TIMETABLE,
    WORKED,
    october,
    pages,
    pinned,
)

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


CUT = (
    "all => all.filter(x => x.scrollWidth > x.clientWidth || x.scrollHeight > x.clientHeight + 3).map(x => x.innerText)"
)
HELD = """blocks => blocks.map(block => {
    const days = [...block.parentElement.children];
    const day = days.slice(0, days.indexOf(block)).findLast(other => other.matches(".day"));
    return [day.firstChild.data, block.querySelector(".when").textContent.slice(0, 5), block.title.split("\\n")[0]];
})"""


def test_each_week_shows_everyone_exactly_their_meetings(page, publish):
    facts = Facts(AUTUMN)
    meetings = list(Meetings(facts, AUTUMN_TIMETABLE))
    theirs = {"cohort=P+year+1": meetings}
    theirs |= {f"teacher={name}": [x for x in meetings if name in x.teachers] for name in ("Ada", "Bob", "Cy")}
    theirs |= {f"room={name}": [x for x in meetings if room in x.rooms] for name, room in facts.room_index.items()}
    visit(page, files := publish(AUTUMN, AUTUMN_TIMETABLE))
    assert not any(b"Surgery" in content for content in files.values())
    for who, own in theirs.items():
        shown = []
        for monday in 4, 11, 18, 25:
            page.evaluate(
                "hash => new Promise(drawn => { onhashchange = () => drawn(); location.hash = hash; })",
                f"{who}&week={october(monday)}",
            )
            shown += page.locator(".lesson:not(.gone)").evaluate_all(HELD)
        assert own
        assert [[" ".join(day.replace(",", "").split()), *rest] for day, *rest in shown] == [
            [f"{x.date:%a} {x.date.day} Oct", AUTUMN.calendar.slots[x.slot], facts.title(x.course)] for x in own
        ]


def test_it_opens_on_this_week_and_says_what_is_different(page, publish):
    visit(page, publish(AUTUMN, AUTUMN_TIMETABLE), "2027-10-12")
    changes, week = page.locator(".of-changes li"), page.get_by_role("combobox", name="Week")
    expect(page.locator(".day small")).to_have_text(["Holiday", "Timetable of Mon"])
    expect(page.locator(".today")).to_contain_text("12 Oct")
    expect(changes).to_contain_text(["PHY: other room: small; stand-in: Cy", "LAB: moved from Tue"])
    assert "week" not in page.url
    assert page.locator(".tags").evaluate_all(CUT) == []
    click(page, "Next week")
    expect(changes).to_contain_text(["Calculus (MAT): cancelled; <b>Away</b>", "PHY: changed from 19 Oct"])
    expect(changes.filter(has_text="19 Oct 09:00")).to_contain_text("PHY: from now on: Tue 10:00, big")
    expect(page.locator(".lesson.gone", has_text="PHY")).to_contain_text("from now on: Tue 10:00")
    page.reload()
    expect(week).to_have_value("2027-10-18")
    assert pages(page.pdf(prefer_css_page_size=True)) == 1
    week.select_option("usual")
    expect(page.locator(".of-dates li")).to_contain_text(["odd weeks: 12 Oct, 19 Oct", "until 12 Oct", "from 19 Oct"])
    page.locator(".lesson", has_text="Calculus").press("Enter")
    expect(page.get_by_role("dialog")).to_contain_text("Dates: 4 Oct, 16 Oct, 25 Oct")
    click(page, "Close")
    click(page, "This week")
    page.get_by_label("Search").press_sequentially("bob")
    expect(page.get_by_role("combobox", name="Teacher")).to_have_value("Bob")
    expect(page.locator(".lesson.gone em")).to_have_text(["other room: small", "stand-in: Cy"])
    assert "week" not in page.url


def test_an_address_holds_the_whole_choice_and_never_leads_to_somebody_else(page, publish):
    groups = [tt.Group(name, 5, []) for name in "AB"]
    renames = [("teacher", "Ann", "Bob"), ("teacher", "Eve", "Ann"), ("cohort", "Nature year 2", "Physics year 2")]
    case = instance(
        evolve(course("X", teacher="Ann"), name="Physics for all"),
        evolve(course("Y", teacher="Bob"), name="Wave optics"),
        cohorts=[
            evolve(cohort([own], groups=groups), curriculum=name, year=2)
            for name, own in (("Computing", "X"), ("Physics", "Y"))
        ],
        former_names=[tt.FormerName(*rename) for rename in renames],
    )
    visit(page, publish(case, tt.Timetable([lesson("X"), lesson("Y", "Tue")]), **SPRING))
    page.get_by_label("Search").fill("2 physics")
    page.get_by_role("combobox", name="Group").select_option("B")
    page.reload()
    expect(page).to_have_title("Physics year 2 group B · sample")
    click(page, "Teachers")
    page.get_by_label("Search").fill("optics wave")
    expect(page).to_have_title("Bob · sample")
    page.get_by_label("Search").fill("")
    for address, title, now in [
        ("teacher=Eve", "Ann", "teacher=Ann%7E2"),
        ("teacher=Ann", "Bob", "teacher=Bob"),
        ("kind=teacher&teacher=Gone", "Not found", "teacher=Gone"),
        ("cohort=Nature+year+2&group=B", "Physics year 2 group B", "cohort=Physics+year+2"),
        ("cohort=Physics+year+2&group=C", "Not found", "group=C"),
        ("room=small", "small", "room=small"),
        ("group=B", "Not found", "group=B"),
    ]:
        page.goto(f"{SITE}#{address}")
        expect(page).to_have_title(f"{title} · sample")
        expect(page).to_have_url(re.compile(re.escape(now)))
        expect(page.get_by_role("link", name="Subscribe")).to_have_count(int(title != "Not found"))
        expect(page.get_by_text("No lessons")).to_have_count(int(title == "small"))


def test_it_reads_from_right_to_left_with_its_own_weekdays_and_suits_a_thumb(page, publish):
    visit(page, publish(evolve(LABS, language="he", words={"print": "הדפסה"})))
    expect(page.locator(".title p")).to_have_text(re.compile(r"^Timetable · \u2068\d+ \S+ \d+\u2069$"))
    expect(page.locator("#week option").nth(1)).to_have_text(re.compile(r"^Week 1 · \u2068.+\u2069$"))
    expect(page.locator(".takeaway p bdi")).to_have_css("direction", "ltr")
    expect(page.locator(".day")).to_have_text(["יום שני", "יום שלישי"])
    monday, tuesday = (day.bounding_box()["x"] for day in page.locator(".day").all())
    assert monday > tuesday
    page.set_viewport_size({"width": 360, "height": 700})
    controls = page.locator("button, .button, select, input[type=search], fieldset label")
    sizes = controls.evaluate_all("all => all.map(x => Math.min(x.offsetWidth, x.offsetHeight))")
    assert min(sizes) >= 44
    assert page.locator("html").evaluate("root => root.scrollWidth") == 360


def test_a_crowded_lesson_is_as_high_as_it_is_long_on_screen_and_on_paper(page, publish):
    channels = [tt.Channel(teachers=[f"Teacher {x}"], students=1, name=f"Surnames with {x}") for x in "ABCDEFGHIJKLMN"]
    case = instance(
        evolve(course("MANY", 1), channels=channels),
        course("ONE", 1),
        course("HALF", 1),
        cohorts=[cohort(["MANY", "ONE", "HALF"])],
        rooms=[tt.Room(f"R{x}", 50) for x in range(len(channels))],
        calendar={"ends": ["09:00", "10:00", "10:30", "12:00"]},
    )
    rooms = [room.id for room in case.rooms]
    lessons = [
        lesson("MANY", "Mon", 8, 1, rooms),
        lesson("ONE", "Mon", 9, 1, ["R0"]),
        lesson("HALF", "Mon", 10, 1, ["R0"]),
    ]
    visit(page, publish(case, tt.Timetable(lessons), **SPRING))

    def shares():
        heights = page.locator(".slot").evaluate_all("all => all.map(x => x.offsetHeight)")
        return [round(height / heights[0], 1) for height in heights]

    expect(page.locator(".clipped")).to_have_count(1)
    assert shares() == [1, 1, 0.5, 1]
    page.locator(".lesson", has_text="MANY").click()
    expect(page.get_by_role("dialog").get_by_text("Teacher N")).to_be_visible()
    click(page, "Close")
    assert pages(page.pdf(prefer_css_page_size=True)) == 1
    page.emulate_media(media="print")
    assert shares() == [1, 1, 0.5, 1]
    expect(page.locator(".of-channels").get_by_text("Surnames with N: R13, Teacher N")).to_be_visible()
