"""The scheduler, on operators that only pretend to work."""

from collections import Counter
from random import Random
from types import SimpleNamespace

import pytest

from cpsat_tt.search.clock import Clock
from cpsat_tt.search.jobs import Outcome
from cpsat_tt.search.pool import Task
from cpsat_tt.search.scheduler import Family, Operator, Scheduler
from cpsat_tt.search.settings import Settings


def operator(name, pays):
    return Operator(name, lambda walk, until: Task(SimpleNamespace(threads=1), lambda outcome: pays))


def seconds_of(*families):
    clock = Clock(Settings(10, 1, deterministic=True), None)
    walk = SimpleNamespace(stage=SimpleNamespace(value=9, bound=0))
    scheduler = Scheduler(walk, families, clock, Random(0))
    for _ in range(1000):
        scheduler.next(10).absorb(Outcome(spent=1))
    return Counter({name: account.seconds for name, account in clock.ledger.items()})


def test_families_that_pay_alike_get_their_shares():
    spent = seconds_of(Family(3, [operator("a", 1)]), Family(1, [operator("b", 1)]))
    assert spent == {"a": 750, "b": 250}


def test_one_that_never_pays_keeps_a_ninth_of_its_share():
    spent = seconds_of(Family(1, [operator("a", 1)]), Family(1, [operator("b", 0)]))
    assert spent["b"] == pytest.approx(100, abs=1)


def test_within_a_family_the_one_that_pays_is_drawn_most_but_not_only():
    spent = seconds_of(Family(1, [operator("a", 1), operator("b", 0)]))
    assert spent["a"] > 5 * spent["b"] > 50


def test_one_that_has_no_task_is_passed_over():
    idle = Operator("idle", lambda walk, until: None)
    assert seconds_of(Family(9, [idle]), Family(1, [idle, operator("a", 0)])) == {"a": 1000}
