"""The sheets Absences, Swapped days and Former names, and a timetable's Exceptions."""

import pytest
from attrs import evolve

import cpsat_tt as tt
from cpsat_tt.data.instance import Absence, Swap
from cpsat_tt.data.timetable import MeetingException, Replacement
from tests.formats.sheets import typed
from tests.formats.test_typed_dates import TERMS, autumn
from tests.samples import errors_of

MONDAY = autumn(10, 19)
MORNING = Absence(room="A", first_day=MONDAY, slots=["09:00", "10:00"])


@pytest.mark.parametrize(
    "sheet",
    [
        "Room|First day|Times\nA|19 Oct|9-11",
        "Room|Date|From|To\na|19 Oct|9:00|11:00",
        "Venue|From|Start time|End time\nA|19 Oct|9am|10:30",
        "Room|Start date|End date|Start|End|Reason\nA|19 Oct||0900|1100|-",
    ],
)
def test_a_booking_under_the_titles_that_people_give(tmp_path, sheet):
    assert tt.read(typed(tmp_path, terms=TERMS, **{"room bookings": sheet})).absences == (MORNING,)


@pytest.mark.filterwarnings("ignore:.*this column is not read")
def test_absences_and_bookings_are_one_list_which_keeps_columns_of_the_users_own(tmp_path):
    sheets = {
        "absences": "Teacher|From|To|Approved by\nt|19 Oct|23 Oct|Dean",
        "bookings": "Room|Date|Time|Contact\nA|19 Oct, 26 Oct|09:00-11:00|Porter",
    }
    instance = tt.read(typed(tmp_path, terms=TERMS, **sheets))
    away = Absence(teacher="t", first_day=MONDAY, last_day=autumn(10, 23))
    assert instance.absences == (away, MORNING, evolve(MORNING, first_day=autumn(10, 26)))
    tt.write(instance, tmp_path)
    ends = [line.split(",")[-2:] for line in (tmp_path / "absences.csv").read_text().splitlines()]
    assert ends == [["Approved by", "Contact"], ["Dean", ""], ["", "Porter"], ["", "Porter"]]
    assert tt.read(tmp_path) == instance


def test_a_sheet_of_the_offices_own_under_such_a_title_is_passed_over(tmp_path):
    with pytest.warns(tt.InputWarning, match="absences.csv: this sheet is not read: it has no column Teacher or"):
        assert tt.read(typed(tmp_path, absences="Student|Date\n17|19 Oct")).absences == ()


def test_each_fault_of_an_absence_is_at_its_cell(tmp_path):
    rows = ["tt||19 Oct", "t|A|19 Oct", "t||23 Oct|19 Oct", "t||19-20 Oct|23 Oct", "t||19 Oct||Mon 9-11", "||19 Oct"]
    sheet = "\n".join(["Teacher|Room|First day|Last day|Times", *rows])
    errors = errors_of(tt.read, typed(tmp_path, terms=TERMS, absences=sheet))
    assert errors.keys() == {f"absences.csv!{cell}" for cell in ("A2", "B3", "D4", "D5", "E6", "A7")}


def test_swapped_days(tmp_path):
    folder = typed(tmp_path, terms=TERMS, **{"swapped days": "Date|Follows\nFri 6 Nov|Monday"})
    assert tt.read(folder).calendar.swaps == (Swap(autumn(11, 6), "Mon"),)


def timetable(folder, *rows):
    instance = tt.read(typed(folder, terms=TERMS))
    (own := folder / "timetable").mkdir()
    (own / "lessons.csv").write_text("Course,Day,Start,Length,Rooms,Last day\nX,Mon,9:00,2,A,13 Nov\n")
    titles = "Course,Date,Start,Change,New date,New time,Length,New room,Stand-in"
    (own / "exceptions.csv").write_text("\n".join([titles, *rows]))
    return tt.read_timetable(own, instance)


def test_exceptions_as_an_office_types_them(tmp_path):
    rows = [
        "X,19 Oct,9,Canceled",
        "X,26/10,9am,,27/10,11",
        "X,2 Nov,9,room change,,,,lab,U",
        "X,3 Nov,14,make-up,,,1,A",
    ]
    read = timetable(tmp_path, *rows)
    assert read.lessons[0].last_day == autumn(11, 13)
    assert read.exceptions == (
        MeetingException("X", MONDAY, "09:00", to=None),
        MeetingException("X", autumn(10, 26), "09:00", to=Replacement(date=autumn(10, 27), start="11:00")),
        MeetingException("X", autumn(11, 2), "09:00", to=Replacement(rooms=["Lab"], teachers=["u"])),
        MeetingException("X", to=Replacement(date=autumn(11, 3), start="14:00", length=1, rooms=["A"])),
    )


def test_no_row_is_taken_for_what_it_does_not_say(tmp_path):
    rows = {
        "D2": "X,19 Oct,9",
        "E3": "X,19 Oct,9,cancelled,20 Oct",
        "D4": "X,19 Oct,9,stand-in,,,,A",
        "B5": "X,,,moved,20 Oct,9,2",
        "G6": "X,19 Oct,9,extra",
        "B7": "X,10/11,9,cancelled",
        "H8": "X,19 Oct,9,,,,,Nowhere",
        "C9": "X,26 Oct,,cancelled",
    }
    assert errors_of(timetable, tmp_path, *rows.values()).keys() == {f"exceptions.csv!{cell}" for cell in rows}
