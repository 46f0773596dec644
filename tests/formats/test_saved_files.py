"""Files as version 1 of the formats has them. They are never written again: every later release must open them."""

import shutil
from pathlib import Path

import pytest
from attrs import evolve

import cpsat_tt as tt
from cpsat_tt.formats.files import read_answer
from cpsat_tt.page.workspace import Workspace
from cpsat_tt.problem.intake import fingerprint, has_fingerprint

SAVED = Path(__file__).parent / "saved" / "1"
WITH_RULES = SAVED.with_name("1-rules")
WITH_STUDENTS = SAVED.with_name("1-students")


def short(path):
    return path.relative_to(SAVED.parent).as_posix()


@pytest.mark.parametrize(
    "path", [SAVED / "instance.xlsx", SAVED / "instance", WITH_STUDENTS / "instance.xlsx"], ids=short
)
def test_spreadsheets_say_what_the_json_does(path):
    assert tt.read(path) == tt.read(path.with_name("instance.json"))


@pytest.mark.parametrize(
    "path",
    [
        SAVED / "result.json",
        SAVED / "lessons.xlsx",
        SAVED / "lessons.csv",
        WITH_RULES / "result.json",
        WITH_STUDENTS / "result.json",
        WITH_STUDENTS / "lists.personal.xlsx",
    ],
    ids=short,
)
def test_timetables_open_with_the_values_that_were_saved(path):
    instance, result = tt.read(path.with_name("instance.json")), read_answer(path.with_name("result.json"))
    report = tt.check(instance, tt.read_timetable(path, instance), objectives=list(result.objectives))
    assert report.valid
    assert {key: report.objectives[key].value for key in result.objectives} == {
        key: score.value for key, score in result.objectives.items()
    }


@pytest.mark.parametrize("folder", [SAVED, WITH_RULES, WITH_STUDENTS], ids=short)
def test_an_instance_keeps_its_fingerprint(folder):
    assert fingerprint(tt.read(folder / "instance.json")) == read_answer(folder / "result.json").run.fingerprint


def test_a_checkpoint_resumes(tmp_path):
    (tmp_path / "front.json").write_bytes((SAVED / "front.json").read_bytes())
    front = tt.pareto(tt.read(SAVED / "instance.json"), checkpoint=tmp_path / "front.json", time_limit=0)
    assert front.points == read_answer(SAVED / "front.json").points != ()


def test_a_work_folder_of_the_page_opens_with_its_steps(tmp_path):
    workspace = Workspace(shutil.copytree(SAVED / "work", tmp_path / "work"))
    assert (workspace.step.label, len(workspace.timetable), len(workspace.in_use)) == ("Pin Physics", 4, 4)
    assert workspace.opened.instance.courses[1].pinned == (tt.Pin("Mon", "14:00", 2, ["A1"]),)
    workspace.go(-1)
    assert workspace.opened.instance.courses[1].pinned == ()


def test_what_was_saved_for_decomposed_names_still_belongs_to_them(tmp_path):
    folder = SAVED.with_name("1-decomposed")
    instance = tt.read(folder / "instance.json")
    result, front = read_answer(folder / "result.json"), read_answer(folder / "front.json")
    assert instance.courses[0].id == "Probabilit\xe0"
    assert tt.check(instance, result.timetable).valid
    assert has_fingerprint(instance, result.run.fingerprint)
    assert not has_fingerprint(evolve(instance, name="Another").spelled_as(instance), result.run.fingerprint)
    tt.write(front, tmp_path / "front.html", instance)
    checkpoint = shutil.copy(folder / "front.json", tmp_path)
    assert tt.pareto(instance, checkpoint=checkpoint, time_limit=0).points == front.points != ()


def test_electives_that_count_open_as_they_were_saved():
    assert tt.read(SAVED.with_name("1-electives-count") / "instance.json").cohorts[0].electives_count


def test_columns_of_the_users_own_open_as_they_were_saved():
    [own] = tt.read(SAVED.with_name("1-own-columns") / "instance.json").own_columns
    assert (own.sheet, own.titles) == ("Teachers", ("Email", "Office"))
    assert (own.rows[0].of, own.rows[0].cells) == (("t",), ("t@example.org", 12))


def test_long_names_open_as_they_were_saved():
    instance = tt.read(SAVED.with_name("1-long-names") / "instance.json")
    assert instance.long_names == {
        "days": {"D1": "Monday"},
        "slots": {"H1": "09:00-09:45"},
        "teachers": {"AB": "Ada Brown"},
    }


def test_names_that_have_since_gained_a_meaning_stay_names():
    """Release 1.0 wrote this workbook, with the days to, only and am, a room Total, and teachers Staff and M."""
    folder = SAVED.with_name("1-keywords")
    assert tt.read(folder / "instance.xlsx") == tt.read(folder / "instance.json")
