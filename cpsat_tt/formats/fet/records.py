"""An element's fields as numbers, flags and names. A fault is noted with its line, and the reading goes on."""

import re
import warnings
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from typing import cast

from cpsat_tt.formats.fet.xml import Element
from cpsat_tt.validation.errors import MOST_ERRORS, InputError, InputWarning, InvalidInput, raise_any
from cpsat_tt.validation.spelling import composed
from cpsat_tt.validation.wording import listed, plural, quote, unknown, when

MOST_SELECTED = 5_000_000
"""Of the activities and people that all constraints select, and of the activities that all students attend."""

_SPELLINGS = {
    **{f"{kind}_Name": kind for kind in ("Teacher", "Students", "Subject", "Activity_Tag")},
    **{f"{way}_{unit}": unit for way in ("Preferred", "Preferred_Starting", "Selected") for unit in ("Day", "Hour")},
    "Number_Of_Students": "Number_of_Students",
    "Adjacent_If_Broken": "Consecutive_If_Same_Day",
}
"""FET 7's word for each earlier one. Scripts mix the two, whatever version they name."""
_IMMATERIAL = re.compile(
    "Comments|Long_Name|Code|Printable|Permanently_Locked|Total_Duration|Target_Number_of_Hours|Qualified_Subjects"
    "|Category|Separator|First_Category_Is_Permanent|Timetable_Generation_Options_List|Number|Number_of_(?!Stud).*"
)
"""What has no bearing on which timetables are valid, or on what they cost."""
_TWICE = "of a field that is given twice the last counts, as in FET"
WHOLE_NUMBER = re.compile(r"\+?([0-9]{1,10})(\.0*)?")
FLAGS = {"true": True, "yes": True, "1": True, "false": False, "no": False, "0": False}


def spelled(tag: str) -> str:
    return _SPELLINGS.get(tag, tag)


class Names(dict[str, int]):
    """The names of one kind, each with its position. Spaces count, since files have both "A" and "A "."""

    def __init__(self, kind: str, names: Iterable[str] = ()) -> None:
        super().__init__()
        self.kind = kind
        self._trimmed: dict[str, list[str]] = {}
        for name in names:
            self.add(name)

    def add(self, name: str) -> None:
        if name not in self:
            self[name] = len(self)
            self._trimmed.setdefault(name.strip(), []).append(name)

    def meant_by(self, text: str) -> str | None:
        """That very name, or else the only one that differs in the spaces around it."""
        if text in self:
            return text
        alike = self._trimmed.get(text.strip(), [])
        return alike[0] if len(alike) == 1 else None


class Log:
    """What is wrong with one file."""

    def __init__(self, name: str) -> None:
        self.name = name
        self.errors: list[InputError] = []
        self._notes: dict[str, str] = {}
        self._times: Counter[str] = Counter()
        self._names: dict[str, dict[str, None]] = defaultdict(dict)
        self._selected = 0

    def fail(self, place: str, message: str) -> None:
        self.errors.append(InputError(place, message))
        if len(self.errors) > MOST_ERRORS + 1:
            raise InvalidInput(self.errors)

    def warn(self, place: str, message: str, name: str | None = None) -> None:
        """One warning is given for each message, which goes on to list the names that it is about."""
        self._notes.setdefault(message, place)
        self._times[message] += 1
        if name is not None:
            self._names[message][name] = None

    def spend(self, count: int) -> None:
        """A short file can say much, by many rules on everything."""
        self._selected += count
        if self._selected > MOST_SELECTED:
            self.fail(self.name, f"its sets and constraints select more than the limit of {MOST_SELECTED:,} times")
            raise InvalidInput(self.errors)

    def conclude(self) -> None:
        raise_any(self.errors)
        for message, place in list(self._notes.items())[:MOST_ERRORS]:
            more = when(others := self._times[message] - 1, f" and {plural(others, 'other place')}")
            names = when(self._names[message], f": {listed(map(quote, self._names[message]))}")
            warnings.warn(f"{place}{more}: {message}{names}", InputWarning, stacklevel=2)


class Record:
    """An element. It remembers which of its fields were asked for, so that none is passed over in silence."""

    __slots__ = ("_fields", "_read", "element", "log", "tag", "text")

    def __init__(self, element: Element, log: Log) -> None:
        self.element, self.log = element, log
        self.tag, self.text = element.tag, composed(element.text or "")
        self._fields: dict[str, list[Element]] = {}
        for child in element:
            self._fields.setdefault(spelled(child.tag), []).append(cast(Element, child))
        self._read: dict[str, list[Record]] = {}

    @property
    def place(self) -> str:
        return f"{self.log.name}, line {self.element.line}"

    def fail(self, message: str) -> None:
        self.log.fail(self.place, message)

    def warn(self, message: str, name: str | None = None) -> None:
        self.log.warn(self.place, message, name)

    def all(self, tag: str) -> list["Record"]:
        if tag not in self._read:
            self._read[tag] = [Record(element, self.log) for element in self._fields.get(tag, ())]
        return self._read[tag]

    def children(self) -> list["Record"]:
        return [child for tag in self._fields for child in self.all(tag)]

    def within(self, outer: str, tag: str) -> list["Record"]:
        return [record for part in self.all(outer) for record in part.all(tag)]

    def one(self, tag: str, *, required: bool = True) -> "Record | None":
        is_new, found = tag not in self._read, self.all(tag)
        if len(found) > 1 and is_new:
            found[1].warn(_TWICE, tag)
        elif required and not found:
            self.fail(f"{self.tag} has no {tag}")
        return found[-1] if found else None

    def given(self, tag: str) -> "Record | None":
        """A field that may be left out, or empty."""
        field = self.one(tag, required=False)
        return field if field and field.text else None

    def words(self, tag: str) -> str:
        return field.text if (field := self.given(tag)) else ""

    def number(self, tag: str, default: int | None = None, *, least: int = 0) -> int:
        field = self.one(tag) if default is None else self.given(tag)
        return field.as_number(least) if field else least if default is None else default

    def as_number(self, least: int = 0) -> int:
        match = WHOLE_NUMBER.fullmatch(self.text.strip())
        if match and int(match[1]) >= least:
            return int(match[1])
        self.fail(f"{self.tag} must be a whole number from {least} up, not {quote(self.text)}")
        return least

    def flag(self, tag: str, *, default: bool) -> bool:
        if (field := self.one(tag, required=False)) is None:
            return default
        if (word := field.text.strip().lower()) not in FLAGS:
            field.fail(f"{tag} must be true or false, not {quote(field.text)}")
        return FLAGS.get(word, default)

    def assumed_flag(self, tag: str) -> bool:
        """One that FET takes to be true if it is left out, which the file's author may not expect."""
        if tag not in self._fields:
            self.warn(f"{tag} is not given, and is taken to be true, as in FET")
        return self.flag(tag, default=True)

    def is_active(self) -> bool:
        """To FET an activity is active if it last says so, and a constraint unless it ever says otherwise."""
        fields, is_activity = self.all("Active"), self.tag == "Activity"
        said = [FLAGS.get(field.text.strip().lower()) for field in fields]
        if not is_activity and len(fields) > 1:
            fields[1].warn("a constraint that has Active twice is inactive if either says so, as in FET")
        elif len(fields) > 1:
            fields[1].warn(_TWICE, "Active")
        if None in said:
            which = "an activity is inactive" if is_activity else "a constraint is active"
            fields[said.index(None)].warn(f"{which} if its Active is neither true nor false, as in FET")
        return bool(said[-1]) if is_activity and said else False not in said

    def name(self, tag: str, known: Names, *, selects: bool = False) -> str:
        return field.as_name(known, selects=selects) if (field := self.one(tag)) else ""

    def name_if_given(self, tag: str, known: Names, *, selects: bool = False) -> str | None:
        field = self.given(tag)
        return field.as_name(known, selects=selects) if field and (field.text.strip() or field.text in known) else None

    def names(self, tag: str, known: Names) -> list[str]:
        return list(dict.fromkeys(field.as_name(known) for field in self.all(tag) if field.text))

    def as_name(self, known: Names, *, selects: bool = False) -> str:
        """A name that only `selects` activities may be one that is gone, and then selects none."""
        if (name := known.meant_by(self.text)) is not None:
            return name
        if selects:
            self.warn(f"a constraint has no effect, since the file does not list its {known.kind}", self.text)
        else:
            self.fail(unknown(known.kind, self.text, known, after=len(self.log.errors)))
        return self.text

    def gist(self) -> tuple[object, ...]:
        """Equal for two that say the same, in either spelling."""
        fields = (x for x in self._fields.items() if not _IMMATERIAL.fullmatch(x[0]) and x[0] != "Active")
        return self.tag, frozenset((tag, tuple(x.text for x in elements)) for tag, elements in fields)

    def dismiss(self) -> None:
        """Whatever else it has does not matter."""
        self._fields, self._read = {}, {}

    def unread(self) -> Iterator[tuple[str, "Record"]]:
        """The fields, at any depth, that nobody asked for and that might matter, each with its parent's tag."""
        for tag, elements in self._fields.items():
            if tag in self._read:
                for field in self._read[tag]:
                    yield from field.unread() if field._fields else ()
            elif not _IMMATERIAL.fullmatch(tag):
                yield from ((self.tag, Record(element, self.log)) for element in elements)

    def conclude(self) -> None:
        """Of the root: raise every fault, or else warn of what was not read."""
        for parent, field in self.unread():
            field.warn(f"{quote(field.tag)} in {parent} is not read")
        self.log.conclude()
