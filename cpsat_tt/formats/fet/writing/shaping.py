"""An instance and its timetable in FET's shape: each course one activity with a number, each set with one name."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import count

from attrs import evolve

from cpsat_tt.data.instance import Cohort, Course, Instance, Limit, Link, Pin, Teacher
from cpsat_tt.data.students import audiences_by_name, group_name
from cpsat_tt.data.timetable import Lesson, Timetable
from cpsat_tt.formats.fet.contents import Contents
from cpsat_tt.formats.fet.timetables import virtual_room
from cpsat_tt.formats.fet.writing.renames import followed, themselves
from cpsat_tt.formats.fet.writing.trimming import trimmed
from cpsat_tt.problem.facts import Facts
from cpsat_tt.rules.relations import RELATIONS, Pairing
from cpsat_tt.validation.wording import listed, plural, when

_NUMBER = re.compile("[1-9][0-9]{0,8}")


class Shaped:
    """`notes` say where the shape matters."""

    def __init__(self, instance: Instance, timetable: Timetable, contents: Contents) -> None:
        self._given, self._contents = instance, contents
        self.notes: list[str] = []
        self.lessons: list[Lesson] = []
        self.set_names = _set_names(instance.cohorts)
        """What the file calls a cohort or group, by each name that it has in the instance."""
        steps = (step for step in instance.former_names if step.kind == "course")
        ids = [course.id for course in instance.courses]
        self._origin = {new: old for old, new in followed(contents.activities, steps, themselves(ids)).items()}
        self._free = map(str, count(max(map(int, filter(_NUMBER.fullmatch, [*contents.ids, *ids])), default=0) + 1))

        placed = defaultdict(list)
        for lesson in filter(Facts(instance).is_current, timetable):
            placed[lesson.course].append(lesson)
        self._activities = {x.id: list(self._split(self._in_one_room(x), placed[x.id])) for x in instance.courses}
        courses = [activity for some in self._activities.values() for activity in some]
        teaching = dict.fromkeys(name for x in courses for channel in x.channels for name in channel.teachers)
        in_shape = evolve(
            instance,
            courses=courses,
            teachers=[*map(Teacher, teaching)] if instance.teachers is None else instance.teachers,
            cohorts=[*map(self._cohort, instance.cohorts)],
            links=[*filter(None, map(self._link, instance.links))],
            limits=[*map(self._limit, instance.limits)],
        )
        self.instance, lost = trimmed(in_shape)
        self.notes += lost

    def _in_one_room(self, course: Course) -> Course:
        room = self._contents.virtual_rooms.get(virtual_room(course) or "")
        if len(course.channels) == (len(room.sets) if room else 1):
            return course
        self.notes.append(
            f"{title(course)} has parallel classes. In FET it has all their teachers, and the first room."
        )
        teachers = dict.fromkeys(name for channel in course.channels for name in channel.teachers)
        pins = [evolve(pin, rooms=pin.rooms and pin.rooms[:1]) for pin in course.pinned]
        return evolve(course, channels=[evolve(course.channels[0], teachers=list(teachers))], pinned=pins)

    def _split(self, course: Course, placed: Sequence[Lesson]) -> Iterator[Course]:
        """An activity for each of its lessons."""
        lengths: Sequence[int] = [lesson.length for lesson in placed]
        if not (placed and (course.patterns or sum(lengths) == course.weekly_hours)):
            lengths = self._lengths(course)
            self.notes += [f"{title(course)} is not locked, as its lessons do not make up its hours."] if placed else []
            placed = []
        numbers = [next(self._free) if at else self._number(course) for at in range(len(lengths))]
        self._note_numbers(course, numbers)
        pins = list(course.pinned)
        for at, (number, length) in enumerate(zip(numbers, lengths, strict=True)):
            lesson = placed[at] if placed else None
            if lesson:
                rooms = lesson.rooms[: len(course.channels)]
                self.lessons.append(Lesson(number, lesson.day, lesson.start, length, rooms))
            pin = _take_pin(pins, length, lesson, placed)
            name = course.name or (None if number == course.id else course.id)
            hours = {"weekly_hours": length, "min_lesson": length, "max_lesson": length}
            yield evolve(course, id=number, name=name, pinned=[pin] if pin else [], **hours)  # type: ignore[arg-type]
        self.notes += [f"{title(course)} has no lesson for its pin on {pin.day} at {pin.start}." for pin in pins]

    def _lengths(self, course: Course) -> Sequence[int]:
        """One way to cut it into lessons."""
        if course.patterns:
            first = course.patterns[0]
            pattern = (self._given.calendar.patterns or {})[first][0] if isinstance(first, str) else first
            return [pattern.length] * len(pattern.days)
        if course.lessons:
            return course.lessons
        pinned = [pin.length for pin in course.pinned]
        pinned = pinned if sum(pinned) <= course.weekly_hours else []
        rest = course.weekly_hours - sum(pinned)
        lessons = -(-rest // course.max_lesson)
        return [*pinned, *((rest + at) // lessons for at in range(lessons))]

    def _number(self, course: Course) -> str:
        if course.id in self._origin:
            return self._origin[course.id]
        return course.id if _NUMBER.fullmatch(course.id) and course.id not in self._contents.ids else next(self._free)

    def _note_numbers(self, course: Course, numbers: Sequence[str]) -> None:
        is_fixed = len(numbers) == 1 and course.min_lesson == course.weekly_hours
        if not numbers:
            self.notes.append(f"{title(course)} has no hours, and is left out.")
        elif not is_fixed or numbers != [course.id]:
            which = f"activity {numbers[0]}" if len(numbers) == 1 else f"the activities {listed(numbers)}"
            fixed = f", with {plural(len(numbers), 'lesson')} of fixed length, on any days"
            self.notes.append(f"In FET, {title(course)} is {which}{when(not is_fixed, fixed)}.")

    def _numbers(self, courses: Sequence[str]) -> list[str]:
        return [activity.id for course in courses for activity in self._activities[course]]

    def _cohort(self, cohort: Cohort) -> Cohort:
        groups = [
            evolve(group, id=self.set_names[group_name(cohort, group)], compulsory=self._numbers(group.compulsory))
            for group in cohort.groups
        ]
        courses = self._numbers(cohort.compulsory)
        return evolve(cohort, curriculum=cohort.name, year=None, compulsory=courses, groups=groups)

    def _link(self, link: Link) -> Link | None:
        """One that pairs or orders the lessons of its courses would not know which activities."""
        split = next((name for name in link.courses if len(self._activities[name]) > 1), None)
        if split and RELATIONS[link.rule].pairing not in (Pairing.EVERY_TWO, Pairing.DAYS):
            self.notes.append(f"The link between {listed(link.courses)} is left out, as {split} has several lessons.")
            return None
        return evolve(link, courses=self._numbers(link.courses))

    def _limit(self, limit: Limit) -> Limit:
        if limit.cohorts is None or isinstance(limit.cohorts, str):
            return limit
        return evolve(limit, cohorts=[self.set_names[name] for name in limit.cohorts])


def title(course: Course) -> str:
    return f"{course.name} ({course.id})" if course.name else course.id


def _set_names(cohorts: Sequence[Cohort]) -> dict[str, str]:
    """A group goes by its id, unless that could mean another."""
    meant = audiences_by_name(cohorts)
    ids = {group_name(cohort, group): group.id for cohort in cohorts for group in cohort.groups}
    short = {name: alias for name, alias in ids.items() if meant[alias] == [name]}
    return {alias: short.get(name, name) for alias, (name, *others) in meant.items() if not others}


def _take_pin(pins: list[Pin], length: int, lesson: Lesson | None, placed: Sequence[Lesson]) -> Pin | None:
    """The pin that this lesson keeps, or else one of its length that no lesson keeps."""

    def keeps(lesson: Lesson | None, pin: Pin) -> bool:
        return lesson is not None and (lesson.day, lesson.start, lesson.length) == (pin.day, pin.start, pin.length)

    loose = (pin for pin in pins if pin.length == length and not any(keeps(other, pin) for other in placed))
    if pin := next((pin for pin in pins if keeps(lesson, pin)), None) or next(loose, None):
        pins.remove(pin)
    return pin
