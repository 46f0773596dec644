"""What is too large to work on, though it can still be read and converted. No known faculty comes near it."""

from cpsat_tt.data.instance import Instance
from cpsat_tt.validation.errors import invalid

MOST_LINKED_PAIRS = 100_000
MOST_UNDER_LIMITS = 100_000


def require_checkable(instance: Instance) -> None:
    """Each person under each limit is a requirement, which has to be made before anything is known."""
    teachers = {name for course in instance.courses for channel in course.channels for name in channel.teachers}
    students = sum(len(cohort.groups) or 1 for cohort in instance.cohorts)
    held = sum(
        everyone if named == "all" else len(named or ())
        for limit in instance.limits
        for named, everyone in ((limit.teachers, len(teachers)), (limit.cohorts, students))
    )
    if held > MOST_UNDER_LIMITS:
        cause = f"they hold for {held:,} teachers, cohorts and groups in all"
        raise invalid("limits", f"{cause}; to solve or check, the limit is {MOST_UNDER_LIMITS:,}")


def require_solvable(instance: Instance) -> None:
    """A search measures each pair many times over. Two courses with patterns take it a single step."""
    patterned = {course.id for course in instance.courses if course.patterns}
    sizes = (len(link.courses) for link in instance.links if not patterned.issuperset(link.courses))
    pairs = sum(size * (size - 1) // 2 for size in sizes)
    if pairs > MOST_LINKED_PAIRS:
        raise invalid("links", f"they link {pairs:,} pairs of courses; to solve, the limit is {MOST_LINKED_PAIRS:,}")
