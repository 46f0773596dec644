"""The handle on the search over events and students. One thread at a time may use it."""

from collections.abc import Iterator, Sequence
from random import Random

from cpsat_tt.local.board import Handle
from cpsat_tt.local.event_blueprint import EventBlueprint
from cpsat_tt.local.fields import NONE
from cpsat_tt.local.layout import Command
from cpsat_tt.parameters import EventSearch
from cpsat_tt.problem.plan import Booking, Plan
from cpsat_tt.rules.shapes import ALWAYS, Timing

_SHUFFLING = 1e15  # a temperature at which no cost matters
_REPAIRING = 0.05  # the temperature at which nothing but broken rules costs


class EventBoard(Handle):
    """`plan` breaks no rule, but may lack lessons. Those are put where they break fewest."""

    def __init__(
        self, blueprint: EventBlueprint, plan: Plan, seed: int, pace: EventSearch, caps: Sequence[int] = ()
    ) -> None:
        super().__init__(blueprint, Random(seed), caps, pace=pace)
        self._blueprint = blueprint
        self._plan = plan
        self.events = len(blueprint.events)
        self._run["overlapping"], self._run["temperature"] = True, _REPAIRING
        blueprint.roster.enter(plan.sectioning, self._arrays)
        for number, timing, rooms in self._placed(plan):
            self._enter(number, timing, rooms)
        self._call(Command.LOAD_EVENTS)

    def _placed(self, plan: Plan) -> Iterator[tuple[int, Timing, Sequence[int]]]:
        """Each lesson goes to the first event of its course that has no other, and may take its time."""
        blueprint, problem = self._blueprint, self._blueprint.problem
        for course, lessons in enumerate(plan.lessons):
            if course in problem.timings:
                places = {taken: lessons[0].rooms} if (taken := problem.timing_of(lessons)) else {}
            else:
                places = {blueprint.timing_of(lesson): lesson.rooms for lesson in lessons}
            number = course
            while number != NONE and places:
                event = blueprint.events[number]
                if timing := next(filter(places.__contains__, blueprint.timings[event.first : event.last]), None):
                    yield number, timing, places.pop(timing)
                number = event.sibling

    def _enter(self, number: int, timing: Timing, rooms: Sequence[int]) -> None:
        blueprint, cells, lists = self._blueprint, self._arrays["cells"], self._arrays["lists"]
        event, stride = blueprint.events[number], len(self._arrays["goals"])
        self._arrays["events"]["option"][number] = blueprint.timings.index(timing, event.first)
        for channel, room in enumerate(rooms):
            start = lists[event.offers + 1 + channel] + 1
            offer = start + stride * lists[start : start + lists[start - 1] : stride].tolist().index(room)
            cells[event.rooms + channel], cells[blueprint.channels + event.rooms + channel] = room, offer

    def repair(self, work: int) -> bool:
        """Go on looking for a timetable. If there is none, the best plan is a partial one that breaks no rule."""
        self._arrays["search"]["until_valid"] = True
        self._cool(work, _REPAIRING, _REPAIRING, 0)
        is_valid = bool(self._call(Command.ANNEAL_EVENTS, work))
        self._call(Command.SHED_EVENTS)
        return is_valid

    def anneal(self, work: int, hot: float, cold: float, *, floor: int = 0) -> None:
        """The temperature falls geometrically. It ends early if the best value reaches `floor`."""
        self._cool(work, hot, cold, floor)
        self._call(Command.ANNEAL_EVENTS, work)

    def value_by_lot(self, work: int) -> int:
        """After moves that heed nothing but the rules and the limits. What the rules have gained is then forgotten."""
        self.anneal(work, _SHUFFLING, _SHUFFLING, floor=-1)
        self._arrays["weights"][:] = 0
        return self.values[0]

    def best(self) -> Plan:
        """It has not been checked."""
        blueprint, problem = self._blueprint, self._blueprint.problem
        rooms = self._arrays["cells"][2 * blueprint.channels : 3 * blueprint.channels].tolist()
        found: dict[int, list[Booking]] = {course: [] for course in range(len(problem.courses))}
        for event, option in zip(blueprint.events, self._arrays["events"]["best_option"].tolist(), strict=False):
            if option != NONE:
                timing = blueprint.timings[option]
                timing = timing if event.course in problem.timings else timing._replace(weeks=ALWAYS)
                found[event.course] += problem.lessons_of(
                    event.course, timing, tuple(rooms[event.rooms : event.rooms + event.channels])
                )
        plan = self._plan.replacing(found)
        return plan.attended(blueprint.roster.best(self._arrays)) if blueprint.roster.requests else plan
