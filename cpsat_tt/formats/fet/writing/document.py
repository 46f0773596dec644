"""A .fet file that is being changed: its elements, and what they mean."""

from collections.abc import Iterable, Sequence
from functools import cached_property
from typing import cast
from xml.etree.ElementTree import Element, SubElement

from cpsat_tt.data.instance import Instance
from cpsat_tt.formats.fet import xml
from cpsat_tt.formats.fet.assembly import assemble
from cpsat_tt.formats.fet.constraints.reading import LISTS, active_constraints, read_constraints
from cpsat_tt.formats.fet.contents import Contents
from cpsat_tt.formats.fet.demands import Placed
from cpsat_tt.formats.fet.instances import open_file
from cpsat_tt.formats.fet.records import WHOLE_NUMBER, Log, Record, spelled
from cpsat_tt.formats.fet.slips import mend
from cpsat_tt.problem.intake import instance_from


class Document:
    """`contents` and `demands` are of the elements as they were when first asked for. `reread` catches up."""

    def __init__(self, data: bytes, name: str) -> None:
        self.name, self.root = name, open_file(data, name).element
        mend(self.record())
        self.log = Log(name)
        for number, constraint in enumerate(self.constraints(), 1):  # a place then names one, however lines are broken
            for element in constraint.iter():
                cast(xml.Element, element).line = -number

    def record(self) -> Record:
        return Record(self.root, Log(self.name))

    @cached_property
    def contents(self) -> Contents:
        return Contents(self.record())

    @cached_property
    def demands(self) -> list[Placed]:
        return read_constraints(Record(self.root, self.log), self.contents)[0]

    @property
    def is_of_fet_7(self) -> bool:
        major = self.root.get("version", "").partition(".")[0]
        return major.isdecimal() and int(major) >= 7

    def instance(self, demands: Sequence[Placed] | None = None) -> Instance:
        data, _ = assemble(self.contents, self.demands if demands is None else demands)
        return instance_from(data | {"name": text_of(self.root, "Institution_Name").strip()})

    def constraints(self) -> list[Element]:
        return [element for tag in LISTS for part in self.root.findall(tag) for element in part]

    def active(self) -> list[Record]:
        return active_constraints(self.record())

    def remove(self, constraints: Iterable[Element]) -> None:
        gone = set(constraints)
        for part in (part for tag in LISTS for part in self.root.findall(tag)):
            part[:] = [element for element in part if element not in gone]

    def add(self, constraint: Element) -> None:
        is_of_space = "Room" in constraint.tag or "Building" in constraint.tag
        xml.part(self.root, LISTS[is_of_space]).append(constraint)

    def dump(self) -> bytes:
        return xml.dump(self.root, self.name)

    def reread(self) -> "Document":
        return Document(self.dump(), self.name)


def fields_of(entry: Element, tag: str) -> list[Element]:
    """In either spelling."""
    return [field for field in entry if spelled(field.tag) == spelled(tag)]


def text_of(entry: Element, tag: str) -> str:
    return (found[-1].text or "") if (found := fields_of(entry, tag)) else ""


def number_of(entry: Element, tag: str, default: int = 0) -> int:
    match = WHOLE_NUMBER.fullmatch(text_of(entry, tag).strip())
    return int(match[1]) if match else default


def set_text(entry: Element, tag: str, text: object) -> None:
    for field in fields_of(entry, tag) or [SubElement(entry, tag)]:
        field.text, field.tail = str(text), field.tail or "\n"


def set_texts(entry: Element, tag: str, texts: Iterable[str]) -> None:
    """A field that is repeated, where it stood."""
    old = fields_of(entry, tag)
    at = list(entry).index(old[0]) if old else 0
    entry[:] = [field for field in entry if field not in old]
    for offset, text in enumerate(texts):
        entry.insert(at + offset, field := Element(tag))
        field.text, field.tail = text, entry.text
