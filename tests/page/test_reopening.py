"""Opening a file over the work in progress."""

import openpyxl
import pytest
from attrs import evolve

import cpsat_tt as tt
from tests.page.desk import Desk, upload
from tests.samples import ROOT

FIRST, SECOND = (ROOT / "tests" / "formats" / "cases" / f"reopen-{number}.xlsx" for number in (1, 2))


@pytest.fixture
def desk(tmp_path):
    """With Algebra and Fisica both placed and pinned."""
    desk = Desk(tmp_path)
    desk.ask("open", files=upload(FIRST))
    lessons = [tt.Lesson("Algebra", "Mon", "10:00", 1, ["A1"]), tt.Lesson("Fisica", "Tue", "10:00", 1, ["A1"])]
    desk.workspace.record("Solve", timetable=tt.Timetable(lessons))
    for lesson in 0, 1:
        desk.ask("pin", lesson=lesson)
    return desk


def test_pins_stay_where_they_can_and_every_loss_is_listed_first(desk):
    before = desk.instance, desk.timetable
    (algebra, _), (kept, _) = desk.instance.courses, desk.timetable
    assert desk.ask("open", files=upload(SECOND))["losses"] == [
        "Fisica: the pin on Tue at 10:00 is dropped, as there is no such course",
        "Fisica: 1 lesson dropped, as there is no such course",
    ]
    assert (desk.instance, desk.timetable) == before
    desk.ask("open", files=upload(SECOND), confirmed=True)
    assert [course.pinned for course in desk.instance.courses] == [algebra.pinned] != [()]
    assert list(desk.timetable) == [kept]
    desk.ask("undo")
    assert (desk.instance, desk.timetable) == before


def test_the_same_file_again_loses_nothing_and_asks_nothing(desk):
    before = desk.instance, desk.timetable
    assert "losses" not in desk.ask("open", files=upload(FIRST))
    assert (desk.instance, desk.timetable) == before


def test_a_pin_gives_up_its_room_or_its_time_as_the_new_file_demands(desk, tmp_path):
    instance = tt.read(FIRST)
    algebra, fisica = instance.courses
    courses = [algebra, evolve(fisica, unavailable=[tt.Times(["Tue"])])]
    tt.write(evolve(instance, courses=courses, rooms=[tt.Room("B2", 500)]), path := tmp_path / "new.xlsx")
    losses = desk.ask("open", files=upload(path))["losses"]
    assert "keeps its time but not its room, as there is no room A1" in losses[0]
    assert "unavailable on Tue" in losses[1]
    assert losses[2:] == ["A1 is gone: 2 lessons left without a room"]
    desk.ask("open", files=upload(path), confirmed=True)
    assert [[pin.rooms for pin in course.pinned] for course in desk.instance.courses] == [[None], []]


def downloaded(desk, path):
    path.write_bytes(desk.ask("download-data", form=path.suffix).content)
    return path


def edited(path, sheet, **cells):
    book = openpyxl.load_workbook(path)
    for reference, value in cells.items():
        book[sheet][reference] = value
    book.save(path)
    return upload(path)


def pins(desk):
    return [(course.id, pin.day) for course in desk.instance.courses for pin in course.pinned]


NO_PIN = dict.fromkeys(["A3", "B3", "C3", "D3", "E3"])


def test_a_download_comes_back_with_its_edits_and_no_losses_however_often(desk, tmp_path):
    desk.type("Rooms", 0, "capacity", "300")
    edited(path := downloaded(desk, tmp_path / "data.xlsx"), "Rooms", B2=400)
    desk = Desk(tmp_path)  # after a restart
    for day, start in ("Tue", "10:00"), ("Mon", "08:30"):
        assert "losses" not in desk.ask("open", files=edited(path, "Pins", B2=day, C2=start, **NO_PIN))
        assert (pins(desk), desk.instance.rooms[0].capacity) == ([("Algebra", day)], 400)
    desk.ask("undo")
    desk.ask("undo")
    desk.ask("open", files=upload(path))
    assert pins(desk) == [("Algebra", "Mon")]


def test_what_one_copy_of_a_download_brought_is_a_loss_if_another_lacks_it(desk, tmp_path):
    first, second = downloaded(desk, tmp_path / "a.xlsx"), tmp_path / "b.xlsx"
    second.write_bytes(first.read_bytes())
    edited(first, "Pins", B2="Tue", C2="08:30")
    desk.ask("open", files=edited(first, "Rooms", A3="Annex", B3=30, B2=400))
    assert "losses" not in desk.ask("open", files=edited(first, "Rooms", B2=450))
    assert desk.ask("open", files=edited(second, "Rooms", B2=500))["losses"] == [
        "Rooms, A1: Capacity was set to '450' here, and is '500' in the file",
        "Rooms, Annex was added here, and is lost",
        "Algebra: the pin on Tue at 08:30 was set here, and is lost",
        "Algebra: the pin on Mon at 10:00 was removed here, and comes back",
    ]


def test_each_download_is_compared_with_its_own_data(desk, tmp_path):
    desk.ask("pin", lesson=1)
    first = downloaded(desk, tmp_path / "first.xlsx")
    desk.ask("pin", lesson=1)
    second = edited(downloaded(desk, tmp_path / "second.xlsx"), "Pins", **NO_PIN)  # and so it says what the first does
    desk.ask("open", files=upload(first))
    assert pins(desk) == [("Algebra", "Mon"), ("Fisica", "Tue")]
    desk.ask("open", files=second)
    assert pins(desk) == [("Algebra", "Mon")]


def test_only_what_was_changed_here_since_the_download_is_a_loss(desk, tmp_path):
    desk.type("Rooms", 0, "site", "North")
    path = downloaded(desk, tmp_path / "data.xlsx")
    desk.type("Rooms", 0, "features", "piano")
    desk.type("Pins", 0, "start", "08:30")
    files = edited(path, "Pins", B2="Tue", C2="08:30")
    assert desk.ask("open", files=files)["losses"] == [
        "Algebra: the pin on Mon at 08:30 is dropped, as the file has moved that pin elsewhere",
        "Rooms, A1: Features was set to 'piano' here, and is empty in the file",
    ]
    desk.ask("open", files=files, confirmed=True)
    assert pins(desk) == [("Algebra", "Tue"), ("Fisica", "Tue")]


def test_a_pin_that_is_deleted_from_downloaded_json_stays_deleted(desk, tmp_path):
    instance = tt.read(path := downloaded(desk, tmp_path / "Faculty data (1).json"))
    tt.write(evolve(instance, courses=[evolve(course, pinned=()) for course in instance.courses]), path)
    desk.ask("open", files=upload(path))
    assert pins(desk) == []


def test_tables_with_errors_are_downloaded_and_open_as_they_were(desk, tmp_path):
    desk.type("Rooms", 0, "capacity", "=many")
    desk.type("Courses", 0, "id", "Algebra I")
    errors, path = desk.errors, downloaded(desk, tmp_path / "data.xlsx")
    (tmp_path / "elsewhere").mkdir()
    (other := Desk(tmp_path / "elsewhere")).ask("open", files=upload(path))
    assert other.errors == errors != []
    assert "losses" not in desk.ask("open", files=edited(path, "Rooms", B2=90))
    assert [lesson.course for lesson in desk.timetable] == [name for name, _ in pins(desk)] == ["Algebra I", "Fisica"]


def test_former_names_survive_a_workbook_even_if_it_is_older(desk, tmp_path):
    desk.type("Settings", 0, "name", "")
    desk.type("Settings", 0, "name", "Science")
    path = downloaded(desk, tmp_path / "data.xlsx")
    desk.type("Rooms", 0, "id", "Hall")
    names = desk.instance.former_names
    desk.ask("open", files=upload(path), confirmed=True)
    assert desk.instance.former_names == names
    assert [(x.kind, x.former, x.current) for x in names[-2:]] == [("faculty", "", "Science"), ("room", "A1", "Hall")]
