"""What the calendar and the rooms demand of every course."""

from collections.abc import Collection, Iterator, Sequence
from functools import partial

from cpsat_tt.data.clock import holes, lunch_slots
from cpsat_tt.data.instance import Times
from cpsat_tt.problem.facts import Facts
from cpsat_tt.problem.requirements.common import (
    availability,
    avoided,
    by_period,
    label,
    taught_during,
    times_words,
    weeks_in,
)
from cpsat_tt.problem.requirements.rooms import RoomRules
from cpsat_tt.rules.bits import union
from cpsat_tt.rules.shapes import Choice, Label, Resource, Rule, Wish
from cpsat_tt.validation.wording import listed, of_kind


def requirements(facts: Facts) -> Iterator[Rule | Wish]:
    everything = tuple(range(len(facts.courses)))
    yield from _of_calendar(facts, everything)
    yield from _of_rooms(facts, everything)


def _of_calendar(facts: Facts, everything: tuple[int, ...]) -> Iterator[Rule]:
    week, calendar = facts.week, facts.instance.calendar
    if week.breaks:
        nothing = label("break", "calendar", lambda: f"nothing is taught {times_words(facts, week.breaks)}")
        yield Rule(Choice(everything, "covers", week.breaks), nothing)
    if later := [calendar.slots[slot] for slot in holes(calendar)]:
        words = f"no lesson spans the pause before {listed(later)}, which is over {calendar.longest_pause} minutes"
        shape = Choice(everything, "enters", week.mask([Times(slots=later)]))
        yield Rule(shape, label("lesson_length", "calendar", lambda: words))
    if slots := lunch_slots(calendar):
        lunch = f"lunch is at {listed(slots)}: a lesson that uses it goes on to exactly one side of it"
        yield Rule(Choice(everything, "strands", week.lunch), label("lunch", slots[0], lambda: lunch))


def _of_rooms(facts: Facts, everything: tuple[int, ...]) -> Iterator[Rule | Wish]:
    if facts.rooms:
        words, narrowed = partial(_room_words, facts), lambda shown: _usable_rooms(facts, shown)[0]
        one_at_a_time = Label("room_clash", facts.rooms[0].id, words, kind="room", subject_among=narrowed)
        yield from (Rule(Resource(courses, True, weeks), one_at_a_time) for _, (courses, weeks) in facts.concurrent)
    during: dict[Sequence[int] | None, tuple[int, ...]] = {None: everything}
    for index, room in enumerate(facts.rooms):
        for entries in by_period(room.unavailable):
            if (semesters := entries[0].semesters) not in during:
                during[semesters] = taught_during(facts, entries[0], everything)
            closed = label("unavailable", room.id, partial(_closure_words, facts, room.id, entries), "room")
            times, weeks = facts.week.mask(entries), weeks_in(entries[0])
            yield Rule(Choice(during[semesters], "covers", times, 1 << index, weeks=weeks), closed)
        for semester, courses in facts.semesters.items() if room.avoid else ():
            users = [c for c in courses if not all(channel.roomless for channel in facts.courses[c].channels)]
            yield from avoided(facts, room.avoid, users, "room", room.id, semester)


def _closure_words(facts: Facts, room: str, entries: Sequence[Times]) -> str:
    return f"{of_kind('room', room)} {availability(facts, entries)}"


def _usable_rooms(facts: Facts, shown: Collection[int]) -> list[str]:
    rules = RoomRules(facts)
    usable = union(rules.usable(c, channel) for c in shown for channel in range(len(facts.courses[c].channels)))
    return facts.names_of(usable or -1)


def _room_words(facts: Facts, shown: Collection[int]) -> str:
    return f"a room holds one lesson at a time, and these courses have only {listed(_usable_rooms(facts, shown))}"
