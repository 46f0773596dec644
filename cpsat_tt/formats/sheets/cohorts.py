"""Cohorts, to and from the sheets Cohorts, Groups and Curricula."""

from collections.abc import Iterator, Sequence

from attrs import evolve

from cpsat_tt.data.instance import Cohort, Group
from cpsat_tt.data.students import audiences_by_name
from cpsat_tt.formats.sheets import layout
from cpsat_tt.formats.sheets.columns import Sheet
from cpsat_tt.formats.sheets.context import Directory
from cpsat_tt.formats.sheets.tables import Book, Record
from cpsat_tt.validation.structure import Data
from cpsat_tt.validation.wording import unknown

_LOAD = ("min", "max")


def read_cohorts(book: Book) -> list[Data]:
    cohorts: list[Data] = []
    for record in book.records(needed(book, layout.COHORTS)):
        load = {key: record.values.pop(key) for key in _LOAD if key in record.values}
        record.values.update({"compulsory": [], "daily_load": load or None, "groups": []})
        record.places.update({f"daily_load.{key}": record.places.get(key, record.places[""]) for key in _LOAD})
        book.put(cohorts, "cohorts", record)
    known = book.context.known
    known["curriculum"] = {cohort["curriculum"] for cohort in cohorts if "curriculum" in cohort}
    for cohort, path, record in _by_cohort(book, layout.GROUPS, cohorts):
        record.values["compulsory"] = []
        book.put(cohort["groups"], f"{path}.groups", record)
    for cohort, path, record in _by_cohort(book, layout.CURRICULA, cohorts):
        if {"course", "kind"} <= record.values.keys():
            kind, entry = record.values["kind"], Record({}, {"": record.places["course"]})
            for owner, at in _attending(book, record, cohort, path):
                book.put(owner.setdefault(kind, []), f"{at}.{kind}", entry, record.values["course"])
    known["audience"] = audiences_by_name(filter(None, map(outline, cohorts)))
    return cohorts


def needed(book: Book, sheet: Sheet) -> Sheet:
    """A college whose students choose needs no sheets for cohorts, unless it has some."""
    if sheet not in (layout.COHORTS, layout.CURRICULA):
        return sheet
    has_choice = book.has_rows(layout.STUDENTS) or book.has_rows(layout.PATTERNS)
    return evolve(sheet, required=False) if has_choice and not book.has_rows(layout.COHORTS) else sheet


def outline(values: Data) -> Cohort | None:
    """Enough of a cohort to name it and its groups."""
    if not {"curriculum", "year"} <= values.keys():
        return None
    year = values["year"] if values["year"] is None or values["year"] % 1 else int(values["year"])
    groups = [Group(group["id"], 0, ()) for group in values.get("groups", ()) if "id" in group]
    return Cohort(values["curriculum"], year, 0, (), groups=groups)


def _by_cohort(book: Book, sheet: Sheet, cohorts: Sequence[Data]) -> Iterator[tuple[Data, str, Record]]:
    index = {cohort.name: position for position, cohort in enumerate(map(outline, cohorts)) if cohort}
    for record in book.records(needed(book, sheet)):
        cohort = outline({key: record.values.pop(key) for key in ("curriculum", "year") if key in record.values})
        if cohort and cohort.name in index:
            yield cohorts[index[cohort.name]], f"cohorts[{index[cohort.name]}]", record
        elif cohort:
            cause = unknown("cohort", cohort.name, index, after=len(book.errors))
            book.fail(record.places["curriculum"], f"the sheet Cohorts has no such row: {cause}")


def _attending(book: Book, record: Record, cohort: Data, path: str) -> Iterator[tuple[Data, str]]:
    """The cohort, or those of its groups that a row of Curricula names, with their paths."""
    if not (names := record.values.get("groups")):
        yield cohort, path
        return
    if record.values["kind"] != "compulsory":
        book.fail(record.places["groups"], "an elective is open to the whole cohort; leave Group empty")
        return
    index = {group["id"]: position for position, group in enumerate(cohort["groups"]) if "id" in group}
    for name in (Directory(index).meant_by(name) or name for name in names):
        if name in index:
            yield cohort["groups"][index[name]], f"{path}.groups[{index[name]}]"
        else:
            cause = unknown("group", name, index, after=len(book.errors))
            book.fail(record.places["groups"], f"the sheet Groups has no such row for this cohort: {cause}")


def cohort_records(cohorts: Sequence[Data]) -> dict[str, list[Data]]:
    groups: list[Data] = []
    curricula: list[Data] = []
    for cohort in cohorts:
        whose = {key: cohort[key] for key in ("curriculum", "year")}
        for kind in "compulsory", "elective":
            curricula += (whose | {"course": name, "kind": kind} for name in cohort.get(kind, ()))
        for group in cohort.get("groups", ()):
            groups.append(whose | group)
            own = whose | {"kind": "compulsory", "groups": [group["id"]]}
            curricula += (own | {"course": name} for name in group["compulsory"])
    return {
        layout.COHORTS.title: [cohort | cohort.get("daily_load", {}) for cohort in cohorts],
        layout.GROUPS.title: groups,
        layout.CURRICULA.title: curricula,
    }
