from datetime import date

import pytest
from attrs import evolve

import cpsat_tt as tt
from tests.dates.terms import CASES, autumn, away, dates, on
from tests.samples import course, errors_of, instance, lesson, pattern, patterned


def solved(name, **calendar):
    given = tt.read(CASES / name)
    given = evolve(given, calendar=evolve(given.calendar, **calendar))
    return given, tt.solve(given, deterministic=True).timetable


def test_a_week_from_sunday_is_one_week():
    case = solved("sunday-week")
    assert [dates(*case, name) for name in ("INTRO", "BLOCK", "LAB")] == [
        "7.9",
        "5.9 6.9 12.9 13.9",
        "5.9 6.9 19.9 20.9",
    ]


def test_a_recess_has_no_number_among_teaching_weeks_and_is_warned_of_otherwise():
    with pytest.warns(tt.InputWarning, match="week of Mon 20 Sep 2027 is all holidays"):
        assert dates(*solved("recess-week"), "LAB-A") == "6.9 4.10 18.10"
    assert dates(*solved("recess-week", count_weeks="teaching"), "LAB-A") == "6.9 27.9 11.10"


def test_the_only_meeting_is_kept_off_a_holiday():
    given, timetable = solved("holiday-swallows.json")
    assert dates(given, timetable, "Safety") == "30.3"
    on_monday = [evolve(x, day="Mon", start="10:00") if x.course == "Safety" else x for x in timetable]
    assert [x.rule for x in tt.check(given, tt.Timetable(on_monday)).violations] == ["never_meets"]


def test_a_pattern_is_kept_off_the_weeks_in_which_it_would_never_meet():
    safety = patterned("S", pattern(weeks=[2]), pattern(weeks=[3], weight=5))
    given = autumn(safety, calendar={"holidays": [on("28.9")]})
    assert dates(given, tt.solve(given, deterministic=True).timetable, "S") == "5.10"


def test_a_course_that_can_never_meet_is_explained():
    given = autumn(course("A", weeks=[2]), days=["Mon"], calendar={"holidays": [on("28.9")]})
    assert "never_meets" in [x.rule for x in tt.solve(given, deterministic=True).conflict.requirements]


def test_before_holds_between_courses_of_different_weeks():
    assert solved("before-weeks.json")[1] is not None


def test_a_swapped_date_follows_another_day_and_gives_back_what_a_holiday_took():
    holidays = {"holidays": [on("28.9"), on("5.10")]}
    given = autumn(course("A", weeks=[2, 3, 4]), course("B", weeks=[2]), calendar=holidays)
    swapped = evolve(given, calendar=evolve(given.calendar, swaps=[tt.Swap(on("9.10"), "Mon")]))
    timetable = tt.Timetable([lesson("A"), lesson("B", "Fri")])
    assert [dates(each, timetable, "A") for each in (given, swapped)] == ["12.10", "9.10 12.10"]
    lost = [tt.check(x, timetable, objectives=["lost_meetings"]).objectives["lost_meetings"] for x in (given, swapped)]
    assert [score.value for score in lost] == [4, 2]


def with_term(first, last):
    return instance(course("A"), calendar={"terms": [tt.TermDates(1, first, last)]})


def test_a_week_that_only_the_count_from_monday_has_still_opens():
    given = evolve(with_term(on("19.9"), on("29.9")), courses=[course("A", weeks=[1, 2, 3])])
    with pytest.warns(tt.InputWarning, match="has 2 weeks.*later week of A is not taught"):
        assert tt.check(given, tt.Timetable([lesson("A")])).valid


@pytest.mark.parametrize(
    ("given", "path", "cause"),
    [
        (with_term(on("21.9"), date(2207, 1, 5)), "calendar.terms[0].last_day", "longer than a year"),
        (with_term(date(9999, 9, 1), date.max), "calendar.terms[0].last_day", "is a year mistyped"),
        (autumn(calendar={"swaps": [tt.Swap(on("1.10"), "Sat")]}), "calendar.swaps[0].as", "unknown day 'Sat'"),
        (autumn(calendar={"swaps": [tt.Swap(on("1.10"), "Mon")] * 2}), "calendar.swaps[1].date", "swapped twice"),
        (autumn(course("A"), absences=[away("1.10", teacher="ta")]), "absences[0].teacher", "did you mean 'tA'"),
        (autumn(absences=[away("1.10")]), "absences[0].teacher", "needs a teacher, a room"),
        (autumn(absences=[away("1.10", cohort="X")]), "absences[0].cohort", "unknown cohort 'X'"),
        (autumn(absences=[away("9.10", "1.10", room="big")]), "absences[0].last_day", "before the first"),
        (instance(absences=[away("1.10", room="big")]), "absences[0].first_day", "last day of the term"),
    ],
)
def test_bad_dates_are_refused_at_their_place(given, path, cause):
    assert cause in errors_of(tt.check, given, tt.Timetable([]))[path]


def test_an_absence_outside_the_term_is_warned_of():
    with pytest.warns(tt.InputWarning, match="Mon 19 Jan 2026 is outside the term"):
        tt.check(autumn(absences=[away("19.1", room="big")]), tt.Timetable([]))
