"""What each course demands of its own lessons (8-16)."""

from collections.abc import Callable, Iterator
from functools import partial

from cpsat_tt.data.clock import lunch_slots
from cpsat_tt.data.instance import Pattern, Pin
from cpsat_tt.data.sections import patterns_of
from cpsat_tt.problem.facts import Facts
from cpsat_tt.problem.requirements.common import (
    availability,
    avoided,
    by_period,
    closing,
    in_each_week,
    label,
    priced,
    times_words,
    weeks_words,
    weight_of,
)
from cpsat_tt.problem.requirements.rooms import RoomRules
from cpsat_tt.rules.bits import mask_of, run
from cpsat_tt.rules.shapes import Choice, Label, Rule, Syllabus, Wish
from cpsat_tt.validation.wording import listed, plural, when


def requirements(facts: Facts) -> Iterator[Rule | Wish]:
    rooms = RoomRules(facts)
    for index in range(len(facts.courses)):
        course = _Course(facts, index)
        lessons = course.patterns(course.takes_a_pattern) if course.takes_a_pattern else course.lessons()
        for part in lessons, course.times(), rooms.of(index), course.pins(), course.wishes():
            yield from part


class _Course:
    def __init__(self, facts: Facts, index: int) -> None:
        self.facts = facts
        self.index = index
        self.data = facts.courses[index]
        self.takes_a_pattern = self.label("pattern", self._patterns_words) if self.data.patterns else None

    def label(self, rule: str, words: Callable[[], str], entry: int | None = None) -> Label:
        return label(rule, self.data.id, lambda: f"{self.facts.title(self.index)} {words()}", "course", entry)

    def patterns(self, takes: Label) -> Iterator[Rule | Wish]:
        timings, data = self.facts.timings[self.index], self.data
        yield Rule(Syllabus(self.index, hours=min(timing.hours for timing in timings)), takes)
        if weights := {timing: weight_of(pattern.weight) for timing, pattern in timings.items() if pattern.weight}:
            wish = self.label("pattern", lambda: "should preferably take a pattern that has no weight")
            yield Wish(*priced(self.index, weights), wish, data.semesters[0])

    def _patterns_words(self) -> str:
        def words(pattern: Pattern) -> str:
            starts, length = listed(pattern.starts, 4, "or"), self.facts.size(pattern.length)
            return f"on {listed(pattern.days)} at {starts} for {length}{weeks_words(pattern.weeks)}"

        ways = list(map(words, patterns_of(self.data, self.facts.instance.calendar)))
        more = when(ways[3:], f"; or in {plural(len(ways) - 3, 'more way')}")
        return f"meets {'; or '.join(ways[:3])}{more}"

    def lessons(self) -> Iterator[Rule]:
        data, index = self.data, self.index
        rooms = sum(not channel.roomless for channel in data.channels)
        weekly = f"needs {self.facts.size(data.weekly_hours)} a week" + when(rooms > 1, f", in {rooms} rooms at once")
        yield Rule(Syllabus(index, hours=data.weekly_hours), self.label("weekly_hours", lambda: weekly))

        cut, exactly = self.label("lesson_length", self._lengths_words), data.lessons or data.lengths
        permitted = mask_of(exactly) if exactly else run(data.min_lesson, data.max_lesson - data.min_lesson + 1)
        yield Rule(Choice((index,), "lasts", ~permitted), cut)
        split = None if data.lessons is None else tuple(sorted(data.lessons))
        yield Rule(Syllabus(index, split=split, apart=not data.adjacent_allowed), cut)

        if data.lessons and data.max_daily is None:
            yield Rule(
                Syllabus(index, daily_lessons=1), self.label("daily_hours", lambda: "has one lesson a day at most")
            )
        else:
            most = data.max_daily or data.max_lesson
            daily = self.label("daily_hours", lambda: f"has at most {self.facts.size(most)} a day")
            yield Rule(Syllabus(index, daily_hours=most), daily)

    def _lengths_words(self) -> str:
        data = self.data
        if numbers := data.lessons or data.lengths:
            lengths = self.facts.size(*numbers, between=" + " if data.lessons else " or ")
        else:
            lengths = self.facts.size(*sorted({data.min_lesson, data.max_lesson}), between=" to ")
        several = not data.adjacent_allowed and data.weekly_hours >= 2 * data.min_lesson
        return f"has lessons of {lengths}{when(several, ', with a gap between them')}"

    def times(self) -> Iterator[Rule]:
        facts, data, own = self.facts, self.data, (self.index,)
        week, calendar = facts.week, facts.instance.calendar
        if week.lunch and not data.lunch_allowed:
            lunch = self.label("lunch", lambda: f"may not use lunch, at {listed(lunch_slots(calendar))}")
            yield Rule(Choice(own, "covers", week.lunch), lunch)
        if week.reserve and not data.reserve_days_allowed:
            reserve = self.label("reserve_day", lambda: f"may not use {listed(calendar.reserve_days)}")
            yield Rule(Choice(own, "covers", week.reserve), reserve)
        for entries in by_period(data.unavailable):
            if (closed := closing(facts, entries, own)).courses:
                yield Rule(closed, self.label("unavailable", partial(availability, facts, entries)))
        if data.starts is not None and (starts := week.mask(data.starts)) != week.all:
            only = self.label("starts", lambda: f"may start only {times_words(facts, starts)}")
            yield Rule(Choice(own, "starts", week.all & ~starts), only)

    def pins(self) -> Iterator[Rule]:
        """A pinned lesson brings the rest of a pattern with it, so the pin is never blamed without the patterns."""
        for entry, (pin, lesson) in enumerate(zip(self.data.pinned, self.facts.pinned[self.index], strict=True)):
            pinned = self.label("pinned", partial(self._pin_words, pin), entry)
            yield Rule(Syllabus(self.index, pins=((lesson.start, lesson.length),)), pinned, self.takes_a_pattern)
            for channel, room in enumerate(lesson.rooms):
                others = run(0, self.facts.nowhere + 1) & ~(1 << room)
                if others:
                    yield Rule(Choice((self.index,), "is", run(lesson.start, lesson.length), others, channel), pinned)

    def _pin_words(self, pin: Pin) -> str:
        where = when(pin.rooms, f" in {listed(room or 'no room' for room in pin.rooms or ())}")
        return f"is pinned on {pin.day} at {pin.start} for {self.facts.size(pin.length)}{where}{weeks_words(pin.weeks)}"

    def wishes(self) -> Iterator[Wish]:
        facts, data, own = self.facts, self.data, (self.index,)
        for semester in data.semesters:
            yield from avoided(facts, data.avoid, own, "course", data.id, semester)
            for wish in data.preferred_starts:
                starts = facts.week.mask(wish.times)
                shape = Choice(own, "starts", facts.week.all & ~starts)
                asked = self.label("preferred_starts", partial(self._starts_words, starts))
                yield from in_each_week(facts, shape, wish.weight, asked, semester)

    def _starts_words(self, starts: int) -> str:
        return f"should preferably start {times_words(self.facts, starts, in_full=True)}"
