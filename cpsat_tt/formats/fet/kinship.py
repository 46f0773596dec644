"""Whether data that is opened is still that of a .fet file, which a workbook cannot say of itself."""

from cpsat_tt.data.instance import Course, Instance


def continues(earlier: Instance, later: Instance) -> bool:
    """Whether most courses of the smaller are in the other too. Ids alone do not tell, as all files count from 1."""
    before = {course.id: course for course in earlier.courses}
    shared = sum(course.id in before and _is_same(before[course.id], course) for course in later.courses)
    return 2 * shared > min(len(earlier.courses), len(later.courses))


def _is_same(one: Course, other: Course) -> bool:
    teachers = one.channels[0].teachers
    return one.name == other.name or (bool(teachers) and teachers == other.channels[0].teachers)
