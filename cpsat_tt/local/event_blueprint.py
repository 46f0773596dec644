"""Lays a problem out for the search over events. That has ties for pairs, and prices for options and rooms."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from itertools import accumulate, pairwise
from random import Random

import numpy as np
from attrs import evolve

from cpsat_tt.local.blueprint import Blueprint
from cpsat_tt.local.event_layout import Event, EventRun, Option, Time
from cpsat_tt.local.fields import NONE
from cpsat_tt.local.layout import AIM, BITS, MOST_MOVED, Kind, Lesson, Term
from cpsat_tt.local.roster import Roster
from cpsat_tt.local.store import Array, records
from cpsat_tt.local.terms import Terms, word_of
from cpsat_tt.local.ties import ties_of
from cpsat_tt.problem.domains import Domains
from cpsat_tt.problem.goals import Goal
from cpsat_tt.problem.parts import Part, Students
from cpsat_tt.problem.plan import Booking, Plan
from cpsat_tt.rules.bits import bits, first, run, union
from cpsat_tt.rules.relations import RELATIONS, Pairing
from cpsat_tt.rules.shapes import Choice, Link, Prices, Timing, Weighable

_Prices = dict[int, Counter[Timing | int]]
"""By goal, of timings or of rooms."""


def _is_priced(part: Part, domains: Domains) -> bool:
    """Whether it is a cost of one course with patterns that its timing alone decides, or a channel's room alone."""
    is_of_times = isinstance(part, Choice) and not part.rooms and part.courses[0] in domains.problem.timings
    return is_of_times or isinstance(part, Prices)


class _EventTerms(Terms):
    def of_rules(self, hardened: Sequence[Weighable], *, partial: bool) -> dict[Term, int]:
        sets = [*self.problem.exclusive_sets, *(1 << cut.course for cut in self.cuts if cut.size > 1 and cut.lengths)]
        apart = (Link("no_overlap", tuple(bits(courses))) for courses in sets)
        return super().of_rules([*hardened, *apart], partial=partial)

    def _of_part(self, part: Part) -> Iterator[Term]:
        return iter(()) if _is_priced(part, self.domains) else super()._of_part(part)

    def _of_link(self, link: Link) -> Iterator[Term]:
        relation = RELATIONS[link.relation]
        if relation.on_pairs:
            return iter([evolve(self.link(link, link.courses), kind=Kind.TIE)])
        if relation.pairing is Pairing.FIRSTS and self.problem.timings.keys() >= set(link.courses):
            return (evolve(self.link(link, pair), kind=Kind.TIE) for pair in pairwise(link.courses))
        return super()._of_link(link)


class EventBlueprint(Blueprint):
    """A course without patterns keeps the lengths that its lessons have in `plan`; those it lacks are drawn."""

    _speaker = _EventTerms

    def __init__(
        self, domains: Domains, goals: Sequence[Goal], plan: Plan, rng: Random, hardened: Sequence[Weighable] = ()
    ) -> None:
        super().__init__(domains, goals, hardened)
        store, count = self._store, len(self.arrays["goals"])
        self._prices: dict[tuple[int, int | None], _Prices] = defaultdict(lambda: defaultdict(Counter))
        for number, goal in enumerate(goals, AIM):
            self._price(number, goal)
        self._room_words = self.problem.nowhere // 32 + 1
        self._times: dict[Timing, int] = {}
        self._usable: dict[tuple[int, ...], int] = {}
        self._ranges: dict[object, tuple[int, int]] = {}
        self._option_rows: list[Option] = []
        self.timings: list[Timing] = []
        """Of each option."""
        self._lengths = self._lengths_in(plan, rng)
        self.events = self._events(count)
        sees_students = any(self.arrays["goals"]["conflicts"]) or any(self.arrays["goals"]["changes"])
        self.roster = Roster(self.problem, store, sees_students)
        ties, pairs = ties_of(self.events, self._terms, store, self.problem.timings)
        room_days = self._room_days()
        size = len(self.events)
        search = EventRun(
            events=size,
            first_event_weight=pairs,
            first_term_weight=pairs + size,
            weights=pairs + size + len(self._terms),
            words=self._room_words,
            students=len(self.roster.students),
            requests=len(self.roster.requests),
            attended=self.roster.places,
            sections=self.roster.ranks,
            several=size > len(self.cuts),
            rooms_are_shared=bool(self.problem.room_sharers),
        )
        trial = Event(NONE, rooms=self.channels - max((event.channels for event in self.events), default=0))
        self.arrays |= self.roster.arrays() | store.arrays() | {"ties": ties, "room_days": room_days[:-1]}
        self.arrays |= {"search": records(EventRun, [search]), "events": records(Event, [*self.events, trial])}
        self.arrays |= {"times": records(Time, self._time_rows()), "options": records(Option, self._option_rows)}
        self.sizes |= self.roster.sizes() | dict.fromkeys(["users", "holders", "penalties"], 0)
        self.sizes |= {name: MOST_MOVED * self.sizes[name] for name in ("journal", "mask_journal", "old_masks")}
        self.sizes |= dict.fromkeys(["unsaved", "pending", "near"], size) | {"weights": search.weights}
        self.sizes |= dict.fromkeys(["steps", "queue", "candidates"], MOST_MOVED) | {"occupants": int(room_days[-1])}

    def _resources(self) -> list[list[int]]:
        """They are ties."""
        return [[cut.course] for cut in self.cuts]

    def _lessons(self) -> list[Lesson]:
        """The lessons of a pattern have the same rooms."""
        rows = super()._lessons()
        for row in (row for row in rows if row.course in self.problem.timings):
            row.rooms = rows[self._firsts[row.course]].rooms
        return rows

    def _price(self, number: int, goal: Goal) -> None:
        for term, weight in goal.weights.items():
            for part in term.parts(self.problem):
                if isinstance(part, Students):
                    self.arrays["goals"][part.name.lower()][number] = weight
                elif isinstance(part, Prices):
                    course, channel, amounts = part.course, part.channel, dict(part.amounts)
                    keys = (
                        self.domains.timings(course)
                        if channel is None
                        else bits(self.domains.suitable[course][channel])
                    )
                    self._prices[course, channel][number].update(
                        {x: weight * amounts.get(x, part.otherwise) for x in keys}
                    )
                elif isinstance(part, Choice) and _is_priced(part, self.domains):
                    for timing in self.domains.timings(course := part.courses[0]):
                        caught = sum(
                            part.catches(x.mask, x.length, x.weeks) for x in self.problem.lessons_of(course, timing)
                        )
                        self._prices[course, None][number][timing] += weight * caught

    def _lengths_in(self, plan: Plan, rng: Random) -> list[list[int]]:
        return [sorted(x.length for x in self._whole(cut.course, plan, rng)[len(cut.pins) :]) for cut in self.cuts]

    def _whole(self, course: int, plan: Plan, rng: Random) -> list[Booking]:
        return [] if course in self.problem.timings else self.cuts[course].completed(plan.lessons[course], rng)

    def fits(self, plan: Plan, rng: Random) -> bool:
        return self._lengths_in(plan, rng) == self._lengths

    def _events(self, goals: int) -> list[Event]:
        events = [Event(cut.course) for cut in self.cuts]
        cells = self.arrays["lessons"]["rooms"].tolist()
        for course in range(len(self.cuts)):
            earlier, own = None, self.arrays["courses"][course]
            for record, options, suitable in self._choices_of(course):
                event = Event(course, *options, lesson := self._firsts[course] + record, cells[lesson], len(suitable))
                event.offers = self._store.listed([self._offers(course, *each, goals) for each in enumerate(suitable)])
                event.semesters = self.problem.semester_masks[course]
                event.has_terms = bool(self._store.lists[own["time_terms"]] or self._store.lists[own["room_terms"]])
                if earlier is None:
                    events[course] = event
                else:
                    earlier.sibling = len(events)
                    events.append(event)
                earlier = event
        return events

    def _choices_of(self, course: int) -> Iterator[tuple[int, tuple[int, int], Sequence[int]]]:
        """For each of its events: which of its records it has, its options, and the rooms of each channel."""
        domains, cut, suitable = self.domains, self.cuts[course], self.domains.suitable[course]
        if course in self.problem.timings:
            yield from [(0, self._options_of(course, domains.timings(course)), suitable)] * bool(cut.size)
            return
        for record, pin in enumerate(cut.pins):
            yield record, self._options_of(course, {self.timing_of(pin): domains.rooms(pin)}), suitable
        for record, length in enumerate(self._lengths[course], len(cut.pins)):
            if length and (course, length) not in self._ranges:
                lessons = (Booking(course, start, length, run(start, length)) for start in bits(cut.starts[length]))
                self._ranges[course, length] = self._options_of(
                    course, {self.timing_of(x): domains.rooms(x) for x in lessons}
                )
            if length:
                yield record, self._ranges[course, length], suitable

    def timing_of(self, lesson: Booking) -> Timing:
        day, slot = divmod(lesson.start, self.problem.week.stride)
        return Timing(1 << day, slot, lesson.length, self.problem.weeks_of(lesson))

    def _options_of(self, course: int, timings: dict[Timing, list[int]]) -> tuple[int, int]:
        store, prices, start = self._store, self._prices.get((course, None), {}), len(self.timings)
        goals = range(len(self.arrays["goals"]))
        for time, timing in sorted((self._times.setdefault(x, len(self._times)), x) for x in timings):
            if (rooms := tuple(timings[timing])) not in self._usable:
                words = (some >> 32 * word & run(0, 32) for some in rooms for word in range(self._room_words))
                self._usable[rooms] = store.table(words)
            costs = store.table([prices[goal][timing] if goal in prices else 0 for goal in goals])
            self._option_rows.append(Option(time, self._usable[rooms], costs))
            self.timings.append(timing)
        return start, len(self.timings)

    def _offers(self, course: int, channel: int, rooms: int, goals: int) -> int:
        prices, seats = self._prices.get((course, channel), {}), self.problem.seats
        rows = [
            (room, *(prices[goal][room] if goal in prices else 0 for goal in range(AIM, goals))) for room in bits(rooms)
        ]
        return self._store.listed([x for row in sorted(rows, key=lambda row: (row[1:], seats[row[0]])) for x in row])

    def _time_rows(self) -> list[Time]:
        """The days in use share the bits of `near`, and each day's are spread over the slots in use."""
        days, reach = list(bits(union(timing.days for timing in self._times))), self.problem.longest_journey
        parts, earliest = max(1, (BITS - 1) // max(1, len(days))), min((x.slot for x in self._times), default=0)
        span = max((x.slot + x.length for x in self._times), default=1) - earliest
        rows = []
        for timing in self._times:
            end = timing.slot + timing.length
            low, high = (
                (slot - earliest) * parts // span for slot in (timing.slot, min(end - 1 + reach, earliest + span - 1))
            )
            near = union(run(1 + days.index(day) * parts + low, high - low + 1) for day in bits(timing.days))
            rows.append(
                Time(
                    first(timing.days),
                    timing.days.bit_length() - 1,
                    timing.days,
                    timing.slot,
                    end,
                    word_of(timing.weeks),
                    near,
                )
            )
        return rows

    def _room_days(self) -> Array:
        """The last is the size of all lists."""
        users = Counter(
            room for event in self.events for rooms in self.domains.suitable[event.course] for room in bits(rooms)
        )
        sizes = (1 + users[room] for room in range(self.problem.nowhere + 1) for _ in self.problem.week.days)
        return np.fromiter(accumulate(sizes, initial=0), np.int64)
