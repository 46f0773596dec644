"""What follows, in all the other rows, when something is renamed or removed.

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

from cpsat_tt.data.instance import Calendar
from cpsat_tt.formats.sheets import kinds, layout
from cpsat_tt.formats.sheets.cells import DASHES, Cell, Unclear, joined, quoted
from cpsat_tt.formats.sheets.cohorts import read_cohorts
from cpsat_tt.formats.sheets.columns import Column
from cpsat_tt.formats.sheets.context import Context
from cpsat_tt.formats.sheets.tables import Book
from cpsat_tt.page.tables.draft import TITLES, WEEK, Draft, Place, Rename, Row, name_in, subject_in, with_cells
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
_GONE = "\0"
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


def _mentions(draft: Draft, context: Context, kind: str, names: Mapping[str, str]) -> dict[Place, Any]:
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


def _setting(draft: Draft, changes: Mapping[Place, Cell]) -> Draft:
    sheets = {sheet: list(draft.sheets[sheet]) for sheet in {place.sheet for place in changes}}
    for (sheet, row, key), cell in changes.items():
        sheets[sheet][row] = with_cells(sheets[sheet][row], {key: cell})
    return draft.replacing(sheets)


def _writing(draft: Draft, values: Mapping[Place, Any]) -> Draft:
    context = draft.context()
    return _setting(draft, {at: draft.column(at).kind.write(value, context) for at, value in values.items()})


def _rows_of_cohort(draft: Draft, cohort: tuple[str, ...]) -> Iterator[tuple[str, int]]:
    for sheet in layout.GROUPS.title, layout.CURRICULA.title:
        for index, row in enumerate(draft.sheets[sheet]):
            if identity(layout.COHORTS.title, row) == cohort[:2]:
                yield sheet, index


def _audiences(draft: Draft) -> Mapping[str, list[str]]:
    book = Book(draft.as_sheets([layout.COHORTS.title, layout.GROUPS.title]))
    with warnings.catch_warnings(action="ignore"):
        read_cohorts(book)
    known = book.context.known["audience"]
    return known if isinstance(known, Mapping) else {}


def _of_audiences(draft: Draft, renamed: Callable[[str], str | None], after: Draft | None = None) -> dict[Place, Any]:
    """The same for cohorts and groups, by their full names. A short name stays short, if there is one `after`."""
    context = draft.context()
    context.known["audience"] = known = _audiences(draft)
    names = {alias: new for alias, full in known.items() if len(full) == 1 and (new := renamed(full[0]))}
    later = _audiences(after) if after else {}
    short = {full[0]: alias for alias, full in later.items() if len(full) == 1 and alias != full[0]}
    names |= {alias: short.get(new, new) for alias, new in names.items() if known[alias] != [alias]}
    return _mentions(draft, context, "audience", names)


def _of_group(draft: Draft, group: tuple[str, ...], new: str) -> dict[Place, Any]:
    """The cells that have a group's bare name, which means it because their row names its cohort."""
    rows, found = set(_rows_of_cohort(draft, group)), _mentions(draft, draft.context(), "group", {group[-1]: new})
    known, year = _audiences(draft), group[1].strip(DASHES)
    cohort = [f"{group[0]} year {year}" if year else group[0]]
    absent = {
        Place(_ABSENCES, at, "group"): new
        for at, row in enumerate(draft.sheets[_ABSENCES])
        if name_in(row.get("group")) == group[-1] and known.get(name_in(row.get("cohort"))) == cohort
    }
    return {place: value for place, value in found.items() if place[:2] in rows} | absent


def after_renaming(before: Draft, draft: Draft, place: Place) -> Draft:
    """The draft differs from the one before in one cell. If that names something, the rest follows it."""
    if place.sheet == WEEK:
        return _after_renaming_a_time(before, draft)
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
    kind = NAMED[sheet][0]
    if new is None:
        raise invalid(draft.words(place), f"a {kind} needs its name; to be rid of it, remove its row")
    if new in names:
        raise invalid(draft.words(place), f"there is already a {kind} {quote(' '.join(new))}")
    if kind == "cohort":
        draft = _setting(draft, {Place(*at, place.key): row[place.key] for at in _rows_of_cohort(before, old)})
    elif kind == "group":
        draft = _writing(draft, _of_group(before, old, new[-1])) if old[:2] == new[:2] else draft
    else:
        draft = _writing(draft, _mentions(before, before.context(), kind, {old[0]: new[0]}))
        return evolve(draft, renames=[*draft.renames, Rename(kind, old[0], new[0])])
    was, now = ([name for name, full in _audiences(each).items() if full == [name]] for each in (before, draft))
    lost, gained = ([name for name in some if name not in others] for some, others in ((was, now), (now, was)))
    return _writing(draft, _of_audiences(before, dict(zip(lost, gained, strict=False)).get, draft))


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
    draft = _setting(draft, dict.fromkeys(rows, draft.cell(place)))
    return _writing(draft, _mentions(before, before.context(), kind, {old: new})) if kind == "pattern" else draft


def _after_changing_a_section(before: Draft, draft: Draft, row: int) -> Draft:
    """Students take a subject, or a section that stands for its subject. Either follows once it is no more."""
    was, now = before.sheets[_COURSES][row], draft.sheets[_COURSES][row]
    pairs = (name_in(was.get("id")), name_in(now.get("id"))), (subject_in(was), subject_in(now))
    subjects = _subjects(draft)
    names = {old: new for old, new in pairs if old and new and old != new and old not in subjects}
    return _writing(draft, _mentions(before, before.context(), "subject", names)) if names else draft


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
        if rename.new in was:
            raise invalid(WEEK, f"there is already a {kind} {quote(rename.new)}")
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


def without(draft: Draft, sheet: str, index: int) -> tuple[Draft, list[str]]:
    """Remove a row, and the rows that are about it alone. Where else it is named, somebody has to decide."""
    name, gone, notes = identity(sheet, draft.sheets[sheet][index]), set[tuple[str, int]](), []
    if name and sum(identity(sheet, row) == name for row in draft.sheets[sheet]) == 1:
        kind = NAMED[sheet][0]
        found = _mentions_of(draft, sheet, index, name)
        if kind == "room":
            pins = [place for place in found if place.sheet == layout.PINS.title]
            notes += [f"{plural(len(pins), 'pin')} in it: the time is kept, and the room left free"] if pins else []
            draft = _setting(draft, dict.fromkeys(pins))
            gone = {at[:2] for at in found if at.sheet in (layout.LONG_NAMES.title, _ABSENCES)}
        else:
            if kind == "course":
                draft, notes = _without_takers(draft, index, found)
            others = {at: value for at, value in found.items() if at.sheet not in (*NAMED, _STUDENTS)}
            gone = {at[:2] for at, value in others.items() if _is_only(draft, at, value)}
            gone |= set(_rows_of_cohort(draft, name)) if kind == "cohort" else set()
    notes += [f"{plural(count, 'row')} of {title} went with it" for title, count in Counter(t for t, _ in gone).items()]
    gone.add((sheet, index))
    kept = {t: [row for at, row in enumerate(draft.sheets[t]) if (t, at) not in gone] for t, _ in gone}
    return draft.replacing(kept), sorted(notes)


def _without_takers(draft: Draft, index: int, mentions: Mapping[Place, Any]) -> tuple[Draft, list[str]]:
    """No student stays pinned to a section that goes, nor takes a subject whose last section it is."""
    courses, context = draft.sheets[_COURSES], draft.context()
    name, subject = name_in(courses[index].get("id")), subject_in(courses[index])
    left = {*map(subject_in, [*courses[:index], *courses[index + 1 :]])}
    names = {name: subject} if subject in left else dict.fromkeys((name, subject), _GONE)
    takes = _mentions(draft, context, "subject", {old: new for old, new in names.items() if old not in left})
    pins = {at: value for at, value in mentions.items() if at.sheet == _STUDENTS}
    changes = {at: joined(each for each in value if each != _GONE) for at, value in (takes | pins).items()}
    notes = [f"{plural(len(changes), 'cell')} of {_STUDENTS} named it or its subject, and no longer do"]
    return _setting(draft, changes), notes if changes else []


def _mentions_of(draft: Draft, sheet: str, index: int, name: tuple[str, ...]) -> dict[Place, Any]:
    """The cells that name this row, each with `_GONE` in its place."""
    kind, rows = NAMED[sheet][0], draft.sheets[sheet]
    if kind not in ("cohort", "group"):
        return _mentions(draft, draft.context(), kind, {name[0]: _GONE})
    left = _audiences(draft.replacing({sheet: [*rows[:index], *rows[index + 1 :]]}))
    found = _of_audiences(draft, lambda full: None if full in left else _GONE)
    return found | (_of_group(draft, name, _GONE) if kind == "group" else {})


def _is_only(draft: Draft, place: Place, value: Any) -> bool:
    """Whether a row is about nothing but what is gone. A limit may be on teachers and on students at once."""
    is_shared = {"teachers", "cohorts"} <= draft.sheets[place.sheet][place.row].keys()
    return not is_shared and all(name == _GONE for name in (value if isinstance(value, list) else [value]))
