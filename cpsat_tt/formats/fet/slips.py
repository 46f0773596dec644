"""What a script or a hand gets wrong in a file. We read past it, but FET would refuse the file or take it otherwise."""

from collections.abc import Iterator
from typing import cast

from cpsat_tt.formats.fet import xml
from cpsat_tt.formats.fet.constraints.reading import LISTS, active_constraints
from cpsat_tt.formats.fet.contents import ANY_CAPACITY
from cpsat_tt.formats.fet.records import FLAGS, Record
from cpsat_tt.validation.spelling import composed
from cpsat_tt.validation.wording import quote

_FLAG_FIELDS = {
    "Active",
    "Virtual",
    "Consecutive_If_Same_Day",
    "Allow_Empty_Days",
    "Permanently_Locked",
    "Circular",
    "Printable",
}
_TIMES = ("Break_Time", "Not_Available_Time", "Preferred_Starting_Time", "Preferred_Time_Slot", "Selected_Time_Slot")
_COUNTED = {
    **{f"Number_of_{tag}s": {tag} for tag in (*_TIMES, "Preferred_Room", "Real_Room")},
    **{f"Number_of_{unit}s": {unit, "Name"} for unit in ("Day", "Hour")},
    "Number_of_Activities": {"Activity_Id"},
}
_BASIC = ("ConstraintBasicCompulsoryTime", "ConstraintBasicCompulsorySpace")


def _slips(root: Record) -> Iterator[tuple[xml.Element, str, str]]:
    """Each field, with the text that it should have, and the warning."""
    for parent in root.element.iter():
        for field in cast(Iterator[xml.Element], parent):
            tag, text = field.tag, field.text or ""
            if tag in _FLAG_FIELDS and text not in ("true", "false") and (word := text.strip().lower()) in FLAGS:
                right = "true" if FLAGS[word] else "false"
                yield field, right, f"{tag} {quote(text)} is read as {right}, which FET may not do; write {right}"
            elif tag == "Weight_Percentage" and "," in text:
                yield field, text.replace(",", "."), "a weight's comma is read as a point, but FET would take it for 0"
            elif tag == "Capacity" and not text:
                yield field, str(ANY_CAPACITY), "a room with an empty Capacity seats any number, but in FET nobody"
            elif tag in _COUNTED and text.strip() != (right := str(sum(x.tag in _COUNTED[tag] for x in parent))):
                yield field, right, f"{tag} is {quote(text)}, but the list has {right}; the list is what is read"


def warn_of_slips(root: Record) -> None:
    for field, _, warning in _slips(root):
        Record(field, root.log).warn(warning)


def mend(root: Record) -> None:
    """Make the file say to FET what it says to us. FET tells apart the two ways to write an accented letter."""
    for field, right, _ in _slips(root):
        field.text = right
    for element in root.element.iter():
        element.text = element.text and composed(element.text)
    present = {record.tag for record in active_constraints(root)}
    for outer, tag in zip(LISTS, _BASIC, strict=True):
        if tag not in present:
            listed = xml.part(root.element, outer)
            for inactive in listed.findall(tag):  # FET heeds only the first
                listed.remove(inactive)
            listed.append(xml.entry(tag, Weight_Percentage="100", Active="true", Comments=""))
