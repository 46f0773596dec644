"""XML as elements that know their lines. With no DTD there are no entities, so nothing is expanded or fetched."""

import re
from typing import NoReturn, TypeVar, cast
from xml.etree import ElementTree
from xml.parsers import expat

from cpsat_tt.formats.text import decode
from cpsat_tt.validation.errors import invalid
from cpsat_tt.validation.wording import quote

E = TypeVar("E", bound=ElementTree.Element)
MOST_DEPTH = 32
MOST_ELEMENTS = 2_000_000
_START = re.compile(rb"[\xef\xbb\xbf\xfe\xff\s]*<(\?xml|!--|!DOCTYPE|fet\b|Activities_Timetable)", re.IGNORECASE)
_DECLARED = re.compile(rb"""\s*<\?xml[^>]{0,99}encoding\s*=\s*["'](?!utf)([\w-]{1,40})["']""", re.IGNORECASE)
_UNFIT = re.compile("[\0-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")


class Element(ElementTree.Element):
    __slots__ = ("line",)
    line: int


def is_xml(data: bytes) -> bool:
    """Whether it begins as FET's files do, in any encoding."""
    return _START.match(data[:1000].replace(b"\0", b"")) is not None


def parse(data: bytes, name: str) -> Element:
    text = _decode(data, name)
    body = text.lstrip()
    if not body:
        raise invalid(name, "is empty")
    skipped = text.count("\n", 0, len(text) - len(body))
    parser, builder = expat.ParserCreate(), ElementTree.TreeBuilder(element_factory=Element)
    opened: list[Element] = []
    count = 0

    def refuse(cause: str) -> NoReturn:
        raise invalid(f"{name}, line {parser.CurrentLineNumber + skipped}", cause)

    def start(tag: str, attributes: dict[str, str]) -> None:
        nonlocal count
        if (count := count + 1) > MOST_ELEMENTS:
            refuse(f"has more than the limit of {MOST_ELEMENTS:,} elements")
        if len(opened) == MOST_DEPTH:
            refuse(f"is nested more than {MOST_DEPTH} levels deep")
        element = cast(Element, builder.start(tag, attributes))
        element.line = parser.CurrentLineNumber + skipped
        opened.append(element)

    def doctype(_name: str, system: str | None, public: str | None, has_subset: int) -> None:
        """Early files of FET 5 have one that declares nothing."""
        if system is not None or public is not None or has_subset:
            refuse("a DTD and its entities are not accepted; remove the DOCTYPE")

    parser.buffer_text = True
    parser.StartElementHandler = start
    parser.EndElementHandler = lambda _: builder.end(opened.pop().tag)
    parser.CharacterDataHandler = builder.data
    parser.StartDoctypeDeclHandler = doctype
    try:
        parser.Parse(body, True)
    except expat.ExpatError as error:
        place = f"{name}, line {error.lineno + skipped}, column {error.offset + 1}"
        raise invalid(place, f"not valid XML: {_cause(error.code, opened)}") from None
    finally:  # the handlers refer to the parser, a cycle that would keep the whole tree alive
        parser.StartElementHandler = parser.StartDoctypeDeclHandler = None
    return cast(Element, builder.close())


def _decode(data: bytes, name: str) -> str:
    """An editor that saves as UTF-8 leaves the declaration as it was, so that counts only for what is not UTF-8."""
    if (declared := _DECLARED.match(data)) is None or data.decode(errors="ignore").encode() == data:
        return decode(data, name)
    encoding = declared[1].decode()
    try:
        return data.decode(encoding).encode().decode()
    except LookupError:
        raise invalid(f"{name}, line 1", f"unknown encoding {quote(encoding)}; save the file as UTF-8") from None
    except ValueError:
        raise invalid(name, f"is not in {encoding}, as it declares; save the file as UTF-8") from None


def _cause(code: int, opened: list[Element]) -> str:
    errors, cause = expat.errors, expat.ErrorString(code)
    if cause in (errors.XML_ERROR_NO_ELEMENTS, errors.XML_ERROR_UNCLOSED_TOKEN):
        return "the text ends too early; is the file truncated?"
    if cause == errors.XML_ERROR_TAG_MISMATCH:
        return f"expected the end of {quote(opened[-1].tag)}, which begins on line {opened[-1].line}"
    if cause == errors.XML_ERROR_INVALID_TOKEN:
        return "this character cannot stand here; in a name, write & as &amp; and < as &lt;"
    return cause


def entry(tag: str, **fields: str | list[str]) -> Element:
    """An element that has these fields, laid out as FET does. A list repeats its field."""
    element = Element(tag)
    for key, texts in fields.items():
        for text in [texts] if isinstance(texts, str) else texts:
            element.append(field := Element(key))
            field.text = text
    return laid_out(element)


def laid_out(element: E) -> E:
    ElementTree.indent(element, "\t")
    element.tail = "\n"
    return element


def part(root: ElementTree.Element, tag: str) -> ElementTree.Element:
    """The child of that tag, which is added if there is none."""
    return ElementTree.SubElement(root, tag) if (found := root.find(tag)) is None else found


def dump(root: ElementTree.Element, name: str) -> bytes:
    text = ElementTree.tostring(root, encoding="unicode", short_empty_elements=False)
    if unfit := _UNFIT.search(text):
        raise invalid(name, f"XML cannot hold the character {quote(unfit[0])} that a name has; write .json instead")
    return ('<?xml version="1.0" encoding="UTF-8"?>\n' + text.replace("\r", "&#13;") + "\n").encode()
