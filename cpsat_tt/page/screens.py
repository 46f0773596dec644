"""What the page is sent to draw."""

import math
from collections.abc import Sequence

from cpsat_tt.analysis.comparing import compare
from cpsat_tt.analysis.moves import Move
from cpsat_tt.data.outcomes import Requirement
from cpsat_tt.data.tradeoffs import Compared
from cpsat_tt.formats.fet.timetables import has_activities
from cpsat_tt.formats.itc2019.solutions import can_hold
from cpsat_tt.formats.text import name_of
from cpsat_tt.page import carrying
from cpsat_tt.page.tables.shown import of_draft, of_place
from cpsat_tt.page.tables.sources import source
from cpsat_tt.page.workspace import REPAIR, Workspace
from cpsat_tt.problem.objectives import DEFAULT_PAIR, OBJECTIVES
from cpsat_tt.problem.problem import Problem
from cpsat_tt.problem.request import wanted
from cpsat_tt.validation.structure import Data, unstructure
from cpsat_tt.views import data
from cpsat_tt.views.scores import TITLES, figures_of, idle, in_units, shown_objectives, unit_of
from cpsat_tt.views.sections import Roll
from cpsat_tt.views.series import convergence
from cpsat_tt.views.words import (
    change_lines,
    gains_and_losses,
    is_said_by_counting,
    meaning,
    minimality,
    students_moved_words,
    way_out_words,
)

IN_USE, CURRENT = "In use", "Current"


def state(workspace: Workspace) -> Data:
    """While the tables have errors, all else is of the data as it last was without."""
    folder = workspace.folder
    shown: Data = {"revision": workspace.revision, "folder": name_of(folder.path), "instance": None, "tables": None}
    if folder.step is None:
        return shown
    shown |= {
        "tables": of_draft(workspace.draft, workspace.remarks),
        "notes": workspace.notes,
        "undo": folder.step.label if folder.at(-1) else None,
        "redo": (step := folder.at(1)) and step.label,
    }
    if (opened := workspace.latest) is None:
        return shown
    problem, timetable, result = opened.problem, workspace.timetable, workspace.result
    order, weights = wanted(problem, None, None)
    changes = result.changes if result and folder.step.label == REPAIR else None
    names = [goal.name for goal in opened.goals]
    judged = data.of_timetable(problem, workspace.plan, result, names, personal=True) if timetable else None
    costly = {score["name"] for score in judged["objectives"] if score["value"]} if judged else ()
    return shown | {
        "instance": data.of_instance(problem),
        "objectives": {name: meaning(name, problem.unit) for name in OBJECTIVES if name != "changes"},
        "fet": {"xml": has_activities(problem.instance), "locked": folder.step.original is not None},
        "itc2019": can_hold(problem.instance),
        "semesters": list(problem.semesters),
        "order": [name for name in order if name not in idle(problem)] or order,
        "pair": [*dict.fromkeys([*(name for name in order if name in costly), *order, *DEFAULT_PAIR])][:2],
        "weights": weights,
        "timetable": judged,
        "history": [unstructure(x) for steps in convergence(result).values() for x in steps] if result else [],
        "changes": changes and list(change_lines(problem, changes.lessons)),
        "studentsMoved": students_moved_words(changes) if changes and problem.instance.students else None,
        "explanation": _explanation(workspace),
    }


def _explanation(workspace: Workspace) -> Data | None:
    if (result := workspace.explanation) is None or result.conflict is None:
        return None
    draft, problem, way_out = workspace.draft, workspace.opened.problem, result.way_out

    def traced(requirement: Requirement) -> Data:
        return {"message": requirement.message, "at": of_place(draft, source(draft, problem, requirement))}

    return {
        "causes": result.conflict.causes,
        "lead": minimality(result.conflict),
        "folded": is_said_by_counting(result.conflict),
        "requirements": [*map(traced, result.conflict.requirements)],
        "wayOut": way_out and way_out_words(way_out, problem),
        "relaxations": [relaxation.message for relaxation in way_out.relaxations] if way_out else [],
    }


def trade_offs(workspace: Workspace) -> Data:
    """The front, and the timetables to be seen beside it. It is asked for apart, since only one screen needs it."""
    opened, front = workspace.opened, workspace.front
    given = {IN_USE: carrying.lessons(workspace.in_use or (), opened.problem)[0], CURRENT: workspace.timetable}
    timetables = {name: timetable for name, timetable in given.items() if timetable}
    problem = opened.problem
    order = [*dict.fromkeys([*(front.order if front else ()), *shown_objectives(problem)])]
    compared = compare(opened.instance, timetables, objectives=order).timetables if timetables else ()
    scored = {timetable.name: _scores(problem, timetable) for timetable in compared}
    return {
        "revision": workspace.revision,
        "front": front and data.of_front(problem, front),
        "units": {name: unit_of(problem, name) for name in OBJECTIVES},
        "inUse": scored.get(IN_USE),
        "current": scored.get(CURRENT),
        "notes": list(gains_and_losses(compared[-1])) if compared else [],
    }


def _scores(problem: Problem, timetable: Compared) -> Data:
    values = figures_of(problem, {name: score.value for name, score in timetable.objectives.items()})
    return {"name": timetable.name, "violations": len(timetable.violations), "values": values}


def students(workspace: Workspace, query: str, sections: Sequence[int], most: int) -> Data:
    """The first of those who attend all these sections and have the query in their name. An exact name comes first."""
    roll, query = Roll(workspace.opened.problem, workspace.plan), query.strip().casefold()
    found = [who for who in roll.attendees if query in who.name.casefold() and set(sections) <= set(who.sections)]
    found.sort(key=lambda who: who.name.casefold() != query)
    shown = [who._asdict() | {"clashes": roll.clashes_of(who)} for who in found[:most]]
    return {"students": shown, "left": len(found) - len(shown), "total": sum(who.students for who in found)}


def of_move(problem: Problem, move: Move) -> Data:
    def effect(name: str, change: float) -> Data:
        figure, unit = in_units(problem, name, abs(change), is_change=True)
        return {"title": TITLES[name], "change": math.copysign(figure, change), "unit": unit}

    timings, timing = list(problem.timings.get(move.lessons[0].course, ())), problem.timing_of(move.lessons)
    changes = [effect(name, change) for name, change in move.changes.items() if change]
    return data.of_lesson(problem, move.lessons[0]) | {
        "days": [lesson.start // problem.week.stride for lesson in move.lessons],
        "timing": timings.index(timing) if timing in timings else None,
        "broken": move.broken,
        "changes": changes,
    }
