"""Absences, swapped days and a timetable's exceptions, as the tables change."""

from datetime import date

import pytest
from attrs import evolve

import cpsat_tt as tt
from cpsat_tt.data.instance import Absence, Swap
from cpsat_tt.data.timetable import MeetingException, Replacement
from cpsat_tt.page import carrying
from cpsat_tt.page.tables import reading
from cpsat_tt.page.tables.draft import with_absences
from cpsat_tt.problem.facts import Facts
from tests import samples
from tests.page.desk import Desk

MON, TUE, NEXT_MON = date(2026, 10, 5), date(2026, 10, 6), date(2026, 10, 12)
GROUPS = [tt.Group("G", 5, []), tt.Group("H", 5, [])]
INSTANCE = samples.instance(
    samples.course("A"),
    samples.course("B"),
    cohorts=[samples.cohort("AB", groups=GROUPS), samples.cohort("", name="Q", groups=GROUPS)],
    calendar={"terms": [tt.TermDates(1, MON, date(2026, 11, 3))], "swaps": [Swap(date(2026, 11, 3), "Mon")]},
    absences=[
        Absence(teacher="tA", first_day=MON),
        Absence(room="small", first_day=TUE, slots=["10:00"]),
        Absence(cohort="P year 1", group="G", first_day=TUE),
        Absence(cohort="Q year 1", group="G", first_day=TUE),
    ],
)
MOVED = Replacement(date=TUE, start="10:00", rooms=["small"], teachers=["tB"])
TIMETABLE = tt.Timetable(
    [evolve(samples.lesson("A"), last_day=NEXT_MON), samples.lesson("B", "Tue")],
    exceptions=[MeetingException("A", MON, "08:00", to=MOVED), MeetingException("B", TUE, "08:00", to=None)],
    as_of=MON,
)


@pytest.fixture
def desk(tmp_path):
    return Desk(tmp_path, INSTANCE, TIMETABLE)


def test_renames_follow_into_absences_swaps_and_exceptions(desk):
    for sheet, row, key in ("Teachers", 0, "id"), ("Teachers", 1, "id"), ("Rooms", 1, "id"), ("Courses", 0, "id"):
        desk.type(sheet, row, key, f"{sheet} {row}")
    for place in ("Week", 3, "A", "10:15"), ("Week", 1, "A", "07:45"), ("Groups", 0, "id", "K"):
        desk.type(*place)
    desk.type("Cohorts", 0, "curriculum", "Physics")
    assert [(x.teacher or x.room or x.cohort, x.group, x.slots) for x in desk.instance.absences] == [
        ("Teachers 0", None, None),
        ("Rooms 1", None, ("10:15",)),
        ("Physics year 1", "K", None),
        ("Q year 1", "G", None),
    ]
    moved = Replacement(date=TUE, start="10:15", rooms=["Rooms 1"], teachers=["Teachers 1"])
    assert desk.timetable.exceptions[0] == MeetingException("Courses 0", MON, "07:45", to=moved)
    assert (desk.timetable.as_of, desk.timetable.lessons[0].last_day) == (MON, NEXT_MON)
    assert [(x.kind, x.former, x.current) for x in desk.instance.former_names[-2:]] == [
        ("group", "P year 1 group G", "P year 1 group K"),
        ("cohort", "P year 1", "Physics year 1"),
    ]
    desk.type("Week", 0, "B", "Sun")
    assert desk.rows("Swapped days")[0]["as"] == "Sun"


def test_absences_go_with_those_who_are_removed(desk):
    assert desk.ask("remove", sheet="Rooms", rows=[1])["notes"] == [
        "1 row of Absences went with it",
        "A: the change on Mon 5 Oct 2026 is left without a room, as small is gone",
    ]
    desk.ask("remove", sheet="Groups", rows=[0, 1])
    assert [x.teacher or x.cohort for x in desk.instance.absences] == ["tA", "Q year 1"]
    desk.ask("remove", sheet="Cohorts", rows=[0, 1])
    assert [x.teacher for x in desk.instance.absences] == ["tA"]


@pytest.mark.parametrize(
    ("other", "loss", "kept"),
    [
        (samples.instance(samples.course("A")), "B: the cancellation on Tue 6 Oct 2026 is dropped, as there is no", 0),
        (samples.instance(*INSTANCE.courses, slots=2), "A: the change on Mon 5 Oct 2026 is dropped, as there is no", 1),
        (samples.instance(*INSTANCE.courses, days=["Mon"]), "B: the cancellation on Tue 6 Oct 2026 is dropped with", 0),
    ],
)
def test_an_exception_that_cannot_stay_is_named(other, loss, kept):
    dated = evolve(other, calendar=evolve(other.calendar, terms=INSTANCE.calendar.terms))
    timetable, losses = carrying.lessons(TIMETABLE, Facts(dated))
    assert losses[-1].startswith(loss)
    assert (timetable.exceptions, timetable.as_of) == ((TIMETABLE.exceptions[kept],), MON)


def test_dates_under_unavailable_outlast_painting_and_a_booking(desk):
    desk.type("Teachers", 1, "unavailable", "12 Oct")
    desk.ask("paint", sheet="Teachers", row=1, key="unavailable", slots=[[1, 3]], weight=1)
    absences = [*INSTANCE.absences, Absence(teacher="tB", first_day=NEXT_MON)]
    assert list(desk.instance.absences) == absences
    for wanted in [*absences, Absence(room="big", first_day=MON, reason="Exam")], absences[:1]:
        draft = with_absences(desk.workspace.draft, evolve(desk.instance, absences=wanted))
        assert sorted(reading.read(draft)[0].absences, key=repr) == sorted(wanted, key=repr)
