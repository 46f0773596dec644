from datetime import date

import pytest
from attrs import evolve

import cpsat_tt as tt
from cpsat_tt.problem.goals import Goal
from cpsat_tt.problem.problem import Problem
from tests.cli.process import run
from tests.dates.terms import autumn, away, cancelled, dates, moved, on
from tests.samples import cohort, course, errors_of, lesson, pattern, patterned

A, B = lesson("A"), lesson("B", "Tue")
FRIDAYS_OFF = [tt.Teacher("tA", [tt.Times(["Fri"])]), tt.Teacher("tB")]


def repaired(given, *lessons, as_of="21.9", exceptions=(), **options):
    previous = lessons[0] if isinstance(lessons[0], tt.Timetable) else tt.Timetable(lessons, exceptions=exceptions)
    result = tt.solve(given, previous=previous, as_of=as_of and on(as_of), deterministic=True, **options)
    assert tt.check(given, result.timetable).violations == ()
    return result


def test_a_booking_changes_one_meeting_to_another_room():
    given = autumn(course("A"), absences=[away("16.11", room="big", slots=["09:00"], reason="Open day")])
    for as_of in None, "9.11":
        result = repaired(given, A, as_of=as_of)
        assert result.timetable.lessons == (A,)
        assert result.rearranged == (evolve(moved("A", "16.11", rooms=["small"]), reason="Open day"),)
        assert (result.status, result.timetable.exceptions) == ("optimal", result.rearranged)


@pytest.mark.parametrize(
    ("last", "expected"),
    [("19.10", moved("A", "19.10", to_day="20.10")), ("23.10", moved("A", "19.10", to_day="27.10"))],
)
def test_another_time_in_the_week_comes_before_a_later_week(last, expected):
    assert repaired(autumn(course("A"), absences=[away("19.10", last, teacher="tA")]), A).rearranged == (expected,)


def test_a_meeting_is_cancelled_last_and_is_never_moved_into_the_past():
    given, friday = autumn(course("A"), absences=[away("16.12", "18.12", teacher="tA")]), lesson("A", "Fri")
    assert repaired(given, friday, as_of="15.12").rearranged == (moved("A", "18.12", to_day="15.12"),)
    assert repaired(given, friday, as_of="16.12").rearranged == (cancelled("A", "18.12"),)


def test_meetings_that_want_the_same_place_are_all_held_if_they_can_be():
    """A takes the nearest time if it is placed first, and that is the only one that B can have."""
    only_early = course("B", unavailable=[tt.Times(["Wed"])])
    given = autumn(course("A"), only_early, days=["Mon", "Tue", "Wed"], rooms=[tt.Room("big", 50)])
    closed = [away("14.12", room="big"), away("15.12", "16.12", room="big", slots=["10:00", "11:00"])]
    result = repaired(evolve(given, absences=closed), A, lesson("B", hour=10))
    assert result.rearranged == (
        moved("A", "14.12", to_day="16.12"),
        moved("B", "14.12", 10, to_day="15.12", to_hour=8),
    )


def test_a_new_time_suits_the_enrolled_students():
    given = autumn(course("A"), course("B"), students=[tt.Student("s", ["A", "B"], count=3)])
    given = evolve(given, absences=[away("19.10", teacher="tA")], rooms=[*given.rooms, tt.Room("third", 50)])
    [exception] = repaired(given, tt.Timetable([A, B], enrolments=[tt.Enrolment("s", ["A", "B"], 3)])).rearranged
    assert exception == moved("A", "19.10", to_day="20.10", to_hour=10)


def test_a_lasting_cause_changes_the_lesson_from_that_date_on():
    given = autumn(course("A"), course("B"), teachers=FRIDAYS_OFF)
    result = repaired(given, lesson("A", "Fri"), B, as_of="9.11")
    old, new, other = result.timetable
    assert (old, new.first_day, new.last_day, other) == (
        evolve(lesson("A", "Fri"), last_day=on("8.11")),
        on("9.11"),
        None,
        B,
    )
    assert (result.status, result.timetable.exceptions, result.changes.moved) == ("optimal", (), 1)
    assert [(x.old.day, x.new) for x in result.changes.lessons] == [("Fri", new)]


def test_in_mid_week_the_meeting_that_is_left_is_moved_by_itself():
    given = autumn(course("A"), course("B"), teachers=FRIDAYS_OFF)
    result = repaired(given, lesson("A", "Fri"), B, as_of="11.11")
    assert result.timetable.lessons[1].first_day == on("16.11")
    assert result.rearranged == (moved("A", "13.11", to_day="12.11"),)
    assert len(dates(given, result.timetable, "A").split()) == 13


def test_a_cause_of_some_weeks_changes_only_those():
    given = autumn(course("A", unavailable=[tt.Times(["Mon"], weeks=[2, 10, 11])]))
    spans = [(x.day == "Mon", x.first_day, x.last_day) for x in repaired(given, A, as_of="2.11").timetable]
    assert spans == [(True, None, on("22.11")), (False, on("23.11"), on("6.12")), (True, on("7.12"), None)]


def test_the_lesson_with_fewer_meetings_gives_way():
    for name in "AB":
        given = autumn(*(course(x, weeks="odd" if x == name else None) for x in "AB"), cohorts=[cohort("AB")])
        result = repaired(given, A, lesson("B", rooms=["small"]), as_of="9.11")
        assert [change.old.course for change in result.changes.lessons] == [name]


def test_a_course_that_is_over_neither_moves_nor_stands_in_the_way():
    closed = [tt.Times(["Tue"])]
    given = autumn(course("A", unavailable=closed), course("B", weeks=[1, 2]), days=["Mon", "Tue"], slots=2)
    result = repaired(evolve(given, cohorts=[cohort("AB")]), lesson("A", "Tue"), lesson("B"), as_of="9.11")
    assert [(x.course, x.day) for x in result.timetable] == [("A", "Tue"), ("A", "Mon"), ("B", "Mon")]


def test_a_limit_is_not_judged_in_past_weeks_without_the_course_that_is_over():
    courses = course("A", 1), course("B", 1, weeks=[1, 2]), course("C", 1, weeks=range(3, 14)), course("D", 1)
    given = autumn(*courses, cohorts=[cohort("ABCD")], limits=[tt.Limit("max_gaps_daily", 0, cohorts="all")])
    lessons = [lesson(name, hour=hour, length=1) for name, hour in zip("ABCD", (8, 9, 9, 10), strict=True)]
    assert repaired(given, *lessons, as_of="9.11").timetable.lessons == tuple(lessons)


def test_a_planned_change_and_earlier_exceptions_outlast_a_repair():
    lessons = evolve(A, last_day=on("29.11")), evolve(A, day="Thu", first_day=on("30.11")), B
    exceptions = moved("A", "16.11", to_day="4.11"), cancelled("A", "23.11"), moved("B", "17.11", rooms=["small"])
    given = autumn(course("A", unavailable=[tt.Times(["Mon", "Tue", "Wed"])]), course("B"))
    previous = tt.Timetable(lessons, exceptions=exceptions)
    timetable = repaired(given, previous, as_of="9.11").timetable
    before, after = (dates(given, each, "A").split() for each in (previous, timetable))
    assert (after[:8], len(after), after[-3:]) == (before[:8], len(before), ["3.12", "10.12", "17.12"])
    assert exceptions[2] in timetable.exceptions


def test_solving_the_whole_term_again_says_what_it_drops():
    lessons = evolve(A, last_day=on("8.11")), evolve(A, day="Thu", first_day=on("9.11"))
    with pytest.warns(tt.InputWarning) as caught:
        result = repaired(
            autumn(course("A")), *lessons, as_of=None, exceptions=[cancelled("A", x) for x in ("2.11", "12.11")]
        )
    assert result.timetable == tt.Timetable([lesson("A", "Thu")], exceptions=[cancelled("A", "12.11")])
    assert "past ones too" in str(caught[0].message)
    assert "A on Mon 2 Nov 2026" in str(caught[1].message)


def test_a_lesson_whose_dates_are_mistyped_does_not_stop_a_repair():
    assert repaired(autumn(course("A")), A, evolve(B, course="A", first_day=on("25.12"))).timetable.lessons == (A,)


def test_the_changes_of_a_large_university_stay_exact():
    courses = [course(f"C{n}", channels=[tt.Channel(1, [], roomless=True)]) for n in range(3000)]
    given = autumn(*courses, slots=16, students=[tt.Student("s", ["C0"], count=200_000)])
    previous = tt.Timetable([lesson(x.id, rooms=[None]) for x in courses], enrolments=[tt.Enrolment("s", ["C0"])])
    problem = Problem(given, previous, on("21.9"))
    assert Goal.of(problem, "changes").is_exact(problem)


def without(*days, name="A", **more):
    return course(name, unavailable=[tt.Times(list(days), **more)])


@pytest.mark.parametrize("semesters", [[2], [1, 2]])
def test_weeks_of_the_next_term_do_not_bind_this_one(semesters):
    terms = [tt.TermDates(1, on("21.9"), on("18.12")), tt.TermDates(2, date(2027, 2, 15), date(2027, 4, 30))]
    given = autumn(without("Mon", weeks=[2]), course("B", semesters=semesters), calendar={"terms": terms})
    assert repaired(given, A, B, as_of="9.11").timetable.lessons == (A, B)
    assert dates(given, repaired(given, A, B).timetable, "A").count(".") == 13
    assert [x.last_day for x in repaired(given, A, B).timetable] == [on("27.9"), on("4.10"), None, None]


def test_the_new_day_is_one_that_keeps_the_meetings_or_else_the_loss_is_said():
    holidays = {"holidays": [on(day) for day in ("10.11", "17.11", "18.11", "20.11")]}
    assert repaired(autumn(without("Mon"), calendar=holidays), A, as_of="9.11").timetable.lessons[1].day == "Thu"
    with pytest.warns(tt.InputWarning, match="A is taught 2 hours less"):
        repaired(autumn(without("Mon", "Thu"), calendar=holidays), A, as_of="9.11")


def test_a_lesson_keeps_clear_of_meetings_that_were_placed_by_hand():
    given = autumn(without("Mon", "Wed", "Thu", "Fri"), course("B"), cohorts=[cohort("AB")], slots=6)
    for hour, left in (10, "12:00"), (12, "10:00"):
        result = repaired(given, A, B, as_of="9.11", exceptions=[moved("B", "17.11", to_hour=hour)])
        assert (result.timetable.lessons[1].start, result.rearranged) == (left, ())


def test_exceptions_that_were_made_for_the_former_day_give_way():
    given = autumn(without("Mon", "Wed", "Thu", "Fri"), slots=2, absences=[away("14.12", teacher="tA")])
    exceptions = cancelled("A", "14.12"), moved("A", "16.11", to_day="18.11")
    assert repaired(given, A, as_of="9.11", exceptions=exceptions).timetable.exceptions == ()


def test_a_past_extra_meeting_keeps_its_room():
    given = autumn(course("A", rooms=["small"]))
    result = repaired(given, A, as_of="9.11", exceptions=[moved("A", None, to_day="14.10", to_hour=8, length=1)])
    assert [x.rooms for x in tt.meetings(given, result.timetable) if x.date == on("14.10")] == [("big",)]


def test_a_move_into_another_year_is_not_taken_for_the_past():
    slip = tt.MeetingException("A", on("16.11"), "08:00", to=tt.Replacement(date=on("17.1")))
    previous = tt.Timetable([A], exceptions=[slip], as_of=on("9.11"))
    assert [x.rule for x in tt.check(autumn(course("A")), previous).violations] == ["no_teaching"]
    assert repaired(autumn(course("A")), previous, as_of="9.11").timetable.exceptions == ()


def test_a_rename_changes_no_meeting():
    renames = [tt.FormerName("course", "Old", "A"), tt.FormerName("room", "Hall", "big")]
    previous = tt.Timetable([lesson("Old", rooms=["Hall"])], exceptions=[cancelled("Old", "12.10")])
    result = repaired(autumn(course("A"), former_names=renames), previous, as_of="9.11")
    assert result.timetable == tt.Timetable([A], exceptions=[cancelled("A", "12.10")], as_of=on("9.11"))


def test_a_course_takes_other_weeks_only_if_it_must_or_has_not_begun():
    def weeks_after(old, *patterns, as_of="9.11"):
        given = autumn(patterned("A", pattern("Mon", weeks=old), *patterns, unavailable=[tt.Times(["Mon"])]))
        return repaired(given, lesson("A", length=1, weeks=old), as_of=as_of).timetable.lessons[-1].weeks

    assert weeks_after("odd", pattern("Wed", weeks="even")) == "even"
    assert weeks_after([7, 8], pattern("Wed", weeks=[10, 11]), pattern("Thu", weeks=[7, 8], weight=9)) == (7, 8)
    assert weeks_after([9, 10], pattern("Wed", weeks=[12, 13])) == (12, 13)


def test_a_pattern_with_fewer_hours_is_warned_of():
    given = autumn(patterned("A", pattern("Mon Wed"), pattern("Mon"), unavailable=[tt.Times(["Wed"])]))
    with pytest.warns(tt.InputWarning, match="A is taught 6 hours less"):
        result = repaired(given, lesson("A", length=1), lesson("A", "Wed", length=1), as_of="9.11")
    assert [(x.old.last_day, x.new) for x in result.changes.lessons] == [(on("8.11"), None)]


def test_a_time_that_most_students_would_miss_is_warned_of():
    given = autumn(course("A"), course("B"), days=["Mon", "Tue"], slots=2, students=[tt.Student("s", ["A", "B"])])
    previous = tt.Timetable([A, B], enrolments=[tt.Enrolment("s", ["A", "B"])])
    with pytest.warns(tt.InputWarning, match="when 1 of its 1 students cannot come"):
        repaired(evolve(given, absences=[away("14.12", teacher="tA")]), previous)


def test_a_date_after_the_term_makes_nothing_valid():
    report = tt.check(autumn(course("A")), tt.Timetable([]), as_of=date(2027, 11, 9))
    assert [violation.rule for violation in report.violations] == ["as_of"]


@pytest.mark.parametrize("objectives", [None, ["preferences"]])
def test_a_planned_change_does_not_split_the_term_nor_loosen_the_pins(objectives):
    pinned = course("A", pinned=[tt.Pin("Wed", "08:00", 2)])
    given = autumn(pinned, course("B"), course("C", avoid=[tt.Avoid(["Fri"])], unavailable=[tt.Times(["Fri"])]))
    planned = evolve(B, last_day=on("29.11")), evolve(B, start="10:00", first_day=on("30.11"))
    result = repaired(given, A, *planned, lesson("C", "Fri"), as_of="9.11", objectives=objectives)
    for name in "AC":
        spans = [(x.first_day, x.last_day) for x in result.timetable if x.course == name]
        assert spans == [(None, on("8.11")), (on("9.11"), None)]
    assert [x.new.first_day for x in result.changes.lessons if x.old.course in "AC"] == [on("9.11")] * 2


def test_an_annual_course_follows_a_change_that_was_planned_for_the_next_term():
    terms = [tt.TermDates(1, on("21.9"), on("18.12")), tt.TermDates(2, spring := date(2027, 2, 15), date(2027, 4, 30))]
    courses = (evolve(x, semesters=[1, 2]) for x in (without("Mon"), course("B")))
    planned = evolve(B, last_day=date(2027, 2, 14)), evolve(B, start="10:00", first_day=spring)
    timetable = repaired(autumn(*courses, calendar={"terms": terms}), A, *planned, as_of="9.11").timetable
    assert len({(x.day, x.start) for x in timetable if x.course == "A"}) == 2


def test_a_past_meeting_in_an_absence_is_left_and_named():
    given = autumn(course("A"), absences=[away("9.11", "11.11", teacher="tA")])
    with pytest.warns(tt.InputWarning, match="A on Mon 9 Nov 2026: left as held"):
        assert repaired(given, A, as_of="11.11").rearranged == ()


def test_a_repair_that_is_impossible_says_why():
    given = autumn(course("A", unavailable=[tt.Times(weeks=[12])]))
    with pytest.warns(tt.InputWarning, match="from Mon 7 Dec 2026 to Sun 13 Dec 2026"):
        result = tt.solve(given, previous=tt.Timetable([A]), as_of=on("9.11"), deterministic=True)
    assert (result.status, result.timetable) == ("infeasible", None)
    assert "unavailable" in [x.rule for x in result.conflict.requirements]


def test_a_date_needs_a_timetable_and_must_be_in_the_term():
    given, previous = autumn(course("A")), tt.Timetable([A])
    assert "timetable to start from" in errors_of(tt.solve, given, as_of=on("9.11"))["as_of"]
    assert "after the term" in errors_of(tt.solve, given, previous=previous, as_of=on("19.12"))["as_of"]
    assert "expected a date" in errors_of(tt.solve, given, previous=previous, as_of="9.11")["as_of"]


def test_the_command_line_repairs_and_lists_a_cancellation(tmp_path):
    tt.write(autumn(course("A"), absences=[away("14.12", "18.12", teacher="tA")]), data := tmp_path / "data.json")
    tt.write(tt.Timetable([A]), published := tmp_path / "published.json")
    _, result, summary = run("solve", data, "--from", published, "--as-of", "2026-11-09")
    assert result["exceptions"] == [{"course": "A", "date": "2026-12-14", "start": "08:00", "to": None}]
    assert "14 Dec 2026 at 08:00 is cancelled" in " ".join(summary.split())
