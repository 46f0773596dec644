"""The list of changes."""

import json
import random
import re
from datetime import date, datetime, timedelta

import pytest
from attrs import evolve

import cpsat_tt as tt
from cpsat_tt.cli import main
from cpsat_tt.problem.meetings import Meetings
from cpsat_tt.problem.problem import Problem
from cpsat_tt.views.notices import list_changes
from tests.samples import cohort, course, instance, lesson, section

TERM = {"terms": [tt.TermDates(1, date(2026, 10, 5), date(2026, 12, 18))]}
FACULTY = instance(
    course("Algebra", teacher="Ada"),
    course("Lab", 1, teacher="Bob", weeks="odd"),
    cohorts=[cohort(["Algebra"], groups=[tt.Group("A", 5, ["Lab"]), tt.Group("B", 5, [])])],
    calendar=TERM,
)
ALGEBRA, LAB = lesson("Algebra", "Mon", 9), lesson("Lab", "Tue", 8, 1)
USUAL = tt.Timetable([ALGEBRA, LAB])
ON_19_OCT = "Algebra on Mon 19 Oct 2026 at 09:00"


def told(old, new, problem=FACULTY):
    return {notice.name: list(notice.sentences) for notice in list_changes(problem, old, new)}


def excepted(reason=None, **to):
    change = tt.Replacement(**to) if to else None
    return evolve(
        USUAL, exceptions=[tt.MeetingException("Algebra", date(2026, 10, 19), "09:00", to=change, reason=reason)]
    )


def split(last_day, *later):
    return tt.Timetable([evolve(ALGEBRA, last_day=last_day), LAB, *later])


CANCELLED, MOVED = excepted("Conference"), excepted(date=date(2026, 10, 20), start="10:00", rooms=["small"])
EXTRA = evolve(
    USUAL,
    exceptions=[tt.MeetingException("Algebra", to=tt.Replacement(date=date(2026, 10, 24), start="08:00", length=1))],
)
TUESDAYS = evolve(lesson("Algebra", "Tue", 10, rooms=["small"]), first_day=date(2026, 11, 9))
SPLIT = split(date(2026, 11, 8), TUESDAYS)
INSTEAD = "Algebra is on Tuesdays at 10:00 in small, instead of Mondays at 09:00 in big."


@pytest.mark.parametrize(
    ("old", "new", "sentence"),
    [
        (USUAL, CANCELLED, f"{ON_19_OCT} is cancelled (Conference)."),
        (USUAL, MOVED, f"{ON_19_OCT} is moved to Tue 20 Oct 2026 at 10:00 in small."),
        (USUAL, excepted("Open\nday", rooms=["small"]), f"{ON_19_OCT} is in small instead of big (Open day)."),
        (USUAL, excepted(length=1), f"{ON_19_OCT} lasts 1 hour instead of 2 hours."),
        (USUAL, EXTRA, "Algebra has an extra meeting on Sat 24 Oct 2026 at 08:00 for 1 hour in big."),
        (EXTRA, USUAL, "Algebra on Sat 24 Oct 2026 at 08:00 is cancelled."),
        (CANCELLED, USUAL, f"{ON_19_OCT} takes place as usual after all, in big."),
        (MOVED, USUAL, f"{ON_19_OCT} takes place as usual after all, in big, and not on Tue 20 Oct 2026 at 10:00."),
        (MOVED, CANCELLED, "Algebra on Tue 20 Oct 2026 at 10:00 is cancelled (Conference)."),
        (CANCELLED, MOVED, f"{ON_19_OCT} is no longer cancelled, but is moved to Tue 20 Oct 2026 at 10:00 in small."),
        (USUAL, tt.Timetable([evolve(TUESDAYS, first_day=None), LAB]), INSTEAD),
        (USUAL, SPLIT, f"From Mon 9 Nov 2026, {INSTEAD}"),
        (USUAL, split(date(2026, 11, 2), TUESDAYS), f"From Mon 9 Nov 2026, {INSTEAD}"),
        (USUAL, split(date(2026, 11, 8)), "From Mon 9 Nov 2026, Algebra is no longer on Mondays at 09:00."),
        (
            split(date(2026, 11, 8)),
            SPLIT,
            "From Mon 9 Nov 2026, Algebra has a new lesson on Tuesdays at 10:00 for 2 hours in small.",
        ),
        (
            USUAL,
            split(
                date(2026, 11, 8),
                evolve(ALGEBRA, rooms=["small"], first_day=date(2026, 11, 9), last_day=date(2026, 11, 22)),
                evolve(ALGEBRA, first_day=date(2026, 11, 23)),
            ),
            "From Mon 9 Nov 2026 to Sun 22 Nov 2026, Algebra on Mondays at 09:00 is in small, instead of big.",
        ),
    ],
)
def test_the_teacher_and_the_cohort_are_told_and_nobody_else(old, new, sentence):
    assert told(old, new) == {"Ada": [sentence], "P year 1": [sentence]}


@pytest.mark.parametrize("known", [USUAL, CANCELLED, MOVED, EXTRA, SPLIT])
def test_what_people_know_is_not_said_again(known):
    assert told(known, evolve(known, lessons=known.lessons[::-1])) == {}


def test_a_moved_meeting_that_outlasts_its_lesson_is_still_said_to_be_held():
    to = tt.Replacement(date=date(2026, 11, 19), start="09:00", rooms=["big"])
    old = evolve(USUAL, exceptions=[tt.MeetingException("Algebra", date(2026, 11, 16), "09:00", to=to)])
    new = evolve(SPLIT, exceptions=[tt.MeetingException("Algebra", date(2026, 11, 17), "10:00", to=to)])
    assert told(old, new)["Ada"][1:] == [
        "Algebra on Tue 17 Nov 2026 at 10:00 is moved to Thu 19 Nov 2026 at 09:00 in big."
    ]


def test_a_lasting_change_says_what_holidays_take_and_give():
    problem = evolve(FACULTY, calendar=evolve(FACULTY.calendar, holidays=[date(2026, 11, 17)]))
    assert told(USUAL, SPLIT, problem)["Ada"] == [
        f"From Mon 9 Nov 2026, {INSTEAD} That lesson does not meet on Tue 17 Nov 2026.",
        "In all, Algebra has 10 meetings instead of 11.",
    ]
    assert told(SPLIT, USUAL, problem)["Ada"][1:] == ["In all, Algebra has 11 meetings instead of 10."]


def with_chance_exceptions(timetable, problem, rng):
    """In two weeks, so that they often meet."""
    usual = [
        x for x in Meetings(problem, timetable) if x.course == 0 and date(2026, 11, 9) <= x.date < date(2026, 11, 23)
    ]
    times = [(date(2026, 11, 9) + timedelta(day), start) for day in (0, 1, 7, 8) for start in ("09:00", "10:00")]
    *moves, extra = (tt.Replacement(date=day, start=start, length=2) for day, start in rng.sample(times, 3))
    exceptions = [
        tt.MeetingException(
            "Algebra", x.date, f"{8 + x.slot:02}:00", to=rng.choice([None, to, to, tt.Replacement(teachers=["Cy"])])
        )
        for x, to in zip(usual, moves, strict=True)
    ]
    return evolve(
        timetable, exceptions=[x for x in [*exceptions, tt.MeetingException("Algebra", to=extra)] if rng.random() < 0.6]
    )


def test_a_reader_of_the_sentences_knows_when_the_new_meetings_are():
    problem, rng = Problem(FACULTY), random.Random(0)

    def times(meetings):
        return [(x.date, f"{8 + x.slot:02}:00") for x in meetings if x.course == 0]

    for _ in range(400):
        weekly = rng.choice([USUAL, SPLIT]), rng.choice([USUAL, SPLIT])
        old, new = (with_chance_exceptions(each, problem, rng) for each in weekly)
        had, has = (times(Meetings(problem, each)) for each in (old, new))
        if len(set(had)) < len(had) or len(set(has)) < len(has):
            continue
        was_usual, is_usual = (set(times(Meetings(problem, each))) for each in weekly)
        announced = set(times(x.held for x in Meetings(problem, old).departures if x.held))
        gone, come = set(), set()
        for sentence in told(old, new).get("P year 1", ()):
            found = re.findall(r"(\d+ \w+ 2026) at (\d\d:00)", sentence)
            named = [(datetime.strptime(day, "%d %b %Y").date(), start) for day, start in found]
            if re.search(r"is cancelled|does not meet", sentence):
                assert named[0] not in has, sentence
                gone.add(named[0])
            elif named:
                held, *others = named if "after all" in sentence else named[::-1]
                assert held in has, sentence
                come.add(held)
                gone.update(others)
        expected = (set(had) & is_usual) | (is_usual - was_usual) | announced
        assert (expected - gone) | come == set(has), (old, new)


def test_a_stand_in_is_told_and_again_when_it_is_taken_back():
    helped = excepted(teachers=["Cy"])
    assert told(USUAL, helped) == {
        x: [f"{ON_19_OCT} is taught by Cy instead of Ada."] for x in ("Ada", "Cy", "P year 1")
    }
    assert told(helped, USUAL)["Cy"] == [f"{ON_19_OCT} takes place as usual after all, in big, taught by Ada."]


def test_a_group_is_told_of_its_own_lesson_and_when_that_first_meets():
    moved = "Lab is on Mondays of odd weeks at 08:00 in big, instead of Tuesdays of odd weeks at 08:00 in big."
    assert told(USUAL, tt.Timetable([ALGEBRA, evolve(LAB, day="Mon")])) == {
        name: [f"{moved} It first meets on Mon 5 Oct 2026."] for name in ("Bob", "P year 1 group A")
    }


def test_without_dates_the_old_timetable_may_name_what_is_gone_or_renamed():
    renames = [tt.FormerName("course", "Sums", "Algebra"), tt.FormerName("room", "hall", "big")]
    problem = evolve(FACULTY, calendar=evolve(FACULTY.calendar, terms=[]), former_names=renames)
    old = tt.Timetable(
        [lesson("Sums", "Mon", 9, rooms=["hall"]), lesson("Lab", "Sat", 7, 1, ["shed"]), lesson("Latin")]
    )
    moved = ["Lab is on Tuesdays of odd weeks at 08:00 in big, instead of Sat at 07:00 in shed."]
    pass_it_on = "Send this to whoever taught or attended the course. It has been removed, so it is on no other list."
    assert list(told(old, USUAL, problem).items()) == [
        ("Latin", [pass_it_on, "Latin is no longer on Mondays at 08:00."]),
        ("Bob", moved),
        ("P year 1 group A", moved),
    ]


def test_a_section_is_told_and_no_student_is_named():
    problem = instance(section("X-lab-1", 9), students=[tt.Student("Zoe", ["X"])])
    old, new = (
        tt.Timetable([lesson("X-lab-1", day, 8, 1, [None])], enrolments=[tt.Enrolment("Zoe", ["X-lab-1"])])
        for day in ("Tue", "Mon")
    )
    assert told(old, new, problem) == {"X-lab-1": ["X-lab-1 is on Mondays at 08:00, instead of Tuesdays at 08:00."]}


def test_the_command_prints_json_or_writes_text(tmp_path, capsys):
    files = [str(tmp_path / f"{name}.json") for name in ("instance", "old", "new")]
    for value, path in zip((FACULTY, USUAL, CANCELLED), files, strict=True):
        tt.write(value, path)
    sentence = f"{ON_19_OCT} is cancelled (Conference)."
    assert main(["changes", *files]) == 0
    assert json.loads(capsys.readouterr().out)["notices"][0] == {
        "kind": "teacher",
        "name": "Ada",
        "sentences": [sentence],
    }
    assert main(["changes", *files, "-o", str(text := tmp_path / "changes.txt")]) == 0
    assert text.read_text(encoding="utf-8") == f"Teacher: Ada\n{sentence}\n\nCohort: P year 1\n{sentence}\n"
    assert main(["changes", *files, "-o", files[1]]) == 2
