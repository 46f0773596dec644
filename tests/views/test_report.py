"""The HTML report, in real Chromium."""

import re

from attrs import evolve
from playwright.sync_api import expect

import cpsat_tt as tt
from tests.analysis.test_fronts import BOTH, bent
from tests.samples import cohort, course, instance, lesson
from tests.views.samples import LABS, LABS_TIMETABLE, TIMETABLE, WORKED, pages, pinned


def show(page, tmp_path, value, problem):
    tt.write(value, tmp_path / "report.html", problem)
    page.goto((tmp_path / "report.html").as_uri())


def test_grids_by_cohort_teacher_and_room_with_search_and_no_network(page, tmp_path):
    requests = []
    page.on("request", lambda request: requests.append(request.url))
    show(page, tmp_path, TIMETABLE, WORKED)
    expect(page.locator(".lesson", has_text="Drawing").locator("em")).to_have_text(["overlap", "elective"])
    expect(page.locator(".lesson", has_text="Algebra").first).to_contain_text("2 channels")
    expect(page.locator('[data-objective="flow"] strong')).to_have_text("2,000")
    page.get_by_role("button", name="By teacher").click()
    expect(page.locator(".grid")).to_have_count(4)
    page.get_by_label("Search").fill("algeb")
    expect(page.locator(".grid h3")).to_contain_text(["t1", "t2"])
    page.get_by_role("button", name="By room").click()
    expect(page.locator(".grid h3")).to_contain_text(["B1", "B2"])
    for title, words in ("Arrivals", "10:00: 100 arrivals"), ("Scores by cohort", "2,000"), ("Room use", "30%"):
        page.locator("summary", has_text=title).click()
        expect(page.locator(".figure", has_text=title)).to_contain_text(words)
    assert len(requests) == 1


def test_bounds_are_shown_in_words_but_never_beside_another_instance(page, tmp_path):
    result = tt.solve(WORKED)
    show(page, tmp_path, result, WORKED)
    expect(page.locator('[data-objective="flow"] .proof')).to_have_text("Proved best.")
    show(page, tmp_path, result, evolve(WORKED, teachers=None))
    expect(page.locator(".proof")).to_have_count(0)


def test_violations_are_marked_in_words(page, tmp_path):
    show(
        page,
        tmp_path,
        tt.Timetable([evolve(x, rooms=["B1"]) if x.course == "Physics" else x for x in TIMETABLE]),
        WORKED,
    )
    expect(page.locator(".verdict")).to_contain_text("in B1, which seats 60")
    expect(page.locator(".lesson", has_text="⚠ violation").locator("strong")).to_have_text("Physics")
    page.locator(".verdict").get_by_role("button", name="Physics, Mon 14:00").click()
    expect(page.locator(".lesson.marked strong")).to_have_text("Physics")
    page.get_by_role("button", name="1 item of Electives during compulsory courses").click()
    expect(page.locator(".items tbody")).to_contain_text("Students of Engineering year 1 cannot attend both Physics")
    page.locator(".items").get_by_role("button", name="Drawing, Mon 15:00").click()
    expect(page.locator(".lesson.marked strong")).to_have_text(["Physics", "Drawing"])


def test_clicking_a_point_of_a_front_shows_its_timetable(page, tmp_path):
    show(page, tmp_path, tt.pareto(bent(), objectives=BOTH), bent())
    expect(page.locator(".day:not(.free)")).to_have_text("b")
    page.get_by_role("button", name="Point 4").click()
    expect(page.locator(".day:not(.free)")).to_have_text("d")
    expect(page.locator('[data-objective="flow"] strong')).to_have_text("6")


def test_a_phone_needs_no_sideways_scrolling_and_print_has_a_page_for_each_grid(page, tmp_path):
    names = [f"c{n}" for n in range(9)]
    many = instance(*map(course, names), cohorts=[cohort([name], name=name) for name in names], days=names)
    show(page, tmp_path, tt.Timetable([lesson(name, name) for name in names]), many)
    expect(page.locator(".grid")).to_have_count(6)
    assert pages(page.pdf(prefer_css_page_size=True)) == 1 + 9
    page.set_viewport_size({"width": 360, "height": 700})
    assert page.locator("html").evaluate("root => root.scrollWidth") == 360
    expect(page.locator(".lesson .when").first).to_be_visible()


def test_each_group_has_a_grid_with_weeks_true_ends_and_colours_above_the_scores(page, tmp_path):
    show(page, tmp_path, LABS_TIMETABLE, LABS)
    expect(page.locator(".grid h3")).to_contain_text(["P year 1 group A", "P year 1 group B"])
    expect(page.locator(".lesson", has_text="LAB").locator("em")).to_have_text(["odd weeks", "even weeks"])
    expect(page.locator(".lesson", has_text="Calculus").first).to_contain_text("09:00\N{EN DASH}10:50")
    colours = page.locator(".grid").first.locator(".lesson").evaluate_all("all => all.map(x => x.style.cssText)")
    assert len({re.search(r"--hue: (\d+)", style)[1] for style in colours}) == 4
    assert page.locator(".grid").last.bounding_box()["y"] < page.locator(".cards").bounding_box()["y"]
    page.get_by_role("button", name="By teacher").click()
    page.get_by_label("Search").fill("calo")
    expect(page.locator(".grid h3")).to_contain_text(["Calò"])
    expect(page.locator(".grid")).to_have_count(1)


def test_one_table_has_a_day_of_all_rooms_and_says_which_are_free(page, tmp_path):
    closed = tt.Room("closed", 9, [tt.Times(["Mon"])])
    show(page, tmp_path, LABS_TIMETABLE, evolve(LABS, rooms=[*LABS.rooms, closed, tt.Room("spare", 9)]))
    page.get_by_role("button", name="All rooms").click()
    expect(page.locator(".day-table thead small")).to_have_text(["2 free", "2 free", "2 free", "3 free"])
    page.get_by_label("Free at").select_option(index=2)
    expect(page.locator(".day-table tbody th")).to_have_text([re.compile("^small"), re.compile("^spare")])


def test_a_grid_of_half_hours_prints_on_one_page_with_the_name_and_the_date(page, tmp_path):
    case, timetable = pinned("half-hours.xlsx")
    show(page, tmp_path, timetable, case)
    assert pages(page.pdf(prefer_css_page_size=True)) == 1 + 1  # and one for the scores
    page.emulate_media(media="print")
    expect(page.locator(".imprint")).to_have_text(re.compile(r"^Tiny · \d+ \w+ \d{4}$"), use_inner_text=True)
    expect(page.locator(".imprint")).to_be_visible()


def test_users_text_stays_text(page, tmp_path):
    name = "<b>x</b></script><!--<img src=x>"
    odd = evolve(instance(course(name), cohorts=[cohort([name], name=name)]), name=name)
    show(page, tmp_path, tt.Timetable([lesson(name)]), odd)
    expect(page.locator(".lesson strong")).to_have_text(name)
    expect(page.locator("b, img")).to_have_count(0)
    assert page.title() == name
