"""The property tests are worth only as much as what they draw."""

from collections.abc import Mapping
from random import Random
from typing import get_args, get_type_hints

import attrs
import pytest

import cpsat_tt as tt
from cpsat_tt.problem.intake import validated
from cpsat_tt.rules.measures import MEASURES
from cpsat_tt.rules.relations import RELATIONS
from tests import oracle, strategies
from tests.strategies.rules import random_kinds

DRAWS = 300
NO_RULES = {"Instance.objectives", "Instance.weights", "Calendar.timezone"}
NO_RULES |= {"Instance.left_out", "Instance.language", "Instance.words"}
NO_RULES |= {"Instance.absences", *(f"Absence.{x.name}" for x in attrs.fields(tt.Absence))}  # see tests/dates


@pytest.fixture(scope="module")
def planted():
    return [strategies.planted_from(Random(seed)) for seed in range(DRAWS)]


@pytest.fixture(scope="module")
def tiny():
    return [strategies.tiny_from(Random(seed)) for seed in range(DRAWS)]


@pytest.fixture(params=["planted", "tiny"])
def instances(request):
    drawn = request.getfixturevalue(request.param)
    return drawn if request.param == "tiny" else [instance for instance, _ in drawn]


def keys_of(hint):
    if attrs.has(hint):
        hints = get_type_hints(hint)
        for field in (field for field in attrs.fields(hint) if field.eq):  # the others are no part of the problem
            yield f"{hint.__name__}.{field.name}"
            yield from keys_of(hints[field.name])
    for inner in get_args(hint):
        yield from keys_of(inner)


def keys_in(value):
    if attrs.has(type(value)):
        for field in attrs.fields(type(value)):
            if (inner := getattr(value, field.name)) != field.default:
                yield f"{type(value).__name__}.{field.name}"
                yield from keys_in(inner)
    elif isinstance(value, tuple | Mapping):
        for inner in value.values() if isinstance(value, Mapping) else value:
            yield from keys_in(inner)


def test_every_key_is_drawn(instances):
    assert set(keys_of(tt.Instance)) - {key for instance in instances for key in keys_in(instance)} == NO_RULES


def test_many_draws_have_patterns_or_students_and_many_have_neither(instances):
    assert 0.4 < sum(map(strategies.has_events, instances)) / DRAWS < 0.6


def test_every_link_and_limit_is_drawn_hard_and_weighted():
    drawn = {(kind, weight is None) for seed in range(10 * DRAWS) for kind, weight in random_kinds(Random(seed))}
    assert drawn == {(kind, hard) for kind in (*RELATIONS, *MEASURES) for hard in (True, False)}


@pytest.mark.filterwarnings("error")
def test_what_is_drawn_is_well_formed(instances):
    assert all(validated(instance) == instance for instance in instances)


def test_a_planted_timetable_is_valid(planted):
    assert all(oracle.is_valid(instance, timetable) for instance, timetable in planted)


@pytest.mark.parametrize("kind", [*RELATIONS, *MEASURES])
def test_a_planted_timetable_can_keep_each_kind_of_rule_and_break_each_kind_of_wish(kind):
    key, breaches = ("links", oracle.link_breaches) if kind in RELATIONS else ("limits", oracle.limit_breaches)

    def broken(weight):
        for instance, timetable in (
            strategies.planted_from(Random(seed), kinds=[(kind, weight)]) for seed in range(30)
        ):
            yield from (bool(breaches(instance, rule, timetable.lessons)) for rule in getattr(instance, key))

    assert False in broken(None)
    assert True in broken(1)


def test_many_tiny_instances_have_timetables_and_many_have_none(tiny):
    assert 30 <= sum(bool(oracle.timetables(instance)) for instance in tiny[:60]) <= 50
