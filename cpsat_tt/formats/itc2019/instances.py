"""An instance from a problem. A class is a course with patterns, and the competition's course is its subject."""

import re
from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from itertools import islice, pairwise
from typing import Any

from cpsat_tt.data.instance import MOST_RULES, Instance
from cpsat_tt.formats.itc2019.distributions import links_of
from cpsat_tt.formats.itc2019.problems import Class, Contents, Time, read_contents
from cpsat_tt.formats.itc2019.rooms import rooms_and_travel
from cpsat_tt.formats.itc2019.week import Week
from cpsat_tt.formats.itc2019.xml import Log
from cpsat_tt.memory import building
from cpsat_tt.problem.intake import instance_from
from cpsat_tt.validation.errors import InputError, InvalidInput

Data = dict[str, Any]


@building()
def read_instance(data: bytes, name: str) -> Instance:
    log = Log(name)
    plain, lines = _assemble(read_contents(data, log), log)
    try:
        instance = instance_from(plain)
    except InvalidInput as error:  # beyond a size limit, or with a parent that cannot be one
        raise InvalidInput(_placed(fault, lines, log) for fault in error.errors) from None
    log.conclude()
    instance.spelling.is_vetted = True
    return instance


def _assemble(contents: Contents, log: Log) -> tuple[Data, dict[str, list[int]]]:
    """The plain data, and the line of each item of its lists."""
    week, weights = Week(contents), contents.weights
    rooms, travel = rooms_and_travel(contents, week)
    shared, patterns = _patterns(contents, week)
    courses = [_course(each, weights.room) | {"patterns": patterns[each.id]} for each in contents.classes]
    roomless = {each.id for each in contents.classes if not each.rooms}
    found = (
        (x, each.line) for each in contents.distributions for x in links_of(each, weights.distribution, roomless, log)
    )
    links = list(islice(found, MOST_RULES + 1))
    calendar = {"days": week.days, "slots": week.slots, "slot_minutes": week.slot_minutes, "weeks": week.weeks}
    plain = {
        "name": contents.name,
        "calendar": calendar | {"travel": travel, "patterns": shared or None},
        "rooms": rooms,
        "courses": courses,
        "cohorts": [],
        "links": [link for link, _ in links],
        "students": [{"id": name, "takes": list(map(_subject, takes))} for name, takes in contents.students.items()],
        "weights": _weights(
            contents, has_wishes=any("weight" in link for link, _ in links) or _has_penalties(contents)
        ),
    }
    tags = {"rooms": "room", "courses": "class", "students": "student"}
    lines = {key: list(contents.lines[tag].values()) for key, tag in tags.items()}
    return plain, lines | {"links": [line for _, line in links]}


def _has_penalties(contents: Contents) -> bool:
    weights, classes = contents.weights, contents.classes
    return any(weights.time * time.penalty for each in classes for time in each.times) or any(
        weights.room * penalty for each in classes for penalty in each.rooms.values()
    )


def _weights(contents: Contents, *, has_wishes: bool) -> dict[str, int]:
    """An objective that measures nothing would draw a warning, but some weight must be above 0."""
    students = {"student_conflicts": contents.weights.student} if contents.students else {}
    return students if any(students.values()) and not has_wishes else {"preferences": 1} | students


def _subject(course: str) -> str:
    """Courses and classes are numbered separately."""
    return f"course {course}"


def _course(each: Class, weight: int) -> Data:
    """A room pays for each step from the least penalty up to its own."""
    course = {
        "id": each.id,
        "subject": _subject(each.course),
        "track": each.config and f"config {each.config}",
        "part": f"subpart {each.subpart}",
        "parent": each.parent,
        "channels": [{"students": each.limit, "teachers": [], "roomless": not each.rooms}],
    }
    steps = pairwise(sorted({penalty for penalty in each.rooms.values() if weight}))
    preferred = [
        {"rooms": [room for room, penalty in each.rooms.items() if penalty <= low], "weight": (high - low) * weight}
        for low, high in steps
    ]
    return course | {"rooms": list(each.rooms) or None, "preferred_rooms": preferred}


def _patterns(contents: Contents, week: Week) -> tuple[dict[str, list[Data]], dict[str, list[Data] | list[str]]]:
    """The named ones, which several classes have, and each class's. They carry the least penalty of its rooms too."""
    weights = contents.weights
    keys = {each.id: (each.times, weights.room * min(each.rooms.values(), default=0)) for each in contents.classes}
    uses, names = Counter(keys.values()), dict[tuple[tuple[Time, ...], int], str]()
    for key in (key for key, count in uses.items() if count > 1):
        names[key] = f"times {len(names) + 1}"
    patterns = {key: _grouped(*key, weights.time, week) for key in uses}
    return (
        {name: patterns[key] for key, name in names.items()},
        {each: [names[key]] if key in names else patterns[key] for each, key in keys.items()},
    )


def _grouped(times: Sequence[Time], least: int, weight: int, week: Week) -> list[Data]:
    starts = defaultdict(list)
    for days, start, length, weeks, penalty in times:
        starts[days, length, weeks, least + weight * penalty].append(week.slots[start - week.first])
    return [
        {"days": week.days_of(days), "starts": some, "length": length, "weeks": week.weeks_of(weeks), "weight": cost}
        for (days, length, weeks, cost), some in starts.items()
    ]


def _placed(fault: InputError, lines: Mapping[str, Sequence[int]], log: Log) -> InputError:
    if (item := re.fullmatch(r"(\w+)\[(\d+)\]\.(.+)", fault.path)) and item[1] in lines:
        return InputError(log.place(lines[item[1]][int(item[2])]), f"{item[3]}: {fault.message}")
    return InputError(log.name, str(fault))
