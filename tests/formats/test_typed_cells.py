"""Cells as people type them: what has one meaning is read, and the rest is refused."""

import warnings
from datetime import date, timedelta

import pytest

import cpsat_tt as tt
from tests.formats.sheets import CASES, course, typed, week
from tests.samples import errors_of


def away(folder, cell, **sheets):
    return typed(folder, rooms=f"Room|Capacity|Unavailable\nA|100|{cell}", **sheets)


def hours(first, last):
    return [f"{hour:02}:00" for hour in range(first, last)]


@pytest.mark.parametrize(
    ("cells", "meant"),
    [
        (["Fridays", "Fri.", "all day Friday", "Sexta-feira", "venerdì"], [tt.Times(["Fri"])]),
        (["Mon and Wed", "Mon/Wed", "Mo, Mi", "Mon-Wed except Tue"], [tt.Times(["Mon", "Wed"])]),
        (["after 14:00", "from 2pm on", "14:00+", ">14:00", "ab 14 Uhr"], [tt.Times(slots=hours(14, 18))]),
        (["afternoon", "afternoons", "pm"], [tt.Times(slots=hours(12, 18))]),
        (["Mon am", "lunedì mattina", "Monday before noon", "Mon until 12"], [tt.Times(["Mon"], hours(8, 12))]),
        (["Fri (sem 2)", "Friday 2nd semester"], [tt.Times(["Fri"], semesters=[2])]),
        (["Mon 8-10, Tue 10-12"], [tt.Times(["Mon"], hours(8, 10)), tt.Times(["Tue"], hours(10, 12))]),
        (["none", "-"], []),
    ],
)
@pytest.mark.filterwarnings("ignore:.*not in the language of the sheet Week")
def test_times(tmp_path, cells, meant):
    read = {cell: list(tt.read(away(tmp_path, cell)).rooms[0].unavailable) for cell in cells}
    assert read == dict.fromkeys(cells, meant)


@pytest.mark.parametrize("cell", ["only Tue and Thu", "Tuesdays and Thursdays only"])
def test_only_names_the_times_that_suit_and_a_warning_says_so(tmp_path, cell):
    with pytest.warns(tt.InputWarning, match="rooms.csv!C2: .* and so as: Mon, Wed, Fri"):
        assert tt.read(away(tmp_path, cell)).rooms[0].unavailable == (tt.Times(["Mon", "Wed", "Fri"]),)


@pytest.mark.parametrize(
    ("cell", "words"),
    [
        ("not Fri", "no one meaning"),
        ("Mon evening", "say when it begins"),
        ("after 2", "for the afternoon, write 14:00"),
        ("Mon morning and Wed", "put a semicolon"),
        ("Tue only after 14:00", "how far only reaches"),
        ("until 15/11/2027", "is a date"),
        ("Thu 10.15", "unknown day or slot"),
        ("only Tue; 15/11/2027", "only cannot go with dates"),
        ("Mon 14:00 +", "cannot read '+'"),
        ("late afternoon", "unknown day or slot 'late'; expected"),
    ],
)
def test_times_that_have_no_one_meaning(tmp_path, cell, words):
    assert words in errors_of(tt.read, away(tmp_path, cell))["rooms.csv!C2"]


def test_a_word_that_is_also_a_day_in_the_weeks_language_is_refused(tmp_path):
    folder = away(tmp_path, "on 8-10", week=week("8:00", "9:00", days="mandag|tirsdag|onsdag"))
    assert "'on' could be a day" in errors_of(tt.read, folder)["rooms.csv!C2"]


@pytest.mark.parametrize(
    ("cell", "semesters"), [("annual", (1, 2)), ("1st", (1,)), ("II", (2,)), ("1-2", (1, 2)), ("Sem. 2", (2,))]
)
def test_semesters(tmp_path, cell, semesters):
    assert tt.read(typed(tmp_path, courses=course(Semesters=cell))).courses[0].semesters == semesters


def test_words_for_numbers_and_kinds_and_names_in_another_case(tmp_path):
    folder = typed(
        tmp_path,
        rooms="Room|Capacity\nHall|200 seats",
        curricula="Curriculum|Year|Course|Kind\ng|1st|x|Mandatory\nG|Year 1|Y|optional",
        pins="Course|Day|Start|End|Rooms\nx|Tuesday|9:00|11:00|HALL",
    )
    instance = tt.read(folder)
    assert instance.rooms[0].capacity == 200
    assert (instance.cohorts[0].compulsory, instance.cohorts[0].elective) == (("X",), ("Y",))
    assert instance.courses[0].pinned == (tt.Pin("Tue", "09:00", 2, ["Hall"]),)


@pytest.mark.parametrize(
    ("length", "end", "words"), [("", "10:30", "no slot ends at 10:30"), ("", "8:00", "after"), ("1", "11:00", "not 1")]
)
def test_an_end_must_fit_the_slots_and_the_length(tmp_path, length, end, words):
    instance = tt.read(typed(tmp_path))
    (path := tmp_path / "lessons.txt").write_text(f"Course,Day,Start,Length,End,Rooms\nX,Mon,9:00,{length},{end},A")
    [message] = errors_of(tt.read_timetable, path, instance).values()
    assert words in message


SIX_DAYS = tuple(date(2027, 3, 25) + timedelta(days) for days in range(6))


def test_a_range_of_holidays():
    assert tt.read(CASES / "holiday-range").calendar.holidays == SIX_DAYS


@pytest.mark.parametrize(
    "row",
    ["25-30/03/2027|", "25.03.-30.03.2027|", "March 25-30, 2027|", "2027-03-25/2027-03-30|", "25 marzo 2027|30/3/2027"],
)
def test_other_ways_to_write_it(tmp_path, row):
    assert tt.read(typed(tmp_path, holidays=f"From|To\n{row}")).calendar.holidays == SIX_DAYS


@pytest.mark.parametrize(
    ("city", "zone"), [("Rome", "Europe/Rome"), ("Wien", "Europe/Vienna"), ("são paulo", "America/Sao_Paulo")]
)
def test_a_city_is_its_time_zone(tmp_path, city, zone):
    assert tt.read(typed(tmp_path, settings=f"Setting|Value\nTime zone|{city}")).calendar.timezone == zone


def test_an_offset_is_no_time_zone(tmp_path):
    folder = typed(tmp_path, settings="Setting|Value\nTime zone|UTC+1")
    assert "name a city" in errors_of(tt.read, folder)["settings.csv!B2"]


def test_a_first_attempt_is_told_only_its_real_mistakes():
    with warnings.catch_warnings(record=True, action="always") as caught:
        errors = errors_of(tt.read, CASES / "first-attempt.xlsx")
    assert errors.keys() == {
        *("Settings!B4", "Settings!B7", "Pins!A2", "Travel!A2", "Travel!B2"),
        *("Curricula!C2", "Curricula!D7"),
        *(f"Courses!{cell}" for cell in ("B2", "C2", "M5", "M6", "M7", "F8", "E12", "C13", "D13")),
    }
    said = [*errors.values(), *(str(warning.message) for warning in caught)]
    assert "Teachers!F1: this column is not read: unknown column 'Email'" in said
    assert [line.partition("did you mean ")[2] for line in said if "did you mean" in line] == [
        "'Analisi Matematica I (MAT/05)'?"
    ]


def test_a_line_of_totals_is_no_room(tmp_path):
    def rooms(last):
        return [room.id for room in tt.read(typed(tmp_path, rooms=f"Room|Capacity\nA|100\nB|30\n{last}")).rooms]

    with pytest.warns(tt.InputWarning, match="rooms.csv!A[478]: this row is not read"):
        assert rooms("Subtotal|130\nC|5\nD|5\nSubtotal|10\nTOTAL|140") == ["A", "B", "C", "D"]
    with pytest.warns(tt.InputWarning, match="rooms.csv!A4: 'Total' is read as a name"):
        assert rooms("Total|50") == ["A", "B", "Total"]
    tt.write(instance := tt.read(typed(tmp_path, rooms='Room|Capacity\nA|100\nB|30\n"""Total"""|130')), tmp_path)
    assert len(instance.rooms) == 3
    assert tt.read(tmp_path) == instance


def test_days_out_of_order_get_a_warning_but_a_week_may_begin_on_any(tmp_path):
    with pytest.warns(tt.InputWarning, match="taken to follow as Mon, Wed, Tue"):
        tt.read(typed(tmp_path, week=week("8:00", "9:00", days="Mon|Wed|Tue")))
    with warnings.catch_warnings(action="error"):
        tt.read(typed(tmp_path, week=week("8:00", "9:00", days="Sat|Sun|Mon"), courses=course()))


def test_what_an_export_leaves_in_a_file(tmp_path):
    folder = typed(tmp_path, teachers="```csv\nTeacher|Max days\nt\0|2\nu\nv\n```")
    (folder / "pins.csv").touch()
    with pytest.warns(tt.InputWarning, match="pins.csv: is empty"):
        assert [teacher.id for teacher in tt.read(folder).teachers] == ["t", "u", "v"]


def test_full_width_numbers_and_keywords_are_plain_ones(tmp_path):
    def wide(text):
        return "".join(chr(ord(c) + 0xFEE0) for c in text)

    def read(way):
        sheets = {
            "courses": course(Lessons=way("2+1h"), Students=way("30"), **{"Lunch allowed": way("yes")}),
            "curricula": f"Curriculum|Year|Course|Kind\nG|{way('1st')}|X|{way('elective')}",
            "limits": f"Rule|N|Cohorts|Weight\n{way('max_days')}|{way('2')}|{way('all')}|{way('2.5')}",
        }
        return tt.read(typed(tmp_path, **sheets))

    assert read(wide) == read(str)


def test_a_date_that_lost_its_format_is_named_as_one(tmp_path):
    assert "format the cell as one" in errors_of(tt.read, typed(tmp_path, holidays="Date|\n46692"))["holidays.csv!A2"]
