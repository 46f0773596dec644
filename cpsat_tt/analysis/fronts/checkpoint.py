"""A front in the making, saved as a front's file with what it takes to go on."""

import math
from collections.abc import Mapping, Sequence
from pathlib import Path

from attrs import frozen

from cpsat_tt.analysis.fronts.exploring import Exploration
from cpsat_tt.analysis.fronts.probes import Finding
from cpsat_tt.checker.rules import violations
from cpsat_tt.data.tradeoffs import Front
from cpsat_tt.formats import json
from cpsat_tt.formats.text import Source, name_of
from cpsat_tt.problem.intake import has_fingerprint
from cpsat_tt.problem.request import plan_of
from cpsat_tt.validation.errors import InvalidInput, invalid
from cpsat_tt.validation.structure import structure, unstructure


@frozen
class _State:
    ruled_out: Sequence[Mapping[str, int]]
    done: Sequence[str]
    held: Mapping[str, int] | None = None


def dump(exploration: Exploration, front: Front) -> bytes:
    corners = [
        {name: int(limit) for name, limit in zip(front.order, corner, strict=True) if limit < math.inf}
        for corner in exploration.frontier.ruled_out
    ]
    state = unstructure(_State(corners, sorted(exploration.method.done), exploration.held or None))
    return json.dump(json.document(front) | {json.CHECKPOINT: state})


def resume(path: Source, exploration: Exploration) -> None:
    """Take up what the file has, if it exists. Anything but a checkpoint of this very front is refused."""
    if not Path(path).exists():
        return
    name, problem = name_of(path), exploration.problem
    try:
        data = json.read(path, json.unchanged)
        front = json.answer_of(data)
        if not isinstance(front, Front):
            raise invalid("$", "it holds no front")
        state = structure(_State, data.get(json.CHECKPOINT, {"ruled_out": [], "done": []}))
    except InvalidInput as error:
        raise invalid(name, f"is not a checkpoint ({error.errors[0]}); choose another name") from None
    if not has_fingerprint(problem.instance, front.run.fingerprint):
        raise invalid(name, "is the checkpoint of another instance, or of this one before it was changed")
    if list(front.order) != exploration.method.names:
        raise invalid(name, f"is the checkpoint of other objectives: {','.join(front.order)}")
    held = dict(state.held or {})
    if front.points and held.keys() != {goal.name for goal in exploration.hold}:
        raise invalid(name, f"is the checkpoint of a front that holds {','.join(held) or 'no other objective'}")
    if front.points and exploration.held not in ({}, held):
        raise invalid(name, f"is the checkpoint of a front that holds {','.join(held)} at other values")
    exploration.held = exploration.held or held
    plans = [plan_of(problem, point.timetable) for point in front.points]
    if broken := next((violation for plan in plans for violation in violations(problem, plan)), None):
        raise invalid(name, f"has a timetable that is not valid: {broken.message}")
    exploration.absorb(Finding(plans, state.ruled_out))
    exploration.method.done.update(state.done)
