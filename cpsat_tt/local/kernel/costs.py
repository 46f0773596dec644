"""What the terms cost, kept up by differences."""

from cpsat_tt.local.fields import NONE
from cpsat_tt.local.kernel.board import write
from cpsat_tt.local.kernel.days import day_value
from cpsat_tt.local.kernel.links import link_value
from cpsat_tt.local.kernel.native import compiled, each, lessons_of
from cpsat_tt.local.kernel.shared import course_cost
from cpsat_tt.local.layout import Kind, Tables, Test
from cpsat_tt.problem.parts import TaughtCourse, Total
from cpsat_tt.rules.bits import count, run


@compiled
def _choice(t: Tables, number: int) -> int:
    term, total = t.terms[number], 0
    for lesson in lessons_of(t, term.track):
        caught = int(lesson.placed and lesson.weeks & term.weeks != 0)
        if caught and term.test != Test.ALWAYS:
            tested = run(lesson.slot, lesson.length if term.test == Test.COVERS else 1)
            caught = count(t.masks[term.times + lesson.day] & tested)
        if term.prices == NONE:
            total += caught
        elif caught:
            for channel in range(t.courses[term.track].channels):
                if term.channel == NONE or term.channel == channel:
                    total += caught * t.lists[term.prices + t.cells[lesson.rooms + channel]]
    return total


@compiled
def _course_cost(t: Tables, number: int) -> int:
    term = t.terms[number]
    course = TaughtCourse(lessons_of(t, term.track), t.courses[term.track].channels, t.cells, each(t, term.numbers))
    return course_cost(term.function, (course,))


@compiled
def _track_value(t: Tables, number: int) -> int:
    """Only touched days are measured again."""
    term, now = t.terms[number], t.run
    total = t.cells[term.cells + 1]
    for at in range(now.days_touched):
        cell, value = term.cells + 2 + t.days[at], max(0, day_value(t, number, t.days[at]))
        if term.counted and term.total == Total.SUM:
            value = min(1, value)
        if value != t.cells[cell]:
            total += value - t.cells[cell]
            write(t, cell, value)
    if total != t.cells[term.cells + 1]:
        write(t, term.cells + 1, total)
    if term.total == Total.MAX:
        total = 0
        for day in range(now.days):
            total = max(total, t.cells[term.cells + 2 + day])
    elif term.total != Total.SUM:
        total = max(0, total - term.n if term.total == Total.AT_MOST else term.n - total)
        total = min(1, total) if term.counted else total
    return int(total)


@compiled
def refresh(t: Tables, number: int) -> int:
    """Measure a term again, and say by how much it rose."""
    term = t.terms[number]
    t.run.work += 1
    if term.kind <= Kind.LIMIT:
        cost = _track_value(t, number)
    elif term.kind == Kind.LINK:
        cost = link_value(t, number)
    else:
        cost = _choice(t, number) if term.kind == Kind.CHOICE else _course_cost(t, number)
    change = cost - t.cells[term.cells]
    if change:
        write(t, term.cells, cost)
    return int(change)


@compiled
def touch_day(t: Tables, day: int) -> None:
    now = t.run
    for at in range(now.days_touched):
        if t.days[at] == day:
            return
    t.days[now.days_touched] = day
    now.days_touched += 1
