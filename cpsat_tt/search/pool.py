"""Runs jobs on threads, which is enough because CP-SAT and the local search release the interpreter's lock.

Workers only compute. All that they find is handed to the thread that owns the pool, so the search
needs no locks, and repeats exactly if outcomes are taken in a fixed order: a local job's when its seconds
have been counted, and the others' as their jobs were started.
"""

import contextlib
import queue
from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor, wait
from typing import Protocol

from attrs import frozen

from cpsat_tt.problem.domains import Domains
from cpsat_tt.search.clock import Clock
from cpsat_tt.search.jobs import Job, Outcome
from cpsat_tt.search.local_jobs import LocalJob

_TICK = 0.05


@frozen(eq=False)
class Task:
    """A job, and what to do with its outcome and with those that it reports on the way.

    `absorb` says how well it paid: 1 for a gain, and less for less.
    """

    job: Job | LocalJob
    absorb: Callable[[Outcome], float]
    needed: Callable[[], bool] = lambda: True


class _Stoppable(Protocol):
    def stop(self) -> None: ...


class Pool:
    """At most `clock.workers` threads at work."""

    def __init__(self, domains: Domains, clock: Clock) -> None:
        self._domains = domains
        self._clock = clock
        self._threads = ThreadPoolExecutor(clock.workers, "cpsat-tt")
        self._running: dict[Task, tuple[_Stoppable, Future[Outcome]]] = {}
        self._due: dict[Task, float] = {}
        self._news: queue.SimpleQueue[tuple[Task, Outcome | None]] = queue.SimpleQueue()

    def close(self) -> None:
        self._stop_all()
        self._threads.shutdown()

    @property
    def idle(self) -> int:
        return self._clock.workers - sum(task.job.threads for task in self._running)

    def start(self, task: Task, until: float) -> None:
        if isinstance(job := task.job, LocalJob):
            self._due[task] = self._clock.now + job.seconds
            self._running[task] = job, (future := self._threads.submit(job.run))
        else:
            from cpsat_tt.search.attempt import Attempt  # OR-Tools takes longer to import than many a first timetable

            left = until - self._clock.now
            attempt = Attempt(self._domains, self._clock, left, lambda news: self._news.put((task, news)))
            self._running[task] = attempt, (future := self._threads.submit(attempt.run, job))
        if not self._clock.deterministic:
            future.add_done_callback(lambda _: self._news.put((task, None)))

    def collect(self) -> None:
        """Wait a moment for an outcome, and have it absorbed."""
        if self._clock.deterministic:
            task = min(self._running, key=lambda task: self._due.get(task, self._clock.now))
            if wait([self._running[task][1]], _TICK).done:
                self._finish(task)
            return
        for task, (attempt, _) in self._running.items():
            if not task.needed():
                attempt.stop()
        with contextlib.suppress(queue.Empty):
            task, news = self._news.get(timeout=_TICK)
            if task in self._running:
                self._finish(task) if news is None else task.absorb(news)

    def drain(self) -> None:
        """Stop all jobs, and absorb what they have found, unless that would depend on timing."""
        self._stop_all()
        if self._clock.deterministic and not self._clock.interrupted:
            self._running.clear()
            self._due.clear()
        for task in list(self._running):
            self._finish(task)

    def _finish(self, task: Task) -> None:
        outcome = self._running.pop(task)[1].result()
        self._clock.charge(self._work_until_the_end(task, outcome.spent))
        task.absorb(outcome)

    def _work_until_the_end(self, task: Task, spent: float) -> float:
        """What is left of a task's own work, and that of the local jobs which have gone on beside it."""
        if isinstance(task.job, LocalJob):
            return self._clock.workers * max(0, spent - task.job.seconds + self._due.pop(task) - self._clock.now)
        return spent + sum(min(spent, max(0, due - self._clock.now)) for due in self._due.values())

    def _stop_all(self) -> None:
        while pending := {future: attempt for attempt, future in self._running.values() if not future.done()}:
            for attempt in pending.values():
                attempt.stop()
            wait(pending, 0.005)
