"""The one deadline of a run, in seconds or in work, and the ledger of what has used its time."""

import threading
import time
from collections import defaultdict

from attrs import define

from cpsat_tt.data.outcomes import Reason, Run
from cpsat_tt.parameters import IN_FORCE
from cpsat_tt.search.settings import Settings
from cpsat_tt.versions import versions


@define
class Account:
    """An operator's time, and what it has done to values and bounds, in their goals' own units."""

    seconds: float = 0.0
    lowered: int = 0
    raised: int = 0


class Clock:
    """Says how far a run is. A deterministic clock counts the work done, in units of about a second."""

    def __init__(self, settings: Settings, stop: threading.Event | None) -> None:
        self.settings = settings
        self.limit = settings.time_limit
        self.workers = settings.workers
        self.deterministic = settings.deterministic
        self.parameters = IN_FORCE.get()
        self.ledger: dict[str, Account] = defaultdict(Account)
        """By the names of the operators."""
        self._stop = stop
        self._started = time.monotonic()
        self._work = 0.0

    @property
    def now(self) -> float:
        return self._work / self.workers if self.deterministic else time.monotonic() - self._started

    @property
    def left(self) -> float:
        return max(0.0, self.limit - self.now)

    @property
    def interrupted(self) -> bool:
        return self._stop is not None and self._stop.is_set()

    def past(self, moment: float) -> bool:
        return self.interrupted or self.now >= moment

    def run(self, fingerprint: str, *, proved: bool, finished: bool = False) -> Run:
        """The account of a run that ends now."""
        early: Reason = "interrupted" if self.interrupted else "finished" if finished else "time_limit"
        stopped: Reason = "proved" if proved else early
        return Run(
            stopped, round(self.now, 3), self.settings.seed, self.workers, self.deterministic, versions(), fingerprint
        )

    def overdue(self) -> bool:
        """For the steps before a search, which are worth a second more than the limit."""
        return self.past(self.limit + 1)

    def charge(self, work: float) -> None:
        self._work += work
