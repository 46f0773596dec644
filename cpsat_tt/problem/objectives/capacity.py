"""The students who have no seat, for each hour."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from itertools import pairwise
from typing import TYPE_CHECKING

from cpsat_tt.problem.breaches import Breach
from cpsat_tt.problem.domains import Domains
from cpsat_tt.problem.parts import Part, RoomPrices
from cpsat_tt.problem.plan import Booking, Plan
from cpsat_tt.problem.problem import Problem
from cpsat_tt.problem.sentences import placed
from cpsat_tt.problem.terms import Objective, Reading, Share, Term, in_weeks
from cpsat_tt.rules.bits import bits, count
from cpsat_tt.validation.wording import plural

if TYPE_CHECKING:
    from cpsat_tt.encoding.build import Encoding
    from cpsat_tt.encoding.logic import Expr, Lit


class Standing(Term):
    """Of all the courses of a week. Counts give a slot's least overflow, so it can be told from times alone."""

    is_lower_with_counted_rooms = True
    monotone = True

    def value(self, problem: Problem, plan: Plan) -> int:
        return _standing(problem, plan.of(self.courses))

    def items(self, problem: Problem, plan: Plan) -> Iterator[Breach]:
        return (Breach(_standing(problem, [lesson]), [lesson]) for lesson in plan.of(self.courses))

    def words(self, problem: Problem, share: Share, item: Breach) -> str:
        standing = plural(item.cost // item.lessons[0].length, "student")
        return f"{placed(problem, item.lessons, with_rooms=True)} has no seat for {standing}"

    def parts(self, problem: Problem) -> Iterator[Part]:
        for course in self.courses if _is_soft(problem) else ():
            for index, channel in enumerate(problem.courses[course].channels):
                yield RoomPrices(course, index, [max(0, channel.students - seats) for seats in problem.seats])

    def floor(self, domains: Domains) -> int:
        """For each number of seats: the hours of the channels larger than that, beyond those of such rooms."""
        problem, hours = domains.problem, Counter[int]()
        for course in self.courses if _is_soft(problem) else ():
            for size in _sizes(problem, course):
                hours[size] += problem.hours[course]
        for room in problem.rooms:
            hours[room.capacity] -= count(problem.week.all)
        least = beyond = 0
        for size, smaller in pairwise([*sorted(hours, reverse=True), 0]):
            beyond += hours[size]
            least += max(0, beyond) * (size - smaller)
        return max(least, super().floor(domains))

    def ceiling(self, problem: Problem) -> int:
        return problem.week.size * sum(x.students for course in self.courses for x in problem.courses[course].channels)

    def encode(self, model: Encoding) -> Expr:
        return self._where_rooms_are_chosen(model) + self._where_rooms_are_counted(model)

    def _where_rooms_are_chosen(self, model: Encoding) -> Expr:
        problem, roomed, costs = model.problem, model.scope.roomed, []
        held = _standing(problem, (x for x in model.held.of(self.courses) if x.mask & roomed)) if roomed else 0
        for option in (option for course in model.options.keys() & self.courses for option in model.options[course]):
            for channel, rooms in zip(problem.courses[option.course].channels, option.rooms, strict=False):
                for room, literal in rooms.items():
                    if (standing := channel.students - problem.seats[room]) > 0:
                        costs += [(hour, standing) for _, hour in model.hours_in(option, literal)]
        return held + model.weigh(costs)

    def _where_rooms_are_counted(self, model: Encoding) -> Expr:
        counted = model.week.all & ~model.scope.roomed
        if not counted or not _is_soft(model.problem):
            return 0
        channels: dict[int, list[tuple[int, Lit]]] = defaultdict(list)
        for course in self.courses:
            sizes = _sizes(model.problem, course)
            taught = [(time, True) for time in bits(model.held.masks[course] & counted)]
            free = ((time, some) for time, some in model.covering(course).items() if counted >> time & 1)
            for time, literal in [*taught, *((time, model.any_of(some, exclusive=True)) for time, some in free)]:
                channels[time] += [(size, literal) for size in sizes]
        some = model.domains.unlike(self.courses)
        return model.add_up(_least_overflow(model, model.open_rooms(some, time), x) for time, x in channels.items())


def _is_soft(problem: Problem) -> bool:
    return "capacity" in problem.instance.soft_rules


def _sizes(problem: Problem, course: int) -> list[int]:
    """Of the channels that cannot do without a room."""
    return [x.students for x in problem.courses[course].channels if not (x.roomless or x.room_optional)]


def _standing(problem: Problem, lessons: Iterable[Booking]) -> int:
    total = 0
    for lesson in lessons:
        for channel, room in zip(problem.courses[lesson.course].channels, lesson.rooms, strict=False):
            if channel.students > problem.seats[room]:
                total += (channel.students - problem.seats[room]) * lesson.length
    return total


def _least_overflow(model: Encoding, available: int, channels: list[tuple[int, Lit]]) -> Expr:
    """The sum, over every number of seats, of the channels larger than that beyond the rooms larger than that."""
    rooms = [(model.problem.rooms[room].capacity, None) for room in bits(available)]
    events = sorted([*channels, *rooms, (0, False)], key=lambda event: -event[0])
    free: list[Lit] = []
    held = supply = above = 0
    seats: dict[tuple[int, int], int] = defaultdict(int)
    for size, literal in events:
        if above > size and held + len(free) > supply:
            seats[len(free), supply - held] += above - size
        above = size
        supply += literal is None
        held += literal is True
        if literal is not None and not isinstance(literal, bool):
            free.append(literal)
    return model.weigh((model.excess(free[:n], left, len(rooms)), width) for (n, left), width in seats.items())


def _shares(problem: Problem) -> Iterator[Share]:
    for semester, every in problem.semesters.items():
        for taught, weeks in problem.weeks.having(semester, every).items():
            share = problem.weeks.share(weeks, semester)
            yield Share(in_weeks(Standing(()), taught), share, "all courses", semester, weeks)


OBJECTIVE = Objective("students without a seat, for each hour", Reading("Seats lacking", "seat", "a week"), _shares)
