"""Dates as people type them. The term is from Mon 28 Sep to Fri 18 Dec 2026."""

import shutil
from datetime import date

import openpyxl
import pytest

import cpsat_tt as tt
from cpsat_tt.data.dates import terms_of
from cpsat_tt.data.instance import Absence
from tests.formats.sheets import CASES, course, typed, week
from tests.samples import errors_of

TERMS = "Semester|First day|Last day\n1|2026-09-28|2026-12-18"


def autumn(month, day):
    return date(2026, month, day)


def absent(folder, *cells, **sheets):
    rows = "\n".join(f"t|{cell}" for cell in cells)
    return typed(folder, **{"terms": TERMS, "absences": f"Teacher|First day\n{rows}"} | sheets)


def unavailable(folder, cell, **sheets):
    return typed(folder, terms=TERMS, teachers=f'Teacher|Unavailable\nt|"{cell}"\nu\nv', **sheets)


def days_of(folder):
    return [(each.first_day, each.last_day) for each in tt.read(folder).absences]


def test_the_ways_to_type_one_date(tmp_path):
    cells = [
        *("2026-10-23", "23/10/2026", "10/23/2026", "23.10.2026", "23-10-2026", "23/10/26", "23.10.", "23.10", "23/10"),
        *("Fri 23.10", "Friday, 23 October 2026", "23/10 (Fri)", "23 Oct", "Oct 23", "Oct. 23rd, 2026", "23-Oct"),
        *("23-Oct-26", "23 ottobre", "ven 23 ott", "23. Okt.", "23 de octubre", "2026年10月23日", "2026. okt. 23."),
    ]
    assert dict(zip(cells, days_of(absent(tmp_path, *cells)), strict=True)) == dict.fromkeys(
        cells, (autumn(10, 23), None)
    )


def test_the_ways_to_type_a_range(tmp_path):
    cells = [
        *("19-23 Oct", "Oct 19-23", "Oct 19\u201323, 2026", "19.-23.10.", "19/10 - 23/10", "19.10-23.10", "19-23/10"),
        *(
            "Mon 19 - Fri 23 Oct",
            "from 19 Oct to 23 Oct",
            "Mon, Oct 19, 2026 - Fri, Oct 23, 2026",
            "dal 19 al 23 ottobre",
        ),
    ]
    assert dict(zip(cells, days_of(absent(tmp_path, *cells)), strict=True)) == dict.fromkeys(
        cells, (autumn(10, 19), autumn(10, 23))
    )


@pytest.mark.parametrize(
    ("cells", "meant"),
    [
        (["Tue 10/11"], autumn(11, 10)),
        (["Sun 10/11/2026"], autumn(10, 11)),
        (["05/11"], autumn(11, 5)),
        (["11/05/2026"], autumn(11, 5)),
        (["10/11", "23/10"], autumn(11, 10)),
        (["10/11", "10/23"], autumn(10, 11)),
        (["10.11.", "23.10."], autumn(11, 10)),
        (["10.11.2026", "10.23.2026"], autumn(10, 11)),
    ],
)
def test_the_weekday_the_term_or_the_other_dates_settle_the_order(tmp_path, cells, meant):
    assert days_of(absent(tmp_path, *cells))[0] == (meant, None)


BOTH = "Tue 10 Nov 2026 or Sun 11 Oct 2026"


@pytest.mark.parametrize(
    ("cells", "words"),
    [
        (["10/11"], BOTH),
        (["10.11."], BOTH),
        (["10/11/2026", "23/10", "10/23"], BOTH),
        (["Fri 10.11"], f"says Friday, but is {BOTH}"),
        (["Sun 10/11", "23/10"], "the other dates have the day first"),
        (["11/05", "23/10"], "the other dates have the day first"),
        (["10/12/2026 - 11/11/2026", "23/10"], "the other dates have the day first"),
        (["11.05."], "only with the month first"),
        (["Thu 23 Oct"], "is Fri 23 Oct 2026"),
        (["3 March"], "is not in the term"),
        (["23.1"], "in January or"),
        (["31 Nov"], "there is no date"),
        (["23-19 Oct"], "runs backwards"),
        (["from 19 Oct"], "expected a date"),
    ],
)
def test_what_is_open_or_contradicted_is_refused_at_its_cell(tmp_path, cells, words):
    [(place, message)] = errors_of(tt.read, absent(tmp_path, *cells)).items()
    assert place == "absences.csv!B2"
    assert words in message


@pytest.mark.parametrize(
    ("cells", "meant", "words"),
    [
        (["10.11.2026"], autumn(11, 10), "if Sun 11 Oct 2026 is meant"),
        (["11/05/2026", "23/10"], autumn(5, 11), "if Thu 5 Nov 2026 is meant"),
        (["23 Oct 2025"], date(2025, 10, 23), "outside the term"),
    ],
)
@pytest.mark.filterwarnings("ignore:.*is outside the term")
def test_a_whole_date_that_is_in_doubt_gets_a_warning(tmp_path, cells, meant, words):
    with pytest.warns(tt.InputWarning, match=f"absences.csv!B2: .*{words}"):
        assert days_of(absent(tmp_path, *cells))[0] == (meant, None)


def test_a_term_over_new_year_gives_each_date_its_own_year(tmp_path):
    terms = "Semester|First day|Last day\n1|28 Sep 2026|29 Jan 2027"
    folder = absent(tmp_path, "21 Dec - 6 Jan", "11 Jan", terms=terms, holidays="Date|\n31 Dec, 1 Jan")
    assert days_of(folder) == [(autumn(12, 21), date(2027, 1, 6)), (date(2027, 1, 11), None)]
    assert tt.read(folder).calendar.holidays == (autumn(12, 31), date(2027, 1, 1))


@pytest.mark.parametrize(("days", "month"), [("poniedziałek|wtorek|środa", 11), ("ponedjeljak|utorak|srijeda", 10)])
def test_the_weeks_language_says_which_month_a_word_is(tmp_path, days, month):
    assert days_of(absent(tmp_path, "16 listopada", week=week("8:00", "9:00", days=days))) == [
        (autumn(month, 16), None)
    ]


@pytest.mark.parametrize(
    ("row", "place", "words"),
    [
        ("1|28 Sep|18 Dec 2026", "B2", "needs its year"),
        ("1|01/10/2026|2027-02-05", "B2", "Thu 1 Oct 2026 or Sat 10 Jan 2026"),
        ("1|2026-09-28|2207-12-18", "C2", "longer than a year"),
    ],
)
def test_a_term_needs_whole_dates_within_a_year(tmp_path, row, place, words):
    errors = errors_of(tt.read, absent(tmp_path, "23 Oct", terms=f"Semester|First day|Last day\n{row}"))
    assert errors.keys() == {f"terms.csv!{place}"}
    assert words in errors[f"terms.csv!{place}"]


def with_holidays(folder, *cells):
    tt.write(tt.read(typed(folder, terms=TERMS)), path := folder / "book.xlsx")
    book = openpyxl.load_workbook(path)
    book["Terms"]["B2"], book["Terms"]["C2"] = "28 Sep 2026", "18 Dec 2026"
    for cell in cells:
        book["Holidays"].append([cell])
    book.save(path)
    return path


@pytest.mark.parametrize(
    ("cells", "meant"), [([autumn(2, 11)], "Mon 2 Nov"), ([autumn(10, 11), "23/10/2026"], "Tue 10 Nov")]
)
def test_a_date_cell_that_a_spreadsheet_may_have_swapped(tmp_path, cells, meant):
    with pytest.warns(tt.InputWarning, match=f"Holidays!A2: .* if {meant} 2026 is meant"):
        instance = tt.read(with_holidays(tmp_path, *cells))
    assert instance.calendar.holidays[0] == cells[0]
    tt.write(instance, tmp_path / "again.xlsx")
    assert tt.read(tmp_path / "again.xlsx") == instance


def test_dates_under_unavailable_are_absences_beside_the_weekly_times(tmp_path):
    cell = "Fri (weeks 7-12); 19-23 Oct (Conference); Mar 10 - Oct 1 2026; 2 Nov\n9-11; 3 Nov, 4 Nov 16+; Mon 9.00"
    instance = tt.read(unavailable(tmp_path, cell))
    assert instance.teachers[0].unavailable == (tt.Times(["Fri"], weeks=[*range(7, 13)]), tt.Times(["Mon"], ["09:00"]))
    assert instance.absences == (
        Absence(teacher="t", first_day=autumn(10, 19), last_day=autumn(10, 23), reason="Conference"),
        Absence(teacher="t", first_day=autumn(3, 10), last_day=autumn(10, 1)),
        Absence(teacher="t", first_day=autumn(11, 2), slots=["09:00", "10:00"]),
        *(Absence(teacher="t", first_day=autumn(11, day), slots=["16:00", "17:00"]) for day in (3, 4)),
    )


def test_rooms_cohorts_and_groups_can_have_dates_there_but_no_course(tmp_path):
    sheets = {
        "terms": TERMS,
        "rooms": "Room|Capacity|Unavailable\nA|100|23/10",
        "cohorts": "Curriculum|Year|Students|Unavailable\nG|1|30|23 Oct",
        "groups": "Curriculum|Year|Group|Students|Unavailable\nG|1|a|30|23 Oct",
    }
    whose = [{"room": "A"}, {"cohort": "G year 1"}, {"cohort": "G year 1", "group": "a"}]
    assert tt.read(typed(tmp_path, **sheets)).absences == tuple(Absence(**x, first_day=autumn(10, 23)) for x in whose)
    folder = typed(tmp_path, **sheets, courses=course(Unavailable="23/10/2026"))
    assert "the sheet Absences" in errors_of(tt.read, folder)["courses.csv!D2"]


@pytest.mark.parametrize(
    ("cell", "slots"), [("10/11", ["10:00", "11:00"]), ("9.10-12.10", ["09:00", "10:00", "11:00", "12:00"])]
)
def test_times_that_could_be_dates_stay_times_with_a_warning(tmp_path, cell, slots):
    with pytest.warns(tt.InputWarning, match="teachers.csv!B2: .* is read as times of every week; for .* Oct 2026"):
        instance = tt.read(unavailable(tmp_path, cell))
    assert (instance.teachers[0].unavailable, instance.absences) == ((tt.Times(None, slots),), ())


@pytest.mark.parametrize("cell", [autumn(11, 9), "09-Nov"])
def test_hours_that_a_spreadsheet_may_have_turned_into_a_date(tmp_path, cell):
    book = openpyxl.load_workbook(path := with_holidays(tmp_path))
    book["Rooms"]["E2"] = cell
    book.save(path)
    with pytest.warns(tt.InputWarning, match="Rooms!E2: .* write 09:00-11:00"):
        assert days_of(path) == [(autumn(11, 9), None)]


def test_a_list_of_teachers_with_dates_needs_the_term(tmp_path):
    folder = shutil.copytree(CASES / "dated-absence", tmp_path / "case")
    errors = errors_of(tt.read, folder)
    assert [*sorted(errors)] == [f"teachers.csv!B{row}" for row in (2, 4, 5, 6)]
    assert all("term" in message.lower() for message in errors.values())
    (folder / "terms.csv").write_text("Semester,First day,Last day\n1,2026-09-14,2026-12-18\n")
    assert errors_of(tt.read, folder).keys() == {"teachers.csv!B6"}
    (folder / "teachers.csv").write_text((folder / "teachers.csv").read_text().replace("Fri 10.11", "Tue 10.11"))
    instance = tt.read(folder)
    assert instance.teachers[1].unavailable == (tt.Times(["Fri"], weeks=[*range(7, 15)]),)
    days = {"t1": autumn(10, 23), "t3": autumn(10, 23), "t4": autumn(10, 23), "t5": autumn(11, 10)}
    assert instance.absences == tuple(Absence(teacher=name, first_day=day) for name, day in days.items())


def test_weeks_are_counted_by_the_calendar_unless_the_settings_say_teaching(tmp_path):
    sheets = {"terms": TERMS, "holidays": "Date|\n19-23 Oct"}
    assert terms_of(tt.read(typed(tmp_path, **sheets)))[1].weeks == 12
    settings = "Setting|Value\nCount weeks|Teaching weeks"
    assert terms_of(tt.read(typed(tmp_path, **sheets, settings=settings)))[1].weeks == 11
