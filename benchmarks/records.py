"""What is to be run, and what is kept of it."""

import hashlib
import json
import re
from pathlib import Path
from typing import Any

from attrs import asdict, frozen

import cpsat_tt as tt
from benchmarks import fet
from benchmarks.campus import campus
from benchmarks.finer import finer
from benchmarks.generate import faculty

Record = dict[str, Any]


@frozen
class Options:
    quick: bool
    seeds: int
    peer_seeds: int
    public: Path | None
    itc2019: Path | None


@frozen
class Trial:
    """No objectives means the instance's own, and no workers means the run's.

    `instance` is a file, `fet:NAME`, `FILE@MINUTES` for shorter slots, `synthetic:DEPARTMENTS:SEED[:ROOMS][:rules]`,
    or `campus:SECTIONS:STUDENTS:SEED`.
    """

    instance: str
    objectives: tuple[str, ...]
    time_limit: float
    method: str = "default"
    seed: int = 0
    workers: int = 0

    @property
    def label(self) -> str:
        return re.sub(r"\.\w+(\.gz)?(?=@|$)", "", Path(self.instance).name)

    @property
    def path(self) -> Path:
        kind, _, name = self.instance.partition(":")
        return fet.path_of(name) if kind == "fet" else Path(re.sub(r"@\d+$", "", self.instance))

    @property
    def file_name(self) -> str:
        digest = hashlib.sha256(json.dumps(asdict(self) | {"instance": self.label}).encode()).hexdigest()[:8]
        return f"{self.label.replace(':', '-')}.{self.method.replace(' ', '-')}.{digest}.json"

    def load(self) -> tt.Instance:
        kind, *numbers = self.instance.removesuffix(":rules").split(":")
        if kind == "synthetic":
            return faculty(*map(int, numbers), rules=self.instance.endswith(":rules"))
        if kind == "campus":
            return campus(*map(int, numbers))[0]
        minutes = self.label.partition("@")[2]
        return finer(tt.read(self.path), int(minutes)) if minutes else tt.read(self.path)
