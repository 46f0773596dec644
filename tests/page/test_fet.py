"""A FET file on the page, in real Chromium."""

from attrs import evolve
from playwright.sync_api import expect

import cpsat_tt as tt
from cpsat_tt.data.instance import Times
from tests.formats.fet.cases import APART
from tests.formats.fet.small import activities_xml, activity, fet, rule, saved
from tests.page.browsing import choose_file, download

LOCKED = "The .fet file, with the timetable locked in"


def test_a_fet_file_is_opened_and_handed_back_with_its_changes(server, page, tmp_path):
    text = fet(APART, rule("TeachersNoTwoConsecutiveDays"), rule("BreakTimes", Break_Time="Wed6"))
    source = saved(tmp_path, "small.fet", text)
    page.goto(server.url)
    choose_file(page, "Open a file…", source)
    expect(page.get_by_role("alert")).to_contain_text("ConstraintTeachersNoTwoConsecutiveDays is not supported")
    page.get_by_label("Skip the unsupported rules").check()
    choose_file(page, "Open a file…", source)
    expect(page.get_by_text("ConstraintTeachersNoTwoConsecutiveDays (1)")).to_be_visible()

    data = tt.read(source, skip_unsupported=True)
    tt.write(evolve(data, teachers=[*data.teachers, tt.Teacher("Cy", [Times(["Tue"])])]), tmp_path / "data.xlsx")
    choose_file(page, "Open a file…", tmp_path / "data.xlsx")
    expect(page.get_by_title("Open data.xlsx")).to_be_visible()
    choose_file(page, "Open a timetable…", saved(tmp_path, "small_activities.xml", activities_xml("Mon1 Tue4 Wed2")))
    expect(page.get_by_text("This timetable keeps every rule")).to_be_visible()
    assert server.ask("pin", lesson=0)[0] == 200
    assert server.ask("type", sheet="Teachers", row=1, key="id", text="Bob")[0] == 200
    server.kill()
    server.start()
    page.goto("about:blank")
    page.goto(f"{server.url}#publish")
    instance = tt.read(download(page, LOCKED, tmp_path / "locked.fet"), skip_unsupported=True)
    assert [course.pinned[0].day for course in instance.courses] == ["Mon", "Tue", "Wed"]
    assert instance.teachers == (tt.Teacher("Ada"), tt.Teacher("Bob"), tt.Teacher("Cy", [Times(["Tue"])]))
    assert instance.left_out == data.left_out
    timetable = tt.read_timetable(download(page, "List of activities (XML)", tmp_path / "back.xml"), instance)
    assert tt.check(instance, timetable).valid

    assert server.ask("type", sheet="Teachers", row=1, key="unavailable", text="Tue")[0] == 200
    assert server.ask("type", sheet="Courses", row=2, key="weeks", text="odd")[0] == 200
    page.reload()
    page.get_by_role("button", name=LOCKED).click()
    expect(page.get_by_role("dialog")).to_contain_text("will not have the weeks of teaching of Art lab (3)")
    expect(page.get_by_role("dialog")).to_contain_text("FET will not accept this timetable as it is")
    with page.expect_download() as confirmed:
        page.get_by_role("dialog").get_by_role("button", name="Download").click()
    confirmed.value.save_as(tmp_path / "confirmed.fet")
    assert tt.read(tmp_path / "confirmed.fet", skip_unsupported=True).teachers[1].unavailable == (Times(["Tue"]),)

    other = tt.read(saved(tmp_path, "other.fet", fet([activity(1, "Bo", subject="Art")])))
    tt.write(other, tmp_path / "other.xlsx")
    page.goto("about:blank")
    page.goto(f"{server.url}#data")
    choose_file(page, "Open a file…", tmp_path / "other.xlsx")
    page.get_by_role("button", name="Go on").click()
    expect(page.get_by_title("Open other.xlsx")).to_be_visible()
    assert "was read from one" in server.ask("download", form=".fet")[1]["errors"][0]["message"]

    tt.write(timetable, tmp_path / "report.html", instance)
    page.goto((tmp_path / "report.html").as_uri())
    expect(page.get_by_text("ConstraintTeachersNoTwoConsecutiveDays (1)")).to_be_visible()
