"""From a file's contents and what its constraints demand, the plain data of an instance."""

from collections import defaultdict
from collections.abc import Container, Iterable, Iterator, Sequence

from attrs import evolve

from cpsat_tt.formats.fet.contents import Contents
from cpsat_tt.formats.fet.courses import availability, closed_times, course_of, summed
from cpsat_tt.formats.fet.demands import Closed, Demand, InVirtualRoom, Limited, Linked, Placed
from cpsat_tt.rules.relations import RELATIONS
from cpsat_tt.validation.structure import Data


def assemble(contents: Contents, demands: Sequence[Placed]) -> tuple[Data, dict[str, str]]:
    """With the place in the file of each entry, by its path, such as `courses[3]`."""
    week, students = contents.week, contents.students
    on: dict[tuple[str, str], list[Demand]] = defaultdict(list)
    for demand, _ in demands:
        for name in () if isinstance(demand, Linked | Limited) else demand.on:
            on[demand.kind if isinstance(demand, Closed) else "courses", name].append(demand)
    for name in contents.activities:
        virtual = {demand.name for demand in on["courses", name] if isinstance(demand, InVirtualRoom)}
        on["courses", name] += [closed for room in virtual for closed in on["rooms", room]]
    attended = {leaf: contents.having.get(("leaf", leaf), []) for leaf in students.year_of}
    away = {leaf: closed_times(on["cohorts", leaf]) for leaf in students.year_of}
    named = {
        "rooms": [room | availability(on["rooms", name], week) for name, room in contents.rooms.items()],
        "teachers": [{"id": name} | availability(on["teachers", name], week) for name in contents.teachers],
        "courses": [course_of(x, on["courses", name], week) for name, x in contents.activities.items()],
        "cohorts": list(students.cohorts(attended, away, week)),
    }
    roomless = {course["id"] for course in named["courses"] if course["channels"][0].get("roomless")}
    entries = {
        key: [(entry, contents.places[key, entry["curriculum" if key == "cohorts" else "id"]]) for entry in some]
        for key, some in named.items()
    } | {"links": list(_links(demands, roomless)), "limits": list(_limits(demands, contents))}
    data: Data = {"calendar": week.calendar(closed_times(on["calendar", ""])), "objectives": ["preferences"]}
    data["long_names"] = _long_names(contents) or None
    return (
        data | {key: [entry for entry, _ in some] for key, some in entries.items()},
        {f"{key}[{index}]": place for key, some in entries.items() for index, (_, place) in enumerate(some)},
    )


def _long_names(contents: Contents) -> dict[str, dict[str, str]]:
    """Of what the instance has. A group that has subgroups is no part of it."""
    students = contents.students
    kept: dict[str, tuple[str, Container[str]]] = {
        "days": ("day", contents.week.days),
        "slots": ("hour", contents.week.hours),
        "teachers": ("teacher", contents.teachers),
        "rooms": ("room", contents.rooms),
        "students": (students.names.kind, {*students.year_of, *students.year_of.values()}),
    }
    return {
        key: found
        for key, (kind, names) in kept.items()
        if (found := {name: long for name, long in contents.long_names[kind].items() if name in names})
    }


def _weights(wishes: Iterable[tuple[str, float | None]]) -> dict[str, float | None]:
    """On each thing, None if any demand is a rule, else the sum of the wishes."""
    wishes = list(wishes)
    return {**summed(wishes), **{key: None for key, weight in wishes if weight is None}}


def _links(demands: Iterable[Placed], roomless: set[str]) -> Iterator[tuple[Data, str]]:
    """What is said twice is one link. To FET a lesson with no room keeps every rule on rooms."""
    alike: dict[Linked, list[tuple[float | None, str]]] = defaultdict(list)
    for link, place in demands:
        if isinstance(link, Linked):
            courses = tuple(x for x in link.on if not (RELATIONS[link.rule].sees_rooms and x in roomless))
            alike[evolve(link, on=courses, weight=None)].append((link.weight, place))
    for link, uses in alike.items():
        for weight in _weights(("", weight) for weight, _ in uses).values() if len(link.on) > 1 else ():
            keys = {"rule": link.rule, "courses": list(link.on), "n": link.n, "any_order": link.any_order}
            yield keys | {"weight": weight}, uses[0][1]


def _limits(demands: Iterable[Placed], contents: Contents) -> Iterator[tuple[Data, str]]:
    """One entry for all the people who are under the same limit."""
    alike: dict[Limited, list[tuple[str, float | None]]] = defaultdict(list)
    places: dict[Limited, str] = {}
    for limit, place in demands:
        if isinstance(limit, Limited):
            places.setdefault(key := evolve(limit, on=(), weight=None), place)
            alike[key] += [(name, limit.weight) for name in limit.on]
    for limit, uses in alike.items():
        people = defaultdict(list)
        for name, weight in _weights(uses).items():
            people[weight].append(name)
        times = None if limit.times in (None, contents.week.whole) else contents.week.times(limit.times or 0)
        keys = {"rule": limit.rule, "n": limit.n, "tag": limit.tag, "after": limit.after, "times": times}
        for weight, names in people.items():
            whom = {} if limit.kind == "courses" else {limit.kind: _whom(limit.kind, names, contents)}
            yield keys | whom | {"weight": weight}, places[limit]


def _whom(kind: str, names: list[str], contents: Contents) -> str | list[str]:
    if len(names) == len(contents.teachers if kind == "teachers" else contents.students.year_of):
        return "all"
    return names if kind == "teachers" else contents.students.shortest(names)
