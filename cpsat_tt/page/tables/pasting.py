"""Pasting cells and rows from a spreadsheet."""

import re
from collections import defaultdict
from collections.abc import Sequence

from attrs import evolve

from cpsat_tt.formats.sheets import layout
from cpsat_tt.formats.sheets.cells import Cell, folded, tidy
from cpsat_tt.formats.sheets.columns import Column, column_for, titled
from cpsat_tt.formats.sheets.numbers import with_unit
from cpsat_tt.page.tables.arrangement import EMPTY
from cpsat_tt.page.tables.draft import (
    SETTINGS,
    WEEK,
    Draft,
    Row,
    name_in,
    text_of,
    with_cells,
    without_alternatives,
)
from cpsat_tt.page.tables.editing import with_rows
from cpsat_tt.page.tables.names import NAMED, identity
from cpsat_tt.validation.errors import invalid
from cpsat_tt.validation.spelling import likeness
from cpsat_tt.validation.wording import listed, plural, quote

# A spreadsheet copies a cell in quotes, doubling its own, if it has a tab, a line break or perhaps a quote.
_FIELD = re.compile(r'(?:"((?:[^"]|"")*)"|([^\t\n]*))(\t|\n|\Z)')


def _lines(text: str) -> list[list[Cell]]:
    text, lines, at = re.sub(r"\r\n?", "\n", text), [list[Cell]()], 0
    while at < len(text) and (field := _FIELD.match(text, at)):
        quoted, plain, end = field.groups()
        if quoted is not None:
            plain = quoted.replace('""', '"') if re.search(r'[\t\n"]', quoted) else f'"{quoted}"'
        lines[-1].append(tidy(plain))
        if end == "\n":
            lines.append([])
        at = field.end()
    if text.endswith("\t"):
        lines[-1].append(None)
    return lines if lines[-1] else lines[:-1]


def pasted(
    draft: Draft, sheet: str, text: str, over: Sequence[int], keys: Sequence[str], before: Draft | None = None
) -> tuple[Draft, list[str]]:
    """The lines go over these rows and into these columns, unless the first line has the columns' titles.

    Any other line is added, or if it names a row that exists, changes that one. Nothing is taken for a rename,
    since the same rows may well be pasted in another order. Own columns are those of the draft `before` any rows
    were `superseded`.
    """
    lines, notes = _lines(text), []
    columns: Sequence[str | None] = keys
    context = draft.context()
    found = _titled(draft, sheet, lines[0]) if lines and sheet != WEEK else None
    _require_room(sheet, lines, len(found or keys))
    if found:
        own = _own_keys(before or draft, lines[0]) if sheet == layout.STUDENTS.title else {}
        columns = [column.key if column else own.get(at) for at, column in enumerate(found)]
        unread = [quote(title) for title, key in zip(lines[0], columns, strict=True) if title and not key]
        notes += [f"Not read, being no column of {sheet}, or one twice: {listed(unread)}"] if unread else []
        units = [
            column.unit_in(title, context) if column else "" for title, column in zip(lines[0], found, strict=True)
        ]
        lines = [[*map(with_unit, line, units)] for line in lines[1:]]
    if lacking := _lacking(draft, sheet, columns):
        _require_rows(sheet, lines, over, lacking[0])
    elif found:
        over = [0] if sheet == SETTINGS else ()
    rows = list(draft.sheets[sheet])
    count, named, changed = len(rows), {identity(sheet, row): at for at, row in enumerate(rows)}, set()
    for number, line in enumerate(lines):
        cells = without_alternatives(sheet, {k: cell for k, cell in zip(columns, line, strict=False) if k}, context)
        if number < len(over):
            at = over[number]
        elif with_cells({}, cells):
            at = named.setdefault(name, len(rows)) if (name := identity(sheet, cells)) else len(rows)
            if at in changed:  # pasted twice, which is for the reader to report
                at = len(rows)
        else:
            continue
        rows[at : at + 1] = [with_cells(rows[at] if at < len(rows) else {}, cells)]
        changed.add(at)
    if not changed or (sheet == SETTINGS and len(rows) > 1):
        raise invalid(sheet, "paste one setting at a time" if changed else "there are no rows in what was pasted")
    said = f"{plural(len(rows) - count, 'row')} added, and {sum(at < count for at in changed)} written over"
    if sheet == WEEK and (left := _left_of_the_first_slots(draft, columns, changed)):
        del rows[-left:]
        notes.append(f"{plural(left, 'other slot')} removed")
    return with_rows(draft, sheet, rows), [said, *notes]


def _left_of_the_first_slots(draft: Draft, columns: Sequence[str | None], changed: set[int]) -> int:
    """A list that is pasted from the top over the slots of an empty start takes the place of them all."""
    rows = draft.sheets[WEEK]
    is_untouched = list(rows[1:]) == [{"A": slot} for slot in EMPTY.calendar.slots]
    return max(0, len(rows) - 1 - max(changed)) if is_untouched and columns[0] == "A" and {1, 2} <= changed else 0


def _require_room(sheet: str, lines: Sequence[Sequence[Cell]], columns: int) -> None:
    for number, line in enumerate(lines, 1):
        if extra := next((cell for cell in line[columns:] if cell is not None), None):
            cause = f"there is room for {plural(columns, 'column')} from here, and none for {quote(text_of(extra))}"
            raise invalid(sheet, f"in line {number} of what was pasted, {cause}; copy the rows with their titles")


def _lacking(draft: Draft, sheet: str, keys: Sequence[str | None]) -> list[Column]:
    """The columns that say what a row is about, and are not among these."""
    identifying = next((each.identity for each in layout.LISTS if each.title == sheet), ())
    return [c for c in draft.columns(sheet) if c.required and c.key in identifying and c.key not in keys]


def _require_rows(sheet: str, lines: Sequence[Sequence[Cell]], over: Sequence[int], lacking: Column) -> None:
    """Lines that do not say what they are about can only go over rows that do."""
    count = max((number for number, line in enumerate(lines, 1) if any(cell is not None for cell in line)), default=0)
    if over and count > len(over):
        cause = f"{plural(count, 'line')} were pasted from row {over[0] + 1} on, where there are {len(over)}"
        raise invalid(sheet, f"{cause}; to add rows, copy the column {lacking.title} too")
    if not over and sheet in NAMED and lacking.key == NAMED[sheet][1][0]:
        raise invalid(sheet, f"what was pasted has no column {lacking.title}, which says what each row is about")


def _as_in_exports(sheet: str, column: Column) -> Column:
    """With the titles that other programs give to a code and a name. In a workbook, those may be own columns."""
    if sheet not in NAMED or column.key not in ("id", "name"):
        return column
    codes, names = [f"{NAMED[sheet][0]} {word}" for word in ("code", "id")], [f"{NAMED[sheet][0]} name"]
    names += ["Title", "Course title"] if sheet == layout.COURSES.title else []
    return evolve(column, also=[*codes, "Code", *column.also, *names] if column.key == "id" else names)


def _titled(draft: Draft, sheet: str, line: Sequence[Cell]) -> list[Column | None] | None:
    """The columns, if at least half of these cells are titles, or those of a student and a subject are among them."""
    readable = [_as_in_exports(sheet, column) for column in draft.readable(sheet)]
    columns = {at: column for column, (at, *_) in titled(dict(enumerate(line)), readable)}
    known, filled = len(columns), sum(cell is not None for cell in line)
    is_export = {"student_id", "takes"} <= {column.key for column in columns.values()}
    is_titled = is_export or (2 * known >= filled and known >= min(2, filled) > 0)
    return [*map(columns.get, range(len(line)))] if is_titled else None


def _own_keys(draft: Draft, titles: Sequence[Cell]) -> dict[int, str]:
    """By position, the keys that these titles have as own columns of Students: those that are there, or new ones."""
    sheet, found = layout.STUDENTS.title, dict[int, str]()
    used = sorted(key for key in draft.keys_used(sheet) if "+" in key)
    keys = {folded(key.split("+", 2)[2]): key for key in used}
    first = int(used[-1].split("+")[1]) + 1 if used else 0
    for at, title in enumerate(titles):
        meant = column_for(title, draft.readable(sheet))
        if title and (meant is None or (meant.key == "student_id" and folded(title) != folded(meant.title))):
            found[at] = keys.pop(folded(title), f"+{first + at:05}+{text_of(title)}")
    return found


def with_own_cells(draft: Draft, before: Draft) -> Draft:
    """New rows of Students inherit the own cells, such as an Email, of the rows whose place they took.

    Those of a column in which some student's rows differ, such as Grade, go only to a row of the same subject.
    """
    sheet, earlier = layout.STUDENTS.title, before.sheets[layout.STUDENTS.title]
    of_student, of_subject, varying = defaultdict[str, dict[str, Cell]](dict), dict[tuple[str, str], Row](), set[str]()

    def names(row: Row) -> tuple[str, str]:
        return name_in(row.get("student_id")), likeness(text_of(row.get("takes")))

    for row in earlier:
        if own := {key: cell for key, cell in row.items() if "+" in key}:
            student, subject = names(row)
            of_subject[student, subject] = own
            varying |= {key for key, cell in own.items() if of_student[student].setdefault(key, cell) != cell}

    def completed(row: Row) -> Row:
        student, subject = names(row)
        steady = {key: cell for key, cell in of_student[student].items() if key not in varying}
        return {**steady, **of_subject.get((student, subject), {}), **row}

    untouched = set(map(id, earlier))
    return draft.replacing({sheet: [row if id(row) in untouched else completed(row) for row in draft.sheets[sheet]]})


def superseded(draft: Draft, text: str) -> tuple[Draft, list[str]]:
    """Rows of Students that come with their titles are an export, which says all that its students take.

    So their earlier rows go, but for their pins and their Count, which no student system knows.
    """
    sheet, lines = layout.STUDENTS.title, _lines(text)
    keys = [column and column.key for column in (_titled(draft, sheet, lines[0]) or ())] if lines else []
    if not {"student_id", "takes"} <= {*keys}:
        return draft, []
    at, rows = keys.index("student_id"), draft.sheets[sheet]
    names = [name_in(row.get("student_id")) for row in rows]
    again = {name_in(line[at]) for line in lines[1:] if at < len(line)}.intersection(names)
    kept = []
    for name, row in zip(names, rows, strict=True):
        if name not in again:
            kept.append(row)
        elif rest := {key: row[key] for key in ("pinned", "count") if key in row and key not in keys}:
            kept.append({"student_id": row["student_id"]} | rest)
    losses = [f"{plural(len(again), 'student')} will take what these rows say, and no longer what they took"]
    if others := [name for name in dict.fromkeys(names) if name not in again]:
        losses.append(f"{listed(others)}: not among these rows, and left as before")
    return draft.replacing({sheet: kept}), losses if again else []
