"""Gives out rooms greedily once times are chosen. Where that fails, a model of the day takes over."""

from collections import defaultdict

from cpsat_tt.problem.domains import Domains
from cpsat_tt.problem.plan import Booking, Plan
from cpsat_tt.problem.week import bits, mask_of, union


def give_rooms(domains: Domains, plan: Plan, times: int) -> Plan:
    """Settle the rooms of the lessons at these times, and of those that they overlap in turn.

    Lessons keep their rooms where they can. One for which no room is left ends up without any.
    """
    lessons = list(plan.of(course for course, mask in enumerate(plan.masks) if mask & times))
    while (wider := times | union(x.mask for x in lessons if x.mask & times)) != times:
        times = wider
        lessons = list(plan.of(course for course, mask in enumerate(plan.masks) if mask & times))
    lessons = [lesson for lesson in lessons if lesson.mask & times]
    given = _Desk(domains, plan, lessons).serve(keep=True)
    if failed := domains.problem.week.whole_days(union(x.mask for x in lessons if not given[x])):
        lessons = [lesson for lesson in lessons if lesson.mask & failed]
        afresh = _Desk(domains, plan, lessons).serve(keep=False)
        if sum(map(bool, afresh.values())) > sum(bool(given[lesson]) for lesson in lessons):
            given |= afresh
    changed = {lesson.course for lesson, rooms in given.items() if rooms != lesson.rooms}
    return plan.replacing({c: [x._replace(rooms=given.get(x, x.rooms)) for x in plan.lessons[c]] for c in changed})


def roomless(plan: Plan) -> int:
    """The times of the lessons that have no rooms."""
    return union(lesson.mask for lesson in plan if not lesson.rooms)


class _Desk:
    """Serves the choosiest and largest channels first.

    A room that seats one then seats all that follow, so for lessons of one slot no order does better.
    """

    def __init__(self, domains: Domains, plan: Plan, lessons: list[Booking]) -> None:
        self.domains = domains
        self.problem = domains.problem
        self.plan = plan
        self.lessons = lessons
        self.taken: dict[tuple[int, int], int] = defaultdict(int)
        self.claimed: dict[tuple[int, int], int] = defaultdict(int)

    def _cells(self, lesson: Booking) -> list[tuple[int, int]]:
        times = range(lesson.start, lesson.start + lesson.length)
        return [(semester, time) for semester in self.problem.courses[lesson.course].semesters for time in times]

    def serve(self, *, keep: bool) -> dict[Booking, tuple[int, ...]]:
        queue = []
        for lesson in self.lessons:
            cells, channels = self._cells(lesson), self.problem.courses[lesson.course].channels
            for cell in cells if keep else ():
                self.claimed[cell] |= mask_of(lesson.rooms)
            for index, rooms in enumerate(self.domains.rooms(lesson)):
                students = channels[index].students
                urgency = (-students, not lesson.rooms) if keep else (lesson.start, -lesson.length)
                if "capacity" in self.problem.instance.soft_rules:
                    urgency = (-students, *urgency)
                queue.append((rooms.bit_count(), urgency, lesson, index, rooms, students, cells))
        given: dict[Booking, dict[int, int]] = {lesson: {} for lesson in self.lessons}
        for *_, lesson, index, rooms, students, cells in sorted(queue):
            if vacant := rooms & ~union(map(self.taken.__getitem__, cells)):
                room = given[lesson][index] = self._choose(lesson, index, students, vacant, cells, keep)
                for cell in cells:
                    self.taken[cell] |= 1 << room
        return {
            lesson: tuple(rooms[index] for index in sorted(rooms)) if len(rooms) == len(self.problem.courses[lesson.course].channels) else ()
            for lesson, rooms in given.items()
        }

    def _choose(self, lesson: Booking, channel: int, students: int, vacant: int, cells: list[tuple[int, int]], keep: bool) -> int:
        seats = self.domains.seats
        fitting = vacant & self.domains.seating(students)
        if not fitting:
            largest = max(seats[room] for room in bits(vacant))
            fitting = vacant & self.domains.seating(largest)
        if keep:
            if lesson.rooms and fitting >> lesson.rooms[channel] & 1:
                return lesson.rooms[channel]
            unclaimed = ~union(map(self.claimed.__getitem__, cells))
            usual = mask_of(other.rooms[channel] for other in self.plan.lessons[lesson.course] if other.rooms)
            fitting = fitting & unclaimed & usual or fitting & unclaimed or fitting & usual or fitting
        return min(bits(fitting), key=seats.__getitem__)
