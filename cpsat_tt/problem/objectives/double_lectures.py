"""On a course's days of two hours or more: the hours that have none next to them in the same room."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from typing import TYPE_CHECKING

from cpsat_tt.problem.breaches import Breach
from cpsat_tt.problem.domains import Domains
from cpsat_tt.problem.parts import TaughtCourse
from cpsat_tt.problem.plan import Plan
from cpsat_tt.problem.problem import Problem
from cpsat_tt.problem.sentences import day_of
from cpsat_tt.problem.terms import TIME, CourseTerm, Objective, Reading, Share, for_each_course
from cpsat_tt.rules.bits import bits, count, union

if TYPE_CHECKING:
    from cpsat_tt.encoding.build import Encoding
    from cpsat_tt.encoding.logic import Expr, Lit


class SplitLectures(CourseTerm):
    sees_rooms = True

    @staticmethod
    def on_course(course: TaughtCourse) -> int:
        alone = 0
        for lesson in course.lessons:
            for channel in range(course.channels if lesson.placed and lesson.length == 1 else 0):
                that_day, paired = 0, False
                for other in course.lessons:
                    if other.placed and other.day == lesson.day:
                        that_day += other.length
                        touches = other.slot == lesson.slot + 1 or other.slot + other.length == lesson.slot
                        paired |= (
                            touches and course.rooms[other.rooms + channel] == course.rooms[lesson.rooms + channel]
                        )
                alone += that_day > 1 and not paired
        return alone

    def value(self, problem: Problem, plan: Plan) -> int:
        return sum(map(count, self._alone(problem, plan)))

    def _alone(self, problem: Problem, plan: Plan) -> list[int]:
        """The hours that count, for each channel in each of its rooms."""
        days = (plan.masks[self.course] & day for day in problem.week.days)
        full, stays = union(day for day in days if count(day) > 1), defaultdict[tuple[int, int], int](int)
        for lesson in plan.lessons[self.course]:
            for stay in enumerate(lesson.rooms[: len(problem.courses[self.course].channels)]):
                stays[stay] |= lesson.mask
        return [times & ~(times << 1) & ~(times >> 1) & full for times in stays.values()]

    def items(self, problem: Problem, plan: Plan) -> Iterator[Breach]:
        alone = self._alone(problem, plan)
        for day, times in enumerate(problem.week.days):
            lessons = [lesson for lesson in plan.lessons[self.course] if lesson.mask & times]
            yield Breach(sum(count(hours & times) for hours in alone), lessons, day)

    def words(self, problem: Problem, share: Share, item: Breach) -> str:
        day = day_of(problem, item.lessons[0].start)
        return f"The lessons of {problem.title(self.course)} on {day} are not back to back in one room"

    def floor(self, domains: Domains) -> int:
        """The pinned hours that can have no neighbour, on days with another pinned hour."""
        problem, reach = domains.problem, domains.reach(self.course)
        days = (problem.pinned_plan.masks[self.course] & day for day in problem.week.days)
        alone = union(day for day in days if count(day) > 1) & ~(reach << 1) & ~(reach >> 1)
        return count(alone) * len(problem.courses[self.course].channels)

    def encode(self, model: Encoding) -> Expr:
        there: dict[tuple[int, int], dict[int, list[Lit]]] = defaultdict(lambda: defaultdict(list))
        for lesson, channel, room, literal in model.stays(self.courses):
            for time, hour in model.hours_in(lesson, literal):
                there[channel, time][room].append(hour)
        busy, costs = model.busy(self.courses), []
        for (channel, time), rooms in there.items():
            others = model.any_of(busy[other] for other in bits(model.week.day_of(time)) if other != time)
            alone = []
            for room, hours in rooms.items():
                beside = (hour for t in (time - 1, time + 1) for hour in there.get((channel, t), {}).get(room, ()))
                alone.append(model.penalty([others, model.any_of(hours), *map(model.no, beside)]))
            costs.append(model.any_of(alone))
        return model.add_up(costs)


OBJECTIVE = Objective(
    "hours of a day that are not back to back in one room",
    Reading("Double lectures split up", TIME, "a week"),
    for_each_course(SplitLectures, "double_lectures", lambda _: "should have a day's lessons back to back in one room"),
)
