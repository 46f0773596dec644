"""An instance is validated once, unless it can have changed."""

import gc

import pytest
from attrs import evolve

import cpsat_tt as tt
from cpsat_tt.problem.intake import instance_from, validated
from cpsat_tt.validation.structure import unstructure
from tests import samples


@pytest.fixture
def data():
    plain = unstructure(tt.read(samples.EXAMPLE))
    plain["calendar"].pop("congestion", None)
    return plain | {"objectives": None, "weights": None}


def test_what_was_read_is_not_validated_again_but_a_changed_copy_is(data):
    instance = instance_from(data)
    assert validated(instance) is instance
    with pytest.raises(tt.InvalidInput, match="unknown course"):
        validated(evolve(instance, courses=[]))


def test_a_mapping_that_was_changed_in_place_is_validated(data):
    instance = instance_from(data | {"weights": {"flow": 1}})
    assert validated(instance) is instance
    instance.weights["flow"] = -1
    with pytest.raises(tt.InvalidInput, match=r"weights\.flow"):
        validated(instance)


@pytest.mark.parametrize("enabled", [False, True])
def test_a_refusal_leaves_the_garbage_collector_as_it_was(enabled):
    (gc.enable if enabled else gc.disable)()
    try:
        with pytest.raises(tt.InvalidInput):
            instance_from({})
        assert gc.isenabled() == enabled
    finally:
        gc.enable()
