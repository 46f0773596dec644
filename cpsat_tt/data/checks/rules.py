"""The checks on links, limits and objectives."""

from collections.abc import Mapping, Sequence

from cpsat_tt.data.checks.calendar import times_are_in_every_semester
from cpsat_tt.data.instance import Cohort, Course, Instance, Limit, Link, Teacher
from cpsat_tt.data.students import audiences_by_name
from cpsat_tt.rules.measures import MEASURES
from cpsat_tt.rules.relations import MOST_IN_ANY_ORDER, RELATIONS, Pairing
from cpsat_tt.validation.structure import Checks, Faults, sound, sound_items
from cpsat_tt.validation.wording import listed, quote, unknown, when

MOST_HELD = 1_000_000
"""Of pairs of linked courses, and of people under a limit, over all links and all limits."""
MOST_PAIRS_WITH_PATTERNS = 5_000_000


def one_default_goal(objectives: Sequence[str] | None, weights: Mapping[str, float] | None) -> Faults:
    if objectives is not None and weights is not None:
        yield ("weights",), "give either an order of objectives or weights, not both"
    if weights is not None and not any(weights.values()):
        yield ("weights",), "at least one weight must be above 0"


def a_link_has_n_if_it_takes_one(rule: str, n: int | None) -> Faults:
    if RELATIONS[rule].takes_n != (n is not None):
        yield ("n",), f"{rule} needs a number n" if n is None else f"{rule} takes no number n"


def a_link_has_a_gap_if_it_takes_one(rule: str, gap: int | None) -> Faults:
    if RELATIONS[rule].takes_gap != (gap is not None):
        cause = "needs a gap: the most slots between two lessons of a block" if gap is None else "takes no gap"
        yield ("gap",), f"{rule} {cause}"


def only_a_wish_on_days_has_a_factor(rule: str, weight: float | None, factor: int | None) -> Faults:
    if factor is not None and (weight is None or RELATIONS[rule].pairing is not Pairing.DAYS):
        kinds = listed(name for name, relation in RELATIONS.items() if relation.pairing is Pairing.DAYS)
        yield ("factor",), f"applies only to {kinds}, with a weight"


def only_a_short_chain_is_in_any_order(rule: str, courses: Sequence[str], any_order: bool) -> Faults:
    if any_order and RELATIONS[rule].pairing is not Pairing.CHAIN:
        yield ("any_order",), f"applies to back_to_back, not to {rule}"
    elif any_order and len(courses) > MOST_IN_ANY_ORDER:
        yield ("courses",), f"has {len(courses)} courses; in any order, the limit is {MOST_IN_ANY_ORDER}"


def linked_courses_share_a_semester(courses: Sequence[Course], links: Sequence[Link]) -> Faults:
    semesters = {course.id: set(course.semesters) for _, course in sound_items(courses, "id", "semesters")}
    pairs = 0
    for index, link in sound_items(links, "courses"):
        pairs += len(link.courses) * (len(link.courses) - 1) // 2
        known = [name for name in link.courses if name in semesters and semesters[name] and sound(*semesters[name])]
        if known and not set.intersection(*(semesters[name] for name in known)):
            yield ("links", index, "courses"), f"{listed(known)} have no semester in common"
    if pairs > (most := MOST_PAIRS_WITH_PATTERNS if any(x.patterns for _, x in sound_items(courses)) else MOST_HELD):
        yield ("links",), f"they link {pairs:,} pairs of courses; the limit is {most:,}"


def a_limit_is_on_someone(rule: str, teachers: object, cohorts: object, tag: object) -> Faults:
    pooled = MEASURES[rule].pooled
    if teachers is None and cohorts is None and not (pooled and tag):
        other_way = when(pooled, "; or a tag alone, for all the lessons that have it")
        yield ("teachers",), f"a limit needs teachers or cohorts to hold for: their names, or all{other_way}"


def a_limit_has_after_if_it_takes_one(rule: str, after: str | None) -> Faults:
    if MEASURES[rule].after != (after is not None):
        yield ("after",), f"{rule} needs the tag that lessons come after" if after is None else f"{rule} takes no after"


def staff_of(courses: Sequence[Course], teachers: Sequence[Teacher] | None) -> dict[str, None]:
    channels = (
        h for _, course in sound_items(courses, "channels") for _, h in sound_items(course.channels, "teachers")
    )
    staff = dict.fromkeys(name for channel in channels for _, name in sound_items(channel.teachers))
    return staff | dict.fromkeys(teacher.id for _, teacher in sound_items(teachers or (), "id"))


def sound_cohorts(cohorts: Sequence[Cohort]) -> list[Cohort]:
    """Those whose names, and whose groups' names, are well formed."""
    return [
        cohort
        for _, cohort in sound_items(cohorts, "curriculum", "year", "groups")
        if all(sound(group) and sound(group.id) for group in cohort.groups)
    ]


def limits_name_people(
    courses: Sequence[Course], cohorts: Sequence[Cohort], teachers: Sequence[Teacher] | None, limits: Sequence[Limit]
) -> Faults:
    if not limits:
        return
    staff, named = staff_of(courses, teachers), sound_cohorts(cohorts)
    students, held, faults = audiences_by_name(named), 0, 0
    sizes = {cohort.name: len(cohort.groups) or 1 for cohort in named}
    everyone = {"teachers": len(staff), "cohorts": sum(sizes.values())}
    for index, limit in sound_items(limits, "teachers", "cohorts"):
        for key, kind, known in ("teachers", "teacher", staff), ("cohorts", "cohort or group", students):
            names = getattr(limit, key) or ()
            held += everyone[key] if names == "all" else len(names)
            for position, name in sound_items(() if names == "all" else names):
                if name not in known and (key == "teachers" or len(named) == len(cohorts)):
                    yield ("limits", index, key, position), unknown(kind, name, known, after=(faults := faults + 1))
                elif key == "cohorts" and len(meant := students.get(name, ())) > 1:
                    cause = f"{quote(name)} could be {listed(meant)}; write one of these"
                    yield ("limits", index, key, position), cause
                elif key == "cohorts" and meant:
                    held += sizes.get(meant[0], 1) - 1
    if held > MOST_HELD:
        yield ("limits",), f"they hold for {held:,} people in all; the limit is {MOST_HELD:,}"


CHECKS: Checks = {
    Link: (
        a_link_has_n_if_it_takes_one,
        a_link_has_a_gap_if_it_takes_one,
        only_a_wish_on_days_has_a_factor,
        only_a_short_chain_is_in_any_order,
    ),
    Limit: (
        a_limit_is_on_someone,
        a_limit_has_after_if_it_takes_one,
        times_are_in_every_semester,
    ),
    Instance: (
        one_default_goal,
        linked_courses_share_a_semester,
        limits_name_people,
    ),
}
