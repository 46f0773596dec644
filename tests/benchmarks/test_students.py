import pytest
from attrs import evolve

import cpsat_tt as tt
from benchmarks import mip, students
from benchmarks.records import Options
from tests.samples import course, instance


def test_universities_are_set_against_their_records(tmp_path):
    (tmp_path / "records.tsv").write_text("instance\tbest_known\tunitime_60s\na\t100\t300\nb\t10\tnone\nc\t5\t60\n")
    for name in "a.xml", "b.xml.gz", "c.xml":
        (tmp_path / name).touch()
    options = Options(False, 3, 1, None, tmp_path)
    records = [
        {
            "trial": {"instance": trial.label},
            "leading": cost and "total",
            "values": {"total": cost} if cost else {},
            "bounds": {"total": 7},
            "trace": [(1.5, 999, 0), (9, cost, 7)] if cost else [],
            "megabytes": megabytes,
        }
        for trial, cost, megabytes in zip(students.universities(options, 60), (200, 80, None), (1, 3, 2), strict=True)
    ]
    assert students.universities_table(records, options).splitlines()[2:] == [
        "| a | 1 of 1 | 1.5 | 200 | 7 | 100 | 2.00 | 300 | 3.00 | 1 |",
        "| b | 1 of 1 | 1.5 | 80 | 7 | 10 | 8.00 | none | none | 3 |",
        "| c | 0 of 1 | never | none | 0 | 5 | none | 60 | 12.00 | 2 |",
        "| **all; geometric mean** | 2 of 3 |  |  |  |  | 4.00, on 2 |  | 6.00, on 2 | 3 |",
    ]


@pytest.mark.parametrize(
    ("key", "beyond"),
    [
        ("students", instance(course("A"), students=[tt.Student("s", ["A"])])),
        ("links", instance(course("A"), links=[tt.Link("max_weekdays", ["A"], 1)])),
        ("subject", instance(course("A", subject="S"))),
        ("patterns", instance(evolve(course("A"), patterns=[tt.Pattern(["Mon"], ["08:00"], 2)]))),
        ("times in some weeks", instance(course("A"), rooms=[tt.Room("R", 50, [tt.Times(["Mon"], weeks="odd")])])),
    ],
)
def test_the_mip_refuses_what_it_cannot_state(key, beyond):
    with pytest.raises(ValueError, match=f"cannot state {key},"):
        mip.PaperModel(beyond, "flow")
