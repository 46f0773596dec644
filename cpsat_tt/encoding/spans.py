"""Links on whole days. Each such relation has a function of the same name here, which says the same of literals."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from cpsat_tt.encoding.logic import Expr, Lit, no, tally, weigh
from cpsat_tt.encoding.model import Model
from cpsat_tt.problem.weeks import kinds_of_week
from cpsat_tt.rules.bits import run
from cpsat_tt.rules.shapes import Link


class _Span(NamedTuple):
    start: int
    end: int
    taught: Lit


def breaches(model: Model, link: Link, *, hard: bool) -> Expr:
    """If `hard`, they are ruled out instead of counted."""
    problem, amounts, most_in_all = model.problem, [], 0
    for day in model.week.days:
        lessons = [placed for option in model.lessons(link.courses, day) for placed in model.placed(option)]
        for weeks in kinds_of_week(run(0, link.weeks), (problem.weeks_of(lesson) for lesson, _ in lessons)):
            spans = [_Span(x.start, x.start + x.length, there) for x, there in lessons if problem.weeks_of(x) & weeks]
            beyond, most = _FUNCTIONS[link.relation](model, spans, link), sum(x.end - x.start for x in spans)
            amounts.append((_at_least(model, beyond, 1, 0 if hard else most), weeks.bit_count()))
            most_in_all += most * weeks.bit_count()
    if link.factor is None:
        return weigh(amounts)
    rounded_down = link.factor * weigh(amounts) - (link.weeks - 1)
    return _at_least(model, rounded_down, link.weeks, link.factor * most_in_all // link.weeks)


def _at_least(model: Model, value: Expr, divisor: int, most: int) -> Expr:
    """As a cost: the value over the divisor, rounded up, from 0 to `most`."""
    if isinstance(value, int) and value <= 0:
        return 0
    result = model.integer(0, most)
    model.cp.add(divisor * result >= value)
    return result


def max_day_load(model: Model, spans: Sequence[_Span], link: Link) -> Expr:
    return weigh((span.taught, span.end - span.start) for span in spans) - link.n


def _beginnings(model: Model, spans: Sequence[_Span], gap: int) -> dict[int, Lit]:
    """For each start, whether a block begins then."""
    return {
        time: model.all_of(
            [
                model.any_of(span.taught for span in spans if span.start == time),
                no(model.any_of(span.taught for span in spans if span.start < time <= span.end + gap)),
            ]
        )
        for time in sorted({span.start for span in spans})
    }


def max_breaks(model: Model, spans: Sequence[_Span], link: Link) -> Expr:
    return tally(_beginnings(model, spans, link.gap).values()) - link.n - 1


def max_block(model: Model, spans: Sequence[_Span], link: Link) -> Expr:
    """A block is too long if it has a lesson that ends too late, and after all those that begin it."""
    beginnings, too_long = _beginnings(model, spans, link.gap), []
    for time, begins in beginnings.items():
        ways = []
        for span in (span for span in spans if span.start > time and span.end > time + link.n):
            others = model.any_of(x for start, x in beginnings.items() if time < start <= span.start)
            covered = model.any_of(x.taught for x in spans if x.start == time and x.end >= span.end)
            ways.append([begins, span.taught, no(others), no(covered)])
        too_long.append(model.breach(ways))
    return tally(too_long)


_FUNCTIONS: dict[str, Callable[[Model, Sequence[_Span], Link], Expr]] = {
    function.__name__: function for function in (max_day_load, max_breaks, max_block)
}
