"""What the report, the page and the terminal say of scores, their items and the term."""

import re
from datetime import date

import pytest
from attrs import evolve

import cpsat_tt as tt
from cpsat_tt.problem.objectives import OBJECTIVES
from cpsat_tt.problem.problem import Problem
from cpsat_tt.views import data, items
from cpsat_tt.views.terminal import Terminal
from cpsat_tt.views.words import progress_words, proof_words
from tests.samples import cohort, course, instance, lesson, section
from tests.views.samples import LABS, LABS_TIMETABLE, TIMETABLE, WORKED

MARCH = {"terms": [tt.TermDates(1, date(2027, 3, 1), date(2027, 3, 26))], "holidays": [date(2027, 3, 8)]}


def judged(case, timetable, result=None, names=(), **options):
    problem = Problem(case)
    return data.of_timetable(problem, problem.plan(timetable), result, names, timetable=timetable, **options)


def scores(*arguments, **options):
    return {score["name"]: score for score in judged(*arguments, **options)["objectives"]}


def test_the_items_come_to_the_figure_on_the_card_also_when_some_are_left_out(monkeypatch):
    monkeypatch.setattr(items, "MOST_ITEMS", 1)
    case = evolve(LABS, calendar=evolve(LABS.calendar, ends=["08:45", "09:45", "10:45", "11:45"]))
    shown = scores(evolve(case, weights={"smoothing": 2, "load": 0.5}), LABS_TIMETABLE, names=["flow"])
    assert shown["smoothing"]["items"]["count"] > 1
    for name, score in shown.items():
        listed = score["items"]
        assert sum(item["figure"] for item in listed["shown"]) + listed.get("rest", 0) == pytest.approx(listed["sum"])
        assert listed["sum"] / listed.get("spreadOver", 1) == pytest.approx(score["figure"], abs=0.05), name


def test_an_item_leads_to_its_lessons_and_to_what_asked_for_it():
    case = instance(course("A"), course("B"), teachers=[tt.Teacher("tA"), tt.Teacher("tB", avoid=[tt.Avoid(["Tue"])])])
    timetable = tt.Timetable([lesson("A"), lesson("B", "Tue")])
    wishes = scores(case, timetable, place_of=lambda asked: (asked.kind, asked.subject, asked.rule))["preferences"]
    [item] = wishes["items"]["shown"]
    assert (item["who"], item["lessons"], item["at"], item["figure"]) == ("tB", [1], ("teacher", "tB", "avoid"), 2)


def test_flow_is_shown_only_with_traffic_or_when_asked_for():
    quiet = evolve(WORKED, calendar=evolve(WORKED.calendar, congestion=None))
    by_default, by_name = tt.solve(quiet, workers=1), tt.solve(quiet, objectives=["flow"], workers=1)
    assert "flow" in scores(WORKED, TIMETABLE)
    assert "flow" not in scores(quiet, by_default.timetable, by_default)
    assert "flow" not in judged(quiet, TIMETABLE)["breakdown"]
    assert "flow" in scores(quiet, by_name.timetable, by_name)
    assert "flow" in scores(evolve(quiet, objectives=["flow"]), TIMETABLE)


def test_the_report_names_no_student(tmp_path):
    students = [tt.Student("Ada-20417", ["X", "Y"]), tt.Student("Bob-20418", ["X"])]
    case = instance(section("X-lab-1", 5), section("Y-lab-1", 5), students=students)
    lessons = [lesson(name, length=1, rooms=[None]) for name in ("X-lab-1", "Y-lab-1")]
    timetable = tt.Timetable(lessons, enrolments=[tt.Enrolment("Ada-20417", ["X-lab-1", "Y-lab-1"])])
    assert scores(case, timetable)["student_conflicts"]["items"]["count"] == 1
    assert "Bob-20418" in judged(case, timetable, personal=True)["faults"]["shown"][0]["words"]
    tt.write(timetable, tmp_path / "report.html", case)
    assert not re.search("-2041[78]", (tmp_path / "report.html").read_text(encoding="utf-8"))


def test_hours_in_the_term_and_its_changes():
    moved = tt.Replacement(date=date(2027, 3, 16), length=1)
    timetable = tt.Timetable(
        [
            lesson("A"),
            evolve(lesson("B", hour=10), last_day=date(2027, 3, 14)),
            evolve(lesson("B", "Tue", 10), first_day=date(2027, 3, 15)),
        ],
        exceptions=[
            tt.MeetingException("A", date(2027, 3, 15), "08:00", to=moved),
            tt.MeetingException("A", date(2027, 3, 1), "08:00", to=None, reason="Conference"),
            tt.MeetingException("B", to=tt.Replacement(date=date(2027, 3, 2), start="08:00", length=3)),
        ],
    )
    term = judged(instance(course("A"), course("B"), calendar=MARCH), timetable)["term"]
    assert term["hours"] == [[0, 8, 2, 3, 0, 3], [1, 8, 2, 0, 3, 9]]  # planned, lost, cancelled, extra, held
    assert term["exceptions"][0] == "A on Mon 1 Mar 2027 at 08:00 is cancelled (Conference)."
    assert len(term["exceptions"]) == 3
    assert term["lastingChanges"] == [
        "B on Monday at 10:00 in big is taught until Sun 14 Mar 2027.",
        "B on Tuesday at 10:00 in big is taught from Mon 15 Mar 2027.",
    ]


def test_a_violation_on_a_date_has_that_date():
    case = instance(course("A"), calendar=MARCH, absences=[tt.Absence(teacher="tA", first_day=date(2027, 3, 15))])
    assert [x["date"] for x in judged(case, tt.Timetable([lesson("A")]))["faults"]["shown"]] == ["2027-03-15"]


@pytest.mark.parametrize(
    ("objective", "score", "words"),
    [
        ("preferences", tt.Score(325), ""),
        ("preferences", tt.Score(325, 325), "Proved best."),
        ("preferences", tt.Score(325, 0), "Not proved best: more time may improve it."),
        ("load", tt.Score(9, 8), "Not proved best: no timetable has less than 2.6."),  # 8 / 3, never rounded up
    ],
)
def test_a_bound_is_explained(objective, score, words):
    problem = Problem(instance(course("A"), cohorts=[cohort("A", name=name) for name in "PQR"]))
    assert proof_words(problem, objective, score) == words


def test_the_terminal_says_scores_and_items_in_words(capsys):
    now = tt.Progress(1, 9, "Stage 1 of 2", "preferences", tt.Score(325, 0))
    line = "Stage 1 of 2. Wishes not met: 325 points. Still improving. 9 s left."
    assert progress_words(now, Problem(WORKED)) == line
    Terminal().checked(WORKED, tt.check(WORKED, TIMETABLE))
    assert (
        "Longest day: 7 h on average. [smoothing 7]\n"
        "  7 h: Engineering year 1 has its longest day on Monday, from 10:00 to 17:00.\n"
    ) in capsys.readouterr().err


def test_a_front_says_which_scores_it_held(capsys):
    front = evolve(tt.pareto(WORKED, objectives=["flow", "conflicts"], workers=1), held={"smoothing": 7})
    assert data.of_front(Problem(WORKED), front)["among"] == ["Longest day: 7 h on average"]
    Terminal().front(front)
    assert "among the timetables with at most smoothing 7" in capsys.readouterr().err


def test_the_terminal_lists_rearranged_meetings_and_then_the_cancelled(capsys):
    case = instance(course("A"), calendar=MARCH)
    made = [
        tt.MeetingException("A", date(2027, 3, 1), "08:00", to=None),
        tt.MeetingException("A", date(2027, 3, 15), "08:00", to=tt.Replacement(rooms=["small"])),
    ]
    result = evolve(tt.solve(case, workers=1), timetable=tt.Timetable([lesson("A")], exceptions=made), rearranged=made)
    Terminal().result(case, result)
    assert (
        "1 meeting rearranged:\n  A on Mon 15 Mar 2027 at 08:00 is in small instead of big.\n"
        "1 meeting cancelled, for want of another time or room:\n  A on Mon 1 Mar 2027 at 08:00 is cancelled.\n"
    ) in capsys.readouterr().err


def test_no_score_is_described_by_an_internal_name():
    assert not [x.meaning for x in OBJECTIVES.values() if "_" in x.meaning + x.reading.title]
