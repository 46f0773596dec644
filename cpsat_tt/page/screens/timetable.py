"""Timetable: the judged timetable, and moving and pinning its lessons."""

import math
from collections.abc import Mapping

from attrs import frozen

from cpsat_tt.analysis.moves import Exchange, Move
from cpsat_tt.data.dates import date_words
from cpsat_tt.page import lessons
from cpsat_tt.page.lessons import Destination, OfLesson, OfTwo
from cpsat_tt.page.requests import Index
from cpsat_tt.page.screens.screen import Action, Screen, require_current
from cpsat_tt.page.tables.shown import of_place
from cpsat_tt.page.tables.sources import source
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
            "swap": (OfTwo, self._swap),
            "pin": (OfLesson, lambda ask: lessons.pin(self.workspace, ask.lesson)),
        }

    def questions(self) -> dict[str, Action]:
        return {
            "times": (OfLesson, self._moves),
            "rooms": (OfChannel, self._moves),
            "if-swapped": (OfTwo, self._offer),
        }

    def state(self) -> Data:
        workspace, opened = self.workspace, self.workspace.latest
        if opened is None or not workspace.timetable:
            return {"timetable": None}
        problem, draft = opened.problem, workspace.draft
        judged = data.of_timetable(
            problem,
            workspace.plan,
            workspace.result,
            [goal.name for goal in lessons.shown_goals(opened)],
            personal=True,
            timetable=workspace.timetable,
            place_of=lambda requirement: of_place(draft, source(draft, problem, requirement)),
        )
        since = {problem.booking(x): x.first_day for x in workspace.timetable if x.first_day and problem.is_current(x)}
        if since:
            for lesson, shown in zip(workspace.plan, judged["lessons"], strict=True):
                shown["notes"] = [f"from {date_words(since[lesson])}"] if lesson in since else []
        return {"timetable": judged}

    def _moves(self, ask: OfLesson) -> Data:
        require_current(self.workspace, ask)
        mover = lessons.mover(self.workspace, ask.lesson)
        moves = mover.in_room(ask.channel) if isinstance(ask, OfChannel) else mover.in_time()
        return {"moves": list(map(self._of_move, moves))}

    def _move(self, ask: Destination) -> Data:
        problem, move = self.workspace.opened.problem, lessons.move(self.workspace, ask)
        on_that_day = (lesson for lesson in move.lessons if lesson.start // problem.week.stride == ask.day)
        lesson = next(on_that_day, move.lessons[0])
        return {"move": self._of_move(move), "lesson": list(move.plan).index(lesson)}

    def _offer(self, ask: OfTwo) -> Data:
        require_current(self.workspace, ask)
        found = lessons.offered_swap(self.workspace, ask)
        return {"swap": found and self._of_swap(found)}

    def _swap(self, ask: OfTwo) -> Data:
        made = lessons.make_swap(self.workspace, ask)
        return {"swap": self._of_swap(made), "lesson": list(made.other.plan).index(made.one.lessons[0])}

    def _of_swap(self, swap: Exchange) -> Data:
        moves = [self._of_move(swap.one), self._of_move(swap.other)]
        return {"moves": moves, "broken": swap.broken, "changes": self._effects(swap.changes)}

    def _of_move(self, move: Move) -> Data:
        problem = self.workspace.opened.problem
        timings, timing = list(problem.timings.get(move.lessons[0].course, ())), problem.timing_of(move.lessons)
        return data.of_lesson(problem, move.lessons[0]) | {
            "days": [lesson.start // problem.week.stride for lesson in move.lessons],
            "timing": timings.index(timing) if timing in timings else None,
            "broken": move.broken,
            "changes": self._effects(move.changes),
        }

    def _effects(self, changes: Mapping[str, float]) -> list[Data]:
        def effect(name: str) -> Data:
            figure, unit = in_units(self.workspace.opened.problem, name, abs(changes[name]), is_change=True)
            return {"title": TITLES[name], "change": math.copysign(figure, changes[name]), "unit": unit}

        return [effect(name) for name, change in changes.items() if change]
