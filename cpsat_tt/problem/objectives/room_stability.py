"""The rooms that each channel of a course uses beyond its first."""

from __future__ import annotations

from collections import defaultdict
from typing import TYPE_CHECKING

from cpsat_tt.problem.breaches import Breach
from cpsat_tt.problem.parts import TaughtCourse
from cpsat_tt.problem.plan import Plan
from cpsat_tt.problem.problem import Problem
from cpsat_tt.problem.sentences import room_names
from cpsat_tt.problem.terms import CourseTerm, Objective, Reading, Share, for_each_course

if TYPE_CHECKING:
    from cpsat_tt.encoding.build import Encoding
    from cpsat_tt.encoding.logic import Expr, Lit


class ExtraRooms(CourseTerm):
    sees_rooms = True
    monotone = True

    @staticmethod
    def on_course(course: TaughtCourse) -> int:
        lessons, rooms, used = course.lessons, course.rooms, 0
        for channel in range(course.channels):
            for index in range(len(lessons)):
                is_new, room = lessons[index].placed, rooms[lessons[index].rooms + channel]
                for earlier in range(index):
                    if lessons[earlier].placed and rooms[lessons[earlier].rooms + channel] == room:
                        is_new = False
                        break
                used += is_new
        return max(0, used - course.channels)

    def value(self, problem: Problem, plan: Plan) -> int:
        uses = {use for lesson in plan.lessons[self.course] for use in enumerate(lesson.rooms)}
        return len(uses) - len({channel for channel, _ in uses})

    def words(self, problem: Problem, share: Share, item: Breach) -> str:
        rooms = room_names(problem, (room for lesson in item.lessons for room in lesson.rooms))
        return f"{problem.title(self.course)} moves between rooms: {rooms}"

    def encode(self, model: Encoding) -> Expr:
        uses: dict[int, dict[int, list[Lit]]] = defaultdict(lambda: defaultdict(list))
        for _, channel, room, literal in model.stays(self.courses):
            uses[channel][room].append(literal)
        return model.add_up(model.excess(map(model.any_of, rooms.values()), 1) for rooms in uses.values())


OBJECTIVE = Objective(
    "rooms that a course, or each of its parallel classes, uses beyond its first",
    Reading("Courses that change room", "extra room"),
    for_each_course(ExtraRooms),
)
