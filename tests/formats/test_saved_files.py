"""Files as version 1 of the formats has them. They are never written again: every later release must open them."""

import shutil
from pathlib import Path

import pytest

import cpsat_tt as tt
from cpsat_tt.formats.files import read_answer
from cpsat_tt.page.workspace import Workspace

SAVED = Path(__file__).parent / "saved" / "1"


@pytest.mark.parametrize("name", ["instance.xlsx", "instance"])
def test_spreadsheets_say_what_the_json_does(name):
    assert tt.read(SAVED / name) == tt.read(SAVED / "instance.json")


@pytest.mark.parametrize("name", ["result.json", "lessons.xlsx", "lessons.csv"])
def test_timetables_open_with_their_values(name):
    instance, result = tt.read(SAVED / "instance.json"), read_answer(SAVED / "result.json")
    report = tt.check(instance, tt.read_timetable(SAVED / name, instance))
    assert report.valid
    assert {key: score.value for key, score in report.objectives.items()} == {
        key: score.value for key, score in result.objectives.items()
    }


def test_a_checkpoint_resumes(tmp_path):
    """This also holds the fingerprint of an instance to what it was."""
    (tmp_path / "front.json").write_bytes((SAVED / "front.json").read_bytes())
    front = tt.pareto(tt.read(SAVED / "instance.json"), checkpoint=tmp_path / "front.json", time_limit=0)
    assert front.points == read_answer(SAVED / "front.json").points != ()


def test_a_work_folder_of_the_page_opens_with_its_steps(tmp_path):
    workspace = Workspace(shutil.copytree(SAVED / "work", tmp_path / "work"))
    assert (workspace.step.label, len(workspace.timetable), len(workspace.in_use)) == ("Pin Physics", 4, 4)
    assert workspace.opened.instance.courses[1].pinned == (tt.Pin("Mon", "14:00", 2, ["A1"]),)
    workspace.go(-1)
    assert workspace.opened.instance.courses[1].pinned == ()
