"""The names of cohorts and groups."""

from collections.abc import Iterable, Mapping, Sequence

from cpsat_tt.data.instance import Cohort, Group, Limit
from cpsat_tt.rules.measures import MEASURES


def group_name(cohort: Cohort, group: Group) -> str:
    """The groups of a cohort with no year go by their ids alone."""
    return group.id if cohort.year is None else f"{cohort.name} group {group.id}"


def audiences_by_name(cohorts: Iterable[Cohort]) -> dict[str, list[str]]:
    """For each way to name a cohort or group, the full names that it could mean. A full name means only itself.

    A cohort may go by its curriculum and a group by its id, as long as no other does.
    """
    full: dict[str, list[str]] = {}
    short: dict[str, list[str]] = {}
    for cohort in cohorts:
        for name, alias in (cohort.name, cohort.curriculum), *((group_name(cohort, g), g.id) for g in cohort.groups):
            full[name] = [name]
            short.setdefault(alias, []).append(name)
    return full | {alias: names for alias, names in short.items() if alias not in full}


def students_meant(cohort: str | None, group: str | None, meant: Mapping[str, Sequence[str]]) -> Sequence[str]:
    """The full names that an absence's cohort or group could be. A group's id is looked up in its cohort."""
    if cohort is None or group is None:
        return meant.get(cohort or group or "", ())
    within = (f"{name} group {group}" for name in meant.get(cohort, ()))
    return [name for name in within if name in meant] or [group] * (cohort in meant and meant.get(group) == [group])


def sees_electives(limit: Limit) -> bool:
    """Where they count. They may overlap, which leaves taught slots well defined, but no sequence of lessons."""
    measure = MEASURES[limit.rule]
    return not (measure.lessons or measure.sites)


def head_count(students: Cohort | Group, semester: int) -> int:
    return students.students if isinstance(students.students, int) else students.students[semester - 1]
