"""A FET file on the page, in real Chromium."""

from playwright.sync_api import expect

import cpsat_tt as tt
from tests.formats.fet.cases import APART
from tests.formats.fet.small import activities_xml, fet, rule, saved
from tests.page.browsing import choose_file, download


def test_a_fet_file_is_opened_and_handed_back(server, page, tmp_path):
    text = fet(APART, rule("TeachersNoTwoConsecutiveDays"), rule("BreakTimes", Break_Time="Wed6"))
    source = saved(tmp_path, "small.fet", text)
    page.goto(server.url)
    choose_file(page, "Open a file…", source)
    expect(page.get_by_role("alert")).to_contain_text("ConstraintTeachersNoTwoConsecutiveDays is not supported")
    page.get_by_label("Skip the unsupported rules").check()
    choose_file(page, "Open a file…", source)
    expect(page.get_by_text("ConstraintTeachersNoTwoConsecutiveDays (1)")).to_be_visible()

    choose_file(page, "Open a timetable…", saved(tmp_path, "small_activities.xml", activities_xml("Mon1 Tue4 Wed2")))
    expect(page.get_by_text("This timetable keeps every rule")).to_be_visible()
    assert server.ask("pin", lesson=0)[0] == 200
    server.kill()
    server.start()
    page.goto("about:blank")
    page.goto(f"{server.url}#publish")
    locked = download(page, "The .fet file, with the timetable locked in", tmp_path / "locked.fet")
    instance = tt.read(locked, skip_unsupported=True)
    assert [course.pinned[0].day for course in instance.courses] == ["Mon", "Tue", "Wed"]
    timetable = tt.read_timetable(download(page, "List of activities (XML)", tmp_path / "back.xml"), instance)
    assert tt.check(instance, timetable).valid

    assert server.ask("move", lesson=2, day=2, slot=4)[0] == 200
    assert "FET would not accept it" in server.ask("download", form=".fet")[1]["errors"][0]["message"]

    tt.write(timetable, tmp_path / "report.html", instance)
    page.goto((tmp_path / "report.html").as_uri())
    expect(page.get_by_text("ConstraintTeachersNoTwoConsecutiveDays (1)")).to_be_visible()
