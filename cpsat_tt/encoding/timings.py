"""The lessons of a course with patterns: a literal for each timing that it might take."""

from collections import defaultdict

from cpsat_tt.encoding.logic import Lit, no
from cpsat_tt.encoding.model import Model, Option
from cpsat_tt.problem.plan import Booking
from cpsat_tt.rules.bits import bits


def add_timings(model: Model, course: int) -> None:
    """One that has held lessons has all of them."""
    problem, model.options[course] = model.problem, []
    if model.held.lessons[course]:
        return
    vacant = model.scope.free[course] & ~model.held.times(bits(problem.rivals[course]))
    fitting = (timing for timing in model.domains.timings(course) if not problem.week.times_of(timing) & ~vacant)
    timings = model.timings[course] = {timing: model.boolean() for timing in fitting}
    if problem.hours[course] and not model.scope.partial:
        model.cp.add_exactly_one(timings.values())
    else:
        model.at_most_one(list(timings.values()))
    having: dict[Booking, list[Lit]] = defaultdict(list)
    for timing, literal in timings.items():
        for lesson in problem.lessons_of(course, timing):
            having[lesson].append(literal)
    model.options[course] = [Option.at(x, model.any_of(having[x], exclusive=True)) for x in sorted(having)]


def keep_rooms(model: Model) -> None:
    """All the lessons of a pattern have the same rooms."""
    for course in model.timings if model.scope.roomed else ():
        channels = model.course_rooms[course] = [{} for _ in model.problem.courses[course].channels]
        for channel, rooms in enumerate(channels):
            uses = defaultdict(list)
            for room, literal in (use for option in model.options[course] for use in option.rooms[channel].items()):
                uses[room].append(literal)
            rooms |= {room: model.any_of(literals) for room, literals in uses.items()}
            model.cp.add_exactly_one([no(model.takes_a_pattern(course)), *rooms.values()])
