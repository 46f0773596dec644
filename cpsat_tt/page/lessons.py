"""Moving and pinning one lesson, or all those of a course with patterns."""

from collections.abc import Sequence

from attrs import evolve, frozen

from cpsat_tt.analysis.moves import Move, Mover, is_pinned, moving_with
from cpsat_tt.checker.rules import one_room
from cpsat_tt.data.instance import Pin
from cpsat_tt.page.requests import Index, Request
from cpsat_tt.page.tables.draft import with_pins
from cpsat_tt.page.workspace import Parts, Workspace
from cpsat_tt.problem.plan import Booking
from cpsat_tt.problem.problem import Problem
from cpsat_tt.rules.bits import bits, union
from cpsat_tt.validation.errors import invalid


@frozen(kw_only=True)
class OfLesson(Request):
    lesson: Index


@frozen(kw_only=True)
class Destination(OfLesson):
    day: Index
    slot: Index
    rooms: Sequence[Index] | None = None
    timing: Index | None = None
    """For a course with patterns, its place among those that the course may take."""


def _lesson(workspace: Workspace, index: int) -> Booking:
    lessons = list(workspace.plan)
    if not 0 <= index < len(lessons):
        raise invalid("lesson", "there is no such lesson")
    return lessons[index]


def mover(workspace: Workspace, index: int) -> Mover:
    opened = workspace.opened
    return Mover(opened.domains, opened.goals, workspace.plan, _lesson(workspace, index))


def _move_to(mover: Mover, ask: Destination) -> Move:
    """A course with patterns goes to one of its timings, or else stays at its times."""
    problem, week = mover.problem, mover.problem.week
    if ask.day >= len(week.days) or ask.slot >= week.slots or any(room > problem.nowhere for room in ask.rooms or ()):
        raise invalid("move", "there is no such day, slot or room")
    start = ask.day * week.stride + ask.slot
    if ask.timing is not None and ask.timing < len(mover.timings):
        return mover.to_timing(mover.timings[ask.timing], ask.rooms)
    if ask.timing is None and not mover.timings:
        return mover.to(start, ask.rooms)
    if ask.timing is None and any(lesson.start == start for lesson in mover.lessons):
        return mover.to_rooms(ask.rooms or mover.lesson.rooms)
    raise invalid("move", "the course has no such pattern")


def move(workspace: Workspace, ask: Destination) -> Move:
    """A pin goes along with its lesson."""
    problem, moving = workspace.opened.problem, mover(workspace, ask.lesson)
    made, was_pinned = _move_to(moving, ask), is_pinned(problem, workspace.plan, moving.lesson)
    parts = _repinned(workspace, moving.lessons, made.lessons) if was_pinned else Parts()
    parts["timetable"] = problem.timetable(made.plan)
    workspace.record(f"Move {problem.title(moving.lesson.course)}", **parts)
    return made


def pin(workspace: Workspace, index: int) -> None:
    """Pin a lesson with its rooms, or unpin it."""
    problem, plan, lesson = workspace.opened.problem, workspace.plan, _lesson(workspace, index)
    was_pinned, lessons = is_pinned(problem, plan, lesson), moving_with(problem, plan, lesson)
    parts = _repinned(workspace, lessons, () if was_pinned else lessons)
    parts["timetable"] = workspace.timetable  # without its bounds, which were of other pins
    workspace.record(f"{'Unpin' if was_pinned else 'Pin'} {problem.title(lesson.course)}", **parts)


def _repinned(workspace: Workspace, old: Sequence[Booking], new: Sequence[Booking]) -> Parts:
    """The data with pins for the new lessons, in place of those that overlap either, or of all of a pattern's."""
    problem, index = workspace.opened.problem, old[0].course
    course = problem.courses[index]
    times = problem.week.all if course.patterns else union(lesson.mask for lesson in (*old, *new))
    pins = [pin for pin, at in zip(course.pinned, problem.pinned[index], strict=True) if not at.mask & times]
    pins += [_pin_of(problem, lesson) for lesson in new]
    courses = [evolve(course, pinned=pins) if other is course else other for other in problem.courses]
    instance = evolve(problem.instance, courses=courses)
    return Parts(instance=instance, draft=with_pins(workspace.draft, instance))


def _pin_of(problem: Problem, booking: Booking) -> Pin:
    """It names its weeks where the course has a choice of them, even if they are all."""
    lesson, weeks = problem.lesson(booking), None
    rooms = lesson.rooms if not any(one_room(problem, problem.empty.adding([booking]), [booking.course])) else None
    if booking.course in problem.weeks.choosers:
        weeks = lesson.weeks or [week + 1 for week in bits(booking.weeks)]
    return Pin(lesson.day, lesson.start, lesson.length, rooms, weeks=weeks)
