"""How many lessons each course can have, and how its hours are cut into them."""

from collections import Counter
from collections.abc import Sequence
from random import Random

from cpsat_tt.problem.domains import Domains
from cpsat_tt.problem.plan import Booking
from cpsat_tt.rules.bits import run, union


class Cut:
    """A course has one record for each pin that is possible, and `spare` more, of which some may stay empty."""

    def __init__(self, domains: Domains, course: int) -> None:
        problem, starts = domains.problem, domains.starts(course)
        self.course = course
        if course in problem.timings:  # it has a record for each day of its longest pattern, and nothing to cut
            starts = {}
        self.lengths = [length for length in starts if starts[length]]
        self.pins = [pin for pin in problem.pins[course] if starts.get(pin.length, 0) >> pin.start & 1]
        self.starts = dict(starts)
        """Without those of the pins, which have records of their own, with their rooms."""
        for pin in self.pins:
            self.starts[pin.length] &= ~(1 << pin.start)
        self._hours = max(0, problem.hours[course] - sum(pin.length for pin in problem.pins[course]))
        split = problem.syllabi[course].split
        self._split = None if split is None else Counter(split) - Counter(pin.length for pin in problem.pins[course])
        most = self._hours // self.lengths[0] if self.lengths else 0
        if self._split is not None:
            most = min(most, self._split.total())
        self.spare = min(most, len(problem.week.days) * domains.daily_lessons(course))
        if course in problem.timings and problem.hours[course]:
            self.spare = max((timing.days.bit_count() for timing in domains.timings(course)), default=0)
        self.size = len(self.pins) + self.spare
        self.flexible = split is None and len(self.lengths) > 1 and self.spare > 1

    def completed(self, lessons: Sequence[Booking], rng: Random) -> list[Booking]:
        """A lesson for each record: the pins, these, and what they lack, with no times and no rooms."""
        pins = [next(filter(pin.coincides, lessons), pin._replace(rooms=())) for pin in self.pins]
        kept = [lesson for lesson in lessons if not any(map(lesson.coincides, self.pins))]
        lacking = self._lengths(kept, rng)
        if kept and sum(lacking) + sum(lesson.length for lesson in kept) < self._hours:
            afresh = self._lengths([], rng)
            if sum(afresh) > sum(lacking) + sum(lesson.length for lesson in kept):
                kept, lacking = [], afresh
        empty = [Booking(self.course, 0, length, 0) for length in [*lacking, *[0] * self.spare]]
        return [*pins, *kept, *empty][: self.size]

    def _lengths(self, kept: Sequence[Booking], rng: Random) -> list[int]:
        """Lengths, drawn by lot, for as many of the remaining hours as can be had."""
        hours, count = self._hours - sum(lesson.length for lesson in kept), self.spare - len(kept)
        if hours <= 0:
            return []
        lengths: list[int] = []
        if self._split is not None:
            for length in (self._split - Counter(lesson.length for lesson in kept)).elements():
                lengths += [length] * (length in self.lengths and sum(lengths) + length <= hours)
            return lengths
        sums = [1]  # for each number of lessons, the sums that at most so many can have
        for _ in range(count):
            sums.append(union(sums[-1] << length for length in (0, *self.lengths)) & run(0, hours + 1))
        hours = sums.pop().bit_length() - 1
        while hours:
            others = sums.pop()
            lengths.append(rng.choice([n for n in self.lengths if n <= hours and others >> hours - n & 1]))
            hours -= lengths[-1]
        return lengths
