"""An instance, to and from sheets."""

from collections.abc import Mapping
from typing import Any

from cpsat_tt.formats.sheets import cells, layout
from cpsat_tt.formats.sheets.cells import Cell, Rows
from cpsat_tt.formats.sheets.tables import HEADER_ROWS, Book, Record, Table, column_for, folded, letters, table_of
from cpsat_tt.formats.sheets.times import Names
from cpsat_tt.problem.errors import InvalidInput, plural, unknown
from cpsat_tt.problem.instance import Instance
from cpsat_tt.problem.names import minutes_of, weekday_of
from cpsat_tt.problem.structure import unstructure
from cpsat_tt.problem.validation import instance_from

Data = dict[str, Any]
_OF_CALENDAR = ("lunch", "reserve_days", "slot_minutes", "timezone")
TITLES = (layout.SETTINGS.title, layout.WEEK, *(sheet.title for sheet in layout.LISTS))


def read(sheets: Mapping[str, Rows]) -> Instance:
    book = Book(sheets)
    known = {found[0] for title in (*TITLES, layout.LESSONS.title) if (found := book.find(title))}
    for name in (name for name, rows in sheets.items() if rows and name not in known):
        book.warn(name, f"this sheet is not read: {unknown('sheet', name, TITLES)}")
    book.errors.clear()  # a sheet that stands twice is reported when it is read
    calendar = _week(book)
    data: Data = {"name": "", "calendar": calendar, "rooms": [], "teachers": [], "courses": [], "cohorts": []}
    _settings(book, data)
    for sheet, path in (layout.ROOMS, "rooms"), (layout.TEACHERS, "teachers"):
        for record in book.records(sheet):
            book.put(data[path], path, record)
    book.names.ids = {item["id"] for item in (*data["rooms"], *data["teachers"]) if "id" in item}
    dated = [found[1] for sheet in (layout.TERMS, layout.HOLIDAYS) if (found := book.find(sheet.title))]
    book.names.day_first = cells.day_comes_first(
        cell for rows in dated for row in rows.values() for cell in row.values()
    )
    _courses(book, data["courses"])
    if not data["teachers"]:
        _warn_of_unlisted_teachers(book, data["courses"])
    _cohorts(book, data["cohorts"])
    for record in book.records(layout.TRAVEL):
        record.values["between"] = [record.values.pop(end, None) for end in ("from", "to")]
        record.places.update({"between[0]": record.places["from"], "between[1]": record.places["to"]})
        book.put(calendar.setdefault("travel", []), "calendar.travel", record)
    for record in book.records(layout.TERMS):
        book.put(calendar.setdefault("terms", []), "calendar.terms", record)
    for record in book.records(layout.HOLIDAYS):
        book.put(calendar.setdefault("holidays", []), "calendar.holidays", record, record.values.get("date"))
    if any("!" not in error.path or error.message.startswith("the column") for error in book.errors):
        raise InvalidInput(
            dict.fromkeys(book.errors)
        )  # with a whole sheet unread, every name in it would be called unknown
    return book.build(lambda: instance_from(data | {"teachers": data["teachers"] or None}))


def _is_end(label: Cell) -> bool:
    return folded(label) in ("end", folded(layout.WEEK_END)) and not str(label).startswith('"')


def _week(book: Book) -> Data:
    """Days across, slots down, and congestion in between."""
    name, rows = book.find(layout.WEEK) or (layout.WEEK, {})
    corners = (
        (r, c) for r in sorted(rows)[:HEADER_ROWS] for c in sorted(rows[r]) if folded(rows[r][c]) in layout.WEEK_CORNERS
    )
    if (corner := next(corners, None)) is None:
        cause = (
            f"has no cell {layout.WEEK_CORNER}, with the days beside it"
            if rows
            else "there is no sheet, or CSV file, named Week"
        )
        book.fail(name, cause)
        raise InvalidInput(book.errors)
    top, left = corner

    def place(row: int, column: int) -> str:
        return f"{name}!{letters(column)}{row}"

    lines = sorted(row for row in rows if row > top)
    end = next((row for row in lines if _is_end(rows[row].get(left))), None)
    if has_end := end is not None:
        if end != lines[-1]:
            book.warn(place(lines[-1], left), f"the rows below {layout.WEEK_END} are not read")
        lines = lines[: lines.index(end or 0) + 1]
    columns = sorted({column for row in (top, *lines) for column in rows[row] if column != left})
    hours = [rows[row].get(left) for row in lines[: len(lines) - has_end]]
    if hours and all(isinstance(hour, int | float) and 6 <= hour < 24 for hour in hours):  # 08.00 was stored as 8
        rows = rows | {row: rows[row] | {left: f"{hour:.2f}"} for row, hour in zip(lines, hours, strict=False)}
    calendar: Data = {}
    for key, read, spots in (
        ("days", cells.new_day, [(top, column) for column in columns]),
        ("slots", cells.new_slot, [(row, left) for row in lines[: len(lines) - has_end]]),
    ):
        calendar[key] = [book.value(place(*spot), read, rows[spot[0]].get(spot[1])) or "" for spot in spots]
        book.places |= {f"calendar.{key}[{index}]": place(*spot) for index, spot in enumerate(spots)}
    book.places["calendar"] = place(top, left)
    for key, meaning in ("days", weekday_of), ("slots", minutes_of):
        odd = [index for index, title in enumerate(calendar[key]) if meaning(title) is None]
        for index in odd if 3 * len(odd) < len(calendar[key]) else ():
            book.warn(book.places[f"calendar.{key}[{index}]"], f"{calendar[key][index]!r} is read as one of the {key}")
    if any(column in rows[row] for row in lines for column in columns):
        if not has_end:
            book.fail(
                place(lines[-1] + 1, left),
                f"a last row, {layout.WEEK_END}, must give the congestion after the last slot",
            )
        calendar["congestion"] = {}
        for day, column in zip(calendar["days"], columns, strict=True):
            levels = [book.value(place(row, column), cells.number, rows[row].get(column)) or 0 for row in lines]
            calendar["congestion"][day] = levels + [0] * (not has_end)
            book.places |= {
                f"calendar.congestion.{day}[{index}]": place(row, column) for index, row in enumerate(lines)
            }
    book.names = Names(calendar["days"], calendar["slots"], 60)
    return calendar


def _settings(book: Book, data: Data) -> None:
    seen = set()
    for _, row in book.rows(layout.SETTINGS):
        (label, title), (place, cell) = row["setting"], row["value"]
        if (setting := column_for(title, layout.SETTING_ROWS)) is None:
            book.fail(label, unknown("setting", str(title or ""), [each.title for each in layout.SETTING_ROWS]))
        elif setting.key in seen:
            book.fail(label, f"the setting {setting.title} stands twice")
        elif cell is not None and (value := book.value(place, setting.kind.read, cell, book.names)) is not None:
            seen.add(setting.key)
            (data["calendar"] if setting.key in _OF_CALENDAR else data)[setting.key] = value
            book.places["calendar." * (setting.key in _OF_CALENDAR) + setting.key] = place
    calendar = data["calendar"]
    book.names = Names(calendar["days"], calendar["slots"], max(1, int(calendar.get("slot_minutes", 60))))


def _courses(book: Book, courses: list[Data]) -> None:
    for record in book.records(layout.COURSES):
        values, places = record.values, record.places
        sizes = values.pop("students", [0])
        staff = values.pop("teachers", [])
        while len(staff) > len(sizes) and not staff[-1]:
            staff.pop()
        if staff and len(staff) != len(sizes):
            cause = f"names teachers for {plural(len(staff), 'channel')}, but Students has {len(sizes)}"
            book.fail(places["teachers"], f"{cause}; semicolons separate channels, and commas co-teachers")
        values["channels"] = [
            {"students": size, "teachers": staff[n] if n < len(staff) else []} for n, size in enumerate(sizes)
        ]
        places |= {
            f"channels[{n}].{key}": places.get(key, places[""])
            for n in range(len(sizes))
            for key in ("students", "teachers")
        }
        book.put(courses, "courses", record)
    index = {course.get("id"): position for position, course in enumerate(courses)}
    for record in book.records(layout.PINS):
        if (name := record.values.pop("course", None)) in index and name is not None:
            book.put(courses[index[name]].setdefault("pinned", []), f"courses[{index[name]}].pinned", record)
        elif name is not None:
            book.fail(
                record.places["course"],
                unknown("course", name, [str(known) for known in index], suggest=len(book.errors) < 50),
            )


def _warn_of_unlisted_teachers(book: Book, courses: list[Data]) -> None:
    """With no list to hold them to, every spelling is a person."""
    spellings: dict[str, str] = {}
    for index, course in enumerate(courses):
        place = book.place(f"courses[{index}].teachers")
        for names in (channel["teachers"] for channel in course["channels"]):
            if len(names) == 2 and all(name.istitle() and name.isalpha() for name in names):
                book.warn(place, f"{', '.join(names)} is read as two teachers; list teachers in their sheet to be sure")
            for name in names:
                if (other := spellings.setdefault(" ".join(name.casefold().split()), name)) != name:
                    book.warn(place, f"{name!r} and {other!r} are read as two teachers")


def _cohorts(book: Book, cohorts: list[Data]) -> None:
    def name_of(record: Record) -> str | None:
        values = record.values
        return f"{values['curriculum']} year {values['year']:g}" if {"curriculum", "year"} <= values.keys() else None

    index = {}
    for record in book.records(layout.COHORTS):
        load = {key: record.values.pop(key) for key in ("min", "max") if key in record.values}
        record.values.update({"compulsory": [], "daily_load": load or None})
        record.places.update({f"daily_load.{key}": record.places.get(key, record.places[""]) for key in ("min", "max")})
        index[name_of(record) or ""] = len(cohorts)
        book.put(cohorts, "cohorts", record)
    for record in book.records(layout.CURRICULA):
        if (name := name_of(record)) is not None and name not in index:
            book.fail(
                record.places["curriculum"],
                f"the sheet Cohorts has no such row: {unknown('cohort', name, index, suggest=len(book.errors) < 50)}",
            )
        elif name is not None and {"course", "kind"} <= record.values.keys():
            kind, entry = record.values["kind"], Record({}, {"": record.places["course"]})
            book.put(
                cohorts[index[name]].setdefault(kind, []),
                f"cohorts[{index[name]}].{kind}",
                entry,
                record.values["course"],
            )


def tables(instance: Instance) -> list[Table]:
    data, calendar = unstructure(instance), instance.calendar
    names, week = Names(calendar.days, calendar.slots, calendar.slot_minutes), data["calendar"]
    courses, cohorts = data["courses"], data["cohorts"]
    records = {
        "Rooms": data["rooms"],
        "Teachers": data.get("teachers", []),
        "Courses": [c | {key: [h[key] for h in c["channels"]] for key in ("students", "teachers")} for c in courses],
        "Cohorts": [cohort | cohort.get("daily_load", {}) for cohort in cohorts],
        "Curricula": [
            c | {"course": name, "kind": kind}
            for c in cohorts
            for kind in ("compulsory", "elective")
            for name in c.get(kind, ())
        ],
        "Pins": [pin | {"course": course["id"]} for course in courses for pin in course.get("pinned", ())],
        "Travel": [way | dict(zip(["from", "to"], way["between"], strict=True)) for way in week.get("travel", ())],
        "Terms": week.get("terms", []),
        "Holidays": [{"date": day} for day in week.get("holidays", ())],
    }
    values = data | week
    settings: list[list[Cell]] = [
        [s.title, s.kind.write(values[s.key], names) if values.get(s.key) else None] for s in layout.SETTING_ROWS
    ]
    notes = {(row, 1): setting.note for row, setting in enumerate(layout.SETTING_ROWS, 2)}
    return [
        Table(layout.SETTINGS.title, [["Setting", "Value"], *settings], layout.SETTINGS.columns, notes),
        _week_table(instance),
        *(table_of(sheet, records[sheet.title], names) for sheet in layout.LISTS),
    ]


def _week_table(instance: Instance) -> Table:
    calendar = instance.calendar
    days = [cells.quoted(day, always=cells.new_day(cells.quoted(day)) != day) for day in calendar.days]
    slots = [
        cells.quoted(slot, always=cells.new_slot(cells.quoted(slot)) != slot or _is_end(slot))
        for slot in calendar.slots
    ]
    rows: list[list[Cell]] = [
        [label, *(calendar.congestion[day][index] if calendar.congestion else None for day in calendar.days)]
        for index, label in enumerate([*slots, layout.WEEK_END])
    ]
    return Table(layout.WEEK, [[layout.WEEK_CORNER, *days], *rows], notes={(1, 1): layout.WEEK_NOTE})
