"""Which rooms a course may use, and which it would rather."""

from collections.abc import Callable, Iterator, Sequence
from functools import cache, partial

from attrs import evolve

from cpsat_tt.data.instance import Channel, Course, PreferredRooms
from cpsat_tt.problem.facts import Facts
from cpsat_tt.problem.requirements.common import in_each_week, label, priced, weight_of
from cpsat_tt.rules.bits import bits, mask_of, union
from cpsat_tt.rules.shapes import Choice, Label, Rational, Rule, Wish
from cpsat_tt.validation.wording import listed

_Demand = tuple[str, int, Callable[[], str]]
"""A rule, the rooms that it leaves open, and its words."""


class RoomRules:
    def __init__(self, facts: Facts) -> None:
        self.facts = facts
        rooms = list(enumerate(facts.rooms))
        self._reserved = mask_of(index for index, room in rooms if room.reserved)
        self._seating = cache(lambda heads: mask_of(index for index, room in rooms if room.capacity >= heads))
        self._having = cache(lambda needs: mask_of(index for index, room in rooms if set(needs) <= set(room.features)))

    def of(self, index: int) -> Iterator[Rule | Wish]:
        facts, course = self.facts, self.facts.courses[index]
        labels = {}
        for position, channel in enumerate(course.channels):
            for rule, rooms, words in self._demands(index, channel):
                if closed := facts.all_rooms & ~rooms:
                    if (rule, rooms) not in labels:  # channels that ask the same make one requirement
                        labels[rule, rooms] = self._label(rule, index, words)
                    yield Rule(Choice((index,), "always", rooms=closed, channel=position), labels[rule, rooms])
            if course.preferred_rooms and not channel.roomless:
                yield from self._once(index, position) if course.patterns else self._for_each_lesson(index, position)

    def _for_each_lesson(self, index: int, channel: int) -> Iterator[Wish]:
        facts, course = self.facts, self.facts.courses[index]
        for wish in course.preferred_rooms:
            if elsewhere := facts.offered(index, channel) & ~facts.rooms_named(wish.rooms):
                shape = Choice((index,), "always", rooms=elsewhere, channel=channel)
                asked = self._label("preferred_rooms", index, partial(_preferred_words, [wish]))
                for semester in course.semesters:
                    yield from in_each_week(facts, shape, wish.weight, asked, semester)

    def _once(self, index: int, channel: int) -> Iterator[Wish]:
        """A course with patterns has one room, and pays for it once."""
        course, prices = self.facts.courses[index], dict[int, Rational]()
        most = sum(weight_of(wish.weight) for wish in course.preferred_rooms)
        for wish in course.preferred_rooms:
            for room in bits(self.facts.rooms_named(wish.rooms)):
                prices[room] = prices.get(room, most) - weight_of(wish.weight)
        shape, weight = priced(index, prices, most)
        asked = self._label("preferred_rooms", index, partial(_preferred_words, course.preferred_rooms))
        yield Wish(evolve(shape, channel=channel), weight, asked, course.semesters[0])

    def usable(self, index: int, channel: int) -> int:
        data = self.facts.courses[index].channels[channel]
        closed = union(~rooms for _, rooms, _ in self._demands(index, data))
        return self.facts.offered(index, channel) & self.facts.all_rooms & ~closed

    def _label(self, rule: str, index: int, words: Callable[[], str]) -> Label:
        return label(rule, self.facts.courses[index].id, lambda: f"{self.facts.title(index)} {words()}", "course")

    def _demands(self, index: int, channel: Channel) -> Iterator[_Demand]:
        facts, course, soft = self.facts, self.facts.courses[index], self.facts.instance.soft_rules
        if channel.roomless:
            return
        if "capacity" not in soft:
            yield "capacity", self._seating(channel.students), partial(self._seats_words, channel.students)
        if course.unsuitable_rooms and "unsuitable_room" not in soft:
            yield "unsuitable_room", ~facts.unsuitable[index], lambda: f"may not use {listed(course.unsuitable_rooms)}"
        for names in filter(None, [course.rooms, channel.rooms]):
            yield "permitted_room", facts.rooms_named(names), partial(_only_words, names)
        for needs in filter(None, [course.needs, channel.needs]):
            yield "room_features", self._having(needs), partial(self._needs_words, needs)
        if self._reserved and (barred := self._reserved & ~self._claimed(course, channel)):
            yield "reserved_room", ~barred, lambda: f"may not use the reserved {listed(facts.names_of(barred))}"

    def _claimed(self, course: Course, channel: Channel) -> int:
        """The reserved rooms that are listed, or have a feature that is needed."""
        lists = course.rooms or (), channel.rooms or (), *(wish.rooms for wish in course.preferred_rooms)
        needs, rooms = {*course.needs, *channel.needs}, self.facts.rooms
        equipped = mask_of(room for room in bits(self._reserved) if needs.intersection(rooms[room].features))
        return equipped | union(map(self.facts.rooms_named, lists))

    def _seats_words(self, students: int) -> str:
        large, largest = self.facts.names_of(self._seating(students)), max(room.capacity for room in self.facts.rooms)
        seats = f"which only {listed(large)} can seat" if large else f"but the largest room seats {largest}"
        return f"has {students} students in one room, {seats}"

    def _needs_words(self, needs: Sequence[str]) -> str:
        return f"needs {listed(needs)}, found in {listed(self.facts.names_of(self._having(needs))) or 'no one room'}"


def _preferred_words(wishes: Sequence[PreferredRooms]) -> str:
    places = (f"in {listed(wish.rooms, 4, 'or')}" for wish in wishes)
    return f"should preferably be {listed(places, 3)}"


def _only_words(names: Sequence[str]) -> str:
    return f"may use only {listed(names)}"
