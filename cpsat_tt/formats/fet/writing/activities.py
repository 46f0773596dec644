"""Brings a file's activities in line with the courses of an instance in FET's shape."""

from collections import defaultdict
from collections.abc import Collection, Mapping, Sequence
from xml.etree.ElementTree import Element

from cpsat_tt.data.instance import Course, Instance
from cpsat_tt.formats.fet import xml
from cpsat_tt.formats.fet.contents import Activity
from cpsat_tt.formats.fet.writing.document import Document, fields_of, number_of, set_text, set_texts
from cpsat_tt.formats.fet.writing.lists import enlist
from cpsat_tt.formats.fet.writing.wanted import attendance, teachers_of

_NO_SUBJECT = "(no subject)"


def revise_activities(document: Document, instance: Instance, made_up_tags: Collection[str]) -> None:
    """The reader `made_up_tags` for some limits, and those are not FET's."""
    contents, listing = document.contents, xml.part(document.root, "Activities_List")
    entries = {str(number_of(entry, "Id")): entry for entry in listing.findall("Activity")}
    leaves, resized = attendance(instance), list[Element]()
    for course in instance.courses:
        if (old := contents.activities.get(course.id)) is None:
            listing.append(entries.setdefault(course.id, _blank(course.id)))
        tags = [tag for tag in course.tags if tag not in made_up_tags]
        entry = entries[course.id]
        _describe(entry, course, tags, old, contents.subjects)
        if not old or set(old.leaves) != set(leaves[course.id]):
            set_texts(entry, "Students", contents.students.covering(leaves[course.id], old.sets if old else ()))
        if len(course.channels) == 1:  # in a virtual room they have no head count
            listed = [field.text or "" for field in fields_of(entry, "Students")]
            _count(entry, course.channels[0].students, sum(contents.students.sizes.get(name, 0) for name in listed))
        if not old or old.duration != course.weekly_hours:
            set_text(entry, "Duration", course.weekly_hours)
            resized.append(entry)
    _regroup(listing, entries, contents.activities.keys() - {x.id for x in instance.courses}, resized)
    for tag, known in ("Subject", contents.subjects), ("Activity_Tag", contents.tags):
        used = (field.text or "" for x in instance.courses for field in fields_of(entries[x.id], tag))
        enlist(document.root, tag, (name for name in used if known.meant_by(name) is None), known)


def _blank(number: str) -> Element:
    fields = {"Subject": "", "Duration": "", "Total_Duration": "", "Id": number, "Activity_Group_Id": "0"}
    return xml.entry("Activity", **fields, Active="true", Comments="")


def _describe(entry: Element, course: Course, tags: list[str], old: Activity | None, subjects: Collection[str]) -> None:
    """A course's name is its subject and its printable tags."""
    name = course.name or ""
    if not old or name.strip() != old.title.strip():
        bare = name.removesuffix(f" {', '.join(tags)}") if name not in subjects else name
        set_text(entry, "Subject", bare or _NO_SUBJECT)
    if tags != list(old.tags if old else ()):
        set_texts(entry, "Activity_Tag", tags)
    if (teachers := teachers_of(course)) != list(old.teachers if old else ()):
        set_texts(entry, "Teacher", teachers)


def _count(entry: Element, students: int, of_its_sets: int) -> None:
    if students != number_of(entry, "Number_of_Students", of_its_sets):
        set_text(entry, "Number_Of_Students", students)


def _regroup(listing: Element, entries: Mapping[str, Element], gone: set[str], resized: Sequence[Element]) -> None:
    """FET numbers the parts of a split activity in a row, so one that is removed from among others is made inactive."""
    groups: dict[str, list[str]] = defaultdict(list)
    for number, entry in entries.items():
        groups[str(number_of(entry, "Activity_Group_Id") or number)].append(number)
    for numbers in groups.values():
        parts = [entries[number] for number in numbers]
        if gone.issuperset(numbers):
            for part in parts:
                listing.remove(part)
        for number in gone.intersection(numbers):
            set_text(entries[number], "Active", "false")
        if any(part in resized for part in parts):
            total = sum(number_of(part, "Duration") for part in parts)
            for part in parts:
                set_text(part, "Total_Duration", total)
