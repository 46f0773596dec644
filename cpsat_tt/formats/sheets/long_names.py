"""The sheet of long names. Each row fills the one column that says what it names."""

from collections.abc import Mapping

from cpsat_tt.formats.sheets import layout
from cpsat_tt.formats.sheets.tables import Book
from cpsat_tt.validation.structure import Data
from cpsat_tt.validation.wording import listed, quote

_TITLES = {column.key: column.title for column in layout.LONG_NAMES.columns if column.key != "long"}


def read_long_names(book: Book) -> dict[str, dict[str, str]] | None:
    names: dict[str, dict[str, str]] = {}
    audiences = book.context.known["audience"]
    for record in book.records(layout.LONG_NAMES):
        given = [(key, record.values[key]) for key in _TITLES if key in record.values]
        if len(given) != 1 or not isinstance(given[0][1], str):
            book.fail(record.places[""], f"name one thing, in one of the columns {listed(_TITLES.values())}")
            continue
        ((kind, name),) = given
        if kind == "students" and isinstance(audiences, Mapping) and len(audiences.get(name, ())) == 1:
            (name,) = audiences[name]
        if name in names.get(kind, ()):
            book.fail(record.places[kind], f"{quote(name)} has a long name already")
        elif "long" in record.values:
            names.setdefault(kind, {})[name] = record.values["long"]
            book.remember(f"long_names.{kind}", {name: record.places[kind]})
    return names or None


def long_name_records(long_names: Mapping[str, Mapping[str, str]]) -> list[Data]:
    return [{kind: name, "long": long} for kind, names in long_names.items() for name, long in names.items()]
