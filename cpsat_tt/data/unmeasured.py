"""Limits and travel times that have no lessons to look at, and so hold whatever the timetable is."""

from collections.abc import Iterator, Sequence

from cpsat_tt.data.instance import Cohort, Instance, Limit
from cpsat_tt.data.sections import is_taught
from cpsat_tt.data.students import audiences_by_name, group_name, sees_electives
from cpsat_tt.validation.wording import listed

CURE = "to count them, set the cohort's electives_count (in a sheet, Electives count)"
Tags = set[str | None]
"""Those of some courses, and None if there are any courses at all."""


def unmeasured(instance: Instance) -> Iterator[str]:
    """At most one sentence for each cause."""
    if not (instance.limits or instance.calendar.travel or any(c.max_daily is not None for c in instance.cohorts)):
        return
    sight = _Sight(instance)
    blind = {name: None for name, cohort in sight.cohorts.items() if sight.has_only_electives(name, cohort)}
    capped = [name for name in blind if sight.cohorts[name].max_daily is not None]
    unseen = dict.fromkeys(blind if any(way.slots for way in instance.calendar.travel) else capped)
    partly: dict[str, None] = {}
    idle = []
    for number, limit in enumerate(instance.limits, 1):
        students = sight.students(limit)
        unseen |= (missed := {name: None for name in students if name in blind})
        if not sees_electives(limit) and any(sight.counts(name) for name in students):
            partly[limit.rule] = None
        elif not missed and not sight.sees_any(limit, students):
            idle.append(f"{number} ({limit.rule})")
    if unseen:
        yield f"cohorts: limits and travel times measure nothing of {listed(unseen)}, with only electives; {CURE}"
    if partly:
        yield f"limits: electives do not count in {listed(partly)}, since they may overlap"
    if idle:
        yield f"limits: nothing is measured by number {listed(idle)}: nobody who is named has a lesson that counts"


class _Sight:
    """The tags of the lessons that each teacher, cohort and group is held to."""

    def __init__(self, instance: Instance) -> None:
        self._tags = {course.id: {None, *course.tags} for course in instance.courses if is_taught(course)}
        self._meant = audiences_by_name(instance.cohorts)
        self._teachers: dict[str, Tags] = {}
        for course in filter(is_taught, instance.courses):
            for name in (name for channel in course.channels for name in channel.teachers):
                self._teachers.setdefault(name, set()).update(self._tags[course.id])
        self.cohorts: dict[str, Cohort] = {}
        self._students: dict[str, Tags] = {}
        for cohort in instance.cohorts:
            shared = self._of([*cohort.compulsory, *(cohort.elective if cohort.electives_count else ())])
            own = {group_name(cohort, group): shared | self._of(group.compulsory) for group in cohort.groups}
            self._students |= own | {cohort.name: shared.union(*own.values())}
            self.cohorts |= dict.fromkeys([cohort.name, *own], cohort)
        self._whole = [cohort.name for cohort in instance.cohorts]

    def _of(self, courses: Sequence[str]) -> Tags:
        return {tag for name in courses for tag in self._tags.get(name, ())}

    def has_only_electives(self, name: str, cohort: Cohort) -> bool:
        return not self._students[name] and bool(self._of(cohort.elective))

    def counts(self, name: str) -> bool:
        return self.cohorts[name].electives_count and bool(self.cohorts[name].elective)

    def students(self, limit: Limit) -> Sequence[str]:
        return self._whole if limit.cohorts == "all" else [self._meant[name][0] for name in limit.cohorts or ()]

    def sees_any(self, limit: Limit, students: Sequence[str]) -> bool:
        if limit.teachers is None and limit.cohorts is None:
            return any(limit.tag in tags for tags in self._tags.values())
        teachers = self._teachers if limit.teachers == "all" else limit.teachers or ()
        people = [*(self._teachers.get(name, set()) for name in teachers), *map(self._students.__getitem__, students)]
        return any({limit.tag, limit.after} <= tags for tags in people)
