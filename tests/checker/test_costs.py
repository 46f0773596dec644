import csv

import pytest
from hypothesis import given, settings

import cpsat_tt as tt
from cpsat_tt.data.formulations import COMPONENTS, WEIGHTS
from tests import oracle, strategies
from tests.samples import (
    EXAMPLE,
    EXAMPLE_TIMETABLE,
    PUBLIC,
    cohort,
    course,
    instance,
    lesson,
    needs_public_data,
)


def test_the_worked_example():
    example = tt.read(EXAMPLE)
    report = tt.check(example, tt.read_timetable(EXAMPLE_TIMETABLE, example), weights={"flow": 0.001, "load": 0.1})
    assert report.valid
    assert {name: score.value for name, score in report.objectives.items()} == {
        "flow": 2000,
        "conflicts": 1,
        "smoothing": 7,
        "load": 6,
    }
    assert report.total == tt.Score(2.6)
    assert report.breakdown["flow"] == (tt.Part("Engineering year 1", 2000, 1),)


def test_a_soft_pair_counts_in_every_cohort_that_lists_it():
    cohorts = [cohort("A", "B"), cohort("", "AB", name="Q"), cohort("A", name="R")]
    report = tt.check(
        instance(course("A"), course("B"), cohorts=cohorts),
        tt.Timetable([lesson("A"), lesson("B", rooms=["small"])]),
    )
    assert [part.value for part in report.breakdown["conflicts"]] == [2, 2, 0]


@settings(max_examples=120)
@given(strategies.planted())
def test_every_objective_is_what_the_statement_says(case):
    report = tt.check(*case, objectives=strategies.ALL_OBJECTIVES)
    expected = oracle.values(*case)
    assert report.valid
    for name, score in report.objectives.items():
        assert score.value == float(expected[name]), name
        assert sum(part.value for part in report.breakdown[name]) == pytest.approx(score.value)


@needs_public_data
def test_the_public_solutions_cost_what_the_validator_says():
    rows = list(csv.DictReader((PUBLIC / "costs.tsv").read_text().splitlines(), delimiter="\t"))
    assert rows
    for row in rows:
        public = tt.read(PUBLIC / "instances" / row["instance"])
        timetable = tt.read_timetable(PUBLIC / "solutions" / row["solution"], public)
        report = tt.check(public, timetable)
        found = {name: report.objectives[name].value for name in COMPONENTS} | {"hard": len(report.violations)}
        found |= {name: tt.check(public, timetable, formulation=name).total.value for name in WEIGHTS}
        assert found == {name: int(row[name]) for name in found}, row["solution"]
        assert report.total.value == int(row["UD2"])
