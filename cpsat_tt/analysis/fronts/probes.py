"""One of the independent solves of a front. It is plain data in and out, so it can run on another machine."""

import threading
from collections.abc import Mapping, Sequence

from attrs import field, frozen

from cpsat_tt.analysis.rescue import rescuing
from cpsat_tt.checker.rules import violations
from cpsat_tt.data.instance import Instance
from cpsat_tt.data.outcomes import TOTAL
from cpsat_tt.problem.domains import Domains
from cpsat_tt.problem.goals import Goal
from cpsat_tt.problem.plan import Plan
from cpsat_tt.problem.problem import Problem
from cpsat_tt.problem.request import Tolerance
from cpsat_tt.problem.terms import total
from cpsat_tt.search.clock import Clock
from cpsat_tt.search.seating import first_sectioning
from cpsat_tt.search.settings import Settings
from cpsat_tt.search.stage import Cap, Floors

_LEADING_SHARE = 0.75  # of a probe's time; the later stages only make its point undominated


@frozen(eq=False)
class Probe:
    """Minimise objectives in `order`, or their sum with `weights`, within `limits`. Values are in goals' units."""

    order: Sequence[str]
    seconds: float
    start: Plan | None = None
    limits: Mapping[str, int] = field(factory=dict)
    weights: Mapping[str, float] | None = None
    label: str | None = None
    """Names a probe that is made only once, even if the run is resumed."""
    threads: int = 1
    held: Mapping[str, int] = field(factory=dict)
    """Limits on other objectives, which all probes of a front share. What is found and proved is within them."""


@frozen
class Finding:
    plans: Sequence[Plan] = ()
    ruled_out: Sequence[Mapping[str, int]] = ()
    """It is proved that no timetable is at most all the values of any of these."""
    floors: Mapping[str, Floors] = field(factory=dict)
    """Those that hold without any limit but those that are held."""


def run_probe(
    instance: Instance, probe: Probe, known: Mapping[str, Floors], settings: Settings, stop: threading.Event | None
) -> Finding:
    """Finding a first timetable may take all of `settings.time_limit`; the rest takes `probe.seconds`."""
    clock = Clock(settings, stop)
    from cpsat_tt.search.stages import Search  # on the clock, since importing OR-Tools takes most of a second

    domains = Domains(problem := Problem(instance))
    goals = {name: Goal.of(problem, name) for name in (*probe.order, *probe.held)}
    limits = {**probe.held, **probe.limits}
    caps = [Cap(goals[name], most, known.get(name) or Floors()) for name, most in limits.items()]
    order = [Goal.of(problem, TOTAL, probe.weights)] if probe.weights else [goals[name] for name in probe.order]
    bests: dict[str, Plan] = {}

    def so_far() -> Finding:
        return Finding([plan for plan in bests.values() if not any(violations(problem, plan))])

    with rescuing(so_far), Search(domains, clock) as search:
        if isinstance(sectioning := probe.start.sectioning if probe.start else first_sectioning(domains, clock), list):
            return Finding(ruled_out=[{}] if sectioning else [])
        first = search.first_timetable(probe.start or problem.empty.attended(sectioning), clock.limit)
        if first.value:
            return Finding(ruled_out=[{}] if first.impossible else [])
        bests[first.goal.name] = first.best
        plan, stages = search.in_order(
            [(goal, Tolerance()) for goal in order],
            first.best,
            until=clock.now + probe.seconds,
            caps=caps,
            known=known,
            share=_LEADING_SHARE,
            changed=lambda stage: bests.update({stage.goal.name: stage.best}),
        )
    if probe.weights:  # every weight is above 0, so whatever dominated the optimum would have a lower sum
        values = {name: total(problem, plan, goals[name].weights) for name in probe.order}
        return Finding([plan], [values | {name: values[name] - 1} for name in values if stages[0].settled])
    ruled_out = []
    for stage in stages:
        corner = {stage.goal.name: stage.bound - 1}
        for cap in stage.caps:
            corner[cap.goal.name] = min(cap.most, corner.get(cap.goal.name, cap.most))
        ruled_out.append(corner)
    unlimited = (stage for stage in stages if all(cap.goal.name in probe.held for cap in stage.caps))
    return Finding([plan], ruled_out, {stage.goal.name: stage.floors for stage in unlimited})
