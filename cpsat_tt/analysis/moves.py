"""What moving one lesson would break, and what it would do to each objective."""

from collections.abc import Iterator, Sequence

from attrs import frozen

from cpsat_tt.checker.rules import violations
from cpsat_tt.problem.domains import Domains
from cpsat_tt.problem.goals import Goal, plain
from cpsat_tt.problem.plan import Booking, Plan
from cpsat_tt.problem.terms import total
from cpsat_tt.rules.bits import bits, mask_of, run


@frozen
class Move:
    lesson: Booking
    plan: Plan
    broken: Sequence[str]
    changes: dict[str, float]


class Mover:
    """The moves of one lesson of a plan. Only the rules and terms that concern its course are looked at.

    Pins are not among those rules, since a pin goes along with its lesson.
    """

    def __init__(self, domains: Domains, goals: Sequence[Goal], plan: Plan, lesson: Booking) -> None:
        problem = self.problem = domains.problem
        self.domains = domains
        self.lesson = lesson
        others = list(plan.lessons[lesson.course])
        others.remove(lesson)
        self._rest = plan.replacing({lesson.course: others})
        self._anyway = set(violations(problem, self._rest, [lesson.course], partial=True))
        without = set(violations(problem, self._rest, [lesson.course]))
        self._anyway |= {
            x for x in violations(problem, plan, [lesson.course]) if x.rule == "weekly_hours" or x in without
        }
        touched = {goal: goal.touching([lesson.course]) for goal in goals}
        self._goals = [(goal, terms, total(problem, plan, terms)) for goal, terms in touched.items()]
        self._neighbours = [other for other in self._rest if problem.share_a_week(other, lesson)]

    def to(self, start: int, rooms: Sequence[int] | None = None) -> Move:
        """Without `rooms`, each channel keeps its room if it can, or else takes the most preferred, then smallest."""
        lesson = self.lesson._replace(
            start=start, mask=run(start, self.lesson.length) & self.problem.week.day_of(start)
        )
        lesson = lesson._replace(rooms=tuple(self._rooms(lesson) if rooms is None else rooms))
        plan = self._rest.adding([lesson])
        broken = [
            x.message
            for x in violations(self.problem, plan, [lesson.course])
            if x not in self._anyway and x.rule != "pinned"
        ]
        changes = {
            g.name: plain((total(self.problem, plan, terms) - before) * g.unit) for g, terms, before in self._goals
        }
        return Move(lesson, plan, broken, changes)

    def _rooms(self, lesson: Booking) -> Iterator[int]:
        taken = mask_of(room for other in self._neighbours if other.mask & lesson.mask for room in other.rooms)
        channels = self.problem.courses[lesson.course].channels
        for index, usable in enumerate(self.domains.rooms(lesson)):
            own = lesson.rooms[index] if index < len(lesson.rooms) else None
            vacant = usable & ~((taken | mask_of(lesson.rooms[index + 1 :])) & self.problem.all_rooms)
            if own is None or not vacant >> own & 1:
                fitting = vacant & self.domains.seating(channels[index].students) or vacant
                own = min(bits(fitting), key=self._rank, default=own)
            if own is not None:
                taken |= 1 << own
                yield own

    def _rank(self, room: int) -> tuple[float, int]:
        wishes, name = self.problem.courses[self.lesson.course].preferred_rooms, self.problem.room_names[room]
        return sum(wish.weight for wish in wishes if name not in wish.rooms), self.problem.seats[room]

    def in_time(self) -> list[Move]:
        """One for each start from which the lesson ends within the day."""
        week = self.problem.week
        return [self.to(start) for start in bits(week.all) if not run(start, self.lesson.length) & ~week.day_of(start)]

    def in_room(self, channel: int) -> list[Move]:
        """One for each room that the channel could be put in, then for none if it can do without, or has none."""
        problem, count = self.problem, len(self.problem.courses[self.lesson.course].channels)
        if channel >= count:
            return []
        rooms = (*self.lesson.rooms, *[problem.nowhere] * count)[:count]
        choices = bits(problem.offered(self.lesson.course, channel) | 1 << rooms[channel])
        return [self.to(self.lesson.start, (*rooms[:channel], room, *rooms[channel + 1 :])) for room in choices]
