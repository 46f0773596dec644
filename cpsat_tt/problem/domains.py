"""What each course may choose from, once the rules that concern one lesson alone are applied."""

import math
from collections.abc import Iterable
from functools import cached_property, lru_cache

from cpsat_tt.problem.facts import GONE
from cpsat_tt.problem.plan import Booking
from cpsat_tt.problem.problem import Problem
from cpsat_tt.rules.bits import bits, ends_of_runs, mask_of, run, union
from cpsat_tt.rules.shapes import ALWAYS, TESTS, Choice, Timing

_MOST_PLACEMENTS = 1500


class Domains:
    """The times and rooms that are open to each course.

    With a `grain` above 1, lessons start and end only at every so many slots. That restricts the problem.
    """

    def __init__(self, problem: Problem, grain: int = 1) -> None:
        self.problem = problem
        self._grain = grain
        self._choices = [[r.shape for r in rules if isinstance(r.shape, Choice)] for rules in problem.choices]
        self._timed = [[x for x in choices if x.rooms and x.test != "always"] for choices in self._choices]
        self._seating: dict[int, int] = {}
        self._open_rooms: dict[tuple[int, int], int] = {}
        self._room_starts: dict[tuple[int, int, int], int] = {}
        self._starts: dict[int, dict[int, int]] = {}
        self._lengths: dict[int, list[int]] = {}
        self._reach: dict[int, int] = {}
        self._timings: dict[int, dict[Timing, list[int]]] = {}

    @cached_property
    def one_slot_lessons(self) -> bool:
        return all(self.lengths(course) in ([], [1]) for course in range(len(self.problem.courses)))

    @cached_property
    def fine_grid(self) -> bool:
        """Whether a course has so many placements that a literal for each is too dear."""
        courses = len(self.problem.courses)
        return self.size(run(0, courses)) > _MOST_PLACEMENTS * courses

    def coarser(self) -> "Domains | None":
        """Of a fine grid: with the grain that the day, all weekly hours and all limits on lengths have in common."""
        if not self.fine_grid or self.problem.timings or self.problem.instance.students:
            return None
        lengths = filter(None, map(self.lengths, range(len(self.problem.courses))))
        grain = math.gcd(self.problem.week.slots, *self.problem.hours, *(math.gcd(x[0], x[-1]) for x in lengths))
        return Domains(self.problem, grain) if grain > self._grain else None

    def seating(self, students: int) -> int:
        """The rooms that seat so many."""
        if students not in self._seating:
            self._seating[students] = mask_of(
                room for room, seats in enumerate(self.problem.seats) if seats >= students
            )
        return self._seating[students]

    @cached_property
    def suitable(self) -> list[list[int]]:
        """For each course and channel, the rooms that it may use when they are available."""
        problem, suitable = self.problem, []
        for course, choices in enumerate(self._choices):
            rooms = [problem.offered(course, channel) for channel in range(len(problem.courses[course].channels))]
            suitable.append(_without(rooms, (choice for choice in choices if choice.test == "always")))
        return suitable

    @cached_property
    def needs(self) -> list[list[int]]:
        """The same, for only those channels that cannot do without a room."""
        return [[rooms for rooms in channels if not rooms >> self.problem.nowhere] for channels in self.suitable]

    def open_rooms(self, course: int, times: int, weeks: int = ALWAYS) -> int:
        """The rooms that are available to the course at all of these times."""
        closures = self.problem.closures_in(course, weeks)
        if (key := (id(closures), times)) not in self._open_rooms:
            self._open_rooms[key] = mask_of(room for room, closed in enumerate(closures) if not closed & times)
        return self._open_rooms[key]

    def unlike(self, courses: Iterable[int]) -> list[int]:
        """One of these courses for each way in which rooms are closed to them."""
        return list({id(self.problem.closures[course]): course for course in courses}.values())

    def rooms(self, lesson: Booking) -> list[int]:
        """For each channel, the rooms that it may use for this lesson."""
        available = self.open_rooms(lesson.course, lesson.mask, lesson.weeks)
        rooms = [rooms & available for rooms in self.suitable[lesson.course]]
        if timed := self._timed[lesson.course]:
            return _without(rooms, (x for x in timed if x.catches(lesson.mask, lesson.length, lesson.weeks)))
        return rooms

    def timings(self, course: int) -> dict[Timing, list[int]]:
        """Of a course with patterns: those that are open to it, each with the rooms that each channel may then use."""
        if course not in self._timings:
            every = self.problem.timings[course] if self.problem.syllabi[course].hours != 0 else {}
            self._timings[course] = {timing: rooms for timing in every if all(rooms := self._rooms_at(course, timing))}
        return self._timings[course]

    def _rooms_at(self, course: int, timing: Timing) -> list[int]:
        problem, choices = self.problem, [choice for choice in self._choices[course] if choice.test != "always"]
        available = self.open_rooms(course, problem.week.times_of(timing), timing.weeks)
        rooms = [rooms & available for rooms in self.suitable[course]]
        if not choices and not problem.pins[course]:
            return rooms
        lessons = problem.lessons_of(course, timing)
        caught = [choice for choice in choices if any(choice.catches(x.mask, x.length, x.weeks) for x in lessons)]
        has_pins = all(any(map(pin.coincides, lessons)) for pin in problem.pins[course])
        return _without(rooms, caught) if has_pins and all(choice.rooms for choice in caught) else [0]

    def may_use(self, lesson: Booking) -> bool:
        """Whether the lesson has a room for each channel, and may use them."""
        usable = self.rooms(lesson)
        pairs = zip(lesson.rooms, usable, strict=False)
        return len(lesson.rooms) == len(usable) and all(room != GONE and rooms >> room & 1 for room, rooms in pairs)

    def is_pinned(self, lesson: Booking) -> bool:
        return any(pin.coincides(lesson) for pin in self.problem.pins[lesson.course])

    def most_hours(self, course: int) -> int:
        if course in self.problem.timings:
            return max((timing.hours for timing in self.timings(course)), default=0)
        hours = self.problem.syllabi[course].hours
        return self.problem.week.all.bit_count() if hours is None else hours

    def unpinned_hours(self, course: int) -> int:
        return max(0, self.most_hours(course) - sum(pin.length for pin in self.problem.pins[course]))

    def daily_hours(self, course: int) -> int:
        if course in self.problem.timings:
            return max(self.lengths(course), default=1)
        return min(self.problem.syllabi[course].daily_hours or self.problem.week.slots, self.problem.week.slots)

    def daily_lessons(self, course: int) -> int:
        """The most that one day can have."""
        if course in self.problem.timings:
            return 1
        fitting = min(self.daily_hours(course), self.most_hours(course)) // min(self.lengths(course), default=1)
        return min(fitting, self.problem.syllabi[course].daily_lessons or fitting)

    def closed(self, course: int, test: str) -> int:
        """What the choices with this test close to the course, in any room."""
        return union(choice.times for choice in self._choices[course] if choice.test == test and not choice.rooms)

    def lengths(self, course: int) -> list[int]:
        """The permitted lesson lengths that fit into a day and into the weekly hours."""
        if course not in self._lengths and course in self.problem.timings:
            self._lengths[course] = list(self.starts(course))
        elif course not in self._lengths:
            fitting = run(1, min(self.daily_hours(course), self.most_hours(course))) & ~self.closed(course, "lasts")
            self._lengths[course] = [n for n in bits(fitting) if n % self._grain == 0]
        return self._lengths[course]

    def starts(self, course: int) -> dict[int, int]:
        """For each permitted length, the times at which a lesson may start, and has a room for each channel."""
        if course not in self._starts and course in self.problem.timings:
            found = self._starts[course] = {}
            for timing in sorted(self.timings(course), key=lambda timing: timing.length):
                starts = self.problem.week.times_of(timing._replace(length=1))
                found[timing.length] = found.get(timing.length, 0) | starts
        elif course not in self._starts:
            times, closed = self.problem.week.all & ~self.closed(course, "covers"), self.closed(course, "starts")
            closed |= self._off_the_grain
            others = [x for x in self._choices[course] if not x.rooms and x.test not in ("covers", "starts", "lasts")]
            found = {}
            for length in self.lengths(course):
                starts = _starts_within(times, length) & ~closed
                for choice in others:
                    starts &= ~_caught(choice.test, choice.times, length, self.problem.week.size)
                for rooms in self.suitable[course]:
                    starts &= self._starts_in(course, rooms, length)
                for start in bits(starts) if self._timed[course] else ():
                    if not all(self.rooms(Booking(course, start, length, run(start, length)))):
                        starts ^= 1 << start
                found[length] = starts
            self._starts[course] = found
        return self._starts[course]

    @cached_property
    def _off_the_grain(self) -> int:
        week = self.problem.week
        return mask_of(time for time in bits(week.all) if time % week.stride % self._grain)

    def _starts_in(self, course: int, rooms: int, length: int) -> int:
        """When one of these rooms is available for so long."""
        closures = self.problem.closures[course]
        if (key := (id(closures), rooms, length)) not in self._room_starts:
            unlike = {closures[room] for room in bits(rooms)}
            self._room_starts[key] = union(_starts_within(self.problem.week.all & ~x, length) for x in unlike)
        return self._room_starts[key]

    def placements(self, course: int, times: int, longest: int) -> list[Booking]:
        """Every lesson that the course could have within these times, in order of time."""
        found, starts, fitting = [], self.starts(course), times
        for length in range(1, min(longest, max(starts, default=0)) + 1):
            found += [Booking(course, x, length, run(x, length)) for x in bits(starts.get(length, 0) & fitting)]
            fitting &= fitting >> 1
        return sorted(found)

    def reach(self, course: int) -> int:
        """The times at which the course could be taught."""
        if course not in self._reach:
            reach, starts = 0, self.starts(course)
            for length in range(max(starts, default=0), 0, -1):
                reach = reach << 1 | starts.get(length, 0) | reach
            self._reach[course] = reach
        return self._reach[course]

    def size(self, courses: int) -> int:
        """How many placements these courses have: the size of a model of them."""
        return sum(starts.bit_count() for course in bits(courses) for starts in self.starts(course).values())


def _starts_within(times: int, length: int) -> int:
    return ends_of_runs(times, length) >> length - 1


@lru_cache(maxsize=4096)
def _caught(test: str, times: int, length: int, size: int) -> int:
    """The starts at which a lesson is caught. Courses share such choices, as they do the lunch rule."""
    return mask_of(start for start in range(size) if TESTS[test](run(start, length), times))


def _without(rooms: list[int], choices: Iterable[Choice]) -> list[int]:
    for choice in choices:
        for channel in range(len(rooms)) if choice.channel is None else [choice.channel]:
            rooms[channel] &= ~choice.rooms
    return rooms
