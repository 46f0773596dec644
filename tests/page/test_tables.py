"""Changing the data in its tables."""

import re
from datetime import date

import orjson
import pytest
from attrs import evolve
from hypothesis import given, settings

import cpsat_tt as tt
from cpsat_tt.data.example import EXAMPLE
from cpsat_tt.formats.json import encode
from cpsat_tt.page.changing import resume
from cpsat_tt.page.tables import editing, reading
from cpsat_tt.page.tables.draft import Place, draft_of
from cpsat_tt.page.tables.removing import without
from cpsat_tt.page.tables.renaming import renamed
from cpsat_tt.page.tables.sources import source
from cpsat_tt.problem.problem import Problem
from cpsat_tt.problem.requirements.common import requirement_of
from tests import samples, strategies
from tests.page.desk import Desk, desk_with

AWKWARD = 'Calò, "N."; <b>'
BY_DEFAULT = ("daily_hours", "lesson_length", "lunch", "never_meets", "reserve_day", "reserved_room")
NAMING = [("Rooms", "id"), ("Teachers", "id"), ("Courses", "id"), ("Cohorts", "curriculum"), ("Groups", "id")]


@pytest.fixture
def desk(tmp_path):
    return Desk(tmp_path, EXAMPLE)


def with_name(value, old, new):
    """As plain data, with a generated name such as c0 replaced wherever it stands."""
    return orjson.loads(re.sub(rf"\b{old}\b", lambda _: orjson.dumps(new).decode()[1:-1], encode(value).decode()))


@settings(max_examples=30)
@given(strategies.planted(), strategies.randoms)
def test_a_rename_follows_through_everywhere(case, rng):
    draft, timetable = draft_of(case[0]), case[1]
    instance = reading.read(draft)[0]
    cells = [Place("Week", 0, "B"), Place("Week", 1, "A")] if instance.calendar.slots[0] == "s0" else []
    cells = cells[:1] if instance.students else cells  # of whom the first is named as that slot is
    for sheet, key in NAMING:
        names = [row[key] for row in draft.sheets[sheet]]
        unique = [at for at, name in enumerate(names) if names.count(name) == 1]
        cells += [Place(sheet, rng.choice(unique), key)] if unique else []
    for place in cells:
        changed = editing.typed(draft, place, AWKWARD)
        named = reading.read(changed)[0]
        recorded = [AWKWARD in rename.current for rename in named.former_names[len(instance.former_names) :]]
        assert recorded == [True] * (place.sheet != "Week"), place
        unrecorded = evolve(named, former_names=instance.former_names)
        for before, after in (instance, unrecorded), (timetable, renamed(timetable, changed.renames)):
            assert orjson.loads(encode(after)) == with_name(before, draft.cell(place), AWKWARD), place


@given(strategies.planted())
def test_every_requirement_leads_to_a_cell_that_says_something(case):
    draft, problem = draft_of(case[0]), Problem(case[0])
    for label in {requirement.label for requirement in problem.rules}:
        place = source(draft, problem, requirement_of(label, range(len(problem.courses))))
        assert draft.cell(place) is not None or label.rule in BY_DEFAULT, (label, place)
        assert place.sheet != "Week"
        assert place.key not in ("id", "curriculum") or label.rule in ("conflict", "room_clash")


@settings(max_examples=20)
@given(strategies.planted().filter(lambda case: case[1].lessons), strategies.randoms)
def test_pinning_a_lesson_and_moving_it_where_it_fits_keeps_every_rule(case, rng):
    with desk_with(*case) as desk:
        lesson = rng.randrange(len(case[1]))
        if not desk.ask("pin", lesson=lesson)["state"]["timetable"]["lessons"][lesson]["pinned"]:
            desk.ask("pin", lesson=lesson)  # it was pinned already
        move = rng.choice([move for move in desk.ask("times", lesson=lesson)["moves"] if not move["broken"]])
        answer = desk.ask(
            "move", lesson=lesson, rooms=[*move["rooms"]], **{key: move[key] for key in ("day", "slot", "timing")}
        )
        assert answer["state"]["timetable"]["lessons"][answer["lesson"]]["pinned"]
        assert tt.check(desk.instance, desk.timetable).valid
        assert reading.read(desk.workspace.draft)[0].courses == desk.instance.courses


def test_a_name_cannot_be_taken_twice_or_emptied(desk):
    for text, cause in ("Room 11", "there is already a room 'Room 11'"), ("", "a room needs its name"):
        with pytest.raises(tt.InvalidInput, match=f"Rooms, row 1, Room: {cause}"):
            desk.type("Rooms", 0, "id", text)
    assert desk.instance == EXAMPLE


def test_each_error_stands_once_at_its_cell_and_outlives_the_server(desk, tmp_path):
    desk.type("Courses", 1, "lessons", "some")
    desk.type("Settings", 0, "breaks", "Someday")
    desk.type("Rooms", 5, "id", "New")
    places = [("Rooms", 5, "capacity"), ("Courses", 1, "lessons"), ("Settings", 0, "breaks")]
    assert [error[:3] for error in desk.errors] == places
    again = Desk(tmp_path)
    assert again.errors == desk.errors
    with pytest.raises(tt.InvalidInput, match="The data has errors"):
        again.ask("solve")
    for _ in range(3):
        again.ask("undo")
    assert again.instance == EXAMPLE


@pytest.mark.parametrize("text", ["Rooms!B3", "see Rooms!ZZ9", "see Settings!B99"])
def test_text_that_looks_like_a_reference_stays_text(desk, text):
    desk.type("Rooms", 0, "capacity", text)
    assert desk.errors == [("Rooms", 0, "capacity", f"expected a number, found {text!r}")]


def test_the_timetable_follows_a_rename_that_was_made_among_errors(tmp_path):
    instance = tt.read(samples.EXAMPLE)
    desk = Desk(tmp_path, instance, timetable := tt.read_timetable(samples.EXAMPLE_TIMETABLE, instance))
    desk.type("Rooms", 0, "capacity", "many")
    desk.type("Courses", 1, "id", "Optics")
    assert Desk(tmp_path).timetable == timetable
    desk.type("Rooms", 0, "capacity", "500")
    assert [x.course for x in desk.timetable] == [x.course.replace("Physics", "Optics") for x in timetable]


def test_removing_a_course_takes_its_own_rows_and_leaves_shared_ones_to_be_decided(desk):
    row = [course.id for course in EXAMPLE.courses].index("PHY1")
    assert "1 row of Pins went with it" in desk.ask("remove", sheet="Courses", rows=[row])["notes"]
    desk.ask("undo")
    desk.ask("remove", sheet="Courses", rows=[0])
    assert {error[0] for error in desk.errors} == {"Links"}
    assert "MAT1" not in {row["course"] for row in desk.rows("Curricula")}


@pytest.mark.parametrize(
    "text",
    [
        'Hall A\t130\r\nAula "Magna"\t20\r\n',
        'Seats\tRoom\tFloor\n130\tHall A\t1\n\n20\t"Aula ""Magna"""\t2',
    ],
)
def test_pasted_rows_change_those_that_they_name_and_add_the_others(desk, text):
    answer = desk.ask("paste", sheet="Rooms", text=text, keys=["id", "capacity"])
    assert answer["notes"][0] == "1 row added, and 1 written over"
    assert ["'Floor'" in note for note in answer["notes"][1:]] == [True] * ("Floor" in text)
    first, *others = EXAMPLE.rooms
    assert list(desk.instance.rooms) == [evolve(first, capacity=130), *others, tt.Room('Aula "Magna"', 20)]


def test_a_paste_that_is_too_wide_is_refused_whole(desk):
    with pytest.raises(tt.InvalidInput, match="room for 2 columns"):
        desk.ask("paste", sheet="Rooms", text="X\t1\tMain", keys=["id", "capacity"])


@pytest.mark.parametrize(
    "text",
    [
        "Course\tName\nX1\tOptics",
        "Name\tCourse\nOptics\tX1",
        "Name\tCode\nOptics\tX1",
        "Course code\tTitle\nX1\tOptics",
    ],
)
def test_a_code_and_a_name_are_told_apart_by_their_titles(desk, text):
    desk.ask("paste", sheet="Courses", text=text, keys=["id", "name"])
    assert desk.rows("Courses")[-1] == {"id": "X1", "name": "Optics"}


def test_a_column_with_its_title_goes_over_the_rows_and_adds_none(desk):
    desk.ask("paste", sheet="Rooms", text="Seats\n200\n100\n", rows=[0, 1, 2], keys=["capacity"])
    assert [room.capacity for room in desk.instance.rooms] == [200, 100, *(x.capacity for x in EXAMPLE.rooms[2:])]
    with pytest.raises(tt.InvalidInput, match="has no column Room"):
        desk.ask("paste", sheet="Rooms", text="Seats\n200\n", keys=["id", "capacity"])


def test_all_courses_are_removed_in_one_step_with_all_that_is_about_them(desk):
    desk.ask("remove", sheet="Courses", rows=[*range(len(EXAMPLE.courses))])
    assert (desk.instance.courses, desk.instance.links, desk.rows("Curricula")) == ((), (), [])
    desk.ask("undo")
    assert desk.instance == EXAMPLE


def test_an_empty_start_asks_first_and_leaves_nothing_behind(desk):
    assert "losses" in desk.ask("start")
    assert desk.ask("start", confirmed=True)["state"]["tables"]["remarks"] == []
    desk.type("Week", len(desk.rows("Week")), "A", "18:00")
    assert desk.workspace.remarks == []
    assert [title for title in desk.workspace.draft.sheets if desk.rows(title)] == ["Week", "Settings"]
    assert desk.rows("Settings") == [{"count_weeks": "teaching"}]


def test_an_explanation_leads_to_the_room_that_is_scarce():
    instance = samples.instance(*(samples.course(name, rooms=["small"]) for name in "ABC"), days=["Mon"])
    problem = Problem(instance)
    label = next(rule.label for rule in problem.rules if rule.label.rule == "room_clash")
    assert source(draft_of(instance), problem, requirement_of(label, range(3))) == ("Rooms", 1, "id")


@pytest.mark.parametrize("name", ["instance.json", "timetable.json"])
def test_an_older_copy_that_is_put_back_is_taken_up(tmp_path, name):
    desk = Desk(tmp_path, samples.instance(samples.course("A")), tt.Timetable([samples.lesson("A")]))
    older = (tmp_path / name).read_bytes()
    desk.type("Rooms", 0, "capacity", "99")
    desk.workspace.record("Move", timetable=tt.Timetable([samples.lesson("A", "Tue")]))
    (tmp_path / name).write_bytes(older)
    resume((desk := Desk(tmp_path)).workspace, None)
    taken_up = (50, "Tue") if name == "instance.json" else (99, "Mon")
    assert (desk.instance.rooms[0].capacity, desk.timetable.lessons[0].day) == taken_up
    assert name in desk.workspace.notes[0]
    desk.ask("undo")
    assert (desk.instance.rooms[0].capacity, desk.timetable.lessons[0].day) == (99, "Tue")


def test_painting_keeps_weights_and_semesters(desk):
    cell = {"sheet": "Teachers", "row": 0, "key": "avoid"}
    desk.ask("type", **cell, text="Mon 08:15 *3")
    desk.ask("paint", **cell, slots=[[4, slot] for slot in range(6)], weight=2, semesters=[1])
    layers = desk.ask("paint", **cell, slots=[[4, 0]], weight=0, semesters=[1])["canvas"]["layers"]
    assert {x["semesters"]: x["cells"] for x in layers} == {(): [[0, 0, 3]], (1,): [[4, n, 2] for n in range(1, 6)]}
    assert [(x.days, x.weight) for x in desk.instance.teachers[0].avoid] == [(("Mon",), 3), (("Fri",), 2)]


@pytest.mark.filterwarnings("ignore:calendar.terms")
def test_pinning_brings_the_warnings_up_to_date(tmp_path):
    terms = [tt.TermDates(number, date(2027, 3, 1), date(2027, 6, 1)) for number in (1, 2)]
    doubtful = samples.instance(samples.course("A"), calendar={"terms": terms})
    desk = Desk(tmp_path, doubtful, tt.Timetable([samples.lesson("A")]))
    (warning,) = desk.ask("pin", lesson=0)["state"]["tables"]["remarks"]
    assert "overlap" in warning["message"]
    desk.ask("undo")
    assert desk.ask("redo")["state"]["tables"]["remarks"] == [warning]


def test_long_names_follow_a_rename_and_go_with_what_they_name(tmp_path):
    names = {"days": {"Mon": "Monday"}, "rooms": {"big": "Hall", "small": "Den"}, "students": {"P year 1": "Physics"}}
    named = samples.instance(samples.course("A"), cohorts=[samples.cohort("A")], long_names=names)
    draft = editing.typed(draft_of(named), Place("Rooms", 0, "id"), "R1")
    draft = editing.typed(draft, Place("Cohorts", 0, "curriculum"), "Q")
    draft, _ = without(editing.typed(draft, Place("Week", 0, "B"), "D1"), "Rooms", [1])
    kept = {"days": {"D1": "Monday"}, "rooms": {"R1": "Hall"}, "students": {"Q year 1": "Physics"}}
    assert reading.read(draft)[0].long_names == kept
