"""Which calendars are published, and where. Subscriptions rely on an address, so it stays with whose it was."""

import hashlib
import re
from unicodedata import normalize

from cpsat_tt.data.renames import Histories
from cpsat_tt.data.students import group_name
from cpsat_tt.data.timetable import Timetable, stand_ins
from cpsat_tt.problem.problem import Problem
from cpsat_tt.views.events import Attendance, Compulsory, Elective, Whose
from cpsat_tt.views.subjects import Selection, has_sections

_RENAMED_AS = {"section": "course", "elective": "course", "cohort-compulsory": "cohort", "group-compulsory": "group"}


def calendar_path(kind: str, name: str, predecessors: int = 0) -> str:
    """It is the same in every edition: never change it. `predecessors` had the name before, and keep their addresses.

    The digest tells apart names that differ only in case, accents or punctuation, or that have no Latin letters.
    """
    plain = normalize("NFKD", name).casefold().translate(str.maketrans("łøđħ\u0131", "lodhi"))
    letters = re.findall(r"[a-z0-9]+", plain.encode("ascii", "ignore").decode())
    digest = hashlib.sha256(name.encode()).hexdigest()[:12]
    parts = kind, "-".join(letters)[:48].rstrip("-"), digest, predecessors and predecessors + 1
    return f"calendars/{'-'.join(str(part) for part in parts if part)}.ics"


class Addresses:
    """Also of those with no lesson, since a subscription to a room that has closed must become empty."""

    def __init__(self, problem: Problem, timetable: Timetable) -> None:
        cohorts, sections = problem.instance.cohorts, problem.courses if has_sections(problem) else ()
        groups = [group_name(cohort, group) for cohort in cohorts for group in cohort.groups]
        choosing = [cohort for cohort in cohorts if cohort.elective]
        self._owners: dict[str, dict[str, Whose]] = {
            "cohort": {cohort.name: Selection(cohort=cohort.name) for cohort in cohorts},
            "group": {name: Selection(cohort=name) for name in groups},
            "teacher": {name: Selection(teacher=name) for name in (*problem.teachers, *stand_ins(timetable))},
            "room": {name: Selection(room=name) for name in problem.room_index},
            "section": {x.id: Attendance(problem.title(index), (index,)) for index, x in enumerate(sections)},
            "cohort-compulsory": {cohort.name: Compulsory(cohort.name) for cohort in choosing},
            "group-compulsory": {
                group_name(cohort, x): Compulsory(group_name(cohort, x)) for cohort in choosing for x in cohort.groups
            },
            "elective": {x: Elective(problem.course_index[x]) for cohort in choosing for x in cohort.elective},
        }
        self._histories = {
            kind: Histories.of(problem.instance, _RENAMED_AS.get(kind, kind), owners)
            for kind, owners in self._owners.items()
        }

    def of(self, kind: str, name: str) -> str:
        """The one to give out."""
        return calendar_path(kind, *self._histories[kind].latest(name))

    def everyone(self) -> dict[str, Whose]:
        """By address, also the former ones. That of someone who was renamed and then left has an empty calendar."""
        found = {self.of(kind, name): whose for kind, owners in self._owners.items() for name, whose in owners.items()}
        for kind, histories in self._histories.items():
            for tenure, heir in histories.heirs():
                if heir is not None:
                    found.setdefault(calendar_path(kind, *tenure), self._owners[kind][heir])
                elif kind not in _RENAMED_AS:  # the others may never have had a calendar
                    found.setdefault(calendar_path(kind, *tenure), Attendance(tenure.name, ()))
        return found

    def pieces(self) -> dict[str, Whose]:
        """By address, those of which a student puts their own calendar together."""
        return {self.of(kind, name): whose for kind in _RENAMED_AS for name, whose in self._owners[kind].items()}
