"""Which cell asks for a rule or a wish, so that an explanation, a violation or a score leads to what can be changed."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from functools import lru_cache
from itertools import chain

from cpsat_tt.data.instance import Limit
from cpsat_tt.data.outcomes import Requirement
from cpsat_tt.data.students import audiences_by_name, group_name
from cpsat_tt.formats.sheets import layout
from cpsat_tt.formats.sheets.columns import Sheet
from cpsat_tt.page.tables.draft import SETTINGS, WEEK, Draft, Place, name_in
from cpsat_tt.problem.problem import Problem
from cpsat_tt.rules.measures import MEASURES
from cpsat_tt.rules.relations import RELATIONS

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
    "double_lectures": ("double_lectures",),
    "unsuitable_rooms": ("unsuitable_rooms",),
    "daily_load": ("min", "max"),
    "room_clash": ("rooms",),
}
"""The columns of a subject's own rows that can ask for a rule. Left empty, the first of a course does."""
_OWN_ROWS = (
    ("teacher", layout.TEACHERS, "id"),
    ("course", layout.COURSES, "id"),
    ("course", layout.CHANNELS, "course"),
    ("room", layout.ROOMS, "id"),
)
_SECTIONS = (
    (layout.COURSES, "subject", "students"),
    (layout.COURSES, "id", "students"),
    (layout.STUDENTS, "student_id", "takes"),
)
_TABLES = {
    "pinned": [(layout.PINS, "course", "day")],
    "pattern": [(layout.PATTERNS, "course", "starts")],
    "travel_time": [(layout.TRAVEL, "from", "slots")],
    "seats": _SECTIONS,
    "enrolment": _SECTIONS,
    "absent": [(layout.ABSENCES, key, "first_day") for key in ("teacher", "room", "group", "cohort")],
}
"""For a rule that other tables may ask for: each table, its column that names the subject, and the one to go to."""
_SETTINGS = {"break": "breaks", "lesson_length": "longest_pause", "lunch": "lunch"}


def source(draft: Draft, problem: Problem, requirement: Requirement) -> Place:
    """Where no cell asks for the rule or wish, it is the subject's own row."""
    rule, owners = requirement.rule, list(_owners(draft, problem, requirement))
    keys, is_course = _KEYS.get(rule, ()), bool(owners) and owners[0][0] == layout.COURSES.title
    candidates = chain(
        _entries(draft, problem, requirement),
        (Place(*at, key) for at in owners for key in keys if draft.cell(Place(*at, key)) is not None),
        _elsewhere(draft, problem, requirement),
        (Place(*at, "unavailable") for at in owners if rule == "absent"),
        [Place(*owners[0], keys[0])] if is_course and keys else [],
        [Place(SETTINGS, 0, _SETTINGS[rule])] if rule in _SETTINGS else [],
        (Place(sheet, row, "id" if sheet != layout.COHORTS.title else "curriculum") for sheet, row in owners),
    )
    return next(candidates, Place(WEEK, 0, "A"))


def _entries(draft: Draft, problem: Problem, requirement: Requirement) -> Iterator[Place]:
    """Rows are in the order of the instance's lists. But one row may stand for several pins, or several absences."""
    rule, subject, entry = requirement.rule, requirement.subject, requirement.entry
    if entry is None:
        return
    if rule == "pinned":
        pins = [*_rows(draft, layout.PINS, "course", subject)]
        yield from (Place(*at, "day") for at in pins[min(entry, len(pins) - 1) :])
    elif rule == "absent":
        if len(draft.sheets[layout.ABSENCES.title]) == len(problem.instance.absences):
            yield Place(layout.ABSENCES.title, entry, "first_day")
    elif rule == "travel_time":
        yield Place(layout.TRAVEL.title, entry, "slots")
    elif rule in RELATIONS:
        yield Place(layout.LINKS.title, entry, "rule")
    elif rule in MEASURES:
        yield Place(layout.LIMITS.title, entry, "n")


def _elsewhere(draft: Draft, problem: Problem, requirement: Requirement) -> Iterator[Place]:
    """The rows of other tables that are about the subject, for a requirement that does not say which it is."""
    rule, subject = requirement.rule, requirement.subject
    for sheet, naming, key in _TABLES.get(rule, ()):
        yield from (Place(*at, key) for at in _rows(draft, sheet, naming, subject))
    for at, link in enumerate(problem.instance.links if rule in RELATIONS else ()):
        if link.rule == rule and link.weight is None and subject in link.courses:
            yield Place(layout.LINKS.title, at, "rule")
    limits = problem.instance.limits if rule in MEASURES and requirement.kind != "course" else ()
    for at, limit in enumerate(limits):
        if limit.rule == rule and limit.weight is None and _is_on(problem, limit, subject):
            yield Place(layout.LIMITS.title, at, "n")


def _is_on(problem: Problem, limit: Limit, subject: str) -> bool:
    if subject in problem.teachers:
        return limit.teachers == "all" or subject in (limit.teachers or ())
    meant = audiences_by_name(problem.instance.cohorts)
    return limit.cohorts == "all" or any(subject.startswith(meant[name][0]) for name in limit.cohorts or ())


def _rows(draft: Draft, sheet: Sheet, key: str, name: str) -> Iterator[tuple[str, int]]:
    return ((sheet.title, at) for at in _rows_by_name(draft, sheet.title, key).get(name, ()))


@lru_cache(16)
def _rows_by_name(draft: Draft, sheet: str, key: str) -> Mapping[str, list[int]]:
    """Kept, since a score may have thousands of items."""
    found = defaultdict(list)
    for at, row in enumerate(draft.sheets[sheet]):
        found[name_in(row.get(key))].append(at)
    return found


def _owners(draft: Draft, problem: Problem, requirement: Requirement) -> Iterator[tuple[str, int]]:
    """The subject's own rows. Things of two kinds may share a name, and if its kind is not known, all are given."""
    subject, kind = requirement.subject, requirement.kind
    if kind is None and requirement.rule in _SETTINGS:
        return
    for index, cohort in enumerate(problem.instance.cohorts if kind in ("cohort", None) else ()):
        groups = [group.id for group in cohort.groups if group_name(cohort, group) == subject]
        for name in groups:
            rows = _rows(draft, layout.GROUPS, "id", name)
            yield from (at for at in rows if _has_cohort(draft, at, index))
        if groups or cohort.name == subject:
            yield layout.COHORTS.title, index
    for own, sheet, key in _OWN_ROWS:
        yield from _rows(draft, sheet, key, subject) if kind in (own, None) else ()


def _has_cohort(draft: Draft, at: tuple[str, int], cohort: int) -> bool:
    row, own = draft.sheets[at[0]][at[1]], draft.sheets[layout.COHORTS.title][cohort]
    return all(name_in(row.get(key)) == name_in(own.get(key)) for key in ("curriculum", "year"))
