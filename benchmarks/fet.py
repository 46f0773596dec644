"""FET's solver `fet-cl` as a peer and as a judge, and the real files that come with it (`apt-get install fet`)."""

import re
import shutil
import subprocess
import time
from pathlib import Path
from random import Random
from tempfile import TemporaryDirectory
from xml.etree import ElementTree

from attrs import frozen

import cpsat_tt as tt

EXAMPLES = Path("/usr/share/doc/fet-data/examples")
UNIVERSITIES = {
    "anna": "India/Chennai/Anna-University/timetable_July_Nov_09_9.fet",
    "batna-s1": "Algeria/Mechanical-Batna_Univ/ET2012-2013-S1.fet",
    "batna-s2": "Algeria/Mechanical-Batna_Univ/ET2012-2013-S2.fet",
    "craiova": "Romania/Faculty-Computers-Craiova/Computers-Craiova.fet",
    "dakahlia-2012": "Egypt/Dakahlia/institution-2012-2013.fet",
    "dakahlia-40": "Egypt/Dakahlia/input_Lectures_40.fet",
    "delhi-eng": "India/New-Delhi/Eng_College.fet",
    "khartoum": "Sudan/Khartoum-2010-02-13.fet",
    "kurukshetra": "India/Kurukshetra/Institute-of-Technology/MED_2019-20-1.fet",
    "reva": "India/REVA-University/REVA-UNIVERSITY_JANUARY2016.fet",
    "russia-medical": "Russia/Russian-Medical-College/timetable-ru.fet",
    "sharif": "Iran/Sharif-University/Sharif.fet",
    "snv-bba": "Algeria/Faculte-SNV-BBA/SNV-BBA-2019-2020-S1-VF.fet",
    "st-marys": "India/St-Marys-College/St-Marys-College-Puthanagadi.fet",
    "telkom-even": "Indonesia/TelPolytech-Bandung/2010-2011/TelPolytech_even.fet",
    "telkom-odd": "Indonesia/TelPolytech-Bandung/2010-2011/TelPolytech_odd.fet",
    "timisoara-07s2": "Romania/Faculty-Econ-Timisoara-difficult/2007-2008-sem-2/Econ-Timisoara.fet",
    "timisoara-08s1": "Romania/Faculty-Econ-Timisoara-difficult/2008-2009-sem-1/Econ-Tim-ver8.fet",
    "timisoara-09s1": "Romania/Faculty-Econ-Timisoara-difficult/2009-2010-sem-1/Econ-v0.8.fet",
    "timisoara-09s2": "Romania/Faculty-Econ-Timisoara-difficult/2009-2010-sem-2/v1_7.fet",
}
"""By a short name, the path within the examples' folder FET-5-official."""
UNTUNED = {"liceo-2010": "Italy/2010/Liceo-2010.fet"}
"""A school with many wishes, which the search was not tuned on."""
HARD = {"delhi-eng", "russia-medical", "snv-bba", *(name for name in UNIVERSITIES if name.startswith("timisoara"))}

_SEEDS = ("10", "11", "12", "20", "21", "22")
_PAGES = ("statistics", "dayshorizontal", "daysvertical", "timehorizontal", "timevertical", "subgroups", "teachers")


@frozen
class Run:
    seconds: float
    """Of the whole process, reading included."""
    soft_total: float | None = None
    activities: bytes | None = None
    """The timetable, as NAME_activities.xml has it."""

    @property
    def solved(self) -> bool:
        return self.activities is not None


@frozen
class Verdict:
    valid: bool
    soft_total: float | None = None
    """None also where FET accepts the timetable only without the wishes."""


def installed() -> bool:
    return shutil.which("fet-cl") is not None


def path_of(name: str) -> Path:
    return EXAMPLES / "FET-5-official" / (UNIVERSITIES | UNTUNED)[name]


def solve(source: Path, time_limit: int, seed: int = 0) -> Run:
    """`fet-cl` has one thread, and stops at its first timetable. On an impossible file it can overrun its limit."""
    draw = Random(seed)
    with TemporaryDirectory() as scratch:
        command = [
            "fet-cl",
            f"--inputfile={shutil.copy(source, Path(scratch, 'run.fet'))}",
            f"--outputdir={scratch}",
            f"--timelimitseconds={time_limit}",
            *(f"--randomseeds{part}={draw.randrange(1, 2**31)}" for part in _SEEDS),
            *(f"--writetimetables{kind}=false" for kind in _PAGES),
        ]
        started = time.monotonic()
        try:
            said = subprocess.run(command, capture_output=True, timeout=time_limit + 1, check=False).stdout
        except subprocess.TimeoutExpired:
            said = b""
        seconds = time.monotonic() - started
        if b"Simulation successful" not in said:
            return Run(seconds)
        folder = Path(scratch, "timetables", "run")
        conflicts = (folder / "run_soft_conflicts.txt").read_text(encoding="utf-8")
        total = re.search(r"Total soft conflicts: (\S+)", conflicts)[1].replace(",", "")
        return Run(seconds, float(total), (folder / "run_activities.xml").read_bytes())


def judge(instance: tt.Instance, timetable: tt.Timetable, time_limit: int = 5) -> Verdict:
    """FET's word on a timetable that is locked into the .fet file which the instance was read from.

    FET can give up on a valid timetable that breaks many wishes, so it is then asked about the rules alone.
    It may give a room to a lesson that has none, and a locked room overrides a home room.
    """
    with TemporaryDirectory() as scratch:
        tt.write(timetable, locked := Path(scratch, "locked.fet"), instance)
        if (run := solve(locked, time_limit)).solved:
            return Verdict(True, run.soft_total)
        return Verdict(_disarm_wishes(locked) and solve(locked, time_limit).solved)


def _disarm_wishes(path: Path) -> bool:
    """Whether there were any. A weight of 0 keeps what is hard in a wish for days apart."""
    tree = ElementTree.parse(path)
    weights = [weight for weight in tree.iter("Weight_Percentage") if 0 < float(weight.text) < 100]
    for weight in weights:
        weight.text = "0"
    tree.write(path, encoding="UTF-8", xml_declaration=True)
    return bool(weights)
