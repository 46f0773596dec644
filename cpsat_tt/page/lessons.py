"""Moving, swapping and pinning one lesson, or all those of a course with patterns."""

from collections.abc import Sequence
from datetime import date

from attrs import evolve, frozen

from cpsat_tt.analysis.dates.amending import successions, with_lessons
from cpsat_tt.analysis.moves import Exchange, Move, Mover, is_pinned, moving_with, swap
from cpsat_tt.checker.rules import one_room
from cpsat_tt.data.instance import Pin
from cpsat_tt.data.timetable import Timetable
from cpsat_tt.page.requests import Index, Request
from cpsat_tt.page.tables.draft import with_pins
from cpsat_tt.page.workspace import Opened, Parts, Workspace
from cpsat_tt.problem.goals import Goal
from cpsat_tt.problem.plan import Booking
from cpsat_tt.problem.problem import Problem
from cpsat_tt.rules.bits import bits
from cpsat_tt.validation.errors import invalid
from cpsat_tt.validation.wording import listed
from cpsat_tt.views.scores import idle

Relocation = tuple[Sequence[Booking], Sequence[Booking]]
"""A lesson or those of a pattern, before and after a move."""


@frozen(kw_only=True)
class OfLesson(Request):
    lesson: Index


@frozen(kw_only=True)
class OfTwo(OfLesson):
    other: Index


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


def shown_goals(opened: Opened) -> list[Goal]:
    hidden = idle(opened.problem)
    return [goal for goal in opened.goals if goal.name not in hidden]


def mover(workspace: Workspace, index: int) -> Mover:
    opened = workspace.opened
    return Mover(opened.domains, shown_goals(opened), workspace.plan, _lesson(workspace, index))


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
    moving = mover(workspace, ask.lesson)
    made = _move_to(moving, ask)
    _record(workspace, f"Move {moving.problem.title(moving.lesson.course)}", [(moving.lessons, made.lessons)])
    return made


def offered_swap(workspace: Workspace, ask: OfTwo) -> Exchange | None:
    opened, one, other = workspace.opened, _lesson(workspace, ask.lesson), _lesson(workspace, ask.other)
    return swap(opened.domains, shown_goals(opened), workspace.plan, one, other)


def make_swap(workspace: Workspace, ask: OfTwo) -> Exchange:
    if (made := offered_swap(workspace, ask)) is None:
        raise invalid("", "These two cannot take each other's places.")
    problem, lessons = workspace.opened.problem, [_lesson(workspace, x) for x in (ask.lesson, ask.other)]
    old = (moving_with(problem, workspace.plan, lesson) for lesson in lessons)
    label = f"Swap {listed(problem.title(lesson.course) for lesson in lessons)}"
    _record(workspace, label, list(zip(old, (made.one.lessons, made.other.lessons), strict=True)))
    return made


def _record(workspace: Workspace, label: str, moves: Sequence[Relocation]) -> None:
    """Lessons that have changed in mid-term are moved from that change on."""
    problem, timetable = workspace.opened.problem, workspace.timetable or Timetable([])
    current = {problem.booking(lesson): lesson for lesson in timetable if problem.is_current(lesson)}
    since = max(current[booking].first_day or date.min for old, _ in moves for booking in old)
    changes = [
        change
        for old, new in moves
        for change in successions(problem, [current[x] for x in old], list(map(problem.lesson, new)))
    ]
    moved = with_lessons(problem, timetable, changes, since)
    workspace.record(label, **with_pins_moved(workspace, moves) | Parts(timetable=moved))


def with_pins_moved(workspace: Workspace, moves: Sequence[Relocation]) -> Parts:
    """A pin goes along with its lesson."""
    problem, plan = workspace.opened.problem, workspace.plan
    pinned = [(old, new) for old, new in moves if is_pinned(problem, plan, old[0])]
    return _repinned(workspace, pinned) if pinned else Parts()


def pin(workspace: Workspace, index: int) -> None:
    """Pin a lesson with its rooms, or unpin it."""
    problem, plan, lesson = workspace.opened.problem, workspace.plan, _lesson(workspace, index)
    was_pinned, lessons = is_pinned(problem, plan, lesson), moving_with(problem, plan, lesson)
    parts = _repinned(workspace, [(lessons, () if was_pinned else lessons)])
    parts["timetable"] = workspace.timetable  # without its bounds, which were of other pins
    workspace.record(f"{'Unpin' if was_pinned else 'Pin'} {problem.title(lesson.course)}", **parts)


def _repinned(workspace: Workspace, moves: Sequence[Relocation]) -> Parts:
    """The data with pins for the new lessons, in place of those of the old ones, or of all of a pattern's."""
    problem, courses = workspace.opened.problem, list(workspace.opened.instance.courses)
    for index in {old[0].course for old, _ in moves}:
        course, own = courses[index], [(old, new) for old, new in moves if old[0].course == index]
        gone, come = [x for old, _ in own for x in old], [x for _, new in own for x in new]
        pins = zip(course.pinned, problem.pinned[index], strict=True)
        kept = {pin: at for pin, at in pins if not (course.patterns or any(map(at.coincides, gone)))}
        if any(at.coincides(lesson) for at in kept.values() for lesson in come):
            raise invalid("", f"{problem.title(index)} has another lesson pinned there. Unpin that one first.")
        courses[index] = evolve(course, pinned=[*kept, *(_pin_of(problem, lesson) for lesson in come)])
    instance = evolve(problem.instance, courses=courses)
    return Parts(instance=instance, draft=with_pins(workspace.draft, instance))


def _pin_of(problem: Problem, booking: Booking) -> Pin:
    """It names its weeks where the course has a choice of them, even if they are all."""
    lesson, weeks = problem.lesson(booking), None
    rooms = lesson.rooms if not any(one_room(problem, problem.empty.adding([booking]), [booking.course])) else None
    if booking.course in problem.weeks.choosers:
        weeks = lesson.weeks or [week + 1 for week in bits(booking.weeks)]
    return Pin(lesson.day, lesson.start, lesson.length, rooms, weeks=weeks)
