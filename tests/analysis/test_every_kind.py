"""Each kind of link and limit, hard and weighted, against brute force. Random draws might pass one over."""

from random import Random

import pytest
from attrs import evolve

import cpsat_tt as tt
from cpsat_tt.rules.measures import MEASURES
from cpsat_tt.rules.relations import RELATIONS
from tests import oracle, strategies


def telling(kind):
    """An instance whose one rule is a wish, the timetables that keep it, and those that break it. It has both."""
    key, breaches = ("links", oracle.link_breaches) if kind in RELATIONS else ("limits", oracle.limit_breaches)
    events = kind.endswith("_weeks") or None  # only patterns choose their weeks
    for seed in range(1000):
        problem = strategies.tiny_from(Random(f"{kind}{seed}"), kinds=[(kind, 1)], events=events)
        for rule in getattr(problem, key):
            timetables = oracle.timetables(problem)
            kept = [lessons for lessons in timetables if not breaches(problem, rule, lessons)]
            if 0 < len(kept) < len(timetables):
                return problem, kept, [lessons for lessons in timetables if breaches(problem, rule, lessons)]
    raise AssertionError(f"{kind} never makes a difference")


def hardened(problem):
    links = [evolve(link, weight=None, factor=None) for link in problem.links]
    return evolve(problem, links=links, limits=[evolve(limit, weight=None) for limit in problem.limits])


def assert_mended(problem, valid, previous, order):
    everything = (oracle.values(problem, lessons, previous) for lessons in valid)
    best = min([float(values[name]) for name in order] for values in everything)
    for encoding in "tight", "plain":
        result = tt.solve(problem, objectives=order, previous=previous, encoding=encoding, workers=1)
        assert [result.objectives[name] for name in order] == [tt.Score(value, value) for value in best]


@pytest.mark.parametrize("kind", [*RELATIONS, *MEASURES])
def test_a_timetable_that_breaks_a_rule_is_mended_as_brute_force_mends_it(kind):
    """So the search is pulled towards a breach, in each form of the model."""
    wishing, kept, broken = telling(kind)
    assert_mended(hardened(wishing), kept, broken[0], ["changes"])
    assert_mended(wishing, kept + broken, broken[0], ["preferences", "changes"])
