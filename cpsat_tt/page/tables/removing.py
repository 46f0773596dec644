"""What follows, in all the other rows, when rows are removed."""

from collections import Counter
from collections.abc import Collection, Mapping
from typing import Any

from cpsat_tt.formats.sheets import layout
from cpsat_tt.formats.sheets.cells import joined
from cpsat_tt.page.tables.draft import Draft, Place, name_in, subject_in
from cpsat_tt.page.tables.names import (
    NAMED,
    audiences,
    identity,
    mentions,
    of_audiences,
    of_group,
    rows_of_cohort,
    setting,
)
from cpsat_tt.validation.wording import plural

_GONE = "\0"
_COURSES, _STUDENTS = layout.COURSES.title, layout.STUDENTS.title
_Rows = set[tuple[str, int]]


def without(draft: Draft, sheet: str, rows: Collection[int]) -> tuple[Draft, list[str]]:
    """Remove rows, and the rows that are about them alone. Where else they are named, somebody has to decide."""
    removed, others, notes = {(sheet, row) for row in rows}, _Rows(), list[str]()
    left = _dropping(draft, removed)
    before, after = ({identity(sheet, row) for row in each.sheets[sheet]} for each in (draft, left))
    if names := [name for name in before - after if name]:
        kind = NAMED[sheet][0]
        found = _mentions_of(draft, left, kind, names)
        if kind == "room":
            pins = [place for place in found if place.sheet == layout.PINS.title]
            notes += [f"{plural(len(pins), 'pin')} there: the time is kept, and the room left free"] if pins else []
            draft = setting(draft, dict.fromkeys(pins))
            others = {at[:2] for at in found if at.sheet in (layout.LONG_NAMES.title, layout.ABSENCES.title)}
        else:
            if kind == "course":
                draft, notes = _without_takers(draft, left, found)
            elsewhere = (at for at in found if at.sheet not in (*NAMED, _STUDENTS))
            others = {at[:2] for at in elsewhere if _is_only(draft, at, found[at])}
            if kind == "cohort":
                others |= {at for name in names for at in rows_of_cohort(draft, name)}
    counts, it = Counter(title for title, _ in others), "it" if len(rows) == 1 else "them"
    notes += [f"{plural(count, 'row')} of {title} went with {it}" for title, count in counts.items()]
    return _dropping(draft, removed | others), sorted(notes)


def _dropping(draft: Draft, gone: _Rows) -> Draft:
    titles = {title for title, _ in gone}
    return draft.replacing({t: [row for at, row in enumerate(draft.sheets[t]) if (t, at) not in gone] for t in titles})


def _without_takers(draft: Draft, left: Draft, found: Mapping[Place, Any]) -> tuple[Draft, list[str]]:
    """No student stays pinned to a section that goes, nor takes a subject whose last section it is."""
    subjects = {*map(subject_in, left.sheets[_COURSES])}
    staying, names = subjects | {name_in(row.get("id")) for row in left.sheets[_COURSES]}, dict[str, str]()
    for row in draft.sheets[_COURSES]:
        name, subject = name_in(row.get("id")), subject_in(row)
        names |= {name: subject} if subject in subjects else dict.fromkeys((name, subject), _GONE)
    takes = mentions(draft, draft.context(), "subject", {old: new for old, new in names.items() if old not in staying})
    pins = {at: value for at, value in found.items() if at.sheet == _STUDENTS}
    changes = {at: joined(each for each in value if each != _GONE) for at, value in (takes | pins).items()}
    notes = [f"{plural(len(changes), 'cell')} of {_STUDENTS} named what is gone, and no longer do"]
    return setting(draft, changes), notes if changes else []


def _mentions_of(draft: Draft, left: Draft, kind: str, names: Collection[tuple[str, ...]]) -> dict[Place, Any]:
    """The cells that have these names, each with `_GONE` in their place."""
    if kind not in ("cohort", "group"):
        return mentions(draft, draft.context(), kind, {name[0]: _GONE for name in names})
    staying = audiences(left)
    found = of_audiences(draft, lambda full: None if full in staying else _GONE)
    for cohort in {name[:2] for name in names} if kind == "group" else ():
        found |= of_group(draft, cohort, {name[2]: _GONE for name in names if name[:2] == cohort})
    return found


def _is_only(draft: Draft, place: Place, value: Any) -> bool:
    """Whether a row is about nothing but what is gone. A limit may be on teachers and on students at once."""
    is_shared = {"teachers", "cohorts"} <= draft.sheets[place.sheet][place.row].keys()
    return not is_shared and all(name == _GONE for name in (value if isinstance(value, list) else [value]))
