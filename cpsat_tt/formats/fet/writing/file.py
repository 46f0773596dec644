"""A .fet file with the changes that were made to its instance, and a timetable locked in. The rest stays as it is."""

from collections.abc import Sequence
from typing import NamedTuple

from attrs import evolve

from cpsat_tt.data.instance import Instance
from cpsat_tt.data.timetable import Lesson, Timetable
from cpsat_tt.formats.fet.demands import Tagged
from cpsat_tt.formats.fet.records import Log, Record
from cpsat_tt.formats.fet.timetables import by_id, rooms_of, virtual_room
from cpsat_tt.formats.fet.writing.activities import revise_activities
from cpsat_tt.formats.fet.writing.differences import differences
from cpsat_tt.formats.fet.writing.document import Document
from cpsat_tt.formats.fet.writing.lists import revise_lists, revise_long_names
from cpsat_tt.formats.fet.writing.omissions import omissions
from cpsat_tt.formats.fet.writing.rules import revise_rules
from cpsat_tt.formats.fet.writing.shaping import Shaped
from cpsat_tt.formats.fet.writing.spelling_out import room_lock, start_lock
from cpsat_tt.memory import building
from cpsat_tt.validation.errors import invalid, raise_any


class FetFile(NamedTuple):
    content: bytes
    unsaid: list[str]
    """What it lacks or has otherwise, as sentences."""
    instance: Instance
    """As it reads without the locks."""
    locked: Timetable


@building()
def write_fet(original: bytes | None, instance: Instance, timetable: Timetable | None, name: str) -> FetFile:
    if original is None:
        raise invalid(name, "a .fet file can be written only if the instance was read from one")
    document, timetable = Document(original, name), timetable or Timetable([])
    held = document.instance()
    shaped = Shaped(instance, timetable, document.contents)
    unsaid = [*omissions(instance, timetable, held), *shaped.notes]
    if shaped.instance != evolve(held, left_out=instance.left_out) or instance.long_names != held.long_names:
        document, notes = _revised(document, shaped)
        held = document.instance()
        raise_any(document.log.errors)
        unsaid += [*notes, *differences(shaped.instance, held, document.contents)]
    _lock(document, held, shaped.lessons)
    return FetFile(document.dump(), unsaid, held, Timetable(shaped.lessons))


def _revised(document: Document, shaped: Shaped) -> tuple[Document, list[str]]:
    """Each step goes by what the file means after the one before."""
    made_up_tags = {demand.tag for demand, _ in document.demands if isinstance(demand, Tagged)}
    notes = revise_lists(document, shaped)
    document = document.reread()
    revise_activities(document, shaped.instance, made_up_tags)
    notes += revise_long_names(document, shaped.instance)
    document = document.reread()
    notes += revise_rules(document, shaped.instance)
    return document.reread(), notes


def _lock(document: Document, instance: Instance, lessons: Sequence[Lesson]) -> None:
    """These locks are not permanent, so FET's commands for unlocking remove them."""
    present = {record.gist() for record in document.active()}
    virtual = {course.id: virtual_room(course) for course in instance.courses}
    for lesson in by_id(lessons):
        room, real = rooms_of(lesson, virtual[lesson.course])
        locks = [start_lock(lesson.course, lesson.day, lesson.start, permanent=False)]
        if room is not None and (not virtual[lesson.course] or all(lesson.rooms)):
            locks.append(room_lock(lesson.course, room, real, permanent=False))
        for lock in locks:
            if Record(lock, Log("")).gist() not in present:  # FET would ask about each repeat
                document.add(lock)
