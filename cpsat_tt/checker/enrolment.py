"""The rules on who attends which section. They do not depend on times or rooms."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from functools import cache

from cpsat_tt.data.outcomes import Requirement, Violation
from cpsat_tt.problem.facts import Facts
from cpsat_tt.problem.sectioning import Attended, Sectioning
from cpsat_tt.problem.subjects import Body, Part, Subjects, Track
from cpsat_tt.validation.wording import listed, plural, when

_Fault = tuple[str, Sequence[int]]
"""What is wrong with a student, and the sections that it concerns."""


def enrolment_violations(facts: Facts, sectioning: Sectioning) -> Iterator[Violation]:
    """Students with the same fault make one violation."""
    if not facts.instance.students:
        return
    subjects, faulty = facts.subjects, defaultdict[_Fault, list[str]](list)
    is_way, partings = cache(subjects.is_way), sectioning.bodies or [()] * len(subjects.bodies)

    def faults(body: Body, sections: Attended) -> Iterator[_Fault]:
        ways = subjects.by_subject(sections)
        for subject in body.subjects:
            if not is_way(subject, way := ways.pop(subject, ())):
                yield _fault_of_way(facts, subject, way), way or subjects[subject].sections
        for subject, way in ways.items():
            yield f"in {listed(map(facts.title, way))}, without taking {subjects[subject].name}", way
        for pin in sorted(body.pinned.difference(sections)):
            yield f"pinned to {facts.title(pin)}, but not in it", (pin,)

    for student, body, parting in zip(facts.instance.students, subjects.bodies, partings, strict=True):
        found = [fault for sections, _ in parting or [((), 0)] for fault in faults(body, sections)]
        if parting and (placed := sum(count for _, count in parting)) != body.size:
            found.append((f"placed as {plural(placed, 'student')}, instead of {body.size}", parting[0][0]))
        for fault in dict.fromkeys(found):
            faulty[fault].append(student.id)
    for (words, sections), names in faulty.items():
        yield Violation("enrolment", f"{listed(names)}: {words}", [facts.courses[x].id for x in sections])
    for section, size in sorted(sectioning.sizes.items()):
        if size > (seats := subjects.seats[section]):
            message = f"{facts.title(section)}: {plural(size, 'student')}, but {plural(seats, 'seat')}"
            name, offered = facts.courses[section].id, f"{facts.title(section)} has {plural(seats, 'seat')}"
            yield Violation("seats", message, [name], requirement=Requirement("seats", name, offered, kind="course"))


def _fault_of_way(facts: Facts, subject: int, way: Attended) -> str:
    subjects, name = facts.subjects, facts.subjects[subject].name
    if not way:
        return f"in no section of {name}"
    track = next(track for track in subjects[subject].tracks if subjects.part_of[way[0]] in track)
    parts, attended = Counter(subjects.part_of[section] for section in way), listed(map(facts.title, way))
    if any(part not in track for part in parts):
        return f"in {attended}, which belong to different tracks of {name}"
    if lacking := [part for part in track if not parts[part]]:
        return f"in {attended}, but in none of the {_sections_words(facts, lacking[0])} of {name}"
    if max(parts.values()) > 1:
        return f"in {attended}, but {name} takes one section of each part"
    child, parent = next((x, above) for x in way if (above := subjects.parent[x]) is not None and above not in way)
    return f"in {facts.title(child)}, but not in its parent {facts.title(parent)}"


def _sections_words(facts: Facts, part: Part) -> str:
    name = facts.courses[part[0]].part
    if name is None:
        return f"sections without a part ({listed(facts.courses[section].id for section in part)})"
    if not name.isalpha() or name.lower().endswith(("x", "ss", "z", "ch", "sh")):
        return f"{name} sections"
    return name if name.lower().endswith("s") else f"{name}s"


def lacking_seats(facts: Facts) -> Iterator[Requirement]:
    """What counting shows. Each is enough by itself for there to be no timetable."""
    if not facts.instance.students:
        return
    subjects, pinned = facts.subjects, Counter[int]()
    for body in (body for body in subjects.bodies if body.pinned):
        pinned.update(dict.fromkeys({x for pin in body.pinned for x in subjects.lineage[pin]}, body.size))
    for section, students in sorted(pinned.items()):
        if students > (seats := subjects.seats[section]):
            words = f"{facts.title(section)} has {plural(seats, 'seat')} for the {students} who are pinned to it"
            yield Requirement("seats", facts.courses[section].id, words)
    for subject, takers in subjects.takers.items():
        name, tracks, _ = subjects[subject]
        if (seats := sum(_seats_of_track(subjects, track) for track in tracks)) < len(takers):
            offered = f"{plural(seats, 'seat')}{_where_seats_lack(facts, tracks, seats)}"
            yield Requirement("seats", name, f"{name} has {offered} for {plural(len(takers), 'student')}")


def _where_seats_lack(facts: Facts, tracks: Sequence[Track], usable: int) -> str:
    def seats(part: Part) -> int:
        return sum(facts.subjects.seats[section] for section in part)

    smallest = [min(track, key=seats) for track in tracks]
    if sum(map(seats, smallest)) > usable:
        return " that can be used, since a section's students must fit its parent too,"
    return when(len(tracks) == 1 and len(tracks[0]) > 1, f" in its {_sections_words(facts, smallest[0])}")


def _seats_of_track(subjects: Subjects, track: Track) -> int:
    """A section holds no more than the sections of a part that its students can choose among."""

    @cache
    def seats(section: int) -> int:
        below = (part for part in track if any(subjects.parent[x] == section for x in part))
        siblings = set(subjects.part_of[section]) - {section}
        choices = ([x for x in part if subjects.parent[x] not in siblings] for part in below)
        held = (sum(seats(x) if subjects.parent[x] == section else subjects.seats[x] for x in some) for some in choices)
        return min([subjects.seats[section], *held])

    return min(sum(map(seats, part)) for part in track)
