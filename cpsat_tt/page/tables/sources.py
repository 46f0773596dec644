"""Which cell asks for a requirement, so that an explanation leads to what can be changed."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from functools import lru_cache

from cpsat_tt.data.instance import Link
from cpsat_tt.data.outcomes import Requirement
from cpsat_tt.data.students import audiences_by_name, group_name
from cpsat_tt.formats.sheets import layout
from cpsat_tt.formats.sheets.columns import Sheet
from cpsat_tt.page.tables.draft import SETTINGS, WEEK, Draft, Place, name_in
from cpsat_tt.problem.problem import Problem
from cpsat_tt.problem.requirements.common import filled
from cpsat_tt.rules.measures import MEASURES

_KEYS = {
    "weekly_hours": ("weekly_hours", "lessons"),
    "lesson_length": ("lessons", "lengths", "min_lesson"),
    "daily_hours": ("max_daily",),
    "lunch": ("lunch_allowed",),
    "reserve_day": ("reserve_days_allowed",),
    "starts": ("starts",),
    "pattern": ("patterns",),
    "seats": ("students",),
    "capacity": ("students",),
    "unsuitable_room": ("unsuitable_rooms",),
    "permitted_room": ("rooms",),
    "reserved_room": ("rooms",),
    "room_features": ("needs",),
    "unavailable": ("unavailable",),
    "daily_cap": ("max_daily",),
    "max_days": ("max_days",),
    "avoid": ("avoid",),
    "preferred_starts": ("preferred_starts",),
    "preferred_rooms": ("preferred_rooms",),
    "never_meets": ("weeks",),
    "min_days": ("min_days",),
}
"""The columns of a subject's own rows that can ask for a rule. Left empty, the first of a course does."""
_SETTINGS = {"break": "breaks", "lesson_length": "longest_pause", "lunch": "lunch"}


def source(draft: Draft, problem: Problem, requirement: Requirement, *, is_wish: bool = False) -> Place:
    """Things of two kinds may share a name, and a subject may have a rule twice; then the sentence decides.

    Where no cell asks for the rule, it is the subject's own row.
    """
    rule, subject, message = requirement.rule, requirement.subject, requirement.message
    course = problem.course_index.get(subject)
    is_course = course is not None and message.startswith(f"{problem.title(course)} ")
    owners = [*_rows(draft, layout.COURSES, "id", subject), *_rows(draft, layout.CHANNELS, "course", subject)]
    owners = owners if is_course else list(_owners(draft, problem, subject, message))
    keys = _KEYS.get(rule, ())
    own = [Place(*at, key) for at in owners for key in keys if draft.cell(Place(*at, key)) is not None]
    candidates = [*_links_and_limits(draft, problem, requirement, is_wish), *own]
    if rule == "pinned" and course is not None:
        pins = [Place(*at, "day") for at in _rows(draft, layout.PINS, "course", subject)]
        given = problem.courses[course].pinned
        said = (at for at, pin in zip(pins, given, strict=False) if f"on {pin.day} at {pin.start}" in message)
        candidates = [*said, *pins]
    elif rule == "travel_time":
        candidates = [Place(*at, "slots") for at in _rows(draft, layout.TRAVEL, "from", subject)]
    elif rule == "pattern" and not own:
        candidates = [Place(*at, "starts") for at in _rows(draft, layout.PATTERNS, "course", subject)]
    elif rule in ("seats", "enrolment") and not own:
        sections = [*_rows(draft, layout.COURSES, "subject", subject), *_rows(draft, layout.COURSES, "id", subject)]
        candidates = [Place(*at, "students") for at in sections]
        candidates += [Place(*at, "takes") for at in _rows(draft, layout.STUDENTS, "student_id", subject)]
    elif rule == "room_clash":
        candidates = [Place(*at, "id") for at in _rows(draft, layout.ROOMS, "id", _scarce_room(problem, requirement))]
    elif rule == "absent":
        keys = "teacher", "room", "group", "cohort"
        candidates = [Place(*at, "first_day") for key in keys for at in _rows(draft, layout.ABSENCES, key, subject)]
    elif rule in _SETTINGS and not is_course:
        candidates = [Place(SETTINGS, 0, _SETTINGS[rule])]
    elif is_course and keys:
        candidates.append(Place(*owners[0], keys[0]))
    candidates += [Place(sheet, row, draft.columns(sheet)[0].key) for sheet, row in owners]
    return candidates[0] if candidates else Place(WEEK, 0, "A")


def _scarce_room(problem: Problem, requirement: Requirement) -> str:
    """All rooms share one requirement. Its sentence lists those that the courses at fault can use."""
    _, only, usable = requirement.message.rpartition(" have only ")
    named = (room.id for room in problem.rooms if only and usable.startswith(room.id))
    return max(named, key=len, default=requirement.subject)


def _rows(draft: Draft, sheet: Sheet, key: str, name: str) -> Iterator[tuple[str, int]]:
    return ((sheet.title, at) for at in _rows_by_name(draft, sheet.title, key).get(name, ()))


@lru_cache(16)
def _rows_by_name(draft: Draft, sheet: str, key: str) -> Mapping[str, list[int]]:
    """Kept, since a score may have thousands of items."""
    found = defaultdict(list)
    for at, row in enumerate(draft.sheets[sheet]):
        found[name_in(row.get(key))].append(at)
    return found


def _owners(draft: Draft, problem: Problem, subject: str, message: str) -> Iterator[tuple[str, int]]:
    if message.startswith(f"room {subject} "):
        yield from _rows(draft, layout.ROOMS, "id", subject)
    for index, cohort in enumerate(problem.instance.cohorts):
        groups = [group.id for group in cohort.groups if group_name(cohort, group) == subject]
        for name in groups:
            rows = _rows(draft, layout.GROUPS, "id", name)
            yield from (at for at in rows if _has_cohort(draft, at, index))
        if groups or cohort.name == subject:
            yield layout.COHORTS.title, index
    for sheet in layout.TEACHERS, layout.COURSES, layout.ROOMS:
        yield from _rows(draft, sheet, "id", subject)


def _has_cohort(draft: Draft, at: tuple[str, int], cohort: int) -> bool:
    row, own = draft.sheets[at[0]][at[1]], draft.sheets[layout.COHORTS.title][cohort]
    return all(name_in(row.get(key)) == name_in(own.get(key)) for key in ("curriculum", "year"))


def _links_and_limits(draft: Draft, problem: Problem, requirement: Requirement, is_wish: bool) -> Iterator[Place]:
    """Their rows are in the order of the instance's lists."""
    instance, rule, subject, message = problem.instance, requirement.rule, requirement.subject, requirement.message
    links = [
        (at, link)
        for at, link in enumerate(instance.links)
        if link.rule == rule and subject in link.courses and (link.weight is not None) == is_wish
    ]

    def distance(link: Link) -> tuple[bool, int]:
        return link.courses[0] != subject, -sum(1 if name in message else -1 for name in link.courses)

    links.sort(key=lambda pair: distance(pair[1]))
    yield from (Place(layout.LINKS.title, at, "rule") for at, _ in links)
    if rule not in MEASURES:
        return
    meant, limits = audiences_by_name(instance.cohorts), []
    within = {subject, *(c.name for c in instance.cohorts if any(group_name(c, g) == subject for g in c.groups))}
    for at, limit in enumerate(instance.limits):
        if (limit.rule, limit.weight is not None) != (rule, is_wish):
            continue
        teaches = subject in problem.teachers and (limit.teachers == "all" or subject in (limit.teachers or ()))
        attends = subject in meant and (
            limit.cohorts == "all" or any(meant[name][0] in within for name in limit.cohorts or ())
        )
        is_pooled = (limit.teachers, limit.cohorts, limit.tag) == (None, None, subject)
        if teaches or attends or is_pooled:
            is_said = filled(problem, MEASURES[rule].words, limit.n, after=limit.after) in message
            limits.append((not is_said, at))
    is_own = rule in _KEYS and not is_wish  # a teacher's Max days is no row of Limits
    yield from (Place(layout.LIMITS.title, at, "n") for unsaid, at in sorted(limits) if not (unsaid and is_own))
