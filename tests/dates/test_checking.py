import pytest
from attrs import evolve

import cpsat_tt as tt
from tests.dates.terms import autumn, away, cancelled, dates, moved, on
from tests.samples import cohort, course, errors_of, lesson

TEACHERS = [tt.Teacher("tA", [tt.Times(["Wed"], weeks=[5])]), tt.Teacher("tB"), tt.Teacher("tC"), tt.Teacher("guest")]
GIVEN = autumn(
    course("A", students=30),
    course("B"),
    course("C"),
    cohorts=[cohort("AB", "C")],
    teachers=TEACHERS,
    slots=5,
    calendar={"holidays": [on("8.12")], "lunch": "12:00", "breaks": [tt.Times(["Fri"])]},
)
A, B, C = lesson("A"), lesson("B", "Tue", rooms=["small"]), lesson("C", "Thu")


def broken(*exceptions, lessons=(A, B, C), as_of=None, **more):
    report = tt.check(evolve(GIVEN, **more), tt.Timetable(lessons, exceptions=exceptions, as_of=as_of))
    return [(x.rule, x.date and f"{x.date.day}.{x.date.month}") for x in report.violations]


@pytest.mark.parametrize(
    ("exception", "expected"),
    [
        (cancelled("A", "19.10"), []),
        (moved("A", "19.10", to_day="28.10"), []),
        (moved("A", "19.10", to_day="21.10"), [("unavailable", "21.10")]),
        (moved("A", "19.10", to_day="21.10", teachers=["guest"]), []),
        (moved("A", "19.10", to_day="20.10", to_hour=9), [("conflict", "20.10")]),
        (moved("A", "19.10", to_day="22.10"), [("room_clash", "22.10")]),
        (moved("B", "20.10", to_day="22.10"), []),
        (moved("B", "20.10", to_day="22.10", teachers=["tC"]), [("conflict", "22.10")]),
        (moved("A", "19.10", rooms=["small"]), [("capacity", "19.10")]),
        (moved("A", "19.10", rooms=[]), [("one_room", "19.10")]),
        (moved("A", "19.10", to_day="23.10"), [("break", "23.10")]),
        (moved("A", "19.10", to_hour=11), [("lunch", "19.10")]),
        (moved("A", "19.10", to_day="8.12"), [("no_teaching", "8.12")]),
        (moved("A", "19.10", to_day="24.10"), [("no_teaching", "24.10")]),
        (moved("A", "19.10", to_day="21.12"), [("no_teaching", "21.12")]),
        (cancelled("A", "20.10"), [("no_such_meeting", "20.10")]),
        (moved("A", None, to_day="19.10", to_hour=10, length=1), []),
        (moved("A", None, to_day="19.10", to_hour=9, length=1), [("conflict", "19.10"), ("room_clash", "19.10")]),
    ],
)
def test_a_changed_meeting_keeps_the_rules_of_place_availability_and_rooms(exception, expected):
    assert broken(exception) == expected


def test_a_cancelled_meeting_frees_its_room():
    assert broken(moved("A", "19.10", to_day="22.10"), cancelled("C", "22.10")) == []


@pytest.mark.parametrize(
    ("absence", "days"),
    [
        (away("19.10", "26.10", teacher="tA"), ["19.10", "26.10"]),
        (away("19.10", "23.10", room="big"), ["19.10", "22.10"]),
        (away("19.10", room="big", slots=["10:00"]), []),
        (away("19.10", "23.10", cohort="P year 1"), ["19.10", "20.10", "22.10"]),
        (away("8.12", teacher="tB"), []),
    ],
)
def test_a_meeting_in_an_absence_is_a_violation(absence, days):
    assert broken(absences=[absence]) == [("absent", day) for day in days]


def test_an_exception_deals_with_an_absence_and_the_past_is_not_judged():
    conference = [away("19.10", teacher="tA", reason="Conference")]
    [violation] = tt.check(evolve(GIVEN, absences=conference), tt.Timetable([A, B, C])).violations
    assert violation.message == "A on Mon 19 Oct 2026 at 08:00: teacher tA is away (Conference)"
    assert broken(moved("A", "19.10", teachers=["guest"]), absences=conference) == []
    assert broken(absences=conference, as_of=on("20.10")) == []


def test_a_lesson_that_changes_is_judged_in_the_weeks_of_each_half():
    def halves(early, late, last="8.11", first="9.11"):
        return evolve(early, last_day=on(last)), evolve(late, first_day=on(first)), B, C

    wednesday, tuesday = evolve(A, day="Wed"), evolve(A, day="Tue")
    assert broken(lessons=halves(A, wednesday)) == broken(lessons=halves(A, wednesday, "2.11", "11.11")) == []
    assert dates(GIVEN, tt.Timetable(halves(A, wednesday)), "A").endswith("2.11 11.11 18.11 25.11 2.12 9.12 16.12")
    assert broken(lessons=halves(wednesday, A)) == [("unavailable", "21.9")]
    assert broken(lessons=halves(tuesday, A)) == [("conflict", "21.9")]
    assert broken(lessons=halves(tuesday, A), as_of=on("9.11")) == []
    assert broken(lessons=halves(A, tuesday)) == [("conflict", "9.11")]
    assert broken(lessons=halves(A, wednesday, first="16.11")) == [("weekly_hours", "9.11")]
    assert broken(lessons=[A, B, C, evolve(A, first_day=on("25.12"))]) == [("never_meets", None)]


@pytest.mark.parametrize(
    ("exceptions", "path", "cause"),
    [
        ([cancelled("A", "19.10"), moved("A", "19.10", to_hour=9)], "exceptions[1]", "has two exceptions"),
        ([moved("A", None, to_day="19.10", to_hour=9)], "exceptions[0].to.length", "needs a length"),
        ([moved("A", "19.10")], "exceptions[0].to", "nothing is changed"),
        ([tt.MeetingException("A", on("19.10"), to=None)], "exceptions[0].start", "that is cancelled"),
        ([moved("A", "19.10", teachers=["gust"])], "exceptions[0].to.teachers[0]", "did you mean 'guest'"),
    ],
)
def test_a_faulty_exception_is_refused(exceptions, path, cause):
    assert cause in errors_of(broken, *exceptions)[path]


def test_a_stand_in_who_is_nearly_a_teacher_is_warned_of():
    with pytest.warns(tt.InputWarning, match="'tb' is read as another teacher than 'tB'"):
        assert broken(moved("A", "19.10", teachers=["tb"]), teachers=None) == []
