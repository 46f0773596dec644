from datetime import date, datetime, timedelta
from zoneinfo import ZoneInfo

import openpyxl
import pytest
from attrs import evolve
from dateutil import rrule, tz

import cpsat_tt as tt
from tests.samples import EXAMPLE, EXAMPLE_TIMETABLE, LECTURES, cohort, course, errors_of, instance, lesson

WORKED = tt.read(EXAMPLE)
TIMETABLE = tt.read_timetable(EXAMPLE_TIMETABLE, WORKED)
SPRING = {"first_day": date(2027, 3, 16), "last_day": date(2027, 4, 12)}  # the clocks go forward on 28 March
IN_ROME = evolve(
    WORKED, calendar=evolve(WORKED.calendar, timezone="Europe/Rome", holidays=[date(2027, 3, 29)], slot_minutes=45)
)


def events(path):
    """Each event's lines by name, unfolded, without the library that wrote them."""
    blocks = path.read_bytes().decode().replace("\r\n ", "").split("BEGIN:VEVENT")[1:]
    return [{line.split(":")[0].split(";")[0]: line for line in block.split("\r\n")} for block in blocks]


def occurrences(event, zones=None):
    return list(
        rrule.rrulestr(
            "\n".join(event[key] for key in ("DTSTART", "RRULE", "EXDATE") if key in event), tzids=zones, forceset=True
        )
    )


def test_a_calendar_expands_to_the_right_instants_across_a_change_of_the_clocks(tmp_path):
    tt.write(TIMETABLE, path := tmp_path / "x.ics", IN_ROME, teacher="t2", **SPRING)
    monday, tuesday = events(path)
    zones = tz.tzical(str(path)).get  # the file's own definition of the zone

    def in_utc(event):
        return [f"{moment.astimezone(ZoneInfo('UTC')):%m-%d %H:%M}" for moment in occurrences(event, zones)]

    assert in_utc(monday) == ["03-22 09:00", "04-05 08:00", "04-12 08:00"]
    assert in_utc(tuesday) == ["03-16 08:00", "03-23 08:00", "03-30 07:00", "04-06 07:00"]
    assert (monday["DTEND"], monday["LOCATION"]) == ("DTEND;TZID=Europe/Rome:20270322T124500", "LOCATION:B2")


def test_an_annual_course_floats_through_both_terms(tmp_path):
    starts = date(2027, 10, 4), date(2028, 3, 6)
    terms = [tt.TermDates(semester, day, day + timedelta(8)) for semester, day in enumerate(starts, 1)]
    annual = instance(course("A", semesters=[1, 2]), calendar={"terms": terms, "holidays": [starts[0]]})
    tt.write(tt.Timetable([lesson("A")]), tmp_path / "x.ics", annual)
    assert [occurrences(event) for event in events(tmp_path / "x.ics")] == [
        [datetime(2027, 10, 11, 8)],
        [datetime(2028, 3, 6, 8), datetime(2028, 3, 13, 8)],
    ]


def test_uids_survive_a_new_export_and_a_moved_lesson(tmp_path):
    moved = tt.Timetable([evolve(x, day="Tue") if x.course == "Physics" else x for x in reversed(TIMETABLE.lessons)])
    tt.write(TIMETABLE, tmp_path / "old.ics", WORKED, **SPRING)
    tt.write(moved, tmp_path / "new.ics", WORKED, cohort="Engineering", **SPRING)
    old, new = ([event["UID"] for event in events(tmp_path / name)] for name in ("old.ics", "new.ics"))
    assert old == new
    assert len(set(old)) == 4


def test_what_a_calendar_lacks_is_said(tmp_path):
    assert set(errors_of(tt.write, tt.Timetable([]), tmp_path / "x.ics", tt.read(LECTURES))) == {
        "calendar.days",
        "calendar.slots",
        "calendar.terms",
    }
    assert (
        "did you mean 'B1'" in errors_of(tt.write, TIMETABLE, tmp_path / "x.ics", WORKED, room="b1", **SPRING)["room"]
    )


def test_a_workbook_has_the_grids_and_its_list_reads_back(tmp_path):
    tt.write(TIMETABLE, tmp_path / "x.xlsx", WORKED)
    book = openpyxl.load_workbook(tmp_path / "x.xlsx")
    assert book.sheetnames == ["Lessons", "Summary", "By cohort", "By teacher", "By room"]
    assert book["By cohort"]["B10"].value == "Physics (A1) [overlap]\nDrawing (B2) [elective] [overlap]"
    assert set(tt.read_timetable(tmp_path / "x.xlsx", WORKED)) == set(TIMETABLE)


@pytest.mark.parametrize("name", ["=1+1", "<b>x</b>", "$a_b$;,"])
def test_users_text_stays_text(tmp_path, name):
    odd, timetable = instance(course(name), cohorts=[cohort([name], name=name)]), tt.Timetable([lesson(name)])
    for form in "xlsx", "csv":
        tt.write(timetable, tmp_path / f"x.{form}", odd)
        assert tt.read_timetable(tmp_path / f"x.{form}", odd) == timetable
    assert not any(
        cell.data_type == "f" for sheet in openpyxl.load_workbook(tmp_path / "x.xlsx") for row in sheet for cell in row
    )
    assert not (tmp_path / "x.csv").read_text().splitlines()[1].startswith("=")
    tt.write(timetable, tmp_path / "x.ics", odd, **SPRING)
    assert events(tmp_path / "x.ics")[0]["SUMMARY"] == "SUMMARY:" + name.replace(";", "\\;").replace(",", "\\,")
    tt.plot(timetable, tmp_path / "x.svg", odd, compared={name: timetable})
    assert f">{name.replace('<', '&lt;').replace('>', '&gt;')}</text>" in (tmp_path / "x.svg").read_text()


@pytest.mark.parametrize(
    ("answer", "words"),
    [
        (tt.solve, "proved bound"),
        (tt.payoff, "smoothing first"),
        (lambda x: tt.pareto(x, objectives=["flow", "conflicts", "smoothing"]), "closest, at"),
        (lambda _: TIMETABLE, "departures"),
    ],
)
def test_each_plot_is_drawn_as_svg_and_png(tmp_path, answer, words):
    value = answer(WORKED)
    for form in "svg", "png":
        tt.plot(value, tmp_path / f"x.{form}", WORKED)
    assert words in (tmp_path / "x.svg").read_text()
    assert (tmp_path / "x.png").read_bytes().startswith(b"\x89PNG")
