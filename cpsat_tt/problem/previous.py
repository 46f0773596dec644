"""Which of today's courses, rooms, teachers and students a previous timetable speaks of."""

import warnings
from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence

from attrs import evolve

from cpsat_tt.data.instance import Instance, Student
from cpsat_tt.data.renames import Histories
from cpsat_tt.data.timetable import Enrolment, Replacement, Timetable
from cpsat_tt.problem.facts import Facts
from cpsat_tt.validation.errors import InputWarning
from cpsat_tt.validation.spelling import likeness
from cpsat_tt.validation.wording import listed, plural, quote


def by_current_names(timetable: Timetable, instance: Instance) -> Timetable:
    """With each name that is gone replaced by what the instance's `former_names` say it has become."""
    if not instance.former_names:
        return timetable

    def renaming(kind: str, existing: Collection[str]) -> Callable[[str], str]:
        heirs = sorted(Histories.of(instance, kind, existing).heirs(), key=lambda pair: pair[0])
        names = {tenure.name: heir for tenure, heir in heirs if heir and tenure.name not in existing}
        return lambda name: names.get(name, name)

    facts = Facts(instance)
    course, room = renaming("course", facts.course_index), renaming("room", facts.room_index)
    teacher = renaming("teacher", facts.teachers)

    def rooms(names: Sequence[str | None]) -> list[str | None]:
        return [name and room(name) for name in names]

    def replacement(to: Replacement) -> Replacement:
        return evolve(to, rooms=to.rooms and rooms(to.rooms), teachers=to.teachers and [*map(teacher, to.teachers)])

    return evolve(
        timetable,
        lessons=[evolve(x, course=course(x.course), rooms=rooms(x.rooms)) for x in timetable],
        enrolments=[evolve(x, courses=[*map(course, x.courses)]) for x in timetable.enrolments],
        exceptions=[evolve(x, course=course(x.course), to=x.to and replacement(x.to)) for x in timetable.exceptions],
    )


def with_students_matched(previous: Timetable, students: Sequence[Student]) -> Timetable:
    """Warns wherever students are about to be placed anew although they may have had sections."""
    enrolments, notes = respelled(previous.enrolments, students)
    for doubt in *notes, *_doubts(enrolments, students):
        warnings.warn(InputWarning(f"previous timetable: {doubt}"), stacklevel=1)
    return evolve(previous, enrolments=enrolments) if notes else previous


def respelled(enrolments: Sequence[Enrolment], students: Sequence[Student]) -> tuple[Sequence[Enrolment], list[str]]:
    """An unknown student is a new one, if only these two ids are alike but for leading zeros, case and spaces."""
    unknown, new = map(_by_look, _strangers(enrolments, students))
    meant = {ids[0]: new[look][0] for look, ids in unknown.items() if len(ids) == 1 == len(new.get(look, ()))}
    if not meant:
        return enrolments, []
    old, now = map(quote, next(iter(meant.items())))
    note = f"{old} is taken to be {now}; in all, {plural(len(meant), 'id')} matched but for zeros, case or spaces"
    return [evolve(row, student=meant.get(row.student, row.student)) for row in enrolments], [note]


def _doubts(enrolments: Sequence[Enrolment], students: Sequence[Student]) -> Iterator[str]:
    unknown, new = _strangers(enrolments, students)
    if students and not enrolments:
        cure = "to keep their sections, start from the class lists (.personal.xlsx) or the .json"
        yield f"it has no enrolments, so every student is placed anew; {cure}"
    elif unknown and new:
        gone, come = (listed(map(quote, ids), most=3) for ids in (unknown, new))
        yield (
            f"it has {plural(len(unknown), 'unknown student')} ({gone}), while the data has {len(new)} new ({come}); "
            "anyone whose id has changed is placed anew"
        )


def _strangers(enrolments: Sequence[Enrolment], students: Sequence[Student]) -> tuple[list[str], list[str]]:
    """The ids that only the enrolments have, and those that only the students have."""
    before, now = dict.fromkeys(row.student for row in enrolments), dict.fromkeys(student.id for student in students)
    return [name for name in before if name not in now], [name for name in now if name not in before]


def _by_look(ids: Iterable[str]) -> Mapping[str, list[str]]:
    found = defaultdict(list)
    for name in ids:
        found[likeness(name).lstrip("0")].append(name)
    return found
