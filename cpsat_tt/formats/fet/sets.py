"""A set of students that is no cohort or group of the instance: a group with subgroups, or a year that shares some."""

from attrs import evolve

from cpsat_tt.data.instance import Cohort, Group, Instance
from cpsat_tt.formats.fet.contents import Contents
from cpsat_tt.formats.fet.instances import open_file
from cpsat_tt.memory import building
from cpsat_tt.validation.spelling import composed


@building()
def seen_by(instance: Instance, name: str) -> Instance:
    """If its .fet file has such a set, a copy in which that is the only cohort. It is for showing, not for solving."""
    if instance.original is None:
        return instance
    contents = Contents(open_file(instance.original, instance.name))
    students, name = contents.students, composed(name)
    leaves = students.leaves.get(name, [])
    if all(name in (leaf, students.year_of[leaf]) for leaf in leaves):
        return instance
    groups = [Group(leaf, students.sizes[leaf], contents.having["leaf", leaf]) for leaf in leaves]
    given = contents.long_names[students.names.kind]
    long_names = {each: given[each] for each in (name, *leaves) if each in given}
    return evolve(
        instance,
        cohorts=[Cohort(name, None, students.sizes[name], [], groups=groups)],
        limits=[],
        long_names={**(instance.long_names or {}), "students": long_names},
    )
