"""What follows in the rest of a file when something is renamed or removed. It needs no knowledge of the constraints."""

import re
from collections import Counter
from collections.abc import Mapping
from xml.etree.ElementTree import Element

from cpsat_tt.formats.fet.constraints.reading import MEANINGS
from cpsat_tt.formats.fet.records import Names
from cpsat_tt.formats.fet.writing.document import Document, text_of
from cpsat_tt.formats.fet.writing.renames import Renames

_FIELD = re.compile(
    "(?:(?:First|Second|Third|Preferred|Preferred_Starting|Selected|Real|Interval_Start|Interval_End)_)?"
    "(Teacher|Students|Room|Day|Hour|Activity_Id)(?:_Name)?"
)
_LEAST = {"Activity_Id": 2, "Preferred_Room": 1, "Real_Room": 1}
"""The fields that make lists, and how many of each make sense."""


class Mentions:
    """Both mappings are by the word that fields have for the kind, such as Teacher."""

    def __init__(self, known: Mapping[str, Names], renames: Mapping[str, Renames]) -> None:
        self._known, self._renames = known, renames

    def follow(self, document: Document) -> list[str]:
        """A constraint goes with what it is on. That is said of those that the instance knows nothing of."""
        root = document.root
        for activity in root.iterfind("Activities_List/Activity"):
            activity[:] = [field for field in activity if self._follow(field)]
        for rooms in root.iterfind("Rooms_List/Room/Set_of_Real_Rooms"):
            rooms[:] = [field for field in rooms if self._follow(field)]
        for options in root.iterfind("Timetable_Generation_Options_List"):
            options[:] = [option for option in options if self._survives(option)]
        gone = [constraint for constraint in document.constraints() if not self._survives(constraint)]
        document.remove(gone)
        unseen = Counter(x.tag for x in gone if x.tag not in MEANINGS or text_of(x, "Active") == "false")
        return [
            f"An inactive or skipped {tag} is left out, as what it is on was removed (the file had {count})."
            for tag, count in unseen.items()
        ]

    def _follow(self, field: Element) -> bool:
        """Renames it. False if what it names is gone."""
        kind = match[1] if (match := _FIELD.fullmatch(field.tag)) else None
        if kind is None or not field.text or (name := self._known[kind].meant_by(field.text)) is None:
            return True
        if (new := self._renames[kind].get(name)) not in (None, name):
            field.text = new
        return new is not None

    def _survives(self, entry: Element) -> bool:
        """A list only loses the members that are gone, until it has too few."""
        gone = [part for part in entry if not (self._survives(part) if len(part) else self._follow(part))]
        if not gone:
            return True
        entry[:] = [part for part in entry if part not in gone]
        return all(_has_enough(entry, part) for part in gone)


def _has_enough(entry: Element, lost: Element) -> bool:
    left = len(entry.findall(lost.tag))
    if lost.tag.endswith(("Time", "Time_Slot")):
        return left > 0
    least = 1 if entry.tag.endswith("_Set") else _LEAST.get(lost.tag)
    return least is not None and left >= least
