"""Days as American exports have them, and days from a language that the week is not in. All is synthetic."""

import warnings
from datetime import date

import pytest
from attrs import evolve

import cpsat_tt as tt
from cpsat_tt.data.names import weekday_of
from tests.formats.sheets import course, typed, week
from tests.formats.test_names import first_event
from tests.samples import errors_of

SEVEN = "Mon|Tue|Wed|Thu|Fri|Sat|Sun"


def with_days(folder, days, cell, *slots):
    return typed(folder, week=week(*slots or ("9:00", "10:00"), days=days), courses=course(Unavailable=cell))


def unavailable(folder, days, cell):
    return " ".join(
        day for entry in tt.read(with_days(folder, days, cell)).courses[0].unavailable for day in entry.days
    )


@pytest.mark.parametrize(
    ("cell", "days"),
    [
        *((code, "Tue Thu") for code in ("TR", "tr", "TTh", "TTH", "TuTh", "T/R", "T R", "T, Th", "T H", "TR 9:00 AM")),
        ("MWF", "Mon Wed Fri"),
        *((code, "Mon Wed Fri") for code in ("M-W-F", "Mon-Wed-Fri", "M-W-F 0900-1015", "MWF 9:00A-10:15A")),
        *((code, "Mon Tue Wed Thu Fri") for code in ("MTWHF", "M-T-W-H-F", "M T W H F", "M-F")),
        ("Mon 10 H", "Mon"),
        ("MR", "Mon Thu"),
        ("M-R", "Mon Tue Wed Thu"),
        ("MTWRFSU", "Mon Tue Wed Thu Fri Sat Sun"),
        ("UTR", "Sun Tue Thu"),
        ("SaSu", "Sat Sun"),
        ("MW 9:00, F 10:00", "Mon Wed Fri"),
        ("TH", "Thu"),
        ("FR", "Fri"),
        ("Mon\uff0cWed\u3001Fri", "Mon Wed Fri"),
    ],
)
def test_a_code_is_its_days(tmp_path, cell, days):
    assert unavailable(tmp_path, SEVEN, cell) == days


@pytest.mark.parametrize(
    ("days", "cell", "words"),
    [
        (SEVEN, "MTWTF", "unknown day"),
        (SEVEN, "SMTWR", "unknown day"),
        (SEVEN, "Mon t/m Fri", "unknown day"),
        ("Mo|Di|Mi|Do|Fr", "TR", "unknown day"),
        ("Lun|Mar|Mié|Jue|Vie", "M", "unknown day"),
        ("Mon|Tue|Wed", "TR", "TR is read as Tuesday and Thursday, but the sheet Week has no Thursday"),
    ],
)
def test_what_is_no_code_of_this_week_is_refused(tmp_path, days, cell, words):
    assert words in errors_of(tt.read, with_days(tmp_path, days, cell))["courses.csv!D2"]


@pytest.mark.parametrize("cell", ["1100-1315", "11:00A-1:15P", "11:00-1:15p", "1100, 12:00P, 100P"])
def test_times_as_exports_have_them(tmp_path, cell):
    [times] = tt.read(typed(tmp_path, courses=course(Unavailable=f"TR {cell}"))).courses[0].unavailable
    assert times == tt.Times(["Tue", "Thu"], ["11:00", "12:00", "13:00"])


@pytest.mark.parametrize(
    ("cell", "words"), [("Mon 2-4", "for the afternoon, write 14:00-16:00"), ("M-W to F", "cannot read 'to F'")]
)
def test_a_message_speaks_of_all_that_was_typed(tmp_path, cell, words):
    assert words in errors_of(tt.read, typed(tmp_path, courses=course(Unavailable=cell)))["courses.csv!D2"]


def test_su_alone_is_sunday_with_a_warning(tmp_path):
    with pytest.warns(tt.InputWarning, match="SU is read as Sun alone"):
        assert unavailable(tmp_path, SEVEN, "SU") == "Sun"


def test_the_names_of_the_week_come_before_codes(tmp_path):
    assert unavailable(tmp_path, "Pirmadienis|Antradienis|Trečiadienis", "Tr") == "Trečiadienis"
    assert tt.read(with_days(tmp_path, SEVEN, "Mon T", "M", "T")).courses[0].unavailable == (tt.Times(["Mon"], ["T"]),)


@pytest.mark.parametrize("days", ["M|T|W|R|F", "M|Tu|W|Th|F", "U|M|T|W|R"])
def test_a_week_may_be_headed_by_codes(tmp_path, days):
    tuesday, thursday = (day for day in days.split("|") if day[0] in "TR")
    assert unavailable(tmp_path, days, "TR") == unavailable(tmp_path, days, "Tue, Thursday") == f"{tuesday} {thursday}"
    assert first_event(tt.read(tmp_path), thursday, tmp_path / "out.ics") == date(2027, 3, 4)


@pytest.mark.parametrize(("days", "day"), [("S M T W R", "S"), ("D E F", "F"), ("MWF TR", "TR"), ("M T W TR F", "TR")])
def test_other_letters_are_no_weekdays(days, day):
    assert weekday_of(day, days.split()) is None


@pytest.mark.parametrize("cell", ["TR", "Tue, Thu"])
def test_a_row_with_several_days_is_a_pin_or_a_lesson_on_each(tmp_path, cell):
    rows = f"Course|Day|Start|Length|Rooms|Note\nX|{cell}|9:00|2|A|kept"
    with pytest.warns(tt.InputWarning, match="unknown column 'Note'"):
        instance = tt.read(typed(tmp_path, pins=rows))
    assert instance.courses[0].pinned == tuple(tt.Pin(day, "09:00", 2, ["A"]) for day in ("Tue", "Thu"))
    with pytest.warns(tt.InputWarning, match="unknown column 'Note'"):
        timetable = tt.read_timetable(tmp_path / "pins.csv", instance)
    assert [lesson.day for lesson in timetable] == ["Tue", "Thu"]
    tt.write(instance, tmp_path / "again")
    assert (tmp_path / "again" / "pins.csv").read_text("utf-8").count("kept") == 2


@pytest.mark.parametrize(("word", "day"), [("Do", "Thu"), ("mer", "Wed"), ("Montag", "Mon")])
def test_a_day_of_another_language_gets_one_warning(tmp_path, word, day):
    folder = typed(tmp_path, courses=course(Avoid=word), pins=f"Course|Day|Start|Length\nX|{word}|9:00|2")
    with pytest.warns(tt.InputWarning) as caught:
        assert tt.read(folder).courses[0].pinned[0].day == day
    assert [str(each.message) for each in caught] == [
        f"courses.csv!D2: '{word}' is not in the language of the sheet Week, and is read as {day}"
    ]


def test_english_and_the_language_of_the_week_get_none(tmp_path):
    assert unavailable(tmp_path, "Mo|Di|Mi|Do|Fr", "Montag, Wed, do") == "Mo Mi Do"


def test_short_days_of_no_one_language_get_a_warning(tmp_path):
    instance = tt.read(typed(tmp_path))
    with warnings.catch_warnings(record=True, action="always") as caught:
        tt.check(evolve(instance, calendar=tt.Calendar(["Mon", "Kt", "Fri"], ["09:00"])), tt.Timetable([]))
    assert "calendars take 'Kt' as Thursday" in str(caught[0].message)
