"""The competition's XML, one record at a time: the tree of a large university would take hundreds of megabytes."""

import re
import warnings
from collections import Counter
from collections.abc import Iterator, Mapping
from xml.parsers import expat

from attrs import define, field, frozen

from cpsat_tt.formats.text import decode
from cpsat_tt.validation.errors import MOST_ERRORS, InputError, InputWarning, InvalidInput, invalid, raise_any
from cpsat_tt.validation.spelling import composed
from cpsat_tt.validation.wording import plural, quote, unknown, when

_PROLOG = r"(?:\s+|<\?.*?\?>|<!--.*?-->)*+"
_ROOT = re.compile(rf"[\xef\xbb\xbf\xfe\xff]*{_PROLOG}<(?:!DOCTYPE\s+)?(?:problem|solution)[\s/>]".encode(), re.DOTALL)
_DOCTYPE = re.compile(rf"{_PROLOG}(<!DOCTYPE[^<>\[]*>)", re.DOTALL)
_ENCODING = re.compile(rb"""\s*<\?xml[^>]{0,99}encoding\s*=\s*["'](?!utf)([\w-]{1,40})""", re.IGNORECASE)
_CHUNK = 2**16  # characters
_TRUNCATED = (expat.errors.XML_ERROR_NO_ELEMENTS, expat.errors.XML_ERROR_UNCLOSED_TOKEN)
_MISTAKEN = {
    "problem": "this is an instance, but a timetable is needed here",
    "solution": "this is a timetable, but an instance is needed here",
}


def is_itc2019(data: bytes) -> bool:
    """Whether its root is that of a problem or a solution, in any encoding."""
    return _ROOT.match(data[:_CHUNK].replace(b"\0", b"")) is not None


def _words(text: str) -> frozenset[str]:
    return frozenset(text.split())


@frozen
class Shape:
    """The attributes and children that an element may have."""

    required: frozenset[str] = field(default="", converter=_words)
    optional: frozenset[str] = field(default="", converter=_words)
    children: Mapping[str, "Shape"] = field(factory=dict, kw_only=True)
    is_list: bool = field(default=False, kw_only=True)
    """Whether its children are records, which it does not keep."""


@define
class Element:
    tag: str
    attributes: dict[str, str]
    line: int
    shape: Shape
    children: list["Element"]


class Log:
    """Reads the values of a file, and collects what is wrong or doubtful in it. A faulty value gets a stand-in."""

    def __init__(self, name: str) -> None:
        self.name = name
        self.errors: list[InputError] = []
        self._doubts: dict[str, str] = {}
        self._repeats = Counter[str]()

    def place(self, line: int) -> str:
        return f"{self.name}, line {line}"

    def fail(self, line: int, cause: str) -> None:
        self.errors.append(InputError(self.place(line), cause))
        if len(self.errors) > MOST_ERRORS + 1:
            raise InvalidInput(self.errors)

    def doubt(self, line: int, cause: str) -> None:
        self._doubts.setdefault(cause, self.place(line))
        self._repeats[cause] += 1

    def conclude(self) -> None:
        """Raise the faults, or else give each doubt once."""
        raise_any(self.errors)
        for cause, place in self._doubts.items():
            more = when(others := self._repeats[cause] - 1, f" (and in {plural(others, 'more place')})")
            warnings.warn(InputWarning(f"{place}: {cause}{more}"), stacklevel=1)
        self._doubts.clear()

    def id(self, element: Element, key: str = "id") -> str:
        if not (text := element.attributes[key].strip()):
            self.fail(element.line, f"{key} must not be empty")
        return text if text.isascii() else composed(text)

    def new_id(self, element: Element, lines: dict[str, int]) -> str:
        """One that must not be among those whose lines are known, which it joins."""
        if (name := self.id(element)) in lines:
            self.fail(element.line, f"{element.tag} {quote(name)} is already on line {lines[name]}")
        lines.setdefault(name, element.line)
        return name

    def number(self, element: Element, key: str, low: int = 0, high: int = 1_000_000) -> int:
        """One that is left out is 0."""
        text = element.attributes.get(key, "0").strip()
        if text.isascii() and text.isdigit() and len(text) < 10 and low <= (number := int(text)) <= high:
            return number
        self.fail(element.line, f"{key} must be a whole number from {low} to {high:,}, not {quote(text)}")
        return low

    def flag(self, element: Element, key: str, *, default: bool) -> bool:
        if (text := element.attributes.get(key, str(default).lower()).strip()) not in ("true", "false"):
            self.fail(element.line, f"{key} must be true or false, not {quote(text)}")
            return default
        return text == "true"

    def bits(self, element: Element, key: str, count: int, *, may_be_empty: bool = False) -> int:
        """The first day or week is leftmost in the file, and the lowest bit here."""
        text = element.attributes[key].strip()
        if len(text) != count or text.strip("01"):
            self.fail(element.line, f"{key} must be {plural(count, 'digit')}, each 0 or 1, not {quote(text)}")
            return 1
        if "1" not in text and not may_be_empty:
            self.fail(element.line, f"{key} has no 1, so the class would never meet")
        return int(text[::-1], 2)


def digits(mask: int, count: int) -> str:
    """The inverse of `Log.bits`."""
    return f"{mask:0{count}b}"[::-1]


def records(data: bytes, tag: str, shape: Shape, log: Log) -> Iterator[Element]:
    """The root, without its children, and then each record. None is given that lacks a required attribute."""
    text, parser = _text_of(data, log.name), _Parser(tag, shape, log)
    for start in range(0, len(text) + 1, _CHUNK):
        yield from parser.feed(text[start : start + _CHUNK], is_last=start + _CHUNK > len(text))
    if not parser.is_sound:
        raise InvalidInput(log.errors)


def _text_of(data: bytes, name: str) -> str:
    """Without its DOCTYPE. There are then no entities, so that nothing is fetched, expanded or passed over."""
    declared = _ENCODING.match(data)
    try:
        text = decode(data, name, declared[1].decode() if declared else None)
    except InvalidInput as error:
        raise InvalidInput(
            InputError(f"{name}, line 1", fault.message) if fault.path == "code_page" else fault
            for fault in error.errors
        ) from None
    if found := _DOCTYPE.match(text):
        text = text[: found.start(1)] + re.sub(r"\S", " ", found[1]) + text[found.end(1) :]
    if found := re.match(r"(\s+)(<\?xml[^>]*>)", text):  # XML allows nothing before this
        text = found[2] + found[1] + text[found.end() :]
    return text


class _Parser:
    def __init__(self, tag: str, shape: Shape, log: Log) -> None:
        self.is_sound = True
        self._tag, self._shape, self._log = tag, shape, log
        self._opened: list[Element] = []
        self._ready: list[Element] = []
        self._expat = expat.ParserCreate()
        self._expat.buffer_text = True
        self._expat.StartDoctypeDeclHandler = self._refuse_declarations
        self._expat.StartElementHandler = self._start_root
        self._expat.EndElementHandler = self._end
        self._expat.CharacterDataHandler = self._text

    def feed(self, text: str, *, is_last: bool) -> list[Element]:
        try:
            self._expat.Parse(text, is_last)
        except expat.ExpatError as error:
            place = f"{self._log.place(error.lineno)}, column {error.offset + 1}"
            raise invalid(place, f"not valid XML: {self._cause(expat.ErrorString(error.code))}") from None
        ready, self._ready = self._ready, []
        return ready if self.is_sound else []

    def _cause(self, cause: str) -> str:
        if cause == expat.errors.XML_ERROR_TAG_MISMATCH:
            return f"expected the end of {quote(self._opened[-1].tag)}, which begins on line {self._opened[-1].line}"
        return "the text ends too early; is the file truncated?" if cause in _TRUNCATED else cause

    def _refusal(self, cause: str, lines_back: int = 0) -> InvalidInput:
        place = self._log.place(self._expat.CurrentLineNumber - lines_back)
        return InvalidInput([*self._log.errors, InputError(place, cause)])

    def _refuse_declarations(self, *_: object) -> None:
        raise self._refusal("a DOCTYPE may name a DTD, but may not declare anything, such as entities; remove it")

    def _start_root(self, tag: str, attributes: dict[str, str]) -> None:
        """Its other attributes, such as the author, say nothing about the timetable."""
        if tag != self._tag:
            raise self._refusal(_MISTAKEN.get(tag, f"expected <{self._tag}>, found {quote(tag)}"))
        root = Element(tag, attributes, self._expat.CurrentLineNumber, self._shape, [])
        self._require_attributes(root)
        self._opened.append(root)
        self._ready.append(root)
        self._expat.StartElementHandler = self._start

    def _start(self, tag: str, attributes: dict[str, str]) -> None:
        parent = self._opened[-1]
        if (shape := parent.shape.children.get(tag)) is None:
            raise self._refusal(f"in <{parent.tag}>: {unknown('element', tag, parent.shape.children)}")
        element = Element(tag, attributes, self._expat.CurrentLineNumber, shape, [])
        if attributes.keys() - shape.optional != shape.required:
            known = sorted(shape.required | shape.optional)
            for key in (key for key in attributes if key not in known):
                self._log.fail(element.line, f"in <{tag}>: {unknown('attribute', key, known)}")
            self._require_attributes(element)
        self._opened.append(element)

    def _require_attributes(self, element: Element) -> None:
        for key in sorted(element.shape.required - element.attributes.keys()):
            self._log.fail(element.line, f"<{element.tag}> lacks the attribute {key}")
            self.is_sound = False

    def _end(self, _tag: str) -> None:
        element = self._opened.pop()
        if not element.shape.is_list:
            parent = self._opened[-1]
            (self._ready if parent.shape.is_list else parent.children).append(element)

    def _text(self, text: str) -> None:
        if not text.isspace():
            cause = f"the text {quote(text.strip())} stands outside any tag; is a < missing?"
            raise self._refusal(cause, text.lstrip().count("\n"))
