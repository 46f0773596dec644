"""The names and times that people read, where an instance's own are only labels, as in FET's files."""

import re
import zipfile
from datetime import date

import pytest
from attrs import evolve
from openpyxl import load_workbook

import cpsat_tt as tt
from cpsat_tt.data.clock import clock
from cpsat_tt.problem.intake import fingerprint, has_fingerprint
from cpsat_tt.views.hours import times_in_names
from tests.formats.fet.small import activities_xml, activity, fet, rule, saved
from tests.samples import cohort, course, errors_of, instance, lesson
from tests.views.client import Client

ONE_WEEK = {"first_day": date(2027, 3, 1), "last_day": date(2027, 3, 7)}
LAB_AND_TALK = fet(
    [activity(1, tags=["lab"], duration=2), activity(2, tags=["talk"])],
    rule("SubjectPreferredRoom", Subject="Maths", Room="R1"),
)
LONG = {"Maths": "Linear Algebra", "lab": "Lab", "Ada": "Ada Brown", "R1": "Great Hall", "Y1": "First year"}
LONG |= {"A1": "Group one", "A": "Not shown", "D1": "Monday", "D2": "Tuesday", "D3": "Wednesday"}
LONG |= {str(hour): f"{hour + 7}:00-{hour + 7}:45" for hour in range(1, 7)}


@pytest.mark.parametrize(
    ("names", "times"),
    [
        ("08:00-9:30|09:45 - 11:15", "08:00-09:30 09:45-11:15"),
        ("7:00 7:45|7:50\n8:35|8.40~9.25", "07:00-07:45 07:50-08:35 08:40-09:25"),
        ("11:30|12:30|1:30|2:30", "11:30-12:30 12:30-13:30 13:30-14:30 14:30-15:30"),
        ("11:20 - 12.10|12:10 - 01.00|01:00 - 02.00", "11:20-12:10 12:10-13:00 13:00-14:00"),
        ("Pd1 08h00-08h40|[2]08:50-09:40 (Lunch 1)|3-10.55", "08:00-08:40 08:50-09:40 10:55-11:45"),
        ("12:25-01:15p|2:00 P.M. to 3:00 P.M.", "12:25-13:15 14:00-15:00"),
        ("8h-10h|10-12h|2-4pm", "08:00-10:00 10:00-12:00 14:00-16:00"),
        ("7:00-8:30 PM|8:45-10:15 PM|23:00-00:00", "19:00-20:30 20:45-22:15 23:00-24:00"),
        ("7:00\u202fPM|\u0668:\u0660\u0660|9\uff1a00", "19:00-20:00 20:00-21:00 21:00-22:00"),
        ("11:30 a 12:30|12:30 a 13:30", "11:30-12:30 12:30-13:30"),
        ("Period 1 - 8:00 am|Period 2 - 9:00 am", "08:00-09:00 09:00-10:00"),
        ("10:00 pm - 11:00 pm|11:00 pm - 12:00 am", "22:00-23:00 23:00-24:00"),
        ("1:00-2:00|2:00-3:00", "13:00-14:00 14:00-15:00"),
        ("11:00-11:45|Lunch|1:00-1:45", "11:00-11:45 11:45-13:00 13:00-13:45"),
        ("Lunch|8:00-9:00", None),
        ("1-2|3-4|5-6", None),
        ("1|1.5|2", None),
        ("1h|2h|3h", None),
        ("1A|1B|2A", None),
        ("8:00|9:00|8:00|9:00", None),
        ("08:15 08:05|09:00 08:40", None),
        ("8:00-9:00 or 8:15-9:15", None),
        ("11:00 am|1:00 am", None),
    ],
)
def test_the_times_in_names(names, times):
    found = times_in_names(names.split("|"), idle=[1])
    assert (found and " ".join(f"{clock(start)}-{clock(end)}" for start, end in found)) == times


def published(folder, text, places, name, **options):
    problem = tt.read(saved(folder, "a.fet", text))
    tt.write(tt.read_timetable(saved(folder, "a.xml", places), problem), folder / name, problem, **options)
    return folder / name


@pytest.fixture
def in_full(tmp_path):
    """As FET 7 names a new file's days, and with a tag that is not printed."""

    def numbered(text):
        return text.replace("Mon", "D1").replace("Tue", "D2").replace("Wed", "D3")

    text = numbered(LAB_AND_TALK).replace("<Name>talk</Name>", "<Name>talk</Name><Printable>false</Printable>")
    text = re.sub(r"<Name>(.*?)</Name>", lambda x: f"{x[0]}<Long_Name>{LONG.get(x[1], '')}</Long_Name>", text)
    return lambda name, **options: published(
        tmp_path, text, numbered(activities_xml("Mon1:R1 Wed6:R1")), name, **options
    )


def test_a_calendar_has_the_long_names_and_the_printable_tags(in_full):
    path = in_full("a.ics", teacher="Ada", **ONE_WEEK)
    client = Client(path)
    assert client.times() == ["03-01 08:00-09:45", "03-03 13:00-13:45"]
    assert [x[2:] for x in client.meetings()] == [
        ("Linear Algebra Lab", "Great Hall"),
        ("Linear Algebra", "Great Hall"),
    ]
    assert {client.events[uid].description.value for uid in client.uids()} == {"Ada Brown"}
    assert b"CALNAME:Small College: Ada Brown" in path.read_bytes()


def test_so_do_the_grids_of_a_workbook(in_full):
    book = load_workbook(in_full("a.xlsx"))
    title, days, first, *_ = book["By teacher"].values
    assert (title[0], days[1]) == ("Ada Brown, semester 1", "Monday")
    assert first[:2] == ("8:00-8:45", "Linear Algebra Lab\n08:00\N{EN DASH}09:45\nGreat Hall")
    assert book["By cohort"]["A1"].value == "Group one, semester 1"


def test_so_does_the_edition_whose_addresses_stay(in_full, page):
    with zipfile.ZipFile(in_full("a.zip", **ONE_WEEK)) as archive:
        assert any(name.startswith("calendars/teacher-ada-") and "brown" not in name for name in archive.namelist())
        page.set_content(archive.read("index.html").decode())
    assert page.locator("h3").text_content().startswith("First year group Group one")
    shown = page.locator(".lesson").first.inner_text().split("\n")
    assert shown == ["08:00\N{EN DASH}09:45", "Linear Algebra Lab", "Great Hall", "Ada Brown"]


def test_times_in_names_change_no_rule(tmp_path):
    """The lesson spans a hole of two hours."""
    problem = instance(course("A", 2, 2, 2), days=["Mon"], slots=2)
    problem = evolve(problem, calendar=evolve(problem.calendar, slots=["10:00 - 11:00", "1:00 - 2:00"]))
    timetable = tt.Timetable([evolve(lesson("A", "Mon", 8, 2, ["big"]), start="10:00 - 11:00")])
    assert tt.check(problem, timetable).valid
    tt.write(timetable, tmp_path / "a.ics", problem, **ONE_WEEK)
    assert Client(tmp_path / "a.ics").times() == ["03-01 10:00-14:00"]


def test_two_of_one_long_name_are_told_apart(tmp_path):
    text = fet([activity(1, "Ada Bo")])
    for name in "Ada", "Bo":
        text = text.replace(f"<Name>{name}</Name>", f"<Name>{name}</Name><Long_Name>Dr Lee</Long_Name>")
    book = load_workbook(published(tmp_path, text, activities_xml("Mon1"), "a.xlsx"))
    assert book["By cohort"]["B3"].value.endswith("Dr Lee (Ada), Dr Lee (Bo)")


def test_what_was_saved_when_an_activity_was_named_by_its_subject_still_belongs_to_it(tmp_path):
    problem = tt.read(saved(tmp_path, "a.fet", LAB_AND_TALK))
    before = evolve(problem, courses=[evolve(x, name="Maths") for x in problem.courses])
    assert [x.name for x in problem.courses] == ["Maths lab", "Maths talk"]
    assert has_fingerprint(problem, fingerprint(before))
    assert has_fingerprint(problem, fingerprint(evolve(problem, long_names={"rooms": {"R1": "Hall"}})))
    assert not has_fingerprint(problem, fingerprint(evolve(before, name="Another")))


@pytest.mark.parametrize(
    ("names", "fault"),
    [
        ({"rooms": {"bigg": "Hall"}}, "long_names.rooms.bigg: unknown room 'bigg'; did you mean 'big'"),
        ({"room": {"big": "Hall"}}, "long_names.room: unknown kind of name 'room'; did you mean 'rooms'"),
        ({"rooms": "Hall"}, "long_names.rooms: expected"),
    ],
)
def test_a_long_name_is_of_something_that_exists(names, fault, tmp_path):
    with pytest.raises(tt.InvalidInput, match=fault):
        tt.write(instance(course("A"), long_names=names), tmp_path / "a.json")


LONG_NAMES = {
    "days": {"Mon": "Monday"},
    "slots": {"08:00": "First period"},
    "teachers": {"tA": "=Ada; Brown"},
    "rooms": {"big": "Hall", "small": "Hall"},
    "students": {"P year 1": "Physics, first year"},
}


@pytest.mark.parametrize("name", ["a.xlsx", "sheets/"])
def test_sheets_keep_long_names(tmp_path, name):
    tt.write(instance(course("A"), cohorts=[cohort("A")], long_names=LONG_NAMES), f"{tmp_path}/{name}")
    assert tt.read(tmp_path / name).long_names == LONG_NAMES


@pytest.mark.parametrize(
    ("row", "cause"),
    [
        (",,,,,Hall", "name one thing"),
        ("Mon,,,big,,X", "name one thing"),
        (",,,big,,X", "already"),
        (",,,bigg,,X", "'big'"),
    ],
)
def test_a_faulty_long_name_is_refused_in_its_row(tmp_path, row, cause):
    tt.write(instance(course("A"), long_names={"rooms": {"big": "Hall"}}), f"{tmp_path}/")
    (file,) = tmp_path.glob("[Ll]ong*.csv")
    file.write_text(f"{file.read_text()}{row}\n")
    ((place, message),) = errors_of(tt.read, tmp_path).items()
    assert place.endswith("3")
    assert cause in message


def with_hours(*names):
    sample = instance(course("A", 1), slots=len(names))
    timetable = tt.Timetable([tt.Lesson("A", "Mon", names[0], 1, ["big"])])
    return evolve(sample, calendar=tt.Calendar(["Mon"], names)), timetable


def test_a_list_has_the_ends_that_the_hours_names_tell(tmp_path):
    sample, timetable = with_hours("08:30-09:20", "09:30-10:20")
    tt.write(timetable, tmp_path / "a.csv", instance=sample)
    assert ",09:20," in (tmp_path / "a.csv").read_text()


def test_a_calendar_names_the_one_hour_that_is_no_time(tmp_path):
    sample, timetable = with_hours("08:30-09:20", "09:30-09:20", "10:30-11:20")
    faults = errors_of(tt.write, timetable, tmp_path / "a.ics", instance=sample)
    assert "not 09:30-09:20;" in faults["calendar.slots"]
