"""`convert` loses nothing: whatever JSON can say comes back from a workbook, and from CSV files."""

import re

import pytest
from attrs import evolve
from hypothesis import given, settings
from hypothesis import strategies as st

import cpsat_tt as tt
from cpsat_tt.formats.json import document, instance_of, timetable_of
from cpsat_tt.formats.sheets import instances, timetables
from cpsat_tt.formats.sheets.tables import tidied
from cpsat_tt.problem.intake import fingerprint
from cpsat_tt.validation.spelling import composed
from tests import strategies
from tests.samples import INSTANCES, ROOT

AWKWARD = [
    "=1+1", "'=x", "-", "@a", "<b>x</b>", " a ", "a;b", "a, b", '"', '"a"', "007", "1.0",
    "TRUE", "8:00", "08:00", "09:00", "Monday", "Mon", "always", "pm", "#N/A", "a\nb", "_x0041_",
    "Slot", "End of day", "Course", "*2", "a\\", "\xa0", "8", "e\u0301", "\u2126",
    "a", "b", "all", "--", "End", "(sem 2)", "a *3", "A", "8:00-9:00", "TBA", "only", "and", "afternoon", "M.",
]  # fmt: skip
names = st.lists(
    st.sampled_from(AWKWARD) | st.text(min_size=1, max_size=5), min_size=60, max_size=60, unique_by=composed
)


def renamed(value, new):
    """Every generated name, such as c0 or s3, replaced by another, also in "p0 year 1 group g2"."""
    if isinstance(value, dict):
        return {renamed(key, new): renamed(item, new) for key, item in value.items()}
    if isinstance(value, list):
        return [renamed(item, new) for item in value]
    generated = r"\b([cdgprst]\d|north|south|west|beamer|random|lab|Algebra|A to L)\b"
    return re.sub(generated, lambda match: new(match[0]), value) if isinstance(value, str) else value


@st.composite
def awkwardly_named(draw):
    (instance, timetable), pool, rng = draw(strategies.planted()), draw(names), draw(strategies.randoms)
    chosen = {f"s{n}": f"{8 + n:02}:00" for n in range(6)} if rng.random() < 0.4 else {}
    pool = [name for name in pool if name not in chosen.values()]
    if not chosen and rng.random() < 0.3:
        chosen = {instance.calendar.days[0]: pool[-1], "s0": pool.pop()}

    def new(old):
        return chosen[old] if old in chosen else chosen.setdefault(old, pool.pop())

    more = [{}, {"objectives": ["load", "flow"]}, {"weights": {"flow": 1.125, "load": 1e-7}}, {"left_out": pool[:2]}]
    instance = instance_of(renamed(document(evolve(instance, **rng.choice(more))), new))
    return instance, timetable_of(renamed(document(timetable), new), instance)


def as_read(*tables):
    return {
        table.title: tidied((r, c, cell) for r, row in enumerate(table.rows, 1) for c, cell in enumerate(row, 1))
        for table in tables
    }


pytestmark = pytest.mark.filterwarnings("ignore:.*(read as|not who attends):cpsat_tt.InputWarning")


@given(awkwardly_named())
def test_anything_comes_back_from_its_cells(case):
    instance, timetable = case
    assert instances.read(as_read(*instances.tables(instance))) == instance
    tables = timetables.table(timetable, instance), *timetables.enrolment_tables(timetable, instance)
    assert timetables.read(as_read(*tables), instance, strict=True) == timetable


@pytest.mark.parametrize(("whole", "lessons"), [("data.xlsx", "lessons.xlsx"), ("folder", "lessons.csv")])
@settings(max_examples=settings.default.max_examples // 6)
@given(awkwardly_named())
def test_anything_comes_back_from_its_files(tmp_path_factory, whole, lessons, case):
    (instance, timetable), folder = case, tmp_path_factory.mktemp("sheets")
    tt.write(instance, folder / whole)
    tt.write(timetable, folder / lessons, instance)
    assert fingerprint(tt.read(folder / whole)) == fingerprint(instance)
    assert set(tt.read_timetable(folder / lessons, instance)) == set(timetable)


@pytest.mark.parametrize("name", ["data.xlsx", "folder"])
@pytest.mark.parametrize("source", [INSTANCES / "faculty.json", ROOT / "tests/formats/saved/1-rules/instance.json"])
def test_a_whole_faculty_comes_back(source, name, tmp_path):
    tt.write(instance := tt.read(source), tmp_path / name)
    assert fingerprint(tt.read(tmp_path / name)) == fingerprint(instance)


def test_a_folder_keeps_nothing_of_the_instance_before(tmp_path):
    instance = tt.read(INSTANCES / "worked-example.json")
    tt.write(evolve(instance, left_out=["a rule"]), tmp_path)
    tt.write(instance, tmp_path)
    assert tt.read(tmp_path) == instance
