"""Slips that change who attends what, in the data or between two timetables. All is synthetic."""

import warnings

import openpyxl
import pytest
from attrs import evolve

import cpsat_tt as tt
from cpsat_tt.cli.session import hinting_at_repair
from cpsat_tt.data.instance import OwnColumns, OwnRow
from cpsat_tt.data.outcomes import Transfer
from cpsat_tt.problem.intake import instance_from, timetable_from
from cpsat_tt.problem.problem import Problem
from cpsat_tt.views.words import students_moved_words, way_out_words
from tests.samples import INSTANCES

ANN = {"id": "ann", "takes": ["M"]}


def college(*sections, students=(ANN,), cohorts=()):
    usual = {"subject": "M", "patterns": [{"days": ["Mon"], "starts": ["09:00", "10:00"], "length": 1}]}
    courses = [
        {"id": f"M{n}", "channels": [{"students": 2, "teachers": [f"T{n}"]}], **usual, **more}
        for n, more in enumerate(sections)
    ]
    calendar, rooms = {"days": ["Mon"], "slots": ["09:00", "10:00"]}, [{"id": "R", "capacity": 9}]
    people = {"students": list(students), "cohorts": list(cohorts)}
    return instance_from({"name": "x", "calendar": calendar, "rooms": rooms, "courses": courses, **people})


def said(function, *arguments, **options):
    with warnings.catch_warnings(record=True, action="always") as caught:
        function(*arguments, **options)
    return [str(x.message) for x in caught if x.category is tt.InputWarning]


def doubts(instance):
    return said(tt.check, instance, tt.Timetable([]))


def two_semesters(key=None, first=None, second=None):
    lectures = [{"part": "lecture", "semesters": [n]} for n in (1, 2)]
    labs = [{"part": "lab", "semesters": [n]} | ({key: x} if key else {}) for n, x in ((1, first), (2, second))]
    return *lectures, *labs


@pytest.mark.parametrize(
    ("instance", "words"),
    [
        (college({"track": "standard"}, {"track": "standart"}), "courses[1].track: 'standard' and 'standart' are"),
        (college({"part": "lab"}, {"part": "labs"}), "courses[1].part: 'lab' and 'labs' are read as two parts of 'M'"),
        (college({"part": "lab"}, {}), "courses[1].part: 'M1' has no part, unlike 'M0'"),
        (college(*two_semesters()), "may get 'M0' in semester 1 and 'M3' in semester 2"),
        (college({}, {"subject": "N"}, {"subject": "O"}), "courses[1].subject: nobody can attend 'M1' and 'M2'"),
        (college({}, students=[ANN, ANN | {"id": "A nn"}]), "students[1].id: 'ann' and 'A nn' are read as two"),
        (
            college({}, cohorts=[{"curriculum": "H", "year": 1, "students": 2, "compulsory": ["M0"]}]),
            "both a cohort and students take 'M0'",
        ),
    ],
)
def test_a_slip_is_warned_of_once(instance, words):
    [doubt] = doubts(instance)
    assert words in doubt


@pytest.mark.parametrize("names", ["lab 1|lab 2", "A|B", "group A|group B", "groupA|groupB", "lab I|lab II", "lec|rec"])
def test_parts_that_are_told_apart_on_purpose_are_no_slip(names):
    assert doubts(college(*({"part": name} for name in names.split("|")))) == []


def test_parents_and_the_example_raise_no_doubt():
    assert doubts(college(*two_semesters("parent", "M0", "M1"))) == []
    assert doubts(college({}, {"part": "lab", "parent": "M0"})) == []
    assert said(tt.read, INSTANCES / "college.json") == []


def test_pins_cannot_contradict_each_other_through_parents():
    with pytest.raises(tt.InvalidInput, match=r"pinned\[1\]: nobody can attend both 'M0' and 'M3', since the parent"):
        college(*two_semesters("parent", "M0", "M1"), students=[ANN | {"pinned": ["M0", "M3"]}])


def enrolled(**sections):
    return tt.Timetable([], enrolments=[tt.Enrolment(name, [section]) for name, section in sections.items()])


def test_a_previous_timetable_says_who_is_placed_anew():
    instance, now = college({}, {}, students=[ANN, ANN | {"id": "7"}]), enrolled(ann="M0", **{"7": "M0"})
    [doubt] = said(tt.check, instance, now, previous=enrolled())
    assert "no enrolments, so every student is placed anew" in doubt
    [doubt] = said(tt.check, instance, now, previous=enrolled(ann="M0", **{"07": "M0", "007": "M1"}))
    assert "2 unknown students ('07' and '007'), while the data has 1 new ('7')" in doubt
    assert said(tt.check, instance, now, previous=enrolled(ann="M0")) == []


def test_students_keep_their_sections_when_ids_lose_their_zeros_or_case():
    instance = college({}, {}, students=[ANN, ANN | {"id": "7"}])
    with pytest.warns(tt.InputWarning, match="'ANN' is taken to be 'ann'; in all, 2 ids matched"):
        result = tt.solve(instance, previous=enrolled(ANN="M1", **{"007": "M1"}), time_limit=5, workers=1)
    assert result.timetable.enrolments == enrolled(ann="M1", **{"7": "M1"}).enrolments


def test_those_who_lost_a_section_are_counted_and_listed_for_the_office_only(tmp_path):
    emails = OwnColumns("Students", ["Email"], [OwnRow(["ann"], ["ann@example.org"])])
    instance = evolve(college({}), own_columns=[emails])
    result = tt.solve(instance, previous=enrolled(ann="gone"), time_limit=5, workers=1)
    assert result.changes.transfers == (Transfer("ann", ["gone"], ["M0"]),)
    assert students_moved_words(result.changes) == "0 students changed a section, and 1 lost a section that is gone"
    tt.write(result, path := tmp_path / "t.personal.xlsx", instance)
    book = openpyxl.load_workbook(path)
    assert list(book["Changed sections"].values)[1] == ("ann", "gone", "M0", "ann@example.org")
    assert list(book["Class lists"].values)[1] == ("M0", "ann", 1, "ann@example.org")
    assert tt.read_timetable(path, instance) == result.timetable
    said(tt.write, result, path := tmp_path / "t.xlsx", instance)
    assert "ann@" not in str([list(sheet.values) for sheet in openpyxl.load_workbook(path)])
    tt.write(result, path := tmp_path / "t.html", instance)
    assert '"ann' not in path.read_text(encoding="utf-8")


def test_empty_class_lists_are_warned_of(tmp_path):
    [doubt] = said(tt.write, enrolled(), tmp_path / "t.personal.xlsx", college({}))
    assert "has no enrolments" in doubt


def test_an_unknown_student_leads_to_repair():
    with pytest.raises(tt.InvalidInput, match="solve --from"), hinting_at_repair():
        timetable_from({"lessons": [], "enrolments": [{"student": "bo", "courses": []}]}, college({}))


def test_a_section_that_is_left_out_is_no_broken_rule():
    instance = college({}, {}, {})
    words = way_out_words(tt.explain(instance, time_limit=5, workers=1).way_out, Problem(instance))
    assert "leaving out" in words
    assert "breaking" not in words
