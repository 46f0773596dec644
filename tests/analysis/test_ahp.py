import pytest

import cpsat_tt as tt
from tests.samples import errors_of


def judgements(flow_conflicts, flow_smoothing, conflicts_smoothing):
    return [
        tt.Judgement("flow", "conflicts", flow_conflicts),
        tt.Judgement("flow", "smoothing", flow_smoothing),
        tt.Judgement("conflicts", "smoothing", conflicts_smoothing),
    ]


def test_consistent_judgements_give_back_their_ratios():
    assert tt.ahp(judgements(2, 6, 3)) == tt.Priorities({"flow": 0.6, "conflicts": 0.3, "smoothing": 0.1}, 0, [])


def test_three_objectives_have_a_closed_form():
    """The eigenvector is then the rows' geometric means, and the eigenvalue 1 + k + 1/k, with k³ = a12 a23 / a13."""
    found, rows, k = tt.ahp(judgements(3, 5, 3)), [15 ** (1 / 3), 1, 15 ** (-1 / 3)], (9 / 5) ** (1 / 3)
    assert list(found.weights.values()) == pytest.approx([row / sum(rows) for row in rows], abs=1e-4)
    assert found.consistency_ratio == pytest.approx((k + 1 / k - 2) / 2 / 0.58, abs=1e-4)


def test_many_respondents_are_combined_and_the_inconsistent_one_is_named():
    found = tt.ahp(
        {
            "a": judgements(4, 4, 1),
            "b": judgements(1, 1, 1),
            "circular": judgements(4, 1 / 4, 4),
            "its mirror": judgements(4, 16 / 4, 1 / 4),
        }
    )
    assert found.respondents["a"].weights["flow"] == 0.6667
    assert found.weights["flow"] == pytest.approx(0.4974, abs=0.01)
    assert ["circular" in found.warnings[0], "its mirror" in found.warnings[1]] == [True, True]


def test_faulty_judgements_are_all_reported():
    assert errors_of(tt.ahp, {"a": [*judgements(12, 2, 2)[:2], tt.Judgement("smoothing", "flow", 2)]}) == {
        "respondents.a[0].by": "must be from 1/9 to 9, not 12",
        "respondents.a[2]": "compares smoothing with flow again",
        "respondents.a": "does not compare conflicts with smoothing",
    }
