"""What a problem's file says, in the competition's own terms."""

from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from attrs import define, field

from cpsat_tt.data.instance import MOST_DAYS, MOST_SLOTS, MOST_WEEKS
from cpsat_tt.formats.itc2019.distributions import Distribution, distribution_of
from cpsat_tt.formats.itc2019.xml import Element, Log, Shape, records
from cpsat_tt.validation.errors import raise_any
from cpsat_tt.validation.wording import quote, unknown

_TIME = "days start length weeks"
_ROOM = Shape("id", "capacity", children={"travel": Shape("room value"), "unavailable": Shape(_TIME)})
_CLASS = Shape("id limit", "parent room", children={"room": Shape("id", "penalty"), "time": Shape(_TIME, "penalty")})
_CONFIG = Shape("id", children={"subpart": Shape("id", children={"class": _CLASS})})
_LISTS = {
    "rooms": {"room": _ROOM},
    "courses": {"course": Shape("id", children={"config": _CONFIG})},
    "distributions": {"distribution": Shape("type", "required penalty", children={"class": Shape("id")})},
    "students": {"student": Shape("id", children={"course": Shape("id")})},
}
_PROBLEM = Shape(
    "nrDays nrWeeks slotsPerDay",
    children={"optimization": Shape("time room distribution student")}
    | {tag: Shape(children=children, is_list=True) for tag, children in _LISTS.items()},
    is_list=True,
)


class Weights(NamedTuple):
    time: int
    room: int
    distribution: int
    student: int


class Time(NamedTuple):
    """Days and weeks are bits, the first lowest."""

    days: int
    start: int
    length: int
    weeks: int
    penalty: int = 0


class Room(NamedTuple):
    id: str
    capacity: int
    unavailable: list[Time]


class Class(NamedTuple):
    id: str
    course: str
    config: str | None
    """None if the course has only one."""
    subpart: str
    parent: str | None
    limit: int
    times: tuple[Time, ...]
    rooms: dict[str, int]
    """With their penalties."""


@define
class Contents:
    name: str
    days: int
    slots: int
    weeks: int
    weights: Weights = field(default=Weights(0, 0, 0, 0))
    rooms: list[Room] = field(factory=list)
    travel: dict[str, dict[str, int]] = field(factory=lambda: defaultdict(dict))
    """The slots from room to room, in both directions."""
    classes: list[Class] = field(factory=list)
    distributions: list[Distribution] = field(factory=list)
    students: dict[str, list[str]] = field(factory=dict)
    """With their courses."""
    lines: dict[str, dict[str, int]] = field(factory=lambda: defaultdict(dict))
    """Where each room, course, class and student is defined, by its tag and id."""


def read_contents(data: bytes, log: Log) -> Contents:
    elements = records(data, "problem", _PROBLEM, log)
    reader = _Reader(root := next(elements), log)
    for element in elements:
        getattr(reader, element.tag)(element)
    reader.resolve(root)
    raise_any(log.errors)
    return reader.contents


class _Reader:
    """Has a method for the tag of each record."""

    def __init__(self, root: Element, log: Log) -> None:
        sizes = ("nrDays", MOST_DAYS), ("slotsPerDay", MOST_SLOTS), ("nrWeeks", MOST_WEEKS)
        days, slots, weeks = (log.number(root, key, 1, most) for key, most in sizes)
        raise_any(log.errors)
        self.contents = Contents(root.attributes.get("name", ""), days, slots, weeks)
        self._log, self._lines = log, self.contents.lines
        self._has_weights = False
        self._mentions: dict[str, dict[str, tuple[str, int]]] = defaultdict(dict)
        self._times: dict[tuple[tuple[str, str], ...], Time] = {}

    def optimization(self, element: Element) -> None:
        if self._has_weights:
            self._log.fail(element.line, "<optimization> stands twice")
        self.contents.weights = Weights(*(self._log.number(element, key) for key in Weights._fields))
        self._has_weights = True

    def room(self, element: Element) -> None:
        log, contents = self._log, self.contents
        room = Room(log.new_id(element, self._lines["room"]), log.number(element, "capacity"), [])
        for child in element.children:
            if child.tag == "travel":
                self._travel(room.id, child)
            else:
                days = log.bits(child, "days", contents.days, may_be_empty=True)
                weeks = log.bits(child, "weeks", contents.weeks, may_be_empty=True)
                start = log.number(child, "start", 0, contents.slots)
                room.unavailable.append(Time(days, start, log.number(child, "length"), weeks))
        contents.rooms.append(room)

    def _travel(self, here: str, element: Element) -> None:
        there, slots = self._mention("room", element, "room"), self._log.number(element, "value")
        travel = self.contents.travel
        if here == there and slots:
            self._log.fail(element.line, f"it cannot take time to get from room {quote(here)} to itself")
        elif (earlier := travel[here].setdefault(there, slots)) != slots:
            cause = f"the travel between rooms {quote(here)} and {quote(there)} is {slots} here, but {earlier} before"
            self._log.fail(element.line, cause)
        travel[there][here] = slots

    def course(self, element: Element) -> None:
        course = self._log.new_id(element, self._lines["course"])
        for config, of_config in self._parts(element, {}):
            for subpart, of_subpart in self._parts(of_config, {}):
                for name, of_class in self._parts(of_subpart, self._lines["class"]):
                    parent = self._mention("class", of_class, "parent") if "parent" in of_class.attributes else None
                    place = name, course, config if len(element.children) > 1 else None, subpart, parent
                    limit = self._log.number(of_class, "limit")
                    self.contents.classes.append(Class(*place, limit, self._times_of(of_class), self._rooms(of_class)))

    def _parts(self, element: Element, lines: dict[str, int]) -> Iterator[tuple[str, Element]]:
        if not element.children:
            self._log.fail(element.line, f"this {element.tag} has no <{next(iter(element.shape.children))}>")
        return ((self._log.new_id(child, lines), child) for child in element.children)

    def _times_of(self, element: Element) -> tuple[Time, ...]:
        times: dict[tuple[int, int, int], Time] = {}
        for child in (child for child in element.children if child.tag == "time"):
            time = self._time(child)
            if times.setdefault((time.days, time.start, time.weeks), time) != time:
                cause = "the class has these days, start and weeks twice, and a solution cannot say which it means"
                self._log.doubt(child.line, f"{cause}; the first is kept")
        if not times:
            self._log.fail(element.line, "this class has no <time>")
        return tuple(times.values())

    def _time(self, element: Element) -> Time:
        """A university has few different ones."""
        if time := self._times.get(key := tuple(element.attributes.items())):
            return time
        log, contents, faults = self._log, self.contents, len(self._log.errors)
        days, weeks = log.bits(element, "days", contents.days), log.bits(element, "weeks", contents.weeks)
        start, length = log.number(element, "start", 0, contents.slots - 1), log.number(element, "length", 1)
        if start + length > contents.slots:
            log.fail(element.line, f"start {start} and length {length} run past the day's {contents.slots} slots")
        time = Time(days, start, length, weeks, log.number(element, "penalty"))
        if len(log.errors) == faults:
            self._times[key] = time
        return time

    def _rooms(self, element: Element) -> dict[str, int]:
        log, rooms = self._log, dict[str, int]()
        for child in (child for child in element.children if child.tag == "room"):
            penalty = log.number(child, "penalty")
            if rooms.setdefault(self._mention("room", child), penalty) != penalty:
                log.doubt(child.line, "the class lists this room twice; the first penalty is kept")
        needs_room = log.flag(element, "room", default=True)
        if needs_room != bool(rooms):
            cause = "lists no room" if needs_room else 'lists rooms, but has room="false"'
            log.doubt(element.line, f"this class {cause}, so it takes none")
        return rooms if needs_room else {}

    def distribution(self, element: Element) -> None:
        if distribution := distribution_of(element, self._listed(element), self._log):
            self.contents.distributions.append(distribution)

    def student(self, element: Element) -> None:
        self.contents.students[self._log.new_id(element, self._lines["student"])] = self._listed(element)

    def _listed(self, element: Element) -> list[str]:
        names = list(dict.fromkeys([self._mention(child.tag, child) for child in element.children]))
        if len(names) < len(element.children):
            self._log.doubt(element.line, f"this {element.tag} lists a {element.children[0].tag} twice; it counts once")
        return names

    def _mention(self, kind: str, element: Element, key: str = "id") -> str:
        """An id that may be defined later. Equal ones are one object."""
        mentions, text = self._mentions[kind], element.attributes[key]
        if text not in mentions:
            mentions[text] = self._log.id(element, key), element.line
        return mentions[text][0]

    def resolve(self, root: Element) -> None:
        if not self._has_weights:
            self._log.fail(root.line, "the problem has no <optimization>, with the weights of its four sums")
        for kind, mentions in self._mentions.items():
            for name, line in mentions.values():
                if name and name not in self._lines[kind]:
                    self._log.fail(line, unknown(kind, name, self._lines[kind], after=len(self._log.errors)))
