"""Plots, as SVG or PNG."""

import io
from collections.abc import Mapping, Sequence
from itertools import combinations, cycle
from typing import Any

import matplotlib
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator, StrMethodFormatter

from cpsat_tt.checker.report import report
from cpsat_tt.data.outcomes import Result
from cpsat_tt.data.timetable import Timetable
from cpsat_tt.data.tradeoffs import Front, Payoff
from cpsat_tt.problem.plan import Plan
from cpsat_tt.problem.problem import Problem
from cpsat_tt.problem.request import plan_of
from cpsat_tt.views.captions import Captions
from cpsat_tt.views.series import convergence, movements
from cpsat_tt.views.words import number

_BLUE, _ORANGE, _GREEN, _PINK, _GREY = "#0072b2", "#d55e00", "#009e73", "#cc79a7", "#555555"
_STYLE: dict[Any, object] = {
    "text.parse_math": False,  # a dollar sign in a user's name is a dollar sign
    "svg.fonttype": "none",
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.grid": True,
    "axes.axisbelow": True,
    "grid.alpha": 0.25,
    "legend.frameon": False,
}


def draw(
    value: Result | Payoff | Front | Timetable, problem: Problem | None, compared: Mapping[str, Timetable], form: str
) -> bytes:
    """Timetables, whether `value` or `compared`, need their problem."""
    plans = {str(name): plan_of(problem, timetable) for name, timetable in compared.items() if problem}
    with matplotlib.rc_context(_STYLE):
        figure = Figure(layout="constrained")
        if isinstance(value, Result):
            _history(figure, value)
        elif isinstance(value, Payoff):
            _payoff(figure, value)
        elif isinstance(value, Front):
            reports = {name: report(problem, plan, value.order, None) for name, plan in plans.items() if problem}
            _front(figure, value, {name: {k: s.value for k, s in r.objectives.items()} for name, r in reports.items()})
        elif problem:
            _traffic(figure, problem, {"this timetable": plan_of(problem, value), **plans})
        figure.savefig(output := io.BytesIO(), format=form, dpi=130, bbox_inches="tight")
    return output.getvalue()


def _panels(figure: Figure, count: int, width: float) -> Sequence[Axes]:
    figure.set_size_inches(max(6.4, width * count), 4.2)
    return list(figure.subplots(1, count, squeeze=False)[0])


def _legend(figure: Figure, axes: Axes) -> None:
    handles, labels = axes.get_legend_handles_labels()
    figure.legend(handles, labels, loc="outside lower center", ncols=4 if sum(map(len, labels)) < 50 else 2)


def _numbers(axes: Axes, which: str) -> None:
    for axis in (getattr(axes, f"{letter}axis") for letter in which):
        axis.set_major_locator(MaxNLocator(6, integer=True))
        axis.set_major_formatter(StrMethodFormatter("{x:,.8g}"))


def _history(figure: Figure, result: Result) -> None:
    curves = convergence(result)
    panels = _panels(figure, len(curves), 4)
    for axes, (name, steps) in zip(panels, curves.items(), strict=True):
        times = [step.seconds for step in steps]
        axes.step(times, [step.value for step in steps], where="post", color=_BLUE, label="best value")
        axes.step(times, [step.bound for step in steps], "--", where="post", color=_ORANGE, label="proved bound")
        axes.set(title=f"{name}: {number(steps[-1].value)}", xlabel="seconds")
        _numbers(axes, "y")
    _legend(figure, panels[0])


def _payoff(figure: Figure, payoff: Payoff) -> None:
    (axes,) = _panels(figure, 1, 2.4 * len(payoff.rows))
    width = 0.8 / len(payoff.rows)
    for index, (name, colour, hatch) in enumerate(
        zip(payoff.rows, cycle([_BLUE, _ORANGE, _GREEN, _PINK]), cycle(["", "//", "..", "xx", "--"]))
    ):
        places = [row - 0.4 + (index + 0.5) * width for row in range(len(payoff.rows))]
        heights = [row.normalised[name] for row in payoff.rows.values()]
        bars = axes.bar(places, heights, 0.92 * width, color=colour, edgecolor="white", hatch=hatch, label=name)
        axes.bar_label(bars, [number(row.objectives[name].value) for row in payoff.rows.values()], fontsize=8)
    axes.set_xticks(range(len(payoff.rows)), [f"{name} first" for name in payoff.rows])
    axes.set(ylabel="normalised: 0 is the ideal, 1 the nadir", ylim=(0, 1.1), title="Each objective minimised first")
    axes.grid(visible=False, axis="x")
    _legend(figure, axes)


def _front(figure: Figure, front: Front, compared: Mapping[str, Mapping[str, float]]) -> None:
    pairs = list(combinations(front.order, 2))
    panels = _panels(figure, len(pairs), 4.2)
    for axes, (up, across) in zip(panels, pairs, strict=True):
        places = [(point.objectives[across].value, point.objectives[up].value) for point in front.points]
        if len(pairs) == 1:
            axes.step(*zip(*sorted(places), strict=True), where="post", color=_BLUE, alpha=0.35)
        for proven, label, fill in (True, "proved", _BLUE), (False, "not proved", "white"):
            if some := [place for place, point in zip(places, front.points, strict=True) if point.proven == proven]:
                axes.plot(*zip(*some, strict=True), "o", color=_BLUE, markerfacecolor=fill, label=label)
        ideal = front.ideal[across], front.ideal[up]
        axes.plot(*ideal, "*", color=_GREEN, markersize=14, label="ideal")
        if front.closest:
            label = f"closest, at {front.closest.distance:.2f}"
            axes.plot(*zip(ideal, places[front.closest.index], strict=True), ":", color=_GREEN, label=label)
        for (name, values), marker in zip(compared.items(), cycle("sD^v")):
            axes.plot(values[across], values[up], marker, color=_ORANGE, label=f" {name}")  # a leading _ would hide it
        axes.set(xlabel=across, ylabel=up)
        _numbers(axes, "xy")
    _legend(figure, panels[0])


def _traffic(figure: Figure, problem: Problem, plans: Mapping[str, Plan]) -> None:
    week, slots = problem.week, range(problem.week.stride)
    marks = [band.slots.start for band in Captions(problem).bands]

    def over_the_days(by_time: Sequence[float]) -> list[float]:
        return [sum(by_time[slot :: week.stride]) for slot in slots]

    levels = [level / len(week.days) / week.congestion_scale for level in over_the_days(week.congestion)]
    counts = {name: list(map(over_the_days, movements(problem, plan))) for name, plan in plans.items()}
    tallest = max(max(count) for both in counts.values() for count in both)
    panels = _panels(figure, len(plans), 5.5)
    for axes, (name, (arrivals, departures)) in zip(panels, counts.items(), strict=True):
        left, right = ([slot + shift for slot in slots] for shift in (-0.2, 0.2))
        axes.bar(left, arrivals, 0.38, color=_BLUE, edgecolor="white", label="arrivals")
        axes.bar(right, departures, 0.38, color=_ORANGE, edgecolor="white", hatch="//", label="departures")
        axes.set_xticks([*marks, week.slots], [*(week.calendar.slots[slot] for slot in marks), "end"], rotation=45)
        axes.set(ylabel="students in a mean week, over all semesters", ylim=(0, 1.05 * tallest or 1))
        axes.set_title(name if len(plans) > 1 else "")
        axes.grid(visible=False, axis="x")
        axes.plot([], [], "o-", color=_GREY, markersize=3, label="congestion")
        _numbers(axes, "y")
        curve = axes.twinx()
        curve.plot(levels, "o-", color=_GREY, markersize=3)
        curve.set(ylabel="congestion, mean of the days", ylim=(0, 1.05 * max(levels) or 1))
        curve.grid(visible=False)
    _legend(figure, panels[0])
