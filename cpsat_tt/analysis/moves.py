"""What moving one lesson would break, and what it would do to each objective. A course with patterns moves whole."""

from collections.abc import Iterator, Sequence
from functools import reduce
from operator import and_

from attrs import frozen

from cpsat_tt.checker.rules import violations
from cpsat_tt.problem.domains import Domains
from cpsat_tt.problem.goals import Goal, plain
from cpsat_tt.problem.plan import Booking, Plan
from cpsat_tt.problem.problem import Problem
from cpsat_tt.problem.sectioning import Sectioning
from cpsat_tt.problem.terms import total
from cpsat_tt.rules.bits import bits, mask_of, run, union
from cpsat_tt.rules.shapes import Timing


def moving_with(problem: Problem, plan: Plan, lesson: Booking) -> Sequence[Booking]:
    """Itself, or all the lessons of its pattern."""
    return plan.lessons[lesson.course] if lesson.course in problem.timings else [lesson]


def is_pinned(problem: Problem, plan: Plan, lesson: Booking) -> bool:
    return any(pin.coincides(x) for pin in problem.pins[lesson.course] for x in moving_with(problem, plan, lesson))


def with_each_room(problem: Problem, course: int, rooms: Sequence[int], channel: int) -> list[tuple[int, ...]]:
    """These rooms, with the channel in each that it could be put in, then in none if it can do without, or has none."""
    count = len(problem.courses[course].channels)
    padded = (*rooms, *[problem.nowhere] * count)[:count]
    choices = bits(problem.offered(course, channel) | 1 << padded[channel])
    return [(*padded[:channel], room, *padded[channel + 1 :]) for room in choices]


@frozen
class Move:
    lessons: Sequence[Booking]
    plan: Plan
    broken: Sequence[str]
    changes: dict[str, float]


class Mover:
    """The moves of one lesson of a plan. Only the rules, terms and students that concern its course are looked at.

    Pins are not among those rules, since a pin goes along with its lesson. Students stay in their sections.
    """

    def __init__(self, domains: Domains, goals: Sequence[Goal], plan: Plan, lesson: Booking) -> None:
        problem = self.problem = domains.problem
        self.domains = domains
        self.lesson = lesson
        self.lessons = moving_with(problem, plan, lesson)
        self.timings = list(problem.timings.get(lesson.course, ()))
        self._everyone = plan.sectioning
        plan = plan.attended(_attending(plan.sectioning, lesson.course))
        others = list(plan.lessons[lesson.course])
        for moving in self.lessons:
            others.remove(moving)
        self._rest = plan.replacing({lesson.course: others})
        self._anyway = set(violations(problem, self._rest, [lesson.course], partial=True))
        without = set(violations(problem, self._rest, [lesson.course]))
        self._anyway |= {
            x for x in violations(problem, plan, [lesson.course]) if x.rule == "weekly_hours" or x in without
        }
        touched = {goal: goal.touching([lesson.course]) for goal in goals}
        self._goals = [(goal, terms, total(problem, plan, terms)) for goal, terms in touched.items()]

    def to(self, start: int, rooms: Sequence[int] | None = None) -> Move:
        """Without `rooms`, each channel keeps its room if it can, or else takes the most preferred, then smallest."""
        mask = run(start, self.lesson.length) & self.problem.week.day_of(start)
        return self._judged([self.lesson._replace(start=start, mask=mask)], rooms)

    def to_timing(self, timing: Timing, rooms: Sequence[int] | None = None) -> Move:
        return self._judged(self.problem.lessons_of(self.lesson.course, timing), rooms)

    def nearest_to(self, start: int, rooms: Sequence[int] | None = None, like: Booking | None = None) -> Move | None:
        """To this start or, of the timings that have a lesson there, to the one that is most `like` a lesson's own."""
        if not self.timings:
            return self.to(start, rooms)
        (day, slot), like = divmod(start, self.problem.week.stride), like or self.lesson

        def unlikeness(timing: Timing) -> tuple[bool, bool]:
            return timing.weeks != self.lesson.weeks, timing.length != like.length

        timing = min((x for x in self.timings if x.slot == slot and x.days >> day & 1), key=unlikeness, default=None)
        return timing and self.to_timing(timing, rooms)

    def to_rooms(self, rooms: Sequence[int]) -> Move:
        return self._judged(self.lessons, rooms)

    def _judged(self, lessons: Sequence[Booking], rooms: Sequence[int] | None) -> Move:
        rooms = tuple(self._rooms(lessons) if rooms is None else rooms)
        lessons = [lesson._replace(rooms=rooms) for lesson in lessons]
        plan = self._rest.adding(lessons)
        broken = [
            x.message
            for x in violations(self.problem, plan, [self.lesson.course])
            if x not in self._anyway and x.rule != "pinned"
        ]
        changes = {
            g.name: plain((total(self.problem, plan, terms) - before) * g.unit) for g, terms, before in self._goals
        }
        return Move(lessons, plan.attended(self._everyone), broken, changes)

    def _rooms(self, lessons: Sequence[Booking]) -> Iterator[int]:
        problem, times, held = self.problem, union(lesson.mask for lesson in lessons), self.lesson.rooms
        meanwhile = self._rest.of(course for course, mask in enumerate(self._rest.masks) if mask & times)
        neighbours = (other for other in meanwhile if other.mask & times and problem.share_a_week(other, lessons[0]))
        taken = mask_of(room for other in neighbours for room in other.rooms)
        channels = problem.courses[self.lesson.course].channels
        for index, usable in enumerate(zip(*map(self.domains.rooms, lessons), strict=True)):
            own = held[index] if index < len(held) else None
            vacant = reduce(and_, usable) & ~((taken | mask_of(held[index + 1 :])) & problem.all_rooms)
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
        """One for each of its course's `timings`, or else for each start from which it ends within the day."""
        if self.timings:
            return list(map(self.to_timing, self.timings))
        week = self.problem.week
        return [self.to(start) for start in bits(week.all) if not run(start, self.lesson.length) & ~week.day_of(start)]

    def in_room(self, channel: int) -> list[Move]:
        course, rooms = self.lesson.course, self.lesson.rooms
        if channel >= len(self.problem.courses[course].channels):
            return []
        return list(map(self.to_rooms, with_each_room(self.problem, course, rooms, channel)))


@frozen
class Exchange:
    """Two lessons, or two patterns, in each other's places."""

    one: Move
    other: Move
    """Its plan has both moves."""
    broken: Sequence[str]
    changes: dict[str, float]


def swap(domains: Domains, goals: Sequence[Goal], plan: Plan, one: Booking, other: Booking) -> Exchange | None:
    """They exchange their rooms too, unless other rooms break fewer rules. Patterns must each have the other's."""
    problem, courses = domains.problem, [one.course, other.course]
    anyway = set(violations(problem, plan, courses))

    def moved(plan: Plan, lesson: Booking, to: Booking, *, with_rooms: bool) -> Move | None:
        mover = Mover(domains, (), plan, lesson)
        rooms = to.rooms if with_rooms and len(to.rooms) == len(lesson.rooms) else None
        return mover.nearest_to(to.start, rooms, like=to)

    def exchanged(with_rooms: bool) -> Exchange | None:
        rest = [x for x in plan.lessons[other.course] if x not in moving_with(problem, plan, other)]
        if (there := moved(plan.replacing({other.course: rest}), one, other, with_rooms=with_rooms)) is None:
            return None
        both = there.plan.adding(moving_with(problem, plan, other))
        if (back := moved(both, other, one, with_rooms=with_rooms)) is None:
            return None
        broken = [x.message for x in violations(problem, back.plan, courses) if x not in anyway and x.rule != "pinned"]
        terms = {goal: goal.touching(courses) for goal in goals}
        gains = {g: total(problem, back.plan, own) - total(problem, plan, own) for g, own in terms.items()}
        return Exchange(there, back, broken, {goal.name: plain(gain * goal.unit) for goal, gain in gains.items()})

    if other in moving_with(problem, plan, one):
        return None
    return min(filter(None, map(exchanged, (True, False))), key=lambda found: len(found.broken), default=None)


def _attending(sectioning: Sectioning, course: int) -> Sectioning:
    """With only the students of this course. Nobody else's clashes change when it moves."""
    return Sectioning(tuple(part for part in body if course in part[0]) for body in sectioning.bodies)
