"""What follows, in all the other rows, when something is renamed.

No column is listed here for the names that it holds: reading a cell tells, since every name passes its context.
"""

import warnings
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import suppress
from functools import cache
from operator import ne
from typing import Any

from attrs import evolve

from cpsat_tt.data.instance import Calendar, FormerName
from cpsat_tt.data.renames import with_renames
from cpsat_tt.formats.sheets import kinds, layout
from cpsat_tt.formats.sheets.cells import DASHES, Cell, Unclear, quoted
from cpsat_tt.formats.sheets.cohorts import read_cohorts
from cpsat_tt.formats.sheets.columns import Column
from cpsat_tt.formats.sheets.context import Context
from cpsat_tt.formats.sheets.tables import Book
from cpsat_tt.page.tables.draft import (
    SETTINGS,
    TITLES,
    WEEK,
    Draft,
    Place,
    Rename,
    Row,
    name_in,
    subject_in,
    with_cells,
    with_former_names,
)
from cpsat_tt.page.tables.reading import Remark
from cpsat_tt.validation.errors import invalid
from cpsat_tt.validation.wording import listed, plural, quote, when

_COHORT = ("curriculum", "year")
NAMED = {
    layout.ROOMS.title: ("room", ("id",)),
    layout.TEACHERS.title: ("teacher", ("id",)),
    layout.COURSES.title: ("course", ("id",)),
    layout.COHORTS.title: ("cohort", _COHORT),
    layout.GROUPS.title: ("group", (*_COHORT, "id")),
}
"""The sheets whose rows are things with names: their kind, and the columns that tell one from another."""
_COURSES, _PATTERNS, _STUDENTS = layout.COURSES.title, layout.PATTERNS.title, layout.STUDENTS.title
_ABSENCES = layout.ABSENCES.title
_SHARED = {(_COURSES, "subject"): "subject", (_PATTERNS, "name"): "pattern"}
"""The columns in which several rows define one name, with its kind."""
_OF_DAYS = (kinds.DAY, kinds.DAYS, kinds.PATTERN_DAYS)
_OF_SLOTS = (kinds.SLOT, kinds.LUNCH, kinds.PATTERN_STARTS, kinds.TIMES_OF_A_DAY)
_OF_THE_WEEK = (*_OF_DAYS, *_OF_SLOTS, kinds.PREFERRED_STARTS, *kinds.SETS_OF_TIMES)


def identity(sheet: str, row: Row) -> tuple[str, ...] | None:
    """None for a row that has no name, or not yet a whole one."""
    names = tuple(name_in(row.get(key)) for key in NAMED[sheet][1]) if sheet in NAMED else ()
    return names if names and all(names) else None


class _Renaming(Context):
    """Reads some names of a kind as others, and notes every name that it meets, with its kind."""

    def __init__(self, context: Context, kind: str = "", names: Mapping[str, str] | None = None) -> None:
        vars(self).update(vars(context))
        self.renamed = {(kind, old): new for old, new in (names or {}).items()}
        self.met: list[tuple[str, str]] = []

    def name(self, kind: str, cell: Cell) -> str:
        self.met.append(met := (kind, super().name(kind, cell)))
        return self.renamed.get(met, met[1])

    def read(self, column: Column, cell: Cell) -> Any:
        self.met = []
        with suppress(Unclear):
            return column.kind.read(cell, self)
        self.met = []
        return None


@cache
def kinds_named_in(sheet: str) -> Mapping[str, str]:
    """By their keys, the columns that hold names, and of what kind."""
    reader, found = _Renaming(Context(Calendar([], []))), {}
    for column in (column for each in layout.LISTS if each.title == sheet for column in each.columns):
        reader.read(column, "any name")
        if reader.met:
            found[column.key] = reader.met[0][0]
    return found


def unlisted_teachers(draft: Draft, context: Context, remarks: Iterable[Remark]) -> list[str]:
    """Those who are named in cells with errors, as they would be typed into their own rows."""
    reader, found = _Renaming(context), []
    for place in (remark.place for remark in remarks if remark.place and remark.is_error):
        reader.read(draft.column(place), draft.cell(place))
        found += [name for kind, name in reader.met if kind == "teacher" and name not in context.known[kind]]
    return [*map(quoted, dict.fromkeys(found))]


def _cells(draft: Draft, wanted: Callable[[str, Column], bool]) -> Iterator[tuple[Place, Column, Cell]]:
    for sheet in TITLES:
        for column in (column for column in draft.columns(sheet) if wanted(sheet, column)):
            for index, row in enumerate(draft.sheets[sheet]):
                if column.key in row:
                    yield Place(sheet, index, column.key), column, row[column.key]


def mentions(draft: Draft, context: Context, kind: str, names: Mapping[str, str]) -> dict[Place, Any]:
    """The cells that have any of these names, each with its value under the new ones."""
    reader, found = _Renaming(context, kind, names), {}
    seen: dict[tuple[str, str, Cell], Any] = {}  # since thousands of students take the same
    for place, column, cell in _cells(draft, lambda sheet, column: kinds_named_in(sheet).get(column.key) == kind):
        if (key := (place.sheet, place.key, cell)) not in seen:
            value = reader.read(column, cell)
            seen[key] = None if reader.renamed.keys().isdisjoint(reader.met) else value
        if seen[key] is not None:
            found[place] = seen[key]
    return found


def setting(draft: Draft, changes: Mapping[Place, Cell]) -> Draft:
    sheets = {sheet: list(draft.sheets[sheet]) for sheet in {place.sheet for place in changes}}
    for (sheet, row, key), cell in changes.items():
        sheets[sheet][row] = with_cells(sheets[sheet][row], {key: cell})
    return draft.replacing(sheets)


def _writing(draft: Draft, values: Mapping[Place, Any]) -> Draft:
    context = draft.context()
    return setting(draft, {at: draft.column(at).kind.write(value, context) for at, value in values.items()})


def rows_of_cohort(draft: Draft, cohort: tuple[str, ...]) -> Iterator[tuple[str, int]]:
    for sheet in layout.GROUPS.title, layout.CURRICULA.title:
        for index, row in enumerate(draft.sheets[sheet]):
            if identity(layout.COHORTS.title, row) == cohort[:2]:
                yield sheet, index


def audiences(draft: Draft) -> Mapping[str, list[str]]:
    book = Book(draft.as_sheets([layout.COHORTS.title, layout.GROUPS.title]))
    with warnings.catch_warnings(action="ignore"):
        read_cohorts(book)
    known = book.context.known["audience"]
    return known if isinstance(known, Mapping) else {}


def of_audiences(draft: Draft, renamed: Callable[[str], str | None], after: Draft | None = None) -> dict[Place, Any]:
    """The same for cohorts and groups, by their full names. A short name stays short, if there is one `after`."""
    context = draft.context()
    context.known["audience"] = known = audiences(draft)
    names = {alias: new for alias, full in known.items() if len(full) == 1 and (new := renamed(full[0]))}
    later = audiences(after) if after else {}
    short = {full[0]: alias for alias, full in later.items() if len(full) == 1 and alias != full[0]}
    names |= {alias: short.get(new, new) for alias, new in names.items() if known[alias] != [alias]}
    return mentions(draft, context, "audience", names)


def of_group(draft: Draft, cohort: tuple[str, ...], names: Mapping[str, str]) -> dict[Place, Any]:
    """The same for the bare names of a cohort's groups, in the rows that name the cohort beside them."""
    rows, found = set(rows_of_cohort(draft, cohort)), mentions(draft, draft.context(), "group", names)
    known, year = audiences(draft), cohort[1].strip(DASHES)
    full = f"{cohort[0]} year {year}" if year else cohort[0]
    absent = {
        Place(_ABSENCES, at, "group"): names[group]
        for at, row in enumerate(draft.sheets[_ABSENCES])
        if (group := name_in(row.get("group"))) in names and known.get(name_in(row.get("cohort"))) == [full]
    }
    return {place: value for place, value in found.items() if place[:2] in rows} | absent


def after_renaming(before: Draft, draft: Draft, place: Place) -> Draft:
    """The draft differs from the one before in one cell. If that names something, the rest follows it."""
    if place.sheet == WEEK:
        return _after_renaming_a_time(before, draft)
    if (place.sheet, place.key) == (SETTINGS, "name"):
        return _remembering(draft, "faculty", name_in(before.cell(place)), name_in(draft.cell(place)))
    if place.sheet == _STUDENTS:
        return _after_renaming_a_student(before, draft, place)
    if kind := _SHARED.get((place.sheet, place.key)):
        draft = _after_renaming_shared(before, draft, place, kind)
    if place.sheet == _COURSES and place.row < len(before.sheets[_COURSES]):
        draft = _after_changing_a_section(before, draft, place.row)
    sheet, rows = place.sheet, before.sheets[place.sheet]
    names = Counter(identity(sheet, row) for row in rows)
    old = identity(sheet, rows[place.row]) if place.row < len(rows) else None
    new = identity(sheet, row := draft.sheets[sheet][place.row])
    if old is None or old == new or names[old] > 1:
        return draft
    kind, bare = NAMED[sheet][0], dict[Place, Any]()
    if new is None:
        raise invalid(draft.words(place), f"a {kind} needs its name; to be rid of it, remove its row")
    if new in names:
        raise invalid(draft.words(place), f"there is already a {kind} {quote(' '.join(new))}")
    if kind == "cohort":
        draft = setting(draft, {Place(*at, place.key): row[place.key] for at in rows_of_cohort(before, old)})
    elif kind == "group":
        bare = of_group(before, old[:2], {old[2]: new[2]}) if old[:2] == new[:2] else {}
    else:
        draft = _writing(draft, mentions(before, before.context(), kind, {old[0]: new[0]}))
        draft = evolve(draft, renames=[*draft.renames, Rename(kind, old[0], new[0])])
        return _remembering(draft, kind, old[0], new[0])
    was, now = ([name for name, full in audiences(each).items() if full == [name]] for each in (before, draft))
    lost, gained = ([name for name in some if name not in others] for some, others in ((was, now), (now, was)))
    draft = _writing(draft, of_audiences(before, dict(zip(lost, gained, strict=False)).get, draft) | bare)
    return _remembering(draft, kind, lost[0], gained[0]) if lost and gained else draft


def _remembering(draft: Draft, kind: Any, old: str, new: str) -> Draft:
    """So that calendars which were published under the old name keep their addresses."""
    return with_former_names(draft, with_renames([], [FormerName(kind, old, new)]))


def _names_in(draft: Draft, sheet: str, key: str) -> list[str]:
    return [name_in(row.get(key)) for row in draft.sheets[sheet]]


def _subjects(draft: Draft) -> set[str]:
    return {*map(subject_in, draft.sheets[_COURSES])}


def _after_renaming_shared(before: Draft, draft: Draft, place: Place, kind: str) -> Draft:
    """A name that is new is that of the whole subject or pattern. One that is in use just moves this row there."""
    names, old, new = _names_in(before, place.sheet, place.key), name_in(before.cell(place)), name_in(draft.cell(place))
    if not old or not new or new in names or (kind == "subject" and new in _subjects(before)):
        return draft
    rows = (place._replace(row=row) for row, name in enumerate(names) if name == old)
    draft = setting(draft, dict.fromkeys(rows, draft.cell(place)))
    return _writing(draft, mentions(before, before.context(), kind, {old: new})) if kind == "pattern" else draft


def _after_changing_a_section(before: Draft, draft: Draft, row: int) -> Draft:
    """Students take a subject, or a section that stands for its subject. Either follows once it is no more."""
    was, now = before.sheets[_COURSES][row], draft.sheets[_COURSES][row]
    pairs = (name_in(was.get("id")), name_in(now.get("id"))), (subject_in(was), subject_in(now))
    subjects = _subjects(draft)
    names = {old: new for old, new in pairs if old and new and old != new and old not in subjects}
    return _writing(draft, mentions(before, before.context(), "subject", names)) if names else draft


def _after_renaming_a_student(before: Draft, draft: Draft, place: Place) -> Draft:
    """One who has other rows is not renamed: this row goes to somebody else."""
    old, new = name_in(before.cell(place)), name_in(draft.cell(place))
    if place.key != "student_id" or not (old and new):
        return draft
    names = _names_in(before, _STUDENTS, place.key)
    is_renamed = names.count(old) == 1 and new not in names
    return evolve(draft, renames=[*draft.renames, Rename("student", old, new)]) if is_renamed else draft


def followed(before: Draft, draft: Draft, place: Place) -> list[str]:
    """A note on the other rows that a change of a subject's or a pattern's name has reached."""
    if (place.sheet, place.key) not in _SHARED or len(before.sheets[place.sheet]) != len(draft.sheets[place.sheet]):
        return []
    counts = {
        sheet: sum(map(ne, before.sheets[sheet], draft.sheets[sheet])) - (sheet == place.sheet)
        for sheet in (_PATTERNS, _COURSES, _STUDENTS)
    }
    rows = listed(f"{plural(count, 'other row')} of {sheet}" for sheet, count in counts.items() if count > 0)
    alone = when(counts[place.sheet] > 0, ". To change one row alone, undo this and empty its cell first")
    return [f"Renamed also in {rows}{alone}"] if rows else []


def _after_renaming_a_time(before: Draft, draft: Draft) -> Draft:
    context, later = before.context(), draft.context()
    for kind, was, now in ("day", context.days, later.days), ("slot", context.slots, later.slots):
        changed = [pair for pair in zip(was, now, strict=False) if pair[0] != pair[1]]
        if len(was) != len(now) or len(changed) != 1 or not all(changed[0]) or was.count(changed[0][0]) > 1:
            continue
        rename, values = Rename(kind, *changed[0]), {}
        if rename.new in was:  # as while one list is typed over another, and an error until the other row is changed
            continue
        for place, column, cell in _cells(before, lambda _, column: column.kind in _OF_THE_WEEK):
            with suppress(Unclear):
                value, holds = column.kind.read(cell, context), column.kind in _OF_DAYS
                if (new := _replaced(value, rename, "days" if holds else "slots")) != value:
                    values[place] = new
        return evolve(_writing(draft, values), renames=[*draft.renames, rename])
    return draft


def _replaced(value: Any, rename: Rename, key: str) -> Any:
    """A day and a slot may have the same name, so the key under which it stands decides."""
    if isinstance(value, dict):
        return {own: _replaced(item, rename, own) for own, item in value.items()}
    if isinstance(value, list):
        return [_replaced(item, rename, key) for item in value]
    return rename.new if (key, value) == (f"{rename.kind}s", rename.old) else value
