"""The reference: the bare interval model of the whole problem, left to CP-SAT's own portfolio."""

from cpsat_tt.encoding.scope import Form, Scope
from cpsat_tt.search.clock import Clock
from cpsat_tt.search.jobs import Job, Outcome
from cpsat_tt.search.pool import Task
from cpsat_tt.search.walk import Walk


def whole_problem(clock: Clock, walk: Walk, until: float) -> Task:
    """The one task of a stage."""
    stage, problem, deciding = walk.stage, walk.problem, walk.deciding
    every = dict.fromkeys(range(len(problem.courses)), -1)
    subjects = problem.subjects.choosable if walk.sees_students else ()
    job = Job(
        Scope(problem.empty, every, problem.week.all, stage.partial and not deciding, subjects=subjects),
        {} if deciding else stage.goal.weights,
        until - clock.now,
        "stock",
        ceiling=0 if deciding else stage.value,
        caps=[(cap.goal.weights, cap.most) for cap in stage.caps],
        hint=None if deciding else stage.best,
        form=Form.INTERVALS,
        threads=clock.workers,
        seed=clock.settings.seed % 2**31,
    )

    def absorb(outcome: Outcome) -> bool:
        if outcome.plan is not None:
            walk.offer(walk.plan, outcome.plan)
        stage.prove(frozenset(stage.goal.weights), outcome.bound)
        return True

    return Task(job, absorb)
