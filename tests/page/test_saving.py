"""What is saved with the work, and what happens when it cannot be."""

from datetime import date

import pytest
from attrs import evolve

import cpsat_tt as tt
from cpsat_tt.data.example import EXAMPLE as STARTER
from cpsat_tt.page import folder
from cpsat_tt.page.changing import resume
from cpsat_tt.page.wording import plainly
from cpsat_tt.validation.errors import invalid
from tests.page.desk import Desk, upload
from tests.samples import EXAMPLE, EXAMPLE_TIMETABLE, ROOT, errors_of


@pytest.fixture
def desk(tmp_path):
    worked = tt.read(EXAMPLE)
    (tmp_path / "work").mkdir()
    return Desk(tmp_path / "work", worked, tt.read_timetable(EXAMPLE_TIMETABLE, worked))


def restarted(desk):
    again = Desk(desk.workspace.folder.path)
    resume(again.workspace, None)
    return again


def failing_at(monkeypatch, name, error):
    write = folder.write_bytes

    def unless_it_is_that(path, content):
        if path.name == name:
            raise error
        write(path, content)

    monkeypatch.setattr(folder, "write_bytes", unless_it_is_that)


def pin_and_move(desk):
    """The last step changes both the data and the timetable."""
    desk.ask("pin", lesson=2)
    desk.ask("move", lesson=2, day=1, slot=6)


@pytest.mark.parametrize("name", ["instance.json", "timetable.json", "steps.json"])
@pytest.mark.parametrize(("action", "fields"), [("undo", {}), ("example", {"confirmed": True})])
def test_a_step_that_cannot_be_saved_changes_nothing(desk, monkeypatch, name, action, fields):
    def copies():
        return {path.name: path.read_bytes() for path in desk.workspace.folder.path.glob("*.json")}

    pin_and_move(desk)
    if action == "example" and name == "timetable.json":  # which it would only remove
        action, fields = "move", {"lesson": 2, "day": 0, "slot": 6}
    before = desk.workspace.step, desk.instance, desk.timetable, copies()
    failing_at(monkeypatch, name, invalid(name, "cannot be written"))
    assert list(errors_of(desk.ask, action, **fields).values()) == [f"{name}: cannot be written"]
    for each in desk, restarted(desk):
        assert (each.workspace.step, each.instance, each.timetable, copies()) == before


def test_a_crash_while_saving_is_not_taken_for_an_edit(desk, monkeypatch):
    pin_and_move(desk)
    with monkeypatch.context() as patch:
        failing_at(patch, "steps.json", SystemExit())
        with pytest.raises(SystemExit):
            desk.ask("undo")
    again = restarted(desk)
    assert again.workspace.step == desk.workspace.step
    assert tt.read(again.workspace.folder.path / "instance.json") == desk.instance


def test_an_older_file_that_is_put_back_is_taken_up(desk):
    path = desk.workspace.folder.path / "instance.json"
    older, content = desk.instance, path.read_bytes()
    desk.type("Rooms", 0, "capacity", "150")
    path.write_bytes(content)
    again = restarted(desk)
    assert again.instance == older
    again.ask("undo")
    assert restarted(again).instance.rooms[0].capacity == 150


def test_the_order_and_the_time_limits_stay_with_their_data(desk):
    def choices(desk):
        state = desk.ask("state")
        return state["order"], state["seconds"], state["frontSeconds"]

    chosen = ["smoothing", "flow"], 7, 9
    for field, value in zip(("order", "seconds", "front_seconds"), chosen, strict=True):
        desk.ask("choose", **{field: value})
    desk.ask("open", files=upload(EXAMPLE))
    desk = restarted(desk)
    assert choices(desk) == chosen
    desk.ask("example", confirmed=True)
    assert choices(desk) == ([*STARTER.objectives], 60, 120)
    desk.ask("undo")
    assert choices(desk) == chosen
    desk.type("Settings", 0, "objectives", "conflicts")
    assert choices(desk) == (["conflicts"], 7, 9)


def test_flow_is_not_offered_without_traffic(desk, tmp_path):
    calendar = evolve(desk.instance.calendar, congestion=None)
    assert "flow" in desk.ask("state")["order"]
    desk.workspace.record("Open", instance=evolve(desk.instance, calendar=calendar))
    desk.ask("in-use")
    state, trade_offs = desk.ask("state"), desk.ask("trade-offs")
    assert list(trade_offs["inUse"]["values"]) == list(trade_offs["current"]["values"]) != []
    assert "flow" not in trade_offs["inUse"]["values"]
    assert "flow" not in [*state["order"], *state["objectives"], *trade_offs["pair"], *trade_offs["names"]]


def test_other_data_replaces_the_work_with_what_was_in_use_and_published_until_undone(desk):
    desk.ask("in-use")
    desk.ask("download", form=".zip")
    before = desk.timetable, desk.workspace.in_use, desk.workspace.published
    files = upload(ROOT / "instances" / "college.fet")
    assert desk.ask("open", files=files) == {
        "losses": ["This file has other data, and replaces the present work. Undo brings that back."],
        "ofAll": True,
    }
    desk.ask("open", files=files, confirmed=True)
    workspace = restarted(desk).workspace
    assert (workspace.timetable, workspace.in_use, workspace.published) == (None, None, [])
    for day in desk.instance.calendar.days[:2]:
        lesson = tt.Lesson(desk.instance.courses[0].id, day, desk.instance.calendar.slots[0], 1, [None])
        desk.workspace.record("Solve", timetable=tt.Timetable([lesson]))
        desk.workspace.note_published()
    assert len(desk.workspace.published) == 2
    for _ in range(3):
        desk.ask("undo")
    assert (desk.timetable, desk.workspace.in_use, desk.workspace.published) == before


def test_settings_say_which_words_there_are_and_the_code_of_a_language(desk):
    desk.type("Settings", 0, "language", "Arabic")
    assert "such as 'ar' for Arabic" in desk.errors[0][-1]
    desk.ask("undo")
    desk.type("Settings", 0, "words", "blah=x")
    assert "; the words are: a subscription follows changes, add a subject, " in desk.errors[0][-1]


def test_last_years_timetable_can_be_in_use_though_a_course_is_gone(desk, tmp_path):
    (old := tmp_path / "old.json").write_text(EXAMPLE_TIMETABLE.read_text().replace("Drawing", "Latin"))
    assert desk.ask("in-use", files=upload(old))["warnings"] == ["Latin: 1 lesson dropped, as there is no such course"]
    assert desk.ask("trade-offs")["inUse"]["values"]["flow"] == 2000


def test_changes_are_listed_since_the_last_edition_and_right_after_the_next(desk):
    def told():
        answer = desk.ask("notices")
        return answer["since"] and (answer["since"].split()[1], [notice["name"] for notice in answer["notices"]])

    assert told() is None
    desk.ask("in-use")
    assert told() == ("timetable", [])
    desk.ask("download", form=".zip")
    desk.ask("move", lesson=2, day=1, slot=6)
    assert told() == ("edition", ["t3", "Engineering year 1"])
    desk.ask("download", form=".zip")
    assert told() == ("edition", ["t3", "Engineering year 1"])
    desk.ask("undo")
    assert "Mondays at 14:00" in restarted(desk).ask("notices")["text"].split("instead")[0]


def test_solving_for_the_whole_term_asks_before_it_drops_dates(desk):
    assert "year" in errors_of(desk.ask, "term", first_day="2027-03-01", last_day="2207-06-01")[""]
    desk.ask("term", first_day="2027-03-01", last_day="2027-06-01")
    cancelled = tt.MeetingException("Physics", date(2027, 3, 8), "14:00", to=None)
    desk.workspace.record("Cancel", timetable=evolve(desk.timetable, exceptions=[cancelled], as_of=date(2027, 3, 5)))
    past, single = desk.ask("solve")["losses"]
    assert ("past" in past, "1 single meeting" in single) == (True, True)
    assert desk.ask("repair")["losses"] == [past]


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("objectives[1]: 'preferences' is listed twice", '"Wishes not met" is listed twice'),
        (
            "the edition has no calendars: calendar.terms: add them, or give --first-day and --last-day",
            "the edition has no calendars: Terms: add them",
        ),
        (
            "download: FET's files cannot hold it; write .json instead",
            "FET's files cannot hold it; download the JSON instead",
        ),
        ("as_of: that is after the term's last day", "From: that is after the term's last day"),
        ("Cash flow: 1 lesson dropped", "Cash flow: 1 lesson dropped"),
    ],
)
def test_messages_have_no_keys_or_options(line, words):
    assert plainly(line) == words
