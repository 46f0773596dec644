"""The one function that Python calls."""

from cpsat_tt.local.kernel.anneal import anneal, has_moved, save
from cpsat_tt.local.kernel.board import commit, occupy, put, register
from cpsat_tt.local.kernel.costs import refresh, touch_day
from cpsat_tt.local.kernel.ejection import anneal_events, load_events, shed_events
from cpsat_tt.local.kernel.native import compiled, opened
from cpsat_tt.local.kernel.repair import pend, repair, shed
from cpsat_tt.local.layout import Command, Tables


@compiled
def _load(t: Tables) -> None:
    """Enter the lessons that are marked as placed on an empty board, and measure every term."""
    now = t.run
    for number in range(now.lessons):
        lesson = t.lessons[number]
        has_moved(t, number)
        if lesson.placed:
            put(t, number)
            for channel in range(t.courses[lesson.course].channels):
                occupy(t, number, channel, t.cells[lesson.rooms + channel])
            register(t, number, lesson.day, lesson.slot, lesson.length, lesson.rooms, 1)
            commit(t)
        else:
            pend(t, number)
    for day in range(now.days):
        touch_day(t, day)
    for number in range(now.terms):
        t.goals[t.terms[number].goal].value += refresh(t, number) * t.terms[number].weight
        commit(t)


def entry(address: int, command: int) -> int:
    t, done = opened(address), False
    if command == Command.LOAD:
        _load(t)
    elif command == Command.REPAIR:
        done = repair(t)
    elif command == Command.SHED:
        shed(t)
    elif command == Command.ANNEAL:
        anneal(t)
    elif command == Command.LOAD_EVENTS:
        load_events(t)
    elif command == Command.ANNEAL_EVENTS:
        done = anneal_events(t)
    else:
        shed_events(t)
    if command <= Command.SHED:
        save(t)
    return int(done)
