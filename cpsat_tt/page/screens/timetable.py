"""Timetable: the judged timetable, and moving and pinning its lessons."""

import math

from attrs import frozen

from cpsat_tt.analysis.moves import Move
from cpsat_tt.page import lessons
from cpsat_tt.page.lessons import Destination, OfLesson
from cpsat_tt.page.requests import Index
from cpsat_tt.page.screens.screen import Action, Screen, require_current
from cpsat_tt.problem.problem import Problem
from cpsat_tt.validation.structure import Data
from cpsat_tt.views import data
from cpsat_tt.views.scores import TITLES, in_units


@frozen(kw_only=True)
class OfChannel(OfLesson):
    channel: Index


class TimetableScreen(Screen):
    def changes(self) -> dict[str, Action]:
        return {
            "move": (Destination, self._move),
            "pin": (OfLesson, lambda ask: lessons.pin(self.workspace, ask.lesson)),
        }

    def questions(self) -> dict[str, Action]:
        return {"times": (OfLesson, self._moves), "rooms": (OfChannel, self._moves)}

    def state(self) -> Data:
        workspace, opened = self.workspace, self.workspace.latest
        if opened is None or not workspace.timetable:
            return {"timetable": None}
        names = [goal.name for goal in opened.goals]
        return {"timetable": data.of_timetable(opened.problem, workspace.plan, workspace.result, names, personal=True)}

    def _moves(self, ask: OfLesson) -> Data:
        require_current(self.workspace, ask)
        mover = lessons.mover(self.workspace, ask.lesson)
        moves = mover.in_room(ask.channel) if isinstance(ask, OfChannel) else mover.in_time()
        return {"moves": [of_move(mover.problem, move) for move in moves]}

    def _move(self, ask: Destination) -> Data:
        problem, move = self.workspace.opened.problem, lessons.move(self.workspace, ask)
        on_that_day = (lesson for lesson in move.lessons if lesson.start // problem.week.stride == ask.day)
        lesson = next(on_that_day, move.lessons[0])
        return {"move": of_move(problem, move), "lesson": list(move.plan).index(lesson)}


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
