"""Student flow (1, 22-27): the congestion that students meet, coming to a day's first lesson and leaving its last."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from itertools import pairwise, product
from typing import TYPE_CHECKING

from cpsat_tt.problem.breaches import Breach
from cpsat_tt.problem.demand import cheapest_week, demand
from cpsat_tt.problem.domains import Domains
from cpsat_tt.problem.parts import TaughtDay
from cpsat_tt.problem.problem import Problem
from cpsat_tt.problem.sentences import day_of, stretch, times_of
from cpsat_tt.problem.terms import DayTerm, Objective, Reading, Share, weekly
from cpsat_tt.rules.bits import before, bits, count, first, run, through, union

if TYPE_CHECKING:
    from cpsat_tt.encoding.build import Encoding
    from cpsat_tt.encoding.logic import Expr, Lit
    from cpsat_tt.encoding.model import Option


class Flow(DayTerm):
    """Of one student."""

    reasoning = "lp"

    @staticmethod
    def on_day(day: TaughtDay) -> int:
        return day.numbers[day.start + count(before(day.busy))] + day.numbers[day.start + count(through(day.busy))]

    def numbers(self, problem: Problem) -> Sequence[int]:
        return problem.week.congestion

    def words(self, problem: Problem, share: Share, item: Breach) -> str:
        times = times_of(item.lessons)
        return f"{share.subject} comes in on {day_of(problem, first(times))}, {stretch(problem, times)}"

    def floor(self, domains: Domains) -> int:
        """The cheapest windows, one on each of enough days, that hold all the hours."""
        need, week = demand(domains, self.courses), domains.problem.week
        starts = union(times for course in self.courses for times in domains.starts(course).values())
        ends = union(times << n for course in self.courses for n, times in domains.starts(course).items())
        days = []
        for day, most in zip(week.days, need.daily, strict=True):
            arrivals = _ever_cheaper(bits(starts & day), week.congestion)
            departures = _ever_cheaper(reversed(list(bits(ends & day << 1))), week.congestion)
            windows: dict[int, int] = {}
            for start, end in product(arrivals, departures):
                if start < end:
                    room = min(most, count(need.reach & run(start, end - start)))
                    cost = week.congestion[start] + week.congestion[end]
                    windows[room] = min(cost, windows.get(room, cost))
            days.append(tuple(windows.items()))
        return max(cheapest_week(tuple(days), need.hours, need.days), super().floor(domains))

    def ceiling(self, problem: Problem) -> int:
        return 2 * max(problem.week.congestion) * len(problem.week.days)

    def encode(self, model: Encoding) -> Expr:
        costs: list[Expr] = []
        congestion, held = model.week.congestion, model.held.times(self.courses)
        for day in model.week.days:
            lessons = model.lessons(self.courses, day)
            if all(lesson.present is True for lesson in lessons):
                costs.append(congestion[first(held & day)] + congestion[(held & day).bit_length()] if lessons else 0)
                continue
            ways = [_by_path(model, lessons)] if model.has_placements else []
            ways += [_by_min_and_max(model, lessons, day)] if model.has_intervals else []
            costs.append(model.equal(ways))
        return model.add_up(costs)


def _ever_cheaper(times: Iterable[int], congestion: Sequence[int]) -> list[int]:
    """From the edge of the day inwards, the times that are worth a narrower window."""
    kept: list[int] = []
    for time in times:
        if not kept or congestion[time] < congestion[kept[-1]]:
            kept.append(time)
    return kept


def _by_min_and_max(model: Encoding, lessons: Sequence[Option], day: int) -> Expr:
    levels = model.week.congestion[first(day) : day.bit_length() + 1]
    start, end = model.first_and_end(lessons, day)
    arrival, departure = model.integer(0, max(levels)), model.integer(0, max(levels))
    model.cp.add_element(start, [*levels[:-1], 0], arrival)
    model.cp.add_element(end, [0, *levels[1:]], departure)
    return arrival + departure


def _by_path(model: Encoding, lessons: Sequence[Option]) -> Expr:
    """The cohort enters where a lesson starts, moves along lessons and idle time, and leaves where one ends."""
    out: dict[int, list[Lit]] = defaultdict(list)
    into: dict[int, list[Lit]] = defaultdict(list)
    for lesson in lessons:
        out[lesson.placements[0].start].append(lesson.present)
        into[lesson.reach.bit_length()].append(lesson.present)
    held = [lesson.reach for lesson in lessons if lesson.present is True]
    latest_entry = min(map(first, held), default=model.week.size)
    earliest_exit = max(map(int.bit_length, held), default=0)
    enter = {time: model.boolean() for time in out if time <= latest_entry}
    leave = {time: model.boolean() for time in into if time >= earliest_exit}
    for doors, arcs in (enter, out), (leave, into):
        for time, door in doors.items():
            model.clause([~door, *arcs[time]])

    nodes, first_end, last_start = sorted({*out, *into}), min(into), max(out)
    for here, there in pairwise(nodes):
        if first_end <= here and there <= last_start:
            idle = model.boolean()
            out[here].append(idle)
            into[there].append(idle)
    for time in nodes:
        arriving, leaving = [*into[time], enter.get(time, 0)], [*out[time], leave.get(time, 0)]
        model.cp.add(model.add_up(arriving) == model.add_up(leaving))

    comes = model.any_of(enter.values(), exclusive=True)
    model.at_most_one(list(enter.values()))
    _no_half_days(model, lessons, comes)
    return model.weigh((door, model.week.congestion[time]) for doors in (enter, leave) for time, door in doors.items())


def _no_half_days(model: Encoding, lessons: Sequence[Option], comes: Lit) -> None:
    """Without this the relaxation has half the cohort come, to twice the lessons that a course may have."""
    by_course = defaultdict(list)
    for lesson in lessons:
        by_course[lesson.course].append(lesson)
    for course, options in by_course.items():
        if (most := model.domains.daily_lessons(course)) == 1:
            model.clause([comes, model.no(model.any_of((option.present for option in options), exclusive=True))])
        elif len(options) > most:
            model.cp.add(model.add_up(option.present for option in options) <= most * comes)


def _shares(problem: Problem) -> Iterator[Share]:
    scale = problem.week.congestion_scale
    for who in problem.audiences:
        weight = who.students if scale == 1 else Fraction(who.students, scale)
        yield from weekly(problem, who, Flow(who.compulsory), weight)


OBJECTIVE = Objective(
    "students who travel, weighted by the congestion when they arrive and leave",
    Reading("Travel in traffic", "journey", "a week, weighted"),
    _shares,
)
