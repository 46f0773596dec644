"""The manual's examples run, and its links lead somewhere."""

import re
import shutil
import subprocess
import sys

import pytest

import cpsat_tt as tt
from tests.samples import ROOT, cohort, course, instance

PAGES = [ROOT / "README.md", ROOT / "instances" / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


@pytest.mark.parametrize("page", PAGES, ids=lambda page: str(page.relative_to(ROOT)))
def test_examples_run_and_links_lead_somewhere(page, monkeypatch):
    monkeypatch.chdir(ROOT)
    for example in re.findall(r"```python\n(.*?)```", page.read_text(), re.DOTALL):
        exec(example, {})
    for file, anchor in re.findall(r"\]\(([^)#:]*)(?:#([\w-]+))?\)", page.read_text()):
        target = page.parent / file if file else page
        assert target.exists()
        if anchor:
            headings = re.findall(r"^#+ (.*)", target.read_text(), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings]


USES_THE_NEW_LIMIT = """
from attrs import evolve
import cpsat_tt as tt

def solved(n, weight=None):
    limit = tt.Limit("max_stretches_daily", n, teachers="all", weight=weight)
    tt.write(evolve(tt.read("in.json"), limits=[limit]), "sheets/")
    return tt.solve(tt.read("sheets"), encoding="plain", workers=1)

assert solved(2).status == "optimal"
assert solved(1, weight=3).objectives["preferences"] == tt.Score(3, 3)
assert any("a stretch of lessons at most 1 time a day" in x.message for x in solved(1).conflict.requirements)
"""


@pytest.fixture
def extended(tmp_path):
    """A folder with a copy of the package, to which the manual's additions are made."""
    shutil.copytree(ROOT / "cpsat_tt", tmp_path / "cpsat_tt")
    additions = re.findall(r"```py\n# (\S+)\n(.*?)```", (ROOT / "docs" / "architecture.md").read_text(), re.DOTALL)
    assert len(additions) == 3
    for file, lines in additions:
        with (tmp_path / file).open("a") as source:
            source.write(lines)
    return tmp_path


def test_a_kind_of_limit_is_added_as_the_manual_shows(extended):
    tt.write(instance(course("A", 2, 1, max_daily=2), days=["Mon"]), extended / "in.json")  # two lessons, with a gap
    subprocess.run([sys.executable, "-c", USES_THE_NEW_LIMIT], cwd=extended, check=True)


USES_THE_NEW_OBJECTIVE = """
import cpsat_tt as tt
from cpsat_tt.cli import main
from cpsat_tt.local.layout import DAY_COSTS
from cpsat_tt.problem.objectives.days_in import DaysIn

instance = tt.read("in.json")
result = tt.solve(instance, objectives=["days_in"], local_search=False)
assert (result.history[0].bound, result.objectives["days_in"]) == (2, tt.Score(3, 3))
assert tt.check(instance, result.timetable, objectives=["days_in"]).objectives["days_in"].value == 3
tt.write(result, "result.json")
assert main(["export", "in.json", "result.json", "-o", "report.html"]) == 0
assert "Days at the university" in open("report.html", encoding="utf-8").read()
assert DaysIn.on_day in DAY_COSTS
"""


def test_an_objective_is_added_as_the_manual_shows(extended):
    courses = course("A", 6, 3), course("B", 3)
    tt.write(instance(*courses, days=["Mon", "Tue", "Wed", "Thu"], cohorts=[cohort("AB")]), extended / "in.json")
    subprocess.run([sys.executable, "-c", USES_THE_NEW_OBJECTIVE], cwd=extended, check=True)
