"""The list of changes: what each teacher and each body of students must be told when a timetable replaces another."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from typing import Literal

from attrs import evolve, frozen

from cpsat_tt.data.instance import Instance, Room
from cpsat_tt.data.languages import ENGLISH
from cpsat_tt.data.renames import Histories
from cpsat_tt.data.students import group_name
from cpsat_tt.data.timetable import MeetingException, Timetable
from cpsat_tt.problem.intake import validated, validated_timetable
from cpsat_tt.problem.problem import Problem
from cpsat_tt.validation.fields import copy_lists
from cpsat_tt.views.captions import Captions
from cpsat_tt.views.differences import Difference, differences
from cpsat_tt.views.labels import student_labels
from cpsat_tt.views.subjects import has_sections

Kind = Literal["teacher", "cohort", "group", "section", "course"]

_PASS_IT_ON = "Send this to whoever taught or attended the course. It has been removed, so it is on no other list."


@frozen(field_transformer=copy_lists)
class Notice:
    """What has changed for someone. A group has only its own courses, and a `course` is one that is gone."""

    kind: Kind
    name: str
    sentences: Sequence[str]


def list_changes(instance: Instance, old: Timetable, new: Timetable) -> list[Notice]:
    """What changed from the `old` timetable to the `new`, for each teacher, cohort, group and section that it concerns.

    The sentences can be sent as they are, and name no student. `old` may name what the instance no longer has.
    A course that is gone comes first, with a request to pass its notice on.
    """
    instance = validated(instance)
    new, old = validated_timetable(new, instance), _by_current_names(validated_timetable(old, None), Problem(instance))
    problem = Problem(_with_rooms_of(old, instance))
    return list(_notices(problem, differences(problem, old, new)))


def as_text(notices: Iterable[Notice]) -> str:
    """A paragraph for each."""
    paragraphs = ("\n".join([f"{x.kind.capitalize()}: {' '.join(x.name.split())}", *x.sentences]) for x in notices)
    return ("\n\n".join(paragraphs) or "Nothing has changed.") + "\n"


def _notices(problem: Problem, found: Sequence[Difference]) -> Iterator[Notice]:
    captions, of_teacher, of_course = Captions(problem), defaultdict(list), defaultdict(list)
    for index, difference in enumerate(found):
        of_course[difference.course].append(index)
        for name in set(difference.teachers):
            of_teacher[name].append(difference.sentence)
    for name, own in of_course.items():
        if name not in problem.course_index:  # the instance no longer says who had it
            yield Notice("course", name, [_PASS_IT_ON, *(found[index].sentence for index in own)])
    yield from (Notice("teacher", captions.of("teachers", name), of_teacher[name]) for name in sorted(of_teacher))
    for kind, name, courses in _students(problem, captions):
        if own := sorted({index for course in courses for index in of_course.get(course, ())}):
            yield Notice(kind, name, [found[index].sentence for index in own])


def _students(problem: Problem, captions: Captions) -> Iterator[tuple[Kind, str, Sequence[str]]]:
    """Each with its courses."""
    labels = student_labels(problem, ENGLISH)
    for cohort in problem.instance.cohorts:
        yield "cohort", labels[cohort.name], [*cohort.compulsory, *cohort.elective]
        for group in cohort.groups:
            name = group_name(cohort, group)
            yield "group", labels.get(name, name), group.compulsory
    for index, course in enumerate(problem.courses if has_sections(problem) else ()):
        yield "section", captions.course(index), [course.id]


def _by_current_names(timetable: Timetable, problem: Problem) -> Timetable:
    """A rename changes no lesson. A meeting that was moved to a slot that is gone counts as cancelled."""

    def renamed(kind: str, existing: Collection[str]) -> Mapping[str, str]:
        heirs = sorted(Histories.of(problem.instance, kind, existing).heirs(), key=lambda x: x[0])
        return {tenure.name: heir for tenure, heir in heirs if heir and tenure.name not in existing}

    courses, rooms = renamed("course", problem.course_index), renamed("room", problem.room_index)
    teachers = renamed("teacher", problem.teachers)

    def in_rooms(names: Sequence[str | None]) -> list[str | None]:
        return [name and rooms.get(name, name) for name in names]

    def exception(x: MeetingException) -> MeetingException:
        to = x.to if x.to and x.to.start in (None, *problem.instance.calendar.slots) else None
        to = to and evolve(
            to,
            rooms=to.rooms and in_rooms(to.rooms),
            teachers=to.teachers and [teachers.get(name, name) for name in to.teachers],
        )
        return evolve(x, course=courses.get(x.course, x.course), to=to)

    lessons = [evolve(x, course=courses.get(x.course, x.course), rooms=in_rooms(x.rooms)) for x in timetable]
    return evolve(timetable, lessons=lessons, exceptions=list(map(exception, timetable.exceptions)))


def _with_rooms_of(timetable: Timetable, instance: Instance) -> Instance:
    """So that a room that is gone can still be named."""
    named = [*(x.rooms for x in timetable), *(x.to.rooms or () for x in timetable.exceptions if x.to)]
    gone = {name for rooms in named for name in rooms if name} - {room.id for room in instance.rooms}
    return evolve(instance, rooms=[*instance.rooms, *(Room(name, 0) for name in sorted(gone))])
