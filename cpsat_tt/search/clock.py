"""The one deadline of a run, in seconds or in work."""

import threading
import time

from cpsat_tt.search.settings import Settings


class Clock:
    """Says how far a run is. A deterministic clock counts the work done, in units of about a second."""

    def __init__(self, settings: Settings, stop: threading.Event | None) -> None:
        self.settings = settings
        self.limit = settings.time_limit
        self.workers = settings.workers
        self.deterministic = settings.deterministic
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

    def charge(self, work: float) -> None:
        self._work += work
