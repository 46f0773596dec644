"""The page's screens, in real Chromium, with the real server and solver."""

import re

from playwright.sync_api import expect

import cpsat_tt as tt
from cpsat_tt.problem.problem import Problem
from cpsat_tt.views.scores import figures_of
from tests import samples
from tests.page.browsing import box, cell, choose_file, click, download, saved


def test_solving_can_be_watched_and_stopped(server, page):
    page.goto(server.url)
    choose_file(page, "Open a file…", samples.DEPARTMENT)
    click(page, "Go on to solve")
    for place in 1, 0:
        click(page, "Move up: Longest day")
        expect(page.locator(".order li").nth(place)).to_contain_text("Longest day")
    page.get_by_label("Time limit").fill("600")
    page.locator("main").get_by_role("button", name="Solve").click()
    expect(page.get_by_role("status")).to_contain_text(re.compile(r"Stage 1 of 3. Longest day: [\d.]+ h"))
    expect(page.get_by_label("Longest day against time")).to_be_visible()
    click(page, "Stop, and keep the best")
    expect(page.get_by_role("status")).to_contain_text("the search was stopped")
    click(page, "See the week")
    for tab, name in ("By teacher", "t008"), ("By room", "R0"), ("By cohort", "A-W year 2"):
        click(page, tab)
        page.get_by_label("Search").fill(name)
        expect(page.locator(".grid h3").first).to_contain_text(name)


def test_moving_pinning_and_repairing(server, page):
    page.goto(server.url)
    choose_file(page, "Open a file…", samples.EXAMPLE)
    choose_file(page, "Open a timetable…", samples.EXAMPLE_TIMETABLE)
    physics, flow = page.locator(".lesson", has_text="Physics"), page.locator('[data-objective="flow"] strong')
    place = box(page.locator(".week").first)

    physics.press("Enter")
    expect(page.get_by_label("Mon 14:00: fits")).to_be_focused()
    expect(page.get_by_label("Mon 10:00: breaks a rule")).to_be_visible()
    assert box(page.locator(".week").first) == place
    assert place["y"] < box(flow)["y"]
    page.keyboard.press("ArrowRight")
    expect(page.locator(".panel")).to_contain_text(re.compile(r"traffic \+200 journeys.*Electives .* \u22121 h a week"))
    page.keyboard.press("Enter")
    expect(flow).to_have_text("2,200")
    assert saved(server, "Physics") == [("Tue", "14:00", "A1")]
    click(page, "Undo")
    expect(flow).to_have_text("2,000")
    click(page, "Redo")
    expect(flow).to_have_text("2,200")

    physics.hover(position={"x": 20, "y": box(physics)["height"] - 5})  # by its second hour
    page.mouse.down()
    page.mouse.move(300, 400, steps=3)
    page.locator('.cell[data-at="0 4"]').hover(force=True)
    page.mouse.up()
    click(page, "Move it there too")
    expect(page.get_by_role("alert")).to_contain_text("must be at both, but they overlap")
    expect(physics).to_contain_text("⚠ violation")

    page.locator(".lesson", has_text="Drawing").click()
    page.get_by_role("combobox", name="Room").select_option(label="✓ B1 (60 seats)")
    click(page, "Change room")
    expect(page.locator(".lesson", has_text="Drawing")).to_contain_text("B1")
    physics.click()
    click(page, "Pin")
    expect(physics).to_contain_text("pinned")

    click(page, "Repair")
    expect(page.locator(".standing")).to_contain_text("The repair made 1 change")
    expect(page.locator(".standing")).to_contain_text("keeps every rule")
    assert (saved(server, "Physics"), saved(server, "Drawing")) == ([("Mon", "11:00", "A1")], [("Mon", "15:00", "B1")])


def test_on_a_phone_a_lesson_is_moved_from_a_list(server, page):
    page.set_viewport_size({"width": 390, "height": 700})
    page.goto(server.url)
    choose_file(page, "Open a file…", samples.EXAMPLE)
    choose_file(page, "Open a timetable…", samples.EXAMPLE_TIMETABLE)
    page.locator(".lesson", has_text="Physics").click()
    page.get_by_role("combobox", name="Start").select_option(label="✓ Tue 14:00")
    expect(page.locator(".panel")).to_contain_text("traffic +200")
    click(page, "Move")
    expect(page.get_by_role("alert")).to_contain_text("Moved Physics")
    assert saved(server, "Physics") == [("Tue", "14:00", "A1")]
    page.locator(".lesson").last.scroll_into_view_if_needed()
    page.evaluate("location.hash = 'solve'")
    expect(page.locator("h1")).to_be_in_viewport()
    assert page.evaluate("document.documentElement.scrollWidth") <= 390


def test_a_file_can_be_dropped_on_the_page(server, page):
    page.goto(server.url)
    expect(page.get_by_text("Begin with your data")).to_be_visible()
    script = "text => { const x = new DataTransfer(); x.items.add(new File([text], 'x.json')); return x; }"
    page.dispatch_event("main", "drop", {"dataTransfer": page.evaluate_handle(script, samples.EXAMPLE.read_text())})
    expect(page.locator("h1")).to_have_text("worked-example")


def test_a_second_tab_is_told_instead_of_overwriting(server, page):
    page.goto(server.url)
    click(page, "Start from the example")
    expect(page.get_by_role("button", name="Go on to solve")).to_be_visible()
    page.route("**/api/status", lambda route: route.abort())  # this tab does not hear of the other's change
    other = page.context.new_page()
    other.goto(server.url)
    choose_file(other, "Open a file…", samples.EXAMPLE)
    expect(other.locator("h1")).to_have_text("worked-example")
    click(page, "Start from the example")
    expect(page.get_by_role("alert")).to_contain_text("changed in another tab")
    expect(page.locator("h1")).to_have_text("worked-example")


def test_trade_offs_start_from_the_current_timetable_and_search_ignores_accents(server, page, tmp_path):
    faculty = tt.read(workbook := samples.ROOT / "tests" / "formats" / "cases" / "faculty.xlsx")
    current = tt.solve(faculty, objectives=["conflicts"], workers=1).timetable
    tt.write(current, tmp_path / "current.json", faculty)
    page.goto(server.url)
    choose_file(page, "Open a file…", workbook)
    choose_file(page, "Open a timetable…", tmp_path / "current.json")
    click(page, "All teachers")
    page.get_by_label("Search", exact=True).fill("Calo")
    expect(page.locator(".day-table tbody th")).to_have_text(["Avv. Beatrice Calò"])
    page.get_by_label("Search", exact=True).fill("")
    page.locator(".lesson").first.click()
    expect(page.get_by_role("combobox", name="Start")).to_be_visible()

    click(page, "Trade-offs")
    page.get_by_label("Time limit").fill("1")
    click(page, "Compute trade-offs")
    expect(page.get_by_role("status")).to_contain_text("ready")
    expect(page.locator(".chart path.current")).to_be_visible()
    points, scores = server.ask("trade-offs")[1]["front"]["points"], tt.check(faculty, current).objectives
    values = figures_of(Problem(faculty), {name: score.value for name, score in scores.items()})
    assert any(all(value <= values[name] for name, value in point["values"].items()) for point in points)


def test_trade_offs_and_publishing(server, page, tmp_path):
    requests = []
    page.on("request", lambda request: requests.append(request.url))
    page.goto(server.url)
    choose_file(page, "Open a file…", samples.EXAMPLE)
    expect(page.locator("h1")).to_have_text("worked-example")
    click(page, "Trade-offs")
    choose_file(page, "Open the timetable in use…", samples.EXAMPLE_TIMETABLE)
    expect(page.locator("table")).to_contain_text("2,000")
    page.get_by_role("combobox", name="Against").select_option("smoothing")
    page.get_by_label("Hold Electives during").uncheck()
    click(page, "Compute trade-offs")
    expect(page.get_by_role("status")).to_contain_text("ready")
    expect(page.locator(".chart path.current")).to_have_count(0)
    page.get_by_role("button", name="Point 1:").click()
    expect(page.locator("tr.chosen")).to_contain_text("1,800")
    page.keyboard.press("Enter")
    expect(page.locator(".chart path.current")).to_be_visible()
    expect(page.locator("tr", has_text="traffic").last).to_have_text(
        "Travel in traffic journeys a week, weighted2,0001,800\u2212200"
    )
    page.evaluate("sessionStorage.clear()")
    page.reload()
    expect(page.get_by_role("combobox", name="Against")).to_have_value("smoothing")

    click(page, "Publish")
    worked = tt.read(samples.EXAMPLE)
    for button, name in ("Workbook", "x.xlsx"), ("List of lessons (CSV)", "x.csv"), ("JSON", "x.json"):
        assert (
            tt.check(worked, tt.read_timetable(download(page, button, tmp_path / name), worked))
            .objectives["flow"]
            .value
            == 1800
        )
    assert tt.read(download(page, "Data as a workbook", tmp_path / "data.xlsx")) == worked
    page.get_by_label("Calendar for").select_option(label="t3 (teacher)")
    download(page, "Publish for students", tmp_path / "x.zip")
    expect(page.get_by_role("alert")).to_contain_text("the edition has no calendars")
    page.get_by_label("First day").fill("2027-03-01")
    page.get_by_label("Last day").fill("2027-06-01")
    assert download(page, "Calendar", tmp_path / "x.ics").read_text().count("STATUS:CONFIRMED") == 1
    report = download(page, "Report", tmp_path / "x.html")
    assert [url for url in requests if not url.removeprefix("blob:").startswith(server.url)] == []
    page.goto(report.as_uri())
    expect(page.locator(".verdict")).to_contain_text("keeps every rule")


def test_a_long_name_is_whole_in_its_table_and_follows_the_typing(server, page):
    page.goto(server.url)
    click(page, "Start from the example")
    name, field = "Cell biology, from the origins of life to organisms of many cells", cell(page, "Name", 1)
    text, line = field.locator(".."), box(field)["height"]
    field.fill(name)
    field.press("Enter")
    expect(page.get_by_role("button", name="Undo")).to_be_enabled()
    assert box(field)["height"] > 1.5 * line
    beside = page.locator("td", has=cell(page, "Students", 1))
    beside.click(position={"x": 9, "y": box(beside)["height"] - 4})
    expect(cell(page, "Students", 1)).to_be_focused()
    field.fill("other")
    expect(text).to_have_attribute("data-text", "other")
    field.press("Escape")
    expect(text).to_have_attribute("data-text", name)
